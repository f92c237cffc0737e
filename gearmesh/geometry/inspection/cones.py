"""The cones to which a bevel or hypoid blank is turned."""

from math import atan2, degrees
from typing import NamedTuple

import numpy as np

from ..gear import Gear
from ..tooth import Tooth
from ..vectors import Array
from .sections import tip_line


class Cone(NamedTuple):
    """Through a line's two ends, at the toe and at the heel."""

    angle: float  # degrees, to the axis
    bulge: float  # mm by which the line stands out of the cone at most; negative where it sags into it


def _cone_through(radius: Array, z: Array) -> Cone:
    angle = atan2(radius[-1] - radius[0], z[-1] - z[0])
    outside = (radius - radius[0]) * np.cos(angle) - (z - z[0]) * np.sin(angle)
    return Cone(degrees(angle), float(outside[np.abs(outside).argmax()]))


def face_cone(tooth: Tooth) -> Cone:
    return _cone_through(*tip_line(tooth, 9))


def root_cone(tooth: Tooth) -> Cone:
    return _cone_through(*tooth.level(np.linspace(*tooth.gear.face, 9), tooth.root_height))


def pitch_angle(gear: Gear, station: float) -> float:
    """In degrees, between the axis and the cone that touches the pitch surface at a station."""
    at = gear.pitch.meridian(station)
    return abs(degrees(atan2(at.tangent_radial, at.tangent_axial)))


def outer_cone_distance(gear: Gear) -> float:
    """In mm, from the apex of the cone that touches the pitch surface at mid-face, to the heel."""
    at = gear.pitch.meridian(gear.mid_face)
    return float(at.radius / at.tangent_radial + at.stretch * gear.face_width / 2)
