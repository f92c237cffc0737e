"""A verdict must not depend on how a mesh is stated, and must never improve with a change that weakens it."""

import numpy as np
import pytest

import gearmesh
from gearmesh.advice.rated import rated_findings
from gearmesh.meshing.solved import solve_contacts
from gearmesh.rating.rating import iso_of, rate_from_stresses, rate_pair
from support import HARD, design, quick_first

WHEELS = "pinion", "wheel"
ROUGHLY_GROUND = {
    f"{name}.{key}": value for name in WHEELS for key, value in (("roughness", 0.8), ("root_roughness", 3.333))
}
HARD_430 = {
    f"{name}.material.{key}": value
    for name in WHEELS
    for key, value in (("kind", "case-hardened"), ("bending_limit", 430), ("elastic_modulus", 206_000))
}


def stated(values):
    return gearmesh.Design.from_values({"rack.name": "iso-53"} | values)


def rated(pair):
    return rate_pair(solve_contacts(pair))


def figures(pair):
    by_iso = rated(pair).iso_figures
    return by_iso | by_iso["factors"]


def the_other_way_round(pair):
    """The same mesh under the same force, with the wheel called the pinion."""
    ratio = pair.pair.teeth[1] / pair.pair.teeth[0]
    values = {}
    for key, value in pair.values().items():
        table, _, rest = key.partition(".")
        if table in WHEELS:
            values[f"{WHEELS[table == 'pinion']}.{rest}"] = value
        else:
            values[key] = value[::-1] if isinstance(value, tuple | list) else value
    values["pair.hand"] = "right" if pair.pair.hand == "left" else "left"
    return gearmesh.Design.from_values(
        values | {"load.torque": pair.load.torque * ratio, "load.speed": pair.load.speed / ratio}
    )


@pytest.mark.parametrize("seed", range(8))
def test_iso_rates_a_mesh_the_same_whichever_way_round_it_is_stated(seed):
    random = np.random.default_rng(seed)
    teeth = int(random.integers(19, 30))
    pair = stated(
        {
            "pair.teeth": (teeth, teeth + int(random.choice([0, 7, 60]))),
            "pair.module": 3,
            "pair.helix_angle": float(random.choice([0, 12, 25])),
            "pair.face_width": random.uniform(25, 60, 2).tolist(),
            "pair.backlash": 0.2,
            "pair.tip_relief": random.uniform(0, 0.03, 2).tolist(),
            "pair.crowning": random.uniform(0, 0.01, 2).tolist(),
            "load.torque": 300,
            "load.speed": 900,
            "load.life": float(random.choice([1, 1e4])),
            "pinion.bearings": (-50, float(random.uniform(50, 150))),
            "wheel.bearings": (60, 200),
            "pinion.material.kind": "case-hardened",
        }
        | ({"pair.center_distance": None} if seed % 2 else {"pair.profile_shift": (0.3, -0.1)})
    )
    forth, back = rated(pair), rated(the_other_way_round(pair))
    assert back.safeties[:, ::-1] == pytest.approx(forth.safeties, rel=1e-6)
    tips = [[tooth.tip_height for tooth in rating.solved.pair.teeth] for rating in (forth, back)]
    assert tips[1][::-1] == pytest.approx(tips[0])


@pytest.mark.parametrize("name", quick_first(["crossed"], ["parallel", "helical-stage"]))
def test_so_does_our_own_method(name):
    pair = design(name, pair__end_relief=(0.01, 0.01), **HARD)
    if name == "parallel":
        pair = pair.with_values({"pair.link_relief": (0.01, 0.01)})
    if name == "crossed":
        pair = stated({"pair.teeth": (20, 31), "pair.module": 3, "pair.shaft_angle": 60, "pair.helix_angle": 30})
        pair = pair.with_values({"pair.face_width": 24, "pair.backlash": 0.2, "pair.tip_relief": (0.02, 0.02)})
        pair = pair.with_values({"load.torque": 10, "load.speed": 500} | HARD_430)
    other = the_other_way_round(pair).with_values({"pair.hand": pair.pair.hand})
    forth, back = (rate_from_stresses(solve_contacts(way)).safeties for way in (pair, other))
    assert back[:, ::-1] == pytest.approx(forth, rel=0.02)


def test_a_wind_turbine_s_last_stage_in_which_the_larger_wheel_drives():
    pair = stated(
        {"pair.teeth": (95, 24), "pair.module": 14, "pair.helix_angle": 10, "pair.profile_shift": (0.6691, 0.48)}
        | {
            "pair.center_distance": 861,
            "pair.face_width": 360,
            "pair.tip_shortening": "clearance",
            "pair.backlash": 0.35,
        }
        | {"accuracy.grade": 6, "load.power": 5000, "load.speed": 294.543, "load.application_factor": 1.25}
        | {"load.life": 175_200, "load.oil_grade": 220, "pinion.bore": 1193.32, "wheel.bore": 179.1}
        | ROUGHLY_GROUND
        | HARD_430
    )
    found = figures(pair)
    assert [found["single_stiffness"], found["face_load"], *found["contact_stress"]] == pytest.approx(
        [15.40, 1.476, 894, 894], rel=0.001
    )
    assert rated(pair).limit_at() == pytest.approx(334_500, rel=0.001)


def test_an_overhung_smaller_wheel_fails_though_it_is_driven():
    pair = stated(
        {"pair.teeth": (80, 20), "pair.module": 4, "pair.helix_angle": 20, "pair.face_width": 80, "pair.backlash": 0.15}
        | {"load.torque": 3200, "load.speed": 500, "pinion.bore": 0, "wheel.bore": 0, "wheel.bearings": (70, 220)}
        | {f"{name}.material.kind": "case-hardened" for name in WHEELS}
    )
    assert [figures(pair)["face_load"], rated(pair).safeties[0].min()] == pytest.approx([2.92, 0.93], abs=0.006)


def test_iso_rates_the_pair_as_it_is_mounted():
    plain = {"pair__end_relief": None, "pair__end_relief_length": None}
    shifted = figures(design("helical-stage", errors__wheel_axial=35, **plain))
    narrow = figures(design("helical-stage", pair__face_width=10, **plain))
    assert shifted["pitting_safety"] == pytest.approx(narrow["pitting_safety"], rel=0.02)
    assert min(shifted["pitting_safety"]) < 0.65

    parted = solve_contacts(design("spur", errors__center_distance=1))
    assert iso_of(parted).mesh.transverse_ratio == pytest.approx(parted.driving.plane.transverse_contact_ratio)
    assert iso_of(solve_contacts(design("spur", errors__center_distance=3))) is None


@pytest.mark.parametrize(("key", "suited"), [("crowning", 0.005), ("end_relief", 0.003), ("tip_relief", 0.012)])
def test_a_relief_earns_its_credit_by_how_well_it_suits_the_load(key, suited):
    def torque(depth):
        bare = {"pair__end_relief": None, "pair__end_relief_length": None}
        return rated(design("helical-stage", **bare | {f"pair__{key}": (depth, depth)})).limit_at()

    assert torque(1e-6) == pytest.approx(torque(0), rel=0.001)
    assert torque(0.15) < torque(0) < torque(suited) / 1.08


WEAKER = {
    "errors.center_distance": (0, 1e-6, 0.6),
    "errors.shaft_angle": (0, -1e-7, -0.02),
    "errors.pinion_axial": (0, 1e-6, 4),
    "errors.wheel_axial": (0, 1e-6, 4),
    "accuracy.grade": (6, 6, 8),
    "load.reversing": (False, False, True),
    "load.application_factor": (1, 1.000001, 1.3),
    "load.life": (10, 10.00001, 1e4),
    "load.oil_grade": (100, 99.9999, 32),
    "load.viscosity": (20, 19.9999, 8),
    "load.oil_temperature": (60, 60.0001, 110),
    "load.pitting_safety": (1.1, 1.100001, 1.3),
    "load.bending_safety": (1.4, 1.400001, 5),
    "pinion.bearings": ((1e-6, 100), (-1e-6, 100), (30, 130)),
    "pinion.roughness": (0.8, 0.80001, 2),
    "wheel.root_roughness": (2, 2.00001, 6),
    "wheel.chamfer": (1, 1.00001, 3),
    "wheel.material.quality": ("MQ", "MQ", "ML"),
    "wheel.material.contact_limit": (1200, 1199.999, 800),
    "pinion.material.bending_limit": (400, 399.9999, 100),
}


@pytest.mark.parametrize("name", ["helical-stage", "spur"])
@pytest.mark.parametrize("key", WEAKER)
def test_a_tiny_change_has_a_tiny_effect_and_a_weakening_never_allows_more(name, key):
    base = design(name, load__oil_grade=None, **HARD)
    before, nearly, weaker = (rated(base.with_values({key: value})).limit_at() for value in WEAKER[key])
    assert nearly == pytest.approx(before, rel=0.001) and weaker <= before * (1 + 1e-8)


def test_at_a_short_life_the_root_has_the_static_factors():
    found = figures(
        stated(
            {"pair.teeth": (19, 104), "pair.module": 4, "pair.helix_angle": 0, "pair.profile_shift": (0.5, 0.15)}
            | {"pair.face_width": 48.64, "pair.backlash": 0.2, "rack.tool_tip_radius": 0.25, "pinion.bore": 0}
            | {"load.torque": 1340, "load.speed": 10, "load.life": 1.5}
            | HARD_430
        )
    )
    assert [*found["notch"], *found["root_limit"]] == pytest.approx([1.188, 1.141, 2553, 2453], rel=0.001)


def test_over_a_contact_ratio_of_two_z_b_is_that_of_the_inner_point_of_double_contact():
    pair = stated({"pair.teeth": (40, 90), "pair.module": 2, "pair.helix_angle": 0, "pair.profile_shift": (0, 0)})
    pair = pair.with_values(
        {"rack.addendum": 1.3, "rack.dedendum": 1.55, "rack.tool_tip_radius": 0.2, "pair.face_width": 20}
    )
    sine, cosine = np.sin(np.radians(20)), np.cos(np.radians(20))
    inner = np.sqrt(42.6**2 - (40 * cosine) ** 2) - 2 * np.pi * 2 * cosine
    assert rated(pair).iso.mesh.transverse_ratio > 2.1
    assert figures(pair)["single_pair"][0] == pytest.approx(np.sqrt(40 * 90 * sine**2 / (inner * (130 * sine - inner))))


def test_a_harder_mate_hardens_a_soft_wheel():
    smooth = {
        "pinion__roughness": 0.2,
        "wheel__roughness": 0.2,
        "load__oil_grade": 460,
        "wheel__material__hardness": 232,
    }
    against_a_case = figures(design("helical", pinion__material__kind="case-hardened", **smooth))
    assert against_a_case["work_hardening"] == pytest.approx([1, 1.2 - 102 / 1700])
    through_hardened = figures(design("helical", pinion__material__hardness=1.4 * 232, **smooth))
    assert through_hardened["work_hardening"] == pytest.approx([1, 1 + 0.00898 * 1.4 - 0.00829])


def test_a_plastic_is_outside_iso_6336_and_keeps_its_stated_limit():
    acetal = {"kind": "other", "elastic_modulus": 3200, "density": 1415, "contact_limit": 32, "bending_limit": 21.75}
    rating = rated(
        design("spur", **{f"{name}__material__{key}": value for name in WHEELS for key, value in acetal.items()})
    )
    assert rating.iso_figures["flank_limit"] == [32, 32]
    assert any(
        "VDI 2736" in finding.text for finding in rated_findings(rating, None, []) if finding.gravity == "warning"
    )


def test_a_very_hot_contact_is_remarked_on():
    rating = rated(design("helical-stage"))
    kinds = [[finding.kind for finding in rated_findings(rating, temperature, [])] for temperature in (150, 627)]
    assert "scuffing" not in kinds[0] and "scuffing" in kinds[1]
