"""The duty, the oil, and the housing that cools it."""

from math import pi
from typing import Annotated, Any

from .. import limits
from ..standards import oils
from ..standards.finishes import FINISHES
from ..values import Flag, Number, OilGrade
from .base import FOLLOWS, OWN_FACTOR, Table

FRICTION_FORMULAS = ("drozdov", "benedict-kelley", "iso-14179")
USUAL_OIL_TEMPERATURE = 70.0  # °C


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
    shaft_safety: Annotated[float, Number(
        "Shaft safety", f"Against fatigue, the least that will do. {OWN_FACTOR}", "", 0.5, 10)] = 1.5
    dynamic_factor: Annotated[float | None, Number(
        "Dynamic factor", "For the mesh's own vibration. Left out, it is calculated.", "", 1, 20)] = None
    oil_grade: Annotated[float | None, OilGrade(
        "Oil grade", "ISO VG of a mineral oil. With the temperature it gives the viscosity.",
        "VG", *oils.GRADES)] = None
    oil_temperature: Annotated[float, Number(
        "Oil temperature", "As it reaches the mesh. With a housing's area, left out, it follows from the heat balance.",
        "°C", 0, 150)] = USUAL_OIL_TEMPERATURE
    fzg_stage: Annotated[int | None, Number(
        "FZG stage", "The oil's load stage in the test A/8.3/90. It gives a scuffing limit that is left out.",
        "", 1, 14, whole=True)] = None
    scuffing_temperature: Annotated[float | None, Number(
        "Scuffing limit", "The highest contact temperature that your oil bears. Left out, that of its FZG stage, or "
        "none.", "°C", 30, 1000)] = None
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
    def grade(self) -> float:
        """ν40 in cSt. Left out, that of the mineral oil which has the stated viscosity at the oil's temperature.

        With no viscosity stated either, it is the usual oil: a hotter one must not be taken for a thicker one.
        """
        temperature = self.oil_temperature if "viscosity" in self.model_fields_set else USUAL_OIL_TEMPERATURE
        return self.oil_grade or oils.grade_with(self.viscosity, temperature)

    def viscosity_when(self, temperature: float) -> float:
        """In cSt, of oil that runs at so many °C. A stated viscosity stays as it is."""
        return self.viscosity if "viscosity" in self.model_fields_set else oils.viscosity_at(self.grade, temperature)

    @property
    def stated_torque(self) -> float | None:
        """In N·m, from either of its keys."""
        return self.torque or (self.power and 30_000 * self.power / (pi * self.speed))


class HousingTable(Table):
    area: Annotated[float | None, Number(
        "Housing area", "Outside, with its fins. With it, the oil's temperature follows from the heat balance.",
        "m²", 1e-4, 1e4)] = None
    heat_transfer: Annotated[float, Number(
        "Heat transfer", "From the oil to the air: 17 to 20 in a large room, less in a small one, more with a fan.",
        "W/m²K", 1, 200)] = 18.0
    air_temperature: Annotated[float, Number("Air temperature", "Round the housing.", "°C", -40, 100)] = 20.0
    oil_limit: Annotated[float, Number("Oil limit", "The hottest that the oil may run.", "°C", 0, 150)] = 90.0
    expansion: Annotated[float, Number(
        "Expansion", "Of the housing with heat: 10.5 for grey iron, 11.5 for steel, 23 for aluminium.",
        "µm/mK", 0, 200)] = 10.5
