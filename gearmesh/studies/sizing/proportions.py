"""The proportions that practice allows, as pairs of a module of 1. Angles are in radians."""

from collections.abc import Iterator
from math import atan, cos, degrees, gcd, pi, radians, sin, tan
from typing import Any

import numpy as np

from ...design import limits
from ...design.errors import DesignError
from ...design.racks import DEFAULT_RACK, standard_name, standard_racks
from ...design.resources import tables
from ...design.standards.spirals import USUAL_SPIRAL, usual_spiral_angle
from ...geometry.gear import Blank
from ...geometry.novikov.bevel import lay_out_cones
from ...geometry.novikov.layout import tangent_roller_angle, trace_curvatures
from ...geometry.relief import USUAL_END_LENGTH
from ...geometry.vectors import Array
from .demand import Demand

Teeth = tuple[int, int]
Columns = dict[str, Any]
_FACE_PER_DIAMETER = 2.0  # of the pinion, at most
_CROSSED_TEETH, _INVOLUTE_TEETH = (5, 40), (17, 50)  # of the pinion
_FEWEST_ON_THE_WHEEL = 16
_FEWEST_VIRTUAL_TEETH = 14  # with fewer, the links cut into each other
_CROSSED_ROLLERS = radians(10), radians(40)
_CROSSED_OVERLAPS = np.array([1.3, 1.6, 2.0, 2.5, 3.2])
_LIMIT_SHARES = np.array([0.36, 0.26, 0.18])  # of the pressure angle: the limit angle where the face begins
_MOST_GROWTH = 1.3  # of the pitch, from one end of the face to the other
_STEEPEST = radians(72)
_STEEPEST_SPIRAL = radians(66)
_INVOLUTE_FACES = np.array([0.4, 0.55, 0.7, 0.85, 1.0])  # of the widest that is allowed
_INVOLUTE_FACE_PER_DIAMETER = 1.4
_SMALL_MODULES = 0.5, 0.6, 0.8, 1, 1.25  # for involutes
_CONE_FACES = np.array([0.3, 0.4])  # of the mean cone distance
_SLENDER_FACES = np.array([0.7, 0.95])  # of the widest that the pinion allows
_STEEPER_SPIRALS = 0, 5, 10  # degrees over the usual one
_HYPOID_OFFSET = 0.1  # of the wheel's diameter


def practice() -> dict[str, Any]:
    return tables("accuracy/proportions")


def module_range(demand: Demand) -> tuple[float, float]:
    """For which the rack is given."""
    name = demand.sample.rack.name or (DEFAULT_RACK if demand.rack.name.startswith(DEFAULT_RACK) else None)
    low, high = standard_racks()[standard_name(name)]["modules"] if name else limits.MODULE
    return max(low, limits.MODULE[0]), high


def modules(demand: Demand) -> Array:
    if demand.module:
        return np.array([demand.module])
    every = np.array(
        [*(_SMALL_MODULES if demand.is_involute else ()), *practice()["first_modules"], *practice()["second_modules"]],
        float,
    )
    low, high = module_range(demand)
    return np.sort(every[(every >= low) & (every <= high)])


def tooth_counts(demand: Demand) -> Iterator[Teeth]:
    """For each pinion the nearest wheel, or one with no common factor if that is near enough."""
    low, high = (
        _CROSSED_TEETH if demand.shaft_angle else _INVOLUTE_TEETH if demand.is_involute else practice()["pinion_teeth"]
    )
    for pinion in range(low, high + 1):
        exact = pinion * demand.ratio
        near = [
            wheel
            for wheel in range(round(exact) - 2, round(exact) + 3)
            if abs(wheel / exact - 1) <= demand.ratio_tolerance + 1e-9
        ]
        if near := [wheel for wheel in near if max(pinion, _FEWEST_ON_THE_WHEEL) <= wheel <= limits.TEETH[1]]:
            near.sort(key=lambda wheel: (gcd(pinion, wheel) > 1, abs(wheel - exact)))
            # With the helix angle given too, only the teeth are left to fit a center distance.
            every = demand.center_distance and demand.helix_angle is not None
            yield from ((pinion, wheel) for wheel in (near if every else near[:1]))


def _helix_angles(demand: Demand, teeth: Teeth) -> list[float]:
    if demand.helix_angle is not None:  # on parallel shafts its sign is only the hand
        return [radians(demand.helix_angle if demand.shaft_angle else abs(demand.helix_angle))]
    if demand.shaft_angle:
        return np.radians(np.arange(max(demand.shaft_angle - 70, 0) + 4, 76, 2.0)).tolist()
    low, high = practice()["herringbone" if demand.halves > 1 else "single"]["helix_angle"]
    if not demand.center_distance:
        return np.radians(np.arange(low, high + 0.5, 2.5 if demand.is_involute else 1)).tolist()
    # Cutters come in standard modules, and the helix takes up the rest.
    leans = modules(demand) * sum(teeth) / (2 * demand.center_distance)
    return [each for each in np.arccos(leans[leans < 1]).tolist() if low <= degrees(each) <= high]


def _widest(demand: Demand, radii: list[Array]) -> Array:
    per_distance = practice()["herringbone" if demand.halves > 1 else "single"]["face_per_distance"]
    per_diameter = _INVOLUTE_FACE_PER_DIAMETER if demand.is_involute else _FACE_PER_DIAMETER
    return np.minimum(per_distance * (radii[0] + radii[1]), per_diameter * 2 * radii[0] / demand.halves**0.5)


def _arcs(demand: Demand, teeth: Teeth, helix: float) -> Columns | None:
    """For a module of 1: each overlap, at each place that keeps the face clear of the throat."""
    gamma = radians(demand.shaft_angle)
    alpha = radians(demand.rack.pressure_angle)
    rack = demand.rack
    roller = tangent_roller_angle(teeth, gamma, helix)
    blanks = (
        Blank.from_throat(1, teeth[0], 1.0, helix, roller, "normal"),
        Blank.from_throat(-1, teeth[1], 1.0, gamma - helix, roller, "normal"),
    )
    steepest = max(map(abs, (helix, gamma - helix, *(blank.pitch.generator_angle for blank in blanks))))
    if gamma and not (
        _CROSSED_ROLLERS[0] <= -roller <= _CROSSED_ROLLERS[1] and steepest < radians(limits.STEEPEST_ANGLE)
    ):
        return None
    if teeth[0] / cos(helix) ** 3 < _FEWEST_VIRTUAL_TEETH:
        return None
    overlap = _CROSSED_OVERLAPS if gamma else np.array(practice()["overlaps"]) / (1 - 2 * USUAL_END_LENGTH)
    width = overlap * pi / abs(sin(roller))
    distance = sum(blank.pitch.throat_radius for blank in blanks)
    along = np.append(0, np.geomspace(0.02, 12, 150)) * distance
    across, normal = trace_curvatures(blanks, along)
    limit = np.arctan2(np.abs(across), normal) / alpha
    beyond = np.maximum.accumulate(limit[::-1])[::-1]
    starts = np.array([along[beyond < share].min(initial=np.inf) for share in _LIMIT_SHARES])
    on_throat = np.interp(width / 2, along, np.maximum.accumulate(limit)) < _LIMIT_SHARES[0]
    offset = np.vstack(
        [
            np.where(on_throat, 0, np.nan),
            *(np.where(on_throat, np.nan, start + width / 2) for start in np.unique(starts) if 0 < start < np.inf),
        ]
    )
    ends = np.array([np.maximum(offset - width / 2, 0), offset, offset + width / 2])
    growth = blanks[0].pitch_module(ends)
    pinion, wheel = (blank.pitch.meridian(ends) for blank in blanks)
    winding = np.arctan(np.abs(pinion.radius * blanks[0].trace_rate(ends) / pinion.stretch)).max(axis=0)
    fits = (
        (width <= _widest(demand, [pinion.radius[1], wheel.radius[1]]))
        & (growth[2] < _MOST_GROWTH * growth[0])
        & (winding < _STEEPEST)
    )
    module = growth[0]
    tips = [each.radius[2] + rack.addendum * growth[0] * each.tangent_axial[2] for each in (pinion, wheel)]
    found = {
        "center_distance": distance / module,
        "face_width": width / module,
        "face_offset": offset / module,
        "diameter": 2 * np.maximum(*tips) / module,
        "pinion_root": 2 * (pinion.radius[0] / module - rack.dedendum * pinion.tangent_axial[0]),
        "overlap": overlap,
        "lever": blanks[0].arm * growth[1] * cos(alpha) / module,
        "curvature": np.interp(offset, along, normal * sin(alpha) + across * cos(alpha)) * module,
        "side_curvature": 0.0,
    }
    return {name: np.broadcast_to(each, fits.shape)[fits] for name, each in found.items()}


def _cones(demand: Demand, teeth: Teeth, spiral_angle: float, offset_share: float) -> Columns | None:
    """For a mean module of 1, with a spiral angle in degrees and an offset as a share of the wheel's diameter."""
    rack = demand.rack
    alpha = radians(rack.pressure_angle)
    offset = offset_share * teeth[1] / cos(radians(USUAL_SPIRAL))
    stated = {"teeth": teeth, "module": 1.0, "spiral_angle": spiral_angle, "center_distance": offset}
    try:
        layout = lay_out_cones(demand.sample.pair.model_copy(update=stated | {"diametral_pitch": None}))
    except DesignError:
        return None
    blanks, middle = layout.blanks, layout.face_offset
    width = _CONE_FACES * middle
    # On a slender cone even the narrower is too wide for the pinion. Such a pair is large, and only tried on demand.
    slope = blanks[0].pitch.meridian(np.array([middle])).radius / middle
    widest = 2 * _FACE_PER_DIAMETER * slope * middle / (1 + _FACE_PER_DIAMETER * slope)
    if demand.must_taper and width[0] > widest:
        width = _SLENDER_FACES * widest
    toe, heel = middle - width / 2, middle + width / 2
    tips = [
        (at := blank.pitch.meridian(heel)).radius + rack.addendum * blank.pitch_module(heel) * at.tangent_axial
        for blank in blanks
    ]
    at_the_toe = blanks[0].pitch.meridian(toe)
    across, normal = trace_curvatures(blanks, np.array([middle]))
    found = {
        "center_distance": offset,
        "face_width": width,
        "face_offset": middle,
        "diameter": 2 * np.maximum(*tips),
        "pinion_root": 2 * (at_the_toe.radius - rack.dedendum * blanks[0].pitch_module(toe) * at_the_toe.tangent_axial),
        "overlap": width * abs(blanks[0].advance) / pi,
        "lever": teeth[0] / 2 * cos(alpha),
        "curvature": normal * sin(alpha) + across * cos(alpha),
        "side_curvature": 0.0,
    }
    fits = (found["overlap"] >= _CROSSED_OVERLAPS[0]) & (width <= _FACE_PER_DIAMETER * 2 * at_the_toe.radius)
    return {name: np.broadcast_to(each, fits.shape)[fits] for name, each in found.items()}


def _involutes(demand: Demand, teeth: Teeth, helix: float) -> Columns | None:
    """For a module of 1, with no profile shift."""
    helices = np.array([helix, radians(demand.shaft_angle) - helix])
    alpha = radians(demand.rack.pressure_angle)
    radii = np.array(teeth) / (2 * np.cos(helices))
    if teeth[0] / cos(helix) ** 3 < 2 * demand.rack.addendum / sin(alpha) ** 2 or np.abs(helices).max() > _STEEPEST:
        return None
    own, mate = (np.cos(helices) ** 2 + (np.sin(helices) * sin(alpha)) ** 2) / (radii * sin(alpha))
    crossing = sum(atan(tan(each) * sin(alpha)) for each in helices)
    apart = np.sqrt(max(own**2 + mate**2 + 2 * own * mate * cos(2 * crossing), 0))
    width = np.array([10.0]) if demand.shaft_angle else _INVOLUTE_FACES * _widest(demand, list(radii))
    found = {
        "center_distance": radii.sum(),
        "face_width": width,
        "face_offset": 0.0,
        "diameter": 2 * (radii.max() + demand.rack.addendum),
        "pinion_root": 2 * (radii[0] - demand.rack.dedendum),
        "overlap": width * sin(helix) / pi,
        "lever": teeth[0] / 2 * cos(alpha),
        "curvature": (own + mate + apart) / 2,
        "side_curvature": (own + mate - apart) / 2,
    }
    return {name: np.broadcast_to(each, width.shape) for name, each in found.items()}


def unit_pairs(demand: Demand, teeth: Teeth) -> Iterator[tuple[int, float, Columns | None]]:
    """For a module of 1: the kind, the helix or spiral angle, and the shapes that have those."""
    for helix in () if demand.must_taper else _helix_angles(demand, teeth):
        yield 0, helix, (_involutes if demand.is_involute else _arcs)(demand, teeth, helix)
    shares = [0.0] * (not demand.center_distance) + [_HYPOID_OFFSET] * (not demand.is_bevel)
    for share in shares if demand.may_taper else ():
        usual = usual_spiral_angle(teeth, demand.shaft_angle, share)
        stated = demand.sample.pair.spiral_angle
        for spiral in [usual + more for more in _STEEPER_SPIRALS] if stated is None else [stated]:
            if stated is not None or radians(spiral) < _STEEPEST_SPIRAL:
                yield 1 + bool(share), radians(spiral), _cones(demand, teeth, spiral, share)
