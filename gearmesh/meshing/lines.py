"""Line contact through a mesh cycle, with the load spread evenly over the total length of the lines."""

from dataclasses import dataclass
from functools import cached_property
from math import cos

import numpy as np

from ..geometry.flank import Flank
from ..geometry.vectors import Array, Mask
from ..mechanics.friction import efficiency, friction_coefficient
from ..mechanics.hertz import hertz_line
from .cycle import mean_in_contact
from .duty import Duty
from .patch import Ribbon
from .plane import Plane

_POSITIONS, _POINTS = 480, 24  # through a pitch, and along each line
_ACROSS = np.linspace(-1, 1, 7)


@dataclass(frozen=True)
class Lines:
    plane: Plane
    duty: Duty

    @property
    def force(self) -> float:
        return 1000 * self.duty.face_torque / (self.plane.base_radius * cos(self.plane.base_helix_angle))

    @cached_property
    def angles(self) -> Array:
        return (np.arange(_POSITIONS) + 0.5) * self.plane.pair.pinion.angular_pitch / _POSITIONS

    @cached_property
    def _handovers(self) -> Array:
        """Just before and after a line passes a corner of the field: there the extremes lie."""
        corners = self.plane.angle(*np.meshgrid(self.plane.rolls, self.plane.face)).ravel()
        return np.concatenate([corners - 1e-9, corners + 1e-9])

    @property
    def length_range(self) -> tuple[float, float]:
        lengths = self.plane.total_length(self._handovers)
        return round(float(lengths.min()), 6), round(float(lengths.max()), 6)

    @property
    def nominal_length(self) -> float:
        """Belyaev's b ε_α / cos β_b, which is the mean over the cycle."""
        plane = self.plane
        return (plane.face[1] - plane.face[0]) * plane.transverse_contact_ratio / cos(plane.base_helix_angle)

    def pressure(self, roll: Array, length: Array | float) -> Array:
        return hertz_line(1 / self.plane.relative_radius(roll), self.force / length, self.duty.contact_modulus)[1]

    @property
    def peak_pressure(self) -> float | None:
        """None if the lines ever shrink to nothing. The radius is least at an end of a line."""
        if self.length_range[0] < 1e-3 * self.plane.pair.module:
            return None
        plane = self.plane
        angles = np.append(self.angles, self._handovers)
        ends = plane.ends(each := plane.all_teeth(angles))
        rolls = np.clip(plane.roll(each, ends), *plane.rolls)
        return float(self.pressure(rolls, plane.total_length(angles)[:, None])[:, ends[1] > ends[0]].max())

    @cached_property
    def _points(self) -> tuple[Array, Array, Array]:
        """(positions, lines, points): roll and share of the load. Then each position's total length."""
        plane = self.plane
        low, high = plane.ends(each := plane.all_teeth(self.angles))[..., None]
        z = low + (high - low) * (np.arange(_POINTS) + 0.5) / _POINTS
        with np.errstate(invalid="ignore"):
            share = (high - low) / (high - low).sum(axis=1, keepdims=True) / _POINTS
        return np.clip(plane.roll(each[..., None], z), *plane.rolls), share, plane.total_length(self.angles)

    @property
    def _surface_speeds(self) -> tuple[Array, Array]:
        """In mm per radian of the pinion."""
        roll = self._points[0]
        return roll, (self.plane.length - roll) * self.plane.pair.speed_ratio

    @property
    def loss_factor(self) -> float:
        """The share of the power that is lost, per unit of the friction coefficient."""
        (pinion, wheel), plane = self._surface_speeds, self.plane
        sliding = (self._points[1] * np.abs(pinion - wheel)).sum(axis=(1, 2))
        return float(mean_in_contact(sliding) / (plane.base_radius * cos(plane.base_helix_angle)))

    def drags(self) -> list[Array]:
        """At `angles`, per unit of the normal force: the friction, and its arms on the pinion and on the wheel."""
        roll, share, length = self._points
        pinion, wheel = self._surface_speeds
        plane = self.plane
        speed = self.duty.angular_speed / 1000
        line_load = np.broadcast_to(self.force / np.maximum(length, 1e-9)[:, None, None], roll.shape)
        conditions = self.duty.conditions(
            line_load, plane.relative_radius(roll), speed * np.abs(pinion - wheel), speed * (pinion + wheel)
        )
        drag = share * np.sign(pinion - wheel) * friction_coefficient(self.duty.design.load.friction, conditions)
        return [(drag * each).sum(axis=(1, 2)) for each in (1, pinion, wheel)]

    def efficiency_curves(self) -> tuple[Array, Array]:
        """At `angles`, with the pinion driving and with the wheel driving."""
        arm = self.plane.base_radius * cos(self.plane.base_helix_angle)
        _, on_pinion, on_wheel = self.drags()
        return efficiency(arm + on_wheel, arm + on_pinion), efficiency(arm - on_pinion, arm - on_wheel)


@dataclass(frozen=True)
class Strips:
    """The lines on one flank, in its coordinates (t, station). It serves wherever `Footprints` does."""

    plane: Plane
    body: int
    angle: Array
    centre: Array  # (2, n)
    half_width: Array

    spills = False

    @property
    def flank(self) -> Flank:
        return self.plane.mating.flanks[self.body]

    def _ribbon(self, roll: Array, z: Array, angle: Array) -> Ribbon:
        plane = self.plane
        own, station = (plane.length - roll, z - plane.wheel_shift) if self.body else (roll, z)
        t, station = np.broadcast_arrays(plane.involutes[self.body].parameter(own), station)
        return Ribbon(self.flank, np.clip(t, *self.flank.piece.bounds), station, angle)

    def instant(self, angle: float) -> Ribbon:
        plane = self.plane
        involute = self.plane.involutes[self.body]
        low, high = plane.ends(np.array(angle))
        z = np.linspace(low, high, 17)[:, None]
        roll = plane.roll(np.array(angle), z)
        # An involute's length grows by roll / r_b for each unit of roll.
        own = np.maximum(plane.length - roll if self.body else roll, 0.1 * plane.pair.module)
        half = np.interp(angle, self.angle, self.half_width) * involute.base_radius / own
        return self._ribbon(roll + half * _ACROSS, z, np.full(len(z), angle))

    def swept(self, start: float, end: float) -> Ribbon:
        """Rungs across the face, each with the angle at which the path passes its roll."""
        plane = self.plane
        shares = np.linspace(0, 1, 48)
        first, last = plane.corners[0]
        columns = 1 + 6 * int(1 + plane.overlap * plane.pair.pinion.angular_pitch / 0.6)
        z = np.linspace(*plane.face, columns)
        return self._ribbon((first + (last - first) * shares)[:, None], z, start + (end - start) * shares)

    def _in_plane(self, t: Array, station: Array) -> tuple[Array, Array]:
        """Roll and z; the roll is NaN outside the field."""
        plane = self.plane
        own = self.plane.involutes[self.body].roll(t)
        roll, z = (plane.length - own, station + plane.wheel_shift) if self.body else (own, station)
        outside = np.abs(roll - np.clip(roll, *plane.rolls)) + np.abs(z - np.clip(z, *plane.face))
        return np.where(outside < 1e-9, roll, np.nan), z

    def covers(self, t: Array, station: Array, angle: float) -> Mask:
        """A line is narrower than a mesh's cells, so it marks the points within half a step of t."""
        roll, z = self._in_plane(t, station)
        steps = np.diff(self.plane.involutes[self.body].roll(t))
        return np.abs(roll - self.plane.roll(np.array(angle), z)) <= np.abs(steps).max() / 2

    def touched_at(self, t: Array, station: Array) -> Array:
        return np.interp(self._in_plane(t, station)[0], self.plane.rolls, self.angle[[0, -1]])

    def swept_area(self) -> float:
        plane = self.plane
        rolls = plane.length - np.array(plane.rolls) if self.body else np.array(plane.rolls)
        profile = abs(rolls[1] ** 2 - rolls[0] ** 2) / (2 * plane.involutes[self.body].base_radius)
        return float(profile * (plane.face[1] - plane.face[0]) / cos(plane.base_helix_angle))
