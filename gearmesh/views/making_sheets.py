"""A tool path and a measurement, laid out."""

import numpy as np

from ..analysis.measurement import Measurement
from ..design.findings import Finding, findings_of
from ..export.cutting.plan import Plan
from ..export.cutting.setup import setup_rows
from ..making.verdict import GRID
from .sheets.sheet import Map, Plot, Sheet, Table, curve, figure, known_rows, numbers

_LEAST_SCALE = 1.0  # µm either way; a finer one would colour a measuring machine's noise


def measurement_sheet(result: Measurement) -> Sheet:
    judged = [
        (each["name"].capitalize(), figure(each["value"], 1), figure(each["tolerance"], 1), "µm")
        for each in result["judged"]
    ]
    names = [f"{flank['flank'].capitalize()} {flank['arc']}" for flank in result["flanks"]]
    flanks = [
        (name, figure(flank["slope"], 1), figure(flank["crowning"], 1), "µm")
        for name, flank in zip(names, result["flanks"], strict=True)
    ]
    fit = known_rows(
        ("Points on working flanks", f"{result['points_on_flanks']} of {len(result['deviations'])}", "", None),
        ("Turn about the axis", result["turn"], "°", 4),
        ("Noise", result["noise"], "µm", 2),
    )
    tables = [
        Table("Against the grade", ("error", "allowed"), list(judged)),
        Table("Mean flanks", ("slope", "crowning"), list(flanks)),
        Table("The fit", ("",), fit),
    ]
    across, along = (50 + 50 * places for places in GRID)
    deviations = numbers([flank["deviations"] for flank in result["flanks"]])
    greatest = float(np.abs(deviations[np.isfinite(deviations)]).max(initial=_LEAST_SCALE))
    maps = [
        Map(
            "Along the face, %",
            "Up the arc, %",
            along,
            across,
            of_flank,
            f"{name}: excess metal in µm",
            scale=(-greatest, greatest),
        )
        for name, of_flank in zip(names, deviations, strict=True)
    ]
    teeth = np.arange(len(result["pitch_errors"]))
    by_tooth = {"place": curve(teeth, result["pitch_errors"]), "thickness": curve(teeth, result["thickness_errors"])}
    verdict = f"The wheel is {'within' if result['within_tolerance'] else 'outside'} its tolerances."
    return Sheet(
        tables, [*maps, Plot("Tooth", "Error, µm", {}, by_tooth, "Each tooth")], findings_of(result), [verdict]
    )


def toolpath_sheet(plan: Plan, findings: list[Finding]) -> Sheet:
    (_, *columns), *rows = setup_rows(plan)
    table = Table("Tools, in mm", tuple(columns), [(*row, "") for row in rows])
    paths = {}
    for operation in plan.operations:
        poses = operation.passes.poses[:, :, operation.passes.poses.shape[2] // 2]
        _, y, z, _ = operation.cutter.machine.axes(poses)
        paths[f"{operation.name}ing"] = curve(y, z)
    section = Plot("Y, mm", "Z, mm", {}, paths, "The ball's centre in each pass, at mid-face", true_shape=True)
    passes = plan.operations[1].passes
    maps = []
    for name, side in (("Driving", passes.climbs), ("Coasting", ~passes.climbs)):
        left = 1000 * passes.left[side][::-1]
        along, up = (np.linspace(0, 100, count) for count in left.shape[::-1])
        maps.append(
            Map("Along the face, %", "Passes from the root, %", along, up, left, f"{name} side: stock left in µm")
        )
    return Sheet([table], [section, *maps], findings)
