import os
from pathlib import Path

import pytest

import gearmesh
from gearmesh import DesignError
from gearmesh.design.atomic import replacing
from gearmesh.design.racks import rack_figures, write_rack
from support import design

CLEAN = """\
format = 1
# {comment}
[pair]
teeth = [20, 40]
module = 2.5  # from the cutter
shaft_angle = 45
helix_angle = -15.5
hand = "left"

[rack]
name = "gost-15023"
"""


def read(tmp_path, content):
    path = tmp_path / "привод 齿轮.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return gearmesh.read_design(path)


@pytest.mark.parametrize("name", gearmesh.examples())
def test_a_written_design_reads_back_the_same(tmp_path, name):
    original = design(name, name='A "quoted" \\ name', wheel__material__hardness=310)
    gearmesh.write_design(original, tmp_path / "new.toml")
    assert gearmesh.read_design(tmp_path / "new.toml") == original


@pytest.mark.parametrize(
    ("encoding", "comment"),
    [
        ("utf-8-sig", "Привод"),
        ("utf-16", "齿轮"),
        ("utf-16-le", "plain"),
        ("utf-16-be", "plain"),
        ("cp1251", "Привод конвейера, вариант два"),
        ("gbk", "圆弧齿轮传动"),
        ("cp1252", "Größe für 45°"),
    ],
)
def test_any_encoding_is_read_and_its_comments_survive_a_save(tmp_path, encoding, comment):
    text = CLEAN.format(comment=comment)
    stored = read(tmp_path, text.encode(encoding))
    (path,) = tmp_path.iterdir()
    gearmesh.write_design(stored.with_values({"load.torque": 12}), path)
    assert path.read_text(encoding="utf-8").startswith(text)
    assert stored == read(tmp_path, text)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t\n  "),
        (" = ", "\u00a0=\u00a0"),
        ("[pair]", "[ Pair ]"),
        ("shaft_angle", "Shaft Angle"),
        ('"left"', "“Left”"),
        ('"left"', "left"),
        ("2.5", '"2.5"'),
        ("2.5", "2,5"),
        ("2.5", "2.5 mm"),
        ("-15.5", "−15.5"),
        ("-15.5", '"-15°30\'0\\""'),
        ("-15.5", "-15°30′"),
        ("[20, 40]", "[20.0, 40.0]"),
        ("[20, 40]", "[\n  20,\n  40,\n]"),
    ],
)
def test_a_file_as_people_type_it(tmp_path, old, new):
    assert read(tmp_path, CLEAN.replace(old, new)) == read(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("typed", "name"), [("GB/T 12759", "gbt-12759"), ("ГОСТ 15023-76", "gost-15023"), ("JB 929-67", "jb-929")]
)
def test_racks_by_the_names_users_know(tmp_path, typed, name):
    stored = read(tmp_path, CLEAN.replace("gost-15023", typed).encode("cp1251"))
    assert rack_figures(stored.rack, 3).name == name


def test_an_unknown_key_is_named_with_its_line_and_the_nearest_key(tmp_path):
    with pytest.raises(DesignError, match=r"pair.shaft_angel: no such key \(line 6 .*nearest is pair.shaft_angle"):
        read(tmp_path, CLEAN.replace("shaft_angle", "shaft_angel"))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "pair.teeth: it is missing"),
        (b"[pair\nteeth", "not valid TOML.*line 1"),
        (CLEAN + "NAME = 'jb-929'\n", "not valid TOML"),
        ("format = 2\nnew_thing = 1\n", "format 2"),
        ("new_thing = 1\nformat = 2\n", "format 2"),
        (CLEAN + "[lod]\n", "lod: no such key"),
        (b"#" * 1_000_001, "1 MB"),
        (b"a = " + b"[" * 100_000, "TOML"),
        (bytes(range(256)) * 9, "text file|TOML"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_cannot_be_used(tmp_path, content, said):
    with pytest.raises(DesignError, match=said):
        read(tmp_path, content)


def test_saving_keeps_the_comment_of_a_key_that_changes_or_goes(tmp_path):
    stored = read(tmp_path, CLEAN)
    (path,) = tmp_path.iterdir()
    gearmesh.write_design(stored.with_values({"pair.module": 3}), path)
    assert "module = 3  # from the cutter" in path.read_text()
    changed = stored.with_values({"pair.module": None, "pair.center_distance": 90, "pinion.material.hardness": 300})
    gearmesh.write_design(changed, path)
    assert "from the cutter" in path.read_text()
    assert gearmesh.read_design(path) == changed


def test_a_rack_file_is_found_beside_its_design_wherever_that_is_saved(tmp_path, monkeypatch):
    figures = rack_figures(design("parallel").rack, 4)
    write_rack(figures, tmp_path / "my racks" / "tip.toml")
    stored = read(tmp_path, CLEAN.replace('name = "gost-15023"', r'file = "my racks\tip.toml"'))
    monkeypatch.chdir("/")
    gearmesh.write_design(stored, tmp_path / "elsewhere" / "copy.toml")
    assert '"../my racks/tip.toml"' in (tmp_path / "elsewhere" / "copy.toml").read_text()
    assert rack_figures(gearmesh.read_design(tmp_path / "elsewhere" / "copy.toml").rack, 4).stated() == figures.stated()


def test_if_the_second_file_cannot_take_its_place_the_first_is_put_back(tmp_path, monkeypatch):
    targets = [tmp_path / "a", tmp_path / "b"]
    for target in targets:
        target.write_text("old")

    def refusing(source, target):
        if target.name == "b":
            raise PermissionError(13, "Permission denied")
        os.replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    with pytest.raises(DesignError, match="Permission denied"), replacing(targets) as drafts:
        for draft in drafts:
            draft.write_text("new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "b": "old"}


def test_a_stray_byte_a_fence_and_wide_letters(tmp_path):
    text = '```toml\nname = "Зубья"\n[pair]\nteeth = [20, 40] # ?\nmodule = 4\nhand = "ｌｅｆｔ"\n```\n'
    (tmp_path / "d.toml").write_bytes(text.encode().replace(b"?", b"\x81"))
    read = gearmesh.read_design(tmp_path / "d.toml")
    assert (read.name, read.pair.hand) == ("Зубья", "left")
