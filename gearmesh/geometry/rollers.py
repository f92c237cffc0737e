"""The rollers (3), (5): helical tools that lie along a wheel's generator and roll its teeth."""

from dataclasses import replace
from math import radians

import numpy as np

from .gear import Blank, Gear
from .pair import Pair, Shaft
from .vectors import Array

_FEWEST_TEETH = 16  # a roller's size does not enter the flank, so any that can carry teeth will do
_TIP_FLAT = radians(6)  # the rounded tip stops this short of its crest, to leave a land


def roller(pair: Pair, index: int) -> tuple[Gear, Shaft]:
    """The roller of the pinion (0) or the wheel (1), and its shaft in that wheel's own frame.

    It is the flank's formula with δ = 0, on the other side of the pitch plane. It has the throat module,
    so it matches the teeth at the throat. At angle 0 it is in mesh with its wheel at angle 0.
    """
    gear = pair.gears[index]
    *flank, crest = (piece.complement() for piece in reversed(pair.rack.profiles[index]))
    half = min(gear.face_width, 12 * gear.throat_module) / 2
    teeth = max(gear.teeth, _FEWEST_TEETH)
    helix_angle = gear.sign * gear.roller_angle
    blank = Blank.from_throat(-gear.sign, teeth, gear.throat_module, helix_angle, gear.roller_angle, "normal")
    profile = (*flank, replace(crest, name="crest", end=crest.end - _TIP_FLAT))
    tool = Gear.on(blank, gear.throat_module, (-half, half), profile)
    distance = gear.sign * (gear.pitch.throat_radius + tool.pitch.throat_radius)
    return tool, Shaft(gear.sign * gear.pitch.generator_angle, np.array([[0.0], [distance], [0.0]]))


def roller_pose(pair: Pair, index: int, angle: float) -> Array:
    """As `Pair.pose`, for the roller of a wheel that stands at that angle."""
    tool, shaft = roller(pair, index)
    mount = pair.shafts[index]
    placed = replace(shaft, tilt=mount.tilt + shaft.tilt, origin=mount.place(shaft.origin))
    return placed.matrix(-tool.sign * angle * pair.gears[index].teeth / tool.teeth, pair.mirror)
