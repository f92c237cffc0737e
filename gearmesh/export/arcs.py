"""Flat outlines as lines and true arcs. Points are complex numbers, in mm."""

from cmath import phase
from collections.abc import Iterable
from math import tan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]

# CAD and cutting programs stumble on segments under a micrometre. The rest is a margin for their rounding.
SHORTEST = 1.01e-3
_FLATTEST = 20  # an arc's radius over its distance from the origin, past which a line is tried first


class Vertex(NamedTuple):
    point: complex
    bulge: float  # of the segment that follows: tan(sweep / 4), counter-clockwise; 0 is a line


def _stray(points: Points, bulge: float) -> float:
    """The greatest distance of points from the arc between the first and the last, while that distance is small."""
    half = (points[-1] - points[0]) / 2
    w = (points - points[0]) / half - 1  # the chord runs from −1 to 1
    beside = (bulge * (np.abs(w) ** 2 - 1) - (1 - bulge**2) * w.imag) / (1 + bulge**2)
    return float(abs(half) * max(np.abs(beside).max(), np.abs(w).max() - 1))


def fit_arcs(points: Points, allowed: float) -> list[Vertex]:
    """Segments within a distance of the close-set points of a smooth curve. The last point is left to the next curve.

    Each arc passes through three of the points, so a curve that is an arc comes out as exactly that arc.
    """
    middle = len(points) // 2
    start, apex, end = (complex(points[index]) for index in (0, middle, -1))
    if len(points) < 3 or np.abs(points - start).max() < SHORTEST:
        return [Vertex(start, 0.0)]
    if abs(end - start) > SHORTEST / 2:
        bulge = tan(phase((end - apex) * (apex - start).conjugate()) / 2)
        is_flat = abs(end - start) > 4 * abs(bulge) * _FLATTEST * abs(apex)
        for tried in (0.0, bulge) if is_flat else (bulge,):
            if abs(tried) <= 1 and _stray(points, tried) <= allowed:
                return [Vertex(start, tried)]
    return fit_arcs(points[: middle + 1], allowed) + fit_arcs(points[middle:], allowed)


def without_slivers(vertices: Iterable[Vertex], closed: bool) -> list[Vertex]:
    """Each segment that is too short shrinks to its middle. Of an outline that is all too small, one vertex is left."""
    kept = list(vertices)
    index = 0
    while len(kept) > 1 and index < len(kept) - (not closed):
        following = (index + 1) % len(kept)
        start, end = kept[index].point, kept[following].point
        if abs(end - start) >= SHORTEST:
            index += 1
            continue
        kept[following] = kept[following]._replace(point=(start + end) / 2)
        del kept[index]
        index = max(following - 2, 0)  # the segments on both sides have changed
    return kept
