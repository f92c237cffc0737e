"""Designs side by side, with the involute pair and the worm pairs that would fit the same box."""

import os
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from itertools import count
from pathlib import Path
from typing import Any, cast

import numpy as np

from ..advice.cures import cured_findings
from ..advice.derived import DERIVED_KINDS
from ..advice.rated import OWN_METHOD
from ..analysis.digest import Digest, digest
from ..analysis.plain import plain
from ..calculators import calculate
from ..calculators.worm import WormFigures, WormResult
from ..design import limits
from ..design.errors import DesignError
from ..design.findings import Finding, FindingJson, Remarks, note, remarks, warning
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.bores import rounded_down
from ..meshing.resolve import resolve_pair
from ..meshing.solved import check_whole_teeth, solve_contacts
from ..rating.rating import iso_of, rate_from_stresses, rate_pair, with_permissible_torque
from .finishing.study import finish
from .workers import Workers, portable

COMPARED = (
    *("curvature_max", "curvature_min", "sliding_speed", "rolling_speed", "k_v"),
    *("pinion_specific_sliding", "wheel_specific_sliding", "k_p", "efficiency"),
)
_DIAMETER_FACTOR, _FEWEST_WORM_WHEEL_TEETH = 10, 26
_TWIN = (
    "The involute pair has the teeth, center distance, shaft and helix angle, face width, load, grade and materials "
    "of {}, on rack iso-53 with no profile shift, backlash or errors. Its module follows from those. It was not "
    "optimised."
)


class ComparedDesign(Digest):
    rack: str
    torque: float
    speed: float
    permissible_torque: float | None  # from its own stresses, whatever its teeth
    paths: dict[str, dict[str, list[float | None]]]  # by contact: `share` of the path, and each of `COMPARED`
    warnings: list[str]
    findings: list[FindingJson]


class ComparedWorm(WormFigures):
    starts: int
    diameter_factor: float
    friction: float
    wheel_teeth: int
    module: float


class Comparison(Remarks):
    designs: dict[str, ComparedDesign]
    worms: dict[str, ComparedWorm]


def _entry(named: tuple[str, Design]) -> ComparedDesign:
    name, design = named
    try:
        solved = check_whole_teeth(solve_contacts(design))
    except DesignError as error:
        raise DesignError(error.key, f"in {name}, {error.cause}", error.cure) from None
    paths = {
        path.name: {"share": ((path.angle - path.angle[0]) / np.ptp(path.angle)).tolist()}
        | {key: path.values[key].tolist() for key in COMPARED}
        for path in solved.paths
    }
    said = remarks(cured_findings(solved))
    entry: ComparedDesign = {
        "rack": solved.pair.rack.figures.name,
        "torque": solved.duty.torque,
        "speed": design.load.speed,
        "permissible_torque": None,
        **digest(solved),
        "paths": paths,
        "warnings": said["warnings"],
        "findings": said["findings"],
    }
    return plain(entry)


def involute_twin(design: Design, entry: ComparedDesign) -> Design:
    if design.pair.is_tapered:
        raise DesignError("pair.spiral_angle", "involute bevel and hypoid pairs are not built", "Compare without one")
    kept = {
        key: value
        for key, value in design.values().items()
        if key.startswith(("load.", "accuracy.")) or ".material." in key or key.endswith("roughness")
    }
    return Design.from_values(
        kept
        | {"pair.center_distance": entry["center_distance"], "pair.helix_angle": entry["helix_angle"]}
        | {"pair.face_width": entry["face_width"]}
        | {
            f"pair.{key}": getattr(design.pair, key)
            for key in ("teeth", "shaft_angle", "hand", "herringbone", "groove")
        }
        | {"rack.name": "iso-53", "load.torque": entry["torque"], "load.power": None}
    )


def _permissible_torques(design: Design) -> tuple[float | str, float | None]:
    """From the pair's own stresses, or why there is none; and by ISO 6336, where that applies."""
    try:
        solved = check_whole_teeth(solve_contacts(finish(design)))
        own = with_permissible_torque(rate_from_stresses(solved))
        by_iso = rate_pair(solved).limit_at() if iso_of(solved) and not own.obstacle else None
        return own.permissible_torque or own.obstacle or "the contact under load did not converge", by_iso
    except DesignError as error:
        return error.cause, None


def _rate(designs: Mapping[str, Design], entries: Mapping[str, ComparedDesign], workers: Workers) -> Iterator[Finding]:
    torques = workers.map(_permissible_torques, designs.values(), len(designs), "Finishing and rating", (0.1, 1.0))
    for name, (torque, by_iso) in zip(designs, torques, strict=True):
        if isinstance(torque, str):
            yield warning("no_verdict", f"{name}: there is no permissible torque, since {torque}.")
        else:
            entries[name]["permissible_torque"] = torque
        if by_iso:
            text = (
                f"By ISO 6336, {name} carries {rounded_down(by_iso, 3):.10g} N·m. Our method is the stricter on lines,"
            )
            yield note(
                "by_iso_6336", f"{text} most of all under a light load: judge a Novikov pair's gain against both."
            )
    how = "For the permissible torques, each pair gets from `finish` the reliefs and rims that it leaves out."
    yield note("method", f"{how} {OWN_METHOD} Involute pairs are rated in the same way here, and not by ISO 6336.")


def _worms(design: Design, entry: ComparedDesign) -> Iterator[tuple[str, ComparedWorm]]:
    diameter = 2 * resolve_pair(design).mean_radii[1] if design.pair.is_tapered else None
    for starts in (1, 2, 4):
        teeth = max(round(starts * design.pair.teeth[1] / design.pair.teeth[0]), 1)
        module = diameter / teeth if diameter else 2 * entry["center_distance"] / (teeth + _DIAMETER_FACTOR)
        friction = entry["friction"] or 0.05
        inputs: dict[str, Any] = {"starts": starts, "diameter_factor": _DIAMETER_FACTOR, "friction": friction}
        found = cast(WormResult, calculate("worm", module=module, speed=entry["speed"], **inputs))
        worm: ComparedWorm = {
            "starts": starts,
            "diameter_factor": _DIAMETER_FACTOR,
            "friction": friction,
            "wheel_teeth": teeth,
            "module": module,
            "lead_angle": found["lead_angle"],
            "efficiency": found["efficiency"],
            "mesh_efficiency": found["mesh_efficiency"],
            "self_locking": found["self_locking"],
            "sliding_speed": found["sliding_speed"],
        }
        yield f"{starts}-start", worm


def _worm_notes(name: str, design: Design, worms: Mapping[str, ComparedWorm]) -> Iterator[Finding]:
    size = "wheel's diameter" if design.pair.is_tapered else "center distance"
    yield note(
        "method",
        f"The worm pairs have the ratio, {size}, speed and mean coefficient of friction of {name}, shafts "
        f"at 90° and a diameter factor of {_DIAMETER_FACTOR}. Their efficiency includes a factor of 0.95 "
        "for losses outside the mesh, so set their mesh efficiency against the other pairs'.",
    )
    if few := [key for key, each in worms.items() if each["wheel_teeth"] < _FEWEST_WORM_WHEEL_TEETH]:
        yield note(
            "few_worm_wheel_teeth",
            f"At this ratio a worm wheel has under {_FEWEST_WORM_WHEEL_TEETH} teeth, too few to be made as usual, "
            f"with a {' or '.join(few)} worm.",
        )


def _warnings(entries: Mapping[str, ComparedDesign]) -> Iterator[Finding]:
    if len({(each["torque"], each["speed"]) for each in entries.values()}) > 1:
        yield warning(
            "loads_differ",
            "The designs differ in torque or speed, on which pressure, K_p, speeds and efficiency depend.",
        )
    for name, entry in entries.items():
        for each in entry["findings"]:
            # A cure stays in the entry, beside the design that it changes.
            if each["gravity"] != "note" or each["kind"] in DERIVED_KINDS:
                yield Finding(each["kind"], each["gravity"], f"{name}: {each['text']}")


def compare(
    designs: Mapping[str, Design],
    *,
    involute: bool = False,
    worms: bool = False,
    rate: bool | None = None,
    executor: Executor | None = None,
    progress: Progress = quiet,
) -> Comparison:
    """Designs by name. The involute pair and the worm pairs are made to match the first.

    `rate` adds each pair's permissible torque. Left out, it goes with `involute`.
    """
    if not 1 <= len(designs) <= limits.COMPARED:
        raise DesignError("designs", f"{len(designs)} are given", f"Compare 1 to {limits.COMPARED}")
    name, first = next(iter(designs.items()))
    found = [note("method", "The indicators are means along the path.")]
    every = {name: portable(design) for name, design in designs.items()}
    with Workers(executor, progress) as workers:
        entries = dict(zip(every, workers.map(_entry, every.items(), len(every), "Analysing", (0, 0.1)), strict=True))
        if involute:
            try:
                twin = involute_twin(first, entries[name])
                entries[f"involute as {name}"] = _entry(("the involute pair", twin))
                every[f"involute as {name}"] = twin
                found.append(note("method", _TWIN.format(name)))
            except DesignError as error:
                found.append(warning("no_involute_match", f"There is no involute pair to match: {error.cause}."))
        if involute if rate is None else rate:
            found += _rate(every, entries, workers)
    worm_pairs = dict(_worms(first, entries[name])) if worms else {}
    if worms:
        found += _worm_notes(name, first, worm_pairs)
    return {"designs": entries, "worms": worm_pairs, **remarks([*found, *_warnings(entries)])}


def with_racks(design: Design, racks: list[str]) -> Iterator[tuple[str, Design]]:
    """One design with each rack, named or in a file."""
    for rack in racks:
        is_file = rack.lower().endswith(".toml") or os.path.isfile(rack)
        yield Path(rack).stem if is_file else rack, design.with_values({"rack.file" if is_file else "rack.name": rack})


def named_apart(designs: Iterable[tuple[str, Design]]) -> dict[str, Design]:
    """Designs that share a name are numbered, so that none is dropped."""
    found: dict[str, Design] = {}
    for name, design in designs:
        found[next(each for number in count(1) if (each := name + f" ({number})" * (number > 1)) not in found)] = design
    return found
