"""A change that may cure a finding, before it has been tried, and the changes that suit any teeth."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..design import limits
from ..design.keys import MODULE_KEYS
from ..design.model import KEYS, Design
from ..geometry.layout import rounded_up
from ..meshing.indicators import ASSEMBLY_ERRORS
from ..meshing.solved import Solved

AUTO = "auto"
# Teeth that cut into each other, miss each other, or meet on an edge.
BAD_MESH = ("jam", "interference", "no_contact", "edge_contact", "coasting_edge_contact", "transmission_error")
_LENGTHS = (
    *("pair.face_width", "pair.face_offset", "pair.end_relief_length", "pair.tip_relief_length"),
    *("pinion.rim", "wheel.rim"),
)


class Remedy(NamedTuple):
    words: str  # an instruction that names all that is changed, with no capital and no full stop
    changes: dict[str, Any]

    def along_with(self, design: Design, more: Mapping[str, Any]) -> "Remedy":
        """With the further changes that it needs, each of them named. Those that change nothing are dropped."""
        needed = {key: value for key, value in real_changes(design, more).items() if key not in self.changes}
        stated = [setting(key, value) for key, value in needed.items() if value != AUTO]
        freed = [key for key, value in needed.items() if value == AUTO]
        clauses = []
        if stated:
            clauses.append(f"with {listed(stated)}")
        if freed:
            clauses.append(f"leaving out {listed(freed)}")
        return Remedy(", ".join([self.words, *clauses]), needed | self.changes)


def listed(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def setting(key: str, value: float | Sequence[float]) -> str:
    """A key with its value and its unit, such as "pair.helix_angle = 15°"."""
    figures = f"[{value[0]:g}, {value[1]:g}]" if isinstance(value, Sequence) else f"{value:.8g}"
    kind = KEYS[key if key in KEYS else key.rpartition(".")[0]].kind  # one of two values ends in its wheel's name
    unit = getattr(kind, "unit", "")
    return f"{key} = {figures}{unit}" if unit in ("", "°") else f"{key} = {figures} {unit}"


def real_changes(design: Design, changes: Mapping[str, Any]) -> dict[str, Any]:
    """Those that differ from what the design states."""
    stated = design.values()
    # Naming a rack drops the figures that are stated beside it, even if the name stays.
    return {
        key: value
        for key, value in changes.items()
        if key == "rack.name" or not np.array_equal(value, stated.get(key, AUTO))
    }


def left_out(design: Design, *keys: str) -> dict[str, Any]:
    """The change that leaves to the program whichever of these keys are stated."""
    return {key: AUTO for key in keys if key in design.values()}


def has_both_sizes(design: Design) -> bool:
    return not design.pair.is_tapered and bool(design.pair.center_distance and left_out(design, *MODULE_KEYS))


def short(value: float, figures: int = 2) -> float:
    return float(f"{value:.{figures}g}")


def wider_face(solved: Solved, width: float) -> Remedy:
    """To a width in mm. A wheel that is wider already stays so."""
    pinion, wheel = (max(rounded_up(width), present) for present in solved.pair.layout.face_widths)
    widths = pinion if pinion == wheel else [pinion, wheel]
    return Remedy(f"widen the face to {min(pinion, wheel):g} mm", {"pair.face_width": widths})


def other_rack(design: Design, name: str, words: str) -> Remedy:
    """A standard rack, which takes the place of all that is stated of the old one."""
    dropped = [key for key in design.values() if key.startswith("rack.") and key != "rack.name"]
    return Remedy(f"{words}, in place of {listed(dropped)}" if dropped else words, {"rack.name": name})


def more_teeth(solved: Solved, fewest: int) -> tuple[int, int] | None:
    """Of about the same ratio, with so many on the smaller wheel."""
    teeth = np.array(solved.pair.design.pair.teeth)
    pinion, wheel = np.round(teeth * fewest / teeth.min()).astype(int).tolist()
    return (pinion, wheel) if fewest > teeth.min() and max(pinion, wheel) <= limits.TEETH[1] else None


def less_relief(solved: Solved) -> Iterator[Remedy]:
    reliefs = {name: getattr(solved.pair.design.pair, name) for name in ("crowning", "end_relief", "tip_relief")}
    stated = {name: depths for name, depths in reliefs.items() if depths and any(depths)}
    if not stated:
        return
    names = listed([f"the {name.replace('_', ' ')}" for name in stated])
    halved = {f"pair.{name}": [short(depth / 2) for depth in depths] for name, depths in stated.items()}
    yield Remedy(f"halve {names}", halved)
    yield Remedy(f"do without {names}", {key: [0, 0] for key in halved})


def end_relief(solved: Solved) -> Iterator[Remedy]:
    """Twice what the ends overlap by, since the relief is a parabola; then a deeper one."""
    pair = solved.pair
    overlaps = solved.clearance.overlaps if solved.clearance else []
    least = max(2 * overlaps[0].depth[0] if overlaps else 0.0, 0.003 * pair.module)
    for depth in (short(least), short(3 * least)):
        if depth > min(pair.design.pair.end_relief):
            yield Remedy(f"relieve the ends of the face by {depth:g} mm", {"pair.end_relief": [depth, depth]})


def more_backlash(solved: Solved) -> Iterator[Remedy]:
    if solved.clearance and (lacking := -solved.clearance.play.min() * solved.pair.lever) > 0:
        wanted = short(solved.pair.backlash + 1.1 * lacking + 0.02 * solved.pair.module)
        yield Remedy(f"raise the backlash to {wanted:g} mm", {"pair.backlash": wanted})


def stated_errors(design: Design) -> dict[str, float]:
    return {f"errors.{name}": error for name in ASSEMBLY_ERRORS if (error := getattr(design.errors, name))}


def smaller_errors(design: Design) -> Iterator[Remedy]:
    errors = stated_errors(design)
    if not errors:
        return
    for share, words in ((0.5, "half"), (0.1, "a tenth of")):
        changes = {key: short(share * error) for key, error in errors.items()}
        yield Remedy(f"assemble more exactly, with {words} these errors", changes)
    if len(errors) > 1:
        for key in errors:
            yield Remedy(f"assemble more exactly, with no error of {key}", {key: 0})
    yield Remedy("assemble more exactly: no error this large will do", dict.fromkeys(errors, 0))


def larger(solved: Solved, factor: float) -> Remedy:
    """The module and every stated length that goes with it, times a factor."""
    pair = solved.pair
    design = pair.design
    stated = design.values()
    module = rounded_up(factor * pair.module)
    more = left_out(design, *MODULE_KEYS)
    if not pair.is_tapered:
        more |= left_out(design, "pair.center_distance")
    elif design.pair.spiral_angle is None:
        more["pair.spiral_angle"] = design.pair.mean_spiral_angle
    more |= {key: np.round(factor * np.array(stated[key]), 2).tolist() for key in _LENGTHS if key in stated}
    if has_both_sizes(design):
        more["pair.helix_angle"] = round(float(np.degrees(pair.pinion.helix_angle)), 4)
    return Remedy(f"enlarge the pair to a module of {module:g} mm", {"pair.module": module}).along_with(design, more)


def _hubs(solved: Solved) -> Iterator[Remedy]:
    hubs = {name: hub for name in ("pinion", "wheel") if (hub := getattr(solved.pair.design, name).hub).length}
    for name, hub in hubs.items():
        for end in sorted({"upper", "lower"} - {hub.end}):
            yield Remedy(f"put the {name}'s hub on its {end} face", {f"{name}.hub.end": end})
        length = short(hub.length / 3)
        yield Remedy(f"shorten the {name}'s hub to {length:g} mm", {f"{name}.hub.length": length})
    if hubs:
        yield Remedy("do without a hub", {f"{name}.hub.{key}": AUTO for name in hubs for key in ("diameter", "length")})


def common_remedies(solved: Solved, kind: str) -> Iterator[Remedy]:
    """For the findings that do not depend on the kind of teeth."""
    design = solved.pair.design
    if kind == "hub_collision":
        yield from _hubs(solved)
    elif kind == "friction_range":
        friction = short(float(np.mean(np.concatenate([path.values["friction"] for path in solved.paths]))))
        yield Remedy(f"state a measured coefficient; the formula's mean is {friction:g}", {"load.friction": friction})
    elif kind == "hertz_patch_spills":
        if "load.torque" in design.values() or "load.power" in design.values():
            yield from (larger(solved, factor) for factor in (1.25, 1.6, 2.5))
        for torque in (short(share * solved.duty.torque) for share in (0.4, 0.1, 0.01)):
            lighter = Remedy(f"lower the torque to {torque:g} N·m", {"load.torque": torque})
            yield lighter.along_with(design, left_out(design, "load.power"))
