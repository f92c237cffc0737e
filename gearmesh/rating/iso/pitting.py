"""The factors of the contact stress, part 2."""

from math import cos, pi, sqrt, tan

from ..bridges import bridged
from ..limits import RZ_PER_RA, materials
from .mesh import Mesh
from .reliefs import tip_relief_credit

_WITH_NO_RELIEF = 1.2  # f_ZCa; it is 1 for a relief that suits the load


def zone(mesh: Mesh) -> float:
    """Z_H."""
    return sqrt(2 * cos(mesh.base_helix_angle) / tan(mesh.working_angle)) / cos(mesh.transverse_angle)


def elasticity(mesh: Mesh) -> float:
    """Z_E."""
    both = mesh.design.pinion.material, mesh.design.wheel.material
    return 1 / sqrt(pi * sum((1 - material.poisson_ratio**2) / material.elastic_modulus for material in both))


def contact_ratio(mesh: Mesh) -> float:
    """Z_ε."""
    share = mesh.helical_share
    return sqrt((4 - mesh.transverse_ratio) * (1 - share) / 3 + share / mesh.transverse_ratio)


def helix(mesh: Mesh) -> float:
    """Z_β."""
    return 1 / sqrt(cos(mesh.helix_angle))


def inner_point(mesh: Mesh, body: int) -> float:
    """M1 or M2: from the pitch point to the inner point of single contact, or of double contact if ε_α is over 2."""
    length = mesh.line_of_action
    at_pitch = mesh.involutes[body].base_radius * tan(mesh.working_angle)
    pitches = float(bridged(mesh.transverse_ratio, 1.95, 2, 1, 2))
    inner = mesh.rolls[body] - min(pitches, mesh.transverse_ratio) * mesh.base_pitch
    return max(sqrt(at_pitch * (length - at_pitch) / (inner * (length - inner))), 1.0)


def single_pair(mesh: Mesh, body: int, deflection: float) -> float:
    """Z_B for the smaller wheel and Z_D for the larger, where the teeth deflect by so many µm."""
    spur = inner_point(mesh, body)
    helical = sqrt(_WITH_NO_RELIEF + (1 - _WITH_NO_RELIEF) * tip_relief_credit(mesh, deflection))
    return spur + mesh.helical_share * (helical - spur)


def work_hardening(mesh: Mesh, body: int) -> tuple[float, float]:
    """Z_W of one wheel, which a harder mate smooths and hardens: for a long life, and for the static limit."""
    soft, hard = materials(mesh.design)[:: -1 if body else 1]
    if soft.stated.material.kind == "nodular-iron" and hard.kind.soft_core:
        return min(max(1.2 - (1.87 * soft.held_brinell - 303.6) / 1700, 1.0), 1.2), 1.0
    if soft.kind.curves not in ("St", "V"):
        return 1.0, 1.0
    if hard.kind.soft_core:
        softness = 1 - (min(max(soft.held_brinell, 130), 470) - 130) / 340
        rough, smooth = (RZ_PER_RA * material.stated.roughness for material in (hard, soft))
        oil = (mesh.design.load.grade * mesh.speed / 1500) ** 0.33
        roughness = rough * (10 / mesh.relative_radius) ** 0.33 * (rough / smooth) ** 0.66 / oil
        return max((1 + 0.2 * softness) * (3 / min(max(roughness, 3), 16)) ** 0.15, 1.0), 1 + 0.05 * softness
    ratio = min(mesh.pair.gears[body].teeth / mesh.pair.gears[1 - body].teeth, 20)
    if hard.kind.curves not in ("St", "V") or ratio <= 1:
        return 1.0, 1.0
    harder = min(hard.held_brinell / soft.held_brinell, 1.7)
    return 1 + float(bridged(harder, 1.2, 1.25, 0, 0.00898 * harder - 0.00829)) * (ratio - 1), 1.0
