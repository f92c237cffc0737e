"""The manual's examples are run, page by page, in an empty folder."""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gearmesh
from gearmesh.cli import app
from gearmesh.design.model import KEYS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_every_link_leads_to_a_file_and_its_heading():
    for page in PAGES:
        for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / (link or page.name)
            assert target.exists(), (page.name, link)
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], anchor


WITH_EXAMPLES = [page for page in PAGES if re.search("```(pycon|console)", page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=[pytest.mark.long] * (page.stem == "first-design")) for page in WITH_EXAMPLES],
    ids=lambda page: page.name,
)
def test_a_page_s_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names |= example.globs
        elif language == "toml":
            Path(re.match(r"# (\S+\.toml)", block)[1]).write_text(block, encoding="utf-8")
        elif language == "console":
            for line, shown in re.findall(r"^\$ gearmesh (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
                done = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
                assert done.exit_code == 0, line
                printed = [" ".join(each.split()) for each in done.output.splitlines()]
                assert all(" ".join(each.split()) in printed for each in shown.splitlines() if each != "…"), done.output


def test_every_key_and_public_name_is_in_the_manual():
    keys, library = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("design-file.md", "library.md"))
    assert not [key for key in KEYS if f"`{key.split('.', 1)[-1]}`" not in keys]
    assert not [name for name in gearmesh.__all__ if f"`{name}" not in library]


def test_the_library_s_reference_is_that_of_its_docstrings():
    from make_reference import PAGE, reference

    assert PAGE.read_text(encoding="utf-8").endswith(reference()), "run scripts/make_reference.py"
