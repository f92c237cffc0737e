"""The losses of a whole drive, and the temperature at which its housing sheds them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, pi
from typing import NamedTuple

from ..design.tables.load import HousingTable
from ..geometry.layout import find_root
from ..geometry.pair import Pair
from ..meshing.solved import Solved, with_duty
from .bearings import friction_torque
from .losses import churning_loss, seal_loss
from .shaft import BentShaft, Shaft

HOTTEST = 200.0  # °C: no balance is sought beyond it, since no mineral oil lasts there
_DIP = 3  # tooth depths by which the larger wheel stands in the oil, beyond its whole face
_INSIDE_TRANSFER = 200  # W/m²K, from the oil to the wall
_LIGHTEST = 1e-6  # of the stated torque


class Losses(NamedTuple):
    """In W."""

    mesh: float
    bearings: float
    seals: float
    churning: float


def shaft_speed(pair: Pair, body: int) -> float:
    """In rpm."""
    return pair.design.load.speed * (pair.speed_ratio if body else 1.0)


def _sealed_diameter(shaft: Shaft) -> float:
    """In mm: just outside the bearing that is nearest the coupling."""
    bearing = min(shaft.bearings, key=lambda bearing: abs(bearing.place - shaft.coupling))
    return bearing.size.bore if bearing.size else shaft.stated.shaft_diameter(bearing.place) or 0.0


def _churning(pair: Pair, viscosity: float) -> float:
    """The larger wheel dips, and throws the oil onto the smaller."""
    body = int(pair.mean_radii[1] >= pair.mean_radii[0])
    tooth = pair.teeth[body]
    gear = tooth.gear
    diameter = 2 * tooth.greatest_tip_radius
    dip = _DIP * tooth.depth + gear.face_width * abs(float(gear.pitch.meridian(gear.mid_face).tangent_radial))
    spiral_angle = float(gear.spiral_angle(gear.mid_face))
    face = gear.face_width * (1 + pair.is_herringbone)
    transverse_module = pair.module / cos(spiral_angle)
    whole = churning_loss(diameter, face, transverse_module, spiral_angle, shaft_speed(pair, body), viscosity)
    return min(dip / diameter, 0.5) * whole


@dataclass(frozen=True)
class HeatBalance:
    """With the pinion driving on its driving flank, at its stated speed."""

    solved: Solved
    shafts_under: Callable[[float], Sequence[BentShaft | None]]  # for a torque in N·m

    @property
    def housing(self) -> HousingTable:
        return self.solved.pair.design.housing

    def power(self, torque: float) -> float:
        """In W, under a torque at the pinion in N·m."""
        return torque * self.solved.duty.angular_speed

    def losses(self, torque: float, temperature: float | None) -> Losses:
        """Under a torque in N·m, in oil of so many °C. None is the design's own oil."""
        pair = self.solved.pair
        duty = replace(self.solved.duty, torque=torque, warmed_to=temperature)
        efficiency = max(with_duty(self.solved, duty).efficiencies[0] or 0.0, 0.0)
        in_bearings = in_seals = 0.0
        for body, bent in enumerate(self.shafts_under(torque)):
            if not bent:
                continue
            speed = shaft_speed(pair, body)
            in_seals += seal_loss(_sealed_diameter(bent.shaft), speed)
            for bearing, load in zip(bent.shaft.bearings, bent.bearing_loads, strict=True):
                if bearing.size:
                    in_bearings += friction_torque(bearing.size, load, speed, duty.viscosity) * pi * speed / 30_000
        return Losses(self.power(torque) * (1 - efficiency), in_bearings, in_seals, _churning(pair, duty.viscosity))

    def shed(self, temperature: float) -> float:
        """In W for each m² of the housing, with the oil at so many °C."""
        return self.housing.heat_transfer * (temperature - self.housing.air_temperature)

    def area_for(self, temperature: float) -> float:
        """In m²: what keeps the oil at so many °C under the stated torque."""
        return sum(self.losses(self.solved.duty.torque, temperature)) / self.shed(temperature)

    def _surplus(self, torque: float, temperature: float) -> float:
        """The heat in W that the housing does not shed."""
        return sum(self.losses(torque, temperature)) - (self.housing.area or 0.0) * self.shed(temperature)

    @property
    def sets_the_temperature(self) -> bool:
        return bool(self.housing.area) and "oil_temperature" not in self.solved.pair.design.load.model_fields_set

    @cached_property
    def temperature(self) -> float | None:
        """In °C, of the oil in balance. None where the design has no balance, or there is none under `HOTTEST`."""
        torque = self.solved.duty.torque
        if not self.sets_the_temperature or self._surplus(torque, HOTTEST) > 0:
            return None
        return find_root(lambda trial: self._surplus(torque, trial), self.housing.air_temperature, HOTTEST, 1e-3)

    @property
    def warmed_to(self) -> float | None:
        """As `Duty.warmed_to`. A drive that has no balance is taken at the hottest."""
        if not self.sets_the_temperature:
            return None
        return HOTTEST if self.temperature is None else self.temperature

    def wall_temperature(self, oil_temperature: float) -> float:
        return oil_temperature - self.shed(oil_temperature) / _INSIDE_TRANSFER

    @cached_property
    def thermal_torque(self) -> float | None:
        """In N·m, at which the oil reaches its limit. 0 if it does so with no load, and None with no housing."""
        if not self.housing.area:
            return None
        limit = self.housing.oil_limit
        light = _LIGHTEST * self.solved.duty.torque
        if self._surplus(light, limit) >= 0:
            return 0.0
        heavy = self.solved.duty.torque
        while self._surplus(heavy, limit) < 0:
            if heavy * _LIGHTEST > self.solved.duty.torque:  # a drive with no friction
                return None
            light = heavy
            heavy = 4 * heavy
        return find_root(lambda torque: self._surplus(torque, limit), light, heavy, 1e-5 * heavy)
