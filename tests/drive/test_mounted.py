"""A pair on its shafts: its contact, its verdict, and the choice of what it leaves out."""

import json
from functools import cache
from math import acos, degrees

import numpy as np
import pytest
from pytest import approx

import gearmesh
from gearmesh.drive.checks import drive_checks
from gearmesh.drive.choice import chosen_mounting
from gearmesh.drive.drive import drive_of, in_service
from gearmesh.meshing.resolve import resolve_pair
from gearmesh.meshing.solved import check_whole_teeth, solve_contacts
from gearmesh.rating.rating import rate_pair
from support import HARD, MOUNTED, command, design


@cache
def on_shafts(name, /, **changes):
    stated = design(name, **changes)
    return stated.with_values(chosen_mounting(stated).changes)


def drive(stated):
    return drive_of(resolve_pair(stated))


def kinds(result):
    return {finding["kind"]: finding for finding in result["findings"]}


def test_the_bearings_bear_the_mesh_s_force_as_a_lever_says():
    stated = on_shafts("helical").with_values({"pinion.bearing_sizes": None})
    force = gearmesh.analyze(stated).forces["pinion"]
    loads = drive(stated).bent(stated.load.stated_torque)[0].bearing_loads
    assert [load.radial for load in loads] == approx([each["radial"] for each in force["bearings"]], rel=1e-6)
    assert max(load.axial for load in loads) == approx(abs(force["axial"]), rel=1e-6)


def test_a_key_bears_the_torque_on_half_its_height_and_not_on_its_round_ends():
    keys = {"pinion__shaft": [[-80, 80, 35]], "pinion__bearings": [-60, 60], "pair__face_width": 56}
    (check,) = (each for each in drive_checks(drive(design("angle-drive", **keys))) if each.kind == "key")
    pressure = 150e3 / 17.5 / (8 / 2 * (56 - 10))  # a key of 10 by 8 mm
    assert 120 / check.margin == approx(pressure, rel=0.02)


def errors_of(mounted):
    """From the two displaced axes alone, by their common perpendicular."""
    own = drive(mounted)
    origins, axes = [], []
    for frame, bent in zip(own.pair.nominal_shafts, own.bent(own.solved.duty.torque), strict=True):
        shift, turn = (frame.rotation @ part for part in bent.pose)
        axis = frame.axis[:, 0] + np.cross(turn, frame.axis[:, 0])
        origins.append(frame.origin[:, 0] + shift)
        axes.append(axis / np.linalg.norm(axis))
    across = np.cross(*axes) / np.linalg.norm(np.cross(*axes))
    feet = np.linalg.solve(np.transpose([axes[0], -axes[1], across]), origins[1] - origins[0])
    return {
        "errors.center_distance": abs(feet[2]) - own.pair.center_distance,
        "errors.shaft_angle": degrees(acos(axes[0] @ axes[1])) - mounted.pair.shaft_angle,
        "errors.pinion_axial": -feet[0],
        "errors.wheel_axial": -feet[1],
    }


def test_bending_gives_the_pattern_of_the_same_assembly_errors_and_stiff_shafts_that_of_rigid_ones():
    rigid = design("angle-drive")
    mounted = rigid.with_values(
        {
            **{"pinion.shaft": [[-100, 150, 35]], "pinion.bearings": [50, 130], "pinion.bearing_sizes": "6207"},
            **{"wheel.shaft": [[-100, 100, 45]], "wheel.bearings": [-60, 90], "wheel.bearing_sizes": "30209"},
        }
    )
    stiff = mounted.with_values(
        {
            f"{name}.{key}": value
            for name, bore in (("pinion", 35), ("wheel", 45))
            for key, value in (
                ("shaft", [[-1e3, -31, 2e3], [-31, 31, bore], [31, 1e3, 2e3]]),
                ("bearings", [-31, 31]),
                ("bearing_sizes", None),
            )
        }
    )
    bent, by_errors, straight, on_stiff = (
        gearmesh.analyze_loaded(each, positions=8)
        for each in (mounted, rigid.with_values(errors_of(mounted)), rigid, stiff)
    )
    assert bent.root_stress != approx(straight.root_stress, rel=0.03)
    for one, other in ((bent, by_errors), (on_stiff, straight)):
        assert one.peak_pressure == approx(other.peak_pressure, rel=0.01)
        assert one.root_stress == approx(other.root_stress, rel=0.01)
        assert one.pattern["height"] == approx(other.pattern["height"], abs=0.01)
        assert one.pattern["lengths"] == approx(other.pattern["lengths"], abs=0.01)


@pytest.mark.parametrize("name", ["angle-drive", MOUNTED])
def test_the_offset_at_assembly_brings_the_contact_back(name):
    mounted = design(name) if name == MOUNTED else on_shafts(name)
    own = drive(mounted)
    offsets = own.sensitivity.offsets(own.sensitivity.of(own.deflection(own.peak_torque)))
    rigid = solve_contacts(mounted)
    moved, back = in_service(rigid), in_service(solve_contacts(mounted.with_values(offsets)))
    nominal, moved, back = (np.median(each.paths[0].values["height"]) for each in (rigid, moved, back))
    assert abs(back - nominal) < 0.25 * abs(moved - nominal)


def test_an_overhung_pinion_raises_iso_s_face_load():
    def face_load(bearings):
        keys = {"pinion__shaft": [[-150, 150, 38]], "pinion__bore": 38, "pinion__bearings": bearings}
        solved = check_whole_teeth(solve_contacts(design("spur", pair__teeth=[40, 60], pair__module=3, **keys)))
        return rate_pair(solved).iso_figures["factors"]["face_load"]

    assert face_load([60, 140]) > 1.1 * face_load([-40, 40])


def test_the_mounted_example_holds_and_its_heat_balances():
    rating = gearmesh.rate(design(MOUNTED))
    figures, housing = rating["drive"], design(MOUNTED).housing
    assert rating["holds"] and rating["limited_by"] == "bearing" and "bearing 30204" in rating["verdict"]
    life = min(bearing["life"] for name in ("pinion", "wheel") for bearing in figures[name]["bearings"])
    assert rating["permissible_torque"] == approx(rating["torque"] * (life / 20_000) ** 0.3, rel=1e-3)
    shed = housing.area * housing.heat_transfer * (figures["oil_temperature"] - housing.air_temperature)
    assert sum(figures["losses"].values()) == approx(shed, rel=1e-3) == approx(1500 * (1 - figures["efficiency"]))
    at_the_limit = drive(design(MOUNTED, load__power=figures["thermal_power"]))
    # The force's direction is that of the stated torque, whose friction differs a little.
    assert at_the_limit.heat.temperature == approx(housing.oil_limit, abs=0.2)
    assert rating["scuffing_safety"] > 1 and "scuffing_limit_untried" in kinds(rating)
    assert figures["oil_temperature"] < rating["bulk_temperature"] < rating["contact_temperature"]
    assert rating["recommended_oil_grade"] in (68, 100, 150, 220, 320, 460, 680)


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"pinion.bearing_capacities": 9000}, "bearing"),
        ({"load.shaft_safety": 3}, "shaft"),
        ({"housing.area": 0.001}, "heat"),
        ({"pinion.bearings": [112.625, 60], "pinion.shaft": [[40, 200, 20]]}, "collision"),
    ],
)
def test_each_part_can_fail(changes, kind):
    assert min(check.margin for check in drive_checks(drive(design(MOUNTED)))) >= 1
    assert kind in {
        check.kind for check in drive_checks(drive(design(MOUNTED).with_values(changes))) if check.margin < 1
    }


def test_a_heat_balance_with_no_solution_is_a_fault_with_a_cure_that_holds():
    hot = on_shafts("spur", load__torque=40, **HARD).with_values({"housing.area": 0.002})
    rating = gearmesh.rate(hot)
    assert rating["holds"] is False and rating["drive"]["oil_temperature"] is None and rating["limited_by"] == "heat"
    assert "no solution" in kinds(rating)["too_hot"]["text"]
    assert rate_pair(check_whole_teeth(solve_contacts(hot.with_values(kinds(rating)["overloaded"]["cure"])))).holds


@pytest.mark.parametrize(
    ("changes", "key", "cure"),
    [
        ({"wheel.bore": 30}, "wheel.shaft", "30 mm"),
        ({"wheel.bearing_sizes": "30205"}, "wheel.bearing_sizes", "30204"),
        ({"wheel.bearing_sizes": "3O204"}, "wheel.bearing_sizes", "30204"),
        ({"wheel.bearings": [-3.625, 500]}, "wheel.bearings", "lengthen"),
        ({"wheel.shaft": [[0, 10, 20], [12, 30, 20]]}, "wheel.shaft", "Begin each step"),
        ({"housing.oil_limit": 10}, "housing.oil_limit", "Raise it"),
    ],
)
def test_what_does_not_fit_is_refused_with_a_cure(changes, key, cure):
    with pytest.raises(gearmesh.DesignError) as refusal:
        gearmesh.analyze(design(MOUNTED).with_values(changes))
    assert refusal.value.key == key and cure in refusal.value.cure


@pytest.mark.parametrize("name", ["parallel", "herringbone", "hypoid-bevel", "reducer-80", "crossed"])
def test_what_is_chosen_lasts_and_has_room(name):
    assert min(check.margin for check in drive_checks(drive(on_shafts(name)))) >= 1


def test_mount_writes_a_design_that_holds_and_keeps_what_is_stated(tmp_path):
    stated = "load.torque=40", "wheel.bearing_sizes=6306", "pinion.bearings=-30,35"
    hard = (f"{name}.material.kind=case-hardened" for name in ("pinion", "wheel"))
    settings = [word for setting in (*stated, *hard) for word in ("--set", setting)]
    done = command("mount", "spur", "-o", tmp_path / "mounted.toml", "--json", *settings)
    result, mounted = json.loads(done.stdout), gearmesh.read_design(tmp_path / "mounted.toml")
    assert result["holds"] and {"layout", "bearings", "housing", "oil"} <= kinds(result).keys()
    assert mounted.wheel.bearing_sizes == ("6306", "6306") and mounted.pinion.bearings == (-30, 35)
    assert gearmesh.mount(mounted) == mounted


def test_a_worm_reducer_of_the_same_duty_runs_hotter():
    result = gearmesh.calculate("worm", design=MOUNTED)
    worm, own = result["reducer"], result["drive"]
    assert own["oil_temperature"] == approx(drive(design(MOUNTED)).heat.temperature, abs=0.01)
    assert worm == approx(gearmesh.calculate("worm", starts=4, power=1.5, area=0.25)["reducer"])
    assert worm["oil_temperature"] == approx(20 + 1500 * (1 - worm["efficiency"]) / (18 * 0.25))
    assert worm["oil_temperature"] > own["oil_temperature"]


def test_the_assembly_s_step_file_has_the_shaft_and_the_rings(tmp_path):
    *_, assembly = gearmesh.export_wheels(design(MOUNTED), tmp_path, format="step", assembled=True, tolerance=0.05)
    text = assembly.read_text()
    assert text.count("MANIFOLD_SOLID_BREP") == 7 and "wheel shaft" in text and "pinion bearing 2 30204" in text
