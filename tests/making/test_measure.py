"""Points made from a wheel with known errors give those back."""

import numpy as np
import pytest
from pytest import approx

import gearmesh
from support import design

CROWNING, SLOPE, ECCENTRICITY, TURN = 0.012, 0.008, 0.009, 0.03  # mm, and radians


def grid(stated, folder, wheel=0):
    return np.loadtxt(gearmesh.export_wheels(stated, folder, format="xyz")[wheel], delimiter=",", skiprows=1)


def turned(points, angle):
    sideways = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * angle)
    return np.column_stack([sideways.real, sideways.imag, points[:, 2]])


def saved(points, path):
    np.savetxt(path, points, "%.5f")
    return path


@pytest.mark.parametrize(("name", "hand", "probe"), [("angle-drive", "left", 0), ("spiral-bevel", "right", 1)])
def test_known_errors_come_back_within_a_micron(tmp_path, name, hand, probe):
    stated = design(name, pair__hand=hand)
    tooth = grid(stated, tmp_path)[:180]
    along = np.tile(np.repeat(np.linspace(-0.8, 0.8, 9), 5), 4)
    form = SLOPE * along / 2 - CROWNING * along**2
    random, teeth = np.random.default_rng(1), stated.pair.teeth[0]
    pitch_errors = random.normal(0, 0.004, teeth)
    pitch_errors -= pitch_errors.mean()
    radius = gearmesh.analyze(stated).geometry["mean_diameters"][0] / 2
    points = np.vstack(
        [
            turned(
                tooth[:, :3] + (form + probe / 2 + random.normal(0, 0.001, 180))[:, None] * tooth[:, 3:],
                2 * np.pi * number / teeth + error / radius + TURN,
            )
            for number, error in enumerate(pitch_errors)
        ]
    )
    points = np.vstack([points + np.array([ECCENTRICITY, 0, 0]), [[0, 0, 0]]])
    found = gearmesh.measure(stated, saved(points, tmp_path / "made.txt"), probe=probe)
    assert found["turn"] == approx(np.degrees(TURN), abs=0.005) and found["noise"] == approx(1, abs=0.1)
    assert found["runout"] == approx(2000 * ECCENTRICITY, abs=1)
    assert found["pitch_errors"] == approx(1000 * pitch_errors, abs=1)
    assert [flank["slope"] for flank in found["flanks"]] == approx([1000 * SLOPE] * 4, abs=1)
    assert [flank["crowning"] for flank in found["flanks"]] == approx([1000 * CROWNING] * 4, abs=1)
    assert found["deviations"][-1] is None and None not in found["deviations"][:-1]
    assert found["within_tolerance"] == all(each["value"] <= each["tolerance"] for each in found["judged"])


def test_a_measured_crowning_loads_as_the_crowned_design_does_and_comes_off_a_second_cut(tmp_path):
    from gearmesh.design.progress import quiet
    from gearmesh.export.cutting.files import planned

    drawn = design("angle-drive")
    crowned = drawn.with_values({"pair.crowning": (0.02, 0)})
    points = grid(crowned, tmp_path)
    noise = np.random.default_rng(0).normal(0, 0.001, (len(points), 1))
    saved(points[:, :3] + noise * points[:, 3:], tmp_path / "made.txt")
    gearmesh.write_design(drawn.with_values({"pinion.measured": str(tmp_path / "made.txt")}), tmp_path / "made.toml")
    assert 'measured = "made.txt"' in (tmp_path / "made.toml").read_text()
    made = gearmesh.read_design(tmp_path / "made.toml")
    as_made, as_crowned, as_drawn = (gearmesh.analyze_loaded(each, positions=8) for each in (made, crowned, drawn))
    assert (
        as_made.rated_pressure
        == approx(as_crowned.rated_pressure, rel=0.03)
        != approx(as_drawn.rated_pressure, rel=0.03)
    )
    assert as_made.pattern["lengths"] == approx(as_crowned.pattern["lengths"], rel=0.03)
    assert as_made.pattern["height"] == approx(as_crowned.pattern["height"], rel=0.03)
    assert np.array_equal(grid(made, tmp_path), grid(drawn, tmp_path))

    # The first cut left too little at the ends, so the second stands off there: by as much, from the grid's mean.
    _, cutter, passes, _ = planned(made, {"scallop": 0.05}, quiet)[0].operations[1]
    ends = passes.poses[:3, passes.works][..., [0, -1]].reshape(3, -1)
    stands_off = cutter.solid.off_the_teeth(ends, 2 * cutter.radius) - cutter.radius
    assert np.median(stands_off) == approx(0.02 * (1 - 0.27), abs=0.004)


@pytest.mark.parametrize(("eccentricity", "is_out"), [(0.002, False), (0.08, True)])
def test_the_pair_warns_of_a_measured_wheel_that_is_out_of_tolerance(tmp_path, eccentricity, is_out):
    """Runout enters none of its figures, so nothing else would tell."""
    stated = design("angle-drive")
    made = saved(grid(stated, tmp_path)[:, :3] + [eccentricity, 0, 0], tmp_path / "made.txt")
    warnings = gearmesh.analyze(stated.with_values({"pinion.measured": str(made)})).warnings
    assert any("out of tolerance" in text and "runout" in text for text in warnings) == is_out
    assert gearmesh.measure(stated, made)["within_tolerance"] != is_out


def test_a_scan_of_the_solid_reads_true_and_leaves_out_what_is_no_flank(tmp_path):
    import trimesh

    stated = design("helical-stage")
    mesh = trimesh.load(gearmesh.export_wheels(stated, tmp_path, tolerance=0.002)[0])
    trimesh.PointCloud(trimesh.sample.sample_surface(mesh, 30_000, seed=0)[0]).export(tmp_path / "scan.ply")
    found = gearmesh.measure(stated, tmp_path / "scan.ply")
    deviations = np.array(found["deviations"], float)
    assert found["within_tolerance"] and 0.2 < np.isfinite(deviations).mean() < 0.7
    assert np.nanpercentile(np.abs(deviations), 99) < 2.5


@pytest.mark.parametrize(
    ("wheel", "factor", "cause"), [(0, 1 / 25.4, "inches"), (0, [-1, 1, 1], "other hand"), (1, 1, "of the wheel")]
)
def test_a_mistake_is_named(tmp_path, wheel, factor, cause):
    points = grid(design("angle-drive"), tmp_path, wheel)[:, :3] * factor
    with pytest.raises(gearmesh.DesignError, match=cause):
        gearmesh.measure(design("angle-drive"), saved(points, tmp_path / "wrong.txt"))


@pytest.mark.parametrize(
    ("heading", "line", "encoding"),
    [
        ("Nr;X [mm];Y [mm];Z [mm]\r\n", "{0};{1};{2};{3}\r\n", "utf-16"),
        ("# scan\n", "P{0}\t{1}\t{2}\t{3}\n", "utf-8-sig"),
        ("z y x\n", "{3} {2} {1}\n", "ascii"),
    ],
)
def test_text_is_read_as_people_save_it(tmp_path, heading, line, encoding):
    stated = design("spur")
    lines = (
        line.format(number, *(f"{figure:.5f}".replace(".", ",") for figure in point[:3]))
        for number, point in enumerate(grid(stated, tmp_path), 1)
    )
    (tmp_path / "points.csv").write_bytes((heading + "".join(lines)).encode(encoding))
    dmis = gearmesh.export_wheels(stated, tmp_path, format="dmis")[0]
    for path in (tmp_path / "points.csv", dmis):
        assert gearmesh.measure(stated, path)["deviations"] == approx([0] * 360, abs=0.05)


def test_measured_involutes_load_as_the_crowned_ones_do(tmp_path):
    drawn = design("spur", pair__tip_relief=(0.035, 0.035))
    crowned = drawn.with_values({"pair.crowning": (0.012, 0)})
    made = drawn.with_values({"pinion.measured": str(saved(grid(crowned, tmp_path)[:, :3], tmp_path / "made.txt"))})
    as_made, as_crowned, as_drawn = (gearmesh.analyze_loaded(each, positions=8) for each in (made, crowned, drawn))
    assert as_made.rated_pressure == approx(as_crowned.rated_pressure, rel=0.03)
    assert as_made.rated_pressure != approx(as_drawn.rated_pressure, rel=0.03)


def test_a_spoilt_cell_keeps_its_point_s_place_in_the_file(tmp_path):
    stated = design("spur")
    lines = [",".join(map(str, point[:3])) for point in grid(stated, tmp_path)]
    lines[5] = "#DIV/0!," + lines[5].partition(",")[2]
    (tmp_path / "points.csv").write_text("\n".join(["x,y,z", *lines]))
    deviations = gearmesh.measure(stated, tmp_path / "points.csv")["deviations"]
    assert [place for place, each in enumerate(deviations) if each is None] == [5] and len(deviations) == 360
