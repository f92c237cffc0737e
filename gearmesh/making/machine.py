"""Four axes: X, Y, Z and a rotary one, which lies in the plane of X and Z at a fixed tilt."""

from math import cos, pi, sin
from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array, cylindrical, turned


class Machine(NamedTuple):
    """A *pose* is (4, ...): the ball's centre in the wheel's frame, and the azimuth from which the tool comes."""

    tilt: float  # radians by which the wheel's +z points down from +X
    zero: float  # the wheel's z at the machine's zero

    def tool_axis(self, azimuth: Array) -> Array:
        """(3, ...): towards the spindle, in the wheel's frame."""
        return cylindrical(cos(self.tilt), azimuth, np.full_like(azimuth, -sin(self.tilt)))

    def lifted(self, poses: Array, lift: Array | float) -> Array:
        """Drawn back along the tool by so many mm."""
        centre = poses[:3] + lift * self.tool_axis(poses[3])
        return np.array([*centre, np.broadcast_to(poses[3], centre[0].shape)])

    def axes(self, poses: Array) -> Array:
        """(4, ...): X, Y and Z of the ball's centre in mm, and the wheel's turn about its own +z in radians."""
        turn = pi / 2 - poses[3]
        across, up, z = turned(poses[:3], turn)
        z = z - self.zero
        lean, rise = sin(self.tilt), cos(self.tilt)
        return np.array([z * rise + up * lean, across, up * rise - z * lean, turn])

    def poses(self, axes: Array) -> Array:
        x, across, z, turn = axes
        lean, rise = sin(self.tilt), cos(self.tilt)
        centre = turned(np.array([across, z * rise + x * lean, x * rise - z * lean + self.zero]), -turn)
        return np.array([*centre, pi / 2 - turn])

    def between(self, poses: Array, share: float) -> Array:
        """Part of the way through each block along the last axis. A control moves all four axes evenly."""
        axes = self.axes(poses)
        return self.poses(axes[..., :-1] + share * np.diff(axes))
