"""A flank unrolled flat: the face against the distance along the profile from the root, both in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...contact.maps import FlankMap
from ...geometry.gear import Gear
from ...geometry.profile import Piece
from ...geometry.tooth import Tooth
from ...geometry.vectors import Array, norm
from ...meshing.patch import Ribbon
from ...meshing.solved import Solved
from .sheet import Band

_STEPS, _ROWS = 24, 160


@dataclass(frozen=True)
class Pattern:
    solved: Solved
    body: int
    half: int = 1  # −1 is a herringbone's lower half, at negative stations

    @property
    def halves(self) -> list["Pattern"]:
        return [Pattern(solved, self.body, half) for solved, half in zip(self.solved.halves, (1, -1), strict=False)]

    @property
    def face(self) -> Array:
        return np.sort(self.half * np.array(self.gear.face))

    @property
    def gear(self) -> Gear:
        return self.solved.pair.gears[self.body]

    @cached_property
    def _lengths(self) -> list[Array]:
        """Along each piece, at even steps of its parameter. An envelope is not as long as the rack's piece."""
        gear = self.gear
        found = []
        for piece in gear.profile:
            steps = np.full(_STEPS, gear.module * piece.length / _STEPS)
            if piece.foot is None and self.solved.pair.has_whole_teeth:
                points = Tooth(gear).points(1, piece, piece.parameters(_STEPS + 1), 0.0)
                steps = norm(np.diff(points))
            found.append(np.cumsum([0.0, *steps]))
        return found

    @cached_property
    def _joints(self) -> Array:
        return np.cumsum([0.0] + [lengths[-1] for lengths in self._lengths])

    @property
    def bands(self) -> list[Band]:
        """The pieces from root to tip; neighbours of one name count as one."""
        found: list[Band] = []
        for piece, low, high in zip(self.gear.profile, self._joints, self._joints[1:], strict=False):
            start = found.pop().low if found and found[-1].name == piece.name else low
            found.append(Band(piece.name, start, high, piece.works))
        return found

    def distance(self, piece: Piece, t: ArrayLike) -> Array:
        index = self.gear.profile.index(piece)
        return self._joints[index] + np.interp(_STEPS * piece.share(t), np.arange(_STEPS + 1), self._lengths[index])

    def flat(self, ribbon: Ribbon) -> Array:
        """(2, rungs, across)."""
        return np.array([self.half * ribbon.station, self.distance(ribbon.flank.piece, ribbon.t)])

    def outline(self, ribbon: Ribbon) -> Array:
        flat = self.flat(ribbon)
        return np.hstack([flat[:, 0], flat[:, :, -1], flat[:, -1, ::-1], flat[:, ::-1, 0]])

    def unrolled(self, halves: Sequence[Sequence[FlankMap]]) -> tuple[Array, Array, Array]:
        """Stations, distances from the root, and values (distances, stations) at even steps, from each half's maps."""
        start, end = self.gear.face
        count = len(halves[0][0].values)
        first = -end if len(halves) > 1 else start
        distances = (np.arange(_ROWS) + 0.5) * self._joints[-1] / _ROWS
        stations = np.linspace(first, end, 2 * min(round(count * (end - first) / (end - start)), 10 * count) + 1)[1::2]
        values = np.full((_ROWS, len(stations)), np.nan)
        for half, maps in zip((1, -1), halves, strict=False):
            column = np.floor((half * stations - start) / (end - start) * count).astype(int)
            on_face = (column >= 0) & (column < count)
            for piece, own in maps:
                cell = np.searchsorted(self.distance(piece, piece.parameters(own.shape[1] + 1)), distances) - 1
                inside = (cell >= 0) & (cell < own.shape[1])
                values[np.ix_(inside, on_face)] = own.T[np.ix_(cell[inside], column[on_face])]
        return stations, distances, values

    def centre_lines(self) -> dict[str, Array]:
        marks = {path.name: path.footprints[self.body] for path in self.solved.paths}
        return {
            name: np.array([self.half * mark.centre[1], self.distance(mark.flank.piece, mark.centre[0])])
            for name, mark in marks.items()
        }

    def interference(self) -> Array:
        """(2, n), on the driving flank: where the teeth cut into each other, and any edge that carries."""
        if not (clearance := self.solved.clearance):
            return np.zeros((2, 0))
        places = [overlap.place for overlap in clearance.overlaps if (overlap.body, overlap.side) == (self.body, 1)]
        station, piece = np.hstack([clearance.carrying_place(self.body), *places])
        return np.array([self.half * station, np.interp(piece, np.arange(len(self._joints)), self._joints)])
