"""The load that a pair sees in service, and the stresses that its materials bear there."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, pi, prod, sin

import numpy as np

from ..contact.elastic_mesh import elastic_mesh, wheel_models
from ..contact.resolution import Coarse, Resolution
from ..design.errors import DesignError
from ..design.model import without_errors
from ..design.progress import quiet
from ..geometry.body import Body
from ..geometry.vectors import Array
from ..meshing.duty import moderate_torque
from ..meshing.solved import Solved, solve_contacts
from ..wear.worn_mesh import load_face
from . import limits
from .dynamics import Dynamic, Vibration, dynamic_factor, resonance_ratio, running_in_allowance

_FOR_THE_STIFFNESS = Resolution(positions=6)


def rolling(solved: Solved) -> limits.Rolling:
    """Halfway through the engagement. At a spur pair's pitch point both figures are ISO's own."""
    pair = solved.pair
    if solved.driving.plane:
        plane = solved.driving.plane
        lean = cos(plane.base_helix_angle)
        speed = solved.duty.angular_speed * pair.layout.working_radii[0] / 1000
        return limits.Rolling(speed, float(plane.relative_radius(np.array(plane.pitch_roll))) * lean)
    if not solved.paths:
        raise DesignError(
            "pair.teeth", "the flanks have no regular contact to rate", "Mend what `gearmesh analyze` warns of"
        )
    values = {name: np.concatenate([path.values[name] for path in solved.paths]) for name in solved.paths[0].values}
    across = (values["rolling_speed_across"] / values["rolling_speed"]) ** 2
    curvature = values["curvature_min"] * (1 - across) + values["curvature_max"] * across
    speed = float(np.median(values["rolling_speed"])) / 2 / sin(pair.rack.pressure_angle)
    return limits.Rolling(speed, 1 / float(np.median(curvature)))


def _inertia(body: Body, density: float) -> float:
    """In kg·mm², of the solid up to the middle of the teeth."""
    radius, z = body.meridian(body.tooth.root_height + body.tooth.depth / 2)
    rings = pi / 2 * (radius**4 - (body.bore / 2) ** 4)
    return float(1e-9 * density * np.diff(z) @ (rings[1:] + rings[:-1]) / 2)


def stress_limits(solved: Solved, at: limits.Rolling, life: float | None = None) -> Array:
    """σ_HG and σ_FG in MPa, (2, wheels), for a life in hours."""
    pair = solved.pair
    design = pair.design
    film = prod(limits.film_factors(design, at).values())
    if not pair.toothing.has_plane_of_action:  # a point contact lies far outside the range of Z_L Z_v Z_R
        film = min(film, 1.0)
    by_wheel = []
    for body, material in enumerate(limits.materials(design)):
        cycles = limits.load_cycles(design, body, life)
        on_flank = limits.flank_factors(material, cycles, {"film": film})
        on_root = limits.root_factors(design, material, cycles, limits.BLUNT_NOTCH, pair.module)
        by_wheel.append((limits.flank_limit(material, on_flank), limits.root_limit(material, on_root)))
    return np.transpose(by_wheel)


@dataclass(frozen=True)
class Service:
    """The dynamic factor is that of method B in ISO 6336-1, along the contact normal, with the pair's own stiffness."""

    solved: Solved
    is_coarse: bool = False  # its finite elements

    @cached_property
    def exact(self) -> Solved:
        """The pair with no assembly errors."""
        pair = self.solved.pair
        return solve_contacts(without_errors(pair.design)) if pair.has_errors else self.solved

    @cached_property
    def rolling(self) -> limits.Rolling:
        return rolling(self.exact)

    def limits(self, life: float | None = None) -> Array:
        return stress_limits(self.solved, self.rolling, life)

    def _stiffness(self) -> float:
        """At a moderate torque, so that no rating depends on the torque from which it starts."""
        pair = self.solved.pair
        mesh = elastic_mesh(self.exact, wheel_models(self.exact, 1, quiet, self.is_coarse))
        torque = moderate_torque(pair.module, pair.pinion.teeth)
        resolution = Coarse() if self.is_coarse else _FOR_THE_STIFFNESS
        return load_face(self.exact, mesh, torque, 0.0, resolution).mesh_stiffness

    @cached_property
    def _vibration(self) -> Vibration:
        pair = self.exact.pair
        design = pair.design
        levers = pair.lever * pair.speed_ratio, pair.lever
        densities = design.pinion.material.density, design.wheel.material.density
        inertias = list(map(_inertia, self.exact.bodies, densities))
        mass = 1 / float(np.sum(np.square(levers) / inertias)) / min(pair.layout.face_widths)

        tolerances = [pair.tolerances(body, nearest=True) for body in (0, 1)]
        pitch_error = 1000 * max(wheel.single_pitch or 0.0 for wheel in tolerances) * cos(pair.rack.pressure_angle)
        # Arcs have no tolerance of form.
        form_error = 1000 * max(wheel.profile_form or 0.0 for wheel in tolerances) or pitch_error
        pitch_error -= running_in_allowance(design, pitch_error, self.rolling.speed)
        form_error -= running_in_allowance(design, form_error, self.rolling.speed)

        stiffness = self._stiffness()
        plane = self.exact.driving.plane
        contact_ratio = max(self.exact.driving.contact_ratio, 1.0)
        pairs = max(plane.transverse_contact_ratio, 1.0) if plane else contact_ratio
        single_stiffness = stiffness / (0.75 * pairs + 0.25)
        resonance = resonance_ratio(design, stiffness, mass)
        return Vibration(single_stiffness, resonance, contact_ratio, pitch_error, form_error, softens=False)

    def dynamic(self, torque: float) -> Dynamic:
        """Under a nominal torque at the pinion in N·m."""
        pair = self.exact.pair
        face_torque = torque * pair.design.load.application_factor / len(self.solved.halves)
        line_load = 1000 * face_torque / (pair.lever * pair.speed_ratio * min(pair.layout.face_widths))
        return dynamic_factor(pair.design, self._vibration, line_load)

    def torque(self, nominal: float) -> float:
        """With the application factor and the dynamic one, in N·m."""
        has_contact = self.exact.paths or self.exact.driving.plane
        factor = self.dynamic(nominal).factor if has_contact else 1.0
        return nominal * self.solved.pair.design.load.application_factor * factor
