"""Contact patches on a flank, in its coordinates (t, station): at one instant, and all that they sweep."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..geometry.flank import Flank
from ..geometry.vectors import Array, Mask, cross, dot
from .indicators import long_axis
from .system import Contacts

_ACROSS = np.linspace(-1, 1, 7)
_QUARTER = np.linspace(0, np.pi / 2, 8)


class Ribbon(NamedTuple):
    """A region of a flank as a grid (rungs, across), cut off at the flank's edges."""

    flank: Flank
    t: Array
    station: Array
    angle: Array  # (rungs): the pinion angle at which each rung is in contact


@dataclass(frozen=True)
class Footprints:
    """One flank's Hertz ellipses along a path: centres c and forms S, with (x − c)ᵀ S⁻¹ (x − c) = 1."""

    flank: Flank
    angle: Array
    centre: Array  # (2, n)
    form: Array  # (3, n): S_tt, S_ts, S_ss

    @classmethod
    def of(cls, contacts: Contacts, body: int, semi_major: Array, semi_minor: Array) -> "Footprints":
        flank = contacts.mating.flanks[body]
        shaft = contacts.mating.pair.shafts[body]
        surface = contacts.surfaces[body]
        normal = contacts.normal
        axis = long_axis(contacts)
        per_t = cross(surface.d_l, normal) / dot(cross(surface.d_t, surface.d_l), normal)
        station, per_station = flank.gear.pitch.station_gradient(shaft.local(contacts.point))
        semi_axes = semi_major * axis, semi_minor * cross(normal, axis)
        t, s = (
            np.array([dot(gradient, semi) for semi in semi_axes]) for gradient in (per_t, shaft.rotation @ per_station)
        )
        form = np.array([t * t, t * s, s * s]).sum(axis=1)
        return cls(flank, contacts.angle, np.array([contacts.state[2 * body], station]), form)

    def _ribbon(self, middle: Array, half: Array, angle: Array) -> Ribbon:
        t, station = middle[..., None] + half[..., None] * _ACROSS
        piece = self.flank.piece
        return Ribbon(
            self.flank,
            np.clip(t, *piece.bounds),
            np.clip(station, *self.flank.gear.face),
            angle,
        )

    def instant(self, angle: float) -> Ribbon:
        centre = np.array([[np.interp(angle, self.angle, row)] for row in self.centre])
        form = np.array([[np.interp(angle, self.angle, row)] for row in self.form])
        ahead, aside = _conjugate(form, np.array([[0.0], [1.0]]))
        sweep = np.linspace(-np.pi / 2, np.pi / 2, 17)
        return self._ribbon(centre + ahead * np.sin(sweep), aside * np.cos(sweep), np.full(len(sweep), angle))

    def swept(self, start: float, end: float) -> Ribbon:
        """Between the envelopes of the ellipses from one angle to another, closed by the first and last."""
        within = (self.angle >= start) & (self.angle <= end)
        centre = self.centre[:, within]
        angle = self.angle[within]
        travel = np.gradient(centre, angle, axis=1)
        travel[1] += 1e-9  # a contact at rest still needs a direction
        ahead, aside = _conjugate(self.form[:, within], travel)
        rise, fall = np.sin(_QUARTER[1:]), np.cos(_QUARTER[1:])
        middle = [centre[:, :1] - ahead[:, :1] * rise[::-1], centre, centre[:, -1:] + ahead[:, -1:] * rise]
        half = [aside[:, :1] * fall[::-1], aside, aside[:, -1:] * fall]
        return self._ribbon(np.hstack(middle), np.hstack(half), np.pad(angle, len(rise), "edge"))

    def _reach(self, t: Array, station: Array, angles: Array) -> Array:
        """(..., angles): (x − c)ᵀ S⁻¹ (x − c), which is under 1 within the ellipse."""
        centre_t, centre_s, tt, ts, ss = (np.interp(angles, self.angle, row) for row in (*self.centre, *self.form))
        dt, ds = t[..., None] - centre_t, station[..., None] - centre_s
        return (ss * dt**2 - 2 * ts * dt * ds + tt * ds**2) / (tt * ss - ts**2)

    def covers(self, t: Array, station: Array, angle: float) -> Mask:
        return self._reach(t, station, np.array([angle]))[..., 0] <= 1

    def touched_at(self, t: Array, station: Array) -> Array:
        """The pinion angle whose indicators belong to each place; NaN off the total patch."""
        angles = np.linspace(self.angle[0], self.angle[-1], 600)
        reach = self._reach(t, station, angles)
        return np.where(reach.min(axis=-1) <= 1, angles[reach.argmin(axis=-1)], np.nan)

    def swept_area(self) -> float:
        """In mm², summed over strips across the face."""
        (tt, ts, ss), (t, station), flank = self.form, self.centre, self.flank
        reach = np.clip([(station - np.sqrt(ss)).min(), (station + np.sqrt(ss)).max()], *flank.gear.face)
        strips = np.linspace(reach[0], reach[1], 161)[1::2]
        # Each ellipse stands in for its neighbourhood, so that small ones leave no gaps between them.
        step = np.abs(np.gradient(station)) / 2
        away = strips[:, None] - station
        away = np.sign(away) * np.maximum(np.abs(away) - np.where(step > 0.3 * np.sqrt(ss), step, 0), 0)
        with np.errstate(invalid="ignore"):
            half = np.sqrt((tt - ts**2 / ss) * (1 - away**2 / ss))
        middle = t + away * ts / ss
        limits = flank.piece.bounds
        low = np.clip(np.fmin.reduce(middle - half, axis=1, initial=limits[1]), *limits)
        high = np.clip(np.fmax.reduce(middle + half, axis=1, initial=limits[0]), *limits)
        surface = flank.surface((low + high) / 2, flank.cut((low + high) / 2, strips)[0])
        per_station = dot(flank.gear.pitch.station_gradient(surface.point)[1], surface.d_l)
        density = np.linalg.norm(cross(surface.d_t, surface.d_l), axis=0) / per_station
        return float((np.maximum(high - low, 0) * density).mean() * (reach[1] - reach[0]))

    @property
    def spills(self) -> bool:
        """Whether the ellipse at the middle of the path is cut off by an edge."""
        middle = len(self.angle) // 2
        piece = self.flank.piece
        (t, _), (tt, _, ss) = self.centre[:, middle], self.form[:, middle]
        return bool(
            np.sqrt(tt) > min(abs(t - piece.start), abs(t - piece.end)) or 2 * np.sqrt(ss) > self.flank.gear.face_width
        )


def _conjugate(form: Array, direction: Array) -> tuple[Array, Array]:
    """The semi-diameter along a direction, and the one to where the ellipse's tangent has that direction."""
    (tt, ts, ss), (dt, ds) = form, direction
    extent = np.sqrt(tt * ds**2 - 2 * ts * ds * dt + ss * dt**2)
    return direction * np.sqrt(tt * ss - ts**2) / extent, np.array([tt * ds - ts * dt, ts * ds - ss * dt]) / extent
