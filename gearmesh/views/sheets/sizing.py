"""The pairs that a search offers, laid out."""

from ...advice.verdict import safety_text
from ...design.findings import findings_of
from ...studies.sizing.study import Sizing
from ...studies.sizing.trials import Candidate
from .sheet import Entry, Plot, Sheet, beside, curve, scaled

_METHODS = {"iso-6336": "ISO 6336", "stresses": "our method"}


def entries(pair: Candidate) -> list[Entry]:
    return [
        ("Kind", pair["kind"], "", None),
        ("Teeth", "{} : {}".format(*pair["teeth"]), "", None),
        ("Ratio", pair["ratio"], "", 3),
        ("Greatest diameter", max(pair["tip_diameters"]), "mm", 1),
        ("Center distance", pair["center_distance"], "mm", 2),
        ("Module", pair["module"], "mm", None),
        ("Helix or spiral angle", pair["helix_angle"], "°", 2),
        ("Face width", pair["face_width"], "mm", 1),
        ("Face offset", pair["design"].get("pair.face_offset") or None, "mm", 1),
        ("Mass", pair["mass"], "kg", None),
        ("Efficiency", 100 * pair["efficiency"], "%", 2),
        ("  with bearings and seals", scaled(pair["drive_efficiency"], 100), "%", 2),
        ("Pinion's bearings", pair["bearings"] and pair["bearings"][0], "", None),
        ("Wheel's bearings", pair["bearings"] and pair["bearings"][-1], "", None),
        ("Loaded transmission error", pair["transmission_error_um"], "µm", 1),
        ("Pitting safety", safety_text(min(pair["pitting_safety"])), "", None),
        ("Bending safety", safety_text(min(pair["bending_safety"])), "", None),
        ("Rated by", _METHODS[pair["method"]], "", None),
    ]


def in_one_line(pair: Candidate) -> str:
    pitting = safety_text(min(pair["pitting_safety"]))
    bending = safety_text(min(pair["bending_safety"]))
    teeth = "{} : {}".format(*pair["teeth"])
    size = f"module {pair['module']:.4g}, {max(pair['tip_diameters']):.0f} mm across"
    return f"{pair['kind']} {teeth}, {size}, with safeties of {pitting} for pitting and {bending} for bending"


def sizing_sheet(result: Sizing) -> Sheet:
    named = {f"pair {number}": each for number, each in enumerate(result["candidates"], 1)}
    named |= {"involute": result["involute"]} if result["involute"] else {}
    points = {name: curve([each["mass"]], [100 * each["efficiency"]]) for name, each in named.items()}
    plot = Plot("Mass, kg", "Efficiency, %", {}, points, "The pairs that hold")
    table = beside("Pairs that hold, best first", {name: entries(each) for name, each in named.items()})
    return Sheet([table], [plot] if named else [], findings_of(result))
