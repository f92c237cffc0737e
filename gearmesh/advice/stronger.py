"""A cure for a pair that does not hold. Changes are chosen by estimate, and each is then rated in full."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from math import ceil

import numpy as np

from ..design.errors import DesignError
from ..design.findings import Finding, fault
from ..design.keys import merged
from ..design.model import WHEELS, Design
from ..design.progress import Progress, part
from ..drive.choice import chosen_mounting, unmounted
from ..drive.housing import cool_area
from ..geometry.layout import rounded_up
from ..geometry.relief import END_RELIEF, LINK_RELIEF, TIP_RELIEF
from ..meshing.solved import check_whole_teeth, solve_contacts
from ..rating.limits import materials
from ..rating.permissible import USUAL_POWERS
from ..rating.rating import PairRating, least_safeties, rate_pair
from ..rating.service import stress_limits
from .drive import offset_at_assembly
from .remedy import AUTO, Remedy, larger, listed, setting, wider_face
from .verdict import safety_text

_TRIALS = 4  # from stresses; those by ISO 6336 cost next to nothing
_SPARE = 1.02  # of the margin that an estimate must show
_HARDEST_TO_CUT = 340  # HB; it still runs in
_HIGHEST_STAGE = 12  # of FZG, that gear oils commonly reach
_DEFLECTIONS = 0.8  # on each wheel: ample, where `finish` takes the least


def _relief(rated: PairRating) -> Remedy | None:
    """For edges that carry as cut."""
    loads = [load.loaded for load in rated.own.as_cut] if rated.own and not rated.iso else []
    if not any(peak.edge and peak.edge.relief for loaded in loads for peak in loaded.edges_over()):
        return None
    pair = rated.solved.pair
    deflection = max(float(loaded.deflection_um.max()) for loaded in loads) / 1000
    depth = rounded_up(_DEFLECTIONS * deflection, 2)
    wanted = {END_RELIEF: [depth, depth]}
    if pair.toothing.crosses_profile:
        wanted[TIP_RELIEF] = [depth, depth]
    else:
        wanted[LINK_RELIEF] = [depth if gear.root_arc else 0.0 for gear in pair.gears]
    stated = rated.design.values()
    changes = {key: np.maximum(depths, stated.get(key, 0)).tolist() for key, depths in wanted.items()}
    return Remedy(f"relieve the edges by {depth:g} mm", changes)


def _steels(rated: PairRating) -> Iterator[Remedy]:
    """The mildest first. Stated limits are the user's own knowledge, and are left alone."""
    steels = [material.stated.material for material in materials(rated.design)]
    if any(steel.contact_limit or steel.bending_limit for steel in steels):
        return

    def both(**keys: object) -> dict[str, object]:
        return {f"{name}.material.{key}": value for name in WHEELS for key, value in keys.items()}

    if max(steel.hardness for steel in steels) < _HARDEST_TO_CUT:
        yield Remedy(f"use alloy steel of {_HARDEST_TO_CUT} HB", both(kind="alloy", hardness=_HARDEST_TO_CUT))
    if any(steel.kind != "case-hardened" for steel in steels):
        yield Remedy("case-harden both wheels", both(kind="case-hardened", hardness=AUTO))
    elif any(steel.quality != "ME" for steel in steels):
        yield Remedy("use steel of quality ME", both(quality="ME"))


def _promises(rated: PairRating, remedy: Remedy) -> bool:
    """Whether the stresses as they are would do for that steel. A hard one does not run in."""
    if rated.iso or not rated.own:
        return True
    design = rated.design.with_values(remedy.changes)
    stresses = rated.own.stresses
    if any(material.kind.soft_core for material in materials(design)):
        stresses[0] = rated.own.as_cut[0].rated_pressure
    allowed = stress_limits(solve_contacts(design), rated.own.service.rolling) / least_safeties(design)
    return bool((allowed / stresses).min() > _SPARE)


def _remedies(rated: PairRating) -> Iterator[Remedy]:
    assert rated.margins is not None
    solved = rated.solved
    grade = rated.design.accuracy.grade
    lacking = float((rated.margins ** (-1 / USUAL_POWERS)).max())  # times the torque that it carries
    if rated.permissible_torque and not rated.iso:
        lacking = solved.duty.torque / rated.permissible_torque
    if rated.iso:
        width = min(solved.pair.layout.face_widths)
        yield from (wider_face(solved, ceil(width * more)) for more in (1.1, 1.2, 1.35, 1.5))
    if grade > 5 and (rated.iso or rated.margins.min() > 0.9):
        yield Remedy("make it to grade 5", {"accuracy.grade": 5})
    yield from (steel for steel in _steels(rated) if _promises(rated, steel))
    spares = np.geomspace(0.85, 1.8, 14).tolist() if rated.iso else (1.06, 1.2, 1.5)
    scales = (spare * lacking ** (1 / 3) for spare in spares)
    yield from (larger(solved, scale) for scale in scales if scale > 1)


def _changes(remedies: list[Remedy]) -> dict[str, object]:
    return {key: value for remedy in remedies for key, value in remedy.changes.items()}


def _mounted_anew(design: Design, remedies: list[Remedy]) -> Remedy:
    """Shafts, bearings and a housing for the design after some remedies."""
    changed = unmounted(design).with_values(_changes(remedies))
    changed = changed.with_values(chosen_mounting(changed).changes)
    before = merged(design.values(), _changes(remedies))
    after = changed.values()
    changes = {key: after.get(key, AUTO) for key in sorted({*before, *after}) if before.get(key) != after.get(key)}
    return Remedy("use the shafts, bearings and housing that `gearmesh mount` chooses", changes)


def _with_their_mounting(rated: PairRating, remedies: list[Remedy]) -> list[Remedy]:
    """A larger pair needs other shafts, and so does one whose own do not hold."""
    is_resized = bool(_changes(remedies).keys() & {"pair.module", "pair.face_width"})
    is_weak = any(check.margin < 1 and check.kind != "scuffing" for check in rated.checks)
    if rated.design.has_shafts and (is_resized or is_weak):
        with suppress(DesignError):
            return [*remedies, _mounted_anew(rated.design, remedies)]
    return remedies


def _of_the_drive(rated: PairRating) -> Iterator[list[Remedy]]:
    """Those that leave the teeth alone."""
    failing = {check.kind for check in rated.checks if check.margin < 1}
    stage = rated.design.load.fzg_stage or _HIGHEST_STAGE
    oil = []
    if "scuffing" in failing and stage < _HIGHEST_STAGE:
        oil = [Remedy(f"use an oil of FZG stage {_HIGHEST_STAGE}", {"load.fzg_stage": _HIGHEST_STAGE})]
    if rated.drive and failing - {"scuffing"} == {"heat"}:
        area = cool_area(rated.drive)
        yield [*oil, Remedy(f"give the housing {area:g} m²", {"housing.area": area})]
    elif failing:
        yield _with_their_mounting(rated, oil)
    elif rated.drive and rated.design.has_shafts:
        offset = offset_at_assembly(rated.drive, rated.solved.pair.has_errors)
        if offset and offset.cure:
            words = listed([setting(key, value) for key, value in offset.cure.items()])
            yield [Remedy(f"assemble it with {words}", dict(offset.cure))]


def _tried(rated: PairRating, remedies: list[Remedy], progress: Progress) -> PairRating | None:
    """The rating after some remedies, unless they spoil the pair."""
    with suppress(DesignError):
        solved = check_whole_teeth(solve_contacts(rated.design.with_values(_changes(remedies))))
        if solved.interference and not rated.solved.interference:
            return None
        trial = rate_pair(solved, lambda share, _: progress(share, "Trying cures"))
        return None if trial.obstacle else trial
    return None


def _cured(rated: PairRating, progress: Progress) -> tuple[list[Remedy], PairRating] | None:
    """Remedies that make the pair hold, and its rating then. An edge that carries is relieved first."""
    for of_the_drive in filter(None, _of_the_drive(rated)):
        trial = _tried(rated, of_the_drive, part(progress, 0, 0))
        if trial and trial.holds:
            return of_the_drive, trial
    relief = _relief(rated)
    first = _with_their_mounting(rated, [relief]) if relief else []
    relieved = _tried(rated, first, part(progress, 0, 0.3)) if relief else None
    if relieved and relieved.holds:
        return first, relieved
    first = first[:1] if relieved else []
    remedies = islice(_remedies(relieved or rated), None if rated.iso else _TRIALS)
    for number, remedy in enumerate(remedies, 1):
        together = _with_their_mounting(rated, [*first, remedy])
        trial = _tried(rated, together, part(progress, 1 - 0.7**number, 1 - 0.7 ** (number + 1)))
        if trial and trial.holds:
            return together, trial
    return None


def overloaded(rated: PairRating, progress: Progress) -> Finding:
    """The fault of a pair that does not hold, with a cure that has been rated."""
    text = "The pair does not hold."
    cured = _cured(rated, progress)
    if not cured:
        return fault("overloaded", f"{text} No cure was found: `gearmesh size` searches for a pair that does.")
    remedies, rating = cured
    words = "; then ".join(remedy.words for remedy in remedies)
    pitting, bending = map(safety_text, rating.safeties_at(rating.solved.duty.torque).min(axis=1))
    text += f" {words[0].upper()}{words[1:]}: the safeties are then {pitting} for pitting and {bending} for bending."
    return Finding("overloaded", "fault", text, _changes(remedies))
