"""Exporting a design's wheels, or parts of them, to a folder."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from ..design.atomic import check_outputs, replacing
from ..design.errors import DesignError
from ..design.file import PathLike
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..design.values import Choice
from ..drive.shaft import Shaft
from ..geometry.body import Body
from ..geometry.fittings import build_body
from ..geometry.gear import SIDES
from ..geometry.pair import Pair
from ..geometry.rollers import roller, roller_pose
from ..geometry.tooth import Tooth
from ..geometry.vectors import Mask
from ..meshing.cycle import mesh_cycle, shared_backlash_angle
from ..meshing.resolve import resolve_pair
from ..meshing.solved import solve_pair
from .dxf_kinds import check_holds_no
from .flank_grid import write_flank_grid
from .meshes.sector import Sector, check_tolerance, fit_sector
from .meshes.solid import part_mesh
from .meshes.stl import write_stl
from .meshes.three_mf import write_3mf
from .meshes.vtk import write_vtk
from .part import Part

FORMATS = {
    "stl": "triangles, for printing",
    "step": "smooth solids, for CAD",
    "3mf": "triangles with units, for printing",
    "obj": "triangles",
    "ply": "triangles",
    "vtk": "triangles with the patches and indicators as fields",
    "dxf": "transverse sections, and the rack",
    "csv": "the flanks' points and normals, for measuring or CAM",
    "xyz": "a measuring machine's grid, for PC-DMIS",
    "dmis": "a measuring machine's grid, as DMIS",
}
PARTS = {
    "wheels": "Whole wheels",
    "tooth": "One tooth of each",
    "flank": "One driving flank of each",
    "coast-flank": "One coasting flank of each",
    "rollers": "The rollers",
}
Writer = Callable[[Path], None]


def file_names(format: str, part: str, assembled: bool) -> list[str]:
    suffix = {"wheels": "", "rollers": "-roller"}.get(part, f"-{part}")
    names = [f"{name}{suffix}.{format}" for name in ("pinion", "wheel")]
    return names + ["rack.dxf"] * (format == "dxf") + ["assembly.step"] * (format == "step" and assembled)


def _bodies(pair: Pair, part: str) -> list[Body]:
    if not pair.has_whole_teeth:
        raise DesignError("pair.section", "the published section has no whole teeth to export", 'Use "normal"')
    if part == "tooth" and min(gear.teeth for gear in pair.gears) == 1:
        raise DesignError("part", "one tooth of a wheel with one tooth is the whole wheel", "Export the wheels")
    if part != "rollers":
        return [build_body(pair, index) for index in (0, 1)]
    if not pair.toothing.has_rollers:
        raise DesignError("part", f"{pair.toothing.name} teeth have no rollers", "Export its rack as DXF")
    teeth = [Tooth(roller(pair, index)[0]) for index in (0, 1)]
    try:
        for tooth in teeth:
            tooth.check()
    except DesignError:
        raise DesignError("part", "this pair's rollers cannot carry whole teeth", "Export the rack as DXF") from None
    return [Body(tooth) for tooth in teeth]


def _parts(pair: Pair, part: str, assembled: bool) -> list[Part]:
    bodies = _bodies(pair, part)
    poses = [np.eye(4)] * 2
    if assembled:
        angles = 0.0, shared_backlash_angle(*(mesh_cycle(pair, side) for side in SIDES))
        place = roller_pose if part == "rollers" else Pair.pose
        poses = [place(pair, index, angle) for index, angle in enumerate(angles)]
    names = [f"{pair.design.name or ''} {name.partition('.')[0]}".strip() for name in file_names("", part, False)]
    shape = "wheel" if part in ("wheels", "rollers") else part
    mirrored = bool(pair.mirror[0, 0] < 0)
    return [Part(body, shape, name, mirrored, pose) for body, name, pose in zip(bodies, names, poses, strict=True)]


def _write_mesh(part: Part, path: Path, tolerance: float, fitted: tuple[Sector, Mask]) -> None:
    mesh = part_mesh(part, tolerance, fitted)
    format = path.suffix[1:]
    if format == "stl":
        write_stl(mesh, path)
    elif format == "3mf":
        write_3mf(mesh, path, part.name, part.is_solid)
    else:
        import trimesh

        content = trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).export(file_type=format)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def _writers(pair: Pair, parts: list[Part], format: str, tolerance: float, on_wheels: bool) -> list[Writer]:
    """In the order of `file_names`. The last may go unused."""
    if format == "step":
        from .step.shafts import shaft_solids
        from .step.shapes import part_shape, write_step

        def mounting() -> Iterator[tuple[Part, Any]]:
            for part, stated in zip(parts, (pair.design.pinion, pair.design.wheel), strict=True):
                if stated.shaft and on_wheels and part.shape == "wheel":
                    for name, solid in shaft_solids(Shaft(part.body, stated)):
                        yield replace(part, name=f"{part.name} {name}"), solid

        shaped = cache(lambda index: (parts[index], part_shape(parts[index], tolerance)))
        return [
            lambda path: write_step([shaped(0)], path),
            lambda path: write_step([shaped(1)], path),
            lambda path: write_step([shaped(0), shaped(1), *mounting()], path, pair.design.name or "gear pair"),
        ]
    if format == "dxf":
        from .dxf import write_rack_dxf, write_section_dxf

        sections = [partial(write_section_dxf, part, tolerance=tolerance) for part in parts]
        return [*sections, partial(write_rack_dxf, pair)]
    if format == "vtk":
        solved = solve_pair(pair) if on_wheels else None
        return [partial(write_vtk, part, tolerance=tolerance, solved=solved) for part in parts]
    if format in ("xyz", "dmis"):
        from .measuring_grid import write_measuring_grid

        return [partial(write_measuring_grid, part, format=format) for part in parts]
    if format == "csv":
        return [partial(write_flank_grid, part, tolerance=tolerance) for part in parts]
    # Both are fitted first, so that one past the limit is refused before the other takes any memory.
    fits = [fit_sector(part.gear, part.faces, tolerance) for part in parts]
    return [partial(_write_mesh, part, tolerance=tolerance, fitted=fit) for part, fit in zip(parts, fits, strict=True)]


def export_wheels(
    design: Design,
    folder: PathLike,
    *,
    format: str = "stl",
    part: str = "wheels",
    tolerance: float = 0.01,
    assembled: bool = False,
    progress: Progress = quiet,
) -> list[Path]:
    """Write the pinion and the wheel, within `tolerance` mm of the true flanks, and return the files.

    Each stands about its own z axis, or in mesh if `assembled`. On any failure, earlier files stay as they were.
    """
    check_export(folder, format, part, assembled)
    return export_pair(resolve_pair(design, progress), folder, format, part, tolerance, assembled, progress)


def check_export(folder: PathLike, format: str, part: str, assembled: bool) -> tuple[str, str, list[Path]]:
    """The format and the part as they are spelt here, and the files to write. It needs no pair, so call it first."""
    format = Choice("", "", tuple(FORMATS)).checked("format", {"stp": "step"}.get(format.lower(), format))
    part = Choice("", "", tuple(PARTS)).checked("part", part)
    if format == "step" and not find_spec("OCP"):
        cure = "Install the extra: in gearmesh's folder, run pip install '.[step]'"
        raise DesignError("format", "STEP needs OpenCascade, which is not installed", cure)
    if format == "dxf" and (assembled or part not in ("wheels", "rollers")):
        key = "assembled" if assembled else "part"
        raise DesignError(key, "a DXF section is of a whole wheel, about its own axis", "Leave it out")
    targets = [Path(folder, name) for name in file_names(format, part, assembled)]
    check_outputs(targets)
    check_holds_no("sheet", targets)
    return format, part, targets


def export_pair(
    pair: Pair, folder: PathLike, format: str, part: str, tolerance: float, assembled: bool, progress: Progress
) -> list[Path]:
    format, part, targets = check_export(folder, format, part, assembled)
    pair = replace(pair, measured=()) if pair.measured else pair  # what is exported is as drawn
    parts = _parts(pair, part, assembled)
    for each in parts:
        check_tolerance(each.body.tooth, tolerance)
    writers = _writers(pair, parts, format, tolerance, part != "rollers")
    with replacing(targets) as drafts:
        for index, (draft, write) in enumerate(zip(drafts, writers, strict=False)):
            progress(index / len(drafts), f"Writing {targets[index].name}")
            write(draft)
        progress(1.0, "Finishing")
    return targets
