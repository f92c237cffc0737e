"""What each calculator asks for."""

from .forms import Form, Input
from .model import KEYS
from .values import Number


def _key(key: str, default: object = None, example: object = None) -> Input:
    return Input(KEYS[key].kind, default, example)


# fmt: off
CALCULATORS = {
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
}
# fmt: on
