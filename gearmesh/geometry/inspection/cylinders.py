"""Spans and chords, which only a cylindrical wheel has."""

from collections.abc import Iterator
from functools import partial
from math import cos, hypot, pi, sin, tan
from typing import Any, NamedTuple

import numpy as np

from ..gear import Gear
from ..involute.profile import involute
from ..layout import find_root
from ..profile import Piece
from ..tooth import Tooth
from ..vectors import Array

_CLEAR = 0.08  # of a piece, between an anvil and its ends


class Span(NamedTuple):
    length: float
    teeth: int
    face: float  # that the anvils need, along the axis


class Chord(NamedTuple):
    length: float
    radius: float  # of its middle


def _arc_spans(gear: Gear, arc: Piece) -> Iterator[tuple[float, Span]]:
    """With how far from the pressure angle each touches. A span is the stationary value over the profile angle."""
    across, up = arc.origin
    lean = cos(gear.helix_angle)

    def length(angle: Array | float, teeth: int) -> Array:
        transverse = np.arctan(np.tan(angle) / lean)
        reach = (teeth - 1) * pi + 2 * across + gear.teeth * (np.tan(transverse) - transverse)
        return np.asarray(2 * arc.radius + 2 * up * np.sin(angle) + np.cos(angle) * reach)

    def slope(angle: Any, teeth: int) -> Any:
        return length(angle + 1e-5, teeth) - length(angle - 1e-5, teeth)

    angles = arc.start + (arc.end - arc.start) * np.linspace(_CLEAR, 1 - _CLEAR, 40)
    for teeth in range(1, gear.teeth // 2 + 1):
        slopes = slope(angles, teeth)
        for place in np.flatnonzero(slopes[1:] * slopes[:-1] < 0):
            angle = find_root(partial(slope, teeth=teeth), *sorted(angles[place : place + 2]))
            found = gear.module * float(length(angle, teeth))
            yield abs(angle - (arc.nominal or 0.0)), Span(found, teeth, found * abs(sin(gear.helix_angle)) * cos(angle))


def _involute_spans(gear: Gear, flank: Piece) -> Iterator[tuple[float, Span]]:
    """The best touches just under the middle of the depth, and so stays clear of a tip relief."""
    alpha, (half, shift) = flank.slope, flank.origin
    transverse = np.arctan(tan(alpha) / cos(gear.helix_angle))
    base_helix = np.arcsin(sin(gear.helix_angle) * cos(alpha))
    relieved = gear.relief.edge.start if gear.relief.edge else flank.end
    radius = gear.teeth / (2 * cos(gear.helix_angle))
    for teeth in range(2, gear.teeth):
        found = cos(alpha) * ((teeth - 1) * pi + 2 * half + gear.teeth * involute(transverse)) + 2 * shift * sin(alpha)
        roll = found * cos(base_helix) / 2
        over = hypot(roll, radius * cos(transverse)) - radius - shift
        t = (roll - radius * sin(transverse)) * sin(transverse)
        if _CLEAR < flank.share(t) < 1 - _CLEAR and t < relieved:
            yield (
                abs(over) + 10 * (over > 0),
                Span(gear.module * found, teeth, gear.module * found * abs(sin(base_helix))),
            )


def span(gear: Gear, piece: Piece) -> Span | None:
    """Between parallel anvils on a working piece. The best that the face is wide enough for, if there is one."""
    spans = [each for _, each in sorted((_arc_spans if piece.radius else _involute_spans)(gear, piece))]
    return next((each for each in spans if fits(gear, each)), next(iter(spans), None))


def fits(gear: Gear, measured: Span) -> bool:
    start, end = gear.relief.untouched
    return measured.face < end - start


def shortest_chord(gear: Gear, radius: float, half_angle: float) -> Chord:
    """Between two helices of the teeth's lead."""
    if abs(gear.helix_angle) < 1e-9:
        return Chord(2 * radius * sin(half_angle), radius * cos(half_angle))
    lead = gear.pitch.throat_radius / tan(gear.helix_angle)
    turn = find_root(lambda at: radius**2 * sin(2 * at) - 2 * lead**2 * (half_angle - at), 0.0, half_angle)
    return Chord(2 * hypot(radius * sin(turn), lead * (half_angle - turn)), radius * cos(turn))


def across(tooth: Tooth, piece: Piece, t: float) -> tuple[float, float]:
    """The radius of a point of the profile at mid-face, and its angle from the tooth's middle."""
    (height, driving), (_, coasting) = (tooth.coordinates(side, piece, t, np.mean(tooth.gear.face)) for side in (1, -1))
    return tooth.gear.pitch.throat_radius + float(height), float(coasting - driving) / 2


def rack_tip_radius(tooth: Tooth) -> float:
    """Of a blank turned to the rack's addendum. A Novikov solid keeps all of the head's arc, which reaches higher."""
    return tooth.least_root_radius + tooth.depth


def chordal_thickness(tooth: Tooth) -> Chord | None:
    """At the contact on the uppermost working piece."""
    piece = tooth.gear.working_pieces[-1]
    if piece.radius < 0 or piece.nominal is None or not 0 < piece.share(piece.nominal) < 1:
        return None
    radius, half = across(tooth, piece, piece.nominal)
    # A lone tooth may fill over half the circle, and no chord then crosses it.
    return shortest_chord(tooth.gear, radius, half) if 0 < half < pi / 2 else None


def chordal_depth(tooth: Tooth, tip_radius: float) -> float | None:
    """From the chord between the tips' edges across a space, down to the root."""
    tip = tooth.gear.profile[-1]
    (lowest, _), (highest, half) = (across(tooth, tip, t) for t in (tip.start, tip.end))
    if lowest < tip_radius < highest - 1e-9:
        half = across(tooth, tip, find_root(lambda t: across(tooth, tip, t)[0] - tip_radius, *tip.bounds))[1]
    if not 0 < (space := tooth.gear.angular_pitch / 2 - half) < pi / 4:
        return None
    return shortest_chord(tooth.gear, tip_radius, space).radius - tooth.least_root_radius
