"""Closed forms that say how the torque that a pair carries goes with its shape and its size.

They are Hertz's pressure and a cantilever's stress. They only steer: the search sets their level by its ratings.
"""

from collections.abc import Callable
from functools import cache
from math import pi
from typing import Any

import numpy as np

from ...design.racks import RackFigures, rack_figures
from ...design.standards.accuracy import center_distance_tolerance
from ...geometry.novikov.rack import build_rack
from ...geometry.relief import USUAL_END_LENGTH
from ...geometry.vectors import Array, Mask
from ...mechanics.beam import bow
from ...mechanics.hertz import contact_modulus, hertz, hertz_line
from ...rating import limits
from ...rating.rating import least_safeties
from ...rating.stresses import is_soft
from .demand import Demand
from .shapes import Shapes

_RUN_IN = 0.7  # of the pressure as cut
_LINE_LOAD = 2.0  # the load factors of a line of contact, over its contact ratio
_LEWIS = 3.0  # a tooth's root stress, per F / (b m)
_CARRYING_FACE = 3.0  # modules of a tooth's length that bear a point's force
_SPAN = 1.25  # faces between the pinion's bearings
_GIVE = 0.0025  # modules by which a flank gives way or wears


def _peak_pressure(least: Array, most: Array, force: Array, modulus: float) -> Array:
    """Hertz's, in MPa, by Hamrock and Brewe's fit."""
    slender = 1.0339 * (most / least) ** 0.636
    integral = 1.0003 + 0.5968 * least / most
    short = np.cbrt(3 * integral * force / (pi * slender * modulus * (least + most)))
    return np.asarray(1.5 * force / (pi * slender * short**2))


def _modulus(demand: Demand) -> float:
    both = demand.sample.pinion.material, demand.sample.wheel.material
    return contact_modulus(*(figure for each in both for figure in (each.elastic_modulus, each.poisson_ratio)))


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


def _across_the_arcs(demand: Demand, shapes: Shapes) -> tuple[Array, Array]:
    """The relative curvature in 1/mm, and the room in mm from the contact to the nearest end of an arc."""
    modules, of_each = np.unique(shapes.module, return_inverse=True)
    by_module = [rack_figures(demand.sample.rack, module) for module in modules]

    @cache
    def in_modules(figures: RackFigures) -> tuple[float, float]:
        arcs = [piece for profile in build_rack(figures).profiles for piece in profile if piece.nominal is not None]
        room = min(arc.speed * abs(end - (arc.nominal or 0.0)) for arc in arcs for end in arc.bounds)
        return 1 / figures.head_radius - 1 / figures.root_radius, room

    curvature, room = np.array(list(map(in_modules, by_module)))[of_each].T
    return curvature / shapes.module, room * shapes.module


def _unit_half_width(along: float) -> float:
    """Hertz's semi-axis across the teeth, where the force, E* and the relative curvature across them are all 1."""
    contact = hertz(min(along, 1), max(along, 1), 1, 1)
    return float(contact.semi_major if along > 1 else contact.semi_minor)


def patch_fill(demand: Demand, shapes: Shapes) -> Array:
    """The width of Hertz's patch over its room on the arcs, with the whole torque on one contact.

    It can set a pair's size, so the fit that serves for the pressure, 2 % off here, would not do.
    """
    if demand.is_involute or not len(shapes):
        return np.zeros(len(shapes))
    across, room = _across_the_arcs(demand, shapes)
    force = 1000 * (demand.sample.load.stated_torque or 0.0) / demand.halves / shapes.lever
    scale = np.cbrt(force / (_modulus(demand) * across))
    return np.asarray(scale * _by_value(shapes.curvature / across, _unit_half_width, count=80) / room)


def patch_fits(demand: Demand, shapes: Shapes) -> Mask:
    """Whether Hertz's patch lies within the arcs. `analyze` warns if not."""
    return patch_fill(demand, shapes) < 1


def _contacts(demand: Demand, shapes: Shapes, is_worn: bool) -> Array:
    """That share the force: the fewest of the cycle as cut, and their mean once wear has evened them out."""
    lines = 2 if demand.rack.kind == "two-line" else 1
    mean = lines * shapes.overlap * (1 - 2 * USUAL_END_LENGTH)
    return np.maximum(mean if is_worn else mean - 1, 1)


def _crowding(demand: Demand, shapes: Shapes, force: Array) -> Array:
    """The factor by which a slender pinion's bow crowds the force in N onto some contacts."""
    modulus = demand.sample.pinion.material.elastic_modulus
    return np.asarray(1 + bow(force, _SPAN * shapes.face_width, shapes.pinion_root, modulus) / (_GIVE * shapes.module))


def _arc_pressure(demand: Demand, shapes: Shapes, force: Array) -> Array:
    """In MPa as cut, under the force on one contact in N."""
    across, room = _across_the_arcs(demand, shapes)
    least, most = np.sort([shapes.curvature, across], axis=0)

    # The center distance's tolerance moves the contact towards the end of its arc, where its pressure doubles.
    span = np.where(shapes.kind > 0, shapes.diameter / 2, shapes.center_distance)
    tolerance = _by_value(span, lambda each: center_distance_tolerance(demand.sample.accuracy.grade, each, True))
    climb = tolerance * demand.rack.head_radius / (demand.rack.root_radius - demand.rack.head_radius)
    edge_factor = 1 + np.minimum(climb / room, 1)
    return np.asarray(edge_factor * _peak_pressure(least, most, force, _modulus(demand)))


def margins(demand: Demand, shapes: Shapes) -> Array:
    """(2, shapes): the logarithm of the torque that the flanks and the roots allow, over the demand's."""
    if not len(shapes):
        return np.zeros((2, 0))
    is_worn = is_soft(demand.sample) and demand.sample.load.running_in != 0
    run_in = _RUN_IN if is_worn else 1.0
    force = 1000 * demand.torque / demand.halves / shapes.lever
    length = _CARRYING_FACE * shapes.module
    power = 1 / 3  # of the torque, by which the pressure grows
    if demand.is_involute and not demand.shaft_angle:
        length = shapes.face_width
        power = 0.4
        pressure = hertz_line(shapes.curvature, _LINE_LOAD * force / length, _modulus(demand))[1]
    elif demand.is_involute:
        least = np.maximum(shapes.side_curvature, 1e-4 * shapes.curvature)
        pressure = run_in * _peak_pressure(least, shapes.curvature, force, _modulus(demand))
    else:
        force = force * _crowding(demand, shapes, force) / _contacts(demand, shapes, is_worn)
        pressure = run_in * _arc_pressure(demand, shapes, force)
    stress = _LEWIS * force / (length * shapes.module)
    flank, root = _allowed(demand)
    return np.array([np.log(flank / pressure) / power, np.log(root / stress)])
