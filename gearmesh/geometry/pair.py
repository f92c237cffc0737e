"""A pair of gears on their shafts.

The pinion turns about z. The wheel's axis passes through (0, a, 0) along (sin γ, 0, cos γ). Everything is
computed for a left-hand pinion; a right-hand pair is its mirror image, x → −x, applied on the way out.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, degrees, pi, radians, sin, tan
from typing import NamedTuple

import numpy as np

from ..design.model import Design
from ..design.racks import rack_figures
from ..design.standards.accuracy import Size, Tolerances, center_distance_tolerance
from ..design.standards.scopes import beyond_scope
from ..design.tables.pair import ErrorsTable
from .gear import Gear
from .herringbone import check_herringbone
from .involute.toothing import InvoluteToothing
from .layout import Layout
from .novikov.toothing import NovikovToothing, TaperedToothing
from .relief import ArcForm
from .tooth import Tooth
from .toothing import Choices, Rack, Running, Toothing
from .vectors import Array

# By the rack's kind.
TOOTHINGS: dict[str, type[Toothing]] = {
    "two-line": NovikovToothing,
    "one-line": NovikovToothing,
    "involute": InvoluteToothing,
}
NO_CHOICES = Choices()


@dataclass(frozen=True)
class Shaft:
    """Where a wheel's own frame stands: tilted about y, then moved."""

    tilt: float
    origin: Array  # (3, 1)
    lean: Array | None = None  # (3, 3): a further rotation, after the tilt

    @cached_property
    def rotation(self) -> Array:
        tilted = np.array([[cos(self.tilt), 0, sin(self.tilt)], [0, 1, 0], [-sin(self.tilt), 0, cos(self.tilt)]])
        return tilted if self.lean is None else self.lean @ tilted

    @property
    def axis(self) -> Array:
        return self.rotation[:, 2:]

    def place(self, points: Array) -> Array:
        return self.rotation @ points + self.origin

    def local(self, points: Array) -> Array:
        return self.rotation.T @ (points - self.origin)

    def matrix(self, turn: float, mirror: Array) -> Array:
        """4×4, for a body that is turned about its own axis and has been mirrored as the pair is."""
        spin = np.array([[cos(turn), -sin(turn), 0], [sin(turn), cos(turn), 0], [0, 0, 1]])
        matrix = np.eye(4)
        matrix[:3, :3] = mirror * (self.rotation @ spin) * mirror.T
        matrix[:3, 3:] = mirror * self.origin
        return matrix


class Deflection(NamedTuple):
    """How load and heat have moved the wheel against the pinion, in the fixed frame."""

    shift: tuple[float, float, float]  # mm, of the pitch point at mid-face
    turn: tuple[float, float, float]  # radians about that point, as a vector
    bows: tuple[tuple[float, float], ...]  # each wheel's, as `Relief.bow`, about the middle of its teeth

    def for_half(self, half: int, mid_face: float) -> "Deflection":
        """As a herringbone's upper (1) or lower (−1) half feels it, whose middle is `mid_face` mm from the groove's.

        Its pinion floats, and so takes up what moves along the axes.
        """
        about_x, about_y, _ = self.turn
        x = self.shift[0] + (half - 1) * mid_face * about_y
        y = self.shift[1] - (half - 1) * mid_face * about_x
        pinion, wheel = ((half * slope + 2 * bend * mid_face, bend) for slope, bend in self.bows)
        return Deflection((x, y, 0.0), (half * about_x, half * about_y, 0.0), (pinion, wheel))

    def skew(self, pressure_angle: float) -> float:
        """The error of the shaft angle in radians that parts parallel involutes as this does."""
        return self.turn[1] - self.turn[0] * tan(pressure_angle)

    @property
    def rotation(self) -> Array:
        """(3, 3), by Cayley's formula."""
        half = np.cross(np.eye(3), self.turn) / 2
        return np.asarray(np.linalg.solve(np.eye(3) - half, np.eye(3) + half), float)


@dataclass(frozen=True)
class Pair:
    design: Design
    toothing: Toothing
    choices: Choices = NO_CHOICES
    half: int = 1  # −1 is a herringbone's lower half, seen in the mirror that makes it an upper one
    deflection: Deflection | None = None
    measured: tuple[tuple[ArcForm, ...], ...] = ()  # of each wheel, if either was measured

    @property
    def layout(self) -> Layout:
        return self.toothing.layout

    @property
    def rack(self) -> Rack:
        return self.toothing.rack

    @cached_property
    def _own_deflection(self) -> Deflection | None:
        if self.deflection and self.is_herringbone:
            return self.deflection.for_half(self.half, self.layout.face_offset)
        return self.deflection

    @cached_property
    def gears(self) -> tuple[Gear, Gear]:
        if not (self._own_deflection or self.measured):
            return self.toothing.gears
        bows = self._own_deflection.bows if self._own_deflection else ((0.0, 0.0),) * 2
        pinion, wheel = (
            replace(gear, relief=replace(gear.relief, bow=bow, measured=forms))
            for gear, bow, forms in zip(self.toothing.gears, bows, self.measured or ((), ()), strict=True)
        )
        return pinion, wheel

    @property
    def pitch_point(self) -> Array:
        """(3, 1): on the pinion's pitch surface at mid-face, in the fixed frame."""
        return self.pinion.frame(np.array([self.layout.face_offset])).origin

    @property
    def center_distance(self) -> float:
        return self.layout.center_distance

    @property
    def pinion(self) -> Gear:
        return self.gears[0]

    @property
    def wheel(self) -> Gear:
        return self.gears[1]

    @property
    def module(self) -> float:
        return self.layout.module

    @property
    def speed_ratio(self) -> float:
        """z1 / z2: the wheel's ideal angle per angle of the pinion."""
        return self.pinion.teeth / self.wheel.teeth

    @property
    def overlap(self) -> float:
        return min(self.layout.face_widths) * abs(self.pinion.advance) / pi

    @property
    def untouched_face(self) -> tuple[float, float]:
        """The stations between which neither wheel has an end relief."""
        starts, ends = zip(*(gear.relief.untouched for gear in self.gears), strict=True)
        return max(starts), min(ends)

    @property
    def backlash(self) -> float:
        """Nominal, in mm along the normal."""
        return self.rack.figures.backlash * self.module * cos(self.rack.pressure_angle) + self.layout.play

    @property
    def backlash_as_cut(self) -> tuple[float, float]:
        """The least and the most in mm along the normal, with the thickness allowances and at the nominal distance."""
        pinion, wheel = (gear.thickness_allowance or (0.0, 0.0) for gear in (self.design.pinion, self.design.wheel))
        return self.backlash + pinion[0] + wheel[0], self.backlash + pinion[1] + wheel[1]

    @property
    def lever(self) -> float:
        """About how far the wheel's flank moves along its normal per radian."""
        return self.wheel.teeth / 2 * self.wheel.pitch_module(self.layout.face_offset) * cos(self.rack.pressure_angle)

    @property
    def has_whole_teeth(self) -> bool:
        return self.toothing.has_whole_teeth

    @cached_property
    def teeth(self) -> tuple[Tooth, Tooth]:
        return Tooth(self.pinion), Tooth(self.wheel)

    @property
    def is_tapered(self) -> bool:
        return self.design.pair.is_tapered

    @property
    def mean_radii(self) -> tuple[float, float]:
        """In mm, of the two pitch surfaces at mid-face."""
        pinion, wheel = (float(gear.pitch.meridian(self.layout.face_offset).radius) for gear in self.gears)
        return pinion, wheel

    def placing_tolerance(self, nearest: bool = False) -> float | None:
        """±f_a in mm for its grade, of the center distance and of each mounting distance.

        The offset of a tapered pair says nothing of its size, so it takes that of cylinders with its mean radii.
        """
        size = sum(self.mean_radii) if self.is_tapered else self.center_distance
        return center_distance_tolerance(self.design.accuracy.grade, size, nearest)

    @property
    def is_herringbone(self) -> bool:
        return self.design.pair.herringbone

    @cached_property
    def errors(self) -> ErrorsTable:
        """As the teeth feel them. A herringbone's pinion floats, which takes up the axial ones."""
        errors = self.design.errors
        if self.is_herringbone:
            errors = ErrorsTable(center_distance=errors.center_distance, shaft_angle=self.half * errors.shaft_angle)
        if (moved := self._own_deflection) and self.toothing.has_plane_of_action:
            # In a plane of action, every pose is one of these errors.
            running = self.toothing.running(self.center_distance, 0.0)
            assert running
            further = {
                "center_distance": errors.center_distance + moved.shift[1],
                "shaft_angle": errors.shaft_angle + degrees(moved.skew(running.pressure_angle)),
                "wheel_axial": errors.wheel_axial + moved.shift[2],
            }
            errors = errors.model_copy(update=further)
        return errors

    @property
    def has_errors(self) -> bool:
        return any(self.errors.model_dump().values())

    @property
    def has_like_flanks(self) -> bool:
        """Whether half a turn about the shafts' common normal takes the driving flanks onto the coasting ones."""
        centred = all(abs(sum(gear.face)) < 1e-12 * gear.face_width for gear in self.gears)
        return centred and not (self.errors.pinion_axial or self.errors.wheel_axial or self.deflection or self.measured)

    @cached_property
    def running(self) -> Running | None:
        """As assembled, with the errors."""
        distance = self.center_distance + self.errors.center_distance
        return self.toothing.running(distance, self.shafts[1].tilt)

    @property
    def is_cylindrical(self) -> bool:
        return all(gear.pitch.is_cylinder for gear in self.gears)

    def tolerances(self, index: int, nearest: bool = False) -> Tolerances:
        """For its grade, at mid-face."""
        return self.toothing.tolerances(self.design.accuracy.grade, self._size(index), nearest)

    def beyond_accuracy_standard(self, index: int) -> list[str]:
        """A phrase for each of a wheel's sizes that the standard of its tolerances does not cover."""
        gear = self.gears[index]
        helix_angle = gear.spiral_angle(gear.mid_face) if self.is_tapered else abs(gear.helix_angle)
        sizes = self._size(index)._asdict() | {"teeth": gear.teeth, "helix_angle": round(degrees(helix_angle), 9)}
        return beyond_scope(self.toothing.accuracy_standard, sizes)

    def _size(self, index: int) -> Size:
        return Size(2 * self.mean_radii[index], self.module, self.gears[index].face_width)

    def check_teeth(self) -> None:
        for tooth in self.teeth if self.has_whole_teeth else ():
            tooth.check()

    @cached_property
    def shafts(self) -> tuple[Shaft, Shaft]:
        """As assembled, with the errors and any deflection."""
        pinion, wheel = self._shafts(1.0)
        moved = self._own_deflection
        if not moved or self.toothing.has_plane_of_action:
            return pinion, wheel
        origin = self.pitch_point + moved.rotation @ (wheel.origin - self.pitch_point) + np.reshape(moved.shift, (3, 1))
        return pinion, Shaft(wheel.tilt, origin, moved.rotation)

    @cached_property
    def nominal_shafts(self) -> tuple[Shaft, Shaft]:
        return self._shafts(0.0)

    def _shafts(self, share: float) -> tuple[Shaft, Shaft]:
        errors = self.errors
        tilt = radians(self.design.pair.shaft_angle + share * errors.shaft_angle)
        along = share * errors.wheel_axial
        apart = self.center_distance + share * errors.center_distance
        return (
            Shaft(0.0, np.array([[0], [0], [share * errors.pinion_axial]])),
            Shaft(tilt, np.array([[along * sin(tilt)], [apart], [along * cos(tilt)]])),
        )

    @property
    def mirror(self) -> Array:
        """Multiply vectors (3, n) by this to get the hand that the design asks for."""
        return np.array([[-1.0 if self.design.pair.hand == "right" else 1.0], [1], [1]])

    def pose(self, index: int, angle: float) -> Array:
        """The 4×4 matrix that places a body of the design's own hand, at α1 (index 0) or α2 (index 1)."""
        return self.shafts[index].matrix(-self.gears[index].sign * angle, self.mirror)


def toothing_for(rack_kind: str, is_tapered: bool) -> type[Toothing]:
    toothing = TOOTHINGS[rack_kind]
    return TaperedToothing if is_tapered and toothing is NovikovToothing else toothing


def toothing_of(design: Design) -> type[Toothing]:
    return toothing_for(rack_figures(design.rack, 1.0).kind, design.pair.is_tapered)


def build_pair(design: Design, choices: Choices = NO_CHOICES) -> Pair:
    check_herringbone(design.pair)
    settled = design.with_values(dict(choices.stand_ins)) if choices.stand_ins else design
    return Pair(design, toothing_of(settled).build(settled, choices), choices)
