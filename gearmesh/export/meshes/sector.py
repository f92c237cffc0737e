"""One pitch of a wheel's toothed surface as a grid, as fine as a tolerance asks."""

from dataclasses import dataclass
from math import acos, ceil, pi, sqrt

import numpy as np

from ...design import limits
from ...design.errors import DesignError
from ...geometry.faces import Face
from ...geometry.gear import Gear
from ...geometry.tooth import Tooth
from ...geometry.vectors import Array, Mask, cross, dot, norm

# A triangle strays from a smooth surface by at most 4/3 of what the middles of its edges do.
_EDGE_SHARE = 0.7
_COARSEST = 0.04  # modules; a looser tolerance is held to this, which keeps the tooth's shape


@dataclass(frozen=True)
class Sector:
    """Faces side by side, each with so many intervals across it."""

    faces: list[Face]
    counts: list[int]
    coordinates: Array  # (3, rows, columns): station, height and azimuth

    @property
    def joints(self) -> list[int]:
        """The columns at which faces meet, with the first and the last."""
        return np.cumsum([0, *self.counts]).tolist()


def evenly(intervals: int) -> Array:
    return np.linspace(0, 1, intervals + 1)


def arc_intervals(radius: float, angle: float, tolerance: float) -> int:
    """Chords that keep an arc within the tolerance."""
    return max(1, ceil(angle / min(2 * acos(max(1 - _EDGE_SHARE * tolerance / radius, 0)), pi / 12)))


def sample_sector(faces: list[Face], rows: int, counts: list[int]) -> Sector:
    grids = [face.at(evenly(rows), evenly(count)) for face, count in zip(faces, counts, strict=True)]
    return Sector(faces, counts, np.concatenate([grids[0], *(grid[..., 1:] for grid in grids[1:])], axis=-1))


def fewest_rows(gear: Gear, turn: float) -> int:
    """Enough that no row spans more than a turn in radians, or steps over an end relief unseen."""
    winding = np.abs(np.diff(gear.trace_azimuth(np.linspace(*gear.face, 9)))).sum()
    return max(1, ceil(winding / turn), ceil(gear.face_width / gear.relief.end_length) if gear.relief.end_depth else 0)


def _strays(fine: Array) -> tuple[Array, Array, Array, Array]:
    """How far the odd points of a grid lie off the edges between its even ones, cell by cell.

    The edges run across the tooth, along it, and on the falling and the rising diagonal.
    """
    normal = cross(fine[:, 2::2, 1::2] - fine[:, :-2:2, 1::2], fine[:, 1::2, 2::2] - fine[:, 1::2, :-2:2])
    normal /= norm(normal)
    across = fine[:, ::2, 1::2] - (fine[:, ::2, 2::2] + fine[:, ::2, :-2:2]) / 2
    along = fine[:, 1::2, ::2] - (fine[:, 2::2, ::2] + fine[:, :-2:2, ::2]) / 2
    falling = fine[:, 1::2, 1::2] - (fine[:, 2::2, 2::2] + fine[:, :-2:2, :-2:2]) / 2
    rising = fine[:, 1::2, 1::2] - (fine[:, 2::2, :-2:2] + fine[:, :-2:2, 2::2]) / 2

    def off(*gaps: Array) -> Array:
        return np.max([np.abs(dot(gap, normal)) for gap in gaps], axis=0)

    return off(across[:, 1:], across[:, :-1]), off(along[..., 1:], along[..., :-1]), off(falling), off(rising)


def check_tolerance(tooth: Tooth, tolerance: float) -> None:
    finest = max(limits.FINEST_TOLERANCE, 1e-6 * tooth.greatest_tip_radius)
    if not finest <= tolerance < np.inf:
        raise DesignError(
            "tolerance",
            f"{tolerance:g} mm is past the limit for this wheel",
            f"Use {finest:.2g} mm or more",
        )


def _fewest_intervals(face: Face, gear: Gear, tolerance: float, dense: bool) -> int:
    if not face.span:
        # The chamfer below a tip land is divided as that is, and is up to a pitch wide.
        radius = float(gear.pitch.meridian(np.array(gear.face)).radius.max())
        return arc_intervals(radius, 0.7 * gear.angular_pitch, tolerance) if face.chamfered else 1
    piece = face.span.piece
    if dense and piece.works:
        return 16
    return 1 + (bool(piece.radius) and piece.length > 0.2) if piece.foot else 3


def fit_sector(gear: Gear, faces: list[Face], tolerance: float, dense: bool = False) -> tuple[Sector, Mask]:
    """A grid measured to be within the tolerance, and the cells to be split on their falling diagonal.

    A `dense` one is fine enough to carry values as well, even where the flank is flat.
    """
    tolerance = min(tolerance, _COARSEST * gear.module)
    allowed = _EDGE_SHARE * tolerance
    rows = fewest_rows(gear, 0.3)
    rows = max(rows, dense * min(ceil(3 * gear.face_width / gear.module), 120))
    _, first, owner = np.unique([face.name for face in faces], return_index=True, return_inverse=True)
    counts = np.array([_fewest_intervals(faces[index], gear, tolerance, dense) for index in first])
    for _ in range(40):
        if (triangles := 2 * rows * int(counts[owner].sum()) * gear.teeth) > limits.TRIANGLES:
            raise DesignError(
                "tolerance",
                f"the {gear.name} would need over {triangles / 1e6:.0f} million triangles, past the limit of "
                f"{limits.TRIANGLES / 1e6:.0f} million",
                f"Use {2 * tolerance * triangles / limits.TRIANGLES:.2g} mm or more",
            )
        fine = sample_sector(faces, 2 * rows, (2 * counts[owner]).tolist())
        across, along, falling, rising = (stray / allowed for stray in _strays(gear.pitch.point(*fine.coordinates)))
        diagonal = np.minimum(falling, rising)
        joints = [joint // 2 for joint in fine.joints]
        if max(across.max(), along.max(), diagonal.max()) <= 1:
            return Sector(faces, counts[owner].tolist(), fine.coordinates[:, ::2, ::2]), falling <= rising
        worst = np.zeros((2, len(counts)))
        for row, stray in zip(worst, (across, diagonal), strict=True):
            np.maximum.at(row, owner, np.maximum.reduceat(stray.max(axis=0), joints[:-1]))
        # An edge's stray falls with the square of its length; a diagonal's with the area of its cell.
        if max(across.max(), along.max()) > 1:
            finer = np.sqrt(worst[0])
            longer = sqrt(along.max())
        else:
            choices = np.geomspace(1, diagonal.max(), 9)
            longer = min(choices, key=lambda more: more * (counts * np.maximum(worst[1] / more, 1))[owner].sum())
            finer = worst[1] / longer
        counts = np.where(finer > 1, np.ceil(1.02 * counts * finer), counts).astype(int)
        rows = ceil(1.02 * rows * longer) if longer > 1 else rows
    raise ArithmeticError(f"the {gear.name}'s triangles did not come within the tolerance")
