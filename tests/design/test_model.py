import pytest

import gearmesh
from gearmesh import Design, DesignError
from gearmesh.design.file import parse_settings
from support import design


def test_teeth_and_a_size_are_enough():
    for size in ({"module": 3}, {"center_distance": 100}):
        result = gearmesh.analyze(Design(pair={"teeth": (20, 41), **size}))
        assert result.geometry[next(iter(size))] == pytest.approx(next(iter(size.values())))
        assert (result.warnings, result.geometry["hand"]) == ([], "right")
        assert result.geometry["overlap"] == pytest.approx(1.2, abs=0.01)


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("pair.module", -4, "0.05 to 100 mm"),
        ("pair.module", 101, "0.05 to 100 mm"),
        ("pair.module", float("nan"), "not a finite number"),
        ("pair.module", "inf", "not a finite number"),
        ("pair.module", True, "not a number"),
        ("pair.module", 10**400, "past the limit"),
        ("pair.teeth", (20, 1001), "1 to 1000"),
        ("pair.teeth", (20.5, 40), "whole number"),
        ("pair.teeth", 20, "two values"),
        ("pair.shaft_angle", 91, "0 to 90"),
        ("pair.hand", "up", '"right" or "left"'),
        ("load.friction", "drozdof", 'Did you mean "drozdov"'),
        ("load.torque", "1,500", "ambiguous"),
        ("pair.face_width", "24,28", "ambiguous"),
        ("pair.modul", 3, "nearest is pair.module"),
        ("pair.torque", 3, "nearest is load.torque"),
        ("format", 2, "Update gearmesh"),
    ],
)
def test_a_bad_value_is_refused_by_name_with_its_cure(key, value, said):
    with pytest.raises(DesignError) as refusal:
        gearmesh.read_design("parallel", {key: value})
    assert refusal.value.key == key
    assert said in str(refusal.value)


def test_the_constructor_refuses_as_a_file_does():
    for tables, key in (
        ({}, "pair.teeth"),
        ({"pair": {"teeth": (20, 40)}}, "pair.module"),
        ({"pair": {"teth": (20, 40), "module": 2}}, "pair.teth"),
        ({"pair": {"teeth": (20, 40), "module": 2}, "rack": {"name": "jb-929", "file": "a.toml"}}, "rack.file"),
    ):
        with pytest.raises(DesignError) as refusal:
            Design(**tables)
        assert refusal.value.key == key


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("pair.module=2,5", 2.5),
        ("Pair.Module = '3'", 3),
        ("pair.teeth=[18, 54]", (18, 54)),
        ("pair.teeth=18,54.0", (18, 54)),
        ("pair.face_width=40,5", (40.5, 40.5)),
        ("pair.face_width=40,5; 42", (40.5, 42)),
        ("pair.roller_angles=−8.2,3.6", (-8.2, 3.6)),
        ("pair.helix_angle=15°44'26\"", 15 + 44 / 60 + 26 / 3600),
        ("pair.helix_angle=-0°30'", -0.5),
        ("pair.hand=RIGHT", "right"),
        ("load.friction=Benedict–Kelley", "benedict-kelley"),
        ("pair.face_width=auto", None),
    ],
)
def test_settings_as_people_type_them(setting, expected):
    changes = parse_settings([setting])
    assert gearmesh.read_design("parallel", changes).values().get(*changes) == expected


def test_choosing_a_rack_file_drops_the_named_rack():
    assert design("parallel", rack__file="mine.toml").rack.name is None
