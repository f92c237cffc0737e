import base64
import io
import re

import numpy as np
import pytest
from PIL import Image

from gearmesh.analysis.loaded import LoadedAnalysis
from gearmesh.contact.grid import Grid
from gearmesh.meshing.solved import check_whole_teeth, solve_contacts
from gearmesh.views import report, theme
from gearmesh.views.sheets.loaded import loaded_tables
from gearmesh.views.sheets.running_in import running_in_sheet
from gearmesh.wear.growth import at_step
from gearmesh.wear.worn_mesh import load_solved
from support import colour_share, design


@pytest.fixture(scope="module")
def worn():
    stated = design("parallel", load__running_in=0.003, pair__end_relief=(0.02, 0.02))
    return load_solved(check_whole_teeth(solve_contacts(stated)), positions=6)


def cells(table):
    return {label: figures for label, *figures, _ in table.rows}


def test_the_sheet_and_the_json_share_their_states(worn, monkeypatch):
    (table,), (*markings, profiles), *_ = running_in_sheet(worn)
    monkeypatch.setattr(Grid, "load", lambda *_, **__: pytest.fail("a state was solved twice"))
    states = [LoadedAnalysis(worn).wear[when] for when in ("before", "after")]
    assert running_in_sheet(worn, drawn=False).tables == [table]
    assert cells(table)["Peak pressure"] == [f"{each['peak_pressure']:.0f}" for each in states]
    for load, key in (("full", "pattern"), ("light", "light_pattern")):
        assert cells(table)[f"Pattern's height, {load} load"] == [f"{100 * each[key]['height']:.0f}" for each in states]
    light, full = np.array([[np.isfinite(values).sum() for _, values in each.loads] for each in markings]).T
    assert (light < full).all() and light[0] < light[-1] and full[0] < full[-1]
    assert sum(depth.max() for _, depth in profiles.curves.values()) == pytest.approx(3, rel=0.15)


def test_flanks_as_cut_have_a_pattern_and_no_running_in(worn):
    as_cut = at_step(worn, 0, 1.0)
    assert cells(loaded_tables(as_cut)[0])["Pattern's height"] == [f"{100 * as_cut.pattern['height']:.0f}"]
    assert not running_in_sheet(as_cut).tables


@pytest.mark.long
def test_the_report_shows_the_compound(worn, monkeypatch, tmp_path):
    monkeypatch.setattr(report, "load_solved", lambda *_: worn)
    for slow in ("_pictures", "_unloaded_figures"):
        monkeypatch.setattr(report, slow, lambda _: [])
    report.report(worn.solved.pair.design, tmp_path / "page.html", rated=False)
    section = (tmp_path / "page.html").read_text("utf-8").partition("<h2>Running-in</h2>")[2]
    images = {words: source for source, words in re.findall(r'base64,([^"]+)" alt="([^"]+)"', section)}
    first, last = (
        colour_share(Image.open(io.BytesIO(base64.b64decode(images[words]))), theme.COMPOUND)
        for words in ("As cut", "Run in by 3.0 µm")
    )
    assert 0.02 < first < last and "The worn profiles" in images and ">run in</th>" in section
