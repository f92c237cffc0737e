"""Every pair that practice allows for a demand, as columns of arrays. Lengths are in mm, and angles in radians."""

from dataclasses import dataclass, fields
from math import degrees
from typing import Any, Self

import numpy as np

from ...design.model import Design
from ...design.resources import tables
from ...design.standards.accuracy import hob_groove, lead_tolerance
from ...geometry.vectors import Array, Mask
from ...mechanics.beam import bow
from .demand import PITCH, Demand, shaft_diameter
from .proportions import Columns, module_range, modules, practice, tooth_counts, unit_pairs

KINDS = "hyperboloid", "bevel", "hypoid"  # on parallel shafts the first has cylinders
_INVOLUTE_BACKLASH = 0.04, 0.1  # modules, and mm at least
_SHIFT_SUMS = -0.3, 1.0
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


def _rounded(length: float, way: Any) -> float:
    return (
        float(way(2 * length + 1e-9 * (1 if way is np.floor else -1)) / 2 if length < 50 else way(round(length, 6)))
        + 0.0
    )


def _is_standard(demand: Demand, module: float) -> bool:
    return bool(np.isin(module, modules(demand)))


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
        module = demand.center_distance / unit["center_distance"]
        standard = modules(demand)
        nearest = standard[np.abs(module[:, None] / standard - 1).argmin(axis=1)]
        near = np.abs(module / nearest - 1) < (0.04 if demand.module else 1e-9)
        # Where the helix is not free to take up the rest, a profile shift does.
        if shifted := demand.is_involute and demand.helix_angle is not None and not demand.shaft_angle:
            shift = demand.center_distance / nearest - unit["center_distance"]
            near = (shift > _SHIFT_SUMS[0]) & (shift < _SHIFT_SUMS[1])
        module = np.where(near, nearest, module)
        low, high = module_range(demand)
        rows = np.flatnonzero(near if demand.module or shifted else (module >= low) & (module <= high))
        module = module[rows]
    else:
        count = len(unit["lever"])
        standard = modules(demand)
        rows = np.repeat(np.arange(count), len(standard))
        module = np.tile(standard, count)
    return {name: each[rows] * module ** _POWERS.get(name, 1) for name, each in unit.items()} | {"module": module}


def _is_stiff(demand: Demand, shapes: Shapes) -> Mask:
    """Whether the pinion bows by less than its lead's tolerance."""
    design = demand.sample
    length = demand.halves * shapes.face_width
    if demand.halves > 1:
        hobs = np.vectorize(lambda module, helix: hob_groove(module, degrees(helix)) or 0.0, [float])
        length = length + (
            hobs(shapes.module, shapes.helix_angle) if design.pair.groove is None else design.pair.groove
        )
    least = bow(1000 * demand.torque / shapes.lever, length, shapes.pinion_root, design.pinion.material.elastic_modulus)
    return np.asarray(least <= np.vectorize(lead_tolerance, [float])(design.accuracy.grade, shapes.face_width))


def every_shape(demand: Demand) -> Shapes:
    """The cheapest first."""
    parts = [{each.name: np.zeros(0) for each in fields(Shapes) if each.name != "module"}]
    for teeth in tooth_counts(demand):
        for kind, helix, found in unit_pairs(demand, teeth):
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
