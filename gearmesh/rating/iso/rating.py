"""The standard's stresses and safety factors, with every factor that went into them, and its range."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import degrees, inf, prod, sqrt
from typing import Any, TypedDict

import numpy as np

from ...design.model import without_errors
from .. import limits
from ..dynamics import Dynamic
from . import bending, pitting
from .loads import load_factors
from .mesh import BOTH, Mesh


class IsoFigures(TypedDict):
    """`factors` has the keys of [iso_6336], and `application` and `dynamic`."""

    tangential_force: float
    nominal_contact_stress: float
    contact_stress: list[float]
    flank_limit: list[float]
    pitting_safety: list[float]
    nominal_root_stress: list[float]
    root_stress: list[float]
    root_limit: list[float]
    bending_safety: list[float]
    factors: dict[str, Any]


def beyond_its_formulas(mesh: Mesh) -> str | None:
    """Why the standard can give no figure at all."""
    if mesh.half_width <= 0:
        return "its faces do not meet"
    if not 1 <= mesh.transverse_ratio < 3.5:
        return f"its transverse contact ratio is {mesh.transverse_ratio:.2f}"
    try:
        sound = all(min(bending.root(mesh, body)[:3]) > 0 and pitting.inner_point(mesh, body) for body in BOTH)
    except (ValueError, ZeroDivisionError):
        sound = False
    return None if sound else "its teeth have no root section by the standard's formulas"


@dataclass(frozen=True)
class Iso:
    mesh: Mesh

    @cached_property
    def _roots(self) -> list[bending.Root]:
        return [bending.root(self.mesh, body) for body in BOTH]

    def _with_choices(self, factors: dict[str, Any]) -> dict[str, Any]:
        return {name: np.array(self.mesh.chosen(name, factor)) for name, factor in factors.items()}

    @cached_property
    def _of_the_flanks(self) -> dict[str, Any]:
        each = (pitting.zone, pitting.elasticity, pitting.contact_ratio, pitting.helix)
        return self._with_choices({factor.__name__: factor(self.mesh) for factor in each})

    @cached_property
    def _of_the_roots(self) -> dict[str, Any]:
        return self._with_choices(
            {
                "form": [bending.form(self.mesh, root) for root in self._roots],
                "stress_correction": list(map(bending.stress_correction, self._roots)),
                "root_helix": bending.root_helix(self.mesh),
                "rim": [bending.rim(self.mesh, body) for body in BOTH],
            }
        )

    @cached_property
    def _work_hardening(self) -> list[tuple[float, float]]:
        return [pitting.work_hardening(self.mesh, body) for body in BOTH]

    def _of_the_limits(self, life: float | None) -> tuple[dict[str, Any], ...]:
        mesh = self.mesh
        film = limits.film_factors(mesh.design, limits.Rolling(mesh.speed, mesh.relative_radius))
        flanks = []
        roots = []
        for body, material in enumerate(limits.materials(mesh.design)):
            cycles = limits.load_cycles(mesh.design, body, life)
            notch = limits.Notch(self._roots[body].sharpness, self._of_the_roots["stress_correction"][body])
            flanks.append(limits.flank_factors(material, cycles, film, self._work_hardening[body]))
            roots.append(limits.root_factors(mesh.design, material, cycles, notch, mesh.module))
        return tuple(
            self._with_choices({name: [pinion[name], wheel[name]] for name in pinion})
            for pinion, wheel in (flanks, roots)
        )

    @cached_property
    def _exactly_mounted(self) -> "Iso | None":
        pair = self.mesh.pair
        mesh = Mesh(replace(pair, design=without_errors(pair.design)), self.mesh.bodies)
        return Iso(mesh) if pair.has_errors and not beyond_its_formulas(mesh) else None

    def at(self, torque: float, life: float | None = None) -> tuple[IsoFigures, Dynamic]:
        """Under a torque in N·m at the design's pinion, and for a life in hours.

        An error of assembly earns nothing: where the formulas favour it, the figures are those of the exact pair.
        """
        load = self.mesh.design.load

        def margin(rating: tuple[IsoFigures, Dynamic]) -> float:
            pitting_margin = min(rating[0]["pitting_safety"]) / load.pitting_safety
            return min(pitting_margin, min(rating[0]["bending_safety"]) / load.bending_safety)

        return min((iso._as_mounted(torque, life) for iso in (self, self._exactly_mounted) if iso), key=margin)

    def _as_mounted(self, torque: float, life: float | None) -> tuple[IsoFigures, Dynamic]:
        mesh = self.mesh
        design = mesh.design
        force = 2000 * torque / mesh.diameter(0)
        application = design.load.application_factor
        loads = load_factors(mesh, application * force / mesh.width, float(self._of_the_flanks["contact_ratio"]))
        service = application * loads.dynamic.factor

        deflection = application * force / mesh.width / loads.mesh_stiffness
        single_pair = mesh.chosen("single_pair", [pitting.single_pair(mesh, body, deflection) for body in BOTH])
        curvature = 1 / mesh.diameter(0) + 1 / mesh.diameter(1)  # (u + 1) / (u d1)
        nominal = prod(self._of_the_flanks.values()) * sqrt(force * curvature / mesh.width)
        contact = np.array(single_pair) * nominal * sqrt(service * loads.face_load * loads.transverse_load)
        nominal_root = force / (mesh.halves * mesh.root_widths * mesh.module) * prod(self._of_the_roots.values())
        root = nominal_root * service * loads.root_face_load * loads.root_transverse_load

        on_flanks, on_roots = self._of_the_limits(life)
        materials = limits.materials(design)
        flank_limit = np.array([material.contact_limit for material in materials]) * prod(on_flanks.values())
        root_limit = np.array([2 * material.bending_limit for material in materials]) * prod(on_roots.values())
        factors = {
            "application": application,
            **loads._asdict(),
            "dynamic": loads.dynamic.factor,
            **self._of_the_flanks,
        }
        factors |= {"single_pair": single_pair, **on_flanks, **self._of_the_roots, **on_roots}
        figures: IsoFigures = {
            "tangential_force": force,
            "nominal_contact_stress": float(nominal),
            "contact_stress": contact.tolist(),
            "flank_limit": flank_limit.tolist(),
            "pitting_safety": (flank_limit / contact).tolist(),
            "nominal_root_stress": nominal_root.tolist(),
            "root_stress": root.tolist(),
            "root_limit": root_limit.tolist(),
            "bending_safety": (root_limit / root).tolist(),
            "factors": {name: np.asarray(factor).tolist() for name, factor in factors.items()},
        }
        return figures, loads.dynamic

    def out_of_range(self) -> Iterator[str]:
        mesh = self.mesh
        wheels = mesh.design.pinion, mesh.design.wheel
        for what, value, low, high in (
            ("transverse contact ratio", mesh.transverse_ratio, 1, 2.5),
            ("helix angle", degrees(mesh.helix_angle), 0, 30),
            ("pressure angle", degrees(mesh.pressure_angle), 15, 25),
            ("notch parameter", min(root.sharpness for root in self._roots), 1, 8),
            ("notch parameter", max(root.sharpness for root in self._roots), 0, 8),
            ("thinner rim, in tooth depths,", min(bending.rim_share(mesh, body) for body in BOTH), 0.5, inf),
            ("oil's viscosity at 40 °C, in mm²/s,", mesh.design.load.grade, 10, 500),
            ("roots' Rz, in µm,", limits.RZ_PER_RA * max(wheel.root_roughness for wheel in wheels), 0, 40),
            ("number of load cycles", max(limits.load_cycles(mesh.design, body) for body in BOTH), 0, 1e10),
        ):
            if not low - 1e-6 <= value <= high + 1e-6:
                yield f"the {what} is {value:.3g}, " + (f"over {high:g}" if value > high else f"under {low:g}")
