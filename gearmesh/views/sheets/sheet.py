"""A result laid out for people: tables and figures that the terminal, the window and the report all can show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...design.findings import Finding
from ...geometry.vectors import Array


class Table(NamedTuple):
    title: str
    columns: tuple[str, ...]
    rows: list[tuple[str, ...]]  # a label, a cell for each column, and the unit


Curves = Mapping[str, tuple[Array, Array]]


@dataclass(frozen=True)
class Plot:
    x_label: str
    y_label: str
    curves: Curves
    points: Curves = field(default_factory=dict)  # drawn as dots
    title: str = ""
    true_shape: bool = False  # both axes to one scale
    log_x: bool = False


@dataclass(frozen=True)
class Map:
    """Values (len(y), len(x)) at even steps of x and y. With `names`, a square matrix of −1 to 1."""

    x_label: str
    y_label: str
    x: Array
    y: Array
    values: Array
    title: str
    names: Sequence[str] = ()
    scale: tuple[float, float] | None = None  # the legend's ends, if not the least and the greatest value

    @property
    def extent(self) -> tuple[float, float, float, float]:
        dx, dy = (float(axis[1] - axis[0]) / 2 if len(axis) > 1 else 0.5 for axis in (self.x, self.y))
        return self.x[0] - dx, self.x[-1] + dx, self.y[0] - dy, self.y[-1] + dy

    @property
    def limits(self) -> tuple[float, float]:
        if self.scale:
            return self.scale
        known = self.values[np.isfinite(self.values)]
        if self.names or not known.size:
            return -1.0, 1.0
        return float(known.min()), float(max(known.max(), known.min() + 1e-6 * abs(known.min()) + 1e-12))


class Band(NamedTuple):
    name: str
    low: float
    high: float
    works: bool


@dataclass(frozen=True, kw_only=True)
class Marking(Map):
    """A flank's pressures under the full load and a light one, drawn as marking compound: touched, or not."""

    light: Array
    captions: tuple[str, str]  # light, full
    bands: Sequence[Band]

    @property
    def loads(self) -> list[tuple[str, Array]]:
        return list(zip(self.captions, (self.light, self.values), strict=True))


class Sheet(NamedTuple):
    tables: list[Table]
    figures: Sequence[Plot | Map] = ()
    findings: Sequence[Finding] = ()
    headlines: Sequence[str] = ()  # said before all else


def numbers(values: Any) -> Array:
    """From JSON, where a missing value is None."""
    return np.array(values, float)


def curve(x: Any, y: Any) -> tuple[Array, Array]:
    return numbers(x), numbers(y)


def figure(value: Any, decimals: int | None = None) -> str:
    """Four significant figures, or fixed decimals."""
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str | int):
        return str(value)
    if decimals is None and abs(value) < 1e4:
        return f"{round(value, 9) + 0.0:.4g}"
    return f"{round(value, decimals or 0) + 0.0:.{decimals or 0}f}"


def row(label: str, value: Any, unit: str = "", decimals: int | None = None) -> tuple[str, ...]:
    values = value if isinstance(value, list | tuple) else [value]
    return (label, *(figure(each, decimals) for each in values), unit)


Entry = tuple[str, object, str, int | None]  # label, value, unit, decimals


def known_rows(*entries: Entry) -> list[tuple[str, ...]]:
    """A row for each entry whose value exists."""
    return [row(*entry) for entry in entries if entry[1] is not None]


def beside(title: str, columns: Mapping[str, Sequence[Entry]]) -> Table:
    """Each column has the same entries. There is a row for each that has a value in any column."""
    rows = []
    for entries in zip(*columns.values(), strict=True):
        label, _, unit, decimals = entries[0]
        values = [entry[1] for entry in entries]
        if any(value is not None for value in values):
            rows.append(row(label, values, unit, decimals))
    return Table(title, tuple(columns), rows)


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else factor * value
