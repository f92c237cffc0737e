import numpy as np
import pytest

from gearmesh.mechanics.friction import Conditions, friction_coefficient
from gearmesh.mechanics.hertz import hertz


@pytest.mark.parametrize(
    ("radii", "force", "modulus", "expected"),
    [
        ((167.64, 7.5887), 222.41, 109850, (0.921, 0.125, 922, 3.56e-3)),
        ((501.9, 300), 1e5, 109850, (7.595, 5.392, 1166, 0.106)),
        ((45000, 20), 14350, 115380, (30.0, 0.281, 812, 12.0e-3)),
    ],
    ids=["ball in a race", "wheel on a rail", "crowned tooth"],
)
def test_hertz_against_published_cases(radii, force, modulus, expected):
    assert hertz(1 / radii[0], 1 / radii[1], force, modulus) == pytest.approx(expected, rel=3e-3)


def test_hertz_for_a_sphere():
    radius = (3 * 500 * 12 / (4 * 1e5)) ** (1 / 3)
    assert hertz(1 / 12, 1 / 12, 500, 1e5) == pytest.approx((radius, radius, 750 / np.pi / radius**2, radius**2 / 12))


def conditions(sliding=2.0):
    return Conditions(*np.array([[422.3], [8.382], [sliding], [4.389]]), 15.12, 870, 0.4, 280, 210000)


def test_friction_formulas_at_a_worked_point():
    assert friction_coefficient("drozdov", conditions()) == pytest.approx(0.0583, abs=5e-5)
    # 0.0127 log10(0.02966 · 422300 / (0.013154 · 2 · 4.389²)) and 0.048 · 11.479^0.2 · 13.154^−0.05 · 0.4^0.25
    assert friction_coefficient("benedict-kelley", conditions()) == pytest.approx(0.05579, abs=2e-5)
    assert friction_coefficient("iso-14179", conditions()) == pytest.approx(0.05468, abs=2e-5)


def test_a_formula_is_capped_where_sliding_stops_but_a_stated_number_is_not():
    assert friction_coefficient("drozdov", conditions(0.0)) == 0.15
    assert friction_coefficient(0.4, conditions(0.0)) == 0.4
