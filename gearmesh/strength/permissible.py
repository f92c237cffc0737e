"""The torque that uses up the least margin. No stress of a point contact is proportional to the torque."""

from collections.abc import Callable, Mapping

import numpy as np

from ..geometry.vectors import Array

Margins = Array  # (pitting and bending, pinion and wheel): each safety factor over the least that will do
USUAL_POWERS = np.array([[0.4], [0.85]])  # of the torque, by which each stress grows
_LEAST_POWER = 0.05
_LONGEST_STEP = 2.5  # in the logarithm of the torque
_MOST_SOLVES = 7


def crossing(known: Mapping[float, Margins]) -> float:
    """Each margin is taken as a power of the torque, through the two known points that lie nearest to its crossing."""
    torques, margins = np.log(sorted(known)), np.log([known[torque] for torque in sorted(known)])
    if len(torques) == 1:
        return float(np.exp(torques[0] + (margins[0] / USUAL_POWERS).min()))
    found = []
    for own in margins.reshape(len(torques), -1).T:
        after = int(np.clip(np.argmax(np.append(own, -1) < 0), 1, len(own) - 1))
        power = max((own[after - 1] - own[after]) / (torques[after] - torques[after - 1]), _LEAST_POWER)
        # A run-in pressure can fall as the torque rises. The least torque that fails still bounds the answer.
        near = after - int(own[after - 1] < abs(own[after]))
        found.append(torques[near] + own[near] / power)
    return float(np.exp(min(found)))


def permissible_torque(margins: Callable[[float], Margins], known: dict[float, Margins], reach: float) -> float | None:
    """Solve until the crossing lies within `reach` of a solved torque, as a share of it. `known` is added to."""
    for _ in range(_MOST_SOLVES + 1):
        away = np.log((torque := crossing(known)) / np.array(list(known)))
        nearest = float(away[np.abs(away).argmin()])
        if abs(nearest) <= reach / (1 if len(known) > 1 else 3):  # with one point, the powers are guesses
            return torque
        torque *= float(np.exp(np.clip(nearest, -_LONGEST_STEP, _LONGEST_STEP) - nearest))
        if not np.isfinite(found := margins(torque)).all():
            return None
        known[torque] = found
    return None
