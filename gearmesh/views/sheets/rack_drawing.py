"""A rack in mesh with its mate, with its dimensions, as lines and labels in modules."""

from math import cos, degrees, pi, sin
from typing import NamedTuple

import numpy as np

from ...geometry.profile import Piece, Profile, outline
from ...geometry.toothing import Rack
from ...geometry.vectors import Array

Point = tuple[float, float]


class Dimension(NamedTuple):
    text: str
    start: Point
    end: Point
    label_at: Point
    anchor: Point = (0.5, 0.5)  # the place in the label that stands on `label_at`; (0, 0) is its top left


class RackDrawing(NamedTuple):
    bodies: list[Array]  # (2, n) polygons: the pinion's rack below, the wheel's above
    working: list[tuple[str, Array]]
    contacts: Array
    dimensions: list[Dimension]
    span: Point


def _toothed(profile: Profile, depth: float) -> Array:
    side = outline(profile)
    tooth = np.hstack([side * [[-1], [1]], side[:, ::-1]])
    teeth = np.hstack([tooth + np.array([[pi * number], [0]]) for number in range(-2, 4)])
    return np.hstack([teeth, [[teeth[0, -1], teeth[0, 0]], [-depth, -depth]]])


def _point(piece: Piece, t: float) -> Point:
    at = piece.at(t)
    return float(at.x), float(at.y)


def rack_drawing(rack: Rack) -> RackDrawing:
    figures, (pinion, wheel) = rack.figures, rack.profiles
    depth = max(figures.dedendum, figures.wheel_dedendum, figures.addendum) + 0.55
    span = (-0.8 * pi, 1.8 * pi)

    def as_mate(points: Array) -> Array:
        """Turned half a turn, and moved up to the driving flank."""
        return np.array([[pi / 2 - figures.backlash / 2], [0]]) - points

    bodies = [_toothed(pinion, depth), as_mate(_toothed(wheel, depth))]
    bodies = [
        np.array([np.clip(x, *span), y])[:, (np.abs(x - pi / 2) < 1.3 * pi + 0.05) | (np.abs(y) == depth)]
        for x, y in bodies
    ]
    works = [piece for piece in pinion if piece.works]
    contacts = np.array([_point(piece, piece.nominal or 0.0) for piece in works]).T
    left = span[0] - 0.15
    alpha = rack.pressure_angle
    x, y = contacts[:, -1]
    normal_end = (x + 0.75 * cos(alpha), y + 0.75 * sin(alpha))
    below = -depth - 0.2
    dimensions = [
        Dimension(f"{name} {abs(height):g} ", (left, 0), (left, height), (left, height / 2), (1, 0.5))
        for name, height in (("h_a", figures.addendum), ("h_f", -figures.dedendum))
    ]
    dimensions += [
        Dimension(f"pitch π, backlash j {figures.backlash:.4g}", (0, below), (pi, below), (pi / 2, below), (0.5, 0)),
        Dimension(f"α {degrees(alpha):g}°", (x, y), normal_end, normal_end, (0, 0.7)),
    ]
    for piece in (piece for piece in pinion if piece.radius and piece.name != "link"):
        # Each arc is dimensioned on another tooth, with its label in the solid part, to keep the labels apart.
        cx, cy = piece.origin
        ex, ey = _point(piece, (piece.start + piece.end) / 2)
        text, shift, level = {
            "head": (f"ρ_a {piece.radius:g}, l_a {-cx:.4g}, x_a {cy:.4g}", pi, depth - 0.27),
            "root": (f"ρ_f {-piece.radius:g}, l_f {cx - pi / 2:.4g}, x_f {cy:.3g}", 0.0, 0.27 - depth),
            "fillet": (f"fillet {-piece.radius:.4f}", -pi, 0.27 - depth),
        }[piece.name]
        label_at = (ex + shift + 0.6 * (piece.name == "root"), level)
        dimensions.append(Dimension(text, (cx + shift, cy), (ex + shift, ey), label_at))
    working = [(piece.name, np.array(piece.at(piece.parameters(24))[:2])) for piece in works]
    return RackDrawing(bodies, working, contacts, dimensions, span)
