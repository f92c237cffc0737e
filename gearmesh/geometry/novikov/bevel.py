"""The layout of a bevel or hypoid pair, from the size and the spiral angle at the middle of its face.

It is the tangent layout, written without the throat. For an offset a and a shaft angle γ:

    z1 / sin δ1 − z2 / sin δ2 = 2 c a        δ1 + δ2 = γ        r = a tan δ / (tan δ1 + tan δ2)

With a = 0 the pitch surfaces are a bevel pair's cones.
"""

from math import cos, degrees, pi, radians, sin, sqrt, tan

import numpy as np

from ...design import limits
from ...design.errors import DesignError
from ...design.tables.pair import PairTable
from ..bores import rounded_down
from ..gear import Blank
from ..layout import WANTED_OVERLAP, Blanks, Layout, axoid_helix_angle, check_size, find_root, rounded_up
from ..pitch import PitchSurface

FLATTEST = radians(89)  # of a pitch cone; a crown wheel has no stations along its axis
_USUAL_FACE = 0.3  # of the mean cone distance, as bevel gears have it
_USUAL_FACE_MODULES = 10  # at most, where the apex is far
_WIDEST_CHOSEN_FACE = 0.7  # of the mean cone distance
_WIDEST_FACE = 1.4  # of it: the teeth at the toe are then under a third of their mean size
_TRIAL_ANGLES = 60


def _pitch_surfaces(pair: PairTable, pinion_angle: float) -> tuple[PitchSurface, PitchSurface]:
    """The two that touch along a generator, for the pinion's δ in radians."""
    shaft_angle = radians(pair.shaft_angle)
    wheel_angle = shaft_angle - pinion_angle
    offset = pair.center_distance or 0.0
    pinion_throat = offset * sin(pinion_angle) * cos(wheel_angle) / sin(shaft_angle)
    return PitchSurface(pinion_throat, pinion_angle, True), PitchSurface(offset - pinion_throat, wheel_angle, True)


def _blanks(pair: PairTable, pinion_angle: float) -> tuple[Blanks, float] | None:
    """With the stated size and spiral angle, and L at mid-face. None where a throat is larger than that size."""
    spiral_angle = radians(pair.mean_spiral_angle)
    pinion, wheel = _pitch_surfaces(pair, pinion_angle)
    if pair.wheel_diameter:
        sized = wheel
        radius = pair.wheel_diameter / 2
    else:
        sized = pinion
        radius = (pair.normal_module(0.0) or 0.0) * pair.teeth[0] / (2 * cos(spiral_angle))
    if radius <= sized.throat_radius:
        return None
    middle = sqrt(radius**2 - sized.throat_radius**2) / sin(sized.generator_angle)
    at = pinion.meridian(middle)
    # The generator itself leans on the meridian, and the teeth's winding gives the rest of the spiral angle.
    winding = sin(pinion_angle) * pinion.throat_radius / at.radius**2 - tan(spiral_angle) * at.stretch / at.radius
    advance = float(pair.teeth[0] * winding / 2)
    blanks = Blank(1, pair.teeth[0], pinion, advance, "tapered"), Blank(-1, pair.teeth[1], wheel, advance, "tapered")
    return blanks, middle


def _pinion_angle(pair: PairTable) -> float | None:
    """δ1 in radians: the first that gives both wheels one pitch, on the way from the bevel pair's."""
    shaft_angle = radians(pair.shaft_angle)
    without_offset = axoid_helix_angle(pair.teeth, shaft_angle)
    if not pair.center_distance:
        return without_offset

    def mismatch(pinion_angle: float) -> float:
        if not (trial := _blanks(pair, pinion_angle)):
            return np.nan
        advance = trial[0][0].advance
        pitches = pair.teeth[0] / sin(pinion_angle) - pair.teeth[1] / sin(shaft_angle - pinion_angle)
        return pitches - 2 * advance * (pair.center_distance or 0.0)

    first = mismatch(without_offset)
    if abs(first) < 1e-10:
        return without_offset
    limit = shaft_angle if first > 0 else 0.0
    near = without_offset
    for far in np.linspace(without_offset, limit, _TRIAL_ANGLES)[1:-1].tolist():
        if np.isnan(there := mismatch(far)):
            return None
        if first * there <= 0:
            return find_root(mismatch, min(near, far), max(near, far))
        near = far
    return None


def usual_face_width(pinion: Blank, middle: float) -> float:
    """In mm: the proportions of bevel gears, or more where the overlap needs it."""
    usual = min(_USUAL_FACE * middle, _USUAL_FACE_MODULES * pinion.pitch_module(middle))
    for_overlap = WANTED_OVERLAP * pi / max(abs(pinion.advance), 1e-12)
    return rounded_up(min(max(usual, for_overlap), _WIDEST_CHOSEN_FACE * middle), 2)


def _check_cones(pair: PairTable, blanks: Blanks, middle: float) -> None:
    for blank, name in zip(blanks, ("pinion", "wheel"), strict=True):
        if blank.pitch.generator_angle > FLATTEST:
            angle = degrees(blank.pitch.generator_angle)
            cause = f"the {name}'s pitch angle would be {angle:.2f}°, past the limit of {degrees(FLATTEST):g}°"
            raise DesignError("pair.teeth", cause, "Use a lower ratio, or a smaller shaft angle")
        if (angle := degrees(blank.spiral_angle(middle))) > limits.STEEPEST_ANGLE + 1e-9:
            cause = f"the {name}'s teeth would wind at {angle:.1f}°, past the limit of {limits.STEEPEST_ANGLE:g}°"
            raise DesignError("pair.center_distance", cause, "Lower the offset, or the spiral angle")
    if pair.face_width and max(pair.face_width) > _WIDEST_FACE * middle:
        cause = f"the toe would lie too near the apex, which is {middle:.4g} mm from mid-face"
        usual = usual_face_width(blanks[0], middle)
        cure = f"Use about {usual:g} mm, and {rounded_down(_WIDEST_FACE * middle, 3):g} mm at most"
        raise DesignError("pair.face_width", cause, cure)


def lay_out_cones(pair: PairTable) -> Layout:
    """The blanks of a tapered pair. Its module is the mean one, and its face offset is L at mid-face."""
    pinion_angle = _pinion_angle(pair)
    laid_out = _blanks(pair, pinion_angle) if pinion_angle else None
    if not laid_out:
        bevel = lay_out_cones(pair.model_copy(update={"center_distance": 0.0, "face_width": None}))
        largest = max(float(blank.pitch.meridian(bevel.face_offset).radius) for blank in bevel.blanks)
        cure = f"Use about {rounded_down(0.2 * largest, 2):g} mm, a tenth of the larger diameter, or a larger pair"
        raise DesignError("pair.center_distance", "no pair of this size and spiral angle has so large an offset", cure)
    blanks, middle = laid_out
    _check_cones(pair, blanks, middle)
    module = pair.normal_module(0.0) or blanks[0].pitch_module(middle)
    widths = pair.face_width or (usual_face_width(blanks[0], middle),) * 2
    layout = Layout("tangent", blanks, module, widths, middle, offset=pair.center_distance or 0.0)
    check_size(pair, layout)
    return layout
