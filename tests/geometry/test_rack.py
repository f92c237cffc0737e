from itertools import pairwise

import numpy as np
import pytest

from gearmesh import DesignError
from gearmesh.design.racks import rack_figures
from gearmesh.design.tables.pair import RackTable
from gearmesh.geometry.novikov.rack import build_rack
from support import analysis, pair


def rack(name, module=3, **figures):
    return build_rack(rack_figures(RackTable(name=name, **figures), module))


def pieces(profile):
    return {piece.name: piece for piece in profile}


@pytest.mark.parametrize(
    ("module", "root_offset", "fillet", "link"),
    [
        (3, 0.7086, 0.4030, 0.5049),
        (6, 0.6994, 0.4004, 0.5043),
        (6.1, 0.6957, 0.3710, 0.4884),
        (16, 0.6820, 0.3663, 0.4877),
        (20, 0.6638, 0.3595, 0.4868),
        (50, 0.6455, 0.3520, 0.4858),
    ],
)
def test_gbt_12759_gives_the_tables_derived_figures(module, root_offset, fillet, link):
    named = pieces(rack("gbt-12759", module).profiles[0])
    found = named["root"].origin[0] - np.pi / 2, -named["fillet"].radius, -named["link"].radius
    assert found == pytest.approx((root_offset, fillet, link), abs=3e-4)


def test_gost_15023_and_jb_929_give_their_derived_figures():
    gost, (pinion, wheel) = pieces(rack("gost-15023").profiles[0]), map(pieces, rack("jb-929").profiles)
    assert np.degrees(gost["link"].slope) == pytest.approx(8.175, abs=1e-3)
    assert -gost["fillet"].radius == pytest.approx(0.52246, abs=1e-5)
    assert (-pinion["fillet"].radius, -wheel["fillet"].radius) == pytest.approx((0.6248, 0.6227), abs=2e-4)
    assert wheel["root"].origin == pytest.approx((np.pi / 2 + 0.6289, 0.075), abs=1e-4)


@pytest.mark.parametrize(
    ("module", "fillet"), [(4, 0.52155), (6.3, 0.52155), (7.1, 0.50677), (10, 0.50677), (11.2, 0.49785), (16, 0.49785)]
)
def test_the_large_rows_of_gost_15023_close_and_the_small_rack_stays_as_it_is(module, fillet):
    large, small = (pieces(rack(name, module).profiles[0]) for name in ("gost-15023-large", "gost-15023"))
    assert -large["fillet"].radius == pytest.approx(fillet, abs=1e-5)
    assert -small["fillet"].radius == pytest.approx(0.52246, abs=1e-5)


def test_a_module_outside_one_gost_rack_is_pointed_to_the_other():
    def cautions(name, module):
        return " ".join(rack_figures(RackTable(name=name), module).cautions)

    assert "Rack gost-15023-large has" in cautions("gost-15023", 5)
    assert "Rack gost-15023 has" in cautions("gost-15023-large", 2)
    assert " has " not in cautions("gost-15023", 20) + cautions("gost-15023-large", 5)


@pytest.mark.parametrize("name", ["gbt-12759", "gost-15023", "gost-15023-large", "jb-929"])
def test_a_profile_has_no_break(name):
    for profile in rack(name).profiles:
        assert profile[0].at(profile[0].start).x == pytest.approx(np.pi / 2)
        for lower, upper in pairwise(profile):
            assert np.array(lower.at(lower.end)) == pytest.approx(np.array(upper.at(upper.start)), abs=1e-12)


@pytest.mark.parametrize(
    ("figures", "reason"),
    [
        ({"root_radius": 1.2}, "must be flatter"),
        ({"addendum": 1.4}, "does not reach the tip"),
        ({"addendum": 0.4}, "below the contact point"),
        ({"addendum": 1.2, "dedendum": 1.3}, "flanks cross"),
        ({"dedendum": 0.8}, "touch the mate's roots"),
        ({"dedendum": 1.3}, "meet above the bottom"),
        ({"head_offset": 0.3}, "fillet covers"),
        ({"head_offset": 0.45, "dedendum": 1.25}, "overhangs"),
        ({"head_end": 0.7}, "must end between"),
    ],
)
def test_a_rack_that_does_not_close_is_refused_with_the_reason(figures, reason):
    with pytest.raises(DesignError, match=f"rack.*does not close.*{reason}"):
        rack("gbt-12759", **figures)


def test_a_users_own_figures_give_what_the_standard_gives():
    figures = {f"rack__{name}": value for name, value in pair("parallel").rack.figures.stated().items()}
    assert analysis("parallel", rack__name=None, **figures).mid_face == analysis("parallel").mid_face
    with pytest.raises(DesignError, match="lacks addendum"):
        pair("parallel", rack__name=None, rack__pressure_angle=25, rack__head_radius=1.3)


def test_an_unchecked_rack_and_a_module_outside_its_standard_are_said():
    assert "not been checked against the standard" in analysis("axoid-90").warnings[0]
    assert "modules 1.5 to 50" in analysis("parallel", pair__module=1, load__torque=2).warnings[0]
