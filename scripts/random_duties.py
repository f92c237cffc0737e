"""Seeded random duties, from the search to the sheets, the tool paths and a measured grid. Each takes a minute or two.

Usage: .venv/bin/python scripts/random_duties.py [COUNT [FIRST_SEED]]
"""

import sys
import tempfile
import traceback
import warnings
from collections import Counter
from typing import Any

import numpy as np

import gearmesh
from gearmesh.design.model import WHEELS
from gearmesh.studies.sizing.trials import Candidate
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


def release(pair: Candidate) -> None:
    """Raises unless the pair that was offered holds, and can be drawn, exported, cut and measured."""
    design = gearmesh.Design.from_values(pair["design"])
    rating = gearmesh.rate(design)
    assert rating["holds"], rating["verdict"]
    assert np.allclose(rating["pitting_safety"], pair["pitting_safety"], rtol=0.01), "the search rated it otherwise"
    with tempfile.TemporaryDirectory() as folder:
        gearmesh.drawing(design, folder, rating=rating)
        for file in gearmesh.export_wheels(design, folder, tolerance=0.01 * pair["module"]):
            solid(file)
        for name, grid in zip(WHEELS, gearmesh.export_wheels(design, folder, format="xyz"), strict=True):
            gearmesh.toolpath(design, folder, wheel=name, scallop=0.002 * pair["module"])
            deviations = np.array(gearmesh.measure(design, grid, wheel=name)["deviations"], float)
            assert np.abs(deviations).max() < 0.2, f"the {name}'s own grid is not on it"


def outcome(seed: int) -> str:
    duty = random_duty(seed)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            found = gearmesh.size(**duty)
            if not found["candidates"]:
                return f"none holds: {found['warnings'][0]}"
            release(found["candidates"][0])
    except Exception:
        print(f"seed {seed}: {duty}\n{traceback.format_exc(-2)}", flush=True)
        return "FAILED"
    return f"released: {found['candidates'][0]['kind']}"


if __name__ == "__main__":
    count, first = [*map(int, sys.argv[1:]), *(200, 0)[len(sys.argv) - 1 :]]
    outcomes = Counter[str]()
    for seed in range(first, first + count):
        result = outcome(seed)
        outcomes[result] += 1
        print(seed, result, flush=True)
    print(*(f"{number:6} {result}" for result, number in outcomes.most_common()), sep="\n")
    sys.exit("FAILED" in outcomes)
