"""What a search knows of every pair's margin: the estimates, corrected by the ratings so far.

A pair's *margin* is the logarithm of the torque that it carries, over the torque that is asked.
"""

from dataclasses import dataclass, field

import numpy as np

from ...geometry.vectors import Array
from .shapes import Shapes


def unlikeness(shapes: Shapes, others: Shapes) -> Array:
    """(shapes, others). It is about 1 between neighbouring modules, and far more between kinds."""

    def apart(name: str) -> Array:
        return np.asarray(np.abs(getattr(shapes, name)[:, None] - getattr(others, name)))

    def ratio(name: str) -> Array:
        return np.asarray(np.abs(np.log(getattr(shapes, name)[:, None] / getattr(others, name))))

    by_size = 10 * ratio("module") + 2 * ratio("diameter") + 2 * ratio("face_width")
    return 100 * apart("kind") + by_size + 3 * apart("helix_angle")


@dataclass
class Knowledge:
    shapes: Shapes
    estimates: Array  # (2, shapes): of the flanks and the roots
    coarse: dict[int, Array] = field(default_factory=dict)  # by row: the margins that a coarse rating gave
    full: dict[int, Array] = field(default_factory=dict)

    @property
    def rows(self) -> list[int]:
        """Those that were rated in either way."""
        return list(self.coarse | self.full)

    @property
    def _errors(self) -> Array:
        """(rated pairs, 2): of their estimates. Coarse ratings are shifted by as much as all have been off."""
        misses = [self.full[row] - self.coarse[row] for row in self.full if row in self.coarse]
        shift = np.clip(0, np.min(misses, axis=0), np.max(misses, axis=0)) if misses else 0.0
        rated = {row: margins + shift for row, margins in self.coarse.items()} | self.full
        return np.array([rated[row] - self.estimates[:, row] for row in self.rows])

    def corrected(self, estimates: Array, shapes: Shapes) -> Array:
        """(shapes): each one's least margin, with the errors of the rated pairs, weighted by their likeness."""
        if not self.rows or not len(shapes):
            return np.asarray(estimates.min(axis=0))
        weights = (unlikeness(shapes, self.shapes.where(self.rows)) + 1e-6) ** -3
        errors = weights @ self._errors / weights.sum(axis=1, keepdims=True)
        return np.asarray((estimates + errors.T).min(axis=0))

    @property
    def margins(self) -> Array:
        """(shapes)."""
        return self.corrected(self.estimates, self.shapes)

    def distance(self, rows: list[int]) -> Array:
        """(shapes): how unlike each is to the likest of some rows."""
        return np.asarray(unlikeness(self.shapes, self.shapes.where(rows)).min(axis=1, initial=np.inf))
