"""The contacts of all teeth at one angle of the pinion, for the views to show."""

from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array
from ..meshing.lines import Lines
from ..meshing.patch import Ribbon
from ..meshing.path import Path
from ..meshing.solved import Solved


class Touch(NamedTuple):
    """One contact. Vectors (3) are in the fixed frame, in the design's hand."""

    path: Path
    angle: float  # of tooth 0, when it is where this tooth is now
    carries: bool
    point: Array
    normal: Array
    velocities: list[Array]

    def value(self, indicator: str) -> float:
        return float(np.interp(self.angle, self.path.angle, self.path.values[indicator]))

    def patch(self, body: int) -> Ribbon:
        return self.path.instant_patch(body, self.angle)


def touches(solved: Solved, pinion_angle: float) -> list[Touch]:
    """Tooth 0's own contacts come first, then the others by their distance from it."""
    angles = solved.driving.tooth_angles(np.array([pinion_angle]))[0]
    hand = solved.pair.mirror[:, 0]
    found = []
    for path in solved.paths:
        for angle in angles[path.holds(angles)]:
            point, normal, *velocities = (
                hand * path.vector_at(vectors, angle) for vectors in (path.point, path.normal, *path.velocities)
            )
            carries = bool(np.interp(angle, path.angle, path.carries) > 0.5)
            found.append(Touch(path, float(angle), carries, point, normal, velocities))
    return sorted(found, key=lambda touch: round(abs(touch.angle - pinion_angle) / solved.driving.pitch))


def engagement(solved: Solved) -> tuple[float, float]:
    """The pinion angles over which tooth 0 is in mesh, and at least one pitch."""
    runs, pitch = solved.driving.runs, solved.driving.pitch
    start, end = (runs.min(), runs.max()) if len(runs) else (0.0, pitch)
    short = max(pitch - (end - start), 0) / 2
    return float(start - short), float(end + short)


def field_outline(lines: Lines) -> Array:
    """(2, 5): the border of the field of contact in the plane of action, from the pitch line and along z."""
    plane = lines.plane
    return np.array([np.take(plane.rolls, [0, 1, 1, 0, 0]) - plane.pitch_roll, np.take(plane.face, [0, 0, 1, 1, 0])])


def lines_in_field(lines: Lines, pinion_angle: float) -> Array:
    """(2, 2k): the ends of every line of contact, in the same coordinates."""
    plane = lines.plane
    z = plane.ends(each := plane.all_teeth(np.array(pinion_angle)))
    return np.array([plane.roll(each, z) - plane.pitch_roll, z]).transpose(0, 2, 1)[:, z[1] > z[0]].reshape(2, -1)
