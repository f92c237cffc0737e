"""The pair as it stands on its shafts, with the assembly errors."""

from math import degrees

import numpy as np

from ..meshing.solved import Solved
from .results import Mounted


def _free_turn(solved: Solved) -> float | None:
    """The wheel's least through a pitch, between whatever touches on either flank. None while that is unknown."""
    if not solved.coasting:
        return None
    angles = solved.driving.angles
    clearance = solved.clearance
    leads = [
        clearance.sweeps[index].lead(angles) if clearance and clearance.edge_contact[index] else cycle.lead(angles)
        for index, cycle in enumerate((solved.driving, solved.coasting))
    ]
    least = float(np.fmin.reduce(-(leads[0] + leads[1])))
    return least if np.isfinite(least) else None


def mounted(solved: Solved) -> Mounted:
    pair = solved.pair
    errors = solved.pair.errors
    running = pair.running if solved.touches else None
    skewed = pair.toothing.has_plane_of_action and errors.shaft_angle
    # The closed form is for flanks without relief, which touch each other and not an end of the face.
    is_off_its_path = skewed or any(gear.relief for gear in pair.gears) or not (solved.paths or solved.driving.plane)
    backlash: float | None
    if running and not (pair.has_errors and is_off_its_path):
        backlash = round(running.backlash, 10) + 0.0
    else:
        turn = _free_turn(solved)
        backlash = None if turn is None else round(turn * pair.lever, 10) + 0.0
    return {
        "center_distance": pair.center_distance + errors.center_distance,
        "backlash": backlash,
        "working_pressure_angle": degrees(running.pressure_angle) if running else None,
    }
