from types import SimpleNamespace

import numpy as np
import pytest

from gearmesh.design.progress import quiet
from gearmesh.rating.curves import Solve, StressCurve, solve_curves, start_curve
from gearmesh.rating.permissible import Target, crossing, solve_near_the_limits


def curve_of(laws, usual_power, start, fails_over=np.inf):
    """Each face is a law that gives its stress for a torque."""

    def load(law, torque, progress):
        return SimpleNamespace(rated_pressure=law(torque), loaded=SimpleNamespace(converged=torque < fails_over))

    curve = StressCurve(laws, load, lambda load: np.full(2, load.rated_pressure), usual_power)
    start_curve(curve, start, quiet, "")
    return curve


def limit(curves, allowed, start):
    target = Target(np.outer(allowed, [1, 1]), 1.08, 0.15)
    (is_sure,) = solve_near_the_limits(curves, [target], 1e-6, quiet)
    margin = lambda torque: min((stress / curve(torque)).min() for curve, stress in zip(curves, allowed, strict=True))  # noqa: E731
    return crossing(margin, start) if is_sure else None


def test_the_crossing_of_a_power_of_the_torque_is_its_closed_form():
    for start in (1e-3, 70, 1e5):
        assert crossing(lambda torque: 0.9 * (100 / torque) ** (1 / 3), start) == pytest.approx(72.9)


def test_a_stress_that_levels_off_has_no_crossing():
    assert crossing(lambda torque: 0.9 / (1 + torque), 10) is None


@pytest.mark.parametrize("seed", range(10))
def test_the_limit_is_found_from_any_start_though_the_worst_assembly_changes_on_the_way(seed):
    random = np.random.default_rng(seed)
    power = random.uniform(0.4, 0.7)
    flanks = [lambda torque: 500 * (torque / 100) ** power, lambda torque: 480 * (torque / 100) ** (power + 0.1)]
    roots = [lambda torque: 30 * (torque / 100) ** 0.5 + torque / 2]
    allowed = random.uniform(300, 900), random.uniform(100, 400)
    exact = crossing(
        lambda torque: min(allowed[0] / max(law(torque) for law in flanks), allowed[1] / roots[0](torque)), 100
    )
    for start in (0.1, 30, 200, 5000):
        curves = [curve_of(flanks, 0.5, start), curve_of(roots, 0.85, start)]
        assert limit(curves, allowed, start) == pytest.approx(exact, rel=0.02)
        assert sum(len(curve.torques) for curve in curves) <= 9


def test_no_limit_is_given_where_the_solves_near_it_fail():
    assert limit([curve_of([np.sqrt], 0.5, 100, fails_over=200)], [20], 100) is None


def test_a_torque_that_was_solved_in_too_few_assemblies_is_solved_in_the_others():
    curve = curve_of([lambda torque: 100.0 * torque**0.4, lambda torque: 102.0 * torque**0.4], 0.4, 512.0)
    solve_curves([Solve(curve, 256.0, (0,))], quiet, "")
    target = Target(np.full((1, 2), 102.0 * 256**0.4), reach=1.08, drift=0.15)
    assert solve_near_the_limits([curve], [target], 1.0, quiet) == [True]
    assert curve(256.0) == pytest.approx(target.allowed[0])
