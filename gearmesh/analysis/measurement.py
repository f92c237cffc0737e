"""A measured wheel against its drawing, as the library gives it. Deviations are in µm."""

from collections.abc import Iterator
from math import degrees
from pathlib import Path

import numpy as np

from ..design.file import PathLike
from ..design.findings import Finding, Remarks, note, remarks, warning
from ..design.forms.making import MEASURE
from ..design.model import WHEELS, Design
from ..design.progress import Progress, quiet
from ..geometry.vectors import Array
from ..making.as_made import measured_wheel
from ..making.verdict import Judged, MeanFlank, judge, mean_flanks
from ..meshing.resolve import resolve_pair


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
    judged = list(judge(pair, index, found))
    return {
        "turn": hand * degrees(found.turn),
        "points_on_flanks": int(np.isfinite(found.feet.deviation).sum()),
        "noise": 1000 * found.noise,
        "pitch_errors": _microns(hand * pair.mean_radii[index] * found.tooth_turns[in_order]),
        "thickness_errors": _microns(found.thickness[in_order]),
        "runout": found.runout and 1000 * found.runout,
        "flanks": list(mean_flanks(found)),
        "judged": judged,
        "within_tolerance": bool(judged) and all(each["value"] <= each["tolerance"] for each in judged),
        **remarks(_findings(judged)),
        "deviations": _microns(found.feet.deviation),
    }
