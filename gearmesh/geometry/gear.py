"""One wheel of a pair: what it takes to generate its flanks."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import atan2, cos, pi, sin
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from .lead_correction import LeadCorrection
from .pitch import PitchSurface
from .profile import Piece, Profile
from .relief import NO_RELIEF, Relief
from .vectors import Array

SIDES = (1, -1)  # the driving flank and the coasting one
_GAUSS = np.polynomial.legendre.leggauss(12)
_BY_L = np.diag([1.0, 2.0], -1)  # takes a quadratic's coefficients to those of its derivative
# B and N are polynomials in L, times these powers of |N|² and |T|².
_UNIT = np.array([[-0.5, -0.5], [-0.5, 0.0]])
_TAPERED = np.array([[0.0, -1.0], [0.0, -0.5]])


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
    """The pitch surface of a wheel and the run of the teeth on it, before there is a rack.

    The throat's figures all vanish on a cone, so the flanks are written without them.
    """

    sign: int  # σ: +1 for the pinion, −1 for the wheel
    teeth: int
    pitch: PitchSurface
    advance: float  # c = sin β∂ / m0, per mm: the teeth cross the generator π / |c| apart. Negative for a left hand
    section: str  # published, normal or tapered

    @classmethod
    def from_throat(
        cls, sign: int, teeth: int, module: float, helix_angle: float, roller_angle: float, section: str
    ) -> "Blank":
        """The blank with a throat module m0 in mm, and the angles β and β∂ in radians: equations (6), (7)."""
        pitch = PitchSurface(module * teeth / 2 / cos(helix_angle), helix_angle + sign * roller_angle)
        return Blank(sign, teeth, pitch, sin(roller_angle) / module, section)

    def scaled(self, factor: float) -> Self:
        pitch = replace(self.pitch, throat_radius=factor * self.pitch.throat_radius)
        return replace(self, pitch=pitch, advance=self.advance / factor)

    @property
    def angular_pitch(self) -> float:
        return 2 * pi / self.teeth

    @property
    def winding(self) -> float:
        """The radians by which a section is turned about the axis, for each mm along the generator."""
        return 2 * self.sign * self.advance / self.teeth

    @cached_property
    def helix_angle(self) -> float:
        """β at the throat, in radians."""
        delta = self.pitch.generator_angle
        return atan2(sin(delta) - self.winding * self.pitch.throat_radius, cos(delta))

    @property
    def roller_angle(self) -> float:
        """β∂ in radians."""
        return self.sign * (self.pitch.generator_angle - self.helix_angle)

    @property
    def arm(self) -> float:
        """r cos β in mm: at the throat, the rack's travel across the teeth per radian of the wheel."""
        return self.pitch.throat_radius * cos(self.helix_angle)

    @property
    def throat_module(self) -> float:
        return 2 * self.arm / self.teeth

    @cached_property
    def _lines(self) -> Array:
        """Q, and N and the tooth's tangent T before they are made unit: (vector, at the throat and per mm, xyz).

        The published section keeps the throat's N and T all along the face.
        """
        lean = self.sign * sin(self.pitch.generator_angle)
        rise = cos(self.pitch.generator_angle)
        generator, square, up = np.array([[lean, 0, rise], [rise, 0, -lean], [0, 1, 0]])
        origin = np.array([self.sign * self.pitch.throat_radius * up, generator])
        normal = np.array([rise * self.pitch.throat_radius * up, self.sign * lean * square])
        tangent = np.array([generator, np.zeros(3)]) + self.winding * origin @ [[0, 1, 0], [-1, 0, 0], [0, 0, 0]]
        if self.section == "published":
            normal[1] = tangent[1] = 0
        return np.array([origin, normal, tangent])

    @property
    def generator(self) -> Array:
        """d (3): its direction."""
        return np.asarray(self._lines[0, 1])

    @cached_property
    def _quadratics(self) -> Array:
        """Q, B = N × T and N, and then |N|² and |T|²: (derivative, 9 components and 2 squares, power of L)."""
        origin, normal, tangent = self._lines
        across = np.cross(normal[[0, 0, 1, 1]], tangent[[0, 1, 0, 1]])
        vectors = [[*origin, np.zeros(3)], [across[0], across[1] + across[2], across[3]], [*normal, np.zeros(3)]]
        squares = [[start @ start, 2 * start @ rate, rate @ rate] for start, rate in (normal, tangent)]
        values = np.vstack([np.swapaxes(vectors, 1, 2).reshape(9, 3), squares])
        return np.array([values, values @ _BY_L, values @ _BY_L @ _BY_L])

    def _frame(self, along: ArrayLike, order: int, powers: Array, factor: float) -> Frame:
        """With B and N times a factor and some powers of |N|² and |T|²."""
        along = np.asarray(along, float)
        flat = along.ravel()
        values = self._quadratics[: order + 1] @ np.array([np.ones(flat.size), flat, flat**2])
        squares = values[:, 9:]
        vectors = values[:, :9].reshape(order + 1, 3, 3, flat.size)
        axes = vectors[:, 1:]
        axes *= factor * np.exp(powers @ np.log(squares[0]))[:, None]
        if order:
            rates = squares[1] / squares[0]
            growth = (powers @ rates)[:, None]  # of that weight, over the weight
            axes[1] += growth * axes[0]
            if order > 1:
                bend = (powers @ (squares[2] / squares[0] - rates**2))[:, None]
                axes[2] += 2 * growth * axes[1] + (bend - growth**2) * axes[0]
        vectors = vectors.reshape(order + 1, 3, 3, *along.shape)
        generator = self.generator.reshape(3, *[1] * along.ndim)
        return Frame(vectors[0, 0], generator, vectors[:, 1], vectors[:, 2])

    def frame(self, along: ArrayLike, order: int = 0) -> Frame:
        """With unit vectors, at L in mm, and with so many derivatives."""
        return self._frame(along, order, _UNIT, 1.0)

    def pitch_module(self, along: Any) -> Any:
        """m(L) in mm: the pitch square to the teeth, over π. It is 2 R cos β / z, and grows away from the throat."""
        normal, tangent = (
            start + along * (rate + along * bend) for start, rate, bend in self._quadratics[0, 9:].tolist()
        )
        return 2 / self.teeth * (normal / tangent) ** 0.5

    def spiral_angle(self, station: ArrayLike) -> Array:
        """In radians, between the teeth and the pitch surface's meridian. It has no sign."""
        at = self.pitch.meridian(station)
        return np.arctan(np.abs(at.radius * self.trace_rate(np.asarray(station, float)) / at.stretch))

    def trace_azimuth(self, station: Array) -> Array:
        """Of the tooth's trace on the pitch surface, but for a constant."""
        wind = self.winding * station
        if self.pitch.is_cylinder:
            return wind
        return wind - np.arctan2(station * sin(self.pitch.generator_angle), self.pitch.throat_radius)

    def trace_rate(self, station: Array) -> Array:
        """The derivative of `trace_azimuth`."""
        lean = sin(self.pitch.generator_angle)
        throat = self.pitch.throat_radius
        return self.winding - lean * throat / (throat**2 + (lean * station) ** 2)

    def trace_length(self, start: float, end: float) -> float:
        """The length of a tooth on the pitch surface between two stations."""
        nodes, weights = _GAUSS
        station = (start + end) / 2 + nodes * (end - start) / 2
        at = self.pitch.meridian(station)
        return float(weights @ np.hypot(at.stretch, at.radius * self.trace_rate(station)) * (end - start) / 2)


@dataclass(frozen=True)
class Gear(Blank):
    module: float  # of the rack; on tapered teeth, at mid-face
    face: tuple[float, float]  # the stations of its two ends
    profile: Profile
    relief: Relief = NO_RELIEF
    correction: LeadCorrection | None = None

    @classmethod
    def on(
        cls, blank: Blank, module: float, face: tuple[float, float], profile: Profile, relief: Relief = NO_RELIEF
    ) -> Self:
        return cls(blank.sign, blank.teeth, blank.pitch, blank.advance, blank.section, module, face, profile, relief)

    @property
    def is_tapered(self) -> bool:
        return self.section == "tapered"

    @property
    def angle_key(self) -> str:
        """The design's key for how steeply its teeth wind."""
        return "pair.spiral_angle" if self.is_tapered else "pair.helix_angle"

    @property
    def mid_face(self) -> float:
        """Its station."""
        return (self.face[0] + self.face[1]) / 2

    def taper(self, station: Any) -> Any:
        """The size of the teeth at some stations, over that of the rack."""
        return self.pitch_module(station) / self.module if self.is_tapered else 1.0

    def rack_axes(self, along: ArrayLike, order: int = 0) -> Frame:
        """As `frame`, with B and N as long as one module of the section at L, and pointing as the rack's x and y do."""
        if self.is_tapered:
            return self._frame(along, order, _TAPERED, 2 * self.sign / self.teeth)
        return self._frame(along, order, _UNIT, self.sign * self.module)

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
        return float(np.degrees(self.spiral_angle(np.linspace(*self.face, 9)).max()))
