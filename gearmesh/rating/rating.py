"""A pair's rating: by ISO 6336 where that applies, and otherwise from its own stresses."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from ..design.errors import DesignError
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..drive.checks import Check, drive_checks
from ..drive.drive import Drive, drive_of
from ..geometry.vectors import Array
from ..meshing.duty import moderate_torque
from ..meshing.solved import Solved
from .dynamics import Dynamic
from .iso.mesh import Mesh
from .iso.rating import Iso, IsoFigures, beyond_its_formulas
from .limits import materials
from .own_method import OwnStresses, own_stresses
from .permissible import Margins, Target, crossing, solve_near_the_limits
from .temperature import Scuffing, scuffing_of

CRITERIA = ("pitting", "bending")
_DEEP_OVERLAP = 0.01  # modules; the load sees only the working flanks, and so cannot judge a deeper one
_LIVES = np.geomspace(10, 1e5, 41)  # h
_NEAR = 1.08  # as a ratio: the permissible torque lies so near to a solved one
_NEAR_AT_OTHER_LIVES = 1.4
_DRIFT = 0.15  # for the stated life. At the ends of the curve, only the worst assembly so far is solved.
_FLASH_POWERS = 0.6, 1.0  # of the torque, between which the flash temperature grows
_NO_LOAD = 1e-4  # of the stated torque, or of a moderate one


def least_safeties(design: Design) -> Array:
    return np.array([[design.load.pitting_safety], [design.load.bending_safety]])


def iso_of(solved: Solved) -> Iso | None:
    """ISO 6336's rating, if the standard applies."""
    if not (solved.bodies and solved.pair.toothing.has_plane_of_action):
        return None
    mesh = Mesh(solved.pair, solved.bodies)
    return None if beyond_its_formulas(mesh) else Iso(mesh)


def cannot_run(solved: Solved) -> str | None:
    """What no safety factor could make up for."""
    for half in solved.halves:
        if half.clearance and half.clearance.play.min() < -half.driving.touch:
            return "the teeth jam"
        if half.clearance and any(
            overlap.depth[0] > _DEEP_OVERLAP * half.pair.module for overlap in half.clearance.overlaps
        ):
            return "the teeth cut into each other"
    if (efficiency := solved.efficiencies[0]) is not None and efficiency <= 0:
        return "friction locks the pair"
    return None if solved.touches else "the teeth do not reach each other"


@dataclass(frozen=True)
class PairRating:
    solved: Solved
    iso: Iso | None = None  # where there is one, it gives the verdict
    own: OwnStresses | None = None
    refusal: DesignError | None = None  # why there are no own stresses beside ISO 6336's
    permissible_torque: float | None = None
    search_failed: bool = False
    lives: tuple[float, ...] = ()  # those for which the permissible torque is known, in hours

    @property
    def design(self) -> Design:
        return self.solved.pair.design

    @cached_property
    def _by_iso(self) -> tuple[IsoFigures, Dynamic] | None:
        return self.iso.at(self.solved.duty.torque) if self.iso else None

    @property
    def iso_figures(self) -> IsoFigures | None:
        return self._by_iso and self._by_iso[0]

    @property
    def dynamic(self) -> Dynamic | None:
        if self._by_iso:
            return self._by_iso[1]
        return self.own.dynamic if self.own else None

    @cached_property
    def obstacle(self) -> str | None:
        """Why there is no verdict."""
        failed = self.own.failed_checks if self.own and not self.iso else []
        return cannot_run(self.solved) or " and ".join(failed) or None

    def safeties_at(self, torque: float, life: float | None = None) -> Array:
        """(criteria, wheels), under a nominal torque in N·m and for a life in hours."""
        if self.iso:
            figures = self.iso.at(torque, life)[0]
            return np.array([figures["pitting_safety"], figures["bending_safety"]])
        assert self.own
        return self.own.service.limits(life) / self.own.stresses_at(torque)

    def margins_at(self, torque: float, life: float | None = None) -> Margins:
        return self.safeties_at(torque, life) / least_safeties(self.design)

    @cached_property
    def drive(self) -> Drive | None:
        return None if cannot_run(self.solved) else drive_of(self.solved.pair)

    @cached_property
    def scuffing(self) -> Scuffing | None:
        """As cut, since new flanks scuff first."""
        if not self.own or self.own.failed_checks:
            return None
        return scuffing_of([load.loaded for load in self.own.as_cut])

    def _scuffing_checks(self) -> list[Check]:
        """Its margin errs on the safe side: over the stated torque, the oil is taken to warm in proportion."""
        scuffing = self.scuffing if self.design.load.fzg_stage else None
        if not scuffing or (safety := scuffing.safety) is None or scuffing.limit is None:
            return []
        margin = safety ** (1 / _FLASH_POWERS[safety > 1])
        if safety > 1 and self.drive and self.drive.heat.sets_the_temperature:
            air = self.design.housing.air_temperature
            margin = (scuffing.limit - air) / (scuffing.contact - air)
        words = f"the contact reaches {scuffing.contact:.0f} °C where the oil scuffs at {scuffing.limit:.0f}"
        return [Check("scuffing", None, words, margin)]

    @cached_property
    def checks(self) -> list[Check]:
        """Of all that is stated beyond the teeth's fatigue, the weakest first."""
        checks = [*(drive_checks(self.drive) if self.drive else ()), *self._scuffing_checks()]
        return sorted(checks, key=lambda check: check.margin)

    def drive_limit(self, life: float | None = None) -> float:
        """The torque in N·m at which one of the `checks` gives out, for a life in hours."""
        share = (life or self.design.load.life) / self.design.load.life
        return self.solved.duty.torque * min((check.margin_for(share) for check in self.checks), default=inf)

    def limit_at(self, life: float | None = None) -> float | None:
        """The permissible torque for a life. There is none if the pair fails with next to no load."""
        pair = self.solved.pair
        limit = crossing(lambda torque: float(self.margins_at(torque, life).min()), self.solved.duty.torque)
        if self.checks and (limit or self.teeth_hold):
            limit = min(limit or inf, self.drive_limit(life))
        no_load = _NO_LOAD * min(moderate_torque(pair.module, pair.pinion.teeth), self.solved.duty.torque)
        return limit if limit and limit > no_load else None

    @cached_property
    def safeties(self) -> Array | None:
        return None if self.obstacle or not (self.iso or self.own) else self.safeties_at(self.solved.duty.torque)

    @property
    def margins(self) -> Margins | None:
        return None if self.safeties is None else self.safeties / least_safeties(self.design)

    @property
    def teeth_hold(self) -> bool | None:
        return None if self.margins is None else bool(self.margins.min() >= 1)

    @property
    def holds(self) -> bool | None:
        return self.teeth_hold and all(check.margin >= 1 for check in self.checks)

    @property
    def weakest_part(self) -> Check | None:
        """The check that gives out before the teeth do, if there is one."""
        if self.safeties is None or not self.checks:
            return None
        torque = self.drive_limit()
        return self.checks[0] if not torque or self.margins_at(torque).min() >= 1 else None

    @property
    def weakest(self) -> tuple[int, int] | None:
        """The criterion and the wheel that give out first as the torque changes."""
        if self.safeties is None:
            return None
        margins = self.margins_at(self.permissible_torque or self.solved.duty.torque)
        return divmod(int(margins.argmin()), 2)

    @cached_property
    def life_curve(self) -> tuple[Array, Array]:
        """Hours, and the permissible torque for each."""
        if not self.permissible_torque:
            return np.zeros(0), np.zeros(0)
        lives = np.array(self.lives)
        torques = np.array([self.limit_at(life) or 0.0 for life in lives])
        return lives[torques > 0], torques[torques > 0]


def _check_materials(solved: Solved) -> None:
    for material in materials(solved.pair.design):
        material.check()


def rate_from_stresses(solved: Solved, progress: Progress = quiet) -> PairRating:
    """From its own stresses, whatever its teeth."""
    _check_materials(solved)
    return PairRating(solved, own=None if cannot_run(solved) else own_stresses(solved, progress))


def rate_pair(solved: Solved, progress: Progress = quiet) -> PairRating:
    """The verdict at the stated torque, for a pair whose whole teeth are checked."""
    _check_materials(solved)
    iso = iso_of(solved)
    return PairRating(solved, iso) if iso else rate_from_stresses(solved, progress)


def with_second_opinion(rating: PairRating, progress: Progress = quiet) -> PairRating:
    """With the pair's own stresses beside ISO 6336's."""
    if rating.own or rating.obstacle:
        return rating
    try:
        return replace(rating, own=own_stresses(rating.solved, progress))
    except DesignError as error:
        return replace(rating, refusal=error)


def with_permissible_torque(rating: PairRating, progress: Progress = quiet) -> PairRating:
    """Own stresses are solved near it, and near those of the shortest and the longest life."""
    if rating.obstacle or not rating.drive_limit():
        return rating
    lives = np.unique([*_LIVES, rating.design.load.life])
    if rating.own and not rating.iso:
        service = rating.own.service
        least = least_safeties(rating.design)

        def target(life: float, reach: float, drift: float) -> Target:
            by_others = rating.drive_limit(life)
            highest = service.torque(by_others) if 0 < by_others < inf else inf
            return Target(service.limits(life) / least, reach, drift, highest)

        targets = [target(rating.design.load.life, _NEAR, _DRIFT)]
        targets += [target(life, _NEAR_AT_OTHER_LIVES, 0.0) for life in _LIVES[[0, -1]]]
        lowest = service.torque(_NO_LOAD * rating.solved.duty.torque)
        is_sure, *ends_are_sure = solve_near_the_limits(rating.own.curves, targets, lowest, progress)
        if not is_sure:
            return replace(rating, search_failed=True)
        if not all(ends_are_sure):
            lives = np.array([rating.design.load.life])
    return replace(rating, permissible_torque=rating.limit_at(), lives=tuple(lives.tolist()))
