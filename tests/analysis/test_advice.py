"""Advice that names the true cause, keeps what was stated, and says all that it changes."""

import pytest

import gearmesh
from gearmesh.advice.loaded import load_warnings
from gearmesh.advice.remedy import larger
from gearmesh.design.progress import quiet
from gearmesh.meshing.solved import solve_contacts
from gearmesh.studies.sizing.first import first_design
from gearmesh.studies.sizing.interference import without_interference
from gearmesh.views.sheets.summary import summary
from gearmesh.wear.worn_mesh import load_solved
from support import HARD, command, design

# A published 5 MW stage, and a low-loss test gear whose tips need shortening.
WIND_STAGE = {"teeth": (24, 95), "module": 14, "helix_angle": 10, "profile_shift": (0.48, 0.6691)}
WIND_STAGE |= {"center_distance": 861, "face_width": 360}
LOW_LOSS = {"teeth": (38, 57), "module": 1.75, "helix_angle": 15, "profile_shift": (1.6915, 2.0003)}
LOW_LOSS |= {"center_distance": 91.5, "face_width": 21.2418}


def involute(**pair):
    return gearmesh.Design(pair=pair, rack={"name": "iso-53"})


def root_causes(result):
    return [finding for finding in result.findings if finding["gravity"] != "note" and not finding["follows"]]


def test_a_pressure_on_a_tip_alone_is_one_finding_and_its_relief_clears_it():
    steel = {key.replace("__", "."): kind for key, kind in HARD.items()}
    duty = {"load.power": 5000, "load.speed": 1165.9, "pinion.bore": 179.1, "wheel.bore": 1193.32}
    stage = involute(**WIND_STAGE, tip_shortening="clearance").with_values(steel | duty)
    sharp = gearmesh.analyze_loaded(stage, positions=12)
    (edge,) = root_causes(sharp)
    assert sharp.peak_pressure > 5000 and (edge["kind"], list(edge["cure"])) == ("edge_pressure", ["pair.tip_relief"])
    assert f"tip relief of {edge['cure']['pair.tip_relief'][0]:g} mm" in edge["text"]
    relieved = gearmesh.analyze_loaded(stage.with_values(edge["cure"]), positions=12)
    assert not relieved.warnings and relieved.peak_pressure < 900


def test_an_edge_s_cure_serves_every_load_that_it_is_asked_for():
    true, skewed = (design("spur", errors__shaft_angle=error, pair__face_width=(30, 36)) for error in (0, 0.03))
    loads = [load_solved(solve_contacts(mounted)) for mounted in (true, skewed)]
    cure = next(finding.cure for finding in load_warnings(loads[0], loads) if finding.kind == "edge_pressure")
    assert set(cure) == {"pair.tip_relief", "pair.end_relief"}
    assert gearmesh.analyze_loaded(skewed.with_values(cure)).edge_peak is None


def test_flanks_that_yield_clear_of_the_edges_are_still_said_to():
    overloaded = gearmesh.analyze_loaded(design("spur", load__torque=1200), positions=12)
    assert {"flanks_yield", "edge_pressure"} <= {finding["kind"] for finding in overloaded.findings}


def test_a_tip_shortening_typed_in_mm_is_found_and_converted():
    stubs = involute(**WIND_STAGE, tip_shortening=(0.938, 0.938))
    result = gearmesh.analyze(stubs)
    (finding,) = root_causes(result)
    assert "0.146" in finding["text"] and "pair.tip_shortening is in modules" in finding["text"]
    assert ("Tip shortening", "0.9380", "0.9380", "modules") in [row for table in summary(result) for row in table.rows]
    meant = gearmesh.analyze(stubs.with_values(finding["cure"]))
    assert meant.geometry["tip_diameters"] == pytest.approx([380.747, 1395.376], abs=2e-3)
    assert meant.meshing["transverse_contact_ratio"] == pytest.approx(1.463, abs=1e-3) and not meant.warnings


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("spur", {"pair__tip_shortening": (0.5, 0.5)}),
        ("helical", {"pair__tip_shortening": (0.9, 0)}),
        ("helical", {"rack__addendum": 0.3}),
    ],
    ids=str,
)
def test_other_short_teeth_are_found_too(name, changes):
    stubs = design(name, **changes)
    finding = root_causes(gearmesh.analyze(stubs))[0]
    assert finding["kind"] == "short_teeth"
    assert gearmesh.analyze(stubs.with_values(finding["cure"])).meshing["transverse_contact_ratio"] > 1


def test_long_tips_are_shortened_at_the_stated_distance():
    (finding,) = root_causes(gearmesh.analyze(involute(**LOW_LOSS)))
    assert finding["cure"] == {"pair.tip_shortening": [0.65, 0.65]}
    assert not gearmesh.analyze(involute(**LOW_LOSS).with_values(finding["cure"])).warnings


@pytest.mark.parametrize(("teeth", "shifts"), [((12, 24), (0.95, -0.2)), ((14, 40), (0.9, 0.9)), ((12, 60), (0, 0))])
def test_a_housing_s_distance_is_kept_where_a_cure_can_keep_it(teeth, shifts):
    free = involute(teeth=teeth, module=2, helix_angle=0, profile_shift=shifts, face_width=20)
    housed = free.with_values({"pair.center_distance": gearmesh.analyze(free).geometry["center_distance"]})
    cure = root_causes(gearmesh.analyze(housed))[0]["cure"]
    assert not cure.keys() & {"pair.center_distance", "pair.module", "pair.teeth"}
    assert not gearmesh.analyze(housed.with_values(cure)).warnings


def test_a_cure_that_must_give_up_the_distance_says_so():
    housed = involute(teeth=(12, 12), module=2, helix_angle=0, center_distance=24, face_width=20)
    finding = root_causes(gearmesh.analyze(housed))[0]
    distance = gearmesh.analyze(housed.with_values(finding["cure"])).geometry["center_distance"]
    assert "leaving out pair.center_distance" in finding["text"] and f"{distance:.5g} mm" in finding["text"]


def test_a_larger_pair_names_every_length_that_grows():
    words, changes = larger(solve_contacts(involute(**WIND_STAGE)), 1.25)
    assert words == (
        "enlarge the pair to a module of 17.5 mm, with pair.face_width = [450, 450] mm, "
        "leaving out pair.center_distance"
    )
    assert set(changes) == {"pair.module", "pair.face_width", "pair.center_distance"}


def test_a_sweep_s_remarks_have_units():
    housed = involute(teeth=(20, 40), module=2, helix_angle=0, face_width=20)
    assert gearmesh.sweep(housed, {"pair.center_distance": [61]})["notes"][0].startswith(
        "At pair.center_distance = 61 mm: The profile shifts, 0.2649 and 0.2649 modules"
    )


def test_interference_is_cured_unless_the_cure_changes_what_was_asked_for():
    cured, said = without_interference(involute(**LOW_LOSS), {"pair.center_distance"}, quiet)
    assert cured.pair.tip_shortening == (0.65, 0.65) and "Shorten the tips" in said[0].text
    with pytest.raises(gearmesh.DesignError, match="would interfere"):
        without_interference(involute(**LOW_LOSS), {"pair.tip_shortening"}, quiet)


def test_a_new_design_that_would_interfere_is_cured_by_keys_that_were_left_open():
    changes = {"rack.name": "iso-53", "pair.helix_angle": 0, "pair.teeth": (20, 40), "pair.profile_shift": (1, 1)}
    new, said = first_design({"ratio": 2, "module": 2}, changes, None, quiet)
    assert [finding.kind for finding in said] == ["interference_cured"]
    assert new.pair.profile_shift == (1, 1) and gearmesh.analyze(new).meshing["interference"] is False


def test_new_refuses_a_pair_that_interferes_as_it_was_asked_for(tmp_path):
    done = command("new", tmp_path / "new.toml", "--from", "hypoid-90", "--set", "pair.face_offset=0")
    assert done.returncode == 2 and "would interfere" in done.stderr and "--set pair.face_offset=auto" in done.stderr
    assert not (tmp_path / "new.toml").exists()
