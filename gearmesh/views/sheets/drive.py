"""Shafts, bearings and heat, laid out."""

import numpy as np

from ...advice.verdict import safety_text, verdict
from ...analysis.drive import DriveFigures, ShaftFigures, drive_figures
from ...design.model import WHEELS
from ...studies.mounting import Mounted
from .sheet import Entry, Plot, Sheet, Table, beside, curve, known_rows, scaled

_LONGEST_LIFE = 1e6  # h; a longer one means nothing


def _shafts(drive: DriveFigures) -> dict[str, ShaftFigures]:
    return {name: shaft for name, shaft in zip(WHEELS, (drive["pinion"], drive["wheel"]), strict=True) if shaft}


def _shaft(shaft: ShaftFigures) -> list[Entry]:
    return [
        ("Deflection at the mesh", 1000 * shaft["deflection"], "µm", 1),
        ("Tilt of the wheel", shaft["tilt"], "mrad", 3),
        ("Axial shift", 1000 * shaft["axial_shift"], "µm", 1),
        ("Fatigue safety", safety_text(shaft["shaft_safety"]), "", None),
        ("  at the", shaft["weakest_notch"], "", None),
        ("  at z", shaft["weakest_place"], "mm", 1),
        ("Key's pressure", shaft["key_pressure"], "MPa", 0),
    ]


def _life(hours: float | None) -> str | None:
    if hours is None:
        return None
    return f"> {_LONGEST_LIFE:.0f}" if hours > _LONGEST_LIFE else f"{float(f'{hours:.3g}'):.10g}"


def _bearings(name: str, shaft: ShaftFigures) -> Table:
    columns: dict[str, list[Entry]] = {
        f"at {bearing['place']:g} mm": [
            ("Size", bearing["size"], "", None),
            ("Harder way of turning", bearing["turning"], "", None),
            ("Radial load", bearing["radial"], "N", 0),
            ("Axial load", bearing["axial"], "N", 0),
            ("Life L10", _life(bearing["life"]), "h", None),
            ("Static safety", bearing["static_safety"], "", 1),
            ("Slope", bearing["slope"], "mrad", 2),
        ]
        for bearing in shaft["bearings"]
    }
    arranged = f", {shaft['arrangement'].replace('-', ' ')}" if shaft["arrangement"] else ""
    return beside(f"{name.capitalize()}'s bearings{arranged}", columns)


def drive_tables(drive: DriveFigures) -> list[Table]:
    shafts = _shafts(drive)
    losses = drive["losses"]
    heat = known_rows(
        ("Losses", sum(losses.values()), "W", 1),
        *((f"  {name}", loss, "W", 1) for name, loss in losses.items()),
        ("Efficiency of the drive", drive["efficiency"], "", 4),
        ("Oil temperature", drive["oil_temperature"], "°C", 1),
        ("Power that the housing cools", drive["thermal_power"], "kW", None),
        ("Center distance, by heat", scaled(drive["center_distance_change"] or None, 1000), "µm", 1),
        ("Contact moves up its arc", drive["contact_shift"] or None, "mm", 3),
        ("Mismatch along the face", scaled(drive["mismatch"] or None, 1000), "µm", 1),
    )
    return [
        beside("Shafts", {name: _shaft(shaft) for name, shaft in shafts.items()}),
        *(_bearings(name, shaft) for name, shaft in shafts.items()),
        Table("Losses and heat", ("",), heat),
    ]


def shaft_plots(drive: DriveFigures) -> list[Plot]:
    plots = []
    for name, shaft in _shafts(drive).items():
        curves = shaft["curves"]
        z = curves["z"]
        places = [bearing["place"] for bearing in shaft["bearings"]]
        moments = {"bending": curve(z, curves["moment"]), "torque": curve(z, curves["torque"])}
        deflection = 1000 * np.array(curves["deflection"])
        title = f"{name.capitalize()}'s shaft"
        plots += [
            Plot("z, mm", "Moment, N·m", moments, {"bearings": curve(places, [0, 0])}, f"{title}: moments"),
            Plot(
                "z, mm",
                "Deflection, µm",
                {"deflection": curve(z, deflection)},
                {"bearings": curve(places, np.interp(places, z, deflection))},
                f"{title}: deflection",
            ),
        ]
    return plots


def mounting_sheet(found: Mounted) -> Sheet:
    rated = found.rated
    headlines = [verdict(rated)] if rated.holds else []
    if not rated.drive:
        return Sheet([], findings=found.findings)
    drive = drive_figures(rated.drive)
    return Sheet(drive_tables(drive), shaft_plots(drive), found.findings, headlines)
