"""The working flanks of one tooth as points and outward normals, for a measuring machine or CAM."""

from pathlib import Path

import numpy as np

from ..design.table import csv_text
from ..geometry.flank import Flank
from ..geometry.vectors import rows
from .meshes.sector import evenly, fit_sector
from .part import Part

_COLUMNS = ("flank", "piece", "row", "column", "x", "y", "z", "normal_x", "normal_y", "normal_z")


def write_flank_grid(part: Part, path: Path, tolerance: float) -> None:
    """Rows run along the face and columns across it. Straight lines between the points keep the tolerance."""
    sector, _ = fit_sector(part.gear, part.faces, tolerance, dense=True)
    lines: list[tuple[object, ...]] = [_COLUMNS]
    for face, first, count in zip(sector.faces, sector.joints, sector.counts, strict=False):
        if face.span and face.span.piece.works:
            flank = Flank(part.gear, face.span.piece, face.side)
            t = face.span.parameters(face.side, evenly(count))
            surface = flank.surface(t, flank.cut(t, sector.coordinates[0, :, first : first + count + 1])[0])
            points = rows(surface.point)
            normals = rows(flank.normals(surface))
            places = np.indices(surface.point.shape[1:]).reshape(2, -1).T + np.array([0, first])
            names = "driving" if face.side > 0 else "coasting", flank.piece.name
            if part.has_lower_half:  # its rows count down from −1
                points, normals = (np.vstack([each, each * [1, 1, -1]]) for each in (points, normals))
                places = np.vstack([places, places * [-1, 1] - [1, 0]])
            turn = part.matrix[:3, :3].T
            figures = np.hstack([points @ turn + part.matrix[:3, 3], normals @ turn]).round(7) + 0.0
            lines += [(*names, *place, *row) for place, row in zip(places.tolist(), figures.tolist(), strict=True)]
    path.write_text(csv_text(lines), encoding="utf-8", newline="")
