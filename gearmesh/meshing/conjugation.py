"""Finding the lead correction of a tapered wheel.

With an offset, tapered teeth leave a lag of a few µm over the face, which differs from arc to arc. Each working arc of
the wheel is turned by the cubic in L that cancels its own.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.polynomial import polynomial

from ..design.model import bare_pair
from ..geometry.flank import FoldError
from ..geometry.gear import SIDES, Gear
from ..geometry.lead_correction import DEGREE, ArcTurn, LeadCorrection
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from .system import Mating, matings, solve

_PLACES = np.cos(np.pi * (np.arange(16) + 0.5) / 16)  # Chebyshev's: a fit through them keeps its worst error low
_ROUNDS = 4  # a correction moves the contacts a little, and so leaves a lag of the second order
_SETTLED = 2e-5  # modules along the normal: what a turn this small leaves is a hundredth of it


def _with_wheel(pair: Pair, wheel: Gear) -> Pair:
    return replace(pair, toothing=replace(pair.toothing, gears=(pair.pinion, wheel)))


def _common_face(pair: Pair) -> tuple[float, float]:
    toes, heels = zip(*(gear.face for gear in pair.gears), strict=True)
    return max(toes), min(heels)


@np.errstate(all="ignore")
def _further_turn(mating: Mating, correction: LeadCorrection) -> Array | None:
    """The cubic that cancels what is left of one contact's lag. None for flanks that are singular on the face."""
    toe, heel = correction.face
    stations = (toe + heel) / 2 + _PLACES * (heel - toe) / 2
    # The nominal point lies beside its own section, and so crosses the face that much earlier or later.
    try:
        along = mating.wheel.cut(np.full(len(stations), mating.wheel.piece.nominal), stations)[0]
    except FoldError:  # the teeth's own check refuses them
        return None
    angle = mating.nominal_angle(0.0) + mating.pinion.gear.winding * along
    nominal = mating.nominal_state(angle, along)
    contacts = solve(mating, angle, nominal)
    if not (contacts.converged & (contacts.relative_curvature.principal[0] > 0)).all():
        return None
    return np.asarray(polynomial.polyfit(correction.place(contacts.state[3]), contacts.state[4] - nominal[4], DEGREE))


@lru_cache(maxsize=64)  # most edits do not bear on it
def _correction(bare: Pair) -> LeadCorrection:
    arcs = [(mating.side, mating.wheel.piece.name) for side in SIDES for mating in matings(bare, side)]
    turns = np.zeros((len(arcs), DEGREE + 1))
    is_settled = np.zeros(len(arcs), bool)
    singular_sides: set[int] = set()

    def correction() -> LeadCorrection:
        by_arc = (ArcTurn(*arc, tuple(turn.tolist())) for arc, turn in zip(arcs, turns, strict=True))
        return LeadCorrection(_common_face(bare), tuple(by_arc), tuple(sorted(singular_sides)))

    for _ in range(_ROUNDS):
        so_far = correction()
        pair = _with_wheel(bare, replace(bare.wheel, correction=so_far))
        for index, mating in enumerate(mating for side in SIDES for mating in matings(pair, side)):
            if is_settled[index]:
                continue
            further = _further_turn(mating, so_far)
            if further is None:
                singular_sides.add(mating.side)
            else:
                turns[index] += further
            is_settled[index] = further is None or np.abs(further).sum() * pair.lever < _SETTLED * pair.module
    return correction()


def with_lead_correction(pair: Pair) -> Pair:
    """The pair with its wheel corrected, if its teeth taper. Reliefs and assembly errors do not bear on that."""
    if not pair.is_tapered:
        return pair
    gears = pair.pinion.unrelieved(), pair.wheel.unrelieved()
    bare = Pair(bare_pair(pair.design), replace(pair.toothing, gears=gears))
    return _with_wheel(pair, replace(pair.wheel, correction=_correction(bare)))
