"""Every pair that practice allows for a demand, as columns of arrays. Lengths are in mm, and angles in radians."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from math import atan, cos, degrees, gcd, pi, radians, sin, tan
from typing import Any, Self

import numpy as np

from ...design import limits
from ...design.errors import DesignError
from ...design.model import Design
from ...design.racks import DEFAULT_RACK, standard_name, standard_racks
from ...design.resources import tables
from ...design.standards.accuracy import hob_groove, lead_tolerance
from ...design.standards.spirals import USUAL_SPIRAL, usual_spiral_angle
from ...geometry.gear import Blank
from ...geometry.novikov.bevel import lay_out_cones
from ...geometry.novikov.layout import tangent_roller_angle, trace_curvatures
from ...geometry.relief import USUAL_END_LENGTH
from ...geometry.vectors import Array, Mask
from ...mechanics.beam import bow
from .demand import PITCH, Demand, shaft_diameter

KINDS = "hyperboloid", "bevel", "hypoid"  # on parallel shafts the first has cylinders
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
_INVOLUTE_BACKLASH = 0.04, 0.1  # modules, and mm at least
_SHIFT_SUMS = -0.3, 1.0
_SMALL_MODULES = 0.5, 0.6, 0.8, 1, 1.25  # for involutes
_CONE_FACES = np.array([0.3, 0.4])  # of the mean cone distance
_STEEPER_SPIRALS = 0, 5, 10  # degrees over the usual one
_HYPOID_OFFSET = 0.1  # of the wheel's diameter
_ROOT_OVER_SHAFT = 1.1
_COMMON_FACTOR, _SECOND_CHOICE, _BY_FACE = 1.015, 1.005, 0.03  # what each is worth, in size


@dataclass(frozen=True)
class Shapes:
    kind: Array  # its place in `KINDS`
    pinion_teeth: Array
    wheel_teeth: Array
    helix_angle: Array
    module: Array
    center_distance: Array
    face_width: Array
    face_offset: Array
    diameter: Array  # the greater, over the tips
    pinion_root: Array  # its least diameter
    overlap: Array
    lever: Array  # of the normal force on the pinion
    curvature: Array  # relative: along the teeth for arcs, and across them for involutes
    side_curvature: Array  # along crossed involutes

    def __len__(self) -> int:
        return len(self.module)

    def where(self, chosen: Any) -> Self:
        return type(self)(*(getattr(self, each.name)[chosen] for each in fields(self)))

    @property
    def cost(self) -> Array:
        """The diameter, a little more for a wider face, a common factor in the teeth or a module of second choice."""
        shared = np.gcd(self.pinion_teeth.astype(int), self.wheel_teeth.astype(int)) > 1
        second = np.isin(self.module, practice()["second_modules"])
        return (
            self.diameter
            * (self.face_width / self.diameter) ** _BY_FACE
            * _COMMON_FACTOR**shared
            * _SECOND_CHOICE**second
        )

    def design(self, demand: Demand, row: int) -> Design:
        at = self.where(row)
        stated = demand.sample.values()
        module = float(at.module)
        angle = round(degrees(at.helix_angle), 6)
        chosen = {
            "pair.teeth": (int(at.pinion_teeth), int(at.wheel_teeth)),
            "pair.module": None if PITCH in stated or not _is_standard(demand, module) else module,
            "pair.center_distance": demand.center_distance,
            "pair.face_width": _rounded(float(at.face_width), np.floor),
        }
        if at.kind:
            chosen["pair.spiral_angle"] = angle
            chosen["pair.module"] = None if PITCH in stated else round(module, 6)
            chosen["pair.center_distance"] = demand.center_distance or _rounded(float(at.center_distance), np.floor)
        else:
            chosen["pair.helix_angle"] = stated.get("pair.helix_angle", angle)
        if not at.kind and demand.shaft_angle and not demand.is_involute:
            chosen["pair.face_offset"] = _rounded(float(at.face_offset), np.ceil)
        if demand.is_involute and "pair.backlash" not in stated:
            per_module, least = _INVOLUTE_BACKLASH
            chosen["pair.backlash"] = round(max(per_module * module, least, 3e-4 * float(at.center_distance)), 2)
        return Design.from_values(stated | chosen)


def practice() -> dict[str, Any]:
    return tables("accuracy/proportions")


def _rounded(length: float, way: Any) -> float:
    return (
        float(way(2 * length + 1e-9 * (1 if way is np.floor else -1)) / 2 if length < 50 else way(round(length, 6)))
        + 0.0
    )


def _is_standard(demand: Demand, module: float) -> bool:
    return bool(np.isin(module, modules(demand)))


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
    gamma, alpha, rack = radians(demand.shaft_angle), radians(demand.rack.pressure_angle), demand.rack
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
    width, distance = overlap * pi / abs(sin(roller)), sum(blank.pitch.throat_radius for blank in blanks)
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
    growth, (pinion, wheel) = blanks[0].pitch_module(ends), (blank.pitch.meridian(ends) for blank in blanks)
    winding = np.arctan(np.abs(pinion.radius * blanks[0].trace_rate(ends) / pinion.stretch)).max(axis=0)
    fits = (
        (width <= _widest(demand, [pinion.radius[1], wheel.radius[1]]))
        & (growth[2] < _MOST_GROWTH * growth[0])
        & (winding < _STEEPEST)
    )
    module, tips = (
        growth[0],
        [each.radius[2] + rack.addendum * growth[0] * each.tangent_axial[2] for each in (pinion, wheel)],
    )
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
    helices, alpha = np.array([helix, radians(demand.shaft_angle) - helix]), radians(demand.rack.pressure_angle)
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


_POWERS = {
    "curvature": -1,
    "side_curvature": -1,
    "overlap": 0,
    "pinion_teeth": 0,
    "wheel_teeth": 0,
    "helix_angle": 0,
    "kind": 0,
}


def _sized(demand: Demand, unit: Columns) -> Columns:
    """Each shape at every module that the demand allows."""
    if demand.center_distance:
        module, standard = demand.center_distance / unit["center_distance"], modules(demand)
        nearest = standard[np.abs(module[:, None] / standard - 1).argmin(axis=1)]
        near = np.abs(module / nearest - 1) < (0.04 if demand.module else 1e-9)
        # Where the helix is not free to take up the rest, a profile shift does.
        if shifted := demand.is_involute and demand.helix_angle is not None and not demand.shaft_angle:
            shift = demand.center_distance / nearest - unit["center_distance"]
            near = (shift > _SHIFT_SUMS[0]) & (shift < _SHIFT_SUMS[1])
        module, (low, high) = np.where(near, nearest, module), module_range(demand)
        rows = np.flatnonzero(near if demand.module or shifted else (module >= low) & (module <= high))
        module = module[rows]
    else:
        count, standard = len(unit["lever"]), modules(demand)
        rows, module = np.repeat(np.arange(count), len(standard)), np.tile(standard, count)
    return {name: each[rows] * module ** _POWERS.get(name, 1) for name, each in unit.items()} | {"module": module}


def _is_stiff(demand: Demand, shapes: Shapes) -> Mask:
    """Whether the pinion bows by less than its lead's tolerance."""
    design, length = demand.sample, demand.halves * shapes.face_width
    if demand.halves > 1:
        hobs = np.vectorize(lambda module, helix: hob_groove(module, degrees(helix)) or 0.0, [float])
        length = length + (
            hobs(shapes.module, shapes.helix_angle) if design.pair.groove is None else design.pair.groove
        )
    least = bow(1000 * demand.torque / shapes.lever, length, shapes.pinion_root, design.pinion.material.elastic_modulus)
    return np.asarray(least <= np.vectorize(lead_tolerance, [float])(design.accuracy.grade, shapes.face_width))


def _units(demand: Demand, teeth: Teeth) -> Iterator[tuple[int, float, Columns | None]]:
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


def every_shape(demand: Demand) -> Shapes:
    """The cheapest first."""
    parts = [{each.name: np.zeros(0) for each in fields(Shapes) if each.name != "module"}]
    for teeth in tooth_counts(demand):
        for kind, helix, found in _units(demand, teeth):
            if found:
                named = {"kind": kind, "pinion_teeth": teeth[0], "wheel_teeth": teeth[1], "helix_angle": helix}
                parts.append(found | {name: np.full(len(found["lever"]), each) for name, each in named.items()})
    shapes = Shapes(**_sized(demand, {name: np.concatenate([each[name] for each in parts]) for name in parts[0]}))
    fits = (shapes.pinion_root >= _ROOT_OVER_SHAFT * shaft_diameter(demand.torque)) & (shapes.curvature > 0)
    fits &= shapes.diameter <= (demand.max_diameter or np.inf)
    if not (demand.shaft_angle or demand.is_involute):
        fits &= shapes.module <= practice()["module_per_distance"] * shapes.center_distance
    if demand.halves > 1:
        fits &= (shapes.module <= tables("accuracy/hob-grooves")["modules"][-1]) | (
            demand.sample.pair.groove is not None
        )
    shapes = shapes.where(fits)
    if len(shapes) and not (demand.shaft_angle or demand.is_involute):
        shapes = shapes.where(_is_stiff(demand, shapes))
    return shapes.where(np.argsort(shapes.cost, kind="stable"))
