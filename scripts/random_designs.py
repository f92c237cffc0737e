"""Seeded random designs through analysis and a coarse export. Each must give a sound result or a named refusal.

Usage: .venv/bin/python scripts/random_designs.py [COUNT [FIRST_SEED]] [--release]

The seeds from 100000 on are bevel and hypoid pairs.
With --release, each clean one is also finished, rated and drawn, which takes a few minutes.
"""

import json
import signal
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import manifold3d
import numpy as np
import trimesh

import gearmesh
from gearmesh.advice.unloaded import findings
from gearmesh.analysis.unloaded import solved_of
from gearmesh.design.model import KEYS
from gearmesh.design.standards.materials import KINDS, QUALITIES

_PATIENCE = 60  # s of processor time for one design, and twenty times that with --release
FINISHED_FROM = 20_000  # the seeds that have reliefs, steels and herringbones; those below keep their designs
TAPERED_FROM = 100_000


def random_values(seed: int) -> dict[str, Any]:
    """Mostly designs that someone might try, with a share out at the limits."""
    random = np.random.default_rng(seed)

    def chance(share: float) -> bool:
        return bool(random.random() < share)

    def spread(low: float, high: float) -> float:
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.4g}")

    wild = chance(0.2)
    pinion = round(spread(1, 300) if wild else spread(6, 45))
    module = spread(0.05, 100) if wild else spread(1.5, 12)
    values: dict[str, Any] = {
        "pair.teeth": (pinion, int(np.clip(pinion * spread(0.3 if wild else 1, 30 if wild else 7), 1, 1000))),
        "pair.shaft_angle": float(random.choice([0, 90, *random.uniform(0, 90, 3).round(1)])),
        "pair.hand": str(random.choice(["left", "right"])),
        "rack.name": str(random.choice(["gbt-12759", "gbt-12759", "gost-15023", "jb-929"])),
    }
    if chance(0.8):
        values["pair.module"] = module
    else:
        values["pair.center_distance"] = round(module * sum(values["pair.teeth"]) * random.uniform(0.4, 0.7), 2)
    if chance(0.97):
        usual = values["pair.shaft_angle"] * random.uniform(0.2, 0.55) + random.uniform(8, 35)
        values["pair.helix_angle"] = round(random.uniform(-85, 85) if wild else usual, 2)
    if chance(0.4):
        values["pair.face_width"] = [module * spread(*(0.5, 60) if wild else (5, 25)) for _ in range(1 + chance(0.3))]
    if chance(0.1):
        values["pair.face_offset"] = module * random.uniform(-30, 30)
    if chance(0.06):
        values["pair.roller_angles"] = random.uniform(-25, 15, 2).round(1).tolist()
    if chance(0.03):
        values["pair.section"] = "published"
    if chance(0.15):
        values["pair.backlash"] = module * random.uniform(0, 0.15)
    for error, size in (("center_distance", 0.015), ("pinion_axial", 0.05), ("wheel_axial", 0.05)):
        if chance(0.08):
            values[f"errors.{error}"] = module * size * random.normal() * (10 if wild else 1)
    if chance(0.08):
        values["errors.shaft_angle"] = 0.02 * random.normal()
    if chance(0.5):
        values |= {"load.torque": spread(0.01, 1) * pinion * module**3 / 3, "load.speed": spread(1, 20000)}
    if chance(0.3):
        values["load.friction"] = str(random.choice(["benedict-kelley", "iso-14179", "0.05", "0.3"]))
    if seed >= TAPERED_FROM:
        _make_tapered(values, module, wild, random)
    elif chance(0.25):
        _make_involute(values, random)
    for key in ("crowning", "end_relief"):
        if chance(0.1):
            values[f"pair.{key}"] = [module * spread(3e-4, 0.02) * chance(0.7) for _ in range(2)]
    for name, teeth in zip(("pinion", "wheel"), values["pair.teeth"], strict=True):
        values |= {f"{name}.{key}": value for key, value in _fittings(module, teeth * module, random).items()}
    return values | _finishes(values, module, random) if seed >= FINISHED_FROM else values


def _finishes(values: dict[str, Any], module: float, random: np.random.Generator) -> dict[str, Any]:
    def both(most: float) -> list[float]:
        return (module * most * random.random(2) ** 2).tolist()

    edge = "tip" if values["rack.name"] == "iso-53" else "link"
    maybe = [
        (0.3, f"pair.{edge}_relief", both(0.02)),
        (0.3 * (edge == "tip"), "pair.tip_relief_length", [module * random.uniform(0.3, 2)] * 2),
        (0.3 * (values.get("pair.shaft_angle") == 0), "pair.herringbone", True),
        (0.4, "accuracy.grade", int(random.integers(4, 9))),
        (0.3, "load.life", float(10 ** random.uniform(0, 5))),
        (0.2, "load.application_factor", random.uniform(1, 2.5)),
        (0.1, "load.reversing", True),
        (0.2, "load.oil_grade", int(random.choice([32, 100, 220, 680]))),
        (0.2, "load.oil_temperature", random.uniform(0, 150)),
    ]
    for name in ("pinion", "wheel"):
        maybe += [
            (0.15, f"{name}.rim", module * random.uniform(0.5, 5)),
            (0.1, f"{name}.bearings", (module * random.uniform(-40, 40, 2)).tolist()),
            (0.4, f"{name}.material.kind", str(random.choice([each for each in KINDS if each != "other"]))),
            (0.2, f"{name}.material.quality", str(random.choice(QUALITIES))),
        ]
    found = {key: value for share, key, value in maybe if random.random() < share}
    grooved = "pair.herringbone" in found and random.random() < 0.6
    return found | ({"pair.groove": module * random.choice([0, 0.5, 10])} if grooved else {})


def _fittings(module: float, diameter: float, random: np.random.Generator) -> dict[str, Any]:
    chamfer, keyway, spline, hub = random.random(4) < (0.12, 0.1, 0.04, 0.08)
    bore, values = diameter * random.uniform(0.15, 0.4), dict[str, Any]()
    if chamfer:
        values["chamfer"] = module * random.uniform(0.02, 1.2)
    if spline and diameter > 40:
        values["spline.size"] = str(random.choice(["6x11x14", "6x18x22", "8x32x36"]))
    elif keyway:
        values |= {"bore": bore, "keyway.width": max(0.28 * bore, 0.1), "keyway.depth": max(0.1 * bore, 0.05)}
    if hub:
        values |= {"hub.diameter": 0.65 * diameter, "hub.length": 3 * module}
        values["hub.end"] = str(random.choice(["upper", "lower", "both"]))
    return values


def _make_tapered(values: dict[str, Any], module: float, wild: bool, random: np.random.Generator) -> None:
    for key in ("module", "center_distance", "helix_angle", "face_offset", "roller_angles", "section", "shaft_angle"):
        values.pop(f"pair.{key}", None)
    diameter = 1.25 * module * values["pair.teeth"][1]
    by_diameter, angled, offset, keeps_face, bolted = random.random(5) < (0.3, 0.5, 0.55, 0.4, 0.15)
    values |= {"pair.wheel_diameter": round(diameter, 2)} if by_diameter else {"pair.module": module}
    if not by_diameter or random.random() < 0.5:
        values["pair.spiral_angle"] = round(random.uniform(0, 85) if wild else random.uniform(25, 60), 1)
    if angled:
        values["pair.shaft_angle"] = round(random.uniform(10, 90), 1)
    if offset:
        values["pair.center_distance"] = round(diameter * random.uniform(0, 0.6 if wild else 0.16), 3)
    if not (wild or keeps_face):
        values.pop("pair.face_width", None)
    if bolted:
        values |= {"wheel.bolts.count": int(random.integers(3, 13)), "wheel.bolts.diameter": 0.04 * diameter}
        values["wheel.bolts.circle"] = diameter * random.uniform(0.4, 0.7)


def _check_tapered(analysis: gearmesh.Analysis) -> None:
    """A sound one is conjugate and has no crease. A cure is rid of its finding."""
    pair = solved_of(analysis).pair
    assert max(tooth.crease for tooth in pair.teeth) < 3, "a crease under the head"
    is_exact = not (pair.has_errors or any(gear.relief for gear in pair.gears))
    if is_exact and not analysis.warnings:
        assert analysis.meshing["transmission_error_arcsec"] < 0.2, "a sound pair that is not conjugate"
    for finding in analysis.findings:
        if finding["cure"] and finding["gravity"] != "note" and not finding["follows"]:
            cured = gearmesh.analyze(analysis.design.with_values(finding["cure"]))
            left = {each.kind for each in findings(solved_of(cured)) if each.gravity != "note"}
            assert finding["kind"] not in left, f"the cure of {finding['kind']} leaves it"


def _make_involute(values: dict[str, Any], random: np.random.Generator) -> None:
    for key in ("face_offset", "roller_angles", "section"):
        values.pop(f"pair.{key}", None)
    values["rack.name"] = "iso-53"
    if random.random() < 0.6:
        values["pair.shaft_angle"] = 0.0
        values["pair.helix_angle"] = values.get("pair.helix_angle", 0) * (random.random() < 0.6)
    if random.random() < 0.6:
        values["pair.profile_shift"] = random.normal(0.15, 0.4, 2).round(3).tolist()
    if random.random() < 0.3:
        values["rack.pressure_angle"] = round(random.uniform(14, 28), 1)
        values["rack.tool_tip_radius"] = round(max(random.uniform(-0.05, 0.3), 0), 2)


def solid(path: Path) -> manifold3d.Manifold:
    """Read back as a stranger would: corners merged by position alone."""
    mesh = trimesh.load_mesh(path, process=False)
    corners = np.asarray(mesh.vertices) + 0.0  # without −0, so that they can be compared as bytes, which is quicker
    _, first, faces = np.unique(corners.view("V24").ravel(), return_index=True, return_inverse=True)
    mesh = trimesh.Trimesh(corners[first], faces.reshape(-1, 3), process=False)
    assert mesh.is_volume and mesh.body_count == 1, f"{path.name} is not one closed solid"
    return manifold3d.Manifold(manifold3d.Mesh64(np.array(mesh.vertices), np.array(mesh.faces, np.uint64)))


def check(seed: int) -> str:
    """What became of a design. Raises if that is anything but a sound result or a named refusal."""
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("error", RuntimeWarning)
        try:
            design = gearmesh.Design.from_values(random_values(seed))
            analysis = gearmesh.analyze(design)
            json.dumps(analysis.to_dict(), allow_nan=False)
            meshing, module = analysis.meshing, analysis.geometry["module"]
            assert all(track.contacts.converged.all() for track in solved_of(analysis).driving.tracks)
            assert analysis.efficiency is None or 0 <= analysis.efficiency <= 1
            flagged = meshing["interference"] or meshing["edge_contact"]
            assert analysis.warnings or not flagged, "a fault without a warning"
            if design.pair.is_tapered:
                _check_tapered(analysis)
            tolerance = max(0.015 * module, 1e-6 * analysis.geometry["center_distance"])
            files = gearmesh.export_wheels(design, folder, tolerance=tolerance, assembled=True)
        except gearmesh.DesignError as error:
            assert error.key in KEYS or error.key == "tolerance", error
            return f"refused: {error.key}"
        pinion, wheel = map(solid, files)
        hub_hits = any("hub runs into" in warning for warning in analysis.warnings)
        if not (meshing["interference"] or hub_hits) and analysis.geometry["backlash"] > 3 * tolerance:
            shared = (pinion ^ wheel).volume()
            assert shared < 1e-3 * module**3, f"passed as good, but the solids share {shared:.3g} mm³"
        if flagged and design.pair.is_tapered:
            has_cure = all(each["cure"] for each in analysis.findings if each["gravity"] == "fault")
            return "flagged" if has_cure else "flagged, with no cure found"
        return "flagged" if flagged else "clean"


def release(seed: int) -> str:
    """The same for a clean design's finishing, rating and sheets."""
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("error", RuntimeWarning)
        try:
            design = gearmesh.finish(gearmesh.Design.from_values(random_values(seed)))
            rating = gearmesh.rate(design)
            gearmesh.drawing(design, folder, rating=rating)
            module = gearmesh.analyze(design).geometry["module"]
            list(map(solid, gearmesh.export_wheels(design, folder, tolerance=0.015 * module)))
        except gearmesh.DesignError as error:
            assert error.key in KEYS or error.key == "tolerance", error
            return f"clean, then refused: {error.key}"
    json.dumps(rating, allow_nan=False)
    if rating["holds"] is None:
        assert rating["permissible_torque"] is None
        return "clean, with no verdict"
    least = np.min([rating["pitting_safety"], rating["bending_safety"]], axis=1)
    assert rating["holds"] == (least >= rating["least_safeties"]).all() == ("pair holds" in rating["verdict"])
    assert not rating["permissible_torque"] or rating["holds"] == (rating["permissible_torque"] >= rating["torque"])
    curve = np.array(rating["life_curve"]["permissible_torque"], float)
    assert not (np.diff(curve) > 1e-3 * curve[1:]).any(), "a longer life allows more torque"
    return "clean, and holds" if rating["holds"] else "clean, and does not hold"


def _too_slow(*_: object) -> None:
    raise RuntimeError("no answer in time")


def _outcome(seed: int, further: bool) -> str:
    signal.signal(signal.SIGPROF, _too_slow)
    signal.setitimer(signal.ITIMER_PROF, _PATIENCE * (20 if further else 1))
    try:
        return release(seed) if (found := check(seed)) == "clean" and further else found
    except Exception:
        print(f"seed {seed}: {random_values(seed)}\n{traceback.format_exc(-2)}", flush=True)
        return "FAILED"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


if __name__ == "__main__":
    numbers, further = [int(each) for each in sys.argv[1:] if each != "--release"], "--release" in sys.argv
    count, first = [*numbers, *(10_000, FINISHED_FROM)[len(numbers) :]]
    with ProcessPoolExecutor() as pool:
        outcomes = Counter(pool.map(partial(_outcome, further=further), range(first, first + count)))
    for outcome, number in outcomes.most_common():
        print(f"{number:6} {outcome}")
    sys.exit("FAILED" in outcomes)
