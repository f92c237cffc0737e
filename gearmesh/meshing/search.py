"""The axoid layout's roller angles: those with the least transmission error and no edge contact."""

from collections.abc import Iterable
from math import radians
from typing import NamedTuple

import numpy as np

from ..design.errors import DesignError
from ..design.model import Design
from ..design.progress import Progress
from ..geometry.layout import Angles
from ..geometry.pair import Pair, build_pair
from ..geometry.toothing import Choices
from .clearance import RUB, meshes_cleanly
from .cycle import mesh_cycle
from .sweep import Sweep

# The error falls as the pitch surfaces near the axoids, until edges begin to carry. So the pinion's roller
# angle is raised, in shares of its helix angle, to the first that is clean with the wheel's at its best.
_PINION_SHARES = (0.14, 0.22, 0.32, 0.45, 0.65, 1.0)
_WHEEL_RATIOS = (0.5, 0.75, 1.0, 0.25, 0.0, -0.25)  # the wheel's roller angle over the pinion's
_STEPS = 8  # per pitch; leads are interpolated between them
_EDGE_PENALTY, _HOPELESS = 0.05, 10.0


class _Trial(NamedTuple):
    cost: float  # transmission error in modules along the normal, plus penalties for leaving the flanks
    on_flanks: bool
    rollers: Angles


def _try(design: Design, rollers: Angles, bound: float) -> _Trial:
    """A trial that already costs more than `bound` is spared the look at its edges."""
    try:
        cycle = mesh_cycle(pair := build_pair(design, Choices(rollers)), 1, _STEPS)
    except DesignError:
        return _Trial(2 * _HOPELESS, False, rollers)
    if (error := cycle.lead_range(cycle.lead, rounds=1)) is None:
        return _Trial(_HOPELESS, False, rollers)
    saddle = any(track.overlaps for track in cycle.tracks)
    cost = (error + 10 * cycle.exit_lead) * pair.lever / pair.module + cycle.uncovered + 0.1 * saddle
    if saddle or cycle.reaches_an_edge or cost > bound or not pair.has_whole_teeth:
        return _Trial(cost + _EDGE_PENALTY, not (saddle or cycle.reaches_an_edge), rollers)
    try:
        pair.check_teeth()
    except DesignError:
        return _Trial(2 * _HOPELESS, False, rollers)
    # Close to the axoids the teeth lie nearly side by side, and far corners come to lead.
    angles = cycle.angles
    depth = -Sweep.of(cycle).samples(angles, cycle.placed(angles), False).gap.min(initial=0) / pair.module
    return _Trial(cost + min(5 * max(depth - 0.8 * RUB, 0), _EDGE_PENALTY), depth < RUB, rollers)


def _best_wheel_roller(design: Design, pinion_roller: float, ratios: Iterable[float]) -> _Trial:
    """The cost has a cusp at its least and plateaus around it, so it is bracketed and not followed."""
    trials: dict[float, _Trial] = {}

    def best_of(ratios: Iterable[float]) -> float:
        for ratio in ratios:
            if (ratio := round(ratio, 6)) not in trials:
                bound = min(trials.values()).cost if trials else np.inf
                trials[ratio] = _try(design, (pinion_roller, -ratio * pinion_roller), bound)
        return min(trials, key=trials.__getitem__)

    best = best_of(ratios)
    for step in (0.13, 0.065, 0.03):
        if trials[best].cost < _HOPELESS:
            best = best_of([best - step, best + step])
    return trials[best]


def _verdict(design: Design, trial: _Trial) -> bool | None:
    """Whether whole teeth mesh cleanly; None if they cannot be built."""
    try:
        (pair := build_pair(design, Choices(trial.rollers))).check_teeth()
    except DesignError:
        return None
    return trial.on_flanks and (not pair.has_whole_teeth or meshes_cleanly(pair))


def search_rollers(design: Design, on_axoids: Pair, progress: Progress) -> Angles:
    # A slender pinion has almost no helix angle to take shares of.
    scale = max(on_axoids.pinion.helix_angle, radians(12))
    flawed: list[tuple[bool, _Trial]] = []
    for index, share in enumerate(_PINION_SHARES):
        progress(index / len(_PINION_SHARES), "Searching for roller angles")
        trial = _best_wheel_roller(design, -share * scale, _WHEEL_RATIOS)
        if clean := _verdict(design, trial):
            nearer = (share + (0, *_PINION_SHARES)[index]) / 2
            ratio = -trial.rollers[1] / trial.rollers[0]
            between = _best_wheel_roller(design, -nearer * scale, [ratio, ratio + 0.25])
            return (between if between.cost < trial.cost and _verdict(design, between) else trial).rollers
        flawed.append((clean is None, trial))
    return min(flawed)[1].rollers
