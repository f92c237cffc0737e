"""DXF: the rack and a wheel's transverse section, in lines and true arcs."""

from cmath import rect
from collections.abc import Iterable
from math import pi, tan
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import numpy as np

from ..geometry.bores import sides
from ..geometry.pair import Pair
from ..geometry.profile import Profile
from .arcs import Vertex, without_slivers
from .part import Part
from .section import section

_RACK_TEETH = 3


def plain_text(text: str) -> str:
    """In DXF text, ^, %% and \\U+ begin control codes."""
    return text.replace("^", "^ ").replace("%%", "%%%%%%").replace("\\", "\\U+005C")


def _drawing(title: str, at: tuple[float, float], size: float) -> Any:
    drawing = ezdxf.filemanagement.new("R2010", units=4)  # mm
    drawing.modelspace().add_text(plain_text(title), height=size, dxfattribs={"layer": "title", "insert": at})
    return drawing


def _add_outline(drawing: Any, vertices: Iterable[Vertex], layer: str, closed: bool = True) -> None:
    corners = [(point.real, point.imag, 0, 0, bulge) for point, bulge in without_slivers(vertices, closed)]
    if len(corners) > 1:
        outline = drawing.modelspace().add_lwpolyline([], close=closed, dxfattribs={"layer": layer})
        outline.lwpoints.set(corners)  # at once: ezdxf would copy them all for each one added


def _rack_tooth(profile: Profile) -> list[tuple[float, float, float]]:
    """Corners from the left root to the right, each with the bulge of the stretch that follows it."""
    right = [tuple(map(float, piece.at(piece.start)[:2])) for piece in profile]
    right.append(tuple(map(float, profile[-1].at(profile[-1].end)[:2])))
    bulges = [-tan((piece.end - piece.start) / 4) * bool(piece.radius) for piece in profile]
    rising = [(-x, y, bulge) for (x, y), bulge in zip(right, [*bulges, 0.0], strict=True)]
    falling = [(x, y, bulge) for (x, y), bulge in zip(right, [0.0, *bulges], strict=True)]
    return rising + falling[::-1]


def write_rack_dxf(pair: Pair, path: Path) -> None:
    """In mm, with the pitch line on y = 0. A one-line rack has a second profile, drawn below."""
    module = pair.module
    profiles = dict(zip(("pinion", "wheel"), pair.rack.profiles, strict=True))
    if profiles["pinion"] == profiles["wheel"]:
        profiles = {"rack": profiles["pinion"]}
    title = f"{pair.design.name or ''} rack {pair.rack.figures.name}, module {module:.6g}"
    drawing = _drawing(title.strip(), (0, 2 * module), module / 3)
    for number, (layer, profile) in enumerate(profiles.items()):
        vertices = [
            Vertex(module * complex(x + pi * tooth, y - 4 * number), bulge)
            for tooth in range(_RACK_TEETH)
            for x, y, bulge in _rack_tooth(profile)
        ]
        _add_outline(drawing, vertices, layer, closed=False)
        ends = ((module * pi * place, -4 * module * number) for place in (-0.5, _RACK_TEETH - 0.5))
        drawing.modelspace().add_line(*ends, dxfattribs={"layer": "pitch"})
    drawing.saveas(path)


def write_section_dxf(part: Part, path: Path, tolerance: float) -> None:
    """Square to the axis through the pitch surface at mid-face, seen from +z."""
    gear, body = part.gear, part.body
    radius, z = map(float, gear.pitch.offset(np.mean(gear.face), 0.0))
    cut = section(body, z, tolerance, part.mirrored)
    reach = body.tooth.greatest_tip_radius
    drawing = _drawing(f"{part.name}, section at z = {z:.4f}", (-reach, -1.1 * reach), 0.04 * reach)
    space = drawing.modelspace()
    for outline in cut.outlines:
        _add_outline(drawing, outline, "outline")
    for circle in cut.circles:
        space.add_circle((0, 0), circle, dxfattribs={"layer": "outline"})
    if len(body.opening) == 1:
        space.add_circle((0, 0), body.bore / 2, dxfattribs={"layer": "bore"})
    elif body.opening:
        corners = [
            Vertex(rect(r, azimuth), arc * tan((following.azimuth - azimuth) / 4))
            for (r, azimuth, arc), following in sides(body.opening)
        ]
        _add_outline(drawing, corners, "bore")
    if body.bolts and body.faces[0] < z < body.faces[1]:
        for centre in body.bolts.centres.tolist():
            space.add_circle((centre.real, centre.imag), body.bolts.diameter / 2, dxfattribs={"layer": "bore"})
    space.add_circle((0, 0), radius, dxfattribs={"layer": "pitch"})
    drawing.saveas(path)
