"""A ball seated in a tooth space, which any wheel can be measured by."""

from itertools import product
from typing import NamedTuple

import numpy as np

from ...design.tables.wheel import GearTable
from ..flank import Flank, FoldError
from ..gear import SIDES, Gear
from ..profile import Piece
from ..tooth import Tooth
from ..vectors import Array, dot, norm

_STOCK = np.concatenate(
    [np.arange(1, 10) / 10, np.arange(4, 12) / 4, np.arange(6, 24) / 2, np.arange(12, 30), np.arange(30, 400, 2)]
)
_PLACES = 0.0, -1.0, 1.0  # the middle, and as far out as the contacts stay on the face
_INSET = 0.9  # of that
_ON_PIECE = 0.47  # from its middle, as a share of it
_CLEAR = 0.004  # modules
_STANDS_OUT = 0.05  # modules, which leaves room for the tolerances of the tips and the thickness
_STEP, _SETTLED = 1e-6, 1e-9

Allowance = tuple[float, float]  # the least and the most by which each tooth is thinned, in mm along the normal


class Seats(NamedTuple):
    diameter: float
    stations: Array
    centres: Array  # (3, seats)
    lift: float  # of a ball, per mm that each flank is thicker along its normal
    highest: Array  # the centre at mid-face, on the thickest teeth that the allowance leaves
    lowest: Array  # and on the thinnest


def _contacts(gear: Gear, piece: Piece, state: Array) -> list[tuple[Array, Array]]:
    """Points and normals on the next tooth's driving flank and on this one's coasting flank, at (t, L, t, L)."""
    found = []
    for side, (t, along) in zip(SIDES, (state[:2], state[2:4]), strict=True):
        surface = (flank := Flank(gear, piece, side)).surface(t, along * gear.module, gear.angular_pitch * (side > 0))
        found.append((surface.point, flank.normals(surface)))
    return found


def _centre(gear: Gear, piece: Piece, state: Array) -> tuple[Array, Array]:
    """As each contact would have it. The state's fifth row is the ball's radius, in modules."""
    first, second = (point + gear.module * state[4] * normal for point, normal in _contacts(gear, piece, state))
    return first, second


@np.errstate(all="ignore")
def _seated(gear: Gear, piece: Piece, state: Array, stations: Array, held: int) -> Array | None:
    """By Newton's method, with one row of the state held. None unless every seat converges."""
    free = [row for row in range(5) if row != held]
    nudges = np.column_stack([np.zeros(5), _STEP * np.eye(5)[:, free]])[:, None]
    for _ in range(25):
        first, second = _centre(gear, piece, state[..., None] + nudges)
        station = gear.pitch.locate(np.hypot(*first[:2]), first[2])[0]
        miss = np.array([*(first - second), station - stations[:, None]]) / gear.module
        if not np.isfinite(miss).all():
            return None
        if np.abs(miss[..., 0]).max() < _SETTLED:
            return state
        step = np.einsum(
            "sij,js->is", np.linalg.pinv((miss[..., 1:] - miss[..., :1]).swapaxes(0, 1) / _STEP), miss[..., 0]
        )
        state = state.copy()
        state[free] -= step / np.maximum(np.abs(step[[row in (0, 2) for row in free]]).max(axis=0) / 0.3, 1)
    return None


def _clears_the_rest(tooth: Tooth, touched: Piece, centres: Array, radius: float) -> bool:
    """Where a space widens the ball sinks, and may come to rest on the corners under the heads."""
    gear = tooth.gear
    middles = gear.pitch.locate(np.hypot(*centres[:2]), centres[2])[0]
    stations = np.clip(middles[:, None, None] + radius * np.linspace(-1, 1, 61)[:, None], *gear.face)
    for side, piece in product(
        SIDES, (each for each in gear.profile if each.name in ("root", "link", "head") and each != touched)
    ):
        # The link runs into the head, and so is looked at only up to its middle.
        t = piece.parameters(7)[: 4 if piece.name == "link" else None]
        heights, azimuths = tooth.coordinates(side, piece, t, stations)
        points = gear.pitch.point(stations, heights, azimuths + gear.angular_pitch * (side > 0))
        if norm(points - centres[..., None, None]).min() < radius + _CLEAR * gear.module:
            return False
    return True


def _is_sound(tooth: Tooth, piece: Piece, state: Array, taken_off: float) -> bool:
    """It touches the working flanks within the face, and nothing else. `taken_off` is in mm, of each flank."""
    gear = tooth.gear
    centre = _centre(tooth.gear, piece, state)[0]
    places = np.array(
        [gear.pitch.locate(np.hypot(*point[:2]), point[2])[0] for point, _ in _contacts(gear, piece, state)]
    )
    station, height = gear.pitch.locate(np.hypot(*centre[:2]), centre[2])
    bottom = height - gear.module * state[4]
    on_face = (places > gear.face[0]) & (places < gear.face[1])
    return bool(
        on_face.all()
        and (np.abs(piece.share(state[[0, 2]]) - 0.5) < _ON_PIECE).all()
        and (bottom - taken_off > tooth.root_heights(station)).all()
        and (state[4] < -0.97 * piece.radius if piece.radius < 0 else state[4] > 0).all()
        and _clears_the_rest(tooth, piece, centre, gear.module * float(state[4, 0]))
    )


def over_balls(gear: Gear, diameter: float, centre: Array) -> float:
    """In mm, across two balls of a cylinder in the most nearly opposite spaces, given one's centre."""
    return float(2 * np.hypot(*centre[:2]) * np.cos(np.pi / (2 * gear.teeth) * (gear.teeth % 2)) + diameter)


def standing_out(tooth: Tooth, seats: Seats) -> float:
    """How far in mm a flat anvil on a ball stays from the tips' circle, on the thinnest teeth. Negative is inside."""
    return over_balls(tooth.gear, seats.diameter, seats.lowest) / 2 - tooth.greatest_tip_radius


def _ideal(gear: Gear, piece: Piece) -> Array | None:
    """The state of the ball that touches a piece at mid-face where the mate does."""
    middle = np.array([np.mean(gear.face)])
    t = piece.start + np.clip(piece.share(piece.nominal or 0.0), 0.3, 0.6) * (piece.end - piece.start)
    state = np.array([[t], middle / gear.module, [t], middle / gear.module, [1.0]])
    return _seated(gear, piece, state, middle, 0)


def _seats_of(tooth: Tooth, piece: Piece, ideal: Array, diameter: float, allowance: Allowance) -> Seats | None:
    """None unless that ball sits soundly on the piece at both ends of the allowance."""
    gear = tooth.gear
    middle = np.array([np.mean(tooth.gear.face)])

    def seated(stations: Array, thinning: float) -> Array | None:
        # Between thinned flanks a ball has the centre that a ball smaller by the thinning has between whole ones.
        state = ideal + np.outer([0, 1, 0, 1, 0], stations - middle) / gear.module
        state[4] = (diameter - thinning) / 2 / gear.module
        settled = _seated(gear, piece, state, stations, 4)
        return settled if settled is not None and _is_sound(tooth, piece, settled, thinning / 2) else None

    if (thickest := seated(middle, allowance[0])) is None or (thinnest := seated(middle, allowance[1])) is None:
        return None
    highest, lowest = (_centre(gear, piece, state)[0][:, 0] for state in (thickest, thinnest))
    places = [gear.pitch.locate(np.hypot(*point[:2]), point[2])[0][0] for point, _ in _contacts(gear, piece, ideal)]
    room = max(np.ptp(gear.relief.untouched) / 2 - 1.2 * np.abs(places - middle).max(), 0.0)
    for inset in (_INSET, _INSET / 2, _INSET / 4):
        stations = middle + inset * room * np.array(_PLACES)
        if (state := seated(stations, sum(allowance) / 2)) is not None:
            centres = _centre(gear, piece, state)[0]
            outward = gear.pitch.normal(stations, np.arctan2(centres[1], centres[0]))
            lift = 2 / sum(dot(normal, outward)[0] for _, normal in _contacts(gear, piece, state))
            order = np.argsort(stations) if room else [0]
            return Seats(diameter, stations[order], centres[:, order], float(lift), highest, lowest)
    return None


def _sizes(ideal: float) -> list[float]:
    """The diameters to try, best first: stock near the ideal one, larger stock, and then the sizes in between."""
    nearest = _STOCK[np.argsort(np.abs(_STOCK - ideal))[:5]]
    larger = _STOCK[(ideal < _STOCK) & (2 * ideal > _STOCK)]
    between = [float(f"{share * ideal:.2g}") for share in np.arange(1, 2, 0.05)]
    return list(dict.fromkeys(map(float, [*nearest, *larger, *between])))


def seat_balls(tooth: Tooth, diameter: float | None = None, allowance: Allowance = (0.0, 0.0)) -> Seats | None:
    """A ball at three places along the face, on teeth thinned by the middle of an allowance in mm.

    With no diameter, it is the nearest to one that touches where the mate does. On a cylinder it is the nearest that
    also stands out beyond the tips, if any does.
    """
    gear = tooth.gear
    sunken = None
    for piece in gear.working_pieces[::-1]:
        if (ideal := _ideal(gear, piece)) is None:
            continue
        for size in [diameter] if diameter else _sizes(2 * gear.module * float(ideal[4, 0]) + sum(allowance) / 2):
            if (sunken and size <= sunken.diameter) or not (seats := _seats_of(tooth, piece, ideal, size, allowance)):
                continue
            if not has_opposite_spaces(gear) or standing_out(tooth, seats) > _STANDS_OUT * gear.module:
                return seats
            sunken = seats
    return sunken


def has_opposite_spaces(gear: Gear) -> bool:
    """Whether there is a size over two balls."""
    return gear.pitch.is_cylinder and gear.teeth > 1


def wheel_seats(tooth: Tooth, stated: GearTable) -> Seats | None:
    """With the ball and the thickness allowance that a design states for the wheel."""
    try:
        return seat_balls(tooth, stated.ball_diameter, stated.thickness_allowance or (0.0, 0.0))
    except FoldError:
        return None


def ball_problem(tooth: Tooth, seats: Seats | None, stated_ball: float | None) -> str | None:
    """Why a wheel cannot be measured by its ball, as a sentence. None where it can."""
    if not seats and stated_ball:
        return f"A ball of {stated_ball:g} mm does not sit on both working flanks, clear of the tips and the root."
    if not seats:
        return "No ball of a stock size sits on both working flanks."
    if not has_opposite_spaces(tooth.gear) or (clearance := standing_out(tooth, seats)) > 0:
        return None
    if stated_ball:
        return f"Balls of {stated_ball:g} mm lie {-clearance:.3f} mm under the tips, where flat anvils cannot reach."
    return "No ball that sits on the flanks stands out beyond the tips, so there is no size over balls."
