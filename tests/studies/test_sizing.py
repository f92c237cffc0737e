import json
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from subprocess import PIPE

import numpy as np
import pytest
from typer.testing import CliRunner

import gearmesh
from gearmesh.cli import app
from gearmesh.contact.elastic_mesh import wheel_models
from gearmesh.design.progress import quiet
from gearmesh.meshing.solved import check_whole_teeth, solve_contacts
from gearmesh.rating.coarse import coarse_safeties
from gearmesh.rating.rating import rate_pair
from gearmesh.studies.finishing.study import with_first_reliefs
from gearmesh.studies.sizing.demand import Demand, shaft_diameter
from gearmesh.studies.sizing.estimates import margins, patch_fill, patch_fits
from gearmesh.studies.sizing.first import first_design
from gearmesh.studies.sizing.search import Search
from gearmesh.studies.sizing.shapes import every_shape
from gearmesh.studies.sizing.trials import Outcome, coarse_trial, full_trial, rigid_trial
from gearmesh.studies.workers import Workers
from gearmesh.wear.worn_mesh import load_coarsely
from random_designs import solid
from support import quick_first

MAIN = "from gearmesh.cli import main; main()"
INVOLUTE = {"rack.name": "iso-53"}
SPUR = INVOLUTE | {"pair.helix_angle": 0}


@pytest.mark.parametrize(
    "inputs",
    [
        {"ratio": 3.15, "torque": 200},
        {"ratio": 4, "power": 30, "speed": 1450, "herringbone": True, "center_distance": 160},
        {"ratio": 20, "shaft_angle": 90, "torque": 30},
        {"ratio": 3, "shaft_angle": 90, "torque": 200, "center_distance": 0},
        {"ratio": 1, "shaft_angle": 40, "torque": 500, "max_diameter": 250},
    ],
)
def test_the_closed_forms_lay_out_the_pairs_that_are_then_built(inputs):
    demand = Demand.of(inputs, {})
    shapes = every_shape(demand)
    assert np.abs(shapes.wheel_teeth / shapes.pinion_teeth / inputs["ratio"] - 1).max() <= 0.02 + 1e-9
    assert shapes.diameter.max() <= inputs.get("max_diameter", np.inf)
    for row in np.random.default_rng(0).integers(len(shapes), size=3):
        geometry = gearmesh.analyze(shapes.design(demand, row)).geometry
        assert max(geometry["tip_diameters"]) == pytest.approx(shapes.diameter[row], rel=0.02)
        assert geometry["center_distance"] == pytest.approx(
            inputs.get("center_distance", shapes.center_distance[row]), rel=0.01, abs=0.5 * bool(shapes.kind[row])
        )
        assert geometry["root_diameters"][0] > shaft_diameter(demand.torque)
        assert "center_distance" in inputs or round(4 * geometry["module"], 6).is_integer()


@pytest.mark.parametrize(
    ("inputs", "changes", "expected"),
    [
        ({}, SPUR | {"pair.diametral_pitch": 16}, {"module": 25.4 / 16, "overlap": 0}),
        ({"center_distance": "3 in"}, SPUR, {"center_distance": 76.2, "overlap": 0}),
        ({"center_distance": "3 in"}, SPUR | {"pair.diametral_pitch": 16}, {"center_distance": 76.2, "module": 1.5875}),
        ({"center_distance": 100}, {"pair.helix_angle": -18}, {"center_distance": 100}),
        ({"shaft_angle": 45}, {"pair.helix_angle": 35}, {}),
    ],
)
def test_a_stated_helix_angle_or_diametral_pitch_is_kept(inputs, changes, expected):
    demand = Demand.of({"ratio": 2.5, "torque": 5} | inputs, changes)
    shapes = every_shape(demand)
    for row in (0, len(shapes) - 1):
        design = shapes.design(demand, row)
        assert design.values().items() >= changes.items()
        geometry = gearmesh.analyze(design).geometry
        assert {name: geometry[name] for name in expected} == pytest.approx(expected)
        assert max(geometry["tip_diameters"]) == pytest.approx(shapes.diameter[row], rel=0.03)


def test_the_closed_form_rules_out_only_pairs_whose_patch_spills():
    demand = Demand.of({"ratio": 3, "shaft_angle": 30, "torque": 200}, {})
    shapes = every_shape(demand)
    shapes = shapes.where(shapes.diameter < 150)
    fits, random = patch_fits(demand, shapes), np.random.default_rng(0)

    def spills(row):
        return any("Hertz patch" in text for text in gearmesh.analyze(shapes.design(demand, row)).warnings)

    nearest = np.flatnonzero(~fits & patch_fits(demand.with_values({"load.torque": 170}), shapes))
    roomy = np.flatnonzero(patch_fits(demand.with_values({"load.torque": 250}), shapes))
    assert all(map(spills, random.choice(nearest, 2))) and not any(map(spills, random.choice(roomy, 2)))


def test_the_closed_form_knows_to_half_a_percent_where_a_patch_spills_on_parallel_shafts():
    demand = Demand.of({"ratio": 5, "torque": 20_000}, {})
    shapes = every_shape(demand)
    shapes = shapes.where(shapes.helix_angle < np.radians(12))  # the longest patches
    fill = patch_fill(demand, shapes)
    for wanted in (0.995, 1.005):
        analysis = gearmesh.analyze(shapes.design(demand, int(np.abs(fill - wanted).argmin())))
        assert any("Hertz patch" in text for text in analysis.warnings) == (wanted > 1)


def test_a_diametral_pitch_alone_gives_a_pair_at_once():
    design, _ = first_design({"ratio": 2.5}, SPUR | {"pair.diametral_pitch": 16}, None, quiet)
    analysis = gearmesh.analyze(design)
    assert analysis.geometry["module"] == pytest.approx(25.4 / 16) and not analysis.warnings


@pytest.mark.parametrize(
    ("inputs", "changes"),
    [
        ({"ratio": 2.5, "center_distance": 63.5}, SPUR | {"pair.diametral_pitch": 20}),
        ({"ratio": 7, "module": 2}, INVOLUTE),
        ({"ratio": 2.5, "shaft_angle": 90, "center_distance": 63.5}, INVOLUTE),
    ],
)
def test_a_size_alone_gives_an_involute_pair_whose_teeth_suit_it(inputs, changes):
    design, _ = first_design(inputs, changes, None, quiet)
    analysis = gearmesh.analyze(design)
    assert design.values().items() >= changes.items() and not analysis.warnings
    assert analysis.geometry["ratio"] == pytest.approx(inputs["ratio"], rel=0.02)
    assert all(
        analysis.geometry[name] == pytest.approx(inputs[name]) for name in {"center_distance", "module"} & {*inputs}
    )


def test_a_size_that_no_involute_teeth_suit_is_refused_as_such():
    with pytest.raises(gearmesh.DesignError, match="no usual involute teeth"):
        first_design({"ratio": 1, "center_distance": 200, "module": 1}, SPUR, None, quiet)


def test_the_size_that_would_do_lies_beyond_the_one_that_fails_and_holds_by_iso_6336():
    """Lightly loaded, so that ISO's load factors are far higher than the estimates take them."""
    with ThreadPoolExecutor(1) as executor:
        changes = SPUR | {"pair.diametral_pitch": 20}
        found = gearmesh.size(2.5, torque=6.8, speed=1750, center_distance=63.5, changes=changes, executor=executor)
    distance, module = re.search(r"distance of about (\S+) mm and a module of (\S+) mm", found["warnings"][0]).groups()
    assert not found["candidates"] and 63.5 < float(distance) < 2 * 63.5
    demand = Demand.of(
        {"ratio": 2.5, "torque": 6.8, "speed": 1750, "center_distance": distance, "module": module}, SPUR
    )
    shapes = every_shape(demand)
    assert max(rigid_trial(shapes.design(demand, row)).margins.min() for row in range(len(shapes))) > 0


@pytest.mark.long
def test_a_lightly_loaded_spur_pair_gets_reliefs_for_the_end_that_carries():
    stated = {"pair.teeth": (27, 67), "pair.diametral_pitch": 16, "pair.face_width": 59, "pair.backlash": 0.1}
    outcome = full_trial(gearmesh.Design.from_values(SPUR | stated | {"load.torque": 4, "load.speed": 1750}))
    assert outcome.candidate and not outcome.candidate["warnings"]


def test_an_impossible_demand_is_answered_with_what_binds_and_what_would_do():
    words = "size --ratio 3 --torque 20000 --max-diameter 50 --json --workers 1"
    found = json.loads(CliRunner().invoke(app, words.split()).stdout)
    assert found["candidates"] == [] and "greatest diameter of 50 mm binds" in found["warnings"][0]
    assert "it would take a center distance of about" in found["warnings"][0]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "Give the torque at the pinion, or the power"),
        ({"torque": 1, "power": 1}, "Keep one of the two"),
        ({"torque": 1, "shaft_angle": 30, "herringbone": True}, "needs parallel shafts"),
        ({"torque": 1, "changes": {"pair.teeth": (20, 60)}}, "the search chooses it"),
        ({"torque": 1, "changes": {"pair.helix_angle": 0}}, "iso-53 for a spur pair"),
        ({"torque": 1, "herringbone": True, "changes": SPUR}, "a herringbone needs a helix"),
        ({"torque": 1, "module": 2, "changes": {"pair.diametral_pitch": 16}}, "Keep one of the two"),
        ({"torque": 1, "center_distance": 0}, "asks for a bevel pair"),
        ({"torque": 1, "prefer": "cheap"}, "efficiency"),
    ],
)
def test_refusals(inputs, message):
    with pytest.raises(gearmesh.DesignError, match=message):
        gearmesh.size(3, **inputs)


def test_it_is_cancelled():
    def progress(share, words):
        if words == "Trying pairs":
            raise InterruptedError

    with ThreadPoolExecutor(1) as executor, pytest.raises(InterruptedError):
        gearmesh.size(3, torque=200, executor=executor, progress=progress)


def test_a_real_search_gives_mounted_pairs_that_hold_and_tells_of_each_as_it_comes(tmp_path, monkeypatch):
    monkeypatch.setattr("gearmesh.studies.sizing.search.STEERING_ROUNDS", 1)
    monkeypatch.setattr("gearmesh.studies.sizing.search._DECIDING_ROUNDS", 1)
    monkeypatch.setattr("gearmesh.studies.sizing.search._AMPLE", np.inf)
    told = []
    changes = {f"{name}.material.kind": "case-hardened" for name in ("pinion", "wheel")}
    found = gearmesh.size(
        1.5, 90, torque=60, center_distance=0, module=3, ratio_tolerance=0, changes=changes, found=told.append
    )
    best = found["candidates"][0]
    assert best in told and best["kind"] == "bevel" and best["method"] == "stresses" and len(best["bearings"]) == 4
    rated = rate_pair(check_whole_teeth(solve_contacts(design := gearmesh.Design.from_values(best["design"]))))
    assert rated.holds and rated.checks and rated.safeties[0] == pytest.approx(best["pitting_safety"])
    assert all(solid(file).volume() for file in gearmesh.export_wheels(design, tmp_path, tolerance=0.05))


class Pretended(ThreadPoolExecutor):
    """Rates by a made-up law that lies far from the estimates, so that the smallest pair that holds is known."""

    def __init__(self, demand, shapes, real, workers=1):
        super().__init__(workers)
        self.ratings, self.real = 0, real
        self.row_of = lambda design: next(
            row
            for row in np.flatnonzero(
                (shapes.pinion_teeth == design.pair.teeth[0]) & (shapes.module == design.pair.module)
            )
            if shapes.design(demand, row) == design
        )

    def submit(self, call, job):
        design = job.args[0]
        real = self.real[:, self.row_of(design)]
        if job.func is full_trial:
            self.ratings += 1
            return super().submit(lambda: Outcome(real, [], {"tip_diameters": [0]} if real.min() >= 0 else None))
        coarse = real - 0.07 if job.func is coarse_trial else None
        return super().submit(lambda: (design, Outcome(coarse, [], is_exact=coarse is None)))


def pretended(torque, bias, per_degree, workers=1):
    """The diameter that is found, the least that holds, and the number of full ratings."""
    demand = Demand.of({"ratio": 3, "torque": torque}, {})
    shapes = every_shape(demand)
    real = margins(demand, shapes) + bias + per_degree * (np.degrees(shapes.helix_angle) - 16)
    with Pretended(demand, shapes, real, workers) as executor, Workers(executor, quiet) as pool:
        (search := Search(demand, shapes, pool, lambda _: None)).run()
    holds = (real.min(axis=0) >= 0) & patch_fits(demand, shapes)
    return shapes.diameter[search.holding[0]], shapes.diameter[holds].min(), executor.ratings


@pytest.mark.parametrize(("bias", "per_degree"), [(0, 0), (-1.2, 0), (0.7, 0), (-0.3, 0.04), (0, -0.04)])
def test_the_search_comes_near_the_smallest_pair_though_the_estimates_are_far_off(bias, per_degree):
    found, smallest, ratings = pretended(200, bias, per_degree)
    assert found < 1.04 * smallest and ratings <= 5


def test_more_torque_gives_no_smaller_pair_and_more_workers_the_same():
    diameters = [pretended(torque, -0.5, 0)[0] for torque in (160, 200, 250)]
    assert diameters == sorted(diameters) and pretended(200, -0.5, 0, workers=3)[0] == diameters[1]


def coarse_over_full(name):
    """Of the safeties, on the pair with the reliefs that the search gives it."""
    solved = solve_contacts(gearmesh.read_design(name))
    as_stated = load_coarsely(solved, wheel_models(solved, 1, quiet, is_coarse=True))
    relieved = check_whole_teeth(solve_contacts(with_first_reliefs(as_stated)))
    return coarse_safeties(relieved) / rate_pair(relieved).safeties


@pytest.mark.parametrize("name", quick_first(["parallel"], ["spiral-bevel", "hyperboloid-45", "hypoid-90"]))
def test_a_coarse_rating_comes_near_the_full_one(name):
    flanks, roots = coarse_over_full(name)
    assert flanks == pytest.approx(1, abs=0.06) and roots == pytest.approx(1, abs=0.25)


@pytest.mark.long
def test_a_coarse_rating_sees_the_short_patch_of_a_light_load():
    assert coarse_over_full("reducer-80")[0] == pytest.approx(1, abs=0.06)


@pytest.mark.long
def test_a_pair_runs_in_though_its_small_wheel_has_no_station_for_some_of_the_pinion_s_edge():
    pair = {"teeth": (5, 25), "module": 6, "shaft_angle": 75, "helix_angle": 51, "face_width": 48, "face_offset": 100}
    design = gearmesh.Design.from_values({f"pair.{key}": value for key, value in pair.items()} | {"load.torque": 150})
    assert np.isfinite(coarse_trial(design, is_mounted=True, straddled=False)[1].margins).all()


@pytest.mark.long
def test_ctrl_c_keeps_the_pairs_that_were_found():
    words = "size --ratio 3 --torque 50 --set rack.name=iso-53 --json"
    program = f"import signal; signal.signal(2, signal.default_int_handler); {MAIN}"
    with subprocess.Popen([sys.executable, "-c", program, *words.split()], stdout=PIPE, stderr=PIPE, text=True) as run:
        first = next(line for line in run.stderr if line.startswith("found:"))
        run.send_signal(signal.SIGINT)
        output, said = run.communicate()
    (kept,) = json.loads(output)["candidates"]
    assert "{} : {}".format(*kept["teeth"]) in first and "The search was stopped" in said and run.returncode


def test_a_bevel_pair_on_a_slender_cone_gets_a_face_that_its_pinion_can_take():
    demand = Demand.of({"ratio": 9.8, "shaft_angle": 43, "torque": 6, "center_distance": 0}, {})
    shapes = every_shape(demand)
    geometry = gearmesh.analyze(shapes.design(demand, len(shapes) // 2)).geometry
    assert geometry["center_distance"] == 0 and max(geometry["face_widths"]) < 2 * geometry["tip_diameters"][0]
