import json

import numpy as np
import pytest

import gearmesh
from gearmesh.design.standards.accuracy import center_distance_tolerance
from gearmesh.meshing.assemblies import worst_assemblies
from gearmesh.meshing.solved import solve_contacts
from gearmesh.studies.finishing.study import _short_face
from gearmesh.studies.finishing.trials import Trial
from random_designs import random_values
from support import command, design, pair

SPUR = """# Mine.
[pair]
teeth = [16, 24]  # as the old pair
module = 4.5
profile_shift = [0.1817, 0.1715]
face_width = 14
backlash = 0.1
end_relief = [0.02, 0.01]
tip_relief_length = 6
[rack]
name = "iso-53"
[load]
torque = 150
[pinion.material]
kind = "case-hardened"
[wheel.material]
kind = "case-hardened"
"""


def test_the_least_tip_relief_that_clears_the_tips(tmp_path):
    (source := tmp_path / "mine.toml").write_text(SPUR)
    done = command("finish", source, "-o", target := tmp_path / "finished.toml", "--json")
    said, finished = json.loads(done.stdout), gearmesh.read_design(target)
    assert list(said["changes"]) == ["pair.tip_relief"] and not said["warnings"]
    assert "# as the old pair" in target.read_text() and finished.pair.end_relief == (0.02, 0.01)
    for apart in (-0.027, 0.027):
        assert not gearmesh.analyze_loaded(finished.with_values({"errors.center_distance": apart})).warnings
    halved = finished.with_values({"pair.tip_relief": [each / 2 for each in finished.pair.tip_relief]})
    assert "tip" in gearmesh.analyze_loaded(halved).edge_peak["edge"]


@pytest.mark.long
def test_no_edge_is_left_for_the_rating_to_find():
    """This pair's end carries for a moment only, and in a worst assembly that its reliefs have moved."""
    finished = gearmesh.finish(gearmesh.Design.from_values(random_values(20046)))
    for assembly in worst_assemblies(solve_contacts(finished)):
        assert gearmesh.analyze_loaded(finished.with_values(assembly)).edge_peak is None


def test_a_face_that_its_reliefs_leave_too_short():
    def said(stated):
        return list(_short_face(Trial(stated, lambda *_: None)))

    short = design("parallel", rack__name="jb-929", pair__face_width=42, pair__end_relief=(0.02, 0.02))
    (finding,) = said(short)
    assert "0.91" in finding.text  # 0.8 of 42 sin 20° / 4π
    assert not said(short.with_values(finding.cure))


def test_the_tables_borders():
    assert [center_distance_tolerance(7, size) for size in (120, 120.1, 3151)] == [0.027, 0.0315, None]
    assert center_distance_tolerance(4, 4000, nearest=True) == 0.0675
    handbook = pair("parallel", pair__teeth=(29, 92), pair__module=3.5, pair__helix_angle=15.7406, accuracy__grade=8)
    assert [handbook.tolerances(index)[:2] for index in (0, 1)] == [(0.02, 0.09), (0.022, 0.125)]
    assert pair("parallel", pair__module=1, pair__face_width=11).tolerances(0).chordal_depth is None
    iso = pair(
        "helical",
        pair__teeth=(17, 103),
        pair__module=8,
        pair__helix_angle=15.8,
        pair__face_width=100,
        accuracy__grade=5,
    )
    own = [iso.tolerances(index) for index in (0, 1)]
    assert [(each.single_pitch, each.profile_form, each.lead_slope) for each in own] == [
        (0.0085, 0.0095, 0.008),
        (0.009, 0.0095, 0.009),
    ]


def test_the_worst_assembly_adds_the_distance_and_both_depths_as_squares():
    found = worst_assemblies(solve_contacts(design("parallel", errors__center_distance=0.01)))
    apart = np.sqrt(0.0315**2 + 0.021**2 + 0.023**2)
    assert sorted(each["errors.center_distance"] for each in found)[::2] == pytest.approx(
        [0.01 - apart, 0.01 + apart], abs=1e-6
    )
    assert np.abs([each["errors.shaft_angle"] for each in found]) == pytest.approx(np.degrees(0.016 / 44), abs=1e-6)
