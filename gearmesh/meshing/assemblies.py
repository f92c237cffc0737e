"""The worst assemblies that a pair's accuracy grade allows, from its sensitivities.

Each tolerance is a source of error of its own. They add as a root sum of squares: once so as to move the contact
farthest up or down the flank, and once so as to put the most mismatch along the face.
"""

from collections.abc import Iterator
from math import degrees

import numpy as np

from ..design.findings import Finding, note
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from .indicators import ASSEMBLY_ERRORS
from .solved import Solved, solve_contacts

Assembly = dict[str, float]  # keys of [errors]
_KEYS = [f"errors.{name}" for name in ASSEMBLY_ERRORS]


def _parting(pair: Pair) -> Array:
    """The errors that move the wheel a millimetre off the pinion, along the pitch normal at mid-face."""
    normal = pair.pinion.frame(np.array([pair.layout.face_offset])).normal[0]
    pinion, wheel = pair.nominal_shafts
    moves = np.hstack([[[0], [1], [0]], -pinion.axis, wheel.axis])
    return np.insert(np.linalg.lstsq(moves, normal[:, 0], rcond=1e-9)[0], 1, 0.0)


def _sources(pair: Pair) -> Array:
    """(sources, errors), each at its tolerance. A tooth cut too deep acts as parted wheels do."""
    own = [pair.tolerances(index, nearest=True) for index in (0, 1)]
    (apart, skew, *axial) = np.eye(4)
    distance = pair.placing_tolerance(nearest=True) or 0.0
    mismatch = max(each.lead or 0.0 for each in own) / min(pair.layout.face_widths)
    found = [
        distance * apart,
        degrees(mismatch) * skew,
        *((each.chordal_depth or 0.0) * _parting(pair) for each in own),
    ]
    return np.array(found + [distance * each for each in axial if not pair.is_cylindrical])


def _responses(solved: Solved) -> Array:
    """(2, errors): of the contact's height, and of the lag from one end of its path to the other."""
    if solved.pair.is_cylindrical or not solved.paths:
        return np.eye(2, 4)
    path = max(solved.paths, key=lambda path: np.ptp(path.angle))
    heights, lags = ([path.values[f"{what}_per_{error}"] for error in ASSEMBLY_ERRORS] for what in ("height", "lag"))
    first, last = np.array_split(np.array(lags), 2, axis=1)
    return np.array([np.nanmedian(heights, axis=1), np.nanmedian(last, axis=1) - np.nanmedian(first, axis=1)])


def worst_assemblies(solved: Solved) -> list[Assembly]:
    """About the errors that the design states. The first two move the contact one way, and the others the other."""
    pair = solved.pair
    sources = _sources(solved.pair)
    exact = solve_contacts(pair.design.with_values(dict.fromkeys(_KEYS))) if pair.has_errors else solved
    up, along = np.linalg.qr(sources @ _responses(exact).T)[0].T  # the second adds nothing to the first's response
    stated = np.array([getattr(pair.design.errors, name) for name in ASSEMBLY_ERRORS])
    return [
        dict(
            zip(_KEYS, (stated + np.clip(first * up + second * along, -1, 1) @ sources).round(6).tolist(), strict=True)
        )
        for first in (1, -1)
        for second in (1, -1)
    ]


def described(assembly: Assembly) -> str:
    units = {f"errors.{name}": unit if unit == "°" else f" {unit}" for name, unit in ASSEMBLY_ERRORS.items()}
    return ", ".join(f"{key} = {value:.3g}{units[key]}" for key, value in assembly.items() if value)


def outside_the_standard(pair: Pair, wheels: tuple[int, ...] = (0, 1)) -> Iterator[Finding]:
    """A note on those of the wheels that the standard of their tolerances does not cover."""
    outside = [
        f"the {pair.gears[index].name} ({'; '.join(phrases)})"
        for index in wheels
        if (phrases := pair.beyond_accuracy_standard(index))
    ]
    if outside:
        yield note(
            "outside_the_standard",
            f"{pair.toothing.accuracy_standard} does not cover {' or '.join(outside)}. Tolerances outside its scope "
            "are only a guide: agree on them with the shop.",
        )


def borrowed_tolerances(pair: Pair) -> Iterator[Finding]:
    yield from outside_the_standard(pair)
    source = "GB/T 15753, which is for cylindrical circular-arc gears"
    if pair.toothing.crosses_profile:
        yield note("borrowed_tolerances", f"The center distance's tolerance is borrowed from {source}.")
    elif pair.is_tapered:
        yield note(
            "borrowed_tolerances",
            f"No standard covers tapered Novikov teeth. The tolerances are borrowed from {source}. The offset and each "
            "mounting distance take that of a center distance as large as the two mean radii.",
        )
    elif not pair.is_cylindrical:
        yield note(
            "borrowed_tolerances", f"No standard covers hyperboloid wheels. The tolerances are borrowed from {source}."
        )
    tabled = pair.placing_tolerance()
    if not tabled or any(pair.tolerances(index) != pair.tolerances(index, nearest=True) for index in (0, 1)):
        yield note("beyond_the_tables", "The accuracy tables have no value for this size, so their nearest is taken.")
