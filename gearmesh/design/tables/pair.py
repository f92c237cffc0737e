"""The pair's layout, its rack, and how exactly it is made and assembled."""

from math import cos, radians
from typing import Annotated, Any

from .. import limits
from ..inches import MM_PER_INCH
from ..standards.spirals import USUAL_SPIRAL, usual_spiral_angle
from ..values import Choice, Flag, Number, Text, ToothCounts, Two
from .base import Both, Table

_STEEP = limits.STEEPEST_ANGLE


# fmt: off
class PairTable(Table):
    teeth: Annotated[tuple[int, int], ToothCounts(
        "Teeth", "Tooth counts of the pinion, which drives, and of the wheel.", "", *limits.TEETH, True)]
    module: Annotated[float | None, Number(
        "Module", "Normal module of the rack, where the face is nearest the throat. With a spiral angle, the mean "
        "one, at mid-face.", "mm", *limits.MODULE)] = None
    diametral_pitch: Annotated[float | None, Number(
        "Diametral pitch", "Teeth per inch of pitch diameter, in the normal section; in place of the module.",
        "1/in", 0.254, 508)] = None
    transverse_module: Annotated[float | None, Number(
        "Transverse module", "On parallel shafts, in place of the module, which is this times cos β.",
        "mm", *limits.MODULE)] = None
    wheel_diameter: Annotated[float | None, Number(
        "Wheel diameter", "The mean pitch diameter of a bevel or hypoid wheel; in place of the module.",
        "mm", 0.1, 1e6)] = None
    center_distance: Annotated[float | None, Number(
        "Center distance", "Shortest distance between the shafts. With a module too, the helix angle follows, or "
        "an involute pair's profile shifts; with those too, the backlash. With a spiral angle it is the offset, "
        "and 0 when left out.", "mm", 0, 1e6)] = None
    shaft_angle: Annotated[float, Number(
        "Shaft angle", "Angle between the shafts; 0 is parallel. With a spiral angle it is 90 when left out.",
        "°", 0, 90)] = 0.0
    helix_angle: Annotated[float | None, Number(
        "Helix angle", "The pinion's, at the throat. Given, a Novikov pair is exactly conjugate; left out on "
        "crossed shafts, the teeth follow the axoids.", "°", -_STEEP, _STEEP)] = None
    spiral_angle: Annotated[float | None, Number(
        "Spiral angle", "The pinion's, at mid-face. In place of the helix angle, it makes a bevel or hypoid pair "
        "with tapered teeth.", "°", 0, _STEEP)] = None
    hand: Annotated[str, Choice(
        "Hand", "The pinion's hand, for a positive helix or spiral angle.", ("right", "left"))] = "right"
    face_width: Annotated[Both | None, Two(
        "Face width", "Along the pitch surface's generator; one value serves both wheels.",
        "mm", 0.01, 40000, one_serves_both=True)] = None
    herringbone: Annotated[bool, Flag(
        "Herringbone", "Two halves of opposite hands, on parallel shafts. The face width is one half's.")] = False
    groove: Annotated[float | None, Number(
        "Groove", "The gap between a herringbone's halves; 0 joins them. Left out, what a hob needs.",
        "mm", 0, 5000)] = None
    face_offset: Annotated[float | None, Number(
        "Face offset", "From the throat to the middle of the face, along the generator. Needed near 90°.",
        "mm", -1e5, 1e5)] = None
    roller_angles: Annotated[Both | None, Two(
        "Roller angles", "Helix angles of the two rolling tools. They shape the pitch hyperboloids.",
        "°", -_STEEP, _STEEP)] = None
    section: Annotated[str | None, Choice(
        "Section", "Where the rack's profile lies: square to the tooth, or as in equations (9), (10), "
        "which make no solids.", ("normal", "published"))] = None
    backlash: Annotated[float | None, Number(
        "Backlash", "Total play along the contact normal; the rack's own when left out.", "mm", 0, 50)] = None
    profile_shift: Annotated[Both | None, Two(
        "Profile shift", "Involute racks only. Left out, it follows from a module and a center distance, "
        "or is 0.", "modules", -limits.PROFILE_SHIFT, limits.PROFILE_SHIFT)] = None
    tip_shortening: Annotated[Both | str | None, Two(
        "Tip shortening", 'Involute racks only. Taken off the tip radius; "clearance" takes what keeps the '
        "rack's clearance.", "modules", 0, 2, words=("clearance",))] = None
    crowning: Annotated[Both, Two(
        "Crowning", "Depth of a parabola along the face, at its ends, on each flank.", "mm", 0, 15)] = (0.0, 0.0)
    end_relief: Annotated[Both, Two(
        "End relief", "Depth taken off each flank at both ends of the face.", "mm", 0, 15)] = (0.0, 0.0)
    end_relief_length: Annotated[Both | None, Two(
        "Relief length", "Over which the end relief runs out; a tenth of the face when left out.",
        "mm", 0.001, 20000, one_serves_both=True)] = None
    tip_relief: Annotated[Both | None, Two(
        "Tip relief", "Involute racks only. Depth taken off each flank at the tip, along the normal.",
        "mm", 0, 15)] = None
    tip_relief_length: Annotated[Both | None, Two(
        "Tip relief length", "Length of roll over which the tip relief runs out; half the addendum's when left out.",
        "mm", 0.001, 2000, one_serves_both=True)] = None
    link_relief: Annotated[Both | None, Two(
        "Link relief", "Novikov racks only. Depth taken off the corner where a root arc begins.", "mm", 0, 15)] = None

    def model_post_init(self, _: Any) -> None:
        if self.is_tapered and "shaft_angle" not in self.model_fields_set:
            self.__dict__["shaft_angle"] = 90.0

    @property
    def usual_spiral_angle(self) -> int:
        """In degrees: one that suits its teeth and its offset, if they were tapered."""
        module = self.normal_module(0.0)
        diameter = self.wheel_diameter or (module and module * self.teeth[1] / cos(radians(USUAL_SPIRAL)))
        offset_share = (self.center_distance or 0.0) / diameter if diameter else 0.0
        return usual_spiral_angle(self.teeth, self.shaft_angle or 90.0, offset_share)

    @property
    def mean_spiral_angle(self) -> float:
        """In degrees: the stated one, or else the usual one."""
        return self.usual_spiral_angle if self.spiral_angle is None else self.spiral_angle

    @property
    def taper_cure(self) -> str:
        return f"For a bevel or hypoid pair, give pair.spiral_angle, such as {self.usual_spiral_angle}"

    @property
    def is_tapered(self) -> bool:
        """Whether it is a bevel or hypoid pair, whose teeth grow with their pitch."""
        return self.spiral_angle is not None or self.wheel_diameter is not None

    def normal_module(self, helix_angle: float) -> float | None:
        """As stated by any of its three keys, for a helix angle in radians."""
        if self.module or self.diametral_pitch:
            return self.module or MM_PER_INCH / (self.diametral_pitch or 1)
        return self.transverse_module and self.transverse_module * cos(helix_angle)

    @property
    def module_key(self) -> str | None:
        """The key that states the module, or stands in its place."""
        names = ("module", "diametral_pitch", "transverse_module", "wheel_diameter")
        return next((f"pair.{name}" for name in names if getattr(self, name)), None)


class RackTable(Table):
    name: Annotated[str | None, Text(
        "Standard rack", "A rack that ships with gearmesh. Figures given beside it replace its own.")] = None
    file: Annotated[str | None, Text("Rack file", "A rack file, relative to the design file.")] = None
    kind: Annotated[str | None, Choice(
        "Kind", "Novikov with two lines of action (head and root on both wheels) or one (head on the "
        "pinion only), or involute.", ("two-line", "one-line", "involute"))] = None
    pressure_angle: Annotated[float | None, Number(
        "Pressure angle", "α: angle of the contact normal to the pitch line.", "°", 5, 45)] = None
    addendum: Annotated[float | None, Number(
        "Addendum", "h_a: height of the tip above the pitch line.", "modules", 0.1, 3)] = None
    dedendum: Annotated[float | None, Number(
        "Dedendum", "h_f: depth of the root below the pitch line.", "modules", 0, 3)] = None
    head_radius: Annotated[float | None, Number(
        "Head radius", "ρ_a: radius of the convex arc.", "modules", 0.1, 10)] = None
    root_radius: Annotated[float | None, Number(
        "Root radius", "ρ_f: radius of the concave arc, a little over the head's.", "modules", 0.1, 10)] = None
    head_offset: Annotated[float | None, Number(
        "Head offset", "l_a: how far the head arc's centre lies beyond the tooth's middle.",
        "modules", -2, 10)] = None
    head_shift: Annotated[float | None, Number(
        "Head shift", "x_a: height of the head arc's centre above the pitch line.", "modules", -3, 3)] = None
    backlash: Annotated[float | None, Number(
        "Rack backlash", "j: play along the pitch line.", "modules", 0, 1)] = None
    head_end: Annotated[float | None, Number(
        "Head ends at", "Height at which the head arc meets a curved link. Left out, the link is straight.",
        "modules", 0.001, 2)] = None
    root_start: Annotated[float | None, Number(
        "Root starts at", "Depth at which a curved link meets the root arc.", "modules", 0.001, 2)] = None
    wheel_addendum: Annotated[float | None, Number(
        "Wheel addendum", "One-line racks: height of the wheel's tip.", "modules", -1, 2)] = None
    wheel_dedendum: Annotated[float | None, Number(
        "Wheel dedendum", "One-line racks: depth of the wheel's root.", "modules", 0.1, 4)] = None
    chamfer_height: Annotated[float | None, Number(
        "Tip chamfer", "One-line racks: height of the chamfer on the wheel's tip.", "modules", 0, 1)] = None
    chamfer_angle: Annotated[float | None, Number(
        "Chamfer angle", "One-line racks: the chamfer's angle to the tooth's middle.", "°", 1, 80)] = None
    tool_tip_radius: Annotated[float | None, Number(
        "Tool tip radius", "Involute racks: radius of the tool's tip, which cuts the fillet.",
        "modules", 0, 2)] = None


class ErrorsTable(Table):
    center_distance: Annotated[float, Number(
        "Center distance", "Positive moves the shafts apart. On a bevel or hypoid pair it is the error of the offset.",
        "mm", -100, 100)] = 0.0
    shaft_angle: Annotated[float, Number(
        "Shaft angle", "Positive widens the angle between the shafts.", "°", -10, 10)] = 0.0
    pinion_axial: Annotated[float, Number(
        "Pinion axial", "Shift of the pinion along its own z axis. On a bevel or hypoid pair it lengthens the "
        "mounting distance.", "mm", -100, 100)] = 0.0
    wheel_axial: Annotated[float, Number(
        "Wheel axial", "Shift of the wheel along its own z axis. On a bevel or hypoid pair it lengthens the "
        "mounting distance.", "mm", -100, 100)] = 0.0


class AccuracyTable(Table):
    grade: Annotated[int, Number(
        "Accuracy grade", "Lower is finer: 4 to 8 of GB/T 15753 for Novikov teeth, a class of ISO 1328-1 for "
        "involute ones.", "", 1, 11, whole=True)] = 7
