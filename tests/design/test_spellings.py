"""Sizes and loads as drawings give them: inches, diametral pitch, transverse module and power."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from math import cos, pi, radians

import pytest

import gearmesh
from gearmesh import DesignError
from gearmesh.design.file import parse_settings
from support import analysis, command, design, pair

HEAD = "[pair]\nteeth = [16, 40]\nDiametral Pitch = 8\n"


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "d.toml").write_bytes((HEAD + text + "\n").encode(encoding))
    return gearmesh.read_design(tmp_path / "d.toml")


@pytest.mark.parametrize(
    "typed",
    [
        *('"1.25 in"', "1.25 in", "1.25IN", "1.25 Inch", "1.25 INCHES # wide", "1.25 in.", "1,25 in", "“1.25 in”"),
        *('1.25"', "'1.25\"'", '"1.25\\""', '"1.25""', "1.25″", "1.25”", "1.25''", '1.25" # wide', "31.75 MM"),
        *("1 1/4 in", '1-1/4"', "5/4 in", "1¼ in", "1¹⁄₄ in", "1.25 ｉｎ"),
        *('["1.25 in", 31.75]', '[1.25", 1 1/4"]', "['1.25\"', 1.25 in]", "[“1.25 in”, “1.25 in”]"),
        *("[1,25 in; 1,25 in]", '[\n  1.25 in,\n  1 1/4", # wheel\n]', "[1.25 in,\n 1.25 in]"),
    ],
)
def test_inches_as_people_type_them(tmp_path, typed):
    assert read(tmp_path, f"face_width = {typed}").pair.face_width == (31.75, 31.75)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_inches_in_any_table_and_encoding(tmp_path, encoding):
    text = (
        '[errors]\ncenter_distance = -1/64 In\n[pinion]\nkeyway = { width = ¼ in, depth = .125" }\nroughness = 16 µin'
    )
    stated = read(tmp_path, text, encoding)
    assert stated.errors.center_distance == -0.396875 and stated.pinion.roughness == 0.4064
    assert (stated.pinion.keyway.width, stated.pinion.keyway.depth) == (6.35, 3.175)


def test_inches_in_flags():
    assert gearmesh.read_design("spur", parse_settings(['pair.face_width=1"'])).pair.face_width == (25.4, 25.4)
    found = gearmesh.calculate("overlap", teeth=(20, 40), module="1/8 in", face_width="1 in")
    assert found["nominal_length"] == pytest.approx(25.4 * found["transverse_contact_ratio"])


@pytest.mark.parametrize(
    ("changes", "key", "said"),
    [
        ({"pair.face_width": "1/0 in"}, "pair.face_width", "not a number"),
        ({"pair.face_width": "1 2 in"}, "pair.face_width", "not a number"),
        ({"pair.face_width": "1,250 in"}, "pair.face_width", "ambiguous"),
        ({"pair.module": "5 in"}, "pair.module", "5 in is past the limit"),
        ({"load.torque": "5 in"}, "load.torque", "not a number"),
        ({"pair.teeth": (16, -40)}, "pair.teeth", "internal wheels are not built"),
        ({"pair.teeth": "−16, 40"}, "pair.teeth", "internal wheels are not built"),
        ({"pair.diametral_pitch": 8}, "pair.diametral_pitch", "contradicts pair.module"),
        ({"pair.transverse_module": 8}, "pair.transverse_module", "contradicts pair.module"),
        ({"pair.module": None, "pair.diametral_pitch": 600}, "pair.diametral_pitch", "past the limit"),
        ({"pair.module": None, "pair.transverse_module": 3, "pair.shaft_angle": 9}, "pair.transverse_module", "paral"),
        ({"load.power": 8}, "load.power", "contradicts load.torque"),
        ({"load.torque": None, "load.power": 1e6, "load.speed": 1}, "load.power", "past the limit"),
        ({"pair.tip_shortening": (0, 3)}, "pair.tip_shortening", "past the limit"),
        ({"pair.tip_shortening": (0, "clearance")}, "pair.tip_shortening", "stands for both"),
        ({"pair.transverse_diametral_pitch": 8}, "pair.transverse_diametral_pitch", "Give pair.transverse_module"),
        ({"pair.axial_module": 8}, "pair.axial_module", "times sin β"),
        ({"pair.transverse_modul": 8}, "pair.transverse_modul", "nearest is pair.transverse_module"),
    ],
)
def test_what_cannot_be_meant_is_refused(changes, key, said):
    with pytest.raises(DesignError, match=said) as refusal:
        gearmesh.read_design("spur", changes)
    assert refusal.value.key == key


def test_a_refusal_has_status_2():
    done = command("analyze", "spur", "--set", "pair.teeth=16,-40")
    assert done.returncode == 2 and "internal wheels" in done.stderr


def test_a_saved_design_keeps_what_was_stated(tmp_path):
    stated = read(tmp_path, 'face_width = [1 1/4", 30]\nTip Shortening = Clearance\n[load]\nPOWER = 7,5 KW')
    changed = pickle.loads(pickle.dumps(stated.with_values({"pinion.bore": "0.75 inch"})))
    for name in ("d.toml", "new.toml"):
        gearmesh.write_design(changed, tmp_path / name)
        assert gearmesh.read_design(tmp_path / name) == changed
        assert 'bore = "0.75 in"' in (tmp_path / name).read_text(encoding="utf-8")
    lines = (tmp_path / "new.toml").read_text(encoding="utf-8").splitlines()
    kept = {"diametral_pitch = 8", 'face_width = ["1 1/4 in", 30]', 'tip_shortening = "clearance"', "power = 7.5"}
    assert kept <= set(lines) and "# module =" in lines


@pytest.mark.parametrize("name", ["helical", "parallel", "hypoid-90", "crossed"])
def test_a_diametral_pitch_is_the_module(name):
    own = pair(name)
    assert pair(name, pair__module=None, pair__diametral_pitch=25.4 / own.module).center_distance == pytest.approx(
        own.center_distance
    )


@pytest.mark.parametrize("name", ["helical", "parallel"])
def test_a_transverse_module_gives_the_normal_one(name):
    sized = {"pair__module": None, "pair__transverse_module": 4}
    stated = pair(name, **sized)
    assert (stated.module, stated.center_distance) == pytest.approx((4 * cos(radians(20)), 120))
    for distance in (None, 120):
        usual = analysis(name, pair__helix_angle=None, pair__center_distance=distance, **sized)
        assert usual.geometry["center_distance"] == pytest.approx(120)
        assert usual.geometry["module"] == pytest.approx(4 * cos(radians(usual.geometry["helix_angles"][0])))
        assert "derived_module" in [each["kind"] for each in usual.findings]


def test_a_helix_angle_follows_from_a_transverse_module_and_shifts():
    sized = {"pair__module": None, "pair__transverse_module": 4, "pair__profile_shift": (0.5, 0.4)}
    known = pair("helical", **sized)
    found = pair("helical", pair__helix_angle=None, pair__center_distance=known.center_distance, **sized)
    assert (found.module, found.pinion.helix_angle) == pytest.approx((known.module, radians(20)))


def test_power_stands_for_the_torque():
    found = analysis("spur", load__torque=None, load__power=50, load__speed=1500)
    assert (found.load["torque"], found.load["power"]) == pytest.approx((1000 / pi, 50_000))
    assert not {"default_torque", "default_speed"} & {each["kind"] for each in found.findings}
    assert "1000 rpm" in " ".join(analysis("spur", load__torque=None, load__power=5, load__speed=None).notes)


def test_the_studies_take_a_power_and_a_diametral_pitch(one_thread):
    stated = design("parallel", load__torque=None, load__power=20, pair__module=None, pair__diametral_pitch=6)
    compared = gearmesh.compare({"own": stated}, involute=True, rate=False, executor=one_thread)["designs"]
    assert [each["torque"] for each in compared.values()] == pytest.approx([600 / pi] * 2)
    assert gearmesh.correlate(stated, samples=20, executor=one_thread)["racks"] >= 5
    (row,) = gearmesh.sweep(stated, {"load.torque": [100], "pair.module": [5]}, executor=one_thread)["rows"]
    assert (row["error"], row["module"]) == ("", 5)


@pytest.fixture
def one_thread():
    with ThreadPoolExecutor(1) as executor:
        yield executor


@pytest.mark.parametrize(
    ("key", "text", "value", "saved"),
    [
        ("load.torque", "200 Nm", 200, "200"),
        ("load.torque", "1,5 kN m", 1500, '"1.5 kN·m"'),
        ("load.torque", "40 in-lb", 4.519393, '"40 lbf·in"'),
        ("load.torque", "100 ft. lbs.", 135.58179, '"100 lbf·ft"'),
        ("load.torque", "2e3N*mm", 2, '"2000 N·mm"'),
        ("load.power", "10 HP", 7.456999, '"10 hp"'),
        ("load.power", "1-1/2 hp", 1.11855, '"1.5 hp"'),
        ("load.power", "10 PS", 7.354988, '"10 PS"'),
        ("load.power", "750 W", 0.75, '"750 W"'),
        ("load.power", "7.5 kW", 7.5, "7.5"),
    ],
)
def test_torque_and_power_in_other_units_are_saved_as_stated(tmp_path, key, text, value, saved):
    stated = gearmesh.read_design("parallel", {"load.torque": "auto", key: text})
    gearmesh.write_design(stated, path := tmp_path / "pair.toml")
    assert gearmesh.read_design(path).values()[key] == pytest.approx(value, rel=1e-6)
    assert f"{key[5:]} = {saved}" in path.read_text("utf-8")


@pytest.mark.parametrize(("key", "text"), [("load.torque", "5 hp"), ("load.torque", "40 lb"), ("load.power", "1 MW")])
def test_an_unknown_unit_is_refused_with_the_known_ones(key, text):
    with pytest.raises(gearmesh.DesignError, match=r"add one of .*(lbf·in|hp)"):
        gearmesh.read_design("parallel", {"load.torque": "auto", key: text})
