"""One pitch of a wheel's toothed surface as a grid, as fine as a tolerance asks."""

from dataclasses import dataclass
from math import acos, ceil, pi, sqrt

import numpy as np

from ..design import limits
from ..design.errors import DesignError
from ..geometry.gear import SIDES
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, Mask, cross, dot, norm

# A triangle strays from a smooth surface by at most 4/3 of what the middles of its edges do.
_EDGE_SHARE = 0.7
_COARSEST = 0.04  # modules; a looser tolerance is held to this, which keeps the tooth's shape


@dataclass(frozen=True)
class Sector:
    """Columns run with the azimuth: driving side, tip land, coasting side, and any root land.

    The last column is the next tooth's first.
    """

    tooth: Tooth
    stations: Array
    height: Array  # (stations, columns)
    azimuth: Array
    joints: list[int]  # the columns at which smooth faces meet, with the first and the last

    @property
    def points(self) -> Array:
        return self.tooth.gear.pitch.point(self.stations[:, None], self.height, self.azimuth)


def arc_intervals(radius: float, angle: float, tolerance: float) -> int:
    """Chords that keep an arc within the tolerance."""
    return max(1, ceil(angle / min(2 * acos(max(1 - _EDGE_SHARE * tolerance / radius, 0)), pi / 12)))


def sample_sector(tooth: Tooth, rows: int, counts: list[int]) -> Sector:
    """With `rows` intervals along the face, and `counts` on each piece, the tip land and the root land."""
    intervals, lands = counts[:-2], counts[-2:]
    gear, stations = tooth.gear, np.linspace(*tooth.gear.face, rows + 1)
    driving, coasting = (np.array(tooth.grid(side, stations, intervals)) for side in SIDES)
    following = driving[..., :1] + np.array([0, gear.angular_pitch])[:, None, None]

    def land(start: Array, end: Array, count: int) -> Array:
        return start + (end - start) * np.linspace(0, 1, count + 1)[1:]

    parts = [driving, land(driving[..., -1:], coasting[..., -1:], lands[0]), coasting[..., -2::-1]]
    counts = [*intervals, lands[0], *intervals[::-1]]
    if tooth.has_root_land:
        parts.append(land(coasting[..., :1], following, lands[1]))
        counts.append(lands[1])
    height, azimuth = np.concatenate(parts, axis=-1)
    return Sector(tooth, stations, height, azimuth, np.cumsum([0, *counts]).tolist())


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
            "--tolerance",
            f"{tolerance:g} mm is past the limit for this wheel",
            f"Use {finest:.2g} mm or more",
        )


def fit_sector(tooth: Tooth, tolerance: float) -> tuple[Sector, Mask]:
    """A grid measured to be within the tolerance, and the cells to be split on their falling diagonal."""
    gear, tolerance = tooth.gear, min(tolerance, _COARSEST * tooth.gear.module)
    allowed, pieces = _EDGE_SHARE * tolerance, len(gear.profile)
    rows = max(1, ceil(np.abs(np.diff(gear.trace_azimuth(np.linspace(*gear.face, 9)))).sum() / 0.3))
    if gear.relief.end_depth:  # coarser rows would step over it unseen
        rows = max(rows, ceil(gear.face_width / gear.relief.end_length))
    fewest = [1 + (bool(piece.radius) and piece.length > 0.2) if piece.foot else 3 for piece in gear.profile]
    counts = np.array([*fewest, 1, 1])
    # Which count each face of the sector takes: a piece's, on either side, or a land's.
    owner = np.array([*range(pieces), pieces, *range(pieces)[::-1], *[pieces + 1] * tooth.has_root_land])
    for _ in range(40):
        if (triangles := 2 * rows * int(counts[owner].sum()) * gear.teeth) > limits.TRIANGLES:
            raise DesignError(
                "--tolerance",
                f"the {gear.name} would need over {triangles / 1e6:.0f} million triangles, past the limit of "
                f"{limits.TRIANGLES / 1e6:.0f} million",
                f"Use {2 * tolerance * triangles / limits.TRIANGLES:.2g} mm or more",
            )
        fine = sample_sector(tooth, 2 * rows, (2 * counts).tolist())
        across, along, falling, rising = (stray / allowed for stray in _strays(fine.points))
        diagonal, joints = np.minimum(falling, rising), [joint // 2 for joint in fine.joints]
        if max(across.max(), along.max(), diagonal.max()) <= 1:
            coarse = Sector(tooth, fine.stations[::2], fine.height[::2, ::2], fine.azimuth[::2, ::2], joints)
            return coarse, falling <= rising
        worst = np.zeros((2, len(counts)))
        for row, stray in zip(worst, (across, diagonal), strict=True):
            np.maximum.at(row, owner, np.maximum.reduceat(stray.max(axis=0), joints[:-1]))
        # An edge's stray falls with the square of its length; a diagonal's with the area of its cell.
        if max(across.max(), along.max()) > 1:
            finer, longer = np.sqrt(worst[0]), sqrt(along.max())
        else:
            choices = np.geomspace(1, diagonal.max(), 9)
            longer = min(choices, key=lambda more: more * (counts * np.maximum(worst[1] / more, 1))[owner].sum())
            finer = worst[1] / longer
        counts = np.where(finer > 1, np.ceil(1.02 * counts * finer), counts).astype(int)
        rows = ceil(1.02 * rows * longer) if longer > 1 else rows
    raise ArithmeticError(f"the {gear.name}'s triangles did not come within the tolerance")
