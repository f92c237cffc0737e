"""The smallest pairs that hold, or why there are none."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from math import exp, inf
from typing import Any

import numpy as np

from ...design.errors import DesignError
from ...design.findings import Finding, Remarks, findings_of, note, remarks, warning
from ...design.keys import merged, without_rivals
from ...design.model import Design
from ...design.progress import Progress, quiet
from ...geometry.layout import rounded_up
from ..finishing.study import roughly_finished
from ..workers import Workers
from .demand import SEARCHED, Demand, given_module, shaft_diameter
from .estimates import reserves
from .requirements import REQUIREMENTS, propose
from .search import Search
from .shapes import every_shape, tooth_counts
from .trials import Candidate

_BOUNDS = {"center_distance": "center distance", "max_diameter": "greatest diameter", "module": "module"}
_MERITS: dict[str, Callable[[Candidate], float]] = {
    "size": lambda each: 0.0,  # they come in that order
    "efficiency": lambda each: -each["efficiency"],
    "quiet": lambda each: each["transmission_error_um"] or inf,
}


class Sizing(Remarks):
    candidates: list[Candidate]


def _what_would_do(demand: Demand, search: Search) -> Iterator[str]:
    free = replace(demand, center_distance=None, module=None, max_diameter=None)
    shapes = every_shape(free)
    if len(rows := np.flatnonzero(reserves(free, shapes).min(axis=0) > 0.3)):
        distance, diameter = (rounded_up(float(each[rows[0]]), 2) for each in (shapes.center_distance, shapes.diameter))
        yield f"a center distance of about {distance:g} mm, with wheels of up to {diameter:g} mm"
    if len(search.shapes):
        torque = demand.sample.load.stated_torque or 0.0
        if (carried := torque * exp(search.belief.reserve.max())) < torque:
            yield f"a torque of about {float(f'{carried:.2g}'):g} N·m"
            hard = demand.sample.with_values(
                {
                    f"{name}.material.{key}": value
                    for name in ("pinion", "wheel")
                    for key, value in (("kind", "case-hardened"), ("hardness", None))
                }
            )
            if reserves(replace(demand, sample=hard), search.shapes).min(axis=0).max() > 0.3:
                yield "case-hardened steel"


def _none_holds(demand: Demand, search: Search) -> Finding:
    bounds = [
        f"the {words} of {getattr(demand, name):g} mm" for name, words in _BOUNDS.items() if getattr(demand, name)
    ]
    bounds += [f"the helix angle of {demand.helix_angle:g}°"] if demand.helix_angle else []
    amiss = Counter(kind for each in search.outcomes.values() for kind in each.amiss)
    if not list(tooth_counts(demand)):
        return warning("none_holds", "No tooth counts give this ratio closely enough. Allow it a wider tolerance.")
    if amiss and not bounds:
        text = f"No pair was found that holds with no warning; the commonest was {amiss.most_common(1)[0][0]}."
        return warning("none_holds", f"{text} Try a finer grade, or another speed or shaft angle.")
    text = f"No pair was found that holds: {' with '.join(bounds) or 'the largest module'} binds."
    if amiss:
        text += f" The commonest warning of the pairs tried was {amiss.most_common(1)[0][0]}."
    if not len(search.shapes) and not demand.helix_angle:
        text += (
            f" There is no room for usual teeth on a pinion whose shaft needs {shaft_diameter(demand.torque):.0f} mm."
        )
    ways = list(_what_would_do(demand, search))
    return warning("none_holds", text + f" By estimate, it would take {', or '.join(ways)}." * bool(ways))


def sized(
    demand: Demand,
    executor: Executor | None,
    progress: Progress,
    others: bool = True,
    found: Callable[[Candidate], None] = lambda _: None,
) -> Sizing:
    progress(0.0, "Laying out pairs")
    with Workers(executor, progress) as workers:
        (search := Search(demand, every_shape(demand), workers, found)).run(others)
    outcomes = [search.outcomes[row] for row in search.distinct()]
    if not (candidates := sorted((each.candidate for each in outcomes if each.candidate), key=_MERITS[demand.prefer])):
        return {"candidates": [], **remarks([_none_holds(demand, search)])}
    rating = next(each.rating for each in outcomes if each.candidate is candidates[0])
    assert rating
    said = [
        each for each in findings_of(rating) if each.gravity != "note" or each.kind in ("method", "borrowed_tolerances")
    ]
    if rating["defaults"]:
        said.append(note("defaults", f"The verdicts rest on these defaults: {'; '.join(rating['defaults'])}."))
    if any(each["rests_on_running_in"] for each in candidates):
        said.append(note("running_in", "The pitting safeties are those of the pairs once they are run in."))
    return {"candidates": candidates, **remarks(said)}


def size(
    ratio: float,
    shaft_angle: float = 0.0,
    *,
    torque: float | None = None,
    power: float | None = None,
    speed: float | None = None,
    life: float | None = None,
    center_distance: float | None = None,
    module: float | None = None,
    max_diameter: float | None = None,
    herringbone: bool = False,
    ratio_tolerance: float = 2.0,
    prefer: str = "size",
    changes: Mapping[str, Any] | None = None,
    executor: Executor | None = None,
    progress: Progress = quiet,
) -> Sizing:
    """Pairs that mesh cleanly and hold, the best first. `changes` are dotted keys, as for the steel."""
    inputs = {
        "ratio": ratio,
        "shaft_angle": shaft_angle,
        "torque": torque,
        "power": power,
        "speed": speed,
        "life": life,
    }
    inputs |= {"center_distance": center_distance, "module": module, "max_diameter": max_diameter}
    options = {"herringbone": herringbone, "ratio_tolerance": ratio_tolerance, "prefer": prefer}
    return sized(Demand.of(inputs | options, changes or {}), executor, progress)


def first_design(
    inputs: Mapping[str, Any], changes: Mapping[str, Any], executor: Executor | None, progress: Progress
) -> tuple[Design, list[Finding]]:
    """The best pair for a duty. With no duty, or if none holds, one that meshes, with reliefs by a rule of thumb."""
    found = list[Finding]()
    if inputs.get("torque") or inputs.get("power"):
        afterwards = {key: value for key, value in changes.items() if key in SEARCHED}
        demand = Demand.of(inputs, {key: value for key, value in changes.items() if key not in afterwards})
        result = sized(demand, executor, progress, demand.prefer != "size")
        found = findings_of(result)
        if result["candidates"]:
            unrated = warning("changed_after_sizing", f"With {', '.join(afterwards)} changed, rate the pair again.")
            return Design.from_values(merged(result["candidates"][0]["design"], afterwards)), found + [unrated] * bool(
                afterwards
            )
        if demand.max_diameter or inputs.get("power"):
            raise DesignError(
                "max_diameter" if demand.max_diameter else "power", found[0].text.rstrip("."), "Ease that"
            )
        found.append(warning("unrated", "The pair that is written meshes, but does not hold."))
    elif inputs.get("max_diameter"):
        raise DesignError("max_diameter", "it needs a duty", "Give the torque or the power too")
    asked = {name: inputs.get(name) for name in REQUIREMENTS} | {"module": given_module(inputs.get("module"), changes)}
    design = propose(**asked, progress=progress)  # type: ignore[arg-type]
    more = {"pair.herringbone": inputs.get("herringbone") or None, "load.life": inputs.get("life")}
    return roughly_finished(design.with_values(more | without_rivals(changes)), progress), found
