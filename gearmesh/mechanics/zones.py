"""Belyaev's contact ratio by zones: what each wheel's addendum adds, on its own side of the pitch point."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def theta(
    diameter_over_addendum: ArrayLike, working_angle: float, transverse_angle: float, helix_angle: float
) -> NDArray[np.float64]:
    """Θ: the contact ratio per module of addendum. Both lengths are taken from the working pitch circle.

    A tip below that circle has a negative d/h, and the root changes sign with it.
    """
    ratio = np.asarray(diameter_over_addendum, float)
    sloped = ratio * np.sin(working_angle)
    # His e = (√(sloped² + 4 (d/h + 1)) − sloped) / 2, in a form that does not cancel for a rack.
    e = 2 * (ratio + 1) / (np.sign(ratio) * np.sqrt(np.maximum(sloped**2 + 4 * (ratio + 1), 0)) + sloped)
    return e * np.cos(helix_angle) / (np.pi * np.cos(transverse_angle))
