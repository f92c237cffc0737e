"""What a pair is asked to carry, and what it is made of."""

from dataclasses import dataclass
from math import pi

from ..design.model import Design
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from ..mechanics.friction import Conditions
from ..mechanics.hertz import contact_modulus

_MODERATE_LOAD = 250  # N of tangential force per square mm of module: a rule of thumb, not a rating


def moderate_torque(module: float, teeth: int) -> float:
    """In N·m, for a design that states none."""
    return _MODERATE_LOAD * module**3 * teeth / 2000


@dataclass(frozen=True)
class Duty:
    design: Design
    torque: float  # N·m
    warmed_to: float | None = None  # °C of the oil, where a heat balance gives that

    @classmethod
    def of(cls, pair: Pair) -> "Duty":
        moderate = moderate_torque(pair.module, pair.pinion.teeth) * (1 + pair.is_herringbone)
        return cls(pair.design, pair.design.load.stated_torque or float(f"{moderate:.2g}"))

    @property
    def face_torque(self) -> float:
        """What one face carries. A floating pinion settles where a herringbone's halves carry alike."""
        return self.torque / (1 + self.design.pair.herringbone)

    @property
    def oil_temperature(self) -> float:
        return self.design.load.oil_temperature if self.warmed_to is None else self.warmed_to

    @property
    def viscosity(self) -> float:
        """In cSt."""
        load = self.design.load
        return load.viscosity if self.warmed_to is None else load.viscosity_when(self.warmed_to)

    @property
    def angular_speed(self) -> float:
        return self.design.load.speed * pi / 30

    @property
    def contact_modulus(self) -> float:
        pinion, wheel = self.design.pinion.material, self.design.wheel.material
        return contact_modulus(pinion.elastic_modulus, pinion.poisson_ratio, wheel.elastic_modulus, wheel.poisson_ratio)

    @property
    def poisson_ratio(self) -> float:
        return (self.design.pinion.material.poisson_ratio + self.design.wheel.material.poisson_ratio) / 2

    @property
    def elastic_modulus(self) -> float:
        """Of two like bodies with the same E*, for the formulas that know one material only."""
        return 2 * self.contact_modulus * (1 - self.poisson_ratio**2)

    def conditions(self, line_load: Array, radius: Array, sliding: Array, rolling: Array) -> Conditions:
        load, pinion, wheel = self.design.load, self.design.pinion, self.design.wheel
        return Conditions(
            line_load,
            radius,
            sliding,
            rolling,
            self.viscosity,
            load.oil_density,
            (pinion.roughness + wheel.roughness) / 2,
            min(pinion.material.hardness, wheel.material.hardness),
            self.elastic_modulus,
        )
