"""The cells on which a point contact is worn: one band over each working piece of the pinion, fixed to its flank.

One position moves the patch by one row, so that the positions' patches wear an even trace and not a line of pits.
Each window is some rows of the band.
"""

from math import ceil

import numpy as np

from ..contact.elastic_mesh import ElasticMesh, patch_length
from ..contact.grid import Grid, cells_on
from ..contact.resolution import Resolution
from ..contact.valleys import Valleys
from ..geometry.vectors import Array

_EDGE_PATCH = 2.0  # modules: a first length where only an edge carries, and Hertz has nothing to say
_FEW_TEETH = 5  # in mesh; of more, none carries the whole torque
_WORN_PATCH = 1.15  # its length, in those of Hertz's patch under the whole torque


def travel(mesh: ElasticMesh, positions: int) -> float:
    """By how many mm of station one position moves a patch along the pinion's face."""
    flank = mesh.gap_fields[0].mating.pinion
    gear = flank.gear
    crossing = abs(flank.turn(0.0, gear.face[1]) - flank.turn(0.0, gear.face[0]))
    return float(gear.face_width * gear.angular_pitch / positions / max(crossing, gear.angular_pitch / 4))


def _steps(mesh: ElasticMesh, resolution: Resolution) -> int:
    """The positions in which a patch crosses the face."""
    return max(round(mesh.pair.pinion.face_width / travel(mesh, resolution.wear_positions)), 4)


def _rows_wanted(mesh: ElasticMesh, resolution: Resolution, torque: float) -> float:
    """For each position, so that a patch has its number of rows."""
    gear = mesh.pair.pinion
    step = gear.trace_length(*gear.face) / _steps(mesh, resolution)
    return resolution.band_rows * step / patch_length(mesh.solved, torque)


def _row_count(mesh: ElasticMesh, resolution: Resolution, torque: float) -> int:
    """Of the whole band. A short patch has several rows for each position."""
    rows_per_position = ceil(_rows_wanted(mesh, resolution, torque))
    return _steps(mesh, resolution) * int(np.clip(rows_per_position, 1, resolution.most_rows_per_position))


def lightest_torque(mesh: ElasticMesh, resolution: Resolution) -> float:
    """In N·m: under a lighter one, a patch is too short for the band."""
    if mesh.pair.toothing.crosses_profile:
        return 0.0
    return (_rows_wanted(mesh, resolution, 1.0) / resolution.most_rows_per_position) ** 3


def _farthest_ends(mesh: ElasticMesh, valleys: Valleys) -> Array:
    """(2, valleys): the stations at which a window may end. The wheel's end may cross the pinion's piece aslant."""
    ends = valleys.ends.copy()
    inwards = np.array([1, -1])[:, None, None] * mesh.pair.module / 10
    for mating, field in enumerate(mesh.gap_fields):
        chosen = valleys.mating == mating
        station = ends[:, chosen, None] + [0, 1] * inwards
        across = np.array(field.mating.pinion.piece.bounds)[:, None, None, None]
        at_end, inside = np.moveaxis(field.at(valleys.angle[chosen, None], across, station).to_ends[1], -1, 0)
        steps_beyond = np.maximum(at_end, 0) / np.maximum(inside - at_end, 1e-9)
        # An edge of the piece may lie so deep in a small wheel that it has no station there.
        ends[:, chosen] -= inwards[..., 0] * np.nan_to_num(steps_beyond).max(axis=0)
    return np.clip(ends, *mesh.pair.pinion.face)


def lay_band(mesh: ElasticMesh, resolution: Resolution, torque: float, bound: float, growth: float) -> Grid:
    """The windows of all tooth pairs that come within the lag `bound` of touching.

    They serve a torque in N·m, and lighter ones down to half of it. `growth` makes them so many times as long.
    """
    positions = resolution.wear_positions
    valleys = mesh.valleys(positions)
    valleys = valleys[(valleys.overlaps(positions, bound) > 0).any(axis=1)]
    gear = mesh.pair.pinion
    rows = _row_count(mesh, resolution, torque / 2)
    row_step = gear.face_width / rows

    share = min(_FEW_TEETH / max(mesh.solved.driving.contact_ratio, 1), 1)
    patch = patch_length(mesh.solved, share * torque) if mesh.solved.paths else _EDGE_PATCH * gear.module
    spare = 1 + 3 * rows // _steps(mesh, resolution)  # a patch wanders by a position's travel, to where less is worn
    length = min(ceil(growth * _WORN_PATCH * patch * rows / gear.trace_length(*gear.face)) + spare, rows)
    start = np.rint((valleys.lowest_station - gear.face[0]) / row_step - length / 2)
    # A window ends where either face does.
    face_start, face_end = (_farthest_ends(mesh, valleys) - gear.face[0]) / row_step
    start = np.maximum(np.minimum(start, np.ceil(face_end - 0.01) - length), np.floor(face_start + 0.01))
    start = np.clip(start, 0, rows - length)
    station = gear.face[0] + row_step * (start[:, None] + np.arange(length) + 0.5)

    pieces = [field.mating.pinion.piece for field in mesh.gap_fields]
    columns = ceil(resolution.band_columns * max(piece.length for piece in pieces))
    across = np.array([np.linspace(*piece.bounds, 2 * columns + 1)[1::2] for piece in pieces])
    t = np.repeat(across[valleys.mating, None], length, axis=1)
    return Grid(mesh, cells_on(mesh, valleys, station, t), positions)
