"""The flanks (9), (10): a piece of the rack carried along the pitch surface.

A point is addressed by t, the piece's parameter, and by L (`along`), the distance along the generator.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import copysign, cos, pi
from operator import add
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from .gear import Gear
from .profile import Piece, Section
from .vectors import Array, Mask, cross, turned, unit


class Surface(NamedTuple):
    """Points of a flank with their partial derivatives by t and L, each (3, ...)."""

    point: Array
    d_t: Array
    d_l: Array
    d_tt: Array
    d_tl: Array
    d_ll: Array


class FoldError(ArithmeticError):
    """The flank doubles back on itself, so that it cannot be cut square."""


def cut_square(gear: Gear, reach: Array, rise: Array, station: Array) -> tuple[Array, Array, Array, Mask]:
    """Where points of a section cross the square cut at a station: L, height, azimuth before the turn, and success.

    `reach` and `rise` are in modules, across the tooth and up from the pitch surface.
    """
    cone = gear.pitch.meridian(station)
    along = station - reach * gear.rack_axes(station).across[0][2] / cos(gear.pitch.generator_angle)
    for _ in range(30):
        origin, generator, across, normal = gear.rack_axes(along, 1)
        p = origin + reach * across[0] + rise * normal[0]
        radius = np.sqrt(p[0] ** 2 + p[1] ** 2)
        miss = (radius - cone.radius) * cone.tangent_radial + (p[2] - cone.z) * cone.tangent_axial
        p_l = generator + reach * across[1] + rise * normal[1]
        slope = (p[0] * p_l[0] + p[1] * p_l[1]) / radius * cone.tangent_radial + p_l[2] * cone.tangent_axial
        step = -miss / slope
        near = np.abs(miss) < 3e-5 * gear.module
        along = along + step
        if near.all() or not (slope > 0).all():
            break
    # The last step is so short that a straight line takes it to within its square.
    p, origin = p + step * p_l, origin + step * generator
    radius = np.sqrt(p[0] ** 2 + p[1] ** 2)
    height = (radius - cone.radius) * cone.tangent_axial - (p[2] - cone.z) * cone.tangent_radial
    # Measured from Q, whose own azimuth never jumps, so that a tooth may wind round many times.
    lead = np.arctan2(origin[0] * p[1] - origin[1] * p[0], origin[0] * p[0] + origin[1] * p[1])
    origin_azimuth = gear.sign * pi / 2 - np.arctan2(gear.sign * origin[0], gear.sign * origin[1])
    return along, height, origin_azimuth + lead, near if (slope > 0).all() else slope > 0


@dataclass(frozen=True)
class Flank:
    gear: Gear
    piece: Piece
    side: int

    @property
    def orientation(self) -> float:
        """The sign that makes d_t × d_l point out of the tooth."""
        return self.side * copysign(1, self.piece.end - self.piece.start)

    def turn(self, foot: Any, along: Any) -> Any:
        """The angle that carries a section from the line of action to its place on the body."""
        gear = self.gear
        phase = self.side * foot if gear.sign > 0 else pi / 2 - self.side * foot
        return gear.winding * along - 2 * gear.sign * phase / gear.teeth

    @cached_property
    def _correction_polynomials(self) -> Array:
        assert self.gear.correction
        return self.gear.correction.polynomials(self.gear.profile, self.piece, self.side)

    def _correction(self, along: Array, profile: Sequence[Section]) -> list[Any]:
        """The further turn that a lead correction makes, and its derivatives in the order of `Surface`."""
        if not self.gear.correction:
            return [0.0] * 6
        value, slope, bend = self.gear.correction.at(self._correction_polynomials, along)
        foot, foot_t, foot_tt = (at.foot for at in profile)
        return [
            value[0] + foot * value[1],
            foot_t * value[1],
            slope[0] + foot * slope[1],
            foot_tt * value[1],
            foot_t * slope[1],
            bend[0] + foot * bend[1],
        ]

    def whole_turn(self, t: Array, foot: Any, along: Array) -> Array:
        """`turn`, with the lead correction and the reliefs."""
        turn = self.turn(foot, along) + self.relief_turn(t, along)
        if self.gear.correction:
            fixed, per_foot = self.gear.correction.at(self._correction_polynomials[0], along)
            turn = turn + fixed + foot * per_foot
        return np.asarray(turn)

    def _relief(self, t: Array, along: Array, profile: Sequence[Section]) -> list[Any]:
        """The further turn that the reliefs make, and its derivatives in the order of `Surface`.

        Those along the face fade out over the fillet, so that the bottom of the root stays as it is.
        """
        gear, piece = self.gear, self.piece
        if not gear.relief:
            return [0.0] * 6
        s, s_t, s_tt = self._to_the_station(profile)
        depth, slope, bend = (self.side * each / gear.relief.lever for each in gear.relief.depth(along + s))
        w, w_t = (piece.share(t), 1 / (piece.end - piece.start)) if piece.name == "fillet" else (1.0, 0.0)
        edge = (
            [self.side * each for each in gear.relief.edge.turns(piece, t, profile)] if gear.relief.edge else [0.0] * 3
        )
        reliefs = [
            w * depth + edge[0],
            w_t * depth + w * slope * s_t + edge[1],
            w * slope,
            2 * w_t * slope * s_t + w * (bend * s_t**2 + slope * s_tt) + edge[2],
            w_t * slope + w * bend * s_t,
            w * bend,
        ]
        return list(map(add, reliefs, self._measured(t, along, s_t, s_tt))) if gear.relief.measured else reliefs

    def _to_the_station(self, profile: Sequence[Section]) -> list[Any]:
        """What L lacks of the station, with its derivatives by t. On a hyperboloid it is right to first order."""
        gear = self.gear
        across = gear.rack_axes(gear.mid_face).across[0][2] / cos(gear.pitch.generator_angle)
        return [across * self.side * (at.x - at.foot) for at in profile]

    def place(self, t: Array, along: Array) -> tuple[Array, Array]:
        """From −1 to 1: up the piece, and along the face."""
        station = along + self._to_the_station([self.piece.at(t)])[0]
        return 2 * self.piece.share(t) - 1, 2 * (station - self.gear.mid_face) / self.gear.face_width

    def _measured(self, t: Array, along: Array, s_t: Any, s_tt: Any) -> list[Any]:
        """The further turn that was measured, and its derivatives in the order of `Surface`."""
        own = (form for form in self.gear.relief.measured if (form.side, form.arc) == (self.side, self.piece.name))
        if not (form := next(own, None)):
            return [0.0] * 6
        u, v = np.broadcast_arrays(*self.place(t, along))
        per_t = 2 / (self.piece.end - self.piece.start)
        per_mm = 2 / self.gear.face_width

        def by(order_t: int, order_s: int) -> Any:
            turns = polynomial.polyder(
                polynomial.polyder(np.array(form.turns), order_t, per_t), order_s, per_mm, axis=1
            )
            return polynomial.polyval2d(u, v, turns)

        slope, bend, twist = by(0, 1), by(0, 2), by(1, 1)
        up = by(1, 0) + slope * s_t
        return [
            by(0, 0),
            up,
            slope,
            by(2, 0) + 2 * twist * s_t + bend * s_t**2 + slope * s_tt,
            twist + bend * s_t,
            bend,
        ]

    def relief_turn(self, t: Array, along: Array) -> Array | float:
        return self._relief(t, along, self.piece.derivatives(t))[0] if self.gear.relief else 0.0

    def points(self, t: ArrayLike, along: ArrayLike) -> Array:
        t, along = np.broadcast_arrays(t, along)
        at = self.piece.at(t)
        axes = self.gear.rack_axes(along)
        section = axes.origin + self.side * (at.x - at.foot) * axes.across[0] + at.y * axes.normal[0]
        return turned(section, self.whole_turn(t, at.foot, along))

    def surface(self, t: ArrayLike, along: ArrayLike, rotation: ArrayLike = 0.0) -> Surface:
        """Points and analytic derivatives, with the wheel turned about its own axis by `rotation`."""
        t, along = np.broadcast_arrays(t, along)
        gear = self.gear
        profile = self.piece.derivatives(t)
        origin, generator, across, normal = gear.rack_axes(along, 2)
        reach = [self.side * (at.x - at.foot) for at in profile]
        rise = [at.y for at in profile]

        # In the order of `Surface`.
        terms = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
        x = np.array([reach[by_t] * across[by_l] + rise[by_t] * normal[by_l] for by_t, by_l in terms])
        x[0] += origin
        x[2] += generator
        per_foot = -2 * self.side / gear.teeth
        turn = self.turn(profile[0].foot, along), per_foot * profile[1].foot, gear.winding, per_foot * profile[2].foot
        further = map(add, self._correction(along, profile), self._relief(t, along, profile))
        angle, a_t, a_l, a_tt, a_tl, a_ll = map(add, (*turn, 0.0, 0.0), further)

        # With x + iy as one number p, the turn about z is exp(ia) p, and leaves z as it is.
        p, p_t, p_l, p_tt, p_tl, p_ll = x[:, 0] + 1j * x[:, 1]
        w_t, w_l = p_t + 1j * a_t * p, p_l + 1j * a_l * p
        w_tt = p_tt + 1j * (a_tt * p + a_t * (p_t + w_t))
        w_tl = p_tl + 1j * (a_tl * p + a_t * p_l + a_l * w_t)
        w_ll = p_ll + 1j * (a_ll * p + a_l * (p_l + w_l))
        w = np.array([p, w_t, w_l, w_tt, w_tl, w_ll]) * np.exp(1j * (angle + rotation))
        x[:, 0], x[:, 1] = w.real, w.imag
        return Surface(*x)

    def normals(self, surface: Surface) -> Array:
        return self.orientation * unit(cross(surface.d_t, surface.d_l))

    def cut(self, t: ArrayLike, station: ArrayLike) -> tuple[Array, Array, Array]:
        """Where the flank crosses the square cut at a station: L, the height and the unwrapped azimuth."""
        return cut_flanks([self], [np.asarray(t, float)], station)[0]


def cut_flanks(
    flanks: Sequence[Flank], parameters: Sequence[Array], station: ArrayLike
) -> list[tuple[Array, Array, Array]]:
    """`Flank.cut` for several flanks of one wheel in one solve. Several need rows of t, and a column of stations."""
    gear = flanks[0].gear
    several = len(flanks) > 1
    sections = [flank.piece.at(t) for flank, t in zip(flanks, parameters, strict=True)]
    offsets = [(flank.side * (at.x - at.foot), at.y) for flank, at in zip(flanks, sections, strict=True)]
    reach, rise = (np.hstack(each) if several else each[0] for each in zip(*offsets, strict=True))
    along, height, azimuth, solved = cut_square(gear, reach, rise, np.asarray(station, float))
    ends = np.cumsum([0, *(t.size for t in parameters)])
    found = []
    for flank, t, at, start, end in zip(flanks, parameters, sections, ends, ends[1:], strict=False):
        own = np.s_[:, start:end] if several else ()
        if not solved[own].all():
            raise FoldError(f"the {gear.name}'s {flank.piece.name} cannot be cut square")
        found.append((along[own], height[own], azimuth[own] + flank.whole_turn(t, at.foot, along[own])))
    return found
