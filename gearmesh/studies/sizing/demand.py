"""What a pair is asked to do."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi
from typing import Any

from ...design.errors import DesignError
from ...design.forms.studies import SIZE
from ...design.inches import MM_PER_INCH
from ...design.keys import merged
from ...design.limits import LEAST_BEVEL_ANGLE
from ...design.model import KEYS, Design
from ...design.racks import INVOLUTE_RACK, RackFigures, rack_figures
from ...design.standards.accuracy import ARC_GRADES
from ...rating.limits import materials
from ..workers import portable

SEARCHED = tuple(
    f"pair.{name}"
    for name in ("teeth", "face_width", "face_offset", "roller_angles", "transverse_module", "wheel_diameter")
)
PITCH = "pair.diametral_pitch"
REQUIRED_KEYS = {name: f"pair.{name}" for name in ("shaft_angle", "center_distance", "module", "herringbone")} | {
    name: f"load.{name}" for name in ("torque", "power", "speed", "life")
}
_SHAFT_STRESS = 50  # MPa in torsion, which leaves room for bending and a keyway: a rule of thumb


def shaft_diameter(torque: float) -> float:
    return float((16_000 * torque / (pi * _SHAFT_STRESS)) ** (1 / 3))


def given_module(module: float | None, changes: Mapping[str, Any]) -> float | None:
    if (pitch := KEYS[PITCH].kind.checked(PITCH, merged({}, changes).get(PITCH))) is None:
        return module
    if module:
        raise DesignError(PITCH, "it contradicts the module, in whose place it stands", "Keep one of the two")
    return MM_PER_INCH / float(pitch)


@dataclass(frozen=True)
class Demand:
    sample: Design  # all that is stated, on some pair
    ratio: float
    ratio_tolerance: float  # a share
    center_distance: float | None
    module: float | None
    max_diameter: float | None
    prefer: str
    is_bevel: bool = False  # the axes must meet
    straddled_pinion: bool = False
    is_mounted: bool = True  # on shafts and bearings that are chosen for it

    @classmethod
    def of(cls, inputs: Mapping[str, Any], changes: Mapping[str, Any], needs_duty: bool = True) -> "Demand":
        if searched := [key for key in SEARCHED if changes.get(key) is not None]:
            raise DesignError(searched[0], "the search chooses it", "Leave it out, and change the design afterwards")
        given = {
            name: changes.get(REQUIRED_KEYS.get(name, ""), value)
            for name, value in (dict.fromkeys(REQUIRED_KEYS) | dict(inputs)).items()
        }
        asked = SIZE.checked(given)
        if asked["torque"] and asked["power"]:
            raise DesignError("power", "it contradicts the torque, in whose place it stands", "Keep one of the two")
        if needs_duty and not (asked["torque"] or asked["power"]):
            raise DesignError("torque", "it is missing", "Give the torque at the pinion, or the power")
        if asked["herringbone"] and asked["shaft_angle"]:
            raise DesignError("herringbone", "it needs parallel shafts", "Leave it out, or leave the shaft angle at 0")
        module = given_module(asked["module"], changes)
        some = {"pair.teeth": (20, round(20 * min(asked["ratio"], 50))), "pair.center_distance": None}
        stated = {key: asked[name] or None for name, key in REQUIRED_KEYS.items()}
        stated["pair.module"] = None if module != asked["module"] else 4  # a diametral pitch stands in its place
        sample = portable(Design.from_values(merged(merged({}, changes), stated | some)))
        for material in materials(sample):
            material.check()
        found = cls(
            sample,
            asked["ratio"],
            asked["ratio_tolerance"] / 100,
            asked["center_distance"] or None,
            module,
            asked["max_diameter"],
            asked["prefer"],
            is_bevel=asked["center_distance"] == 0,
            straddled_pinion=bool(asked["straddled_pinion"]),
        )
        if found.is_bevel and not found.may_taper:
            cure = f"Use Novikov teeth with no helix angle, and a shaft angle of {LEAST_BEVEL_ANGLE:g}° or more"
            raise DesignError("center_distance", "0 asks for a bevel pair, which this cannot be", cure)
        if not found.is_involute and sample.accuracy.grade not in ARC_GRADES:
            raise DesignError(
                "accuracy.grade", "Novikov teeth have no such grade", f"Use {ARC_GRADES[0]} to {ARC_GRADES[-1]}"
            )
        if found.is_spur and (asked["herringbone"] or not found.is_involute):
            teeth = "a herringbone needs" if asked["herringbone"] else "Novikov teeth need"
            cure = "Leave it out" + ", or use the involute rack iso-53 for a spur pair" * (not asked["herringbone"])
            raise DesignError("pair.helix_angle", f"it is 0, and {teeth} a helix", cure)
        return found

    @cached_property
    def rack(self) -> RackFigures:
        return rack_figures(self.sample.rack, 4.0)

    @property
    def is_involute(self) -> bool:
        return self.rack.kind == "involute"

    @property
    def shaft_angle(self) -> float:
        return self.sample.pair.shaft_angle

    @property
    def helix_angle(self) -> float | None:
        return self.sample.pair.helix_angle

    @property
    def must_taper(self) -> bool:
        return self.is_bevel or self.sample.pair.is_tapered

    @property
    def may_taper(self) -> bool:
        """Whether bevel and hypoid pairs are among the candidates."""
        suits = not self.is_involute and self.helix_angle is None and self.shaft_angle >= LEAST_BEVEL_ANGLE
        return suits and (self.must_taper or not self.center_distance)

    def with_values(self, changes: Mapping[str, Any]) -> "Demand":
        return replace(self, sample=self.sample.with_values(changes))

    @property
    def with_involutes(self) -> "Demand | None":
        """The same duty for involute teeth, unless it has them or they cannot do it."""
        if self.is_involute or self.must_taper:
            return None
        of_arcs = [key for key in self.sample.values() if key.startswith("rack.") or key == "pair.link_relief"]
        values = {key: value for key, value in self.sample.values().items() if key not in of_arcs}
        return replace(self, sample=Design.from_values(values | {"rack.name": INVOLUTE_RACK}))

    @property
    def is_spur(self) -> bool:
        return self.helix_angle == 0 and not self.shaft_angle

    @property
    def halves(self) -> int:
        return 1 + self.sample.pair.herringbone

    @property
    def torque(self) -> float:
        """With the application factor."""
        return (self.sample.load.stated_torque or 0.0) * self.sample.load.application_factor
