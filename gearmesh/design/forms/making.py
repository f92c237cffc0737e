"""What a tool path and a measurement ask for."""

from ..values import Choice, Number
from .form import Form, Input

_WHEEL = Input(Choice("Wheel", "Which of the two.", ("pinion", "wheel")), "pinion")

# fmt: off
TOOLPATH = Form("Tool path", "Roughing and finishing with a ball-end mill, checked against the whole wheel.", {
    "wheel": _WHEEL,
    "format": Input(Choice("Format", "G-code for four axes, or APT for a five-axis post.", ("nc", "apt")), "nc"),
    "ball": Input(Number("Ball", "The finishing ball's diameter. Left out, the largest that fits.", "mm", 0.05, 100)),
    "scallop": Input(Number("Scallop", "The height of the ridge between two passes.", "mm", 0.0002, 1), 0.002),
    "stock": Input(Number("Stock", "What roughing leaves. Left out, 0.04 modules.", "mm", 0, 10)),
    "feed": Input(Number("Feed", "Along the path on the part.", "mm/min", 1, 50_000), 600),
    "spindle": Input(Number("Spindle", "Its speed.", "rpm", 10, 200_000, True), 10_000),
    "tilt": Input(Number("Tilt", "Of the rotary axis. Left out, the pitch angle.", "°", -90, 90)),
    "axis": Input(Choice("Rotary axis", "Its letter. It lies along X in any case.", ("A", "B", "C")), "A"),
    "sense": Input(Choice(
        "Its sense", "With plus, a rising angle turns the wheel anticlockwise as seen from its +z.",
        ("plus", "minus")), "plus"),
    "highest_feed": Input(Number("Highest F", "That the control takes in inverse time.", "1/min", 1, 999_999), 9999),
    "safe_height": Input(Number("Safe height", "Of rapids, over the whole wheel.", "mm", 0.5, 1000), 5),
})
MEASURE = Form("Measure", "The deviations of measured points or a scan, and the verdict against the grade.", {
    "wheel": _WHEEL,
    "probe": Input(Number("Probe", "The ball's diameter, where the points are its centres.", "mm", 0, 100), 0),
})
# fmt: on
