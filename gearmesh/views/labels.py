"""Keys in words."""

from ..design.model import KEYS, WHEELS


def key_label(key: str, with_unit: bool = False) -> str:
    """With the wheel or table that its own label does not name. One of two values ends in `.pinion` or `.wheel`."""
    kind, parts = KEYS[key if key in KEYS else key.rpartition(".")[0]].kind, key.split(".")
    owners = "".join(f" ({part})" for part in parts if part in (*WHEELS, "rack"))
    unit = getattr(kind, "unit", "") * with_unit
    return kind.label + " error" * (parts[0] == "errors") + owners + f", {unit}" * bool(unit)
