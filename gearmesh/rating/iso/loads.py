"""The load factors of part 1. Deviations are in µm, loads in N/mm and stiffnesses in N/(mm·µm)."""

from math import cos, degrees, hypot, pi, sqrt
from typing import NamedTuple

from ...drive.drive import drive_of
from ..bridges import bridged
from ..dynamics import Dynamic, Vibration, dynamic_factor, resonance_ratio, running_in_allowance, softening
from .mesh import BOTH, Mesh
from .reliefs import lead_relief_effect, tip_relief_excess


class LoadFactors(NamedTuple):
    dynamic: Dynamic
    single_stiffness: float
    mesh_stiffness: float
    face_load: float
    root_face_load: float
    transverse_load: float
    root_transverse_load: float


def single_stiffness(mesh: Mesh) -> float:
    """c′, under a full load."""
    few, many = map(mesh.virtual_teeth, mesh.by_size)
    first, second = (mesh.involutes[body].shift for body in mesh.by_size)
    softness = 0.04723 + 0.15551 / few + 0.25791 / many - 0.00635 * first - 0.11654 * first / few
    softness += -0.00193 * second - 0.24188 * second / many + 0.00529 * first**2 + 0.00182 * second**2
    rack = (1 + 0.5 * (1.2 - mesh.pair.rack.figures.dedendum)) * (1 - 0.02 * (20 - degrees(mesh.pressure_angle)))
    modulus = 2 / sum(1 / gear.material.elastic_modulus for gear in (mesh.design.pinion, mesh.design.wheel))
    return 0.8 * rack * cos(mesh.helix_angle) / softness * modulus / 206_000


def pairs_in_mesh(mesh: Mesh) -> float:
    """c_γα over c′."""
    short = bridged(mesh.transverse_ratio, 1.15, 1.2, 0.9 + 0.1 * mesh.helical_share, 1.0)
    return (0.75 * mesh.transverse_ratio + 0.25) * float(short)


def reduced_mass(mesh: Mesh) -> float:
    """m_red, in kg/mm."""
    masses = []
    for body, (involute, stated) in enumerate(
        zip(mesh.involutes, (mesh.design.pinion, mesh.design.wheel), strict=True)
    ):
        mean = involute.tip_radius + mesh.root_radius(body)
        inertia = pi * 1e-9 * stated.material.density * (mean**4 - mesh.bodies[body].bore ** 4) / 32
        masses.append(inertia / involute.base_radius**2)
    return masses[0] * masses[1] / sum(masses)


def tooth_errors(mesh: Mesh) -> tuple[float, float]:
    """f_pb and f_fα, less what running-in takes."""
    pitch = max(wheel.single_pitch or 0.0 for wheel in mesh.tolerances) * cos(mesh.transverse_angle)
    form = max(wheel.profile_form or 0.0 for wheel in mesh.tolerances)
    return pitch - running_in_allowance(mesh.design, pitch, mesh.speed), form - running_in_allowance(
        mesh.design, form, mesh.speed
    )


def _shaft_deflection(mesh: Mesh, body: int, load: float) -> float:
    """The shaft is as thick as the bore, or as the roots of a wheel that has none."""
    diameter = mesh.diameter(body)
    offset = 0.0
    stated = (mesh.design.pinion, mesh.design.wheel)[body]
    if (bearings := stated.bearings) and not stated.shaft:  # a stated shaft's tilt is calculated
        span = abs(bearings[1] - bearings[0])
        away = abs(sum(bearings) / 2)
        shaft = mesh.bodies[body].bore or 2 * mesh.root_radius(body)
        placing = float(bridged(away / span, 0.45, 0.5, 0.8, 1.33))  # K′: between the bearings, and overhung
        offset = placing * span * away * (diameter / shaft) ** 4 / diameter**2
    centred = 1.5 if mesh.halves > 1 else 1
    return 0.023 * mesh.halves * (centred + offset) * load * (mesh.half_width / diameter) ** 2


def shaft_deflection(mesh: Mesh, load: float) -> float:
    """f_sh, of the smaller wheel. Of two that are alike, the worse counts."""
    fewest = min(gear.teeth for gear in mesh.pair.gears)
    return max(_shaft_deflection(mesh, body, load) for body in BOTH if mesh.pair.gears[body].teeth == fewest)


def shafts_mismatch(mesh: Mesh, load: float) -> float:
    """In µm across a face, from the tilt of the shafts and bearings that the design states."""
    if not (mesh.design.has_shafts and (drive := drive_of(mesh.pair))):
        return 0.0
    torque = load * mesh.width * mesh.diameter(0) / 2000
    tilt = drive.deflection(torque).skew(mesh.working_angle)
    return 1000 * mesh.half_width * abs(tilt) * cos(mesh.working_angle)


def misalignment(mesh: Mesh, load: float, eased: float) -> float:
    """F_βy: F_βx less what running-in takes. `eased` is the standard's B1 and B2."""
    slopes = [wheel.lead_slope or 0.0 for wheel in mesh.tolerances]
    made = eased * (1.33 * shaft_deflection(mesh, load) + shafts_mismatch(mesh, load) + hypot(*slopes)) + mesh.skew
    initial = max(made, 0.005 * load, max(slopes) / 2)
    return initial - running_in_allowance(mesh.design, initial, mesh.speed, True)


def face_load(mesh: Mesh, load: float, stiffness: float) -> float:
    """K_Hβ, by method C. A relief along the face earns the standard's credit only so far as it suits the load."""
    deflection = load / (0.85 * stiffness)

    def by_method_c(eased: float) -> float:
        share = misalignment(mesh, load, eased) / (2 * deflection)
        return 1 + share if share < 1 else 2 * sqrt(share)

    stated = mesh.design.pair
    if not (any(stated.crowning) or any(stated.end_relief)):
        return by_method_c(1.0)
    as_relieved = by_method_c(1.0) * lead_relief_effect(mesh, misalignment(mesh, load, 1.0), deflection)
    # A crowning moves the standard's B from an end relief's 0.7 to its own 0.5, by its part of the whole relief.
    crowned = sum(stated.crowning) / (sum(stated.crowning) + sum(stated.end_relief))
    return max(as_relieved, by_method_c(0.7 - 0.2 * crowned))


def root_face_load(mesh: Mesh, on_flank: float) -> float:
    """K_Fβ."""
    slender = max(min(gear.face_width / mesh.tooth_depth(body) for body, gear in enumerate(mesh.pair.gears)), 3)
    return float(on_flank ** (slender**2 / (1 + slender + slender**2)))


def transverse_load(mesh: Mesh, load: float, stiffness: float) -> float:
    """K_α, before its upper bounds."""
    share = stiffness * max(tooth_errors(mesh)) / load
    ratio = mesh.contact_ratio
    return max(0.9 + 0.4 * share * sqrt(2 * (ratio - 1) / ratio) if ratio > 2 else ratio * (0.9 + 0.4 * share) / 2, 1.0)


def load_factors(mesh: Mesh, load: float, contact_ratio_factor: float) -> LoadFactors:
    """For a load with the application factor in it."""
    design = mesh.design
    single = mesh.chosen("single_stiffness", single_stiffness(mesh))
    whole = mesh.chosen("mesh_stiffness", single * pairs_in_mesh(mesh))
    softens = not (design.iso_6336.single_stiffness or design.iso_6336.mesh_stiffness)
    ratio = resonance_ratio(design, whole, reduced_mass(mesh))
    dynamic = dynamic_factor(design, Vibration(single, ratio, mesh.contact_ratio, *tooth_errors(mesh), softens), load)
    soft = float(softening(load)) if softens else 1.0
    stiffness = soft * whole

    along = mesh.chosen("face_load", face_load(mesh, dynamic.factor * load, stiffness))
    greatest_load = along * dynamic.factor * load
    across = transverse_load(mesh, greatest_load, stiffness)
    on_flank = min(across, max(mesh.contact_ratio / (mesh.transverse_ratio * contact_ratio_factor**2), 1.0))
    on_root = min(across, max(mesh.contact_ratio / (0.25 * mesh.transverse_ratio + 0.75), 1.0))
    # Too deep a tip relief takes the load off some teeth as errors of pitch do, so the greater of the two counts.
    excess = tip_relief_excess(mesh, load / stiffness, tooth_errors(mesh)[0])
    return LoadFactors(
        dynamic,
        soft * single,
        stiffness,
        along,
        mesh.chosen("root_face_load", root_face_load(mesh, along)),
        mesh.chosen("transverse_load", max(on_flank, excess)),
        mesh.chosen("root_transverse_load", max(on_root, excess)),
    )
