"""The key `drive` of `gearmesh rate --json`. Its loads hold the application factor, and its losses do not."""

from math import inf
from typing import TypedDict

import numpy as np

from ..drive.checks import bearing_duty, key_pressure, weakest_notch
from ..drive.drive import Drive
from ..drive.heat import shaft_speed


class BearingFigures(TypedDict):
    """In the direction of turning that is the harder on it."""

    size: str | None
    place: float
    radial: float
    axial: float
    life: float | None
    static_safety: float | None
    slope: float  # mrad
    turning: str  # forward or reversed


class ShaftCurves(TypedDict):
    """Turning forward. A place stands twice, for the moment just before it and just after it."""

    z: list[float]
    moment: list[float]
    torque: list[float]
    deflection: list[float]


class ShaftFigures(TypedDict):
    deflection: float  # mm, at the mesh, turning forward
    tilt: float  # mrad
    axial_shift: float
    shaft_safety: float
    weakest_notch: str
    weakest_place: float
    key_pressure: float | None
    arrangement: str | None
    bearings: list[BearingFigures]
    curves: ShaftCurves


class DriveFigures(TypedDict):
    pinion: ShaftFigures | None
    wheel: ShaftFigures | None
    losses: dict[str, float]
    efficiency: float
    oil_temperature: float | None  # None where the housing finds no balance
    thermal_power: float | None  # kW
    center_distance_change: float  # mm, as the warm teeth feel it
    contact_shift: float  # mm up the pinion's arc
    mismatch: float  # mm along the face


def _finite(figure: float) -> float | None:
    return figure if figure < inf else None


def shaft_figures(drive: Drive, body: int) -> ShaftFigures | None:
    if not (shaft := drive.shafts[body]):
        return None
    ways = drive.both_ways(shaft, drive.peak_torque)
    forward = ways[0]
    notch = weakest_notch(ways)
    bearings: list[BearingFigures] = []
    for index, bearing in enumerate(shaft.bearings):
        duty = bearing_duty(ways, index, shaft_speed(drive.pair, body))
        bearings.append(
            {
                "size": bearing.size.designation if bearing.size else None,
                "place": bearing.place,
                "radial": duty.load.radial,
                "axial": duty.load.axial,
                "life": _finite(duty.life),
                "static_safety": _finite(duty.static_safety),
                "slope": 1000 * duty.slope,
                "turning": "reversed" if duty.is_reversed else "forward",
            }
        )
    return {
        "deflection": forward.mesh_deflection,
        "tilt": 1000 * float(np.linalg.norm(forward.pose[1])),
        "axial_shift": forward.axial_shift,
        "shaft_safety": notch.safety,
        "weakest_notch": notch.kind,
        "weakest_place": notch.z,
        "key_pressure": max(key_pressure(bent) or 0.0 for bent in ways) or None,
        "arrangement": shaft.arrangement if shaft.has_opposed_bearings else None,
        "bearings": bearings,
        "curves": {
            "z": np.repeat(shaft.beam.z, 2).tolist(),
            "moment": (np.abs(forward.bending.moment).T.ravel() / 1000).tolist(),
            "torque": (np.pad(np.repeat(np.abs(forward.torques), 2), 1) / 1000).tolist(),
            "deflection": np.repeat(np.abs(forward.bending.deflection), 2).tolist(),
        },
    }


def drive_figures(drive: Drive) -> DriveFigures:
    heat = drive.heat
    torque = drive.solved.duty.torque
    losses = heat.losses(torque, heat.warmed_to)
    shift = drive.sensitivity.of(drive.deflection(drive.peak_torque))
    thermal_torque = heat.thermal_torque
    return {
        "pinion": shaft_figures(drive, 0),
        "wheel": shaft_figures(drive, 1),
        "losses": losses._asdict(),
        "efficiency": max(1 - sum(losses) / heat.power(torque), 0.0),
        "oil_temperature": heat.temperature if heat.sets_the_temperature else drive.oil_temperature,
        "thermal_power": thermal_torque and heat.power(thermal_torque) / 1000,
        "center_distance_change": -drive.growth * drive.pair.center_distance + 0.0,
        "contact_shift": shift.height,
        "mismatch": shift.mismatch,
    }
