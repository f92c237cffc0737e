"""Building a wheel's body from what a design states of it, and choosing what it leaves out."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from math import floor, pi, sin

import numpy as np

from ..design import limits
from ..design.errors import DesignError
from ..design.forms.shafts import Step
from ..design.tables.wheel import GearTable
from .body import SOUND_RIM, Body, Bolts, rim_stations
from .bores import build_opening, chosen_bore, rounded_down
from .layout import rounded_up
from .pair import Pair
from .tooth import Tooth

_THINNEST_RIM, _THINNEST_HUB = 0.5, 0.15  # tooth depths, over the bore
_MOST_ALLOWANCE = 0.5  # modules
USUAL_BORE = 0.45  # of the least root diameter
_BORE_IN_HUB = 0.6  # of a hub that is too thin for the usual bore
_BOLT_WALL = 0.25  # of a hole's diameter: the least metal round it
_THICKEST_SHANK = 11  # modules, which carries what the teeth do
_SHANK_SHOULDER = 0.4  # modules high, at least
_SHANK_LENGTH = 1.5  # diameters
_RUNOUT = 1.0  # modules beside the teeth
_SEAT_SLACK = 1.0  # mm by which a shoulder may stand within the bore's ends, as a rounded place does


def _with_hub(body: Body, stated: GearTable) -> Body:
    name = body.tooth.gear.name
    hub = stated.hub
    if not (hub.diameter and hub.length):
        raise DesignError(
            f"{name}.hub.{'length' if hub.diameter else 'diameter'}", "a hub needs a diameter and a length", "Give both"
        )
    lengths = hub.length * (hub.end != "upper"), hub.length * (hub.end != "lower")
    least = 2 * (body.opening_radius + _THINNEST_HUB * body.tooth.depth)
    most = 2 * body.shoulders[0][np.greater(lengths, 0)].min() - 0.1 * body.tooth.gear.module
    if not least <= hub.diameter <= most:
        cause = "it reaches the teeth" if hub.diameter > most else "it leaves too thin a wall round the bore"
        raise DesignError(f"{name}.hub.diameter", cause, f"Use {1.001 * least:.4g} to {rounded_down(most, 4):g} mm")
    return replace(body, hub_diameter=hub.diameter, hub_lengths=lengths)


def _largest_bore(tooth: Tooth, rim: float = 0.0) -> float:
    """It also leaves a face round the bore, on an end that is grown to that rim."""
    radius = tooth.least_root_radius - _THINNEST_RIM * tooth.depth
    if not rim:
        return 2 * radius
    stations = rim_stations(tooth)
    under_rim = tooth.gear.pitch.offset(stations, tooth.root_heights(stations) - rim)[0]
    grown = Body(tooth, rim=rim)
    return 2 * float(min(radius, under_rim.min(), *(grown.shoulders[0][grown.backs] - _THINNEST_HUB * tooth.depth)))


def _with_rim(body: Body, rim: float) -> Body:
    widest = 2 * body.opening_radius
    tooth = body.tooth
    if (largest := _largest_bore(tooth, rim)) < widest * (1 - 1e-9) or largest <= 0:
        trials = np.linspace(0, rim, 400)
        most = trials[bisect_left(trials, True, 1, key=lambda each: _largest_bore(tooth, each) <= widest) - 1]
        cure = f"Use {rounded_down(most, 3):g} mm or less" if most else "Leave it out"
        cure += f", or keep the bore within {rounded_down(largest, 4):g} mm" if largest > tooth.gear.module else ""
        raise DesignError(f"{tooth.gear.name}.rim", f"it reaches the {'bore' if widest else 'axis'}", cure)
    return replace(body, rim=rim)


def _round_bore(diameter: float, tooth: Tooth) -> float:
    return rounded_down(diameter, 2) if diameter > tooth.gear.module else 0.0


def usual_bore(tooth: Tooth) -> float:
    return _round_bore(min(USUAL_BORE * 2 * tooth.least_root_radius, _largest_bore(tooth)), tooth)


def default_bore(tooth: Tooth, stated: GearTable) -> float:
    """The usual one, unless a hub, bolts or a keyway need another."""
    bore, largest = usual_bore(tooth), _largest_bore(tooth)
    if stated.rim and (within_rim := _largest_bore(tooth, stated.rim)) < largest:
        bore = min(bore, _round_bore(within_rim, tooth))
        largest = within_rim
    if hub := stated.hub.diameter:
        largest = min(largest, hub - 2 * _THINNEST_HUB * tooth.depth)
        bore = bore if bore <= largest else _round_bore(min(_BORE_IN_HUB * hub, largest), tooth)
    if stated.bolts.circle and stated.bolts.diameter:
        largest = min(largest, stated.bolts.circle - (1 + 2 * _BOLT_WALL) * stated.bolts.diameter)
        bore = min(bore, _round_bore(largest - stated.bolts.diameter, tooth))
    return chosen_bore(stated, bore, max(largest, 0))


def _with_bolts(body: Body, stated: GearTable) -> Body:
    name = body.tooth.gear.name
    bolts = stated.bolts
    if not (bolts.count and bolts.diameter and bolts.circle):
        missing = next(key for key, value in bolts if not value)
        raise DesignError(f"{name}.bolts.{missing}", "bolts need a count, a diameter and a circle", "Give all three")
    with_walls = (1 + 2 * _BOLT_WALL) * bolts.diameter
    inner = max(2 * body.opening_radius, body.hub_diameter)
    outer = min(2 * float(body.shoulders[0].min()), _largest_bore(body.tooth) + 2 * _BOLT_WALL * bolts.diameter)
    obstacle = "hub" if body.hub_diameter else "bore"
    if inner + 2 * with_walls > outer:
        largest = (outer - inner) / 2 / (1 + 2 * _BOLT_WALL)
        cure = f"Use a smaller {obstacle}" + (f", or {rounded_down(largest, 2):g} mm or less" if largest > 0.1 else "")
        raise DesignError(
            f"{name}.bolts.diameter", f"the holes have no room between the {obstacle} and the teeth", cure
        )
    if not inner + with_walls <= bolts.circle <= outer - with_walls:
        cause = f"the holes come too near the {obstacle if bolts.circle < inner + with_walls else 'teeth'}"
        cure = f"Use {rounded_up(inner + with_walls, 4):g} to {rounded_down(outer - with_walls, 4):g} mm"
        raise DesignError(f"{name}.bolts.circle", cause, cure)
    apart = (1 + _BOLT_WALL) * bolts.diameter
    if bolts.circle * sin(pi / bolts.count) < apart:
        most = floor(pi / np.arcsin(apart / bolts.circle))
        raise DesignError(f"{name}.bolts.count", "the holes run into each other", f"Use {most} or fewer")
    return replace(body, bolts=Bolts(bolts.count, bolts.diameter, bolts.circle))


def _bore_for_the_shaft(tooth: Tooth, stated: GearTable) -> float:
    """The shaft's diameter in the middle of the wheel. Where that leaves no rim, the teeth are cut on the shaft."""
    seat = stated.shaft_diameter(float(Body(tooth, rim=stated.rim or 0.0).faces.mean())) or 0.0
    return seat if seat <= _largest_bore(tooth, stated.rim or 0.0) or stated.has_keyway else 0.0


def _journals(body: Body, steps: tuple[Step, ...]) -> tuple[Step, ...]:
    """What stands out beyond both ends. A step that is thicker than the roots is necked beside the teeth."""
    tooth = body.tooth
    gear = tooth.gear
    tips = tooth.level(np.array(gear.face), tooth.tip_level)[1]
    if body.herringbone:
        tips = tips[1] * np.array([-1, 1])
    journals = []
    for end, way in enumerate((-1, 1)):
        neck = 2 * float(body.shoulders[0][1 if body.herringbone else end]) - 0.1 * gear.module
        face = way * float(body.ends[end])
        runout = max(way * float(tips[end]), face) + _RUNOUT * gear.module
        for start, stop, diameter in steps:
            near, far = sorted((way * start, way * stop))
            pieces = [(near, runout, neck), (runout, far, diameter)] if diameter > neck else [(near, far, diameter)]
            for low, high, size in pieces:
                low = max(low, near, face)
                high = min(high, far)
                if high - low > limits.FIT:
                    journals.append((min(way * low, way * high), max(way * low, way * high), size))
    return tuple(sorted(journals))


def _on_its_shaft(body: Body, stated: GearTable) -> Body:
    assert stated.shaft
    name = body.tooth.gear.name
    low, high = body.ends.tolist()
    place = f"The {name} stands from z = {low:.5g} to {high:.5g} mm"
    if not body.opening:
        if stated.shaft[0][0] > high + limits.FIT or stated.shaft[-1][1] < low - limits.FIT:
            raise DesignError(f"{name}.shaft", "it does not reach the teeth", f"{place}: run the shaft up to it")
        return replace(body, journals=_journals(body, stated.shaft))
    inset = min(_SEAT_SLACK, (high - low) / 4)
    within = [diameter for start, end, diameter in stated.shaft if end > low + inset and start < high - inset]
    seat = stated.shaft_diameter((low + high) / 2)
    widest = 2 * body.opening_radius if stated.spline.size else (stated.bore or body.bore)
    if seat is None or seat < body.bore - limits.FIT or max(within) > widest + limits.FIT:
        found = "misses" if seat is None else f"has {seat if seat < body.bore else max(within):g} mm in"
        cure = f"{place}: give the shaft {widest:g} mm there, or change {name}.bore"
        raise DesignError(f"{name}.shaft", f"it {found} the bore of {widest:g} mm", cure)
    return body


def _wants_a_shank(tooth: Tooth, stated: GearTable) -> bool:
    """A bevel pinion is made in one piece with its shaft, unless the design says how else it is held."""
    gear = tooth.gear
    is_pinion = gear.is_tapered and gear.sign > 0 and gear.pitch.generator_angle < pi / 4 + 1e-9
    fittings = stated.bore, stated.shaft, stated.has_keyway, stated.flat, stated.spline.size, stated.bolts.circle
    return is_pinion and not any((*fittings, stated.hub.diameter, stated.hub.length))


def _with_shank(body: Body) -> Body:
    """Behind the heel, of a size that bearings have where it is large enough."""
    module = body.tooth.gear.module
    room = min(2 * (float(body.shoulders[0][1]) - _SHANK_SHOULDER * module), _THICKEST_SHANK * module)
    if room < module:
        return body
    diameter = 5.0 * floor(room / 5) if room >= 20 else rounded_down(room, 2)
    return replace(body, hub_diameter=diameter, hub_lengths=(0.0, _SHANK_LENGTH * diameter))


def build_body(pair: Pair, index: int) -> Body:
    return body_of(pair.teeth[index], (pair.design.pinion, pair.design.wheel)[index], pair.is_herringbone)


def body_of(tooth: Tooth, stated: GearTable, herringbone: bool) -> Body:
    """A tapered wheel gets a sound rim behind its heel, where what the design states leaves room for one."""
    gear = tooth.gear
    if gear.is_tapered and stated.rim is None and Body(tooth).backs.any():
        rim = rounded_up(SOUND_RIM * tooth.depth * gear.taper(gear.face[1]), 2)
        with suppress(DesignError):
            return _as_stated(tooth, stated.model_copy(update={"rim": rim}), herringbone)
    return _as_stated(tooth, stated, herringbone)


def _as_stated(tooth: Tooth, stated: GearTable, herringbone: bool) -> Body:
    name, module = tooth.gear.name, tooth.gear.module
    has_shank = _wants_a_shank(tooth, stated)
    bore = 0.0 if has_shank else default_bore(tooth, stated)
    if stated.shaft:
        bore = _bore_for_the_shaft(tooth, stated)
    opening = build_opening(stated, name, _largest_bore(tooth), bore, module)
    body = Body(tooth, opening, stated.chamfer, herringbone=herringbone)
    body = _with_rim(body, stated.rim) if stated.rim else body
    deepest = min(0.7 * tooth.depth, 0.4 * tooth.gear.face_width)
    if stated.chamfer and not 0.01 * module <= stated.chamfer <= deepest:
        cure = f"Use 0, or {0.01 * module:.3g} to {rounded_down(deepest, 3):g} mm"
        raise DesignError(f"{name}.chamfer", "it does not suit these teeth", cure)
    if stated.thickness_allowance and stated.thickness_allowance[1] > _MOST_ALLOWANCE * module:
        cure = f"Use {_MOST_ALLOWANCE * module:.3g} mm or less; it is in mm, not µm"
        raise DesignError(f"{name}.thickness_allowance", "it takes a third of the tooth or more", cure)
    if stated.hub.diameter or stated.hub.length:
        body = _with_hub(body, stated)
    elif has_shank:
        body = _with_shank(body)
    if any(value for _, value in stated.bolts):
        body = _with_bolts(body, stated)
    if stated.shaft:
        body = _on_its_shaft(body, stated)
    if stated.spline.size and (stated.spline.length or 0) > body.bore_length * (1 + 1e-9):
        cure = f"Use {rounded_down(body.bore_length, 4):g} mm or less, or add a hub"
        raise DesignError(f"{name}.spline.length", "it is longer than the bore", cure)
    return body
