"""What every kind of teeth must answer. Code elsewhere asks these questions, and never which kind it has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, radians
from typing import Any, ClassVar, NamedTuple, Self

from ..design.model import Design
from ..design.racks import RackFigures
from ..design.standards.accuracy import Size, Tolerances
from .gear import Gear
from .layout import Angles, Layout
from .profile import Piece, Profile
from .relief import Relief, build_relief
from .vectors import Array


@dataclass(frozen=True)
class Rack:
    figures: RackFigures
    profiles: tuple[Profile, Profile]  # the pinion's and the wheel's

    @property
    def pressure_angle(self) -> float:
        return radians(self.figures.pressure_angle)


class Choices(NamedTuple):
    """What a design leaves open and only its meshing can decide."""

    roller_angles: Angles | None = None  # of an axoid layout
    limit_share: float = 0.5  # a face offset that is left out keeps the limit angle under this share of α
    stand_ins: tuple[tuple[str, Any], ...] = ()  # dotted keys with values, for defaults that the pair cannot have


class Running(NamedTuple):
    """Of a pair as it is mounted, without its reliefs."""

    backlash: float  # mm along the normal
    pressure_angle: float  # transverse on parallel shafts, and normal on crossed ones
    working_radii: tuple[float, float]


class ProfilePlace(NamedTuple):
    """Of a contact on the pinion."""

    angle: Array  # of the normal to the pitch surface
    height: Array  # above that surface
    climb: Array  # the height's rate by t


@dataclass(frozen=True)
class Toothing(ABC):
    """The teeth of one pair."""

    layout: Layout
    rack: Rack
    gears: tuple[Gear, Gear]

    name: ClassVar[str]
    accuracy_standard: ClassVar[str]
    contact_names: ClassVar[tuple[str, ...]]
    foreign_keys: ClassVar[tuple[str, ...]]  # of a design, which mean nothing for these teeth
    crosses_profile: ClassVar[bool]  # the contact runs from root to tip; otherwise along the face, at one height
    link_zone: ClassVar[float] = 0.0  # modules above and below the pitch surface, in which corners pass closely
    has_rollers: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def build(cls, design: Design, choices: Choices) -> Self: ...

    @classmethod
    @abstractmethod
    def stand_ins(cls, design: Design, refused: str) -> Iterator[tuple[str, Any]]:
        """Keys with values to try, where a default may be what made `build` or the teeth's check refuse a key."""

    @abstractmethod
    def tolerances(self, grade: int, size: Size, nearest: bool) -> Tolerances: ...

    def running(self, center_distance: float, shaft_angle: float) -> Running | None:
        """In closed form, for teeth that have one."""
        return None

    @abstractmethod
    def contact_name(self, piece: Piece) -> str:
        """Of the contact on a working piece of the pinion."""

    @abstractmethod
    def profile_place(
        self, piece: Piece, t: Array, along: Array, point: Array, normal: Array, d_t: Array
    ) -> ProfilePlace:
        """For points (t, L) of the pinion, with their normals and their derivatives by t."""

    @property
    @abstractmethod
    def head_area(self) -> float:
        """ρ_a l Δv of equation (14): the pinion's head from the pitch line to the tip, over the tooth's length."""

    @property
    @abstractmethod
    def center_distance_play(self) -> float:
        """In mm, about the error that moves the contact off its flank."""

    @property
    def tip_shortening(self) -> tuple[float, float]:
        """In modules."""
        return 0.0, 0.0

    @property
    def has_whole_teeth(self) -> bool:
        return True

    @property
    def has_plane_of_action(self) -> bool:
        """The flanks touch along lines in a plane, where system (11) is singular."""
        return False

    def smooth_height(self, height: Array) -> Array:
        """A measure of height in which the wheel's flank is smooth."""
        return height


def rack_backlash(design: Design, layout: Layout, figures: RackFigures) -> float | None:
    """What the center distance leaves for the rack to give of a stated backlash, in modules along the pitch line."""
    if (stated := design.pair.backlash) is None:
        return None
    return max(stated - layout.play, 0.0) / (layout.module * cos(radians(figures.pressure_angle)))


def lead_relief(design: Design, layout: Layout, rack: Rack, index: int) -> Relief:
    blank = layout.blanks[index]
    half = layout.face_widths[index] / 2
    lever = blank.teeth / 2 * blank.pitch_module(layout.face_offset) * cos(rack.pressure_angle)
    return build_relief(
        design.pair, index, (layout.face_offset - half, layout.face_offset + half), layout.module, lever
    )


def cut_gear(layout: Layout, index: int, profile: Profile, relief: Relief) -> Gear:
    return Gear.on(layout.blanks[index], layout.module, relief.face, profile, relief)
