"""Pairs as drawings state them, as they are mounted, and the figures that they do not have."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import trimesh

import gearmesh
from gearmesh import Design, DesignError
from gearmesh.analysis.unloaded import solved_of
from gearmesh.views.sheets.summary import summary
from support import analysis, command, design, pair

DRAWING = {"teeth": (17, 35), "module": 1, "helix_angle": 15, "profile_shift": (0.2, -0.1), "center_distance": 27.5}
HOUSING = {"teeth": (47, 50), "module": 2.5, "center_distance": 122, "profile_shift": (0.138, 0.115), "face_width": 20}
ISO = {"name": "iso-53"}


def involute(stated, **changes):
    return gearmesh.analyze(Design(pair=stated | changes, rack=ISO))


def said(found):
    return {each["kind"]: each for each in (found["findings"] if isinstance(found, dict) else found.findings)}


def play(found):
    """Of whole teeth, from system (11), which knows none of the closed forms."""
    return solved_of(found).clearance.play.min() * solved_of(found).pair.lever


def labels(found):
    return {row[0] for table in summary(found) for row in table.rows}


def test_with_all_four_stated_the_backlash_follows():
    found = involute(DRAWING, face_width=(10, 9))
    assert found.geometry["profile_shifts"] == [0.2, -0.1]
    assert found.geometry["center_distance"] == pytest.approx(27.5, abs=1e-10)
    assert found.geometry["working_pressure_angle"] == pytest.approx(23.661, abs=5e-4)
    assert found.meshing["transverse_contact_ratio"] == pytest.approx(1.069, abs=5e-4)
    assert found.geometry["backlash"] / 2 == pytest.approx(0.179, abs=5e-4)
    assert found.geometry["backlash"] == pytest.approx(play(found)) == found.mounted["backlash"]
    assert said(found)["derived_backlash"]["gravity"] == "note"


def test_it_follows_on_crossed_shafts_too():
    found = analysis("crossed", pair__center_distance=67.6, pair__backlash=None)
    assert found.geometry["profile_shifts"] == [0.4, 0.2] and found.geometry["helix_angles"][0] == pytest.approx(20)
    assert found.geometry["center_distance"] == pytest.approx(67.6)
    assert 0.3 < found.geometry["backlash"] == pytest.approx(play(found))


@pytest.mark.parametrize(("distance", "stated"), [(27.5, 0.4), (27.0, 0.1)])
def test_a_stated_backlash_is_the_total(distance, stated):
    found = involute(DRAWING, center_distance=distance, backlash=stated)
    assert (found.geometry["backlash"], play(found)) == pytest.approx((stated, stated))


def test_teeth_are_not_thickened_for_a_stated_backlash():
    found = involute(DRAWING, backlash=0.1)
    assert found.geometry["backlash"] == involute(DRAWING).geometry["backlash"]
    assert said(found)["backlash_not_met"]["cure"] == {"pair.backlash": "auto"}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"center_distance": 27.0}, r"jam.*Use 27\.016 mm or more"),
        ({"center_distance": 26.8, "backlash": 0.05}, "jam"),
        ({"center_distance": 20}, "jam"),
        ({"center_distance": 26, "helix_angle": None}, "jam"),
        ({"center_distance": 29.1}, "do not reach"),
        ({"center_distance": 290}, "do not reach"),
    ],
)
def test_only_teeth_that_jam_or_do_not_meet_are_refused(changes, cause):
    with pytest.raises(DesignError, match=f"pair.center_distance: .*{cause}"):
        involute(DRAWING, **changes)


def test_a_helix_that_nobody_stated_is_a_warning_with_its_cure():
    helical = involute(HOUSING)
    assert helical.geometry["helix_angles"][0] == pytest.approx(2.644, abs=5e-4)
    finding = said(helical)["derived_helix"]
    assert (finding["gravity"], finding["cure"]) == ("warning", {"pair.helix_angle": 0})
    spur = involute(HOUSING, helix_angle=0)
    assert not spur.warnings and spur.geometry["backlash"] == pytest.approx(play(spur))
    alpha = np.radians(20)
    working = np.arccos(121.25 * np.cos(alpha) / 122)
    gained = 97 * (np.tan(working) - working - np.tan(alpha) + alpha) - 2 * 0.253 * np.tan(alpha)
    assert spur.geometry["backlash"] == pytest.approx(2.5 * np.cos(alpha) * gained)  # 0.092 mm


@pytest.mark.parametrize(
    ("name", "changes", "kind"),
    [
        ("spur", {"pair__center_distance": 105}, "derived_helix"),
        ("spur", {"pair__center_distance": 97, "pair__profile_shift": None}, "derived_shifts"),
        ("parallel", {"pair__center_distance": 120.5, "pair__helix_angle": None}, "derived_helix"),
        ("parallel", {"pair__center_distance": 127.75}, "distance_off_nominal"),
    ],
)
def test_each_cure_ends_its_warning(name, changes, kind):
    finding = said(analysis(name, **changes))[kind]
    assert finding["gravity"] == "warning"
    assert kind not in said(gearmesh.analyze(design(name, **changes).with_values(finding["cure"])))


def test_values_that_are_adjusted_or_follow_as_usual_are_notes():
    for name, changes, kind in (
        ("spur", {"pair__center_distance": 91.502}, "shift_adjusted"),
        ("spur", {"pair__center_distance": 91.5, "pair__profile_shift": None}, "derived_shifts"),
        ("parallel", {"pair__center_distance": 127.71}, "module_adjusted"),
        ("parallel", {"pair__center_distance": 130, "pair__helix_angle": None}, "derived_helix"),
    ):
        assert said(analysis(name, **changes))[kind]["gravity"] == "note"


@pytest.mark.long
def test_the_commands_say_what_was_derived(tmp_path):
    stated = Design(pair=HOUSING, rack=ISO | {"pressure_angle": 25})
    gearmesh.write_design(stated, path := tmp_path / "housing.toml")
    for arguments in (
        ("export", path, "-o", tmp_path, "--part", "tooth"),
        ("new", tmp_path / "copy.toml", "--from", path),
        ("load", path, "--positions", 4),
    ):
        done = command(*arguments)
        assert done.stderr.count("helix_angle = 0") == done.stderr.count("0.3178") == 1, arguments


def test_the_studies_say_what_was_derived():
    stated = design("parallel", pair__center_distance=130, pair__helix_angle=None)
    with ThreadPoolExecutor(1) as executor:
        for result in (
            gearmesh.compare({"own": stated}, executor=executor),
            gearmesh.correlate(stated, samples=20, executor=executor),
            gearmesh.sweep(stated, {"load.speed": [100, 200]}, executor=executor),
        ):
            assert [each["kind"] for each in result["findings"]].count("derived_helix") == 1


@pytest.mark.parametrize("apart", [0.05, -0.05])
def test_a_novikov_pair_runs_at_a_distance_a_little_off_its_own(apart):
    own = pair("parallel")
    stated = analysis("parallel", pair__center_distance=own.center_distance + apart)
    moved = analysis("parallel", errors__center_distance=apart)
    assert (stated.geometry["module"], stated.geometry["helix_angles"][0]) == pytest.approx((4, 20))
    assert stated.mounted == pytest.approx(moved.mounted)
    assert stated.mid_face["head"] == pytest.approx(moved.mid_face["head"], abs=1e-6)
    # The rack's closed form leaves out the wheels' curvature.
    assert stated.geometry["backlash"] == pytest.approx(moved.mounted["backlash"], abs=1e-3)
    with pytest.raises(DesignError, match="do not reach" if apart > 0 else "jam"):
        pair("parallel", pair__center_distance=own.center_distance + 5 * apart)


def test_a_pair_that_is_mounted_wide():
    stated = {"teeth": (16, 40), "diametral_pitch": 2, "face_width": 100}
    found = gearmesh.analyze(Design(pair=stated, rack=ISO, errors={"center_distance": "0.25 in"}))
    expected = {"center_distance": 361.95, "backlash": 4.620, "working_pressure_angle": 22.601}
    assert found.to_dict()["mounted"] == pytest.approx(expected, abs=5e-4)
    assert {"361.9500", "22.601", "4.620"} <= {row[1] for table in summary(found) for row in table.rows}
    zones = found.meshing["zones"]
    assert zones["approach"] + zones["recess"] == pytest.approx(found.meshing["transverse_contact_ratio"])


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("helical", {"errors__center_distance": 0.3}),
        ("spur", {"errors__center_distance": -0.05}),
        ("crossed", {"errors__center_distance": 0.3, "errors__shaft_angle": 0.2, "errors__wheel_axial": 1}),
        ("crossed", {"pair__helix_angle": -10, "errors__shaft_angle": -0.1}),
    ],
)
def test_the_mounted_figures_are_those_of_whole_teeth(name, changes):
    found = analysis(name, **changes)
    assert found.mounted["backlash"] == pytest.approx(play(found), abs=1e-8)
    if name == "crossed":
        zones, normal = found.meshing["zones"], found.paths["pitch"]["normal_y"]
        assert np.degrees(np.arcsin(np.abs(normal))) == pytest.approx(found.mounted["working_pressure_angle"])
        assert zones["approach"] + zones["recess"] == pytest.approx(found.meshing["contact_ratio"], 1e-5)


def test_skewed_shafts_take_backlash_at_the_ends_of_the_face():
    found = analysis("spur", pair__backlash=0.2, errors__shaft_angle=0.05)
    taken = 14 * np.radians(0.05) * np.cos(np.radians(found.mounted["working_pressure_angle"]))
    assert found.mounted["backlash"] == pytest.approx(0.2 - taken, abs=2e-4)


@pytest.mark.parametrize("name", ["spur", "helical"])
@pytest.mark.parametrize("skew", [1e-6, -3e-4])
def test_a_skew_of_under_a_micrometre_leaves_the_lines_of_contact(name, skew):
    found, true = analysis(name, errors__shaft_angle=skew), analysis(name)
    assert found.meshing["line_contact"] == pytest.approx(true.meshing["line_contact"])
    assert found.mounted == pytest.approx(true.mounted, abs=5e-4) and not found.warnings


@pytest.mark.parametrize("name", ["parallel", "hyperboloid-45", "helical", "crossed"])
def test_without_errors_a_pair_is_mounted_as_drawn(name):
    found = analysis(name)
    assert found.mounted["backlash"] == pytest.approx(found.geometry["backlash"])
    assert (found.mounted["working_pressure_angle"] is None) == ("profile_shifts" not in found.geometry)


def test_tip_shortening(tmp_path):
    shifts = {"pair__profile_shift": (0.6, 0.5)}
    full, short = analysis("spur", **shifts), analysis("spur", pair__tip_shortening=(0.1, 0.2), **shifts)
    assert np.subtract(full.geometry["tip_diameters"], short.geometry["tip_diameters"]) == pytest.approx([0.9, 1.8])
    zones = short.meshing["zones"]
    assert zones["approach"] + zones["recess"] == pytest.approx(short.meshing["contact_ratio"], 1e-6)
    assert short.meshing["contact_ratio"] < full.meshing["contact_ratio"] - 0.1
    mesh = trimesh.load_mesh(gearmesh.export_wheels(short.design, tmp_path, part="tooth")[1])
    assert 2 * np.hypot(*mesh.vertices.T[:2]).max() == pytest.approx(short.geometry["tip_diameters"][1], abs=1e-4)
    for name in ("spur", "helical", "crossed"):
        kept = analysis(name, pair__tip_shortening="clearance", **shifts).geometry
        gaps = kept["center_distance"] - np.add(kept["tip_diameters"], kept["root_diameters"][::-1]) / 2
        assert gaps == pytest.approx([0.25 * kept["module"]] * 2)
    for name, values in (("parallel", "clearance"), ("spur", (2, 0))):
        with pytest.raises(DesignError, match=r"pair\.tip_shortening"):
            pair(name, pair__tip_shortening=values)


def test_with_the_pitch_point_off_the_path_nothing_is_given_for_it():
    stated = {"teeth": (1, 30), "module": 2, "helix_angle": 30, "profile_shift": (1, -1), "face_width": 20}
    found = gearmesh.analyze(Design(pair=stated, rack=ISO | {"addendum": 0.6, "dedendum": 1.1}, pinion={"bore": 0}))
    lines, zones = found.meshing["line_contact"], found.meshing["zones"]
    assert lines["peak_pressure"] == pytest.approx(2521, abs=1)
    assert [lines["nominal_pressure"], zones["approach"], zones["recess"], zones["theta"][1]] == [None] * 4
    assert found.mid_face == {"pitch": None}
    assert not labels(found) & {
        "Nominal line pressure",
        "Zone of approach",
        "Zone of recess",
        "Hertz pressure on one contact",
    }
    chart = gearmesh.calculate("overlap", teeth=(40, 60), profile_shift=(1.2, -1.2))
    assert chart["approach"] is None and 1 < chart["transverse_contact_ratio"] < 2


@pytest.mark.parametrize("name", ["spur", "crossed", "parallel"])
def test_teeth_that_do_not_meet_have_no_figures_of_contact(name):
    found = analysis(name, errors__center_distance=20)
    assert found.mounted["backlash"] is found.mounted["working_pressure_angle"] is found.meshing["edge_contact"] is None
    assert not labels(found) & {"Transmission error", "Efficiency", "Zone of recess", "Mounted backlash"}
