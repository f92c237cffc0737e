"""The design: everything a user states, typed and checked key by key."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BaseModel, ValidationError

from . import limits
from .errors import DesignError
from .keys import check_format, check_keyways, check_rivals, conversion, merged
from .tables.base import Table
from .tables.iso_factors import IsoFactors
from .tables.load import HousingTable, LoadTable
from .tables.pair import AccuracyTable, ErrorsTable, PairTable, RackTable
from .tables.together import check_housing, check_load, check_pair, check_rack, check_wheel
from .tables.wheel import KEYWAY, GearTable, KeywayTable
from .values import BadValueError, Kind, Text

WHEELS = ("pinion", "wheel")


class Design(Table):
    """A gear pair as its designer states it. Immutable: `with_values` gives a changed copy."""

    name: Annotated[str | None, Text("Name", "A title for pictures and exported parts.")] = None
    pair: PairTable
    rack: RackTable = RackTable()
    load: LoadTable = LoadTable()
    errors: ErrorsTable = ErrorsTable()
    accuracy: AccuracyTable = AccuracyTable()
    pinion: GearTable = GearTable()
    wheel: GearTable = GearTable()
    housing: HousingTable = HousingTable()
    iso_6336: IsoFactors = IsoFactors()

    def __init__(self, **tables: Any) -> None:
        check_format(tables.pop("format", limits.FORMAT))
        tables.setdefault("pair", {})
        try:
            super().__init__(**tables)
        except ValidationError as error:
            raise explain(error) from None
        check_rivals([f"{name}.{key}" for name in ("pair", "load") for key, value in getattr(self, name) if value])
        check_pair(self.pair)
        check_load(self.load)
        check_housing(self.housing)
        check_rack(self.rack)
        check_wheel("pinion", self.pinion)
        check_wheel("wheel", self.wheel)

    @property
    def has_shafts(self) -> bool:
        return bool(self.pinion.shaft or self.wheel.shaft)

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        """A design from dotted keys, as in `{"pair.teeth": (20, 40), "pair.module": 4}`."""
        check_format(values.get("format", limits.FORMAT))
        check_keyways(values)
        tables: dict[str, Any] = {}
        for key, value in values.items():
            if key == "format":
                continue
            if key not in KEYS:
                raise unknown_key(key)
            if value is not None:
                *parents, leaf = key.split(".")
                table = tables
                for parent in parents:
                    table = table.setdefault(parent, {})
                table[leaf] = value
        return cls(**tables)

    def values(self) -> dict[str, Any]:
        """The keys that were stated, dotted, without the defaults."""
        return flatten(self.model_dump(exclude_unset=True, exclude_none=True))

    def with_values(self, changes: Mapping[str, Any]) -> Self:
        """A copy with dotted keys changed. `None` or "auto" leaves a key out, for the program to choose."""
        return self.from_values(merged(self.values(), changes))


def without_errors(design: Design) -> Design:
    return design.model_copy(update={"errors": ErrorsTable()})


def bare_pair(design: Design) -> Design:
    """Only its layout and its rack: no load, reliefs or assembly errors."""
    reliefs = ("pair.crowning", "pair.end_relief", "pair.link_relief")
    return Design(pair=design.pair, rack=design.rack).with_values(dict.fromkeys(reliefs))


class Key(NamedTuple):
    kind: Kind
    default: Any


def _keys(table: type[BaseModel], prefix: str = "") -> Iterator[tuple[str, Key]]:
    for name, field in table.model_fields.items():
        if field.metadata:
            yield prefix + name, Key(field.metadata[0], None if field.is_required() else field.default)
        elif isinstance(field.annotation, type):
            if field.annotation is KeywayTable:
                yield prefix + name, Key(KEYWAY, None)
            yield from _keys(field.annotation, f"{prefix}{name}.")


KEYS = dict(_keys(Design))


def flatten(tables: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in tables.items():
        nested = isinstance(value, Mapping) and any(key.startswith(f"{prefix}{name}.") for key in KEYS)
        values |= flatten(value, f"{prefix}{name}.") if nested else {prefix + name: value}
    return values


def unknown_key(key: str) -> DesignError:
    if inside := [known for known in KEYS if known.startswith(f"{key}.")]:
        return DesignError(key, "it is a table, not a value", f"Write its keys, such as {inside[0]}")
    if cure := conversion(key, KEYS):
        return DesignError(key[:80], "no such key", cure)
    if tables := get_close_matches(key, {known.rpartition(".")[0] for known in KEYS}, 1, cutoff=0.75):
        return DesignError(key, "no such key", f"The nearest is the table [{tables[0]}]")
    same_leaf = [known for known in KEYS if known.split(".")[-1] == key.split(".")[-1]]
    nearest = get_close_matches(key, same_leaf or KEYS, 1, cutoff=0)[0]
    return DesignError(key[:80], "no such key", f"The nearest is {nearest}")


def explain(error: ValidationError, prefix: str = "") -> DesignError:
    """The first of pydantic's complaints, in the user's terms. A misspelt key explains a missing one."""
    first = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    key = prefix + ".".join(map(str, first["loc"]))
    reason = first.get("ctx", {}).get("error")
    if isinstance(reason, BadValueError):
        return DesignError(key, *reason.args)
    if first["type"] == "missing":
        return DesignError(key, "it is missing", "Add it, such as teeth = [20, 40] under [pair]")
    return unknown_key(key)
