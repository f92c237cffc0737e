"""How far points stand off a wheel, in mm. One pitch of its teeth serves for all, and one half for a herringbone."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, inf
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..design.forms.shafts import Step
from ..geometry.body import Body
from ..geometry.faces import Face, pitch_faces
from ..geometry.gear import SIDES
from ..geometry.inspection.sections import axial_outlines
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, Indices, cross, dot, norm, rows, turned, unit

_ACROSS, _ALONG = 0.02, 0.1  # modules between the samples of a face
_MOST_ALONG = 600
_DOUBT = 0.12  # of a sample's width: how much nearer a tight hollow is taken to be
_NUDGE = 1e-5


def tooth_middle(tooth: Tooth, station: Array) -> Array:
    """The azimuth of tooth 0's middle at some stations."""
    known = np.linspace(*tooth.gear.face, 129)
    tip = tooth.gear.profile[-1]
    middle = np.mean([tooth.coordinates(side, tip, tip.end, known)[1] for side in SIDES], axis=0)
    trace = tooth.gear.trace_azimuth
    return np.asarray(trace(station) + np.interp(station, known, middle - trace(known)))


def folded(body: Body, points: Array) -> tuple[Array, Indices]:
    """Points (3, n) turned back by whole pitches to lie nearest tooth 0, and by how many."""
    gear = body.tooth.gear
    x, y, z = points
    z = np.abs(z) if body.herringbone else z
    station = np.clip(np.nan_to_num(gear.pitch.locate(np.hypot(x, y), z)[0], nan=gear.mid_face), *gear.face)
    pitches = np.round((np.arctan2(y, x) - tooth_middle(body.tooth, station)) / gear.angular_pitch)
    return turned(np.array([x, y, z]), -pitches * gear.angular_pitch), pitches.astype(np.intp) % gear.teeth


def face_points(body: Body, face: Face, v: Array, u: Array) -> tuple[Array, Array]:
    """Points and outward normals (3, len(v), len(u))."""

    def at(v: Array, u: Array) -> Array:
        return body.tooth.gear.pitch.point(*face.at(v, u))

    along = at(np.minimum(v + _NUDGE, 1), u) - at(np.maximum(v - _NUDGE, 0), u)
    across = at(v, np.minimum(u + _NUDGE, 1)) - at(v, np.maximum(u - _NUDGE, 0))
    return at(v, u), unit(cross(across, along))


def face_sizes(body: Body, face: Face) -> tuple[float, float]:
    """In mm, its greatest length along the tooth and its greatest width."""
    points = body.tooth.gear.pitch.point(*face.at(np.linspace(0, 1, 33), np.linspace(0, 1, 9)))
    length, width = (float(norm(np.diff(points, axis=axis)).sum(axis=axis - 1).max()) for axis in (1, 2))
    return length, width


class _Samples(NamedTuple):
    """Each stands for a short piece of its face: a cylinder with the face's curvature across the tooth."""

    tree: KDTree
    figures: Array  # (n, 11): the normal, the direction across, the curvature, the room to each edge, length and width

    @classmethod
    def of(cls, table: Array) -> "_Samples":
        return cls(KDTree(table[:, :3], balanced_tree=False), table[:, 3:])

    def distance(self, points: Array, reach: float) -> Array:
        """Of points (n, 3). Infinite beyond the reach."""
        longest = self.figures[:, 9].max()
        gap, nearest = self.tree.query(points, distance_upper_bound=reach + longest, workers=-1)
        is_near = np.isfinite(gap)
        own = self.figures[nearest[is_near]].T
        offset = (points[is_near] - self.tree.data[nearest[is_near]]).T
        above = dot(offset, own[:3])
        across = dot(offset, own[3:6])
        curvature, below_edge, above_edge, length, width = own[6:]
        spread = 1 + curvature * above
        off = (2 * above + curvature * (across**2 + above**2)) / (1 + np.hypot(curvature * across, spread))

        room = np.where(across > 0, above_edge, below_edge) * spread
        past_the_edge = np.maximum(np.abs(across) - room, 0) / np.sqrt(np.maximum(spread, 1))
        # From beyond the centre of a tight hollow, one end of the sample's piece is nearer than its middle.
        is_beyond = spread < 0
        hollow = np.where(is_beyond, curvature, -1.0)
        turns = hollow * np.minimum([below_edge, above_edge], width / 2) * [[-1], [1]]
        to_the_ends = np.hypot(across - np.sin(turns) / hollow, above + (1 - np.cos(turns)) / hollow)
        off = np.where(is_beyond, to_the_ends.min(axis=0), off)
        past_the_edge[is_beyond] = 0
        # Near that centre many samples are about as near, and the curvature of one says little of the next.
        off -= _DOUBT * width * np.clip(1 - 2 * spread, 0, 1)

        along = np.sqrt(np.maximum(gap[is_near] ** 2 - above**2 - across**2, 0))
        beside = np.hypot(past_the_edge, np.maximum(along - length, 0))
        gap[is_near] = np.minimum(np.where(beside > 0, np.hypot(off, beside), off), gap[is_near])
        return np.asarray(gap)


def _sample_table(body: Body, face: Face) -> Array:
    """(n, 14): the places and figures of `_Samples`, on three teeth."""
    gear = body.tooth.gear
    length, width = face_sizes(body, face)
    along = min(ceil(length / (_ALONG * gear.module)), _MOST_ALONG)
    count = max(ceil(width / (_ACROSS * gear.module)), 4)
    points, normals = face_points(body, face, np.linspace(0, 1, along + 1), np.linspace(0, 1, count + 1))
    across = unit(cross(np.gradient(points, axis=1), normals))
    steps = np.maximum(dot(np.gradient(points, axis=2), across), 1e-9)
    curvature = dot(np.gradient(normals, axis=2), across) / steps
    from_the_edge = np.cumsum(steps, axis=1) - (steps + steps[:, :1]) / 2
    figures = (
        curvature,
        from_the_edge,
        from_the_edge[:, -1:] - from_the_edge,
        np.full(steps.shape, 0.75 * length / along),
        steps,
    )
    return np.vstack(
        [
            np.vstack([*(turned(each, turn) for each in (points, normals, across)), figures]).reshape(14, -1).T
            for turn in gear.angular_pitch * np.array([-1, 0, 1])
        ]
    )


def _off_outline(outlines: list[Array], points: Array) -> Array:
    """The distance of points (3, n) from a solid of revolution's surface, whose outlines are z + i radius."""
    place = points[2] + 1j * np.hypot(points[0], points[1])
    least = np.full(place.shape, inf)
    for outline in outlines:
        for start, step in zip(outline[:-1], np.diff(outline), strict=True):
            share = np.clip(((place - start) * np.conj(step)).real / (abs(step) ** 2 or 1), 0, 1)
            least = np.minimum(least, np.abs(place - start - share * step))
    return least


@dataclass(frozen=True)
class Solid:
    body: Body
    shaft: tuple[Step, ...] = ()  # on which a bored wheel is held

    @cached_property
    def faces(self) -> list[Face]:
        """Of one pitch, with no chamfer: that is turned, and only takes metal away."""
        return pitch_faces(Body(self.body.tooth))

    @cached_property
    def _tables(self) -> list[Array]:
        return [_sample_table(self.body, face) for face in self.faces]

    @cached_property
    def _by_face(self) -> list[_Samples]:
        return list(map(_Samples.of, self._tables))

    @cached_property
    def _together(self) -> _Samples:
        return _Samples.of(np.vstack(self._tables))

    def off_the_teeth(self, points: Array, reach: float, exact: bool = True) -> Array:
        """Of points (3, n); negative just inside. Unless `exact`, only the face with the nearest sample counts."""
        own = rows(folded(self.body, points)[0])
        return np.asarray(
            np.min([each.distance(own, reach) for each in (self._by_face if exact else [self._together])], axis=0)
        )

    @cached_property
    def _fittings(self) -> list[Array]:
        """The outlines of its flat faces, hub, journals and shaft."""
        body = self.body
        outlines = [np.array([start, start + 0.5j * size, end + 0.5j * size, end]) for start, end, size in self.shaft]
        for end, z in enumerate(body.faces):
            corners = [complex(z, body.shoulders[0][1 if body.herringbone else end])]
            for diameter, far in body.bosses(end):
                corners += [complex(z, diameter / 2), complex(far, diameter / 2)]
                z = far
            outlines.append(np.array([*corners, complex(z, 0)]))
        return outlines

    def off_the_fittings(self, points: Array) -> Array:
        return _off_outline(self._fittings, points)

    @cached_property
    def envelope(self) -> list[Array]:
        """The outlines of all that it sweeps as it turns."""
        return [*axial_outlines(self.body, 0.0)[1:], *self._fittings]

    def off_the_envelope(self, points: Array) -> Array:
        return _off_outline(self.envelope, points)
