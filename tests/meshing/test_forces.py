import numpy as np
import pytest

from support import analysis


@pytest.mark.parametrize(("name", "angle"), [("parallel", 24), ("helical", 20)])
def test_the_closed_forms_on_parallel_shafts(name, angle):
    forces = analysis(name, load__friction=0, pinion__bearings=(-30, 70)).forces
    helix, radius = np.radians(20), 40 / np.cos(np.radians(20))
    tangential = 230_000 / radius
    radial, axial = tangential * np.tan(np.radians(angle)) / np.cos(helix), tangential * np.tan(helix)
    for own, sign in ((forces["pinion"], 1), (forces["wheel"], -1), (forces["reversed"]["pinion"], -1)):
        assert [own["tangential"], own["radial"], own["axial"]] == pytest.approx([tangential, radial, sign * axial])
    for own, sign in ((forces["pinion"], 1), (forces["reversed"]["pinion"], -1)):
        tilt = sign * axial * radius / 100
        wanted = np.hypot([0.7 * tangential, 0.3 * tangential], [0.7 * radial - tilt, 0.3 * radial + tilt])
        assert [each["radial"] for each in own["bearings"]] == pytest.approx(wanted)


@pytest.mark.parametrize("name", ["spur", "helical", "crossed", "herringbone", "hypoid-90", "axoid-90"])
@pytest.mark.parametrize("hand", ["left", "right"])
def test_the_forces_balance_both_torques_and_the_loss(name, hand):
    found = analysis(name, pair__hand=hand)
    (pinion, wheel), load = (found.forces[each] for each in ("pinion", "wheel")), found.load
    torques = [each["tangential"] * np.hypot(*each["point"][:2]) / 1000 for each in (pinion, wheel)]
    assert torques[0] == pytest.approx(load["torque"])
    lost = (torques[0] - torques[1] / found.geometry["ratio"]) * load["speed"] * np.pi / 30
    assert lost == pytest.approx(load["power_loss"], rel=1e-3)
    sizes = [np.linalg.norm([each[key] for key in ("tangential", "radial", "axial")]) for each in (pinion, wheel)]
    assert sizes[0] == pytest.approx(sizes[1]) and (pinion["axial"] == 0) == (name in ("spur", "herringbone"))


def test_the_hand_turns_the_axial_force_round():
    """A right-hand pinion that turns the mirrored way is pushed as the left-hand one is."""
    left, right = (analysis("helical", pair__hand=hand).forces["pinion"] for hand in ("left", "right"))
    assert right["axial"] == left["axial"] > 0 and right["point"][0] == -left["point"][0]


@pytest.mark.parametrize(("name", "helix"), [("spur", 0), ("helical", 20)])
def test_a_tip_relief_leaves_the_force_along_the_line_of_action(name, helix):
    found = analysis(name, pair__tip_relief=(0.04, 0.02), load__friction=0)
    tangential = 1000 * found.load["torque"] / (found.geometry["working_diameters"][0] / 2)
    radial = tangential * np.tan(np.radians(found.geometry["working_pressure_angle"]))
    for own in (found.forces["pinion"], found.forces["reversed"]["pinion"]):
        wanted = [tangential, radial, tangential * np.tan(np.radians(helix))]
        assert [own["tangential"], own["radial"], abs(own["axial"])] == pytest.approx(wanted)
