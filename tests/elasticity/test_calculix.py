"""Against the figures that `scripts/calculix/run --save` got from CalculiX, under gearmesh's own pressures."""

import json
from functools import cache
from itertools import zip_longest
from pathlib import Path

import pytest

import gearmesh
from calculix.ours import contact_forces, our_figures, under_load
from gearmesh.design.file import parse_settings

SAVED = json.loads(Path(__file__).with_name("calculix.json").read_text(encoding="utf-8"))
CASES = [pytest.param(case, marks=[pytest.mark.long] * (case["design"] == "reducer-80")) for case in SAVED]
every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['design']}-{case['position']}")


@cache
def loaded(name, *settings):
    return under_load(gearmesh.read_design(name, parse_settings(settings)))


def ours(case):
    return our_figures(loaded(case["design"], *case["set"]), case["position"])


@every_case
def test_the_contacts_share_the_load_as_they_did_for_calculix(case):
    """If not, the saved figures are for another load: run the script again."""
    forces = contact_forces(loaded(case["design"], *case["set"]).by_position[case["position"]])
    moved = max(abs(now - then) for now, then in zip_longest(forces, case["forces"], fillvalue=0))
    assert moved < 0.02 * sum(forces)


@every_case
def test_the_approach(case):
    assert ours(case)["approach_um"] == pytest.approx(case["approach_um"], rel=0.05)


@every_case
@pytest.mark.parametrize("zone", ["fillet", "waist"])
@pytest.mark.parametrize("body", [0, 1], ids=["pinion", "wheel"])
def test_the_stresses(case, zone, body):
    assert ours(case)[zone][body] == pytest.approx(case[zone][body], rel=0.10)
