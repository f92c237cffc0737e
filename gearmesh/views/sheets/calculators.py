"""The calculators' results, laid out."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np

from ...calculators.contact import ContactResult, Patch, PressurePicture
from ...calculators.crowning import CrowningResult
from ...calculators.overlap import OverlapResult
from ...calculators.spline import SplineResult
from ...calculators.turned import TurnedResult
from ...calculators.worm import Reducer, WormResult
from ...design.findings import Remarks, findings_of
from .sheet import Entry, Map, Plot, Sheet, Table, beside, curve, known_rows, numbers, row
from .spline import spline_table


def _patch(patch: Patch, edge_pressure: float | None = None, approach: float | None = None) -> list[Entry]:
    return [
        ("Long semi-axis", patch["semi_major"], "mm", None),
        ("Short semi-axis", patch["semi_minor"], "mm", None),
        ("Peak pressure", patch["peak_pressure"], "MPa", None),
        ("  on the edge, by this grid", edge_pressure, "MPa", 0),
        ("Approach", approach, "mm", None),
    ]


def _pressure(picture: PressurePicture, title: str) -> Map:
    values = numbers(picture["pressure"]).T
    x, y = curve(picture["x"], picture["y"])
    return Map("Along the patch, mm", "Across the patch, mm", x, y, np.where(values > 0, values, np.nan), title)


def _contact(result: ContactResult) -> Sheet:
    exact, numerical, popov = result["hertz"], result["numerical"], result["popov"]
    methods = {"Hertz": exact, "numerical": numerical, "Popov": popov}
    columns = {
        "Hertz": _patch(exact, approach=exact["approach"]),
        "numerical": _patch(numerical, approach=numerical["approach"]),
        "Popov": _patch(popov),
    }
    drawn = _pressure(result["picture"], "Numerical pressure, MPa")
    shares = np.linspace(-1, 1, 101)
    sections = {
        name: (each["semi_major"] * shares, each["peak_pressure"] * (1 - shares**2) ** (0.5 if name == "Hertz" else 1))
        for name, each in methods.items()
    }
    sections["numerical"] = drawn.x, np.nan_to_num(drawn.values[len(drawn.y) // 2])
    return Sheet([beside("Contact", columns)], [drawn, Plot(drawn.x_label, "Pressure, MPa", sections)])


def _crowning(result: CrowningResult) -> Sheet:
    found = result["peak_pressures"]
    methods = {"Hertz": found["hertz"], "numerical": found["numerical"], "Popov": found["popov"]}
    least = known_rows(
        ("Least that keeps the patch on the face", result["least_crowning"], "mm", None),
        ("  its peak pressure", result["pressure_at_least_crowning"], "MPa", 0),
        ("  the least by Popov's formula", result["popov_least_crowning"], "mm", None),
        ("Line contact, aligned", result["line_contact_pressure"], "MPa", 0),
    )
    peaks = [
        row(
            f"Crowning {depth:.4g} mm" + ", to the edge" * edge,
            [each[index] for each in methods.values()],
            "MPa",
            0,
        )
        for index, (depth, edge) in enumerate(zip(found["crowning"], found["reaches_edge"], strict=True))
    ]
    curves = {name: curve(found["crowning"], each) for name, each in methods.items()}
    curves["line contact"] = curve(found["crowning"], [result["line_contact_pressure"]] * len(peaks))
    tables = [Table("Crowning", ("",), least), Table("Peak pressure", tuple(methods), peaks)]
    return Sheet(tables, [Plot("Crowning, mm", "Peak pressure, MPa", curves)])


def _turned(result: TurnedResult) -> Sheet:
    teeth = known_rows(
        ("Relative radius", result["radius"], "mm", 3),
        ("Their best angle", result["best_angle"], "°", 4),
        ("Angle taken", result["angle"], "°", 4),
        ("Dedendum deeper by", result["extra_dedendum"], "mm", 3),
        ("Line contact, not turned", result["line_contact_pressure"], "MPa", 0),
    )
    theirs, real = result["assumed_gap"], result["real_flanks"]
    methods = {
        "Popov": _patch(result["popov"]),
        "their gap": _patch(theirs, theirs["edge_pressure"]),
        "real flanks": _patch(real, real["edge_pressure"]),
    }
    tables = [Table("Turned teeth", ("",), teeth), beside("Their formula, and elasticity on", methods)]
    return Sheet(tables, [_pressure(result["picture"], "Pressure on the real flanks, MPa")])


def _overlap(result: OverlapResult) -> Sheet:
    pair = known_rows(
        ("Zone of approach", result["approach"], "", 4),
        ("Zone of recess", result["recess"], "", 4),
        ("Transverse contact ratio", result["transverse_contact_ratio"], "", 4),
        ("Overlap", result["overlap"], "", 4),
        ("Nominal contact length", result["nominal_length"], "mm", 2),
        ("Working α, transverse", result["working_pressure_angle"], "°", 3),
    )
    wheels = known_rows(
        ("Addendum h/m", result["addenda"], "", 4),
        ("d/h", result["diameter_over_addendum"], "", 3),
        ("Θ", result["theta"], "", 4),
    )
    chart = result["chart"]
    named = {f"β {each['helix_angle']:g}°": each for each in chart["curves"]}
    by_ratio = {name: curve(chart["diameter_over_addendum"], each["by_ratio"]) for name, each in named.items()}
    by_teeth = {name: curve(chart["teeth"], each["by_teeth"]) for name, each in named.items()}
    figures = [
        Plot(label, "Θ", curves, {"this pair": curve(own, result["theta"])}, "Curves: unshifted gears")
        for label, curves, own in (
            ("d/h", by_ratio, result["diameter_over_addendum"]),
            ("Teeth", by_teeth, result["inputs"]["teeth"]),
        )
    ]
    return Sheet([Table("Contact ratio by zones", ("",), pair), Table("Wheels", ("pinion", "wheel"), wheels)], figures)


def _spline(result: SplineResult) -> Sheet:
    course, loop = result["course"], result["loop"]

    def in_time(label: str, curves: Mapping[str, list[float]]) -> Plot:
        return Plot("Time, s", label, {name: curve(course["time"], values) for name, values in curves.items()})

    displacements = {"approach": course["approach_um"], "slip before sliding": course["slip_before_sliding_um"]}
    compliances = {"normal": course["normal_compliance"], "tangential": course["tangential_compliance"]}
    figures = [
        in_time("Crushing stress, MPa", {"stress": course["crushing_stress"]}),
        in_time("Displacement, µm", displacements),
        in_time("Compliance, µm/kN", compliances),
    ]
    if loop:
        hysteresis = {"loop": curve(loop["slip_um"], loop["force"])}
        figures.append(Plot("Slip, µm", "Shear force, N", hysteresis, title="Hysteresis, at the mean torque"))
    return Sheet([spline_table({"": result})], figures)


def reducers_table(worm: Reducer, drive: Reducer | None) -> Table:
    columns: dict[str, list[Entry]] = {
        name: [
            ("Efficiency", reducer["efficiency"], "", 3),
            ("Loss", reducer["loss"], "W", 0),
            ("Oil temperature", reducer["oil_temperature"], "°C", 0),
        ]
        for name, reducer in (("this drive", drive), ("worm", worm))
        if reducer
    }
    return beside("Beside a worm reducer" if drive else "Its reducer", columns)


def _worm(result: WormResult) -> Sheet:
    rows = known_rows(
        ("Lead angle", result["lead_angle"], "°", 3),
        ("Efficiency", result["efficiency"], "", 4),
        ("  of the mesh alone", result["mesh_efficiency"], "", 4),
        ("Self-locking", result["self_locking"], "", None),
        ("Sliding speed", result["sliding_speed"], "m/s", None),
    )
    own = {"this worm": curve([result["lead_angle"]], [result["efficiency"]])}
    others = curve(result["curve"]["lead_angle"], result["curve"]["efficiency"])
    plot = Plot("Lead angle, °", "Efficiency", {"at this friction": others}, own)
    reducers = [reducers_table(reducer, result["drive"])] if (reducer := result["reducer"]) else []
    return Sheet([Table("Worm pair", ("",), rows), *reducers], [plot])


_SHEETS: dict[str, Callable[[Any], Sheet]] = {
    "contact": _contact,
    "crowning": _crowning,
    "turned": _turned,
    "overlap": _overlap,
    "spline": _spline,
    "worm": _worm,
}


def calculator_sheet(name: str, result: Mapping[str, Any]) -> Sheet:
    """Of what `calculate` gave for that name."""
    return _SHEETS[name](result)._replace(findings=findings_of(cast(Remarks, result)))
