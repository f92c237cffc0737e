"""What a shop is told: balls, allowances, keys, flats, and the scope of the standards of accuracy."""

import numpy as np
import pytest
import trimesh
from scipy.optimize import brentq

import gearmesh
from gearmesh.design.standards.keyways import standard_key
from gearmesh.export.drawing.data import Subject, data_table
from gearmesh.export.drawing.notes import borrowings, wheel_notes
from gearmesh.geometry.fittings import build_body
from gearmesh.geometry.volume import volume
from gearmesh.meshing.assemblies import outside_the_standard
from gearmesh.meshing.solved import check_whole_teeth, solve_contacts
from support import analysis, design, pair

ALPHA = np.radians(20)
SHIFTED = {"teeth": (14, 87), "module": 1.5, "helix_angle": 10, "profile_shift": (0.536, -0.4815)}
SHIFTED |= {"face_width": (41, 36), "center_distance": 77}


def involute(sizes, **tables):
    return gearmesh.Design(pair=sizes, rack={"name": "iso-53"}, **tables)


def subject(stated):
    return Subject(check_whole_teeth(solve_contacts(stated)), None, [])


def notes(result, kind):
    return [finding["text"] for finding in result.findings if finding["kind"] == kind]


@pytest.mark.parametrize(("stated", "ball", "over"), [(None, 2.75, 26.494), (3, 3, 27.204)])
def test_the_ball_stands_out_beyond_the_tips(stated, ball, over):
    pinion = gearmesh.analyze(involute(SHIFTED, pinion={"ball_diameter": stated})).inspection["pinion"]
    assert (pinion["ball_diameter"], pinion["over_balls"]) == pytest.approx((ball, over), abs=1e-3)
    assert not pinion["unmeasurable"]


@pytest.mark.parametrize(("teeth", "module", "shift"), [((11, 40), 3, 0.5), ((14, 42), 0.2, 0.3), ((17, 18), 0.05, 0)])
def test_chosen_balls_stand_out_at_their_lower_limit(teeth, module, shift):
    stated = involute({"teeth": teeth, "module": module, "profile_shift": (shift, -shift)}, accuracy={"grade": 1})
    result = gearmesh.analyze(stated)
    for sizes, tips in zip(result.inspection.values(), result.geometry["tip_diameters"], strict=True):
        assert sizes["over_balls"] - sizes["tolerances"]["over_balls"] > tips


def test_a_stated_ball_that_will_not_do_is_named():
    result = gearmesh.analyze(involute(SHIFTED, pinion={"ball_diameter": 2}, wheel={"ball_diameter": 12}))
    sunken, too_large = result.inspection.values()
    assert sunken["over_balls"] == pytest.approx(24.192, abs=1e-3) and "0.870 mm under" in sunken["unmeasurable"][0]
    assert too_large["over_balls"] is None and "12 mm does not sit" in too_large["unmeasurable"][0]
    assert len(notes(result, "unfit_ball")) == 2


def test_an_allowance_gives_the_textbook_s_limits():
    stated = involute({"teeth": (21, 40), "module": 3}, pinion={"thickness_allowance": (0.05, 0.3), "ball_diameter": 6})
    sheet = subject(stated)
    pinion = sheet.inspection(0)
    for sign, thinning in ((1, 0.05), (-1, 0.3)):
        base = 63 * np.cos(ALPHA)
        at_ball = np.tan(ALPHA) - ALPHA + (6 - thinning) / base - np.pi / 42
        angle = brentq(lambda angle, wanted=at_ball: np.tan(angle) - angle - wanted, 0, 1)
        span = 3 * np.cos(ALPHA) * ((pinion["span_teeth"] - 0.5) * np.pi + 21 * (np.tan(ALPHA) - ALPHA)) - thinning
        limits = [pinion[name] + sign * pinion["tolerances"][name] for name in ("over_balls", "span")]
        assert limits == pytest.approx([base / np.cos(angle) * np.cos(np.pi / 42) + 6, span], abs=1e-5)
    rows = {row[0]: row[-1] for row in data_table(sheet, 0)}
    assert rows["Span over 2 teeth"] == "13.867 to 14.117"
    assert rows["Backlash with the allowances"] == "0.05 to 0.3"


def test_an_allowance_thins_a_novikov_head_as_backlash_does():
    drawn = analysis("parallel")
    allowed = analysis("parallel", pinion__thickness_allowance=(0.02, 0.06)).inspection["pinion"]
    played = analysis("parallel", pair__backlash=drawn.geometry["backlash"] + 0.08).inspection["pinion"]
    assert allowed["span"] == pytest.approx(played["span"], abs=2e-3)
    assert allowed["span"] < drawn.inspection["pinion"]["span"] - 0.03


@pytest.mark.parametrize(("bore", "sizes"), [(6, (2, 1)), (22, (6, 2.8)), (22.1, (8, 3.3)), (100, (28, 6.4))])
def test_the_standard_keys(bore, sizes):
    assert (standard_key(bore).width, standard_key(bore).hub_depth) == sizes


def test_a_standard_keyway_is_the_stated_one_of_its_size():
    sized = design("spur", pinion__bore=25, pinion__keyway__width=8, pinion__keyway__depth=3.3)
    standard = sized.with_values({"pinion.keyway": "standard"})
    assert standard.values()["pinion.keyway"] == "standard" and "pinion.keyway.width" not in standard.values()
    assert subject(standard).solved.bodies[0].opening == subject(sized).solved.bodies[0].opening
    assert standard.with_values({"pinion.keyway.width": 8, "pinion.keyway.depth": 3.3}) == sized


def test_a_bore_that_is_left_out_gives_way_to_its_standard_key():
    hub = {"pinion__hub__diameter": 34, "pinion__hub__length": 5}
    plain, keyed = (build_body(pair("spur", **hub, pinion__keyway=keyway), 0) for keyway in (None, "standard"))
    assert keyed.bore < plain.bore and keyed.opening_radius < 17


def test_a_flat_leaves_its_segment_in_the_solid(tmp_path):
    round_bore, flat = (build_body(pair("spur", pinion__bore=20, pinion__flat=size), 0) for size in (None, 17))
    segment = 100 * np.arccos(0.7) - 7 * np.sqrt(51)
    assert volume(flat) - volume(round_bore) == pytest.approx(14 * segment)
    solid = trimesh.load_mesh(gearmesh.export_wheels(design("spur", pinion__bore=20, pinion__flat=17), tmp_path)[0])
    bore = solid.vertices[np.hypot(*solid.vertices[:, :2].T) < 10.01]
    assert solid.is_watertight and (bore[:, 1].min(), bore[:, 1].max()) == pytest.approx((-10, 7), abs=0.01)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"flat": 17}, "bore", "stated bore"),
        ({"bore": 20, "flat": 3}, "flat", "far side"),
        ({"bore": 20, "flat": 20}, "flat", "far side"),
        ({"bore": 20, "flat": 17, "keyway": "standard"}, "flat", "contradicts"),
        ({"bore": 4, "keyway": "standard"}, "keyway", "6 to 500"),
        ({"bore": 50, "keyway": "standard"}, "keyway", "largest bore"),
        ({"keyway": "woodruff"}, "keyway", "standard"),
        ({"keyway": "standard", "keyway__width": 6}, "keyway.width", "contradicts"),
        ({"keyway": "standard", "spline__size": "8x32x36"}, "spline.size", "contradicts"),
        ({"thickness_allowance": (-0.05, -0.08)}, "thickness_allowance", r"\[0.05, 0.08\]"),
        ({"thickness_allowance": (0.08, 0.05)}, "thickness_allowance", r"\[0.05, 0.08\]"),
        ({"thickness_allowance": (20, 40)}, "thickness_allowance", "not µm"),
    ],
)
def test_refusals(changes, key, words):
    with pytest.raises(gearmesh.DesignError, match=words) as refused:
        build_body(pair("spur", **{f"wheel__{name}": value for name, value in changes.items()}, pair__module=3), 1)
    assert refused.value.key == f"wheel.{key}"


def test_the_sheets_say_where_iso_1328_does_not_reach():
    tiny = {"teeth": (14, 42), "module": 0.2, "profile_shift": (0.3, -0.3), "face_width": 1.5, "backlash": 0.02}
    sheet = subject(involute(tiny))
    assert ("Accuracy: grade 7 of ISO 1328-1, outside its scope",) in data_table(sheet, 0)
    said = "does not cover the pinion (diameter 2.8 mm, under 5; module 0.2 mm, under 0.5; face 1.5 mm, under 4)"
    for text in (wheel_notes(sheet, 0), borrowings(sheet), notes(sheet.analysis, "outside_the_standard")):
        assert said in " ".join(text)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("spur", {}, None),
        ("parallel", {}, None),
        ("spur", {"pair__module": 0.5, "pair__face_width": 4}, None),
        ("spur", {"pair__module": 80, "pair__face_width": 800}, "module 80 mm, over 70"),
        ("spur", {"pair__helix_angle": -50}, "helix angle 50°, over 45"),
        ("parallel", {"pair__face_width": 700}, "GB/T 15753 does not cover the pinion (face 700 mm, over 630)"),
    ],
)
def test_each_border_of_a_standard_s_scope(name, changes, words):
    said = [finding.text for finding in outside_the_standard(pair(name, **changes))]
    assert words in said[0] if words else not said
