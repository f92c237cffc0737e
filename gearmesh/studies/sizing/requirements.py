"""From what a drive must do to a pair that meshes cleanly."""

from collections.abc import Iterator
from contextlib import suppress
from math import ceil, degrees, log, radians
from typing import Any

from ...advice.unloaded import findings
from ...design import limits
from ...design.errors import DesignError
from ...design.findings import warning_texts
from ...design.model import KEYS, Design
from ...design.progress import Progress, quiet
from ...design.resources import tables
from ...design.values import Kind, Number
from ...geometry.novikov.layout import usual_helix_angle
from ...geometry.pair import Pair, build_pair
from ...meshing.duty import moderate_torque
from ...meshing.resolve import resolve_pair
from ...meshing.solved import check_whole_teeth, solve_contacts

REQUIREMENTS: dict[str, Kind] = {
    "ratio": Number("Ratio", "Turns of the pinion for one of the wheel.", "", 1, 60),
    "shaft_angle": KEYS["pair.shaft_angle"].kind,
    "center_distance": Number("Center distance", "Leave it and the module out to size by torque.", "mm", 1, 1e4),
    "module": Number("Module", "The size, where the center distance is free.", "mm", *limits.MODULE),
    "torque": KEYS["load.torque"].kind,
    "speed": KEYS["load.speed"].kind,
}
_ROUND_MODULES = tables("accuracy/proportions")["first_modules"]
_RATIO_ERROR = 0.02
_TRIALS = 30


def _checked(name: str, value: Any) -> Any:
    return REQUIREMENTS[name].checked(name, value)


def _tooth_counts(ratio: float, shaft_angle: float) -> list[tuple[int, int]]:
    """The usual ones first. A steep helix lets a pinion on crossed shafts have few teeth."""
    usual = min(max(60 / (1 + ratio), 13 - shaft_angle / 11), 24)
    counts = [(teeth, round(teeth * ratio)) for teeth in range(3, 61) if teeth * ratio <= limits.TEETH[1]]
    errors = {teeth: abs(teeth[1] / teeth[0] / ratio - 1) for teeth in counts}
    close = [teeth for teeth in counts if errors[teeth] <= _RATIO_ERROR]
    return sorted(close, key=lambda teeth: abs(log(teeth[0] / usual)) + 30 * errors[teeth])


def _with_round_module(pair: Pair) -> Pair:
    """Cutters come in round modules. With the face on the throat, the helix angle can take up the rest."""
    module = min(_ROUND_MODULES, key=lambda size: abs(log(size / pair.module)))
    with suppress(DesignError):
        rounded = build_pair(pair.design.with_values({"pair.module": module, "pair.helix_angle": None}))
        if rounded.layout.face_offset == 0 and 13 < abs(degrees(rounded.pinion.roller_angle)) < 30:
            helix = round(degrees(rounded.pinion.helix_angle), 6)
            return build_pair(pair.design.with_values({"pair.helix_angle": helix}))
    return pair


def _candidates(stated: dict[str, Any], ratio: float) -> Iterator[Design]:
    shaft_angle, torque = stated["pair.shaft_angle"], stated["load.torque"]
    for teeth in _tooth_counts(ratio, shaft_angle):
        values = stated | {"pair.teeth": teeth}
        if not (stated["pair.module"] or stated["pair.center_distance"]):
            enough = (module for module in _ROUND_MODULES if moderate_torque(module, teeth[0]) >= torque)
            values["pair.module"] = next(enough, _ROUND_MODULES[-1])
        # Near 90°, a steeper helix keeps the face nearer the throat.
        for roller in (20 + shaft_angle / 15, 34):
            both = values["pair.module"] and values["pair.center_distance"]
            values["pair.helix_angle"] = (
                None if both else usual_helix_angle(teeth, radians(shaft_angle), radians(roller))
            )
            with suppress(DesignError):
                pair = resolve_pair(Design.from_values(values))
                if values["pair.center_distance"] and not both and pair.layout.face_offset == 0:
                    pair = _with_round_module(pair)
                width = pair.layout.face_widths[0]
                offset = pair.layout.face_offset
                chosen = {
                    "pair.face_width": _whole(width),
                    "pair.face_offset": _whole(offset + 0.02 * offset),
                }
                # With both sizes stated, another face would change the helix angle that follows from them.
                yield pair.design if both and offset else pair.design.with_values(chosen)


def _whole(length: float) -> float:
    return ceil(length) if length > 10 else ceil(length * 100) / 100


def propose(
    ratio: float,
    shaft_angle: float = 0.0,
    *,
    center_distance: float | None = None,
    module: float | None = None,
    torque: float | None = None,
    speed: float | None = None,
    progress: Progress = quiet,
) -> Design:
    """A Novikov pair within 2 % of the ratio, checked to be free of edge contact and interference."""
    ratio = _checked("ratio", ratio)
    if ratio is None:
        raise DesignError("ratio", "it is missing", "Give it, such as 2.5")
    stated = {
        "pair.shaft_angle": _checked("shaft_angle", shaft_angle) or 0.0,
        "pair.center_distance": _checked("center_distance", center_distance),
        "pair.module": _checked("module", module),
        "load.torque": _checked("torque", torque),
        "load.speed": _checked("speed", speed),
    }
    if not (stated["pair.center_distance"] or stated["pair.module"] or stated["load.torque"]):
        raise DesignError("center_distance", "nothing sets the size", "Give a center distance, a module or a torque")
    clean: list[tuple[float, int, Design]] = []
    for trial, design in zip(range(_TRIALS), _candidates(stated, ratio), strict=False):
        progress(trial / _TRIALS, "Trying pairs")
        try:
            solved = check_whole_teeth(solve_contacts(design))
        except DesignError:
            continue
        if solved.interference or not solved.clearance or any(solved.clearance.edge_contact):
            continue
        strain = solved.duty.torque / moderate_torque(solved.pair.module, solved.pair.pinion.teeth)
        clean.append((len(warning_texts(findings(solved))) + max(log(strain / 1.5), 0), trial, design))
        if clean[-1][0] == 0 or len(clean) == 8:
            break
    if not clean:
        raise DesignError(
            "ratio",
            "no pair was found that meshes cleanly",
            "Leave one size out, or lower the ratio or the shaft angle",
        )
    return min(clean, key=lambda found: found[:2])[2]
