"""A wheel's axial section and end view. The teeth are not hatched, and only their circles are shown."""

import cmath
from dataclasses import dataclass

import numpy as np

from ...design.tables.wheel import GearTable
from ...geometry.body import Body
from ...geometry.bores import sides
from ...geometry.inspection.cones import face_cone, pitch_angle
from ...geometry.inspection.sections import axial_outlines, mounting_end, mounting_face, tip_line
from .paper import Paper, figure, scale_for

TRACK = 7.5  # from one dimension's line to the next
_HIGH = 124.0  # the room for the greatest diameter
_LEFT, _WIDE = 29.0, 220.0  # and for that, the length and the diameters' dimensions together
_MIDDLE = 207j


def extent(body: Body) -> tuple[float, float]:
    every = np.concatenate(axial_outlines(body, 0.0)).real
    return float(every.min()), float(every.max())


def _diameters(body: Body, end: int) -> list[tuple[float, float, str]]:
    """z, radius and text of those that are dimensioned beyond one end, the smallest first."""
    tips = tip_line(body.tooth, 2)
    found = [(body.ends[0], body.bore / 2, "Ø<> H7")] if body.bore and not end else []
    found += [(body.ends[end], body.hub_diameter / 2, "Ø<>")] * bool(body.hub_lengths[end])
    if not body.tooth.gear.pitch.is_cylinder:
        found += [(body.faces[end], body.shoulders[0][end], "Ø<>"), (tips[1, end], tips[0, end], "Ø<>")]
    elif end:
        found += [(body.faces[1], body.tooth.least_root_radius, "(Ø<>)"), (tips[1, 1], tips[0, 1], "Ø<>")]
    elif body.herringbone and not body.is_joined:
        found += [(-body.shoulders[1][0], body.shoulders[0][0], "Ø<>")]
    return sorted(found, key=lambda each: each[1])


def _room(body: Body) -> float:
    """On the paper, for the section's length and the end view's diameter together."""
    return _WIDE - TRACK * (len(_diameters(body, 0)) + len(_diameters(body, 1)))


def blank_scale(body: Body) -> float:
    diameter = 2 * body.tooth.greatest_tip_radius
    length = float(np.ptp(extent(body)))
    return scale_for(min(_HIGH / diameter, _room(body) / (diameter + length)))


@dataclass
class Section:
    paper: Paper
    body: Body
    origin: complex  # of z = 0 on the axis

    def at(self, z: float, radius: float) -> complex:
        return self.origin + self.paper.scale * complex(z, radius)

    def _opening(self, azimuth: float) -> float:
        """The radius at which the plane of the section leaves the bore, at the top or the bottom."""
        for start, end in sides(self.body.opening):
            if (azimuth - start.azimuth) % (2 * np.pi) <= end.azimuth - start.azimuth:
                return start.radius * (1 if start.arc_follows else np.cos((end.azimuth - start.azimuth) / 2))
        return 0.0

    def _bolt_hole(self, way: int) -> list[list[complex]]:
        """The corners of the one that the section cuts at the top (1) or the bottom (−1), if it cuts one."""
        bolts = self.body.bolts
        if not bolts or (way < 0 and bolts.number % 2):
            return []
        inner, outer = (way * (bolts.circle + side * bolts.diameter) / 2 for side in (-1, 1))
        lower, upper = self.body.faces
        return [[self.at(lower, inner), self.at(lower, outer), self.at(upper, outer), self.at(upper, inner)]]

    def draw(self) -> None:
        paper = self.paper
        body = self.body
        gear = self.body.tooth.gear
        pitch = gear.pitch.meridian(np.linspace(*gear.face, 17))
        for way in (1, -1):
            under, *teeth = (
                self.origin + paper.scale * (each if way > 0 else each.conj())
                for each in axial_outlines(body, self._opening(way * np.pi / 2))
            )
            holes = self._bolt_hole(way)
            paper.fill(under, "hatch", hatched=True, holes=holes)
            for hole in holes:
                paper.line(hole, closed=True)
                paper.line([(hole[0] + hole[1]) / 2 - 2, (hole[2] + hole[3]) / 2 + 2], "centre")
            paper.line(under, closed=bool(body.opening))
            for outline, half in zip(teeth, (1, -1), strict=False):
                paper.line(outline)
                paper.line(self.origin + paper.scale * (half * pitch.z + 1j * way * pitch.radius), "centre")
        for z in body.ends if body.opening else ():
            paper.line([self.at(z, -self._opening(-np.pi / 2)), self.at(z, self._opening(np.pi / 2))])
        if body.opening_radius > body.bore / 2:
            for way in (way for way in (1, -1) if self._opening(way * np.pi / 2) > body.bore / 2):
                paper.line([self.at(z, way * body.bore / 2) for z in body.ends])
        low, high = extent(body)
        paper.line([self.at(low, 0) - 4, self.at(high, 0) + 4], "centre")

    def dimension(self) -> float:
        """Returns how far to the right that reaches."""
        paper = self.paper
        body = self.body
        ends = extent(self.body)
        reach = [0.0, 0.0]
        for end, way in enumerate((-1, 1)):
            reach[end] = self.at(ends[end], 0).real + way * (3 + 3 * end)
            for z, radius, text in _diameters(body, end):
                reach[end] += way * TRACK
                paper.dimension(self.at(z, -radius), self.at(z, radius), complex(reach[end]), 1j, text)
                if "H7" in text:
                    paper.datum("A", complex(reach[end], self.at(0, -radius).imag), -1j, 4)
        self._lengths()
        end = mounting_end(body)
        top = self.at(0, body.tooth.greatest_tip_radius).imag + 5
        z = mounting_face(body)
        radius = body.shoulders[0][1 if body.herringbone else end] if z == body.faces[end] else body.hub_diameter / 2
        paper.line([self.at(z, radius) + 1j, complex(self.at(z, 0).real, top + 3)], "dimensions")
        paper.datum("B", complex(self.at(z, 0).real, top), 2 * end - 1, 4)
        if body.tooth.gear.is_tapered:
            self._cones()
        if body.chamfer:
            corner = axial_outlines(body, 0.0)[1][[1, 2] if end else [-3, -2]].mean()
            tip = self.at(corner.real, corner.imag)
            paper.leader(
                f"{figure(body.chamfer)} × 45°, all ends", tip, complex(tip.real + (4 if end else -4), top + 7), 1
            )
        return reach[1]

    def _cones(self) -> None:
        """The angles to the axis at which the blank is turned, each on a leader from its own cone."""
        body = self.body
        gear = body.tooth.gear
        radius, z = tip_line(body.tooth, 3)[:, 1]
        top = self.at(z, body.tooth.greatest_tip_radius)
        self.paper.leader(f"Face cone {face_cone(body.tooth).angle:.2f}°", self.at(z, radius), top - 4 + 13j, -1)
        radius, z = gear.pitch.offset(gear.face[1], body.shoulder_heights[1] / 2)
        knee = complex(self.at(max(body.faces[1], mounting_face(body)), 0).real + 16, top.imag + 3)
        text = f"Back cone {90 - pitch_angle(gear, gear.face[1]):.2f}°"
        self.paper.leader(text, self.at(float(z), float(radius)), knee, 1)

    def _lengths(self) -> None:
        body = self.body
        tips = tip_line(self.body.tooth, 2)
        outer = body.shoulders[0][[1, 1] if body.herringbone else [0, 1]]
        faces = [self.at(z, -radius) for z, radius in zip(body.faces, outer, strict=True)]
        hubs = [
            self.at(z, -body.hub_diameter / 2) if length else face
            for z, length, face in zip(body.ends, body.hub_lengths, faces, strict=True)
        ]
        spans = [(self.at(-tips[1, 0], -tips[0, 0]), self.at(tips[1, 0], -tips[0, 0]))] * (
            body.herringbone and not body.is_joined
        )
        if body.tooth.gear.is_tapered:  # from the crown, where the face cone meets the back cone
            spans += [(self.at(tips[1, 1], -tips[0, 1]), faces[1])]
        spans += [(faces[0], faces[1])]
        spans += [(hubs[0], faces[0])] * all(body.hub_lengths) + [(hubs[0], hubs[1])] * any(body.hub_lengths)
        bottom = self.at(0, -body.tooth.greatest_tip_radius).imag - 2
        for number, (first, second) in enumerate(spans, 1):
            self.paper.dimension(first, second, 1j * (bottom - number * TRACK), 1)


def _end_view(paper: Paper, body: Body, stated: GearTable, centre: complex) -> None:
    """From the lower end, as the section on its left asks in first-angle projection."""
    gear = body.tooth.gear
    scale = paper.scale
    outer = paper.scale * body.tooth.greatest_tip_radius
    paper.circle(centre, outer)
    paper.circle(centre, scale * float(gear.pitch.meridian(np.mean(gear.face)).radius), "centre")
    if not gear.pitch.is_cylinder:
        for radius in {tip_line(body.tooth, 2)[0, 0], body.shoulders[0][0]}:
            paper.circle(centre, scale * radius)
    if body.hub_lengths[0]:
        paper.circle(centre, scale * body.hub_diameter / 2)
    if bolts := body.bolts:
        paper.circle(centre, scale * bolts.circle / 2, "centre")
        for hole in bolts.centres:
            paper.circle(centre + scale * hole, scale * bolts.diameter / 2)
        text = f"{bolts.number} × Ø{figure(bolts.diameter)} on Ø{figure(bolts.circle)}"
        paper.leader(
            text, centre + scale * (bolts.centres[0] + 0.5j * bolts.diameter), centre + 6 + 1j * (outer + 5), 1
        )
    for way in (1, 1j):
        paper.line([centre - way * (outer + 3), centre + way * (outer + 3)], "centre")
    if not body.bore:
        paper.datum("A", centre - 1j * (outer + 3), -1j, 4)
    corners = [centre + scale * cmath.rect(each.radius, each.azimuth) for each in body.opening]
    for (start, end), first, second in zip(sides(body.opening), corners, corners[1:] + corners[:1], strict=True):
        if len(corners) == 1:
            paper.circle(centre, scale * start.radius)
        elif start.arc_follows:
            paper.arc(centre, scale * start.radius, start.azimuth, end.azimuth)
        else:
            paper.line([first, second])
    if stated.flat:
        paper.dimension(centre - 1j * scale * body.bore / 2, corners[0], centre + outer + 8, 1j)
        across = scale * body.bore / 2
        paper.dimension(centre - across, centre + across, centre + 1j * (outer + 7), 1, "(Ø<>)")
    elif len(corners) > 1:
        paper.dimension(corners[1], corners[2], centre + 1j * (outer + 7), 1, "<>" if stated.spline.size else "<> JS9")
        low = centre - 1j * scale * body.bore / 2
        top = corners[1]
        if stated.spline.size:
            low = centre - 1j * scale * body.opening_radius
            top = centre + 1j * scale * body.opening_radius
        paper.dimension(low, top, centre + outer + 8, 1j, "Ø<>" if stated.spline.size else "<>")


def draw_blank(paper: Paper, body: Body, stated: GearTable) -> None:
    low, high = extent(body)
    diameter = 2 * paper.scale * body.tooth.greatest_tip_radius
    spare = (_room(body) - diameter - paper.scale * (high - low)) / 3
    start = _LEFT + TRACK * len(_diameters(body, 0)) + spare
    section = Section(paper, body, start - paper.scale * low + _MIDDLE)
    section.draw()
    _end_view(paper, body, stated, section.dimension() + 9 + spare + diameter / 2 + _MIDDLE)
