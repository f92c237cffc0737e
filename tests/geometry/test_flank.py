from dataclasses import replace

import numpy as np
import pytest

from gearmesh.geometry.flank import Flank
from gearmesh.geometry.rollers import roller
from gearmesh.geometry.vectors import turned
from support import NOVIKOV, analysis, pair


def explicit(sign, radius, helix, roller_angle, arc, v, phi):
    """Equations (9), (10) as printed, but for the sense of the rotation. `arc` is (ρ, a, b) in mm."""
    (rho, a, b), delta = arc, helix + sign * roller_angle
    cos, sin = np.cos(roller_angle), np.sin(roller_angle)
    across = (rho * np.cos(v) - b / np.tan(v)) * cos
    along = rho * np.cos(v) * sin + b / np.tan(v) * cos**2 / sin + (radius * phi * np.cos(helix) - a) / sin
    point = [
        across * np.cos(delta) + sign * along * np.sin(delta),
        rho * np.sin(v) - b + sign * radius,
        -sign * across * np.sin(delta) + along * np.cos(delta),
    ]
    return turned(np.array(point), sign * phi)


def in_pinions_frame(gear, piece):
    (x, y), radius = gear.module * np.array(piece.origin), gear.module * piece.radius
    return (radius, -x, -y) if gear.sign > 0 else (-radius, x - np.pi * gear.module / 2, y)


@pytest.mark.parametrize("name", NOVIKOV)
def test_the_explicit_form_equals_the_general_one(name):
    v, along = np.meshgrid(np.radians([12, 24, 38]), [-30.0, 0, 17])
    for gear in pair(name, pair__section="published").gears:
        for piece in gear.profile:
            flank = Flank(gear, piece, 1)
            phi = gear.sign * flank.turn(piece.at(v).foot, along)
            angles = gear.helix_angle, gear.roller_angle
            printed = explicit(gear.sign, gear.pitch.throat_radius, *angles, in_pinions_frame(gear, piece), v, phi)
            assert np.abs(flank.points(v, along) - printed).max() < 1e-11


@pytest.mark.parametrize("section", ["normal", "published"])
def test_analytic_derivatives_equal_differences(section):
    step, along = 1e-5, np.array([85.0])
    for gear in pair("hypoid-90", pair__section=section).gears:
        for flank in (Flank(gear, piece, side) for piece in gear.profile for side in (1, -1)):
            t = flank.piece.parameters(3)[1:2]
            at = flank.surface(t, along)
            by_t = (np.array(flank.surface(t + step, along)) - flank.surface(t - step, along)) / (2 * step)
            by_l = (np.array(flank.surface(t, along + step)) - flank.surface(t, along - step)) / (2 * step)
            assert at.point == pytest.approx(flank.points(t, along), abs=1e-12)
            assert np.array([at.d_t, at.d_tt, at.d_tl]) == pytest.approx(by_t[:3], abs=1e-6)
            assert np.array([at.d_l, at.d_tl, at.d_ll]) == pytest.approx(by_l[:3], abs=1e-6)


def test_teeth_end_on_a_cone_square_to_the_pitch_surface():
    for tooth in pair("hypoid-90").teeth:
        throat, delta = tooth.gear.pitch.throat_radius, tooth.gear.pitch.generator_angle
        foot = np.array([np.hypot(throat, 77 * np.sin(delta)), 77 * np.cos(delta)])
        normal = foot * [1, -(np.tan(delta) ** 2)]
        for piece in tooth.gear.profile:
            x, y, z = tooth.points(-1, piece, piece.parameters(5), 77.0)
            off = (np.hypot(x, y) - foot[0]) * normal[1] - (z - foot[1]) * normal[0]
            assert np.abs(off).max() / np.hypot(*normal) < 1e-7


@pytest.mark.parametrize("index", [0, 1])
def test_a_roller_touches_the_flank_that_it_rolls(index):
    built = pair("hyperboloid-45")
    gear, (tool, shaft) = built.gears[index], roller(built, index)
    for piece in gear.working_pieces:
        (mate,) = (own for own in tool.working_pieces if own.name == piece.name)
        own, rolling, t = Flank(gear, piece, 1), Flank(tool, mate, 1), np.array([piece.nominal])
        turn = -own.turn(piece.at(t).foot, 0.0)
        flank, cutter = own.surface(t, 0.0, turn), rolling.surface(t, 0.0, -turn * gear.teeth / tool.teeth)
        assert shaft.place(cutter.point) == pytest.approx(flank.point, abs=1e-12)
        assert shaft.rotation @ rolling.normals(cutter) == pytest.approx(-own.normals(flank), abs=1e-9)
        published = Flank(replace(tool, section="published"), replace(mate, foot=None), 1)
        phi = tool.sign * published.turn(mate.at(t).foot, 3.0)
        angles = tool.helix_angle, tool.roller_angle
        printed = explicit(tool.sign, tool.pitch.throat_radius, *angles, in_pinions_frame(gear, piece), t, phi)
        assert published.points(t, 3.0) == pytest.approx(printed)


def test_the_two_sections_differ_by_microns_on_the_throat():
    difference = analysis("hyperboloid-45", pair__face_width=50).geometry["section_difference"]
    assert difference["throat"] < 1e-4
    assert 1e-3 < difference["face_ends"] < 1e-2
    assert analysis("hypoid-90").geometry["section_difference"] is None
