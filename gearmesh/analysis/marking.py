"""Where marking compound would show on the pinion, with rigid teeth: wherever the gap is thinner than the compound."""

import numpy as np

from ..contact.gaps import GapField
from ..contact.valleys import find_valleys
from ..geometry.vectors import Array, norm
from ..meshing.solved import Solved

COMPOUND = 0.0015  # modules
_ROWS = 40  # up each working piece
_IN_A_TURN = 160  # positions, at least
_BETWEEN = -0.4, -0.2, 0.2, 0.4  # steps


def _between_positions(values: Array) -> Array:
    """With rows added on parabolas. A steep tooth's patch is shorter than a step, and would leave stripes."""
    values = np.where(np.isfinite(values), values, np.nan)
    before = values[:-2]
    own = values[1:-1]
    after = values[2:]
    more = [own + share * (after - before) / 2 + share**2 * (after - 2 * own + before) / 2 for share in _BETWEEN]
    return np.concatenate([values, *more])


def marks(solved: Solved) -> list[tuple[Array, Array, Array]]:
    """For each working piece: stations, heights, and (heights, stations) the least gap in thicknesses of compound."""
    pair, cycle = solved.pair, solved.driving
    positions = 48 if cycle.plane else int(np.clip(_IN_A_TURN / pair.pinion.teeth, 16, 48))
    fields = [GapField(track.contacts.mating, solved.bodies, cycle.ideal_lead) for track in cycle.tracks]
    valleys = find_valleys(fields, positions, spares_links=False)
    valleys_lag = valleys.dip - valleys.overlaps(positions, 0.0)
    pieces = []
    for mating, field in enumerate(fields):
        chosen = valleys.mating == mating
        if not chosen.any():
            continue
        flank = field.mating.pinion
        t = flank.piece.parameters(_ROWS)
        middle = np.mean(flank.gear.face)
        lengths = np.cumsum([0, *norm(np.diff(pair.teeth[0].points(1, flank.piece, t, middle)))])
        lag = _between_positions(valleys_lag[chosen])
        floor = _between_positions(np.interp(flank.piece.share(valleys.t[chosen]), np.linspace(0, 1, _ROWS), lengths))
        bend = _between_positions(valleys.bend[chosen])
        gaps = (lag + np.abs(bend) * (lengths[:, None, None] - floor) ** 2 / 2) * pair.lever
        least = np.fmin.reduce(gaps, axis=1, initial=np.inf)
        pieces.append((valleys.station[0], flank.cut(t, middle)[1], np.minimum(least / (COMPOUND * pair.module), 3)))
    return pieces
