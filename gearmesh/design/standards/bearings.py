"""The rolling bearings that ship with gearmesh."""

import csv
from functools import cache
from typing import NamedTuple

from ..resources import RESOURCES


class BearingSize(NamedTuple):
    """Lengths are in mm, capacities in N and the speed in rpm. A figure that a kind lacks is 0."""

    designation: str
    kind: str  # deep-groove, angular-25, angular-40 or tapered
    bore: float
    diameter: float
    width: float
    capacity: float  # C
    static_capacity: float  # C0
    e: float
    y: float
    y0: float
    load_centre: float  # from the back face
    f0: float
    ball: float  # its diameter
    balls: float
    shoulder: float  # the least diameter of the shaft behind it
    speed_limit: float

    @property
    def is_one_sided(self) -> bool:
        """It takes thrust one way only, and needs another against it."""
        return self.kind != "deep-groove"

    @property
    def series(self) -> str:
        """Such as "302" or "72B": the designation without the two figures of its bore."""
        figures = self.designation.rstrip("ABC")
        return figures[:-2] + self.designation[len(figures) :]


@cache
def bearing_sizes() -> dict[str, BearingSize]:
    """By designation."""
    lines = (RESOURCES / "bearings" / "sizes.csv").read_text(encoding="utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    sizes = (BearingSize(name, kind, *(float(figure or 0) for figure in figures)) for name, kind, *figures in rows)
    return {
        size.designation: size._replace(capacity=1000 * size.capacity, static_capacity=1000 * size.static_capacity)
        for size in sizes
    }
