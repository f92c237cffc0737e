"""A pair's layout in outline, with the lines that show what each of its keys measures. Places are complex, in mm."""

import cmath
from dataclasses import replace
from math import radians
from typing import Any, NamedTuple

import numpy as np

from ...design.keys import MODULE_KEYS
from ...geometry.inspection.sections import axial_outlines, projected_rings
from ...meshing.solved import Solved


class Sketch(NamedTuple):
    """Two views side by side: along the common perpendicular, and along the pinion's axis."""

    bodies: list[tuple[int, Any]]  # each with its wheel; the one in front comes last
    axes: list[Any]
    dimensions: dict[str, list[Any]]  # by key


def _hull(points: Any) -> Any:
    """By the farthest point in each of some directions."""
    return points[(points * np.exp(-2j * np.pi * np.arange(72) / 72)[:, None]).real.argmax(axis=1)]


def sketch(solved: Solved) -> Sketch:
    pair = solved.pair
    hand = float(solved.pair.mirror[0, 0])
    ways = [1 + 0j, cmath.rect(1, hand * radians(pair.design.pair.shaft_angle))]
    plans = []
    axes = []
    dimensions = dict[str, list[Any]]()
    for own, way, name in zip(solved.bodies, ways, ("pinion", "wheel"), strict=False):
        under, *teeth = axial_outlines(replace(own, journals=()), 0.0)
        plans.append(way * _hull(np.concatenate([under, *teeth, under.conj(), *(each.conj() for each in teeth)])))
        spare = 0.4 * own.tooth.greatest_tip_radius
        axes.append(way * np.array([min(own.ends[0], 0) - spare, max(own.ends[1], 0) + spare]))
        dimensions[f"{name}.bore"] = [way * (own.ends + 1j * side * own.bore / 2) for side in (1, -1)]
        dimensions[f"errors.{name}_axial"] = axes[-1:]
        radius, z = own.tooth.gear.pitch.offset(
            own.tooth.gear.face[1], own.shoulder_heights[1] + np.array([own.end_depths[1], 0])
        )
        dimensions[f"{name}.rim"] = [way * (z + 1j * side * radius) for side in (1, -1)]
    if not plans:
        return Sketch([], [], {})
    pinion = pair.pinion
    reach = 0.75 * min(np.abs(each).max() for each in axes)
    generator = cmath.rect(1, hand * pinion.pitch.generator_angle)
    middle = pair.layout.face_offset * generator
    size = max(0.6 * pinion.face_width, 0.5 * reach)
    to_generator = np.arcsin(np.clip(pinion.advance * pinion.pitch_module(pair.layout.face_offset), -1, 1))
    trace = generator * cmath.rect(size, -hand * to_generator)
    helix = cmath.rect(size, hand * pinion.helix_angle)

    def wedge(at: complex, first: complex, second: complex) -> list[Any]:
        arc = at + 0.7 * first * np.exp(1j * np.linspace(0, cmath.phase(second / first), 16))
        return [np.array([at + first, at, at + second]), arc]

    rings = [_hull(projected_rings(pair, body, own).ravel()) for body, own in enumerate(solved.bodies)]
    every = np.concatenate([*plans, *axes])
    others = np.concatenate(rings)
    shift = (
        every.real.max()
        + 0.12 * np.ptp(others.real)
        - others.real.min()
        + 0.5j * (every.imag.min() + every.imag.max() - others.imag.min() - others.imag.max())
    )
    distance = [shift + np.array([0, 1j * pair.center_distance])]
    face = [generator * half * np.array(pinion.face) for half in (1, -1)[: len(solved.halves)]]
    teeth = [shift + each for each in rings]
    for keys, lines in (
        (("pair.center_distance", "errors.center_distance"), distance),
        (("pair.shaft_angle", "errors.shaft_angle"), wedge(0, reach * ways[0], reach * ways[1])),
        (("pair.helix_angle", "pair.hand"), wedge(0, size, helix)),
        (("pair.roller_angles", "pair.spiral_angle"), wedge(middle, size * generator, trace)),
        (("pair.face_width", "pair.crowning", "pair.end_relief", "pair.end_relief_length", "pair.herringbone"), face),
        (("pair.face_offset",), [np.array([0, middle])]),
        (("pair.groove",), [generator * pinion.face[0] * np.array([-1, 1])]),
        (
            ("pair.teeth", *MODULE_KEYS),
            [np.append(each, each[0]) for each in teeth],
        ),
    ):
        dimensions |= dict.fromkeys(keys, lines)
    axes += [distance[0][body] + 0.55 * np.ptp(rings[body].real) * np.array([-1, 1]) for body in (0, 1)]
    return Sketch([(1, plans[1]), (0, plans[0]), (1, teeth[1]), (0, teeth[0])], axes, dimensions)
