"""Findings with cures that have been tried, each root cause first and what follows from it under it.

A cure is a change of keys after which its finding is gone and no graver one has come. Remedies are analysed in
full, those that keep the most of what the user stated first. One that helps in part is carried on with the remedies
for what it leaves.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from math import degrees
from typing import Any

from ..design.errors import DesignError
from ..design.findings import GRAVITIES, Finding
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..design.racks import DEFAULT_RACK
from ..geometry.pair import Pair
from ..meshing.solved import Solved, check_whole_teeth, solve_contacts
from .remedy import BAD_MESH, Remedy, common_remedies, listed, real_changes, smaller_errors, stated_errors
from .toothings import toothing_remedies
from .unloaded import findings

_TRIALS = 30  # analyses for one finding; a count and not a time, so that every machine gives the same cure
_ENOUGH = 12  # once there is a cure, so many are spent in all on finding one that leaves the pair clean
_LONGEST = 3  # remedies in one cure
_OF_THE_DRIVE = {"pair.center_distance", "load.torque", "load.power"}  # the housing and the machine set these
_ON_EDGES = ("edge_contact", "coasting_edge_contact", "transmission_error", "no_contact")
_TOO_CLOSE = ("tip_interference", "interference", *_ON_EDGES)
_RUNNING = ("hertz_patch_spills", "friction_range", "self_locking")
# Every kind that has remedies, causes before their effects, with the kinds that may follow from each.
_EFFECTS: dict[str, tuple[str, ...]] = {
    "needs_helix": ("low_overlap", "interference", *_ON_EDGES),
    "poor_helix": ("undercut", "low_contact_ratio", "locked", *_TOO_CLOSE, *_RUNNING),
    "small_distance": (*BAD_MESH, "low_overlap", "axoid_layout", *_RUNNING),
    "axoid_layout": ("jam", *_TOO_CLOSE, *_RUNNING),
    "large_offset": (*BAD_MESH, "hertz_patch_spills"),
    "assembly_errors": (*BAD_MESH, "low_contact_ratio"),
    "published_section": BAD_MESH,
    "short_teeth": ("low_contact_ratio", *_ON_EDGES, "hertz_patch_spills"),
    "undercut": ("low_contact_ratio", *_TOO_CLOSE, "hertz_patch_spills"),
    "pointed_tip": ("thin_tip", "low_clearance", "low_contact_ratio", *_TOO_CLOSE),
    "low_clearance": ("jam", "thin_tip", *_TOO_CLOSE),
    "jam": _TOO_CLOSE,
    "tip_interference": ("low_contact_ratio", *_TOO_CLOSE),
    "interference": (*_ON_EDGES, "low_overlap", "low_contact_ratio", "hertz_patch_spills"),
    "low_overlap": _ON_EDGES,
    "low_contact_ratio": (*_ON_EDGES, "hertz_patch_spills"),
    "no_contact": (),
    "edge_contact": ("hertz_patch_spills",),
    "locked": _RUNNING,
    **dict.fromkeys(("coasting_edge_contact", "transmission_error", "thin_tip", "hub_collision", *_RUNNING), ()),
}


class _Loss(IntEnum):
    """What a cure gives up of all that the user stated, the least first."""

    NOTHING = 0
    A_FIGURE = 1
    THE_DRIVE = 2
    THE_PAIR = 3  # its teeth or its rack


def _loss(design: Design, changes: Mapping[str, Any]) -> _Loss:
    values = design.values()
    stated = values.keys()
    changed = real_changes(design, changes).keys()
    chose_a_rack = any(key.startswith("rack.") and values[key] != DEFAULT_RACK for key in stated)
    if "pair.teeth" in changed or ("rack.name" in changed and chose_a_rack):
        return _Loss.THE_PAIR
    if changed & stated & _OF_THE_DRIVE:
        return _Loss.THE_DRIVE
    # Whoever leaves out the helix angle may well mean a spur pair.
    if changed & stated or "pair.helix_angle" in changed:
        return _Loss.A_FIGURE
    return _Loss.NOTHING


def _changes(remedies: Iterable[Remedy]) -> dict[str, Any]:
    return {key: value for remedy in remedies for key, value in remedy.changes.items()}


def _causes_first(kind: str) -> int:
    return [*_EFFECTS, kind].index(kind)


@dataclass
class _Trial:
    """The design with some remedies applied, and what is then wrong with it."""

    solved: Solved
    gravities: dict[str, int]  # by kind, without the notes; 0 is the gravest
    remedies: tuple[Remedy, ...] = ()
    loss: _Loss = _Loss.NOTHING

    @property
    def changes(self) -> dict[str, Any]:
        return _changes(self.remedies)

    @property
    def kinds(self) -> set[str]:
        return set(self.gravities)

    @property
    def faults(self) -> set[str]:
        return {kind for kind, gravity in self.gravities.items() if not gravity}


def _gravities(said: list[Finding]) -> dict[str, int]:
    return {finding.kind: GRAVITIES.index(finding.gravity) for finding in said if finding.gravity != "note"}


def _remedies(solved: Solved, kind: str) -> Iterator[Remedy]:
    """The mildest first."""
    yield from toothing_remedies(solved, kind)
    more_exact = list(smaller_errors(solved.pair.design))
    if kind == "assembly_errors":
        yield from more_exact
        return
    yield from common_remedies(solved, kind)
    if kind in (*BAD_MESH, "low_contact_ratio"):
        yield from more_exact[-1:]


@dataclass(frozen=True)
class _Goal:
    """What one cure must be rid of, and what it may leave."""

    start: _Trial
    targets: set[str]
    tolerated: set[str]

    @classmethod
    def of(cls, start: _Trial, kind: str, targets: set[str]) -> "_Goal":
        tolerated = start.kinds - targets
        # A fault's cure should leave a pair that works; a mere warning's need not mend the faults too.
        if start.faults & {*targets, *_EFFECTS.get(kind, ())}:
            tolerated -= start.faults
        return cls(start, targets, tolerated)

    def left(self, trial: _Trial) -> list[str]:
        """What is still to be cured, causes first."""
        return sorted(sorted(trial.kinds - self.tolerated), key=_causes_first)

    def rank(self, trial: _Trial) -> tuple[int, ...]:
        """The lower the better. Neither the drive nor the pair is given up merely to be rid of another warning."""
        return (
            len(trial.faults - self.tolerated),
            len(self.targets & trial.kinds),
            max(trial.loss, _Loss.A_FIGURE),
            len(self.left(trial)),
            trial.loss,
            len(trial.remedies),
        )

    def is_met(self, trial: _Trial) -> bool:
        new_faults = trial.faults - self.start.kinds
        is_a_gain = self.start.faults > trial.faults or len(trial.kinds) <= len(self.start.kinds)
        return is_a_gain and not new_faults and not self.targets & trial.kinds

    def is_outdone(self, loss: _Loss, cure: _Trial) -> bool:
        """Whether a change that gives up so much is not worth trying, now that there is this cure."""
        if not self.left(cure):
            return loss >= cure.loss
        return not cure.faults - self.tolerated and loss > max(cure.loss, _Loss.A_FIGURE)


@dataclass
class _Search:
    start: _Trial
    progress: Progress
    tried: dict[str, _Trial | None] = field(default_factory=dict)  # by the changes

    @property
    def design(self) -> Design:
        return self.start.solved.pair.design

    def _analysed(self, changes: dict[str, Any]) -> _Trial | None:
        self.progress(1 - 0.9 ** len(self.tried), "Trying cures")
        try:
            contacts = solve_contacts(self.design.with_values(changes), lambda *_: self.progress(0.5, "Trying cures"))
            solved = check_whole_teeth(contacts)
            return _Trial(solved, _gravities(findings(solved)), loss=_loss(self.design, changes))
        except (DesignError, ArithmeticError):
            return None

    def trial(self, *remedies: Remedy) -> _Trial | None:
        """None if the changed design is refused."""
        *earlier, last = remedies
        in_force = (*(remedy for remedy in earlier if not remedy.changes.keys() <= last.changes.keys()), last)
        changes = _changes(in_force)
        label = repr(sorted(changes.items()))
        if label not in self.tried:
            self.tried[label] = self._analysed(changes)
        trial = self.tried[label]
        return replace(trial, remedies=in_force) if trial else None

    def _loss_after(self, before: _Trial, remedy: Remedy) -> _Loss:
        return _loss(self.design, before.changes | remedy.changes)

    def _next_steps(self, before: _Trial, kinds: list[str]) -> list[Remedy]:
        """The remedies for some kinds of finding, those that give up the least first."""
        remedies = [remedy for kind in kinds for remedy in _remedies(before.solved, kind)]
        return sorted(remedies, key=lambda remedy: self._loss_after(before, remedy))

    def cure(self, kind: str, targets: set[str], first: list[Remedy]) -> _Trial | None:
        """The best trial that is rid of the targets. `first` are remedies to try before those of the kind."""
        goal = _Goal.of(self.start, kind, targets)
        branches = [(self.start, [*first, *self._next_steps(self.start, [kind])])]
        cures: list[_Trial] = []
        spent = 0
        while branches and spent < (_ENOUGH if cures else _TRIALS):
            branches.sort(key=lambda branch: goal.rank(branch[0]))
            before, untried = branches[0]
            if not untried:
                del branches[0]
                continue
            remedy = untried.pop(0)
            loss = self._loss_after(before, remedy)
            if any(goal.is_outdone(loss, cure) for cure in cures):
                continue
            trial = self.trial(*before.remedies, remedy)
            if not trial:
                continue
            spent += 1
            if goal.is_met(trial):
                cures.append(trial)
            left = goal.left(trial)
            mends_something = set(goal.left(before)) - set(left)
            if left and mends_something and len(trial.remedies) < _LONGEST:
                branches.append((trial, self._next_steps(trial, left[:2])))
        return self._trimmed(min(cures, key=goal.rank), goal) if cures else None

    def _trimmed(self, cure: _Trial, goal: _Goal) -> _Trial:
        """Without its first remedies, where a later one has made them needless."""
        while len(cure.remedies) > 1:
            shorter = self.trial(*cure.remedies[1:])
            if not (shorter and goal.is_met(shorter) and goal.rank(shorter) < goal.rank(cure)):
                break
            cure = shorter
        return cure


def _blamed_on_errors(search: _Search, said: list[Finding]) -> tuple[Finding, set[str]] | None:
    """The root cause, and the kinds that it brings, if the pair assembled exactly is better."""
    errors = stated_errors(search.design)
    suspects = [finding for finding in said if finding.kind in _EFFECTS["assembly_errors"]]
    if not (errors and suspects):
        return None
    exact = search.trial(Remedy("", dict.fromkeys(errors, 0)))
    if not exact or exact.faults & set(BAD_MESH):
        return None
    effects = [finding for finding in suspects if finding.kind not in exact.kinds]
    if not effects:
        return None
    names = {"jam": "Interference", "interference": "Interference", "edge_contact": "Edge contact"}
    name = names.get(effects[0].kind, "A poor mesh")
    text = f"{name} comes from the assembly errors: without them the pair is free of it."
    return Finding("assembly_errors", effects[0].gravity, text), {finding.kind for finding in effects}


def _main_sizes(pair: Pair) -> dict[str, str]:
    """In words, by their keys."""
    module = {"pair.module": f"a module of {pair.module:.4g} mm"}
    face = {"pair.face_width": f"a face of {min(pair.layout.face_widths):.3g} mm"}
    if pair.is_tapered:
        return module | {"pair.wheel_diameter": f"a wheel of {2 * pair.mean_radii[1]:.4g} mm"} | face
    distance = {"pair.center_distance": f"a center distance of {pair.center_distance:.5g} mm"}
    return distance | module | {"pair.helix_angle": f"a helix angle of {degrees(pair.pinion.helix_angle):.4g}°"} | face


def _sizes_that_follow(before: Pair, cure: _Trial) -> list[str]:
    """The main sizes that a cure moves without stating them."""
    old = _main_sizes(before)
    new = _main_sizes(cure.solved.pair)
    stated = cure.solved.pair.design.values()
    return [new[key] for key in new if new[key] != old.get(key) and key not in stated]


def _advised(finding: Finding, before: Pair, cure: _Trial | None) -> Finding:
    if not cure:
        return replace(finding, text=f"{finding.text} No cure was found.", cure=None)
    words = "; then ".join(remedy.words for remedy in cure.remedies)
    text = f"{finding.text} {words[0].upper()}{words[1:]}."
    if sizes := _sizes_that_follow(before, cure):
        text += f" That gives {listed(sizes)}."
    return replace(finding, text=text, cure=cure.changes)


def _goes_with(finding: Finding, root: Finding, cure: _Trial) -> bool:
    """Whether it is an effect of the root cause, or the same on the other wheel, and is gone after the cure."""
    is_related = finding.kind in (root.kind, *_EFFECTS[root.kind])
    return is_related and finding.gravity != "note" and finding.kind not in cure.kinds


def needs_cures(said: list[Finding]) -> bool:
    return any(finding.gravity != "note" and (finding.kind in _EFFECTS or finding.cure) for finding in said)


def cured_findings(solved: Solved, progress: Progress = quiet) -> list[Finding]:
    """The gravest first. A pair with nothing to cure costs no more than `findings`."""
    said = findings(solved)
    if not needs_cures(said):
        return said
    search = _Search(_Trial(solved, _gravities(said)), progress)
    cause, from_errors = _blamed_on_errors(search, said) or (None, set())
    waiting = sorted([*said, cause] if cause else said, key=lambda finding: _causes_first(finding.kind))
    groups: list[list[Finding]] = []
    while waiting:
        root = waiting.pop(0)
        if not needs_cures([root]):
            groups.append([root])
        elif root.kind not in _EFFECTS:  # it names its own cure, which has only to be tried
            named = Remedy("", dict(root.cure or {}))
            cure = search.cure(root.kind, {root.kind}, [named])
            further = [remedy.words for remedy in cure.remedies if remedy is not named] if cure else []
            text = f"{root.text} Then {'; then '.join(further)}." if further else root.text
            groups.append([replace(root, text=text, cure=cure.changes if cure else None)])
        else:
            cure = search.cure(root.kind, from_errors if root is cause else {root.kind}, [])
            effects = [finding for finding in waiting if cure and _goes_with(finding, root, cure)]
            waiting = [finding for finding in waiting if finding not in effects]
            root = _advised(root, solved.pair, cure)
            groups.append([root, *(replace(effect, cure=root.cure, follows=root.kind) for effect in effects)])
    groups.sort(key=lambda group: min(GRAVITIES.index(finding.gravity) for finding in group))
    return [finding for group in groups for finding in group]
