"""The nominal grid for a measuring machine: 9 × 5 points on each working arc of both sides of four teeth."""

import re
from pathlib import Path

import numpy as np

from ..geometry.flank import Flank
from ..geometry.gear import SIDES
from ..geometry.vectors import Array, rows
from ..making.verdict import GRID
from .part import Part

_TEETH = 4


def measuring_grid(part: Part) -> Array:
    """(points, 6): the place in mm and the outward normal. Tooth by tooth, side by side and arc by arc."""
    gear = part.gear
    stations = (gear.mid_face + GRID[1] * gear.face_width / 2)[:, None]
    lines = []
    for tooth in np.unique(np.arange(_TEETH) * gear.teeth // _TEETH):
        for flank in (Flank(gear, piece, side) for side in SIDES for piece in gear.working_pieces):
            t = np.interp(GRID[0], [-1, 1], [flank.piece.start, flank.piece.end])
            surface = flank.surface(t, flank.cut(t, stations)[0], tooth * gear.angular_pitch)
            lines.append(np.hstack([rows(surface.point), rows(flank.normals(surface))]))
    grid = np.vstack(lines)
    if part.body.herringbone:
        grid = np.vstack([grid, grid * [1, 1, -1, 1, 1, -1]])
    turn = part.matrix[:3, :3].T
    return np.hstack([grid[:, :3] @ turn + part.matrix[:3, 3], grid[:, 3:] @ turn])


def write_measuring_grid(part: Part, path: Path, format: str) -> None:
    """As PC-DMIS reads an `.xyz` file, or as DMIS."""
    points = [",".join(f"{figure:.6f}" for figure in line) for line in measuring_grid(part).round(6) + 0.0]
    lines = ["XYZIJK    METRIC", *points]
    if format == "dmis":
        lines = [f"DMISMN/'{re.sub(r'[^A-Za-z0-9 ._-]', '_', part.name)[:50]}',05.2", "UNITS/MM,ANGDEC", "PRCOMP/ON"]
        for number, point in enumerate(points, 1):
            lines += [
                f"F(P{number})=FEAT/POINT,CART,{point}",
                f"MEAS/POINT,F(P{number}),1",
                f"PTMEAS/CART,{point}",
                "ENDMES",
            ]
        lines.append("ENDFIL")
    path.write_text("\n".join([*lines, ""]), encoding="ascii", newline="\r\n")
