"""How the indicators go together, over a sample of racks and positions on one pair."""

from concurrent.futures import Executor
from functools import partial

import numpy as np

from ..analysis.plain import plain
from ..design.errors import DesignError
from ..design.findings import Remarks, note, remarks
from ..design.forms.studies import CORRELATION
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.vectors import Array
from .comparison import COMPARED
from .rack_trials import RackFamily
from .workers import Workers, portable

_CORRELATED = (*COMPARED, "peak_pressure")
_POSITIONS, _REACH = 7, 1.5  # along each path; steps of the family to either side


class Correlation(Remarks):
    indicators: list[str]
    matrix: list[list[float | None]]  # None for an indicator that does not vary
    k_v_with_k_p: float | None
    racks: int


def _sample(family: RackFamily, steps: Array) -> Array:
    """(indicators, positions), with no positions for a rack that does not close or mesh."""
    try:
        paths = family.meshed(steps)[1]
    except DesignError:
        paths = []
    columns = [np.zeros((len(_CORRELATED), 0))]
    for path in paths:
        angles = np.linspace(path.angle[0], path.angle[-1], 2 * _POSITIONS + 1)[1::2]
        columns.append(np.array([np.interp(angles, path.angle, path.values[name]) for name in _CORRELATED]))
    return np.hstack(columns)


def correlate(
    design: Design, *, samples: int = 200, seed: int = 0, executor: Executor | None = None, progress: Progress = quiet
) -> Correlation:
    """Pearson's coefficients, over so many racks drawn at random about the design's own."""
    options = CORRELATION.checked({"samples": samples, "seed": seed})
    family = RackFamily.of(portable(design))
    drawn = np.random.default_rng(options["seed"]).uniform(-_REACH, _REACH, (options["samples"], 5))
    with Workers(executor, progress) as workers:
        found = [each for each in workers.map(partial(_sample, family), drawn, len(drawn), "Trying racks") if each.size]
    if len(found) < 5:
        raise DesignError("samples", f"only {len(found)} of the racks close and mesh", "Draw more, or mend the design")
    values = np.hstack(found)
    with np.errstate(all="ignore"):
        # Rounding noise in a constant would correlate as readily as anything.
        varies = values.std(axis=1) > 1e-9 * np.abs(values).max(axis=1)
        matrix = np.where(varies & varies[:, None], np.corrcoef(values), np.nan)
    both = matrix[_CORRELATED.index("k_v"), _CORRELATED.index("k_p")]
    published = f"K_v and K_p correlate by {both:.2f} here; Ratov found 0.09 in his sample."
    method = (
        f"{len(drawn)} racks were drawn with seed {options['seed']}, evenly and independently about the "
        "design's own: ρ_a by a factor of 0.86 to 1.16, ρ_f − ρ_a by 0.55 to 1.8, α by ±3°, the half "
        f"thickness by ±0.03 and x_a by ±0.045 modules. The {len(found)} that close and have regular contacts "
        f"each gave {_POSITIONS} even positions on each path. Whole teeth were not checked."
    )
    result: Correlation = {
        "indicators": list(_CORRELATED),
        "matrix": matrix.tolist(),
        "k_v_with_k_p": both,
        "racks": len(found),
        **remarks([*family.derived, note("published_figure", published), note("method", method)]),
    }
    return plain(result)
