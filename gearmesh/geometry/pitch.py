"""The pitch hyperboloid (6), and the coordinates that it gives to the space around it. With no throat it is a cone.

A point's `station` is the distance from the throat, along the generator, of its foot on the surface.
Its `height` is its distance from that foot. One station is a cone square to the surface.
"""

from dataclasses import dataclass
from math import cos, sin
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .vectors import Array, cylindrical, vector

_APEX = 1e-100  # mm of radius, so that a cone's own apex has a tangent


class Meridian(NamedTuple):
    radius: Array
    z: Array
    tangent_radial: Array
    tangent_axial: Array
    stretch: Array  # length of meridian per unit of station


@dataclass(frozen=True)
class PitchSurface:
    throat_radius: float
    generator_angle: float  # δ; 0 is a cylinder
    one_sided: bool = False  # only the half beyond the throat counts, so that a nearly flat wheel has a clear front

    @property
    def is_cylinder(self) -> bool:
        return abs(self.generator_angle) < 1e-12

    def meridian(self, station: ArrayLike) -> Meridian:
        station = np.asarray(station, float)
        lean = sin(self.generator_angle) ** 2
        rise = cos(self.generator_angle)
        radius = np.sqrt(self.throat_radius**2 + lean * station**2)
        flare = lean * station / (radius + _APEX)
        stretch = np.sqrt(flare**2 + rise**2)
        return Meridian(radius, rise * station, flare / stretch, rise / stretch, stretch)

    def offset(self, station: ArrayLike, height: ArrayLike) -> tuple[Array, Array]:
        """Radius and z of a point."""
        at = self.meridian(station)
        height = np.asarray(height, float)
        return at.radius + height * at.tangent_axial, at.z - height * at.tangent_radial

    def point(self, station: ArrayLike, height: ArrayLike, azimuth: ArrayLike) -> Array:
        radius, z = self.offset(station, height)
        return cylindrical(radius, azimuth, z)

    def normal(self, station: ArrayLike, azimuth: ArrayLike) -> Array:
        at = self.meridian(station)
        return cylindrical(at.tangent_axial, azimuth, -at.tangent_radial)

    def _first_station(self, radius: Array, z: Array) -> Array:
        """Exact on the surface itself, and all round a cone. It is well conditioned for any generator."""
        lean, rise = sin(self.generator_angle), cos(self.generator_angle)
        throat = self.throat_radius
        if self.one_sided:
            return lean * np.sqrt(np.maximum(radius**2 - throat**2, 0)) + rise * z
        station = np.copysign(np.sqrt(np.maximum(radius**2 + z**2 - throat**2, 0)), z)
        return np.where(lean**2 * np.abs(station) > rise * throat, station, z / rise)

    def locate(self, radius: Array, z: Array) -> tuple[Array, Array]:
        """Station and height of points. NaN for one so far off the surface that it has no clear foot."""
        if self.is_cylinder:
            return z, radius - self.throat_radius
        lean = sin(self.generator_angle) ** 2
        rise = cos(self.generator_angle)
        throat = self.throat_radius
        station = self._first_station(radius, z)
        if not throat:
            return station, radius * rise - z * sin(self.generator_angle)
        # The error left after a Newton step of this size is its square.
        tolerance = 1e-5 * (np.hypot(throat, station) if self.one_sided else throat)
        for _ in range(12):
            foot = np.sqrt(throat**2 + lean * station**2)
            flare = lean * station / foot
            above = radius - foot
            metric = flare**2 + rise**2
            slope = np.maximum(metric - above * (lean - flare**2) / foot, 0.05 * metric)
            step = (above * flare + (z - rise * station) * rise) / slope
            station = station + step
            if not (np.abs(step) > tolerance).any():
                break
        station = np.where(np.abs(step) > tolerance, np.nan, station)
        at = self.meridian(station)
        return station, (radius - at.radius) * at.tangent_axial - (z - at.z) * at.tangent_radial

    def station_gradient(self, point: Array) -> tuple[Array, Array]:
        """The station of points (3, n), and its gradient."""
        radius = np.hypot(point[0], point[1])
        station, height = self.locate(radius, point[2])
        at = self.meridian(station)
        rate = 1 / (at.stretch * (1 - height * self.meridian_curvature(station)))
        outward = at.tangent_radial / radius
        return station, rate * vector(outward * point[0], outward * point[1], at.tangent_axial)

    def meridian_curvature(self, station: ArrayLike) -> Array:
        """Its centre lies outside the wheel, so that tips may fold where roots never do."""
        at = self.meridian(station)
        bend = (sin(self.generator_angle) * self.throat_radius) ** 2 / at.radius**3
        return bend * at.tangent_axial / at.stretch**2
