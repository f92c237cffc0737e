import json
import threading
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import gearmesh
from gearmesh.advice.rated import rated_findings
from gearmesh.contact import grid
from gearmesh.design.standards.oils import grade_with, viscosity_at
from gearmesh.elasticity import tooth_model
from gearmesh.meshing.solved import solve_contacts
from gearmesh.rating.limits import materials
from gearmesh.rating.rating import PairRating, iso_of, rate_pair, with_permissible_torque, with_second_opinion
from gearmesh.studies.sizing.demand import Demand
from gearmesh.studies.sizing.shapes import every_shape
from gearmesh.wear.worn_mesh import load_solved
from support import FINISHED, HARD, command, design

FZG = {"pair__tip_relief": (0.035, 0.035), "pair__tip_relief_length": 5.5, "pair__backlash": 0.1, **HARD}


def test_on_the_fzg_pair_both_methods_have_the_same_nominal_stresses():
    solved = solve_contacts(design("spur", **FZG))
    iso, loaded = iso_of(solved).at(200)[0], load_solved(solved)
    assert loaded.root_stress == pytest.approx(iso["nominal_root_stress"], rel=0.1)
    contact = min(loaded.carrying, key=lambda each: abs(each.angle - solved.driving.tracks[0].mid_face.angle[0]))
    middle = np.abs(contact.cells.station[0][:, 0]).argmin()
    assert contact.pressure[middle].max() == pytest.approx(iso["nominal_contact_stress"], rel=0.1)
    # The peak is where one pair begins to carry alone, and elasticity knows no Z_ε there.
    inner = iso["nominal_contact_stress"] * iso["factors"]["single_pair"][0] / iso["factors"]["contact_ratio"]
    assert loaded.peak_pressure == pytest.approx(inner, rel=0.1)


def test_the_command_gives_the_verdict_first_and_a_cure_that_holds(tmp_path):
    done = command("rate", "spur", "--plot", tmp_path / "life.png")
    first, second = done.stdout.splitlines()[:2]
    assert done.returncode == 0 and first.startswith("The pair does not hold 200 N·m") and "pinion's flank" in first
    assert "280 HB" in second and "20000 h" in second and (tmp_path / "life.png").stat().st_size
    cure = done.stderr.split("cure: ")[1].splitlines()[0].replace("--set ", "").split()
    assert rate_pair(solve_contacts(design("spur", **dict(each.split("=") for each in cure)))).holds


@cache
def rating_of(name, **changes):
    return gearmesh.rate(design(name, **changes))


def safeties(name, **changes):
    return rate_pair(solve_contacts(design(name, **changes))).safeties


def test_a_soft_novikov_pair_is_rated_once_run_in_and_says_what_that_rests_on():
    rating = rating_of("angle-drive")
    json.dumps(rating, allow_nan=False)
    assert rating["holds"] and rating["rests_on_running_in"] and not rating["warnings"]
    assert "run in by 10 µm" in rating["verdict"] and "No test of real gears" in rating["verdict"]
    assert rating["rated_pressure"] == rating["run_in"]["rated_pressure"] < 0.6 * rating["as_cut"]["rated_pressure"]
    assert rating["pitting_safety"] == pytest.approx(
        np.divide(rating["as_cut"]["flank_limit"], rating["rated_pressure"])
    )
    lives, torques = rating["life_curve"].values()
    assert np.diff(torques).max() <= 0 and torques[lives.index(rating["life"])] == rating["permissible_torque"]


def test_the_roots_are_judged_on_the_greater_of_fillet_and_waist():
    rating = rating_of("parallel", **HARD)
    as_cut = rating["as_cut"]
    stress = np.maximum(as_cut["root_stress"], as_cut["waist_stress"])
    assert (stress > as_cut["root_stress"]).any()
    assert rating["bending_safety"] == pytest.approx(as_cut["root_limit"] / stress)


def test_shocks_count_as_torque_and_a_load_both_ways_costs_the_roots_three_tenths():
    steady = safeties("angle-drive")
    assert safeties("angle-drive", load__torque=100, load__application_factor=1.5) == pytest.approx(steady, rel=1e-3)
    assert safeties("angle-drive", load__reversing=True)[1] == pytest.approx(0.7 * steady[1], rel=1e-3)


def test_a_new_safety_factor_life_or_limit_lays_no_grid_and_models_no_wheel(monkeypatch):
    before = safeties("angle-drive")
    monkeypatch.delattr(grid, "lay_cells")
    monkeypatch.delattr(tooth_model.ToothModel, "__init__")
    after = safeties("angle-drive", load__life=100, load__pitting_safety=1.4, wheel__material__quality="ME")
    assert (after > before).all()


def test_a_soft_pair_s_margin_is_used_up_at_its_permissible_torque():
    at_the_limit = safeties("angle-drive", load__torque=rating_of("angle-drive")["permissible_torque"])
    assert at_the_limit[0].min() == pytest.approx(1.1, rel=0.01)


def test_a_hard_novikov_pair_is_rated_as_cut():
    rating = rating_of("herringbone", load__torque=700, **HARD)
    assert rating["holds"] and not rating["rests_on_running_in"] and rating["run_in"] is None
    assert rating["rated_pressure"] == rating["as_cut"]["rated_pressure"]
    # Hertz's pressure grows as the cube root of the load, and a little faster where the patch meets a relief.
    power = np.log(min(rating["pitting_safety"]) / 1.1) / np.log(rating["permissible_torque"] / 700)
    assert 0.3 < power < 0.55


def test_a_rating_can_be_cancelled_while_the_flanks_run_in():
    def progress(share, stage):
        if stage == "Running in":
            raise InterruptedError

    threads = threading.active_count()
    with pytest.raises(InterruptedError):
        gearmesh.rate(design("angle-drive", load__torque=151), progress=progress)
    assert threading.active_count() == threads


def test_a_finished_involute_pair_s_rated_pressure_is_near_iso_s_contact_stress():
    reliefs = {"pair__tip_relief": (0.015, 0.015), "pair__end_relief": (0.0044, 0.0044)}
    rating = with_second_opinion(rate_pair(solve_contacts(design("helical", pair__backlash=0.15, **reliefs))))
    assert 0.9 < rating.own.pitting.rated_pressure / max(rating.iso_figures["contact_stress"]) < 1.35


@pytest.mark.long
@pytest.mark.parametrize("name", FINISHED)
def test_the_permissible_torque_is_the_same_from_any_start(name):
    rating = rating_of(name)
    assert rating["holds"] and not rating["warnings"] and ("ISO" in json.dumps(rating)) == (name == "helical-stage")
    for share in (0.01, 0.97, 1.03, 2):
        other = rate_pair(solve_contacts(design(name, load__torque=share * rating["permissible_torque"])))
        assert other.holds == (share < 1)
        assert with_permissible_torque(other).permissible_torque == pytest.approx(
            rating["permissible_torque"], rel=0.02
        )


@pytest.mark.long
@pytest.mark.parametrize("life", [10, 1000])
def test_the_curve_over_life_is_what_a_rating_at_that_life_gives(life):
    lives, torques = rating_of("angle-drive")["life_curve"].values()
    rated = rating_of("angle-drive", load__life=life)["permissible_torque"]
    assert np.interp(life, lives, torques) == pytest.approx(rated, rel=0.05)


@pytest.mark.long
@pytest.mark.parametrize(("name", "torque"), [("herringbone", 500), ("angle-drive", 300), ("right-angle", 80)])
def test_the_pitting_safety_of_soft_pairs_is_smooth_over_the_torque(name, torque):
    soft = {f"{wheel}__material__{key}": None for wheel in ("pinion", "wheel") for key in ("kind", "hardness")}
    torques = torque * np.geomspace(0.6, 1.6, 9)
    logs = np.log([safeties(name, load__torque=each, **soft)[0, 0] for each in torques])
    assert np.polyval(np.polyfit(np.log(torques), logs, 2), np.log(torques)) == pytest.approx(logs, abs=0.01)


@pytest.mark.long
@pytest.mark.parametrize(("key", "values"), [("load__torque", (100, 115, 132)), ("accuracy__grade", (5, 6, 7, 8))])
def test_a_harder_duty_never_raises_a_novikov_pair_s_safety(key, values):
    assert np.diff([safeties("angle-drive", **{key: value}) for value in values], axis=0).max() <= 0


def test_there_is_no_verdict_on_a_pair_that_jams_or_cannot_be_loaded():
    jammed = gearmesh.rate(design("spur", errors__center_distance=-0.1))
    assert (
        jammed["holds"] is jammed["pitting_safety"] is jammed["permissible_torque"] is None
        and "jam" in jammed["verdict"]
    )
    worm = design("crossed", pair__teeth=(2, 40), pair__shaft_angle=90, pair__helix_angle=80, pair__profile_shift=None)
    with pytest.raises(gearmesh.DesignError, match="past the limit of 78°"):
        gearmesh.rate(worm)


@pytest.mark.parametrize(
    ("keys", "limits"),
    [
        ({}, (760, 312.3)),
        ({"kind": "induction-hardened", "hardness": "600 HV"}, (1206.6, 368.7)),  # bending stops at 570 HV
        ({"kind": "case-hardened", "hardness": "hrc 61", "quality": "me"}, (1650, 525)),
        ({"kind": "normalised", "hardness": 250}, (400, 164.6)),  # held to 210 HB
        ({"kind": "other", "contact_limit": 200, "bending_limit": 50}, (200, 50)),
    ],
)
def test_endurance_limits(tmp_path, keys, limits):
    stated = design("parallel", **{f"pinion__material__{key}": value for key, value in keys.items()})
    gearmesh.write_design(stated, tmp_path / "saved.toml")
    assert gearmesh.read_design(tmp_path / "saved.toml") == stated
    assert (materials(stated)[0].contact_limit, materials(stated)[0].bending_limit) == pytest.approx(limits, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pinion__material__hardness": "60 HRC"}, 'HRC does not fit the kind "alloy"'),
        ({"wheel__material__kind": "case-hardened", "wheel__material__hardness": 280}, "too soft .* 58 to 64 HRC"),
        ({"pinion__material__hardness": "58-62 HRC"}, "lower end"),
        ({"pinion__material__kind": "other"}, "Give both contact_limit and bending_limit"),
        ({"load__power": 5}, "contradicts load.torque"),
        ({"accuracy__grade": 9}, "has no grade 9"),
        ({"load__oil_grade": "SAE 90"}, "not a number"),
        ({"pinion__bearings": (5, 5)}, "one place"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(gearmesh.DesignError, match=message):
        gearmesh.rate(design("parallel", **changes))


def test_the_oil():
    assert [viscosity_at(220, each) for each in (40, 100)] == pytest.approx([220, 19])
    assert grade_with(viscosity_at(320, 55), 55) == pytest.approx(320)
    graded = design("parallel", load__oil_grade="ISO VG 220", load__oil_temperature=40)
    assert graded.load.viscosity == pytest.approx(220) and "load.viscosity" not in graded.values()
    assert graded.with_values({"load.viscosity": 30}).load.viscosity == 30 and design("parallel").load.viscosity == 20


def test_a_pinion_too_slender_to_be_taken_as_rigid_is_warned_of_and_never_offered():
    def warnings(**changes):
        solved = solve_contacts(design("herringbone", **changes))
        return [each.text for each in rated_findings(PairRating(solved), None, []) if "bows" in each.text]

    slender = {
        "teeth": (19, 75),
        "module": 3,
        "helix_angle": 26,
        "face_width": 88,
        "groove": 40,
        "center_distance": None,
    }
    (text,) = warnings(load__torque=600, accuracy__grade=7, **{f"pair__{key}": each for key, each in slender.items()})
    force, inertia = 600e3 / (28.5 * np.cos(np.radians(24))), np.pi * 56.818**4 / 64
    assert f"bows by {5000 * force * 216**3 / (384 * 210e3 * inertia):.0f} µm" in text and not warnings()
    shapes = every_shape(Demand.of({"ratio": 4, "torque": 600, "herringbone": True, "module": 3}, {}))
    assert 40 < shapes.face_width[shapes.pinion_teeth == 19].max() < 80


def test_a_missing_permissible_torque_is_explained():
    def said(name, search_failed=False, **changes):
        rated = replace(rate_pair(solve_contacts(design(name, **changes))), search_failed=search_failed)
        return [each.text for each in rated_findings(rated, None, []) if each.kind == "no_permissible_torque"]

    weak = {"pinion__material__contact_limit": 100, "pinion__material__bending_limit": 50}
    assert "fails under any torque" in said("spur", load__speed=3000, accuracy__grade=10, **weak)[0]
    assert "could not be solved near it" in said("spur", search_failed=True)[0]
    assert not said("helical-stage")
