"""The work of modelling one wheel: its two jobs, their precision, and the time and memory that they take."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import sqrt
from typing import Any, NamedTuple

import numpy as np

from ..geometry.body import Body
from .condensation import Interior, Report, condense
from .dense import Matrix
from .elements import Elastic, summed_stiffness
from .jobs import Job
from .lattice import Grain, Lattice
from .ring import Ring, solved_harmonics
from .slabs import Slabs

_HARMONIC_SPACING = 0.6  # each one that is solved lies this share above the last
_MASTERS = 0.5  # about this share of the loads are the ring's masters, at fineness 1
_MOST_SLENDER = 6e5  # for single precision, which is then within 1 %. A thin disc can be 30 % off in it
_SIDE_BY_SIDE = 2.5e9  # bytes; jobs that would take more together are run one at a time


class Sector(NamedTuple):
    """One pitch of a wheel, solved."""

    compliance: Matrix  # (loads, loads) in mm/N, between held seams
    ring: Ring
    interior: Interior


class _Memory(NamedTuple):
    """Of one job, in bytes."""

    peak: float
    left: float  # once it is done


def _slenderness(lattice: Lattice, teeth: int) -> float:
    """About the stiffness of all a wheel's elements over that of the wheel, as a disc that bends and twists.

    The second is a small difference of the first, so rounding errors grow by this factor.
    """
    rim = lattice.points[:, :, : 2 * lattice.rim_rows + 1, 0]
    radii = np.hypot(rim[0], rim[1]).mean(axis=0)
    widths = np.ptp(rim[2], axis=0)
    bending = 12 * (radii[-1] - radii) ** 2 / (radii * widths**3)
    twist = 3 * radii[-1] ** 2 / (radii**3 * widths)
    softness = np.trapezoid(bending + twist, radii) / (2 * np.pi)
    return float(teeth * summed_stiffness(lattice.points) * softness)


@dataclass(frozen=True)
class Plan:
    """How one wheel is to be modelled."""

    slabs: Slabs
    teeth: int
    fineness: int
    slenderness: float

    @classmethod
    def of(cls, body: Body, fineness: int, grain: Grain) -> "Plan":
        slabs = Slabs.of(body, fineness, grain)
        teeth = body.tooth.gear.teeth
        return cls(slabs, teeth, fineness, _slenderness(slabs.lattice, teeth))

    @property
    def precision(self) -> type[np.floating[Any]]:
        """That of the sector."""
        return np.float32 if self.slenderness <= _MOST_SLENDER else np.float64

    @property
    def _soft_harmonics(self) -> float:
        """The harmonics under this need double precision. A disc stiffens at least with the harmonic's square."""
        return max(sqrt(self.slenderness / _MOST_SLENDER), 2) if self.precision is np.float64 else 0

    @property
    def _spacing(self) -> float:
        return 1 + _HARMONIC_SPACING / self.fineness

    @property
    def _ring_sizes(self) -> tuple[int, int, float]:
        """How many harmonics are solved, a seam's unknowns, and about how many master loads there are."""
        sector = self.slabs.sector
        harmonics = len(solved_harmonics(self.teeth, self._spacing))
        return harmonics, sector.dissection.kept_count // 2, _MASTERS * len(sector.loaded) / self.fineness

    @property
    def _ring_work(self) -> float:
        harmonics, seam, masters = self._ring_sizes
        return 4 * harmonics * seam**2 * (seam / 6 + masters)

    @property
    def works(self) -> list[float]:
        """The multiplications for the sector with its ring, and for the dent."""
        return [self.slabs.sector.dissection.work + self._ring_work, self.slabs.dent.dissection.work]

    @property
    def memories(self) -> list[_Memory]:
        """Of the sector with its ring, and of the dent."""
        sector = self.slabs.sector.dissection.whole
        harmonics, seam, masters = self._ring_sizes
        loads = len(self.slabs.sector.loaded)
        size = np.dtype(self.precision).itemsize
        left = 4 * (sector.stored_numbers + 2 * (harmonics + 1) * seam * masters) + size * loads**2
        condensate = len(sector.border) ** 2 + 2 * seam * loads
        harmonic = 3 * seam**2 + 2 * seam * (seam + masters)  # a seam's stiffnesses, and one complex system
        peak = max(size * sector.peak_numbers, left + size * (condensate + harmonic))
        return [_Memory(peak, left), _Memory(4 * self.slabs.dent.dissection.whole.peak_numbers, 4 * loads**2)]

    def _solve_sector(self, material: Elastic, report: Report) -> Sector:
        ring_share = self._ring_work / self.works[0]
        condensate, interior = condense(
            self.slabs.sector, material, self.precision, lambda share: report((1 - ring_share) * share)
        )
        ring = Ring.of(
            condensate,
            self.teeth,
            self._spacing,
            self._soft_harmonics,
            lambda share: report(1 - ring_share * (1 - share)),
        )
        return Sector(condensate.compliance, ring, interior)

    def _solve_dent(self, material: Elastic, report: Report) -> Matrix:
        return condense(self.slabs.dent, material, np.float32, report)[0].compliance

    def jobs(self, material: Elastic, refusal: Callable[[], Exception]) -> list[Job]:
        """One gives the `Sector`, and one the dent's compliance. Both raise the `refusal` of a singular stiffness."""

        def run(solve: Callable[[Elastic, Report], Any], report: Report) -> Any:
            try:
                return solve(material, report)
            except np.linalg.LinAlgError:
                raise refusal() from None

        solvers = self._solve_sector, self._solve_dent
        return [Job(partial(run, solve), work) for solve, work in zip(solvers, self.works, strict=True)]


def _resident(arrays: float) -> int:
    """The bytes that a process takes for so many in arrays. As measured: the allocator holds on to small blocks."""
    return int(arrays + min(1e7 + 0.3 * arrays, 1e8))


class Schedule(NamedTuple):
    """How the jobs of some plans are run."""

    order: list[int]  # in which they are begun, counted through all the plans
    threads: int
    memory: int  # bytes, at the peak

    @classmethod
    def of(cls, plans: Sequence[Plan]) -> "Schedule":
        """Two at a time and the longest first; or, if memory is short, singly and those that free the most first."""
        works = np.concatenate([plan.works for plan in plans])
        peaks, lefts = np.array([memory for plan in plans for memory in plan.memories]).T
        freed = peaks - lefts
        side_by_side = lefts.sum() + np.sort(freed)[-2:].sum()
        if side_by_side <= _SIDE_BY_SIDE:
            return cls(np.argsort(-works).tolist(), 2, _resident(side_by_side))
        order = np.argsort(-freed)
        return cls(order.tolist(), 1, _resident(np.max(np.cumsum(lefts[order]) + freed[order])))
