"""What the ratings so far say of the pairs that are not rated: the estimates' errors as a Gaussian process."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr

from ...geometry.vectors import Array
from .shapes import Shapes

# Deviations of an estimate's error, in the logarithm of the torque.
_COMMON, _LOCAL, _OWN = 0.2, 0.22, 0.1  # of all pairs for a duty, of those that are alike, and of one alone
_TREND = 0.02  # per unit of each of a shape's places
_ONCE_RATED = 0.002  # what finishing may still change of a rating by ISO 6336
_REACH = np.array([2.4, 1.8, 1.5, 1.7, 0.7, 1.5])  # over which shapes err alike, in each of their places
_WORST = -0.9  # an error this far under the usual one comes of some edge, and says little of other pairs


@dataclass
class Belief:
    shapes: Shapes
    estimates: Array  # as `reserves` gives them
    _rated: dict[int, Array] = field(default_factory=dict)  # the real reserves, by row
    _reckoned: tuple[Array, Array] | None = None

    @cached_property
    def places(self) -> Array:
        """(6, shapes), each in steps that make a pair noticeably different."""
        shapes = self.shapes
        return np.array(
            [
                np.log(shapes.pinion_teeth) / 0.15,
                shapes.helix_angle / np.radians(5),
                np.log(shapes.face_width / shapes.diameter) / 0.25,
                shapes.face_offset / shapes.diameter / 0.05,
                np.log(shapes.module) / 0.5,
                np.log(np.abs(shapes.overlap) + 0.1) / 0.22,
            ]
        )

    @property
    def is_tested(self) -> bool:
        return bool(self._rated)

    def learn(self, row: int, reserves: Array) -> None:
        self._rated[row], self._reckoned = reserves, None

    def _reckon(self) -> tuple[Array, Array]:
        """The mean reserves (2, shapes) of flanks and roots, and their deviation."""
        rows, mean = list(self._rated), self.estimates[:2]
        if not rows:
            return mean, np.full(len(self.shapes), np.linalg.norm([_COMMON, _LOCAL, _OWN]))
        places, real = (self.places - self.places[:, rows].mean(axis=1, keepdims=True)).T, [*self._rated.values()]
        shared = _COMMON**2 + _TREND**2 * places[rows] @ places.T
        shared += _LOCAL**2 * np.exp(-cdist(places[rows] / _REACH, places / _REACH, "sqeuclidean") / 2)
        weights = np.linalg.inv(shared[:, rows] + _OWN**2 * np.eye(len(rows))) @ shared
        errors = np.transpose(real) - mean[:, rows]
        mean = mean + np.maximum(errors, np.median(errors, axis=1, keepdims=True) + _WORST) @ weights
        # The trends steer the mean only. In the deviation they would draw the search to the oddest shapes.
        before = _COMMON**2 + _LOCAL**2 + _OWN**2
        left = before + _TREND**2 * (places**2).sum(axis=1) - (weights * shared).sum(axis=0)
        deviation = np.sqrt(np.clip(left, _OWN**2, _LOCAL**2 + 0.5 * _COMMON**2))
        mean[:, rows], deviation[rows] = np.transpose(real), _ONCE_RATED
        return mean, deviation

    @property
    def _now(self) -> tuple[Array, Array]:
        self._reckoned = self._reckoned or self._reckon()
        return self._reckoned

    @property
    def reserve(self) -> Array:
        """The least that is expected of each pair."""
        return np.minimum(self._now[0].min(axis=0), self.estimates[2])

    @property
    def flattery(self) -> Array:
        """(3, 1): by how much the estimates of the strongest pair that was rated were too hopeful."""
        found = np.zeros((3, 1))
        if self._rated:
            row = max(self._rated, key=lambda each: self._rated[each].min())
            found[:2, 0] = np.maximum(self.estimates[:2, row] - self._rated[row], 0)
        return found

    @property
    def chance(self) -> Array:
        """That each pair holds."""
        mean, deviation = self._now
        return np.asarray(ndtr(mean / deviation).prod(axis=0) * ndtr(self.estimates[2] / _LOCAL))
