"""Popov's closed forms, which rest on a Winkler foundation. For long patches they are far below elasticity's."""

from typing import NamedTuple

import numpy as np

_POISSON = 0.3  # his constants hold for this ratio


class PopovContact(NamedTuple):
    semi_major: float
    semi_minor: float
    peak_pressure: float


def popov(small_radius: float, large_radius: float, force: float, modulus: float) -> PopovContact:
    """For two relative radii, and Young's modulus of two like bodies."""
    q = np.sqrt(small_radius / large_radius)
    short = 1.202 * np.cbrt(q * small_radius * force / ((q + _POISSON) * modulus))
    peak = 0.492 * np.cbrt(q * (q + _POISSON) ** 2 * modulus**2 * force / (2 * (1 - _POISSON**2) * small_radius) ** 2)
    return PopovContact(float(short / q), float(short), float(peak))


def turned_teeth(angle: float, radius: float, force: float, modulus: float) -> PopovContact:
    """Popov and Popova's, for teeth tilted by an angle in radians."""
    short = 1.234 * np.cbrt(angle * radius * force / ((angle + _POISSON) * modulus))
    peak = 0.3393 * np.cbrt(angle * (angle + _POISSON) ** 2 * modulus**2 * force / radius**2)
    return PopovContact(float(short / angle), float(short), float(peak))
