"""What may cure a Novikov pair."""

from collections.abc import Iterator
from math import degrees, pi, radians
from typing import Any

from ...design.keys import MODULE_KEYS
from ...design.racks import DEFAULT_RACK
from ...design.tables.together import NOT_FOR_TAPERED_TEETH
from ...geometry.layout import WANTED_OVERLAP, rounded_up
from ...geometry.novikov.layout import usual_helix_angle
from ...meshing.solved import Solved
from ..remedy import (
    AUTO,
    BAD_MESH,
    Remedy,
    end_relief,
    has_both_sizes,
    left_out,
    less_relief,
    more_backlash,
    more_teeth,
    other_rack,
    short,
    wider_face,
)

_FLAT = radians(5)  # under this roller angle no wider face helps
_USUAL_ARCS = 1.09  # ρ_f over ρ_a, as in the standard racks
_ROLLER_ANGLES = (20, 30, 40)  # a steeper one keeps the face of a right-angle pair nearer its throat


def _one_size(solved: Solved) -> dict[str, Any]:
    """A housing's center distance is kept, and the module follows."""
    design = solved.pair.design
    return left_out(design, *MODULE_KEYS) if has_both_sizes(design) else {}


def _laid_out_anew(solved: Solved, roller: float, keeps_face: bool, teeth: tuple[int, int] | None = None) -> Remedy:
    design = solved.pair.design
    helix = usual_helix_angle(teeth or design.pair.teeth, radians(design.pair.shaft_angle), radians(roller))
    remedy = Remedy(f"give pair.helix_angle = {helix}° for an exactly conjugate pair", {"pair.helix_angle": helix})
    if teeth:
        words = f"use {teeth[0]} and {teeth[1]} teeth, and {remedy.words}"
        remedy = Remedy(words, remedy.changes | {"pair.teeth": list(teeth)})
    freed = left_out(design, "pair.roller_angles") | _one_size(solved)
    if not keeps_face:
        freed |= left_out(design, "pair.face_offset", "pair.face_width", "pair.end_relief_length")
    return remedy.along_with(design, freed)


def _with_helix_held(solved: Solved, remedy: Remedy) -> Remedy:
    """On crossed shafts with both sizes stated, another face would change the helix angle that follows from them."""
    design = solved.pair.design
    if not (has_both_sizes(design) and design.pair.shaft_angle):
        return remedy
    helix = round(degrees(solved.pair.pinion.helix_angle), 4)
    return remedy.along_with(design, _one_size(solved) | {"pair.helix_angle": helix})


def _face(solved: Solved, kind: str) -> Iterator[Remedy]:
    """Of a tangent pair whose helix can stay."""
    pair = solved.pair
    stated = pair.design.pair
    width = rounded_up(WANTED_OVERLAP * pi / abs(pair.pinion.advance))
    if pair.overlap < WANTED_OVERLAP:
        yield _with_helix_held(solved, wider_face(solved, width))
    if kind == "low_overlap":
        return
    if stated.face_offset is not None and stated.shaft_angle:
        words = "move the face away from the throat: leave pair.face_offset out to have it chosen"
        yield _with_helix_held(solved, Remedy(words, {"pair.face_offset": AUTO}))
    yield from less_relief(solved)
    if pair.overlap > 1.2 * WANTED_OVERLAP and solved.interference:
        yield _with_helix_held(solved, Remedy(f"narrow the face to {width:g} mm", {"pair.face_width": width}))
    if solved.driving.uncovered < 1e-6:
        yield from list(end_relief(solved))[:1]
    if stated.shaft_angle and solved.interference:
        offset = rounded_up(1.4 * max(abs(pair.layout.face_offset), pair.pinion.face_width / 2))
        words = f"move the face away from the throat, to {offset:g} mm"
        yield _with_helix_held(solved, Remedy(words, {"pair.face_offset": offset}))


def _tapered(solved: Solved) -> Remedy:
    """With the same teeth, module and center distance."""
    pair = solved.pair
    design = pair.design
    sizes = {} if design.pair.module_key else {"pair.module": short(pair.module, 3)}
    sizes |= {} if design.pair.center_distance else {"pair.center_distance": short(pair.center_distance, 3)}
    angle = design.with_values(sizes).pair.usual_spiral_angle
    remedy = Remedy(f"taper the teeth with pair.spiral_angle = {angle}°", {"pair.spiral_angle": angle})
    return remedy.along_with(design, sizes | left_out(design, *(f"pair.{name}" for name in NOT_FOR_TAPERED_TEETH)))


def _mesh(solved: Solved, kind: str) -> Iterator[Remedy]:
    """For any poor mesh."""
    pair = solved.pair
    design = pair.design
    if not pair.has_whole_teeth:
        yield Remedy('use pair.section = "normal"', {"pair.section": "normal"})
    yield from more_backlash(solved)
    if pair.layout.kind == "tangent" and abs(pair.pinion.roller_angle) > _FLAT:
        yield from _face(solved, kind)
    else:
        yield _laid_out_anew(solved, _ROLLER_ANGLES[0], True)
    yield from (_laid_out_anew(solved, roller, False) for roller in _ROLLER_ANGLES)
    if pair.rack.figures.name != DEFAULT_RACK:
        yield other_rack(design, DEFAULT_RACK, f"use rack {DEFAULT_RACK}")
    roller = _ROLLER_ANGLES[1] if design.pair.shaft_angle > 60 else _ROLLER_ANGLES[0]
    for fewest in (10, 16, 28):
        if teeth := more_teeth(solved, fewest):
            yield _laid_out_anew(solved, roller, False, teeth)


def novikov_remedies(solved: Solved, kind: str) -> Iterator[Remedy]:
    design = solved.pair.design
    if kind == "needs_helix":
        foreign = left_out(design, "pair.roller_angles", "pair.face_offset", "pair.section")
        yield other_rack(design, "iso-53", "for a spur pair, use the involute rack iso-53").along_with(design, foreign)
        yield _laid_out_anew(solved, _ROLLER_ANGLES[0], False)
    elif kind == "small_distance":
        yield _tapered(solved)
    elif kind == "assembly_errors":
        yield from more_backlash(solved)
        if solved.driving.uncovered < 1e-6:
            yield from end_relief(solved)
    elif kind == "hertz_patch_spills":
        figures = solved.pair.rack.figures
        if design.rack.root_radius and (looser := figures.head_radius * _USUAL_ARCS) > figures.root_radius:
            yield Remedy(f"flatten the root arc to {looser:.2f} modules", {"rack.root_radius": round(looser, 2)})
    elif kind in ("locked", "self_locking"):
        yield from (_laid_out_anew(solved, roller, False) for roller in _ROLLER_ANGLES[:2])
    elif kind in (*BAD_MESH, "axoid_layout", "low_overlap", "published_section"):
        yield from _mesh(solved, kind)
