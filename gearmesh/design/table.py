"""CSV for spreadsheets."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from math import isfinite
from pathlib import Path
from typing import Any

from .atomic import write_text


def cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula is marked as text. A missing number is empty."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return "" if isinstance(value, float) and not isfinite(value) else value


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([cell(value) for value in row] for row in rows)
    return text.getvalue()


def write_curves(curves: Mapping[str, Mapping[str, Any]], path: Path, label: str = "contact") -> None:
    """Named sets of equal columns, one under the other."""
    header = [label, *next(iter(curves.values()), ())]
    body = (
        (name, *row)
        for name, columns in curves.items()
        for row in zip(*(column.tolist() for column in columns.values()), strict=True)
    )
    text = csv_text([header, *body])
    # Without the mark, Excel reads anything but ASCII in the local code page.
    write_text(path, text if text.isascii() else "\ufeff" + text)
