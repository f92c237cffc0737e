"""STEP: B-spline flanks on an exact body. This module needs OpenCascade, the extra `step`."""

import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Trsf
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from ...geometry.faces import Face, base_faces, chamfer_faces
from ...geometry.vectors import Array
from ..meshes.sector import evenly
from ..part import Part
from .body import Outline, closing_faces, groove_faces
from .brep import Edge, Use, edge, face, line, shell, surface_of, vertex
from .patches import Patch, fit_intervals, sampled
from .text import step_string

_AXIS = gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))
_BORDER = line((0, 0), (1, 0)), line((1, 0), (0, 1)), line((0, 1), (1, 0)), line((0, 0), (0, 1))


def _quadrilateral(surface: Any, edges: Sequence[Edge], flipped: bool = False, right_runs_down: bool = False) -> Any:
    """Edges: bottom, right, top, left, each running with its parameter."""
    border = list(map(Use, edges, (True, True, False, False), _BORDER))
    if right_runs_down:
        border[1] = Use(edges[1], False, line((1, 1), (0, -1)))
    return face(surface, [border], flipped)


class _Teeth:
    """The faces of one pitch, repeated round the axis and joined edge to edge."""

    def __init__(self, part: Part, tolerance: float, upper: "_Teeth | None" = None) -> None:
        """Given a herringbone's `upper` half, these are its lower one."""
        gear = part.gear
        faces = [each.lowered() for each in part.faces] if upper else part.faces
        above = upper.ends[0] if upper and part.body.is_joined else None
        self._chamfered = part.body.chamfered_ends[:: -1 if upper else 1]
        faces = [each.mirrored() for each in reversed(faces)] if part.mirrored else faces
        self.part = part
        self.own = faces + (base_faces(part.body, faces) if part.shape == "tooth" else [])
        self.copies = gear.teeth if part.shape == "wheel" else 1
        along, self.across = fit_intervals(gear, self.own, tolerance, self.copies)
        patches = [Patch.through(sampled(gear, each, along, self.across[each.name])) for each in self.own]
        first = [surface_of(patch) for patch in patches]
        self.surfaces = [self._turned(surface, copy) for copy in range(self.copies) for surface in first]
        self.slack = min(tolerance, 0.002 * gear.module)

        curves = [surface.UIso(0.0) for surface in self.surfaces]
        curves += [] if part.is_solid else [self.surfaces[-1].UIso(1.0)]
        tops = [each.start for each in above] if above else [vertex(curve.EndPoint()) for curve in curves]
        rails = [edge(curve, vertex(curve.StartPoint()), top) for curve, top in zip(curves, tops, strict=True)]
        self.ends: list[list[Edge]] = [[], []]
        self.faces = []
        for index, surface in enumerate(self.surfaces):
            left = rails[index]
            right = rails[(index + 1) % len(rails)]
            self.ends[0].append(edge(surface.VIso(0.0), left.start, right.start))
            self.ends[1].append(above[index] if above else edge(surface.VIso(1.0), left.end, right.end))
            self.faces.append(_quadrilateral(surface, (self.ends[0][-1], right, self.ends[1][-1], left)))

    def _turned(self, surface: Any, copy: int) -> Any:
        return surface.Rotated(_AXIS, copy * self.part.gear.angular_pitch) if copy else surface

    def _trace(self, each: Face, v: float, count: int) -> tuple[Array, Array]:
        """Poles (height, azimuth) and knots of a face's edge."""
        patch = Patch.through(np.repeat(each.at(np.array([v]), evenly(count)).T, 4, axis=1))
        return patch.poles[:, 0, 1:], patch.knots[0]

    def outline(self, end: int) -> Outline:
        """What is left of one end for the square cut, once its chamfers have been added to the faces."""
        gear = self.part.gear
        own = self.own
        edges = self.ends[end]
        cut = [index for index, each in enumerate(own) if each.chamfered and self._chamfered[end]]
        traces = [self._trace(each, end, self.across[each.name]) for each in own]
        chamfers = chamfer_faces(own, end) if cut else []
        width = self.across["tip"]
        surfaces = [surface_of(Patch.through(sampled(gear, each, self.across[each.name], width))) for each in chamfers]
        if cut:
            traces[cut[0]] = self._trace(chamfers[0], 0.0, width)
        outline = []
        for copy in range(self.copies):
            mine = edges[copy * len(own) : (copy + 1) * len(own)]
            if cut:
                top = mine[cut[len(cut) // 2]]
                for level in reversed(range(len(surfaces))):
                    left = mine[cut[level]]
                    right = mine[cut[-1 - level]]
                    surface = self._turned(surfaces[level], copy)
                    bottom = edge(surface.VIso(0.0), left.start, right.end)
                    self.faces.append(_quadrilateral(surface, (bottom, right, top, left), bool(end), True))
                    top = bottom
                mine[cut[0]] = top
            outline += [
                (Use(mine[index], True), poles + np.array([0, copy * gear.angular_pitch]), knots)
                for index, (poles, knots) in enumerate(traces)
                if index not in cut[1:]
            ]
        return outline


def part_shape(part: Part, tolerance: float) -> Any:
    """In the wheel's own frame, and in the design's hand."""
    teeth = _Teeth(part, tolerance)
    if not part.is_solid:
        return shell(teeth.faces, False)
    halves = [_Teeth(part, tolerance, teeth), teeth] if part.has_lower_half else [teeth]
    outlines = [halves[0].outline(0), teeth.outline(1)]
    grooved = part.has_lower_half and not part.body.is_joined
    groove = groove_faces(part.body, [halves[0].outline(1), teeth.outline(0)]) if grooved else []
    flanks = [each for half in halves for each in half.faces]
    return shell([*flanks, *groove, *closing_faces(part.body, outlines, part.shape == "wheel", teeth.slack)], True)


def _location(pose: Array) -> Any:
    (placing := gp_Trsf()).SetValues(*pose[:3].ravel())
    return TopLoc_Location(placing)


def write_step(shapes: Sequence[tuple[Part, Any]], path: Path, assembly: str | None = None) -> None:
    """One part in its pose or, under the name of an assembly, several."""
    printers = Message.DefaultMessenger_s().ChangePrinters()
    printers.Clear()  # or OpenCascade reports on standard output
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())

    # OpenCascade would write names as raw UTF-8, and break long ones across lines. It is given stand-ins.
    names = {b"'Open CASCADE Shape Model'": shapes[0][0].name if assembly is None else assembly}  # in the header

    def named(label: Any, name: str) -> Any:
        stand_in = f"name-{len(names)}"
        names[f"'{stand_in}'".encode()] = name
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(stand_in))
        return label

    if assembly is None:
        ((part, shape),) = shapes
        if not np.array_equal(part.pose, np.eye(4)):
            # Moved for good: a mere location would be written as an assembly of one.
            shape = BRepBuilderAPI_Transform(shape, _location(part.pose).Transformation(), True).Shape()
        named(tool.AddShape(shape, False), part.name)
    else:
        root = named(tool.NewShape(), assembly)
        for part, shape in shapes:
            named(
                tool.AddComponent(root, named(tool.AddShape(shape, False), part.name), _location(part.pose)), part.name
            )
        tool.UpdateAssemblies()
    writer = STEPCAFControl_Writer()
    stream = io.BytesIO()
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)  # every reader makes its own
    writer.SetColorMode(False)
    # Through memory, so that a full disk is an error here and not a file cut short.
    if not writer.Transfer(document) or writer.WriteStream(stream) != IFSelect_ReturnStatus.IFSelect_RetDone:
        raise ArithmeticError("OpenCascade could not write the solid")
    path.write_bytes(re.sub(b"|".join(names), lambda found: step_string(names[found[0]]), stream.getvalue()))
