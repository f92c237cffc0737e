"""The least reliefs that keep every edge unloaded in the worst assemblies, then the quietest length, and the rims."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, NamedTuple

from ...advice.shafts import sound_rims
from ...contact.elastic_mesh import wheel_models
from ...contact.loaded_mesh import LoadedMesh
from ...design.errors import DesignError
from ...design.findings import Finding, warning
from ...design.model import Design
from ...design.progress import Progress, quiet
from ...geometry.layout import rounded_up
from ...geometry.pair import Pair
from ...geometry.relief import END_RELIEF, LINK_RELIEF, TIP_RELIEF
from ...meshing.assemblies import Assembly, borrowed_tolerances, described, worst_assemblies
from ...meshing.duty import moderate_torque
from ...meshing.solved import solve_contacts
from ...rating.service import Service
from ...rating.stresses import worst_faces
from .trials import Trial

_FIRST_SHARE = 0.5  # of the teeth's deflection, on each wheel; the two reliefs at an end add up
_OF_THE_LEAD = 0.1  # of its tolerance, at least: a light load crowds onto one end, and bends the teeth more there
_AMPLE = 0.003  # modules, at a moderate torque
_DEEPER = 1.35
_DEEPEST = 15  # times the first depth
_CLEAR_OF_A_WARNING = 0.9  # of the pressure inside the flank, on an edge
_OTHER_LENGTHS = 0.6, 1.5
_QUIETER = 0.95  # of the transmission error, for another length to be worth taking


class Finished(NamedTuple):
    stated: Design
    design: Design
    changes: dict[str, Any]
    before: Trial
    after: Trial
    findings: list[Finding]


def _free_reliefs(pair: Pair) -> dict[str, tuple[bool, ...]]:
    """Those that the design leaves open, with the wheels that can have each."""
    cornered = tuple(bool(gear.root_arc) for gear in pair.gears)
    every = {END_RELIEF: (True, True)} | (
        {TIP_RELIEF: (True, True)} if pair.toothing.crosses_profile else {LINK_RELIEF: cornered}
    )
    return {key: wheels for key, wheels in every.items() if key not in pair.design.values()}


@dataclass
class _Search:
    design: Design
    assemblies: list[Assembly]  # the last one that failed stands first
    progress: Progress
    free: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    changes: dict[str, Any] = field(default_factory=dict)
    service: dict[str, Any] = field(default_factory=dict)  # the load under which the worst assemblies are tried
    first: float = 0.0  # the depth from which each relief starts
    spent: set[str] = field(default_factory=set)  # the reliefs that cannot be made deeper
    tried: dict[Design, Trial] = field(default_factory=dict)

    def trial(self, more: dict[str, Any]) -> Trial:
        share = 1 - 0.95 ** len(self.tried)
        load = self.service if any(key.startswith("errors.") for key in more) else {}
        # As cut: the edges must be clear before there is any wear.
        design = self.design.with_values(self.changes | more | load | {"load.running_in": None})
        return self.tried.setdefault(design, Trial(design, lambda *_: self.progress(share, "Trying reliefs")))

    def wanted(self, more: dict[str, Any], look: str, assemblies: list[Assembly]) -> set[str]:
        """In the first assembly that wants a relief deeper."""
        for assembly in assemblies:
            if found := (self.free.keys() - self.spent) & self.trial(more | assembly).wanted(look):
                assemblies.sort(key=lambda each: each is not assembly)
                return found
        return set()

    def wanted_at_last(self) -> set[str]:
        """As `rate` would find. Each change of a relief moves the worst assemblies a little."""
        self.assemblies = worst_assemblies(self.trial({}).contacts)
        looks = product((self.assemblies, [Assembly()]), ("solved", "loaded"))
        return next(filter(None, (self.wanted({}, look, assemblies) for assemblies, look in looks)), set())

    def deepen(self, key: str, least: float = 0.0) -> None:
        depth = rounded_up(max(_DEEPER * max(self.changes.get(key, (0,))), least or self.first), 2)
        deeper = {key: tuple(depth * has for has in self.free[key])}
        with suppress(DesignError):
            if depth < _DEEPEST * self.first and self.trial(deeper | self.assemblies[0]).contacts:
                self.changes |= deeper
                return
        self.spent.add(key)

    def clear_edges(self, look: str, assemblies: list[Assembly]) -> None:
        while wanted := self.wanted({}, look, assemblies):
            for key in sorted(wanted):
                self.deepen(key)

    def quieten(self, key: str) -> None:
        """Of some lengths of a relief, take the one with the least transmission error that loads no further edge."""

        def with_length(share: float) -> dict[str, Any]:
            lengths = _lengths(self.trial({}).contacts.pair, key)
            return {f"{key}_length": tuple(rounded_up(share * each, 2) for each in lengths)}

        def error(more: dict[str, Any]) -> float:
            with suppress(DesignError):
                return self.trial(more).rough.transmission_error_arcsec
            return float("inf")

        for other in sorted(map(with_length, _OTHER_LENGTHS), key=error):
            with suppress(DesignError):
                if error(other) < _QUIETER * error({}) and not self.wanted(other, "rough", self.assemblies):
                    self.changes |= other
                    return


def _lengths(pair: Pair, key: str) -> tuple[float, ...]:
    if key == END_RELIEF:
        return tuple(gear.relief.end_length for gear in pair.gears)
    return tuple(gear.relief.edge.length if gear.relief.edge else 0.0 for gear in pair.gears)


def _short_face(trial: Trial) -> Iterator[Finding]:
    pair = trial.solved.pair
    start, end = pair.untouched_face
    kept = pair.overlap * (end - start) / min(pair.layout.face_widths)
    if pair.toothing.crosses_profile or not kept:
        return
    # A contact lingers in a relief, and so the relieved pair's own ratio would hide the loss.
    left = solve_contacts(trial.design.with_values({END_RELIEF: None})).driving.contact_ratio - pair.overlap + kept
    if left < 1:
        wider = [rounded_up(each * (1.05 - left + kept) / kept, 2) for each in pair.layout.face_widths]
        text = f"Less its reliefs, the face keeps a contact ratio of only {left:.2f}. Widen it, and finish it again."
        yield replace(warning("short_face", text), cure={"pair.face_width": wider})


def _left(search: _Search) -> Iterator[Finding]:
    """Each kind of warning once, as stated or else in the first assembly that has it."""
    said = set[str]()
    grade = search.design.accuracy.grade
    for assembly in [{}, *sorted(search.assemblies, key=described)]:
        for each in search.trial(assembly).findings:
            if each.gravity != "note" and each.kind not in said:
                said.add(each.kind)
                where = f"At a limit of grade {grade} ({described(assembly)}): "
                yield replace(each, text=where + each.text) if assembly else each


def _lead_tolerance(pair: Pair) -> float:
    return pair.tolerances(0, nearest=True).lead or 0.0


def _begun(design: Design, progress: Progress) -> _Search:
    solved = solve_contacts(design, progress)
    return _Search(design, worst_assemblies(solved), progress, _free_reliefs(solved.pair), sound_rims(solved))


def roughly_finished(design: Design, progress: Progress = quiet) -> Design:
    """With no solve under load: ample reliefs by a rule of thumb, deepened if rigid teeth need more."""
    search = _begun(design, progress)
    solved = search.trial({}).contacts
    pair = solved.pair
    strain = design.load.application_factor * solved.duty.face_torque / moderate_torque(pair.module, pair.pinion.teeth)
    search.first = _AMPLE * pair.module * strain ** (2 / 3) + _lead_tolerance(pair) / 4
    for key in search.free:
        search.deepen(key)
    search.clear_edges("solved", search.assemblies)
    return design.with_values(search.changes)


def _first_depth(as_stated: LoadedMesh) -> float:
    """In mm, from which each relief starts."""
    deflection = float(as_stated.deflection_um.max()) / 1000
    return max(_FIRST_SHARE * deflection, _OF_THE_LEAD * _lead_tolerance(as_stated.solved.pair))


def _lay_first_reliefs(search: _Search, as_stated: LoadedMesh) -> None:
    search.first = _first_depth(as_stated)
    if LINK_RELIEF in search.free:  # even where nothing rubs, so that the load need not take the corner as broken
        search.deepen(LINK_RELIEF, search.first / _DEEPER)


def _clear_the_rigid_teeth(search: _Search) -> None:
    """With every relief, each as deep as unloaded teeth need it in any assembly."""
    for key in sorted(search.free.keys() - search.changes.keys()):
        search.deepen(key)
    search.clear_edges("solved", [*search.assemblies, {}])


def with_first_reliefs(as_stated: LoadedMesh) -> Design:
    """With the reliefs that are tried first under load. Most pairs end with them, or one step deeper."""
    search = _begun(as_stated.solved.pair.design, quiet)
    _lay_first_reliefs(search, as_stated)
    _clear_the_rigid_teeth(search)
    return search.design.with_values(search.changes)


def _start(search: _Search, as_stated: LoadedMesh) -> None:
    torque = Service(search.trial({}).contacts).torque(as_stated.solved.duty.torque)
    search.service = {"load.torque": torque, "load.power": None}
    _lay_first_reliefs(search, as_stated)


def _wanted_by_a_rating(search: _Search) -> set[str]:
    """In the first of its assemblies that wants a relief deeper. A rating of the last design takes these loads over."""
    solved = solve_contacts(search.design.with_values(search.changes))
    torque = Service(solved).torque(solved.duty.torque)
    for face in worst_faces(solved, wheel_models(solved, 1, quiet)):
        edges = face.under(torque).loaded.edges_over(_CLEAR_OF_A_WARNING)
        if found := (search.free.keys() - search.spent) & {peak.edge.relief for peak in edges if peak.edge}:
            return found
    return set()


def with_least_reliefs(design: Design) -> Design:
    """The least reliefs that a rating passes, at their usual lengths."""
    search = _begun(design, quiet)
    _start(search, search.trial({}).rough)
    _clear_the_rigid_teeth(search)
    while wanted := _wanted_by_a_rating(search):
        for key in sorted(wanted):
            search.deepen(key)
    return design.with_values(search.changes)


def finished(design: Design, progress: Progress = quiet) -> Finished:
    search = _begun(design, progress)
    before = search.trial({})  # with its rims, so that the wheels are modelled once
    _start(search, before.loaded)
    search.clear_edges("rough", search.assemblies)
    for key in (END_RELIEF, TIP_RELIEF):
        if key in search.changes and f"{key}_length" not in design.values():
            search.quieten(key)
    while wanted := search.wanted_at_last():
        for key in sorted(wanted):
            search.deepen(key)
    after = search.trial({})
    found = [*_short_face(after), *_left(search), *borrowed_tolerances(after.contacts.pair)]
    return Finished(design, design.with_values(search.changes), search.changes, before, after, found)


def finish(design: Design, *, progress: Progress = quiet) -> Design:
    """The design with the reliefs and rims that it leaves out, chosen for its torque and its accuracy grade."""
    return finished(design, progress).design
