"""Bevel and hypoid pairs, against a separate implementation, published blanks and closed forms."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import gearmesh
from gearmesh.analysis.unloaded import solved_of
from gearmesh.geometry.flank import Flank
from gearmesh.geometry.pair import build_pair
from gearmesh.meshing.resolve import resolve_pair
from gearmesh.meshing.solved import solve_pair
from random_designs import TAPERED_FROM, check
from support import analysis, design

# Teeth, shaft angle, offset, mean module, spiral angle, face and torque.
STATED = {
    "spiral-bevel": ((15, 41), 90, 0, 4, 35, 32, 200),
    "bevel-60": ((17, 29), 60, 0, 4, 30, 34, 200),
    "hypoid-bevel": ((15, 41), 90, 20, 4, 45, 32, 200),
    "hypoid-10": ((4, 41), 90, 25, 3.6, 60, 24, 30),
}
GEOMETRY = {
    "face_offset": (106.593, 107.431, 106.637, 105.740),
    "generator_angles": ([20.0952, 69.9048], [21.4349, 38.5651], [23.3758, 66.6242], [7.8229, 82.1771]),
    "mean_diameters": ([73.246, 200.207], [78.520, 133.945], [84.853, 198.650], [28.800, 215.183]),
    "pitch_angles": ([20.0952, 69.9048], [21.4349, 38.5651], [23.318, 66.318], [7.819, 81.968]),
    "spiral_angles": ([35, 35], [30, 30], [45, 34.353], [60, 46.691]),
    "overlap": (1.461, 1.353, 1.747, 1.833),
}
END_MODULES = ([3.566, 4.374], [3.497, 4.447], [3.648, 4.285], [3.482, 3.692])
CONTACTS = {
    ("head", "curvature_min"): (0.004201, 0.003896, 0.005556, 0.01666),
    ("head", "curvature_max"): (0.01502, 0.01501, 0.01508, 0.02186),
    ("head", "sliding_speed"): (0.5005, 0.6819, 1.191, 0.7095),
    ("head", "k_v"): (0.03877, 0.04299, 0.1025, 0.2336),
    ("head", "normal_force"): (7461, 6579, 7442, 4608),
    ("head", "peak_pressure"): (1113, 1046, 1203, 1632),
    ("head", "efficiency"): (0.9914, 0.9897, 0.9801, 0.9532),
    ("root", "curvature_min"): (0.003639, 0.003371, 0.004876, 0.01568),
    ("root", "peak_pressure"): (1057, 994, 1148, 1633),
    ("root", "efficiency"): (0.9910, 0.9891, 0.9845, 0.9713),
}


def tapered(name, **changes):
    teeth, shaft_angle, offset, module, spiral_angle, face, torque = STATED[name]
    pair = {"teeth": teeth, "shaft_angle": shaft_angle, "center_distance": offset, "module": module}
    pair |= {"spiral_angle": spiral_angle, "face_width": face, "hand": "left"}
    stated = gearmesh.Design(pair=pair, load={"torque": torque, "friction": 0.05})
    return stated.with_values({key.replace("__", "."): value for key, value in changes.items()})


@cache
def analysed(name, **changes):
    return gearmesh.analyze(tapered(name, **changes))


@pytest.mark.parametrize(("column", "name"), list(enumerate(STATED)))
def test_against_a_separate_implementation(column, name):
    found = analysed(name)
    for key, values in GEOMETRY.items():
        assert found.geometry[key] == pytest.approx(values[column], abs=6e-4), key
    cones = found.geometry["cones"]
    assert [cones["toe_module"], cones["heel_module"]] == pytest.approx(END_MODULES[column], abs=6e-4)
    for (contact, key), values in CONTACTS.items():
        assert found.mid_face[contact][key] == pytest.approx(values[column], rel=1e-3), (contact, key)
    assert found.meshing["transmission_error_arcsec"] < 0.05
    assert not (found.meshing["interference"] or found.meshing["edge_contact"])


def test_the_first_sample_of_iso_23509():
    pair = {"teeth": (14, 39), "spiral_angle": 35, "module": 3.2133, "face_width": 25.4}
    geometry = gearmesh.analyze(gearmesh.Design(pair=pair)).geometry
    assert geometry["pitch_angles"] == pytest.approx([19.747, 70.253], abs=1e-3)
    assert geometry["mean_diameters"] == pytest.approx([54.918, 152.987], abs=2e-3)
    assert geometry["cones"]["outer_cone_distances"] == pytest.approx([93.973] * 2, abs=2e-3)


@pytest.mark.parametrize("name", ["hypoid-bevel", "hypoid-10", "hypoid-90"])
def test_the_pitch_cones_at_mid_face_touch_as_any_hypoid_pair_s_do(name):
    geometry = analysis(name).geometry
    pinion, wheel = np.radians(geometry["pitch_angles"])
    between = -np.diff(np.radians(geometry["spiral_angles"]))[0]
    radii = np.array(geometry["mean_diameters"]) / 2
    assert np.cos(between) == pytest.approx(np.tan(pinion) * np.tan(wheel))
    assert radii @ np.cos([wheel, pinion]) * np.sin(between) == pytest.approx(geometry["center_distance"])
    assert 2 * radii * np.cos(np.radians(geometry["spiral_angles"])) / geometry["teeth"] == pytest.approx(
        geometry["mean_module"]
    )


def test_the_forces_are_the_textbook_s():
    forces = analysed("spiral-bevel", load__friction=0).forces
    alpha, beta, delta = np.radians([24, 35, 20.0952])
    for way, pinion in ((1, forces["pinion"]), (-1, forces["reversed"]["pinion"])):
        scale = 200_000 / (73.246 / 2) / np.cos(beta)
        axial = scale * (np.tan(alpha) * np.sin(delta) + way * np.sin(beta) * np.cos(delta))
        radial = scale * (np.tan(alpha) * np.cos(delta) - way * np.sin(beta) * np.sin(delta))
        assert [pinion["axial"], pinion["radial"]] == pytest.approx([axial, radial], abs=0.01 * scale)


def test_the_lead_correction_is_what_makes_a_hypoid_pair_conjugate():
    plain = solve_pair(build_pair(tapered("hypoid-bevel")))
    assert np.degrees(plain.transmission_error) * 3600 > 3
    solved = solved_of(analysed("hypoid-bevel"))
    assert np.degrees(solved.coasting.lead_range(solved.coasting.lead)) * 3600 < 0.05
    assert all(23 < angle < 24.1 for path in solved.paths for angle in path.values["profile_angle"])


def test_a_vanishing_offset_gives_the_bevel_pair():
    bevel, hypoid = (resolve_pair(tapered("spiral-bevel", pair__center_distance=offset)) for offset in (0, 1e-6))
    for own, other in zip(bevel.teeth, hypoid.teeth, strict=True):
        assert np.array(own.survey) == pytest.approx(np.array(other.survey), abs=1e-6)


def test_the_wheel_s_diameter_states_the_same_pair_as_the_module():
    by_module = analysed("hypoid-bevel").geometry
    by_diameter = analysed("hypoid-bevel", pair__module=None, pair__wheel_diameter=by_module["mean_diameters"][1])
    for key in ("module", "mean_diameters", "generator_angles", "face_offset"):
        assert by_diameter.geometry[key] == pytest.approx(by_module[key], rel=1e-10)


def test_analytic_derivatives_equal_differences_and_the_pieces_join():
    step, along = 1e-5, np.array([100.0])
    for gear in resolve_pair(tapered("hypoid-bevel", pair__link_relief=(0.01, 0.01))).gears:
        for side in (1, -1):
            flanks = [Flank(gear, piece, side) for piece in gear.profile]
            for flank in flanks:
                t = flank.piece.parameters(4)[1:2]
                at = flank.surface(t, along)
                by_t = (np.array(flank.surface(t + step, along)) - flank.surface(t - step, along)) / (2 * step)
                by_l = (np.array(flank.surface(t, along + step)) - flank.surface(t, along - step)) / (2 * step)
                assert at.point == pytest.approx(flank.points(t, along), abs=1e-12)
                assert np.array([at.d_t, at.d_tt, at.d_tl]) == pytest.approx(by_t[:3], abs=1e-5)
                assert np.array([at.d_l, at.d_tl, at.d_ll]) == pytest.approx(by_l[:3], abs=1e-6)
            for below, above in pairwise(flanks):
                assert below.points(below.piece.end, along) == pytest.approx(above.points(above.piece.start, along))


@pytest.mark.parametrize("changes", [{}, {"pair__teeth": (10, 41)}, {"rack__name": "gost-15023-large"}])
def test_tapered_teeth_have_no_crease_under_the_head(changes):
    pair = resolve_pair(tapered("spiral-bevel", pair__link_relief=(0.02, 0.02), **changes))
    assert max(tooth.crease for tooth in pair.teeth) < 0.1


def test_it_is_the_eased_blend_that_takes_the_crease_away():
    tooth = resolve_pair(tapered("hypoid-bevel")).teeth[0]
    linear = tuple(replace(piece, eased=False) for piece in tooth.gear.profile)
    assert replace(tooth, gear=replace(tooth.gear, profile=linear)).crease > 1


@pytest.mark.parametrize("shaft_angle", [10, 45, 90])
@pytest.mark.parametrize("teeth", [(5, 43), (9, 31), (20, 20), (17, 60), (45, 18)])
def test_teeth_and_a_size_alone_give_a_sound_pair(teeth, shaft_angle):
    found = gearmesh.analyze(gearmesh.Design(pair={"teeth": teeth, "wheel_diameter": 150, "shaft_angle": shaft_angle}))
    assert not found.warnings and found.meshing["transmission_error_arcsec"] < 0.2
    assert found.geometry["mean_diameters"][1] == pytest.approx(150)


def test_too_large_an_offset_names_the_coasting_flank_and_has_a_cure():
    found = analysed("hypoid-bevel", pair__center_distance=40)
    first = found.findings[0]
    assert first["kind"] == "large_offset" and "coasting flank" in first["text"]
    assert 20 <= first["cure"]["pair.center_distance"] < 26
    assert not gearmesh.analyze(found.design.with_values(first["cure"])).warnings
    sound = analysed("hypoid-bevel", pair__teeth=(10, 41), pair__center_distance=30, pair__spiral_angle=50)
    assert "large_offset" not in [finding["kind"] for finding in sound.findings]


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"rack__name": "iso-53"}, "pair.spiral_angle", "involute rack"),
        ({"pair__helix_angle": 30}, "pair.spiral_angle", "contradicts"),
        ({"pair__face_offset": 0}, "pair.face_offset", "bevel"),
        ({"pair__shaft_angle": 5}, "pair.shaft_angle", "10° to 90°"),
        ({"pair__module": None, "pair__center_distance": 20}, "pair.module", "wheel_diameter"),
        ({"pair__center_distance": 500}, "pair.center_distance", "offset"),
        ({"pair__face_width": 200}, "pair.face_width", "apex"),
        ({"pair__teeth": (1, 200)}, "pair.teeth", "pitch angle"),
        ({"pair__spiral_angle": None}, "pair.center_distance", "pair.spiral_angle, such as 35"),
        ({"pair__spiral_angle": None, "pair__center_distance": 5, "pair__helix_angle": 40}, None, "pair.spiral_angle"),
    ],
)
def test_refusals_name_the_cause_and_the_cure(changes, key, words):
    with pytest.raises(gearmesh.DesignError, match=words) as refusal:
        resolve_pair(tapered("spiral-bevel", **changes))
    assert refusal.value.key == (key or refusal.value.key)


def test_a_small_center_distance_whose_teeth_collide_is_cured_by_the_taper():
    changes = {"pair__center_distance": 10, "pair__helix_angle": 16, "pair__face_offset": 100, "pair__face_width": 50}
    found = gearmesh.analyze(design("hypoid-90", pair__module=None, **changes))
    first = found.findings[0]
    assert first["kind"] == "small_distance" and "pair.spiral_angle" in first["text"]
    assert not gearmesh.analyze(found.design.with_values(first["cure"])).meshing["interference"]


def test_the_sensitivities_are_those_of_the_errors_that_a_fitter_makes():
    exact = analysed("spiral-bevel").mid_face["head"]
    for error, size in (
        ("center_distance", 0.01),
        ("shaft_angle", 0.002),
        ("pinion_axial", 0.01),
        ("wheel_axial", 0.005),
    ):
        more, less = (analysed("spiral-bevel", **{f"errors__{error}": way * size}).mid_face["head"] for way in (1, -1))
        turned = np.radians(more["profile_angle"] - less["profile_angle"]) / (2 * size)
        climb = 1.3 * 4 * np.cos(np.radians(exact["profile_angle"]))
        assert climb * turned == pytest.approx(exact[f"height_per_{error}"], rel=0.03, abs=0.02), error


@pytest.mark.parametrize("seed", range(TAPERED_FROM, TAPERED_FROM + 6))
def test_a_random_pair_is_sound_or_has_a_finding_or_is_refused(seed):
    assert check(seed).startswith(("clean", "flagged", "refused: "))
