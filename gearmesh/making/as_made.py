"""A pair with the flanks that were measured on its wheels."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..design.errors import DesignError
from ..design.model import WHEELS, Design
from ..geometry.body import Body
from ..geometry.pair import Pair
from .deviations import Deviations, deviations_of


@lru_cache(maxsize=2)  # a rating asks in every assembly
def _read(path: Path, _: tuple[int, int], bodies: tuple[Body, Body], mirror: float, probe: float) -> Deviations:
    return deviations_of(path, bodies, np.array([[mirror], [1], [1]]), probe)


def measured_wheel(pair: Pair, index: int, path: Path, probe: float) -> Deviations:
    """From a file of points on the pinion (0) or the wheel (1), taken with a probe of that diameter in mm."""
    if not pair.has_whole_teeth:
        raise DesignError("pair.section", "the published section has no whole teeth to measure", 'Use "normal"')
    own, mate = (Body(pair.teeth[body], herringbone=pair.is_herringbone) for body in (index, 1 - index))
    version = (path.stat().st_mtime_ns, path.stat().st_size) if path.is_file() else (0, 0)
    return _read(path, version, (own, mate), float(pair.mirror[0, 0]), probe)


def stated_measurement(pair: Pair, index: int) -> Deviations | None:
    stated = (pair.design.pinion, pair.design.wheel)[index]
    if not stated.measured:
        return None
    try:
        return measured_wheel(pair, index, Path(stated.measured), stated.probe)
    except DesignError as error:
        raise DesignError(f"{WHEELS[index]}.measured", error.cause, error.cure) from None


def as_made(pair: Pair) -> Pair:
    pinion, wheel = (found.forms() if (found := stated_measurement(pair, index)) else () for index in (0, 1))
    return replace(pair, measured=(pinion, wheel))


def as_drawn(design: Design) -> Design:
    """Without its measurements."""
    measured = [key for key in design.values() if key.endswith(".measured")]
    return design.with_values(dict.fromkeys(measured)) if measured else design
