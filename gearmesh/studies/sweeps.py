"""One or two keys of a design over ranges. Each finished row is on disk at once, so that a sweep can be resumed."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import islice, product
from math import prod
from pathlib import Path

from ..advice.derived import derived_findings
from ..advice.remedy import setting
from ..advice.unloaded import findings
from ..analysis.digest import DIGEST, digest
from ..design import limits
from ..design.atomic import write_text
from ..design.errors import DesignError
from ..design.file import PathLike
from ..design.findings import Finding, Remarks, remarks, warning, warning_texts
from ..design.keys import without_rivals
from ..design.model import KEYS, WHEELS, Design, unknown_key
from ..design.progress import Progress, quiet
from ..design.racks import DEFAULT_RACK
from ..design.table import csv_text
from ..design.values import Number, Two
from ..meshing.resolve import resolve_pair
from ..meshing.solved import check_whole_teeth, solve_contacts
from .cluster import WorkersLostError
from .journal import Ranges, Row, columns_of, journal_of
from .workers import Workers, portable

_ZERO_LEFT_OUT = ("pair.profile_shift", "pair.tip_shortening")
QUICK_STEPS = 24  # per pitch


class Sweep(Remarks):
    vary: dict[str, list[float]]
    rows: list[Row]


def sweepable() -> dict[str, Number]:
    """A key with two values moves both, or one if `.pinion` or `.wheel` is added."""
    return {
        key + suffix: kind
        for key, (kind, _) in KEYS.items()
        if isinstance(kind, Number)
        for suffix in (("", ".pinion", ".wheel") if isinstance(kind, Two) else ("",))
    }


def evenly(key: str, span: Sequence[float], count: int) -> list[float]:
    """Values for a key, whole and without repeats where it takes whole ones."""
    whole = key in sweepable() and sweepable()[key].whole
    values = (span[0] + (span[1] - span[0]) * step / max(count - 1, 1) for step in range(count))
    return list(dict.fromkeys(float(round(value)) if whole else float(f"{value:.12g}") for value in values))


def changed(design: Design, changes: Mapping[str, float]) -> Design:
    values = design.values() | {key: None for key in without_rivals(changes) if key not in changes}
    if any(key.startswith("rack.") for key in changes) and not any(key.startswith("rack.") for key in values):
        values["rack.name"] = DEFAULT_RACK
    for key, value in changes.items():
        whole, _, wheel = key.rpartition(".")
        if key in KEYS:
            values[key] = (value, value) if isinstance(KEYS[key].kind, Two) else value
            continue
        both = values.get(whole) or KEYS[whole].default or (0.0, 0.0) * (whole in _ZERO_LEFT_OUT)
        if not both or isinstance(both, str):
            raise DesignError(whole, "only one of its two values is varied, and the other is not stated", "State both")
        values[whole] = tuple(value if name == wheel else old for name, old in zip(WHEELS, both, strict=True))
    return Design.from_values(values)


def _failed(changes: Mapping[str, float], reason: str = "it stopped the worker that computed it") -> Row:
    return {**changes, **dict.fromkeys(DIGEST), "warnings": "", "error": reason}


def _row(design: Design, changes: Mapping[str, float]) -> Row:
    try:
        solved = check_whole_teeth(solve_contacts(changed(design, changes), steps_per_pitch=QUICK_STEPS))
        return {**changes, **digest(solved), "warnings": " ".join(warning_texts(findings(solved))), "error": ""}
    except (DesignError, ArithmeticError) as error:
        return _failed(changes, str(error))


def _derived(design: Design, keys: Sequence[str], rows: list[Row]) -> list[Finding]:
    """What the program made of the designs at the two ends of the sweep, once for each kind."""
    built = [row for row in rows if not row["error"]]
    said: dict[str, Finding] = {}  # by the text
    for row in built[:1] + built[1:][-1:]:
        changes = {key: row[key] for key in keys}
        where = " and ".join(setting(key, value) for key, value in changes.items())
        known_kinds = {finding.kind for finding in said.values()}
        for finding in derived_findings(resolve_pair(changed(design, changes))):
            if finding.kind not in known_kinds:
                said[finding.text] = Finding(finding.kind, finding.gravity, f"At {where}: {finding.text}")
    return list(said.values())


def _checked(vary: Mapping[str, Sequence[float]]) -> dict[str, list[float]]:
    if not 1 <= len(vary) <= 2:
        raise DesignError("vary", f"it names {len(vary)} keys", "Vary one or two")
    for key in vary.keys() - sweepable().keys():
        raise DesignError(key, "it is not a number", "Vary a numeric key") if key in KEYS else unknown_key(key)
    if not 0 < prod(map(len, vary.values())) <= limits.STUDY_ROWS:
        raise DesignError("vary", "the number of rows is past the limit", f"Use 1 to {limits.STUDY_ROWS}")
    return {key: [float(value) for value in values] for key, values in vary.items()}


def _computed(design: Design, ranges: Ranges, done: int, workers: Workers) -> Iterator[Row]:
    """The rows after the first `done`."""
    count = prod(map(len, ranges.values()))
    left = (dict(zip(ranges, values, strict=True)) for values in islice(product(*ranges.values()), done, None))
    return workers.map(partial(_row, design), left, count - done, "Sweeping", (done / count, 1), _failed)


def table_text(ranges: Ranges, rows: Sequence[Row]) -> str:
    return "\ufeff" + csv_text([columns_of(ranges), *(list(row.values()) for row in rows)])


def _written(design: Design, ranges: Ranges, path: Path, workers: Workers) -> tuple[list[Row], list[Finding]]:
    with journal_of(path, design.values(), ranges) as journal:
        try:
            for row in _computed(design, ranges, len(journal.rows), workers):
                journal.add(row)
        except WorkersLostError as error:
            if not journal.rows:
                raise
            kept = f"It resumes after the {len(journal.rows)} finished rows, which are kept in {journal.path}"
            raise WorkersLostError(error.key, error.cause, f"{error.cure}. {kept}") from None
        write_text(path, table_text(ranges, journal.rows))
    return journal.rows, journal.findings


def sweep(
    design: Design,
    vary: Mapping[str, Sequence[float]],
    path: PathLike | None = None,
    *,
    executor: Executor | None = None,
    progress: Progress = quiet,
) -> Sweep:
    """Analyse every combination of the values. A design that fails is a row with its reason under `error`.

    With a `path`, the rows go to that CSV file. Until the end they are kept in a file beside it, from which the
    same call resumes. A second sweep to that file is refused meanwhile.
    """
    ranges, design = _checked(vary), portable(design)
    with Workers(executor, progress) as workers:
        if path:
            rows, found = _written(design, ranges, Path(path), workers)
        else:
            rows = list(_computed(design, ranges, 0, workers))
            found = []
    if failed := [row["error"] for row in rows if row["error"]]:
        found.append(warning("designs_failed", f"{len(failed)} of {len(rows)} designs failed. The first: {failed[0]}"))
    return {"vary": ranges, "rows": rows, **remarks([*found, *_derived(design, list(ranges), rows)])}
