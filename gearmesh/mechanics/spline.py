"""A straight-sided spline joint with rough flanks. Units: mm, N, N·mm, MPa.

Forces are summed over all the splines, which share the torque equally.
"""

from dataclasses import dataclass
from math import asin, tan

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..design.standards.splines import Spline
from .layer import Layer

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Joint:
    spline: Spline
    length: float
    height: float
    layer: Layer
    friction: float
    poisson_ratio: float

    @property
    def mean_diameter(self) -> float:
        return (self.spline.inner + self.spline.outer) / 2

    def normal_force(self, torque: ArrayLike) -> Array:
        return 2 * np.asarray(torque, float) / self.mean_diameter

    def crushing_stress(self, torque: ArrayLike) -> Array:
        return self.normal_force(torque) / (self.height * self.spline.teeth * self.length)

    def shear_force(self, torque: float) -> float:
        """A flank is parallel to its spline's middle and not radial, so a torque also pushes along it."""
        return float(self.normal_force(torque)) * tan(asin(self.spline.width / self.mean_diameter))

    def approach(self, torque: ArrayLike) -> Array:
        return self.layer.deflection(self.crushing_stress(torque))

    def slip_before_sliding(self, torque: ArrayLike) -> Array:
        """Mindlin's, which for any Hertzian asperity is in a fixed ratio to its approach."""
        return self.friction * self.approach(torque) * (2 - self.poisson_ratio) / (2 * (1 - self.poisson_ratio))

    def normal_compliance(self, torque: ArrayLike) -> Array:
        return self.approach(torque) / self.normal_force(torque)

    def tangential_compliance(self, torque: ArrayLike) -> Array:
        return self.slip_before_sliding(torque) / (self.friction * self.normal_force(torque))

    def slip(self, torque: float, amplitude: float, phase: Array) -> Array:
        """Under a shear force of amplitude × sin(phase). Each branch is the first loading, doubled."""
        grip = self.friction * self.normal_force(torque)
        limit = self.slip_before_sliding(torque)

        def first_loading(force: ArrayLike) -> Array:
            return limit * (1 - (1 - np.asarray(force, float) / grip) ** (2 / 3))

        rising = np.where(np.cos(phase) >= 0, 1, -1)
        return rising * (2 * first_loading(amplitude * (1 + rising * np.sin(phase)) / 2) - first_loading(amplitude))

    def energy_lost(self, torque: float, amplitude: float) -> float:
        """The area of that loop."""
        phase = np.linspace(0, 2 * np.pi, 4096, endpoint=False)
        return float(-2 * np.pi * np.mean(self.slip(torque, amplitude, phase) * amplitude * np.cos(phase)))
