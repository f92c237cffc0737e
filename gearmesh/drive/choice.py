"""The least shafts, bearings and keys that last and keep the contact on its arcs.

Sizes of bearing are tried from the smallest up, each with the shaft that goes with it. Nothing here loads the teeth.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, inf
from typing import Any, NamedTuple

import numpy as np

from ..design.errors import DesignError
from ..design.findings import Finding, note
from ..design.model import WHEELS, Design, flatten
from ..design.standards.bearings import BearingSize, bearing_sizes
from ..design.standards.keyways import LEAST_KEYED_BORE, standard_key
from ..design.tables.wheel import GearTable
from ..geometry.body import SOUND_RIM, Body
from ..geometry.fittings import body_of
from .checks import LONGEST_KEY, Check, key_length, shaft_checks
from .contact_shift import ContactShift
from .drive import Drive
from .fatigue import fatigue_safety
from .heat import shaft_speed
from .housing import Mounting, exact_drive, housing_and_oil
from .layouts import Layout, Surroundings
from .room import Room, cylinder_outline, shaft_outlines, wheel_outline
from .shaft import Shaft

ON_THE_ARCS = ContactShift(0.1, 1.5)  # in modules and in tolerances of the lead, for both shafts; our own choice
SHAFT_KEYS = ("shaft", "bearings", "bearing_sizes", "bearing_capacities", "bearing_arrangement", "coupling")
_SERIES = ("62", "63", "302", "303", "322", "323")
_SHAFT_ENDS = (*range(6, 13), 14, 16, 18, 19, 20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48, *range(50, 121, 5))
_SPARE = 1.05  # of each margin
_THICKEST = 1.5  # times the least bore that lasts: no thicker shaft is made for stiffness alone
_AS_STIFF = 1.15  # times the least shift that any size has


class _Trial(NamedTuple):
    shaft: Shaft
    changes: dict[str, Any]  # the wheel's own keys
    weakest: Check
    excess: float  # of the contact's shift, over this shaft's share

    @property
    def lasts(self) -> bool:
        return self.weakest.margin >= _SPARE

    @property
    def bore(self) -> float:
        return max(bearing.size.bore for bearing in self.shaft.bearings if bearing.size)


def _changed(stated: GearTable, changes: dict[str, Any]) -> GearTable:
    return GearTable.model_validate(stated.model_dump(exclude_unset=True, exclude_none=True) | changes)


@dataclass(frozen=True)
class _Chooser:
    """For one wheel."""

    drive: Drive
    index: int
    allowed: ContactShift
    must_straddle: bool

    @property
    def name(self) -> str:
        return WHEELS[self.index]

    @property
    def stated(self) -> GearTable:
        return (self.drive.pair.design.pinion, self.drive.pair.design.wheel)[self.index]

    @cached_property
    def torque(self) -> float:
        """In N·mm, on this wheel."""
        return max(
            abs(self.drive.tooth_force(self.index, self.drive.peak_torque, side).torque) for side in self.drive.sides
        )

    @cached_property
    def coupling(self) -> float:
        """The diameter of the least shaft end that bears the torque at its keyway and its shoulder."""
        least = _SPARE * self.drive.pair.design.load.shaft_safety
        steel = self.stated.shaft_steel or "carbon"
        lasting = (end for end in _SHAFT_ENDS if fatigue_safety(steel, "shoulder", end, 0.0, self.torque) >= least)
        return float(next(lasting, inf))

    @cached_property
    def room(self) -> Room:
        """A mate that has no shaft yet is left room for the least one."""
        drive = self.drive
        mate = drive.solved.bodies[1 - self.index]
        outlines = wheel_outline(mate)
        if shaft := drive.shafts[1 - self.index]:
            outlines += shaft_outlines(shaft)
        else:
            other = replace(self, index=1 - self.index)
            start = mate.ends[0] if other.layouts[0].is_overhung else mate.ends[0] - self.reach
            diameter = min(1.25 * max(other.coupling, 15.0), 2 * mate.tooth.least_root_radius)
            outlines.append(cylinder_outline((start, mate.ends[1] + self.reach, diameter)))
        return Room.beside_mate(drive.pair, self.index, outlines)

    @property
    def reach(self) -> float:
        return 2 * max(body.tooth.greatest_tip_radius for body in self.drive.solved.bodies) + 40

    @property
    def layouts(self) -> list[Layout]:
        """The most fitting first. The smaller wheel of a bevel pair points at its mate's shaft."""
        pair = self.drive.pair
        way = -1 if self.index and pair.is_cylindrical else 1
        if self.stated.coupling is not None:
            way = 1 if self.stated.coupling > self.drive.solved.bodies[self.index].faces.mean() else -1
        ways = [way] if self.stated.coupling is not None else [way, -way]
        straddled = [Layout(False, each) for each in ways]
        if self.must_straddle and not self.index:
            return straddled
        if pair.is_tapered and self.index == int(pair.wheel.teeth < pair.pinion.teeth):
            return [Layout(True, 1)]
        return straddled + [Layout(True, each) for each in ways]

    def _body(self, stated: GearTable) -> Body:
        pair = self.drive.pair
        return body_of(pair.teeth[self.index], stated, pair.is_herringbone)

    def _key_hub(self, body: Body, way: int) -> dict[str, Any] | None:
        """What a wheel needs for its key to bear: nothing, or a hub. None if no key in this bore will do."""
        key = standard_key(body.bore)
        if not key or (straight := _SPARE * key_length(self.torque, body.bore, key.height)) > LONGEST_KEY * body.bore:
            return None
        if (lacking := max(straight + key.width, 0.8 * body.bore * (not body.bolts)) - body.bore_length) <= 0:
            return {}
        if self.stated.hub.diameter:
            return {} if body.bore_length >= straight + key.width else None
        hub = {"diameter": ceil(1.6 * body.bore), "length": ceil(lacking), "end": "upper" if way > 0 else "lower"}
        return {"hub": hub}

    def _seats(self, size: BearingSize, way: int) -> Iterator[dict[str, Any]]:
        """How the wheel may sit on the shaft: keyed with a sound rim, or else cut on it."""
        stated = self.stated
        has_joint = stated.has_keyway or stated.spline.size or stated.flat or stated.bolts.circle
        is_keyed = not (stated.spline.size or stated.flat or stated.bolts.circle)
        keyed = {} if has_joint else {"keyway": "standard"}
        if stated.bore == 0 or not is_keyed or (stated.bore and stated.bore < LEAST_KEYED_BORE):
            yield {}
            return
        least = 2.0 * ceil(size.shoulder / 2)
        for bore in [{}] if stated.bore else [{"bore": float(ceil(least * more))} for more in (1, 1.2, 1.5)]:
            with suppress(DesignError):
                body = self._body(_changed(stated, bore | keyed))
                hub = self._key_hub(body, way)
                sound = min(SOUND_RIM * body.tooth.depth, replace(body, opening=()).least_rim)
                if hub is not None and (stated.bore or body.least_rim >= sound * (1 - 1e-9)):
                    yield bore | keyed | hub
        yield keyed if stated.bore or has_joint else {"bore": 0.0}

    def _judged(self, changes: dict[str, Any]) -> _Trial:
        drive = self.drive
        stated = _changed(self.stated, changes)
        shaft = Shaft(self._body(stated), stated)
        ways = drive.both_ways(shaft, drive.peak_torque)
        checks = shaft_checks(ways, shaft_speed(drive.pair, self.index), drive.pair.design.load)
        weakest = min(checks, key=lambda check: check.margin)
        shift = drive.sensitivity.of_movement(*drive.movement(self.index, ways[0]))
        return _Trial(shaft, changes, weakest, 2 * shift.excess(drive.pair, self.allowed))

    def _trial(self, layout: Layout, sizes: Sequence[BearingSize]) -> _Trial | None:
        """None where these bearings, or the shaft that goes with them, have no room."""
        stated = self.stated
        larger = max(sizes, key=lambda size: size.diameter)
        for seat in self._seats(larger, layout.way):
            with suppress(DesignError):
                body = self._body(_changed(stated, seat | {"shaft": None}))
                if not body.opening and not stated.hub.diameter:  # its journals take the place of a shank
                    body = replace(body, hub_diameter=0.0, hub_lengths=(0.0, 0.0))
                around = Surroundings(body, self.room, self.reach)
                if not (places := stated.bearings or around.bearing_places(layout, larger)):
                    return None
                if body.opening and body.bore < larger.bore and min(places) < body.faces.mean() < max(places):
                    return None  # the wheel would not slide on
                hub_end = sorted((body.faces[int(layout.way > 0)], body.ends[int(layout.way > 0)]))
                if "hub" in seat and around.free_diameter(*hub_end) < body.hub_diameter:
                    continue
                bore = min(size.bore for size in sizes)
                coupling = max(end for end in _SHAFT_ENDS if end <= max(0.85 * bore, min(self.coupling, bore)))
                steps = around.steps(layout.way, places, sizes, float(coupling), stated.coupling)
                tip = steps[-1][1] if layout.way > 0 else steps[0][0]
                changes = {
                    "shaft": steps,
                    "bearings": places,
                    "bearing_sizes": [size.designation for size in sizes],
                    "coupling": tip - layout.way * ceil(0.8 * coupling) if stated.coupling is None else stated.coupling,
                }
                trial = self._judged(seat | changes)
                has_room = not any(map(self.room.is_hit_by, trial.shaft.cylinders + trial.shaft.rings))
                return trial if has_room else None
        return None

    def _sizes(self) -> list[tuple[BearingSize, BearingSize]]:
        """From the smallest up. A herringbone's pinion floats, which no tapered bearing lets it do."""
        sizes = bearing_sizes()
        stated = self.stated
        if stated.bearing_sizes:
            return [(sizes[stated.bearing_sizes[0]], sizes[stated.bearing_sizes[1]])]
        floats = self.drive.pair.is_herringbone and not self.index
        usable = [size for size in sizes.values() if size.series in _SERIES and not (floats and size.is_one_sided)]
        usable.sort(key=lambda size: (size.bore, size.diameter**2 * size.width))
        if not (stated.shaft and stated.bearings):
            return [(size, size) for size in usable if size.bore >= self.coupling]
        seats = tuple(map(stated.shaft_diameter, stated.bearings))
        return [(a, b) for a in usable for b in usable if (a.bore, b.bore) == seats and a.series == b.series]

    def _trials(self, layout: Layout) -> Iterator[_Trial]:
        """Up to the first that will do, or to the thickest that is worth making."""
        thickest = inf
        for sizes in self._sizes():
            if sizes[0].bore > thickest:
                return
            if self.stated.shaft:
                trial = self._judged({"bearing_sizes": [size.designation for size in sizes]})
            elif not (found := self._trial(layout, sizes)):
                continue
            else:
                trial = found
            yield trial
            if trial.lasts and trial.excess <= 1:
                return
            if trial.lasts:
                thickest = min(thickest, _THICKEST * trial.bore)

    def best(self) -> _Trial:
        """The least that lasts and is stiff enough, or as stiff as any; or else the one that comes nearest."""
        trials: list[_Trial] = []
        for layout in self.layouts:
            trials += self._trials(layout)
            if any(trial.lasts for trial in trials):
                break
        if lasting := [trial for trial in trials if trial.lasts]:
            enough = max(_AS_STIFF * min(trial.excess for trial in lasting), 1.0)
            return next(trial for trial in lasting if trial.excess <= enough)
        if trials:
            return max(trials, key=lambda trial: round(trial.weakest.margin, 2))
        raise self._refusal()

    def _refusal(self) -> DesignError:
        name, stated = self.name, self.stated
        if stated.shaft:
            cure = "Give it one diameter of 15, 17, or 20 to 120 mm in steps of 5 at each of them, or leave it out"
            return DesignError(f"{name}.shaft", "no bearing fits it at its bearings' places", cure)
        if not self._sizes():
            cure = f"State {name}.shaft and {name}.bearings yourself, and leave the bearings' sizes out"
            return DesignError(f"{name}.shaft", "it needs a bearing beyond our largest, of 120 mm", cure)
        if stated.bearings or stated.bearing_sizes:
            key = "bearings" if stated.bearings else "bearing_sizes"
            return DesignError(f"{name}.{key}", "no shaft with these bearings has room", "Leave it out")
        cause = f"no shaft of {max(self.coupling, 15):g} mm or more has room beside its mate"
        if self.must_straddle and not self.index:
            cause += " with a bearing on either side"
        return DesignError(f"{name}.shaft", cause, "Use a larger pair, or a larger center distance")

    def reasons(self, trial: _Trial) -> Iterator[Finding]:
        name, shaft = self.name, trial.shaft
        if "shaft" in trial.changes:
            layout = "stands between its bearings, which is the stiffer way"
            if self.stated.bearings:
                layout = "has its bearings where they are stated"
            elif shaft.is_overhung:
                layout = (
                    "is overhung, since its mate and that one's shaft leave no room for a bearing on its other side"
                )
            yield note("layout", f"The {name} {layout}.")
        why = "are the least that last"
        if not trial.lasts:
            why = "come nearest, of those that have room"
        elif trial.excess > 1:
            why = "last, and no larger ones hold the contact much better"
        elif trial.weakest.margin > 1.5:
            why = "are the least that last and keep the contact in its place"
        sizes = " and ".join(dict.fromkeys(trial.changes["bearing_sizes"]))
        arranged = f", {shaft.arrangement.replace('-', ' ')}," if shaft.has_opposed_bearings else ""
        yield note("bearings", f"The {name}'s bearings {sizes}{arranged} and their shaft {why}: {trial.weakest.words}.")
        if not trial.lasts and self.stated.bore and not self.stated.shaft:
            text = f"The {name}'s bore of {self.stated.bore:g} mm leaves no room for a shaft that lasts. Leave it out."
            freed = (f"{name}.{key}" for key in ("bore", "keyway", "flat", "hub.diameter", "hub.length", *SHAFT_KEYS))
            yield Finding("small_bore", "warning", text, dict.fromkeys(freed, "auto"))
        if trial.changes.get("bore") == 0:
            yield note("joint", f"The {name} is cut on its shaft, since a keyed bore would leave it no sound rim.")
        elif "keyway" in trial.changes:
            hub = " Its hub makes room for a key that is long enough." if "hub" in trial.changes else ""
            yield note("joint", f"The {name} has the standard key for its bore of {shaft.body.bore:g} mm.{hub}")


def chosen_mounting(design: Design, allowed: ContactShift = ON_THE_ARCS, straddled_pinion: bool = False) -> Mounting:
    """All that the design leaves out. The smaller wheel, which has the less room, chooses first."""
    changes: dict[str, Any] = {}
    reasons: list[Finding] = []
    for index in np.argsort(design.pair.teeth, kind="stable").tolist():
        drive = exact_drive(design.with_values(changes))
        if not drive.solved.bodies:
            raise DesignError("rack", "it gives no whole teeth, and so no wheels to mount", "Use a rack that does")
        chooser = _Chooser(drive, index, allowed, straddled_pinion)
        if chooser.stated.shaft and chooser.stated.bearing_sizes:
            continue
        trial = chooser.best()
        changes |= flatten({chooser.name: trial.changes})
        reasons += chooser.reasons(trial)
    around = housing_and_oil(design.with_values(changes))
    stated = design.values()
    changes = {key: value for key, value in (changes | around.changes).items() if key not in stated}
    return Mounting(changes, [*reasons, *around.reasons])


def unmounted(design: Design) -> Design:
    """Without its shafts and their bearings, its housing's area, and the keyed bores and hubs that go with them."""
    keys = ["housing.area"]
    for name in WHEELS:
        stated = getattr(design, name)
        if stated.shaft:
            keys += [f"{name}.{key}" for key in SHAFT_KEYS]
        if stated.shaft and (stated.bore == 0 or stated.has_standard_keyway):
            keys += [f"{name}.{key}" for key in ("bore", "keyway", "hub.diameter", "hub.length", "hub.end")]
    return design.with_values(dict.fromkeys(keys))
