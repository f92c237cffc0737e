"""The mesh's force on each wheel, friction included, as a mean over the cycle; and what it puts on the bearings."""

from math import cos, sin
from typing import NamedTuple, TypedDict

import numpy as np

from ..geometry.pair import Pair
from ..geometry.vectors import Array, cross, dot, norm, unit
from .cycle import Cycle, mean_in_contact
from .path import Path, cycle_mean, trace_path
from .solved import Solved

_EXACTLY_PARALLEL = 1e-6  # of the greater singular value: both torques then ask the same of the point


class Reaction(TypedDict):
    """What the shaft puts on a bearing."""

    place: float
    x: float
    y: float
    radial: float


class WheelForces(TypedDict):
    tangential: float
    radial: float  # towards its own axis
    axial: float  # along its own z
    point: list[float]  # in its own frame
    torque: float
    bearings: list[Reaction] | None


class _Resultant(NamedTuple):
    """On the wheel, in the fixed frame, for a pinion's torque of 1 N·mm."""

    force: Array  # (3, 1)
    efficiency: float


def _of_points(cycle: Cycle, paths: list[Path]) -> _Resultant:
    def pushes(path: Path) -> Array:
        pinion, wheel = (cycle.side * each for each in path.velocities)
        slip = (pinion - wheel) / (norm(pinion - wheel) + 1e-9 * norm(pinion))
        push = path.normal + path.values["friction"] * slip
        axis = cycle.pair.shafts[0]
        lever = -cycle.side * dot(push, cross(axis.axis, path.point - axis.origin))
        return np.vstack([push / lever, dot(push, wheel) / dot(push, pinion)])

    each = [pushes(path) for path in paths]
    means = mean_in_contact(np.array([cycle_mean(cycle, paths, [own[row] for own in each]) for row in range(4)]))
    return _Resultant(means[:3, None], float(means[3]))


def _of_lines(solved: Solved, cycle: Cycle, path: Path) -> _Resultant:
    assert solved.lines
    plane = solved.lines.plane
    drag, on_pinion, on_wheel = solved.lines.drags()
    # The path gives only the signs, since a tip relief tilts its normals.
    transverse = unit(np.array([[plane.base_radius], [plane.pitch_roll], [0.0]]))
    normal = transverse * cos(plane.base_helix_angle) + [[0], [0], [sin(plane.base_helix_angle)]]
    normal = np.copysign(normal, np.median(path.normal, axis=1, keepdims=True))
    arm = plane.base_radius * cos(plane.base_helix_angle)
    profile = unit(cross(np.array([[0], [0], [1]]), normal))
    profile *= cycle.side * np.sign(dot(profile, path.velocities[0][:, -1:]))
    force = mean_in_contact((normal + drag * profile) / (arm + on_pinion))[:, None]
    return _Resultant(force, float(mean_in_contact((arm + on_wheel) / (arm + on_pinion))))


def _point_of_action(pair: Pair, side: int, found: _Resultant) -> Array:
    """The nearest to the pitch point at mid-face at which the force gives both torques."""
    start = pair.pitch_point
    if radii := pair.layout.working_radii:  # a profile shift moves the pitch point off the reference cylinder
        start = np.vstack([start[:1], radii[:1], start[2:]])
    torques = -side * np.array([1.0, -found.efficiency / pair.speed_ratio])
    rates = np.array([cross(found.force, shaft.axis)[:, 0] for shaft in pair.shafts])
    missing = torques - [rate @ (start - shaft.origin)[:, 0] for rate, shaft in zip(rates, pair.shafts, strict=True)]
    rows = 1 if pair.is_cylindrical and not pair.design.pair.shaft_angle else 2
    return start + np.linalg.lstsq(rates[:rows], missing[:rows], rcond=_EXACTLY_PARALLEL)[0][:, None]


def _reactions(places: tuple[float, float], point: Array, force: Array) -> list[Reaction]:
    """Of a shaft on two supports. An axial force off the axis tilts it too."""
    found: list[Reaction] = []
    for own, other in (places, places[::-1]):
        x, y = (force[:2] * (point[2] - other) - force[2] * point[:2]) / (own - other)
        found.append({"place": own, "x": x, "y": y, "radial": float(np.hypot(x, y))})
    return found


def _on_wheel(pair: Pair, body: int, point: Array, force: Array) -> WheelForces:
    shaft = pair.shafts[body]
    stated = (pair.design.pinion, pair.design.wheel)[body]
    halves = np.array([1, 1, not pair.is_herringbone])  # their axial forces cancel
    point, force = (halves * (pair.mirror * each)[:, 0] for each in (shaft.local(point), shaft.rotation.T @ force))
    radius = np.hypot(*point[:2])
    moment = abs(point[0] * force[1] - point[1] * force[0])
    return {
        "tangential": moment / radius,
        "radial": -(point[:2] @ force[:2]) / radius,
        "axial": round(force[2], 9) + 0.0,
        "point": (point + 0.0).tolist(),
        "torque": moment / 1000,
        "bearings": _reactions(stated.bearings, point, force) if stated.bearings else None,
    }


class MeshForce(NamedTuple):
    """On the wheel, in the fixed frame of a left-hand pinion. The pinion bears its opposite."""

    point: Array  # (3, 1), mm
    force: Array  # (3, 1), N for each N·m at the pinion


def mesh_force(solved: Solved, cycle: Cycle | None) -> MeshForce | None:
    """With the pinion driving on that cycle's flank. None with no regular contact there, or where friction locks."""
    tracks = [track for track in cycle.tracks if len(track.runs)] if cycle else []
    if not (cycle and tracks):
        return None
    paths = solved.paths if cycle is solved.driving else [trace_path(cycle, track, solved.duty) for track in tracks]
    with np.errstate(all="ignore"):
        found = _of_lines(solved, cycle, paths[0]) if solved.lines else _of_points(cycle, paths)
    if not (np.isfinite(found.force).all() and 0 < found.efficiency <= 1 + 1e-9):
        return None
    return MeshForce(_point_of_action(solved.pair, cycle.side, found), 1000 * found.force)


def mesh_forces(solved: Solved, cycle: Cycle | None) -> list[WheelForces] | None:
    """The same under the stated torque, for each wheel in its own frame and the design's hand."""
    if not (found := mesh_force(solved, cycle)):
        return None
    force = solved.duty.torque * found.force
    return [_on_wheel(solved.pair, 0, found.point, -force), _on_wheel(solved.pair, 1, found.point, force)]
