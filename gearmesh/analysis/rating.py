"""The verdict on strength, as the library gives it."""

from collections.abc import Callable
from math import isfinite
from typing import TypedDict

import numpy as np

from ..advice.cures import cured_findings
from ..advice.rated import rated_findings
from ..advice.stronger import overloaded
from ..advice.verdict import defaults, place, rests_on_running_in, safety_text, verdict
from ..design.findings import Finding, Remarks, remarks
from ..design.model import WHEELS, Design
from ..design.progress import Progress, part, quiet
from ..design.standards.accuracy import required_pattern
from ..drive.oil import recommended_grade
from ..geometry.vectors import Array
from ..meshing.assemblies import Assembly
from ..meshing.solved import Solved, check_whole_teeth, solve_contacts
from ..rating.iso.rating import IsoFigures
from ..rating.limits import load_cycles, materials
from ..rating.own_method import OwnStresses
from ..rating.rating import (
    CRITERIA,
    PairRating,
    least_safeties,
    rate_pair,
    with_permissible_torque,
    with_second_opinion,
)
from ..rating.stresses import FaceLoad
from ..rating.temperature import highest_flash
from ..wear.growth import lightly_loaded
from .digest import path_mean
from .drive import DriveFigures, drive_figures
from .plain import plain


class Flanks(TypedDict):
    rated_pressure: float
    peak_pressure: float
    pitting_safety: list[float]
    assembly: Assembly  # the worst, as keys of [errors]


class AsCut(Flanks):
    service_torque: float
    dynamic_factor: float
    flank_limit: list[float]
    root_stress: list[float]
    waist_stress: list[float] | None
    root_limit: list[float]
    bending_safety: list[float]


class RunIn(Flanks):
    depth: float
    pattern_height: float | None
    required_height: float


class LifeCurve(TypedDict):
    life: list[float]
    permissible_torque: list[float]


class Rating(Remarks):
    """The keys of `gearmesh rate --json`."""

    verdict: str
    holds: bool | None
    method: str
    rests_on_running_in: bool
    defaults: list[str]
    torque: float
    life: float
    rated_pressure: float | None
    pitting_safety: list[float] | None
    bending_safety: list[float] | None
    least_safeties: list[float]
    permissible_torque: float | None
    limited_by: str | None
    weakest_wheel: str | None
    weakest_place: str | None
    load_cycles: list[float]
    contact_limits: list[float]
    bending_limits: list[float]
    dynamic_factor: float | None
    resonance_ratio: float | None
    contact_temperature: float | None
    bulk_temperature: float | None
    scuffing_safety: float | None
    oil_temperature: float
    recommended_oil_grade: int
    k_v: float | None
    as_cut: AsCut | None
    run_in: RunIn | None
    iso_6336: IsoFigures | None
    drive: DriveFigures | None
    life_curve: LifeCurve


class Safeties(TypedDict):
    """What is known of a rating some seconds before its permissible torque is."""

    verdict: str
    holds: bool
    pitting_safety: list[float]
    bending_safety: list[float]
    least_safeties: list[float]


def _flanks(own: OwnStresses, load: FaceLoad) -> Flanks:
    return {
        "rated_pressure": load.rated_pressure,
        "peak_pressure": load.peak_pressure,
        "pitting_safety": (own.service.limits()[0] / load.rated_pressure).tolist(),
        "assembly": load.face.errors,
    }


def _as_cut(own: OwnStresses) -> AsCut:
    flank_limit, root_limit = own.service.limits()
    meshes = [load.loaded for load in own.as_cut]
    return {
        **_flanks(own, own.as_cut[0]),
        "service_torque": own.service_torque,
        "dynamic_factor": own.dynamic.factor,
        "flank_limit": flank_limit.tolist(),
        "root_stress": np.max([mesh.root_stress for mesh in meshes], axis=0).tolist(),
        "waist_stress": np.max([mesh.waist_stress or [] for mesh in meshes], axis=0).tolist() or None,
        "root_limit": root_limit.tolist(),
        "bending_safety": (root_limit / own.stresses[1]).tolist(),
    }


def _run_in(own: OwnStresses, load: FaceLoad) -> RunIn:
    pair = load.face.solved.pair
    depth = load.loaded.running_in
    required = required_pattern(pair.design.accuracy.grade, pair.rack.figures.kind == "one-line")
    return {
        **_flanks(own, load),
        "depth": depth,
        "pattern_height": lightly_loaded(load.loaded).pattern["height"] if depth else None,
        "required_height": required.height,
    }


def contact_temperature(rated: PairRating) -> float | None:
    """As cut, since new flanks scuff first."""
    if not rated.own or rated.own.failed_checks:
        return None
    flash = max(highest_flash(load.loaded) for load in rated.own.as_cut)
    return rated.own.as_cut[0].loaded.solved.duty.oil_temperature + flash if isfinite(flash) else None


def _weakest(rated: PairRating) -> tuple[str | None, str | None, str | None]:
    """What limits the torque, on which wheel, and where."""
    if check := rated.weakest_part:
        return check.kind, check.wheel, check.kind
    if not rated.weakest:
        return None, None, None
    criterion, body = rated.weakest
    return CRITERIA[criterion], WHEELS[body], place(rated, criterion, body)


def rating_of(
    rated: PairRating,
    unloaded: list[Finding],
    first: tuple[Finding, ...] = (),
    progress: Progress = quiet,
    seek_cures: bool = True,
) -> Rating:
    design = rated.design
    safeties = rated.safeties
    temperature = contact_temperature(rated)
    own = rated.own if rated.own and not rated.own.failed_checks else None
    as_cut = _as_cut(own) if own else None
    run_in = _run_in(own, own.run_in) if own and own.run_in else None
    lives, torques = rated.life_curve
    scuffing = rated.scuffing
    oil_temperature = rated.drive.oil_temperature if rated.drive else design.load.oil_temperature
    limited_by, weakest_wheel, weakest_place = _weakest(rated)
    rating: Rating = {
        "verdict": verdict(rated),
        "holds": rated.holds,
        "method": "iso-6336" if rated.iso else "stresses",
        "rests_on_running_in": rests_on_running_in(rated),
        "defaults": defaults(rated),
        "torque": rated.solved.duty.torque,
        "life": design.load.life,
        "rated_pressure": own.pitting.rated_pressure if own else None,
        "pitting_safety": None if safeties is None else safeties[0].tolist(),
        "bending_safety": None if safeties is None else safeties[1].tolist(),
        "least_safeties": [design.load.pitting_safety, design.load.bending_safety],
        "permissible_torque": rated.permissible_torque,
        "limited_by": limited_by,
        "weakest_wheel": weakest_wheel,
        "weakest_place": weakest_place,
        "load_cycles": [load_cycles(design, body) for body in (0, 1)],
        "contact_limits": [material.contact_limit for material in materials(design)],
        "bending_limits": [material.bending_limit for material in materials(design)],
        "dynamic_factor": rated.dynamic.factor if rated.dynamic else None,
        "resonance_ratio": rated.dynamic.resonance_ratio if rated.dynamic else None,
        "contact_temperature": temperature,
        "bulk_temperature": scuffing.bulk if scuffing else None,
        "scuffing_safety": scuffing.safety if scuffing else None,
        "oil_temperature": oil_temperature,
        "recommended_oil_grade": recommended_grade(rated.solved, oil_temperature),
        "k_v": path_mean(rated.solved.paths, "k_v"),
        "as_cut": as_cut,
        "run_in": run_in,
        "iso_6336": rated.iso_figures,
        "drive": drive_figures(rated.drive) if rated.drive and design.has_shafts else None,
        "life_curve": {"life": lives.tolist(), "permissible_torque": torques.tolist()},
        **remarks([*first, *rated_findings(rated, temperature, unloaded, progress, seek_cures)]),
    }
    return plain(rating)


def _safeties(rated: PairRating, safeties: Array) -> Safeties:
    return {
        "verdict": verdict(rated),
        "holds": bool(rated.holds),
        "pitting_safety": safeties[0].tolist(),
        "bending_safety": safeties[1].tolist(),
        "least_safeties": least_safeties(rated.design)[:, 0].tolist(),
    }


def _with_the_safeties(progress: Progress, safeties: Array) -> Progress:
    pitting, bending = map(safety_text, safeties.min(axis=1))
    return lambda share, stage: progress(share, f"Safeties {pitting} and {bending}. {stage}")


def rating_with_cure(
    solved: Solved, unloaded: list[Finding], progress: Progress, tell: Callable[[Safeties], object] = lambda _: None
) -> Rating:
    """`tell` is given the safeties as soon as they are known."""
    rated = rate_pair(solved, part(progress, 0, 0.6))
    if rated.safeties is not None:
        tell(_safeties(rated, rated.safeties))
        progress = _with_the_safeties(progress, rated.safeties)
    if rated.iso:
        rated = with_second_opinion(rated, part(progress, 0, 0.6))
    rated = with_permissible_torque(rated, part(progress, 0.6, 0.8))
    first = (overloaded(rated, part(progress, 0.8, 1)),) if rated.holds is False else ()
    return rating_of(rated, unloaded, first, progress)


def rate_in_steps(design: Design, progress: Progress, tell: Callable[[Safeties], object]) -> Rating:
    solved = check_whole_teeth(solve_contacts(design, progress))
    return rating_with_cure(solved, cured_findings(solved, part(progress, 0, 0)), progress, tell)


def rate(design: Design, *, progress: Progress = quiet) -> Rating:
    """Whether the pair carries its load for its life. One that does not is a result, with a cure that was tried."""
    return rate_in_steps(design, progress, lambda _: None)
