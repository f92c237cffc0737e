"""Settling what a design leaves open and only its meshing can decide."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..design.errors import DesignError
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.pair import Pair, build_pair
from .clearance import meshes_cleanly
from .search import search_rollers

# Half the pressure angle clears the contact itself. The arcs reach lower, and their ends may need more.
_LIMIT_SHARES = (0.5, 0.42, 0.34, 0.27)


def resolve_pair(design: Design, progress: Progress = quiet) -> Pair:
    """The pair of a design, with its roller angles and face offset chosen and its teeth checked."""
    pair = build_pair(design)
    if choice := choices(pair, progress):
        pair = build_pair(design, **choice)
    pair.check_teeth()
    return pair


def choices(pair: Pair, progress: Progress = quiet) -> dict[str, Any]:
    """For a pair built with none, the arguments with which `build_pair` is to build it."""
    design, axoid = pair.design, pair.layout.kind == "axoid"
    if not (axoid or (design.pair.face_offset is None and pair.layout.face_offset)):
        return {}
    # Load, reliefs and assembly errors do not bear on the choice, so editing them does not repeat it.
    bare = Design(pair=design.pair, rack=design.rack).with_values({"pair.crowning": None, "pair.end_relief": None})
    if not (choice := _memo(bare, pair.rack.figures)):
        if axoid:
            choice["searched"] = search_rollers(bare, pair, progress)
        else:
            choice["limit_share"] = _limit_share(bare, progress)
    return choice


@lru_cache(maxsize=64)
def _memo(*key: object) -> dict[str, Any]:
    return {}


def _limit_share(design: Design, progress: Progress) -> float:
    """The first that lets whole teeth mesh cleanly, or else the usual one."""
    for index, share in enumerate(_LIMIT_SHARES):
        progress(index / len(_LIMIT_SHARES), "Choosing the face offset")
        with suppress(DesignError):
            (pair := build_pair(design, limit_share=share)).check_teeth()
            if meshes_cleanly(pair):
                return share
    return _LIMIT_SHARES[0]
