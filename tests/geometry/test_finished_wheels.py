"""Tip and link reliefs, rims and masses, each measured on the exported solids."""

import manifold3d
import numpy as np
import pytest
import trimesh

import cad
import gearmesh
from support import FITTINGS, analysis, design, in_mesh

END_RELIEF = {"pair__end_relief": (0.02, 0.02)}


def solids(folder, name, /, tolerance=0.002, **changes):
    files = gearmesh.export_wheels(
        design(name, **changes), folder / str(len(list(folder.iterdir()))), tolerance=tolerance
    )
    return [trimesh.load_mesh(file) for file in files]


def test_a_tip_relief_on_the_involute_s_closed_form(tmp_path):
    pinion, _ = solids(tmp_path, "spur", pair__tip_relief=(0.04, 0), pair__tip_relief_length=3)
    (x, y, _), base = pinion.vertices.T, 36 * np.cos(np.radians(20))
    roll, pitch = np.sqrt(np.maximum(x**2 + y**2 - base**2, 0)), 2 * np.pi / 16
    flank, tip = roll > 8, roll.max()
    on_tips = np.arctan2(y, x)[roll > tip - 1e-3]
    from_middle = np.abs(
        (np.arctan2(y, x) - np.angle(np.exp(16j * on_tips).sum()) / 16 + pitch / 2) % pitch - pitch / 2
    )
    thickness = base * (from_middle + roll / base - np.arctan(roll / base))  # half of it, on the base circle
    taken = thickness[flank].max() - thickness
    flank &= taken < 0.05
    assert (roll[flank] > tip - 3).sum() > 100
    assert taken[flank] == pytest.approx(0.04 * np.maximum(1 - (tip - roll[flank]) / 3, 0) ** 2, abs=2e-4)


def test_a_tip_relief_takes_the_load_off_the_tips():
    sharp, relieved = (
        gearmesh.analyze_loaded(design("spur", **changes), positions=12)
        for changes in ({}, {"pair__tip_relief": (0.06, 0.06), "pair__tip_relief_length": 5})
    )
    assert sharp.peak_pressure > 10_000 and "tip" in sharp.edge_peak["edge"]
    assert relieved.peak_pressure < 2200 and relieved.edge_peak is None and relieved.converged


def test_a_line_in_a_tip_relief_leads_as_the_point_contact_that_the_least_crowning_makes_of_it():
    """The point is solved from (11) on the flanks themselves."""
    changes = {"pair__teeth": (50, 19), "pair__tip_relief": (0.04, 0.04), "pair__tip_relief_length": 7}
    line, point = (analysis("spur", **changes, **more).meshing for more in ({}, {"pair__crowning": (0.001, 0)}))
    assert line["transmission_error_um"] == pytest.approx(point["transmission_error_um"], rel=0.005)
    assert not line["interference"]


def test_long_tip_reliefs_give_a_spur_pair_an_error_and_a_helical_one_none():
    changes = {"pair__tip_relief": (0.03, 0.03), "pair__tip_relief_length": 6}
    found = analysis("spur", **changes)
    bases = 4.5 * np.cos(np.radians(20)) * np.array([16, 24]) / 2
    pitch, length, zones = 2 * np.pi * bases[0] / 16, np.sqrt(91.5**2 - bases.sum() ** 2), found.meshing["zones"]
    # The contacts hand over about halfway through the stretch in which two pairs of teeth are engaged.
    shared = (found.meshing["transverse_contact_ratio"] - 1) * pitch
    rolls = length * bases / bases.sum() + pitch * np.array([zones["recess"], zones["approach"]]) - shared / 2
    # Each slides down its relief's slope, which flattens the parabola.
    parabolas = 30 / 6**2 / (1 + 2 * 0.03 / 6**2 * (bases / rolls) ** 2 * rolls * (length - rolls) / length)
    error = ((2 * 6 - shared) / (parabolas**-0.5).sum()) ** 2
    assert found.meshing["transmission_error_um"] == pytest.approx(error, rel=0.002)
    assert not (found.meshing["edge_contact"] or found.meshing["interference"])
    helical = analysis("helical", pair__tip_relief=(0.02, 0.02))
    assert helical.meshing["transmission_error_um"] < 0.01 and not helical.warnings


@pytest.mark.parametrize("name", ["parallel", "hypoid-90"])
def test_a_link_relief_takes_its_depth_off_the_corner_and_leaves_the_contacts(tmp_path, name):
    plain, relieved = (analysis(name, **END_RELIEF, **more) for more in ({}, {"pair__link_relief": (0.04, 0.04)}))
    assert relieved.mid_face["root"] == pytest.approx(plain.mid_face["root"], nan_ok=True)
    assert relieved.meshing["link_rub"] == 0 and not relieved.warnings
    before, after = (
        gearmesh.export_wheels(design(name, **more), tmp_path / str(len(more)), part="tooth", tolerance=0.002)[1]
        for more in ({}, {"pair__link_relief": (0, 0.04)})
    )
    before, after = trimesh.load_mesh(before), trimesh.load_mesh(after)
    points = before.vertices[np.random.default_rng(0).permutation(len(before.vertices))[:1500]]
    assert trimesh.proximity.closest_point(after, points)[1].max() == pytest.approx(0.04, rel=0.2)
    assert after.is_volume and after.volume < before.volume


def test_a_stated_link_relief_is_loaded_and_nothing_is_assumed():
    assumed, stated = (
        gearmesh.analyze_loaded(design("parallel", **END_RELIEF, **more), positions=8)
        for more in ({}, {"pair__link_relief": (0.04, 0.04)})
    )
    assert [any(each["kind"] == "corners_broken" for each in own.findings) for own in (assumed, stated)] == [
        True,
        False,
    ]
    assert stated.peak_pressure == pytest.approx(assumed.peak_pressure, rel=0.01) and stated.edge_peak is None


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("spur", {"pair__tip_relief": (2, 0)}, "pair.tip_relief: .* eat the flank"),
        ("spur", {"pair__tip_relief": (0.02, 0), "pair__tip_relief_length": 20}, "length: it would eat the flank"),
        ("spur", {"pair__link_relief": (0.02, 0)}, "no link"),
        ("parallel", {"pair__tip_relief": (0.02, 0)}, "pair.link_relief"),
        ("parallel", {"pair__link_relief": (0.5, 0)}, "pair.link_relief: .* eat the flank"),
        ("parallel", {"pair__link_relief": (0.02, 0.02), "rack__name": "jb-929"}, "pinion's teeth have no root arc"),
        ("spur", {"pinion__bore": 30, "pinion__rim": 20}, r"pinion.rim: it reaches the bore. Use 16\.\d mm or less"),
    ],
)
def test_refusals(name, changes, message):
    with pytest.raises(gearmesh.DesignError, match=message):
        analysis(name, **changes)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("spur", {}),
        ("hyperboloid-45", {key: value for key, value in FITTINGS.items() if "chamfer" not in key}),
        ("reducer-80", {"wheel__rim": 9, "wheel__hub__diameter": 120, "wheel__hub__length": 8}),
    ],
)
def test_the_masses_are_the_solids(tmp_path, name, changes):
    found = solids(tmp_path, name, tolerance=0.01, **changes)
    assert all(each.is_volume for each in found)
    assert analysis(name, **changes).geometry["masses"] == pytest.approx(
        [7.85e-6 * each.volume for each in found], rel=0.003
    )


def test_the_cure_for_a_flat_wheel_s_rim(tmp_path):
    thin = analysis("hypoid-90")
    cure = next(each["cure"] for each in thin.findings if each["kind"] == "thin_rim" and "wheel" in each["text"])
    grown = analysis("hypoid-90", wheel__rim=(rim := cure["wheel.rim"]))
    assert thin.geometry["least_rims"][1] < 0.2 * rim and grown.geometry["least_rims"][1] == pytest.approx(rim)
    assert not any("wheel's rim" in text for text in grown.notes)

    pinion, wheel = solids(tmp_path, "hypoid-90", tolerance=0.02, wheel__rim=rim)
    back = wheel.vertices[:, 2].max()
    on_back = (wheel.triangles[..., 2] > back - 1e-4).all(axis=1)
    facing = wheel.face_normals[:, 2] < -0.5
    assert wheel.area_faces[on_back].sum() > 0.5 * np.pi * np.hypot(*wheel.vertices[:, :2].T).max() ** 2
    assert back - wheel.triangles[facing, :, 2].max() == pytest.approx(rim, rel=0.15)
    both = [
        manifold3d.Manifold(manifold3d.Mesh(each.vertices.astype("f4"), each.faces.astype("u4")))
        for each in (pinion, wheel)
    ]
    first, second = in_mesh(both, grown.geometry, 0.0, 0.0)
    assert (first ^ second).is_empty()


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("hypoid-90", {"pair__link_relief": (0.03, 0.03), "pinion__rim": 5, "wheel__rim": 7, "wheel__chamfer": 0.5}),
        ("helical", {"pair__tip_relief": (0.03, 0.05), "pinion__chamfer": 0.5}),
    ],
)
def test_step_has_the_same_solid(tmp_path, name, changes):
    meshes = solids(tmp_path, name, tolerance=0.01, **changes)
    for file, mesh in zip(
        gearmesh.export_wheels(design(name, **changes), tmp_path, format="step"), meshes, strict=True
    ):
        assert mesh.is_volume and cad.mass(cad.valid_solid(file))[0] == pytest.approx(mesh.volume, rel=0.002)


def test_the_default_bore_gives_way_to_a_rim():
    found = analysis("spur", pinion__rim=22).geometry
    assert found["least_rims"][0] == pytest.approx((found["root_diameters"][0] - found["bores"][0]) / 2)
    assert 22 <= found["least_rims"][0] < 23


@pytest.mark.parametrize(
    ("name", "key", "tolerance"),
    [("spur", "tip_relief", 0.001), ("spur", "end_relief", 0.001), ("parallel", "link_relief", 0.001)],
)
@pytest.mark.parametrize("format", ["stl", "step"])
def test_a_relief_s_depth_against_the_unrelieved_solid(tmp_path, format, name, key, tolerance):
    """The farthest that the plain flank stands over the relieved one."""
    plain, relieved = (
        gearmesh.export_wheels(
            design(name, **more), tmp_path / str(len(more)), part="flank", format=format, tolerance=tolerance
        )[1]
        for more in ({}, {f"pair__{key}": (0, 0.04)})
    )
    if format == "step":
        depths = cad.distances(cad.corners(cad.read(plain)), cad.read(relieved))
    else:
        points = trimesh.load_mesh(plain).vertices
        depths = trimesh.proximity.closest_point(trimesh.load_mesh(relieved), points[:: 1 + len(points) // 3000])[1]
    assert max(depths) == pytest.approx(0.04, abs=2 * tolerance) and min(depths) < tolerance
