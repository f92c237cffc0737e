"""Where the two blanks stand and how large they are, whatever their teeth."""

from collections.abc import Callable
from dataclasses import dataclass
from math import atan2, ceil, cos, floor, log10, sin

from ..design import limits
from ..design.errors import DesignError
from ..design.tables.pair import PairTable
from .gear import Blank

Angles = tuple[float, float]
Blanks = tuple[Blank, Blank]

WANTED_OVERLAP = 1.2
USUAL_FACE = 8  # modules


@dataclass(frozen=True)
class Layout:
    kind: str  # tangent, axoid or given; cylindrical for an involute pair
    blanks: Blanks
    module: float
    face_widths: tuple[float, float]
    face_offset: float
    profile_shifts: tuple[float, float] = (0.0, 0.0)
    working_radii: tuple[float, ...] = ()  # of an involute pair
    follows: str = ""  # the key whose value a stated module and center distance decide together
    spread: float = 0.0  # by which a stated center distance parts a Novikov pair's pitch surfaces
    play: float = 0.0  # mm of backlash that a stated center distance adds to the rack's; negative if it takes some
    offset: float | None = None  # of a tapered pair, as stated

    @property
    def center_distance(self) -> float:
        if self.offset is not None:
            return self.offset
        return sum(self.working_radii) or sum(blank.pitch.throat_radius for blank in self.blanks) + self.spread


def axoid_helix_angle(teeth: tuple[int, int], shaft_angle: float) -> float:
    """Equation (8): the angle between the pinion's axis and the screw axis."""
    ratio = teeth[0] / teeth[1]
    return atan2(ratio * sin(shaft_angle), 1 + ratio * cos(shaft_angle))


def rounded_up(length: float, figures: int = 3) -> float:
    decimals = figures - 1 - floor(log10(length))
    return round(ceil(length * 10**decimals - 1e-9) / 10**decimals, decimals)


def find_root(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-14) -> float:
    from scipy.optimize import brentq  # slow to import, and most layouts need no solve

    return float(brentq(function, low, high, xtol=tolerance))


def check_size(pair: PairTable, layout: Layout) -> None:
    low, high = limits.MODULE
    if not low * (1 - 1e-9) <= layout.module <= high * (1 + 1e-9):
        raise DesignError(
            pair.module_key or "pair.center_distance",
            f"it gives a module of {layout.module:.4g} mm, past the limit of {low:g} to {high:g}",
            "Change it or the helix angle" if pair.normal_module(0.0) else "Change it or the tooth counts",
        )
    widths, module = layout.face_widths, layout.module
    if max(widths) > limits.FACE_MODULES * module or min(widths) < 0.1 * module:
        raise DesignError(
            "pair.face_width",
            f"it is past the limit of 0.1 to {limits.FACE_MODULES} modules",
            f"Use {0.1 * module:.4g} to {limits.FACE_MODULES * module:.4g} mm",
        )
