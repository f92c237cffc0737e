"""The machinist's sheet: the blank as it lies on the machine, the zero, the tools and the time."""

import cmath
from collections.abc import Iterator, Sequence

import numpy as np

from ...design.findings import Finding
from ...geometry.inspection.sections import axial_outlines
from ...making.cutter import NECK
from ..drawing.blank import extent
from ..drawing.data import Row
from ..drawing.notes import draw_notes
from ..drawing.paper import Paper, figure, scale_for, scale_text, wrapped
from .plan import UNPROVED, Plan

_MIDDLE = 135 + 165j
_ROOM = 195.0


def _view(plan: Plan) -> Paper:
    """From the front of the machine, with X to the right and Z up."""
    finish = plan.operations[1]
    cutter = finish.cutter
    body = finish.cutter.solid.body
    machine = cutter.machine
    way = cmath.rect(1, -machine.tilt)
    halves = [outline - machine.zero for outline in axial_outlines(body, body.bore / 2)]
    outlines = [way * each for half in halves for each in (half, half.conj())]
    x, _, z, _ = machine.axes(finish.passes.poses[:, -1, finish.passes.poses.shape[2] // 2])
    tip = complex(x, z - cutter.radius)
    tool = tip + np.array([0, cutter.radius * (1 + 1j), cutter.radius + 1j * finish.stick_out])
    tool = np.append(tool, tip + cutter.holder / 2 + 1j * (finish.stick_out + np.array([0, cutter.holder])))
    outlines.append(np.append(tool, (2 * tip.real - tool.conj())[::-1]))
    every = np.concatenate([*outlines, [0]])
    paper = Paper(scale_for(_ROOM / max(np.ptp(every.real), np.ptp(every.imag))))
    zero = _MIDDLE - paper.scale * complex(every.real.min() + every.real.max(), every.imag.min() + every.imag.max()) / 2
    for outline in outlines:
        paper.line(zero + paper.scale * outline, closed=True)
    low, high = (paper.scale * (end - machine.zero) for end in extent(body))
    paper.line([zero + way * (low - 5), zero + way * (high + 10)], "centre")
    paper.text("+z of the wheel", zero + way * (high + 12) - 3j)
    paper.circle(zero, 1.5, "thin")
    for name, direction in (("X", 1), ("Z", 1j)):
        paper.line([zero, zero + 18 * direction], "dimensions")
        paper.arrow(zero + 18 * direction, direction)
        paper.text(name, zero + 18 * direction + 1.5 + 2.5j, 3.5)
    return paper


def setup_rows(plan: Plan) -> list[Row]:
    """A label, and a figure for roughing and for finishing."""
    operations = plan.operations
    return [
        ("", "T1, rough", "T2, finish"),
        ("Ball's diameter", *(figure(2 * each.cutter.radius) for each in operations)),
        ("Neck's diameter, at most", *(figure(2 * NECK * each.cutter.radius, 2) for each in operations)),
        ("Stick-out, at least", *(figure(each.stick_out) for each in operations)),
        ("Holder's diameter, at most", *(figure(each.cutter.holder) for each in operations)),
        ("Stock that is left; scallop", figure(plan.settings["stock"]), figure(plan.settings["scallop"], 4)),
        ("Passes in each space", *(str(plan.space(each).shape[1]) for each in operations)),
        ("Safe Z", *(figure(plan.safe_z(each)) for each in operations)),
        ("Time in minutes, about", *(f"{plan.minutes(each):.0f}" for each in operations)),
    ]


def _blank_rows(plan: Plan) -> Iterator[Row]:
    body = plan.operations[0].cutter.solid.body
    settings = plan.settings
    yield ("Blank, turned to its drawing",)
    yield (
        "Greatest diameter; length",
        f"{figure(2 * body.tooth.greatest_tip_radius)}; {figure(float(np.ptp(extent(body))))}",
    )
    yield "Teeth", str(body.tooth.gear.teeth)
    yield ("Machine",)
    yield "Rotary axis; its tilt", f"{settings['axis']}; {settings['tilt']:g}°"
    yield "Feed; spindle", f"{settings['feed']:g} mm/min; {settings['spindle']} rpm"


def _notes(plan: Plan, findings: Sequence[Finding]) -> Iterator[str]:
    settings = plan.settings
    yield UNPROVED
    if settings["format"] == "apt":
        yield "The APT files are in the wheel's own frame, as its solid is exported. The view shows the tool's lean."
    else:
        turning = "anticlockwise" if settings["sense"] == "plus" else "clockwise"
        yield "The zero is on the wheel's axis, in the plane of face B. Z is that of the tool's tip."
        yield f"At {settings['axis']}0 the wheel's +y points up. A rising angle turns it {turning}, seen from its +z."
        yield "Check that sense on the machine: the wrong one spoils the part."
    yield "The chuck, the tailstock and the machine are not checked. Feed and speed are settings, and no advice."
    yield from (finding.text for finding in findings if finding.kind != "unproved" and finding.gravity != "note")


def setup_sheet(plan: Plan, findings: Sequence[Finding]) -> Paper:
    paper = _view(plan)
    paper.box(20 + 10j, 390 + 277j, "frame")
    paper.text(f"Setup for the {plan.name}", 26 + 30j, 5)
    paper.text(
        wrapped(plan.pair.design.name or "Gear pair {} : {}".format(*plan.pair.design.pair.teeth), 220, 3.5)[0],
        26 + 22j,
        3.5,
    )
    paper.text(f"From the front of the machine. Scale {scale_text(paper.scale)}, lengths in mm.", 26 + 15j)
    below = paper.table(list(_blank_rows(plan)), 270 + 287j, [64, 76])
    below = paper.table(setup_rows(plan), below, [64, 38, 38])
    draw_notes(paper, list(_notes(plan, findings)), complex(272, below.imag - 8), 136, 14)
    return paper
