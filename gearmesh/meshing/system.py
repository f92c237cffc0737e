"""System (11): two placed flanks share a point and a normal.

Five equations in the state (t1, L1, t2, L2, α2), solved by Newton's method at all positions at once.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi
from typing import NamedTuple

import numpy as np

from ..geometry.flank import Flank, Surface
from ..geometry.pair import Pair
from ..geometry.vectors import Array, Mask, cross, dot, norm, unit

RESIDUAL = 1e-10  # of a converged solution: modules for the points, radians for the normals
# In modules along the normal: 0.5 µm at module 4. Less than this is neither an edge's lead nor an overlap.
TOUCH = 1.25e-4
_ITERATIONS = 14
_FAR_OFF = 1.5  # piece lengths past an end, where an iteration is given up


@dataclass(frozen=True)
class Mating:
    """A working piece of the pinion's tooth 0, and the piece of the wheel that it meets."""

    pair: Pair
    pinion: Flank
    wheel: Flank

    @property
    def name(self) -> str:
        return self.pair.toothing.contact_name(self.pinion.piece)

    @property
    def side(self) -> int:
        return self.pinion.side

    @property
    def flanks(self) -> tuple[Flank, Flank]:
        return self.pinion, self.wheel

    @property
    def wheel_turn(self) -> float:
        """The coasting flank meets the wheel's tooth before tooth 0."""
        return min(self.side, 0) * self.wheel.gear.angular_pitch

    def unrelieved(self) -> "Mating":
        return Mating(self.pair, *(replace(flank, gear=flank.gear.unrelieved()) for flank in self.flanks))

    def nominal_angle(self, along: float) -> float:
        """α1 at which the pinion's nominal point at L stands on the line of action."""
        piece = self.pinion.piece
        return float(self.pinion.turn(piece.at(piece.nominal or 0.0).foot, along))

    def nominal_state(self, angle: Array, along: Array | float | None = None) -> Array:
        """The known answer of a tangent layout without errors, which is a starting guess for the rest."""
        gear = self.pinion.gear
        if along is None:
            along = (angle - self.nominal_angle(0.0)) / gear.winding
        wheel_t = self.wheel.piece.nominal or 0.0
        wheel_angle = -self.wheel.turn(self.wheel.piece.at(wheel_t).foot, along) - self.wheel_turn
        return np.array(
            np.broadcast_arrays(self.pinion.piece.nominal or 0.0, along, wheel_t, along, wheel_angle, angle)[:5]
        )


def matings(pair: Pair, side: int) -> list[Mating]:
    """Head on root, then root on head."""
    pieces = zip(reversed(pair.pinion.working_pieces), pair.wheel.working_pieces, strict=True)
    return [Mating(pair, Flank(pair.pinion, own, side), Flank(pair.wheel, mate, side)) for own, mate in pieces]


class Form(NamedTuple):
    """A symmetric 2×2 curvature tensor in the contact's tangent plane."""

    xx: Array
    xy: Array
    yy: Array

    @property
    def principal(self) -> tuple[Array, Array]:
        mean = (self.xx + self.yy) / 2
        spread = np.hypot((self.xx - self.yy) / 2, self.xy)
        return mean - spread, mean + spread

    @property
    def least_direction(self) -> Array:
        """The angle from the first tangent to the direction of the smaller principal value."""
        return np.arctan2(-2 * self.xy, self.yy - self.xx) / 2


def solve_batch(matrix: Array, right: Array) -> Array:
    """Solve (5, 5, n) against (5, k, n). A singular position gives NaN and spoils no other."""
    matrices, sides = matrix.transpose(2, 0, 1), right.transpose(2, 0, 1)
    try:
        return np.asarray(np.linalg.solve(matrices, sides).transpose(1, 2, 0), float)
    except np.linalg.LinAlgError:
        regular = np.abs(np.linalg.det(matrices)) > 0
        result = np.full(sides.shape, np.nan)
        result[regular] = np.linalg.solve(matrices[regular], sides[regular])
        return result.transpose(1, 2, 0)


@dataclass(frozen=True)
class Contacts:
    """States (5, n) at pinion angles (n), and all that follows from them in the fixed frame."""

    mating: Mating
    angle: Array
    state: Array

    @cached_property
    def surfaces(self) -> tuple[Surface, Surface]:
        mating = self.mating
        pinion_shaft, wheel_shaft = self.mating.pair.shafts
        pinion = mating.pinion.surface(self.state[0], self.state[1], -self.angle)
        wheel = mating.wheel.surface(self.state[2], self.state[3], self.state[4] + mating.wheel_turn)
        point, *derivatives = wheel_shaft.rotation @ np.array(wheel)
        return Surface(pinion.point + pinion_shaft.origin, *pinion[1:]), Surface(
            point + wheel_shaft.origin, *derivatives
        )

    @property
    def point(self) -> Array:
        return self.surfaces[0].point

    @cached_property
    def normal(self) -> Array:
        """Out of the pinion, into the wheel."""
        return self.mating.pinion.normals(self.surfaces[0])

    @cached_property
    def _wheel_cross(self) -> Array:
        return cross(self.surfaces[1].d_t, self.surfaces[1].d_l)

    @cached_property
    def residual(self) -> Array:
        (pinion, wheel), across = self.surfaces, self._wheel_cross
        return np.array([*(pinion.point - wheel.point), dot(across, pinion.d_t), dot(across, pinion.d_l)])

    def response(self, body: int, shift: Array, spin: Array) -> Array:
        """The change of the residual when a body's point moves by `shift` and the body turns by `spin`."""
        pinion = self.surfaces[0]
        swing = cross(spin, self._wheel_cross)
        change = [*np.broadcast_to(shift, swing.shape), -dot(swing, pinion.d_t), -dot(swing, pinion.d_l)]
        return (1 - 2 * body) * np.array(change)

    def about_axis(self, body: int) -> Array:
        """The velocity of a body's point at the contact, per radian about its own z axis."""
        shaft = self.mating.pair.shafts[body]
        return cross(shaft.axis, self.point - shaft.origin)

    @cached_property
    def jacobian(self) -> Array:
        (pinion, wheel), across = self.surfaces, self._wheel_cross
        across_t = cross(wheel.d_tt, wheel.d_l) + cross(wheel.d_t, wheel.d_tl)
        across_l = cross(wheel.d_tl, wheel.d_l) + cross(wheel.d_t, wheel.d_ll)
        shaft = self.mating.pair.shafts[1]
        twist = dot(across, pinion.d_tl)
        columns = [
            [*pinion.d_t, dot(across, pinion.d_tt), twist],
            [*pinion.d_l, twist, dot(across, pinion.d_ll)],
            [*-wheel.d_t, dot(across_t, pinion.d_t), dot(across_t, pinion.d_l)],
            [*-wheel.d_l, dot(across_l, pinion.d_t), dot(across_l, pinion.d_l)],
            self.response(1, cross(shaft.axis, wheel.point - shaft.origin), shaft.axis),
        ]
        return np.array(columns).swapaxes(0, 1)

    @cached_property
    def converged(self) -> Mask:
        pinion = self.surfaces[0]
        pair = self.mating.pair
        size = pair.module + 1e-4 * norm(pinion.point)  # rounding grows with the wheel
        error = np.maximum(
            norm(self.residual[:3]) / size,
            np.maximum(np.abs(self.residual[3]) / norm(pinion.d_t), np.abs(self.residual[4]) / norm(pinion.d_l))
            / norm(self._wheel_cross),
        )
        return error < RESIDUAL * size / pair.module

    @cached_property
    def rates(self) -> Array:
        """d state / d α1."""
        turning = self.response(0, -self.about_axis(0), -self.mating.pair.shafts[0].axis)
        return solve_batch(self.jacobian, -turning[:, None])[:, 0]

    @property
    def lead(self) -> Array:
        """How far this flank has pushed the wheel past its ideal angle. Backlash makes it negative."""
        return self.mating.side * (self.state[4] - self.mating.pair.speed_ratio * self.angle)

    @cached_property
    def tangents(self) -> tuple[Array, Array]:
        lengthwise = unit(self.surfaces[0].d_l)
        return lengthwise, cross(self.normal, lengthwise)

    @cached_property
    def curvatures(self) -> tuple[Form, Form]:
        """Each flank's shape operator, positive where the flank is convex."""
        first, second = self.tangents

        def shape(surface: Surface, outward: Array) -> Form:
            a, b, c, d = (dot(axis, d_x) for axis in (first, second) for d_x in (surface.d_t, surface.d_l))
            tt, tl, ll = (-dot(outward, d_xx) / (a * d - b * c) ** 2 for d_xx in surface[3:])
            return Form(
                tt * d * d - 2 * tl * c * d + ll * c * c,
                tl * (a * d + b * c) - tt * b * d - ll * a * c,
                tt * b * b - 2 * tl * a * b + ll * a * a,
            )

        return shape(self.surfaces[0], self.normal), shape(self.surfaces[1], -self.normal)

    @cached_property
    def relative_curvature(self) -> Form:
        return Form(*map(np.add, *self.curvatures))

    @cached_property
    def stations(self) -> tuple[Array, Array]:
        """Where the contact lies along each wheel's face."""
        pair = self.mating.pair
        pinion, wheel = (
            gear.pitch.locate(np.hypot(x, y), z)[0]
            for gear, (x, y, z) in zip(pair.gears, (shaft.local(self.point) for shaft in pair.shafts), strict=True)
        )
        return pinion, wheel

    @cached_property
    def flank_margin(self) -> Array:
        """The distance in modules to the nearest edge of either flank; negative off it, −∞ if unsolved."""
        margins = []
        for flank, t, station in zip(self.mating.flanks, self.state[[0, 2]], self.stations, strict=True):
            share = flank.piece.share(t)
            start, end = flank.gear.face
            margins += [np.minimum(share, 1 - share) * flank.piece.length]
            margins += [np.minimum(station - start, end - station) / flank.gear.module]
        margin = np.min(margins, axis=0)
        facing = dot(self.normal, self._wheel_cross) * self.mating.wheel.orientation < 0
        own_tooth = np.abs(self.lead) < pi / self.mating.wheel.gear.teeth
        return np.where(self.converged & facing & own_tooth & np.isfinite(margin), margin, -np.inf)

    @cached_property
    def margin(self) -> Array:
        """Positive for a regular contact: on both flanks, which curve away from each other."""
        least, most = self.relative_curvature.principal
        return np.fmin(self.flank_margin, 1e3 * least / np.abs(most) - 1e-4)

    def take(self, which: Mask | slice | list[int]) -> "Contacts":
        return Contacts(self.mating, self.angle[which], self.state[:, which])


def solve(mating: Mating, angle: Array, guess: Array) -> Contacts:
    """Newton's method from `guess`. Look at `converged`: past its ends a path often has no solution."""
    pieces = mating.pinion.piece, mating.wheel.piece
    stride = [0.4 * abs(piece.end - piece.start) for piece in pieces]
    module = mating.pair.module
    reach = max(3 * module, 0.1 * mating.pinion.gear.face_width)
    longest = np.array([[stride[0]], [reach], [stride[1]], [reach], [np.inf]])
    state = guess.copy()
    active = np.arange(len(angle))
    earlier = np.full((2, len(angle)), np.inf)  # the sizes of the last two steps
    for _ in range(_ITERATIONS):
        trial = Contacts(mating, angle[active], state[:, active])
        going = ~trial.converged
        if not going.any():
            return trial if len(active) == len(angle) else Contacts(mating, angle, state)
        step = solve_batch(trial.jacobian, -trial.residual[:, None])[:, 0]
        size = np.abs(step / longest).max(axis=0)
        state[:, active] += np.where(going, step / np.maximum(size, 1), 0)
        # Past a fold of the path there is no solution, and the steps do not shrink.
        going &= size < 0.9 * earlier[0, active]
        earlier[:, active] = earlier[1, active], size
        for piece, t in zip(pieces, state[[0, 2]][:, active], strict=True):
            going &= np.abs(piece.share(t) - 0.5) < 0.5 + _FAR_OFF
        # Dropping positions costs one more evaluation at the end, so wait until some are hopeless.
        if not (going | trial.converged).all() and not (active := active[going]).size:
            break
    return Contacts(mating, angle, state)
