"""What an involute pair has beyond a Novikov one: its circles, zones and lines of contact."""

from math import acos, cos, degrees, sin

import numpy as np

from ...geometry.involute.toothing import involutes_of
from ...geometry.pair import Pair
from ...mechanics.zones import theta
from ...meshing.solved import Solved
from ...meshing.zones import from_pitch_point
from ..results import LineContact, ToothingGeometry, ToothingMeshing, Zones
from .answers import Answers


def involute_geometry(pair: Pair) -> ToothingGeometry:
    involutes = involutes_of(pair.toothing)
    pinion = involutes[0]
    return {
        "profile_shifts": list(pair.layout.profile_shifts),
        "tip_shortening": list(pair.toothing.tip_shortening),
        "transverse_modules": [each.transverse_module for each in involutes],
        "pitch_diameters": [2 * each.radius for each in involutes],
        "working_diameters": [2 * each.working_radius for each in involutes],
        "base_diameters": [2 * each.base_radius for each in involutes],
        "tip_thicknesses": [each.tip_thickness for each in involutes],
        "undercut": [each.undercut for each in involutes],
        "working_pressure_angle": degrees(pinion.working_angle) if pair.toothing.has_plane_of_action else None,
        "working_normal_pressure_angle": 90 - degrees(acos(sin(pinion.working_angle) * cos(pinion.base_helix_angle))),
    }


def _mounted_radii(pair: Pair) -> tuple[float, ...]:
    return pair.running.working_radii if pair.has_errors and pair.running else pair.layout.working_radii


def signed_zones(pair: Pair) -> tuple[list[float], float, float]:
    """Belyaev's Θ, the approach and the recess, as mounted. A zone stops where the mate's involute does.

    With the pitch point off the path one zone is negative, and only their sum has a meaning.
    """
    thetas = []
    shares = []
    radii = _mounted_radii(pair)
    for each, radius in zip(involutes_of(pair.toothing), radii, strict=True):
        addendum = (each.tip_radius - radius) or 1e-12
        angles = acos(min(each.base_radius / radius, 1)), each.transverse_angle, each.blank.helix_angle
        thetas.append(float(theta(2 * radius / addendum, *angles)))
        # On crossed shafts the point runs square to the lines, and so crosses more of them.
        slant = 1.0 if pair.toothing.has_plane_of_action else cos(each.base_helix_angle) ** -2
        shares.append(slant * thetas[-1] * addendum / pair.module)
    recess, approach = np.minimum(shares, from_pitch_point(pair, radii)[1][::-1])
    return thetas, float(approach), float(recess)


def zones(pair: Pair) -> Zones:
    thetas, approach, recess = signed_zones(pair)
    on_path = min(approach, recess) > -1e-9
    heads = (
        each.tip_radius >= radius
        for each, radius in zip(involutes_of(pair.toothing), _mounted_radii(pair), strict=True)
    )
    return {
        "theta": [each if has_head else None for each, has_head in zip(thetas, heads, strict=True)],
        "approach": max(approach, 0.0) if on_path else None,
        "recess": max(recess, 0.0) if on_path else None,
    }


def involute_meshing(solved: Solved) -> ToothingMeshing:
    plane = solved.driving.plane
    lines = solved.lines
    pair = solved.pair
    found: ToothingMeshing = {
        "transverse_contact_ratio": plane.transverse_contact_ratio if plane and solved.touches else None,
        "zones": zones(pair) if solved.touches else {"theta": [None, None], "approach": None, "recess": None},
    }
    if not lines:
        return found | {"line_contact": None}
    # It is for a pitch point that carries, and for lines that never all vanish.
    peak = lines.peak_pressure
    start, end = lines.plane.rolls
    roll = lines.plane.pitch_roll
    nominal = float(lines.pressure(np.array(roll), lines.nominal_length)) if peak and start <= roll <= end else None
    line_contact: LineContact = {
        "nominal_length": lines.nominal_length,
        "least_length": lines.length_range[0],
        "greatest_length": lines.length_range[1],
        "nominal_pressure": nominal,
        "peak_pressure": peak,
        "loss_factor": lines.loss_factor,
    }
    return found | {"line_contact": line_contact}


class InvoluteAnswers(Answers):
    def geometry(self) -> ToothingGeometry:
        return involute_geometry(self.solved.pair)

    def meshing(self) -> ToothingMeshing:
        return involute_meshing(self.solved)

    def overlap(self) -> float | None:
        return self.solved.pair.overlap if self.solved.driving.plane else None
