import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image

import gearmesh
from gearmesh.advice.loaded import loaded_findings
from gearmesh.analysis.unloaded import solved_of
from gearmesh.contact.checks import failed_checks
from gearmesh.geometry.vectors import cross, dot
from gearmesh.wear.worn_mesh import load_solved
from support import analysis, command, design, quick_first


@cache
def loaded(name, /, positions=12, **changes):
    return load_solved(solved_of(analysis(name, **changes)), positions=positions)


def iso_root_stress(teeth, shift, tip_diameter, contact_ratio):
    """ISO 6336-3 method B for the FZG gears, with the load at the outer point of single contact."""
    module, alpha, depth, tool = 4.5, np.radians(20), 1.25, 0.38
    e = np.pi / 4 - depth * np.tan(alpha) - (1 - np.sin(alpha)) * tool / np.cos(alpha)
    g, h, theta = tool - depth + shift, 2 / teeth * (np.pi / 2 - e) - np.pi / 3, np.pi / 6
    for _ in range(50):
        theta = 2 * g / teeth * np.tan(theta) - h
    chord = teeth * np.sin(np.pi / 3 - theta) + np.sqrt(3) * (g / np.cos(theta) - tool)
    fillet = tool + 2 * g**2 / (np.cos(theta) * (teeth * np.cos(theta) ** 2 - 2 * g))
    base = teeth * np.cos(alpha) / 2
    radius = np.hypot(
        np.sqrt((tip_diameter / module / 2) ** 2 - base**2) - np.pi * np.cos(alpha) * (contact_ratio - 1), base
    )
    at = np.arccos(base / radius)
    half = (np.pi / 2 + 2 * shift * np.tan(alpha)) / teeth + np.tan(alpha) - alpha - np.tan(at) + at
    arm = (np.cos(half) - np.sin(half) * np.tan(at - half)) * radius - (
        teeth * np.cos(np.pi / 3 - theta) + g / np.cos(theta) - tool
    ) / 2
    form = 6 * arm * np.cos(at - half) / (chord**2 * np.cos(alpha))
    notch = (1.2 + 0.13 * chord / arm) * (chord / 2 / fillet) ** (1 / (1.21 + 2.3 * arm / chord))
    return 200_000 / 36 / (14 * module) * form * notch


def test_the_fzg_pair():
    found, solved = loaded("spur", positions=24), solved_of(analysis("spur"))
    pitch = solved.driving.tracks[0].mid_face.angle[0]
    contact = min(found.carrying, key=lambda each: abs(each.angle - pitch))
    middle = np.abs(contact.cells.station[0, :, 0]).argmin()
    assert contact.pressure[middle].max() == pytest.approx(1347.3, rel=0.05)
    assert found.single_pair_stiffness == pytest.approx(14, rel=0.15)
    expected = [iso_root_stress(*each, 1.4624) for each in ((16, 0.1817, 82.635), (24, 0.1715, 118.543))]
    assert found.root_stress == pytest.approx(expected, rel=0.15)
    assert found.efficiency == pytest.approx(analysis("spur").efficiency, abs=0.002)
    assert found.converged and "tip" in found.edge_peak["edge"] and "tip" in found.peak["edge"]
    assert any("depends on the grid" in each.text for each in loaded_findings(found, []))


@pytest.mark.parametrize("name", quick_first(["axoid-90", "crossed"], ["hypoid-90"]))
def test_a_light_load_gives_the_unloaded_analysis(name):
    found, unloaded = loaded(name, positions=24, load__torque=1e-4), analysis(name, load__torque=1e-4)
    lag = np.interp(found.cycle["pinion_angle"], *unloaded.cycle.values())
    assert np.ptp(found.cycle["lag_arcsec"] - lag) < 0.05 and found.converged
    for contact, columns in found.contacts.items():
        path, clear = unloaded.paths[contact], np.isfinite(columns["peak_pressure"]) & (columns["share"] > 0.2)
        hertz = np.interp(columns["pinion_angle"], path["pinion_angle"], path["peak_pressure"])
        assert clear.sum() > 5
        assert columns["peak_pressure"][clear] == pytest.approx((hertz * np.cbrt(columns["share"]))[clear], rel=0.02)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("helical", {"errors__shaft_angle": 0.03, "wheel__material__elastic_modulus": 100e3}),
        ("hypoid-90", {"errors__pinion_axial": 0.03, "pinion__chamfer": 1}),
        ("parallel", {"rack__name": "jb-929", "load__layer": 0.02, "load__layer_exponent": 0.7}),
    ],
)
def test_forces_and_torques_balance(name, changes):
    found = loaded(name, positions=6, **changes)
    pair = found.solved.pair
    tooth_loads = [found.forces.tooth_loads(body)[1] for body in (0, 1)]
    deflections = found.forces.lag - found.forces.rigid_lag
    for patches, deflection, *on_teeth in zip(found.by_position, deflections, *tooth_loads, strict=True):
        forces = np.hstack([(each.cells.normal * each.force).reshape(3, -1) for each in patches])
        points = np.hstack([each.cells.point.reshape(3, -1) for each in patches])
        torques = [abs(dot(shaft.axis, cross(points - shaft.origin, forces)).sum()) / 1000 for shaft in pair.shafts]
        assert torques[0] == pytest.approx(found.torque, rel=2e-4)
        assert torques[1] == pytest.approx(found.torque / pair.speed_ratio, rel=0.01)
        assert [loads.forces.sum() for loads in on_teeth] == pytest.approx([np.linalg.norm(forces, axis=0).sum()] * 2)
        for each in patches:
            assert each.force.min() >= 0
            assert np.abs(found.forces.gap_left[each.window][each.force > 0]).max() < 1e-3 * deflection
    assert found.converged


def test_misalignment_and_its_cures():
    aligned, tilted = (loaded("spur", pair__backlash=0.1, errors__shaft_angle=error) for error in (0, 0.1))
    crowned = loaded("spur", pair__backlash=0.1, errors__shaft_angle=0.1, pair__crowning=(0.02, 0))
    assert tilted.usual_pressure > 1.1 * aligned.usual_pressure and tilted.root_stress[0] > 1.1 * aligned.root_stress[0]
    assert centre_of_load(tilted) < -1 and centre_of_load(tilted) < centre_of_load(crowned) < -0.5


def centre_of_load(found):
    stations = [each.cells.station[0] for each in found.carrying]
    return np.average(stations, weights=[each.force for each in found.carrying])


RELIEF = {"pair__end_relief": (0.02, 0.02)}


@pytest.mark.parametrize(
    ("changes", "error", "fillet", "waist"),
    [({}, (10.2, 10.9), (150, 142), (157, 153)), (RELIEF, (6.7, 7.6), (135, 121), (115, 113))],
    ids=["as cut", "relieved"],
)
def test_the_parallel_pair_against_two_calculix_models(changes, error, fillet, waist):
    """Whole rings held at the bore, in 20-node elements, with their own contact. A range is where the two differ."""
    found = loaded("parallel", positions=24, **changes)
    assert found.transmission_error_arcsec == pytest.approx(np.mean(error), abs=1)
    assert found.root_stress == pytest.approx(fillet, rel=0.1) and found.waist_stress == pytest.approx(waist, rel=0.1)
    assert found.converged and found.peak_pressure < 750 and found.edge_peak is None
    if not changes:
        assert (found.mesh_stiffness, found.cycle["lag_arcsec"].mean()) == pytest.approx((7.99, 50.0), rel=0.05)


def test_a_flush_end_has_no_peak_and_an_overhung_one_has():
    def along_the_face(widths):
        contact = max(loaded("spur", pair__face_width=widths).carrying, key=lambda each: each.force.sum())
        return contact.pressure.max(axis=1) / contact.pressure[len(contact.pressure) // 2].max()

    flush, overhung = along_the_face((14, 14)), along_the_face((14, 18))
    assert flush[0] < 0.9 and flush.max() < 1.04 and overhung[:3].max() == pytest.approx(overhung.max(), rel=1e-3)
    assert overhung.max() > 1.06
    assert loaded("parallel", pair__face_width=(44, 50)).edge_peak["edge"] == "the end of the face"


def test_close_arcs_have_a_peak_over_every_mean():
    pair = {"teeth": (29, 92), "module": 3.5, "helix_angle": 15.740556, "face_width": 91}
    stated = gearmesh.Design(pair=pair, rack={"name": "gbt-12759", "root_radius": 1.33}, load={"torque": 1000})
    found = gearmesh.analyze_loaded(stated, positions=4)
    for columns in found.contacts.values():
        assert (columns["peak_pressure"] > columns["normal_force"] / columns["area"]).all()
        assert found.peak_pressure >= columns["peak_pressure"].max() and found.converged


def crossed(teeth, helix):
    pair = {"teeth": teeth, "module": 1.5, "shaft_angle": 90, "helix_angle": helix, "face_width": (14, 10)}
    return gearmesh.Design(pair=pair, rack={"name": "iso-53"}, load={"torque": 0.02})


def test_a_steep_helix_gives_hertz_s_pressure_and_a_worm_is_refused():
    found, path = (
        gearmesh.analyze_loaded(steep := crossed((3, 40), 77), positions=6),
        gearmesh.analyze(steep).paths["pitch"],
    )
    columns = found.contacts["pitch"]
    hertz = np.interp(columns["pinion_angle"], path["pinion_angle"], path["peak_pressure"], np.nan, np.nan) * np.cbrt(
        columns["share"]
    )
    inside = np.flatnonzero(np.isfinite(hertz))[1:-1]
    assert len(inside) > 5 and columns["peak_pressure"][inside] == pytest.approx(hertz[inside], rel=0.05)
    for teeth, helix in (((1, 60), 84.26), ((1, 40), 82)):
        with pytest.raises(gearmesh.DesignError, match=r"pair.helix_angle: .* past the limit"):
            gearmesh.analyze_loaded(crossed(teeth, helix))


def test_a_graze_at_a_corner_of_the_face_is_no_peak():
    pair = {"teeth": (7, 35), "shaft_angle": 90, "module": 1.564, "helix_angle": 61.62, "face_width": 7.871612}
    pair |= {"profile_shift": (-0.67, 0.372), "crowning": (0.003118616, 0.0007740236)}
    stated = gearmesh.Design(pair=pair, rack={"name": "iso-53"}, wheel={"chamfer": 0.56425927})
    # Of six positions one grazes the corner, on a patch 10 pm long. None of seven does.
    grazing, clear = (gearmesh.analyze_loaded(stated, positions=count).to_dict() for count in (6, 7))
    assert abs(grazing["peak"]["pinion_station"]) < 0.4 * pair["face_width"]
    assert grazing["rated_pressure"] == pytest.approx(clear["rated_pressure"], rel=0.15)
    assert grazing["peak_pressure"] < 2 * clear["peak_pressure"]


def test_each_check_can_fail():
    forces = loaded("crossed", positions=6).forces

    def said(**changes):
        return " ".join(failed_checks(replace(forces, **changes)))

    is_highest = forces.force == forces.force.max(axis=(1, 2), keepdims=True)
    spikes = is_highest * forces.window_force[:, None, None]
    assert said() == "" and "sum to the torque" in said(torque=1.01 * forces.torque)
    assert "not resolved" in said(force=spikes)
    assert "did not converge" in said(converged=False)


def test_a_load_that_the_model_cannot_hold():
    warnings = " ".join(gearmesh.analyze_loaded(design("parallel", load__torque=15_000), positions=4).warnings)
    assert all(words in warnings for words in ("far past", "runs off the working flank", "root stress is past"))


@pytest.mark.long
def test_the_commands(tmp_path):
    done = command(
        "load", "crossed", "--json", "--positions", 6, "--csv", tmp_path / "map.csv", "--plot", tmp_path / "all.png"
    )
    result = json.loads(done.stdout)
    pressures = np.loadtxt(tmp_path / "map.csv", delimiter=",", skiprows=1, usecols=3)
    assert len(result["root_stress"]) == 2 and 0.9 < result["efficiency"] < 1 and (tmp_path / "all.png").exists()
    assert np.quantile(pressures, 0.9) == pytest.approx(
        np.median(result["contacts"]["pitch"]["peak_pressure"]), rel=0.2
    )
    command("render", "spur", "-o", tmp_path / "pair.png", "--color-by", "loaded_pressure")
    red, green, blue = np.asarray(Image.open(tmp_path / "pair.png"), int)[:900, :, :3].T  # above the legend
    assert ((green > red + 8) & (green > blue + 30)).mean() > 0.005
