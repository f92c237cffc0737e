"""The exact faces of a wheel's body: planes, the cylinders of its bore and hub, and the cones that end its teeth."""

from collections.abc import Iterator, Sequence
from math import atan2, cos, inf, pi, sin
from typing import Any

from OCP.Geom import Geom_Circle, Geom_ConicalSurface, Geom_CylindricalSurface, Geom_Line, Geom_Plane
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt, gp_Vec

from ...geometry.body import Body
from ...geometry.bores import Corner, Opening, circle, sides
from ...geometry.vectors import Array
from .brep import Edge, Use, backwards, edge, face, line, trace_of, vertex

_UP = gp_Dir(0, 0, 1)
Outline = Sequence[tuple[Use, Array, Array]]  # each edge, with a spline's poles (height, azimuth) and knots


def _at(radius: float, azimuth: float, z: float, centre: complex = 0j) -> Any:
    return gp_Pnt(centre.real + radius * cos(azimuth), centre.imag + radius * sin(azimuth), z)


def _straight(start: Any, end: Any, first: Any, last: Any) -> Edge:
    return edge(Geom_Line(first, gp_Dir(gp_Vec(first, last))), start, end, 0.0, first.Distance(last))


def _round(start: Any, end: Any, corner: Corner, sweep: float, z: float, centre: complex = 0j) -> Edge:
    """Its parameter runs from 0, at the corner."""
    toward = gp_Dir(cos(corner.azimuth), sin(corner.azimuth), 0)
    return edge(Geom_Circle(gp_Ax2(_at(0, 0, z, centre), _UP, toward), corner.radius), start, end, 0.0, sweep)


def _plane(z: float, outer: Sequence[Use], holes: Sequence[Sequence[Use]], end: int) -> Any:
    return face(Geom_Plane(gp_Pnt(0, 0, z), _UP), [outer, *(backwards(hole) for hole in holes if hole)], not end)


def _walls(
    opening: Opening, low: float, high: float, inward: bool, centre: complex = 0j
) -> tuple[list[Any], list[list[Use]]]:
    """The faces, and their lower and upper loop."""
    points = [[_at(corner.radius, corner.azimuth, z, centre) for z in (low, high)] for corner in opening]
    corners = [[vertex(point) for point in both] for both in points]
    uprights = [_straight(*own, *both) for own, both in zip(corners, points, strict=True)]
    faces = []
    loops = list[list[Use]](([], []))
    for index, (start, end) in enumerate(sides(opening)):
        following = (index + 1) % len(opening)
        sweep = end.azimuth - start.azimuth
        if start.arc_follows:
            lower, upper = (
                _round(corners[index][k], corners[following][k], start, sweep, z, centre)
                for k, z in enumerate((low, high))
            )
            toward = gp_Dir(cos(start.azimuth), sin(start.azimuth), 0)
            surface = Geom_CylindricalSurface(gp_Ax3(_at(0, 0, low, centre), _UP, toward), start.radius)
            traces = line((0, 0), (1, 0)), line((sweep, 0), (0, 1)), line((0, high - low), (1, 0)), line((0, 0), (0, 1))
        else:
            lower, upper = (
                _straight(corners[index][k], corners[following][k], points[index][k], points[following][k])
                for k in (0, 1)
            )
            along = gp_Dir(gp_Vec(points[index][0], points[following][0]))
            surface = Geom_Plane(gp_Ax3(points[index][0], along.Crossed(_UP), along))
            traces = (None,) * 4
        border = map(Use, (lower, uprights[following], upper, uprights[index]), (True, True, False, False), traces)
        faces.append(face(surface, [list(border)], inward))
        loops[0].append(Use(lower, True))
        loops[1].append(Use(upper, True))
    return faces, loops


def _square_cut(body: Body, outline: Outline, end: int, whole: bool, tolerance: float) -> tuple[list[Any], list[Use]]:
    """The cone within or under an outline, and the loop that is left for a plane. A flat cut needs no cone."""
    gear = body.tooth.gear
    cone = gear.pitch.meridian(gear.face[end])
    shoulder = float(body.shoulder_heights[end])
    if abs(cone.tangent_radial) * body.tooth.depth < 1e-7:
        return [], [use for use, _, _ in outline]
    # STEP knows only cones that widen along their axis, so that may have to point down.
    way = 1 if cone.tangent_radial < 0 else -1
    height, first = outline[0][1][0]
    radius, z = (float(each[end]) for each in body.shoulders)
    place = gp_Ax3(gp_Pnt(0, 0, z), gp_Dir(0, 0, way), gp_Dir(cos(first), sin(first), 0))
    surface = Geom_ConicalSurface(place, atan2(cone.tangent_axial, abs(cone.tangent_radial)), radius)
    loop = [
        use._replace(trace=trace_of((poles[:, ::-1] - [first, shoulder]) * [way, 1], knots))
        for use, poles, knots in outline
    ]
    rest = []
    if whole:
        points = _at(radius, first, z), gp_Pnt(*gear.pitch.point(gear.face[end], height, first))
        foot = vertex(points[0])
        ring = _round(foot, foot, Corner(radius, first, True), 2 * pi, z)
        seam = _straight(foot, outline[0][0].edge.start, *points)
        loop += [
            Use(seam, False, line((2 * pi * way, 0), (0, 1))),
            Use(ring, False, line((0, 0), (way, 0))),
            Use(seam, True, line((0, 0), (0, 1))),
        ]
        rest = [Use(ring, True)]
    return [face(surface, [backwards(loop) if way > 0 else loop], (way > 0) == bool(end), tolerance)], rest


def groove_faces(body: Body, outlines: Sequence[Outline]) -> list[Any]:
    """Between a herringbone's halves, from the inner outlines of the lower and of the upper one."""
    radius, z = (float(each[0]) for each in body.shoulders)
    walls, loops = _walls(circle(2 * radius), -z, z, False)
    lower, upper = ([use for use, _, _ in outline] for outline in outlines)
    return [*walls, _plane(-z, lower, loops[:1], 1), _plane(z, upper, loops[1:], 0)]


def closing_faces(body: Body, outlines: Sequence[Outline], whole: bool, tolerance: float) -> Iterator[Any]:
    """All that lies between the two ends' outlines, each of which runs with the azimuth over the teeth."""
    walls, bores = _walls(body.opening if whole else (), body.ends[0], body.ends[1], True)
    yield from walls
    holes: list[list[Use]] = []  # the loops of each, the lower first
    for centre in body.bolts.centres.tolist() if whole and body.bolts else ():
        assert body.bolts
        walls, loops = _walls(circle(body.bolts.diameter), body.faces[0], body.faces[1], True, centre)
        yield from walls
        holes += loops
    for end, outline in enumerate(outlines):
        cones, rim = _square_cut(body, outline, end, whole, tolerance)
        yield from cones
        z = float((body.faces if whole else body.shoulders[1])[end])
        others = holes[end::2]
        outer = inf
        for diameter, far in body.bosses(end) if whole else ():
            walls, boss = _walls(circle(diameter), min(z, far), max(z, far), False)
            yield from walls
            if diameter < outer:
                yield _plane(z, rim, [boss[1 - end], *others], end)
            else:  # a shoulder that faces the wheel
                yield _plane(z, boss[1 - end], [rim], 1 - end)
            rim = boss[end]
            z = far
            outer = diameter
            others = []
        if rim:
            yield _plane(z, rim, [bores[end], *others], end)
