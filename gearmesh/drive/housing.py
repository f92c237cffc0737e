"""A housing that keeps a drive cool, and an oil that suits it."""

from math import pi
from typing import Any, NamedTuple

import numpy as np

from ..design.findings import Finding, note
from ..design.model import Design, without_errors
from ..geometry.layout import rounded_up
from ..geometry.vectors import cylindrical
from ..meshing.solved import solve_contacts
from .drive import Drive
from .layouts import CLEARANCE
from .oil import recommended_grade
from .room import cylinder_outline, wheel_outline

_UNDER_THE_LIMIT = 10.0  # K by which a chosen housing keeps the oil under its limit


class Mounting(NamedTuple):
    changes: dict[str, Any]
    reasons: list[Finding]


def box_area(drive: Drive) -> float:
    """In m², of a plain box round the wheels and the bearings, with its walls and a sump."""
    corners = []
    for body, frame, shaft in zip(drive.solved.bodies, drive.pair.nominal_shafts, drive.shafts, strict=True):
        rings = list(map(cylinder_outline, shaft.rings)) if shaft else []
        outline = np.concatenate([*wheel_outline(body), *rings])[:, None]
        corners.append(frame.place(cylindrical(outline.imag, np.arange(16) * pi / 8, outline.real).reshape(3, -1)))
    sides = np.ptp(np.hstack(corners), axis=1) + 2 * (4 * CLEARANCE + 2 * drive.pair.module)
    return float(2e-6 * sides @ np.roll(sides, 1))


def _cool_temperature(drive: Drive) -> float:
    housing = drive.pair.design.housing
    return max(housing.oil_limit - _UNDER_THE_LIMIT, (housing.oil_limit + housing.air_temperature) / 2)


def cool_area(drive: Drive) -> float:
    """In m², of a housing that keeps the oil well under its limit."""
    return rounded_up(drive.heat.area_for(_cool_temperature(drive)), 2)


def exact_drive(design: Design) -> Drive:
    """With no assembly errors."""
    return Drive(solve_contacts(without_errors(design)))


def housing_and_oil(design: Design) -> Mounting:
    changes: dict[str, Any] = {}
    reasons = []
    stated = design.values()
    drive = exact_drive(design)
    box = rounded_up(box_area(drive), 2)
    if not stated.keys() & {"load.oil_grade", "load.viscosity"}:
        housed = exact_drive(design.with_values({"housing.area": design.housing.area or max(box, cool_area(drive))}))
        grade = changes["load.oil_grade"] = recommended_grade(drive.solved, housed.oil_temperature)
        reasons.append(note("oil", f"An oil of ISO VG {grade} suits the pitch line's speed and the oil's temperature."))
        drive = exact_drive(design.with_values(changes))
    if not design.housing.area:
        needed = cool_area(drive)
        changes["housing.area"] = max(box, needed)
        cool = f"keeps the oil at {_cool_temperature(drive):g} °C"
        text = f"A plain box round the drive has {box:g} m², and {needed:g} m² {cool}."
        reasons.append(note("housing", text + (" So the housing needs fins, or a fan." if needed > box else "")))
    return Mounting(changes, reasons)
