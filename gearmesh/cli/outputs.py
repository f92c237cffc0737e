"""Every command's output files are checked before it starts its work."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import wraps
from itertools import permutations
from pathlib import Path
from typing import Any

from ..design.atomic import check_outputs, same_file
from ..design.errors import DesignError
from .common import design_from
from .forms import Command

_OUTPUTS = ("file", "output", "csv", "plot")  # the commands' parameters
_INTO_FOLDER = ("toolpath", "export", "drawing")  # the library names their files, and checks them
_STORED_KINDS = {"new": "design", "finish": "design", "mount": "design", "synthesize": "rack"}


def _inputs(arguments: dict[str, Any]) -> Iterator[Path | str | None]:
    """The designs, and the racks that they or the flags name."""
    from ..design.file import find_design, parse_settings

    settings = arguments.get("settings")
    yield parse_settings(settings or []).get("rack.file")
    yield arguments.get("points")
    yield from filter(os.path.isfile, arguments.get("rack") or ())
    for source in filter(None, [arguments.get("design"), arguments.get("start"), *arguments.get("designs", ())]):
        path = find_design(source)
        yield path
        if path.is_file():  # a pipe can be read only once
            yield design_from(source, settings).rack.file


def _is_standard_output(path: Path) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        return path.is_file() and os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno()))
    return False


def _check_apart(targets: list[Path]) -> None:
    for target, other in permutations(targets, 2):
        if any(same_file(target, place) for place in (other, *other.parents)):
            raise DesignError(str(target), f"another output, {other}, needs the same place", "Give each its own name")
    for target in filter(_is_standard_output, targets):
        raise DesignError(str(target), "standard output goes to the same file", "Give each its own name")


def guarded(command: Command) -> Command:
    """The command, refusing at once an output that cannot be written or that would replace an input or an output."""
    if command.__name__ in _INTO_FOLDER:
        return command

    @wraps(command)
    def checked(**arguments: Any) -> None:
        targets = {name: arguments[name] for name in _OUTPUTS if arguments.get(name)}
        inputs = list(_inputs(arguments)) if targets else []
        for name, target in targets.items():
            check_outputs([target], inputs, None if name == "plot" else _STORED_KINDS.get(command.__name__))
        _check_apart(list(targets.values()))
        command(**arguments)

    return checked
