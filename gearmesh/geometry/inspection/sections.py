"""Sections of a wheel: through its axis, as it is turned, and square to a tooth."""

from typing import Any

import numpy as np

from ..body import Body
from ..gear import SIDES
from ..pair import Pair
from ..tooth import Tooth
from ..vectors import Array, cylindrical, dot


def mounting_end(body: Body) -> int:
    """0 for the lower, 1 for the upper: a conical wheel's back, or else the end with a hub, or else the wider."""
    if body.tooth.gear.is_tapered:
        return 1
    if body.backs.sum() == 1:
        return int(body.backs[1])
    if body.hub_lengths[0] != body.hub_lengths[1]:
        return int(body.hub_lengths[1] > body.hub_lengths[0])
    gear = body.tooth.gear
    return int(not gear.pitch.is_cylinder and sum(gear.face) > 1e-9 * gear.face_width)


def mounting_face(body: Body) -> float:
    """Its z in mm. A bevel pinion on its shank is placed by the shoulder behind its teeth."""
    has_shoulder = body.is_on_a_shank and body.tooth.gear.is_tapered
    return float((body.faces if has_shoulder else body.ends)[mounting_end(body)])


def tip_line(tooth: Tooth, count: int) -> Array:
    """Radius and z (2, count) of the blank that the teeth are cut from, without its chamfers."""
    tip = tooth.gear.profile[-1]
    stations = np.linspace(*tooth.gear.face, count)
    heights = np.max([tooth.coordinates(side, tip, tip.end, stations)[0] for side in SIDES], axis=0)
    return np.array(tooth.gear.pitch.offset(stations, heights))


def teeth_outline(body: Body) -> Array:
    """Radius and z (2, n): up one end of the teeth, along their tips, and down the other end."""
    tooth = body.tooth
    gear = body.tooth.gear
    tips = tip_line(tooth, 65)
    roots = np.array(tooth.level(gear.face, tooth.root_height))
    stations = np.linspace(*gear.face, 65)
    lower, upper = body.chamfer * np.array(body.chamfered_ends)
    kept = np.linspace(gear.face[0] + lower, gear.face[1] - upper, 33)
    feet = [
        tips[:, end] + (roots[:, end] - tips[:, end]) * cut / np.linalg.norm(roots[:, end] - tips[:, end])
        for end, cut in ((0, lower), (-1, upper))
    ]
    return np.column_stack(
        [roots[:, 0], feet[0], [np.interp(kept, stations, each) for each in tips], feet[1], roots[:, 1]]
    )


def body_outline(body: Body, inner: float) -> Array:
    """Radius and z (2, n): round the metal under the teeth, from the radius `inner` at one end to it at the other."""
    under = body.meridian(body.tooth.root_height)
    if body.herringbone:
        under = np.hstack([under[:, ::-1] * [[1], [-1]], under])
    corners = []
    for end, z in enumerate(body.faces):
        outward = []
        for diameter, far in body.bosses(end):
            outward += [(diameter / 2, z), (diameter / 2, far)]
            z = far
        corners.append([*outward, (inner, z)])
    return np.hstack([np.transpose(corners[0][::-1]), under, np.transpose(corners[1])])


def axial_outlines(body: Body, inner: float) -> list[Array]:
    """As z + i radius: the metal under the teeth, and then the teeth of each half."""
    under, teeth = (z + 1j * radius for radius, z in (body_outline(body, inner), teeth_outline(body)))
    return [under, teeth, *([-teeth.conj()] if body.herringbone else [])]


def projected_rings(pair: Pair, index: int, body: Body) -> Any:
    """As x + i y (corners, round): the circles of its outline, seen along the pinion's axis from +z."""
    outline = np.concatenate(axial_outlines(body, 0.0))[:, None]
    points = cylindrical(outline.imag, np.linspace(0, 2 * np.pi, 121), outline.real)
    x, y, _ = pair.mirror * pair.nominal_shafts[index].place(points.reshape(3, -1))
    return (x + 1j * y).reshape(points.shape[1:])


def cut_by_plane(tooth: Tooth, origin: Array, normal: Array, station: float, count: int = 12) -> list[list[Array]]:
    """By side and piece, the points (3, count) of tooth 0 in a plane that it crosses near a station."""
    found = []
    for side in SIDES:
        own = []
        for piece in tooth.gear.profile:
            t = piece.parameters(count)
            stations = np.full(count, station)
            step = 0.05 * tooth.gear.module
            for _ in range(4):
                points = tooth.points(side, piece, t, np.array([stations, stations + step]))
                here, further = dot(points - origin[:, None, None], normal[:, None, None])
                move = np.clip(-step * here / (further - here), -3 * tooth.gear.module, 3 * tooth.gear.module)
                stations = stations + move
            own.append(points[:, 0] + (points[:, 1] - points[:, 0]) * move / step)
        found.append(own)
    return found


def normal_section(tooth: Tooth) -> list[list[Array]]:
    """At mid-face, by side and piece: (2, n) across the tooth, and up from the pitch surface."""
    gear = tooth.gear
    station = np.array([np.mean(tooth.gear.face)])
    tip = gear.profile[-1]
    azimuth = np.mean([tooth.coordinates(side, tip, tip.end, station)[1] for side in SIDES], axis=0)
    steps = station + np.array([-1e-3, 0, 1e-3])
    trace = gear.pitch.point(steps, 0.0, azimuth + gear.trace_azimuth(steps) - gear.trace_azimuth(station))
    along = trace[:, 2] - trace[:, 0]
    up = gear.pitch.normal(station, azimuth)[:, 0]
    along /= np.linalg.norm(along)
    axes = np.array([np.cross(along, up), up])
    return [
        [axes @ (each - trace[:, 1:2]) for each in side]
        for side in cut_by_plane(tooth, trace[:, 1], along, float(station[0]), 25)
    ]
