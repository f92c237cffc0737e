"""One contact by Hertz, by the numerical solution, and by Popov."""

from collections.abc import Iterator
from typing import TypedDict

import numpy as np

from ..design.findings import Finding, Remarks, fault, note, remarks, warning
from ..design.progress import Progress
from ..elasticity.single_contact import Contact, solve_contact
from ..mechanics.hertz import contact_modulus, hertz
from ..mechanics.layer import Layer
from ..mechanics.popov import PopovContact, popov

POPOV_CAUTION = note(
    "popov_unsafe",
    "Popov's formula rests on a Winkler foundation. For a long patch it lies far below elasticity's pressure, "
    "which is the unsafe side. Never use it as a strength figure.",
)
EDGE_MARGIN = 0.03  # of the face, left out beside its ends


class Patch(TypedDict):
    semi_major: float
    semi_minor: float
    peak_pressure: float


class ElasticPatch(Patch):
    approach: float


class NumericalPatch(ElasticPatch):
    converged: bool
    reaches_border: bool


class PressurePicture(TypedDict):
    x: list[float]
    y: list[float]
    pressure: list[list[float]]  # (x, y)


class ContactResult(Remarks):
    hertz: ElasticPatch
    numerical: NumericalPatch
    popov: Patch
    picture: PressurePicture


def failures(*contacts: Contact) -> Iterator[Finding]:
    if not all(contact.converged for contact in contacts):
        yield fault("not_converged", "The numerical solution did not converge, so its figures are not reliable.")
    if any(contact.reaches_border for contact in contacts):
        yield warning(
            "patch_at_grid_border",
            "The patch reaches the border of its grid, so the numerical figures are not reliable.",
        )


def popov_patch(found: PopovContact) -> Patch:
    return {"semi_major": found.semi_major, "semi_minor": found.semi_minor, "peak_pressure": found.peak_pressure}


def pressure_picture(contact: Contact) -> PressurePicture:
    """Thinned to what a picture needs."""
    every = np.s_[:: max(len(contact.x) // 128, 1)]
    pressure = contact.pressure[every, every].round(2)
    return {"x": contact.x[every].tolist(), "y": contact.y[every].tolist(), "pressure": pressure.tolist()}


def run(
    progress: Progress,
    *,
    radii: tuple[float, float],
    force: float,
    elastic_modulus: float,
    poisson_ratio: float,
    layer: float | str,
    layer_exponent: float,
    cells: int,
) -> ContactResult:
    small, large = sorted(radii)
    rough = Layer.of(layer, layer_exponent)
    modulus = contact_modulus(elastic_modulus, poisson_ratio, elastic_modulus, poisson_ratio)
    exact = hertz(1 / large, 1 / small, force, modulus)
    found = solve_contact(lambda x, y: x**2 / (2 * large) + y**2 / (2 * small), force, modulus, rough, cells=cells)
    findings = [*failures(found), *(warning("rough_layer", text) for text in rough.cautions(found.peak()))]
    if found.semi_axes[1] > 0.3 * small:
        text = "The patch is not small beside the radii, so half-spaces describe it badly. Lower the force."
        findings.append(warning("patch_too_large", text))
    return {
        "hertz": {
            "semi_major": float(exact.semi_major),
            "semi_minor": float(exact.semi_minor),
            "peak_pressure": float(exact.peak_pressure),
            "approach": float(exact.approach),
        },
        "numerical": {
            "semi_major": found.semi_axes[0],
            "semi_minor": found.semi_axes[1],
            "peak_pressure": found.peak(),
            "approach": found.approach,
            "converged": found.converged,
            "reaches_border": found.reaches_border,
        },
        "popov": popov_patch(popov(small, large, force, elastic_modulus)),
        "picture": pressure_picture(found),
        **remarks([*findings, POPOV_CAUTION]),
    }
