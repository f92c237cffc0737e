"""Passing points from all over one wheel's tooth through the teeth of its mate."""

from dataclasses import dataclass
from math import pi
from typing import NamedTuple

import numpy as np

from ..geometry.pair import Pair
from ..geometry.vectors import Array, Indices, Mask
from .cycle import Cycle
from .field import ToothSide

_SURFACE_EVERY = 3  # positions; edges are looked at in every one
_ZOOM = np.linspace(-1, 1, 9)
_FLANK_LIKE = 0.3  # of the usual lever: a flatter spot is the bottom of a root, and cannot drive


class Samples(NamedTuple):
    """Points of one wheel that are within the other's teeth at some position."""

    body: Indices
    position: Indices
    place: Array  # (2, n) in the grid of the point's own tooth
    on_edge: Mask
    gap: Array
    lever: Array  # mm of gap per radian of lead
    height: Array  # above the mate's pitch surface


def least_per_position(value: Array, position: Indices) -> Indices:
    least = np.full(position.max(initial=0) + 1, np.inf)
    np.minimum.at(least, position, value)
    ties = np.flatnonzero(value == least[position])
    return ties[np.unique(position[ties], return_index=True)[1]]


def _reach(pair: Pair, body: int) -> Array:
    """(2, stations, heights): the azimuths between which a point of a wheel may be within the mate's teeth."""
    tooth = pair.teeth[body]
    mate = pair.teeth[1 - body]
    gear = tooth.gear
    margin = 0.25 * pair.module
    step = min(gear.angular_pitch / 2, pi / 45)
    azimuth = gear.sign * pi / 2 + np.arange(-pi, pi, step)
    stations = np.linspace(*gear.face, 17)
    heights = np.linspace(-1.5, 1.5, 7) * pair.module
    heights[-1] = max(heights[-1], tooth.tip_height)
    points = gear.pitch.point(stations[:, None, None], heights[:, None], azimuth)
    x, y, z = pair.shafts[1 - body].local(pair.shafts[body].place(points.reshape(3, -1)))
    station, height = mate.gear.pitch.locate(np.hypot(x, y), z)
    beside = np.abs(station - np.mean(mate.gear.face)) - mate.gear.face_width / 2
    slack = pair.module + gear.face_width / 8 + step * tooth.greatest_tip_radius
    near = ((height < mate.tip_height + margin) & (beside < slack)).reshape(points.shape[1:])
    near = np.logical_or.accumulate(near, axis=1)
    near = near[:-1] | near[1:]
    return np.array([np.where(near, azimuth, np.inf).min(-1) - step, np.where(near, azimuth, -np.inf).max(-1) + step])


@dataclass(frozen=True)
class Sweep:
    """The two sides that face each other when the pinion drives on one flank."""

    cycle: Cycle
    sides: tuple[ToothSide, ToothSide]
    reaches: list[Array]

    @classmethod
    def of(cls, cycle: Cycle, reaches: list[Array] | None = None) -> "Sweep":
        pinion, wheel = (ToothSide(tooth, cycle.side) for tooth in cycle.pair.teeth)
        return cls(cycle, (pinion, wheel), reaches or [_reach(cycle.pair, body) for body in (0, 1)])

    def samples(self, angles: Array, lead: Array, surfaces: bool) -> Samples:
        """With the wheel at `lead` at each pinion angle."""
        pair = self.cycle.pair
        rotations = -angles, pair.speed_ratio * angles + self.cycle.side * lead
        found = [part for body in (0, 1) for part in self._of_body(body, rotations, surfaces)]
        return Samples(*(np.concatenate(column, axis=-1) for column in zip(*found, strict=True)))

    def _of_body(self, body: int, rotations: tuple[Array, Array], surfaces: bool) -> list[Samples]:
        own = self.sides[body]
        pair = self.cycle.pair
        gear = own.tooth.gear
        probes = own.probes
        everywhere = np.arange(len(rotations[0]))
        station, height, azimuth = own.at(probes.place)
        row = np.clip(((station - gear.face[0]) / gear.face_width * 16).astype(np.intp), 0, 15)
        level = np.clip(np.ceil(2 * height / pair.module + 3).astype(np.intp), 0, 6)
        low, high = self.reaches[body][:, row, level] - azimuth

        def measure(place: Array, turn: Array, position: Indices, edge: bool) -> tuple[Samples, Indices]:
            station, height, azimuth = own.at(place)
            return measure_at(place, gear.pitch.point(station, height, azimuth + turn), position, edge)

        def measure_at(place: Array, points: Array, position: Indices, edge: bool) -> tuple[Samples, Indices]:
            local = pair.shafts[1 - body].local(pair.shafts[body].place(points))
            inside, gap, lever, height = self.sides[1 - body].gaps(local, rotations[1 - body][position])
            lever = lever / pair.speed_ratio if body else lever
            bodies, edges = np.full(len(inside), body), np.full(len(inside), edge)
            return Samples(bodies, position[inside], place.take(inside, 1), edges, gap, lever, height), inside

        x, y, z = gear.pitch.point(station, height, azimuth)
        found = []
        for edge in (True, False) if surfaces else (True,):
            chosen = np.flatnonzero((probes.on_edge == edge) & (high > low))
            positions = everywhere if edge else everywhere[::_SURFACE_EVERY]
            turns, which = _turns(rotations[body][positions], gear.angular_pitch, low[chosen], high[chosen])
            index, passage = _passages(turns, low[chosen], high[chosen])
            probe = chosen[index]
            swung = (x + 1j * y)[probe] * np.exp(1j * turns)[passage]
            points = np.array([swung.real, swung.imag, z[probe]])
            samples, inside = measure_at(probes.place.take(probe, 1), points, positions[which][passage], edge)
            found.append(samples)
            turn = turns[passage[inside]]
            spacing = probes.spacing.take(probe[inside], 1)
            # Close in on the tightest point of each position.
            offsets = np.array([_ZOOM, _ZOOM] if edge else np.meshgrid(_ZOOM[::2], _ZOOM[::2])).reshape(2, 1, -1)
            for _ in range(3 if edge else 1):
                best = least_per_position(samples.gap, samples.position)
                place = (samples.place[:, best, None] + spacing[:, best, None] * offsets).reshape(2, -1)
                place = np.clip(place, 0, np.array(own.height.shape)[:, None] - 1)
                best = np.repeat(best, offsets.shape[-1])
                samples, inside = measure(place, turn[best], samples.position[best], edge)
                turn = turn[best[inside]]
                spacing = spacing[:, best[inside]] / 4
                found.append(samples)
        return found

    def edge_reach(self, samples: Samples, count: int) -> Array:
        """At each position, by how much the tightest edge would push the wheel on; NaN if there is none."""
        reach = np.full(count, np.nan)
        drives = samples.on_edge & (samples.lever > _FLANK_LIKE * self.cycle.pair.lever)
        np.fmax.at(reach, samples.position[drives], -samples.gap[drives] / samples.lever[drives])
        return reach

    def lead(self, angles: Array) -> Array:
        """The wheel's lead, by a regular contact or by an edge, whichever is ahead."""
        edge = self.cycle.placed(angles)
        for _ in range(2):  # the wheel's own edges are measured in the pinion's turn: exact only near touching
            edge = edge + self.edge_reach(self.samples(angles, np.nan_to_num(edge), False), len(angles))
        return np.fmax(self.cycle.lead(angles), edge)


def _turns(rotations: Array, pitch: float, low: Array, high: Array) -> tuple[Array, Indices]:
    """In rising order, the turn of every tooth that may be within reach at any position, and that position."""
    order = np.argsort(rotations % pitch)
    teeth = np.arange(np.floor(low.min() / pitch), np.ceil(high.max() / pitch)) if len(low) else np.zeros(0)
    return (teeth[:, None] * pitch + rotations[order] % pitch).ravel(), np.tile(order, len(teeth))


def _passages(turns: Array, low: Array, high: Array) -> tuple[Indices, Indices]:
    """Every (point, turn) in which a point is within its reach."""
    first = np.searchsorted(turns, low)
    counts = np.searchsorted(turns, high) - first
    passage = np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts)
    return np.repeat(np.arange(len(low)), counts), passage
