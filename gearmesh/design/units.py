"""The units that a figure may be typed in, and their spellings. Inches are in inches.py."""

import re
from math import isclose, pi
from typing import NamedTuple
from unicodedata import normalize

from .stated import Stated


class Unit(NamedTuple):
    size: float  # in the key's own unit
    spellings: str = ""  # a pattern for its other names, as `_bare` leaves them
    zero: float = 0.0  # its figure where the key's own unit has 0
    fractions: bool = False  # as in 1/2 hp. Elsewhere 40/45 is likelier to be two values


_KILOGRAM_FORCE = 9.80665
_POUND = 0.45359237 * _KILOGRAM_FORCE
_POUND_INCH = _POUND * 0.0254
_PSI = _POUND / 25.4**2
_MILLIMETRE = "millimet(er|re)s?|мм"
_MICROMETRE = "μ|um|microns?|micromet(er|re)s?|мкм"
# For each of our units, those that may stand in for it. Metres are left out, because 10 m is also ten modules.
OTHER_UNITS = {
    "mm": {"µm": Unit(1e-3, _MICROMETRE), "cm": Unit(10, "centimet(er|re)s?|см"), "thou": Unit(0.0254)},
    "µm": {"mm": Unit(1e3, _MILLIMETRE)},
    "°": {"rad": Unit(180 / pi, "radians?"), "mrad": Unit(0.18 / pi), "arcmin": Unit(1 / 60)},
    "N·m": {
        "N·m": Unit(1.0, "newtonmet(er|re)s?|нм"),
        "N·mm": Unit(1e-3, "нмм"),
        "kN·m": Unit(1e3, "кнм"),
        "kgf·m": Unit(_KILOGRAM_FORCE, "кгсм"),
        "lbf·in": Unit(_POUND_INCH, "lb[fs]?in|inlb[fs]?", fractions=True),
        "lbf·ft": Unit(12 * _POUND_INCH, "lb[fs]?ft|ftlb[fs]?", fractions=True),
    },
    "kW": {
        "W": Unit(1e-3, "watts?|вт"),
        "hp": Unit(550 * 12 * _POUND_INCH / 1000, fractions=True),
        "PS": Unit(75 * _KILOGRAM_FORCE / 1000, fractions=True),
    },
    "N": {"kN": Unit(1e3, "кн"), "kgf": Unit(_KILOGRAM_FORCE, "кгс"), "lbf": Unit(_POUND)},
    "rpm": {"r/s": Unit(60, "rev/s|rps"), "rad/s": Unit(30 / pi)},
    "MPa": {
        "GPa": Unit(1e3, "kn/mm2|гпа"),
        "kgf/mm²": Unit(_KILOGRAM_FORCE, "кгс/мм2"),
        "psi": Unit(_PSI, "lbf?/in2"),
        "ksi": Unit(1e3 * _PSI, "kpsi"),
    },
    "°C": {"°F": Unit(5 / 9, "f|deg(rees?)?f", zero=32), "K": Unit(1.0, zero=273.15)},
    "kg/m³": {"g/cm³": Unit(1e3, "kg/dm3|kg/l|g/ml|г/см3")},
}
_OWN_SPELLINGS = {
    "mm": _MILLIMETRE,
    "µm": _MICROMETRE,
    "°": "deg(ree)?s?|град",
    "kW": "kilowatts?|квт",
    "N": "newtons?|н",
    "rpm": "(1|r|revs?|u|tr)?/min|min-1|об/мин|мин-1",
    "h": "hrs?|hours?|ч|час(а|ов)?",
    "MPa": "n/mm2|nmm-2|mn/m2|мпа|н/мм2",
    "°C": "c|°с|deg(rees?)?c(elsius)?|celsius",
    "kg/m³": "kgm-3|кг/м3",
    "cSt": "mm2/s|centistokes?|сст|мм2/с",
    "1/GPa": "/gpa|gpa-1",
    "1/in": "1?/in(ch)?|in-1|dp",
    "W/mK": "w/m/k|w/m°c",
    "J/kgK": "j/kg/k|j/kg°c",
    "modules": "module|[×x]?mn?",
    "%": "percent",
}
# What follows the scale is the test's ball, load and time: 700 HV10, 229 HBW 2.5/187.5.
_HARDNESS_TEST = re.compile(r"(.{0,20}\d\s*(?:HV|HB[WS]?))\s*\d[\d.,]*(?:\s*/\s*\d[\d.,]*){0,2}\s*", re.IGNORECASE)
_LONGEST = 80  # letters of a figure with its unit


class Converted(Stated):
    """A figure that was typed in one of OTHER_UNITS."""

    def is_in(self, ours: str) -> bool:
        """Whether a key in the unit `ours` would read its stated text as this figure."""
        figure, name = self.stated.split()
        unit = OTHER_UNITS.get(ours, {}).get(name)
        return unit is not None and isclose((float(figure) - unit.zero) * unit.size, self, abs_tol=1e-12)


def _bare(name: str) -> str:
    """A unit's name in lower case, without spaces, brackets or signs of multiplication."""
    name = normalize("NFKC", re.sub("[º˚]", "°", name)).casefold().replace("−", "-")
    return re.sub(r"[\s·⋅∙•・.*^()]|-(?!\d)", "", name)


def split_unit(text: str, ours: str) -> tuple[str, str, Unit] | None:
    """The figure, the name of its unit, and that unit. None if the text ends in no unit of the kind of `ours`."""
    if not ours or len(text) > _LONGEST:
        return None
    units = {ours: Unit(1.0, _OWN_SPELLINGS.get(ours, ""))} | OTHER_UNITS.get(ours, {})
    # The 1 of 1/min is the unit's only where a space comes before it.
    for digit in re.finditer(r"\d(?!\.?\d)", text):
        figure = text[: digit.end()]
        rest = text[digit.end() :]
        typed = _bare(rest)
        if typed[:1].isdigit() and not re.match(r"\s+1", rest):
            continue
        for name, unit in units.items():
            if typed and (typed == _bare(name) or re.fullmatch(unit.spellings, typed)):
                return figure, name, unit
    return None


def without_test_load(text: str) -> str | None:
    """`700 HV` for `700 HV10`. None for any other text."""
    return hardness[1] if (hardness := _HARDNESS_TEST.fullmatch(text)) else None
