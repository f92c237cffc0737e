"""Triangles for flat regions, and for those that unroll flat."""

from collections.abc import Callable

import mapbox_earcut
import numpy as np

from ...geometry.vectors import Array, Indices, Mask


def fill(outline: Array, *holes: Array) -> Indices:
    """Counter-clockwise triangles (k, 3) on the points (n, 2) of a polygon and its holes, in that order."""
    points = np.vstack([outline, *holes])
    ends = np.cumsum([len(ring) for ring in (outline, *holes)]).astype(np.uint32)
    triangles = mapbox_earcut.triangulate_float64(points, ends).reshape(-1, 3).astype(np.intp)
    if len(triangles) != len(points) + 2 * len(holes) - 2:
        raise ArithmeticError("a face of the solid could not be filled with triangles")
    first, second = (points[triangles[:, corner]] - points[triangles[:, 0]] for corner in (1, 2))
    clockwise = (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]).sum() < 0
    return triangles[:, ::-1] if clockwise else triangles


def refine(flat: Array, triangles: Indices, too_long: Callable[[complex, complex], bool]) -> tuple[Array, Indices]:
    """Flip inner edges to Delaunay's rule and halve those that are too long. New points follow the old."""
    points = [complex(*point) for point in flat]
    apex = {(a, b): c for x, y, z in triangles.tolist() for a, b, c in ((x, y, z), (y, z, x), (z, x, y))}

    def replace(old: list[tuple[int, int]], new: list[tuple[int, int, int]]) -> list[tuple[int, int]]:
        for edge in old:
            del apex[edge]
        edges = {(a, b): c for x, y, z in new for a, b, c in ((x, y, z), (y, z, x), (z, x, y))}
        apex.update(edges)
        return list(edges)

    def cotangent(a: int, b: int, c: int) -> float:
        product = (points[a] - points[c]).conjugate() * (points[b] - points[c])
        return product.real / max(product.imag, 1e-300)

    def flip_all(pending: list[tuple[int, int]]) -> None:
        while pending:
            a, b = pending.pop()
            if (a, b) in apex and (b, a) in apex:
                c, d = apex[a, b], apex[b, a]
                if cotangent(a, b, c) + cotangent(b, a, d) < -1e-6:
                    pending += replace([(a, b), (b, a)], [(c, a, d), (d, b, c)])

    flip_all(list(apex))
    for _ in range(30):
        long = [(a, b) for a, b in apex if a < b and (b, a) in apex and too_long(points[a], points[b])]
        for a, b in sorted(long, key=lambda edge: -abs(points[edge[0]] - points[edge[1]])):
            if (a, b) in apex:
                c = apex[a, b]
                d = apex[b, a]
                middle = len(points)
                points.append((points[a] + points[b]) / 2)
                flip_all(replace([(a, b), (b, a)], [(a, middle, c), (middle, b, c), (b, middle, d), (middle, a, d)]))
    faces = [(a, b, c) for (a, b), c in apex.items() if a < b and a < c]
    return np.array([(point.real, point.imag) for point in points]), np.array(faces, np.intp)


def grid_faces(index: Indices, falling: Mask | bool = True) -> Indices:
    """Two triangles for each cell of a grid of vertex numbers, facing along (down the rows) × (along a row)."""
    a = index[:-1, :-1]
    b = index[1:, :-1]
    c = index[1:, 1:]
    d = index[:-1, 1:]
    split = np.asarray(falling)[..., None]
    return np.where(split, np.stack([a, b, c, a, c, d], -1), np.stack([a, b, d, b, c, d], -1)).reshape(-1, 3)
