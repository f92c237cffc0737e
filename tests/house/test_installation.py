import json
import os
import resource
import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from support import command

ROOT = Path(__file__).parents[2]
OPEN_AND_CLOSE = """
from PySide6.QtWidgets import QApplication
from gearmesh_gui.application import open_window, prepare
prepare(application := QApplication([]))
window = open_window("spur", {})
while not window.model.complete:
    application.processEvents()
print(window.windowIcon().pixmap(32).isNull(), window.results.tables.cells("Center distance"))
window.shut_down()
"""


@pytest.fixture
def installed(tmp_path):
    """Runs commands from a built wheel. It borrows the dependencies from here, less the extras."""
    source, home = tmp_path / "source", tmp_path / "环境 среда"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "tests", "*.egg-info", "__pycache__"))
    pip = sys.executable, "-m", "pip", "--quiet"
    subprocess.run([*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, source], check=True)
    shutil.rmtree(source)
    venv.create(home, symlinks=True)
    subprocess.run(
        [*pip, "--python", home / "bin" / "python", "install", "--no-deps", *tmp_path.glob("*.whl")], check=True
    )
    (packages,) = home.glob("lib/*/site-packages")
    for each in Path(site.getsitepackages()[0]).iterdir():
        if not any(word in each.name for word in ("gearmesh", "OCP", "distributed", "__pycache__")):
            (packages / each.name).symlink_to(each)
    variables = {"PATH": f"{home / 'bin'}:{os.defpath}", "HOME": str(tmp_path), "LANG": "C.UTF-8"}

    def run(*arguments, status=0):
        done = subprocess.run(arguments, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run


def test_a_wheel_installed_outside_the_checkout_rates_a_pair(installed):
    assert len(json.loads(installed("gearmesh", "examples", "--json"))) == len(list(ROOT.glob("resources/examples/*")))
    rating = json.loads(installed("gearmesh", "rate", "helical-stage", "--json"))
    assert rating["holds"] and rating["rated_pressure"] > rating["iso_6336"]["contact_stress"][0]


@pytest.mark.long
def test_that_wheel_names_the_extras_that_it_lacks_and_opens_its_window(installed):
    assert installed("gearmesh", "--version").startswith("gearmesh 0.")
    installed("gearmesh", "report", "parallel", "-o", "page.html", "--no-load")
    assert "[step]" in installed("gearmesh", "export", "spur", "-o", "out", "--format", "step", status=2)
    assert "[dask]" in installed("gearmesh", "correlate", "parallel", "--scheduler", "inproc://none", status=2)
    assert installed("xvfb-run", "-a", "python", "-c", OPEN_AND_CLOSE).strip() == "False ['91.5001']"


def test_shell_completion():
    asked = {"_GEARMESH_COMPLETE": "complete_bash", "COMP_WORDS": "gearmesh calc cr", "COMP_CWORD": "2"}
    assert command(environment=asked).stdout.split() == ["crowning"]


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (8, 8))


@pytest.mark.parametrize(
    "arguments",
    [
        "analyze spur --set pair.teeth=20,1000000000",
        "analyze parallel --set pair.face_width=39000",
        "analyze huge.toml",
        "export parallel -o out --tolerance 0.0001 --set pair.teeth=20,1000 --set pair.module=0.1",
        "export hyperboloid-45 -o out --tolerance 0.0004 --set pair.teeth=20,200 --set pair.face_width=200",
        "calc contact --radii 1 1 --force 1 --cells 100000",
    ],
)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory_and_time(tmp_path, arguments):
    with (tmp_path / "huge.toml").open("wb") as file:
        file.truncate(2**31)
    done = command(*arguments.split(), cwd=tmp_path, preexec_fn=capped)
    assert done.returncode == 2 and "limit" in done.stderr
