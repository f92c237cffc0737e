"""The cells of a window, on the pinion's flank, with their gaps and levers."""

from dataclasses import dataclass

import numpy as np

from ..geometry.vectors import Array, cross, dot, norm, turned, unit
from ..meshing.system import Mating
from .gaps import Places
from .windows import Window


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

    @property
    def mating(self) -> Mating:
        return self.window.valley.field.mating

    @property
    def angle(self) -> float:
        return self.window.valley.angle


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
