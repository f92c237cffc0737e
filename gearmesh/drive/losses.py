"""What seals and wheels lose in the oil, in W, after ISO/TR 14179 as it is quoted. Speeds are in rpm."""

from math import radians, sqrt, tan

_FLATTEST_HELIX = radians(10)
_FINEST_MODULE = 0.8  # mm; the factor of roughness falls to 0 a little under it


def seal_loss(diameter: float, speed: float) -> float:
    """Of a lip seal on a diameter in mm."""
    return 7.69e-6 * diameter**2 * speed


def churning_loss(
    diameter: float, face: float, transverse_module: float, helix_angle: float, speed: float, viscosity: float
) -> float:
    """Of a wheel that is wholly under the oil. Lengths are in mm, the helix in radians and the viscosity in cSt."""
    roughness = 7.93 - 4.648 / max(transverse_module, _FINEST_MODULE)
    sides = 1.474 * diameter**5.7
    teeth = 7.37 * diameter**4.7 * face * roughness / sqrt(tan(max(helix_angle, _FLATTEST_HELIX)))
    return float(1000 * viscosity * speed**3 * (sides + teeth) / 2e25)
