"""Belyaev's contact ratio by zones, and his chart."""

from math import atan, cos, radians, tan
from typing import Any, NotRequired, TypedDict

import numpy as np

from ..advice.derived import derived_findings
from ..advice.toothings.involute import involute_findings
from ..analysis.toothings.involute import involute_geometry, signed_zones, zones
from ..design.errors import DesignError
from ..design.findings import Remarks, remarks
from ..design.model import Design
from ..design.progress import Progress
from ..design.racks import INVOLUTE_RACK, RackFigures
from ..geometry.involute.profile import deepest_dedendum
from ..geometry.involute.toothing import involutes_of
from ..mechanics.zones import theta
from ..meshing.solved import solve_contacts

_CHART_HELIX_ANGLES = (0, 15, 30, 45)


class ChartCurve(TypedDict):
    helix_angle: float
    by_ratio: list[float]
    by_teeth: list[float]


class Chart(TypedDict):
    diameter_over_addendum: list[float]
    teeth: list[float]
    curves: list[ChartCurve]


class OverlapResult(Remarks):
    inputs: NotRequired[dict[str, Any]]  # `calculate` adds them
    theta: list[float | None]
    approach: float | None
    recess: float | None
    transverse_contact_ratio: float
    working_pressure_angle: float | None
    addenda: list[float]
    diameter_over_addendum: list[float | None]
    overlap: float | None
    nominal_length: float | None
    chart: Chart


def _chart(pressure_angle: float, addendum: float, helix_angle: float) -> Chart:
    """For unshifted gears, whose working pressure angle is the rack's and whose d/h is z / (h_a cos β)."""
    ratios = np.geomspace(5, 300, 80)
    teeth = np.unique(np.geomspace(5, 300, 80).round())
    curves = list[ChartCurve]()
    for degrees in sorted({*_CHART_HELIX_ANGLES, helix_angle}):
        helix = radians(degrees)
        angles = (atan(tan(radians(pressure_angle)) / cos(helix)),) * 2 + (helix,)
        by_ratio, by_teeth = (theta(each, *angles).tolist() for each in (ratios, teeth / (addendum * cos(helix))))
        curves.append({"helix_angle": degrees, "by_ratio": by_ratio, "by_teeth": by_teeth})
    return {"diameter_over_addendum": ratios.tolist(), "teeth": teeth.tolist(), "curves": curves}


def run(
    progress: Progress, *, pressure_angle: float, addendum: float, module: float | None, **stated: Any
) -> OverlapResult:
    if stated["face_width"] and not module:
        raise DesignError("module", "a face width means nothing without it", "Give both, or neither")
    rack = {"name": INVOLUTE_RACK, "pressure_angle": pressure_angle}
    if addendum != 1:  # the standard's own figures give way where they must
        fits = addendum + 0.25 <= deepest_dedendum(RackFigures("involute", pressure_angle, addendum, 0))
        rack |= {"addendum": addendum, "dedendum": addendum + 0.25 if fits else None}
    try:
        solved = solve_contacts(Design(pair=stated | {"module": module or 1.0}, rack=rack))
    except DesignError as error:
        raise DesignError(error.key.partition(".")[2].replace("dedendum", "addendum"), *error.args[1:]) from None
    pair = solved.pair
    found = zones(solved.pair)
    sized = solved.lines if stated["face_width"] else None
    addenda = [each.tip_radius - each.working_radius for each in involutes_of(pair.toothing)]
    return {
        **found,
        "transverse_contact_ratio": max(sum(signed_zones(pair)[1:]), 0.0),
        "working_pressure_angle": involute_geometry(pair)["working_pressure_angle"],
        "addenda": [each / pair.module for each in addenda],
        "diameter_over_addendum": [
            2 * each.working_radius / addendum if addendum > 0 else None
            for each, addendum in zip(involutes_of(pair.toothing), addenda, strict=True)
        ],
        "overlap": pair.overlap if sized else None,
        "nominal_length": sized.nominal_length if sized else None,
        "chart": _chart(pressure_angle, addendum, stated["helix_angle"]),
        **remarks([*involute_findings(solved), *derived_findings(pair)]),
    }
