"""The finished rows of a sweep that has not ended, in a CSV file beside its table."""

import csv
import hashlib
import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import metadata
from itertools import count, product
from math import isfinite
from pathlib import Path
from typing import Any

from ..analysis.digest import DIGEST
from ..design.atomic import check_outputs, unwritable
from ..design.errors import DesignError
from ..design.findings import Finding, note, warning
from ..design.locks import locked
from ..design.resources import RESOURCES
from ..design.table import cell, csv_text

Row = dict[str, Any]  # by column: the varied keys, those of `DIGEST`, `warnings` and `error`
Ranges = Mapping[str, Sequence[float]]

_SOURCES = ((Path(__file__).parents[1], "*.py"), (RESOURCES / "racks", "*.toml"))
_FLAGS = ("edge_contact", "interference")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


class TableInUseError(DesignError):
    """Another sweep holds the lock."""


def columns_of(ranges: Ranges) -> list[str]:
    return [*ranges, *DIGEST, "warnings", "error"]


def mark(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:8]


def program_mark() -> str:
    """The version stays the same over many changes, so the source and the racks count too."""
    version = ""
    with suppress(metadata.PackageNotFoundError):
        version = metadata.version("gearmesh")
    files = [
        (path.relative_to(folder).as_posix(), path.read_bytes())
        for folder, pattern in _SOURCES
        for path in folder.rglob(pattern)
        if path.is_file()
    ]
    return mark(version, sorted(files))


def _value(column: str, text: str) -> Any:
    if column in ("warnings", "error"):
        if _CONTROL_CHARACTER.search(text):
            raise ValueError
        return text[1:] if cell(text[1:]) == text else text
    if not text:
        return None
    if column in _FLAGS:
        return bool(("False", "True").index(text))
    if not isfinite(number := float(text)):
        raise ValueError
    return number


def _rows(content: bytes, ranges: Ranges) -> list[Row]:
    """Raises a `ValueError` that says what is wrong with the content."""
    columns = columns_of(ranges)
    places = product(*ranges.values())
    rows = list[Row]()
    try:
        header, *lines = csv.reader(io.StringIO(content.decode(), newline=""), strict=True)
    except (ValueError, csv.Error):
        raise ValueError("it is not CSV text") from None
    if header != columns:
        raise ValueError("its header is not this sweep's")
    for number, line in enumerate(lines, 1):
        try:
            row = {column: _value(column, text) for column, text in zip(columns, line, strict=True)}
        except ValueError:
            raise ValueError(f"row {number} cannot be read") from None
        if tuple(row[key] for key in ranges) != next(places, None):
            raise ValueError(f"row {number} is out of its place")
        if bool(row["error"]) == (row["center_distance"] is not None):
            raise ValueError(f"row {number} has {'both figures and' if row['error'] else 'no figures and no'} error")
        rows.append(row)
    return rows


def _set_aside(path: Path, table: Path) -> str:
    names = (path.with_name(f"{table.stem}.set-aside-{number}.csv") for number in count(1))
    return str(path.rename(next(name for name in names if not os.path.lexists(name))))


class Journal:
    """Its name holds a mark of the sweep and one of the program, so that the content is a plain table."""

    def __init__(self, table: Path, inputs: object, ranges: Ranges) -> None:
        program = program_mark()
        self.path = table.with_name(f"{table.stem}.unfinished-{mark(table.name, inputs, ranges)}-{program}.csv")
        self.rows: list[Row] = []
        self.findings: list[Finding] = []
        with unwritable(self.path):
            self._clear_other_versions(table, program)
            self._resume(table, ranges)
            self._file = self.path.open("ab")
        if not self._file.tell():
            self._write(columns_of(ranges))

    def _clear_other_versions(self, table: Path, program: str) -> None:
        """Of any sweep to this table, because another version may mark the same sweep differently."""
        pattern = re.compile(re.escape(table.stem) + r"\.unfinished-[0-9a-f]{8}(?:-([0-9a-f]{8}))?\.csv")
        for path in sorted(table.parent.iterdir()):
            if (match := pattern.fullmatch(path.name)) and match[1] != program:
                text = "Unfinished rows from another version of gearmesh were not resumed. They are set aside as"
                self.findings.append(warning("journal_outdated", f"{text} {_set_aside(path, table)}."))

    def _resume(self, table: Path, ranges: Ranges) -> None:
        if not os.path.lexists(self.path):
            return
        try:
            if not self.path.is_file():
                raise ValueError("it is not a file")
            content = self.path.read_bytes()
            # A last line that was cut short is what a killed sweep leaves, and no damage.
            whole = content[: content.rfind(b"\n") + 1]
            if not csv_text([columns_of(ranges)]).encode().startswith(content):
                self.rows = _rows(whole, ranges)
        except ValueError as damage:
            text = f"The journal of unfinished rows was damaged ({damage}), so the sweep began again."
            aside = _set_aside(self.path, table)
            self.findings.append(warning("journal_damaged", f"{text} It is set aside as {aside}."))
            return
        os.truncate(self.path, len(whole))
        if self.rows:
            self.findings.append(note("resumed", f"Resumed after {len(self.rows)} rows."))

    def _write(self, cells: Sequence[Any]) -> None:
        with unwritable(self.path):
            self._file.write(csv_text([cells]).encode())
            self._file.flush()

    def add(self, row: Row) -> None:
        self._write(list(row.values()))
        self.rows.append(row)

    def close(self, keep: bool) -> None:
        with suppress(OSError):  # a full disk has been reported by the write that met it
            self._file.close()
        if not keep:
            with suppress(OSError):
                self.path.unlink()


@contextmanager
def journal_of(path: Path, inputs: object, ranges: Ranges) -> Iterator[Journal]:
    """Write the table inside the `with`. The journal stays only if that fails and there are rows to keep."""
    table = Path(os.path.realpath(path))  # one lock, by whichever link the table is named
    check_outputs([path])
    with ExitStack() as held:
        with unwritable(table):
            table.parent.mkdir(parents=True, exist_ok=True)
            try:
                held.enter_context(locked(table.with_name(f".{table.name}.lock")))
            except TimeoutError:
                cure = "Wait for that one to end, or choose another file"
                raise TableInUseError(str(table), "another sweep is writing it", cure) from None
        journal = Journal(table, inputs, ranges)
        try:
            yield journal
        except BaseException:
            journal.close(keep=bool(journal.rows))
            raise
        journal.close(keep=False)
