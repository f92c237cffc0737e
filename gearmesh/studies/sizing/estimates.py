"""Closed forms that say how the torque that a pair carries goes with its shape and its size.

They are Hertz's pressure and a cantilever's stress. They only steer: the search sets their level by its ratings.
"""

from collections.abc import Callable
from math import pi
from typing import Any

import numpy as np

from ...design.racks import rack_figures
from ...design.standards.accuracy import center_distance_tolerance
from ...geometry.relief import USUAL_END_LENGTH
from ...geometry.vectors import Array
from ...mechanics.hertz import contact_modulus, hertz_line
from ...rating import limits
from ...rating.rating import least_safeties
from ...rating.stresses import is_soft
from .demand import Demand
from .shapes import Shapes

_RUN_IN = 0.5  # of the pressure as cut
_LINE_LOAD = 2.0  # the load factors of a line of contact, over its contact ratio
_LEWIS = 3.0  # a tooth's root stress, per F / (b m)
_CARRYING_FACE = 3.0  # modules of a tooth's length that bear a point's force
_ARC_ROOM = 0.37  # modules from the contact to the nearer end of its arc


def _ellipse(least: Array, most: Array, force: Array, modulus: float) -> Array:
    """Hertz's peak pressure in MPa between two relative curvatures, by Hamrock and Brewe's fit."""
    slender = 1.0339 * (most / least) ** 0.636
    integral = 1.0003 + 0.5968 * least / most
    short = np.cbrt(3 * integral * force / (pi * slender * modulus * (least + most)))
    return np.asarray(1.5 * force / (pi * slender * short**2))


def _allowed(demand: Demand) -> Array:
    """In MPa, on the flanks and in the roots of the weaker wheel."""
    design = demand.sample
    found = []
    for body, material in enumerate(limits.materials(design)):
        cycles = limits.load_cycles(design, body)
        on_flank = limits.flank_factors(material, cycles, {})
        on_root = limits.root_factors(design, material, cycles, limits.BLUNT_NOTCH, 4)
        found.append((limits.flank_limit(material, on_flank), limits.root_limit(material, on_root)))
    return np.min(found, axis=0) / least_safeties(design)[:, 0]


def _by_value(values: Array, function: Callable[[float], Any], count: int = 40) -> Array:
    """A slow function of one figure, looked up at some of them."""
    knots = np.geomspace(values.min(), values.max(), count)
    return np.interp(values, knots, [function(each) for each in knots])


def _of_arcs(demand: Demand, shapes: Shapes, force: Array, modulus: float) -> tuple[Array, Array]:
    """The pressure as cut in MPa, and the force on one contact in N."""
    design = demand.sample

    def across(module: float) -> float:
        rack = rack_figures(design.rack, module)
        return (1 / rack.head_radius - 1 / rack.root_radius) / module

    lines = 2 if demand.rack.kind == "two-line" else 1
    on_one = force / np.maximum(lines * shapes.overlap * (1 - 2 * USUAL_END_LENGTH) - 1, 1)
    least, most = np.sort([shapes.curvature, _by_value(shapes.module, across)], axis=0)

    # The center distance's tolerance moves the contact towards the end of its arc, where its pressure doubles.
    span = np.where(shapes.kind > 0, shapes.diameter / 2, shapes.center_distance)
    tolerance = _by_value(span, lambda each: center_distance_tolerance(design.accuracy.grade, each, True))
    climb = tolerance * demand.rack.head_radius / (demand.rack.root_radius - demand.rack.head_radius)
    edge_factor = 1 + np.minimum(climb / (_ARC_ROOM * shapes.module), 1)
    return edge_factor * _ellipse(least, most, on_one, modulus), on_one


def margins(demand: Demand, shapes: Shapes) -> Array:
    """(2, shapes): the logarithm of the torque that the flanks and the roots allow, over the demand's."""
    if not len(shapes):
        return np.zeros((2, 0))
    design = demand.sample
    both = design.pinion.material, design.wheel.material
    modulus = contact_modulus(*(figure for each in both for figure in (each.elastic_modulus, each.poisson_ratio)))
    run_in = _RUN_IN if is_soft(design) and design.load.running_in != 0 else 1.0
    force = 1000 * demand.torque / demand.halves / shapes.lever
    length = _CARRYING_FACE * shapes.module
    power = 1 / 3  # of the torque, by which the pressure grows
    if demand.is_involute and not demand.shaft_angle:
        length = shapes.face_width
        power = 0.4
        pressure = hertz_line(shapes.curvature, _LINE_LOAD * force / length, modulus)[1]
    elif demand.is_involute:
        least = np.maximum(shapes.side_curvature, 1e-4 * shapes.curvature)
        pressure = run_in * _ellipse(least, shapes.curvature, force, modulus)
    else:
        as_cut, force = _of_arcs(demand, shapes, force, modulus)
        pressure = run_in * as_cut
    stress = _LEWIS * force / (length * shapes.module)
    flank, root = _allowed(demand)
    return np.array([np.log(flank / pressure) / power, np.log(root / stress)])
