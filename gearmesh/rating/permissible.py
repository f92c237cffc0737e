"""The torque that uses up the least margin. No stress of a point contact is proportional to the torque."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import exp, inf, log, log2
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..design.errors import DesignError
from ..design.progress import Progress, part
from ..geometry.vectors import Array
from .curves import Solve, StressCurve, solve_curves

Margins = Array  # (pitting and bending, pinion and wheel): each safety factor over the least that will do
USUAL_POWERS = np.array([[0.4], [0.85]])  # of the torque, by which each stress grows
_WIDEST = 2.0**40  # the ratio of torques over which a root is sought
_RUNGS = 6  # in a doubling of the torque. Solves on fixed rungs serve again after an edit.
_LONGEST_STEP = 128  # as a ratio of torques
_MOST_ROUNDS = 10


def crossing(margin: Callable[[float], float], start: float) -> float | None:
    """The torque nearest to `start` at which a margin falls through 1, if there is one."""
    way = 1 if margin(start) >= 1 else -1
    near = log(start)
    step = log(2)
    while step < log(_WIDEST):
        far = near + way * step
        if (margin(exp(far)) >= 1) != (way > 0):
            return exp(brentq(lambda x: log(margin(exp(x))), near, far, xtol=1e-9))
        near = far
        step *= 1.5
    return None


def _crossing_of(curve: StressCurve, allowed: Array) -> float:
    torque = crossing(lambda torque: float((allowed / curve(torque)).min()), curve.torques[0])
    return torque or (inf if (allowed >= curve(curve.torques[0])).all() else 0.0)


class Target(NamedTuple):
    """A limit that the curves are to give."""

    allowed: Array  # (criteria, wheels): the stresses in MPa
    reach: float  # the ratio within which it must lie of a solved torque
    drift: float  # by how much a stress's power of the torque is taken to differ, from one assembly to another
    highest: float = inf  # the service torque over which another part gives out first


def _next_solve(curves: Sequence[StressCurve], target: Target, lowest: float) -> Solve | None:
    """The solve that would make a target surer, if it is not sure yet."""
    crossings = map(_crossing_of, curves, target.allowed)
    limits = [max(min(torque, target.highest), lowest) for torque in crossings]
    for criterion in np.argsort(limits):
        curve = curves[criterion]
        limit = limits[criterion]
        nearest = curve.torques[np.abs(np.log(curve.torques) - log(limit)).argmin()]
        distance = max(limit / nearest, nearest / limit)
        # A limit that lies far above the other cannot govern, even if its curve is carried on too hopefully.
        if limit > min(limits) * distance ** (2 * target.drift):
            continue
        if distance > target.reach:
            torque = np.clip(limit, nearest / _LONGEST_STEP, nearest * _LONGEST_STEP)
            rung = 2 ** (round(_RUNGS * log2(torque)) / _RUNGS)
            return Solve(curve, rung, curve.contenders(rung, target.drift))
        # That torque may have been solved for another target, in fewer assemblies than this one needs.
        if target.drift and (left_out := curve.left_out(nearest, target.drift)):
            return Solve(curve, nearest, left_out)
    return None


def solve_near_the_limits(
    curves: Sequence[StressCurve], targets: Sequence[Target], lowest: float, progress: Progress
) -> list[bool]:
    """Solve the curves near each target's limit, and give which targets are then sure.

    No service torque under the `lowest` is of use.
    """
    tried: set[Solve] = set()
    for done in range(_MOST_ROUNDS):
        new: list[Solve] = []
        for solve in filter(None, (_next_solve(curves, target, lowest) for target in targets)):
            if solve not in tried and all((solve.curve, solve.torque) != (each.curve, each.torque) for each in new):
                tried.add(solve)
                new.append(solve)
        if not new:
            break
        with suppress(DesignError):  # the target then stays unsure
            solve_curves(new, part(progress, 1 - 0.4**done, 1 - 0.4 ** (done + 1)), "Finding the permissible torque")
    return [not _next_solve(curves, target, lowest) for target in targets]
