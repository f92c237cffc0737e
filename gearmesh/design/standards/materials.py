"""Kinds of material, and hardness on its three scales."""

import re
from dataclasses import dataclass
from math import exp, log
from typing import Any, NamedTuple

from ..resources import tables
from ..stated import Stated
from ..values import BadValueError, Number

QUALITIES = ("ML", "MQ", "ME")
_BRINELL_PER_VICKERS = 0.95
# 697 HV at 60 HRC and 3.4 % more for each: a rough rule for a hard case, on which no endurance limit depends.
_AT_60_HRC, _PER_HRC = 697, 0.034
_ROCKWELL = Number("", "", "HRC", 20, 70)
_SCALE = r"(HBW?|HBS|BHN|HV|HRC)"
_HARDNESS = re.compile(rf"(?P<figure>[^a-z]{{1,30}}?)\s*{_SCALE}|{_SCALE}\s*(?P<after>[^a-z]{{1,30}})", re.IGNORECASE)


class MaterialKind(NamedTuple):
    title: str
    scale: str
    range: list[float]
    usual: float
    contact: list[list[float]]
    bending: list[list[float]]
    curves: str
    bending_to: float = float("inf")
    soft_core: bool = False


KINDS = {name: MaterialKind(**table) for name, table in tables("materials/limits").items()}


def usual_properties(kind: str) -> dict[str, float]:
    """A kind's elastic and thermal properties and density, by the design's keys, and its `yield_per_brinell`."""
    properties = tables("materials/properties")
    return dict(properties.get(kind, properties["steel"]))


def brinell(figure: float, scale: str) -> float:
    vickers = _AT_60_HRC * exp(_PER_HRC * (figure - 60)) if scale == "HRC" else figure
    return round(figure if scale == "HB" else _BRINELL_PER_VICKERS * vickers, 9)


def on_scale(hardness: float, scale: str) -> float:
    """From Brinell."""
    vickers = hardness / _BRINELL_PER_VICKERS
    return round({"HB": hardness, "HV": vickers, "HRC": 60 + log(vickers / _AT_60_HRC) / _PER_HRC}[scale], 6)


@dataclass(frozen=True)
class Hardness(Number):
    @property
    def allowed(self) -> str:
        return f'{super().allowed}, or as in "550 HV" or "60 HRC"'

    def parse(self, value: Any) -> Any:
        if isinstance(value, Stated):
            return self.parse(value.stated)
        if not (isinstance(value, str) and (found := _HARDNESS.fullmatch(value.strip()))):
            if isinstance(value, str) and re.search(r"\d\s*(-|–|\.\.|…|to)\s*\d", value[:60]):
                raise BadValueError("it takes one figure, not a range", "Give the lower end")
            return super().parse(value)
        typed = found["figure"] or found["after"]
        scale = (found[2] or found[3]).upper()
        if re.search(r"\d\s*(-|–|\.\.|…)\s*\d", typed):
            raise BadValueError("it takes one figure, not a range", "Give the lower end")
        if scale not in ("HV", "HRC"):
            return super().parse(typed)
        figure = (_ROCKWELL if scale == "HRC" else Number("", "", "HV", 2, 1050)).parse(typed)
        return Stated(brinell(figure, scale), f"{figure:.10g} {scale}")
