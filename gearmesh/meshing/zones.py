"""How far an involute pair's flanks reach to either side of the pitch point."""

from math import cos, pi

import numpy as np

from ..geometry.involute.profile import Involute
from ..geometry.involute.toothing import involutes_of
from ..geometry.pair import Pair


def from_pitch_point(pair: Pair, radii: tuple[float, ...] = ()) -> tuple[np.ndarray, np.ndarray]:
    """For each wheel, in base pitches along the line of action: to its tip, and back to its involute's start."""
    involutes = involutes_of(pair.toothing)
    pitch = pi * pair.module * cos(pair.rack.pressure_angle)
    scale = np.array([1 / (pitch * cos(each.base_helix_angle)) for each in involutes])
    if pair.toothing.has_plane_of_action:
        scale *= cos(involutes[0].base_helix_angle) ** 2  # in the transverse section
    pitch_rolls = map(Involute.roll_at_radius, involutes, radii or pair.layout.working_radii)
    start, end = np.transpose([np.array(each.rolls) - roll for each, roll in zip(involutes, pitch_rolls, strict=True)])
    return scale * end, -scale * start
