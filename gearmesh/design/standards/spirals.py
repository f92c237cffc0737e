"""The spiral angle that suits a bevel or hypoid pair. The rule is gearmesh's own."""

from math import atan2, cos, radians, sin

USUAL_SPIRAL = 35  # degrees, as bevel gears have it
_STEEPEST = 75
# On a wheel that is more sharply curved across its teeth, the links cut into each other.
_FEWEST_VIRTUAL_TEETH = 23
_PER_OFFSET = 90  # degrees more, for each diameter of the wheel


def usual_spiral_angle(teeth: tuple[int, int], shaft_angle: float, offset_share: float = 0.0) -> int:
    """The pinion's in whole degrees, for a shaft angle in degrees and an offset as a share of the wheel's diameter."""
    fewer, more = sorted(teeth)
    cone = atan2(fewer * sin(radians(shaft_angle)), more + fewer * cos(radians(shaft_angle)))
    angles = range(min(USUAL_SPIRAL + round(_PER_OFFSET * offset_share), _STEEPEST), _STEEPEST)
    steep_enough = (angle for angle in angles if fewer / cos(cone) / cos(radians(angle)) ** 3 >= _FEWEST_VIRTUAL_TEETH)
    return next(steep_enough, _STEEPEST)
