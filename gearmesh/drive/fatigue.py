"""The fatigue of a turning shaft at a notch, by a handbook's method."""

from bisect import bisect_left
from math import hypot, inf, pi

import numpy as np

from ..design.resources import tables

_MEAN_TORSION = 0.21  # ψ_τ


def fatigue_safety(steel: str, notch: str, diameter: float, moment: float, torque: float) -> float:
    """S, for a diameter in mm, under a bending moment that turns and a torque that comes and goes, both in N·mm.

    The steel is "carbon" or "alloy", and the notch a "keyway", a "seat" or a "shoulder".
    """
    table = tables("materials/shafts")
    limits = table["steels"][steel]
    notches = table["notches"]
    sizes = table["size"]
    k_bending, k_torsion = (
        np.interp(limits["strength"], notches["strengths"], notches[notch][load]) for load in ("bending", "torsion")
    )
    surface = np.interp(limits["strength"], table["surface"]["strengths"], table["surface"]["turned"])
    size = min(bisect_left(sizes["up_to"], diameter - 1e-9), len(sizes["up_to"]) - 1)

    bending_stress = 32 * moment / (pi * diameter**3)
    half_shear = 8 * torque / (pi * diameter**3)  # its amplitude, and also its mean
    by_bending = k_bending * bending_stress / (sizes[steel][size] * surface) / limits["bending_limit"]
    by_torsion = (k_torsion / (sizes["torsion"][size] * surface) + _MEAN_TORSION) * half_shear / limits["torsion_limit"]
    used = hypot(by_bending, by_torsion)
    return 1 / used if used else inf
