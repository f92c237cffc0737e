"""B-spline surfaces through a part's faces. Neighbours share their points and knots, and so their edges exactly."""

from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy.interpolate import make_interp_spline

from ...design.errors import DesignError
from ...geometry.faces import Face
from ...geometry.gear import Gear
from ...geometry.vectors import Array
from ..meshes.sector import evenly, fewest_rows

DEGREE = 3
_LOOSEST = 5e-4  # modules; CAD joins faces only if their edges lie this close to the cones they bound
_MOST_POLES = 1_500_000


@dataclass(frozen=True)
class Patch:
    poles: Array  # (across, along, 3)
    knots: tuple[Array, Array]

    @classmethod
    def through(cls, points: Array) -> "Patch":
        """Points (across, along, 3), at even steps of both parameters."""
        across = make_interp_spline(evenly(len(points) - 1), points, DEGREE)
        along = make_interp_spline(evenly(points.shape[1] - 1), across.c, DEGREE, axis=1)
        return cls(along.c.swapaxes(0, 1), (across.t, along.t))


def sampled(gear: Gear, face: Face, along: int, across: int) -> Array:
    return gear.pitch.point(*face.at(evenly(along), evenly(across))).T


def _stray(fine: Array) -> float:
    """Of the spline through the even points along the first axis, at the odd ones."""
    places = evenly(len(fine) - 1)
    return float(np.linalg.norm(make_interp_spline(places[::2], fine[::2], DEGREE)(places) - fine, axis=-1).max())


def fit_intervals(gear: Gear, faces: list[Face], tolerance: float, copies: int) -> tuple[int, dict[str, int]]:
    """Along the tooth, and across each face by name, so that the patches keep well within the tolerance."""
    allowed = min(tolerance / 4, _LOOSEST * gear.module)
    along = max(DEGREE, fewest_rows(gear, 0.5))
    across = {face.name: DEGREE + 3 * face.chamfered for face in faces}

    def more(count: int, stray: float) -> int:
        return ceil(1.05 * count * (stray / allowed) ** 0.25) if stray > allowed else count

    for _ in range(30):
        if copies * (along + 1) * sum(across[face.name] + 1 for face in faces) > _MOST_POLES:
            raise DesignError(
                "tolerance",
                f"the {gear.name} would need over {_MOST_POLES:,} control points, past the limit for STEP",
                "Loosen it, export a single tooth, or use a mesh format",
            )
        grids = [sampled(gear, face, 2 * along, 2 * across[face.name]) for face in faces]
        wanted = dict(across)
        for face, grid in zip(faces, grids, strict=True):
            wanted[face.name] = max(wanted[face.name], more(across[face.name], _stray(grid)))
        longer = more(along, _stray(np.concatenate(grids).swapaxes(0, 1)))
        if (longer, wanted) == (along, across):
            return along, across
        along, across = longer, wanted
    raise ArithmeticError(f"the {gear.name}'s surfaces did not come within the tolerance")
