"""One pair of the search, judged by the real analyses."""

from contextlib import suppress
from typing import NamedTuple, TypedDict

import numpy as np

from ...advice.loaded import STEEP_WAIST_ALLOWANCE, VERY_STEEP
from ...advice.shafts import sound_rims
from ...advice.unloaded import findings
from ...analysis.plain import plain
from ...analysis.rating import Rating, rating_of
from ...analysis.unloaded import Analysis
from ...contact.elastic_mesh import forget_meshes, wheel_models
from ...design.errors import DesignError
from ...design.findings import Finding, findings_of
from ...design.model import Design
from ...design.progress import quiet
from ...drive.choice import chosen_mounting
from ...geometry.layout import rounded_up
from ...geometry.pair import Pair
from ...geometry.relief import LINK_RELIEF
from ...geometry.vectors import Array
from ...meshing.solved import check_whole_teeth, solve_contacts
from ...rating.coarse import coarse_safeties
from ...rating.own_method import WORN_POWER
from ...rating.permissible import USUAL_POWERS, Margins
from ...rating.rating import PairRating, iso_of, least_safeties, rate_pair, with_second_opinion
from ...rating.stresses import counted_wear
from ...wear.worn_mesh import load_coarsely
from ..finishing.study import with_first_reliefs, with_least_reliefs

# They come of the duty or the steel, and another pair would have them too.
_OF_THE_DEMAND = (
    "friction_range",
    "hardness_held",
    "too_fast",
    "rack_caution",
    "self_locking",
    "scuffing",
    "factors_ignored",
    "outside_iso_6336",
)
NO_ROOM = "room for its shafts"
_USUAL_LINK_RELIEF = 0.004  # modules; a pair that needs more is weak where its contact runs onto it


class Candidate(TypedDict):
    design: dict[str, object]  # dotted keys
    kind: str  # parallel, crossed, bevel or hypoid
    method: str  # of its rating
    teeth: list[int]
    ratio: float
    module: float
    helix_angle: float  # of a bevel or hypoid pair, the spiral angle
    face_width: float
    center_distance: float
    tip_diameters: list[float]
    mass: float
    efficiency: float
    transmission_error_um: float | None  # under load, in the worst assembly
    pitting_safety: list[float]
    bending_safety: list[float]
    rests_on_running_in: bool
    bearings: list[str] | None  # the pinion's two, and the wheel's
    drive_efficiency: float | None
    warnings: list[str]


class Outcome(NamedTuple):
    margins: Array | None  # of the flanks and the roots, as `estimates` has them
    objections: list[str]  # the kinds of finding that rule it out
    candidate: Candidate | None = None
    rating: Rating | None = None
    is_exact: bool = True  # or the margins are those of a coarse rating

    @property
    def is_too_weak(self) -> bool:
        return self.margins is not None and bool(self.margins.min() < 0)


def _objections(found: list[Finding]) -> list[str]:
    return [each.kind for each in found if each.gravity != "note" and each.kind not in _OF_THE_DEMAND]


def _torque_margins_of(of_stress: Margins, pair: Pair) -> Array:
    steep = [STEEP_WAIST_ALLOWANCE if gear.steepness > VERY_STEEP else 1.0 for gear in pair.gears]
    powers = [[WORN_POWER], USUAL_POWERS[1, :1]] if counted_wear(pair) else USUAL_POWERS
    return np.asarray((np.log(of_stress / [[1, 1], steep]) / np.array(powers)).min(axis=1))


def _torque_margins(rated: PairRating) -> Array | None:
    return None if rated.margins is None else _torque_margins_of(rated.margins, rated.solved.pair)


def _with_usual_reliefs(design: Design) -> Design | None:
    """Where ISO 6336 applies: the teeth's deflection off the tips, and half of it off the ends."""
    solved = solve_contacts(design)
    if not (iso := iso_of(solved)):
        return None
    figures = iso.at(solved.duty.torque)[0]
    load = figures["factors"]["application"] * figures["tangential_force"] / iso.mesh.width
    deflection = rounded_up(load / figures["factors"]["mesh_stiffness"] / 1000, 2)
    reliefs = {"pair.tip_relief": (deflection, deflection), "pair.end_relief": (deflection / 2, deflection / 2)}
    return design.with_values({key: depths for key, depths in reliefs.items() if key not in design.values()})


def rigid_trial(design: Design) -> Outcome:
    """Where ISO 6336 applies, it already gives the margins."""
    try:
        solved = check_whole_teeth(solve_contacts(design))
        if solved.interference and solved.pair.toothing.link_zone and LINK_RELIEF not in design.values():
            depths = [_USUAL_LINK_RELIEF * gear.module * bool(gear.root_arc) for gear in solved.pair.gears]
            solved = check_whole_teeth(solve_contacts(design.with_values({LINK_RELIEF: depths})))
        if objections := _objections(findings(solved)):
            return Outcome(None, objections)
        relieved = _with_usual_reliefs(design)
        return Outcome(_torque_margins(rate_pair(solve_contacts(relieved))) if relieved else None, [])
    except DesignError as error:
        return Outcome(None, [error.key])


def screened(design: Design, is_mounted: bool, straddled: bool) -> tuple[Design, Outcome]:
    """The design on the least shafts that last, if its rigid teeth mesh cleanly and those shafts have room."""
    outcome = rigid_trial(design)
    if outcome.objections or outcome.is_too_weak or not is_mounted:
        return design, outcome
    with suppress(DesignError):
        design = design.with_values(sound_rims(solve_contacts(design)))
        design = design.with_values(chosen_mounting(design, straddled_pinion=straddled).changes)
        if all(check.margin >= 1 for check in PairRating(solve_contacts(design)).checks):
            return design, outcome
    return design, Outcome(None, [NO_ROOM])


def coarse_trial(design: Design, is_mounted: bool, straddled: bool) -> tuple[Design, Outcome]:
    """The design as `screened` gives it, with the margins of a coarse rating where ISO 6336 gives none."""
    design, outcome = screened(design, is_mounted, straddled)
    if outcome.objections or outcome.margins is not None:
        return design, outcome
    forget_meshes()
    try:
        solved = solve_contacts(design)
        as_stated = load_coarsely(solved, wheel_models(solved, 1, quiet, is_coarse=True))
        relieved = solve_contacts(with_first_reliefs(as_stated))
        of_stress = coarse_safeties(relieved) / least_safeties(design)
    except DesignError as error:
        return design, Outcome(None, [error.key])
    return design, Outcome(_torque_margins_of(of_stress, relieved.pair), [], is_exact=False)


def full_trial(design: Design, max_diameter: float | None = None, is_beside: bool = False) -> Outcome:
    """Finished and rated. A pair that only stands beside the others is not loaded, if ISO 6336 can rate it."""
    forget_meshes()
    try:
        if is_beside and (relieved := _with_usual_reliefs(design)):
            rated = rate_pair(check_whole_teeth(solve_contacts(relieved)))
        else:
            rated = with_second_opinion(rate_pair(check_whole_teeth(solve_contacts(with_least_reliefs(design)))))
        outcome = _judged(rated)
        if outcome.candidate and max(outcome.candidate["tip_diameters"]) > (max_diameter or np.inf):
            return Outcome(outcome.margins, [])
        return outcome
    except DesignError as error:
        return Outcome(None, [error.key])


def _kind(design: Design) -> str:
    if design.pair.is_tapered:
        return "hypoid" if design.pair.center_distance else "bevel"
    return "crossed" if design.pair.shaft_angle else "parallel"


def _judged(rated: PairRating) -> Outcome:
    if rated.teeth_hold is False:
        return Outcome(_torque_margins(rated), [])
    unloaded = findings(rated.solved)
    rating = rating_of(rated, unloaded, seek_cures=False)
    if (objections := _objections([*findings_of(rating), *unloaded])) or not rated.holds:
        return Outcome(_torque_margins(rated), objections)
    analysis = Analysis(rated.solved)
    geometry = analysis.geometry
    pinion, wheel = rated.design.pinion.bearing_sizes, rated.design.wheel.bearing_sizes
    candidate = {
        "design": rated.design.values(),
        **{name: geometry.get(name) for name in ("teeth", "ratio", "module", "center_distance", "tip_diameters")},
        "kind": _kind(rated.design),
        "method": rating["method"],
        "bearings": [*(pinion or ()), *(wheel or ())] or None,
        "drive_efficiency": rating["drive"] and rating["drive"]["efficiency"],
        "helix_angle": geometry["spiral_angles" if rated.design.pair.is_tapered else "helix_angles"][0],
        "face_width": min(geometry["face_widths"]),
        "mass": sum(geometry["masses"] or ()),
        "efficiency": analysis.efficiency,
        "transmission_error_um": max(load.loaded.transmission_error_um for load in rated.own.as_cut)
        if rated.own
        else None,
        **{name: rating.get(name) for name in ("pitting_safety", "bending_safety", "rests_on_running_in", "warnings")},
    }
    return Outcome(_torque_margins(rated), [], plain(candidate), rating)
