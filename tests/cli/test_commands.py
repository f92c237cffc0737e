import csv
import json
import resource
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import gearmesh
from gearmesh.views import theme
from support import analysis, colour_share, command


def test_analyze_prints_a_table_and_writes_the_paths(tmp_path):
    done = command("analyze", "axoid-90", "--csv", tmp_path / "paths.csv")
    assert done.returncode == 0
    assert "57.77" in done.stdout
    assert "167.7051" in done.stdout
    assert done.stderr.startswith("warning: The figures of rack gost-15023")
    rows = [row for row in csv.DictReader((tmp_path / "paths.csv").open()) if row["contact"] == "root"]
    assert [float(row["k_v"]) for row in rows] == pytest.approx(analysis("axoid-90").paths["root"]["k_v"])


def test_json_is_the_librarys_result_and_a_bad_mesh_is_no_error():
    done = command("analyze", "hypoid-90", "--set", "pair.face_offset=0", "--json")
    printed = json.loads(done.stdout, parse_constant=pytest.fail)
    assert done.returncode == 0
    assert "warning: Interference" in done.stderr
    assert printed == analysis("hypoid-90", pair__face_offset=0).to_dict()


def test_analyze_loads_neither_qt_nor_vtk():
    program = """
import sys
from gearmesh.cli import app
app(["analyze", "parallel"], standalone_mode=False)
sys.exit(", ".join(name for name in sys.modules if name.startswith(("PySide", "vtk", "pyvista"))) or 0)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["analyze", "nowhere.toml"], "nowhere.toml: no such file or example"),
        (["analyze", "parallel", "--set", "pair.module=0"], "pair.module: 0 is past the limit. Use 0.05 to 100 mm"),
        (["analyze", "parallel", "--set", "module"], "Write KEY=VALUE"),
        (["analyze", "parallel", "--set", "rack.name=KG-1"], "rack.name: no rack is called 'KG-1'"),
        (["render", "parallel", "-o", "pair.jpg"], "End the name in .png"),
        (["new", "a.toml", "--shaft-angle", "30"], "--ratio: it is missing"),
        (["gui"], "there is no display"),
        ([], "there is no display"),
    ],
)
def test_bad_input_is_one_line_and_status_2(tmp_path, arguments, said):
    done = command(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert said in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_new_writes_a_design_that_works_and_never_overwrites_unasked(tmp_path):
    path = tmp_path / "mine.toml"
    assert command("new", path, "--ratio", "2,5", "--shaft-angle", "60", "--center-distance", "140").returncode == 0
    result, written = gearmesh.analyze(gearmesh.read_design(path)), path.read_text()
    assert (result.geometry["ratio"], result.geometry["center_distance"]) == pytest.approx((2.5, 140))
    assert "# Shortest distance between the shafts" in written
    assert command("new", path).returncode == 2
    assert path.read_text() == written


def test_export_warns_of_a_bad_mesh(tmp_path):
    done = command("export", "hypoid-90", "-o", tmp_path, "--set", "pair.face_offset=0", "--tolerance", "0.05")
    assert done.returncode == 0
    assert "Interference" in done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["pinion.stl", "wheel.stl"]


def test_a_disk_that_fills_during_an_export_leaves_earlier_files(tmp_path):
    (tmp_path / "pinion.stl").write_text("earlier")
    limit = (300_000, 300_000)
    done = command(
        "export", "parallel", "-o", tmp_path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    )
    assert done.returncode == 2
    assert "Free some space" in done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"pinion.stl": "earlier"}


def test_render_draws_both_wheels_and_the_contact_with_no_display(tmp_path):
    done = command("render", "hyperboloid-45", "-o", tmp_path / "pair.png", "--size", "800", "500")
    pixels = np.array(Image.open(tmp_path / "pair.png"))
    assert (done.returncode, done.stderr, pixels.shape[:2]) == (0, "", (500, 800))
    for colour, least in (
        (theme.WHEELS[0], 0.02),
        (theme.WHEELS[1], 0.02),
        (theme.INSTANT, 1e-4),
        (theme.ACTION, 1e-4),
    ):
        assert colour_share(pixels, colour) > least
    assert colour_share(pixels, theme.INTERFERENCE) == 0
