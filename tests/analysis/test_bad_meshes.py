import numpy as np
import pytest

import gearmesh
from gearmesh.analysis.unloaded import solved_of
from gearmesh.geometry.pair import Pair
from gearmesh.meshing.indicators import ARCSEC
from gearmesh.meshing.solved import check_whole_teeth, solve_contacts
from random_designs import check, release, solid
from support import analysis, design, in_mesh, quick_first, touching_angle


@pytest.mark.parametrize(
    ("name", "changes", "cure"),
    [
        ("axoid-90", {"pair__roller_angles": (-8, -8)}, "helix_angle"),
        ("axoid-90", {"pair__roller_angles": (5, 5)}, "helix_angle"),
        ("hypoid-90", {"pair__face_offset": 0}, "away from the throat"),
        ("hypoid-90", {"pair__face_offset": 40}, "away from the throat"),
        ("parallel", {"errors__center_distance": -0.4}, "ssemble more exactly"),
    ],
)
def test_interference_is_flagged_with_a_cure(name, changes, cure):
    result = analysis(name, **changes)
    assert result.meshing["interference"] is True
    assert result.warnings[0].startswith("Interference")
    assert cure in result.warnings[0]


@pytest.mark.parametrize(
    "changes", [{"pair__face_width": 15}, {"errors__center_distance": 0.3}, {"pair__helix_angle": 0}], ids=str
)
def test_an_edge_that_trails_carries_without_interference(changes):
    result = analysis("parallel", **changes)
    assert (result.meshing["edge_contact"], result.meshing["interference"]) == (True, False)
    assert any(warning.startswith("Edge contact") for warning in result.warnings)


def test_misalignment_puts_the_load_on_the_end_of_the_face():
    result = analysis("parallel", errors__shaft_angle=0.02)
    assert result.meshing["edge_contact"] is True
    assert any("end of the" in warning for warning in result.warnings)


def test_an_axial_shift_on_parallel_shafts_is_harmless():
    assert analysis("parallel", errors__pinion_axial=5).warnings == []


def test_the_search_finds_clean_roller_angles_at_a_right_angle():
    result = analysis("axoid-90", pair__roller_angles=None)
    assert result.geometry["layout"] == "axoid"
    assert result.meshing["transmission_error_arcsec"] < 60
    assert (result.meshing["edge_contact"], result.meshing["interference"]) == (False, False)


def test_the_axoid_layout_at_45_degrees_proposes_a_helix_angle_that_works():
    result = analysis("hyperboloid-45", pair__helix_angle=None, pair__face_width=None)
    proposed = int(result.warnings[0].partition("pair.helix_angle = ")[2].partition("°")[0])
    assert analysis("hyperboloid-45", pair__helix_angle=proposed, pair__face_width=None).warnings == []


def test_the_published_section_says_that_whole_teeth_are_unchecked():
    result = analysis("hyperboloid-45", pair__section="published")
    assert result.meshing["interference"] is None
    assert result.meshing["transmission_error_arcsec"] > 1
    assert any("not checked" in warning for warning in result.warnings)


def near_the_mesh(result, tmp_path, tolerance):
    """Fine solids, cut down to the teeth that can touch so that a bisection on them is quick."""
    solids = [solid(path) for path in gearmesh.export_wheels(result.design, tmp_path, tolerance=tolerance)]
    radii = result.geometry["throat_radii"]
    return [solids[0].trim_by_plane((0, 1, 0), 0.5 * radii[0]), solids[1].trim_by_plane((0, -1, 0), 0.75 * radii[1])]


def test_the_lag_on_an_edge_is_what_the_solids_show(tmp_path):
    result = analysis("parallel", pair__face_width=15)
    solved, solids = solved_of(result), near_the_mesh(result, tmp_path, 0.001)
    angles, lead = solved.lead_curve
    touching = [
        touching_angle(solids, result.geometry, angle, angle / 2, angle / 2 - 0.004) - angle / 2
        for angle in angles[[lead.argmin(), lead.argmax()]]
    ]
    assert result.meshing["transmission_error_arcsec"] > 50
    assert ARCSEC * np.array(touching) == pytest.approx(ARCSEC * np.array([lead.min(), lead.max()]), abs=4)


def test_the_link_rub_is_in_the_solids(tmp_path):
    result = analysis("axoid-90")
    solved, rub = solved_of(result), result.meshing["link_rub"]
    solids, angle = near_the_mesh(result, tmp_path, 0.001), 0.06 * solved.driving.pitch
    for relief, overlaps in ((0.5 * rub, True), (1.5 * rub, False)):
        pinion, wheel = in_mesh(solids, result.geometry, angle, solved.wheel_angle(angle) + relief / solved.pair.lever)
        assert (pinion ^ wheel).is_empty() != overlaps
    assert "rubs" in result.notes[0]


@pytest.mark.parametrize(
    "seed",
    quick_first(
        [*range(1, 13), *range(20_000, 20_006), 2534, 3336, 9481, 11426, 25365, 27673], [*range(40), 4214, 8639]
    ),
)
def test_a_random_design_gives_a_sound_result_or_a_named_refusal(seed):
    assert check(seed).partition(":")[0] in ("clean", "flagged", "refused")


@pytest.mark.long
def test_a_life_curve_never_rises_where_a_run_in_pressure_falls_with_the_torque():
    assert release(20222) == "clean, and does not hold"


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("hyperboloid-45", {"errors__center_distance": -0.15, "errors__shaft_angle": 0.05}),
        ("parallel", {"errors__shaft_angle": 0.2, "pair__face_width": (60, 50), "pair__end_relief": (0.01, 0)}),
        ("helical", {"errors__center_distance": -0.6}),
        ("crossed", {"errors__center_distance": -0.3}),
    ],
)
def test_the_coasting_flank_is_the_driving_one_turned_over(name, changes, monkeypatch):
    def checked():
        return check_whole_teeth(solve_contacts(design(name, **changes))).clearance

    turned = checked()
    assert turned._samples[1].gap is turned._samples[0].gap
    monkeypatch.setattr(Pair, "has_like_flanks", False)
    own = checked()
    assert own.edge_contact == turned.edge_contact and (own.overlaps or any(own.edge_contact))
    assert own.link_rub == pytest.approx(turned.link_rub, abs=1e-6)
    one, other = ({(each.body, each.side): each for each in found.overlaps} for found in (own, turned))
    assert one.keys() == other.keys()
    for key, overlap in one.items():
        assert overlap.depth[0] == pytest.approx(other[key].depth[0], abs=1e-6)
        assert overlap.points.mean(axis=1) == pytest.approx(other[key].points.mean(axis=1), abs=0.3)


def test_a_corner_that_rubs_has_a_cure():
    rubbing = analysis("hypoid-90")
    (cure,) = (each["cure"] for each in rubbing.findings if each["kind"] == "link_rub")
    assert gearmesh.analyze(rubbing.design.with_values(cure)).meshing["link_rub"] == 0
