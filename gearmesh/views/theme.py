"""Colours, shared by the 3D scene, the plots and the report."""

from typing import NamedTuple


class Theme(NamedTuple):
    background: str
    text: str
    faint: str


LIGHT = Theme("#f7f8fa", "#1f2733", "#8a94a3")
DARK = Theme("#1d222a", "#e3e8ef", "#7c8797")

WHEELS = ("#e2a23b", "#9aa9b8")
STEEL = "#aab2bd"
BEARING = "#7d8794"
EDGES = "#39404a"
CONTACTS = {"head": "#2f7de1", "root": "#e8772e", "pitch": "#2f7de1"}
SERIES = ("#2f7de1", "#e8772e", "#2fa36b", "#b357c9", "#c9a227", "#26a5b8", "#d6527c", "#7c8797")
INSTANT = "#ff2fb3"
COMPOUND = "#1436a8"  # engineer's blue
ACTION = "#12a150"
INTERFERENCE = "#f01818"
COLOUR_MAP = "viridis"
DIVERGING = "RdBu_r"


def series(name: str, index: int) -> str:
    return CONTACTS.get(name, SERIES[index % len(SERIES)])
