"""Legacy VTK: a part's mesh, with the patches and the indicators as fields on its driving flanks."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...geometry.vectors import Array
from ...meshing.indicators import INDICATORS
from ...meshing.solved import Solved
from ..part import Part
from .sector import Sector, evenly, fit_sector
from .solid import Mesh, part_mesh


def _fields(part: Part, sector: Sector, solved: Solved) -> Iterator[tuple[str, Array]]:
    """Each (teeth, points of one pitch's grid). An indicator is NaN off the total patch."""
    body = int(part.gear.sign < 0)
    whole = part.shape == "wheel"
    teeth = np.arange(part.gear.teeth if whole else 1)
    shape = sector.coordinates.shape[1:]
    values = {name: np.full(shape, np.nan) for name in INDICATORS}
    instant = np.zeros((len(teeth), *shape))
    total = np.zeros(shape)
    # At α1 = 0, each tooth stands where tooth 0 does at another angle.
    turn = part.gear.teeth * solved.driving.pitch
    middle = np.mean(solved.driving.runs) if solved.paths else 0.0
    angles = (-part.gear.sign * teeth * solved.driving.pitch - middle + turn / 2) % turn + middle - turn / 2
    for path in solved.paths:
        marks = path.footprints[body]
        for face, first, count in zip(sector.faces, sector.joints, sector.counts, strict=False):
            if face.side == 1 and face.span and face.span.piece == marks.flank.piece:
                columns = np.s_[first : first + count + 1]
                t = face.span.parameters(1, evenly(count))
                station = sector.coordinates[0, :, columns]
                angle = marks.touched_at(t, station)
                total[:, columns] = np.isfinite(angle)
                for name, field in values.items():
                    field[:, columns] = np.interp(angle, path.angle, path.values[name])
                for tooth in np.flatnonzero(path.holds(angles)):
                    instant[tooth, :, columns] = marks.covers(t, station, angles[tooth])
    for name, marked in {"total_patch": total, "instant_patch": instant, **values}.items():
        every = marked + np.zeros(instant.shape)
        yield name, (every[..., :-1] if whole else every).reshape(len(teeth), -1)


def _on_vertices(mesh: Mesh, name: str, on_grid: Array) -> Array:
    field = np.full(len(mesh.vertices), np.nan if name in INDICATORS else 0.0)
    field[: len(on_grid) * mesh.per_pitch].reshape(len(on_grid), -1)[:, : on_grid.shape[1]] = on_grid
    return field


def write_vtk(part: Part, path: Path, tolerance: float, solved: Solved | None) -> None:
    fitted = fit_sector(part.gear, part.faces, tolerance, dense=solved is not None)
    mesh = part_mesh(part, tolerance, fitted)
    count = len(mesh.vertices)
    cells = np.column_stack([np.full(len(mesh.faces), 3), mesh.faces])
    with path.open("wb") as file:

        def section(title: str, data: Array, kind: str) -> None:
            file.write(f"\n{title}\n".encode())
            file.write(data.astype(kind).tobytes())

        file.write(b"# vtk DataFile Version 3.0\ngearmesh, mm\nBINARY\nDATASET POLYDATA")
        section(f"POINTS {count} double", mesh.vertices, ">f8")
        section(f"POLYGONS {len(cells)} {cells.size}", cells, ">i4")
        if solved:
            file.write(f"\nPOINT_DATA {count}\nFIELD contact {2 + len(INDICATORS)}".encode())
            for (name, upper), *lower in zip(*(_fields(part, fitted[0], half) for half in solved.halves), strict=True):
                field = _on_vertices(mesh, name, upper)
                first = len(upper) * mesh.per_pitch
                if mesh.images_of is not None:
                    field[first : first + len(mesh.images_of)] = _on_vertices(mesh, *lower[0])[mesh.images_of]
                section(f"{name} 1 {count} float", field, ">f4")
        file.write(b"\n")
