"""A mineral oil's viscosity by its ISO VG and its temperature, from Walther's equation."""

from bisect import bisect_left
from math import exp, log

from ..resources import tables

GRADES = (10, 1500)


def _between(x: float, xs: list[float], ys: list[float]) -> float:
    """Straight on log-log paper, and held at the ends."""
    x = min(max(x, xs[0]), xs[-1])
    place = max(bisect_left(xs, x), 1)
    return float(
        ys[place - 1] * (ys[place] / ys[place - 1]) ** (log(x / xs[place - 1]) / log(xs[place] / xs[place - 1]))
    )


def viscosity_at(grade: float, temperature: float) -> float:
    """In cSt. log log (ν + 0.7) is straight in the logarithm of the absolute temperature."""
    oils = tables("materials/oils")
    cool = log(grade + 0.7)
    hot = log(_between(grade, oils["at_40"], oils["at_100"]) + 0.7)
    return exp(cool * (hot / cool) ** (log((temperature + 273.15) / 313.15) / log(373.15 / 313.15))) - 0.7


def grade_with(viscosity: float, temperature: float) -> float:
    grades = tables("materials/oils")["at_40"]
    return _between(viscosity, [viscosity_at(grade, temperature) for grade in grades], grades)
