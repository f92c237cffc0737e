"""What a straight rack leaves on a cylinder: the involute helicoid and its fillet, trimmed at both ends.

The pieces stay the rack's own, in modules, and the flank is their envelope.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import acos, asin, atan, cos, pi, radians, sin, sqrt, tan

import numpy as np
from numpy.typing import ArrayLike

from ...design.errors import DesignError
from ...design.racks import RackFigures
from ..gear import Blank
from ..profile import Piece, Profile
from ..vectors import Array, Mask

_SHARPEST_TOOL = 0.002  # modules; a true corner on the pitch line would cut a fillet of no length
_NARROWEST_LAND = 0.004  # modules; what is left on a pointed tip, and the least between two fillets


def involute(angle: float) -> float:
    return tan(angle) - angle


def deepest_dedendum(figures: RackFigures) -> float:
    return ((pi + figures.backlash) / 4 - _NARROWEST_LAND) / tan(radians(figures.pressure_angle))


def largest_tool_tip(figures: RackFigures) -> float:
    alpha = radians(figures.pressure_angle)
    room = (pi + figures.backlash) / 4 - figures.dedendum * tan(alpha)
    return min(room * cos(alpha), figures.dedendum) / (1 - sin(alpha))


def basic_profile(figures: RackFigures, shift: float = 0.0) -> Profile:
    """The fillet and the straight flank, raised by the profile shift."""
    alpha = np.radians(figures.pressure_angle)
    radius = max(figures.tool_tip_radius, _SHARPEST_TOOL)
    half = (pi - figures.backlash) / 4
    room = pi / 2 - half - figures.dedendum * tan(alpha)
    per_radius = (1 - sin(alpha)) / cos(alpha)
    if room < _NARROWEST_LAND or figures.dedendum <= figures.addendum:
        raise DesignError(
            "rack.dedendum",
            "the rack does not close: "
            + ("its flanks meet above the bottom" if room < _NARROWEST_LAND else "tips would touch the mate's roots"),
            f"Keep it between the addendum and {(pi / 4 - _NARROWEST_LAND) / tan(alpha):.4g}, or lower pressure_angle",
        )
    if radius > (largest := largest_tool_tip(figures)) + 1e-4:
        raise DesignError(
            "rack.tool_tip_radius",
            "the rack does not close: the tool's tip has no room for it",
            f"The largest that fits is {np.floor(largest * 1e4) / 1e4:g}; a smaller rack.dedendum leaves more room",
        )
    if room - radius * per_radius < _NARROWEST_LAND / 20:
        radius = room / per_radius
    centre = pi / 2 - room + radius * per_radius, shift - figures.dedendum + radius
    start = centre[1] - radius * sin(alpha)
    return (
        Piece("fillet", pi / 2, alpha, centre, -radius),
        Piece("flank", start, shift + figures.addendum, (half, shift), slope=alpha, nominal=0.0),
    )


@dataclass(frozen=True)
class Involute:
    """One wheel's involute, with lengths in mm. `roll` is the distance along the tangent to the base circle."""

    blank: Blank
    figures: RackFigures
    shift: float
    working_radius: float
    relief: float = 0.0  # the most that is taken off a flank
    shortening: float = 0.0  # of the tip, in modules

    @property
    def module(self) -> float:
        return self.blank.throat_module

    @property
    def radius(self) -> float:
        """Of the reference cylinder."""
        return self.blank.pitch.throat_radius

    @property
    def transverse_module(self) -> float:
        return self.module / cos(self.blank.helix_angle)

    @cached_property
    def transverse_angle(self) -> float:
        return atan(tan(np.radians(self.figures.pressure_angle)) / cos(self.blank.helix_angle))

    @property
    def base_radius(self) -> float:
        return self.radius * cos(self.transverse_angle)

    @property
    def base_helix_angle(self) -> float:
        return asin(sin(self.blank.helix_angle) * cos(np.radians(self.figures.pressure_angle)))

    @property
    def working_angle(self) -> float:
        return acos(self.base_radius / self.working_radius)

    def roll_at_radius(self, radius: float) -> float:
        return sqrt(max(radius**2 - self.base_radius**2, 0))

    def roll(self, t: ArrayLike) -> Array:
        """Of the point that the rack's flank cuts at its height t."""
        sine = sin(self.transverse_angle)
        return self.radius * sine + self.module * np.asarray(t, float) / sine

    @property
    def parameter_per_roll(self) -> float:
        return sin(self.transverse_angle) / self.module

    def parameter(self, roll: ArrayLike) -> Array:
        return (np.asarray(roll, float) - self.roll(0.0)) * self.parameter_per_roll

    def _cut_by(self, piece: Piece, t: ArrayLike) -> tuple[Array, Array]:
        """Radius, and angle from the tooth's middle, in a transverse section."""
        at = piece.at(t)
        lean = cos(self.blank.helix_angle)
        aside = self.module * (at.x - at.foot) * lean
        out = self.radius + self.module * at.y
        wound = at.foot + (at.x - at.foot) * (1 - lean**2)  # the point lies off its foot's section, along the helix
        return np.hypot(aside, out), wound * self.module / self.blank.arm + np.arctan2(aside, out)

    @property
    def least_shift(self) -> float:
        """Below this the tool undercuts the flank."""
        return float(self.parameter(0.0)) - basic_profile(self.figures)[1].start

    @property
    def undercut(self) -> bool:
        return self.shift < self.least_shift - 1e-9

    @property
    def full_tip_radius(self) -> float:
        return self.radius + self.module * (self.figures.addendum + self.shift - self.shortening)

    @property
    def tip_radius(self) -> float:
        """Lower than the full one where the flanks meet below it."""
        return float(np.hypot(self.base_radius, self.roll(self.profile[1].end)))

    @property
    def pointed(self) -> bool:
        return self.tip_radius < self.full_tip_radius - 1e-6 * self.module

    @property
    def tip_thickness(self) -> float:
        """Square to the tooth, without relief."""
        radius, angle = self._cut_by(self.profile[1], self.profile[1].end)
        return float(2 * radius * angle * cos(atan(tan(self.blank.helix_angle) * radius / self.radius)))

    @property
    def rolls(self) -> tuple[float, float]:
        """Where the involute begins and ends."""
        start, end = self.roll(self.profile[1].bounds)
        return float(start), float(end)

    @cached_property
    def profile(self) -> Profile:
        name = "pinion" if self.blank.sign > 0 else "wheel"
        if self.radius < self.module * (self.figures.dedendum - self.shift + _NARROWEST_LAND):
            raise DesignError(
                "pair.teeth", f"the {name}'s roots reach its axis", "Use more teeth or a larger helix angle"
            )
        fillet, flank = basic_profile(self.figures, self.shift)
        base = float(self.parameter(1e-3 * self.module))  # on the base circle itself the surface is singular

        def at_radius(radius: Array) -> Array:
            return self.parameter(np.sqrt(np.maximum(radius**2 - self.base_radius**2, 0)))

        def under_involute(v: Array) -> Mask:
            radius, angle = self._cut_by(fillet, v)
            return (radius < self.base_radius) | (angle < self._cut_by(flank, at_radius(radius))[1])

        if self.undercut:
            fillet = replace(fillet, end=_last(under_involute, fillet.start, fillet.end))
            flank = replace(flank, start=float(at_radius(self._cut_by(fillet, fillet.end)[0])))
        start = max(flank.start, base)
        end = float(at_radius(np.array(self.full_tip_radius)))
        if self.shortening and end < start + 0.02:
            raise DesignError("pair.tip_shortening", f"it leaves no flank on the {name}'s teeth", "Take less off")
        lever = self.base_radius * cos(self.base_helix_angle)
        least = self.relief / lever + _NARROWEST_LAND * self.module / 2 / self.full_tip_radius
        end = _last(lambda t: self._cut_by(flank, t)[1] > least, start, end) if end > start else start
        waist = self._cut_by(fillet, fillet.parameters(65))[1].min()
        if end < start + 0.02 or waist < 4 * least:
            raise DesignError(
                "pair.profile_shift" if self.shift else "pair.teeth",
                f"the tool leaves no {'flank on' if waist >= 4 * least else 'foot under'} the {name}'s teeth",
                "Use more teeth, a larger helix angle, or a profile shift nearer "
                f"{min(max(self.least_shift, 0), 0.6):.2g}",
            )
        nominal = float(at_radius(np.array(self.working_radius)))
        return fillet, replace(flank, start=start, end=end, nominal=nominal)


def _last(holds: Callable[[Array], Mask], start: float, end: float) -> float:
    """The last value, going from start to end, up to which a condition holds."""
    for _ in range(7):
        trials = np.linspace(start, end, 65)
        if (kept := int(np.cumprod(holds(trials)).sum())) in (0, len(trials)):
            return end if kept else start
        start = float(trials[kept - 1])
        end = float(trials[kept])
    return start
