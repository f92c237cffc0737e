"""One wheel: its material, and how it sits on its shaft."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import field_serializer, field_validator

from ..errors import DesignError
from ..forms.allowance import Allowance
from ..forms.shafts import Designations, ShaftSteps, Step
from ..standards.finishes import FINISHES
from ..standards.materials import KINDS, QUALITIES, Hardness, brinell, usual_properties
from ..standards.splines import SplineSize
from ..stated import Stated
from ..values import Choice, Number, Text, Two
from .base import FOLLOWS, OWN_FACTOR, Both, Table

KIND_PROPERTIES = ("elastic_modulus", "poisson_ratio", "density", "conductivity", "specific_heat")
KEYWAY = Choice(
    "Keyway", "The usual parallel key for the bore, of DIN 6885-1; in place of a width and a depth.", ("standard",)
)
_CORE_HARDNESS = 280  # HB, under a hard case


# fmt: off
class MaterialTable(Table):
    name: Annotated[str | None, Text("Steel's name", "For the sheets, such as 18CrNiMo7-6.")] = None
    kind: Annotated[str, Choice(
        "Material", 'It sets the endurance limits and the defaults below. "carbon" and "alloy" are through-hardened '
        "steels.",
        tuple(KINDS))] = "alloy"
    quality: Annotated[str, Choice("Quality", "Of ISO 6336-5: modest, usual or exacting.", QUALITIES)] = "MQ"
    hardness: Annotated[float, Hardness(
        "Hardness", "Of the flanks. Left out, a usual one for the kind.", "HB", 1, 1000)] = FOLLOWS
    contact_limit: Annotated[float | None, Number(
        "Contact limit", "σ_Hlim, in place of the kind's.", "MPa", 1, 5000)] = None
    bending_limit: Annotated[float | None, Number(
        "Bending limit", "σ_Flim, in place of the kind's.", "MPa", 1, 2000)] = None
    elastic_modulus: Annotated[float, Number(
        "Elastic modulus", "Young's modulus. Left out, the kind's.", "MPa", 100, 1.2e6)] = FOLLOWS
    poisson_ratio: Annotated[float, Number("Poisson's ratio", "Left out, the kind's.", "", 0, 0.49)] = FOLLOWS
    yield_strength: Annotated[float | None, Number(
        "Yield strength", "Left out, a rough 2.5 MPa for each HB, or 1.6 for nodular iron.", "MPa", 1, 1e4)] = None
    density: Annotated[float, Number(
        "Density", "For the mass. Left out, the kind's.", "kg/m³", 500, 25_000)] = FOLLOWS
    conductivity: Annotated[float, Number(
        "Conductivity", "Of heat, for the contact temperature. Left out, the kind's.", "W/mK", 0.05, 500)] = FOLLOWS
    specific_heat: Annotated[float, Number(
        "Specific heat", "For the contact temperature. Left out, the kind's.", "J/kgK", 100, 5000)] = FOLLOWS

    def model_post_init(self, _: Any) -> None:
        self.__dict__["hardness"] = self.hardness or brinell(KINDS[self.kind].usual, KINDS[self.kind].scale)
        usual = usual_properties(self.kind)
        self.__dict__.update({name: usual[name] for name in KIND_PROPERTIES if getattr(self, name) is None})

    def check(self, table: str) -> None:
        if self.kind == "other" and not (self.contact_limit and self.bending_limit):
            cause = 'the kind "other" has no limits of its own'
            key = f"{table}.{'bending' if self.contact_limit else 'contact'}_limit"
            raise DesignError(key, cause, "Give both contact_limit and bending_limit, or choose another kind")
        if isinstance(self.hardness, Stated) and self.hardness.stated.endswith("HRC") and self.kind != "case-hardened":
            cure = f'Give it in HB or HV, or set {table}.kind = "case-hardened"'
            raise DesignError(f"{table}.hardness", f'HRC does not fit the kind "{self.kind}"', cure)

    @property
    def core_yields_at(self) -> float:
        return self._yield_at(_CORE_HARDNESS if KINDS[self.kind].soft_core else self.hardness)

    @property
    def yields_at(self) -> float:
        return self._yield_at(self.hardness)

    def _yield_at(self, hardness: float) -> float:
        return self.yield_strength or usual_properties(self.kind)["yield_per_brinell"] * hardness


class KeywayTable(Table):
    width: Annotated[float | None, Number("Keyway width", "The keyway lies along +y.", "mm", 0.1, 1e4)] = None
    depth: Annotated[float | None, Number(
        "Keyway depth", "From the bore's circle to the keyway's bottom, on its middle.", "mm", 0.05, 1e4)] = None


class StandardKeyway(KeywayTable):
    """Stated as `keyway = "standard"`. Its sizes follow from the bore."""


class HubTable(Table):
    diameter: Annotated[float | None, Number(
        "Hub diameter", "A boss round the bore. With no bore it is a shank.", "mm", 0.1, 1e6)] = None
    length: Annotated[float | None, Number(
        "Hub length", "How far it stands out from the wheel's face.", "mm", 0.01, 1e4)] = None
    end: Annotated[str, Choice(
        "Hub end", "On which face it stands; upper is towards +z.", ("upper", "lower", "both"))] = "upper"


class BoltsTable(Table):
    count: Annotated[int | None, Number(
        "Bolts", "How many holes hold a ring wheel to its hub. The first lies on +y.", "", 3, 200, whole=True)] = None
    diameter: Annotated[float | None, Number("Bolt holes", "Their diameter. They go through.", "mm", 0.1, 1e3)] = None
    circle: Annotated[float | None, Number("Bolt circle", "The diameter through their centres.", "mm", 1, 1e6)] = None


class SplineTable(Table):
    size: Annotated[str | None, SplineSize(
        "Spline", "A straight-sided bore: z×d×D of GOST 1139-80, such as 8x32x36, or z×d×D×b of your own.")] = None
    length: Annotated[float | None, Number(
        "Spline length", "Over which shaft and bore engage.", "mm", 0.1, 1e4)] = None
    torque_variation: Annotated[float, Number(
        "Torque variation", "Amplitude of the torque, as a share of its mean.", "", 0, 0.99)] = 0.2
    layer: Annotated[float | str, Number(
        "Spline finish", "λ of the rough layer, or the finish that gives it.", "µm/MPa", 1e-6, 100,
        words=tuple(FINISHES))] = "ground"
    layer_exponent: Annotated[float, Number(
        "Layer exponent", "k: the rough layer gives way by λ p^k.", "", 0.2, 1)] = 1.0
    friction: Annotated[float, Number("Spline friction", "Between the splines' flanks.", "", 0.01, 1)] = 0.15
    safety_factor: Annotated[float, Number("Safety factor", f"n. {OWN_FACTOR}", "", 1, 20)] = 1.5
    dynamic_factor: Annotated[float, Number(
        "Dynamic factor", f"For the torque's peaks. {OWN_FACTOR}", "", 1, 20)] = 1.5
    concentration_factor: Annotated[float, Number(
        "Concentration", f"For uneven sharing of the load. {OWN_FACTOR}", "", 1, 20)] = 1.5


class GearTable(Table):
    bore: Annotated[float | None, Number("Bore", "Diameter of the bore; 0 for none.", "mm", 0, 1e6)] = None
    chamfer: Annotated[float, Number(
        "Chamfer", "At 45°, on the tips at both ends of the face.", "mm", 0, 200)] = 0.0
    rim: Annotated[float | None, Number(
        "Rim", "The least metal under the roots. A flat or conical wheel grows behind its teeth to give it.",
        "mm", 0.01, 1e4)] = None
    roughness: Annotated[float, Number(
        "Roughness", "Ra of the flanks, for friction and the oil film.", "µm", 0.005, 50)] = 0.4
    root_roughness: Annotated[float, Number("Root roughness", "Ra of the fillet.", "µm", 0.1, 50)] = 3.0
    bearings: Annotated[Both | None, Two(
        "Bearings", "Two places on its own z axis: the middles of their rings.", "mm", -1e5, 1e5,
        by_wheel=False)] = None
    bearing_sizes: Annotated[tuple[str, str] | None, Designations(
        "Bearing sizes", "Their designations, in the order of their places. Left out, they are rigid.")] = None
    bearing_capacities: Annotated[Both | None, Two(
        "Bearing capacities", "Their maker's dynamic capacities C, in place of the table's.", "N", 100, 1e8,
        one_serves_both=True, by_wheel=False)] = None
    bearing_arrangement: Annotated[str | None, Choice(
        "Arrangement", "Of angular and tapered bearings. Left out, back to back under an overhung wheel, and face to "
        "face round a straddled one.", ("back-to-back", "face-to-face"))] = None
    shaft: Annotated[tuple[Step, ...] | None, ShaftSteps(
        "Shaft", "Its steps on the wheel's own z axis. With a bore of 0 the teeth are cut on it. Left out, it is "
        "rigid.")] = None
    shaft_steel: Annotated[str | None, Choice(
        "Shaft steel", "Tempered, for its fatigue. Left out, carbon steel, or alloy steel where teeth of an alloy "
        "steel are cut on it.", ("carbon", "alloy"))] = None
    coupling: Annotated[float | None, Number(
        "Coupling", "The place on z where the torque enters or leaves. Left out, near the end of the shaft that is "
        "farthest from the wheel.", "mm", -1e5, 1e5)] = None
    measured: Annotated[str | None, Text(
        "Measured points", "A file of points on its flanks. The contact then runs on those flanks.")] = None
    probe: Annotated[float, Number(
        "Probe", "The ball's diameter, where the measured points are its centres.", "mm", 0, 100)] = 0.0
    ball_diameter: Annotated[float | None, Number(
        "Measuring ball", "Its diameter. Left out, a stock size that stands out beyond the tips.",
        "mm", 0.01, 1000)] = None
    thickness_allowance: Annotated[Both | None, Allowance(
        "Thickness allowance", "The least and the most by which the shop thins each tooth, along the flanks' normal: "
        "what the span loses. It sets the limits of inspection.", "mm", 0, 50, by_wheel=False)] = None
    flat: Annotated[float | None, Number(
        "Flat", "The size across a D-shaped bore, from its flat to the far side.", "mm", 0.01, 1e6)] = None
    keyway: KeywayTable = KeywayTable()
    material: MaterialTable = MaterialTable()
    hub: HubTable = HubTable()
    bolts: BoltsTable = BoltsTable()
    spline: SplineTable = SplineTable()

    @field_validator("keyway", mode="before")
    @classmethod
    def _read_keyway(cls, stated: Any) -> Any:
        if isinstance(stated, Mapping | KeywayTable):
            return stated
        KEYWAY.parse(stated)
        return StandardKeyway()

    @field_serializer("keyway", mode="wrap")
    def _write_keyway(self, keyway: KeywayTable, as_table: Any) -> Any:
        return "standard" if self.has_standard_keyway else as_table(keyway)

    def shaft_diameter(self, z: float) -> float | None:
        """In mm, at a place; on a shoulder, the smaller. None off the shaft."""
        return min((diameter for start, end, diameter in self.shaft or () if start <= z <= end), default=None)

    @property
    def has_standard_keyway(self) -> bool:
        return isinstance(self.keyway, StandardKeyway)

    @property
    def has_keyway(self) -> bool:
        return bool(self.has_standard_keyway or self.keyway.width or self.keyway.depth)
