"""What each calculator asks for."""

from ..model import KEYS
from ..values import Number, Text, Two
from .form import Form, Input


def _key(key: str, default: object = None, example: object = None) -> Input:
    return Input(KEYS[key].kind, default, example)


# fmt: off
_FORCE = Number("Force", "Along the normal.", "N", 1e-6, 1e9)
_FACE = Number("Face width", "Of the tooth.", "mm", 0.1, 4000)
_STEEL = {
    "elastic_modulus": _key("pinion.material.elastic_modulus", 210_000),
    "poisson_ratio": _key("pinion.material.poisson_ratio", 0.3),
}
CALCULATORS = {
    "contact": Form("Point contact", "One contact by Hertz, by the numerical solution and by Popov's formula.", {
        "radii": Input(Two("Relative radii", "The two principal ones.", "mm", 1e-3, 1e9, by_wheel=False),
                       example=(167.64, 7.5887)),
        "force": Input(_FORCE, example=222.41),
        **_STEEL,
        "layer": _key("load.layer", 0),
        "layer_exponent": _key("load.layer_exponent", 1),
        "cells": Input(Number("Cells", "Along each side of the grid.", "", 16, 1024, True), 128),
    }),
    "crowning": Form("Crowning", "A crowned tooth over a range of crowning, and the least that will do.", {
        "radius": Input(Number("Relative radius", "Across the tooth.", "mm", 0.01, 1e5), example=20),
        "face_width": Input(_FACE, example=60),
        "force": Input(_FORCE, example=14350),
        "misalignment": Input(Number("Misalignment", "The gap that it opens over the face.", "mm", 0, 10), 0),
        "crowning": Input(Two("Crowning", "The range of its depth.", "mm", 1e-5, 10, by_wheel=False), (0.01, 0.05)),
        "steps": Input(Number("Steps", "Through that range.", "", 2, 50, True), 5),
        **_STEEL,
    }),
    "turned": Form("Turned teeth", "Popov and Popova's turned spur teeth, beside the numerical solution.", {
        "teeth": _key("pair.teeth", example=(44, 66)),
        "module": Input(Number("Module", "Of the spur pair.", "mm", 0.05, 100), example=5),
        "face_width": Input(_FACE, example=150),
        "force": Input(_FORCE, example=40000),
        "angle": Input(Number("Angle θ", "The tilt; left out, their best.", "°", 1e-3, 10)),
        "pressure_angle": _key("rack.pressure_angle", 20),
        "elastic_modulus": _STEEL["elastic_modulus"],
    }),
    "overlap": Form("Contact ratio", "Belyaev's contact ratio by zones, for an involute pair on parallel shafts.", {
        "teeth": _key("pair.teeth", example=(16, 24)),
        "helix_angle": Input(Number("Helix angle", "0 for a spur pair.", "°", 0, 85), 0),
        "profile_shift": _key("pair.profile_shift", (0, 0)),
        "pressure_angle": _key("rack.pressure_angle", 20),
        "addendum": _key("rack.addendum", 1),
        "module": Input(Number("Module", "Normal module; needed with a face width only.", "mm", 0.05, 100)),
        "face_width": Input(Number("Face width", "For the overlap and the contact length.", "mm", 0.01, 40000)),
    }),
    "spline": Form("Spline joint", "Crushing stress, compliance and hysteresis of a straight-sided spline joint.", {
        "size": _key("pinion.spline.size", example="8x32x36"),
        "length": _key("pinion.spline.length", example=40),
        "torque": Input(Number("Torque", "Its mean.", "N·m", 1e-6, 1e9), example=230),
        "height": Input(Number("Bearing height", "h; left out, (D − d)/2, as without chamfers.", "mm", 0.01, 1e3)),
        "frequency": Input(Number("Frequency", "Of the torque's variation.", "Hz", 1e-3, 1e5), 50),
        "shear_force": Input(Number(
            "Shear force", "Its amplitude along all flanks; left out, what the varying torque gives.", "N", 0, 1e9)),
        **{key.rpartition(".")[2]: _key(key, KEYS[key].default) for key in KEYS
           if key.startswith("pinion.spline.") and KEYS[key].default},
        "yield_strength": Input(Number("Yield strength", "Of the softer part.", "MPa", 1, 1e4), 700),
        "poisson_ratio": _key("pinion.material.poisson_ratio", 0.3),
    }),
    "worm": Form("Worm pair", "A worm pair's efficiency by equations (20), (21), and its reducer's heat.", {
        "starts": Input(Number("Starts", "Of the worm.", "", 1, 12, True), 1),
        "diameter_factor": Input(Number("Diameter factor", "q: the worm's pitch diameter in modules.", "", 2, 50), 10),
        "lead_angle": Input(Number("Lead angle", "λ; left out, tan λ is the starts over q.", "°", 0.1, 60)),
        "friction": Input(Number("Friction", "Its coefficient.", "", 0, 1), 0.05),
        "module": Input(Number("Module", "Axial; for the sliding speed.", "mm", 0.001, 1e6)),
        "speed": _key("load.speed", 1000),
        "power": _key("load.power"),
        "area": _key("housing.area"),
        "heat_transfer": _key("housing.heat_transfer", 18),
        "air_temperature": _key("housing.air_temperature", 20),
        "design": Input(Text(
            "Beside a design", "A mounted design's file, or an example. The worm then has its duty and its housing, "
            "and the starts that suit its ratio.")),
    }),
}
# fmt: on
