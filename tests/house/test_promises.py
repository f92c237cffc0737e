"""What has been released stays. `surface.txt` may gain lines, and never loses one."""

import inspect
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import get_args, get_origin, get_type_hints, is_typeddict

import pytest
import typer

import gearmesh
from gearmesh.analysis.measurement import Measurement
from gearmesh.analysis.rating import Rating
from gearmesh.cli import app
from gearmesh.design.forms.calculators import CALCULATORS
from gearmesh.design.model import KEYS, flatten
from gearmesh.design.racks import rack_figures
from gearmesh.studies.sizing.study import Sizing
from support import analysis, design

HERE = Path(__file__).parent


def members(public):
    return {name for each in public.__mro__ if each.__module__.startswith("gearmesh.") for name in vars(each)}


def names():
    for name in gearmesh.__all__:
        public = getattr(gearmesh, name)
        assert public.__doc__
        if inspect.isclass(public):
            yield from (f"{name}.{member}" for member in members(public) if not member.startswith(("_", "model_")))
            continue
        for place, parameter in enumerate(inspect.signature(public).parameters.values()):
            yield f"{name}({parameter.name}{f' at {place}' if parameter.kind < parameter.VAR_POSITIONAL else ''})"
        yield name


def commands(command=None, line="gearmesh"):
    command = command or typer.main.get_command(app)
    yield line, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{line} {name}")


def json_keys(value, path):
    if isinstance(value, list) and value and isinstance(value[0], dict):
        yield path  # it stays a key when the list is empty
        yield from json_keys(value[0], path + "[]")
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from json_keys(inner, f"{path}.{key}")
    else:
        yield path


def typed_keys(kind, path):
    """Of the results that take too long to compute here."""
    if is_typeddict(kind):
        for key, inner in get_type_hints(kind).items():
            yield f"{path}.{key}"
            yield from typed_keys(inner, f"{path}.{key}")
    for inner in get_args(kind):
        yield from typed_keys(inner, path + "[]" * (get_origin(kind) is list))


def results():
    yield "analyze", analysis("parallel", pinion__spline__size="8x32x36").to_dict()
    yield "analyze", analysis("spiral-bevel").to_dict()
    yield "analyze", analysis("spur").to_dict()
    yield "load", gearmesh.analyze_loaded(design("spur"), positions=8).to_dict()
    yield "load", gearmesh.analyze_loaded(design("crossed", load__running_in=1e-4), positions=4).to_dict()
    for name, form in CALCULATORS.items():
        yield f"calc {name}", gearmesh.calculate(name, **{key: entry.example for key, entry in form.inputs.items()})
    with ThreadPoolExecutor(1) as executor:
        yield "compare", gearmesh.compare({"NAME": design("crossed")}, worms=True, executor=executor)
        yield "correlate", gearmesh.correlate(design("parallel"), samples=10, executor=executor)
        yield "sweep", gearmesh.sweep(design("spur"), {"load.speed": [1]}, executor=executor)


def surface():
    """The slow studies' keys are pinned where those are run."""
    found = {*names(), *(f"key {key}" for key in KEYS)}
    found |= {*typed_keys(Rating, "rate:"), *typed_keys(Sizing, "size:"), *typed_keys(Measurement, "measure:")}
    found |= {
        f"{line} {flag}"
        for line, each in commands()
        for option in each.params
        for flag in option.opts + option.secondary_opts
    }
    return found | {key for name, result in results() for key in json_keys(result, f"{name}:")}


def test_the_public_surface_is_the_pinned_one():
    pinned, found = set((HERE / "surface.txt").read_text().splitlines()), surface()
    assert not pinned - found, "released names are gone"
    assert not found - pinned, "add new names to surface.txt, once they are meant to stay"


def test_every_command_has_an_example():
    for line, command in commands():
        assert f"Example: {line}" in command.help


@pytest.mark.parametrize(("name", "distance"), [("novikov", 130.0651), ("involute", 91.5)])
def test_files_of_format_1_open_whole(name, distance):
    path = HERE / "format-1" / f"{name}.toml"
    stored, opened = flatten(tomllib.loads(path.read_text())), gearmesh.read_design(path)
    for key in stored.keys() - {"format", "rack.file"}:
        assert opened.values()[key] == KEYS[key].kind.parse(stored[key])
    assert gearmesh.analyze(opened).geometry["center_distance"] == pytest.approx(distance, abs=1e-4)
    if opened.rack.file:
        assert rack_figures(opened.rack, 4).stated() == tomllib.loads(Path(opened.rack.file).read_text())["rack"]
