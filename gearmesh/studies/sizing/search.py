"""The search for the smallest pair that holds.

A pair's margin is a smooth function of its size, and the search looks for the root. Coarse ratings steer it, and full
ones decide. Pairs are tried in rounds of a fixed size, so that the answer does not depend on the workers.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from operator import call
from typing import Any

import numpy as np

from ...design.model import Design
from ...geometry.vectors import Array, Mask
from ..workers import Workers
from .demand import Demand
from .estimates import margins, patch_fill
from .knowledge import Knowledge
from .shapes import Shapes
from .trials import NO_ROOM, Outcome, coarse_trial, full_trial, screened

STEERING_ROUNDS = 5  # of two coarse ratings, before the full ones
_LATER_ROUNDS = 2  # the same, before each further round of full ones
_SURVEYED = 3  # pairs that are rated coarsely while the first is rated in full
_DECIDING_ROUNDS = 4  # at most; one is the rule
_UNLOADED = 0.3  # of a coarse rating: the cost of a pair that is refused at once, or rated by ISO 6336
_MOST_REFUSED = 6  # for the first pair
_SMALLER = 0.985  # of the best size: a pair that gains less is not tried
_MUCH_SMALLER = 0.97  # and one that only may hold, or a further round of full ratings, must gain this
_LARGER = 1.08  # of a size that has no room for its shafts
_OTHERS_WITHIN = 1.3  # times the best size
_ALIKE_HELIX = np.radians(2.5)
_SPILLS = "hertz_patch_spills"
_UNLIKE = 0.8  # as two pairs of one round must be

# Margins.
_AMPLE = 0.6  # that the first pair has by estimate, so that there is soon one to show
_SURE = 0.02  # with which a pair should pass the full rating
_PER_MISS = 0.015
_HOPE = -0.06  # with which it may
_FAINT_HOPE = -0.15  # with which it is worth a coarse rating that is to spare
_DOUBT = 0.12  # that is granted to a pair unlike all that were rated
_SPOILT = -0.1  # of a pair that holds, but is overloaded in another way
_HOPELESS = -1.0  # by the estimate alone


def _best(among: Mask, merit: Array) -> list[int]:
    """The row with the greatest merit, or none."""
    return [int(np.where(among, merit, -np.inf).argmax())] if among.any() else []


@dataclass
class Search:
    demand: Demand
    shapes: Shapes  # the cheapest first
    workers: Workers
    found: Callable[[Outcome], None]
    is_beside: bool = False  # its pair only stands beside those of another search
    outcomes: dict[int, Outcome] = field(default_factory=dict)  # by row, of those that are settled

    def __post_init__(self) -> None:
        self.known = Knowledge(self.shapes, margins(self.demand, self.shapes))
        self._cost = self.shapes.cost
        self._fill = patch_fill(self.demand, self.shapes)
        self._untried: Mask = self._fill < 1
        self._ready: dict[int, Design] = {}  # those that mesh cleanly, with their shafts, and wait for a full rating
        self._loads = 0  # coarse ratings so far
        self._mounting = {"is_mounted": self.demand.is_mounted, "straddled": self.demand.straddled_pinion}

    @property
    def holding(self) -> list[int]:
        """The rows that hold, the cheapest first."""
        return sorted(row for row, outcome in self.outcomes.items() if outcome.candidate)

    def _cheaper_than(self, rows: list[int], share: float) -> Mask:
        return np.asarray(self._cost < share * self._cost[rows].min(initial=np.inf))

    def _refuse(self, row: int, outcome: Outcome) -> None:
        """Rule out a pair that could not be loaded, and those that would fare the same."""
        shapes = self.shapes
        alike = shapes.kind == shapes.kind[row]
        if outcome.objections == [NO_ROOM]:  # a steeper helix only adds to the bearings' thrust
            alike &= shapes.pinion_root < _LARGER * shapes.pinion_root[row]
            alike &= shapes.diameter < _LARGER * shapes.diameter[row]
            alike &= shapes.helix_angle > shapes.helix_angle[row] - _ALIKE_HELIX
        else:  # teeth that mesh badly do so at any size, and on any wider face
            alike &= shapes.pinion_teeth == shapes.pinion_teeth[row]
            alike &= np.abs(shapes.helix_angle - shapes.helix_angle[row]) < _ALIKE_HELIX
            alike &= shapes.overlap >= shapes.overlap[row] - 1e-9
            if outcome.objections == [_SPILLS]:
                alike &= self._fill >= self._fill[row]
        self._untried &= ~alike
        self.outcomes[row] = outcome

    def _learn_coarsely(self, row: int, design: Design, outcome: Outcome) -> None:
        self._untried[row] = False
        self._loads += not outcome.is_exact
        if outcome.objections:
            self._refuse(row, outcome)
            return
        if outcome.margins is not None:
            self.known.coarse[row] = outcome.margins
        if not (outcome.is_exact and outcome.is_too_weak):
            self._ready[row] = design

    def _learn_fully(self, row: int, outcome: Outcome) -> None:
        del self._ready[row]
        self.outcomes[row] = outcome
        if outcome.margins is None:
            self._refuse(row, outcome)
        elif outcome.objections and not outcome.is_too_weak:
            self.known.coarse.pop(row, None)  # that rating was not off
            self.known.full[row] = np.minimum(outcome.margins, [_SPOILT, np.inf])
        else:
            self.known.full[row] = outcome.margins
        if outcome.candidate:
            self.found(outcome)

    def _rate(self, fully: list[int], coarsely: list[int], span: tuple[float, float]) -> None:
        """One round."""
        limit = self.demand.max_diameter
        jobs: list[Callable[[], Any]] = [partial(full_trial, self._ready[row], limit, self.is_beside) for row in fully]
        jobs += [partial(coarse_trial, self.shapes.design(self.demand, row), **self._mounting) for row in coarsely]
        results = self.workers.map(call, jobs, len(jobs), "Rating pairs" if fully else "Trying pairs", span)
        for row, result in zip([*fully, *coarsely], results, strict=True):
            self._learn_fully(row, result) if row in fully else self._learn_coarsely(row, *result)

    def _ample_pair(self, share: float) -> list[int]:
        """The smallest whose estimate is ample, that meshes cleanly and has room for its shafts; or none."""
        for _ in range(_MOST_REFUSED):
            if not (wanted := self._untried & (self.known.margins >= _AMPLE)).any():
                break
            row = int(wanted.argmax())
            screen = partial(screened, self.shapes.design(self.demand, row), **self._mounting)
            (result,) = self.workers.map(call, [screen], 1, "Trying pairs", (share, share))
            self._learn_coarsely(row, *result)
            if row in self._ready:
                return [row]
        return []

    def _should_hold(self, is_one_sure: bool) -> Mask:
        """With a spare that grows with the distance from all rated pairs and, until one is sure, with each miss."""
        asked = _SURE + (0 if is_one_sure else min(_PER_MISS * len(self.known.coarse), _DOUBT))
        spare = _DOUBT / 3 * np.minimum(self.known.distance(self.known.rows), 3)
        return np.asarray(self.known.margins - spare >= asked)

    def _worth_trying(self, count: int, least_hope: float = 0.0) -> list[int]:
        """In turn the smallest pair that should hold, and the likeliest of those that are much smaller."""
        margin = self.known.margins
        hope = margin + _DOUBT * np.minimum(self.known.distance(self.known.rows), 2)
        sure = self.holding + [row for row in self._ready if row in self.known.coarse and margin[row] >= _SURE]
        should_hold = self._untried & self._should_hold(bool(sure)) & self._cheaper_than(sure, _SMALLER)
        smallest = np.flatnonzero(should_hold)[:1].tolist()
        should_hold &= self._cheaper_than(smallest, _OTHERS_WITHIN)
        may_hold = self._untried & (hope >= least_hope) & self._cheaper_than(sure + smallest, _MUCH_SMALLER)

        rows: list[int] = []
        for turn in range(count):
            is_free = self.known.distance(rows) > _UNLIKE
            is_new_kind = ~np.isin(self.shapes.kind, self.shapes.kind[[*self.known.rows, *rows]])
            safe = [_best(is_free & should_hold & among, -self._cost) for among in (is_new_kind, is_free)]
            bold = [_best(is_free & may_hold & among, hope) for among in (is_new_kind, is_free)]
            rows += next(filter(None, bold + safe if turn % 2 else safe + bold), [])
        if rows or sure:
            return rows
        # What is given may leave no pair that should hold. Then the strongest is tried.
        return _best(self._untried & (margin > (_SPOILT if self.known.rows else _HOPELESS)), margin)

    def _worth_rating(self, is_first: bool) -> list[int]:
        """Of those that were rated coarsely: the smallest that may hold, and the next that should."""
        margin = self.known.margins
        gains = self._cheaper_than(self.holding, _SMALLER if is_first else _MUCH_SMALLER)
        may_hold = [row for row in sorted(self._ready) if gains[row] and margin[row] >= _HOPE]
        should_hold = [row for row in may_hold[1:] if margin[row] >= _SURE]
        return may_hold[:1] + (should_hold or may_hold[1:])[:1]

    def _steer(self, rounds: int, least_hope: float, span: tuple[float, float]) -> None:
        """Rounds that no likely pair needs go to less likely ones."""
        done = 0.0
        while done < rounds and (rows := self._worth_trying(2) or self._worth_trying(2, least_hope)):
            share = float(np.interp(done, [0, rounds], span))
            loads = self._loads
            self._rate([], rows, (share, share))
            loaded = self._loads - loads
            done += (loaded + _UNLOADED * (2 - loaded)) / 2

    def _add_the_preferred(self, span: tuple[float, float]) -> None:
        """Of those a little larger than the best that should hold, the two that slide least or overlap most."""
        shapes = self.shapes
        merit = shapes.lever / shapes.module if self.demand.prefer == "efficiency" else shapes.overlap
        wanted = self._untried & (self.known.margins >= _DOUBT) & self._cheaper_than(self.holding, _OTHERS_WITHIN)
        rows: list[int] = []
        for _ in range(2):
            rows += _best(wanted & (self.known.distance(rows) > _UNLIKE), merit)
        self._rate([], rows, span)
        self._rate([row for row in rows if row in self._ready], [], span)

    def run(self, span: tuple[float, float] = (0.0, 1.0)) -> None:
        """`span` is its share of the progress."""
        start, surveyed, steered, end = np.interp([0, 0.35, 0.65, 1], [0, 1], span).tolist()
        if not self.is_beside and (first := self._ample_pair(start)):
            self._rate(first, self._worth_trying(_SURVEYED), (start, surveyed))
        self._steer(STEERING_ROUNDS, _FAINT_HOPE, (surveyed, steered))
        self._rate(self._worth_rating(is_first=True), [], (steered, end))
        for _ in range(_DECIDING_ROUNDS - 1):
            self._steer(_LATER_ROUNDS, 0.0, (end, end))
            rows = self._worth_rating(is_first=False)
            if self.holding and not rows:
                break
            self._rate(rows, [], (end, end))
        if self.holding and self.demand.prefer != "size":
            self._add_the_preferred((end, end))
