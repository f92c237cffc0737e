"""The least thickness of an elastohydrodynamic film, isothermal and fully flooded. Units: mm, N, MPa, s."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Film:
    viscosity: float  # MPa·s
    pressure_viscosity: float  # 1/MPa
    modulus: float  # E′, which is twice E*

    def _groups(self, speed: Array, radius: Array) -> tuple[Array, float]:
        """U and G, for the mean of the two surfaces' speeds."""
        return self.viscosity * speed / (self.modulus * radius), self.pressure_viscosity * self.modulus

    def line(self, radius: Array, speed: Array, line_load: Array) -> Array:
        """Dowson's."""
        u, g = self._groups(speed, radius)
        return 2.65 * radius * u**0.7 * g**0.54 * (line_load / (self.modulus * radius)) ** -0.13

    def _point(self, radius: Array, speed: Array, force: Array) -> Array:
        u, g = self._groups(speed, radius)
        return radius * u**0.68 * g**0.49 * (force / (self.modulus * radius**2)) ** -0.073

    def hamrock_dowson(self, least: Array, most: Array, speed: Array, force: Array) -> Array:
        """For two relative curvatures, and oil drawn in across the patch's long axis."""
        ellipticity = 1.0339 * (most / least) ** 0.636
        return 3.63 * self._point(1 / most, speed, force) * (1 - np.exp(-0.68 * ellipticity))

    def chittenden(self, least: Array, most: Array, speed: Array, force: Array, angle: Array) -> Array:
        """For oil drawn in at any angle to the long axis."""
        along = least * np.cos(angle) ** 2 + most * np.sin(angle) ** 2
        aside = least + most - along
        return 3.68 * self._point(1 / along, speed, force) * (1 - np.exp(-0.67 * (along / aside) ** (2 / 3)))

    def point(self, least: Array, most: Array, speed: Array, force: Array, angle: Array) -> Array:
        across = self.hamrock_dowson(least, most, speed, force)
        return np.where(angle > np.radians(85), across, self.chittenden(least, most, speed, force, angle))
