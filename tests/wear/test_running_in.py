from functools import cache

import numpy as np
import pytest

import gearmesh
from gearmesh.analysis.loaded import LoadedAnalysis
from gearmesh.contact.elastic_mesh import elastic_mesh, wheel_models
from gearmesh.contact.pressures import patch_widths
from gearmesh.contact.resolution import Resolution
from gearmesh.design.progress import quiet
from gearmesh.elasticity.convolution import convolution, rough_inverse, wave_softness
from gearmesh.elasticity.halfspace import CellShape, surface_influence
from gearmesh.elasticity.settling import Balance, settle
from gearmesh.meshing.solved import solve_contacts
from gearmesh.wear.growth import at_step
from gearmesh.wear.worn_mesh import load_face, load_solved
from support import design

# One contact of `parallel` on a half-space, by a separate implementation with steps of 0.1 µm.
# By the depth in mm: the pressure in MPa and the trace's width in mm.
TABLE = {
    0: (662, 1.48),
    0.002: (541, 1.75),
    0.005: (428, 2.10),
    0.0075: (376, 2.38),
    0.01: (382, 2.57),
    0.02: (374, 2.97),
}
ON_AN_EDGE = 0.0075  # from this depth on, the table's pressure lies on the edge of its arc


@cache
def worn(depth, name="parallel", positions=24, fineness=1, **changes):
    stated = design(name, pair__end_relief=(0.02, 0.02), load__running_in=depth, **changes)
    return load_solved(solve_contacts(stated), positions=positions, fineness=fineness)


def mid_face(loaded):
    heads = [patch for patch in loaded.carrying if patch.mating.name == "head"]
    return min(heads, key=lambda patch: abs(np.average(patch.cells.station[0], weights=patch.force)))


def mid_face_pressure(loaded):
    return loaded.peaks.measured[mid_face(loaded).window]


def trace_width(loaded):
    piece, pressures = next(flank for flank in loaded.pressure_maps if flank.piece.name == "head")
    return np.isfinite(pressures[50:70]).mean() * piece.length * loaded.solved.pair.module


def one_contact(depth, steps=40):
    """The table's own problem, by the product's solver: uniform sliding, and edges that stand still."""
    x = np.linspace(-5, 5, 81)[1::2, None]
    y = np.linspace(-1.27, 1.7, 97)[1::2]
    cell = CellShape(x[1, 0] - x[0, 0], y[1] - y[0])
    gap = (0.001685 * x**2 + 0.015 * y**2)[None] / 2
    influence = surface_influence(gap.shape[1:], cell)[None] / (np.pi * 115385)
    dent = convolution(influence)
    inverse = rough_inverse(wave_softness(influence), gap.shape[1:])
    balance = Balance(np.zeros(1, int), np.ones(gap.shape), 3147)
    force = settle(gap, dent, inverse, 1.0 * (gap < 0.005), balance, 1e-4).load
    wear = 0 * y
    for left in range(steps, 0, -1):
        time = (depth - wear.max()) / left / force.sum(axis=1).max()

        def deflect(force, time=time):
            return dent(force) + time * force.sum(axis=1, keepdims=True)

        force = settle(gap + wear, deflect, inverse, force, balance, 1e-4).load
        wear = wear + time * force[0].sum(axis=0)
    width = force[0].any(axis=0).sum()
    box = np.ones(round(width / 8)) / round(width / 8)
    pressure = max(np.convolve(row, box).max() for row in force[0]) / (cell.length * cell.breadth)
    return pressure, width * cell.breadth


@pytest.mark.parametrize("depth", TABLE)
def test_the_solver_gives_the_table_on_the_table_s_own_problem(depth):
    assert one_contact(depth) == pytest.approx(TABLE[depth], rel=0.05)


@pytest.mark.parametrize("depth", [depth for depth in TABLE if depth < ON_AN_EDGE])
def test_a_whole_pair_wears_as_the_table_says(depth):
    loaded = worn(depth)
    assert (mid_face_pressure(loaded), trace_width(loaded)) == pytest.approx(TABLE[depth], rel=0.05)
    assert loaded.converged


@pytest.mark.parametrize("depth", [depth for depth in TABLE if depth >= ON_AN_EDGE])
def test_a_trace_that_reaches_the_edge_is_as_wide_as_the_table_s(depth):
    loaded = worn(depth)
    patch = mid_face(loaded)
    assert patch_widths(loaded.forces)[patch.window] * patch.cell_width == pytest.approx(TABLE[depth][1], rel=0.05)


def test_a_mate_s_edge_slides_and_is_rounded_so_the_pressure_goes_on_falling_where_the_table_s_stays():
    pressures = [mid_face_pressure(worn(depth)) for depth in TABLE]
    assert np.diff(pressures).max() < 0
    assert 0.85 * TABLE[0.02][0] < pressures[-1] < TABLE[0.02][0]


def test_deeper_wear_lowers_the_rated_pressure():
    assert np.diff([worn(depth).rated_pressure for depth in TABLE]).max() < 0


def test_the_wheels_share_the_depth_by_their_teeth_and_hardness_and_wear_no_pits():
    course = worn(0.005, wheel__material__hardness=200).course
    pinion, wheel = ((pixels, wear) for pixels, wear in course.maps.split(course.steps[-1].wear)[:2])
    volumes = [wear.ravel() @ pixels.areas for pixels, wear in (pinion, wheel)]
    assert volumes[0] / volumes[1] == pytest.approx(2 * 200 / 280, rel=0.03)
    assert pinion[1].max() + wheel[1].max() == pytest.approx(0.005, rel=0.05)
    trace = pinion[1].max(axis=1)
    assert np.abs(np.diff(trace[len(trace) // 4 : -len(trace) // 4], 2)).max() < 0.01 * trace.max()


def test_what_load_tells_of_a_running_in():
    told = LoadedAnalysis(worn(0.005)).to_dict()
    before, after = told["wear"]["before"], told["wear"]["after"]
    assert told["running_in"] == 0.005
    assert [told[key] for key in ("pattern", "peak_pressure")] == [after["pattern"], after["peak_pressure"]]
    assert before["rated_pressure"] == worn(0).rated_pressure
    # Two traces of Hertz's width, which lean at the pressure angle, over a working depth of 1.8 modules.
    assert before["pattern"]["height"] == pytest.approx(2 * 1.47 * np.cos(np.radians(24)) / 7.2, rel=0.1)
    assert before["light_pattern"]["height"] < after["light_pattern"]["height"] < after["pattern"]["height"]
    assert after["pattern"]["lengths"] == [1, 1]
    assert sum(max(profile["depth"]) for profile in told["wear"]["profiles"]) == pytest.approx(0.005, rel=0.1)


@pytest.mark.long
@pytest.mark.parametrize("name", ["parallel", "angle-drive"])
def test_twice_the_fineness_hardly_moves_the_rated_pressure(name):
    assert worn(0.01, name, fineness=2).rated_pressure == pytest.approx(worn(0.01, name).rated_pressure, rel=0.05)


def test_a_misaligned_spur_pair_wears_to_a_longer_pattern():
    loaded = worn(0.01, "spur", 6, pair__backlash=0.1, errors__shaft_angle=0.1, load__torque=40)
    assert loaded.pattern["lengths"][0] > at_step(loaded, 0, 1.0).pattern["lengths"][0] + 0.1
    assert loaded.converged


def test_a_depth_past_the_limit_is_refused():
    with pytest.raises(gearmesh.DesignError, match=r"load.running_in: .* past the limit"):
        gearmesh.analyze_loaded(design("crossed", load__running_in=0.5))


def test_a_trace_too_narrow_for_the_band_is_worn_on_a_finer_one():
    pair = {"teeth": (5, 49), "module": 4, "shaft_angle": 90, "helix_angle": 48, "face_offset": 90}
    pair |= {"face_width": (22.5, 22.5), "end_relief": (0.0083, 0.0083), "link_relief": (0.0045, 0.0045)}
    values = {f"pair.{key}": value for key, value in pair.items()} | {"load.torque": 10, "wheel.rim": 9.6}
    solved = solve_contacts(gearmesh.Design.from_values(values | {"errors.wheel_axial": -0.06}))
    mesh = elastic_mesh(solved, wheel_models(solved, 1, quiet, is_coarse=True))
    refined, fine = (load_face(solved, mesh, 10, 0.01, Resolution(trace_columns=count)) for count in (18, 48))
    assert refined.converged and refined.course.resolution.trace_columns == 36
    assert refined.rated_pressure == pytest.approx(fine.rated_pressure, rel=0.03)
