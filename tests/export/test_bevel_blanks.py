"""The blanks of bevel and hypoid pairs, measured on the exported solids."""

import ezdxf
import numpy as np
import pykentron
import pytest
import trimesh

import gearmesh
from cad import kinds, mass, valid_solid
from gearmesh.analysis.unloaded import solved_of
from gearmesh.export.drawing.sheets import drawn
from random_designs import solid
from support import analysis, design, in_mesh, quick_first

TAPERED = ["spiral-bevel", "hypoid-bevel", "hypoid-10"]
NO_BOLTS = dict.fromkeys(("wheel__bolts__count", "wheel__bolts__diameter", "wheel__bolts__circle"))


@pytest.mark.parametrize("name", quick_first(["hypoid-bevel"], TAPERED))
def test_the_solids_turn_through_a_pitch_with_the_gap_that_is_reported(tmp_path, name):
    found, tolerance = analysis(name, pair__hand="right"), 0.004
    solids = [solid(file) for file in gearmesh.export_wheels(found.design, tmp_path, tolerance=tolerance)]
    assert [each.genus() for each in solids] == [0, 9]  # a shank; a bore and eight holes
    gaps = []
    for angle in np.arange(4) / 4 * solved_of(found).driving.pitch:
        pinion, wheel = in_mesh(solids, found.geometry, angle, angle / found.geometry["ratio"])
        assert (pinion ^ wheel).is_empty()
        gaps.append(pinion.min_gap(wheel, 0.15))
    assert min(gaps) == pytest.approx(found.meshing["least_gap"], abs=2 * tolerance)


def test_the_cones_and_the_mounting_distance_are_the_solid_s(tmp_path):
    found = analysis("spiral-bevel", **NO_BOLTS)
    cones = found.geometry["cones"]
    for body, file in enumerate(gearmesh.export_wheels(found.design, tmp_path, tolerance=0.002)):
        mesh = trimesh.load_mesh(file)
        radius, z = np.hypot(*mesh.vertices[:, :2].T), mesh.vertices[:, 2]
        delta = np.radians(found.geometry["pitch_angles"][body])
        along, up = radius * np.sin(delta) + z * np.cos(delta), radius * np.cos(delta) - z * np.sin(delta)
        heel = cones["outer_cone_distances"][body]
        tips = [up[np.abs(along - end) < 1e-3].max() for end in (heel - 32, heel)]
        assert np.degrees(delta + np.arctan(np.diff(tips)[0] / 32)) == pytest.approx(
            cones["face_angles"][body], abs=1e-3
        )
        taper = np.arctan(-1.1 * (cones["heel_module"] - cones["toe_module"]) / 32)
        assert np.degrees(delta + taper) == pytest.approx(cones["root_angles"][body])
        is_back = (mesh.face_normals[:, 2] > 1 - 1e-9) & (np.hypot(*mesh.triangles_center[:, :2].T) > 20)
        assert mesh.triangles_center[is_back, 2] == pytest.approx(cones["mounting_distances"][body], abs=1e-4)
        assert mesh.volume * 7850e-9 == pytest.approx(found.geometry["masses"][body], rel=2e-3)


def test_a_ring_wheel_and_a_shank_are_valid_in_both_kernels(tmp_path):
    changes = {"pair__teeth": (11, 19), "pair__spiral_angle": 40, "pair__face_width": 24, "wheel__bore": 20}
    changes |= {"wheel__bolts__count": 5, "wheel__bolts__diameter": 5, "wheel__bolts__circle": 50}
    changes |= {"wheel__hub__diameter": 36, "wheel__hub__length": 9, "pinion__chamfer": 0.6}
    found = analysis("spiral-bevel", **changes)
    files = gearmesh.export_wheels(found.design, tmp_path, format="step")
    for file, kilograms, cylinders in zip(files, found.geometry["masses"], (1, 7), strict=True):
        shape = valid_solid(file)
        assert kinds(shape)["Cylinder"] == cylinders and kinds(shape)["Cone"] == 2
        (second,) = pykentron.importers.importStep(str(file)).solids().vals()
        assert second.isValid()
        assert [mass(shape)[0], second.Volume()] == pytest.approx([kilograms / 7850e-9] * 2, rel=3e-3)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"wheel__bolts__circle": 95}, "wheel.bolts.circle"),
        ({"wheel__bolts__circle": 180}, "wheel.bolts.circle"),
        ({"wheel__bolts__count": 60}, "wheel.bolts.count"),
        ({"wheel__bolts__diameter": 40}, "wheel.bolts.diameter"),
        ({"wheel__bolts__count": None}, "wheel.bolts.count"),
    ],
)
def test_bolts_that_do_not_fit_are_refused(changes, key):
    with pytest.raises(gearmesh.DesignError) as refusal:
        gearmesh.analyze(design("spiral-bevel", **changes))
    assert refusal.value.key == key


def test_a_bore_that_is_left_out_makes_room_for_the_bolts():
    assert analysis("spiral-bevel", wheel__bore=None, wheel__bolts__circle=80).geometry["bores"] == [0, 52]


@pytest.mark.parametrize("format", ["dxf", "csv", "vtk"])
def test_the_flat_formats(tmp_path, format):
    files = gearmesh.export_wheels(design("spiral-bevel"), tmp_path, format=format, tolerance=0.02)
    assert all(file.stat().st_size > 1000 for file in files)
    if format == "dxf":
        circles = ezdxf.readfile(files[1]).modelspace().query('CIRCLE[layer=="bore"]')
        assert sorted(circle.dxf.radius for circle in circles) == [5.5] * 8 + [45]


def test_the_sheets_give_what_a_bevel_gear_is_turned_and_mounted_by():
    papers, _ = drawn(solved_of(analysis("spiral-bevel")), None)
    pinion, wheel = ([label.text for label in papers[name].labels] for name in ("pinion", "wheel"))
    assert {"20°05′43″", "35°", "73.246", "122.593; 32", "Face angle; root angle", "Offset a"} <= set(pinion)
    assert "8 × Ø11 on Ø125" in wheel and not any("hroat" in text for text in pinion + wheel)
    assert any(label.text.startswith("Offset 0.") for label in papers["assembly"].labels)


def test_the_sheet_of_a_hypoid_pair_with_a_throat_has_the_angle_at_which_its_teeth_wind():
    papers, _ = drawn(solved_of(found := analysis("hypoid-90")), None)
    texts = [label.text for label in papers["pinion"].labels]
    assert texts[texts.index("Spiral angle β, at mid-face") + 1].startswith(
        f"{int(found.geometry['spiral_angles'][0])}°"
    )
    assert "Mid-face module; diameter" in texts
