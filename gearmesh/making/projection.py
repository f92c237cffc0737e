"""The nearest place on a working flank to each measured point, and the wheel's turn that fits them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..geometry.body import Body
from ..geometry.flank import Flank
from ..geometry.gear import SIDES
from ..geometry.vectors import Array, Indices, Mask, dot, rows, turned
from .solid import folded

FARTHEST = 0.05  # modules; a point that is farther off a flank is not on it
_EDGE, _END = 0.04, 0.01  # shares of an arc and of the face that are left out, since what lies beside them mixes in
_SAMPLES = 161, 17  # along and across an arc
_TURNS = 90  # that are tried within a pitch
_TO_FIND_THE_TURN = 1500  # points
_AT_ONCE = 50_000


class Feet(NamedTuple):
    """For each point. The deviation is NaN for one that is on no working flank."""

    deviation: Array  # mm along the normal; plus is excess metal
    flank: Indices  # in `Projector.flanks`
    tooth: Indices
    across: Array  # from −1 at the arc's foot to 1 at its top
    along: Array  # from −1 at the lower end of the face to 1 at the upper
    lever: Array  # mm of deviation for each radian by which the wheel turns
    normal: Array  # (2, n): its x and y

    def where(self, chosen: Mask | Indices) -> "Feet":
        return Feet(*(column[..., chosen] for column in self))  # type: ignore[arg-type]


def some_of(points: Array, count: int) -> Array:
    """A seeded choice, since a scan's own order may repeat with the teeth."""
    if points.shape[-1] <= count:
        return points
    return points[..., np.sort(np.random.default_rng(0).choice(points.shape[-1], count, replace=False))]


@dataclass(frozen=True)
class Projector:
    body: Body
    probe: float  # mm: the radius of the ball whose centres the points are

    @cached_property
    def flanks(self) -> list[Flank]:
        gear = self.body.tooth.gear
        return [Flank(gear, piece, side) for side in SIDES for piece in gear.working_pieces]

    @cached_property
    def _samples(self) -> tuple[KDTree, Array, Array]:
        """A probe's places on tooth 0 and its neighbours, their normals, and each one's flank, t, L and tooth."""
        gear = self.body.tooth.gear
        stations = np.linspace(*gear.face, _SAMPLES[0])[:, None]
        places, normals, labels = [], [], []
        for index, flank in enumerate(self.flanks):
            t = flank.piece.parameters(_SAMPLES[1])
            along = flank.cut(t, stations)[0]
            for tooth in (-1, 0, 1):
                surface = flank.surface(t, along, tooth * gear.angular_pitch)
                normal = flank.normals(surface)
                places.append(rows(surface.point + self.probe * normal))
                normals.append(rows(normal))
                labels.append(np.array(np.broadcast_arrays(index, t, along, tooth)).reshape(4, -1))
        return KDTree(np.vstack(places)), np.vstack(normals), np.hstack(labels)

    def among_the_teeth(self, points: Array) -> Mask:
        """Which points lie within the face, and at about the height of the working flanks."""
        tooth = self.body.tooth
        gear = tooth.gear
        z = np.abs(points[2]) if self.body.herringbone else points[2]
        with np.errstate(invalid="ignore", over="ignore"):
            station, height = gear.pitch.locate(np.hypot(points[0], points[1]), z)
            level = height / gear.taper(np.clip(station, *gear.face))
        on_the_face = np.abs(station - gear.mid_face) < (0.5 - _END) * gear.face_width + self.probe
        return np.asarray(
            on_the_face
            & (level > tooth.root_height + 0.1 * tooth.depth)
            & (level < 0.97 * tooth.tip_level + self.probe)
        )

    def _nearest(self, points: Array) -> tuple[Array, Indices, Indices, Mask]:
        """The points on tooth 0, the pitches by which they were turned, their nearest samples, and which have one."""
        gear = self.body.tooth.gear
        own, pitches = folded(self.body, points)
        reach = 0.15 * gear.module + gear.trace_length(*gear.face) / _SAMPLES[0]
        gap, nearest = self._samples[0].query(rows(own), distance_upper_bound=reach, workers=-1)
        is_near = np.isfinite(gap)
        return own, pitches, np.where(is_near, nearest, 0), is_near

    def _feet(self, points: Array) -> Feet:
        gear = self.body.tooth.gear
        own, pitches, nearest, is_near = self._nearest(points)
        flanks, t, along, beside = self._samples[2][:, nearest]
        own = turned(own, -beside * gear.angular_pitch)
        tooth = (pitches + beside.astype(np.intp)) % gear.teeth
        deviation, across, place, lever = np.full((4, len(t)), np.nan)
        normals = np.zeros((3, len(t)))
        for index, flank in enumerate(self.flanks):
            chosen = np.flatnonzero(is_near & (flanks == index))
            if not len(chosen):
                continue
            own_t, own_along = t[chosen], along[chosen]
            for _ in range(4 if self.probe else 2):
                surface = flank.surface(own_t, own_along)
                normal = flank.normals(surface)
                miss = own[:, chosen] - surface.point
                off = dot(miss, normal)
                # Newton's step towards the foot of the perpendicular.
                tt = dot(surface.d_t, surface.d_t) - off * dot(surface.d_tt, normal)
                tl = dot(surface.d_t, surface.d_l) - off * dot(surface.d_tl, normal)
                ll = dot(surface.d_l, surface.d_l) - off * dot(surface.d_ll, normal)
                by_t, by_l = dot(miss, surface.d_t), dot(miss, surface.d_l)
                own_t = np.clip(own_t + (ll * by_t - tl * by_l) / (tt * ll - tl**2), *flank.piece.bounds)
                own_along = own_along + np.clip((tt * by_l - tl * by_t) / (tt * ll - tl**2), -gear.module, gear.module)
            deviation[chosen] = off - self.probe
            across[chosen], place[chosen] = flank.place(own_t, own_along)
            lever[chosen] = surface.point[0] * normal[1] - surface.point[1] * normal[0]
            normals[:, chosen] = normal
        is_on = (
            (np.abs(across) < 1 - 2 * _EDGE)
            & (np.abs(place) < 1 - 2 * _END)
            & (np.abs(deviation) < FARTHEST * gear.module)
        )
        normal = turned(normals, tooth * gear.angular_pitch)[:2]
        return Feet(np.where(is_on, deviation, np.nan), flanks.astype(np.intp), tooth, across, place, lever, normal)

    def feet(self, points: Array, turn: float) -> Feet:
        """Of points (3, n) on a wheel that stands turned by an angle in radians."""
        points = np.where(np.abs(points).max(axis=0) < 1e9, points, 0.0)  # a scanner's marks for no reading
        parts = np.array_split(points, -(-points.shape[1] // _AT_ONCE), axis=1)
        columns = zip(*(self._feet(turned(part, -turn)) for part in parts), strict=True)
        return Feet(*(np.concatenate(column, axis=-1) for column in columns))

    def turn(self, points: Array) -> tuple[float, float]:
        """In radians, within half a pitch; and the share of the points among the teeth that then lie on a flank."""
        gear = self.body.tooth.gear
        points = some_of(points, 40 * _TO_FIND_THE_TURN)
        points = some_of(points[:, self.among_the_teeth(points)], _TO_FIND_THE_TURN)
        if points.shape[1] < 9:
            return 0.0, 0.0
        tree, normals, _ = self._samples
        turns = (np.arange(_TURNS) / _TURNS - 0.5) * gear.angular_pitch
        own, _, nearest, is_near = self._nearest(turned(points[:, None], -turns[:, None]).reshape(3, -1))
        off = np.abs(dot(own - tree.data[nearest].T, normals[nearest].T)) / (2 * FARTHEST * gear.module)
        misfit = np.where(is_near, np.minimum(off, 1), 1) ** 2
        turn = float(turns[misfit.reshape(_TURNS, -1).sum(axis=1).argmin()])
        for _ in range(3):
            feet = self.feet(points, turn)
            feet = feet.where(np.isfinite(feet.deviation))
            # Each side has its own say, so that teeth which are thinned stay in the middle.
            sides = [side for side in (feet.lever > 0, feet.lever < 0) if side.sum() > 0.1 * len(side)]
            if not sides:
                return turn, 0.0
            turn += float(np.mean([np.median((feet.deviation / feet.lever)[side]) for side in sides]))
        return turn, len(feet.deviation) / points.shape[1]
