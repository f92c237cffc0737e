"""The long checks of `size`. Each duty takes about a minute on two cores, and its random search three minutes.

Usage: .venv/bin/python scripts/try_sizing.py [duties] [angles] [torques] [involutes] [random [TRIALS]]
"""

import sys
import tempfile
import time
from functools import cache, partial

import numpy as np

import gearmesh
from gearmesh.design.progress import quiet
from gearmesh.studies.sizing.demand import Demand
from gearmesh.studies.sizing.estimates import margins, patch_fits
from gearmesh.studies.sizing.shapes import every_shape
from gearmesh.studies.sizing.study import sized
from gearmesh.studies.sizing.trials import Candidate, coarse_trial, full_trial
from gearmesh.studies.workers import LocalPool
from random_designs import solid

# Shaft angle, ratio and torque.
DUTIES = [
    *((0, 3, 200), (0, 1, 5), (0, 5, 20_000), (30, 3, 200), (30, 1.5, 5000), (30, 10, 50)),
    *((60, 3, 200), (60, 1, 20), (60, 6, 2000), (90, 3, 200), (90, 1, 100), (90, 20, 30)),
    *((0, 2, 1000), (15, 4, 80), (45, 2, 400), (75, 5, 150), (90, 10, 10), (90, 2, 1500)),
]
HARD = (("pinion.material.kind", "case-hardened"), ("wheel.material.kind", "case-hardened"))
INVOLUTE = (("rack.name", "iso-53"),)
FAR_OFF = -0.15  # of a coarse margin
POOL = LocalPool()


def demand(angle: float, ratio: float, torque: float, changes: tuple = ()) -> Demand:
    return Demand.of({"shaft_angle": angle, "ratio": ratio, "torque": torque}, dict(changes))


@cache
def best_pair(*duty: object) -> Candidate | None:
    """It must have no warning, and export to closed solids."""
    start, result = time.perf_counter(), sized(demand(*duty), POOL, quiet, with_involute=False)
    if not result["candidates"]:
        print(duty, "NONE", *result["warnings"], flush=True)
        return None
    first, took = result["candidates"][0], time.perf_counter() - start
    design, diameter = gearmesh.Design.from_values(first["design"]), max(first["tip_diameters"])
    with tempfile.TemporaryDirectory() as folder:
        for file in gearmesh.export_wheels(design, folder, tolerance=0.01 * first["module"]):
            solid(file)
    figures = [
        first["teeth"],
        *(round(first[key], 2) for key in ("module", "helix_angle", "face_width", "center_distance")),
    ]
    warnings = {*first["warnings"], *gearmesh.analyze(design).warnings}
    print(
        duty, f"{diameter:.0f} mm", *figures, f"{min(first['pitting_safety']):.2f} {took:.0f} s", *warnings, flush=True
    )
    return first


def smallest(*duty: object) -> float:
    """The greatest diameter of the best pair, in mm."""
    return max(pair["tip_diameters"]) if (pair := best_pair(*duty)) else np.nan


def is_answered(*duty: object) -> bool:
    """The search is stopped at the first pair that holds."""

    def stop(_: object) -> None:
        raise InterruptedError

    try:
        sized(demand(*duty), POOL, quiet, found=stop)
    except InterruptedError:
        return True
    return False


def random_search(duty: tuple, trials: int) -> None:
    """Among the pairs that are 4 to 15 % smaller, and whose Hertz patch fits.

    Chance picks them, with a lean towards those that look strong. One that a coarse rating finds far too weak is not
    rated in full.
    """
    wanted, best, random = demand(*duty), smallest(*duty), np.random.default_rng(0)
    shapes = every_shape(wanted)
    shapes = shapes.where((shapes.diameter < 0.96 * best) & (shapes.diameter > 0.85 * best))
    shapes = shapes.where(patch_fits(wanted, shapes))
    is_mounted = bool((best_pair(*duty) or {}).get("bearings"))
    order = np.argsort(-margins(wanted, shapes).min(axis=0) - random.normal(0, 0.15, len(shapes)))
    designs = [shapes.design(wanted, row) for row in order[:trials]]
    tried = POOL.map(partial(coarse_trial, is_mounted=is_mounted, straddled=False), designs)
    loaded = [(design, outcome.margins.min()) for design, outcome in tried if not outcome.objections]
    found = [each.candidate for each in POOL.map(full_trial, [each for each, margin in loaded if margin > FAR_OFF])]
    smaller = [round(max(each["tip_diameters"]) / best, 3) for each in found if each]
    strongest = max((margin for _, margin in loaded), default=np.nan)
    counts = f"of {len(shapes)} smaller pairs {len(designs)} were tried, {len(loaded)} loaded and {len(found)} rated"
    print(duty, f"{counts}; best coarse margin {strongest:.2f}; these hold: {smaller}", flush=True)


if __name__ == "__main__":
    asked = sys.argv[1:] or ["duties", "angles", "torques", "involutes", "random"]
    with POOL:
        for duty in DUTIES * ("duties" in asked):
            smallest(*duty)
        if "involutes" in asked:
            for duty, steel in (((0, 3, 200), ()), ((0, 5, 20_000), ()), ((0, 3, 200), HARD), ((30, 3, 200), ())):
                novikov = smallest(*duty, steel) if steel else smallest(*duty)
                print(
                    duty,
                    steel,
                    f"Novikov {novikov:.0f} mm, involute {smallest(*duty, steel + INVOLUTE):.0f} mm",
                    flush=True,
                )
        if "torques" in asked:
            print("by torque:", [round(smallest(0, 3, torque)) for torque in (160, 200, 250, 315)], flush=True)
        if "angles" in asked:
            print("by angle:", {angle: is_answered(angle, 3, 200) for angle in range(0, 91, 10)}, flush=True)
        for duty in DUTIES * ("random" in asked):
            random_search(duty, int(asked[-1]) if asked[-1].isdigit() else 100)
