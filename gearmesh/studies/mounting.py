"""A design with the shafts, bearings, keys, housing and oil that it leaves out, rated as it then stands."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..advice.drive import drive_findings, mounting_findings, offset_at_assembly
from ..advice.shafts import sound_rims
from ..advice.verdict import verdict
from ..design.findings import Finding, fault, note
from ..design.model import Design
from ..design.progress import Progress, part, quiet
from ..drive.choice import ON_THE_ARCS, chosen_mounting
from ..drive.contact_shift import ContactShift
from ..drive.drive import drive_of
from ..drive.housing import Mounting
from ..meshing.resolve import resolve_pair
from ..meshing.solved import check_whole_teeth, solve_contacts
from ..rating.rating import PairRating, rate_pair, with_second_opinion

_STIFFER = ContactShift(ON_THE_ARCS.height / 3, ON_THE_ARCS.mismatch / 3)
_WITHIN_REACH = 0.7  # of the teeth's margin; stiffer shafts make up no more


class Mounted(NamedTuple):
    design: Design
    changes: dict[str, Any]
    rated: PairRating
    findings: list[Finding]


def _rated(design: Design, progress: Progress) -> PairRating:
    rated = rate_pair(check_whole_teeth(solve_contacts(design)), progress)
    return with_second_opinion(rated, progress) if design.load.fzg_stage else rated


def _least_margin(rated: PairRating) -> float:
    return 0.0 if rated.margins is None else float(rated.margins.min())


def _why_not(rated: PairRating) -> list[Finding]:
    if rated.teeth_hold:
        return []
    if rated.obstacle:
        return [fault("no_verdict", f"There is no verdict, since {rated.obstacle}.")]
    cure = "`gearmesh finish` chooses reliefs for these shafts, and `gearmesh rate` looks for a cure."
    return [fault("overloaded", f"{verdict(rated)} {cure}")]


def _with_offset(mounting: Mounting, design: Design) -> Mounting:
    """With the offset at assembly that brings the loaded contact back, where the design states no errors."""
    pair = resolve_pair(design.with_values(mounting.changes))
    drive = drive_of(pair)
    if not (drive and (offset := offset_at_assembly(drive, pair.has_errors)) and offset.cure):
        return mounting
    reason = note("offset_at_assembly", f"{offset.text} The teeth need that, and so it is in the design.")
    return Mounting(mounting.changes | dict(offset.cure), [*mounting.reasons, reason])


def _mountings(design: Design, straddled_pinion: bool) -> Iterator[Mounting]:
    """The least shafts, then those with an offset at assembly, and then stiffer ones."""
    least = chosen_mounting(design, ON_THE_ARCS, straddled_pinion)
    yield least
    yield _with_offset(least, design)
    stiffer = chosen_mounting(design, _STIFFER, straddled_pinion)
    stiffer.reasons.append(note("stiffer", "The teeth do not hold on the least shafts, so these are stiffer."))
    yield _with_offset(stiffer, design)


def mounted(design: Design, progress: Progress = quiet, straddled_pinion: bool = False) -> Mounted:
    """The first of the mountings on which the teeth hold, or else the least."""
    progress(0.0, "Choosing shafts and bearings")
    rims = sound_rims(solve_contacts(design))
    design = design.with_values(rims)
    tried: list[tuple[Mounting, PairRating]] = []
    for number, mounting in enumerate(_mountings(design, straddled_pinion)):
        if any(mounting.changes == other.changes for other, _ in tried):
            continue
        share = part(progress, 1 - 0.4**number, 1 - 0.4 ** (number + 1))
        tried.append((mounting, _rated(design.with_values(mounting.changes), share)))
        if not _WITHIN_REACH < _least_margin(tried[-1][1]) < 1:
            break
    mounting, rated = tried[-1 if tried[-1][1].teeth_hold else 0]
    of_the_rims = [note("rim", f"{key} = {rim:g} mm makes a sound rim under the teeth.") for key, rim in rims.items()]
    found = [*mounting_findings(rated.solved), *_why_not(rated), *of_the_rims, *mounting.reasons]
    return Mounted(rated.design, rims | mounting.changes, rated, [*found, *drive_findings(rated)])


def mount(design: Design, *, progress: Progress = quiet) -> Design:
    """The design with the shafts, bearings, keys, housing's area and oil that it leaves out. Stated ones stay."""
    return mounted(design, progress).design
