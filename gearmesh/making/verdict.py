"""A measured wheel's errors against their tolerances, in µm."""

from collections.abc import Iterator
from typing import TypedDict

import numpy as np

from ..geometry.gear import SIDES
from ..geometry.pair import Pair
from .deviations import Deviations
from .tolerances import flank_tolerance, own_tolerances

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


def mean_flanks(found: Deviations) -> Iterator[MeanFlank]:
    """Of each measured arc, over all teeth."""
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


def judge(pair: Pair, index: int, found: Deviations) -> Iterator[Judged]:
    """Each error that the points show, and its tolerance. Those of pitch hold the eccentricity, as a tester's do."""
    grade = pair.tolerances(index, nearest=True)
    own = own_tolerances(pair, index)
    places = pair.mean_radii[index] * np.array([found.flank_turns(side) for side in SIDES])
    places = places[np.isfinite(places).sum(axis=1) > 1]
    allowance = (pair.design.pinion, pair.design.wheel)[index].thickness_allowance
    sizes = {
        "flank form": (np.array([np.ptp(flank["deviations"]) / 1000 for flank in mean_flanks(found)]), own.form),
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
