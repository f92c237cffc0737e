"""The readers, on what hypothesis makes up. EXAMPLES=20000 runs them long."""

import os
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import gearmesh
from gearmesh.design.file import design_text
from gearmesh.design.model import KEYS
from support import design

fuzzed = settings(
    max_examples=int(os.environ.get("EXAMPLES", 100)),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
PIECES = [
    *"0123456789.,;/-+−–[]\"'″′°ºe_ ¼½⁄²٣１",
    " in",
    "µin",
    "mm",
    "HV",
    "HRC",
    "HB",
    "VG",
    "Nm",
    "in-lb",
    "hp",
    "inf",
    "nan",
    "9" * 5000,
]
TYPED = st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=12)
LEAVES = TYPED | st.floats() | st.integers() | st.booleans()
VALUES = LEAVES | st.lists(LEAVES, max_size=3) | st.dictionaries(TYPED, LEAVES, max_size=1)
STORED = design_text(design("helical-stage", name="Колесо"), None)


def parsed(key, text):
    return KEYS[key].kind.checked(key, text)


@fuzzed
@given(VALUES)
def test_any_value_of_any_key_is_taken_or_refused_and_one_that_is_taken_is_stable(value):
    taken = {}
    for key in KEYS:
        with suppress(gearmesh.DesignError):
            taken[key] = parsed(key, value)
    assert {key: parsed(key, each) for key, each in taken.items()} == taken


@fuzzed
@given(st.integers(0, 9), st.integers(1, 63), st.sampled_from([" ", "-"]), st.sampled_from([" in", '"', "″", " inch"]))
def test_inches(whole, sixty_fourths, joint, unit):
    text = f"{whole}{joint}" * bool(whole) + f"{Fraction(sixty_fourths, 64)}{unit}"
    assert parsed("pair.face_width", text) == pytest.approx([25.4 * (whole + sixty_fourths / 64)] * 2)


@fuzzed
@given(st.integers(-80, 80), st.integers(0, 59), st.integers(0, 59), st.sampled_from(["°'\"", "°′″", "º’”"]))
def test_angles(degrees, minutes, seconds, signs):
    size = abs(degrees) + minutes / 60 + seconds / 3600
    text = "".join(f"{figure}{sign}" for figure, sign in zip((degrees, minutes, seconds), signs, strict=True))
    assert parsed("pair.helix_angle", text) == pytest.approx(-size if degrees < 0 else size)


@fuzzed
@given(st.integers(100, 900), st.sampled_from(["{} {}", "{}{}", "{1} {0}", " {1}{0} "]), st.booleans())
def test_hardness(figure, form, lower):
    brinell, vickers = (form.format(figure, scale.lower() if lower else scale) for scale in ("HB", "HV"))
    assert parsed("pinion.material.hardness", brinell) == figure
    assert parsed("pinion.material.hardness", vickers) == pytest.approx(0.95 * figure)


@fuzzed
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1251", "gb18030"]),
    st.sampled_from(["\n", "\r\n"]),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), st.binary(max_size=4) | TYPED.map(str.encode)), max_size=3),
)
def test_a_file_opens_whole_and_a_damaged_one_opens_or_is_refused(tmp_path, encoding, ending, damage):
    text = "".join(line + ending for line in STORED.splitlines() if line and not line.startswith("#"))
    data = text.encode(encoding, "replace")
    for share, cut, put in damage:
        data = data[: (place := int(share * len(data)))] + put + data[place + cut :]
    (path := tmp_path / "design.toml").write_bytes(data)
    try:
        opened = gearmesh.read_design(path)
    except gearmesh.DesignError as error:
        assert damage and error.cause and error.cure
    else:
        assert gearmesh.Design.from_values(opened.values()).values() == opened.values()
        assert damage or opened.pair == design("helical-stage").pair
