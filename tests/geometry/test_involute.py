import numpy as np
import pytest

import gearmesh
from gearmesh.analysis.unloaded import solved_of
from gearmesh.geometry.flank import Flank
from support import analysis, pair


def involute(angle):
    return np.tan(angle) - angle


@pytest.mark.parametrize("name", ["spur", "helical", "crossed"])
@pytest.mark.parametrize("side", [1, -1])
def test_the_flank_is_the_involute_helicoid(name, side):
    made = pair(name, pair__backlash=0)
    alpha = np.radians(20)
    for gear, shift in zip(made.gears, made.layout.profile_shifts, strict=True):
        piece, helix = gear.profile[1], gear.helix_angle
        x, y, z = Flank(gear, piece, side).points(piece.parameters(9), np.linspace(*gear.face, 5)[:, None])
        radius, transverse = gear.module * gear.teeth / 2 / np.cos(helix), np.arctan(np.tan(alpha) / np.cos(helix))
        half = (np.pi / 2 + 2 * shift * np.tan(alpha)) / gear.teeth + involute(transverse)
        half -= involute(np.arccos(radius * np.cos(transverse) / np.hypot(x, y)))
        middle = np.pi / 2 if gear.sign > 0 else -np.pi / 2 + np.pi / gear.teeth
        expected = middle - side * half - z * np.tan(helix) / radius
        assert np.abs(np.angle(np.exp(1j * (np.arctan2(y, x) - expected)))).max() < 1e-12


def test_fzg_type_c():
    found = analysis("spur")
    assert found.geometry["center_distance"] == pytest.approx(91.5, abs=2e-4)
    assert found.geometry["working_pressure_angle"] == pytest.approx(22.439, abs=5e-4)
    assert found.meshing["transverse_contact_ratio"] == pytest.approx(1.462, abs=5e-4)
    assert found.mid_face["pitch"]["peak_pressure"] == pytest.approx(1347.3, rel=2e-4)
    assert found.meshing["line_contact"]["loss_factor"] == pytest.approx(0.1986, abs=1e-4)
    assert not found.warnings
    assert 1 - analysis("spur", load__friction=0.001).efficiency == pytest.approx(0.1986e-3, rel=2e-3)


def test_the_textbook_crossed_pair_and_its_true_want_of_backlash():
    found = analysis("crossed", pair__backlash=0)
    assert found.geometry["center_distance"] == pytest.approx(67.1925, rel=1e-4)
    assert found.geometry["helix_angles"] == pytest.approx([20, 30], abs=0.02)
    # System (11) knows nothing of the formula that gave the center distance.
    assert np.abs(solved_of(found).clearance.play).max() < 1e-10
    assert found.meshing["transmission_error_arcsec"] < 1e-4 and not found.warnings


def test_the_shifts_follow_from_a_center_distance():
    geometry = analysis("spur", pair__profile_shift=None, pair__center_distance=91.5).geometry
    assert sum(geometry["profile_shifts"]) == pytest.approx(0.3532, abs=1e-4)
    assert geometry["center_distance"] == pytest.approx(91.5, abs=1e-9) and geometry["helix_angles"] == [0, 0]
    assert pair("spur", pair__center_distance=91.5).layout.profile_shifts[0] == 0.1817
    assert pair("spur", pair__center_distance=95).pinion.helix_angle > 0.1
    assert pair("spur", pair__center_distance=95, pair__helix_angle=0).layout.profile_shifts == (0.1817, 0.1715)
    with pytest.raises(gearmesh.DesignError, match=r"pair\.center_distance: the teeth jam"):
        pair("spur", pair__center_distance=91, pair__helix_angle=0)


@pytest.mark.parametrize("seed", range(25))
def test_the_zones_sum_to_the_usual_contact_ratio(seed):
    random = np.random.default_rng(seed)
    teeth, shifts, helix = random.integers(24, 120, 2), random.uniform(-0.25, 0.6, 2), random.uniform(0, 40)
    found = gearmesh.calculate("overlap", teeth=teeth.tolist(), profile_shift=shifts.tolist(), helix_angle=helix)
    lean, alpha = np.cos(np.radians(helix)), np.radians(20)
    transverse, trials = np.arctan(np.tan(alpha) / lean), np.linspace(0.1, 0.8, 200_001)
    working = np.interp(involute(transverse) + 2 * np.tan(alpha) * sum(shifts) / sum(teeth), involute(trials), trials)
    base = teeth / 2 / lean * np.cos(transverse)
    each = (np.sqrt((teeth / 2 / lean + 1 + shifts) ** 2 - base**2) - base * np.tan(working)) * teeth / base / 2 / np.pi
    assert [found["recess"], found["approach"]] == pytest.approx(each, abs=1e-7)
    assert np.multiply(found["theta"], found["addenda"]) == pytest.approx(each, abs=1e-7)


def test_a_crossed_pair_s_zones_sum_to_the_contact_ratio_of_system_11():
    meshing = analysis("crossed").meshing
    assert meshing["zones"]["approach"] + meshing["zones"]["recess"] == pytest.approx(meshing["contact_ratio"], 1e-5)


def test_crossed_efficiency_at_the_pitch_point():
    changes = {"pair__shaft_angle": 90, "pair__helix_angle": 45, "pair__profile_shift": None, "load__friction": 0.05}
    assert analysis("crossed", **changes).mid_face["pitch"]["efficiency"] == pytest.approx(0.8990, abs=5e-5)


def test_the_lines_total_length():
    lines, plane = solved_of(analysis("helical")).lines, solved_of(analysis("helical")).driving.plane
    assert plane.total_length(lines.angles).mean() == pytest.approx(lines.nominal_length, rel=1e-5)
    whole = analysis("helical", pair__face_width=4 * np.pi / np.sin(np.radians(20))).meshing["line_contact"]
    assert whole["least_length"] == pytest.approx(whole["greatest_length"], rel=1e-6)
    relieved = analysis("helical", pair__end_relief=(0.02, 0)).meshing["line_contact"]
    assert relieved["nominal_length"] == pytest.approx(0.8 * lines.nominal_length)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"pair__teeth": (12, 24), "pair__profile_shift": (0, 0)}, "Undercut"),
        ({"pair__teeth": (10, 24), "pair__profile_shift": (0.9, 0)}, "Pointed tip"),
        ({"pair__teeth": (30, 90), "pair__profile_shift": (-0.6, -0.9)}, "Tip interference"),
        ({"rack__addendum": 0.6}, "under 1"),
        ({"errors__shaft_angle": 0.05}, "Edge contact"),
        ({"errors__center_distance": -0.05}, "jam"),
    ],
)
def test_faults_are_named(changes, warning):
    assert warning in " ".join(analysis("spur", **changes).warnings)


@pytest.mark.parametrize("teeth, helix", [((18, 1000), 0), ((28, 839), 20), ((14, 1000), 30)])
def test_a_wheel_clears_the_fillet_that_its_own_rack_would_clear(teeth, helix):
    changes = {"pair__teeth": teeth, "pair__helix_angle": helix, "pair__profile_shift": (0, 0)}
    meshing = analysis("spur", **changes).meshing
    assert not meshing["interference"] and not meshing["edge_contact"]


def test_the_least_shift_against_undercut_is_the_usual_one():
    assert not analysis("spur", pair__teeth=(18, 24), pair__profile_shift=(0, 0)).geometry["undercut"][0]
    assert analysis("spur", pair__teeth=(17, 24), pair__profile_shift=(0, 0)).geometry["undercut"][0]


@pytest.mark.parametrize("name", ["spur", "helical"])
def test_a_crowned_pair_has_point_contact_that_moves_with_a_shaft_angle_error(name):
    found = analysis(name, pair__crowning=(0.02, 0), pair__backlash=0.1, errors__shaft_angle=0.02)
    width, contact = found.geometry["face_widths"][0], found.mid_face["pitch"]
    lean = np.cos(solved_of(found).pair.toothing.involutes[0].base_helix_angle)
    slope = np.radians(0.02) * np.cos(np.radians(found.geometry["working_pressure_angle"])) / lean
    assert contact["pinion_station"] == pytest.approx(-slope * width**2 / (8 * 0.02), rel=0.02)
    assert contact["curvature_min"] == pytest.approx(8 * 0.02 / width**2 * lean**2, rel=0.02)
    assert found.meshing["line_contact"] is None and found.meshing["overlap_depth"] < 0.002


@pytest.mark.parametrize("name", ["helical", "hypoid-90"])
def test_the_derivatives_of_a_relieved_flank(name):
    gear = pair(name, pair__crowning=(0.05, 0), pair__end_relief=(0.03, 0)).pinion
    for piece in gear.profile:
        flank, t, along = Flank(gear, piece, -1), piece.parameters(5)[1:-1], np.linspace(*gear.face, 4)[:, None]
        at, step = flank.surface(t, along), 1e-6
        by_t, by_l = (
            (np.array(flank.surface(t + dt, along + dl)) - flank.surface(t - dt, along - dl)) / (2 * step)
            for dt, dl in ((step, 0), (0, step))
        )
        assert np.allclose(at.point, flank.points(t, along))
        assert np.allclose([by_t[0], by_l[0], by_t[1], by_l[1], by_l[2]], at[1:], atol=1e-5)


def test_crowning_gives_a_novikov_pair_the_transmission_error_of_its_parabola():
    meshing = analysis("hyperboloid-45", pair__crowning=(0.02, 0)).meshing
    assert 0.2 < meshing["transmission_error_um"] < 20 / 2.16**2 and not meshing["interference"]
