"""The sheets, read back from their files."""

import json
import re
import zlib
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import trimesh
from matplotlib.backends.backend_agg import FigureCanvasAgg
from typer.testing import CliRunner

import gearmesh
from gearmesh.analysis.rating import rating_of
from gearmesh.analysis.unloaded import solved_of
from gearmesh.cli import app
from gearmesh.export import fonts
from gearmesh.export.drawing import printing
from gearmesh.export.drawing.sheets import drawn
from gearmesh.rating.rating import rate_pair, with_permissible_torque
from random_designs import random_values
from support import AWKWARD_NAME, FITTINGS, analysis, design, examples_as_they_are

TINY = {"pair__module": 0.5, "pair__face_width": 4, "pair__center_distance": None}
HUGE = {"pair__module": 45, "pair__face_width": 620}
FLAT = {"pair__teeth": (5, 100), "wheel__rim": 8}
MM_IN_POINTS = 72 / 25.4


@cache
def papers(name, /, **changes):
    return drawn(solved_of(analysis(name, **changes)), None)[0]


def words(paper):
    return " ".join(label.text for label in paper.labels)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("hyperboloid-45", FITTINGS),
        ("herringbone", {}),
        ("spur", TINY),
        ("parallel", HUGE),
        *examples_as_they_are(["hypoid-10"]),
    ],
)
def test_no_text_overlaps_another_or_leaves_the_frame(name, changes):
    for sheet, paper in papers(name, **changes).items():
        page = printing.page_of(paper)
        page.set_dpi(254)
        renderer = FigureCanvasAgg(page).get_renderer()
        boxes = [(text.get_text(), text.get_window_extent(renderer).extents / 10) for text in page.axes[0].texts]
        assert min(label.height for label in paper.labels) >= 1.8
        assert not [text for text, box in boxes if (box[:2] < (20, 10)).any() or (box[2:] > (410, 287)).any()], sheet
        assert not [
            (first, second)
            for (first, own), (second, other) in combinations(boxes, 2)
            if (np.minimum(own[2:], other[2:]) > np.maximum(own[:2], other[:2])).all()
        ], sheet


def solid_s_lengths(mesh):
    """Diameters of circles on the solid, and distances between its flat faces."""
    x, y, z = mesh.vertices.T
    radii, flat = np.hypot(x, y), np.abs(mesh.face_normals[:, 2]) > 1 - 1e-9
    levels = np.unique(mesh.triangles_center[flat, 2].round(5))
    on_faces = np.abs(z[:, None] - levels).min(axis=1) < 1e-4
    sizes, counts = np.unique(2 * radii[on_faces].round(4), return_counts=True)
    return sizes[counts >= 8], np.abs(levels[:, None] - levels).ravel()


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("hyperboloid-45", {key: value for key, value in FITTINGS.items() if "chamfer" not in key}),
        *examples_as_they_are(["spur"]),
    ],
)
def test_the_dxf_is_sound_and_its_dimensions_are_the_solid_s(tmp_path, name, changes):
    stated = design(name, **changes)
    solids = [trimesh.load_mesh(file) for file in gearmesh.export_wheels(stated, tmp_path, tolerance=0.01)]
    sheets = [ezdxf.readfile(file) for file in gearmesh.drawing(stated, tmp_path, format="dxf", rating=False)]
    for sheet in sheets:
        audit = sheet.audit()
        assert not (audit.errors or audit.fixes)
        assert {each.dxf.layer for each in sheet.modelspace().query("DIMENSION")} == {"dimensions"}
    for number, (sheet, mesh) in enumerate(zip(sheets, solids, strict=False)):
        paper, (circles, lengths) = papers(name, **changes)[("pinion", "wheel")[number]], solid_s_lengths(mesh)
        radii, z = np.hypot(*mesh.vertices[:, :2].T), mesh.vertices[:, 2]
        bore = analysis(name, **changes).geometry["bores"][number]
        in_bore = mesh.vertices[(radii > bore / 2 + 1e-3) & (radii < 0.7 * bore) & (mesh.vertices[:, 1] > 0)]
        slot = in_bore[in_bore[:, 1] > in_bore[:, 1].max(initial=0) - 0.4]
        blank = [each for each in sheet.modelspace().query("DIMENSION") if each.dxf.defpoint2.y * paper.scale > 130]
        assert len(blank) >= 3
        for each in blank:
            value = float(np.linalg.norm(each.get_measurement()))
            assert any(f"{value:.3f}".rstrip("0").rstrip(".") in label.text for label in paper.labels)
            if "%%c" in each.dxf.text:  # the tips may lie on no flat face
                on_tips = np.abs(2 * radii - value) < 1e-3
                assert np.abs(circles - value).min() < 1e-3 or on_tips.sum() >= stated.pair.teeth[number], value
            else:
                keyed = [np.ptp(slot[:, 0]), slot[:, 1].max() + bore / 2] if len(slot) else []
                flats = mesh.triangles[np.abs(mesh.face_normals[:, 2]) > 1 - 1e-9, 0, 2]
                to_crown = np.unique(np.abs(flats - z[radii.argmax()])) if stated.pair.is_tapered else []
                assert np.abs(np.array([*lengths, *keyed, *to_crown, np.ptp(z)]) - value).min() < 1e-3, value
        shown = [float(each) for each in re.findall(r"Ø([\d.]+)", words(paper))]
        assert np.abs(np.array(shown) - 2 * radii.max()).min() < 1e-3


def test_the_pdf_is_vector_and_at_true_scale(tmp_path):
    content = gearmesh.drawing(design("spur"), tmp_path, rating=False)[1].read_bytes()
    size = np.array(re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", content).groups(), float)
    assert size / MM_IN_POINTS == pytest.approx([420, 297]) and b"/Image " not in content.replace(b"/ImageB", b"")
    page = zlib.decompress(re.search(rb"stream\n(.*?)\nendstream", content, re.DOTALL)[1]).decode("latin-1")
    strokes = [np.array(re.findall(r"(\S+) (\S+) [ml]\s", each), float) for each in re.split(r"\sS\s", page)]
    circles = [np.ptp(each, axis=0) / MM_IN_POINTS for each in strokes if len(each) > 60]
    scale = re.search(r"Scale (\d+):(\d+)", words(papers("spur")["wheel"]))
    tips = analysis("spur").geometry["tip_diameters"][1] * int(scale[1]) / int(scale[2])
    assert min(np.abs(each - tips).max() for each in circles) < 0.03


def test_a_name_stays_text_and_a_missing_font_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    monkeypatch.setattr(fonts, "_fallbacks", fonts._fallbacks.__wrapped__)
    stated = design("spur", name=AWKWARD_NAME)
    with pytest.warns(UserWarning, match="has the signs 齿, so they print as boxes.*Noto"):
        svg, dxf = (gearmesh.drawing(stated, tmp_path, format=each, rating=False)[0] for each in ("svg", "dxf"))
    assert not [each for each in ElementTree.parse(svg).iter() if each.tag.endswith("}b")]
    assert AWKWARD_NAME in words(papers("spur", name=AWKWARD_NAME)["pinion"])
    (title,) = (each for each in ezdxf.readfile(dxf).modelspace().query("TEXT") if "Зубья 齿 <b>" in each.dxf.text)
    assert "⌀" not in title.plain_text() and "°" not in title.plain_text()


def test_the_sheets_say_what_they_rest_on():
    assert "not rated" in words(papers("spur")["assembly"]) and "may jam" in words(papers("spur")["wheel"])
    assert "may jam" not in words(papers("herringbone")["wheel"])
    assert "borrowed" in words(papers("hyperboloid-45", **FITTINGS)["wheel"])
    assert "no table value" in words(papers("parallel", pair__module=1, pair__face_width=14)["pinion"])
    assert "NOT FOR MANUFACTURE" in words(papers("hypoid-90", pair__face_offset=0)["pinion"])


def test_the_command_rates_the_pair_and_says_on_the_sheets_that_it_fails(tmp_path):
    done = CliRunner().invoke(app, ["drawing", "spur", "-o", str(tmp_path), "--format", "dxf", "--json"])
    assert done.exit_code == 0 and "does not hold" in json.loads(done.stdout)["warnings"][0]
    assert all("DOES NOT HOLD 200 N·m" in file.read_text() for file in tmp_path.glob("*.dxf"))
    assert sorted(file.stem for file in tmp_path.iterdir()) == ["assembly", "pinion", "wheel"]


def test_another_designs_rating_is_not_printed(tmp_path):
    stated = design("helical-stage")
    rating = rating_of(with_permissible_torque(rate_pair(solved_of(gearmesh.analyze(stated)))), [])
    for change in ({"load.torque": 900}, {"load.life": 10}, {"pair.helix_angle": 11}):
        with pytest.raises(gearmesh.DesignError, match="of another design"):
            gearmesh.drawing(stated.with_values(change), tmp_path, rating=rating)
    assert not any(tmp_path.iterdir())
    assert "Holds" in gearmesh.drawing(stated, tmp_path, format="dxf", rating=rating)[0].read_text(errors="replace")


def test_a_pattern_whose_error_is_past_any_limit_is_left_out_and_the_sheets_are_drawn(tmp_path):
    tiny = gearmesh.Design.from_values(random_values(20353))  # the lead's tolerance over its face is several degrees
    sheet = gearmesh.drawing(tiny, tmp_path, format="svg", rating=False)[2].read_text(encoding="utf-8")
    assert "As drawn" in sheet and "Angle" not in sheet
