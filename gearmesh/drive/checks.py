"""Each part of a drive against its limit. The torque is the nominal one times the application factor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from ..design.standards.keyways import standard_key
from ..design.tables.load import LoadTable
from ..geometry.layout import find_root
from . import bearings
from .bearings import BearingLoad
from .drive import Drive
from .fatigue import fatigue_safety
from .heat import HOTTEST, HeatBalance, shaft_speed
from .room import collisions
from .shaft import BentShaft, Shaft

LEAST_STATIC_SAFETY = 1.5  # of a bearing; our own choice
KEY_PRESSURE = 120.0  # MPa that a key in a steel hub may bear; our own choice
LONGEST_KEY = 2.0  # diameters; the shaft twists away under any more of it


@dataclass(frozen=True)
class Check:
    kind: str  # bearing, shaft, key, heat, scuffing or collision
    wheel: str | None  # its name
    words: str  # how the part stands, such as "the pinion's shaft has a fatigue safety of 1.2 where 1.5 is asked"
    margin: float  # the torque that it bears for the stated life, over the stated torque
    life_exponent: float = inf  # its life falls as this power of the torque

    def margin_for(self, life_share: float) -> float:
        """For so many times the stated life."""
        return float(self.margin * life_share ** (-1 / self.life_exponent))


class BearingDuty(NamedTuple):
    """In the direction of turning that is the harder on it."""

    load: BearingLoad
    life: float  # hours
    static_safety: float
    slope: float  # radians
    is_reversed: bool


class Notch(NamedTuple):
    kind: str  # keyway, seat or shoulder
    z: float
    diameter: float
    safety: float


def bearing_duty(ways: Sequence[BentShaft], index: int, speed: float) -> BearingDuty:
    """Of a shaft's first or second bearing, at a speed in rpm. `ways` has the shaft turning forward, and then back."""
    bearing = ways[0].shaft.bearings[index]
    loads = [bent.bearing_loads[index] for bent in ways]
    slope = max(bent.slope_at(bearing) for bent in ways)
    size = bearing.size
    if not size:
        return BearingDuty(max(loads), inf, inf, slope, max(loads) > loads[0])
    lives = [bearings.life(size, load, speed) for load in loads]
    worse = int(np.argmin(np.multiply(lives, [1, 1 + 1e-6][: len(lives)])))
    heaviest = max(bearings.static_load(size, load) for load in loads)
    return BearingDuty(loads[worse], lives[worse], size.static_capacity / (heaviest or 1e-30), slope, bool(worse))


def _notches(shaft: Shaft) -> Iterator[tuple[str, float, float]]:
    """Kind, z and diameter. A seat's or a keyway's notch is judged at both its ends and in its middle."""
    beam = shaft.beam
    body = shaft.body
    for node in np.flatnonzero(np.diff(beam.diameter)) + 1:
        is_under_the_teeth = shaft.carries_the_teeth and body.faces[0] + 1e-6 < beam.z[node] < body.faces[1] - 1e-6
        if not is_under_the_teeth:
            yield "shoulder", float(beam.z[node]), float(beam.diameter[node - 1 : node + 1].min())
    for bearing in shaft.bearings:
        seat = shaft.stated.shaft_diameter(bearing.place) or 0.0
        yield from (("seat", z, seat) for z in (bearing.place, *(bearing.ring or ())[:2]))
    if shaft.carries_the_teeth:  # the roots of the teeth notch it as a keyway does
        yield from (("keyway", float(beam.z[node]), float(beam.diameter[node])) for node in shaft.loaded_nodes)
    else:
        yield from (("seat", float(z), body.bore) for z in (shaft.middle, *body.ends))
    yield "keyway", shaft.coupling, shaft.stated.shaft_diameter(shaft.coupling) or 0.0


def weakest_notch(ways: Sequence[BentShaft]) -> Notch:
    """In either direction of turning."""
    shaft = ways[0].shaft
    moments = np.max([np.abs(bent.bending.moment).max(axis=0) for bent in ways], axis=0)
    torques = np.pad(np.max([np.abs(bent.torques) for bent in ways], axis=0), 1)
    notches = []
    for kind, z, diameter in _notches(shaft):
        node = shaft.node(z)
        safety = fatigue_safety(shaft.steel, kind, diameter, moments[node], torques[node : node + 2].max())
        notches.append(Notch(kind, z, diameter, safety))
    return min(notches, key=lambda notch: notch.safety)


def key_length(torque: float, bore: float, height: float) -> float:
    """In mm, the straight length at which a key's side bears `KEY_PRESSURE` under a torque in N·mm."""
    return 4 * torque / (bore * height * KEY_PRESSURE)


def key_pressure(bent: BentShaft) -> float | None:
    """In MPa, on half the height of a round-ended key as long as the bore. None for a wheel with no key."""
    body, stated = bent.shaft.body, bent.shaft.stated
    if not stated.has_keyway:
        return None
    key = standard_key(body.bore) if stated.has_standard_keyway else None
    width = key.width if key else stated.keyway.width or 0.0
    # A key stands about 0.4 of its height in the hub.
    height = key.height if key else (stated.keyway.depth or 0.0) / 0.4
    length = min(max(body.bore_length - width, body.bore_length / 4), LONGEST_KEY * body.bore)
    return KEY_PRESSURE * key_length(abs(bent.load.torque), body.bore, height) / length


def _hours(life: float) -> str:
    return f"{float(f'{life:.3g}'):,.0f}" if life >= 100 else f"{life:.2g}"


def _bearing_checks(ways: Sequence[BentShaft], index: int, speed: float, life: float) -> Iterator[Check]:
    shaft = ways[0].shaft
    bearing = shaft.bearings[index]
    size = bearing.size
    if not size:
        return
    duty = bearing_duty(ways, index, speed)
    part = f"the {shaft.name}'s bearing {size.designation} at {bearing.place:g} mm"

    def lacking(log_margin: float) -> float:
        load = BearingLoad(*np.exp(log_margin) * np.array(duty.load))
        return float(np.log(bearings.life(size, load, speed) / life))

    if duty.life < inf:
        way = ", turning the other way," if duty.is_reversed else ""
        words = f"{part} lasts {_hours(duty.life)} h{way} where {_hours(life)} are asked"
        margin = float(np.exp(find_root(lacking, -60, 60, 1e-9)))
        yield Check("bearing", shaft.name, words, margin, bearings.life_exponent(size))
    words = f"{part} has a static safety of {duty.static_safety:.3g} where {LEAST_STATIC_SAFETY:g} is asked"
    yield Check("bearing", shaft.name, words, duty.static_safety / LEAST_STATIC_SAFETY)
    allowed = bearings.permissible_slope(size)
    words = f"the shaft slopes by {1000 * duty.slope:.3g} mrad in {part}, where {1000 * allowed:g} are allowed"
    yield Check("shaft", shaft.name, words, allowed / (duty.slope or 1e-30))
    if speed > size.speed_limit:
        yield Check("bearing", shaft.name, f"{part} runs at {speed:.0f} rpm, over its {size.speed_limit:g}", 0.0)


def shaft_checks(ways: Sequence[BentShaft], speed: float, load: LoadTable) -> Iterator[Check]:
    """Of one shaft with its bearings and its key, at a speed in rpm."""
    name = ways[0].shaft.name
    for index in (0, 1):
        yield from _bearing_checks(ways, index, speed, load.life)
    notch = weakest_notch(ways)
    words = (
        f"the {name}'s shaft has a fatigue safety of {np.floor(100 * notch.safety) / 100:.2f} at the {notch.kind} at "
        f"{notch.z:.4g} mm, where {load.shaft_safety:g} is asked"
    )
    yield Check("shaft", name, words, notch.safety / load.shaft_safety)
    if pressure := max(key_pressure(bent) or 0.0 for bent in ways):
        words = f"the {name}'s key bears {pressure:.0f} MPa where {KEY_PRESSURE:g} are allowed"
        yield Check("key", name, words, KEY_PRESSURE / pressure)


def _heat_check(heat: HeatBalance) -> Iterator[Check]:
    if (torque := heat.thermal_torque) is None:
        return
    limit = heat.housing.oil_limit
    if not heat.sets_the_temperature:
        words = f"the housing sheds the losses of {heat.power(torque) / 1000:.3g} kW with its oil at {limit:g} °C"
    else:
        reached = f"over {HOTTEST:g}" if heat.temperature is None else f"{np.ceil(heat.temperature):.0f}"
        words = f"the oil runs at {reached} °C where {limit:g} are allowed"
    yield Check("heat", None, words, torque / heat.solved.duty.torque)


def drive_checks(drive: Drive) -> list[Check]:
    """Of all that the design states beyond its teeth."""
    pair = drive.pair
    checks = [
        Check("collision", name, f"{part} runs into {obstacle}", 0.0)
        for name, part, obstacle in collisions(pair, drive.solved.bodies, drive.shafts)
    ]
    for body, shaft in enumerate(drive.shafts):
        if shaft:
            ways = drive.both_ways(shaft, drive.peak_torque)
            checks += shaft_checks(ways, shaft_speed(pair, body), pair.design.load)
    return [*checks, *_heat_check(drive.heat)]
