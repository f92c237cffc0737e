"""A herringbone's layout. Its upper half is a helical wheel above z = 0, and its lower half is the mirror image."""

from dataclasses import replace
from math import degrees

from ..design.errors import DesignError
from ..design.standards.accuracy import hob_groove
from ..design.tables.pair import PairTable
from .layout import Layout

USUAL_HELIX = 30.0  # degrees; with no axial force left, it can be steeper than a single helix
NARROWEST_GROOVE = 0.01  # modules


def groove_for_a_hob(layout: Layout) -> float | None:
    return hob_groove(layout.module, abs(degrees(layout.blanks[0].helix_angle)))


def check_herringbone(pair: PairTable) -> None:
    if not pair.herringbone:
        if pair.groove:
            raise DesignError("pair.groove", "it is for a herringbone", "Leave it out, or set pair.herringbone = true")
    elif pair.shaft_angle:
        cause = "it needs parallel shafts: on crossed ones the teeth of the other hand do not mesh"
        raise DesignError("pair.herringbone", cause, "Leave it out, or set pair.shaft_angle = 0")
    elif pair.face_offset:
        raise DesignError("pair.face_offset", "a herringbone's groove places its faces", "Leave it out")


def with_groove(pair: PairTable, layout: Layout) -> Layout:
    """The groove is the wider wheel's. Each half of the other stands in the middle of its mate."""
    if not pair.herringbone:
        return layout
    if not all(blank.pitch.is_cylinder for blank in layout.blanks):
        raise DesignError("pair.roller_angles", "a herringbone's halves must be cylinders", "Leave them out")
    if abs(degrees(layout.blanks[0].helix_angle)) < 1:
        cause = "a herringbone needs a helix, which also centres its pinion"
        raise DesignError("pair.helix_angle", cause, f"Use about {USUAL_HELIX:g}, or leave pair.herringbone out")
    groove = groove_for_a_hob(layout) if pair.groove is None else pair.groove
    if groove is None:
        cause = "the table of grooves for a hob has no value for this module and helix angle"
        raise DesignError("pair.groove", cause, "Give the one that your cutter needs")
    if 0 < groove < NARROWEST_GROOVE * layout.module:
        raise DesignError("pair.groove", "it is too narrow to make", "Use 0, to join the halves")
    return replace(layout, face_offset=(groove + max(layout.face_widths)) / 2)
