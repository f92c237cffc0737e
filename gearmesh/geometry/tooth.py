"""A whole tooth with square ends, in the coordinates of its pitch surface.

At each station a side of the tooth is a curve of azimuth against height. The driving side has the
smaller azimuth. Lands join the two tips, and the roots of neighbouring teeth, at a constant station.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..design.errors import DesignError
from .flank import Flank, FoldError, cut_flanks
from .gear import SIDES, Gear
from .profile import Piece
from .vectors import Array, cross, dot, unit

_LEAST_CLIMB = 0.02  # of a link, as a share of the rack's own
_LEAST_EASED_CLIMB = 0.1  # its least lies between the places that are looked at
_ALL_OVER = (np.linspace(0.05, 0.95, 19)[:, None] + [0, 1e-3]).ravel()  # shares of a piece, each with a neighbour


@dataclass(frozen=True)
class Tooth:
    gear: Gear

    def coordinates(self, side: int, piece: Piece, t: ArrayLike, station: ArrayLike) -> tuple[Array, Array]:
        """Height and azimuth."""
        _, height, azimuth = Flank(self.gear, piece, side).cut(t, station)
        return self._filled(side, piece, t, station, height), azimuth

    def _filled(self, side: int, piece: Piece, t: ArrayLike, station: ArrayLike, height: Array) -> Array:
        is_filled = piece.eased if self.gear.is_tapered else piece.name == "link"
        if is_filled and self._link_fill:
            return height + self._link_fill * (self._even_link(side, piece, t, station) - height)
        return height

    def points(self, side: int, piece: Piece, t: ArrayLike, station: ArrayLike) -> Array:
        return self.gear.pitch.point(station, *self.coordinates(side, piece, t, station))

    def grid(self, side: int, stations: Array, intervals: Sequence[int]) -> tuple[Array, Array]:
        """Height and azimuth (stations, profile) of one side, with so many intervals on each piece."""
        profile = self.gear.profile
        column = stations[:, None]
        rows = [
            piece.parameters(count + 1)[min(index, 1) :]
            for index, (piece, count) in enumerate(zip(profile, intervals, strict=True))
        ]
        _, heights, azimuths = zip(
            *cut_flanks([Flank(self.gear, piece, side) for piece in profile], rows, column), strict=True
        )
        filled = [
            self._filled(side, piece, t, column, height)
            for piece, t, height in zip(profile, rows, heights, strict=True)
        ]
        return np.hstack(filled), np.hstack(azimuths)

    @cached_property
    def survey_stations(self) -> Array:
        start, end = self.gear.face
        return np.unique([*np.linspace(start, end, 9), np.clip(0, start, end)])

    @cached_property
    def survey(self) -> tuple[Array, Array]:
        """Height and azimuth (side, station, profile) on a coarse grid."""
        sides = [self.grid(side, self.survey_stations, [8] * len(self.gear.profile)) for side in SIDES]
        height, azimuth = (np.array(values) for values in zip(*sides, strict=True))
        return height, azimuth

    @cached_property
    def root_height(self) -> float:
        """In mm. Like `depth`, on tapered teeth it is that at mid-face."""
        return self.gear.module * float(self.gear.profile[0].at(self.gear.profile[0].start).y)

    def root_heights(self, station: ArrayLike) -> Array:
        station = np.asarray(station, float)
        return np.broadcast_to(self.root_height * self.gear.taper(station), station.shape)

    def level(self, station: ArrayLike, height: float) -> tuple[Array, Array]:
        """Radius and z of the line that has a height at mid-face, and tapers as the teeth do."""
        station = np.asarray(station, float)
        return self.gear.pitch.offset(station, height * self.gear.taper(station))

    @property
    def has_root_land(self) -> bool:
        bottom = self.gear.profile[0]
        return bool(bottom.at(bottom.start).x < np.pi / 2 - 1e-9)

    @cached_property
    def tip_height(self) -> float:
        """The greatest."""
        return float(self.survey[0].max())

    @cached_property
    def tip_level(self) -> float:
        """The same without the taper: tips stand this high at mid-face."""
        return float((self.survey[0] / self.gear.taper(self.survey_stations[:, None])).max())

    @cached_property
    def depth(self) -> float:
        tip = self.gear.profile[-1]
        # An envelope's point lies off its own section, and so higher than the rack's point that cuts it.
        return (self.gear.module * float(tip.at(tip.end).y) if tip.foot else self.tip_height) - self.root_height

    @cached_property
    def least_root_radius(self) -> float:
        return float(self.level(self.survey_stations, self.root_height)[0].min())

    @cached_property
    def greatest_tip_radius(self) -> float:
        return float(self.gear.pitch.offset(self.survey_stations, self.survey[0][..., -1])[0].max())

    def _even_link(self, side: int, piece: Piece, t: ArrayLike, station: ArrayLike) -> Array:
        """The heights of a link that climbs evenly from the root arc to the head arc."""
        if piece.eased:
            return self._link_between_feet(side, piece, t, station)
        root, head = self.gear.working_pieces
        low, high = (
            Flank(self.gear, arc, side).cut(end, station)[1] for arc, end in ((root, root.end), (head, head.start))
        )
        bottom, top = root.at(root.end).y, head.at(head.start).y
        return low + (high - low) * (piece.at(t).y - bottom) / (top - bottom)

    def _link_between_feet(self, side: int, piece: Piece, t: ArrayLike, station: ArrayLike) -> Array:
        """From its heights with the root arc's x̄ to those with the head's, so that it leaves both ends smoothly."""
        start, end = piece.end_feet
        low, high = (
            Flank(self.gear, replace(piece, foot=(foot, 0.0, 0.0), eased=False), side).cut(t, station)[1]
            for foot in (start, end)
        )
        return np.asarray(low + (high - low) * (piece.at(t).foot - start) / (end - start))

    @cached_property
    def _link_fill(self) -> float:
        """On a small wheel the link dips into a groove, or loops. This share of the even link fills it."""
        fill = 0.0
        stations = self.survey_stations[:, None]
        least_climb = _LEAST_EASED_CLIMB * self.gear.taper(stations) if self.gear.is_tapered else _LEAST_CLIMB
        for piece in (piece for piece in self.gear.profile if piece.blends):
            # An even x̄ climbs least at the ends, where the section reaches farthest across the tooth.
            shares = _ALL_OVER if piece.eased else np.array([0, 1e-3, 1 - 1e-3, 1])
            t = piece.start + (piece.end - piece.start) * shares
            for side in SIDES:
                climb = np.diff(Flank(self.gear, piece, side).cut(t, stations)[1])[:, ::2]
                least = least_climb * self.gear.module * np.diff(piece.at(t).y)[::2]
                if (dips := climb < least).any():
                    even = np.diff(self._even_link(side, piece, t, stations))[:, ::2]
                    fill = max(fill, float(((least - climb) / np.maximum(even - climb, 1e-12))[dips].max()))
        return min(fill, 1.0)

    def check(self) -> None:
        """Refuse a tooth that no solid could have."""
        gear, stations = self.gear, self.survey_stations
        angle = "spiral angle, or narrow the face" if gear.is_tapered else "helix angle"
        tight = "pair.teeth", f"Give the {gear.name} more teeth or a larger {angle}"
        if gear.pitch.meridian_curvature(stations).max() * self.depth > 1:
            cause = f"the {gear.name}'s throat is too sharp to carry teeth"
            if gear.is_tapered:
                raise DesignError("pair.center_distance", cause, "Lower the offset, or narrow the face")
            cure = "Move the face away from the throat, or change the helix or roller angles"
            raise DesignError("pair.face_offset", cause, cure)
        if self.least_root_radius < 0.3 * self.depth * gear.taper(gear.face[0]):
            raise DesignError(tight[0], f"the {gear.name}'s roots reach its axis", tight[1])
        try:
            height, azimuth = self.survey
        except FoldError as error:
            raise DesignError(tight[0], f"{error}: it is too tightly curved", tight[1]) from None
        # A tapered root slopes along the tooth, so a square cut finds its lowest point a little way up one fillet.
        above_the_bottom = height[..., 4:] if gear.is_tapered else height
        if np.diff(above_the_bottom).min() < -1e-9 * gear.module:
            raise DesignError(tight[0], f"the {gear.name}'s flanks fold over", tight[1])
        thickness = np.array(
            [
                np.interp(height[0, row], height[1, row], azimuth[1, row]) - azimuth[0, row]
                for row in range(len(stations))
            ]
        )
        if min(thickness.min(), (azimuth[1, :, -1] - azimuth[0, :, -1]).min()) < 1e-5 * gear.angular_pitch:
            raise DesignError(tight[0], f"the {gear.name}'s flanks cross below the tip", tight[1])
        if thickness[:, 2:].max() > gear.angular_pitch:
            raise DesignError(tight[0], f"the {gear.name}'s teeth run into each other", tight[1])

    @property
    def crease(self) -> float:
        """In degrees, the sharpest corner on the driving side, between the link and the head."""
        *_, link, head = self.gear.profile
        if link.name != "link":
            return 0.0
        stations = self.survey_stations
        step = 1e-4

        def slope(piece: Piece, t: float, along: float, up: float) -> Array:
            further = self.points(1, piece, t + up * (piece.end - piece.start), stations + along * self.gear.module)
            return further - self.points(1, piece, t, stations)

        along = slope(head, head.start, step, 0)
        below, above = (
            unit(cross(along, up)) for up in (-slope(link, link.end, 0, -step), slope(head, head.start, 0, step))
        )
        return float(np.degrees(np.arccos(np.minimum(dot(below, above), 1))).max())
