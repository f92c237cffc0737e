"""Keys in words."""

from ..design.model import KEYS, WHEELS

_OF_BEVEL_PAIRS = {"center distance": "offset", "pinion axial": "pinion mounting", "wheel axial": "wheel mounting"}


def key_label(key: str, with_unit: bool = False) -> str:
    """With the wheel or table that its own label does not name. One of two values ends in `.pinion` or `.wheel`."""
    kind = KEYS[key if key in KEYS else key.rpartition(".")[0]].kind
    parts = key.split(".")
    owners = "".join(f" ({part})" for part in parts if part in (*WHEELS, "rack"))
    unit = getattr(kind, "unit", "") * with_unit
    return kind.label + " error" * (parts[0] == "errors") + owners + f", {unit}" * bool(unit)


def in_fitters_words(label: str) -> str:
    """A label that names an assembly error, as it is called on a bevel or hypoid pair."""
    for general, own in _OF_BEVEL_PAIRS.items():
        label = label.replace(general, own).replace(general.capitalize(), own.capitalize())
    return label
