"""Design files and the shipped examples."""

import os
import textwrap
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import limits, text
from .atomic import write_text
from .errors import DesignError
from .keys import KEYWAYS, merged
from .model import KEYS, Design, flatten
from .resources import RESOURCES, tables
from .stated import Stated
from .values import Text

FIRST_EXAMPLE = "angle-drive"
_FILES = "rack.file", "pinion.measured", "wheel.measured"  # relative to the design
_OF_A_SHAFT = ("bearing_capacities", "bearing_arrangement", "shaft_steel")
PathLike = str | os.PathLike[str]


def example_titles() -> dict[str, str]:
    return dict(tables("gallery/titles"))


def examples() -> dict[str, str]:
    """The shipped examples by name, each with a line that describes it. The finished ones come first."""
    paths = (RESOURCES / "examples" / f"{name}.toml" for name in example_titles())
    return {path.stem: path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ") for path in paths}


def find_design(source: PathLike) -> Path:
    """A file, or else the shipped example of that name."""
    name = os.fspath(source)
    if name.lower() in examples() and not os.path.isfile(name):
        return RESOURCES / "examples" / f"{name.lower()}.toml"
    if not os.path.exists(name):
        raise DesignError(name, "no such file or example", f"Give a design file or one of {', '.join(examples())}")
    return Path(name)


def read_design(source: PathLike, changes: Mapping[str, Any] | None = None) -> Design:
    """Read a design file, or an example by name, with dotted keys changed as by `Design.with_values`."""
    path = find_design(source)
    changes = changes or {}
    content = text.read_text(path)
    values = flatten(text.parse(content, str(path)))
    for key in _FILES:
        if isinstance(name := values.get(key), str):
            values[key] = os.path.abspath(path.parent / name.strip().replace("\\", "/"))
    try:
        return Design.from_values(merged(values, changes))
    except DesignError as error:
        raise (error if error.key in changes else text.located(error, content, path.name)) from None


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """`KEY=VALUE` strings as changes to a design. An empty value, or `auto`, leaves the key out."""
    changes: dict[str, Any] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise DesignError("--set", f"{setting!r} has no '='", "Write KEY=VALUE, such as pair.module=4")
        if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
            value = value[1:-1]
        changes[text.plain_key(key)] = None if value.lower() in ("", "auto") else value
    return changes


def write_design(design: Design, path: PathLike, *, like: PathLike | None = None) -> None:
    """Write a design atomically, keeping the comments and layout of `like` (by default the file replaced)."""
    path = Path(path)
    original = ""
    with suppress(DesignError):
        if os.path.isfile(like or path):
            read_design(like or path)
            original = text.read_text(Path(like or path))
    write_text(path, design_text(design, path.parent, original))


def design_text(design: Design, folder: Path, original: str = "") -> str:
    """The design as TOML, to be stored in `folder`: `original` edited, or else a commented file."""
    values = design.values()
    for key in values.keys() & _FILES:
        with suppress(ValueError):  # on another drive the path stays absolute
            values[key] = Path(os.path.relpath(values[key], folder)).as_posix()
    return _edited(original, values) if original else _commented(values)


def toml_value(key: str, value: Any) -> Any:
    """As people write it: 4 for 4.0, and one value where it serves both wheels."""
    if isinstance(value, tuple):
        same = getattr(KEYS[key].kind, "one_serves_both", False) and value[0] == value[1]
        return toml_value(key, value[0]) if same else [toml_value(key, part) for part in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_stated(key: str, value: Any) -> Any:
    """`toml_value`, with inches and hardness as they were typed."""
    written = toml_value(key, value)
    if isinstance(written, list):
        return [_as_stated(key, part) for part in value]
    single = value[0] if isinstance(value, tuple) else value
    return single.stated if isinstance(single, Stated) else written


def _edited(original: str, values: Mapping[str, Any]) -> str:
    import tomlkit

    document = tomlkit.parse(original)
    before = flatten(document.unwrap())
    for key, (kind, _) in KEYS.items():
        if (kind.parse(before[key]) if key in before else None) == values.get(key):
            continue
        *parents, leaf = key.split(".")
        table: Any = document
        for parent in parents:
            table = table.setdefault(parent, {})
        if key in KEYWAYS and key in values:  # the word takes the place of the whole table
            table.pop(leaf, None)
            before = {name: value for name, value in before.items() if name not in KEYWAYS[key]}
        if key in values:
            table[leaf] = _as_stated(key, values[key])
            continue
        remark = table.item(leaf).trivia.comment if hasattr(table, "item") else ""
        del table[leaf]
        if remark:
            table.add(tomlkit.comment(f"{leaf}: {remark.lstrip('# ')}"))
    return tomlkit.dumps(document)


def _commented(values: Mapping[str, Any]) -> str:
    import tomlkit

    lines = ["# A gearmesh design. A key that is left out takes its default, or is chosen for you."]
    lines += [f"format = {limits.FORMAT}", ""]
    current = ""
    for key, (kind, default) in KEYS.items():
        table, _, leaf = key.rpartition(".")
        if table in KEYWAYS:  # a header of its own would clash with keyway = "standard"
            table, _, leaf = key.partition(".")
        if table == "rack" and leaf not in ("name", "file") and key not in values:
            continue
        if table == "iso_6336" and key not in values:
            continue
        if leaf in _OF_A_SHAFT and key not in values and f"{table}.shaft" not in values:
            continue
        if table.endswith(".spline") and leaf != "size" and f"{table}.size" not in values:
            continue
        if table != current:
            lines += ["", f"[{table}]"]
            current = table
        remark = kind.help if isinstance(kind, Text) else f"{kind.help} ({kind.allowed})"
        lines += textwrap.wrap(remark, 100, initial_indent="# ", subsequent_indent="# ")
        value = values.get(key, default)
        written = "" if value is None else tomlkit.item(_as_stated(key, value)).as_string()
        lines.append(f"{'' if key in values else '# '}{leaf} = {written}".rstrip())
    return "\n".join(lines) + "\n"
