"""A picture of the pair, drawn with no display."""

from collections.abc import Sequence
from math import isfinite, radians
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...analysis.curves import LOADED_MAPS
from ...analysis.instant import engagement
from ...analysis.unloaded import Analysis, solved_of
from ...design.atomic import check_outputs, replacing
from ...design.errors import DesignError
from ...design.file import PathLike
from ...export.plotting import import_matplotlib
from ...meshing.solved import Solved
from .graphics import require_pictures

_FRAMES = 24  # through one pitch, so that the film loops
_FRAME_TIME = 70  # ms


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
    import_matplotlib()  # before PyVista does
    import pyvista as pv

    from .camera import VIEWS
    from .shapes import Shapes
    from .stage import COLOURINGS, Look, Scene

    for flag, value, known in (
        *(("view", view, list(VIEWS)) for view in views),
        ("color_by", indicator, list(COLOURINGS)),
    ):
        if value is not None and value not in known:
            raise DesignError(flag, f"{value!r} is not known", f"Use one of {', '.join(known)}")
    shapes, pictures = Shapes.of(solved), []
    if indicator in LOADED_MAPS:
        from ...wear.worn_mesh import load_solved
        from .painted import under_load

        shapes = under_load(shapes, load_solved(solved))
    for view in views:
        plotter = pv.Plotter(off_screen=True, window_size=list(size))
        try:
            scene = Scene(plotter)
            scene.look = Look(frozenset(("shafts", "bearings")), (1.0, 1.0))
            if indicator:
                layers = Look().layers | ({"bending"} if shapes.loaded and view == "overview" else set())
                scene.look = Look(layers, indicator=indicator, section=view == "section")
            scene.show(shapes, float(np.mean(engagement(solved))) if angle is None else radians(angle))
            scene.view(view)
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

    A name that ends in .gif gives the pair turning.
    """
    from PIL import Image

    is_film = Path(path).suffix.lower() == ".gif"
    if Path(path).suffix.lower() != ".png" and not is_film:
        raise DesignError(str(path), "pictures are written as PNG", "End the name in .png, or in .gif to see it turn")
    if not 16 <= min(size) <= max(size) <= 8000:
        raise DesignError("size", "it is past the limit", "Use 16 to 8000 pixels a side")
    if angle is not None and not isfinite(angle):
        raise DesignError("angle", "it is not a finite number", "Give it in degrees")
    check_outputs([Path(path)])
    pixels = draw(solved_of(analysis), angle, [view], color_by, size, _FRAMES if is_film else 1)
    image, *others = map(Image.fromarray, pixels)
    with replacing([Path(path)]) as (draft,):
        if is_film:
            image.save(draft, "GIF", save_all=True, append_images=others, duration=_FRAME_TIME, loop=0)
        else:
            image.save(draft, "PNG")
    return Path(path)
