"""The true gap between a working piece of the pinion and its mate, as the lag of the wheel that closes it.

A wheel's turn keeps every station and height, so that lag is a difference of azimuths, and exact.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import pi
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline, NdBSpline, make_interp_spline

from ..geometry.body import Body
from ..geometry.flank import Flank
from ..geometry.toothing import Toothing
from ..geometry.vectors import Array
from ..meshing.system import Mating

_PAST_THE_FACE = 2.0  # modules for which the wheel's flank runs on, since a window may cross its end aslant
_PAST_THE_EDGES = 0.35  # the same as a share of its height, so that an edge can be found from both sides
_LONGEST_MOVE = 5  # towards the floor, in the spacing of the three places that a parabola is laid through


class Gaps(NamedTuple):
    """At some places of the pinion's flank."""

    lag: Array  # radians of the wheel behind the field's lead; NaN far from the wheel's flank
    wheel_t: Array  # where each place meets the wheel's flank
    wheel_station: Array
    to_ends: Array  # (wheels, ...): mm of station to the nearer end of each face; negative beyond it
    along: Array  # L on the pinion
    points: Array  # (3, ...), about the pinion's own axis


class Floor(NamedTuple):
    """The place of least gap in each section across the pinion's flank."""

    t: Array
    bend: Array  # the lag's second derivative by t
    limits: Array  # (2, ...): the t between which both working pieces are


def _to_the_ends(body: Body, station: Array, height: Array) -> Array:
    start, end = body.tooth.gear.face
    level = height / body.tooth.gear.taper(station)
    chamfer = np.maximum(level - body.tooth.tip_level + body.chamfer, 0) if body.chamfer else 0 * height
    return np.minimum(station - start - chamfer * body.chamfered_ends[0], end - chamfer - station)


@lru_cache(maxsize=8)
def _flank_table(flank: Flank, toothing: Toothing) -> NdBSpline:
    """t, L and azimuth (less the trace's) of a flank, by station and `smooth_height`, without the taper."""
    stations = np.linspace(*flank.gear.face, 48)
    t = np.linspace(*flank.piece.bounds, 33)
    along, height, azimuth = flank.cut(t, stations[:, None])
    azimuth = azimuth - flank.gear.trace_azimuth(stations)[:, None]
    values = np.stack([t + 0 * height, along, azimuth], axis=-1)

    level = toothing.smooth_height(height / flank.gear.taper(stations[:, None]))
    spare = _PAST_THE_EDGES * np.ptp(level[len(level) // 2])
    levels = np.linspace(level.min() - spare, level.max() + spare, 96)
    rising = slice(None, None, 1 if level[0, -1] > level[0, 0] else -1)
    table = [CubicSpline(known[rising], row[rising])(levels) for known, row in zip(level, values, strict=True)]
    by_station = make_interp_spline(stations, table)
    by_level = make_interp_spline(levels, by_station.c, axis=1)
    return NdBSpline((by_station.t, by_level.t), np.ascontiguousarray(by_level.c.swapaxes(0, 1)), 3)


@dataclass(frozen=True)
class GapField:
    mating: Mating
    bodies: tuple[Body, ...]
    lead: float  # of the wheel on its ideal angle, in radians; lags are counted from here

    @cached_property
    def _wheel_flank(self) -> NdBSpline:
        """Without its reliefs, whose kinks no spline follows."""
        return _flank_table(self.mating.unrelieved().wheel, self.mating.pair.toothing)

    def at(self, angle: Array, t: Array, station: Array) -> Gaps:
        """The gaps at places (t, station) of the pinion's tooth 0, at pinion angles in radians. All three broadcast."""
        pair = self.mating.pair
        along, height, azimuth = self.mating.pinion.cut(t, station)
        points = pair.pinion.pitch.point(station, height, azimuth - angle)
        x, y, z = pair.shafts[1].local(pair.shafts[0].place(points.reshape(3, -1))).reshape(points.shape)
        wheel_station, wheel_height = pair.wheel.pitch.locate(np.hypot(x, y), z)

        levels = self._wheel_flank.t[1]
        run_on = _PAST_THE_FACE * pair.module
        level = pair.toothing.smooth_height(wheel_height / pair.wheel.taper(wheel_station))
        place = np.stack([wheel_station, level], axis=-1)
        lowest = pair.wheel.face[0] - run_on, levels[0]
        highest = pair.wheel.face[1] + run_on, levels[-1]
        on_table = np.fmin(np.fmax(place, lowest), highest)
        wheel_t, wheel_along, wheel_azimuth = np.moveaxis(self._wheel_flank(on_table), -1, 0)

        wheel_azimuth = wheel_azimuth + pair.wheel.trace_azimuth(wheel_station)
        wheel_azimuth += self.mating.wheel.relief_turn(wheel_t, wheel_along)
        wheel_angle = pair.speed_ratio * angle + self.lead
        lag = (wheel_azimuth + wheel_angle - np.arctan2(y, x) + pi) % (2 * pi) - pi
        is_this_tooth = np.abs(lag) < 0.3 * pair.wheel.angular_pitch
        lag[~(is_this_tooth & (place == on_table).all(axis=-1))] = np.nan

        on_pinion = _to_the_ends(self.bodies[0], station, height)
        on_wheel = _to_the_ends(self.bodies[1], wheel_station, wheel_height)
        return Gaps(lag, wheel_t, on_table[..., 0], np.array(np.broadcast_arrays(on_pinion, on_wheel)), along, points)

    def wheel_share(self, gaps: Gaps) -> Array:
        """How far up the wheel's working piece each place lies: 0 at its foot and 1 at its top."""
        return self.mating.wheel.piece.share(gaps.wheel_t)

    @np.errstate(divide="ignore", invalid="ignore")
    def floor(self, angle: Array, station: Array, t: Array, spacing: float) -> Floor:
        """The floor near a guess `t`, kept on both pieces.

        It is found from parabolas through three places, which lie a share `spacing` of the piece apart.
        """
        low, high = self.mating.pinion.piece.bounds
        offsets = np.array([-1.0, 0, 1]).reshape(3, *[1] * t.ndim)
        edges = np.array([0, 1]).reshape(2, *[1] * t.ndim)
        for step in spacing * (high - low) * np.array([1, 0.4]):
            middle = np.clip(t, low + step, high - step)
            gaps = self.at(angle, middle + step * offsets, station)
            slope, bend = _derivatives(gaps.lag, step)
            move = np.clip(-slope / np.maximum(bend, 1e-12), -_LONGEST_MOVE * step, _LONGEST_MOVE * step)

            share = self.wheel_share(gaps)
            share_slope, share_bend = _derivatives(share, step)
            to_edges = (edges - share[1]) / share_slope
            to_edges /= np.clip(1 + share_bend * to_edges / (2 * share_slope), 0.5, 2)
            limits = np.clip(np.sort(middle + to_edges, axis=0), low, high)

            moved = np.clip(middle + move, *limits)
            t = np.where(np.isfinite(moved), moved, t)
        return Floor(t, bend, limits)


def _derivatives(values: Array, step: float) -> tuple[Array, Array]:
    """The first and the second, at the middle one of three values that lie a step apart."""
    before, middle, after = values
    return (after - before) / (2 * step), (before - 2 * middle + after) / step**2
