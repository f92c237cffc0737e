"""One descent of Nelder and Mead's method among the racks of a family, within the constraints."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from ...design.errors import DesignError
from ...geometry.vectors import Array
from ...meshing.clearance import meshes_cleanly
from ..rack_trials import RackFamily, Trial, rack_measures

_EVALUATIONS = 150  # of one descent; a third of it where each costs three times as much
_FARTHEST = 8.0  # steps of the family
WALL = 1e3  # the least cost of a rack that breaks a constraint
_SPARE = 0.02  # radians of arc beside the patch, for what the estimate of its shift leaves out
_REAL_GAIN = 0.02  # of an index
_ALLOWANCE = {"k_v": 0.005, "k_p": 0.005, "transmission_error": 0.02}  # by which each may worsen


class Found(NamedTuple):
    cost: float
    steps: Array
    indices: Array  # K_v and K_p
    slack: dict[str, float]


@dataclass(frozen=True)
class Search:
    """Indices are in the order K_v, K_p, and are scaled by the starting rack's."""

    family: RackFamily
    tolerance: float
    start: Trial
    weights: Array
    targets: Array
    free: tuple[str, ...] = ()  # indices that may worsen

    def cost(self, indices: Array) -> float:
        # Going past a target that the user set is no fault.
        return float(self.weights @ (np.maximum((indices - self.targets) * [1, -1], 0) / self.start[:2]) ** 2)

    def judged(self, steps: Array, own_rack: dict[str, float]) -> Found:
        """A slack under 0 is a constraint broken. The rack's own are looked at first, since they cost nothing."""
        start = self.start
        try:
            slack = {name: value / own_rack[name] - 1 for name, value in rack_measures(self.family.rack(steps)).items()}
            if min(slack.values()) < -1e-9 or np.abs(steps).max() > _FARTHEST:
                return Found(2 * WALL - sum(min(each, 0) for each in slack.values()), steps, np.full(2, np.nan), slack)
            trial = self.family.trial(steps, self.tolerance)
        except DesignError:
            return Found(3 * WALL + np.abs(steps).sum(), steps, np.full(2, np.nan), {})
        floors = start.measures | {"on_arcs": 0.0, "patch_on_arcs": min(start.measures["patch_on_arcs"], _SPARE)}
        slack |= {name: value - floors[name] for name, value in trial.measures.items()}
        slack |= {"k_v": 1 - trial.k_v / start.k_v, "k_p": trial.k_p / start.k_p - 1}
        slack = {name: value + _ALLOWANCE.get(name, 0) for name, value in slack.items() if name not in self.free}
        broken = -sum(min(each + 1e-9, 0) for each in slack.values())
        indices = np.array(trial[:2])
        return Found(WALL + broken if broken else min(self.cost(indices), WALL - 1), steps, indices, slack)

    def is_clean(self, steps: Array) -> bool:
        try:
            (pair := self.family.pair(steps)).check_teeth()
        except DesignError:
            return False
        return meshes_cleanly(pair)


def descend(job: tuple[Search, Array]) -> list[Found]:
    """Racks that kept every constraint, each better than the last. Whole teeth are checked at each real gain."""
    search, first = job
    own_rack = rack_measures(search.family.rack(np.zeros(5)))
    kept = list[Found]()
    best: Found | None = None
    refused = False

    def cost(steps: Array) -> float:
        nonlocal best, refused
        found = search.judged(steps.copy(), own_rack)
        if found.cost < WALL and (not kept or np.sqrt(found.cost) < np.sqrt(kept[-1].cost) - _REAL_GAIN):
            if refused := not search.is_clean(steps):
                return WALL
            kept.append(found)
        if found.cost < (best.cost if best else WALL):
            best = found
        return found.cost

    evaluations = _EVALUATIONS if search.family.pair(np.zeros(5)).layout.kind == "tangent" else _EVALUATIONS // 3
    for size in (1.0, 0.4):  # a simplex that has flattened against a constraint gets a second wind
        origin = best.steps if best else first
        simplex = origin + size * np.vstack([np.zeros(5), np.diag([1, -1, -1, 1, -1])])
        options = {"initial_simplex": simplex, "maxfev": evaluations, "xatol": 0.01, "fatol": 1e-7}
        minimize(cost, origin, method="Nelder-Mead", options=options)
    if best and kept and best is not kept[-1] and not (refused := not search.is_clean(best.steps)):
        kept.append(best)
    return [found._replace(slack=found.slack | {"interference": float(not refused)}) for found in kept]
