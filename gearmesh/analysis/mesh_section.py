"""Both wheels' teeth in the plane through a contact that is square to the teeth, quickly enough to follow the turn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.gear import SIDES
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, turned
from ..meshing.solved import Solved

_STATIONS, _PER_PIECE = 49, 9
_NEIGHBOURS = np.arange(-1, 2)
_RIM = 0.8  # tooth depths that are shown under the roots


def _surface(tooth: Tooth) -> tuple[Array, Array, Array]:
    """Stations, the azimuth of the tooth's middle at each, and points (3, stations, round the tooth and its rim)."""
    stations = np.linspace(*tooth.gear.face, _STATIONS)
    (rising, near), (falling, far) = (
        tooth.grid(side, stations, [_PER_PIECE] * len(tooth.gear.profile)) for side in SIDES
    )
    end = near[:, :1] + tooth.gear.angular_pitch
    deep = rising[:, :1] - _RIM * tooth.depth
    height = np.hstack([deep, rising, falling[:, ::-1], rising[:, :1], deep])
    azimuth = np.hstack([near[:, :1], near, far[:, ::-1], end, end])
    return stations, (near[:, -1] + far[:, -1]) / 2, tooth.gear.pitch.point(stations[:, None], height, azimuth)


@dataclass(frozen=True)
class MeshSection:
    solved: Solved

    @cached_property
    def _surfaces(self) -> list[tuple[Array, Array, Array]]:
        return list(map(_surface, self.solved.pair.teeth))

    def axes(self, point: Array) -> Array:
        """Rows: across the teeth, from the pinion to the wheel, and along the teeth. All is for a left-hand pinion."""
        pinion = self.solved.pair.pinion
        frame = pinion.frame(np.array([point @ pinion.generator]))
        across, normal = frame.across[0][:, 0], frame.normal[0][:, 0]
        return np.array([across, normal, np.cross(across, normal)])

    def outlines(self, body: int, pinion_angle: float, point: Array) -> list[Array]:
        """(2, n) from the point, for each tooth near it. Where the plane has left the face, its end stands in."""
        pair = self.solved.pair
        stations, middles, surface = self._surfaces[body]
        axes = self.axes(point)
        gear, shaft = pair.gears[body], pair.shafts[body]
        turn = self.solved.wheel_angle(pinion_angle) if body else -pinion_angle
        x, y, z = shaft.local(point[:, None])
        station = np.nan_to_num(gear.pitch.locate(np.hypot(x, y), z)[0])
        nearest = np.round((np.arctan2(y, x) - turn - np.interp(station, stations, middles)) / gear.angular_pitch)
        points = turned(surface[:, None], turn + ((nearest + _NEIGHBOURS) * gear.angular_pitch)[:, None, None])
        seen = (axes @ (shaft.place(points.reshape(3, -1)) - point[:, None])).reshape(points.shape)
        # A tooth that winds far may cross the plane more than once. The crossing nearest the point counts.
        row = np.abs(seen[2, :, 1:] + seen[2, :, :-1]) + 0.2 * np.linalg.norm(seen[:2, :, 1:], axis=0)
        first, second = (
            np.take_along_axis(seen, row.argmin(axis=1)[None, :, None] + step, 2)[:, :, 0] for step in (0, 1)
        )
        share = np.clip(first[2] / (first[2] - second[2] + 1e-30), -1, 2)
        return list((first + share * (second - first))[:2].swapaxes(0, 1))
