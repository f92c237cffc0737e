"""The finished examples, as a shop would get them."""

import numpy as np
import pytest

import gearmesh
from gearmesh.analysis.unloaded import solved_of
from gearmesh.design.standards.accuracy import center_distance_tolerance
from random_designs import solid
from support import FINISHED, analysis, design, in_mesh, quick_first


def test_they_come_first():
    assert list(gearmesh.examples())[: len(FINISHED)] == FINISHED


@pytest.mark.parametrize("name", quick_first(["helical-stage"], FINISHED))
def test_nothing_is_amiss_at_either_end_of_the_center_distance_s_tolerance(name):
    apart = center_distance_tolerance(design(name).accuracy.grade, analysis(name).geometry["center_distance"])
    for error in (-apart, 0, apart):
        rigid = analysis(name, errors__center_distance=error)
        assert not (rigid.meshing["interference"] or rigid.meshing["link_rub"] or rigid.warnings)
        loaded = gearmesh.analyze_loaded(rigid.design)
        assert loaded.converged and not (loaded.edge_peak or loaded.warnings)


@pytest.mark.parametrize("name", quick_first(["helical-stage"], FINISHED))
def test_the_solids_turn_through_a_pitch_with_the_backlash_taken_up(tmp_path, name):
    found, tolerance = analysis(name), 0.004
    solids = [solid(file) for file in gearmesh.export_wheels(found.design, tmp_path, tolerance=tolerance)]
    solved, slack = solved_of(found), 2 * tolerance / solved_of(found).pair.lever  # each mesh has its tolerance
    for angle in np.arange(8) / 8 * solved.driving.pitch:
        free, tight = (
            in_mesh(solids, found.geometry, angle, solved.wheel_angle(angle) + turn) for turn in (slack, -1.5 * slack)
        )
        assert (free[0] ^ free[1]).is_empty() and not (tight[0] ^ tight[1]).is_empty()
