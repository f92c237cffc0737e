"""What a rating has to say, beyond its verdict."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from ..design.findings import Finding, fault, note, warning
from ..design.progress import Progress, quiet
from ..design.standards.accuracy import arc_figure
from ..geometry.layout import rounded_up
from ..mechanics.beam import bow
from ..meshing.assemblies import borrowed_tolerances, described, outside_the_standard
from ..rating.iso.mesh import Mesh
from ..rating.iso.rating import beyond_its_formulas
from ..rating.limits import materials
from ..rating.rating import PairRating
from ..rating.stresses import is_soft
from .drive import drive_findings
from .loaded import STEEP_WAIST_ALLOWANCE, VERY_STEEP, load_warnings, steep_waist
from .verdict import rests_on_running_in, safety_text

OWN_METHOD = (
    "This rating is gearmesh's own, from its calculated stresses and the endurance limits of involute gears. "
    "No test of real gears stands behind it."
)
_OF_A_PLASTIC = (
    "Its limits are taken as stated, with no factor for life, oil or heat. State those for its life and its "
    "temperature, or rate it by VDI 2736."
)
_HOT = 300.0  # °C: gearmesh's own mark, past what plain mineral oils are known to bear
_SLOW = 1.0  # m/s
_STILL_SAID = (
    "default_torque",
    "floating_pinion",
    "thin_rim",
    "allowance_not_rated",
    "steel_assumed",
    "bearings_not_rated",
    "as_made",
)  # of the unloaded notes


def _method(rated: PairRating) -> Iterator[Finding]:
    pair = rated.solved.pair
    if rated.iso:
        for text in rated.iso.out_of_range():
            yield warning(
                "outside_iso_6336", f"Outside the range of ISO 6336: {text}. Confirm the verdict by experience."
            )
        if any(gear.relief for gear in pair.gears):
            yield note("method", "The reliefs earn ISO's credit so far as they suit the load, by a measure of ours.")
        if rated.iso.mesh.speed < _SLOW:
            yield note(
                "slow", f"Under {_SLOW:g} m/s wear often limits a pair before pitting does, and it is not rated."
            )
        if rated.refusal:
            yield note(
                "load_refused", f"There is no second opinion from the pair's own stresses: {rated.refusal.cause}."
            )
        return
    if pair.toothing.has_plane_of_action:
        why = beyond_its_formulas(Mesh(pair, rated.solved.bodies))
        yield warning("outside_iso_6336", f"ISO 6336 cannot rate this pair: {why}.")
    elif any(pair.design.iso_6336.model_dump().values()):
        yield warning(
            "factors_ignored", "The factors of [iso_6336] are for involutes on parallel shafts, and are not used."
        )
    if rated.own and rests_on_running_in(rated) and not rated.obstacle:
        as_cut = rated.own.service.limits()[0].min() / rated.own.as_cut[0].rated_pressure
        depth = 1000 * rated.own.pitting.loaded.running_in
        yield note(
            "rests_on_running_in",
            f"The pitting safety is that of flanks which have worn in by {depth:.3g} µm. As cut it is "
            f"{safety_text(as_cut)}. Run the pair in under a rising load, and check its pattern, before it takes the "
            "full torque.",
        )
    yield note("method", OWN_METHOD)


def _no_permissible_torque(rated: PairRating) -> Iterator[Finding]:
    if rated.search_failed:
        why = "the contact could not be solved near it. Rate torques of your own"
    elif rated.holds is False and not rated.drive_limit():
        why = f"{rated.checks[0].words} under any torque"
    elif rated.holds is False and not rated.permissible_torque and not rated.limit_at():
        why = (
            "the pair fails under any torque. Relieve an edge that carries, or lessen the dynamic load by a finer "
            "grade or a lower speed"
        )
    else:
        return
    yield note("no_permissible_torque", f"No permissible torque is given, since {why}.")


def _materials(rated: PairRating) -> Iterator[Finding]:
    for material in materials(rated.design):
        low, high = material.kind.range
        scale = material.kind.scale
        name = material.name
        if material.uses_the_table and material.hardness != material.held_hardness:
            yield warning(
                "hardness_held",
                f"The {name}'s hardness is outside the {low:g} to {high:g} {scale} of {material.kind.title}, so it is "
                f"rated as {material.held_hardness:g} {scale}. Check {name}.material.kind.",
            )
        if not material.is_iron_or_steel:
            is_plastic = material.metal_share < 1
            yield warning(
                "outside_iso_6336",
                f"The {name}'s material is outside ISO 6336, whose strength factors are for iron and steel. "
                + (
                    _OF_A_PLASTIC if is_plastic else "They are applied all the same: confirm the verdict by experience."
                ),
            )
    metals = [material for material in materials(rated.design) if material.metal_share]
    for title in sorted({metal.kind.title for metal in metals if metal.kind.curves == "none"}):
        yield note("no_life_curve", f"There is no life curve for {title}, so a short life gets no credit.")


def _running(rated: PairRating, temperature: float | None) -> Iterator[Finding]:
    pair = rated.solved.pair
    load = rated.design.load
    if rated.dynamic and rated.dynamic.near_resonance:
        yield warning(
            "resonance",
            f"The mesh runs at {rated.dynamic.resonance_ratio:.2f} times its resonance. The dynamic factor is "
            "rough there. Change the speed or the teeth, or use a finer grade.",
        )
    if load.fzg_stage:  # the verdict then covers scuffing
        temperature = None
    if temperature and load.scuffing_temperature and temperature > load.scuffing_temperature:
        yield warning(
            "scuffing",
            f"The contact reaches {temperature:.0f} °C, over your scuffing limit of {load.scuffing_temperature:g} °C. "
            "Cool the oil, use smoother flanks, or lower the load.",
        )
    elif temperature and not load.scuffing_temperature and temperature > _HOT:
        yield warning(
            "scuffing",
            f"The contact reaches {temperature:.0f} °C, where scuffing is likely, and the verdict does not cover that. "
            "Relieve any edge that carries, and state load.fzg_stage or load.scuffing_temperature for your oil.",
        )
    fastest = None if pair.toothing.crosses_profile else arc_figure("fastest", rated.design.accuracy.grade)
    radius = pair.mean_radii[0]
    if fastest and (speed := rated.solved.duty.angular_speed * radius / 1000) > fastest:
        yield warning(
            "too_fast", f"At {speed:.0f} m/s the pair needs a finer grade: this one serves to {fastest:g} m/s."
        )
    closer = pair.placing_tolerance(nearest=True) or 0.0
    closest = pair.toothing.running(pair.center_distance + pair.errors.center_distance - closer, pair.shafts[1].tilt)
    if closest and closest.backlash < 0 and not rated.obstacle:
        wanted = rounded_up(pair.backlash - closest.backlash + 0.02 * pair.module, 2)
        text = f"Within the center distance's ±{closer:g} mm the teeth may jam. Give a backlash of {wanted:g} mm."
        yield replace(warning("no_backlash", text), cure={"pair.backlash": wanted})


def _bow(rated: PairRating) -> Iterator[Finding]:
    """ISO 6336 has the shaft in its face load factor. Our own method holds it rigid, unless it is stated."""
    pair = rated.solved.pair
    bodies = rated.solved.bodies
    if rated.iso or not (bodies and pair.is_cylindrical) or pair.design.pair.shaft_angle:
        return
    torque = rated.solved.duty.torque * rated.design.load.application_factor
    smaller = int(pair.wheel.teeth < pair.pinion.teeth)
    gear = pair.gears[smaller]
    if getattr(rated.design, gear.name).shaft:
        return
    length = 2 * gear.face[1] if pair.is_herringbone else gear.face_width
    force = 1000 * torque / (pair.lever * pair.speed_ratio)
    modulus = getattr(rated.design, gear.name).material.elastic_modulus
    least = bow(force, length, 2 * bodies[smaller].tooth.least_root_radius, modulus)
    if least > (lead := pair.tolerances(smaller, nearest=True).lead or inf):
        yield warning(
            "slender_pinion",
            f"Even with bearings right at its ends, the {gear.name} bows by {1000 * least:.0f} µm, which is more than "
            f"the lead's tolerance of {1000 * lead:.0f} µm. The verdict takes it as rigid, and so is too hopeful. "
            f"Use a narrower face on a larger {gear.name}.",
        )


def _steep_waists(rated: PairRating) -> Iterator[Finding]:
    """Only where the doubt could change the verdict."""
    if rated.iso or not (rated.own and rated.holds):
        return
    allowed = rated.own.service.limits()[1] / rated.design.load.bending_safety
    for body, gear in enumerate(rated.solved.pair.gears):
        waist = max((load.loaded.waist_stress or (0, 0))[body] for load in rated.own.as_cut)
        if gear.steepness > VERY_STEEP and STEEP_WAIST_ALLOWANCE * waist > allowed[body]:
            yield warning("steep_waist", f"{steep_waist(gear)} That would use up its margin: allow for it.")


def _under_load(rated: PairRating, progress: Progress, seek_cures: bool) -> Iterator[Finding]:
    """Each kind once, in the worst assembly that has it."""
    said = {"not_converged"} if rated.obstacle else set()
    loads = rated.own.as_cut if rated.own else []
    for load in loads:
        where = f"At a limit of grade {rated.design.accuracy.grade} ({described(load.face.errors)}): "
        cure_for = [] if "edge_pressure" in said or not seek_cures else [other.loaded for other in loads]
        for finding in load_warnings(load.loaded, cure_for, progress):
            if finding.kind not in said:
                said.add(finding.kind)
                # ISO's verdict does not rest on these figures.
                is_aside = rated.iso and finding.kind == "not_converged"
                yield replace(finding, text=where + finding.text, gravity="note" if is_aside else finding.gravity)


def rated_findings(
    rated: PairRating,
    temperature: float | None,
    unloaded: list[Finding],
    progress: Progress = quiet,
    seek_cures: bool = True,
) -> list[Finding]:
    findings = [fault("no_verdict", f"There is no verdict, since {rated.obstacle}.")] if rated.obstacle else []
    findings += [*drive_findings(rated), *_running(rated, temperature), *_materials(rated), *_bow(rated)]
    findings += [*_steep_waists(rated), *_under_load(rated, progress, seek_cures)]
    for finding in unloaded:
        if finding.kind in _STILL_SAID or (finding.gravity != "note" and finding.kind != "hertz_patch_spills"):
            findings.append(finding)
    if rated.own and rated.own.run_in and not is_soft(rated.design):
        findings.append(note("running_in_ignored", "Both wheels are too hard for the verdict to count on running-in."))
    findings += [*_no_permissible_torque(rated), *_method(rated)]
    pair = rated.solved.pair
    return [*findings, *(borrowed_tolerances(pair) if rated.own else outside_the_standard(pair))]
