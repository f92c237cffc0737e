"""The layout (6)–(8): helix and roller angles, throat module, and where the face lies."""

from collections.abc import Iterator
from dataclasses import replace
from math import asin, ceil, cos, degrees, pi, radians, sin, sqrt
from typing import Any

import numpy as np

from ...design import limits
from ...design.errors import DesignError
from ...design.racks import RackFigures
from ...design.tables.pair import PairTable
from ..gear import Blank
from ..herringbone import USUAL_HELIX, with_groove
from ..layout import (
    USUAL_FACE,
    WANTED_OVERLAP,
    Angles,
    Blanks,
    Layout,
    axoid_helix_angle,
    check_size,
    find_root,
    rounded_up,
)
from ..vectors import Array, cross, dot

USUAL_ROLLER_ANGLE = radians(20)  # on parallel shafts, the helix angle of a classic Novikov pair
_WIDEST_CHOSEN_FACE = 40  # modules
_AGREEMENT = 1e-4  # a module that is this near the stated one, as a share of it, is taken for it
_STEEPEST = radians(limits.STEEPEST_ANGLE) + 1e-12


def tangent_roller_angle(teeth: tuple[int, int], shaft_angle: float, helix_angle: float) -> float:
    """From tan δ1 / r1 = tan δ2 / r2 and δ1 + δ2 = γ."""
    pinion = teeth[0] / cos(helix_angle)
    wheel = teeth[1] / cos(shaft_angle - helix_angle)
    # A helix past 90° has no radius. It is refused by name once the blanks are made.
    return (shaft_angle + asin(sin(shaft_angle) * (pinion - abs(wheel)) / (pinion + abs(wheel)))) / 2 - helix_angle


def usual_helix_angle(teeth: tuple[int, int], shaft_angle: float, roller: float = USUAL_ROLLER_ANGLE) -> int:
    """In whole degrees, a helix angle that gives a tangent pair about that roller angle."""
    return min(
        range(ceil(degrees(axoid_helix_angle(teeth, shaft_angle))), int(limits.STEEPEST_ANGLE)),
        key=lambda angle: abs(tangent_roller_angle(teeth, shaft_angle, radians(angle)) + roller),
        default=int(limits.STEEPEST_ANGLE),
    )


def trace_curvatures(blanks: Blanks, along: Array) -> tuple[Array, Array]:
    """Of a tangent pair's tooth traces, the one's less the other's: across the tooth, and along the pitch normal."""
    pinion, wheel = blanks
    shaft_angle = pinion.pitch.generator_angle + wheel.pitch.generator_angle
    frame = replace(pinion, section="normal").frame(along)
    travel = frame.generator

    def trace_curvature(spin: Array, arm: Array) -> Array:
        tangent = travel - cross(spin, arm)
        bend = cross(spin, cross(spin, arm) - 2 * travel)
        return (bend - tangent * dot(bend, tangent) / dot(tangent, tangent)) / dot(tangent, tangent)

    rate = pinion.winding
    wheel_axis = np.array([[sin(shaft_angle)], [0], [cos(shaft_angle)]])
    wheel_centre = np.array([[0], [pinion.pitch.throat_radius + wheel.pitch.throat_radius], [0]])
    relative = trace_curvature(rate * pinion.teeth / wheel.teeth * wheel_axis, frame.origin - wheel_centre)
    relative -= trace_curvature(np.array([[0], [0], [-rate]]), frame.origin)
    return dot(relative, frame.across[0]), dot(relative, frame.normal[0])


def limit_angle(blanks: Blanks, along: Array) -> Array:
    """The pressure angle below which one flank of a tangent pair interferes."""
    across, normal = trace_curvatures(blanks, along)
    return np.arctan2(np.abs(across), normal)


def lay_out(pair: PairTable, limit: float, searched: Angles | None = None) -> Layout:
    """A face offset that is left out keeps the limit angle under `limit`.

    `searched` holds the axoid layout's roller angles; without them it stands on the axoids themselves.
    """
    shaft_angle = radians(pair.shaft_angle)
    kind = "tangent"
    follows = ""
    if pair.helix_angle is not None:
        helix = radians(pair.helix_angle)
    elif pair.center_distance and pair.module_key not in (None, "pair.transverse_module"):
        # A transverse module gives the same center distance at every helix angle.
        helix = _helix_for_both_sizes(_with_module(pair, 0.0), limit)
        follows = "pair.helix_angle"
    elif shaft_angle == 0:
        # The axoid's would be a spur pair, which Novikov teeth cannot drive.
        helix = radians(USUAL_HELIX) if pair.herringbone else USUAL_ROLLER_ANGLE
    else:
        helix = axoid_helix_angle(pair.teeth, shaft_angle)
        kind = "axoid"
    sized = _with_module(pair, helix)
    layout = replace(_sized(sized, limit, kind, helix, searched), follows=follows)
    if sized.module and pair.center_distance and abs(layout.module / sized.module - 1) > _AGREEMENT:
        layout = _sized(sized.model_copy(update={"center_distance": None}), limit, kind, helix, searched)
        layout = replace(layout, follows="pair.backlash", spread=pair.center_distance - layout.center_distance)
    check_size(pair, layout)
    return with_groove(pair, layout)


def _with_module(pair: PairTable, helix: float) -> PairTable:
    return pair.model_copy(update={"module": pair.normal_module(helix)})


def _unit_blanks(pair: PairTable, helix: float, rollers: Angles) -> Blanks:
    section = pair.section or "normal"
    wheel_helix = radians(pair.shaft_angle) - helix
    blanks = (
        Blank.from_throat(1, pair.teeth[0], 1.0, helix, rollers[0], section),
        Blank.from_throat(-1, pair.teeth[1], 1.0, wheel_helix, rollers[1], section),
    )
    for blank, own_helix, name in zip(blanks, (helix, wheel_helix), ("pinion", "wheel"), strict=True):
        for angle, what in ((own_helix, "helix"), (blank.pitch.generator_angle, "generator")):
            if abs(angle) > _STEEPEST:
                raise DesignError(
                    "pair.roller_angles" if what == "generator" and pair.roller_angles else "pair.helix_angle",
                    f"the {name}'s {what} angle would be {degrees(angle):.1f}°, past the limit of "
                    f"{limits.STEEPEST_ANGLE:g}°",
                    f"Try pair.helix_angle = {usual_helix_angle(pair.teeth, radians(pair.shaft_angle))} "
                    "without roller angles, or a smaller shaft angle or ratio",
                )
    return blanks


def _sized(pair: PairTable, limit: float, kind: str, helix: float, searched: Angles | None) -> Layout:
    rollers = searched or (0.0, 0.0)
    if pair.roller_angles is not None:
        kind = "given"
        rollers = (radians(pair.roller_angles[0]), radians(pair.roller_angles[1]))
    elif kind == "tangent":
        rollers = (tangent_roller_angle(pair.teeth, radians(pair.shaft_angle), helix),) * 2
    blanks = _unit_blanks(pair, helix, rollers)

    def growth(along: float) -> float:
        """`along` in throat modules, as everything is on the unit blanks."""
        return min(blank.pitch_module(along) / blank.pitch_module(0.0) for blank in blanks)

    def widths(throat_module: float) -> tuple[float, float]:
        if pair.face_width:
            return pair.face_width
        if kind == "tangent":
            modules = WANTED_OVERLAP * pi / max(abs(sin(rollers[0])), WANTED_OVERLAP * pi / _WIDEST_CHOSEN_FACE)
            return (rounded_up(modules * throat_module),) * 2
        return (rounded_up(USUAL_FACE * (pair.module or throat_module)),) * 2

    def module(throat_module: float, offset: float) -> float:
        return throat_module * growth(max(abs(offset) - max(widths(throat_module)) / 2, 0) / throat_module)

    known = pair.center_distance and pair.center_distance / sum(blank.pitch.throat_radius for blank in blanks)
    throat_module = known or pair.module or 0.0
    offset = pair.face_offset or 0.0
    if pair.face_offset is None and kind == "tangent" and pair.section != "published":
        if clear := _clear_of_throat(blanks, limit, max(widths(throat_module)) / throat_module):
            throat_module = known or throat_module / growth(clear)
            offset = clear * throat_module + max(widths(throat_module)) / 2
    elif not known and module(wanted := throat_module, offset) > wanted:
        if module(1e-3 * wanted, offset) >= wanted:
            raise DesignError("pair.face_offset", "the face is too far out for this module", "Lower it")
        # A chosen face width steps as it is rounded; hold it still for the last solve.
        throat_module = find_root(lambda trial: module(trial, offset) - wanted, 1e-3 * wanted, wanted)
        pair = pair.model_copy(update={"face_width": widths(throat_module)})
        throat_module = find_root(lambda trial: module(trial, offset) - wanted, 1e-3 * wanted, wanted)
    pinion, wheel = (blank.scaled(throat_module) for blank in blanks)
    size = module(throat_module, offset) if known else pair.module or 0.0
    return Layout(kind, (pinion, wheel), size, widths(throat_module), offset)


def _clear_of_throat(blanks: Blanks, limit: float, width: float) -> float:
    """Where a face must begin to keep the limit angle under `limit`; 0 if it may sit on the throat."""
    if limit_angle(blanks, np.linspace(0, width / 2, 33)).max() < limit:
        return 0.0
    along = np.geomspace(1e-3, 100, 200) * sum(blank.pitch.throat_radius for blank in blanks)
    for _ in range(4):
        over = np.flatnonzero(limit_angle(blanks, along) >= limit)
        if not over.size or over[-1] == len(along) - 1:
            return 0.0  # no offset helps; the analysis will say how the pair meshes
        along = np.linspace(along[over[-1]], along[over[-1] + 1], 100)
    return float(along[-1])


def _helix_for_both_sizes(pair: PairTable, limit: float) -> float:
    """Of the helix angles that give both sizes, the one whose roller angle is most usual."""
    wanted = pair.module or 0.0
    distance = pair.center_distance or 0.0
    shaft_angle = radians(pair.shaft_angle)

    def excess(helix: float) -> float:
        try:
            return _sized(pair, limit, "tangent", helix, None).module - wanted
        except DesignError:
            return np.nan

    trials = np.radians(np.arange(0, limits.STEEPEST_ANGLE + 0.5, 0.5))
    misses = np.array([excess(helix) for helix in trials])
    found = [find_root(excess, *trials[index : index + 2]) for index in np.flatnonzero(misses[:-1] * misses[1:] <= 0)]
    if found := [helix for helix in found if abs(excess(helix)) < 1e-9 * wanted]:
        return min(
            found,
            key=lambda helix: abs(abs(tangent_roller_angle(pair.teeth, shaft_angle, helix)) - USUAL_ROLLER_ANGLE),
        )
    nearest = misses[np.nanargmin(np.abs(misses))] + wanted if np.isfinite(misses).any() else wanted
    raise DesignError(
        "pair.center_distance",
        f"no helix angle gives {distance:g} mm with module {wanted:g}",
        f"Leave one of the two out, or use a module near {nearest:.4g}",
    )


def with_play(pair: PairTable, layout: Layout, figures: RackFigures) -> Layout:
    """Off its own center distance, the contact moves along the arcs, whose centres stay ρ_f − ρ_a apart."""
    alpha = radians(figures.pressure_angle)
    module = layout.module
    between = module * (figures.root_radius - figures.head_radius)
    sine = sin(alpha) - layout.spread / between
    play = 2 * between * (sqrt(max(1 - sine**2, 0)) - cos(alpha)) * cos(alpha)
    own = figures.backlash * module * cos(alpha) if pair.backlash is None else pair.backlash
    if 0 < sine < 1 and own + play >= 0:
        return replace(layout, play=play)
    outcome = "the working arcs do not reach each other" if layout.spread > 0 else "the teeth jam"
    free = "it" if pair.transverse_module else "one of the three"
    raise DesignError(
        "pair.center_distance",
        f"it contradicts {pair.module_key} and pair.helix_angle: {abs(layout.spread):.3g} mm off theirs, {outcome}",
        f"Use {layout.center_distance - layout.spread:.7g} mm, or leave {free} out",
    )


def stand_ins(pair: PairTable, refused: str) -> Iterator[tuple[str, Any]]:
    if refused not in ("pair.helix_angle", "pair.teeth", "pair.face_offset"):
        return
    if not (pair.center_distance and (pair.module or pair.diametral_pitch)):
        for roller in (20, 30, 40, 50, 60):
            yield "pair.helix_angle", float(usual_helix_angle(pair.teeth, radians(pair.shaft_angle), radians(roller)))
    if refused != "pair.helix_angle" and pair.shaft_angle:
        size = pair.center_distance or (pair.normal_module(0.0) or 0.0) * sum(pair.teeth) / 2
        yield "pair.face_width", (rounded_up(2 * USUAL_FACE * size / sum(pair.teeth)),) * 2
        yield from (("pair.face_offset", rounded_up(share * size)) for share in (0.5, 1, 2))
