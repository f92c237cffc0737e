"""Hertz's point contact, with exact elliptic integrals, and his line contact. Units: mm, N, MPa."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import elliprd, elliprf


class HertzContact(NamedTuple):
    semi_major: NDArray[np.float64]
    semi_minor: NDArray[np.float64]
    peak_pressure: NDArray[np.float64]
    approach: NDArray[np.float64]


def contact_modulus(modulus_1: float, poisson_1: float, modulus_2: float, poisson_2: float) -> float:
    """E*, of two bodies together."""
    return 1 / ((1 - poisson_1**2) / modulus_1 + (1 - poisson_2**2) / modulus_2)


def hertz(curvature_min: ArrayLike, curvature_max: ArrayLike, force: ArrayLike, modulus: float) -> HertzContact:
    """The contact for two positive relative curvatures, a normal force and E*.

    Carlson's integrals stay regular for a circle, where Legendre's K − E cancels.
    """
    least, most, load = (np.asarray(value, float) for value in (curvature_min, curvature_max, force))
    wanted = np.log(most / least)

    def mismatch(log_aspect: NDArray[np.float64]) -> NDArray[np.float64]:
        squared = np.exp(2 * log_aspect)  # (b/a)²
        return np.log(elliprd(0, 1, squared) / elliprd(0, squared, 1)) - wanted

    # The mismatch is close to linear in log(b/a), so a slope taken once serves every step.
    log_aspect = -0.636 * wanted
    slope = (mismatch(log_aspect + 1e-4) - mismatch(log_aspect)) / 1e-4
    for _ in range(40):
        step = mismatch(log_aspect) / slope
        log_aspect = log_aspect - step
        if np.all(np.abs(step) < 1e-11):
            break
    else:
        raise ArithmeticError("the Hertz ellipse did not converge; both curvatures must be positive")
    aspect = np.exp(log_aspect)
    major = np.cbrt(load * elliprd(0, aspect**2, 1) / (np.pi * modulus * least))
    minor = aspect * major
    peak = 1.5 * load / (np.pi * major * minor)
    return HertzContact(major, minor, peak, peak * minor * elliprf(0, aspect**2, 1) / modulus)


def hertz_line(
    curvature: ArrayLike, line_load: ArrayLike, modulus: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Half width and peak pressure of a line contact, with the load in N/mm."""
    load = np.asarray(line_load, float)
    half_width = np.sqrt(4 * load / (np.pi * modulus * np.asarray(curvature, float)))
    return half_width, 2 * load / (np.pi * half_width)
