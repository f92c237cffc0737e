"""The flash temperature under a patch of friction that moves over two bodies. Units are SI."""

from math import pi, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
# The Gaussian source that heats as a Hertzian one does, both at rest and by Blok's formula for a fast line.
_HEIGHT, _DEVIATION = 1.163, 0.539  # of its peak flux, and of its semi-axes
_LOG_TIMES = np.linspace(-9, 15, 81)
_BEHIND = np.array([0, 0.25, 0.5, 0.77])[:, None]  # deviations behind the centre, among which the peak is sought


class Conductor(NamedTuple):
    conductivity: float
    capacity: float  # per volume


def peak_rise(body: Conductor, semi_axes: tuple[ArrayLike, ArrayLike], speeds: tuple[ArrayLike, ArrayLike]) -> Array:
    """In K per W/m² at the peak of a Hertzian flux, all of which enters one body. Speeds are along the two axes.

    The heat of each earlier moment has spread as a Gaussian and been left behind, and all of it is summed.
    """
    every = np.array(np.broadcast_arrays(*semi_axes, *speeds), float)[..., None, None]
    deviations = _DEVIATION * every[:2]
    diffusivity = body.conductivity / body.capacity
    rates = every[2:] / deviations
    passing = np.hypot(*rates) + 1e-30
    time = np.exp(_LOG_TIMES) / (passing + diffusivity / deviations.min(axis=0) ** 2)
    spread = 1 + 2 * diffusivity * time / deviations**2
    heat = np.exp(-((rates * (time - _BEHIND / passing)) ** 2 / (2 * spread)).sum(axis=0)) * np.sqrt(
        time / spread.prod(axis=0)
    )
    summed = np.trapezoid(heat, _LOG_TIMES) + 2 * heat[..., 0]
    return np.asarray(_HEIGHT * summed.max(axis=-1) / sqrt(pi * body.conductivity * body.capacity))


def flash_temperature(flux: ArrayLike, first: Array, second: Array) -> Array:
    """From each body's `peak_rise`. The heat is shared so that both peaks agree."""
    return np.asarray(np.divide(flux, 1 / first + 1 / second))
