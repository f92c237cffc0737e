"""What each study of a design asks for, beyond the design."""

from .. import limits
from ..model import KEYS
from ..values import Choice, Flag, Number
from .form import Form, Input

# fmt: off
LOAD = Form("Under load", "Contact under load, over a mesh cycle.", {
    "positions": Input(Number("Positions", "Through one pitch.", "", 4, 200, True), 24),
    "fineness": Input(Number("Fineness", "2 halves the grids' cells and the tooth's elements.", "", 1, 2, True), 1),
})
SIZE = Form("Size", "The smallest pairs that mesh cleanly and hold, each finished, mounted and rated.", {
    "ratio": Input(Number("Ratio", "Turns of the pinion for one of the wheel.", "", 1, 60), example=3),
    "shaft_angle": Input(KEYS["pair.shaft_angle"].kind, 0),
    "torque": Input(Number("Torque", "At the pinion.", "N·m", *limits.TORQUE)),
    "power": Input(KEYS["load.power"].kind),
    "speed": Input(KEYS["load.speed"].kind),
    "life": Input(KEYS["load.life"].kind),
    "center_distance": Input(Number("Center distance", "If it is given. 0 asks for a bevel pair.", "mm", 0, 1e4)),
    "module": Input(Number("Module", "If it is given.", "mm", *limits.MODULE)),
    "max_diameter": Input(Number("Greatest diameter", "Over the tips of either wheel.", "mm", 1, 1e5)),
    "herringbone": Input(Flag("Herringbone", "On parallel shafts.")),
    "straddled_pinion": Input(Flag("Straddled pinion", "It must stand between its bearings, as a worm does.")),
    "ratio_tolerance": Input(Number("Ratio within", "How far the ratio may be off.", "%", 0, 20), 2),
    "prefer": Input(Choice("Prefer", "What comes first.", ("size", "efficiency", "quiet")), "size"),
})
_SEED = Input(Number("Seed", "Of the random numbers.", "", 0, 2**32, True), 0)
CORRELATION = Form("Correlation", "How the indicators go together, over racks drawn about the design's own.", {
    "samples": Input(Number("Racks", "How many are drawn.", "", 10, limits.STUDY_ROWS, True), 200),
    "seed": _SEED,
})
SYNTHESIS = Form("Synthesis", "The rack with the best K_v and K_p for this pair, within the constraints.", {
    "center_distance_tolerance": Input(Number(
        "Tolerance, ±", "Of the center distance, over which the contact must stay on the arcs; left out, "
        "0.005 modules.", "mm", 0, 10)),
    "weight_k_v": Input(Number("Weight of K_v", "ξ. With 0, K_v may worsen.", "", 0, 1000), 1),
    "weight_k_p": Input(Number("Weight of K_p", "ξ. With 0, K_p may worsen.", "", 0, 1000), 1),
    "target_k_v": Input(Number("Target K_v", "Left out, its own best.", "", 1e-6, 1e3)),
    "target_k_p": Input(Number("Target K_p", "Left out, its own best.", "", 1e-6, 1e3)),
    "starts": Input(Number("Starts", "Of the search.", "", 1, 50, True), 4),
    "seed": _SEED,
})
TOLERANCE = Form("Tolerances", "Random assemblies, and the largest of each error that the pair bears.", {
    **{name: Input(Number(f"{label}, ±", "Limit of its error. With none given, all four are chosen.", unit, 0, most))
       for name, label, unit, most in (
           ("center_distance", "Center distance", "mm", 50), ("shaft_angle", "Shaft angle", "°", 5),
           ("pinion_axial", "Pinion axial", "mm", 50), ("wheel_axial", "Wheel axial", "mm", 50))},
    "distribution": Input(Choice(
        "Distribution", "A normal one has its 3σ at the limits.", ("normal", "uniform")), "normal"),
    "samples": Input(Number("Assemblies", "How many are drawn.", "", 2, limits.STUDY_ROWS, True), 200),
    "seed": _SEED,
})
# fmt: on
USUALLY_SHOWN = ("efficiency", "k_v", "peak_pressure")  # of a sweep's columns
