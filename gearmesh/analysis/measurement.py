"""A measured wheel against its drawing, as the library gives it. Deviations are in µm."""

from collections.abc import Iterator
from math import degrees
from pathlib import Path
from typing import TypedDict

import numpy as np

from ..design.file import PathLike
from ..design.findings import Finding, Remarks, note, remarks, warning
from ..design.forms.making import MEASURE
from ..design.model import WHEELS, Design
from ..design.progress import Progress, quiet
from ..geometry.gear import SIDES
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from ..making.as_made import measured_wheel
from ..making.deviations import Deviations
from ..making.tolerances import own_tolerances
from ..meshing.resolve import resolve_pair
from .inspection import flank_tolerance

GRID = np.linspace(-0.8, 0.8, 5), np.linspace(-0.8, 0.8, 9)  # up an arc and along the face, from their middles


class MeanFlank(TypedDict):
    flank: str  # driving or coasting
    arc: str
    deviations: list[list[float]]  # on the measuring grid: 5 up the arc, by 9 along the face
    slope: float  # from the lower end of the face to the upper
    crowning: float  # by how much the ends lie under the middle


class Judged(TypedDict):
    name: str
    value: float
    tolerance: float


class Measurement(Remarks):
    """The keys of `gearmesh measure --json`."""

    turn: float  # degrees
    points_on_flanks: int
    noise: float
    pitch_errors: list[float | None]  # each tooth's place along the pitch circle, from their mean
    thickness_errors: list[float | None]
    runout: float | None
    flanks: list[MeanFlank]
    judged: list[Judged]
    within_tolerance: bool
    deviations: list[float | None]


def _microns(lengths: Array) -> list[float | None]:
    return np.where(np.isfinite(lengths), np.round(1000 * lengths, 3), None).tolist()  # type: ignore[call-overload]


def _mean_flanks(found: Deviations) -> Iterator[MeanFlank]:
    for index in found.measured_flanks():
        flank = found.projector.flanks[index]
        form = 1000 * found.form(index, *GRID)
        bend, slope, _ = np.polyfit(GRID[1], form.mean(axis=0), 2)
        yield {
            "flank": "driving" if flank.side > 0 else "coasting",
            "arc": flank.piece.name,
            "deviations": form.round(3).tolist(),
            "slope": 2 * float(slope),
            "crowning": -float(bend),
        }


def _judged(pair: Pair, index: int, found: Deviations, flanks: list[MeanFlank]) -> Iterator[Judged]:
    """All that the points show. Errors of pitch hold the eccentricity, as a gear tester's do."""
    grade = pair.tolerances(index, nearest=True)
    own = own_tolerances(pair, index)
    places = pair.mean_radii[index] * np.array([found.flank_turns(side) for side in SIDES])
    places = places[np.isfinite(places).sum(axis=1) > 1]
    allowance = (pair.design.pinion, pair.design.wheel)[index].thickness_allowance
    sizes = {
        "flank form": (np.array([np.ptp(flank["deviations"]) / 1000 for flank in flanks]), own.form),
        "single pitch": (np.abs(places - np.roll(places, 1, axis=1)), grade.single_pitch),
        "cumulative pitch": (np.array([np.nanmax(each) - np.nanmin(each) for each in places]), grade.cumulative_pitch),
        "runout": (np.array([found.runout], float), own.runout),
        "tooth thickness": (
            np.abs(found.thickness + sum(allowance or ()) / 2),
            2 * (flank_tolerance(pair, index) or 0),
        ),
    }
    for name, (values, tolerance) in sizes.items():
        if tolerance and np.isfinite(values).any():
            yield {"name": name, "value": 1000 * float(np.nanmax(values)), "tolerance": 1000 * tolerance}


def _findings(judged: list[Judged]) -> Iterator[Finding]:
    for each in judged:
        if each["value"] > each["tolerance"]:
            text = f"The error of {each['name']} is {each['value']:.1f} µm, where {each['tolerance']:.1f} are allowed."
            yield warning("out_of_tolerance", text)
    every = "flank form", "single pitch", "cumulative pitch", "runout", "tooth thickness"
    if unseen := [name for name in every if name not in {each["name"] for each in judged}]:
        yield note("not_judged", f"These points do not show, and the verdict does not cover: {', '.join(unseen)}.")
    yield note("own_tolerances", "The tolerances of flank form and runout are gearmesh's own, and no standard's.")


def measure(
    design: Design, points: PathLike, *, wheel: str = "pinion", probe: float = 0.0, progress: Progress = quiet
) -> Measurement:
    """The deviations in µm of points on one wheel, in its own frame.

    `probe` is the diameter in mm of a ball whose centres they are.
    """
    asked = MEASURE.checked({"wheel": wheel, "probe": probe})
    index = WHEELS.index(asked["wheel"])
    pair = resolve_pair(design, progress)
    progress(0.2, "Fitting the points")
    found = measured_wheel(pair, index, Path(points), asked["probe"])
    hand = int(pair.mirror[0, 0])
    in_order = hand * np.arange(found.teeth) % found.teeth  # anticlockwise about +z, for either hand
    flanks = list(_mean_flanks(found))
    judged = list(_judged(pair, index, found, flanks))
    return {
        "turn": hand * degrees(found.turn),
        "points_on_flanks": int(np.isfinite(found.feet.deviation).sum()),
        "noise": 1000 * found.noise,
        "pitch_errors": _microns(hand * pair.mean_radii[index] * found.tooth_turns[in_order]),
        "thickness_errors": _microns(found.thickness[in_order]),
        "runout": found.runout and 1000 * found.runout,
        "flanks": flanks,
        "judged": judged,
        "within_tolerance": bool(judged) and all(each["value"] <= each["tolerance"] for each in judged),
        **remarks(_findings(judged)),
        "deviations": _microns(found.feet.deviation),
    }
