"""The rack that minimises (12), Σ ξ (K − K*)², by Nelder and Mead's method from several starts."""

from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from ...analysis.digest import Digest, digest
from ...analysis.plain import plain
from ...design.atomic import check_outputs
from ...design.errors import DesignError
from ...design.file import PathLike
from ...design.findings import Remarks, note, remarks, warning
from ...design.forms.studies import SYNTHESIS
from ...design.model import Design
from ...design.progress import Progress, quiet
from ...design.racks import rack_figures, write_rack
from ...geometry.novikov.rack import fitted
from ...geometry.vectors import Array
from ...meshing.solved import check_whole_teeth, solve_contacts
from ..rack_trials import RackFamily, rack_measures
from ..tolerances import largest_error
from ..workers import Workers, portable
from .descent import WALL, Found, Search, descend

_USUAL_TOLERANCE = 0.005  # modules
_BINDS = 0.01  # of slack
_LEAST_GAIN = 0.005  # of an index
_INDICES = ("k_v", "k_p")


class Indices(TypedDict):
    k_v: float
    k_p: float


class LoadedMesh(TypedDict, total=False):
    """Empty if the pair cannot be solved under load."""

    loaded_peak_pressure: float
    inner_root_stress: float


class Verdict(Digest, LoadedMesh):
    height_per_center_distance: float | None
    center_distance_room: list[float | None]  # closer, apart
    rack: dict[str, Any]  # the keys of a rack file


class Synthesis(Remarks):
    before: Verdict
    after: Verdict | None
    center_distance_tolerance: float
    targets: Indices
    binding: list[str]  # of `CONSTRAINTS`
    front: list[Indices]
    racks_kept: list[Indices]


def _named(indices: Array) -> Indices:
    return {"k_v": indices[0], "k_p": indices[1]}


def _front(found: list[Found]) -> list[Found]:
    """Those that no other betters in both indices."""
    front: list[Found] = []
    for each in sorted(found, key=lambda each: (each.indices[0], -each.indices[1])):
        if not front or each.indices[1] > front[-1].indices[1]:
            front.append(each)
    return front


def _verdict(design: Design) -> Verdict:
    """From the analyses themselves, and not the search's own figures."""
    from ...wear.worn_mesh import load_solved

    solved = check_whole_teeth(solve_contacts(design))
    under_load: LoadedMesh
    try:
        loaded = load_solved(solved, positions=8)
        under_load = {"loaded_peak_pressure": loaded.usual_pressure, "inner_root_stress": max(loaded.inner_root_stress)}
    except DesignError:
        under_load = {}
    room = [largest_error(design, ("on_arcs", "center_distance", sign * solved.pair.module)) for sign in (-1, 1)]
    shifts = [np.abs(path.values["height_per_center_distance"]).mean() for path in solved.paths]
    return {
        **digest(solved),
        **under_load,
        "height_per_center_distance": max(shifts, default=None),
        "center_distance_room": room,
        "rack": fitted(rack_figures(design.rack, solved.pair.module)).stated(),
    }


def _explore(base: Search, options: dict[str, Any], workers: Workers) -> tuple[Search, list[Found]]:
    """Each index by itself, for its own best; then the user's weights, and each index unbound, for the front."""
    random = np.random.default_rng(options["seed"])
    start = np.array(base.start[:2])
    firsts = [np.zeros(5), *random.normal(0, 0.7, (max(options["starts"] - 1, 1), 5))]

    def descended(jobs: list[tuple[Search, Array]], span: tuple[float, float]) -> list[Found]:
        return [found for run in workers.map(descend, jobs, len(jobs), "Searching for racks", span) for found in run]

    # Once the user says what matters, the other index may pay for it.
    steered = any(options[f"target_{name}"] or not options[f"weight_{name}"] for name in _INDICES)
    free = _INDICES if steered else ()
    alone = [replace(base, weights=np.eye(2)[index], free=free) for index in (0, 1)]
    found = descended([(search, np.zeros(5)) for search in alone], (0, 0.3))
    reached = np.array([start, *(each.indices for each in found)])
    bests = np.array([reached[:, 0].min(), reached[:, 1].max()])
    # The targets lie a little beyond what was found, since that may not be the very best.
    bests *= 1 + _LEAST_GAIN * np.array([-1, 1])
    targets = [options[f"target_{name}"] or own for name, own in zip(_INDICES, bests, strict=True)]
    weights = np.array([options["weight_k_v"], options["weight_k_p"]])
    search = replace(base, weights=weights / weights.sum(), targets=np.array(targets), free=free)
    others = [replace(each, free=_INDICES) for each in alone]
    jobs = [(search, first) for first in firsts[: options["starts"]]] + [(other, np.zeros(5)) for other in others]
    return search, found + descended(jobs, (0.3, 0.85))


def synthesize(
    design: Design,
    path: PathLike | None = None,
    *,
    executor: Executor | None = None,
    progress: Progress = quiet,
    **options: Any,
) -> Synthesis:
    """Search for a better Novikov rack and write it to `path`. With none, `after` is None and no file is written.

    The options are the flags of `gearmesh synthesize`.
    """
    check_outputs([Path(path)] if path else [], [design.rack.file], "rack")
    options = SYNTHESIS.checked(options)
    family = RackFamily.of(portable(design))
    if not options["weight_k_v"] + options["weight_k_p"]:
        raise DesignError("weight_k_p", "both weights are 0", "Make one of them positive")
    tolerance = options["center_distance_tolerance"]
    tolerance = _USUAL_TOLERANCE * family.pair(np.zeros(5)).module if tolerance is None else tolerance
    start = family.trial(np.zeros(5), tolerance)
    indices = np.array(start[:2])
    own_rack = rack_measures(family.rack(np.zeros(5)))
    base = Search(family, tolerance, start, np.ones(2), indices * [0, 4])
    with Workers(executor, progress) as workers:
        search, found = _explore(base, options, workers)
        judged = [search.judged(each.steps, own_rack)._replace(slack=each.slack) for each in _front(found)]
        bar = search.cost(indices) if start.measures["on_arcs"] >= 0 else WALL
        gains = [
            each for each in judged if each.cost < bar and np.abs(each.indices / indices - 1).max() > 2 * _LEAST_GAIN
        ]
        best = min(gains, key=lambda each: each.cost, default=None)
        designs = [family.design, *([family.design_with(best.steps)] if best else [])]
        before, *better = workers.map(_verdict, designs, len(designs), "Confirming", (0.85, 1))
    # An axoid layout's roller angles are searched anew for the rack, so this last word may differ from the search's.
    after = next((each for each in better if not (each["interference"] or each["edge_contact"])), None)
    findings = []
    if not (best and after):
        text = "No better rack was found within the constraints. A tighter center distance tolerance leaves more room."
        findings.append(warning("no_better_rack", text))
    elif path:
        cautions = (
            f"Synthesised for one pair and a center distance within ±{tolerance:.3g} mm.",
            *family.start.cautions,
        )
        write_rack(replace(family.start, **after["rack"], cautions=cautions), Path(path))
    if start.measures["on_arcs"] < 0:
        text = "The starting rack does not itself keep its contact on the arcs over this tolerance."
        findings.append(warning("starting_rack_off_arcs", text))
    if after:
        text = "What is gained in conformity is paid in sensitivity to the center distance."
        findings.append(note("center_distance_sensitivity", text))
    result: Synthesis = {
        "before": before,
        "after": after,
        "center_distance_tolerance": tolerance,
        "targets": _named(search.targets),
        "binding": [name for name, slack in best.slack.items() if slack < _BINDS] if best and after else [],
        "front": [_named(each.indices) for each in _front(found)],
        "racks_kept": [_named(each.indices) for each in found],
        **remarks([*findings, *family.derived]),
    }
    return plain(result)
