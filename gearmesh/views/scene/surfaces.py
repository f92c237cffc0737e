"""Grids, meshes and lines as PyVista data."""

import numpy as np
import pyvista as pv

from ...export.meshes.planar import grid_faces
from ...export.meshes.solid import Mesh
from ...geometry.vectors import Array, rows


def polydata(mesh: Mesh) -> pv.PolyData:
    return pv.PolyData.from_regular_faces(mesh.vertices, np.ascontiguousarray(mesh.faces))


def sheets(points: Array) -> pv.PolyData:
    """Grids (3, ..., rows, columns) as one surface."""
    index = np.arange(points[0].size).reshape(-1, *points.shape[-2:])
    return polydata(Mesh(rows(points), (grid_faces(index[0]) + index[:, :1, :1]).reshape(-1, 3)))


def shaded(surface: pv.PolyData) -> pv.PolyData:
    return surface.compute_normals(cell_normals=False, split_vertices=True, feature_angle=35, consistent_normals=False)


def joined(parts: list[pv.PolyData]) -> pv.PolyData:
    return parts[0].append_polydata(*parts[1:]) if parts else pv.PolyData()


def polylines(lines: list[Array]) -> pv.PolyData:
    """Each (3, n)."""
    return joined([pv.lines_from_points(rows(line)) for line in lines])
