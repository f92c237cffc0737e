"""A picture of the pair, drawn with no display."""

from collections.abc import Sequence
from math import isfinite, radians
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ...analysis.curves import LOADED_MAPS
from ...analysis.instant import engagement
from ...analysis.unloaded import Analysis, solved_of
from ...design.atomic import check_outputs
from ...design.errors import DesignError
from ...design.file import PathLike
from ...export.plotting import import_matplotlib
from ...meshing.solved import Solved
from .film import frame_count, write_pictures
from .graphics import require_pictures

if TYPE_CHECKING:
    from .shapes import Shapes

_FORMATS = ".png", ".gif", ".mp4", ".glb"


def _shapes(solved: Solved, views: Sequence[str], indicator: str | None) -> "Shapes":
    """Under load, if that is what colours them."""
    import_matplotlib()  # before PyVista does
    from .camera import VIEWS
    from .shapes import Shapes
    from .stage import COLOURINGS

    for flag, value, known in (
        *(("view", view, list(VIEWS)) for view in views),
        ("color_by", indicator, list(COLOURINGS)),
    ):
        if value is not None and value not in known:
            raise DesignError(flag, f"{value!r} is not known", f"Use one of {', '.join(known)}")
    if indicator not in LOADED_MAPS:
        return Shapes.of(solved)
    from ...wear.worn_mesh import load_solved
    from .painted import under_load

    return under_load(Shapes.of(solved), load_solved(solved))


def _in_radians(solved: Solved, angle: float | None) -> float:
    return float(np.mean(engagement(solved))) if angle is None else radians(angle)


def draw(
    solved: Solved,
    angle: float | None,
    views: Sequence[str],
    indicator: str | None,
    size: tuple[int, int],
    frames: int = 1,
) -> list[NDArray[np.uint8]]:
    """For each view, so many pictures through one pitch, all of one set of shapes."""
    require_pictures()
    shapes = _shapes(solved, views, indicator)
    import pyvista as pv

    from .stage import Look, Scene

    pictures = []
    for view in views:
        plotter = pv.Plotter(off_screen=True, window_size=list(size))
        try:
            scene = Scene(plotter)
            scene.look = Look(frozenset(("shafts", "bearings")), (1.0, 1.0))
            if indicator:
                layers = Look().layers | ({"bending"} if shapes.loaded and view == "overview" else set())
                scene.look = Look(layers, indicator=indicator, section=view == "section")
            scene.show(shapes, _in_radians(solved, angle))
            # The overview looks through the wheel. A solid one is seen from the pinion's side, or it would hide that.
            scene.view("portrait" if view == "overview" and not indicator else view)
            for turn in scene.angle + solved.driving.pitch * np.arange(frames) / frames:
                scene.turn_to(float(turn))
                plotter.render()
                pictures.append(np.asarray(plotter.screenshot(return_img=True)))
        finally:
            plotter.close()
    return pictures


def render(
    analysis: Analysis,
    path: PathLike,
    *,
    angle: float | None = None,
    view: str = "overview",
    color_by: str = "peak_pressure",
    size: tuple[int, int] = (1600, 1000),
) -> Path:
    """Write a PNG of the pair with its patches, at a pinion `angle` in degrees (mid-mesh by default).

    A name that ends in .gif or .mp4 gives the pair turning, and .glb the turning scene as glTF.
    """
    path = Path(path)
    if path.suffix.lower() not in _FORMATS:
        cure = "End the name in .png; in .gif or .mp4 to see it turn; or in .glb for glTF"
        raise DesignError(str(path), "pictures are written as PNG", cure)
    if not 16 <= min(size) <= max(size) <= 8000:
        raise DesignError("size", "it is past the limit", "Use 16 to 8000 pixels a side")
    if angle is not None and not isfinite(angle):
        raise DesignError("angle", "it is not a finite number", "Give it in degrees")
    check_outputs([path])
    solved = solved_of(analysis)
    if path.suffix.lower() == ".glb":
        shapes = _shapes(solved, [view], color_by)
        from .gltf import write_gltf
        from .stage import Look

        write_gltf(shapes, Look(indicator=color_by), _in_radians(solved, angle), path)
    else:
        write_pictures(draw(solved, angle, [view], color_by, size, frame_count(path)), path)
    return path
