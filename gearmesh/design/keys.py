"""How keys go together: the format, changes, keys that stand for each other, and names that are no keys."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

from . import limits
from .errors import DesignError
from .values import shown

# A design states one of each at most.
MODULE_KEYS = ("pair.module", "pair.diametral_pitch", "pair.transverse_module", "pair.wheel_diameter")
RIVALS = (MODULE_KEYS, ("pair.helix_angle", "pair.spiral_angle"), ("load.torque", "load.power"))
# Each is a value, "standard", or else a table of sizes.
KEYWAYS = {f"{name}.keyway": (f"{name}.keyway.width", f"{name}.keyway.depth") for name in ("pinion", "wheel")}
# The nearest key by its spelling would make another gear.
_CONVERSIONS = {
    "transverse.*pitch|pitch.*transverse": "Give pair.transverse_module: 25.4 / diametral pitch, or circular pitch / π",
    "transverse.*angle|angle.*transverse": "Give the normal one, rack.pressure_angle: tan α = tan α_t cos β",
    "axial.*(module|pitch)|(module|pitch).*axial": "Give the normal pair.module: the axial module times sin β",
    "(circular|normal)_pitch": "Give pair.module: the normal pitch over π",
    "^pair.(hypoid_)?offset": "Give it as pair.center_distance, with pair.spiral_angle",
    "working.*angle|operating.*angle": "Leave it out: it follows from pair.center_distance or pair.profile_shift",
}


def check_format(stated: Any) -> None:
    if str(stated).strip() not in (f"{limits.FORMAT}", f"{limits.FORMAT}.0"):
        raise DesignError(
            "format",
            f"format {shown(stated)} is newer than or unlike format {limits.FORMAT}, which this gearmesh reads",
            "Update gearmesh to open this file",
        )


def check_rivals(stated: Collection[str]) -> None:
    for keys in RIVALS:
        if len(both := [key for key in keys if key in stated]) > 1:
            cure = f"Keep one of the two; --set {both[0]}=auto leaves that one out"
            raise DesignError(both[1], f"it contradicts {both[0]}, in whose place it stands", cure)


def check_keyways(values: Mapping[str, Any]) -> None:
    for keyway, sizes in KEYWAYS.items():
        for size in sizes:
            if values.get(keyway) is not None and values.get(size) is not None:
                cure = f"Keep one of the two; --set {keyway}=auto leaves that one out"
                raise DesignError(size, f"it contradicts {keyway}, which chooses the size", cure)


def _replaced_keyways(changes: Mapping[str, Any]) -> set[str]:
    """A standard keyway replaces stated sizes, and a stated size replaces the standard one."""
    replaced: set[str] = set()
    for keyway, sizes in KEYWAYS.items():
        if changes.get(keyway) is not None:
            replaced.update(sizes)
        if any(changes.get(size) is not None for size in sizes):
            replaced.add(keyway)
    return replaced


def merged(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Choosing another rack drops the old one whole, so that none of its figures linger."""
    automatic = (key for key, value in changes.items() if key != "name" and isinstance(value, str) and value == "auto")
    changes = {**changes, **dict.fromkeys(automatic)}
    replaced = _replaced_keyways(changes)
    values = {key: value for key, value in values.items() if key not in replaced}
    new_rack = changes.get("rack.name") or changes.get("rack.file")
    return {key: value for key, value in values.items() if not (new_rack and key.startswith("rack."))} | {**changes}


def without_rivals(changes: Mapping[str, Any]) -> dict[str, Any]:
    """The changes, which also leave out the keys in whose place they stand."""
    stated = {key for key, value in changes.items() if value is not None}
    return {key: None for keys in RIVALS if stated.intersection(keys) for key in keys} | dict(changes)


def conversion(key: str, known: Collection[str]) -> str | None:
    """How to state a figure that has no key. None for a mere slip of the pen."""
    if get_close_matches(key, known, 1, cutoff=0.9):
        return None
    return next((cure for name, cure in _CONVERSIONS.items() if re.search(name, key[:80])), None)
