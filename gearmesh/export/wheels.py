"""Exporting a design's wheels to a folder."""

from pathlib import Path

import numpy as np

from ..design.atomic import replacing
from ..design.errors import DesignError
from ..design.file import PathLike
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.body import build_body
from ..geometry.gear import SIDES
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from ..meshing.cycle import mesh_cycle, shared_backlash_angle
from ..meshing.resolve import resolve_pair
from .sector import check_tolerance
from .solid import wheel_mesh
from .stl import write_stl

FORMATS = {"stl": "triangles, for printing"}


def file_names(format: str, assembled: bool) -> list[str]:
    return [f"{name}.{format}" for name in ("pinion", "wheel")]


def handed(pair: Pair) -> Array:
    """The 4×4 matrix that gives a body the design's hand."""
    return np.diag(np.append(pair.mirror, 1))


def assembled_poses(pair: Pair) -> list[Array]:
    """At α1 = 0, with the backlash shared equally."""
    return [
        pair.pose(0, 0.0),
        pair.pose(1, shared_backlash_angle(*(mesh_cycle(pair, side) for side in SIDES))),
    ]


def export_wheels(
    design: Design,
    folder: PathLike,
    *,
    format: str = "stl",
    tolerance: float = 0.01,
    assembled: bool = False,
    progress: Progress = quiet,
) -> list[Path]:
    """Write the pinion and the wheel, within `tolerance` mm of the true flanks, and return the files.

    Each stands about its own z axis, or in mesh if `assembled`. On any failure, earlier files stay as they were.
    """
    if format.lower() not in FORMATS:
        raise DesignError("--format", f"{format!r} is not known", f"Use {', '.join(FORMATS)}")
    pair = resolve_pair(design, progress)
    if not pair.has_whole_teeth:
        raise DesignError("pair.section", "the published section has no whole teeth to export", 'Use "normal"')
    bodies = [build_body(pair, index) for index in (0, 1)]
    for body in bodies:
        check_tolerance(body.tooth, tolerance)
    poses = assembled_poses(pair) if assembled else [np.eye(4)] * 2
    targets = [Path(folder, f"{gear.name}.stl") for gear in pair.gears]
    with replacing(targets) as drafts:
        for index, (body, pose, draft) in enumerate(zip(bodies, poses, drafts, strict=True)):
            progress(index / 2, f"Writing {draft.name}")
            write_stl(wheel_mesh(body, tolerance).moved(pose @ handed(pair)), draft)
        progress(1.0, "Finishing")
    return targets
