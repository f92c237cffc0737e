"""How exactly a pair must be assembled: random assemblies, and the largest of each error by itself."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from math import sqrt
from typing import Any, TypedDict, cast

import numpy as np

from ..advice.derived import derived_findings
from ..analysis.curves import error_ranges
from ..analysis.digest import path_mean
from ..analysis.plain import plain
from ..design.errors import DesignError
from ..design.findings import Finding, Remarks, note, remarks, warning
from ..design.forms.studies import TOLERANCE
from ..design.model import KEYS, Design
from ..design.progress import Progress, quiet
from ..meshing.indicators import ARCSEC, ASSEMBLY_ERRORS
from ..meshing.solved import Solved, check_whole_teeth, solve_contacts
from .sweeps import QUICK_STEPS
from .workers import Workers, portable

_USUAL_SHARE = 0.1  # of the errors that about move a contact off its flank
_HALVINGS = {"on_arcs": 14, "clean": 9}  # of a range of 1 to 10⁵, in its logarithm
SHARES = ("off_arcs", "edge_contact", "interference")
SPREADS = ("transmission_error_arcsec", "height_shift", "face_shift", "profile_angle", "overlap_depth")


class Spread(TypedDict):
    mean: float
    deviation: float
    least: float
    p5: float
    p95: float
    greatest: float


class Spreads(TypedDict):
    transmission_error_arcsec: Spread | None
    height_shift: Spread | None
    face_shift: Spread | None
    profile_angle: Spread | None
    overlap_depth: Spread | None


class Samples(TypedDict):
    """A value for each assembly: its errors, then `SPREADS` and `SHARES`."""

    center_distance: list[float]
    shaft_angle: list[float]
    pinion_axial: list[float]
    wheel_axial: list[float]
    transmission_error_arcsec: list[float | None]
    height_shift: list[float | None]
    face_shift: list[float | None]
    profile_angle: list[float | None]
    overlap_depth: list[float | None]
    off_arcs: list[bool]
    edge_contact: list[bool]
    interference: list[bool]


class LargestErrors(TypedDict):
    """By error, the least and the greatest that pass. None is no limit."""

    on_arcs: dict[str, list[float | None]]
    clean: dict[str, list[float | None]]


class Tolerances(Remarks):
    limits: dict[str, float]  # by error
    spreads: Spreads
    off_arcs_share: float
    edge_contact_share: float
    interference_share: float
    largest_errors: LargestErrors
    samples: Samples


def _assembled(design: Design, errors: dict[str, float]) -> Solved:
    """The errors are added to those that the design states."""
    changes = {f"errors.{name}": getattr(design.errors, name) + error for name, error in errors.items()}
    return solve_contacts(design.with_values(changes), steps_per_pitch=QUICK_STEPS)


def _place(solved: Solved) -> tuple[float, ...]:
    """Height, station and profile angle. The station is of whatever carries, and the rest of the first contact."""
    first = [path for path in solved.paths if path.name == solved.driving.tracks[0].contacts.mating.name]
    height, angle = (float(first[0].values[name].mean()) if first else np.nan for name in ("height", "profile_angle"))
    return height, path_mean(solved.paths, "pinion_station"), angle


def _assembly(design: Design, errors: dict[str, float]) -> dict[str, Any]:
    try:
        solved = check_whole_teeth(_assembled(design, errors))
    except DesignError:  # the wheels cannot even be put together
        return errors | dict.fromkeys(SPREADS, np.nan) | dict.fromkeys(SHARES, True)
    error = solved.transmission_error
    overlaps = solved.clearance.overlaps if solved.clearance else []
    figures = np.nan if error is None else ARCSEC * error, *_place(solved), overlaps[0].depth[0] if overlaps else 0.0
    faults = not on_arcs(solved), solved.edge_contact, bool(solved.interference)
    return errors | dict(zip((*SPREADS, *SHARES), (*figures, *faults), strict=True))


def on_arcs(solved: Solved) -> bool:
    """Regular contacts fill the cycle, and none that carries reaches the edge of a Novikov arc."""
    tracks = [track for track in solved.driving.tracks if len(track.runs)]
    if solved.driving.uncovered > 1e-6 or len(tracks) < len(solved.driving.tracks):
        return False
    shares = [
        flank.piece.share(track.contacts.state[2 * body])[path.carries]
        for track, path in zip(tracks, solved.paths, strict=True)
        for body, flank in enumerate(track.contacts.mating.flanks)
    ]
    return solved.pair.toothing.crosses_profile or bool(np.abs(np.concatenate(shares) - 0.5).max() < 0.5 - 1e-4)


def largest_error(design: Design, search: tuple[str, str, float]) -> float | None:
    """For (criterion, error, the greatest to try, with its sign). None if even that one passes."""
    criterion, name, far = search

    def passes(error: float) -> bool:
        try:
            solved = _assembled(design, {name: error})
        except DesignError:
            return False
        if criterion == "on_arcs":
            return on_arcs(solved)
        solved = check_whole_teeth(solved)
        return not (solved.edge_contact or solved.interference)

    if not passes(near := 1e-5 * far):
        return 0.0
    limit = far
    for _ in range(_HALVINGS[criterion]):
        middle = np.copysign(sqrt(near * far), far)
        near, far = (middle, far) if passes(float(middle)) else (near, middle)
    return None if far == limit and passes(limit) else float(near)


def _spread(values: Sequence[float | None]) -> Spread | None:
    every = np.array(values, float)
    if not (known := every[np.isfinite(every)]).size:
        return None
    least, low, high, greatest = np.quantile(known, [0, 0.05, 0.95, 1])
    return {
        "mean": known.mean(),
        "deviation": known.std(),
        "least": least,
        "p5": low,
        "p95": high,
        "greatest": greatest,
    }


def _drawn(limits: list[float], samples: int, distribution: str, seed: int) -> np.ndarray:
    random = np.random.default_rng(seed)
    if distribution == "uniform":
        return random.uniform(-1, 1, (samples, len(limits))) * limits
    return np.clip(random.normal(0, 1 / 3, (samples, len(limits))), -1, 1) * limits


def _warnings(samples: Samples) -> Iterator[Finding]:
    if faulty := np.logical_or(samples["edge_contact"], samples["interference"]).mean():
        deepest = np.fmax.reduce(np.array(samples["overlap_depth"], float), initial=0)
        yield warning(
            "faulty_assemblies",
            f"{100 * faulty:.3g} % of the assemblies have edge contact or interference, with overlaps of up to "
            f"{1000 * deepest:.3g} µm between rigid teeth. Tighten the limits, or give the teeth an end relief or "
            "crowning.",
        )


def _how_drawn(options: dict[str, Any], limits_stated: bool) -> str:
    shape = "uniform within the limits" if options["distribution"] == "uniform" else "normal, with 3σ at the limits"
    chosen = "" if limits_stated else " No limits were given, so these are examples for the pair's size."
    return (
        f"{options['samples']} assemblies with seed {options['seed']}. The errors are independent and {shape}.{chosen}"
    )


def tolerance(
    design: Design, *, executor: Executor | None = None, progress: Progress = quiet, **options: Any
) -> Tolerances:
    """The options are the flags of `gearmesh tolerance`: a limit for each error, `samples`, `distribution`, `seed`."""
    options = TOLERANCE.checked(options)
    design = portable(design)
    nominal = solve_contacts(design, progress, QUICK_STEPS)
    ranges = error_ranges(nominal.pair)
    stated = any(options[name] is not None for name in ASSEMBLY_ERRORS)
    limits = {name: (options[name] or 0.0) if stated else _USUAL_SHARE * size for name, size in ranges.items()}
    drawn = _drawn(list(limits.values()), options["samples"], options["distribution"], options["seed"])
    searches = [
        (criterion, name, sign * min(30 * size, 0.9 * KEYS[f"errors.{name}"].kind.high))  # type: ignore[attr-defined]
        for criterion in _HALVINGS
        for name, size in ranges.items()
        for sign in (-1, 1)
    ]
    with Workers(executor, progress) as workers:
        errors = (dict(zip(limits, row, strict=True)) for row in drawn.tolist())
        rows = list(workers.map(partial(_assembly, design), errors, len(drawn), "Assembling", (0, 0.7)))
        found = workers.map(partial(largest_error, design), searches, len(searches), "Finding the limits", (0.7, 1))
        largest = {criterion: {name: [next(found), next(found)] for name in ranges} for criterion in _HALVINGS}
    columns = {key: [row[key] for row in rows] for key in rows[0]}
    for key, origin in zip(("height_shift", "face_shift"), _place(nominal), strict=False):
        columns[key] = list(np.subtract(columns[key], origin))
    samples = cast(Samples, columns)
    result: Tolerances = {
        "limits": limits,
        "spreads": {
            "transmission_error_arcsec": _spread(samples["transmission_error_arcsec"]),
            "height_shift": _spread(samples["height_shift"]),
            "face_shift": _spread(samples["face_shift"]),
            "profile_angle": _spread(samples["profile_angle"]),
            "overlap_depth": _spread(samples["overlap_depth"]),
        },
        "off_arcs_share": float(np.mean(samples["off_arcs"])),
        "edge_contact_share": float(np.mean(samples["edge_contact"])),
        "interference_share": float(np.mean(samples["interference"])),
        "largest_errors": {"on_arcs": largest["on_arcs"], "clean": largest["clean"]},
        "samples": samples,
        **remarks([*_warnings(samples), *derived_findings(nominal.pair), note("method", _how_drawn(options, stated))]),
    }
    return plain(result)
