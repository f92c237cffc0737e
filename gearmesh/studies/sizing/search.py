"""The search for the smallest pair that holds.

A pair's *reserve* is the logarithm of the torque that it carries, over the torque that is asked. It is a smooth
function of the size, and the search looks for its root. Pairs are tried in rounds of a fixed size, so that the answer
does not depend on the workers.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ...design.model import Design
from ...geometry.vectors import Array, Mask
from ..workers import Workers
from .demand import Demand
from .estimates import reserves
from .shapes import Shapes
from .trials import NO_ROOM, Outcome, full_trial, screened

AT_ONCE = 2  # ratings in a round
ROUNDS = 4
_FURTHER_ROUNDS = 3  # while nothing holds
_MOST_SCREENED = 24  # for one round
_SMALLER = 0.98  # of the best size: a pair that gains less is not tried
_LARGER = 1.08  # of a size that has no room for its shafts
_OTHERS_WITHIN = 1.3  # times the best size
_ALIKE_HELIX = np.radians(2.5)

# Reserves.
_AMPLE = 0.3  # that is asked of the first pairs, so that there is soon one to show
_DOUBT = 0.15  # that is asked until one holds, and that a module is then granted until it has been rated
_SPOILT = -0.15  # of a pair that holds, but is overloaded in another way
_HOPELESS = -1.0  # by the estimate alone


@dataclass
class Search:
    demand: Demand
    shapes: Shapes  # the cheapest first
    workers: Workers
    found: Callable[[Outcome], None]
    is_beside: bool = False  # its pair only stands beside those of another search
    outcomes: dict[int, Outcome] = field(default_factory=dict)  # by row

    def __post_init__(self) -> None:
        self._cost = self.shapes.cost
        self._estimate = reserves(self.demand, self.shapes)
        self._errors: dict[int, Array] = {}  # by row: the rated reserves less the estimated ones
        self._open: Mask = np.ones(len(self.shapes), bool)
        self._ready: dict[int, Design] = {}  # those that mesh cleanly, with their shafts

    @property
    def holding(self) -> list[int]:
        return sorted(row for row, outcome in self.outcomes.items() if outcome.candidate)

    @property
    def is_tested(self) -> bool:
        return bool(self._errors)

    def corrected(self, estimate: Array, shapes: Shapes) -> Array:
        """(shapes): each one's least reserve, with the error of the rated pair that is most like it."""
        if not self._errors or not len(shapes):
            return np.asarray(estimate.min(axis=0))
        rated = self.shapes.where(list(self._errors))
        unlike = 100.0 * (shapes.kind[:, None] != rated.kind)
        unlike += 10 * np.abs(np.log(shapes.module[:, None] / rated.module))
        unlike += np.abs(np.log(shapes.diameter[:, None] / rated.diameter))
        unlike += np.abs(shapes.helix_angle[:, None] - rated.helix_angle)
        errors = np.array(list(self._errors.values()))[unlike.argmin(axis=1)]
        return np.asarray((estimate + errors.T).min(axis=0))

    @property
    def reserve(self) -> Array:
        return self.corrected(self._estimate, self.shapes)

    def _like(self, rows: list[int], *columns: str) -> Mask:
        """Those that share the named columns with any of some rows."""
        shapes = self.shapes
        same = [np.isclose(getattr(shapes, name)[:, None], getattr(shapes, name)[rows], rtol=0.04) for name in columns]
        return np.asarray(np.all(same, axis=0).any(axis=1))

    def _learn(self, row: int, outcome: Outcome) -> None:
        shapes = self.shapes
        if outcome.reserves is not None:
            rated = np.minimum(outcome.reserves, [_SPOILT, np.inf]) if outcome.amiss else outcome.reserves
            self._errors[row] = rated - self._estimate[:, row]
        elif outcome.amiss == [NO_ROOM]:
            thinner = shapes.pinion_root < _LARGER * shapes.pinion_root[row]
            self._open &= ~(self._like([row], "kind") & thinner & (shapes.diameter < _LARGER * shapes.diameter[row]))
        elif outcome.amiss:  # teeth that mesh badly do so at any size
            winds_alike = np.abs(shapes.helix_angle - shapes.helix_angle[row]) < _ALIKE_HELIX
            self._open &= ~(self._like([row], "kind", "pinion_teeth") & winds_alike)

    def _next_smaller(self, taken: list[int], is_last: bool) -> int | None:
        """The smallest that should hold, with another module than those taken. A kind not yet rated comes first."""
        reserve = self.reserve
        is_free = self._open & ~self._like(taken, "kind", "module")
        if self.holding:
            doubt = 0.0 if is_last else _DOUBT * ~self._like(list(self._errors), "kind", "module")
            wanted = is_free & (reserve + doubt >= 0) & (self._cost < _SMALLER * self._cost[self.holding[0]])
        else:
            wanted = is_free & (reserve >= (_DOUBT if self._errors else _AMPLE))
        if wanted.any():
            new_kind = wanted & ~self._like([*self._errors, *taken], "kind")
            return int((new_kind if new_kind.any() and not is_last else wanted).argmax())
        # What is given may leave no room for so much reserve.
        hopeful = is_free & (reserve > (_SPOILT if self._errors else _HOPELESS))
        return None if self.holding or not hopeful.any() else int(np.where(hopeful, reserve, -np.inf).argmax())

    def _next_preferred(self, taken: list[int]) -> int | None:
        """Of those a little larger than the best that should hold, the one that slides least or overlaps most."""
        shapes = self.shapes
        merit = shapes.lever / shapes.module if self.demand.prefer == "efficiency" else shapes.overlap
        wanted = self._open & ~self._like(taken, "kind", "module") & (self.reserve >= _DOUBT)
        wanted &= self._cost < _OTHERS_WITHIN * self._cost[self.holding[0]]
        return int(np.where(wanted, merit, -np.inf).argmax()) if wanted.any() else None

    def _screened(self, choose: Callable[[list[int]], int | None], share: float) -> list[int]:
        """A round's pairs, each of which meshes cleanly and has its shafts."""
        for _ in range(_MOST_SCREENED // AT_ONCE):
            rows: list[int] = []
            while len(rows) < AT_ONCE and (row := choose(rows)) is not None:
                rows.append(row)
            if not (new := [row for row in rows if row not in self._ready]):
                break
            designs = [self.shapes.design(self.demand, row) for row in new]
            screen = partial(screened, is_mounted=self.demand.is_mounted, straddled=self.demand.straddled_pinion)
            results = self.workers.map(screen, designs, len(new), "Trying pairs", (share, share))
            for row, (design, outcome) in zip(new, list(results), strict=True):
                self._learn(row, outcome)
                if outcome.amiss or outcome.is_too_weak:
                    self.outcomes[row] = outcome
                    self._open[row] = False
                else:
                    self._ready[row] = design
        return [row for row in rows if row in self._ready]

    def _round(self, choose: Callable[[list[int]], int | None], span: tuple[float, float]) -> bool:
        """Whether there was anything left to rate."""
        rows = self._screened(choose, span[0])
        self._open[rows] = False
        trial = partial(full_trial, max_diameter=self.demand.max_diameter, is_beside=self.is_beside)
        designs = [self._ready[row] for row in rows]
        for row, outcome in zip(rows, self.workers.map(trial, designs, len(rows), "Rating pairs", span), strict=True):
            self.outcomes[row] = outcome
            self._learn(row, outcome)
            if outcome.candidate:
                self.found(outcome)
        return bool(rows)

    def run(self, rounds: int = ROUNDS, span: tuple[float, float] = (0.0, 1.0)) -> None:
        """`span` is its share of the progress."""
        shares = np.interp(np.arange(rounds + _FURTHER_ROUNDS + 1), [0, rounds], span).tolist()
        for number in range(rounds + _FURTHER_ROUNDS):
            if self.holding and number >= rounds:
                break
            choose = partial(self._next_smaller, is_last=number >= rounds - 1)
            if not self._round(choose, (shares[number], shares[number + 1])):
                break
        if self.holding and self.demand.prefer != "size":
            self._round(self._next_preferred, (span[1], span[1]))
