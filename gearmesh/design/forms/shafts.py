"""The kinds of value that hold a shaft's steps and its bearings' designations."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
from typing import Any

from ..standards.bearings import bearing_sizes
from ..values import BadValueError, Kind, Number, shown

Step = tuple[float, float, float]  # from, to and diameter, in mm

_PLACE = Number("", "", "mm", -1e5, 1e5)
_DIAMETER = Number("", "", "mm", 0.1, 1e4)
_MOST_STEPS = 60
_JOINED = 1e-6  # mm
_EXAMPLE = "Write each step as [from, to, diameter], such as [[-60, -20, 30], [-20, 20, 40], [20, 80, 30]]"
# Seals, shields, clearance and precision change none of the figures that are used here.
_SUFFIX = re.compile(r"([-/.]?(2?RS[HR1]?|2?RZ|2?Z|ZZ|C[2-5]|P[0456]))+$")


def _typed_rows(text: str) -> list[list[str]]:
    """Steps stand in brackets or are parted by semicolons. Within one, a comma is no decimal sign."""
    rows = re.findall(r"[\[(]([^\[\]()]*)[\])]", text) or text.split(";")
    return [re.split(r"\s*,\s*" if "," in row else r"\s+", row.strip()) for row in rows if row.strip()]


@dataclass(frozen=True)
class ShaftSteps(Kind):
    @property
    def allowed(self) -> str:
        return "[[from, to, diameter], …] in mm"

    def parse(self, value: Any) -> tuple[Step, ...]:
        rows = _typed_rows(value[:10_000]) if isinstance(value, str) else value
        is_table = hasattr(rows, "__len__") and all(hasattr(row, "__len__") for row in rows)
        if not is_table or not 0 < len(rows) <= _MOST_STEPS or any(isinstance(row, str | dict) for row in rows):
            raise BadValueError(f"it takes 1 to {_MOST_STEPS} steps", _EXAMPLE)
        if any(len(row) != 3 for row in rows):
            raise BadValueError("a step takes three figures", f"{_EXAMPLE}; write decimals with a point")
        steps = sorted((_PLACE.parse(start), _PLACE.parse(end), _DIAMETER.parse(size)) for start, end, size in rows)
        for start, end, _ in steps:
            if end - start <= _JOINED:
                raise BadValueError(f"the step from {start:g} to {end:g} mm has no length", "Give its lower end first")
        for (_, end, _), (start, _, _) in pairwise(steps):
            if abs(start - end) > _JOINED:
                cause = f"one step ends at {end:g} mm and the next begins at {start:g} mm"
                raise BadValueError(cause, "Begin each step where the one before it ends")
        return tuple(steps)


@dataclass(frozen=True)
class Designations(Kind):
    """Of a shaft's two bearings. One serves both."""

    @property
    def allowed(self) -> str:
        return 'two designations, such as ["30207", "30207"]'

    def parse(self, value: Any) -> tuple[str, str]:
        if isinstance(value, str):
            names: Any = [name for name in re.split(r"[\[\]()\"',;\s]+", value[:200]) if name]
        else:
            names = list(value) if isinstance(value, list | tuple) else [value]
        if len(names) not in (1, 2):
            raise BadValueError(f"it takes two designations, not {len(names)}", f"Write {self.allowed}")
        return self._one(names[0]), self._one(names[-1])

    @staticmethod
    def _one(typed: Any) -> str:
        name = _SUFFIX.sub("", str(typed)[:40].upper().replace(" ", ""))
        if name in bearing_sizes():
            return name
        series = ", ".join(dict.fromkeys(size.series for size in bearing_sizes().values()))
        nearest = get_close_matches(name.replace("O", "0"), bearing_sizes(), 1, cutoff=0)[0]
        cure = f'The nearest name is "{nearest}". The series are {series}, with bores of 15 to 120 mm'
        raise BadValueError(f"the bearing {shown(typed)} is not known", cure)
