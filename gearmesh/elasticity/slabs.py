"""The two slabs of elements behind a wheel's model: one pitch of the wheel, and a tooth that can only be dented."""

from dataclasses import dataclass

import numpy as np

from ..geometry.body import Body
from ..geometry.flank import Flank
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, Indices, dot, rows, unit
from .condensation import Slab
from .elements import is_node, point_numbers
from .lattice import Grain, Lattice, sector_lattice

_RUN_ON = np.array([0.25, 0.5, 1.25, 2.0, 4.0, 6.0])  # modules past an end: three more layers of points, in pairs


@dataclass(frozen=True)
class Slabs:
    """Both bear the same loads: one on each node of the driving side's working pieces, along the inward normal."""

    lattice: Lattice
    load_numbers: Indices  # (along, up from the root): of each point of the driving side; −1 where there is no load
    depths: Array  # (loads) in mm: from the flank to the tooth's middle, along the normal
    sector: Slab
    dent: Slab

    @classmethod
    def of(cls, body: Body, fineness: int, grain: Grain) -> "Slabs":
        lattice = sector_lattice(body, fineness, grain)
        normals = _working_normals(body.tooth, lattice)
        loaded = normals.any(axis=0) & is_node(normals.shape[1:])
        load_numbers = np.where(loaded, np.cumsum(loaded).reshape(loaded.shape) - 1, -1)
        along, up = np.nonzero(loaded)
        normals = normals[:, along, up]
        return cls(
            lattice,
            load_numbers,
            _depths(body.tooth, lattice, along, up, normals),
            _sector(lattice, along, up, -rows(normals)),
            _dent(lattice, fineness, body.tooth.gear.module, along, up, -rows(normals)),
        )


def _working_normals(tooth: Tooth, lattice: Lattice) -> Array:
    """(3, along, up from the root): the driving side's outward normals, and zero off the working pieces."""
    normals = np.zeros(lattice.points[:, *lattice.driving_side].shape)
    for band in lattice.bands:
        if band.pieces[0].works:
            ((piece, t),) = band.places(band.shares * band.lengths[-1])
            flank = Flank(tooth.gear, piece, 1)
            surface = flank.surface(t, flank.cut(t, lattice.stations[:, None])[0])
            normals[..., 2 * band.first_row : 2 * (band.first_row + band.rows) + 1] = flank.normals(surface)
    return normals


def _depths(tooth: Tooth, lattice: Lattice, along: Indices, up: Indices, normals: Array) -> Array:
    """In mm, from those points of the driving side to the tooth's middle, along their `normals` (3, n)."""
    through = lattice.points[:, along, up + 2 * lattice.rim_rows]
    driving = through[..., 0]
    coasting = through[..., -1]
    outward = tooth.gear.pitch.normal(lattice.stations[along], np.arctan2(driving[1], driving[0]))
    return np.asarray(np.abs(dot((driving - coasting) / 2, normals)) / (1 - dot(normals, outward) ** 2))


def _sector(lattice: Lattice, along: Indices, up: Indices, directions: Array) -> Slab:
    """One pitch, held at the bore. Its two seams are kept, and its driving side is read."""
    shape = lattice.points.shape[1:]
    numbers = point_numbers(shape)
    rim = np.s_[:, 1 : 2 * lattice.rim_rows + 1]
    on_seam = is_node(shape)[*rim, 0]
    seams = np.concatenate([numbers[*rim, side][on_seam] for side in (0, -1)])
    side = numbers[lattice.driving_side]
    at_bore = np.indices(shape)[1] == 0
    return Slab(lattice.points, at_bore, side[along, up], directions, kept=seams, read=side.ravel())


def _dent(lattice: Lattice, fineness: int, module: float, along: Indices, up: Indices, directions: Array) -> Slab:
    """The tooth's driving half, with its middle and the first row of the rim held.

    Like the half-space that is to replace it, this tooth runs on past both ends. So what an end adds is not taken
    away, and that is much at the sharp corner of a helical tooth.
    """
    half = lattice.points[:, :, 2 * (lattice.rim_rows - fineness) :, : lattice.middle + 1]

    def run_on(end: int, inner: int) -> Array:
        outward = unit((half[:, [end]] - half[:, [inner]]).mean(axis=(2, 3), keepdims=True))
        return np.asarray(half[:, [end]] + module * _RUN_ON[:, None, None] * outward)

    points = np.concatenate([run_on(0, 1)[:, ::-1], half, run_on(-1, -2)], axis=1)
    layer, row, place = np.indices(points.shape[1:])
    held = (row == 0) | (place == lattice.middle) | (layer == 0) | (layer == layer.max())
    loaded = point_numbers(held.shape)[along + len(_RUN_ON), up + 2 * fineness, 0]
    return Slab(points, held, loaded, directions)
