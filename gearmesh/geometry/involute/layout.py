"""The layout of an involute pair: two cylinders, moved apart by their profile shifts.

Without backlash, Σ z (inv α_wt − inv α_t) = 2 tan α Σ x holds on parallel and on crossed shafts alike, where both
wheels share one working pressure angle α_w in the normal section.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import asin, atan, ceil, cos, degrees, floor, pi, radians, sin, tan
from typing import Any, NamedTuple

import numpy as np

from ...design import limits
from ...design.errors import DesignError
from ...design.racks import RackFigures
from ...design.tables.pair import PairTable
from ..gear import Blank
from ..herringbone import USUAL_HELIX, with_groove
from ..layout import USUAL_FACE, WANTED_OVERLAP, Layout, axoid_helix_angle, check_size, find_root, rounded_up
from .profile import Involute, involute

_AGREEMENT = 1e-3  # modules, between a stated center distance and the one that stated shifts give
_WIDEST_CHOSEN_FACE = 24  # modules
_FEW_TEETH = 8
_TOO_FEW_TEETH = ("pair.helix_angle", "pair.teeth", "pair.profile_shift")  # the keys for which they are refused


class _Mesh(NamedTuple):
    """At one working pressure angle, for a module of 1."""

    helix_angles: tuple[float, float]
    working_radii: tuple[float, float]
    shift_sum: float


def _mesh(pair: PairTable, alpha: float, helix: float, working: float) -> _Mesh:
    """The base helix angle is the same on the reference cylinder and on the working one."""
    own = asin(sin(helix) * cos(alpha) / cos(working))
    leans = own, radians(pair.shaft_angle) - own
    helices = helix, asin(np.clip(sin(leans[1]) * cos(working) / cos(alpha), -1, 1))
    radii = []
    gained = 0.0
    for teeth, reference, lean in zip(pair.teeth, helices, leans, strict=True):
        cut, run = atan(tan(alpha) / cos(reference)), atan(tan(working) / cos(lean))
        radii.append(teeth / (2 * cos(reference)) * cos(cut) / cos(run))
        gained += teeth * (involute(run) - involute(cut))
    return _Mesh(helices, (radii[0], radii[1]), gained / (2 * tan(alpha)))


def _solved(pair: PairTable, alpha: float, helix: float, shift_sum: float | None, distance: float = 0.0) -> _Mesh:
    """For a sum of shifts, or else for a center distance in modules."""
    if abs(radians(pair.shaft_angle) - helix) > radians(limits.STEEPEST_ANGLE) + 1e-12:
        raise DesignError(
            "pair.helix_angle",
            f"the wheel's helix angle would be {pair.shaft_angle - degrees(helix):.1f}°, past the limit of "
            f"{limits.STEEPEST_ANGLE:g}°",
            f"Try {pair.shaft_angle / 2:g}",
        )

    def miss(working: float) -> float:
        try:
            mesh = _mesh(pair, alpha, helix, working)
        except ValueError:
            return np.nan
        if abs(mesh.helix_angles[1]) > radians(limits.STEEPEST_ANGLE + 1):
            return np.nan
        return sum(mesh.working_radii) - distance if shift_sum is None else mesh.shift_sum - shift_sum

    if abs(first := miss(alpha)) < 1e-12:
        return _mesh(pair, alpha, helix, alpha)
    # Steps that shrink towards α, since a steep helix leaves the working angle little room.
    for far in (radians(1), radians(60))[:: 1 if first > 0 else -1]:
        near = alpha
        for trial in alpha + (far - alpha) * np.geomspace(1e-4, 1, 40):
            if miss(trial) * first <= 0:
                return _mesh(pair, alpha, helix, find_root(miss, *sorted((near, trial))))
            near = trial
    if shift_sum is not None:
        raise DesignError("pair.profile_shift", "no center distance suits this sum of shifts", "Bring it nearer 0")
    raise _too_far(pair, helix, distance + first)


def _too_far(pair: PairTable, helix: float, unshifted: float) -> DesignError:
    return DesignError(
        "pair.center_distance",
        "no profile shift gives it with this module and helix angle",
        f"Bring it nearer {unshifted * (pair.normal_module(helix) or 0):.5g} mm, or leave the module out",
    )


def _in_modules(pair: PairTable, helix: float) -> float:
    """The stated center distance, over the stated module."""
    return (pair.center_distance or 0.0) / (pair.normal_module(helix) or 1.0)


def _helix_for_distance(pair: PairTable, alpha: float, shift_sum: float) -> float | None:
    def miss(helix: float) -> float:
        try:
            return sum(_solved(pair, alpha, helix, shift_sum).working_radii) - _in_modules(pair, helix)
        except DesignError:
            return np.nan

    trials = np.radians(np.arange(0, limits.STEEPEST_ANGLE + 0.5))
    misses = np.array([miss(helix) for helix in trials])
    found = [find_root(miss, *trials[index : index + 2]) for index in np.flatnonzero(misses[:-1] * misses[1:] <= 0)]
    return min(found, key=lambda helix: abs(helix - radians(pair.shaft_angle) / 2), default=None)


def _as_drawn(pair: PairTable, figures: RackFigures, helix: float, tight: _Mesh) -> tuple[_Mesh, float]:
    """With the stated shifts at the stated center distance: the mesh, and the backlash in mm that they leave."""
    alpha = radians(figures.pressure_angle)
    shifts = pair.profile_shift or (0.0, 0.0)
    module = pair.normal_module(helix) or 0.0
    distance = _in_modules(pair, helix)
    snug = f"{ceil(1e4 * module * sum(tight.working_radii) - 1e-6) / 1e4:.10g} mm"
    pitch_radii = sum(blank.pitch.throat_radius for blank in _blanks(pair, 1.0, tight.helix_angles))
    try:
        mesh = _solved(pair, alpha, helix, None, distance)
    except DesignError:
        mesh = None
    reach = pitch_radii + 2 * figures.addendum + sum(shifts)
    if distance > sum(tight.working_radii) and (mesh is None or distance >= reach):
        cure = f"Bring it nearer {snug}, where they have no backlash, or leave it out"
        raise DesignError("pair.center_distance", "the teeth do not reach each other at this distance", cure)
    play = 2 * module * sin(alpha) * (mesh.shift_sum - sum(shifts)) if mesh else -np.inf
    if mesh is None or play + (pair.backlash or 0.0) < 0:
        cause = "the teeth jam at this distance"
        cure = f"Use {snug} or more"
        if mesh:
            cause += f": these profile shifts make them {-play:.3g} mm too thick"
            cure += f", or pair.profile_shift that sums to {floor(1e4 * mesh.shift_sum) / 1e4:g} or less"
        raise DesignError("pair.center_distance", cause, cure)
    return mesh, play


def _blanks(pair: PairTable, module: float, helices: tuple[float, float]) -> tuple[Blank, Blank]:
    return (
        Blank.from_throat(1, pair.teeth[0], module, helices[0], -helices[0], "published"),
        Blank.from_throat(-1, pair.teeth[1], module, helices[1], helices[1], "published"),
    )


def _shared(pair: PairTable, figures: RackFigures, mesh: _Mesh) -> tuple[float, float]:
    """Equal shifts, or as near that as spares both wheels an undercut."""
    least = [Involute(blank, figures, 0.0, 0.0).least_shift for blank in _blanks(pair, 1.0, mesh.helix_angles)]
    total = mesh.shift_sum
    pinion = total / 2 if sum(least) > total else min(max(total / 2, least[0]), total - least[1])
    return pinion, total - pinion


def _refuse_novikov_keys(pair: PairTable) -> None:
    if pair.is_tapered:
        raise DesignError(
            "pair.wheel_diameter" if pair.spiral_angle is None else "pair.spiral_angle",
            "an involute rack makes cylinders only, and tapered teeth are built from circular arcs",
            'Use a Novikov rack, such as rack.name = "gbt-12759", or give pair.helix_angle for crossed helical wheels',
        )
    for key, stated in (
        ("roller_angles", pair.roller_angles),
        ("face_offset", pair.face_offset),
        ("section", pair.section == "normal"),
    ):
        if stated:
            raise DesignError(
                f"pair.{key}", "it is for Novikov racks; involute teeth are generated on cylinders", "Leave it out"
            )


def lay_out_cylinders(pair: PairTable, figures: RackFigures) -> Layout:
    _refuse_novikov_keys(pair)
    alpha = radians(figures.pressure_angle)
    shifts = pair.profile_shift or (0.0, 0.0)
    helix = radians(USUAL_HELIX) if pair.herringbone else axoid_helix_angle(pair.teeth, radians(pair.shaft_angle))
    helix = helix if pair.helix_angle is None else radians(pair.helix_angle)
    mesh = _solved(pair, alpha, helix, sum(shifts))
    follows = ""
    play = 0.0
    tight = sum(mesh.working_radii)
    if pair.module_key and pair.center_distance:
        follows = "pair.profile_shift"
        if pair.profile_shift and abs(tight - _in_modules(pair, helix)) >= _AGREEMENT:
            found = _helix_for_distance(pair, alpha, sum(shifts)) if pair.helix_angle is None else None
            follows, helix = ("pair.backlash", helix) if found is None else ("pair.helix_angle", found)
        if follows == "pair.backlash":
            mesh, play = _as_drawn(pair, figures, helix, mesh)
        else:
            mesh = _solved(pair, alpha, helix, None, _in_modules(pair, helix))
            shifts = (shifts[0], mesh.shift_sum - shifts[0]) if pair.profile_shift else _shared(pair, figures, mesh)
        if max(map(abs, shifts)) > limits.PROFILE_SHIFT:
            raise _too_far(pair, helix, tight)
    module = pair.normal_module(helix) or (pair.center_distance or 0.0) / tight
    modules = USUAL_FACE * 1.0
    if helix and not pair.shaft_angle:
        modules = min(max(WANTED_OVERLAP * pi / abs(sin(helix)), USUAL_FACE), _WIDEST_CHOSEN_FACE)
    widths = pair.face_width or (rounded_up(modules * module),) * 2
    layout = Layout("cylindrical", _blanks(pair, module, mesh.helix_angles), module, widths, 0.0)
    check_size(pair, layout)
    radii = (module * mesh.working_radii[0], module * mesh.working_radii[1])
    return with_groove(pair, replace(layout, profile_shifts=shifts, working_radii=radii, follows=follows, play=play))


def tip_shortening(pair: PairTable, layout: Layout) -> tuple[float, float]:
    """In modules. Shifts raise the tips by more than they move the shafts apart, and "clearance" takes that off."""
    if not isinstance(pair.tip_shortening, str):
        return pair.tip_shortening or (0.0, 0.0)
    moved = layout.center_distance - sum(blank.pitch.throat_radius for blank in layout.blanks)
    return (max(round(sum(layout.profile_shifts) - moved / layout.module, 12), 0.0),) * 2


def stand_ins(pair: PairTable, refused: str) -> Iterator[tuple[str, Any]]:
    if pair.module_key and pair.center_distance:
        if refused in ("pair.center_distance", *_TOO_FEW_TEETH) and pair.helix_angle is None:
            yield "pair.profile_shift", (0.0, 0.0)  # so that the helix angle follows
        if not (pair.profile_shift and refused == "pair.helix_angle"):
            return
    if refused not in _TOO_FEW_TEETH:
        return
    if gamma := pair.shaft_angle:
        # The helix angle of the smallest pair, and then steeper ones, which give few teeth a larger core.
        steepest = int(limits.STEEPEST_ANGLE)
        smallest = min(
            range(max(ceil(gamma) - steepest, 0), steepest),
            key=lambda helix: pair.teeth[0] / cos(radians(helix)) + pair.teeth[1] / cos(radians(gamma - helix)),
        )
        yield from (("pair.helix_angle", float(helix)) for helix in range(smallest, steepest, 5))
    for shift in (0.2, 0.4, 0.6):
        yield "pair.profile_shift", tuple(shift * (teeth < _FEW_TEETH) for teeth in pair.teeth)
