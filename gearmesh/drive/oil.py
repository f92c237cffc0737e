"""The grade of oil that suits a pair."""

from math import log, sqrt

from ..design.standards.oils import viscosity_at
from ..design.tables.load import USUAL_OIL_TEMPERATURE
from ..meshing.solved import Solved

GEAR_OILS = 68, 100, 150, 220, 320, 460, 680  # the ISO VG in which gear oils are sold


def recommended_grade(solved: Solved, temperature: float) -> int:
    """The ISO VG for oil that runs at so many °C.

    Our rule of thumb asks for 500 / √v cSt at 40 °C, with the pitch line's speed v in m/s, of oil that runs at the
    usual temperature. A hotter oil must be as thick as that one when it runs.
    """
    speed = solved.duty.angular_speed * solved.pair.mean_radii[0] / 1000
    wanted = viscosity_at(min(max(500 / sqrt(speed), 10), 1500), USUAL_OIL_TEMPERATURE)
    return min(GEAR_OILS, key=lambda grade: abs(log(viscosity_at(grade, temperature) / wanted)))
