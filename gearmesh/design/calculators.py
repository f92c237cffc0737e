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
}
# fmt: on
