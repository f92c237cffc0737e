"""The faults that only a bevel or hypoid pair can have, and what may cure such a pair."""

from collections.abc import Iterator
from math import pi

from ...design import limits
from ...design.errors import DesignError
from ...design.findings import Finding, note, warning
from ...design.model import Design
from ...design.racks import DEFAULT_RACK
from ...geometry.bores import rounded_down
from ...geometry.layout import WANTED_OVERLAP, rounded_up
from ...geometry.pair import Pair
from ...meshing.resolve import resolve_pair
from ...meshing.solved import Solved
from ..remedy import (
    BAD_MESH,
    Remedy,
    end_relief,
    left_out,
    less_relief,
    more_backlash,
    more_teeth,
    other_rack,
    wider_face,
)
from .novikov_remedies import novikov_remedies

_WIDEST_FACE = 0.7  # of the mean cone distance
_STEEPEST_SPIRAL = 75  # degrees
_HALVINGS = 5


def _coasts_badly(pair: Pair) -> bool:
    return bool(pair.center_distance and pair.wheel.correction and -1 in pair.wheel.correction.singular_sides)


def tapered_findings(solved: Solved) -> Iterator[Finding]:
    pair = solved.pair
    stated = pair.design.pair
    if _coasts_badly(pair):
        yield Finding(
            "large_offset",
            "fault" if solved.interference else "warning",
            f"The offset of {pair.center_distance:g} mm is too large for this pair. From the toe, the least relative "
            "curvature of the coasting flank falls to 0, and that flank has no regular contact there.",
        )
    if pair.overlap < 1:
        yield warning("low_overlap", f"The overlap is {pair.overlap:.2f}, under 1.")
    if stated.spiral_angle is None:
        text = f"No pair.spiral_angle is stated, so it is {stated.mean_spiral_angle:g}°, which suits these teeth."
        yield note("derived_spiral", text)


def _largest_offset(design: Design) -> float:
    """In mm, about the largest at which the coasting flank is regular all over the face."""
    sound = 0.0
    singular = design.pair.center_distance or 0.0
    for _ in range(_HALVINGS):
        offset = (sound + singular) / 2
        try:
            is_sound = not _coasts_badly(resolve_pair(design.with_values({"pair.center_distance": offset})))
        except DesignError:
            is_sound = False
        if is_sound:
            sound = offset
        else:
            singular = offset
    return sound


def _smaller_offsets(largest: float, shares: tuple[float, ...]) -> Iterator[Remedy]:
    for share in shares if largest else ():
        offset = rounded_down(share * largest, 2)
        yield Remedy(f"lower the offset to {offset:g} mm", {"pair.center_distance": offset})
    yield Remedy("do without an offset", {"pair.center_distance": 0})


def _steeper_spirals(solved: Solved) -> Iterator[Remedy]:
    """They curve a small pinion less sharply across its teeth, and raise the overlap."""
    stated = solved.pair.design.pair
    first = max(stated.usual_spiral_angle, round(stated.mean_spiral_angle) + 4)
    for angle in range(first, min(first + 15, _STEEPEST_SPIRAL + 1), 5):
        yield Remedy(f"give pair.spiral_angle = {angle}°", {"pair.spiral_angle": angle})


def _face(solved: Solved) -> Iterator[Remedy]:
    pair = solved.pair
    width = WANTED_OVERLAP * pi / max(abs(pair.pinion.advance), 1e-9)
    if pair.overlap < WANTED_OVERLAP and width < _WIDEST_FACE * pair.layout.face_offset:
        yield wider_face(solved, width)
    if pair.overlap > 1.2 * WANTED_OVERLAP:
        width = rounded_up(width)
        yield Remedy(f"narrow the face to {width:g} mm", {"pair.face_width": width})


def _mesh(solved: Solved) -> Iterator[Remedy]:
    """For any poor mesh."""
    pair = solved.pair
    design = pair.design
    yield from more_backlash(solved)
    yield from _face(solved)
    yield from less_relief(solved)
    if solved.driving.uncovered < 1e-6:
        yield from list(end_relief(solved))[:1]
    free_face = left_out(design, "pair.face_width", "pair.end_relief_length")
    spirals = list(_steeper_spirals(solved))
    yield from spirals
    yield from (spiral.along_with(design, free_face) for spiral in spirals[:2] if free_face)
    if pair.center_distance:
        yield from _smaller_offsets(pair.center_distance, (0.7, 0.4))
    if pair.rack.figures.name != DEFAULT_RACK:
        yield other_rack(design, DEFAULT_RACK, f"use rack {DEFAULT_RACK}")
    for fewest in (10, 16, 28):
        if teeth := more_teeth(solved, fewest):
            more = Remedy(f"use {teeth[0]} and {teeth[1]} teeth", {"pair.teeth": list(teeth)})
            yield more.along_with(design, free_face)


def tapered_remedies(solved: Solved, kind: str) -> Iterator[Remedy]:
    design = solved.pair.design
    if kind == "large_offset":
        yield from _smaller_offsets(_largest_offset(design), (0.95, 0.8, 0.5))
    elif kind in ("locked", "self_locking"):
        angle = min(design.pair.usual_spiral_angle, round(design.pair.mean_spiral_angle) - 10)
        if 0 < angle < limits.STEEPEST_ANGLE:
            yield Remedy(f"give pair.spiral_angle = {angle}°", {"pair.spiral_angle": angle})
        yield from _smaller_offsets(solved.pair.center_distance, (0.5,))
    elif kind in (*BAD_MESH, "low_overlap"):
        yield from _mesh(solved)
    elif kind in ("assembly_errors", "hertz_patch_spills"):
        yield from novikov_remedies(solved, kind)
