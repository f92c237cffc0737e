"""What the forces must satisfy, looked at anew. Figures that fail are not to be trusted."""

from collections.abc import Iterator

import numpy as np

from ..geometry.vectors import Array, Mask, cross, dot
from .grid import CellForces
from .pressures import usual_patch

_TORQUE_ERROR = 1e-3
_FEWEST_CELLS = 3  # along the usual patch and across it


def _torques(forces: CellForces) -> Array:
    """(positions): in N·m, about the pinion's axis."""
    grid = forces.grid
    shaft = grid.mesh.pair.shafts[0]
    loaded = forces.force > 0
    arms = grid.cells.point[:, loaded] - shaft.origin
    moments = dot(shaft.axis, cross(arms, grid.cells.normal[:, loaded] * forces.force[loaded]))
    return np.abs(np.bincount(grid.position[np.nonzero(loaded)[0]], moments, grid.positions)) / 1000


def is_resolved(forces: CellForces) -> Mask:
    """(along, across): whether the usual patch has enough cells."""
    cells = forces.grid.cells
    cell = [np.average(side.ravel(), weights=forces.window_force) for side in (cells.length, cells.width)]
    return np.asarray(np.divide(usual_patch(forces), cell) >= _FEWEST_CELLS)


def failed_checks(forces: CellForces) -> Iterator[str]:
    """In words."""
    if not forces.converged:
        yield "the contact did not converge at every position"
    if not np.abs(_torques(forces) / forces.torque - 1).max() <= _TORQUE_ERROR:
        yield "the forces do not sum to the torque"
    if not is_resolved(forces).all():
        yield f"the patches are under {_FEWEST_CELLS} cells long or wide, and so not resolved by their grid"
