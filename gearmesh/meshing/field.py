"""One side of a tooth as a table, which tells how far any point is from being touched by it.

Turning a wheel keeps every station and height, so the azimuth of its flank at a point's station and
height gives the exact turn that brings the two together.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, Indices, Mask
from .system import TOUCH

# With these, interpolation errs by about a quarter of `TOUCH` on the working pieces. An involute is
# longer than an arc and unevenly divided, and takes three times as many. So does its fillet, which
# the tip of a wheel with many teeth all but touches.
_WORKING_INTERVALS, _OTHER_INTERVALS, _HEIGHTS = 48, 12, 480


class Probes(NamedTuple):
    """Points of a tooth as fractional places (station, profile) in its grid, with their spacing."""

    place: Array  # (2, n)
    spacing: Array  # (2, n); 0 across an edge
    on_edge: Mask


class Gaps(NamedTuple):
    inside: Indices  # the points that lie within the face and under the tip
    gap: Array  # mm to the flank; negative in the tooth
    lever: Array  # mm of gap per radian of this wheel
    height: Array


def _bilinear(table: Array, row: Array, column: Array) -> tuple[Array, Array, Array]:
    """The value, and its slopes per row and per column."""
    rows, width = table.shape
    i = row.astype(np.intp).clip(0, rows - 2)
    j = column.astype(np.intp).clip(0, width - 2)
    u = row - i
    v = column - j
    flat = table.ravel()
    corner = i * width + j
    low = flat.take(corner)
    high = flat[width:].take(corner)
    low_slope = flat[1:].take(corner) - low
    high_slope = flat[width + 1 :].take(corner) - high
    low = low + v * low_slope
    per_row = high + v * high_slope - low
    return low + u * per_row, per_row, low_slope + u * (high_slope - low_slope)


def _station_count(tooth: Tooth) -> int:
    """Enough that the flank, less its trace, is straight between two stations."""
    gear = tooth.gear
    stations = np.linspace(*tooth.gear.face, 17)[:, None]
    bow = 0.0
    for piece in gear.working_pieces:
        height, azimuth = tooth.coordinates(1, piece, piece.parameters(3), stations)
        radius = gear.pitch.offset(stations, height)[0][1:-1]
        sideways = radius * np.diff(azimuth - gear.trace_azimuth(stations), 2, axis=0)
        bow = max(bow, np.hypot(sideways, np.diff(height, 2, axis=0)).max() / 8)
    intervals = max(16 * sqrt(bow / (0.2 * TOUCH * gear.module)), gear.face_width / gear.module / 2)
    return 1 + min(max(ceil(intervals), 12), 400)


@dataclass(frozen=True)
class ToothSide:
    tooth: Tooth
    side: int

    @cached_property
    def stations(self) -> Array:
        return np.linspace(*self.tooth.gear.face, _station_count(self.tooth))

    @cached_property
    def joints(self) -> Indices:
        """The columns at which the pieces meet, with the first and the last."""
        counts = (
            (_WORKING_INTERVALS if piece.works else _OTHER_INTERVALS) if piece.foot else 3 * _WORKING_INTERVALS
            for piece in self.tooth.gear.profile
        )
        return np.cumsum([0, *counts])

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        return self.tooth.grid(self.side, self.stations, np.diff(self.joints).tolist())

    @property
    def height(self) -> Array:
        """(stations, profile)."""
        return self._grid[0]

    @cached_property
    def azimuth(self) -> Array:
        """Less the trace's, which holds nearly all of its change along the face."""
        return self._grid[1] - self.tooth.gear.trace_azimuth(self.stations)[:, None]

    @cached_property
    def _levels(self) -> Array:
        """The heights without the taper, so that a corner of the profile keeps to one column of the table."""
        return np.asarray(self.height / self.tooth.gear.taper(self.stations[:, None]))

    @cached_property
    def _heights(self) -> Array:
        return np.linspace(self.tooth.root_height, self._levels.max(), _HEIGHTS)

    @cached_property
    def _table(self) -> Array:
        """Azimuth by station and level, carried straight on above the tip."""
        height = np.maximum.accumulate(self._levels, axis=1)
        height, azimuth = (
            np.column_stack([grid, 101 * grid[:, -1] - 100 * grid[:, -2]]) for grid in (height, self.azimuth)
        )
        return np.array([np.interp(self._heights, *row) for row in zip(height, azimuth, strict=True)])

    def at(self, place: Array) -> tuple[Array, Array, Array]:
        """Station, height and azimuth at fractional places of the grid."""
        station = self.stations[0] + place[0] * (self.stations[1] - self.stations[0])
        azimuth = _bilinear(self.azimuth, *place)[0] + self.tooth.gear.trace_azimuth(station)
        return station, _bilinear(self.height, *place)[0], azimuth

    def piece_name(self, column: float) -> str:
        """At a joint, the name of the working piece."""
        profile = self.tooth.gear.profile
        around = [
            piece
            for piece, low, high in zip(profile, self.joints, self.joints[1:], strict=False)
            if low <= column <= high
        ]
        return max(around, key=lambda piece: piece.works).name

    @cached_property
    def probes(self) -> Probes:
        """The edges along the tooth, the face's two ends, and the surface between them."""
        gear = self.tooth.gear
        last_row = len(self.stations) - 1
        last_column = self.joints[-1]
        lines = {last_column}
        for piece, low, high in zip(gear.profile, self.joints, self.joints[1:], strict=False):
            if piece.works:
                lines |= {high} if piece.name == "root" else {high, low}
        count = min(max(ceil(gear.trace_length(*gear.face) / gear.module), 12), 200)
        step = last_row / count
        columns = np.arange(last_column + 1.0)
        groups = [
            (np.linspace(0, last_row, 2 * count + 1), np.array(sorted(lines), float), (step / 2, 0), True),
            (np.array([0.0, last_row]), columns[::3], (0, 3), True),
            (step * np.arange(1, count), columns[1::4], (step, 4), False),
        ]
        places = [np.array(np.meshgrid(down, along)).reshape(2, -1) for down, along, _, _ in groups]
        sizes = [place.shape[1] for place in places]
        return Probes(
            np.hstack(places),
            np.repeat([group[2] for group in groups], sizes, axis=0).T,
            np.repeat([group[3] for group in groups], sizes),
        )

    def gaps(self, local: Array, rotation: Array) -> Gaps:
        """From points (3, n) in the shaft's frame to the nearest tooth's side, with the wheel so turned."""
        gear = self.tooth.gear
        start, end = self.tooth.gear.face
        radius = np.sqrt(local[0] ** 2 + local[1] ** 2)
        station, height = gear.pitch.locate(radius, local[2])
        slack = 1e-9 * gear.module  # equal faces on parallel shafts end in the same plane
        inside = np.flatnonzero(
            (np.abs(station - (start + end) / 2) <= (end - start) / 2 + slack)
            & (height <= np.interp(station, self.stations, self.height[:, -1]))
        )
        station, height, radius = station[inside], height[inside], radius[inside]
        taper = gear.taper(station)
        row_step = self.stations[1] - self.stations[0]
        height_step = taper * (self._heights[1] - self._heights[0])
        row = (station - start) / row_step
        above_root = height - taper * self._heights[0]
        flank, per_row, per_height = _bilinear(self._table, row, np.maximum(above_root, 0) / height_step)
        if gear.is_tapered:  # at one height, the next row has another level
            per_row = per_row - per_height * height / height_step * (gear.taper(station + row_step) / taper - 1)
        azimuth = np.arctan2(local[1][inside], local[0][inside]) - rotation[inside] - gear.trace_azimuth(station)
        # A point past the middle of a tooth is in the next space; those before it have shown the overlap.
        turn = self.side * (flank - azimuth)
        turn -= gear.angular_pitch * np.floor(turn / gear.angular_pitch + 0.2)

        wind = (per_row / row_step + gear.trace_rate(station)) / gear.pitch.meridian(station).stretch
        level = 1 / radius**2 + wind**2
        climb = self.side * per_height / height_step
        lever = 1 / np.sqrt(level + climb**2)
        # The tangent plane misleads over a ledge, so measure to the real flank at the height that it points to.
        drop = np.clip(turn * climb * lever**2, above_root - height_step * (_HEIGHTS - 1), above_root)
        aside = turn + self.side * (_bilinear(self._table, row, (above_root - drop) / height_step)[0] - flank)
        gap = np.copysign(np.sqrt(np.minimum(drop**2 + aside**2 / level, turn**2 / level)), turn)
        floor = above_root < np.maximum(gap, 0)
        return Gaps(inside, np.where(floor, above_root, gap), np.where(floor, 0.0, lever), height)
