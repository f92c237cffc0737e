"""A flank unrolled flat: the face against the distance along the profile from the root, both in mm."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geometry.gear import Gear
from ..geometry.profile import Piece
from ..geometry.vectors import Array
from ..meshing.patch import Ribbon
from ..studies.solved import Solved


class Band(NamedTuple):
    name: str
    low: float
    high: float
    works: bool


@dataclass(frozen=True)
class Pattern:
    solved: Solved
    body: int

    @property
    def gear(self) -> Gear:
        return self.solved.pair.gears[self.body]

    @property
    def _joints(self) -> Array:
        return self.gear.module * np.cumsum([0.0] + [piece.length for piece in self.gear.profile])

    @property
    def bands(self) -> list[Band]:
        """The pieces from root to tip; neighbours of one name count as one."""
        found: list[Band] = []
        for piece, low, high in zip(self.gear.profile, self._joints, self._joints[1:], strict=False):
            start = found.pop().low if found and found[-1].name == piece.name else low
            found.append(Band(piece.name, start, high, piece.works))
        return found

    def distance(self, piece: Piece, t: ArrayLike) -> Array:
        return self._joints[self.gear.profile.index(piece)] + self.gear.module * piece.length * piece.share(t)

    def flat(self, ribbon: Ribbon) -> Array:
        """(2, rungs, across)."""
        return np.array([ribbon.station, self.distance(ribbon.flank.piece, ribbon.t)])

    def outline(self, ribbon: Ribbon) -> Array:
        flat = self.flat(ribbon)
        return np.hstack([flat[:, 0], flat[:, :, -1], flat[:, -1, ::-1], flat[:, ::-1, 0]])

    def centre_lines(self) -> dict[str, Array]:
        marks = {path.name: path.footprints[self.body] for path in self.solved.paths}
        return {
            name: np.array([mark.centre[1], self.distance(mark.flank.piece, mark.centre[0])])
            for name, mark in marks.items()
        }

    def interference(self) -> Array:
        """(2, n), on the driving flank."""
        overlaps = self.solved.clearance.overlaps if self.solved.clearance else []
        places = [overlap.place for overlap in overlaps if (overlap.body, overlap.side) == (self.body, 1)]
        station, piece = np.hstack([np.zeros((2, 0)), *places])
        return np.array([station, np.interp(piece, np.arange(len(self._joints)), self._joints)])
