"""The kinds of value a key can hold: their ranges, and how people type them."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Real
from typing import Any
from unicodedata import normalize

from pydantic_core import core_schema

from . import inches
from .errors import DesignError
from .stated import Stated
from .units import OTHER_UNITS, Converted, split_unit

_DASHES = str.maketrans("−–—‐‑", "-----")
_PER_INCH = {"mm": inches.MM_PER_INCH, "µm": 1000 * inches.MM_PER_INCH}
_QUOTED = re.compile(r"\s*[\"'“”„‘’«](.*)[\"'“”‘’»]\s*")
_DECIMAL = r"\d+(?:[.,]\d+)?"
_DRAWING_ANGLE = re.compile(
    rf"([+-]?)({_DECIMAL})\s*[°º]\s*(?:({_DECIMAL})\s*['′’]\s*)?(?:({_DECIMAL})\s*(?:[\"″”]|''))?"
)


class BadValueError(ValueError):
    """A cause and a cure, for the model to attach the key to."""


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    text = f"{value:g}" if isinstance(value, float) else repr(value)
    text = value.stated if isinstance(value, Stated) else text
    return text if len(text) <= 40 else text[:39] + "…"


def plain_name(text: str) -> str:
    """Letters and digits only, so that `GB/T 12759` and `gbt-12759` compare equal."""
    return "".join(letter for letter in normalize("NFKC", text).casefold() if letter.isalnum())


def _read_figure(text: str) -> float:
    """Before a unit, it may be a fraction."""
    return _read_number(text, "") if (number := inches.read_fraction(text)) is None else number


def _read_number(text: str, unit: str) -> float:
    text = text.translate(_DASHES).strip()
    if unit == "°" and (angle := _DRAWING_ANGLE.fullmatch(text)):
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.groups()[1:])
        if max(minutes, seconds) >= 60:
            raise BadValueError(f"{text} has 60 or more minutes or seconds", "Write it like 15°44'26\"")
        return (-1 if angle[1] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)
    if unit in _PER_INCH and (length := inches.split_inches(text)):
        figure, micro = length
        number = _read_figure(figure)
        stated = f"{figure.replace(',', '.')} {'µin' if micro else 'in'}"
        return inches.Inches(number * _PER_INCH[unit] * (1e-6 if micro else 1), stated)
    if quantity := split_unit(text, unit):
        figure, name, size = quantity
        number = _read_figure(figure)
        return number if name == unit else Converted(number * size, f"{number:.14g} {name}")
    if unit and text.casefold().endswith(unit.casefold()):
        text = text[: -len(unit)].strip()
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise BadValueError(
            f"{text} is ambiguous: the comma may mark decimals or thousands",
            f"Write {text.replace(',', '.')} or {text.replace(',', '')}",
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        other = ' in mm, or inches such as "1 1/4 in"' if unit == "mm" else f", in {unit}" if unit else ""
        if unit in OTHER_UNITS:
            other += f", or add one of {', '.join(name for name in OTHER_UNITS[unit] if name != unit)}"
        raise BadValueError(f"{shown(text)} is not a number", f"Write a number such as 2.5{other}") from None


@dataclass(frozen=True)
class Kind:
    """Annotates a field of the model. The window and the template are built from these."""

    label: str
    help: str

    def parse(self, value: Any) -> Any:
        raise NotImplementedError

    def checked(self, key: str, value: Any) -> Any:
        """`parse` for a value outside a design, such as a flag's. None stays None."""
        try:
            return None if value is None else self.parse(value)
        except BadValueError as error:
            raise DesignError(key, *error.args) from None

    @property
    def allowed(self) -> str:
        """What may be written, in words."""
        return "text"

    def __get_pydantic_core_schema__(self, source: Any, handler: Callable[..., Any]) -> Any:
        return core_schema.no_info_plain_validator_function(lambda value: None if value is None else self.parse(value))


@dataclass(frozen=True)
class Text(Kind):
    def parse(self, value: Any) -> str:
        if not isinstance(value, str):
            raise BadValueError(f"{shown(value)} is not text", "Put it in quotes")
        if len(value) > 1000 or re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", value):
            raise BadValueError("the text is too long or holds control characters", "Use one short line")
        return value.strip()


@dataclass(frozen=True)
class Choice(Kind):
    words: tuple[str, ...]

    @property
    def allowed(self) -> str:
        *others, last = (f'"{word}"' for word in self.words)
        return f"{', '.join(others)} or {last}" if others else last

    def parse(self, value: Any) -> str:
        for word in self.words:
            if plain_name(str(value)) == plain_name(word):
                return word
        raise BadValueError(f"{shown(value)} is not known", f"Use {self.allowed}")


@dataclass(frozen=True)
class Flag(Kind):
    @property
    def allowed(self) -> str:
        return "true or false"

    def parse(self, value: Any) -> bool:
        word = str(value).strip().casefold()
        if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise BadValueError(f"{shown(value)} is neither true nor false", f"Use {self.allowed}")
        return word in ("true", "yes", "on", "1")


@dataclass(frozen=True)
class Number(Kind):
    unit: str
    low: float
    high: float
    whole: bool = False
    words: tuple[str, ...] = ()  # names that may stand in for a number

    @property
    def allowed(self) -> str:
        unit = self.unit if self.unit in ("", "°") else f" {self.unit}"
        return ", or ".join([f"{self.low:g} to {self.high:g}{unit}", *(f'"{word}"' for word in self.words)])

    def parse(self, value: Any) -> Any:
        if isinstance(value, str):
            names = {plain_name(word): word for word in self.words}
            if plain_name(value) in names:
                return names[plain_name(value)]
            if names and not re.match(r"\s*[-+−.]?\d", value):
                near = get_close_matches(value.lower(), self.words, 1)
                cure = f'Did you mean "{near[0]}"? ' if near else ""
                raise BadValueError(f"{shown(value)} is not known", f"{cure}Use {self.allowed}")
            value = _read_number(value, self.unit)
        if isinstance(value, bool) or not isinstance(value, Real):
            raise BadValueError(f"{shown(value)} is not a number", f"Use {self.allowed}")
        number: Any = value
        if not isinstance(number, int) and not math.isfinite(number):
            raise BadValueError(f"{number} is not a finite number", f"Use {self.allowed}")
        if not self.low <= number <= self.high:
            raise BadValueError(f"{shown(number)} is past the limit", f"Use {self.allowed}")
        if self.whole and number != int(number):
            raise BadValueError(f"{shown(number)} is not a whole number", f"Use {round(number)}")
        if isinstance(number, inches.Inches) and self.unit in _PER_INCH:
            return number
        if isinstance(number, Converted) and number.is_in(self.unit):
            return number
        return int(number) if self.whole else float(number)


@dataclass(frozen=True)
class OilGrade(Number):
    def parse(self, value: Any) -> Any:
        named = isinstance(value, str) and re.fullmatch(
            r"\s*(?:ISO)?[ -]?(?:VG)?[ -]?(\d{1,6})\s*", value, re.IGNORECASE
        )
        return super().parse(named[1] if named else value)


@dataclass(frozen=True)
class Two(Number):
    """A value for the pinion and one for the wheel."""

    one_serves_both: bool = False
    by_wheel: bool = True  # or else just two values

    def parse(self, value: Any) -> Any:
        """One of `words` stands for both values."""
        if self.words and isinstance(value, str) and not re.search(r"\d", value):
            return Number.parse(self, value)
        parts = self._split(value) if isinstance(value, str) else value
        parts = list(parts) if hasattr(parts, "__len__") and not isinstance(parts, dict) else [parts]
        if len(parts) == 1 and self.one_serves_both:
            parts *= 2
        if len(parts) != 2:
            hint = "; write decimals with a point" if len(parts) > 2 else ""
            both = "[pinion's, wheel's]" if self.by_wheel else "both"
            raise BadValueError(f"it takes two values, not {len(parts)}", f"Write {both} in brackets{hint}")
        return self._one(parts[0]), self._one(parts[1])

    def _one(self, part: Any) -> Any:
        if isinstance(number := Number.parse(self, part), str):
            raise BadValueError(f'"{number}" stands for both values', "Write it alone, with no brackets")
        return number

    def _split(self, text: str) -> list[str]:
        text = text.strip()
        bracketed, text = text.startswith("["), text.strip("[] ")
        if re.fullmatch(r"[+-]?\d+,\d+", (inches.split_inches(text) or ("",))[0]):
            return [text]  # split at its decimal comma, 1,25 in would be 1 mm and 25 inches
        if self.one_serves_both and not bracketed and re.fullmatch(r"\d+,\d+", text):
            # A wheel's value of 0.x or a single digit after the comma can only be a decimal.
            first, second = text.split(",")
            if first == "0" or len(second) == 1:
                return [text]
            raise BadValueError(
                f"{text} is ambiguous: it may be one value or two",
                f"Write {first}.{second} or [{first}, {second}]",
            )
        separator = ";" if ";" in text else r",\s+" if re.search(r",\s", text) else ","
        # One pair of quotes only: another at the end is the sign for inches.
        parts = (part.replace('\\"', '"') for part in re.split(separator, text))
        return [quoted[1] if (quoted := _QUOTED.fullmatch(part)) else part for part in parts]


@dataclass(frozen=True)
class ToothCounts(Two):
    def _one(self, part: Any) -> Any:
        count: Any = _read_number(part, "") if isinstance(part, str) else part
        if isinstance(count, Real) and count < 0:
            raise BadValueError(
                f"a negative count, {shown(count)}, means an internal wheel, and internal wheels are not built",
                f"Use {self.allowed} teeth, for an external pair",
            )
        return super()._one(count)
