"""Bearings, beams, fatigue and losses, against worked examples and another program."""

from math import pi, radians

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from gearmesh.design.standards.bearings import bearing_sizes
from gearmesh.design.standards.oils import viscosity_at
from gearmesh.drive import bearings
from gearmesh.drive.bearings import BearingLoad
from gearmesh.drive.fatigue import fatigue_safety
from gearmesh.drive.losses import churning_loss, seal_loss
from gearmesh.mechanics.beam import Beam, bending, reactions
from gearmesh.rating.temperature import scuffing_limit
from support import design

SIZES = bearing_sizes()
NO_SHEAR = 1e30


def test_a_ball_bearing_lasts_as_its_maker_s_example_says():
    size = SIZES["6308"]._replace(capacity=50_900, static_capacity=24_000, f0=13.2)
    assert bearings.life(size, BearingLoad(4000, 2400), 1000) == approx(11_494, rel=0.002)


def test_tapered_bearings_load_each_other():
    both, radial = (SIZES["30207"], SIZES["30209"]), (5200, 6800)
    axial = bearings.axial_loads(tuple(map(bearings.induced_force, both, radial)), 1600)
    assert axial == approx((3867, 2267), rel=0.001)
    lives = [bearings.life(size, BearingLoad(*load), 1000) for size, *load in zip(both, radial, axial, strict=True)]
    assert lives == approx([8792, 35_556], rel=0.002)


def test_bearings_give_way_by_palmgren():
    assert bearings.radial_deflection(SIZES["6208"]._replace(ball=11.5, balls=7), 1000) == approx(0.0154, rel=0.01)
    assert bearings.radial_deflection(SIZES["30207"], 5200) == approx(0.0071, rel=0.01)


def solved_beam(beam, forces, couples, supports, stiffness=np.inf):
    held = reactions(beam.z, forces, couples, supports)
    every = forces.copy()
    every[list(supports)] += held
    return bending(beam, every, couples, supports, -held / stiffness)


@pytest.mark.parametrize(
    ("shear_modulus", "stiffness", "deflection", "slope"),
    [(NO_SHEAR, np.inf, 21.766, 129.70), (210_000 / 2.6, np.inf, 24.892, None), (NO_SHEAR, 200e3, 35.047, 90.64)],
)
def test_the_worked_shaft(shear_modulus, stiffness, deflection, slope):
    beam = Beam(np.array([0.0, 40, 60, 100, 160]), np.array([30.0, 40, 40, 30]), 210_000, shear_modulus)
    bent = solved_beam(beam, np.array([0, 0, 5000, 0, 0], complex), np.zeros(5, complex), (0, 4), stiffness)
    assert 1000 * bent.deflection[2].real == approx(deflection, rel=0.002)
    assert slope is None or 1e6 * bent.slope[2].real == approx(slope, rel=0.002)


@pytest.mark.parametrize("seed", range(6))
def test_random_stepped_shafts_bend_as_pynite_says(seed):
    from Pynite import FEModel3D

    random = np.random.default_rng(seed)
    beam = Beam(np.cumsum(random.uniform(5, 60, 9)), random.uniform(15, 70, 8), 210_000, NO_SHEAR)
    supports = tuple(random.choice(9, 2, replace=False).tolist())
    forces, couples = (scale * random.normal(size=(9, 2)) @ [1, 1j] for scale in (1e3, 1e5))
    stiffness = random.uniform(1e5, 1e6)

    model = FEModel3D()
    model.add_material("steel", 210_000, 80_000, 0.3, 0)
    for node, z in enumerate(beam.z):  # its X is our z, its Y our x, and its Z our y
        model.add_node(f"N{node}", z, 0, 0)
        loads = forces[node].real, forces[node].imag, couples[node].real, -couples[node].imag
        for direction, load in zip(("FY", "FZ", "MZ", "MY"), loads, strict=True):
            model.add_node_load(f"N{node}", direction, load)
    for index, diameter in enumerate(beam.diameter):
        inertia = pi * diameter**4 / 64
        model.add_section(f"S{index}", pi * diameter**2 / 4, inertia, inertia, 2 * inertia)
        model.add_member(f"M{index}", f"N{index}", f"N{index + 1}", "steel", f"S{index}")
    model.def_support("N0", support_DX=True, support_RX=True)
    for node in supports:
        for direction in ("DY", "DZ"):
            model.def_support_spring(f"N{node}", direction, stiffness)
    model.analyze_linear()

    nodes = list(model.nodes.values())
    bent = solved_beam(beam, forces, couples, supports, stiffness)
    assert bent.deflection == approx([complex(node.DY["Combo 1"], node.DZ["Combo 1"]) for node in nodes], rel=1e-6)
    assert bent.slope == approx([complex(node.RZ["Combo 1"], -node.RY["Combo 1"]) for node in nodes], rel=1e-6)


def test_the_worked_fatigue_of_a_seat():
    assert fatigue_safety("carbon", "seat", 40, 300e3, 400e3) == approx(1.565, rel=0.01)


def test_the_worked_heat_balance():
    def losses(temperature):
        viscosity = viscosity_at(220, temperature)
        in_bearings = 0.0
        for name, speed in (("30207", 1450), ("30210", 362.5)):
            torque = 2 * bearings.friction_torque(SIZES[name], BearingLoad(7500, 0), speed, viscosity)
            in_bearings += torque * pi * speed / 30_000
        churning = 25 / 206 * churning_loss(206, 40, 3, radians(15), 362.5, viscosity)
        return 300, in_bearings, seal_loss(35, 1450) + seal_loss(50, 362.5), churning

    sump = brentq(lambda temperature: sum(losses(temperature)) - 18 * 0.4 * (temperature - 20), 20, 200)
    assert sump == approx(80.4, rel=0.01)
    assert losses(sump)[:3] == approx((300, 46.8 + 64.7, 20.6), rel=0.01)
    assert losses(sump)[3] == approx(3.0, abs=0.05)


@pytest.mark.parametrize(("stage", "limit"), [(7, 171), (10, 266), (12, 348)])
def test_the_scuffing_limits_of_the_fzg_stages(stage, limit):
    assert scuffing_limit(design("spur", load__fzg_stage=stage), viscosity_at(220, 70)) == approx(limit, rel=0.005)
