"""TOML as people save it: any encoding, any letter case, typographic signs."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from . import inches, limits
from .errors import DesignError
from .typed.code_pages import code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\ufeff\u200b\x1a]")
_HEADER = re.compile(r"(\s*\[+)([\w\s.-]+)(\]+\s*(?:#.*)?)")
_ASSIGNMENT = re.compile(r"(\s*)([\w.-][\w. -]*?)(\s*=\s*)(.*)")
_QUOTED = re.compile(r"[\"'“”„‘’«](.*?)[\"'“”‘’»](\s*(?:#.*)?)")
_INLINE_INCHES = re.compile(rf"(=\s*)({inches.BARE})(?=\s*[,}}])", re.IGNORECASE)
# A comma between digits may mark decimals, so no value begins after it.
_LISTED_INCHES = re.compile(
    rf"((?:^|\[|(?<!\d),|,(?!\d+(?![\d.])))\s*)({inches.BARE})(?=\s*(?:[,\]#]|$))", re.IGNORECASE
)


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise DesignError(str(path), f"it cannot be read ({error.strerror})", "Check the path") from None
    if len(data) > limits.FILE_BYTES:
        raise DesignError(str(path), "it is over the limit of 1 MB", "Check that it is a design or rack file")
    # A byte that fits no encoding can only spoil a comment or a name; anywhere else the parser names its line.
    return _repaired(data.decode(_encoding(data, str(path)), "replace"))


def _encoding(data: bytes, source: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeError:
        return code_page(data, source)
    return "utf-8"


def plain_key(key: str) -> str:
    return ".".join(re.sub(r"[\s-]+", "_", part.strip()) for part in key.lower().split("."))


def _repaired(text: str) -> str:
    """Line for line the same text, with keys in lower case and values that TOML rejects put in quotes."""
    lines = re.split(r"\r\n|\r|\n", _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text)))
    for number, line in enumerate(lines):
        if len(line) > 2000:
            continue
        if line.startswith("```"):  # copied from a page with its fence
            lines[number] = ""
        elif header := _HEADER.fullmatch(line):
            lines[number] = header[1] + plain_key(header[2]) + header[3]
        elif entry := _ASSIGNMENT.fullmatch(line):
            lines[number] = entry[1] + plain_key(entry[2]) + entry[3] + _repaired_value(entry[4])
        elif _LISTED_INCHES.match(line):  # in a list of several lines
            lines[number] = _LISTED_INCHES.sub(_quoted_inches, line)
    return "\n".join(lines)


def _quoted_inches(found: re.Match[str]) -> str:
    return found[1] + '"' + found[2].replace('"', '\\"') + '"'


def _repaired_value(value: str) -> str:
    try:
        # A Windows path in double quotes may parse, with its \t or \r taken for control characters.
        if not re.search(r"[\x00-\x1f]", str(tomllib.loads(f"value = {value}")["value"])):
            return value
    except (ValueError, RecursionError):
        pass
    if quoted := _QUOTED.fullmatch(value):
        content, comment = quoted.groups()
    else:
        content = value.partition("#")[0].rstrip()
        comment = value[len(content) :]
        if content.startswith("{"):
            return _INLINE_INCHES.sub(_quoted_inches, content) + comment
        if not content or content.startswith(('"', "'")):
            return value
        if content.count("[") != content.count("]"):
            return _LISTED_INCHES.sub(_quoted_inches, content) + comment
    return '"' + content.replace("\\", "\\\\").replace('"', '\\"') + '"' + comment


def parse(text: str, source: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)[:200]
        raise DesignError(source, f"not valid TOML: {cause}", "Write each key once, as `key = value`") from None


def located(error: DesignError, text: str, source: str) -> DesignError:
    """The same error, with the line on which its key stands."""
    table = ""
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.fullmatch(line[:2000]):
            table = header[2] + "."
            key = header[2]
        elif entry := _ASSIGNMENT.fullmatch(line[:2000]):
            key = table + entry[2]
        else:
            continue
        if key == error.key:
            return DesignError(error.key, f"{error.cause} (line {number} of {source})", error.cure)
    return error
