"""The plane of action of an involute pair on parallel shafts, where system (11) is singular.

A place in it is a `roll`, the distance from the pinion's base cylinder, and a z in the pinion's frame.
"""

from dataclasses import dataclass
from functools import cached_property
from math import cos, hypot, pi, radians, sin, sqrt, tan

import numpy as np

from ..design.errors import DesignError
from ..geometry.involute.profile import Involute
from ..geometry.involute.toothing import involutes_of
from ..geometry.pair import Pair
from ..geometry.vectors import Array, Mask
from .system import TOUCH, Contacts, Mating


def state_at(mating: Mating, t: tuple[Array, Array], stations: tuple[Array, Array]) -> tuple[Array, Array]:
    """α1 and the state at which a point of each flank faces the other wheel's axis."""
    (first, _, own), (second, _, mate) = map(lambda flank, *at: flank.cut(*at), mating.flanks, t, stations)
    wheel_angle = -pi / 2 - mate - mating.wheel_turn
    return own - pi / 2, np.array(np.broadcast_arrays(t[0], first, t[1], second, wheel_angle))


@dataclass(frozen=True)
class Plane:
    mating: Mating

    @property
    def pair(self) -> Pair:
        return self.mating.pair

    @property
    def involutes(self) -> tuple[Involute, ...]:
        return involutes_of(self.pair.toothing)

    @property
    def base_radius(self) -> float:
        return self.involutes[0].base_radius

    @property
    def base_helix_angle(self) -> float:
        return abs(self.involutes[0].base_helix_angle)

    @property
    def base_pitch(self) -> float:
        return self.base_radius * self.pair.pinion.angular_pitch

    @cached_property
    def length(self) -> float:
        """Between the two base cylinders, as assembled."""
        distance = self.pair.center_distance + self.pair.errors.center_distance
        bases = sum(each.base_radius for each in self.involutes)
        if distance <= bases * (1 + 1e-6):
            raise DesignError("errors.center_distance", "it pushes the base circles into each other", "Lower it")
        return sqrt(distance**2 - bases**2)

    @property
    def pitch_roll(self) -> float:
        return self.length * self.pair.pinion.teeth / (self.pair.pinion.teeth + self.pair.wheel.teeth)

    @cached_property
    def rolls(self) -> tuple[float, float]:
        """Between which both flanks are involutes."""
        (own_start, own_end), (mate_start, mate_end) = (each.rolls for each in self.involutes)
        start = max(own_start, self.length - mate_end)
        return start, max(min(own_end, self.length - mate_start), start)

    @property
    def wheel_shift(self) -> float:
        """The z of the wheel's own middle."""
        errors = self.pair.errors
        return errors.wheel_axial - errors.pinion_axial

    def _common(self, own: tuple[float, float], mate: tuple[float, float]) -> tuple[float, float]:
        start = max(own[0], mate[0] + self.wheel_shift)
        return start, max(min(own[1], mate[1] + self.wheel_shift), start)

    @cached_property
    def face(self) -> tuple[float, float]:
        """Where both faces are, less their end reliefs."""
        return self._common(*(gear.relief.untouched for gear in self.pair.gears))

    def _separation(self, roll_per_z: float) -> tuple[Array, Array]:
        """Across the common face: z, and the gap that reliefs and a shaft angle error open along a line."""
        pair, helix = self.pair, self.base_helix_angle
        z = np.linspace(*self._common(*(gear.face for gear in pair.gears)), 401)
        slope = self._tilt * (cos(helix) + roll_per_z * sin(helix))
        reliefs = pair.pinion.relief.depth(z)[0] + pair.wheel.relief.depth(z - self.wheel_shift)[0]
        return z, reliefs + self.mating.side * slope * (z + pair.errors.pinion_axial)

    @property
    def _tilt(self) -> float:
        """The part of a shaft angle error that lies in the plane of action."""
        return radians(self.pair.errors.shaft_angle) * self.base_radius / hypot(self.base_radius, self.pitch_roll)

    @property
    def nearest_z(self) -> float:
        """Where on a line of contact the flanks touch first."""
        z, gap = self._separation(tan(self.base_helix_angle))
        return float(z[gap.argmin()])

    @property
    def touches_along_lines(self) -> bool:
        crowned = any(gear.relief.crowning or any(gear.relief.bow) for gear in self.pair.gears)
        width = self.face[1] - self.face[0]
        skew = abs(radians(self.pair.errors.shaft_angle)) * width
        return not crowned and skew < TOUCH * self.pair.module / 2 and width > 0 and self.rolls[1] > self.rolls[0]

    @cached_property
    def _at_pitch_point(self) -> tuple[float, float]:
        """α1 and α2 when the flanks, without relief, touch at the pitch point at z = 0."""
        t = self._parameters(np.array([self.pitch_roll]))
        stations = (np.zeros(1), np.full(1, -self.wheel_shift))
        angle, state = state_at(self.mating.unrelieved(), t, stations)
        return float(angle[0]), float(state[4, 0])

    @property
    def lead(self) -> float:
        """Of the wheel, pushed by the place of the field that is nearest to touching."""
        angle, wheel_angle = self._at_pitch_point
        reach = max(abs(roll - self.pitch_roll) for roll in self.rolls) * sin(self.base_helix_angle)
        gap = self._separation(0.0)[1].min() - abs(self._tilt) * reach
        pushed = 0.0 if self.touches_along_lines else -gap / self.pair.lever
        return self.mating.side * (wheel_angle - self.pair.speed_ratio * angle) + pushed

    def _parameters(self, roll: Array) -> tuple[Array, Array]:
        return self.involutes[0].parameter(roll), self.involutes[1].parameter(self.length - roll)

    @property
    def _wind(self) -> float:
        return float(self.pair.pinion.trace_rate(np.zeros(1))[0])

    def angle(self, roll: Array, z: Array) -> Array:
        """At which tooth 0's line passes through a place."""
        return self._at_pitch_point[0] + self._wind * z + self.mating.side * (roll - self.pitch_roll) / self.base_radius

    def roll(self, angle: Array, z: Array) -> Array:
        return self.pitch_roll + self.mating.side * self.base_radius * (angle - self.angle(self.pitch_roll + 0 * z, z))

    def state(self, roll: Array, z: Array) -> tuple[Array, Array]:
        """α1 and the state of (11) at places."""
        angle = self.angle(roll, z)
        state = state_at(self.mating, self._parameters(roll), (z, z - self.wheel_shift))[1]
        state[4] = self.pair.speed_ratio * angle + self.mating.side * (self.lead - self._lost_to_tips(angle, roll))
        return angle, state

    @property
    def has_tip_relief(self) -> bool:
        return any(gear.relief.edge for gear in self.pair.gears)

    def _lost_to_tips(self, angle: Array, roll: Array) -> Array | float:
        """The wheel's turn that closes the least gap which tip reliefs open along the line through a place."""
        if not self.has_tip_relief:
            return 0.0
        low, high = self.ends(angle)
        rolls = self.roll(angle, np.linspace(low, high, 65)) if self._wind else roll[None]
        return np.asarray(self._tip_gap(rolls).min(axis=0) / self.pair.lever)

    def _tip_gap(self, roll: Array) -> Array:
        """Along the normal. A relief's slope moves the contact a little off the plane, to where it is shallower."""
        roll = np.clip(roll, 1e-9 * self.length, (1 - 1e-9) * self.length)
        depth = 0 * roll
        slope = 0 * roll
        bend = 1 / self.relative_radius(roll)
        for gear, involute, own, way in zip(
            self.pair.gears, self.involutes, (roll, self.length - roll), (1, -1), strict=True
        ):
            if edge := gear.relief.edge:
                rate = way * involute.parameter_per_roll * involute.base_radius / own  # per mm of the profile
                here, first, second = edge.depths(involute.parameter(own))
                depth = depth + here
                slope = slope + first * rate
                bend = bend + second * rate**2
        return depth - slope**2 / (2 * bend)

    @property
    def corners(self) -> tuple[Array, Array]:
        """Roll and z where a line enters the field of contact, and where it leaves. A spur pair's are at mid-face."""
        z = np.array(self.face)[:: 1 if self._wind > 0 else -1] if self._wind else np.full(2, np.mean(self.face))
        return np.array(self.rolls)[:: self.mating.side], z

    def ends(self, angle: Array) -> Array:
        """(2, ...): the z between which tooth 0's line lies at pinion angles; equal where there is none."""
        if not self._wind:
            roll = self.roll(angle, 0 * angle)
            inside = (roll >= self.rolls[0] - 1e-12) & (roll <= self.rolls[1] + 1e-12)
            return np.array([np.full(angle.shape, self.face[0]), np.where(inside, self.face[1], self.face[0])])
        z = [(angle - self.angle(np.array(roll), np.zeros(()))) / self._wind for roll in self.rolls]
        return np.clip(np.sort(z, axis=0), *self.face)

    def all_teeth(self, angle: Array) -> Array:
        """(..., teeth): the angles of tooth 0 that stand for every tooth with a line."""
        start, end = self.angle(*self.corners)
        pitch = self.pair.pinion.angular_pitch
        return start + (angle[..., None] - start) % pitch + pitch * np.arange((end - start) // pitch + 1)

    def total_length(self, angle: Array) -> Array:
        return np.diff(self.ends(self.all_teeth(angle)), axis=0)[0].sum(axis=-1) / cos(self.base_helix_angle)

    @property
    def transverse_contact_ratio(self) -> float:
        return (self.rolls[1] - self.rolls[0]) / self.base_pitch

    @property
    def overlap(self) -> float:
        return (self.face[1] - self.face[0]) * tan(self.base_helix_angle) / self.base_pitch

    def relative_radius(self, roll: Array) -> Array:
        """Across the line of contact."""
        return roll * (self.length - roll) / (self.length * cos(self.base_helix_angle))


@dataclass(frozen=True)
class LineContacts(Contacts):
    """One point of each line. A point's motion along its own line is arbitrary, and is taken as none."""

    @cached_property
    def rates(self) -> Array:
        plane = Plane(self.mating)
        roll = plane.involutes[0].roll(self.state[0])
        z = self.stations[0]
        # Every part of the state is linear in the angle.
        angle, state = plane.state(roll, z)
        later_angle, later = plane.state(roll + 1e-4 * plane.pair.module, z)
        return (later - state) / (later_angle - angle)

    @cached_property
    def converged(self) -> Mask:
        """A skew too slight to end the line contact leaves the lines of parallel shafts, which miss (11) by as much.

        So does a point of a line that lies in a tip relief.
        """
        return super().converged | bool(self.mating.pair.errors.shaft_angle) | Plane(self.mating).has_tip_relief

    @cached_property
    def margin(self) -> Array:
        return self.flank_margin

    def take(self, which: Mask | slice | list[int]) -> "LineContacts":
        return LineContacts(self.mating, self.angle[which], self.state[:, which])
