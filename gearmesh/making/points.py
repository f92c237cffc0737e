"""Reading measured points: text as people save it, PLY or STL."""

import io
import re
import unicodedata
from pathlib import Path

import numpy as np

from ..design.errors import DesignError
from ..design.inches import MM_PER_INCH
from ..geometry.vectors import Array

MOST_POINTS = 5_000_000
_MOST_BYTES = 400_000_000
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_SPREADSHEET_ERROR = re.compile(r"#(DIV/0!|N/A|VALUE!|REF!|NUM!|NAME\?)")
_REMARKS = "#", "$$", "//", "%"
_FIGURES = "Give x, y and z on each line, in the wheel's own frame"
_LOOKED_AT = 60  # lines, for the heading and the way in which the figures are written


def _decoded(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:200]:
        return data.decode("utf-16-be" if data[:1] == b"\0" else "utf-16-le", "replace")
    return data.decode("utf-8-sig", "replace")


def _spaced(text: str) -> str:
    """With spaces between the figures, and decimal points."""
    text = text if text.isascii() else unicodedata.normalize("NFKC", text)
    for sign, plain in (("\r\n", "\n"), ("\r", "\n"), ("−", "-"), ("\xa0", " "), ('"', ""), ("\x1a", "")):
        text = text.replace(sign, plain)
    text = _SPREADSHEET_ERROR.sub("nan", text)  # or its line would pass for a remark
    lines = [line for line in text[:20_000].split("\n")[:_LOOKED_AT] if len(re.findall(r"\d+", line)) >= 3]
    line = lines[len(lines) // 2] if lines else ""
    has_decimal_commas = "." not in line and len(re.split(r"(?<!,)[;|\s]+", line.strip())) >= 3
    text = text.replace(",", "." if has_decimal_commas else ";").replace("|", ";")
    # An empty cell keeps its place, or the figures after it would move into the wrong columns.
    text = text.replace("\n;", "\nnan;").replace(";;", ";nan;").replace(";;", ";nan;")
    return text.replace(";", " ")


def _is_point(cells: list[str]) -> bool:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) >= 3 and not cells[0].startswith(_REMARKS)


def _columns(heading: list[str], first_rows: list[list[str]]) -> list[int]:
    """Of x, y and z: by the heading, or else the first figures after any name or running number."""
    names = [name.lower() for name in re.sub(r"[\[(][^\])]*[\])]|^\s*(#|//)", "", " ".join(heading)).split()]
    if all(axis in names for axis in "xyz") and len(names) == len(first_rows[0]):
        return [names.index(axis) for axis in "xyz"]
    figures = [index for index, cell in enumerate(first_rows[0]) if _NUMBER.fullmatch(cell)]
    counts = [row[figures[0]] for row in first_rows]
    is_numbered = len(figures) > 3 and all(map(str.isdigit, counts)) and (np.diff(list(map(int, counts))) == 1).all()
    return figures[int(is_numbered) :][:3]


def _from_text(data: bytes, name: str) -> Array:
    text = _decoded(data)
    if "PTMEAS/" in text[:5000].upper():
        unit = MM_PER_INCH if "UNITS/INCH" in text.upper() else 1.0
        found = re.findall(r"PTMEAS/CART\s*,([^,]+),([^,]+),([^,\s]+)", text, re.IGNORECASE)
        return unit * np.array(
            [[cell if _NUMBER.fullmatch(cell.strip()) else "nan" for cell in row] for row in found], float
        )
    is_in_inches = text.startswith("XYZIJK") and "METRIC" not in text[:40]  # as PC-DMIS has it
    lines = _spaced(text).split("\n")
    if len(lines) > MOST_POINTS + _LOOKED_AT:
        raise _too_many(name)
    head = [line.split() for line in lines[:_LOOKED_AT]]
    if not (starts := [number for number, cells in enumerate(head) if _is_point(cells)]):
        raise DesignError(name, "no points were found in it", f"{_FIGURES}, or use PLY or STL")
    width = len(head[starts[len(starts) // 2]])
    starts = [number for number in starts if len(head[number]) == width]
    first = starts[0]
    while first and _has_figures(lines[first - 1]) and len(head[first - 1]) >= width - 1:
        first -= 1  # a spoilt point, which must not pass for a heading
    heading = next((cells for cells in head[:first][::-1] if cells), [])
    columns = _columns(heading, [head[number] for number in starts])
    body = lines[first:]
    try:
        points = np.loadtxt(body, usecols=columns, comments="#", ndmin=2)
    except ValueError:
        points = np.array(
            [
                _one_point(line, columns, name, number)
                for number, line in enumerate(body, first + 1)
                if _has_figures(line)
            ]
        )
    return points * (MM_PER_INCH if is_in_inches else 1.0)


def _has_figures(line: str) -> bool:
    """A remark or a closing word has none."""
    cells = line.split()
    return bool(cells) and not cells[0].startswith(_REMARKS) and sum(map(bool, map(_NUMBER.fullmatch, cells))) >= 2


def _one_point(line: str, columns: list[int], name: str, number: int) -> list[float]:
    try:
        return [float(line.split()[column]) for column in columns]
    except (ValueError, IndexError):
        raise DesignError(name, f"line {number} is not a point", _FIGURES) from None


def _from_mesh(data: bytes, kind: str, name: str) -> Array:
    import trimesh

    try:
        loaded = trimesh.load(io.BytesIO(data), file_type=kind, process=False)
        return np.asarray(getattr(loaded, "vertices", np.zeros((0, 3))), float)
    except Exception as error:  # its readers raise what they meet
        raise DesignError(name, f"it cannot be read as {kind.upper()}", "Save it again, or as text") from error


def _too_many(name: str) -> DesignError:
    return DesignError(name, f"it is past the limit of {MOST_POINTS:,} points or {_MOST_BYTES // 10**6} MB", "Thin it")


def read_points(path: Path) -> Array:
    """(3, n) in mm, in the file's order. Of a mesh, its corners."""
    name = str(path)
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise _too_many(name)
        data = path.read_bytes()
    except OSError as error:
        raise DesignError(name, f"it cannot be read ({error.strerror})", "Give a file of measured points") from None
    kind = "ply" if data[:3] == b"ply" else path.suffix.lower()[1:]
    points = _from_mesh(data, kind, name) if kind in ("ply", "stl") else _from_text(data, name)
    if len(points) > MOST_POINTS:
        raise _too_many(name)
    if not len(points):
        raise DesignError(name, "no points were found in it", _FIGURES)
    return np.ascontiguousarray(points.T)
