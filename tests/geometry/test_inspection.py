"""Inspection dimensions, against a handbook's formulas and against the exported solid."""

from functools import cache

import numpy as np
import pytest
import trimesh
from scipy.optimize import brentq, minimize, minimize_scalar

import gearmesh
from support import ISO_EXAMPLE, analysis, design, examples_as_they_are

WHEELS = ("pinion", "wheel")
TOLERANCE = 0.002  # of the meshes


def test_spans_and_chords_of_a_handbook_s_pair():
    pair = {"teeth": (29, 92), "module": 3.5, "helix_angle": "15°44′26″", "face_width": 90}
    found = gearmesh.analyze(gearmesh.Design(pair=pair)).inspection
    for key, values in {
        "span": (58.0471, 154.3769),
        "span_teeth": (6, 15),
        "root_span": (37.5779, 133.8889),
        "root_span_teeth": (4, 13),
        "chordal_thickness": (3.7493, 3.8612),
        "chordal_height": (1.1164, 1.2022),
        "chordal_depth": (6.819, 6.946),
    }.items():
        assert [found[name][key] for name in WHEELS] == pytest.approx(values, abs=1e-3), key
    assert found["pinion"]["tolerances"]["span"] == pytest.approx(2 * 0.018 * np.sin(np.radians(24)))


def test_the_spans_of_the_iso_example():
    found = analysis(ISO_EXAMPLE).inspection
    assert [found[name]["span"] for name in WHEELS] == pytest.approx([38.196, 307.943], abs=1e-3)


def test_over_balls_on_a_spur_gear_is_the_textbook_s():
    stated = gearmesh.Design(pair={"teeth": (21, 40), "module": 3, "backlash": 0}, rack={"name": "iso-53"})
    alpha = np.radians(20)
    for teeth, found in zip((21, 40), gearmesh.analyze(stated).inspection.values(), strict=True):
        base, ball = 3 * teeth * np.cos(alpha), found["ball_diameter"]
        involute = np.tan(alpha) - alpha + ball / base - np.pi / (2 * teeth)
        angle = brentq(lambda each, involute=involute: np.tan(each) - each - involute, 0, 1)
        across = base / np.cos(angle) * (np.cos(np.pi / (2 * teeth)) if teeth % 2 else 1)
        assert found["over_balls"] == pytest.approx(across + ball, abs=1e-4)


def test_what_cannot_be_measured_is_said():
    narrow, crossed = analysis("parallel", pair__face_width=3).inspection, analysis("hypoid-90").inspection
    assert narrow["wheel"]["span"] is None and "too narrow" in narrow["wheel"]["unmeasurable"][0]
    assert crossed["pinion"]["span"] is crossed["pinion"]["chordal_depth"] is None and crossed["pinion"]["ball_center"]
    lone = analysis("helical", pair__teeth=(1, 9), pair__helix_angle=73, pair__profile_shift=(0.3, -0.3)).inspection
    assert lone["pinion"]["chordal_thickness"] is None and "No chord" in " ".join(lone["pinion"]["unmeasurable"])


@pytest.fixture(scope="module")
def meshes(tmp_path_factory):
    @cache
    def exported(name, **changes):
        files = gearmesh.export_wheels(design(name, **changes), tmp_path_factory.mktemp("stl"), tolerance=TOLERANCE)
        return [trimesh.load_mesh(file, process=False).triangles for file in files]

    return exported


def nearest(triangles, centre, reach):
    """The distance of each triangle near a point, and its nearest point."""
    near = triangles[((triangles.min(axis=1) < centre + reach) & (triangles.max(axis=1) > centre - reach)).all(axis=1)]
    points = trimesh.triangles.closest_point(near, np.broadcast_to(centre, (len(near), 3)))
    return np.linalg.norm(points - centre, axis=1), points


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("hypoid-90", {}),
        ("helical", {"pair__hand": "right", "pair__crowning": (0.02, 0.02)}),
        *examples_as_they_are(["spur", "crossed", "helical", "parallel"], but="hypoid-90"),
    ],
)
def test_each_ball_touches_both_flanks_of_the_solid_and_cuts_nothing(meshes, name, changes):
    for triangles, found in zip(meshes(name, **changes), analysis(name, **changes).inspection.values(), strict=True):
        radius = found["ball_diameter"] / 2
        assert len(found["ball_seats"]) == 3
        for centre in np.array([seat["center"] for seat in found["ball_seats"]]):
            distances, points = nearest(triangles, centre, 1.1 * radius)
            assert distances.min() > radius - TOLERANCE
            ways = (points - centre)[distances < radius + TOLERANCE] / radius
            assert (ways @ ways[0]).min() < 0  # on opposite sides


def round_a_space(triangles, found, module):
    """The triangles near the ball at mid-face; and of some of them, the middles and the normals."""
    ball = np.array(found["ball_center"])
    near = triangles[np.linalg.norm((triangles.mean(axis=1) - ball)[:, :2], axis=1) < 3.5 * module]
    near = near[(near[..., 2].min(axis=1) < ball[2] + module) & (near[..., 2].max(axis=1) > ball[2] - module)]
    own = near[(near[..., 2].min(axis=1) <= ball[2] + 0.01) & (near[..., 2].max(axis=1) > ball[2] + 0.01)]
    own = own[np.linalg.norm((own.mean(axis=1) - ball)[:, :2], axis=1) < 2.8 * module]
    return near, own.mean(axis=1), trimesh.triangles.normals(own)[0]


def distances_from(point, triangles):
    return np.linalg.norm(
        trimesh.triangles.closest_point(triangles, np.tile(point, (len(triangles), 1))) - point, axis=1
    )


def left_by(diameter, near, middles, normals):
    """A ball is brought as near to each point as it can come without cutting. The most metal that it leaves at one."""
    found, radius = [0.0], diameter / 2
    for middle, centre in zip(middles, middles + radius * normals, strict=True):
        own = near[distances_from(centre, near) < radius + 0.2]

        def clear(at, own=own):
            return distances_from(at, own) - radius

        if clear(centre).min() < -TOLERANCE:
            best = minimize(
                lambda at, middle=middle: np.linalg.norm(at - middle),
                centre,
                method="SLSQP",
                constraints={"type": "ineq", "fun": clear},
            )
            found.append(best.fun - radius - min(clear(best.x).min(), 0))
    return max(found)


@pytest.mark.parametrize(
    ("name", "key", "heights", "left"),
    [
        ("spur", "largest_cutter", (-2, 0), 0),
        ("parallel", "largest_cutter", (-2, -0.2), 0),
        ("parallel", "link_cutter", (-0.13, 0.1), 0.005),
    ],
)
def test_the_cutters_reach_the_solid_s_surface_and_larger_ones_do_not(meshes, name, key, heights, left):
    found, geometry = analysis(name).inspection["pinion"], analysis(name).geometry
    near, middles, normals = round_a_space(meshes(name)[0], found, module := geometry["module"])
    height = (np.hypot(*middles[:, :2].T) - geometry["throat_radii"][0]) / module
    chosen = np.flatnonzero((height > heights[0]) & (height < heights[1]))[::2]
    own, larger = (left_by(times * found[key], near, middles[chosen], normals[chosen]) for times in (1, 1.4))
    assert own < left * module + 2 * TOLERANCE < larger


def test_a_span_on_the_heads_is_the_solid_s(meshes):
    """Between two parallel planes, which are turned until they close on the outer flanks of that many teeth."""
    found, geometry = analysis("parallel").inspection["pinion"], analysis("parallel").geometry
    points = meshes("parallel")[0].reshape(-1, 3)
    points = points[np.hypot(points[:, 0], points[:, 1]) > geometry["throat_radii"][0] + 0.1 * geometry["module"]]
    pitch, lead = 2 * np.pi / 20, np.tan(np.radians(20)) / geometry["throat_radii"][0]
    turn, space = np.arctan2(points[:, 1], points[:, 0]), np.arctan2(*found["ball_center"][1::-1])
    hand = min((1, -1), key=lambda way: np.cos((turn - way * lead * points[:, 2] - space) * 20).mean())
    count = found["span_teeth"]
    own = points[(turn - hand * lead * points[:, 2] - space) % (2 * np.pi) < count * pitch]
    middle = space + count * pitch / 2

    def width(lean):
        return np.ptp(own @ [-np.sin(middle) * np.cos(lean), np.cos(middle) * np.cos(lean), -hand * np.sin(lean)])

    assert minimize_scalar(width, bounds=(0.2, 0.45)).fun == pytest.approx(found["span"], abs=2 * TOLERANCE)


@pytest.mark.parametrize("offset", [20, -20])
def test_a_tapered_pinion_is_mounted_by_its_wider_end_unless_it_has_a_hub(offset):
    def face(**changes):
        stated = design("hyperboloid-45", pair__face_offset=offset, pair__face_width=30, **changes)
        return gearmesh.analyze(stated).inspection["pinion"]["mounting_face"] * np.sign(offset)

    hub = {
        "pinion__hub__diameter": 60,
        "pinion__hub__length": 5,
        "pinion__hub__end": "lower" if offset > 0 else "upper",
    }
    assert face() > 30 and face(**hub) < 10
