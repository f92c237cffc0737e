"""How much is taken off each flank: along the face by crowning and end relief, and at one edge of the profile."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..design.errors import DesignError
from ..design.tables.pair import PairTable
from .profile import Piece, Section
from .vectors import Array

USUAL_END_LENGTH = 0.1  # of the face
_STEEPEST = 0.1  # a steeper slope would be a chamfer, and no longer a correction of the flank
_STEEPEST_AT_AN_EDGE = 0.2
_DEEPEST = 0.15  # modules


class Edge(NamedTuple):
    words: str
    relief: str | None  # the key of the one that takes the load off it; none helps at the far edges of an arc


END_RELIEF = "pair.end_relief"
TIP_RELIEF = "pair.tip_relief"
LINK_RELIEF = "pair.link_relief"


def edge_relief_key(piece: Piece, upper: bool) -> str | None:
    """Where a working piece of either wheel ends. At its lower end, it is the mate's edge that bears."""
    if piece.name == "flank":
        return TIP_RELIEF
    return LINK_RELIEF if upper == (piece.name == "root") else None


@dataclass(frozen=True)
class EdgeRelief:
    """At the upper edge of a working piece: an involute's tip, or the corner where a root arc begins.

    It rises as a parabola of the piece's parameter, and fades again over any link or chamfer above the edge.
    """

    depth: float  # mm along the normal
    piece: Piece
    start: float  # the parameter at which it begins
    lever: float  # mm along the normal at the edge, per radian of the wheel
    length: float = 0.0  # of roll, on an involute
    fades: tuple[float, float] = (0.0, 1.0)  # the rack's heights between which it does
    eased: bool = False  # it fades as a square, and so leaves no crease under the head

    def depths(self, t: ArrayLike) -> tuple[Array, Array, Array]:
        """On its own piece, with the first and second derivatives."""
        span = self.piece.end - self.start
        share = np.maximum((np.asarray(t) - self.start) / span, 0)
        return self.depth * share**2, 2 * self.depth * share / span, 2 * self.depth * (share > 0) / span**2

    def turns(self, piece: Piece, t: Array, profile: Sequence[Section]) -> list[Any]:
        """The same on any piece, as angles of the wheel."""
        if piece == self.piece:
            return [each / self.lever for each in self.depths(t)]
        if piece.name not in ("link", "chamfer"):
            return [0.0] * 3
        full = self.depth / self.lever
        span = self.fades[0] - self.fades[1]
        left = (profile[0].y - self.fades[1]) / span
        left_t = profile[1].y / span
        left_tt = profile[2].y / span
        if self.eased:
            return [full * left**2, 2 * full * left * left_t, 2 * full * (left_t**2 + left * left_tt)]
        return [full * left, full * left_t, full * left_tt]


def edge_relief(key: str, depth: float, piece: Piece, start: float, lever: float, length: float) -> EdgeRelief:
    """`length` is in mm along the profile."""
    if depth > (deepest := _STEEPEST_AT_AN_EDGE * length):
        raise DesignError(
            key,
            f"{depth:g} mm would eat the flank, and is past the limit of {deepest:.3g} mm for these teeth",
            "Give it in mm, such as 0.01 for 10 µm",
        )
    return EdgeRelief(depth, piece, start, lever)


class ArcForm(NamedTuple):
    """How one working arc of the mean tooth was measured to lie, on one side."""

    side: int
    arc: str  # its name
    turns: tuple[tuple[float, ...], ...]  # radians about the axis, by the powers of the two figures of `Flank.place`


@dataclass(frozen=True)
class Relief:
    """Depths are in mm along the normal, at the ends of the face. Both shapes are parabolas."""

    crowning: float = 0.0
    end_depth: float = 0.0
    end_length: float = 0.0
    face: tuple[float, float] = (-1.0, 1.0)
    lever: float = 1.0  # mm along the normal per radian of the wheel
    edge: EdgeRelief | None = None
    # No relief that is cut, but it opens the gap as one does: how a wheel on its own shaft bends and twists under load.
    bow: tuple[float, float] = (0.0, 0.0)  # the depth per mm and per mm², from mid-face
    measured: tuple[ArcForm, ...] = ()  # nor is this

    def __bool__(self) -> bool:
        return self.greatest > 0 or self.edge is not None or any(self.bow) or bool(self.measured)

    @property
    def greatest(self) -> float:
        """Along the face."""
        return self.crowning + self.end_depth

    @property
    def untouched(self) -> tuple[float, float]:
        """The stations between which the end relief takes nothing."""
        length = self.end_length if self.end_depth else 0.0
        return self.face[0] + length, self.face[1] - length

    def depth(self, station: Array) -> tuple[Array, Array, Array]:
        """With its first and second derivatives."""
        half = (self.face[1] - self.face[0]) / 2
        away = station - (self.face[0] + self.face[1]) / 2
        beyond = station - np.clip(station, *self.untouched)
        crown = self.crowning / half**2
        end = self.end_depth and self.end_depth / self.end_length**2
        slope = self.bow[0]
        crown += self.bow[1]
        depth = slope * away + crown * away**2 + end * beyond**2
        return depth, slope + 2 * (crown * away + end * beyond), 2 * (crown + end * (beyond != 0))


NO_RELIEF = Relief()


def build_relief(pair: PairTable, index: int, face: tuple[float, float], module: float, lever: float) -> Relief:
    width = face[1] - face[0]
    needed = (pair.crowning[index] + pair.end_relief[index]) / _STEEPEST if pair.end_relief[index] else 0.0
    usual = min(max(USUAL_END_LENGTH * width, needed), width / 2)
    length = pair.end_relief_length[index] if pair.end_relief_length else usual
    relief = Relief(pair.crowning[index], pair.end_relief[index], length, face, lever)
    if relief.end_depth and not 0.02 * width <= length <= width / 2:
        raise DesignError(
            "pair.end_relief_length", "it does not suit the face", f"Use {0.02 * width:.3g} to {width / 2:.4g} mm"
        )
    deepest = min(_DEEPEST * module, _STEEPEST * (length if relief.end_depth else width / 2))
    if relief.greatest > deepest * (1 + 1e-12):
        raise DesignError(
            "pair.crowning" if relief.crowning > relief.end_depth else "pair.end_relief",
            f"{relief.greatest:g} mm off each flank is past the limit of {deepest:.3g} mm for these teeth",
            "Give it in mm, such as 0.01 for 10 µm",
        )
    return relief
