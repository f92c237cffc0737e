"""The calculators' results, laid out."""

from collections.abc import Callable
from typing import Any

from .sheet import Plot, Sheet, Table, curve, rows_of
from .summary import spline_table

Result = dict[str, Any]


def _overlap(result: Result) -> Sheet:
    pair = rows_of(
        result,
        ("approach", "Zone of approach", "", 4),
        ("recess", "Zone of recess", "", 4),
        ("transverse_contact_ratio", "Transverse contact ratio", "", 4),
        ("overlap", "Overlap", "", 4),
        ("nominal_length", "Nominal contact length", "mm", 2),
        ("working_pressure_angle", "Working α, transverse", "°", 3),
    )
    wheels = rows_of(
        result,
        ("addenda", "Addendum h/m", "", 4),
        ("diameter_over_addendum", "d/h", "", 3),
        ("theta", "Θ", "", 4),
    )
    chart = result["chart"]
    figures = [
        Plot(
            label,
            "Θ",
            {f"β {each['helix_angle']:g}°": curve(chart[axis], each[values]) for each in chart["curves"]},
            {"this pair": curve(own, result["theta"])},
            "Curves: unshifted gears",
        )
        for label, axis, values, own in (
            ("d/h", "diameter_over_addendum", "by_ratio", result["diameter_over_addendum"]),
            ("Teeth", "teeth", "by_teeth", result["inputs"]["teeth"]),
        )
    ]
    return Sheet([Table("Contact ratio by zones", ("",), pair), Table("Wheels", ("pinion", "wheel"), wheels)], figures)


def _spline(result: Result) -> Sheet:
    course, loop = result["course"], result["loop"]

    def in_time(label: str, **keys: str) -> Plot:
        return Plot("Time, s", label, {name: curve(course["time"], course[key]) for name, key in keys.items()})

    figures = [
        in_time("Crushing stress, MPa", stress="crushing_stress"),
        in_time("Displacement, µm", approach="approach_um", **{"slip before sliding": "slip_before_sliding_um"}),
        in_time("Compliance, µm/kN", normal="normal_compliance", tangential="tangential_compliance"),
    ]
    if loop:
        hysteresis = {"loop": curve(loop["slip_um"], loop["force"])}
        figures.append(Plot("Slip, µm", "Shear force, N", hysteresis, title="Hysteresis, at the mean torque"))
    return Sheet([spline_table({"": result})], figures)


_SHEETS: dict[str, Callable[[Result], Sheet]] = {
    "overlap": _overlap,
    "spline": _spline,
}


def calculator_sheet(name: str, result: Result) -> Sheet:
    return _SHEETS[name](result)._replace(warnings=result["warnings"], notes=result["notes"])
