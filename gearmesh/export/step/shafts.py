"""A shaft and its bearings' rings as exact solids, in their wheel's own frame. This module needs OpenCascade."""

from collections.abc import Iterator, Sequence
from typing import Any

from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt

from ...drive.shaft import Shaft


def _turned(outline: Sequence[tuple[float, float]]) -> Any:
    """Corners of radius and z, swept round the axis."""
    polygon = BRepBuilderAPI_MakePolygon()
    for radius, z in dict.fromkeys(outline):
        polygon.Add(gp_Pnt(radius, 0, z))
    polygon.Close()
    section = BRepBuilderAPI_MakeFace(polygon.Wire()).Face()
    return BRepPrimAPI_MakeRevol(section, gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))).Shape()


def shaft_solids(shaft: Shaft) -> Iterator[tuple[str, Any]]:
    """Each with its name. A bearing is one plain ring, and a shaft that carries the teeth is part of its wheel."""
    if not shaft.carries_the_teeth:
        outside = [(diameter / 2, z) for start, end, diameter in shaft.steps for z in (start, end)]
        yield "shaft", _turned([(0.0, outside[0][1]), *outside, (0.0, outside[-1][1])])
    for number, bearing in enumerate(shaft.bearings, 1):
        if bearing.size and bearing.ring:
            start, end, _ = bearing.ring
            inner, outer = bearing.size.bore / 2, bearing.size.diameter / 2
            ring = _turned([(inner, start), (outer, start), (outer, end), (inner, end)])
            yield f"bearing {number} {bearing.size.designation}", ring
