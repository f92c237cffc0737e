"""Tool paths, read back by LinuxCNC's interpreter and set against the exported solid."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import trimesh
from scipy.spatial import KDTree

import gearmesh
from gearmesh.design.model import WHEELS
from gearmesh.design.progress import quiet
from gearmesh.export.cutting.files import planned
from support import AWKWARD_NAME, MOUNTED, design, quick_first

LINUXCNC = Path(sys.prefix, "linuxcnc")
SCALLOP = 0.01
SMALL = {"hypoid-10": {"pair__hand": "right", "name": AWKWARD_NAME + ") M30 (MSG,x)"}}


def interpreted(program, folder):
    """(moves, 5): whether it is a feed, and X, Y, Z and A."""
    (folder / "tool.tbl").write_text("T1 P1 Z0 D1\nT2 P2 Z0 D1\n")
    libraries = f"{LINUXCNC}/usr/lib:{LINUXCNC}/usr/lib/x86_64-linux-gnu"
    arguments = LINUXCNC / "usr/bin/rs274", "-g", "-t", folder / "tool.tbl", program, folder / "moves.txt"
    variables = os.environ | {"HOME": str(folder), "LD_LIBRARY_PATH": libraries}
    subprocess.run(arguments, check=True, stdin=subprocess.DEVNULL, capture_output=True, env=variables)
    found = re.findall(r"STRAIGHT_(\w+)\(([^,]+),([^,]+),([^,]+),([^,]+),", (folder / "moves.txt").read_text())
    return np.array([(kind == "FEED", *map(float, axes)) for kind, *axes in found])


def in_the_wheel_s_frame(axes, radius, tilt, zero):
    """The ball's centres, by the manual's conventions alone."""
    x, y, z = axes[:, 0], axes[:, 1], axes[:, 2] + radius
    sideways = (y + 1j * (z * np.cos(tilt) + x * np.sin(tilt))) * np.exp(-1j * np.radians(axes[:, 3]))
    return np.column_stack([sideways.real, sideways.imag, x * np.cos(tilt) - z * np.sin(tilt) + zero])


def off_the_mesh(mesh, points, radius):
    """By every triangle whose box lies within the radius."""
    reach = 1.02 * radius
    corners = mesh.triangles
    sizes = np.linalg.norm(corners[:, 1:] - corners[:, :1], axis=2).max(axis=1)
    apart = KDTree(points).query(corners[:, 0], distance_upper_bound=reach + sizes.max())[0]
    mesh = trimesh.Trimesh(mesh.vertices, mesh.faces[apart < reach + sizes], process=False)
    near = [list(mesh.triangles_tree.intersection([*(point - reach), *(point + reach)])) for point in points]
    owners = np.repeat(np.arange(len(points)), list(map(len, near)))
    feet = trimesh.triangles.closest_point(mesh.triangles[np.concatenate(near).astype(int)], points[owners])
    least = np.full(len(points), np.inf)
    np.minimum.at(least, owners, np.linalg.norm(feet - points[owners], axis=1))
    return least


EVERY_WHEEL = [f"{name} {wheel}" for name in gearmesh.examples() for wheel in WHEELS]


@pytest.mark.parametrize("which", quick_first(["hypoid-10 pinion"], EVERY_WHEEL))
def test_the_ball_follows_the_exported_solid_and_never_enters_it(tmp_path, which):
    name, wheel = which.split()
    stated, body = design(name, **SMALL.get(name, {})), WHEELS.index(wheel)
    teeth = stated.pair.teeth[body]
    rough, finish, sheet = gearmesh.toolpath(stated, tmp_path, wheel=wheel, scallop=SCALLOP)
    assert sheet.read_bytes().startswith(b"%PDF") and len(interpreted(rough, tmp_path)) > 100
    text = finish.read_text()
    radius = float(re.search(r"Ball (\S+) mm", text)[1]) / 2
    tilt = np.radians(float(re.search(r"tilted (\S+) degrees", text)[1]))
    zero = gearmesh.analyze(stated).inspection[wheel]["mounting_face"]
    moves = interpreted(finish, tmp_path)[1:]
    assert (moves[:, 4].max() - moves[:, 4].min()) > 180 and text.count("M30\n") == 1

    shares = np.linspace(0, 1, 8, endpoint=False)[:, None, None]
    one_space = moves[: len(moves) // teeth]
    between = (one_space[:-1, 1:] + shares * np.diff(one_space[:, 1:], axis=0)).swapaxes(0, 1)
    centres = in_the_wheel_s_frame(between.reshape(-1, 4), radius, tilt, zero)
    mesh = trimesh.load(gearmesh.export_wheels(stated, tmp_path, tolerance=0.0007, part="wheels")[body], process=False)
    random = np.random.default_rng(0)
    clearance = off_the_mesh(mesh, random.choice(centres, 1500), radius) - radius
    assert clearance.min() > -0.0007  # the mesh's own error
    assert np.median(clearance) < 0.003  # the others are on their way in or out, or in a hollow

    # Each point of the measuring grid, on whichever tooth borders this space, lies within the scallop of a pass.
    grid = np.loadtxt(gearmesh.export_wheels(stated, tmp_path, format="xyz")[body], delimiter=",", skiprows=1)
    turns = np.exp(2j * np.pi * np.arange(teeth) / teeth)[:, None]
    grid = grid[: len(grid) // 4 // (1 + stated.pair.herringbone)]
    sideways = ((grid[:, 0] + 1j * grid[:, 1]) * turns).ravel()
    points = np.column_stack([sideways.real, sideways.imag, np.tile(grid[:, 2], len(turns))])
    # The nearest centre may belong to the next pass, so the steps from many are tried.
    near = KDTree(centres).query(points, 48)[1]
    near = np.hstack([near - 1, near]).clip(0, len(centres) - 2)
    steps = centres[near + 1] - centres[near]
    reaches = points[:, None] - centres[near]
    shares = ((reaches * steps).sum(axis=2) / (steps**2).sum(axis=2).clip(1e-12)).clip(0, 1)
    left = np.linalg.norm(reaches - shares[..., None] * steps, axis=2).min(axis=1) - radius
    left = left.reshape(len(turns), -1).min(axis=0)
    assert left.min() > 0 and left.max() < SCALLOP + 0.003


def test_the_machine_s_settings_reach_the_program(tmp_path):
    def finishing(**settings):
        text = gearmesh.toolpath(design("spur"), tmp_path, scallop=0.05, **settings)[1].read_text()
        letter = settings.get("axis", "A")
        cuts = re.findall(rf"X(\S+) Y(\S+) Z(\S+) {letter}(\S+) F(\S+)", text)
        return np.array(cuts, float), float(re.search(r"G43 H2 Z(\S+)", text)[1])

    usual, low = finishing(feed=300, highest_feed=999_999)
    other, high = finishing(feed=300, highest_feed=200, axis="B", sense="minus", safe_height=25)
    assert other[:, :4] == pytest.approx(usual[:, :4] * [1, 1, 1, -1])
    assert other[:, 4] == pytest.approx(np.minimum(usual[:, 4], 200))
    assert high - low == 20 and low >= gearmesh.analyze(design("spur")).geometry["tip_diameters"][0] / 2 + 5
    # A spur tooth's pass runs along X, so a block takes its length over the feed.
    assert 1 / usual[1:10, 4] == pytest.approx(np.abs(np.diff(usual[:10, 0])) / 300, rel=1e-3)


def test_a_leaning_shank_clears_the_teeth_and_the_ball_cuts_to_the_middle_of_the_allowance(tmp_path):
    stated = design("helical", pinion__thickness_allowance=(0.1, 0.2))
    finish = planned(stated, {"scallop": 0.05, "tilt": 55}, quiet)[0].operations[1]
    mesh = trimesh.load(gearmesh.export_wheels(stated, tmp_path, tolerance=0.002, part="wheels")[0], process=False)
    radius, poses = finish.cutter.radius, finish.passes.poses[:, :, 4:-4:4]
    reached = finish.passes.works[:, None] & (finish.passes.left[:, 4:-4:4] == 0)
    assert np.median(off_the_mesh(mesh, poses[:3, reached].T, radius)) == pytest.approx(radius - 0.075, abs=0.004)

    x, y, z, azimuth = poses.reshape(4, -1, 1)
    up = np.arange(0.5, 10, 0.5) * radius
    lean = np.radians(55)
    out = up * np.cos(lean)
    shank = np.stack([x + out * np.cos(azimuth), y + out * np.sin(azimuth), z - up * np.sin(lean)], axis=-1)
    assert off_the_mesh(mesh, shank.reshape(-1, 3), radius).min() > 0.85 * radius - 0.075


def test_a_ball_that_is_too_large_is_told_what_would_do_and_apt_has_unit_axes(tmp_path):
    settings = {"ball": 6, "scallop": 0.05, "format": "apt"}
    found = planned(design("spur"), settings, quiet)[1]
    assert any(
        each.kind == "not_reached" and each.gravity == "warning" and "would reach" in each.text for each in found
    )
    lines = gearmesh.toolpath(design("spur"), tmp_path, **settings)[1].read_text().splitlines()
    moves = np.array([line[5:].split(",") for line in lines if line.startswith("GOTO/")], float)
    assert lines[-1] == "FINI" and np.linalg.norm(moves[:, 3:], axis=1) == pytest.approx(1, abs=1e-5)


@pytest.mark.long
def test_a_tool_that_would_come_through_the_shaft_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(gearmesh.DesignError) as refusal:
        gearmesh.toolpath(design(MOUNTED), tmp_path, tilt=-85, scallop=0.05)
    assert refusal.value.key in ("tilt", "ball") and not list(tmp_path.iterdir())
