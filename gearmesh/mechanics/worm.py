"""A worm pair, for comparison only: equations (20), (21)."""

from math import atan, tan

OTHER_LOSSES = 0.95  # equation (21)'s factor for what is lost outside the mesh


def lead_angle(starts: int, diameter_factor: float) -> float:
    return atan(starts / diameter_factor)


def mesh_efficiency(lead: float, friction: float) -> float:
    """With the worm driving."""
    return max(tan(lead) * (1 - friction * tan(lead)) / (tan(lead) + friction), 0.0)
