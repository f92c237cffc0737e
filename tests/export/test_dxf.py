"""DXF outlines, read back and held against slices of the solid."""

import ezdxf
import numpy as np
import pytest
from ezdxf.math import bulge_to_arc
from scipy.spatial import KDTree

import gearmesh
from gearmesh.export.arcs import Vertex, without_slivers
from gearmesh.export.meshes.solid import part_mesh
from gearmesh.export.wheels import _parts
from support import FITTINGS, NOVIKOV, analysis, design, pair, quick_first

HUBS = {"wheel__hub__diameter": 100, "wheel__hub__length": 10, "wheel__hub__end": "both"}
TINY = {"pair__module": 0.05, "pair__face_width": 0.5, "pair__backlash": 0.002}
LIKE_THE_BEVEL = "hypoid-bevel", "hypoid-10", "hypoid-reducer"
CASES = {
    **{name: (name, {}, "wheels", 0.01) for name in gearmesh.examples()},
    **{f"rollers of {name}": (name, {}, "rollers", 0.01) for name in NOVIKOV[:2]},
    "fittings": ("helical", FITTINGS, "wheels", 0.01),
    "right hand": ("hypoid-90", FITTINGS | {"pair__hand": "right"}, "wheels", 0.01),
    "crowned": ("helical", {"pair__crowning": (0.03, 0), "pair__end_relief": (0, 0.03)}, "wheels", 0.004),
    "one line": ("parallel", {"rack__name": "jb-929"}, "wheels", 0.01),
    "tiny": ("helical", TINY | {"pinion__chamfer": 0.001}, "wheels", 1e-4),
    "sharp tool": ("spur", {"rack__tool_tip_radius": 1e-5}, "wheels", 0.002),
    "full root": ("spur", {"rack__tool_tip_radius": 0.4719}, "wheels", 0.002),
    # The plane leaves a narrow, steep face through its ends: below the tips, under the roots, and then above them.
    **{
        f"face of {width}": ("hypoid-90", {"pair__face_width": width} | more, "wheels", 0.01)
        for width, more in ((4, HUBS), (9, {}), (12, {}), (15, {}), (17, {}), (20, {"wheel__chamfer": 4}))
    },
}


def segments(path, layer="*"):
    """Start, end and bulge."""
    for line in ezdxf.readfile(path).modelspace().query("LWPOLYLINE"):
        corners = [(complex(x, y), bulge) for x, y, bulge in line.get_points("xyb")]
        for (start, bulge), (end, _) in zip(corners, corners[1:] + corners[: line.closed], strict=False):
            if layer in ("*", line.dxf.layer):
                yield start, end, bulge


def centre(start, end, bulge):
    return complex(*bulge_to_arc((start.real, start.imag), (end.real, end.imag), bulge)[0])


def drawn_chords(path, sag):
    def arc(middle, start, sweep):
        count = int(abs(sweep) * np.sqrt(abs(start - middle) / (8 * sag))) + 2
        return middle + (start - middle) * np.exp(1j * np.linspace(0, sweep, count))

    curves = [
        arc(centre(start, end, bulge), start, 4 * np.arctan(bulge)) if bulge else np.array([start, end])
        for start, end, bulge in segments(path, "outline")
    ]
    circles = ezdxf.readfile(path).modelspace().query('CIRCLE[layer=="outline"]')
    curves += [arc(0, circle.dxf.radius, 2 * np.pi) for circle in circles if not circle.dxf.center.magnitude]
    return np.hstack([[curve[:-1], curve[1:]] for curve in curves])


def solid_chords(part, tolerance):
    """Of the triangles that the plane cuts, outside the bore and the bolts' holes."""
    mesh, gear = part_mesh(part, tolerance), part.gear
    z = gear.pitch.offset(np.mean(gear.face), 0.0)[1] + 1e-7 * gear.module
    edges = np.stack([mesh.faces, np.roll(mesh.faces, -1, axis=1)], axis=-1)
    low, high = mesh.vertices[edges[np.diff((mesh.vertices[:, 2] > z)[edges])[..., 0]]].swapaxes(0, 1)
    chords = ((low + (high - low) * (z - low[:, 2:]) / (high - low)[:, 2:]) @ [1, 1j, 0]).reshape(-1, 2).T
    for centre in part.body.bolts.centres if part.body.bolts else ():
        chords = chords[:, np.abs(chords - centre).min(axis=0) > 0.51 * part.body.bolts.diameter]
    return chords[:, np.abs(chords).min(axis=0) > 1.001 * max((c.radius for c in part.body.opening), default=0)]


def farthest(chords, others):
    """How far the ends and middles of some chords lie from the nearest of the others."""
    points, (start, end) = np.append(chords[0], chords.mean(axis=0)), others
    marks = (start + (end - start) * np.linspace(0.02, 0.98, 9)[:, None]).ravel()
    near = KDTree(np.c_[marks.real, marks.imag]).query(np.c_[points.real, points.imag], 30)[1] % len(start)
    offset, along = points[:, None] - start[near], (end - start)[near]
    share = np.clip((offset * along.conj()).real / np.maximum(np.abs(along) ** 2, 1e-30), 0, 1)
    return np.abs(offset - share * along).min(axis=1).max()


@pytest.mark.parametrize("case", quick_first([case for case in CASES if case not in LIKE_THE_BEVEL], CASES))
def test_outlines_have_no_slivers_and_keep_the_tolerance(tmp_path, case):
    name, changes, part, tolerance = CASES[case]
    files = gearmesh.export_wheels(design(name, **changes), tmp_path, format="dxf", part=part, tolerance=tolerance)
    for path in files:
        assert min(abs(end - start) for start, end, _ in segments(path)) >= 1e-3
        assert not ezdxf.readfile(path).audit().has_errors
    for path, each in zip(files, _parts(pair(name, **changes), part, False), strict=False):
        # The plane meets a leaning flank at a slant, which magnifies the mesh's own error.
        slant = np.cos(each.gear.pitch.generator_angle) * np.cos(each.gear.helix_angle)
        drawn, true = drawn_chords(path, tolerance / 20), solid_chords(each, slant * tolerance / 2)
        assert max(farthest(drawn, true), farthest(true, drawn)) < tolerance


@pytest.mark.parametrize("name", ["spur", "helical", "crossed", "parallel"])
def test_each_land_is_one_arc_about_the_axis_and_flanks_are_a_few_arcs(tmp_path, name):
    files, geometry = gearmesh.export_wheels(design(name), tmp_path, format="dxf"), analysis(name).geometry
    for index, (path, tooth) in enumerate(zip(files, pair(name).teeth, strict=False)):
        found, teeth = list(segments(path, "outline")), tooth.gear.teeth
        lands = [2 * abs(each[0]) for each in found if each[2] and abs(centre(*each)) < 1e-6]
        diameters = [geometry["root_diameters"][index]] * tooth.has_root_land + [geometry["tip_diameters"][index]]
        assert sorted(lands) == pytest.approx(np.repeat(diameters, teeth), abs=1e-6)
        assert len(found) <= 30 * teeth and np.mean([bool(bulge) for *_, bulge in found]) > 0.8


def test_slivers_go_wherever_they_stand():
    square = [Vertex(point, 0.0) for point in (0, 1e-9, 1, 1 + 4e-4j, 1 + 8e-4j, 1 + 1j, 1j, 5e-4j)]
    assert [each.point for each in without_slivers(square, True)] == pytest.approx([0, 1, 1 + 1j, 1j], abs=6e-4)
    assert len(without_slivers(square, False)) == 5
    assert len(without_slivers(square[:2], True)) == 1
