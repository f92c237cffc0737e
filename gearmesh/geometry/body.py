"""What lies under a wheel's teeth: the rim, the two flat faces and the bore."""

from dataclasses import dataclass
from math import floor, log10

import numpy as np

from ..design.errors import DesignError
from .pair import Pair
from .tooth import Tooth
from .vectors import Array

_CUT_BELOW_ROOT = 0.12  # tooth depths; a flat cap from the outline itself would hit a hypoid mate
THINNEST_RIM = 0.5  # tooth depths, between the roots and the bore
_USUAL_BORE = 0.45  # of the least root diameter


@dataclass(frozen=True)
class Body:
    tooth: Tooth
    bore: float

    @property
    def shoulder_height(self) -> float:
        """Where the square cut at each end gives way to a plane."""
        return self.tooth.root_height - _CUT_BELOW_ROOT * self.tooth.depth

    @property
    def shoulders(self) -> tuple[Array, Array]:
        """Radius and z of the two circles at that height."""
        return self.tooth.gear.pitch.offset(np.array(self.tooth.gear.face), self.shoulder_height)


def rounded_down(length: float, figures: int) -> float:
    decimals = figures - 1 - floor(log10(length))
    return round(floor(length * 10**decimals) / 10**decimals, decimals)


def build_body(pair: Pair, index: int) -> Body:
    tooth, stated = pair.teeth[index], (pair.design.pinion, pair.design.wheel)[index]
    largest = 2 * (tooth.least_root_radius - THINNEST_RIM * tooth.depth)
    if stated.bore is None:
        usual = min(2 * _USUAL_BORE * tooth.least_root_radius, largest)
        return Body(tooth, rounded_down(usual, 2) if usual > pair.module else 0.0)
    if stated.bore > max(largest, 0):
        raise DesignError(
            f"{tooth.gear.name}.bore",
            f"{stated.bore:g} mm leaves a rim thinner than half the tooth's depth under the roots",
            f"The largest that fits is {rounded_down(largest, 4):g} mm" if largest > 0 else "Use 0, for no bore",
        )
    if 0 < stated.bore < 0.01 * pair.module:
        raise DesignError(f"{tooth.gear.name}.bore", "it is too small to make", "Use 0, for no bore")
    return Body(tooth, stated.bore)
