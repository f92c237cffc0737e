"""Settling what a design leaves open and only its meshing can decide."""

from contextlib import suppress
from dataclasses import replace

from ..design import limits
from ..design.errors import DesignError
from ..design.model import Design, bare_pair
from ..design.progress import Progress, quiet
from ..design.racks import RackFigures
from ..design.tables.pair import PairTable
from ..geometry.defaults import stand_ins
from ..geometry.fittings import build_body
from ..geometry.pair import NO_CHOICES, Pair, build_pair
from ..geometry.toothing import Choices
from .clearance import meshes_cleanly
from .conjugation import with_lead_correction
from .search import search_rollers

# Half the pressure angle clears the contact itself. The arcs reach lower, and their ends may need more.
_LIMIT_SHARES = (0.5, 0.42, 0.34, 0.27)
_MOST_STAND_INS = 3
_SMALL_DISTANCE = 0.3  # of the larger wheel's diameter
_REMEMBERED = 64
_chosen: dict[tuple[Design, RackFigures], Choices] = {}  # a search takes a second, and most edits do not bear on it


def resolve_pair(design: Design, progress: Progress = quiet) -> Pair:
    """The pair of a design, with its roller angles and face offset chosen and its teeth checked.

    A default with which it cannot be built gives way, and is then among the pair's `choices`.
    """
    try:
        pair = _giving_way(design, progress, ())
    except DesignError as error:
        if error.key.startswith("pair.") and _has_a_small_distance(design.pair):
            raise DesignError(error.key, error.cause, f"{error.cure}. {design.pair.taper_cure}") from None
        raise
    return pair if pair.design is design else replace(pair, design=design)  # a copy would survey its teeth again


def _has_a_small_distance(pair: PairTable) -> bool:
    """Whether it is only the offset of a hypoid pair, for the size that is stated beside it."""
    if pair.is_tapered or pair.shaft_angle < limits.LEAST_BEVEL_ANGLE or not pair.center_distance:
        return False
    diameter = max((pair.normal_module(0.0) or 0.0) * max(pair.teeth), 2 * abs(pair.face_offset or 0.0))
    return pair.center_distance < _SMALL_DISTANCE * diameter


def _giving_way(design: Design, progress: Progress, refused: tuple[str, ...]) -> Pair:
    """`refused` has the keys for which a default has given way so far."""
    try:
        return _checked(design, progress)
    except DesignError as error:
        if error.key in refused or len(refused) == _MOST_STAND_INS:
            raise
        for key, value in stand_ins(design, error.key):
            try:
                pair = _giving_way(design.with_values({key: value}), progress, (*refused, error.key))
            except DesignError:
                if key == "rack.name":  # what is wrong with the teeth that were meant says more
                    raise
                continue
            return replace(pair, choices=pair.choices._replace(stand_ins=((key, value), *pair.choices.stand_ins)))
        raise


def _checked(design: Design, progress: Progress) -> Pair:
    pair = build_pair(design)
    if (chosen := choices(pair, progress)) != NO_CHOICES:
        pair = build_pair(design, chosen)
    pair = with_lead_correction(pair)
    pair.check_teeth()
    for index, gear in enumerate((design.pinion, design.wheel)):
        if gear.spline.length and pair.has_whole_teeth:  # the face must be wide enough for it
            build_body(pair, index)
    return pair


def choices(pair: Pair, progress: Progress = quiet) -> Choices:
    """For a pair built with none."""
    design = pair.design
    axoid = pair.layout.kind == "axoid"
    is_placed = design.pair.face_offset is not None or pair.is_herringbone or pair.is_tapered
    if not (axoid or (pair.layout.face_offset and not is_placed)):
        return NO_CHOICES
    bare = bare_pair(design)  # nothing else bears on the choice
    if (found := _chosen.get(key := (bare, pair.rack.figures))) is None:
        found = (
            Choices(search_rollers(bare, pair, progress))
            if axoid
            else Choices(limit_share=_limit_share(bare, progress))
        )
        if len(_chosen) >= _REMEMBERED:
            _chosen.clear()
        _chosen[key] = found
    return found


def _limit_share(design: Design, progress: Progress) -> float:
    """The first that lets whole teeth mesh cleanly, or else the usual one."""
    for index, share in enumerate(_LIMIT_SHARES):
        progress(index / len(_LIMIT_SHARES), "Choosing the face offset")
        with suppress(DesignError):
            (pair := build_pair(design, Choices(limit_share=share))).check_teeth()
            if not pair.layout.spread and meshes_cleanly(pair):
                return share
    return _LIMIT_SHARES[0]
