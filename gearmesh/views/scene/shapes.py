"""The things that the 3D scene shows, as PyVista data. Nothing here needs a GL context."""

from dataclasses import dataclass, field
from functools import lru_cache
from math import radians
from typing import TYPE_CHECKING

import numpy as np
import pyvista as pv

from ...analysis.curves import LOADED_MAPS, indicator_range, map_range
from ...design.errors import DesignError
from ...export.meshes.solid import Mesh, part_mesh
from ...export.part import Part
from ...geometry.body import Body
from ...geometry.flank import Flank
from ...geometry.gear import SIDES, Gear
from ...geometry.layout import axoid_helix_angle
from ...geometry.pair import Pair
from ...geometry.pitch import PitchSurface
from ...geometry.rollers import roller
from ...geometry.tooth import Tooth
from ...geometry.vectors import Array, rows, turned
from ...meshing.patch import Ribbon
from ...meshing.solved import Solved
from .shafts import shaft_shapes
from .surfaces import joined, polydata, shaded, sheets

if TYPE_CHECKING:
    from ...contact.loaded_mesh import LoadedMesh

_DISPLAY_TOLERANCE = 0.02  # modules
_SHARP = 40  # degrees between two faces, for their edge to be drawn
_LIFT = 0.02  # modules that a patch floats above its flank, to clear the flank's chords
_PATCH_TRIANGLES = 5000  # for each wheel's total patches, on all its teeth


def on_every_tooth(pair: Pair, gear: Gear, points: Array) -> Array:
    """Points (3, ...) of tooth 0 as (3, teeth, ...), in the design's hand."""
    angles = (np.arange(gear.teeth) * gear.angular_pitch).reshape(-1, *[1] * (points.ndim - 1))
    return (turned(points[:, None], angles).T * pair.mirror.T).T


@lru_cache(maxsize=8)  # a change of load or assembly leaves the solids as they are
def _solid(body: Body, mirror: float) -> pv.PolyData:
    mesh = part_mesh(Part(body, mirrored=mirror < 0), _DISPLAY_TOLERANCE * body.tooth.gear.module)
    # The flat faces are shaded apart, or a cone that meets them at a slight angle would smear over them.
    flat = np.ptp(mesh.vertices[mesh.faces, 2], axis=1) < 1e-9 * body.tooth.gear.module
    parts = [polydata(Mesh(mesh.vertices, mesh.faces[which])).remove_unused_points() for which in (flat, ~flat)]
    return joined([shaded(part) for part in parts])


@lru_cache(maxsize=8)
def _edges(body: Body, mirror: float) -> pv.PolyData:
    """Where the solid's faces meet at an angle."""
    mesh = polydata(part_mesh(Part(body, mirrored=mirror < 0), _DISPLAY_TOLERANCE * body.tooth.gear.module))
    return mesh.extract_feature_edges(_SHARP, boundary_edges=False, non_manifold_edges=False, manifold_edges=False)


def solid(pair: Pair, body: Body) -> pv.PolyData:
    return _solid(body, float(pair.mirror[0, 0]))


def edges(pair: Pair, body: Body) -> pv.PolyData:
    return _edges(body, float(pair.mirror[0, 0]))


def _bare_flanks(pair: Pair, gear: Gear) -> pv.PolyData:
    """All that the published section has: the working arcs."""
    along = np.linspace(*gear.face, 17)[:, None]
    arcs = [Flank(gear, piece, side).points(piece.parameters(7), along) for piece in gear.profile for side in SIDES]
    return shaded(sheets(on_every_tooth(pair, gear, np.stack(arcs, axis=1))))


def lifted(flank: Flank, t: Array, station: Array) -> Array:
    """Points just off a flank."""
    surface = flank.surface(t, flank.cut(t, station)[0])
    return surface.point + _LIFT * flank.gear.module * flank.normals(surface)


def _thinned(ribbon: Ribbon, rungs: int) -> Ribbon:
    count = len(ribbon.angle)
    keep = np.unique(
        np.r_[np.linspace(0, count - 1, rungs).round(), 3, 7, count - 8, count - 4].clip(0, count - 1)
    ).astype(int)
    return Ribbon(ribbon.flank, ribbon.t[keep, ::2], ribbon.station[keep, ::2], ribbon.angle[keep])


def total_patches(solved: Solved, body: int) -> pv.PolyData:
    """On every tooth, with each indicator as a field."""
    gear = solved.pair.gears[body]
    parts = []
    rungs = int(np.clip(_PATCH_TRIANGLES / (12 * gear.teeth), 6, 48))
    for path in solved.paths:
        for ribbon in (_thinned(ribbon, rungs) for ribbon in path.total_patch(body)):
            part = sheets(on_every_tooth(solved.pair, gear, lifted(ribbon.flank, ribbon.t, ribbon.station)))
            for name, values in path.values.items():
                by_rung = np.interp(ribbon.angle, path.angle, values).astype(np.float32)
                part.point_data[name] = np.tile(np.repeat(by_rung, ribbon.t.shape[1]), gear.teeth)
            parts.append(part)
    return joined(parts)


def halves_joined(halves: list[pv.PolyData]) -> pv.PolyData:
    """A herringbone's second part is mirrored into its place."""
    lower = [
        part.reflect((0, 0, 1), point=(0, 0, 0), transform_all_input_vectors=True)
        for part in halves[1:]
        if part.n_points
    ]
    return joined([halves[0], *lower]) if lower else halves[0]


def line_of_action(solved: Solved) -> list[Array]:
    """One line (3, n) for each run of each contact, in the design's hand."""
    return [
        solved.pair.mirror * [[1], [1], [up]] * path.point[:, (path.angle >= start) & (path.angle <= end)]
        for half, up in zip(solved.halves, (1, -1), strict=False)
        for path in half.paths
        for start, end in path.runs
    ]


def hyperboloid(surface: PitchSurface, face: tuple[float, float]) -> pv.PolyData:
    """From beyond the face to past the throat, whose waist shows what the surface is."""
    reach = 0.4 * (face[1] - face[0])
    stations = np.linspace(0.0 if surface.one_sided else min(face[0], 0) - reach, max(face[1], 0) + reach, 25)
    return shaded(sheets(surface.point(stations[:, None], 0.0, np.linspace(0, 2 * np.pi, 73))))


def axoids(pair: Pair) -> list[PitchSurface]:
    """The surfaces that touch along the screw axis, equation (8)."""
    shaft_angle = radians(pair.design.pair.shaft_angle)
    ratio = pair.speed_ratio
    angle = axoid_helix_angle((pair.pinion.teeth, pair.wheel.teeth), shaft_angle)
    share = ratio * (ratio + np.cos(shaft_angle)) / (ratio**2 + 2 * ratio * np.cos(shaft_angle) + 1)
    return [
        PitchSurface(pair.center_distance * share, angle, pair.is_tapered),
        PitchSurface(pair.center_distance * (1 - share), shaft_angle - angle, pair.is_tapered),
    ]


def _roller_solid(pair: Pair, index: int) -> pv.PolyData:
    if not pair.toothing.has_rollers:
        return pv.PolyData()
    tooth = Tooth(roller(pair, index)[0])
    try:
        tooth.check()
    except DesignError:
        return pv.PolyData()
    return solid(pair, Body(tooth))


def interference(solved: Solved, body: int) -> pv.PolyData:
    """Where the teeth cut into each other, and any edge that carries."""
    if not (clearance := solved.clearance):
        return pv.PolyData()
    found = [clearance.carrying_line(body), *(overlap.points for overlap in clearance.overlaps if overlap.body == body)]
    if not any(points.size for points in found):
        return pv.PolyData()
    gear = solved.pair.gears[body]
    deepest = np.hstack([points[:, : max(10, 8000 // gear.teeth)] for points in found])
    return pv.PolyData(rows(on_every_tooth(solved.pair, gear, deepest)))


@dataclass(frozen=True, eq=False)
class Shapes:
    """By layer, what moves with the pinion and what moves with the wheel."""

    solved: Solved
    layers: dict[str, list[pv.PolyData]]
    loaded: "LoadedMesh | None" = None
    paintings: dict[str, list[tuple[pv.PolyData, pv.Texture]]] = field(default_factory=dict)
    enlargement: float = 0.0  # of the shafts' bending

    @classmethod
    def of(cls, solved: Solved) -> "Shapes":
        pair = solved.pair
        both = (0, 1)
        wheels = [solid(pair, body) for body in solved.bodies] or [
            halves_joined([_bare_flanks(pair, gear)] * len(solved.halves)) for gear in pair.gears
        ]
        cylinders = [PitchSurface(radius, 0.0) for radius in pair.layout.working_radii]
        pitches = cylinders or [gear.pitch for gear in pair.gears]
        faces = [(-gear.face[1], gear.face[1]) if pair.is_herringbone else gear.face for gear in pair.gears]
        shafts = shaft_shapes(solved)
        return cls(solved, {
            **shafts.layers,
            "wheels": wheels,
            "edges": [edges(pair, body) for body in solved.bodies],
            "total_patch": [halves_joined([total_patches(half, body) for half in solved.halves]) for body in both],
            "interference": [halves_joined([interference(half, body) for half in solved.halves]) for body in both],
            "pitch": list(map(hyperboloid, pitches, faces)),
            "axoids": list(map(hyperboloid, axoids(pair), faces)),
            "rollers": [_roller_solid(pair, index) for index in both],
        }, enlargement=shafts.enlargement)  # fmt: skip

    def colour_range(self, name: str) -> tuple[float, float]:
        if name in LOADED_MAPS:
            return map_range(self.loaded, name) if self.loaded else (0.0, 1.0)
        return indicator_range(self.solved, name)

    def frames_like(self, other: "Shapes") -> bool:
        """Whether a camera that suits the other pair still suits this one."""
        own, its = (
            np.array(
                [
                    (*wheel.bounds, *shaft.axis[:, 0] * wheel.length)
                    for wheel, shaft in zip(shapes.layers["wheels"], shapes.solved.pair.shafts, strict=True)
                ]
            )
            for shapes in (self, other)
        )
        same_hand = self.solved.pair.design.pair.hand == other.solved.pair.design.pair.hand
        return same_hand and bool(np.abs(own - its).max() < 0.12 * np.abs(its).max())
