"""What the program made of a design that its user may not expect: values that follow, and defaults that gave way."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import degrees
from typing import Any

from ..design.errors import DesignError
from ..design.findings import Finding, note
from ..geometry.fittings import build_body, default_bore, usual_bore
from ..geometry.pair import Pair, build_pair
from ..geometry.relief import USUAL_END_LENGTH

DERIVED_KINDS = frozenset(
    {"derived_helix", "derived_shifts", "derived_backlash", "derived_module", "backlash_not_met", "shift_adjusted"}
    | {"module_adjusted", "distance_off_nominal", "involute_assumed", "default_gave_way", "default_speed"}
    | {"derived_spiral", "small_distance"}
)
_USUAL_SHIFT_SUMS = (-0.6, 1.5)
_USUAL_HELICES = (8, 45)  # degrees, of a Novikov pair on parallel shafts
_LOOSEST_SPUR = 0.5  # modules of backlash; with more, a spur pair is not what was meant
_VISIBLE = 5e-5  # in four decimals


def derived_findings(pair: Pair) -> Iterator[Finding]:
    follows = {"pair.helix_angle": _helix, "pair.profile_shift": _shifts, "pair.backlash": _backlash}
    if pair.layout.follows:
        yield from follows[pair.layout.follows](pair)
    for more in (_module, _stand_ins, _rack, _fittings, _speed):
        yield from more(pair)


def derived_notes(findings: Iterable[Finding]) -> list[Finding]:
    """These are given even where other notes are not."""
    return [finding for finding in findings if finding.gravity == "note" and finding.kind in DERIVED_KINDS]


def _written(value: Any) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_written, value))}]"
    return f'"{value}"' if isinstance(value, str) else f"{value + 0.0:.9g}"


def _as_spur(pair: Pair) -> Pair | None:
    """The pair with straight teeth, if it can be built so."""
    if not pair.design.pair.shaft_angle:
        with suppress(DesignError):
            return build_pair(pair.design.with_values({"pair.helix_angle": 0}), pair.choices)
    return None


def _helix(pair: Pair) -> Iterator[Finding]:
    stated = pair.design.pair
    helix = round(degrees(pair.pinion.helix_angle), 6)
    keep = {"pair.helix_angle": helix}
    if not pair.toothing.crosses_profile:  # such teeth need a helix, and this is the usual way to find it
        text = f"The helix angle, {helix:.4f}°, follows from {stated.module_key} and pair.center_distance."
        if stated.shaft_angle or _USUAL_HELICES[0] <= helix <= _USUAL_HELICES[1]:
            yield note("derived_helix", text)
        else:
            text += f" That is unusual: check both, and if it is meant, state pair.helix_angle = {_written(helix)}."
            yield Finding("derived_helix", "warning", text, keep)
        return
    shifts = "these profile shifts" if stated.profile_shift else "no profile shift"
    text = f"No helix angle is stated, so it was made {helix:.3f}°, to give pair.center_distance with {shifts}."
    spur = _as_spur(pair)
    if spur and spur.backlash < _LOOSEST_SPUR * spur.module:
        text += f" For a spur pair, with {spur.backlash:.3f} mm of backlash, state pair.helix_angle = 0."
        yield Finding("derived_helix", "warning", text, {"pair.helix_angle": 0})
        return
    text += f" If that is meant, state pair.helix_angle = {_written(helix)}; if not, check the center distance."
    yield Finding("derived_helix", "warning", text, keep)


def _shifts(pair: Pair) -> Iterator[Finding]:
    stated = pair.design.pair.profile_shift
    shifts = pair.layout.profile_shifts
    if stated and abs(stated[1] - shifts[1]) >= _VISIBLE:
        yield note(
            "shift_adjusted",
            f"The wheel's profile shift is {shifts[1]:.4f} modules, not the stated {stated[1]:g}, to suit "
            "pair.center_distance.",
        )
    elif not stated and max(map(abs, shifts)) >= _VISIBLE:
        rounded = [round(shift, 5) + 0.0 for shift in shifts]
        text = f"The profile shifts, {shifts[0]:.4f} and {shifts[1]:.4f} modules, follow from pair.center_distance."
        if _USUAL_SHIFT_SUMS[0] <= sum(shifts) <= _USUAL_SHIFT_SUMS[1]:
            yield note("derived_shifts", f"{text} State pair.profile_shift to have others, or backlash in their place.")
        else:
            helix = round(degrees(pair.pinion.helix_angle), 6)
            text += (
                " Their sum is unusual: check the distance and the helix angle, and if it is meant, state "
                f"pair.profile_shift = {_written(rounded)} and pair.helix_angle = {_written(helix)}."
            )
            cure = {"pair.profile_shift": rounded, "pair.helix_angle": helix}
            yield Finding("derived_shifts", "warning", text, cure)


def _backlash(pair: Pair) -> Iterator[Finding]:
    stated = pair.design.pair.backlash
    play = pair.layout.play
    spread = pair.layout.spread
    if spread:
        nominal = float(f"{pair.center_distance - spread:.7g}")
        text = (
            f"pair.center_distance is {abs(spread):.3g} mm {'more' if spread > 0 else 'less'} than the module and the "
            f"helix angle give. The pair runs there, with {pair.backlash:.3f} mm of backlash, but that moves the "
            f"contact along the arcs as an assembly error does. For the nominal contact, use "
            f"pair.center_distance = {_written(nominal)}."
        )
        yield Finding("distance_off_nominal", "warning", text, {"pair.center_distance": nominal})
    if stated is not None and play > stated + _VISIBLE:
        text = (
            f"The backlash is {play:.3f} mm, not the stated {stated:g} mm: pair.center_distance gives that much "
            "by itself, and teeth are not thickened. Leave pair.backlash out, or bring the shafts closer."
        )
        yield Finding("backlash_not_met", "warning", text, {"pair.backlash": "auto"})
    elif stated is None and not spread:
        text = f"The backlash, {play:.3f} mm along the normal, follows from the profile shifts and the center distance."
        yield note("derived_backlash", text)
    elif stated is not None and not spread:
        text = (
            f"The profile shifts and the center distance give {play:.3f} mm of backlash. The teeth are thinned by "
            f"{max(stated - play, 0):.3f} mm together, for the stated {stated:g} mm."
        )
        yield note("derived_backlash", text)


def _module(pair: Pair) -> Iterator[Finding]:
    stated = pair.design.pair
    helix = pair.pinion.helix_angle
    if stated.transverse_module and stated.helix_angle is None:
        text = f"No helix angle is stated. At {degrees(helix):.6g}°, pair.transverse_module gives a normal module of"
        yield note("derived_module", f"{text} {pair.module:.4f} mm.")
    if (module := stated.normal_module(helix)) and abs(module - pair.module) >= _VISIBLE:
        yield note(
            "module_adjusted", f"The module is {pair.module:.4f} mm, not {module:.6g} mm, to suit pair.center_distance."
        )


def _stand_ins(pair: Pair) -> Iterator[Finding]:
    for key, value in pair.choices.stand_ins:
        if key == "rack.name":
            text = (
                "No rack is named, and Novikov teeth, the default, have no profile shift, tip shortening or tip "
                "relief. So these are involute teeth. "
                f"If they are meant, state rack.name = {_written(value)}."
            )
            yield Finding("involute_assumed", "warning", text, {key: value})
        elif pair.layout.follows != "pair.helix_angle" or key != "pair.profile_shift":  # `_helix` has said that one
            text = f"The pair cannot be built with the default {key}, so it has {_written(value)} in its place."
            yield note("default_gave_way", text)


def _rack(pair: Pair) -> Iterator[Finding]:
    figures = pair.rack.figures
    table = pair.design.rack
    if figures.defaults and not table.name and table.model_dump(exclude_none=True):
        taken = ", ".join(f"rack.{name}" for name in figures.defaults)
        text = f"No rack is named, so the teeth are involute, and iso-53 gives what is left out: {taken}."
        yield note("involute_assumed", text)
    for name, usual in figures.gave_way:
        unit = "°" if name.endswith("angle") else " modules"
        text = f"The rack does not close with the default rack.{name} of {usual:g}{unit}, so it has "
        text += f"{getattr(figures, name):.4g}{unit}"
        if name == "tool_tip_radius":
            text += ", the largest that fits"
        yield note("default_gave_way", f"{text}.")


def _fittings(pair: Pair) -> Iterator[Finding]:
    for index, (gear, tooth) in enumerate(zip(pair.gears, pair.teeth, strict=True)):
        stated = getattr(pair.design, gear.name)
        length = gear.relief.end_length
        if not pair.design.pair.end_relief_length and length > USUAL_END_LENGTH * gear.face_width * (1 + 1e-9):
            text = f"A tenth of the face is too short for the {gear.name}'s end relief, so pair.end_relief_length is"
            yield note("default_gave_way", f"{text} {length:.4g} mm there.")
        if stated.bore is not None or stated.shaft or stated.spline.size or not pair.has_whole_teeth:
            continue
        if stated.has_keyway or default_bore(tooth, stated) != usual_bore(tooth):
            if not (bore := build_body(pair, index).bore) and pair.is_tapered:  # it is on a shank
                continue
            fittings = {"keyway": stated.has_keyway, "hub": stated.hub.diameter, "bolts": stated.bolts.circle}
            fitting = next((name for name, is_stated in fittings.items() if is_stated), "rim")
            text = f"No {gear.name}.bore is stated, so it is {bore:g} mm, which suits the {fitting}."
            yield note("default_gave_way", text)


def _speed(pair: Pair) -> Iterator[Finding]:
    load = pair.design.load
    if load.power and "speed" not in load.model_fields_set:
        text = f"No load.speed is stated, so load.power is taken at {load.speed:g} rpm: {load.stated_torque:.4g} N·m."
        yield note("default_speed", text)
