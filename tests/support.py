"""What several test files need."""

import os
import subprocess
import sys
from functools import cache

import numpy as np
import pytest

import gearmesh
from gearmesh.meshing.resolve import resolve_pair

FINISHED = ["angle-drive", "herringbone", "right-angle", "helical-stage", "spiral-bevel", "hypoid-bevel", "hypoid-10"]
MOUNTED = "hypoid-reducer"
NOVIKOV = ["parallel", "hyperboloid-45", "axoid-90", "hypoid-90", "reducer-80"]
TANGENT = [name for name in NOVIKOV if name != "axoid-90"]
ISO_EXAMPLE = os.path.join(os.path.dirname(__file__), "rating", "iso-example.toml")
HARD = {"pinion__material__kind": "case-hardened", "wheel__material__kind": "case-hardened"}
AWKWARD_NAME = "Зубья 齿 <b>&'\" \\P %%d ^J $x$ =1+1;"
FITTINGS = {
    **{"pinion__bore": 20, "pinion__keyway__width": 6, "pinion__keyway__depth": 2.8, "pinion__chamfer": 1.2},
    **{"wheel__spline__size": "8x32x36", "wheel__chamfer": 3.5},
    **{"wheel__hub__diameter": 60, "wheel__hub__length": 10, "wheel__hub__end": "both"},
}


def design(name, /, **changes):
    """`pair__module=3` stands for the key pair.module."""
    return gearmesh.read_design(name, {key.replace("__", "."): value for key, value in changes.items()})


@cache
def analysis(name, /, **changes):
    return gearmesh.analyze(design(name, **changes))


def pair(name, /, **changes):
    return resolve_pair(design(name, **changes))


def command(*arguments, environment=None, **options):
    """The real command, in a process of its own and with no display."""
    variables = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "GEARMESH_TRACEBACK")}
    return subprocess.run(
        [sys.executable, "-m", "gearmesh", *map(str, arguments)],
        capture_output=True,
        text=True,
        env=variables | (environment or {}),
        timeout=200,
        **options,
    )


def turned_about_z(angle):
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def in_mesh(solids, geometry, pinion_angle, wheel_angle):
    """Two exported solids, placed as the manual says and with no help from gearmesh's own placing."""
    hand = 1 if geometry["hand"] == "left" else -1
    tilt = hand * np.radians(geometry["shaft_angle"])
    lean = np.array([[np.cos(tilt), 0, np.sin(tilt)], [0, 1, 0], [-np.sin(tilt), 0, np.cos(tilt)]])
    return (
        solids[0].transform(np.column_stack([turned_about_z(-hand * pinion_angle), np.zeros(3)])),
        solids[1].transform(
            np.column_stack([lean @ turned_about_z(hand * wheel_angle), [0, geometry["center_distance"], 0]])
        ),
    )


def touching_angle(solids, geometry, pinion_angle, free, tight, steps=12):
    """By bisection on the solids' common volume: the wheel's angle, between two, at which they begin to overlap."""
    for _ in range(steps):
        middle = (free + tight) / 2
        pinion, wheel = in_mesh(solids, geometry, pinion_angle, middle)
        free, tight = (middle, tight) if (pinion ^ wheel).is_empty() else (free, middle)
    return (free + tight) / 2


def colour_share(pixels, colour, within=40):
    """The share of an image (rows, columns, 3) that is near a colour such as '#ff0000'."""
    wanted = np.array([int(colour[index : index + 2], 16) for index in (1, 3, 5)])
    return (np.abs(np.asarray(pixels)[..., :3].astype(int) - wanted).max(axis=-1) < within).mean()


def examples_as_they_are(quick, but=None):
    """Parameters `name, changes`, of which only the quick ones are in CI."""
    names = [name for name in gearmesh.examples() if name != but]
    return [pytest.param(name, {}, marks=[pytest.mark.long] * (name not in quick)) for name in names]


def quick_first(quick, every):
    """Parameters, of which only the quick ones are in CI."""
    return [*quick, *(pytest.param(each, marks=pytest.mark.long) for each in every if each not in quick)]
