"""The small turn of a tapered wheel's working arcs that makes a pair with an offset conjugate."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from .profile import Piece, Profile
from .vectors import Array

DEGREE = 3


class ArcTurn(NamedTuple):
    """Of one working arc on one side of the teeth."""

    side: int
    arc: str  # its name
    coefficients: tuple[float, ...]  # radians about the wheel's axis, by rising powers of the place on the face


@dataclass(frozen=True)
class LeadCorrection:
    """The place on the face is L, counted from −1 at the toe to 1 at the heel."""

    face: tuple[float, float]
    turns: tuple[ArcTurn, ...]
    singular_sides: tuple[int, ...] = ()  # on which a contact's least relative curvature falls to 0 within the face

    def place(self, along: Any) -> Any:
        toe, heel = self.face
        return (2 * along - toe - heel) / (heel - toe)

    def polynomials(self, profile: Profile, piece: Piece, side: int) -> Array:
        """(derivative by L, 2, power of the place): the turn of a piece is the first plus x̄ times the second.

        Over the link it passes from the root arc's to the head's as x̄ does, and over the fillet it fades out.
        """
        by_arc = {turn.arc: np.array(turn.coefficients) for turn in self.turns if turn.side == side}
        arcs = [(arc.foot[0], by_arc[arc.name]) for arc in profile if arc.works and arc.foot]
        start_foot, start = arcs[-1] if piece.name == "head" else arcs[0]
        per_foot = np.zeros(DEGREE + 1)
        if piece.name in ("link", "fillet"):
            end_foot, end = arcs[-1] if piece.name == "link" else (np.pi / 2, np.zeros(DEGREE + 1))
            per_foot = (end - start) / (end_foot - start_foot)
        values = np.array([start - start_foot * per_foot, per_foot])
        per_mm = 2 / (self.face[1] - self.face[0])
        derivatives = [polynomial.polyder(values, order, per_mm, axis=1) for order in range(3)]
        return np.array([np.pad(each, ((0, 0), (0, order))) for order, each in enumerate(derivatives)])

    def at(self, polynomials: Array, along: Any) -> Array:
        """Some of those `polynomials` at L: (..., *along.shape)."""
        return np.asarray(polynomial.polyval(self.place(along), np.moveaxis(polynomials, -1, 0)))
