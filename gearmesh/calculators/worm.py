"""A worm pair's efficiency, and the heat of its reducer beside that of a design."""

from math import cos, degrees, pi, radians, tan
from typing import TypedDict

import numpy as np

from ..design.errors import DesignError
from ..design.file import read_design
from ..design.findings import Finding, Remarks, note, remarks
from ..design.forms.calculators import CALCULATORS
from ..design.progress import Progress
from ..drive.drive import Drive, drive_of
from ..mechanics import worm
from ..meshing.resolve import resolve_pair

_OTHER_LOSSES = note(
    "method",
    f"A worm pair's efficiency includes a factor of {worm.OTHER_LOSSES:g} for losses outside the mesh; its "
    "mesh efficiency does not. The coefficient of friction is taken as constant.",
)


class EfficiencyCurve(TypedDict):
    lead_angle: list[float]
    efficiency: list[float]


class WormFigures(TypedDict):
    lead_angle: float
    efficiency: float
    mesh_efficiency: float
    self_locking: bool
    sliding_speed: float | None


class Reducer(TypedDict):
    efficiency: float
    loss: float  # W
    oil_temperature: float | None  # None with no housing


class WormResult(WormFigures, Remarks):
    reducer: Reducer | None  # given a power or a design
    drive: Reducer | None  # the design's
    curve: EfficiencyCurve


def _reducer(efficiency: float, power: float, cooling: float | None, air_temperature: float) -> Reducer:
    """For a power in W, in a housing that sheds `cooling` W for each K."""
    loss = power * (1 - efficiency)
    return {
        "efficiency": efficiency,
        "loss": loss,
        "oil_temperature": air_temperature + loss / cooling if cooling else None,
    }


def _starts_for(drive: Drive) -> int:
    """The most of 1, 2 and 4 that is usual at its ratio."""
    ratio = 1 / drive.pair.speed_ratio
    return 4 if ratio <= 14 else 2 if ratio <= 28 else 1


def beside_a_worm(drive: Drive, lead: float, friction: float) -> tuple[Reducer, Reducer]:
    """A worm reducer with a lead angle in radians under the drive's duty and in its housing, and then the drive."""
    heat = drive.heat
    housing = drive.heat.housing
    torque = drive.solved.duty.torque
    power = heat.power(torque)
    cooling = housing.area and housing.area * housing.heat_transfer
    own_loss = sum(heat.losses(torque, heat.warmed_to))
    own = _reducer(1 - own_loss / power, power, cooling, housing.air_temperature)
    efficiency = worm.OTHER_LOSSES * worm.mesh_efficiency(lead, friction)
    return _reducer(efficiency, power, cooling, housing.air_temperature), own


def usual_worm(drive: Drive) -> tuple[Reducer, Reducer, Finding]:
    """The same for the calculator's own diameter factor and friction, with a note that says so."""
    diameter_factor, friction = (CALCULATORS["worm"].inputs[name].default for name in ("diameter_factor", "friction"))
    starts = _starts_for(drive)
    text = (
        f"The worm reducer has this drive's duty, ratio and housing, with {starts} starts, a diameter factor of "
        f"{diameter_factor:g} and a friction of {friction:g}. Its losses outside the mesh are taken as "
        f"{100 * (1 - worm.OTHER_LOSSES):.0f} %. `gearmesh calc worm --design` takes other figures."
    )
    return *beside_a_worm(drive, worm.lead_angle(starts, diameter_factor), friction), note("worm", text)


def _mounted_drive(design: str) -> Drive:
    stated = read_design(design)
    if not (stated.has_shafts and (drive := drive_of(resolve_pair(stated)))):
        raise DesignError("design", "it has no shafts, and so no losses beyond its mesh", "Run `gearmesh mount` on it")
    return drive


def run(
    progress: Progress,
    *,
    starts: int,
    diameter_factor: float,
    lead_angle: float | None,
    friction: float,
    module: float | None,
    speed: float,
    power: float | None,
    area: float | None,
    heat_transfer: float,
    air_temperature: float,
    design: str | None,
) -> WormResult:
    drive = _mounted_drive(design) if design else None
    if drive and (power or area):
        raise DesignError("power" if power else "area", "the design gives it", "Leave out one of the two")
    if drive:
        starts = _starts_for(drive)
        speed = drive.pair.design.load.speed
    lead = worm.lead_angle(starts, diameter_factor) if lead_angle is None else radians(lead_angle)
    if lead > radians(60):
        raise DesignError("diameter_factor", "it gives a lead angle over 60°", "Raise it, or use fewer starts")
    mesh = worm.mesh_efficiency(lead, friction)
    angles = np.linspace(0.5, 60, 120)
    reducer = own = None
    if drive:
        reducer, own = beside_a_worm(drive, lead, friction)
    elif power:
        reducer = _reducer(worm.OTHER_LOSSES * mesh, 1000 * power, area and area * heat_transfer, air_temperature)
    return {
        "lead_angle": degrees(lead),
        "efficiency": worm.OTHER_LOSSES * mesh,
        "mesh_efficiency": mesh,
        "self_locking": tan(lead) <= friction,
        "sliding_speed": module and pi * module * starts / tan(lead) * speed / 60_000 / cos(lead),
        "reducer": reducer,
        "drive": own,
        "curve": {
            "lead_angle": angles.tolist(),
            "efficiency": [worm.OTHER_LOSSES * worm.mesh_efficiency(radians(each), friction) for each in angles],
        },
        **remarks([_OTHER_LOSSES]),
    }
