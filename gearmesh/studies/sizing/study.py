"""The smallest pairs that hold, or why there are none."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from math import exp, inf
from typing import Any

from ...design.findings import Finding, Remarks, findings_of, note, remarks, warning
from ...design.model import WHEELS
from ...design.progress import Progress, quiet
from ...geometry.layout import rounded_up
from ..workers import Workers
from .demand import PITCH, Demand, shaft_diameter
from .estimates import margins, patch_fits
from .proportions import tooth_counts
from .search import Search
from .shapes import Shapes, every_shape
from .trials import NO_ROOM, Candidate, Outcome

Found = Callable[[Outcome], None]
_BOUNDS = {"center_distance": "center distance", "max_diameter": "greatest diameter", "module": "module"}
_OBJECTIONS = {
    NO_ROOM: "no room for their shafts",
    "edge_pressure": "a sharp edge that carries load",
    "edge_contact": "a contact that leaves the flank",
    "hertz_patch_spills": "a patch that is wider than the arcs",
    "patch_off_flank": "a patch that runs off the working flank",
    "overloaded": "too little strength",
    "steep_waist": "teeth too steep for a sure stress at the waist",
}
_MERITS: dict[str, Callable[[Candidate], float]] = {
    "size": lambda each: max(each["tip_diameters"]),
    "efficiency": lambda each: -each["efficiency"],
    "quiet": lambda each: each["transmission_error_um"] or inf,
}


_OFFERED = 5
_OWN_SHARE = 0.8  # of the progress; the involute pair has the rest


class Sizing(Remarks):
    candidates: list[Candidate]
    involute: Candidate | None  # the best one for the same duty, beside Novikov pairs


def _would_hold(search: Search, demand: Demand) -> Shapes | None:
    """The smallest pair that should hold under another demand, by the estimates as the ratings have corrected them."""
    shapes = every_shape(demand)
    holds = (search.known.corrected(margins(demand, shapes), shapes) >= 0) & patch_fits(demand, shapes)
    return shapes.where(int(holds.argmax())) if holds.any() else None


def _what_would_do(demand: Demand, search: Search) -> Iterator[str]:
    free = demand.with_values({PITCH: None, "pair.module": 4})
    free = replace(free, center_distance=None, module=None, max_diameter=None)
    at = _would_hold(search, free)
    if free.is_involute and not free.shaft_angle:  # ISO 6336 is quick enough to be asked
        other = Search(replace(free, is_mounted=False), every_shape(free), search.workers, lambda _: None, True)
        other.run((1.0, 1.0))
        at = other.shapes.where(other.holding[0]) if other.holding else at
    if at is not None and free != demand and at.diameter > (demand.max_diameter or 0):
        distance, diameter = (rounded_up(float(each), 2) if each else 0 for each in (at.center_distance, at.diameter))
        module = f" and a module of {at.module:g} mm" * bool(demand.module)
        yield f"a center distance of about {distance:g} mm{module}, with wheels of up to {diameter:g} mm"
    if not len(search.shapes):
        return
    torque = demand.sample.load.stated_torque or 0.0
    if (carried := torque * exp(search.known.margins.max())) >= torque:
        return
    yield f"a torque of about {float(f'{carried:.2g}'):g} N·m"
    steel = {"kind": "case-hardened", "hardness": None}
    hard = {f"{name}.material.{key}": value for name in WHEELS for key, value in steel.items()}
    fine = {"accuracy.grade": min(demand.sample.accuracy.grade, 5)}
    ways: dict[str, Mapping[str, Any]] = {
        "case-hardened steel": hard,
        "grade 5": fine,
        "case-hardened steel at grade 5": hard | fine,
    }
    helping = [words for words, changes in ways.items() if _would_hold(search, demand.with_values(changes)) is not None]
    yield from helping[:-1] or helping


def _commonest_objection(search: Search) -> str | None:
    """The commonest reason for which a pair was ruled out."""
    reasons = Counter(kind for outcome in search.outcomes.values() for kind in outcome.objections)
    return reasons.most_common(1)[0][0] if reasons else None


def _none_holds(demand: Demand, search: Search) -> Finding:
    bounds = [
        f"the {words} of {getattr(demand, name):g} mm" for name, words in _BOUNDS.items() if getattr(demand, name)
    ]
    bounds += [f"the helix angle of {demand.helix_angle:g}°"] if demand.helix_angle else []
    bounds += ["a pinion between its bearings"] if demand.straddled_pinion else []
    kind = _commonest_objection(search) or ""
    objection = _OBJECTIONS.get(kind, kind.replace("_", " "))
    if not list(tooth_counts(demand)):
        return warning("none_holds", "No tooth counts give this ratio closely enough. Allow it a wider tolerance.")
    if objection and not bounds:
        text = f"No pair was found that holds with no warning. The commonest fault was {objection}."
        return warning("none_holds", f"{text} Try a finer grade, or another speed or shaft angle.")
    if not (bounds or len(search.shapes)):
        text = "No pair of usual proportions has this ratio at this shaft angle, with a pinion that takes the torque."
        return warning("none_holds", f"{text} Split the ratio over two stages, or lower the torque.")
    text = f"No pair was found that holds: {' with '.join(bounds) or 'the largest module'} binds."
    if objection:
        text += f" The commonest fault of the pairs that were tried was {objection}."
    if not len(search.shapes) and not demand.helix_angle:
        shaft = shaft_diameter(demand.torque)
        text += f" There is no room for usual teeth on a pinion whose shaft needs {shaft:.0f} mm."
    ways = list(_what_would_do(demand, search))
    return warning("none_holds", text + f" By estimate, it would take {', or '.join(ways)}." * bool(ways))


def offered(outcomes: Sequence[Outcome], prefer: str, involute: Outcome | None = None) -> Sizing:
    """Of pairs that hold, the best first."""
    best = sorted(outcomes, key=lambda outcome: _MERITS[prefer](outcome.candidate) if outcome.candidate else inf)
    candidates = [outcome.candidate for outcome in best[:_OFFERED] if outcome.candidate]
    said = []
    if best and (rating := best[0].rating):
        of_the_method = "method", "borrowed_tolerances", "outside_the_standard", "housing_not_modelled"
        said = [each for each in findings_of(rating) if each.gravity != "note" or each.kind in of_the_method]
        if rating["defaults"]:
            said.append(note("defaults", f"The verdicts rest on these defaults: {'; '.join(rating['defaults'])}."))
    if any(each["rests_on_running_in"] for each in candidates):
        said.append(note("running_in", "The pitting safeties are those of the pairs once they are run in."))
    if candidates and not candidates[0]["bearings"]:
        text = "No shafts with our bearings last or have room, so the pairs are rated on rigid ones. State your own."
        said.append(warning("not_mounted", text))
    return {"candidates": candidates, "involute": involute.candidate if involute else None, **remarks(said)}


def _searched(demand: Demand, workers: Workers, found: Found, span: tuple[float, float]) -> Search:
    """On chosen shafts, or on rigid ones if the duty is past all of our bearings."""
    shapes = every_shape(demand)
    search = Search(demand, shapes, workers, found)
    search.run(span)
    is_bound = demand.straddled_pinion or demand.max_diameter or demand.center_distance
    if not search.holding and _commonest_objection(search) == NO_ROOM and not is_bound:
        search = Search(replace(demand, is_mounted=False), shapes, workers, found)
        search.run(span)
    return search


def sized(
    demand: Demand,
    executor: Executor | None,
    progress: Progress,
    with_involute: bool = True,
    found: Found = lambda _: None,
) -> Sizing:
    """`found` is told of each pair that holds, as soon as it is rated."""
    progress(0.0, "Laying out pairs")
    beside = demand.with_involutes if with_involute else None
    involute = None
    with Workers(executor, progress) as workers:
        search = _searched(demand, workers, found, (0.0, _OWN_SHARE if beside else 1.0))
        if not search.holding:
            return {"candidates": [], "involute": None, **remarks([_none_holds(demand, search)])}
        if beside:
            beside = replace(beside, prefer="size", is_mounted=search.demand.is_mounted)
            other = Search(beside, every_shape(beside), workers, lambda _: None, is_beside=True)
            other.run((_OWN_SHARE, 1.0))
            involute = other.outcomes[other.holding[0]] if other.holding else None
    return offered([search.outcomes[row] for row in search.holding], demand.prefer, involute)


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
    straddled_pinion: bool = False,
    ratio_tolerance: float = 2.0,
    prefer: str = "size",
    changes: Mapping[str, Any] | None = None,
    executor: Executor | None = None,
    progress: Progress = quiet,
    found: Callable[[Candidate], None] = lambda _: None,
) -> Sizing:
    """Finished and mounted pairs that hold, the best first.

    Lengths are in mm, the torque in N·m, the power in kW, the speed in rpm and the life in hours. `changes` are dotted
    keys, as for the steel. `found` is told of each pair as soon as it is rated.
    """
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
    demand = Demand.of(inputs | options | {"straddled_pinion": straddled_pinion}, changes or {})
    return sized(
        demand, executor, progress, found=lambda outcome: found(outcome.candidate) if outcome.candidate else None
    )
