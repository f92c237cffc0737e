"""A wheel beyond its teeth: the rim, the two flat faces, the hub, the holes, and the chamfer on the teeth's ends."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from math import pi, radians, sin
from typing import Any, NamedTuple

import numpy as np

from ..design.forms.shafts import Step
from .bores import Opening
from .tooth import Tooth
from .vectors import Array, Mask

_CUT_BELOW_ROOT = 0.12  # tooth depths; a flat cap from the outline itself would hit a hypoid mate
_CONICAL = sin(radians(20))  # an end that leans less is borne by the metal further in, as a cylinder's is
SOUND_RIM = 1.2  # tooth depths; ISO 6336-3 counts a thinner one against the roots


class Bolts(NamedTuple):
    """Holes through both flat faces, in mm."""

    number: int
    diameter: float
    circle: float

    @property
    def centres(self) -> Any:
        """As x + iy. The first is on +y, so that they suit both hands."""
        return 1j * self.circle / 2 * np.exp(2j * pi * np.arange(self.number) / self.number)


def rim_stations(tooth: Tooth) -> Array:
    """Along the face, and the nearest to the throat."""
    return np.append(np.linspace(*tooth.gear.face, 33), np.clip(0, *tooth.gear.face))


@dataclass(frozen=True)
class Body:
    tooth: Tooth
    opening: Opening = ()
    chamfer: float = 0.0
    hub_diameter: float = 0.0
    hub_lengths: tuple[float, float] = (0.0, 0.0)  # below the lower face and above the upper
    rim: float = 0.0  # to which a conical end is grown
    herringbone: bool = False  # the teeth have a mirror image below z = 0
    bolts: Bolts | None = None
    journals: tuple[Step, ...] = ()  # the steps beyond its ends, of a shaft that it is one piece with

    @property
    def is_joined(self) -> bool:
        """A herringbone with no groove."""
        return self.herringbone and self.tooth.gear.face[0] < 1e-9 * self.tooth.gear.module

    @property
    def chamfered_ends(self) -> tuple[bool, bool]:
        return bool(self.chamfer) and not self.is_joined, bool(self.chamfer)

    def upper_half(self) -> "Body":
        """A herringbone's, as a wheel by itself, with as much of a hub as both halves have."""
        return replace(self, herringbone=False, hub_lengths=(0.0, min(self.hub_lengths))) if self.herringbone else self

    @property
    def bore(self) -> float:
        return 2 * min((corner.radius for corner in self.opening), default=0.0)

    @property
    def opening_radius(self) -> float:
        """To the bottom of any groove."""
        return max((corner.radius for corner in self.opening), default=0.0)

    @cached_property
    def shoulder_height(self) -> float:
        """Just under the roots: the base of a single tooth, and the shoulder of an end that is not grown."""
        return self.tooth.root_height - _CUT_BELOW_ROOT * self.tooth.depth

    @cached_property
    def backs(self) -> Mask:
        """Which of the two faces lies behind the teeth, as on a conical or flat wheel."""
        gear = self.tooth.gear
        return np.asarray(gear.pitch.meridian(gear.face).tangent_radial * [-1, 1] > _CONICAL)

    @cached_property
    def shoulder_heights(self) -> Array:
        """Where the square cut at each end gives way to a plane."""
        ends = np.array(self.tooth.gear.face)
        under_the_roots = self.shoulder_height * self.tooth.gear.taper(ends)
        return np.minimum(under_the_roots, self.tooth.root_heights(ends) - self.rim * self.backs)

    @property
    def end_depths(self) -> Array:
        """In mm, how far the square cut at each end reaches under the roots."""
        return self.tooth.root_heights(self.tooth.gear.face) - self.shoulder_heights

    @property
    def least_rim(self) -> float:
        """From the roots along the pitch surface's normal, to the bore or a face behind them. A hub does not count."""
        gear = self.tooth.gear
        stations = rim_stations(self.tooth)
        radius = self.tooth.level(stations, self.tooth.root_height)[0]
        to_bore = (radius - self.opening_radius) / gear.pitch.meridian(stations).tangent_axial
        return float(min(to_bore.min(), *self.end_depths[self.backs], np.inf))

    @cached_property
    def shoulders(self) -> tuple[Array, Array]:
        """Radius and z of the two circles at those heights."""
        return self.tooth.gear.pitch.offset(np.array(self.tooth.gear.face), self.shoulder_heights)

    @cached_property
    def faces(self) -> Array:
        """The z of the two flat faces."""
        levels = self.shoulders[1]
        return levels[1] * np.array([-1, 1]) if self.herringbone else levels

    @cached_property
    def ends(self) -> Array:
        """The z at which the bore begins and ends."""
        return self.faces + np.multiply(self.hub_lengths, [-1, 1])

    def bosses(self, end: int) -> list[tuple[float, float]]:
        """The diameter and the far z of its hub and of each journal, outward from its lower (0) or upper (1) face."""
        bosses = [(self.hub_diameter, float(self.ends[end]))] if self.hub_lengths[end] else []
        if end:
            bosses += [(diameter, far) for near, far, diameter in self.journals if near > self.ends[0]]
        else:
            bosses += [(diameter, far) for far, near, diameter in self.journals[::-1] if near < self.ends[1]]
        # Of neighbours with one diameter, the farther stands for both.
        return [list(alike)[-1] for _, alike in groupby(bosses, lambda boss: boss[0])]

    @property
    def is_on_a_shank(self) -> bool:
        """It has no bore, and its hub is a piece of its shaft."""
        return bool(self.hub_diameter) and not self.opening

    @property
    def bore_length(self) -> float:
        return float(self.ends[1] - self.ends[0])

    def meridian(self, height: float) -> Array:
        """Radius and z (2, n) of the solid of revolution under a height, from the lower shoulder to the upper."""
        gear = self.tooth.gear
        ends = np.array(self.shoulders)
        return np.hstack([ends[:, :1], self.tooth.level(np.linspace(*gear.face, 65), height), ends[:, 1:]])

    def sweeps(self, points: Array) -> Mask:
        """Which points (3, n) of its own frame the turning wheel passes through."""
        radius = np.hypot(points[0], points[1])
        z = points[2]
        gear = self.tooth.gear
        level = np.abs(z) if self.herringbone else z
        station, height = gear.pitch.locate(radius, level)
        height = height / gear.taper(np.clip(station, *gear.face))
        rim = (station >= gear.face[0]) & (station <= gear.face[1]) & (height >= self.shoulder_height)
        under = self.meridian(self.shoulder_height)
        hub = (radius <= self.hub_diameter / 2) & (z >= self.ends[0]) & (z <= self.ends[1])
        core = radius <= np.interp(level, under[1], under[0], under[0, 0] if self.herringbone else -1, -1)
        return (rim & (height <= self.tooth.tip_level)) | core | hub
