"""A ball-end mill against the wheel: where it is clear, and how far it must be drawn back where it is not."""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, log2, sin

import numpy as np

from ..design.errors import DesignError
from ..geometry.vectors import Array, Mask, unit
from .machine import Machine
from .solid import Solid

NECK = 0.85  # of the ball's diameter: the thickest shank that the checks cover
GRAZE = 0.0008  # mm by which the ball may come nearer than it is meant to
_MOST_MENDS = 16
_MENDS_BY_BLOCK = 5  # after which a pass is lifted as a whole
_WITHIN_A_BLOCK = 0.25, 0.5, 0.75
_OFF_A_HOLLOW = 0.02  # of the radius: a ball that has backed off runs unevenly, and needs more room
_HOLDER_CLEARANCE = 1.0  # mm


def _least_move(gouges_after: Callable[[Array], Mask], farthest: Array, halvings: int) -> Array:
    """In mm, by bisection: for each pose, the least move up to the farthest after which it is clear."""
    low = np.zeros(len(farthest))
    high = farthest
    for _ in range(halvings if len(farthest) else 0):
        middle = (low + high) / 2
        gouges = gouges_after(middle)
        low, high = np.where(gouges, middle, low), np.where(gouges, high, middle)
    return high


@dataclass(frozen=True)
class Cutter:
    solid: Solid
    machine: Machine
    radius: float  # mm
    offset: float  # mm that the ball's centre keeps off the drawn flanks

    @property
    def holder(self) -> float:
        """Its diameter in mm."""
        return max(6 * self.radius, 10.0)

    @property
    def over_the_teeth(self) -> float:
        """In mm along the tool: a lift that takes the ball from any root to above the tips."""
        tooth = self.solid.body.tooth
        return 1.5 * tooth.depth * float(np.max(tooth.gear.taper(np.array(tooth.gear.face)))) + 2 * self.offset

    def ball_gouges(self, poses: Array) -> Mask:
        """Of poses (4, n)."""
        into_teeth = self.solid.off_the_teeth(poses[:3], self.offset) < self.offset - GRAZE
        return np.asarray(into_teeth | (self.solid.off_the_fittings(poses[:3]) < self.radius))

    def _shank_gouges(self, poses: Array, step: float) -> Mask:
        """It is taken as a row of balls, a step apart, up to above the teeth."""
        lifts = np.arange(step, self.over_the_teeth, step)
        centres = self.machine.lifted(poses[..., None], lifts)[:3].reshape(3, -1)
        into_teeth = self.solid.off_the_teeth(centres, self.offset, exact=False) < self.offset - GRAZE
        gouges = into_teeth | (self.solid.off_the_fittings(centres) < self.radius)
        return np.asarray(gouges.reshape(-1, len(lifts)).any(axis=1))

    def gouges(self, poses: Array) -> Mask:
        gouges = self.ball_gouges(poses)
        gouges[~gouges] = self._shank_gouges(poses[:, ~gouges], self.radius)
        return gouges

    def _least_lift(self, poses: Array, gouges: Callable[[Array], Mask]) -> Array:
        """To a hundredth of the ball's radius."""
        farthest = np.full(poses.shape[1], self.over_the_teeth)
        halvings = round(log2(100 * self.over_the_teeth / self.radius))
        return _least_move(lambda lift: gouges(self.machine.lifted(poses, lift)), farthest, halvings)

    def out_of_hollows(self, poses: Array, normals: Array) -> Array:
        """Where the ball does not fit, it backs off between the flank's normal and its own axis.

        Along its axis alone it would have to climb far up a steep flank.
        """
        poses = poses.copy()
        stuck = np.flatnonzero(self.ball_gouges(poses))
        way = np.pad(unit(normals[:, stuck] + self.machine.tool_axis(poses[3, stuck])), ((0, 1), (0, 0)))
        farthest = np.full(len(stuck), self.radius)
        move = _least_move(lambda move: self.ball_gouges(poses[:, stuck] + move * way), farthest, 9)
        poses[:, stuck] += (move + 2 * GRAZE + _OFF_A_HOLLOW * self.radius) * way
        return poses

    def _lifts(self, poses: Array) -> Array:
        """(n). Mostly it is the ball that does not fit, which is the quicker to ask."""
        lift = np.zeros(poses.shape[1])
        for gouges in (self.ball_gouges, self.gouges) if len(lift) else ():
            stuck = np.flatnonzero(gouges(self.machine.lifted(poses, lift)))
            if len(stuck):
                lift[stuck] += self._least_lift(self.machine.lifted(poses[:, stuck], lift[stuck]), gouges)
        return lift

    def _gouging_blocks(self, passes: Array) -> Mask:
        """(passes, blocks). A pass's ends count too if the ball would gouge on its way down to them."""
        shape = passes.shape[1], passes.shape[2] - 1
        at_points = self.gouges(passes.reshape(4, -1)).reshape(passes.shape[1:])
        gouging: Mask = at_points[:, 1:] | at_points[:, :-1]
        for share in _WITHIN_A_BLOCK:
            check = self.gouges if share == 0.5 else self.ball_gouges
            gouging |= check(self.machine.between(passes, share).reshape(4, -1)).reshape(shape)
        for end in (0, -1):
            gouging[:, end] |= self._shank_gouges(passes[:, :, end], self.radius / 4)
        return gouging

    def clearing(self, passes: Array) -> Array:
        """(passes, points): the lifts in mm with which nothing gouges, at the points or between them."""
        lift = self._lifts(passes.reshape(4, -1)).reshape(passes.shape[1:])
        doubtful = np.arange(len(lift))
        for mend in range(_MOST_MENDS):
            poses = self.machine.lifted(passes[:, doubtful], lift[doubtful])
            gouging = self._gouging_blocks(poses)
            within = np.hstack([self.machine.between(poses, share)[:, gouging] for share in _WITHIN_A_BLOCK])
            lacking = np.zeros(gouging.shape)
            # What a block lacks within itself goes to both its ends, with a spare that grows.
            lacking[gouging] = self._lifts(within).reshape(len(_WITHIN_A_BLOCK), -1).max(axis=0)
            lacking[gouging] += self.radius * min(0.005 * 2**mend, 0.5)
            lift[doubtful] += np.maximum(np.pad(lacking, ((0, 0), (0, 1))), np.pad(lacking, ((0, 0), (1, 0))))
            doubtful = doubtful[gouging.any(axis=1)]
            if mend >= _MENDS_BY_BLOCK:
                lift[doubtful] = lift[doubtful].max(axis=1, keepdims=True)
            if not len(doubtful):
                break
        if len(doubtful):
            cause = "the tool cannot be kept out of the wheel, its hub or its shaft"
            raise DesignError("tilt", cause, "Use another tilt or a smaller ball, or move the hub or the shoulder away")
        return lift

    @property
    def highest(self) -> float:
        """The Z in mm of the highest place that the turning wheel reaches."""
        outline = np.concatenate(self.solid.envelope)
        tilt = self.machine.tilt
        return float((outline.imag * cos(tilt) - (outline.real - self.machine.zero) * sin(tilt)).max())

    def stick_out(self, passes: Array) -> float:
        """In mm from the tip: the least at which the holder clears all that the wheel sweeps."""
        poses = passes[:, :, np.linspace(0, passes.shape[2] - 1, 9).round().astype(int)].reshape(4, -1)
        reach = self.highest - self.machine.axes(poses)[2].min() + self.holder
        lifts = np.arange(0, reach + 1, self.holder / 8)
        off = self.solid.off_the_envelope(self.machine.lifted(poses[..., None], lifts)[:3]).min(axis=0)
        if (off[lifts > self.over_the_teeth + self.radius] < self.radius).any():
            raise DesignError("tilt", "the hub or the shaft stands over the teeth", "Use another tilt")
        too_near = lifts[off < self.holder / 2 + _HOLDER_CLEARANCE]
        return float(np.ceil(too_near.max(initial=0.0) + self.holder / 8 + self.radius))
