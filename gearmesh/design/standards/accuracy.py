"""Tolerances by accuracy grade, in mm. Where a table has no value there is None, unless the `nearest` is asked for."""

from bisect import bisect_left
from math import floor, hypot, pi, sqrt
from typing import Any, NamedTuple

from ..resources import tables

ARC_GRADES = range(4, 9)  # of GB/T 15753


class Tolerances(NamedTuple):
    """Of one wheel."""

    single_pitch: float | None  # ±f_pt
    cumulative_pitch: float | None  # F_p
    lead: float | None  # F_β
    chordal_depth: float | None = None  # ±E_h
    profile: float | None = None  # F_α
    profile_form: float | None = None  # f_fα
    lead_slope: float | None = None  # ±f_Hβ


class Size(NamedTuple):
    diameter: float
    module: float
    face_width: float


class RequiredPattern(NamedTuple):
    """Heights and lengths are the least shares."""

    place: float  # ± modules
    lengths_before: list[float]
    height: float
    lengths_after: list[float]


def _arc_table(name: str) -> dict[str, Any]:
    return dict(tables("accuracy/gbt-15753")[name])


def _column(grade: int) -> int:
    return min(max(grade, ARC_GRADES[0]), ARC_GRADES[-1]) - ARC_GRADES[0]


def _by_size(name: str, grade: int, size: float, nearest: bool) -> float | None:
    table = _arc_table(name)
    values = table["by_grade"][_column(grade)]
    place = bisect_left(table["up_to"], size - 1e-9)
    return values[min(place, len(values) - 1)] / 1000 if nearest or place < len(values) else None


def _by_size_and_module(name: str, grade: int, size: Size, nearest: bool) -> float | None:
    table = _arc_table(name)
    row = bisect_left(table["up_to"], size.diameter - 1e-9)
    column = bisect_left(table["modules"], size.module - 1e-9)
    away, value = min(
        (2 * abs(its_column - column) + abs(its_row - row), cell[_column(grade)])
        for its_row, cells in enumerate(table["values"])
        for its_column, cell in enumerate(cells)
        if cell[_column(grade)]
    )
    return value / 1000 if nearest or (not away and size.module >= table["least_module"] - 1e-9) else None


def center_distance_tolerance(grade: int, center_distance: float, nearest: bool = False) -> float | None:
    """±f_a of GB/T 15753. A class of ISO 1328 beyond its grades takes the nearest."""
    return _by_size("center_distance", grade, center_distance, nearest)


def lead_tolerance(grade: int, face_width: float) -> float | None:
    """F_β of GB/T 15753, or its nearest."""
    return _by_size("lead", grade, face_width, True)


def arc_tolerances(grade: int, size: Size, one_line: bool, nearest: bool) -> Tolerances:
    depth = _by_size_and_module("chordal_depth", grade, size, nearest)
    return Tolerances(
        _by_size_and_module("single_pitch", grade, size, nearest),
        _by_size("cumulative_pitch", grade, pi * size.diameter / 2, nearest),
        _by_size("lead", grade, size.face_width, nearest),
        depth and depth / (_arc_table("chordal_depth")["one_line_share"] if one_line else 1),
    )


def arc_figure(name: str, grade: int) -> float | None:
    """The `roughness` before running-in, in µm, or the `fastest` that a grade serves, in m/s."""
    return float(_arc_table("by_grade")[name][_column(grade)]) or None


def required_pattern(grade: int, one_line: bool) -> RequiredPattern:
    table = _arc_table("pattern")["one-line" if one_line else "two-line"]
    place, before, height, after = (table[name][_column(grade)] for name in RequiredPattern._fields)
    return RequiredPattern(place, [each / 100 for each in before], height / 100, [each / 100 for each in after])


def involute_tolerances(grade: int, size: Size) -> Tolerances:
    terms = 1, size.diameter, sqrt(size.diameter), size.module, sqrt(size.face_width)
    exact = {
        name: sum(factor * term for factor, term in zip(factors, terms, strict=True)) * sqrt(2) ** (grade - 5)
        for name, factors in tables("accuracy/iso-1328").items()
    }
    exact |= {name: hypot(exact[f"{name}_slope"], exact[f"{name}_form"]) for name in ("profile", "lead")}

    def rounded(micrometres: float) -> float:
        step = 0.1 if micrometres < 5 else 0.5 if micrometres <= 10 else 1
        return round(step * floor(micrometres / step + 0.5) / 1000, 7)

    return Tolerances(**{name: rounded(exact[name]) for name in Tolerances._fields if name in exact})


def hob_groove(module: float, helix_angle: float) -> float | None:
    """Between a herringbone's halves, for an angle in degrees."""
    table = tables("accuracy/hob-grooves")
    row = bisect_left(table["helix_angles"], helix_angle - 1e-6)
    column = bisect_left(table["modules"], module - 1e-6)
    known = row < len(table["helix_angles"]) and column < len(table["modules"])
    return float(table["widths"][row][column]) if known else None
