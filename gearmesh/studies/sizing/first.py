"""The one pair that a new design starts from."""

from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import suppress
from math import radians
from typing import Any

import numpy as np

from ...design.errors import DesignError
from ...design.findings import Finding, findings_of, warning
from ...design.keys import merged, without_rivals
from ...design.model import Design
from ...design.progress import Progress
from ...design.standards.spirals import USUAL_SPIRAL
from ..finishing.study import roughly_finished
from .demand import REQUIRED_KEYS, SEARCHED, Demand, given_module
from .interference import without_interference
from .proportions import modules
from .requirements import REQUIREMENTS, propose
from .shapes import every_shape
from .study import sized
from .trials import rigid_trial

_USUAL_TEETH, _USUAL_FACE, _USUAL_HELIX = 21, 10, 15  # of the pinion; in modules; in degrees, on parallel shafts
_TRIALS = 12


def _apart(changes: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those that a search keeps to, and those that are made afterwards."""
    afterwards = {key: value for key, value in changes.items() if key in SEARCHED}
    return {key: value for key, value in changes.items() if key not in afterwards}, afterwards


def _usual_pair(demand: Demand, progress: Progress) -> Design | None:
    """Of the pairs that fit the size, the nearest to the usual proportions that meshes with no warning."""
    shapes = every_shape(demand)
    helix = radians(USUAL_SPIRAL if demand.must_taper else demand.shaft_angle / 2 or _USUAL_HELIX)
    odd = np.abs(np.log(shapes.pinion_teeth / _USUAL_TEETH)) + 3 * np.abs(shapes.helix_angle - helix)
    odd += np.abs(np.log(shapes.face_width / shapes.module / _USUAL_FACE)) / 4 + ~np.isin(
        shapes.module, modules(demand)
    )
    odd += np.abs(shapes.center_distance - (demand.center_distance or shapes.center_distance)) / shapes.module
    for trial, row in enumerate(np.argsort(odd, kind="stable")[:_TRIALS].tolist()):
        progress(trial / _TRIALS, "Trying pairs")
        if not rigid_trial(design := shapes.design(demand, row)).objections:
            return design
    return None


def _meshing(inputs: Mapping[str, Any], changes: Mapping[str, Any], progress: Progress) -> Design:
    """Unrated, with reliefs by a rule of thumb."""
    kept, afterwards = _apart(changes)
    demand = None
    load = {key: kept.pop(key, None) or inputs.get(key[5:]) for key in ("load.torque", "load.power")}
    with suppress(DesignError):  # `propose` and the design say what is wrong
        demand = Demand.of({**inputs, "torque": None, "power": None}, kept, needs_duty=False)
    fitted = (
        demand
        if demand and (demand.is_involute or demand.must_taper) and (demand.center_distance or demand.module)
        else None
    )
    if fitted and (design := _usual_pair(fitted, progress)):
        return roughly_finished(design.with_values(load | without_rivals(afterwards)), progress)
    asked = {name: inputs.get(name) for name in REQUIREMENTS} | {"module": given_module(inputs.get("module"), changes)}
    more = {"pair.herringbone": inputs.get("herringbone") or None, "load.life": inputs.get("life")}
    try:
        design = propose(**asked, progress=progress)  # type: ignore[arg-type]
        return roughly_finished(design.with_values(more | without_rivals(changes)), progress)
    except DesignError as error:
        if not fitted or error.key in afterwards:
            raise
        cure = "Leave out the center distance, the module or the helix angle, or allow the ratio a wider tolerance"
        raise DesignError("ratio", "no usual involute teeth give it at this size", cure) from None


def _asked_keys(inputs: Mapping[str, Any], changes: Mapping[str, Any]) -> set[str]:
    """The design's keys that the requirements and the changes settle. The ratio settles the teeth."""
    required = {key for name, key in REQUIRED_KEYS.items() if inputs.get(name)}
    return {"pair.teeth", *required, *changes}


def first_design(
    inputs: Mapping[str, Any], changes: Mapping[str, Any], executor: Executor | None, progress: Progress
) -> tuple[Design, list[Finding]]:
    """The best pair for a duty. With no duty, or if none holds, one that meshes. Never one that interferes."""
    design, said = _chosen(inputs, changes, executor, progress)
    design, cured = without_interference(design, _asked_keys(inputs, changes), progress)
    return design, [*said, *cured]


def _chosen(
    inputs: Mapping[str, Any], changes: Mapping[str, Any], executor: Executor | None, progress: Progress
) -> tuple[Design, list[Finding]]:
    if not (inputs.get("torque") or inputs.get("power")):
        if inputs.get("max_diameter"):
            raise DesignError("max_diameter", "it needs a duty", "Give the torque or the power too")
        return _meshing(inputs, changes, progress), []
    kept, afterwards = _apart(changes)
    demand = Demand.of(inputs, kept)
    found = findings_of(result := sized(demand, executor, progress, with_involute=False))
    if result["candidates"]:
        if afterwards:
            found.append(warning("changed_after_sizing", f"With {', '.join(afterwards)} changed, rate the pair again."))
        return Design.from_values(merged(result["candidates"][0]["design"], afterwards)), found
    binding = "max_diameter" if demand.max_diameter else "power" if inputs.get("power") else "torque"
    if binding == "torque":
        with suppress(DesignError):  # why none holds says more than why none meshes
            unrated = warning("unrated", "The pair that is written meshes, but does not hold.")
            return _meshing(inputs, changes, progress), [*found, unrated]
    raise DesignError(binding, found[0].text.rstrip("."), "Ease that")
