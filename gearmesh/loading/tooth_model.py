"""One tooth on its rim as a solid in finite elements: how it bends, and its stresses, for loads on its driving side.

The model's own dent under a load depends on the mesh, and the half-space gives it better. So the same loads are
put on the tooth with its middle held, which leaves that dent alone, and the bending is the difference.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import ceil, pi

import numpy as np

from ..geometry.body import Body
from ..geometry.flank import Flank
from ..geometry.gear import SIDES
from ..geometry.profile import Piece
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, Indices, dot, rows
from ..mechanics.block import Block

RIM_DEPTH = 8.0  # modules under the roots at which the rim is held, unless the bore is nearer
ELEMENT_LENGTH, _MOST_LAYERS = 2.2, 24  # modules along the tooth
_RIM_WIDTH = 2.5  # of its depth, to either side
_RIM_ROWS, _ACROSS = 4, 4
_GRADING = 2.2  # makes the elements at the flanks a sixth of the half thickness, for the stress on the surface


def _rows_on(piece: Piece, fineness: int) -> int:
    """A load on a root arc bears directly on the fillet, and needs finer elements than one on a head."""
    return fineness * {"fillet": 4, "root": 4, "head": 2, "flank": 6}.get(piece.name, 1)


def _lattice(tooth: Tooth, rim: float, layers: int, fineness: int) -> Array:
    """(3, along, up, across). Rows are arcs from side to side: flat at the tip, and half circles in the rim."""
    gear, stations = tooth.gear, np.linspace(*tooth.gear.face, 2 * layers + 1)
    intervals, scale = [2 * _rows_on(piece, fineness) for piece in gear.profile], gear.module * gear.teeth / 2
    grids = (tooth.grid(side, stations, intervals) for side in SIDES)
    driving, coasting = (scale * azimuth + 1j * (height - tooth.root_height) for height, azimuth in grids)
    middle, half = (driving + coasting) / 2, (coasting - driving) / 2
    width, growth = half[:, :1].real, np.linspace(1, 0, 2 * fineness * _RIM_ROWS + 1)[:-1]
    deepest = min(RIM_DEPTH * gear.module, rim)
    widest = np.maximum(min(_RIM_WIDTH * deepest, 0.8 * pi * scale), 2 * width)
    under = width + (widest - width) * (0.12 * growth + 0.88 * growth**3)
    angle = np.hstack([0 * under + pi / 2, pi / 2 * np.maximum(1 - middle.imag / middle.imag[:, -1:], 1e-3) ** 3])
    middle, half = np.hstack([middle[:, :1] + 0 * under, middle])[..., None], np.hstack([under, half])[..., None]
    # The elements are thinner at the flanks, and each has its middle point halfway.
    corners = np.linspace(-1, 1, fineness * _ACROSS + 1)
    across = np.interp(
        np.arange(2 * len(corners) - 1) / 2, np.arange(len(corners)), np.tanh(_GRADING * corners) / np.tanh(_GRADING)
    )
    turn = angle[..., None] * across
    points = middle + half * (np.sin(turn) - 1j * (np.cos(turn) - np.cos(angle[..., None]))) / np.sin(angle[..., None])
    # The half circles are flattened, so that the last one runs along the bore.
    flattened = deepest * np.tanh(points.imag / deepest) / np.tanh(widest / deepest)[..., None]
    height = np.where(points.imag < 0, flattened, points.imag)
    return gear.pitch.point(stations[:, None, None], height + tooth.root_height, points.real / scale)


def _quadratic(share: Array, elements: int) -> tuple[Indices, Array]:
    """(..., 3): the points of the element that a share of the way falls in, and their weights."""
    place = np.clip(share, 0, 1)[..., None] * elements
    element = np.minimum(place.astype(np.intp), elements - 1)
    u = place - element
    weights = np.concatenate([(1 - u) * (1 - 2 * u), 4 * u * (1 - u), u * (2 * u - 1)], axis=-1)
    return 2 * element + np.arange(3), weights


@dataclass(frozen=True)
class ToothModel:
    """Load points are a grid (along, up) on the working pieces; stresses are on a grid over the whole side."""

    tooth: Tooth
    layers: int
    fineness: int
    compliance: Array  # (points, points), mm/N
    stresses: Array  # (points, along, up, 3, 3), MPa/N
    depths: Array  # (points): from the flank to the tooth's middle, along the normal

    def weights(self, piece: Piece, t: Array, station: Array) -> tuple[Indices, Array]:
        """(..., 9): the load points that stand in for places on a working piece, and their shares."""
        gear = self.tooth.gear
        counts = [2 * _rows_on(each, self.fineness) + 1 for each in gear.working_pieces]
        up, by_t = _quadratic(piece.share(t), _rows_on(piece, self.fineness))
        along, by_station = _quadratic((station - gear.face[0]) / gear.face_width, self.layers)
        points = along[..., :, None] * sum(counts) + up[..., None, :] + sum(counts[: gear.working_pieces.index(piece)])
        return points.reshape(*t.shape, 9), (by_station[..., :, None] * by_t[..., None, :]).reshape(*t.shape, 9)

    def fillet_stress(self, loads: Array) -> Array:
        """For loads (..., points): the greatest principal stress on the fillet, (..., along).

        Its top is left out, where the elements show a contact's own stress, and badly.
        """
        fillet, following = self.tooth.gear.profile[:2]
        stresses = self.stresses[:, :, : 2 * _rows_on(fillet, self.fineness) - (0 if following.foot else self.fineness)]
        return np.linalg.eigvalsh(np.tensordot(loads, stresses, 1))[..., -1].max(axis=-1)

    def greatest_stress(self, loads: Array) -> list[Array]:
        """For loads (..., points): the greatest principal stress on each piece, each (..., along, up)."""
        stress = np.asarray(np.linalg.eigvalsh(np.tensordot(loads, self.stresses, 1))[..., -1], float)
        joints = np.cumsum([0] + [2 * _rows_on(piece, self.fineness) for piece in self.tooth.gear.profile])
        return [stress[..., low : high + 1] for low, high in pairwise(joints)]


def tooth_model(body: Body, elastic_modulus: float, poisson_ratio: float, fineness: int = 1) -> ToothModel:
    bore = max((corner.radius for corner in body.opening), default=0.0)
    rim = body.tooth.least_root_radius - max(bore, 0.2 * body.tooth.least_root_radius)
    return _model(body.tooth, rim, elastic_modulus, poisson_ratio, fineness)


@lru_cache(maxsize=4)  # a change of load or assembly leaves the teeth as they are
def _model(tooth: Tooth, rim: float, elastic_modulus: float, poisson_ratio: float, fineness: int) -> ToothModel:
    gear = tooth.gear
    layers = fineness * min(max(ceil(gear.trace_length(*gear.face) / gear.module / ELEMENT_LENGTH), 3), _MOST_LAYERS)
    block = Block(lattice := _lattice(tooth, rim, layers, fineness), elastic_modulus, poisson_ratio)
    stations, first = np.linspace(*gear.face, 2 * layers + 1)[:, None], 2 * fineness * _RIM_ROWS
    rim_points, loaded, normals = first, list[int](), []
    for piece in gear.profile:
        count = 2 * _rows_on(piece, fineness)
        if piece.works:
            flank, t = Flank(gear, piece, 1), piece.parameters(count + 1)
            normals.append(flank.normals(flank.surface(t, flank.cut(t, stations)[0])))
            loaded += range(first, first + count + 1)
        first += count
    normal, points = np.concatenate(normals, axis=-1), np.arange(lattice[0, ..., 0].size).reshape(len(stations), -1)
    spread = block.first_side[0][points[:, loaded].ravel()].T.toarray()
    forces = (spread[:, None, :] * -rows(normal).T).reshape(-1, spread.shape[1])

    held, middle = block.places[1] == 0, lattice.shape[3] // 2
    whole, dent = (block.displacements(forces, each) for each in (held, held | (block.places[2] >= middle)))
    stresses = block.side_stresses(whole).reshape(-1, *points.shape, 3, 3)[:, :, rim_points:].copy()
    chord = (lattice[..., 0] - lattice[..., -1])[..., loaded] / 2
    outward = gear.pitch.normal(stations, np.arctan2(lattice[1][:, loaded, 0], lattice[0][:, loaded, 0]))
    depths = np.abs(dot(chord, normal)) / (1 - dot(normal, outward) ** 2)
    return ToothModel(tooth, layers, fineness, forces.T @ (whole - dent), stresses, depths.ravel())
