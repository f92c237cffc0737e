"""A round shaft in bending."""

from math import pi
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Lateral = NDArray[np.complex128]  # x + iy, so that both planes are solved at once

_SHEAR_AREA = 0.886  # κ of a solid round section


class Beam(NamedTuple):
    """Nodes along z, with one diameter between each two. Lengths are in mm and the moduli in MPa."""

    z: Array  # (nodes), rising
    diameter: Array  # (nodes − 1)
    modulus: float
    shear_modulus: float


class Bending(NamedTuple):
    """At a beam's nodes."""

    moment: Lateral  # (2, nodes), N·mm: just below each node, and just above it
    slope: Lateral  # of its sections, in radians
    deflection: Lateral  # mm


def reactions(z: Array, forces: Lateral, couples: Lateral, supports: tuple[int, int]) -> Lateral:
    """(2) in N: what the supports at two nodes put on a beam. A couple in N·mm works on the slope."""
    first, second = z[list(supports)]
    on_second = -(forces @ (z - first) + couples.sum()) / (second - first)
    return np.array([-forces.sum() - on_second, on_second])


def bending(beam: Beam, forces: Lateral, couples: Lateral, supports: tuple[int, int], sunk: Lateral) -> Bending:
    """Of a Timoshenko beam on two supports, which have given way by `sunk` mm.

    The forces hold the supports' own. The moment is straight between two nodes, so the sums are exact.
    """
    length = np.diff(beam.z)
    shear = np.cumsum(forces)[:-1]
    below = np.append(0, np.cumsum(shear * length - couples[:-1]))
    above = below - couples
    stiffness = beam.modulus * pi * beam.diameter**4 / 64
    shear_stiffness = _SHEAR_AREA * beam.shear_modulus * pi * beam.diameter**2 / 4

    slope = np.append(0, np.cumsum(length * (above[:-1] + below[1:]) / (2 * stiffness)))
    bent = length**2 * (2 * above[:-1] + below[1:]) / (6 * stiffness)
    deflection = np.append(0, np.cumsum(length * slope[:-1] + bent - length * shear / shear_stiffness))

    first, second = supports
    lift = sunk - deflection[[first, second]]
    tilt = (lift[1] - lift[0]) / (beam.z[second] - beam.z[first])
    return Bending(np.array([below, above]), slope + tilt, deflection + lift[0] + tilt * (beam.z - beam.z[first]))


def bow(force: Any, length: Any, diameter: Any, modulus: float) -> Any:
    """In the middle, with the force spread evenly between two bearings."""
    return 5 * force * length**3 / (384 * modulus * pi * diameter**4 / 64)
