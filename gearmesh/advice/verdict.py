"""A rating in one sentence, and the defaults on which it rests."""

from math import floor

from ..design.model import WHEELS, Design
from ..design.standards.materials import KINDS, on_scale
from ..design.tables.wheel import MaterialTable
from ..geometry.bores import rounded_down
from ..rating.rating import CRITERIA, PairRating, least_safeties

UNTESTED = "No test of real gears stands behind this method."


def steel(material: MaterialTable) -> str:
    kind = KINDS[material.kind]
    if material.kind == "other":
        return f"a material with limits of {material.contact_limit:g} and {material.bending_limit:g} MPa"
    hardness = getattr(material.hardness, "stated", f"{material.hardness:.0f} HB")
    if "hardness" not in material.model_fields_set and kind.soft_core:
        hardness = f"{on_scale(material.hardness, kind.scale):.0f} {kind.scale}"
    return f"{kind.title} of {hardness}, {material.quality}"


def safety_text(safety: float) -> str:
    """Rounded down, so that one that falls short never reads as enough."""
    return f"{floor(100 * safety + 1e-9) / 100:.2f}"


def place(rated: PairRating, criterion: int, body: int) -> str:
    """`flank`, `fillet` or `waist`."""
    if not criterion or rated.iso or not rated.own:
        return ("flank", "fillet")[criterion]
    loaded = rated.own.bending(body).loaded
    return "waist" if loaded.bending_stress[body] > loaded.root_stress[body] else "fillet"


def rests_on_running_in(rated: PairRating) -> bool:
    return bool(rated.own and not rated.iso and rated.own.pitting.loaded.running_in)


def defaults(rated: PairRating) -> list[str]:
    """Those that the verdict rests on."""
    design: Design = rated.design
    stated = design.values()
    assumed = [
        name for name in WHEELS if not any(f"{name}.material.{key}" in stated for key in ("kind", "contact_limit"))
    ]
    steels = {name: steel(getattr(design, name).material) for name in assumed}
    if len(assumed) == 2 and steels["pinion"] == steels["wheel"]:
        assumptions = [steels["pinion"]]
    else:
        assumptions = [f"a {name} of {text}" for name, text in steels.items()]
    for keys, text in (
        (("load.torque", "load.power"), f"a torque of {rated.solved.duty.torque:g} N·m"),
        (("load.speed",), f"{design.load.speed:g} rpm"),
        (("load.life",), f"{design.load.life:g} h"),
        (("load.application_factor",), "no shocks"),
        (("accuracy.grade",), f"grade {design.accuracy.grade}"),
        (("pinion.roughness", "wheel.roughness"), f"flanks of Ra {design.pinion.roughness:g} µm"),
        (("load.oil_grade",), f"an oil of about VG {design.load.grade:.0f}"),
        (("load.pitting_safety",), f"a least pitting safety of {design.load.pitting_safety:g}"),
        (("load.bending_safety",), f"a least bending safety of {design.load.bending_safety:g}"),
    ):
        if not any(key in stated for key in keys):
            assumptions.append(text)
    return assumptions


def verdict(rated: PairRating) -> str:
    if rated.safeties is None or rated.weakest is None:
        return f"No verdict: {rated.obstacle}."
    criterion, body = rated.weakest
    torque = rated.solved.duty.torque
    permissible = rated.permissible_torque
    if not rated.holds and rated.margins is not None and rated.margins[criterion, body] >= 1:
        criterion, body = divmod(int(rated.margins.argmin()), 2)
    opening = f"The pair {'holds' if rated.holds else 'does not hold'} {float(f'{torque:.4g}'):.10g} N·m"
    if permissible:
        margin = f"{abs(100 * max(permissible / torque - 1, -0.99)):.0f} % {'more' if rated.holds else 'less'}"
        opening += (
            f", and carries {'up to' if rated.holds else 'only'} {rounded_down(permissible, 3):.10g} N·m ({margin})"
        )
    least = least_safeties(rated.design)[criterion, 0]
    weakest = (
        f"the {WHEELS[body]}'s {place(rated, criterion, body)} has a {CRITERIA[criterion]} safety of "
        f"{safety_text(rated.safeties[criterion, body])} where {least:g} is asked"
    )
    basis = "by ISO 6336" if rated.iso else "from its own stresses in the worst assembly"
    steels = " against ".join(dict.fromkeys(steel(getattr(rated.design, name).material) for name in WHEELS))
    if rated.own and rests_on_running_in(rated):
        basis += f", once run in by {1000 * rated.own.pitting.loaded.running_in:.3g} µm"
    failing = next((check for check in rated.checks if check.margin < 1 and rated.teeth_hold), None)
    if part := rated.weakest_part or failing:
        opening += f": {part.words}. Of the teeth,"
    else:
        opening += ":"
    return f"{opening} {weakest}, {basis}, in {steels}." + ("" if rated.iso else f" {UNTESTED}")
