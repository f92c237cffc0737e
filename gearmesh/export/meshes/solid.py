"""A part as one mesh: one pitch is built, and repeated round the axis."""

from cmath import phase
from dataclasses import dataclass, replace
from math import pi

import numpy as np

from ...geometry.body import Body
from ...geometry.bores import Opening, circle, sides
from ...geometry.faces import base_faces, chamfer_faces
from ...geometry.gear import Gear
from ...geometry.vectors import Array, Indices, Mask, cylindrical, rows, turned, vector
from ..part import Part
from .planar import fill, grid_faces, refine
from .sector import Sector, arc_intervals, evenly, fit_sector, sample_sector

_NEXT_PITCH = 2**40  # added to a vertex's number until the count in one pitch is known
_ROUNDEST = 0.02  # modules; circles are held to this where the tolerance is looser


@dataclass(frozen=True)
class Mesh:
    vertices: Array  # (n, 3), mm
    faces: Indices  # (k, 3), counter-clockwise from outside
    per_pitch: int = 0  # the first vertices repeat with each tooth, so many to a tooth
    images_of: Indices | None = None  # on a herringbone: the vertices whose mirror images follow those of the teeth

    def moved(self, matrix: Array) -> "Mesh":
        """By a 4×4 matrix, which may mirror."""
        faces = self.faces if np.linalg.det(matrix) > 0 else self.faces[:, ::-1]
        return replace(self, vertices=self.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces=faces)


class _Growing:
    """A mesh being put together, with points (3, n) in whatever coordinates its user keeps."""

    def __init__(self) -> None:
        self.points = np.zeros((3, 0))
        self.faces: list[Indices] = []

    def add(self, points: Array) -> Indices:
        first = self.points.shape[1]
        self.points = np.hstack([self.points, points.reshape(3, -1)])
        return np.arange(first, self.points.shape[1]).reshape(points.shape[1:])

    def cover(self, triangles: Indices, flipped: bool | int = False) -> None:
        self.faces.append(triangles[:, ::-1] if flipped else triangles)


def _end_cut(gear: Gear, outline: Array, tolerance: float) -> tuple[Array, Indices]:
    """The square cut within an outline (3, n): the further points that a cone needs, and triangles on all."""
    (station, *_), height, azimuth = outline
    cone = gear.pitch.meridian(station)
    first = azimuth[0]
    # The cone, unrolled. With very few teeth it is squeezed too, so that a pitch cannot lap itself.
    apex = cone.radius / cone.tangent_axial
    unroll = min(float(cone.tangent_axial), gear.teeth / 4)
    unrolled = (apex + height) * np.exp(1j * unroll * (azimuth - first))
    lean = abs(float(cone.tangent_radial)) if unroll == cone.tangent_axial else 1.0
    flat = np.column_stack([unrolled.real, unrolled.imag])
    triangles = fill(flat)
    if lean > 1e-9:
        widest = unroll * 2 * pi / arc_intervals(lean * (cone.radius + height.max()), 2 * pi, tolerance)
        # The outline's own chords stay as they are, and inner edges beside one cannot be shorter than it.
        widest = max(widest, 1.2 * unroll * np.abs(np.diff(azimuth)).max())
        flat, triangles = refine(flat, triangles, lambda a, b: abs(phase(a / b)) > widest)
    inner = flat[len(height) :] @ np.array([1, 1j])
    return vector(station, np.abs(inner) - apex, first + np.angle(inner) / unroll), triangles


def _chamfer(mesh: _Growing, sector: Sector, edge: Indices, end: int) -> Indices:
    """Cover one end's chamfer, and give the outline that is left for the square cut."""
    cut = [index for index, face in enumerate(sector.faces) if face.chamfered]
    joints = sector.joints
    tip = cut[len(cut) // 2]
    low = joints[cut[0]]
    high = joints[cut[-1] + 1]
    across = evenly(sector.counts[tip])[1:-1]
    inner = [
        mesh.add(face.at(evenly(sector.counts[index])[:-1], across))
        for index, face in zip(cut, chamfer_faces(sector.faces, end), strict=False)
    ]
    grid = np.column_stack([edge[low : joints[tip]], np.vstack(inner), edge[high : joints[tip + 1] : -1]])
    mesh.cover(grid_faces(np.vstack([grid, edge[joints[tip] : joints[tip + 1] + 1]])), not end)
    return np.concatenate([edge[:low], grid[0], edge[high + 1 :]])


def _one_pitch(part: Part, sector: Sector, falling: Mask, tolerance: float) -> tuple[_Growing, list[Indices]]:
    """In the pitch surface's coordinates, with the sector's own grid first. Also the two shoulders' vertices."""
    body = part.body
    gear = part.gear
    mesh = _Growing()
    whole = part.shape == "wheel"
    count = arc_intervals(body.shoulders[0].max(), gear.angular_pitch, tolerance)
    grid = mesh.add(sector.coordinates[..., :-1] if whole else sector.coordinates)
    if whole:
        grid = np.column_stack([grid, grid[:, 0] + _NEXT_PITCH])
    mesh.cover(grid_faces(grid, falling), True)
    if not part.is_solid:
        return mesh, []
    ends = [1] if whole and body.is_joined else [0, 1]
    if whole:
        station, _, azimuth = sector.coordinates[:, np.negative(ends), :1]
        rings = mesh.add(
            vector(station, body.shoulder_heights[ends, None], azimuth + gear.angular_pitch * evenly(count)[:-1])
        )
        below = np.column_stack([rings[:, 0] + _NEXT_PITCH, rings[:, ::-1]])
    else:
        base = sample_sector(base_faces(body, sector.faces), len(grid) - 1, [1, count, 1])
        under = mesh.add(base.coordinates[..., 1:-1])
        mesh.cover(grid_faces(np.column_stack([grid[:, -1], under, grid[:, 0]])), True)
        rings = below = under[[0, -1]]
    for end, bottom in zip(ends, below, strict=True):
        top = _chamfer(mesh, sector, grid[-end], end) if body.chamfered_ends[end] else grid[-end]
        outline = np.concatenate([top, bottom])
        places = mesh.points[:, outline % _NEXT_PITCH] + vector(0, 0, outline // _NEXT_PITCH * gear.angular_pitch)
        inner, triangles = _end_cut(gear, places, tolerance)
        mesh.cover(np.concatenate([outline, mesh.add(inner)])[triangles], not end)
    return mesh, list(rings)


def _wall(mesh: _Growing, opening: Opening, ends: Array, tolerance: float, inward: bool) -> Indices:
    """The vertices (2, n) of its lower and upper edge."""
    radius, azimuth = np.zeros((2, 0))
    for start, end in sides(opening):
        sweep = end.azimuth - start.azimuth
        count = arc_intervals(start.radius, sweep, tolerance) if start.arc_follows else 1
        radius = np.append(radius, np.full(count, start.radius))
        azimuth = np.append(azimuth, start.azimuth + sweep * evenly(count)[:-1])
    edges = mesh.add(cylindrical(radius, azimuth, ends[:, None]))
    if opening:
        mesh.cover(grid_faces(np.column_stack([edges, edges[:, 0]])), not inward)
    return edges


def _bolt_holes(mesh: _Growing, body: Body, tolerance: float) -> list[Indices]:
    """For each, the vertices (2, n) of its lower and upper edge."""
    holes = []
    for centre in body.bolts.centres if body.bolts else ():
        assert body.bolts
        holes.append(_wall(mesh, circle(body.bolts.diameter), body.faces, tolerance, True))
        mesh.points[:2, holes[-1]] += np.reshape([centre.real, centre.imag], (2, 1, 1))
    return holes


def _plane(mesh: _Growing, loops: list[Indices], faces_down: bool) -> None:
    """Within the first loop, and round the others."""
    outlines = (mesh.points[:2, loop].T for loop in loops if len(loop))
    mesh.cover(np.concatenate(loops)[fill(*outlines)], faces_down)


def _close_body(mesh: _Growing, body: Body, rings: list[Indices], tolerance: float) -> None:
    bore = _wall(mesh, body.opening, body.ends, tolerance, True)
    holes = _bolt_holes(mesh, body, tolerance)
    for end, ring in enumerate(rings):
        z = body.faces[end]
        radius = np.inf
        others = [hole[end] for hole in holes]
        for diameter, far in body.bosses(end):
            boss = _wall(mesh, circle(diameter), np.sort([z, far]), tolerance, False)
            if diameter / 2 < radius:
                _plane(mesh, [ring, boss[1 - end], *others], not end)
            else:  # a shoulder that faces the wheel
                _plane(mesh, [boss[1 - end], ring], bool(end))
            ring = boss[end]
            z = far
            radius = diameter / 2
            others = []
        _plane(mesh, [ring, bore[end], *others], not end)


def _add_lower_half(mesh: _Growing, body: Body, rings: list[Indices]) -> tuple[list[Indices], Indices]:
    """A herringbone's. Gives the rings of its two outer faces, and the vertices that were mirrored."""
    image = np.arange(mesh.points.shape[1])
    apart = np.flatnonzero(np.abs(mesh.points[2]) > 1e-7 * body.tooth.gear.module * body.is_joined)
    mesh.points[2, np.setdiff1d(image, apart)] = 0
    image[apart] = mesh.add(mesh.points[:, apart] * [[1], [1], [-1]])
    mesh.cover(image[np.vstack(mesh.faces)], True)
    if not body.is_joined:
        ring = np.append(rings[0], rings[0][0])
        mesh.cover(grid_faces(np.array([image[ring], ring])), True)
    return [image[rings[-1]], rings[-1]], apart


def part_mesh(part: Part, tolerance: float, fitted: tuple[Sector, Mask] | None = None) -> Mesh:
    """Closed, unless the part is a flank."""
    gear = part.gear
    sector, falling = fitted or fit_sector(part.gear, part.faces, tolerance)
    tolerance = min(tolerance, _ROUNDEST * gear.module)
    mesh, rings = _one_pitch(part, sector, falling, tolerance)
    points = gear.pitch.point(*mesh.points)
    per_pitch = mesh.points.shape[1]
    pitches = np.arange(gear.teeth if part.shape == "wheel" else 1)
    faces = np.vstack(mesh.faces)
    faces = faces % _NEXT_PITCH + per_pitch * (faces // _NEXT_PITCH + pitches[:, None, None])
    faces[-1] %= per_pitch * len(pitches)
    mesh.points = turned(points[:, None, :], pitches[:, None] * gear.angular_pitch).reshape(3, -1)
    mesh.faces = [faces.reshape(-1, 3)]
    rings = [(ring + per_pitch * pitches[:, None]).ravel() for ring in rings]
    images_of = None
    if part.has_lower_half:
        rings, images_of = _add_lower_half(mesh, part.body, rings)
    if part.shape == "wheel":
        _close_body(mesh, part.body, rings, tolerance)
    return Mesh(rows(mesh.points), np.vstack(mesh.faces), per_pitch, images_of).moved(part.matrix)
