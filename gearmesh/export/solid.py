"""A wheel as one closed mesh: one pitch is built, and repeated round the axis."""

from cmath import phase
from dataclasses import dataclass
from math import pi

import numpy as np

from ..geometry.body import Body
from ..geometry.vectors import Array, Indices, cylindrical, rows, turned
from .planar import fill, grid_faces, refine
from .sector import Sector, arc_intervals, fit_sector


@dataclass(frozen=True)
class Mesh:
    vertices: Array  # (n, 3), mm
    faces: Indices  # (k, 3), counter-clockwise from outside

    def moved(self, matrix: Array) -> "Mesh":
        """By a 4×4 matrix, which may mirror."""
        faces = self.faces if np.linalg.det(matrix) > 0 else self.faces[:, ::-1]
        return Mesh(self.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces)


def _end_cut(body: Body, sector: Sector, end: int, ring_count: int, tolerance: float) -> tuple[Array, Indices]:
    """The square cut over one pitch: points (3, n) and triangles that face along the meridian.

    The points are the tooth's outline, then the shoulder backwards, then any that a cone needs inside.
    """
    gear, station = body.tooth.gear, sector.stations[end]
    cone, first = gear.pitch.meridian(station), sector.azimuth[end, 0]
    height = np.append(sector.height[end], np.full(ring_count + 1, body.shoulder_height))
    azimuth = np.append(sector.azimuth[end] - first, np.linspace(gear.angular_pitch, 0, ring_count + 1))
    # The cone, unrolled. With very few teeth it is squeezed too, so that a pitch cannot lap itself.
    apex, unroll = cone.radius / cone.tangent_axial, min(float(cone.tangent_axial), gear.teeth / 4)
    flat = (apex + height) * np.exp(1j * unroll * azimuth)
    lean = abs(float(cone.tangent_radial)) if unroll == cone.tangent_axial else 1.0
    outline = np.column_stack([flat.real, flat.imag])
    triangles = fill(outline)
    if lean > 1e-9:
        widest = unroll * 2 * pi / arc_intervals(lean * (cone.radius + height.max()), 2 * pi, tolerance)
        # The outline's own chords stay as they are, and inner edges beside one cannot be shorter than it.
        widest = max(widest, 1.2 * unroll * np.abs(np.diff(azimuth)).max())
        outline, triangles = refine(outline, triangles, lambda a, b: abs(phase(a / b)) > widest)
        inner = outline[len(height) :] @ np.array([1, 1j])
        height, azimuth = (
            np.append(height, np.abs(inner) - apex),
            np.append(azimuth, np.angle(inner) / unroll),
        )
    return gear.pitch.point(station, height, first + azimuth), triangles


def _toothed_rim(body: Body, tolerance: float) -> tuple[Array, Indices, list[Indices]]:
    """All the teeth with their end cuts: vertices (n, 3), faces, and the two shoulder rings' vertices."""
    gear = body.tooth.gear
    sector, falling = fit_sector(body.tooth, tolerance)
    tolerance = min(tolerance, 0.02 * gear.module)
    ring_count = arc_intervals(body.shoulders[0].max(), gear.angular_pitch, tolerance)
    cuts = [_end_cut(body, sector, end, ring_count, tolerance) for end in (0, -1)]

    # A point on the far border of the pitch is the next pitch's own, so its number is one pitch higher.
    own = [
        sector.points[:, :, :-1].reshape(3, -1),
        *(points[:, sector.height.shape[1] + 1 :] for points, _ in cuts),
    ]
    starts = np.cumsum([0] + [points.shape[1] for points in own])
    per_pitch = starts[-1]
    grid = np.arange(starts[1]).reshape(len(sector.stations), -1)
    grid = np.column_stack([grid, grid[:, 0] + per_pitch])
    faces, rings = [grid_faces(grid, falling)[:, ::-1]], []
    for end, (_, triangles), start, stop in zip((0, -1), cuts, starts[1:], starts[2:], strict=False):
        numbers = np.concatenate([grid[end], [start + ring_count - 1 + per_pitch], np.arange(start, stop)])
        faces.append(numbers[triangles] if end else numbers[triangles][:, ::-1])
        rings.append(start + np.arange(ring_count)[::-1])

    pitches = np.arange(gear.teeth)
    vertices = rows(turned(np.hstack(own)[:, None, :], pitches[:, None] * gear.angular_pitch))
    repeated = np.vstack(faces) + (pitches * per_pitch)[:, None, None]
    repeated[-1] %= len(vertices)
    return (
        vertices,
        repeated.reshape(-1, 3),
        [(ring + per_pitch * pitches[:, None]).ravel() for ring in rings],
    )


def wheel_mesh(body: Body, tolerance: float) -> Mesh:
    """About its own z axis, for a left-hand pinion."""
    rim, rim_faces, rings = _toothed_rim(body, tolerance)
    vertices, faces = [rim], [rim_faces]
    count = arc_intervals(body.bore / 2, 2 * pi, min(tolerance, 0.02 * body.tooth.gear.module)) if body.bore else 0
    bores = len(rim) + np.arange(2 * count).reshape(2, count)
    for end, (ring, bore, z) in enumerate(zip(rings, bores, body.shoulders[1], strict=True)):
        hole = rows(cylindrical(body.bore / 2, np.linspace(0, 2 * pi, count, endpoint=False), z))
        triangles = np.append(ring, bore)[fill(rim[ring, :2], *[hole[:, :2]] * bool(count))]
        vertices.append(hole)
        faces.append(triangles if end else triangles[:, ::-1])
    if count:
        faces.append(grid_faces(np.column_stack([bores, bores[:, 0]])))
    return Mesh(np.vstack(vertices), np.vstack(faces))
