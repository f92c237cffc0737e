"""Torques and powers in other units than N·m and kW."""

import re

from .stated import Stated

_POUND_INCH = 0.45359237 * 9.80665 * 0.0254
# For each of our units: another's name, its size, and how else it is spelt without its marks.
OTHER_UNITS = {
    "N·m": {
        "N·m": (1.0, "nm"),
        "N·mm": (1e-3, "nmm"),
        "kN·m": (1e3, "knm"),
        "lbf·in": (_POUND_INCH, "lb[fs]?in|inlb[fs]?"),
        "lbf·ft": (12 * _POUND_INCH, "lb[fs]?ft|ftlb[fs]?"),
    },
    "kW": {"W": (1e-3, "w"), "hp": (550 * 12 * _POUND_INCH / 1000, "hp"), "PS": (75 * 9.80665 / 1000, "ps")},
}
_QUANTITY = re.compile(r"(.{0,40}\d\.?)\s*([a-z][a-z·⋅.*\s-]{0,10})", re.IGNORECASE)


class Converted(Stated):
    """A torque or a power."""

    def is_in(self, unit: str) -> bool:
        return self.stated.split()[-1] in OTHER_UNITS.get(unit, ())


def split_unit(text: str, ours: str) -> tuple[str, str, float] | None:
    """The figure, the name of its unit and that unit's size. None for any other text."""
    if found := ours in OTHER_UNITS and _QUANTITY.fullmatch(text):
        letters = re.sub("[^a-z]", "", found[2].lower())
        for name, (size, spellings) in OTHER_UNITS[ours].items():
            if re.fullmatch(spellings, letters):
                return found[1], name, size
    return None
