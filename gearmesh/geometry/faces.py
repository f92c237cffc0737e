"""The smooth faces that run the length of one tooth. Triangles and B-splines are both fitted to these.

A face maps v, from one end of the tooth to the other, and u, across it with the azimuth, to the pitch surface's
coordinates: an array (3, len(v), len(u)) of station, height and azimuth.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .body import Body
from .profile import Piece
from .relief import EdgeRelief
from .tooth import Tooth
from .vectors import Array, vector

Edge = Callable[[Array], Array]  # from v to coordinates (3, len(v), 1)
_SLIVER = 0.005  # modules; a chamfer that ends this near a joint ends on it


@dataclass(frozen=True)
class Span:
    """A piece of the profile, or the part of it on one side of the chamfer's foot or of a relief's start."""

    piece: Piece
    start: float
    end: float
    chamfer_foot: float | None = None  # the height at which the chamfer begins, if this lies above it

    def parameters(self, side: int, u: Array) -> Array:
        return self.start + (self.end - self.start) * (u if side > 0 else 1 - u)


@dataclass(frozen=True)
class Face:
    name: str  # twins on the two sides share one, and are divided alike
    at: Callable[[Array, Array], Array]
    chamfered: bool = False
    span: Span | None = None
    side: int = 0

    def edge(self, u: float) -> Edge:
        return lambda v: self.at(v, np.array([u]))

    def mirrored(self) -> "Face":
        """In x → −x, and still running with the azimuth."""
        return replace(self, at=lambda v, u: _moved(self.at(v, 1 - u) * np.reshape([1, 1, -1], (3, 1, 1)), np.pi))

    def lowered(self) -> "Face":
        """In z → −z, for a herringbone's lower half, and still running upward."""
        return replace(self, at=lambda v, u: self.at(1 - v, u) * np.reshape([-1, 1, 1], (3, 1, 1)))


def _moved(coordinates: Array, turn: float) -> Array:
    return coordinates + np.reshape([0, 0, turn], (3, 1, 1))


def middle_height(tooth: Tooth, piece: Piece, t: Array | float) -> Array:
    return tooth.coordinates(1, piece, t, np.mean(tooth.gear.face))[0]


def _spans(body: Body) -> list[Span]:
    tooth = body.tooth
    profile = body.tooth.gear.profile
    if not body.chamfer:
        return [Span(piece, piece.start, piece.end) for piece in profile]
    heights = [middle_height(tooth, piece, piece.parameters(257)) for piece in profile]
    foot = heights[-1][-1] - body.chamfer
    found = []
    for along in heights[1:]:
        foot = along[0] if abs(along[0] - foot) < _SLIVER * tooth.gear.module else foot
    for piece, along in zip(profile, heights, strict=True):
        if along[0] + 1e-6 * tooth.gear.module < foot < along[-1] - 1e-6 * tooth.gear.module:
            t = float(np.interp(foot, along, piece.parameters(257)))
            foot = float(middle_height(tooth, piece, t))
            found += [Span(piece, piece.start, t), Span(piece, t, piece.end, foot)]
        else:
            found.append(Span(piece, piece.start, piece.end, foot if along.mean() > foot else None))
    return found


def _split(span: Span, edge: EdgeRelief | None) -> list[Span]:
    """Where an edge's relief begins, so that no chord or spline passes over it unseen."""
    if edge and edge.piece == span.piece and 0.01 < (edge.start - span.start) / (span.end - span.start) < 0.99:
        return [replace(span, end=edge.start), replace(span, start=edge.start)]
    return [span]


def _on_flank(body: Body, span: Span, side: int, v: Array, u: Array) -> Array:
    tooth = body.tooth
    t = span.parameters(side, u)
    start, end = body.tooth.gear.face
    inset = 0.0 if span.chamfer_foot is None else middle_height(tooth, span.piece, t) - span.chamfer_foot
    lower = start + inset * body.chamfered_ends[0]
    upper = end - inset
    station = lower + (upper - lower) * v[:, None]
    return np.array(np.broadcast_arrays(station, *tooth.coordinates(side, span.piece, t, station)))


def _land(name: str, start: Edge, end: Edge, chamfered: bool = False) -> Face:
    return Face(name, lambda v, u: start(v) * (1 - u) + end(v) * u, chamfered)


def flank_faces(body: Body, side: int) -> list[Face]:
    spans = [part for span in _spans(body) for part in _split(span, body.tooth.gear.relief.edge)]
    return [
        Face(f"span {number}", partial(_on_flank, body, span, side), span.chamfer_foot is not None, span, side)
        for number, span in enumerate(spans)
    ][::side]


def tooth_faces(body: Body) -> list[Face]:
    """The driving side, the tip land and the coasting side."""
    driving = flank_faces(body, 1)
    coasting = flank_faces(body, -1)
    return [*driving, _land("tip", driving[-1].edge(1), coasting[0].edge(0), bool(body.chamfer)), *coasting]


def pitch_faces(body: Body) -> list[Face]:
    """A tooth and any root land after it. The last edge is the next tooth's first."""
    faces = tooth_faces(body)
    turn = body.tooth.gear.angular_pitch
    if not body.tooth.has_root_land:
        return faces
    return [*faces, _land("root land", faces[-1].edge(1), lambda v: _moved(faces[0].edge(0)(v), turn))]


def base_faces(body: Body, faces: list[Face]) -> list[Face]:
    """What closes a single tooth: down to the shoulder's height, back along it, and up again."""

    def sunk(edge: Edge) -> Edge:
        def at(v: Array) -> Array:
            station, _, azimuth = edge(v)
            return vector(station, body.shoulder_height * body.tooth.gear.taper(station), azimuth)

        return at

    last = faces[-1].edge(1)
    first = faces[0].edge(0)
    return [_land("wall", last, sunk(last)), _land("base", sunk(last), sunk(first)), _land("wall", sunk(first), first)]


def chamfer_faces(faces: list[Face], end: int) -> list[Face]:
    """At one end, from the chamfer's foot up to the tip. Here v runs up the profile, and u across the tooth."""
    cut = [face for face in faces if face.chamfered]
    at_end = np.array([float(end)])

    def between(first: Face, second: Face, v: Array, u: Array) -> Array:
        return first.at(at_end, v).swapaxes(1, 2) * (1 - u) + second.at(at_end, 1 - v).swapaxes(1, 2) * u

    return [Face(cut[index].name, partial(between, cut[index], cut[-1 - index])) for index in range(len(cut) // 2)]
