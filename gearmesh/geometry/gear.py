"""One wheel of a pair: what it takes to generate its flanks."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, pi, sin, tan
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from .pitch import PitchSurface
from .profile import Piece, Profile
from .relief import NO_RELIEF, Relief
from .vectors import Array

SIDES = (1, -1)  # the driving flank and the coasting one
_GAUSS = np.polynomial.legendre.leggauss(12)


class Frame(NamedTuple):
    """At a point Q of the generator: the pitch normal N and the direction B across the tooth.

    Those two are (order + 1, 3, ...): the vector and its derivatives by L.
    """

    origin: Array
    generator: Array
    across: Array
    normal: Array


@dataclass(frozen=True)
class Blank:
    """The pitch surface of a wheel and the run of the teeth on it, before there is a rack."""

    sign: int  # σ: +1 for the pinion, −1 for the wheel
    teeth: int
    throat_module: float
    helix_angle: float  # β, at the throat
    roller_angle: float  # β∂
    section: str

    @cached_property
    def pitch(self) -> PitchSurface:
        return PitchSurface(self.arm / cos(self.helix_angle), self.helix_angle + self.sign * self.roller_angle)

    @property
    def arm(self) -> float:
        """r cos β: the rack's travel across the teeth per radian of the wheel."""
        return self.throat_module * self.teeth / 2

    @property
    def angular_pitch(self) -> float:
        return 2 * pi / self.teeth

    @cached_property
    def _twist(self) -> float:
        """N turns about the generator by θ, with tan θ this times L."""
        return tan(self.pitch.generator_angle) / self.pitch.throat_radius if self.section == "normal" else 0.0

    @cached_property
    def _polynomials(self) -> Array:
        """Q, and B and N before they are made unit: (derivative, vector, xyz, power of L).

        The tooth leaves the generator at the angle ψ, with tan ψ = tan β∂ / cos θ.
        """
        lean, rise = self.sign * sin(self.pitch.generator_angle), cos(self.pitch.generator_angle)
        generator, square, up = np.array([[lean, 0, rise], [rise, 0, -lean], [0, 1, 0]])
        twist, slant, none = self._twist, tan(self.roller_angle), np.zeros(3)
        origin = self.sign * self.pitch.throat_radius * up, generator, none
        across = square + slant * generator, -twist * up, slant * twist**2 * generator
        normal = up, twist * square, none
        values, by_l = np.array([origin, across, normal]).swapaxes(1, 2), np.diag([1.0, 2.0], -1)
        return np.array([values, values @ by_l, values @ by_l @ by_l])

    def frame(self, along: ArrayLike, order: int = 0) -> Frame:
        along = np.asarray(along, float)
        flat, twist, slant = along.ravel(), self._twist, tan(self.roller_angle) ** 2
        powers = np.array([np.ones(along.size), flat, flat**2])
        vectors = (self._polynomials[: order + 1].reshape(-1, 3) @ powers).reshape(order + 1, 3, 3, along.size)
        # The squares of the lengths of B and N, with their derivatives.
        n, n_1 = 1 + twist**2 * powers[2], 2 * twist**2 * flat
        squares, rate = np.array([n * (1 + slant * n), n])[:, None], 1 + 2 * slant * n
        units = vectors[:, 1:]
        units /= np.sqrt(squares)
        if order and twist:
            growth = np.array([rate * n_1, n_1])[:, None] / (2 * squares)  # of the length, over the length
            units[1] -= growth * units[0]
            if order > 1:
                second = np.array([rate * twist**2 + slant * n_1**2, np.full_like(n, twist**2)])[:, None] / squares
                units[2] -= 2 * growth * units[1] + (second - growth**2) * units[0]
        vectors = vectors.reshape(order + 1, 3, 3, *along.shape)
        generator = self._polynomials[1, 0, :, 0].reshape(3, *[1] * along.ndim)
        return Frame(vectors[0, 0], generator, vectors[:, 1], vectors[:, 2])

    def pitch_growth(self, along: Any) -> Any:
        """k(L): the normal pitch over that at the throat."""
        if self.section != "normal":
            return 1.0
        tan_theta = along * tan(self.pitch.generator_angle) / self.pitch.throat_radius
        return (cos(self.roller_angle) ** 2 / (1 + tan_theta**2) + sin(self.roller_angle) ** 2) ** -0.5

    def trace_azimuth(self, station: Array) -> Array:
        """Of the tooth's trace on the pitch surface, but for a constant."""
        wind = self.sign * sin(self.roller_angle) / self.arm * station
        if self.pitch.is_cylinder:
            return wind
        return wind - np.arctan(station * sin(self.pitch.generator_angle) / self.pitch.throat_radius)

    def trace_rate(self, station: Array) -> Array:
        """The derivative of `trace_azimuth`."""
        lean, throat = sin(self.pitch.generator_angle), self.pitch.throat_radius
        return self.sign * sin(self.roller_angle) / self.arm - lean * throat / (throat**2 + (lean * station) ** 2)

    def trace_length(self, start: float, end: float) -> float:
        """The length of a tooth on the pitch surface between two stations."""
        nodes, weights = _GAUSS
        station = (start + end) / 2 + nodes * (end - start) / 2
        at = self.pitch.meridian(station)
        return float(weights @ np.hypot(at.stretch, at.radius * self.trace_rate(station)) * (end - start) / 2)


@dataclass(frozen=True)
class Gear(Blank):
    module: float
    face: tuple[float, float]  # the stations of its two ends
    profile: Profile
    relief: Relief = NO_RELIEF

    @property
    def name(self) -> str:
        return "pinion" if self.sign > 0 else "wheel"

    @property
    def face_width(self) -> float:
        return self.face[1] - self.face[0]

    @property
    def working_pieces(self) -> list[Piece]:
        return [piece for piece in self.profile if piece.works]

    @property
    def root_arc(self) -> Piece | None:
        return next((piece for piece in self.profile if piece.name == "root"), None)

    def unrelieved(self) -> Self:
        return replace(self, relief=NO_RELIEF)

    @property
    def steepness(self) -> float:
        """In degrees, the greatest angle on the face between the teeth and the pitch surface's meridian."""
        at = self.pitch.meridian(stations := np.linspace(*self.face, 9))
        return float(np.degrees(np.arctan(np.abs(at.radius * self.trace_rate(stations) / at.stretch).max())))
