"""One rolling bearing: its life, its static safety, how it gives way, and its friction. Forces are in N.

The load factors are ISO 281's and the friction is ISO/TR 14179-1's, as handbooks give them. The deflections are
Palmgren's, for no clearance and no preload.
"""

from math import atan, cos, inf, pi, radians, sin
from typing import NamedTuple

import numpy as np

from ..design.standards.bearings import BearingSize

# Of a deep-groove bearing, by f0 Fa / C0.
_THRUSTS = 0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89
_E = 0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44
_Y = 2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00
_X = {"deep-groove": 0.56, "angular-25": 0.41, "angular-40": 0.35, "tapered": 0.4}
_CONTACT_ANGLES = {"angular-25": radians(25), "angular-40": radians(40)}
_OIL_BATH = {"deep-groove": 2.0, "angular-25": 3.3, "angular-40": 3.3, "tapered": 6.0}  # f0 of the friction
_LEAST_VISCOUS_SPEED = 2000  # cSt·rpm


class BearingLoad(NamedTuple):
    radial: float
    axial: float


class Internals(NamedTuple):
    """The rolling elements."""

    angle: float  # of contact, in radians
    diameter: float  # mm
    number: float
    length: float = 0.0  # mm, of a roller


def _factors(size: BearingSize, axial: float) -> tuple[float, float]:
    """e and Y."""
    if size.is_one_sided:
        return size.e, size.y
    thrust = size.f0 * axial / size.static_capacity
    return float(np.interp(thrust, _THRUSTS, _E)), float(np.interp(thrust, _THRUSTS, _Y))


def equivalent_load(size: BearingSize, load: BearingLoad) -> float:
    """P."""
    e, y = _factors(size, load.axial)
    if load.axial <= e * load.radial * (1 + 1e-9):
        return load.radial
    return max(_X[size.kind] * load.radial + y * load.axial, load.radial)


def life_exponent(size: BearingSize) -> float:
    return 10 / 3 if size.kind == "tapered" else 3.0


def life(size: BearingSize, load: BearingLoad, speed: float) -> float:
    """L10 in hours, at a speed in rpm."""
    if not (equivalent := equivalent_load(size, load)):
        return inf
    return float((size.capacity / equivalent) ** life_exponent(size) * 1e6 / (60 * speed))


def static_load(size: BearingSize, load: BearingLoad) -> float:
    """P0."""
    radial_share, axial_share = (0.5, size.y0) if size.is_one_sided else (0.6, 0.5)
    return max(radial_share * load.radial + axial_share * load.axial, load.radial)


def induced_force(size: BearingSize, radial: float) -> float:
    """S: the axial force that a radial load makes in it."""
    return radial / (2 * size.y) if size.kind == "tapered" else size.e * radial


def axial_loads(induced: tuple[float, float], thrust: float) -> tuple[float, float]:
    """Of two bearings that stand against each other, under a thrust towards the first."""
    first = max(induced[0], induced[1] + thrust)
    return first, first - thrust


def _internals(size: BearingSize) -> Internals:
    """The table has those of deep-groove bearings. The others' are our estimate, from the rings."""
    mean = (size.diameter + size.bore) / 2
    if not size.is_one_sided:
        return Internals(0.0, size.ball, size.balls)
    if size.kind != "tapered":
        ball = 0.3 * (size.diameter - size.bore)
        return Internals(_CONTACT_ANGLES[size.kind], ball, 0.8 * pi * mean / ball)
    angle = atan(size.e / 1.5)
    roller = (size.diameter - size.bore) / 4
    number = 0.94 * pi * mean / roller
    length = size.static_capacity / (44 * (1 - roller * cos(angle) / mean) * number * roller * cos(angle))
    return Internals(angle, roller, number, length)


def _approach(inside: Internals, force: float) -> float:
    """In mm, of both rings at one rolling element, along its normal."""
    if inside.length:
        return float(7.68e-5 * force**0.9 / inside.length**0.8)
    return float(4.36e-4 * force ** (2 / 3) / inside.diameter ** (1 / 3))


def radial_deflection(size: BearingSize, radial: float) -> float:
    """In mm."""
    inside = _internals(size)
    heaviest = (4.08 if inside.length else 5) * radial / (inside.number * cos(inside.angle))
    return _approach(inside, heaviest) / cos(inside.angle)


def axial_deflection(size: BearingSize, axial: float) -> float:
    """In mm, under a thrust alone. The balls of a deep groove climb to the angle at which e is 1.5 tan α."""
    inside = _internals(size)
    lean = sin(inside.angle or atan(_factors(size, axial)[0] / 1.5))
    return _approach(inside, axial / (inside.number * lean)) / lean


def friction_torque(size: BearingSize, load: BearingLoad, speed: float, viscosity: float) -> float:
    """In N·mm, in an oil bath, at a speed in rpm and a viscosity in cSt."""
    mean = (size.diameter + size.bore) / 2
    viscous = 1e-7 * _OIL_BATH[size.kind] * max(viscosity * speed, _LEAST_VISCOUS_SPEED) ** (2 / 3) * mean**3
    static_share = static_load(size, load) / size.static_capacity
    if size.kind == "tapered":
        coefficient = 0.0004
        force = 2 * size.y * load.axial
    elif size.is_one_sided:
        coefficient = 0.001 * static_share**0.33
        force = load.axial - 0.1 * load.radial
    else:
        coefficient = 0.0007 * static_share**0.5
        force = 3.3 * load.axial - 0.1 * load.radial
    return float(viscous + coefficient * max(force, load.radial) * mean)


def permissible_slope(size: BearingSize) -> float:
    """In radians. The handbook has none for angular bearings, which take the tapered ones'."""
    return 1.6e-3 if size.is_one_sided else 5e-3
