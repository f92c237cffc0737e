"""Coefficients of friction in a lubricated contact, and the efficiency that they leave."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# The formulas are fits: they grow without bound as a speed goes to zero, and one turns negative at speed.
FRICTION_RANGE = (0.005, 0.15)
_STEEL_HARDNESS_RATIO = 0.01373  # Drozdov's HB/E for steel of 280 HB


@dataclass(frozen=True)
class Conditions:
    line_load: Array  # N/mm
    radius: Array  # the smaller relative radius, mm
    sliding_speed: Array  # m/s
    rolling_speed: Array  # the sum of both surfaces' speeds, m/s
    viscosity: float  # cSt
    oil_density: float  # kg/m³
    roughness: float  # Ra, µm
    hardness: float  # HB
    elastic_modulus: float  # MPa

    @property
    def dynamic_viscosity(self) -> float:
        """In mPa·s."""
        return self.viscosity * self.oil_density / 1000


def drozdov(at: Conditions) -> Array:
    """Equations (17)–(19), which are written in N, cm and cSt."""
    load = 10 * at.line_load
    radius = at.radius / 10
    roughness = at.roughness * 1e-4
    sliding, rolling = 100 * at.sliding_speed, 100 * at.rolling_speed
    hardness_ratio = _STEEL_HARDNESS_RATIO * (at.hardness / 280) * (210_000 / at.elastic_modulus)
    surface = 10 + np.log10(hardness_ratio * roughness / radius)
    return 0.09 * load**0.1 * surface / (sliding**0.35 * rolling**0.1 * at.viscosity**0.07 * radius**0.25)


def benedict_kelley(at: Conditions) -> Array:
    load, viscosity = 1000 * at.line_load, at.dynamic_viscosity / 1000  # SI
    return 0.0127 * np.log10(0.02966 * load / (viscosity * at.sliding_speed * at.rolling_speed**2))


def iso_14179(at: Conditions) -> Array:
    """ISO/TR 14179-2, for mineral oil."""
    loading = at.line_load / (at.rolling_speed * at.radius)
    return 0.048 * loading**0.2 * at.dynamic_viscosity**-0.05 * at.roughness**0.25


def for_scuffing(at: Conditions) -> Array:
    """The one that goes with the scuffing temperatures of ISO/TS 6336-20, for mineral oil."""
    return 0.06 / 0.048 * iso_14179(at)


FORMULAS = {"scuffing": for_scuffing, "drozdov": drozdov, "benedict-kelley": benedict_kelley, "iso-14179": iso_14179}


def friction_coefficient(choice: float | str, at: Conditions) -> Array:
    """A stated number, or a formula's value held to `FRICTION_RANGE`."""
    if not isinstance(choice, str):
        return np.full_like(at.line_load, choice)
    with np.errstate(divide="ignore"):
        return np.clip(FORMULAS[choice](at), *FRICTION_RANGE)


def efficiency(power_out: Array, power_in: Array) -> Array:
    """Negative where friction locks the contact. It can turn both powers negative, whose ratio means nothing."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(power_in <= 0, -1.0, np.maximum(power_out / power_in, -1))
