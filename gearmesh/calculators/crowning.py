"""A crowned tooth: Popov's figures against Hertz's and the numerical solution on the real face."""

from collections.abc import Callable
from math import exp, inf, log
from typing import TypedDict

import numpy as np

from ..design.findings import Remarks, note, remarks
from ..design.progress import Progress
from ..elasticity.single_contact import Contact, solve_contact
from ..geometry.layout import find_root
from ..geometry.vectors import Array
from ..mechanics.hertz import HertzContact, contact_modulus, hertz, hertz_line
from ..mechanics.popov import PopovContact, popov
from .contact import EDGE_MARGIN, POPOV_CAUTION, failures


class PeakPressures(TypedDict):
    crowning: list[float]
    hertz: list[float]
    numerical: list[float]
    popov: list[float]
    reaches_edge: list[bool]


class CrowningResult(Remarks):
    line_contact_pressure: float
    least_crowning: float | None
    pressure_at_least_crowning: float | None
    popov_least_crowning: float | None
    peak_pressures: PeakPressures


def run(
    progress: Progress,
    *,
    radius: float,
    face_width: float,
    force: float,
    misalignment: float,
    crowning: tuple[float, float],
    steps: int,
    elastic_modulus: float,
    poisson_ratio: float,
) -> CrowningResult:
    modulus = contact_modulus(elastic_modulus, poisson_ratio, elastic_modulus, poisson_ratio)
    half = face_width / 2

    def lengthwise(depth: float) -> float:
        return max(face_width**2 / (8 * depth), radius)

    def by_hertz(depth: float) -> HertzContact:
        return hertz(1 / lengthwise(depth), 1 / radius, force, modulus)

    def by_popov(depth: float) -> PopovContact:
        return popov(radius, lengthwise(depth), force, elastic_modulus)

    def least(patch: Callable[[float], HertzContact | PopovContact]) -> float | None:
        """A misalignment moves the patch along the parabola, and leaves its shape alone."""

        def over(log_depth: float) -> float:
            depth = exp(log_depth)
            return float(misalignment / face_width * lengthwise(depth) + patch(depth).semi_major - half)

        low = log(face_width**2 / (8e9 * radius))
        high = log(face_width**2 / (8 * radius))
        return exp(find_root(over, low, high)) if over(low) > 0 > over(high) else None

    def numerical(depth: float) -> Contact:
        def gap(x: Array, y: Array) -> Array:
            return x**2 / (2 * lengthwise(depth)) - misalignment * x / face_width + y**2 / (2 * radius)

        return solve_contact(gap, force, modulus, limits=((-half, half), (-inf, inf)), cells=96)

    depths = np.linspace(min(crowning), max(crowning), steps).tolist()
    solved = []
    for number, depth in enumerate(depths):
        progress(number / steps, "Solving the contacts")
        solved.append(numerical(depth))
    enough = least(by_hertz)
    findings = [*failures(*solved), POPOV_CAUTION]
    if any(found.reaches_edge for found in solved):
        text = (
            "Where the patch reaches the end of the face, the pressure on that edge depends on the grid. The "
            f"numerical figure then leaves out the last {100 * EDGE_MARGIN:g} % of the face. Hertz's does not apply."
        )
        findings.append(note("patch_at_face_end", text))
    return {
        "line_contact_pressure": float(hertz_line(1 / radius, force / face_width, modulus)[1]),
        "least_crowning": enough,
        "pressure_at_least_crowning": enough and float(by_hertz(enough).peak_pressure),
        "popov_least_crowning": least(by_popov),
        "peak_pressures": {
            "crowning": depths,
            "hertz": [float(by_hertz(depth).peak_pressure) for depth in depths],
            "numerical": [found.peak(EDGE_MARGIN if found.reaches_edge else 0) for found in solved],
            "popov": [by_popov(depth).peak_pressure for depth in depths],
            "reaches_edge": [found.reaches_edge for found in solved],
        },
        **remarks(findings),
    }
