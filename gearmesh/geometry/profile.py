"""The arcs and lines that a rack's profile is made of, equation (4).

Lengths are in modules: x from the tooth's middle, y up from the pitch line. v is the outward normal's
angle from the x axis. The foot x̄ is the place on the pitch line from which a point's section is taken.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import asin, pi, tan
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from .vectors import Array


class Section(NamedTuple):
    """A profile point, or one of its derivatives by the piece's parameter."""

    x: Any
    y: Any
    foot: Any


@dataclass(frozen=True)
class Piece:
    """An arc, with v as its parameter, or a line, with y. `start` is the end nearer the root."""

    name: str
    start: float
    end: float
    origin: tuple[float, float]  # an arc's centre, or a point of a line
    radius: float = 0.0  # positive convex, negative concave, 0 for a line
    slope: float = 0.0  # a line's v
    # x̄ = a + b y + c t; None is the rack's true envelope, x̄ = x − y cot v.
    foot: tuple[float, float, float] | None = None
    nominal: float | None = None  # where a working piece is meant to touch
    eased: bool = False  # x̄ passes between its two ends by 3s² − 2s³, and so leaves no crease at either

    @property
    def works(self) -> bool:
        return self.nominal is not None

    @property
    def speed(self) -> float:
        """Length of profile per unit of the parameter."""
        return abs(self.radius) or 1 / float(np.cos(self.slope))

    @property
    def length(self) -> float:
        return abs(self.end - self.start) * self.speed

    @property
    def bounds(self) -> tuple[float, float]:
        return min(self.start, self.end), max(self.start, self.end)

    def parameters(self, count: int) -> Array:
        return np.linspace(self.start, self.end, count)

    def share(self, t: ArrayLike) -> Array:
        """0 at the start and 1 at the end."""
        return (np.asarray(t) - self.start) / (self.end - self.start)

    def at_height(self, y: float) -> float:
        return asin((y - self.origin[1]) / self.radius) if self.radius else y

    def at(self, t: ArrayLike) -> Section:
        return self.derivatives(t)[0]

    def derivatives(self, parameter: ArrayLike) -> tuple[Section, Section, Section]:
        """The point and its first and second derivatives."""
        t = np.asarray(parameter, float)
        x0, y0 = self.origin
        x: tuple[Any, ...]
        y: tuple[Any, ...]
        if self.radius:
            cos, sin = self.radius * np.cos(t), self.radius * np.sin(t)
            x = (x0 + cos, -sin, -cos)
            y = (y0 + sin, cos, -sin)
        else:
            x = (x0 - (t - y0) * tan(self.slope), -tan(self.slope), 0.0)
            y = (t, 1.0, 0.0)
        if self.foot is not None:
            a, b, c = self.foot
            foot = (a + b * y[0] + c * t, b * y[1] + c, b * y[2])
            if self.eased:
                foot = self._eased_foot(*foot)
        elif self.radius:
            cot = 1 / np.tan(t)
            foot = (x0 - y0 * cot, y0 * (1 + cot**2), -2 * y0 * cot * (1 + cot**2))
        else:
            foot = (x[0] - t / tan(self.slope), x[1] - 1 / tan(self.slope), 0.0)
        point, first, second = map(Section, x, y, foot)
        return point, first, second

    @cached_property
    def end_feet(self) -> tuple[float, float]:
        """x̄ at its start and at its end."""
        start, end = replace(self, eased=False).at(np.array([self.start, self.end])).foot
        return float(start), float(end)

    def _eased_foot(self, even: Any, rate: Any, bend: Any) -> tuple[Any, Any, Any]:
        """x̄ and its two derivatives, from those of the x̄ that runs evenly."""
        start, end = self.end_feet
        share = (even - start) / (end - start)
        slope = 6 * share * (1 - share)
        foot = start + (end - start) * share**2 * (3 - 2 * share)
        return foot, slope * rate, slope * bend + 6 * (1 - 2 * share) * rate**2 / (end - start)

    @property
    def blends(self) -> bool:
        """Whether it is the part of a link over which x̄ passes from the root arc's to the head's."""
        return bool(self.foot and self.foot[1])

    def with_foot(self, at_start: float, at_end: float) -> Self:
        """The same piece, with x̄ running evenly from one end to the other."""
        rate = (at_end - at_start) / (self.end - self.start)
        return replace(self, foot=(at_start - rate * self.start, 0.0, rate))

    def complement(self) -> Self:
        """The piece turned half a turn about (π/4, 0): what a tool that fills the tooth space has there."""
        flip = 1 if self.radius else -1  # an arc keeps its v; a line's y changes sign
        foot = self.foot and (pi / 2 - self.foot[0], self.foot[1], -flip * self.foot[2])
        return replace(
            self,
            start=flip * self.end,
            end=flip * self.start,
            origin=(pi / 2 - self.origin[0], -self.origin[1]),
            radius=-self.radius,
            foot=foot,
            nominal=None if self.nominal is None else flip * self.nominal,
        )


Profile = tuple[Piece, ...]  # one side of a tooth, from the bottom of the root to the edge of the tip


def outline(profile: Profile, per_piece: int = 24) -> Array:
    """Points (2, n) along one side of the rack's tooth."""
    return np.hstack([np.array(piece.at(piece.parameters(per_piece))[:2]) for piece in profile])
