"""Circular-arc teeth answer for themselves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import asin, cos, radians
from typing import Any, Self

import numpy as np

from ...design.errors import DesignError
from ...design.model import Design
from ...design.racks import rack_figures
from ...design.standards.accuracy import ARC_GRADES, Size, Tolerances, arc_tolerances
from ...design.tables.pair import PairTable
from ...design.tables.together import NOT_FOR_TAPERED_TEETH
from ..gear import Gear
from ..layout import Layout
from ..profile import Piece
from ..relief import EdgeRelief, edge_relief
from ..toothing import Choices, ProfilePlace, Toothing, cut_gear, lead_relief, rack_backlash
from ..vectors import Array
from .bevel import lay_out_cones
from .layout import lay_out, stand_ins, with_play
from .rack import build_rack, fitted

_LINK_RELIEF_SHARE = 0.4  # of the root arc from its corner to the contact point


def _link_relief(gear: Gear, depth: float) -> EdgeRelief:
    root = gear.root_arc
    if root is None or root.nominal is None:
        raise DesignError("pair.link_relief", f"the {gear.name}'s teeth have no root arc", "Give 0 for that wheel")
    span = _LINK_RELIEF_SHARE * (root.nominal - root.end)
    lever = gear.relief.lever * cos(root.end) / cos(root.nominal)
    found = edge_relief("pair.link_relief", depth, root, root.end + span, lever, gear.module * root.speed * abs(span))
    above = [piece for piece in gear.profile if piece.name in ("link", "chamfer")]
    if not above:
        return found
    fades = float(root.at(root.end).y), float(above[-1].at(above[-1].end).y)
    return replace(found, fades=fades, eased=gear.is_tapered)


def _refuse_involute_keys(pair: PairTable) -> None:
    if any(pair.tip_relief or ()):
        cause = "a Novikov contact does not pass over the tips"
        raise DesignError("pair.tip_relief", cause, "Leave it out, or use pair.link_relief")
    for key, stated in (("profile_shift", pair.profile_shift), ("tip_shortening", pair.tip_shortening)):
        if stated and any(stated):
            cure = "Leave it out" if pair.is_tapered else 'Leave it out, or use rack.name = "iso-53"'
            raise DesignError(f"pair.{key}", "it is for involute racks", cure)


@dataclass(frozen=True)
class NovikovToothing(Toothing):
    name = "novikov"
    accuracy_standard = "GB/T 15753"
    contact_names = ("head", "root")
    foreign_keys = tuple(
        f"pair.{name}" for name in ("profile_shift", "tip_shortening", "tip_relief", "tip_relief_length")
    )
    crosses_profile = False
    link_zone = 0.3
    has_rollers = True

    @classmethod
    def _lay_out(cls, design: Design, choices: Choices) -> Layout:
        # Only the module's band in a standard is still unknown, and the pressure angle does not depend on it.
        pressure_angle = radians(rack_figures(design.rack, 1.0).pressure_angle)
        return lay_out(design.pair, choices.limit_share * pressure_angle, choices.roller_angles)

    @classmethod
    def build(cls, design: Design, choices: Choices) -> Self:
        _refuse_involute_keys(design.pair)
        if design.accuracy.grade not in ARC_GRADES:
            cause = f"{cls.accuracy_standard} has no grade {design.accuracy.grade}"
            raise DesignError("accuracy.grade", cause, f"Use {ARC_GRADES[0]} to {ARC_GRADES[-1]} for Novikov teeth")
        layout = cls._lay_out(design, choices)
        figures = fitted(rack_figures(design.rack, layout.module))
        layout = with_play(design.pair, layout, build_rack(figures).figures) if layout.spread else layout
        rack = build_rack(figures, rack_backlash(design, layout, figures))

        def gear(index: int) -> Gear:
            profile = rack.profiles[index]
            if layout.blanks[index].section == "published":
                profile = tuple(replace(piece, foot=None) for piece in profile if piece.works)
            elif layout.blanks[index].section == "tapered":
                profile = tuple(replace(piece, eased=piece.blends) for piece in profile)
            plain = cut_gear(layout, index, profile, lead_relief(design, layout, rack, index))
            depth = (design.pair.link_relief or (0.0, 0.0))[index]
            return replace(plain, relief=replace(plain.relief, edge=_link_relief(plain, depth))) if depth else plain

        return cls(layout, rack, (gear(0), gear(1)))

    @classmethod
    def stand_ins(cls, design: Design, refused: str) -> Iterator[tuple[str, Any]]:
        return stand_ins(design.pair, refused)

    def tolerances(self, grade: int, size: Size, nearest: bool) -> Tolerances:
        return arc_tolerances(grade, size, self.rack.figures.kind == "one-line", nearest)

    def contact_name(self, piece: Piece) -> str:
        return piece.name

    def profile_place(
        self, piece: Piece, t: Array, along: Array, point: Array, normal: Array, d_t: Array
    ) -> ProfilePlace:
        place, rate, _ = piece.derivatives(t)
        module = self.layout.module * self.gears[0].taper(along)
        return ProfilePlace(t, module * place.y, module * rate.y)

    @property
    def head_area(self) -> float:
        pinion = self.gears[0]
        head = pinion.working_pieces[-1]
        pitch_line = asin(np.clip(-head.origin[1] / head.radius, -1, 1))
        return pinion.module * head.speed * (head.end - pitch_line) * pinion.trace_length(*pinion.face)

    @property
    def center_distance_play(self) -> float:
        return self.layout.module * (0.4 * (self.rack.figures.root_radius - self.rack.figures.head_radius))

    @property
    def has_whole_teeth(self) -> bool:
        """The published section gives a tooth its working arcs only."""
        return self.gears[0].section != "published"


@dataclass(frozen=True)
class TaperedToothing(NovikovToothing):
    """Of a bevel or hypoid pair."""

    name = "tapered"
    foreign_keys = (*NovikovToothing.foreign_keys, *(f"pair.{name}" for name in NOT_FOR_TAPERED_TEETH))
    has_rollers = False

    @classmethod
    def _lay_out(cls, design: Design, choices: Choices) -> Layout:
        return lay_out_cones(design.pair)

    @classmethod
    def stand_ins(cls, design: Design, refused: str) -> Iterator[tuple[str, Any]]:
        return iter(())
