"""Following one contact of one tooth pair from where it enters the flanks to where it leaves."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from ..geometry.vectors import Array, Indices, Mask
from .plane import LineContacts, Plane, state_at
from .system import Contacts, Mating, solve

STEPS_PER_PITCH = 48
_SUBSTEPS = np.linspace(0, 1, 13)


def within(runs: Array, angle: Array) -> Mask:
    return np.asarray(((angle[..., None] >= runs[:, 0]) & (angle[..., None] <= runs[:, 1])).any(axis=-1))


@dataclass(frozen=True)
class Track:
    """The regular contacts of a mating: on an even grid of pinion angles, and at the ends of each run."""

    contacts: Contacts
    runs: Array  # (k, 2): pinion angles between which the contact exists
    mid_face: Contacts  # one solution, which need not be regular
    overlaps: bool  # whether a solution on the flanks has a negative relative curvature

    def lead_at(self, angle: Array) -> Array:
        """Cubic Hermite interpolation between the solved positions; NaN where there is no contact."""
        contacts = self.contacts
        if not len(self.runs):
            return np.full(angle.shape, np.nan)
        knots, lead = contacts.angle, contacts.lead
        slope = contacts.mating.side * (contacts.rates[4] - contacts.mating.pair.speed_ratio)
        left = np.clip(np.searchsorted(knots, angle) - 1, 0, len(knots) - 2)
        width = knots[left + 1] - knots[left]
        share = (angle - knots[left]) / width
        rise = lead[left + 1] - lead[left]
        bow = (1 - share) * (slope[left] * width - rise) - share * (slope[left + 1] * width - rise)
        return np.where(within(self.runs, angle), lead[left] + share * (rise + (1 - share) * bow), np.nan)

    def turned(self, other: Mating) -> "Track":
        """By half a turn about the shafts' common normal, which reverses L and both wheels' angles."""
        contacts, mid_face = (
            Contacts(other, -own.angle[::-1], own.state[:, ::-1] * np.array([[1], [-1], [1], [-1], [-1]]))
            for own in (self.contacts, self.mid_face)
        )
        return Track(contacts, -self.runs[::-1, ::-1], mid_face, self.overlaps)


def _predicted(known: Contacts, index: Indices, angle: Array) -> Array:
    rates = known.rates[:, index]
    return known.state[:, index] + np.where(np.isnan(rates), 0, rates) * (angle - known.angle[index])


def _along_lines(plane: Plane, step: float) -> Track:
    """A point of each line, on the diagonal from where the lines enter the field to where they leave it."""
    rolls, z = plane.corners
    run = plane.angle(rolls, z) + 1e-9 * np.array([1, -1])
    angle = np.concatenate([run[:1], step * np.arange(floor(run[0] / step) + 1, ceil(run[1] / step)), run[1:]])
    on_diagonal = (np.interp(angle, plane.angle(rolls, z), ends) for ends in (rolls, z))
    contacts = LineContacts(plane.mating, *plane.state(*on_diagonal))
    if not contacts.converged.all():
        raise ArithmeticError("the lines of contact do not satisfy system (11)")
    middle = plane.state(np.array([plane.pitch_roll]), np.array([np.mean(plane.face)]))
    return Track(contacts, contacts.angle[None, [0, -1]], LineContacts(plane.mating, *middle), False)


def first_guess(mating: Mating) -> tuple[Array, Array]:
    """α1 and the state at mid-face; for a contact that crosses the profile, at the pitch point."""
    pair = mating.pair
    if not pair.toothing.crosses_profile:
        angle = np.array([mating.nominal_angle(pair.layout.face_offset)])
        return angle, mating.nominal_state(angle, pair.layout.face_offset)
    if pair.toothing.has_plane_of_action:
        plane = Plane(mating)
        return plane.state(np.array([plane.pitch_roll]), np.array([plane.nearest_z]))
    pinion, wheel = (np.array([flank.piece.nominal]) for flank in mating.flanks)
    return state_at(mating, (pinion, wheel), (np.zeros(1), np.zeros(1)))


@np.errstate(all="ignore")  # positions without a solution run to NaN, and `margin` drops them
def follow(mating: Mating, steps_per_pitch: int = STEPS_PER_PITCH) -> Track:
    pair = mating.pair
    gear = mating.pinion.gear
    offset = pair.layout.face_offset
    step = gear.angular_pitch / steps_per_pitch
    if pair.toothing.has_plane_of_action and (plane := Plane(mating)).touches_along_lines:
        return _along_lines(plane, step)
    middle, start = first_guess(mating)
    mid_face = solve(mating, middle, start)

    known_answer = pair.layout.kind == "tangent" and abs(gear.advance) * gear.pitch_module(offset) > 1e-4
    half = abs(mating.nominal_angle(offset + min(pair.layout.face_widths) / 2 + 2 * gear.module) - middle[0])
    half += (0.05 if known_answer else 1.0) * gear.angular_pitch
    if pair.toothing.crosses_profile:
        half = 2 * gear.angular_pitch
    for _ in range(5):
        angle = step * np.arange(floor((middle[0] - half) / step), ceil((middle[0] + half) / step) + 1)
        if known_answer:
            guess = mating.nominal_state(angle)
        elif mid_face.converged[0]:
            guess = _predicted(mid_face, np.zeros(len(angle), np.intp), angle)
        else:
            guess = np.repeat(start, len(angle), axis=1)
            guess[4] += pair.speed_ratio * (angle - middle)
        grid, limits, guess = _mended(solve(mating, angle, guess), step)
        regular = grid.margin > 0
        if not (regular[0] or regular[-1]):
            break
        half *= 2
    else:
        raise ArithmeticError("a contact path does not end")

    overlaps = bool(((grid.flank_margin > 0) & (grid.relative_curvature.principal[0] < -1e-9 / gear.module)).any())
    angle, unique = np.unique(np.concatenate([angle[regular], limits]), return_index=True)
    contacts = solve(mating, angle, np.hstack([grid.state[:, regular], guess])[:, unique])
    runs = limits.reshape(2, -1).T
    if not (good := contacts.margin > -1e-5).all():
        # An end at a fold of the path has no solution of its own; the run stops at its neighbour.
        contacts = contacts.take(good)
        first = np.searchsorted(contacts.angle, runs[:, 0])
        last = np.searchsorted(contacts.angle, runs[:, 1], "right")
        runs = np.column_stack([contacts.angle[first], contacts.angle[last - 1]])
    return Track(contacts, runs[runs[:, 1] > runs[:, 0]], mid_face, overlaps)


def _lost(grid: Contacts) -> tuple[Indices, Array]:
    """Positions to try again, with guesses, if Newton's method failed or changed branch beside a regular contact."""
    everywhere = np.arange(len(grid.angle))
    found = np.flatnonzero(grid.margin > 0)
    if not found.size:
        return found, grid.state[:, found]
    after = np.minimum(np.searchsorted(found, everywhere), len(found) - 1)
    before = np.maximum(after - 1, 0)
    nearest = found[np.where(abs(found[after] - everywhere) <= abs(found[before] - everywhere), after, before)]
    distance = np.abs(nearest - everywhere)
    guess = _predicted(grid, nearest, grid.angle)
    strayed = np.abs(guess - grid.state)
    mating = grid.mating
    lost = ~grid.converged | (strayed[0] * mating.pinion.piece.speed > 0.1) | (strayed[1] > mating.pair.module)
    retry = np.flatnonzero((distance > 0) & (distance <= 6) & (lost & (distance == 1)).any())
    return retry, guess[:, retry]


def _mended(grid: Contacts, step: float) -> tuple[Contacts, Array, Array]:
    """Marched outward from its regular contacts, with the angles at which their margin is used up and the states there.

    A solve costs by its steps and hardly by its positions, so one both marches and closes in on the ends.
    """
    for _ in range(len(grid.angle)):
        change = np.diff((grid.margin > 0).astype(int), prepend=0, append=0)
        starts = np.flatnonzero(change > 0)
        ends = np.flatnonzero(change < 0) - 1
        inner = np.concatenate([starts, ends])
        outward = np.repeat([-step, step], len(starts))
        angle = (grid.angle[inner, None] + outward[:, None] * _SUBSTEPS).ravel()
        retry, guess = _lost(grid)
        guess = np.hstack([_predicted(grid, np.repeat(inner, len(_SUBSTEPS)), angle), guess])
        fine = solve(grid.mating, np.concatenate([angle, grid.angle[retry]]), guess)
        if not (fine.margin[len(angle) :] > 0).any():
            break
        state = grid.state.copy()
        state[:, retry] = fine.state[:, len(angle) :]
        grid = Contacts(grid.mating, grid.angle, state)
    margin = fine.margin[: len(angle)]
    regular = np.cumprod(margin.reshape(-1, len(_SUBSTEPS)) > 0, axis=1).sum(axis=1)
    last = np.arange(len(inner)) * len(_SUBSTEPS) + np.clip(regular - 1, 0, len(_SUBSTEPS) - 2)
    share = np.clip(np.nan_to_num(margin[last] / (margin[last] - margin[last + 1])), 0, 1)
    limit = angle[last] + (1 - 1e-7) * share * outward * _SUBSTEPS[1]
    return grid, limit, _predicted(fine, last, limit)
