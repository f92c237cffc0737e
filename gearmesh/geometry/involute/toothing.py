"""Involute teeth answer for themselves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import cos, nan
from typing import Any, Self

import numpy as np

from ...design.errors import DesignError
from ...design.model import Design
from ...design.racks import RackFigures, rack_figures
from ...design.standards.accuracy import Size, Tolerances, involute_tolerances
from ..profile import Piece
from ..relief import EdgeRelief, edge_relief
from ..toothing import Choices, ProfilePlace, Rack, Running, Toothing, cut_gear, lead_relief, rack_backlash
from ..vectors import Array, dot, norm
from .layout import lay_out_cylinders, stand_ins, tip_shortening
from .mounting import run_at
from .profile import Involute, basic_profile
from .rack import fitted

_LONGEST_TIP_RELIEF = 0.6  # of the flank's roll
_DEEPEST_TIP_RELIEF = 0.1  # modules


def _rack(figures: RackFigures, backlash: float | None) -> Rack:
    figures = fitted(replace(figures, backlash=backlash or 0.0))
    if figures.backlash > 1:
        raise DesignError("pair.backlash", "it is past the limit of about one module", "Give it in mm, such as 0.1")
    return Rack(figures, (basic_profile(figures),) * 2)


def _tip_relief(involute: Involute, depth: float, length: float | None) -> EdgeRelief:
    """`length` is of roll."""
    (foot, tip), module = involute.rolls, involute.module
    longest = _LONGEST_TIP_RELIEF * (tip - foot)
    shortest = 0.02 * (tip - foot)
    length = length or float(
        np.clip((tip - involute.roll_at_radius(involute.working_radius)) / 2, 5 * shortest, longest)
    )
    if not shortest <= length <= longest:
        cause = "it would eat the flank" if length > longest else "it is too short for the flank"
        raise DesignError(
            "pair.tip_relief_length", cause, f"Use {1.01 * shortest:.3g} to {0.99 * longest:.3g} mm of roll"
        )
    lever = involute.base_radius * cos(involute.base_helix_angle)
    arc = length * (tip - length / 2) / involute.base_radius
    start = float(involute.parameter(tip - length))
    found = edge_relief(
        "pair.tip_relief", depth, involute.profile[1], start, lever, min(arc, 5 * _DEEPEST_TIP_RELIEF * module)
    )
    return replace(found, length=length)


@dataclass(frozen=True)
class InvoluteToothing(Toothing):
    involutes: tuple[Involute, ...]
    parallel: bool

    name = "involute"
    accuracy_standard = "ISO 1328-1"
    contact_names = ("pitch",)
    foreign_keys = (
        "pair.face_offset",
        "pair.roller_angles",
        "pair.section",
        "pair.link_relief",
        "pair.spiral_angle",
        "pair.wheel_diameter",
    )
    crosses_profile = True

    @classmethod
    def build(cls, design: Design, choices: Choices) -> Self:
        if any(design.pair.link_relief or ()):
            raise DesignError("pair.link_relief", "involute teeth have no link", "Leave it out, or use pair.tip_relief")
        layout = lay_out_cylinders(design.pair, fitted(rack_figures(design.rack, 1.0)))
        figures = rack_figures(design.rack, layout.module)
        rack = _rack(figures, rack_backlash(design, layout, figures))
        involutes = []
        gears = []
        for index, blank in enumerate(layout.blanks):
            relief = lead_relief(design, layout, rack, index)
            shift, radius = layout.profile_shifts[index], layout.working_radii[index]
            shortening = tip_shortening(design.pair, layout)[index]
            at_tip = (design.pair.tip_relief or (0.0, 0.0))[index]
            # One that is too deep for the tip to hold is refused below, under its own key.
            taken = relief.greatest + min(at_tip, _DEEPEST_TIP_RELIEF * layout.module)
            involutes.append(Involute(blank, rack.figures, shift, radius, taken, shortening))
            if at_tip:
                length = design.pair.tip_relief_length and design.pair.tip_relief_length[index]
                relief = replace(relief, edge=_tip_relief(involutes[-1], at_tip, length))
            gears.append(cut_gear(layout, index, involutes[-1].profile, relief))
        return cls(layout, rack, (gears[0], gears[1]), tuple(involutes), design.pair.shaft_angle == 0)

    @classmethod
    def stand_ins(cls, design: Design, refused: str) -> Iterator[tuple[str, Any]]:
        return stand_ins(design.pair, refused)

    def tolerances(self, grade: int, size: Size, nearest: bool) -> Tolerances:
        return involute_tolerances(grade, size)

    def running(self, center_distance: float, shaft_angle: float) -> Running | None:
        return run_at(self.involutes, center_distance, None if self.parallel else shaft_angle)

    @property
    def tip_shortening(self) -> tuple[float, float]:
        return self.involutes[0].shortening, self.involutes[1].shortening

    def contact_name(self, piece: Piece) -> str:
        return "pitch"

    def profile_place(
        self, piece: Piece, t: Array, along: Array, point: Array, normal: Array, d_t: Array
    ) -> ProfilePlace:
        outward = point * np.array([[1], [1], [0]])
        radius = norm(outward)
        rise, climb = (dot(vector, outward) / radius for vector in (normal, d_t))
        return ProfilePlace(np.arcsin(rise), radius - self.involutes[0].working_radius, climb)

    @property
    def head_area(self) -> float:
        pinion = self.involutes[0]
        profile = (pinion.rolls[1] ** 2 - float(pinion.roll(0.0)) ** 2) / (2 * pinion.base_radius)
        return profile * self.gears[0].face_width / cos(pinion.base_helix_angle) if profile > 0 else nan

    @property
    def center_distance_play(self) -> float:
        return 0.2 * self.layout.module

    @property
    def has_plane_of_action(self) -> bool:
        return self.parallel

    def smooth_height(self, height: Array) -> Array:
        """The roll: in the height itself an involute is singular at its base circle."""
        wheel = self.involutes[1]
        return np.sqrt(np.maximum((wheel.radius + height) ** 2 - wheel.base_radius**2, 0))


def involutes_of(toothing: Toothing) -> tuple[Involute, ...]:
    """For the code that is about involutes alone."""
    assert isinstance(toothing, InvoluteToothing)
    return toothing.involutes
