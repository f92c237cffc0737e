"""The tolerances in mm that the accuracy standards leave open. They are gearmesh's own, from the grade's others."""

from math import cos, sin
from typing import NamedTuple

from ..geometry.pair import Pair


class OwnTolerances(NamedTuple):
    form: float  # from the highest place of the mean flank to the lowest, on the measuring grid
    runout: float  # of the teeth about datum A
    squareness: float  # the axial runout of face B about datum A


def own_tolerances(pair: Pair, index: int) -> OwnTolerances:
    grade = pair.tolerances(index, nearest=True)
    lead = grade.lead or 0.0
    # A face that is askew tilts the teeth. It may take half of the lead's tolerance.
    squareness = lead * pair.mean_radii[index] / pair.gears[index].face_width
    cumulative = grade.cumulative_pitch or 0.0
    return OwnTolerances(round(lead, 3), round(0.8 * cumulative, 3), round(min(squareness, cumulative / 2), 3))


def flank_tolerance(pair: Pair, body: int) -> float | None:
    """± on each flank, along its normal. ISO 1328-1 leaves an involute's thickness open: ours is ± its single pitch."""
    if allowance := (pair.design.pinion, pair.design.wheel)[body].thickness_allowance:
        return (allowance[1] - allowance[0]) / 4
    own = pair.tolerances(body)
    alpha = pair.rack.pressure_angle
    if pair.toothing.crosses_profile:
        return own.single_pitch and own.single_pitch * cos(alpha) / 2
    return own.chordal_depth and own.chordal_depth * sin(alpha)
