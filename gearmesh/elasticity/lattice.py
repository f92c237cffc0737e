"""One pitch of a wheel, from its bore to its tip, as a lattice of finite elements (along, up, across).

The side across = 0 runs up a seam from the bore to the bottom of the root, and on up the driving flank. The other side
is the next seam and the coasting flank. Rows are arcs between the two, flat at the tip and at the bore.
"""

from dataclasses import dataclass
from itertools import groupby
from math import ceil, pi
from typing import NamedTuple

import numpy as np

from ..geometry.body import Body
from ..geometry.fittings import USUAL_BORE
from ..geometry.profile import Piece
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, cylindrical
from .squaring import squared_up

ELEMENT_LENGTH = 1.3  # modules along the tooth, as a rule
_AT_THE_ENDS = 0.45, 0.75  # the last two layers, in lengths of the others: the stress changes quickly there
# The rows' borders, as shares of each band. They are narrow where a working arc meets the fillet or the waist: the
# stress changes quickly there, and a contact's forces should not fall on the nodes that the two share.
_ROWS = {
    "fillet": (0, 0.45, 0.8, 1),
    "generated fillet": (0, 0.3, 0.55, 0.8, 1),  # an involute's, whose stress peaks halfway up
    "root": (0, 0.16, 0.45, 0.82, 1),
    "link": (0, 0.3, 0.5, 0.75, 1),
    "steep link": (0, 0.25, 0.5, 0.72, 0.88, 1),
    "head": (0, 0.16, 0.5, 1),
    "flank": (0, 0.1, 0.3, 0.53, 0.77, 1),
}
_ACROSS = -1, -0.88, -0.55, 0, 1  # the elements' corners; thin on the driving side, where the stress is wanted
# A section square to the axis runs far along a steep tooth, and needs more elements on its way through.
STEEP = 45.0  # degrees
_ACROSS_STEEP = -1, -0.95, -0.85, -0.68, -0.44, -0.2, 0, 0.5, 1
_FIRST_RIM_ROW = 0.4  # modules deep, on a cylinder; each further row is deeper by its own depth under the roots
_RIM_ROW_PER_RADIUS = 0.55  # the twist of a ring dies away with the square of the radius
_MOST_RIM_ROWS = 8
_SAMPLES = 65  # of each piece, for its length


class Grain(NamedTuple):
    """How a tooth is cut into elements."""

    length: float  # modules along the tooth, unless that would make too few layers or too many
    layers: tuple[int, int]  # the fewest and the most
    follows_steep_teeth: bool = True  # with more elements across them


USUAL_GRAIN = Grain(ELEMENT_LENGTH, (8, 20))
SHORT_GRAIN = Grain(0.5, (8, 36))  # under a short patch, whose stress is as short
COARSE_GRAIN = Grain(2.0, (7, 11), follows_steep_teeth=False)


def _with_middles(corners: Array, parts: int) -> Array:
    """The places of the corners and of the points halfway between, with each element cut into so many `parts`."""
    return np.interp(np.arange(2 * parts * (len(corners) - 1) + 1) / (2 * parts), np.arange(len(corners)), corners)


@dataclass(frozen=True)
class Band:
    """Neighbouring pieces of one name, on their rows of elements."""

    pieces: tuple[Piece, ...]
    first_row: int  # counted from the bottom of the root
    shares: Array  # of its length, at its rows of nodes
    lengths: Array  # mm from its start, at `_SAMPLES` even steps of each piece's parameter

    @property
    def name(self) -> str:
        return self.pieces[0].name

    @property
    def rows(self) -> int:
        return len(self.shares) // 2

    @property
    def _steps(self) -> Array:
        return np.linspace(0, len(self.pieces), len(self.lengths))

    def row_at(self, piece: Piece, t: Array) -> Array:
        """The height of the parameters `t` of one of its pieces, in rows of elements from the bottom of the root."""
        steps = self.pieces.index(piece) + piece.share(t)
        share = np.interp(steps, self._steps, self.lengths / self.lengths[-1])
        return self.first_row + np.interp(share, self.shares, np.arange(len(self.shares)) / 2)

    def places(self, lengths: Array) -> list[tuple[Piece, Array]]:
        """Each piece that has some of these rising lengths from the band's start, with their parameters."""
        steps = np.interp(lengths, self.lengths, self._steps)
        owner = np.minimum(steps.astype(int), len(self.pieces) - 1)
        return [
            (piece, piece.start + (steps[owner == index] - index) * (piece.end - piece.start))
            for index, piece in enumerate(self.pieces)
            if (owner == index).any()
        ]


@dataclass(frozen=True)
class Lattice:
    """One pitch of a wheel."""

    points: Array  # (3, along, up, across) in mm, in the wheel's frame
    stations: Array  # mm, of its layers of points on the flanks
    bands: list[Band]
    rim_rows: int  # of elements, under the bottom of the root
    middle: int  # the place across of the tooth's middle

    @property
    def driving_side(self) -> tuple[slice, slice, int]:
        """The index of its points (along, up), from the bottom of the root to the tip."""
        return slice(None), slice(2 * self.rim_rows, None), 0


def _flat(tooth: Tooth, side: int, piece: Piece, t: Array, stations: Array) -> Array:
    """(stations, t) in mm, as x + iy: about the width square to the tooth, and the height above the root."""
    height, azimuth = tooth.coordinates(side, piece, t, stations[:, None])
    return tooth.gear.module * tooth.gear.teeth / 2 * azimuth + 1j * (height - tooth.root_heights(stations[:, None]))


def _bands(tooth: Tooth, fineness: int) -> list[Band]:
    """The profile's bands, from the bottom of the root to the tip."""
    mid_face = np.array([np.mean(tooth.gear.face)])
    bands = []
    first_row = 0
    for name, group in groupby(tooth.gear.profile, lambda piece: piece.name):
        pieces = tuple(group)
        steps = [np.abs(np.diff(_flat(tooth, 1, piece, piece.parameters(_SAMPLES), mid_face)[0])) for piece in pieces]
        if name == "fillet" and not pieces[0].foot:
            name = "generated fillet"
        elif name == "link" and tooth.gear.steepness > STEEP:
            name = "steep link"
        shares = _with_middles(np.array(_ROWS.get(name, (0, 1))), fineness)
        bands.append(Band(pieces, first_row, shares, np.cumsum([0, *np.concatenate(steps)])))
        first_row += bands[-1].rows
    return bands


def _side(tooth: Tooth, bands: list[Band], side: int, stations: Array, land: float = 0.0) -> Array:
    """(along, up): one side's points, as `_flat` gives them. The fillet's rows also cover a `land` before it."""
    columns: list[Array] = []
    for band in bands:
        lengths = band.shares[1:] * band.lengths[-1] if columns else band.shares * (band.lengths[-1] + land) - land
        on_flank = np.hstack([_flat(tooth, side, *place, stations) for place in band.places(lengths)])
        columns.append(on_flank - np.minimum(lengths, 0))
    return np.hstack(columns)


def _stations(tooth: Tooth, fineness: int, grain: Grain) -> Array:
    """In mm, of the layers of points."""
    gear = tooth.gear
    length = gear.module * grain.length
    layers = int(np.clip(ceil(gear.trace_length(*gear.face) / length) + 2, *grain.layers))
    corners = np.cumsum([0, *_AT_THE_ENDS, *[1] * (layers - 4), *_AT_THE_ENDS[::-1]])
    return gear.face[0] + gear.face_width * _with_middles(corners / corners[-1], fineness)


def held_radius(body: Body) -> float:
    """In mm: the bore's. A solid wheel is part of its shaft, which takes the torque at about the usual bore."""
    arcs = [corner.radius for corner in body.opening if corner.arc_follows]
    return max(arcs, default=USUAL_BORE * body.tooth.least_root_radius)


@dataclass(frozen=True)
class _Columns:
    """From the roots to the bore: down the square cut at first, and then square to the axis, as the end faces run."""

    body: Body
    stations: Array  # (along, 1, 1)

    @property
    def _cut(self) -> Array:
        """How deep they go before they turn, in mm. Between the ends there is room to turn gently."""
        body = self.body
        gear = body.tooth.gear
        pitch = gear.pitch.meridian(self.stations)
        start, end = gear.face
        at_ends = np.interp(self.stations, gear.face, body.end_depths)
        slope = min(0.5 / np.abs(pitch.tangent_radial / pitch.tangent_axial).max(initial=1e-9), 1.0)
        room = slope * (self.stations - start) * (end - self.stations) / gear.face_width
        return at_ends + np.minimum(room, 0.3 * (body.tooth.least_root_radius - held_radius(body)))

    def at(self, height: Array) -> tuple[Array, Array]:
        """Radius and z, by the height above the roots along the columns."""
        down_the_cut = np.where(height > 0, height, self._cut * np.tanh(height / self._cut))
        tooth = self.body.tooth
        radius, z = tooth.gear.pitch.offset(self.stations, tooth.root_heights(self.stations) + down_the_cut)
        return radius + height - down_the_cut, z

    @property
    def lengths(self) -> Array:
        """In mm, down to the bore."""
        lengths = np.zeros(self.stations.shape)
        for _ in range(12):
            lengths += self.at(-lengths)[0] - held_radius(self.body)
        return lengths


def _rim_shares(body: Body, depth: float, fineness: int) -> Array:
    """The rim's rows of points from the bore up, as shares of its `depth`."""
    gear = body.tooth.gear
    trials = np.linspace(0, depth, 200)
    # Under a flat wheel's teeth the columns run nearly along the roots, and stay near them for longer.
    lean = float(gear.pitch.meridian(np.mean(gear.face)).tangent_axial)
    size = np.minimum(
        (1 + lean) / 2 * (_FIRST_RIM_ROW * gear.module + trials),
        _RIM_ROW_PER_RADIUS * (held_radius(body) + depth - trials),
    )
    count = np.cumsum([0, *(2 * np.diff(trials) / (size[1:] + size[:-1]))])
    rows = int(np.clip(round(count[-1]), 2, _MOST_RIM_ROWS))
    corners = np.interp(np.linspace(0, count[-1], rows + 1), count, trials)
    return _with_middles(corners / depth, fineness)[:0:-1]


def _hub_stretch(body: Body, radius: Array, shares: Array) -> Array:
    """What a hub adds to z, in mm. Its outer corners bear next to nothing, and are left off at 45°."""
    # One reach for each row, since a flat wheel's layers lie close and would cross if each had its own.
    reach = np.maximum(body.hub_diameter / 2 - radius.max(axis=0), 0)
    lower, upper = (np.minimum(reach, length) for length in body.hub_lengths)
    stretch = shares * upper - (1 - shares) * lower
    stretch[:, 1::2] = (stretch[:, :-1:2] + stretch[:, 2::2]) / 2
    return stretch


def _tooth_rows(tooth: Tooth, bands: list[Band], stations: Array, across: Array, rim_depth: float) -> Array:
    """(along, up, across), as `_flat`: arcs from the driving side to the coasting side."""
    pitch = pi * tooth.gear.module
    bottom = tooth.gear.profile[0]
    land = pitch - 2 * tooth.gear.module * float(bottom.at(bottom.start).x)
    driving = _side(tooth, bands, 1, stations)
    coasting = _side(tooth, bands, -1, stations, land)
    coasting[:, 0] = driving[:, 0] + pitch
    middle = (driving + coasting)[..., None] / 2
    half = (coasting - driving)[..., None] / 2
    # The lowest row halves the right angle between the seam and the root, unless it would sag too near the bore.
    steepest = min(pi / 4, 2 * np.arctan(rim_depth / pitch))
    angle = steepest * np.maximum(1 - middle.imag / middle.imag[:, -1:], 1e-3) ** 2
    arcs = (np.sin(angle * across) - 1j * (np.cos(angle * across) - np.cos(angle))) / np.sin(angle)
    return np.asarray(middle + half * arcs)


def sector_lattice(body: Body, fineness: int, grain: Grain) -> Lattice:
    """One pitch of the body, with each element cut into `fineness` parts each way."""
    tooth = body.tooth
    gear = tooth.gear
    is_steep = gear.steepness > STEEP
    stations = _stations(tooth, fineness, grain)
    bands = _bands(tooth, fineness)
    across = _with_middles(np.array(_ACROSS_STEEP if is_steep and grain.follows_steep_teeth else _ACROSS), fineness)
    columns = _Columns(body, stations[:, None, None])
    depth = columns.lengths

    in_tooth = _tooth_rows(tooth, bands, stations, across, float(depth.min()))
    lowest = in_tooth[:, :1]
    shares = _rim_shares(body, float(depth.mean()), fineness)[:, None]
    in_rim = lowest.real + 1j * ((1 - shares) * lowest.imag - shares * depth)
    flat = np.hstack([in_rim, in_tooth])

    radius, z = columns.at(flat.imag)
    z = z + _hub_stretch(body, radius, (columns.stations - gear.face[0]) / gear.face_width)
    azimuth = flat.real / (gear.module * gear.teeth / 2)
    rim_rows = len(shares) // 2
    if is_steep:
        # The head is too thin to gain by it, and the waist under it would be read too low.
        fading = next((band for band in bands if band.name == "link"), bands[-1])
        rows = np.arange(flat.shape[1]) / 2 - rim_rows - fading.first_row
        strength = np.clip(1 - rows / fading.rows, 0, 1)[:, None] * np.minimum(1 - across, 1)
        radius, azimuth, z = squared_up(np.array([radius, azimuth, z]), stations, strength, gear.module)
    return Lattice(cylindrical(radius, azimuth, z), stations, bands, rim_rows, int(np.argmin(np.abs(across))))
