"""A rack's figures: from the shipped standards, a rack file, or the design itself."""

from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from . import limits, text
from .atomic import write_text
from .errors import DesignError
from .file import toml_value
from .keys import check_format
from .model import KEYS, explain
from .resources import RESOURCES
from .tables.pair import RackTable
from .values import plain_name, shown

DEFAULT_RACK = "gbt-12759"
INVOLUTE_RACK = "iso-53"  # it completes an involute rack that is stated in part
_ARCS = ("pressure_angle", "addendum", "dedendum", "head_radius", "root_radius", "head_offset")
# For each kind: the figures it needs, and those it may have.
FIGURES = {
    "two-line": (_ARCS, ("head_shift", "backlash", "head_end", "root_start")),
    "one-line": (
        (*_ARCS, "wheel_dedendum"),
        ("head_shift", "backlash", "wheel_addendum", "chamfer_height", "chamfer_angle"),
    ),
    "involute": (("pressure_angle", "addendum", "dedendum", "tool_tip_radius"), ()),
}


@dataclass(frozen=True)
class RackFigures:
    """A complete set of figures, in modules and degrees. The keys of `[rack]` say what each means."""

    kind: str
    pressure_angle: float
    addendum: float
    dedendum: float
    head_radius: float = 0.0
    root_radius: float = 0.0
    head_offset: float = 0.0
    head_shift: float = 0.0
    backlash: float = 0.0
    head_end: float | None = None
    root_start: float | None = None
    wheel_addendum: float = 0.0
    wheel_dedendum: float = 0.0
    chamfer_height: float = 0.0
    chamfer_angle: float = 30.0
    tool_tip_radius: float = 0.0
    name: str = "own"
    cautions: tuple[str, ...] = ()
    defaults: tuple[str, ...] = ()  # the figures that the user did not write
    gave_way: tuple[tuple[str, float], ...] = ()  # those of them that had to change, with what they were

    def giving_way(self, changed: "RackFigures") -> "RackFigures":
        """`changed`, with a record of the defaults in which it differs."""
        old = ((name, getattr(self, name)) for name in self.defaults)
        return replace(changed, gave_way=tuple(each for each in old if each[1] != getattr(changed, each[0])))

    def stated(self) -> dict[str, Any]:
        """The figures that belong to this kind of rack."""
        needed, optional = FIGURES[self.kind]
        every = asdict(self)
        return {name: every[name] for name in ("kind", *needed, *optional) if every[name] is not None}


@cache
def standard_racks() -> dict[str, dict[str, Any]]:
    return {
        path.stem: text.parse(path.read_text(encoding="utf-8"), path.name)
        for path in sorted((RESOURCES / "racks").glob("*.toml"))
    }


def standard_name(typed: str) -> str:
    for name, standard in standard_racks().items():
        if plain_name(typed) in map(plain_name, (name, standard["title"], *standard["aliases"])):
            return name
    raise DesignError(
        "rack.name",
        f"no rack is called {shown(typed)}",
        f"Use {', '.join(standard_racks())}, or give the rack's own figures or a rack.file",
    )


def rack_figures(table: RackTable, module: float) -> RackFigures:
    """The figures for a module. Those stated in the design replace a named rack's or a file's."""
    own = table.model_dump(exclude_none=True, exclude={"name", "file"})
    if table.file:
        stored = _read_rack(Path(table.file))
        name = Path(table.file).stem
        return _complete(stored | own, name + " (changed)" * bool(own), ())
    if own and not table.name and (_kind(own) != "involute" or own.keys() >= set(FIGURES["involute"][0])):
        return _complete(own, "own", ())
    name = standard_name(table.name or (INVOLUTE_RACK if own else DEFAULT_RACK))
    standard = standard_racks()[name]
    figures = dict(standard["rack"])
    if sizes := standard.get("sizes"):
        size = next((size for size in sizes if module <= size["up_to"] * (1 + 1e-6)), sizes[-1])
        figures |= {key: value for key, value in size.items() if key != "up_to"}
    complete = _complete(figures | own, name + " (changed)" * bool(own), _cautions(name, module))
    return replace(complete, defaults=tuple(key for key in figures if key not in own and key != "kind"))


def _is_given_for(name: str, module: float) -> bool:
    low, high = standard_racks()[name]["modules"]
    return bool(low * (1 - 1e-6) <= module <= high * (1 + 1e-6))


def _cautions(name: str, module: float) -> tuple[str, ...]:
    """What the user of a standard rack must know at this module."""
    standard = standard_racks()[name]
    cautions = (standard["caution"],) if "caution" in standard else ()
    if _is_given_for(name, module):
        return cautions
    low, high = standard["modules"]
    span = f"{low:g} to {high:g}" if low else f"up to {high:g}"
    text = f"Rack {name} is given for modules {span} mm; at {module:.4g} mm its nearest figures are used."
    other = standard.get("other_modules")
    if other and _is_given_for(other, module):
        return (*cautions, f"{text} Rack {other} has the standard's figures for this module.")
    return (*cautions, f"{text} Change the module or the rack to stay in the standard.")


def _kind(figures: dict[str, Any]) -> str:
    novikov = "one-line" if "wheel_dedendum" in figures else "two-line"
    has_arcs = any(name.startswith(("head", "root", "wheel")) for name in figures)
    has_arcs |= "tool_tip_radius" not in figures and any(name.startswith(("backlash", "chamfer")) for name in figures)
    return str(figures.get("kind", novikov if has_arcs else "involute"))


def _complete(figures: dict[str, Any], name: str, cautions: tuple[str, ...]) -> RackFigures:
    if not figures:
        raise DesignError("rack.file", "it holds no figures", "Write them under [rack], or use rack.name")
    kind = figures.setdefault("kind", _kind(figures))
    needed, optional = FIGURES[kind]
    if missing := [figure for figure in needed if figure not in figures]:
        raise DesignError(
            f"rack.{missing[0]}",
            f"your own {kind} rack lacks {', '.join(missing)}",
            "Add them, or give rack.name to start from a standard rack",
        )
    for figure in figures:
        if figure not in ("kind", *needed, *optional):
            raise DesignError(f"rack.{figure}", f"{kind} racks have no such figure", "Leave it out")
    return RackFigures(**figures, name=name, cautions=cautions)


def _read_rack(path: Path) -> dict[str, Any]:
    try:
        content = text.read_text(path)
        document = text.parse(content, str(path))
    except DesignError as error:
        raise DesignError("rack.file", f"{error.key}: {error.cause}", error.cure) from None
    try:
        check_format(document.pop("format", limits.FORMAT))
        # The [rack] header may be left out.
        inner = document.pop("rack") if isinstance(document.get("rack"), dict) else {}
        table = RackTable(**(document | inner))
        if table.file:
            raise DesignError("rack.file", "a rack file cannot point to another", "Write the figures in it")
    except (ValidationError, DesignError) as problem:
        reason = explain(problem, "rack.") if isinstance(problem, ValidationError) else problem
        found = text.located(reason, content, path.name)
        cause = found.cause if found is not reason else f"{reason.cause} (in {path.name})"
        raise DesignError(reason.key, cause, reason.cure) from None
    return table.model_dump(exclude_none=True, exclude={"name"})


def write_rack(figures: RackFigures, path: Path) -> None:
    """Write a file that `rack.file` reads."""
    lines = ["# A gearmesh rack. Lengths in modules, angles in degrees."]
    lines += [f"# {caution}" for caution in figures.cautions]
    lines += [f"format = {limits.FORMAT}", "", "[rack]"]
    for name, value in figures.stated().items():
        written = f'"{value}"' if isinstance(value, str) else repr(toml_value(f"rack.{name}", value))
        lines.append(f"{name} = {written}  # {KEYS[f'rack.{name}'].kind.help}")
    write_text(path, "\n".join(lines) + "\n")
