"""One mesh cycle on one side of the teeth: every contact of every tooth pair, folded onto a pitch."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor

import numpy as np

from ..geometry.pair import Pair
from ..geometry.vectors import Array
from .plane import Plane
from .system import TOUCH, matings
from .track import STEPS_PER_PITCH, Track, first_guess, follow


def mean_in_contact(values: Array) -> Array:
    """Along the last axis, over the positions that have a contact. NaN if none has, at which `np.nanmean` warns."""
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(values, axis=-1) / (~np.isnan(values)).sum(axis=-1))


@dataclass(frozen=True)
class Cycle:
    pair: Pair
    side: int
    tracks: list[Track]
    steps: int  # per pitch

    @property
    def pitch(self) -> float:
        return self.pair.pinion.angular_pitch

    @property
    def angles(self) -> Array:
        return np.linspace(0, self.pitch, max(self.steps, STEPS_PER_PITCH // 2), endpoint=False)

    @property
    def touch(self) -> float:
        """`TOUCH` as an angle of the wheel."""
        return TOUCH * self.pair.module / self.pair.lever

    @cached_property
    def plane(self) -> Plane | None:
        return Plane(self.tracks[0].contacts.mating) if self.pair.toothing.has_plane_of_action else None

    @cached_property
    def runs(self) -> Array:
        return np.vstack([track.runs for track in self.tracks])

    def tooth_angles(self, angles: Array) -> Array:
        """(n, teeth): the angles of tooth 0 that stand for every tooth near the mesh."""
        if not len(self.runs):
            return angles[:, None]
        turns = np.arange(floor(self.runs.min() / self.pitch), ceil(self.runs.max() / self.pitch) + 1)
        return angles[:, None] % self.pitch + turns * self.pitch

    def lead(self, angles: Array) -> Array:
        """Of the leading regular contact; NaN where there is none."""
        each = self.tooth_angles(angles)
        return np.fmax.reduce(np.hstack([track.lead_at(each) for track in self.tracks]), axis=1)

    @cached_property
    def ideal_lead(self) -> float:
        """The wheel at its ideal angle, with the backlash on this side taken up."""
        if np.isfinite(lead := mean_in_contact(self.lead(self.angles))):
            return float(lead)
        if self.plane:
            return self.plane.lead
        angle, state = first_guess(self.tracks[0].contacts.mating)
        lead = self.side * (state[4, 0] - self.pair.speed_ratio * angle[0])
        return float(lead) + self.side * _trace_phase(self.pair)

    def placed(self, angles: Array) -> Array:
        """The lead of the regular contact or, lacking one, the ideal one."""
        return np.nan_to_num(self.lead(angles), nan=self.ideal_lead)

    @property
    def contact_ratio(self) -> float:
        return _covered(self.runs) / self.pitch

    @property
    def uncovered(self) -> float:
        """The share of the cycle in which no tooth pair has a regular contact."""
        folded = self.runs - np.floor(self.runs[:, :1] / self.pitch) * self.pitch
        return max(0.0, 1 - _covered(np.clip(np.vstack([folded, folded - self.pitch]), 0, self.pitch)) / self.pitch)

    @property
    def handovers(self) -> Array:
        """(2, k): angles just inside and just outside the ends of the runs."""
        nudge = 1e-7 * self.pitch * np.array([1, -1])
        return np.array([(self.runs + nudge).ravel(), (self.runs - nudge).ravel()])

    @property
    def exit_lead(self) -> float:
        """The most by which a contact leads all others as it leaves the flanks, so that an edge takes over."""
        inside, outside = (self.lead(angles) for angles in self.handovers)
        return float(np.fmax.reduce(inside - outside, initial=0.0))

    @property
    def reaches_an_edge(self) -> bool:
        """Whether the contact that carries the load ever runs off its flanks."""
        return self.uncovered > 1e-6 or self.exit_lead > self.touch

    def lead_range(self, lead: Callable[[Array], Array], rounds: int = 3) -> float | None:
        """Peak to peak of a lead over the pitch. Its extremes are cusps, so they are closed in on."""
        angles = np.concatenate([self.angles, self.handovers.ravel()])
        values = lead(angles)
        span = self.pitch / len(self.angles)
        if not np.isfinite(values).any():
            return None
        for _ in range(rounds):
            if np.nanmax(values) - np.nanmin(values) < 1e-4 * self.touch:
                break
            near = (angles[[np.nanargmin(values), np.nanargmax(values)], None] + span * np.linspace(-1, 1, 17)).ravel()
            angles = np.append(angles, near)
            values = np.append(values, lead(near))
            span = span / 8
        return float(np.nanmax(values) - np.nanmin(values))


def _covered(intervals: Array) -> float:
    """The length of the union of intervals (k, 2)."""
    starts, ends = intervals[np.argsort(intervals[:, 0])].T
    reached = np.maximum.accumulate(np.concatenate([[-np.inf], ends]))[:-1]
    return float(np.maximum(ends - np.maximum(starts, reached), 0).sum())


def _trace_phase(pair: Pair) -> float:
    """The turn of the wheel that brings its tooth trace to the pinion's at mid-face.

    It is 0 for a tangent pair without errors. Others may be off by so much that tooth would stand in tooth.
    """
    wheel = pair.wheel
    offset = pair.layout.face_offset
    x, y, z = pair.shafts[1].local(pair.shafts[0].place(pair.pitch_point))
    station = np.nan_to_num(wheel.pitch.locate(np.hypot(x, y), z)[0], nan=offset)
    return float((np.arctan2(x, -y) - wheel.trace_azimuth(station))[0]) + wheel.winding * offset


def mesh_cycle(pair: Pair, side: int, steps_per_pitch: int = STEPS_PER_PITCH) -> Cycle:
    return Cycle(pair, side, [follow(mating, steps_per_pitch) for mating in matings(pair, side)], steps_per_pitch)


def coasting_cycle(driving: Cycle) -> Cycle:
    """The other flank's. Where the two are alike, it is the driving one's turned round."""
    pair = driving.pair
    if pair.has_like_flanks and not pair.toothing.has_plane_of_action:
        tracks = [track.turned(mating) for track, mating in zip(driving.tracks, matings(pair, -1), strict=True)]
        if all(track.contacts.converged.all() for track in tracks):
            return Cycle(pair, -1, tracks, driving.steps)
    return mesh_cycle(pair, -1, driving.steps)


def shared_backlash_angle(driving: Cycle, coasting: Cycle) -> float:
    """The wheel's angle at α1 = 0 that leaves the same play on both flanks. 0 for a pair without errors."""
    return (driving.ideal_lead - coasting.ideal_lead) / 2
