"""The duty, and the oil."""

from math import pi
from typing import Annotated, Any

from .. import limits
from ..standards import oils
from ..standards.finishes import FINISHES
from ..values import Flag, Number, OilGrade
from .base import FOLLOWS, OWN_FACTOR, Table

FRICTION_FORMULAS = ("drozdov", "benedict-kelley", "iso-14179")


# fmt: off
class LoadTable(Table):
    torque: Annotated[float | None, Number(
        "Torque", "At the pinion. Left out, a moderate one for the pair's size.", "N·m", *limits.TORQUE)] = None
    power: Annotated[float | None, Number(
        "Power", "At the pinion; in place of the torque, which it gives with the speed.", "kW", 1e-9, 1e6)] = None
    speed: Annotated[float, Number("Speed", "Of the pinion.", "rpm", 1e-3, 1e6)] = 1000.0
    life: Annotated[float, Number("Life", "For which the pair is rated.", "h", 1e-3, 1e7)] = 20_000.0
    application_factor: Annotated[float, Number(
        "Application factor", "K_A, for the shocks of the driving and the driven machine.", "", 1, 10)] = 1.0
    reversing: Annotated[bool, Flag(
        "Reversing", "The teeth are bent both ways at every turn, as an idler's are.")] = False
    pitting_safety: Annotated[float, Number(
        "Pitting safety", f"The least that will do. {OWN_FACTOR}", "", 0.5, 10)] = 1.1
    bending_safety: Annotated[float, Number(
        "Bending safety", f"The least that will do. {OWN_FACTOR}", "", 0.5, 10)] = 1.5
    dynamic_factor: Annotated[float | None, Number(
        "Dynamic factor", "For the mesh's own vibration. Left out, it is calculated.", "", 1, 20)] = None
    oil_grade: Annotated[float | None, OilGrade(
        "Oil grade", "ISO VG of a mineral oil. With the temperature it gives the viscosity.",
        "VG", *oils.GRADES)] = None
    oil_temperature: Annotated[float, Number("Oil temperature", "As it reaches the mesh.", "°C", 0, 150)] = 70.0
    scuffing_temperature: Annotated[float | None, Number(
        "Scuffing limit", "The highest contact temperature that your oil bears. Left out, none is judged.",
        "°C", 30, 1000)] = None
    friction: Annotated[float | str, Number(
        "Friction", "A coefficient of friction, or the formula that gives it.",
        "", 0, 1, words=FRICTION_FORMULAS)] = "drozdov"
    viscosity: Annotated[float, Number(
        "Oil viscosity", "Kinematic, at the working temperature. Left out, the oil grade's, or 20.",
        "cSt", 0.1, 1e5)] = FOLLOWS
    oil_density: Annotated[float, Number(
        "Oil density", "Turns kinematic viscosity into dynamic.", "kg/m³", 500, 2500)] = 870.0
    pressure_viscosity: Annotated[float, Number(
        "Pressure-viscosity", "The oil's coefficient α, for the film's thickness.", "1/GPa", 1, 100)] = 20.0
    layer: Annotated[float | str, Number(
        "Rough layer", "λ of a soft layer between the flanks, or a finish that gives it; 0 suits teeth.",
        "µm/MPa", 0, 100, words=tuple(FINISHES))] = 0.0
    layer_exponent: Annotated[float, Number(
        "Layer exponent", "k: the rough layer gives way by λ p^k.", "", 0.2, 1)] = 1.0
    running_in: Annotated[float | None, Number(
        "Running-in", "The greatest depth that it takes from the two flanks together.", "mm", 0, 3)] = None

    def model_post_init(self, _: Any) -> None:
        by_grade = self.oil_grade and oils.viscosity_at(self.oil_grade, self.oil_temperature)
        self.__dict__["viscosity"] = self.viscosity or by_grade or 20.0

    @property
    def stated_torque(self) -> float | None:
        """In N·m, from either of its keys."""
        return self.torque or (self.power and 30_000 * self.power / (pi * self.speed))
