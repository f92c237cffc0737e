"""What is wrong with a pair, in plain words. `cures` finds what to change."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

import numpy as np

from ..design.findings import Finding, fault, note, warning
from ..geometry.gear import Gear
from ..geometry.herringbone import groove_for_a_hob
from ..geometry.layout import rounded_up
from ..geometry.pair import Pair
from ..geometry.relief import LINK_RELIEF
from ..mechanics.friction import FRICTION_RANGE
from ..meshing.clearance import RUB
from ..meshing.indicators import ARCSEC
from ..meshing.solved import Solved
from .derived import derived_findings
from .shafts import shaft_findings
from .toothings import toothing_findings

_FLANK = {1: "driving", -1: "coasting"}
_FEW_CAPPED, _MOSTLY_CAPPED = 0.15, 0.9  # of the path
_NOTICEABLE_ERROR = 0.008  # of transmission, in modules along the normal


def findings(solved: Solved) -> list[Finding]:
    """Of rigid teeth, with no cures tried."""
    pair = solved.pair
    said = [*_meshing(solved), *toothing_findings(solved), *_noise(solved), *_running(solved), *_notes(solved)]
    if solved.lower:
        upper_kinds = {finding.kind for finding in said}
        for finding in (*_meshing(solved.lower), *_notes(solved.lower)):
            if finding.kind not in upper_kinds:
                said.append(replace(finding, text=f"On the lower half. {finding.text}"))
    cautions = [warning("rack_caution", text) for text in pair.rack.figures.cautions]
    return [*said, *_herringbone(pair), *derived_findings(pair), *shaft_findings(solved), *cautions]


def _herringbone(pair: Pair) -> Iterator[Finding]:
    if not pair.is_herringbone:
        return
    errors = pair.design.errors
    groove = pair.design.pair.groove
    text = "The pinion must be free to float along its axis. Each half then carries half the torque"
    if errors.pinion_axial or errors.wheel_axial:
        text += ", and the axial errors are taken up"
    yield note("floating_pinion", f"{text}.")
    if groove is not None and groove < (needed := groove_for_a_hob(pair.layout) or 0):
        text = f"A hob needs a groove of {needed:g} mm, so these teeth must be milled, shaped or printed."
        yield Finding("narrow_groove", "note", text, {"pair.groove": needed})


def _link_rub(pair: Pair, rub: float) -> Finding:
    stated = pair.design.pair.link_relief or (0.0, 0.0)
    deeper = [
        rounded_up(depth + 2 * rub, 2) if gear.root_arc else 0.0 for depth, gear in zip(stated, pair.gears, strict=True)
    ]
    text = (
        f"Near the pitch surface, the corner where a root arc begins rubs the mate by {1000 * rub:.1f} µm "
        f"with rigid teeth. Under {1000 * RUB * pair.module:.3g} µm this is not counted as "
        f"interference. Give a pair.link_relief of {max(deeper):g} mm."
    )
    return Finding("link_rub", "note", text, {LINK_RELIEF: deeper})


def _notes(solved: Solved) -> Iterator[Finding]:
    if solved.clearance and (rub := solved.clearance.link_rub) and not solved.interference:
        yield _link_rub(solved.pair, rub)
    if solved.pair.design.load.stated_torque is None:
        yield note("default_torque", f"No load.torque is given, so the figures are for {solved.duty.torque:g} N·m.")
    share = _capped_share(solved)
    if _FEW_CAPPED < share <= _tolerated_share(solved):
        yield note(
            "friction_capped",
            f"The default friction formula is out of its range over {100 * share:.0f} % of the path, and is "
            f"held to {FRICTION_RANGE[0]:g}–{FRICTION_RANGE[1]:g} there. For a true efficiency, give load.friction "
            "a measured number.",
        )
    elif 0 < share <= _FEW_CAPPED:
        yield note(
            "friction_capped",
            f"Where the sliding speed passes through zero, friction is capped at {FRICTION_RANGE[1]:g}.",
        )


def _tolerated_share(solved: Solved) -> float:
    """A formula that the user never chose gives way with a note, unless their speed leaves nothing of it."""
    stated = solved.pair.design.values()
    if "load.friction" in stated:
        return _FEW_CAPPED
    return _MOSTLY_CAPPED if "load.speed" in stated else 1.0


def _capped_share(solved: Solved) -> float:
    if not (isinstance(solved.pair.design.load.friction, str) and solved.paths):
        return 0.0
    friction = np.concatenate([path.values["friction"] for path in solved.paths])
    return float(np.isin(friction, FRICTION_RANGE).mean())


def _meshing(solved: Solved) -> Iterator[Finding]:
    yield from _interference(solved)
    yield from _edge_contact(solved)


def _along_the_face(gear: Gear, station: float) -> str:
    if gear.is_tapered:
        return f"{station - gear.face[0]:.1f} mm from the toe"
    return f"{station:.1f} mm from the throat"


def _interference(solved: Solved) -> Iterator[Finding]:
    clearance = solved.clearance
    if clearance and clearance.play.min() < -solved.driving.touch:
        yield fault(
            "jam",
            f"Interference: the teeth jam, with {-1000 * clearance.play.min() * solved.pair.lever:.0f} µm too "
            f"little backlash.",
        )
    elif clearance and clearance.overlaps:
        worst = clearance.overlaps[0]
        gear = solved.pair.gears[worst.body]
        yield fault(
            "interference",
            f"Interference: on the {_FLANK[worst.side]} flank, the {gear.name}'s "
            f"{worst.piece} cuts {worst.depth[0]:.3g} mm into its mate, {_along_the_face(gear, worst.place[0, 0])}.",
        )
    elif solved.saddle:
        yield fault(
            "interference",
            f"Interference: the {_FLANK[solved.saddle[0]]} flanks cross each other where they should touch "
            f"(their relative curvature is negative).",
        )


def _edge_contact(solved: Solved) -> Iterator[Finding]:
    clearance = solved.clearance
    driving = solved.driving
    if clearance and not solved.touches:
        yield fault("no_contact", "The teeth do not reach each other.")
    elif driving.uncovered > 1e-6:
        yield fault(
            "edge_contact",
            f"Edge contact: for {ceil(100 * driving.uncovered)} % of the mesh cycle"
            f" no tooth pair touches on its working flanks, and an edge carries.",
        )
    elif solved.edge_contact:
        edge = clearance.carrying_edge.words if clearance else "an edge"
        yield fault("edge_contact", f"Edge contact: in part of the mesh cycle {edge} carries the load.")
    elif clearance and clearance.edge_contact[1]:
        yield warning(
            "coasting_edge_contact",
            "An edge carries when the pair is driven on its other flank.",
        )


def _noise(solved: Solved) -> Iterator[Finding]:
    pair = solved.pair
    error = solved.transmission_error or 0.0
    if error * pair.lever > _NOTICEABLE_ERROR * pair.module and not solved.edge_contact:
        yield warning(
            "transmission_error",
            f"The transmission error is {ARCSEC * error:.0f}″ ({1000 * error * pair.lever:.0f} µm), which will "
            f"be heard.",
        )


def _running(solved: Solved) -> Iterator[Finding]:
    forward, back = solved.efficiencies
    if forward is not None and forward <= 0:
        yield fault("locked", "Friction locks the pair: the pinion cannot drive.")
    if back is not None and back <= 0:
        yield warning(
            "self_locking",
            "Self-locking: the wheel cannot drive the pinion.",
        )
    if (share := _capped_share(solved)) > _tolerated_share(solved):
        yield warning(
            "friction_range",
            f"The friction formula is out of its range over {100 * share:.0f} % of the path, and is capped to "
            f"{FRICTION_RANGE[0]:g}–{FRICTION_RANGE[1]:g} there.",
        )
    if any(footprints.spills for path in solved.paths for footprints in path.footprints):
        yield warning(
            "hertz_patch_spills",
            "The Hertz patch reaches past the edge of the working flank, so the real pressure is higher than shown.",
        )
