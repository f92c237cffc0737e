"""A ball's passes along one tooth space, to rough it and to finish it. Lengths are in mm."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..design.errors import DesignError
from ..geometry.faces import Face
from ..geometry.flank import Flank
from ..geometry.relief import ArcForm
from ..geometry.vectors import Array, Mask, dot, norm, rows, turned
from .cutter import GRAZE, Cutter
from .solid import face_points, face_sizes, tooth_middle

SPARE = 0.0012  # that the ball keeps off the flank, so that no chord and no rounding takes it inside
_CHORD = 0.0006  # the error of a block
_BLOCKS = 16, 32, 64, 128, 256, 512  # along a pass
_MOST_POINTS = 150_000  # in one space
_ROUGH_BLOCKS = 24


class Passes(NamedTuple):
    """In the order in which they are cut, each from the lower end of the face to the upper."""

    poses: Array  # (4, passes, points), as `Machine` has them
    climbs: Mask  # (passes): whether the ball then has the flank on its right, and so climbs
    left: Array  # (passes, points): the stock along the normal, where the ball does not reach
    works: Mask  # (passes): on a working flank


class Stock(NamedTuple):
    """What the finishing leaves on one face of a space."""

    points: Array  # (3, passes, points), on the drawn face
    normals: Array
    left: Array  # (passes, points), along the normal and without the scallops


def _space_middle(cutter: Cutter, station: Array) -> Array:
    """The azimuth of the space behind tooth 0."""
    tooth = cutter.solid.body.tooth
    return tooth_middle(tooth, station) - tooth.gear.angular_pitch / 2


def _without_air(cutter: Cutter, passes: Passes, lift: Array, most: float) -> Passes:
    """Lifted, and less those that are lifted by more than `most` all along and so would cut nothing new."""
    kept = (lift.min(axis=1) <= most) | passes.works
    poses = cutter.machine.lifted(passes.poses, lift)
    return Passes(poses[:, kept], passes.climbs[kept], passes.left[kept], passes.works[kept])


def _off_the_path(cutter: Cutter, poses: Array, points: Array) -> Array:
    """The distance of points (3, n) from the nearest place of the ball's centre on any pass."""
    places = np.array([cutter.machine.between(poses, share)[:3] for share in np.linspace(0, 1, 9)])
    starts, steps = (np.moveaxis(each, 1, 0).reshape(3, -1) for each in (places[:-1], np.diff(places, axis=0)))
    nearest = KDTree(rows(starts + steps / 2)).query(rows(points), 12)[1].reshape(-1, 12)
    offset = points[..., None] - starts[:, nearest]
    step = steps[:, nearest]
    share = np.clip(dot(offset, step) / np.maximum(dot(step, step), 1e-12), 0, 1)
    return np.asarray(norm(offset - share * step).min(axis=1))


def roughing(cutter: Cutter) -> Passes:
    """In layers from the tips down, each from the middle of the space outward."""
    tooth = cutter.solid.body.tooth
    gear = tooth.gear
    station = np.linspace(*gear.face, _ROUGH_BLOCKS + 1)
    largest = float(np.max(gear.taper(station)))
    layers = ceil(tooth.depth * largest / cutter.radius)
    levels = np.linspace(tooth.tip_level, tooth.root_height, layers + 1)[1:, None, None]
    side_steps = ceil(np.pi * gear.module * largest / 2 / cutter.radius)
    aside = np.array(sorted(np.linspace(-0.5, 0.5, 2 * side_steps + 1)[1:-1], key=abs))[:, None]

    middle = _space_middle(cutter, station)
    height = levels * gear.taper(station) + cutter.offset
    centres = gear.pitch.point(station, height, middle + aside * gear.angular_pitch)
    poses = np.array([*centres, np.broadcast_to(middle, centres[0].shape)]).reshape(4, -1, len(station))
    count = poses.shape[1]
    passes = Passes(poses, np.tile(aside[:, 0] >= 0, layers), np.zeros(poses.shape[1:]), np.zeros(count, bool))
    return _without_air(cutter, passes, cutter.clearing(poses), cutter.radius)


@dataclass(frozen=True)
class Finishing:
    cutter: Cutter
    scallop: float
    errors: tuple[ArcForm, ...] = ()  # measured on a first cut, and to be taken off this one

    @property
    def faces(self) -> list[Face]:
        """All but the land on the tips, which is turned."""
        return [face for face in self.cutter.solid.faces if face.name != "tip"]

    def _across(self, face: Face) -> Array:
        """The places u of a face's passes: h = s² / 8 · (1 / r + 1 / ρ), where the steps are widest."""
        body = self.cutter.solid.body
        u = np.linspace(0, 1, 17)
        points, normals = face_points(body, face, np.linspace(0, 1, 9), u)
        steps = np.diff(points, axis=2)
        curvature = dot(np.diff(normals, axis=2), steps) / dot(steps, steps)
        tightness = 1 / self.cutter.radius + np.clip(curvature, 0, 1 / self.cutter.radius)
        ridge = max(self.scallop - SPARE - _CHORD, 0.75 * self.scallop)  # those two count towards the scallop
        per_u = norm(steps) * np.sqrt(tightness / (8 * ridge)) * (len(u) - 1)
        return np.linspace(0, 1, max(ceil(per_u.max()), 1) + 1)

    def _measured(self, face: Face, v: Array, u: Array) -> Array | float:
        """(len(v), len(u)): the excess metal along the normal, less the least that there is anywhere."""
        if not (self.errors and face.span and face.span.piece.works):
            return 0.0
        gear = self.cutter.solid.body.tooth.gear
        flank = Flank(gear, face.span.piece, face.side)
        t = face.span.parameters(face.side, u)
        along = flank.cut(t, np.interp(v, [0, 1], gear.face)[:, None])[0]
        made = replace(flank, gear=replace(gear, relief=replace(gear.relief, measured=self.errors)))
        drawn = flank.surface(t, along)
        return dot(made.points(t, along) - drawn.point, flank.normals(drawn))

    def _on_faces(self, v: Array) -> Iterator[tuple[Face, Array, Array]]:
        """For each face: poses (4, passes, points), and the normals (3, passes, points)."""
        body = self.cutter.solid.body
        gear = body.tooth.gear
        middle = _space_middle(self.cutter, np.interp(v, [0, 1], gear.face))
        for face in self.faces:
            u = self._across(face)
            points, normals = face_points(body, face, v, u)
            centres = points + (self.cutter.offset + SPARE - self._measured(face, v, u)) * normals
            # The coasting side and the root land of this space belong to the tooth before.
            azimuth = face.at(np.array([0.5]), np.array([0.5]))[2].item()
            turn = -gear.angular_pitch * round((azimuth - middle[len(v) // 2]) / gear.angular_pitch)
            poses = np.array([*turned(centres, turn), np.broadcast_to(middle[:, None], centres[0].shape)])
            yield face, poses.swapaxes(1, 2), turned(normals, turn).swapaxes(1, 2)

    def _stations(self) -> Array:
        """The fewest places v along a pass, between which a block keeps to the working flanks."""
        for blocks in _BLOCKS:
            worst = 0.0
            for face, poses, normals in self._on_faces(np.linspace(0, 1, 2 * blocks + 1)):
                if face.span and face.span.piece.works:
                    miss = self.cutter.machine.between(poses[..., ::2], 0.5)[:3] - poses[:3, :, 1::2]
                    worst = max(worst, float(np.abs(dot(miss, normals[..., 1::2])).max()))
            if worst < _CHORD:
                return np.linspace(0, 1, blocks + 1)
        raise DesignError("tilt", "the flanks cannot be followed in 512 blocks", "Leave the tilt out")

    def passes(self) -> tuple[Passes, list[Stock]]:
        """From the tips down, and what they leave on each face."""
        body = self.cutter.solid.body
        step = sqrt(8 * self.scallop * self.cutter.radius)
        if sum(face_sizes(body, face)[1] for face in self.faces) / step * _BLOCKS[1] > _MOST_POINTS:
            raise DesignError("scallop", "it needs more passes than the limit", "Use a larger scallop or ball")
        v = self._stations()
        faces, poses, normals = zip(*self._on_faces(v), strict=True)
        counts = [each.shape[1] for each in poses]
        works = np.repeat([bool(face.span and face.span.piece.works) for face in faces], counts)
        climbs = np.repeat([face.side >= 0 for face in faces], counts)
        every, normal = np.concatenate(poses, axis=1), np.concatenate(normals, axis=1)

        deepest = max(float(np.max(self._measured(face, v, self._across(face)))) for face in faces)
        cutter = replace(self.cutter, offset=self.cutter.offset + GRAZE - max(deepest, 0.0))
        touching = every
        every = cutter.out_of_hollows(every.reshape(4, -1), normal.reshape(3, -1)).reshape(every.shape)
        lift = cutter.clearing(every)
        is_missed = (lift > 0) | (every != touching).any(axis=0)
        on_faces = touching[:3] - cutter.radius * normal
        missed = on_faces[:, is_missed]
        left = np.zeros(lift.shape)
        left[is_missed] = np.maximum(
            _off_the_path(cutter, cutter.machine.lifted(every, lift), missed) - cutter.radius, 0
        )

        centre = every[:3, :, len(v) // 2]
        order = np.argsort(-body.tooth.gear.pitch.locate(np.hypot(centre[0], centre[1]), centre[2])[1], kind="stable")
        passes = Passes(every[:, order], climbs[order], left[order], works[order])
        by_face = (np.split(each, np.cumsum(counts)[:-1], axis=-2) for each in (on_faces, normal, left))
        return _without_air(cutter, passes, lift[order], np.inf), list(map(Stock, *by_face))
