import json
import shlex

import pytest
from try_cures import outcome

import gearmesh
from gearmesh.advice import cures
from gearmesh.design.file import parse_settings
from gearmesh.design.findings import Finding
from support import analysis, command, design, quick_first


def stated(teeth, rack=None, **pair):
    return gearmesh.Design(pair={"teeth": teeth, **pair}, rack={"name": rack} if rack else {})


def first_cure(before):
    """The first finding, the kinds under it, and the pair after its cure."""
    first, *others = gearmesh.analyze(before).findings
    after = gearmesh.analyze(before.with_values(first["cure"]))
    return first, {each["kind"] for each in others if each["follows"] == first["kind"]}, after


def test_an_undercut_pinion_gets_more_shift():
    first, under, after = first_cure(stated((8, 24), "iso-53", module=3.628571, face_width=12.7, backlash=0.15))
    assert first["kind"] == "undercut" and under == {"low_contact_ratio", "edge_contact"}
    assert after.geometry["teeth"] == [8, 24] and after.geometry["profile_shifts"][0] > 0.53
    assert after.meshing["contact_ratio"] > 1 and not after.warnings


def test_a_poor_default_helix_is_the_cause():
    first, under, after = first_cure(stated((6, 60), "iso-53", module=1, shaft_angle=90, face_width=5))
    assert (first["kind"], list(first["cure"])) == ("poor_helix", ["pair.helix_angle"]) and "undercut" in under
    assert after.geometry["pitch_diameters"][1] == pytest.approx(69, abs=1) and not after.warnings


def test_straight_novikov_teeth_are_offered_an_involute_rack():
    first, under, after = first_cure(stated((18, 100), module=2, helix_angle=0, face_width=10))
    assert "need a helix" in first["text"] and first["cure"] == {"rack.name": "iso-53"} and "edge_contact" in under
    assert not after.warnings


@pytest.mark.parametrize(
    ("name", "changes", "kind"),
    [
        ("spur", {"rack__addendum": 0.6}, "low_contact_ratio"),
        ("spur", {"pair__teeth": (12, 24), "pair__profile_shift": (0.95, 0)}, "pointed_tip"),
        ("spur", {"pair__teeth": (30, 90), "pair__profile_shift": (-0.6, -0.9)}, "low_clearance"),
        ("spur", {"errors__center_distance": -0.05}, "assembly_errors"),
        ("spur", {"errors__center_distance": 12}, "assembly_errors"),
        ("helical", {"errors__shaft_angle": 0.05}, "assembly_errors"),
        ("hyperboloid-45", {"errors__pinion_axial": 0.05}, "assembly_errors"),
        ("hypoid-90", {"pair__face_offset": 40}, "interference"),
        ("parallel", {"pair__face_width": 15}, "low_overlap"),
        ("parallel", {"pair__section": "published"}, "published_section"),
    ],
    ids=str,
)
def test_the_first_finding_is_the_cause_and_its_cure_leaves_a_clean_mesh(name, changes, kind):
    first, _, after = first_cure(design(name, **changes))
    assert first["kind"] == kind and kind not in [each["kind"] for each in after.findings]
    assert (after.meshing["edge_contact"], after.meshing["interference"]) == (False, False)


def test_no_cure_is_owned_up_to(monkeypatch):
    monkeypatch.setattr(cures, "_remedies", lambda *_: iter([cures.Remedy("narrow it", {"pair.face_width": 10})]))
    found = gearmesh.analyze(design("parallel", pair__face_width=15)).findings
    assert found[0]["cure"] is None and found[0]["text"].endswith("No cure was found.")


def test_neither_a_clean_pair_nor_the_figures_of_a_bad_one_wait_for_trials(monkeypatch):
    monkeypatch.setattr(cures, "solve_contacts", None)
    assert gearmesh.analyze(design("parallel")).to_dict()["warnings"] == []
    assert gearmesh.analyze(design("parallel", pair__face_width=15)).meshing["edge_contact"]


@pytest.mark.parametrize("value", [[44, 5], [0.54, -0.4], [0, 0.02], [1e-05, 0]])
def test_two_values_survive_the_shell(value):
    key = "pair.face_width" if value[0] == 44 else "pair.profile_shift"
    words = shlex.split(Finding("", "fault", "", {key: value, "pair.hand": "auto"}).settings)
    changed = design("spur").with_values(parse_settings(words[1::2])).values()
    assert list(changed[key]) == value and "pair.hand" not in changed


def test_the_printed_words_cure_the_pair():
    bad = "analyze", "hypoid-90", "--set", "pair.face_offset=0"
    words = next(line.partition("cure: ")[2] for line in command(*bad).stderr.splitlines() if "  cure: " in line)
    assert json.loads(command(*bad, *shlex.split(words), "--json").stdout)["warnings"] == []


@pytest.mark.parametrize("seed", quick_first([200, 201, 202, 204, *range(206, 212)], range(200, 212)))
def test_a_random_design_s_cures_hold(seed):
    assert outcome(seed)[0] != "FAILED"


def test_the_default_friction_formula_gives_way_with_a_note():
    found = gearmesh.analyze(small := stated((20, 40), "iso-53", module=1))
    assert not found.warnings and any("default friction formula" in note for note in found.notes)
    assert "out of its range" in gearmesh.analyze(small.with_values({"load.friction": "drozdov"})).warnings[0]
    assert analysis("spur").warnings == []
