"""How far the design has come on each step of the path."""

from collections.abc import Iterable

from gearmesh.design.findings import Finding

from ..state.model import Model
from ..state.strength import Strength
from ..widgets.path_bar import State

_OF_THE_CONTACT = (
    "edge_pressure",
    "patch_off_flank",
    "flanks_yield",
    "root_yields",
    "not_converged",
    "load_refused",
    "steep_waist",
)
_OF_THE_DRIVE = (
    *("shaft_collision", "weak_bearing", "weak_shaft", "weak_key", "too_hot", "offset_at_assembly"),
    *("rigid_shaft", "rigid_bearings", "bearings_not_rated", "joint_not_rated", "housing_not_modelled"),
)
_OF_THE_MAKING = ("out_of_tolerance",)


def _worst(findings: Iterable[Finding]) -> State:
    gravities = {each.gravity for each in findings}
    return "failed" if "fault" in gravities else "warned" if "warning" in gravities else "sound"


def drive_findings(strength: Strength) -> list[Finding]:
    return [each for each in strength.findings if each.kind in _OF_THE_DRIVE]


def why_not_sound(strength: Strength) -> list[tuple[str, str]]:
    """As remarks: why the sheets and the solids of this design are marked with a warning."""
    if not strength.rating:
        return [("warning", "The strength is not rated.")] * (not strength.coming)
    if not strength.rating["holds"]:
        return [strength.verdict]
    return [("warning", each.text) for each in strength.findings if each.gravity != "note"]


def _drive(strength: Strength, waiting: State) -> State:
    if not {"pinion.shaft", "wheel.shaft", "housing.area"} & strength.model.document.values.keys():
        return "open"
    state = _worst(drive_findings(strength))
    return state if strength.rating or state != "sound" else waiting


def _making(model: Model, unloaded: list[Finding]) -> State:
    if not {"pinion.measured", "wheel.measured"} & model.document.values.keys():
        return "open"
    if not model.complete:
        return "coming" if model.is_at_work else "open"
    return _worst(each for each in unloaded if each.kind in _OF_THE_MAKING)


def step_states(strength: Strength, drawn: bool, exported: bool) -> dict[str, State]:
    model, rating = strength.model, strength.rating
    waiting: State = "coming" if strength.coming else "open"
    # Not from what the load has found, or the mark would depend on whether Contact has been visited.
    unloaded = model.results.unloaded if model.results else []
    pair = _worst(each for each in unloaded if each.kind not in _OF_THE_CONTACT + _OF_THE_DRIVE + _OF_THE_MAKING)
    pair = "failed" if model.error else pair if model.complete else "coming" if model.is_at_work else "open"
    contact = _worst(each for each in strength.findings if each.kind in _OF_THE_CONTACT)
    # Only a rating has seen the worst assemblies.
    contact = contact if (rating and rating["as_cut"]) or (contact != "sound" and model.complete) else waiting
    verdicts: dict[str, State] = {"good": "sound", "warning": "warned", "problem": "failed"}
    verdict = verdicts.get(strength.verdict[0], waiting)
    made: State = "sound" if verdict == "sound" else "warned"
    return {
        "Duty": "sound" if {"load.torque", "load.power"} & model.document.values.keys() else "open",
        "Pair": pair,
        "Contact": contact,
        "Strength": verdict,
        "Drive": _drive(strength, waiting),
        "Drawing": made if drawn else "open",
        "Making": _making(model, unloaded),
        "Export": made if exported else "open",
    }
