"""Two involute wheels, already cut, on shafts that stand anywhere."""

from collections.abc import Sequence
from math import acos, atan, cos, hypot, radians, sin, sqrt, tan

from ..toothing import Running
from .profile import Involute, involute


def _on_parallel_shafts(involutes: Sequence[Involute], distance: float) -> float | None:
    """The cosine of the working pressure angle in the normal section."""
    lean = sum(each.base_radius for each in involutes) / distance
    return sqrt(1 - (1 - lean**2) * cos(involutes[0].base_helix_angle) ** 2) if lean < 1 else None


def _on_crossed_shafts(involutes: Sequence[Involute], shaft_angle: float) -> float | None:
    """The same. The normal keeps its angle to each axis, so the center distance has no say."""
    own, mate = (sin(each.base_helix_angle) for each in involutes)
    reach = sqrt(max(own**2 + mate**2 + 2 * own * mate * cos(shaft_angle), 0))
    # Past either bound the two helices add up to the shaft angle on no pair of cylinders.
    leans = own + mate * cos(shaft_angle), mate + own * cos(shaft_angle)
    return reach / sin(shaft_angle) if min(leans) > 0 and 0 < reach < sin(shaft_angle) else None


def run_at(involutes: Sequence[Involute], distance: float, shaft_angle: float | None) -> Running | None:
    """`shaft_angle` is None for parallel shafts. None where the flanks have no common normal."""
    parallel = shaft_angle is None
    cosine = (
        _on_parallel_shafts(involutes, distance) if shaft_angle is None else _on_crossed_shafts(involutes, shaft_angle)
    )
    if cosine is None or any(cosine <= abs(sin(each.base_helix_angle)) for each in involutes):
        return None
    figures = involutes[0].figures
    module = involutes[0].module
    sine = sqrt(1 - cosine**2)
    alpha = radians(figures.pressure_angle)
    slopes = [sine / sqrt(cosine**2 - sin(each.base_helix_angle) ** 2) for each in involutes]  # tan α_wt
    backlash = module * cos(alpha) * figures.backlash
    for each, slope in zip(involutes, slopes, strict=True):
        gained = each.blank.teeth * (involute(atan(slope)) - involute(each.transverse_angle))
        backlash += module * cos(alpha) * (gained - 2 * each.shift * tan(alpha))
    # Crossed wheels that are moved apart keep their normal, and its length between the base cylinders grows.
    apart = distance - sum(each.base_radius * hypot(1, slope) for each, slope in zip(involutes, slopes, strict=True))
    rolls = [each.base_radius * slope for each, slope in zip(involutes, slopes, strict=True)]
    length = sum(roll / cos(each.base_helix_angle) for each, roll in zip(involutes, rolls, strict=True))
    stretch = max(1 + apart / sine / length, 0)
    radii = [hypot(each.base_radius, stretch * roll) for each, roll in zip(involutes, rolls, strict=True)]
    return Running(backlash + 2 * sine * apart, atan(slopes[0]) if parallel else acos(cosine), (radii[0], radii[1]))
