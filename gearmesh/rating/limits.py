"""What a flank and a root may bear, after ISO 6336-2, -3 and -5. Stresses are in MPa, and roughnesses in µm."""

from dataclasses import dataclass
from math import log, prod, sqrt
from typing import Any, NamedTuple

import numpy as np

from ..design.errors import DesignError
from ..design.model import Design
from ..design.resources import tables
from ..design.standards.materials import KINDS, QUALITIES, MaterialKind, brinell, on_scale
from ..design.tables.wheel import GearTable

RZ_PER_RA = 6
REVERSING = 0.7
_STATIC, _ENDURING = 1e5, 5e7  # cycles, between which the oil, the speed and the roughness come to matter
_PLASTIC_TO_METAL = 30_000, 60_000  # MPa of the modulus
_TOO_SOFT = 0.1  # of the range's lower end: to hold a softer material to the range would overrate it badly


class Rolling(NamedTuple):
    """Where the flanks are judged."""

    speed: float  # m/s: at a spur pair's pitch point, its pitch line's
    radius: float  # mm, relative, in the direction of rolling


class Notch(NamedTuple):
    """Of a tooth's root."""

    sharpness: float  # q_s
    concentration: float  # Y_S


BLUNT_NOTCH = Notch(1.0, 1.4)  # at the safe end of the notch factors' range


def _on_curve(points: list[list[float]], cycles: float) -> float:
    return float(np.exp(np.interp(log(cycles), *np.log(points).T)))


@dataclass(frozen=True)
class Material:
    name: str  # of its wheel
    stated: GearTable

    @property
    def kind(self) -> MaterialKind:
        return KINDS[self.stated.material.kind]

    @property
    def curves(self) -> dict[str, Any]:
        return dict(tables("materials/life")[self.kind.curves])

    @property
    def hardness(self) -> float:
        """On its kind's scale."""
        return on_scale(self.stated.material.hardness, self.kind.scale)

    @property
    def held_hardness(self) -> float:
        return min(max(self.hardness, self.kind.range[0]), self.kind.range[1])

    @property
    def held_brinell(self) -> float:
        return brinell(self.held_hardness, self.kind.scale)

    @property
    def is_iron_or_steel(self) -> bool:
        """A material that is given by its limits alone is told by its modulus and its density."""
        material = self.stated.material
        return material.kind != "other" or (material.elastic_modulus > 100_000 and 6500 < material.density < 8300)

    @property
    def metal_share(self) -> float:
        """How far steel's factors of life, oil and surface apply: wholly to a metal, and not at all to a plastic."""
        if self.stated.material.kind != "other":
            return 1.0
        return float(np.interp(self.stated.material.elastic_modulus, _PLASTIC_TO_METAL, (0, 1)))

    @property
    def uses_the_table(self) -> bool:
        return not (self.stated.material.contact_limit and self.stated.material.bending_limit)

    def check(self) -> None:
        (low, high), scale = self.kind.range, self.kind.scale
        if self.uses_the_table and self.hardness < (1 - _TOO_SOFT) * low:
            raise DesignError(
                f"{self.name}.material.hardness",
                f"{self.stated.material.hardness:.0f} HB is too soft for {self.kind.title}",
                f"Use {low:g} to {high:g} {scale}, or choose another {self.name}.material.kind",
            )

    def _tabled(self, rows: list[list[float]], hardness: float) -> float:
        slope, offset = rows[QUALITIES.index(self.stated.material.quality)]
        return slope * hardness + offset

    @property
    def contact_limit(self) -> float:
        """σ_Hlim."""
        return self.stated.material.contact_limit or self._tabled(self.kind.contact, self.held_hardness)

    @property
    def bending_limit(self) -> float:
        """σ_Flim."""
        hardness = min(self.held_hardness, self.kind.bending_to)
        return self.stated.material.bending_limit or self._tabled(self.kind.bending, hardness)

    def _credited(self, factor: float) -> float:
        return min(factor, 1.0) if self.kind.curves == "none" else factor

    def notch(self, sharpness: float) -> float:
        """Y_δrelT, for the notch parameter q_s."""
        layer = np.interp(self.stated.material.yields_at, *np.transpose(self.curves["slip_layer"]))
        return self._credited((1 + sqrt(0.2 * layer * (1 + 2 * sharpness))) / (1 + sqrt(1.2 * layer)))

    def static_notch(self, concentration: float) -> float:
        """Y_δrelT at the static limit, for a stress correction factor Y_S. Yielding takes off a notch's peak."""
        if self.kind.curves == "Eh":
            return 0.44 * concentration + 0.12
        weight, strength = self.curves["static_notch"]
        support = weight * (strength / self.stated.material.yields_at) ** 0.25
        return float((1 + support * (concentration - 1)) / (1 + support))

    def root_surface(self) -> float:
        """Y_RrelT. It gains nothing more under an Rz of 1."""
        first, second, power = self.curves["surface"]
        return self._credited(first - second * (max(RZ_PER_RA * self.stated.root_roughness, 1) + 1) ** power)

    def size(self, module: float) -> float:
        """Y_X."""
        first, slope, least = self.curves["size"]
        return float(min(max(first - slope * module, least), 1.0))


def materials(design: Design) -> tuple[Material, Material]:
    return Material("pinion", design.pinion), Material("wheel", design.wheel)


def load_cycles(design: Design, body: int, life: float | None = None) -> float:
    return 60 * design.load.speed * (life or design.load.life) * design.pair.teeth[0] / design.pair.teeth[body]


def film_factors(design: Design, rolling: Rolling) -> dict[str, float]:
    """Z_L, Z_v and Z_R, for a long life."""
    softer = min(material.contact_limit for material in materials(design))
    constant = np.interp(softer, (850, 1200), (0.83, 0.91))
    power = np.interp(softer, (850, 1200), (0.15, 0.08))
    roughness = RZ_PER_RA * (design.pinion.roughness + design.wheel.roughness) / 2 * (10 / rolling.radius) ** (1 / 3)
    return {
        "lubricant": float(constant + 4 * (1 - constant) / (1.2 + 134 / design.load.grade) ** 2),
        "velocity": float(constant + 0.02 + 2 * (0.98 - constant) / sqrt(0.8 + 32 / rolling.speed)),
        "roughness": float((3 / max(roughness, 1.0)) ** power),  # the curve was not drawn for smoother flanks
    }


def _share_of_the_way(cycles: float, static: float, enduring: float) -> float:
    """From 0 at the static limit to 1 at the endurance limit, on log paper."""
    return min(max(log(cycles / static) / log(enduring / static), 0.0), 1.0)


def flank_factors(
    material: Material, cycles: float, film: dict[str, float], work_hardening: tuple[float, float] = (1.0, 1.0)
) -> dict[str, float]:
    """Their product with σ_Hlim is σ_HG. `work_hardening` is Z_W for a long life, and for the static limit."""
    share = 1.0 if material.kind.curves == "none" else _share_of_the_way(cycles, _STATIC, _ENDURING)
    factors = {"life": _on_curve(material.curves["flank"], cycles)}
    factors |= {name: factor**share for name, factor in film.items()}
    factors["work_hardening"] = work_hardening[0] ** share * work_hardening[1] ** (1 - share)
    return {name: factor**material.metal_share for name, factor in factors.items()}


def root_factors(design: Design, material: Material, cycles: float, notch: Notch, module: float) -> dict[str, float]:
    """Their product with 2 σ_Flim is σ_FG. At the static limit, neither the surface nor the size matters."""
    life_curve = material.curves["root"]
    factors = {
        "root_life": _on_curve(life_curve, cycles),
        "notch": material.notch(notch.sharpness),
        "root_surface": material.root_surface(),
        "size": material.size(module),
    }
    if material.kind.curves != "none":
        share = _share_of_the_way(cycles, life_curve[0][0], life_curve[1][0])
        static = {"notch": material.static_notch(notch.concentration), "root_surface": 1.0, "size": 1.0}
        factors |= {name: factors[name] ** share * factor ** (1 - share) for name, factor in static.items()}
    factors = {name: factor**material.metal_share for name, factor in factors.items()}
    return factors | {"reversing": REVERSING if design.load.reversing else 1.0}


def flank_limit(material: Material, factors: dict[str, float]) -> float:
    return material.contact_limit * prod(factors.values())


def root_limit(material: Material, factors: dict[str, float]) -> float:
    return 2 * material.bending_limit * prod(factors.values())
