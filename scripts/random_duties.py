"""Seeded random duties, from the search to the sheets and the solids. Each takes half a minute on one core.

Usage: .venv/bin/python scripts/random_duties.py [COUNT [FIRST_SEED]] [--whole]

The search is stopped at the first pair that holds. With --whole it runs to its end, and its best pair is also rated
anew, cut and measured. That takes five times as long.
"""

import json
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np

import gearmesh
from gearmesh.analysis.rating import Rating
from gearmesh.design.model import WHEELS
from gearmesh.design.progress import quiet
from gearmesh.studies.sizing.demand import Demand
from gearmesh.studies.sizing.study import sized
from gearmesh.studies.sizing.trials import Candidate, Outcome
from gearmesh.studies.workers import LocalPool
from random_designs import solid


def random_duty(seed: int) -> dict[str, Any]:
    """The arguments of `gearmesh.size`."""
    random = np.random.default_rng(seed)

    def spread(low: float, high: float) -> float:
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.3g}")

    angle = float(random.choice([0, 90, 90, random.integers(10, 90)]))
    is_bevel, is_involute, is_doubled, is_straddled = random.random(4) < (0.35, 0.25, 0.2, 0.15)
    steel = str(random.choice(["alloy", "case-hardened", "nitrided"]))
    changes: dict[str, Any] = {f"{name}.material.kind": steel for name in WHEELS}
    changes |= {"accuracy.grade": int(random.integers(5, 9)), "pair.hand": str(random.choice(["left", "right"]))}
    if is_involute and not angle:
        changes["rack.name"] = "iso-53"
    return {
        "ratio": spread(1, 12 if angle else 6),
        "shaft_angle": angle,
        "torque": spread(5, 3000),
        "speed": spread(100, 3000),
        "center_distance": 0 if is_bevel and angle else None,
        "herringbone": bool(is_doubled and not angle),
        "straddled_pinion": bool(is_straddled),
        "changes": changes,
    }


def first_pair(duty: dict[str, Any], workers: Executor) -> Outcome | str:
    """The first that holds, or why none does."""
    first: list[Outcome] = []

    def stop(found: Outcome) -> None:
        first.append(found)
        raise InterruptedError

    inputs = {name: value for name, value in duty.items() if name != "changes"}
    try:
        return sized(Demand.of(inputs, duty["changes"]), workers, quiet, found=stop)["warnings"][0]
    except InterruptedError:
        return first[0]


def draw(pair: Candidate, rating: Rating | None) -> None:
    """Raises unless the pair that was offered holds, and gives three sheets and two closed solids."""
    design = gearmesh.Design.from_values(pair["design"])
    assert rating and rating["holds"], "it was offered, and does not hold"
    json.dumps([pair, rating], allow_nan=False)
    with tempfile.TemporaryDirectory() as folder:
        assert len(gearmesh.drawing(design, folder, rating=rating)) == 3
        for file in gearmesh.export_wheels(design, folder, tolerance=0.01 * pair["module"]):
            solid(file)


def release(pair: Candidate) -> None:
    """The same from a rating of its own. Raises too unless it can be cut and measured."""
    design = gearmesh.Design.from_values(pair["design"])
    rating = gearmesh.rate(design)
    assert np.allclose(rating["pitting_safety"], pair["pitting_safety"], rtol=0.01), "the search rated it otherwise"
    draw(pair, rating)
    with tempfile.TemporaryDirectory() as folder:
        for name, grid in zip(WHEELS, gearmesh.export_wheels(design, folder, format="xyz"), strict=True):
            gearmesh.toolpath(design, folder, wheel=name, scallop=0.002 * pair["module"])
            deviations = np.array(gearmesh.measure(design, grid, wheel=name)["deviations"], float)
            assert np.abs(deviations).max() < 0.2, f"the {name}'s own grid is not on it"


def _whole(duty: dict[str, Any]) -> Candidate | str:
    with LocalPool(1) as workers:
        found = gearmesh.size(**duty, executor=workers)
    if not found["candidates"]:
        return found["warnings"][0]
    release(found["candidates"][0])
    return found["candidates"][0]


def _to_the_sheets(duty: dict[str, Any]) -> Candidate | str:
    with LocalPool(1) as workers:
        first = first_pair(duty, workers)
    if isinstance(first, str):
        return first
    assert first.candidate
    draw(first.candidate, first.rating)
    return first.candidate


def outcome(seed: int, is_whole: bool) -> str:
    duty = random_duty(seed)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            pair = _whole(duty) if is_whole else _to_the_sheets(duty)
    except Exception:
        print(f"seed {seed}: {duty}\n{traceback.format_exc(-2)}", flush=True)
        return "FAILED"
    if isinstance(pair, str):
        print(f"seed {seed}: {duty}\n{pair}", flush=True)
        return "none holds"
    result = f"{pair['kind']}, {'on its shafts' if pair['bearings'] else 'on rigid shafts'}"
    print(f"seed {seed}: {result}", flush=True)
    return result


if __name__ == "__main__":
    numbers = [int(each) for each in sys.argv[1:] if each != "--whole"]
    count, first = [*numbers, *(200, 0)[len(numbers) :]]
    with ProcessPoolExecutor() as pool:
        outcomes = Counter(pool.map(partial(outcome, is_whole="--whole" in sys.argv), range(first, first + count)))
    print(*(f"{number:6} {result}" for result, number in outcomes.most_common()), sep="\n")
    sys.exit("FAILED" in outcomes)
