"""Where to lay the grids. Each tooth pair's gap is a valley along the tooth, and a grid follows its floor."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, floor

import numpy as np

from ..geometry.vectors import Array, cross, dot, norm, turned, unit
from ..meshing.track import first_guess
from .gaps import GapField, Places

LINK_ZONE = 0.3  # modules about the pitch surface
_SPACING = 0.6  # modules between the sections that are searched


@dataclass(frozen=True)
class Valley:
    """Of one mating at one angle of its tooth, in sections along the whole face."""

    field: GapField
    angle: float
    along: Array
    t: Array
    lag: Array  # infinite where the pieces do not face each other
    on_face: Array
    bend: Array  # of the lag, per mm² across the valley


def _sections(field: GapField) -> Array:
    """Values of L that cover the face, also where the piece lies ahead of its section or behind."""
    flank, gear = field.mating.pinion, field.mating.pinion.gear
    ends = flank.cut(flank.piece.parameters(5), np.array(gear.face)[:, None])[0]
    count = gear.trace_length(*gear.face) * np.ptp(ends) / gear.face_width / (_SPACING * gear.module)
    return np.linspace(ends.min(), ends.max(), min(max(ceil(count), 25), 600))


def find_valleys(field: GapField, positions: int, spare_links: bool) -> Iterator[tuple[int, Valley]]:
    """With the number of the position, among so many through a pitch, that each belongs to."""
    flank, gear, along = field.mating.pinion, field.mating.pinion.gear, _sections(field)
    step, middle = gear.angular_pitch / positions, float(first_guess(field.mating)[0][0])
    reach = abs(flank.turn(0.0, along[-1]) - flank.turn(0.0, along[0])) / 2 + 3 * gear.angular_pitch
    numbers = np.arange(floor((middle - reach) / step), ceil((middle + reach) / step))
    trials = np.linspace(*flank.piece.bounds, 7)
    points = flank.points(trials, along[:, None])
    for chunk in np.array_split(numbers, 1 + len(numbers) * len(along) // 30_000):
        places = field.at(step * chunk[:, None, None], points[:, None])
        # The nearest of the trials that lie on the wheel's piece, or failing that beside it.
        cost = np.nan_to_num(places.lag + np.maximum(np.abs(field.wheel_share(places) - 0.5) - 0.5, 0), nan=np.inf)
        angles, sections = np.nonzero(np.isfinite(cost).any(axis=-1))
        t, lag, on_face, bend = np.full((4, len(chunk), len(along)), np.nan)
        angle, where = step * chunk[angles], (angles, sections)
        t[where], bend[where] = field.valley(angle, along[sections], trials[cost[where].argmin(axis=-1)], 0.06)
        surface = flank.surface(t[where], along[sections])
        floor_ = field.at(angle, surface.point)
        facing = np.abs(field.wheel_share(floor_) - 0.5) < 0.502
        if spare_links:
            facing &= np.abs(flank.piece.at(t[where]).y) > LINK_ZONE
        lag[where], on_face[where] = np.where(facing, floor_.lag, np.nan), floor_.on_face
        bend[where] /= dot(surface.d_t, surface.d_t)
        for row in np.flatnonzero((np.isfinite(lag) & (on_face > 0)).any(axis=1)):
            known = np.isfinite(on_face[row])
            filled = (np.interp(along, along[known], each[row, known]) for each in (t, on_face))
            valley = Valley(
                field,
                step * chunk[row],
                along,
                next(filled),
                np.nan_to_num(lag[row], nan=np.inf),
                next(filled),
                bend[row],
            )
            yield int(chunk[row] % positions), valley


@dataclass(frozen=True)
class Window:
    valley: Valley
    start: float  # L
    end: float
    half_width: float  # mm

    @classmethod
    def holding(cls, valley: Valley, lag: float) -> "Window | None":
        """All of a valley that rigid teeth would have overlap in, with the wheel so far behind."""
        with np.errstate(invalid="ignore"):
            between = np.nan_to_num(np.abs(np.diff(valley.lag, 2)) / 4, nan=0, posinf=0)
        within = np.flatnonzero((valley.lag - np.pad(between, 1, "edge") < lag) & (valley.on_face > 0))
        if not within.size:
            return None
        module, step = valley.field.mating.pair.module, valley.along[1] - valley.along[0]
        depth, bend = np.abs(lag - valley.lag[within]), np.nan_to_num(valley.bend[within])
        half = np.sqrt(2 * depth / np.maximum(bend, 1e-12)).max()
        return cls(
            valley, valley.along[within[0]] - step, valley.along[within[-1]] + step, min(half, 0.6 * module)
        ).on_face()

    def on_face(self) -> "Window":
        """Cut back to where the valley's floor leaves the face. A wide grid that crosses the end aslant goes on."""
        valley, gear = self.valley, self.valley.field.mating.pinion.gear
        margin = valley.on_face + self.half_width * abs(np.sin(gear.roller_angle))
        inside = np.flatnonzero(margin >= 0)

        def crossing(last: int, beyond: int) -> float:
            if not 0 <= beyond < len(margin):
                return float(valley.along[last])
            return float(np.interp(0, margin[[beyond, last]], valley.along[[beyond, last]]))

        start, end = crossing(inside[0], inside[0] - 1), crossing(inside[-1], inside[-1] + 1)
        return replace(self, start=max(self.start, start), end=min(self.end, end))


@dataclass(frozen=True)
class Grid:
    """Cells (along, across) on the pinion's flank. Vectors are in the fixed frame."""

    window: Window
    t: Array
    places: Places
    lag: Array  # infinite off either flank
    least_lag: float  # on the valley's floor
    point: Array
    normal: Array
    levers: tuple[Array, Array]
    area: Array  # (along, 1)
    steps: tuple[float, float]
    skew: float
    width: float  # of a cell, square to the valley


def lay_grids(windows: list[Window], shape: tuple[int, int]) -> list[Grid]:
    """For windows on one mating, all at once."""
    field = windows[0].valley.field
    flank, pair, (along_count, across_count) = field.mating.pinion, field.mating.pair, shape
    shares = np.linspace(0, 1, 2 * along_count + 1)
    along = np.array([window.start + (window.end - window.start) * shares for window in windows])
    guess = np.array(
        [np.interp(own, each.valley.along, each.valley.t) for own, each in zip(along, windows, strict=True)]
    )
    angle, width = np.array([[(each.valley.angle, 2 * each.half_width / across_count)] for each in windows]).T.swapaxes(
        1, 2
    )
    floor_t = field.valley(angle, along, guess, 0.02)[0]
    floor_ = flank.surface(floor_t, along)
    run, across = np.diff(floor_.point[..., ::2]), floor_.d_t[..., 1::2]
    per_t = norm(cross(across, unit(run)))
    offsets = np.arange(across_count) + (1 - across_count) / 2
    t = floor_t[:, 1::2, None] + (width / per_t)[..., None] * offsets
    (low, high), on_floor = flank.piece.bounds, field.at(angle, floor_.point)
    surface = flank.surface(np.clip(t, low, high), along[:, 1::2, None])
    places = field.at(angle[..., None], surface.point)
    allowed = (t > low) & (t < high) & (np.abs(field.wheel_share(places) - 0.5) < 0.5) & (places.on_face > 0)
    lag = np.where(allowed & np.isfinite(places.lag), places.lag, np.inf)
    facing = (
        (np.abs(field.wheel_share(on_floor) - 0.5) < 0.502) & (on_floor.on_face > -1e-6) & np.isfinite(on_floor.lag)
    )
    least = np.minimum(np.where(facing, on_floor.lag, np.inf).min(axis=1), lag.min(axis=(1, 2)))
    point = turned(surface.point, -angle[..., None]) + pair.shafts[0].origin[..., None, None]
    normal = turned(flank.normals(surface), -angle[..., None])
    own, mate = (
        np.abs(dot(normal, cross(shaft.axis[..., None, None], point - shaft.origin[..., None, None])))
        for shaft in pair.shafts
    )
    length, skew = norm(run), np.clip(np.median(dot(unit(run), unit(across)), axis=1), -0.99, 0.99)
    return [
        Grid(
            window,
            t[k],
            Places(places.lag[k], places.wheel_t[k], (places.stations[0][k], places.stations[1][k]), places.on_face[k]),
            lag[k],
            float(least[k]),
            point[:, k],
            normal[:, k],
            (own[k], np.maximum(mate[k], 0.05 * pair.lever)),
            (length[k] * width[k])[:, None],
            (float(np.median(length[k])), float(width[k, 0] / np.sqrt(1 - skew[k] ** 2))),
            float(skew[k]),
            float(width[k, 0]),
        )
        for k, window in enumerate(windows)
    ]
