"""Shafts and bearing rings as PyVista data, each in its wheel's own frame, and the shafts' bending drawn enlarged."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyvista as pv

from ...design.errors import DesignError
from ...drive.drive import drive_of, shafts_of
from ...drive.shaft import BentShaft, Shaft
from ...geometry.vectors import Array, cylindrical
from ...meshing.solved import Solved
from .surfaces import joined, shaded, sheets

_ROUND = np.linspace(2 * np.pi, 0, 49)
_SHOWN_BENDING = 0.06  # of the longer shaft's length


class ShaftShapes(NamedTuple):
    layers: dict[str, list[pv.PolyData]]
    enlargement: float  # of the bending; 0 if none is drawn


def _turned(radius: Array, z: Array, offset: Array | float = 0.0) -> pv.PolyData:
    """An outline that runs up the outside, swept round the axis. Each of its places may stand (3, n, 1) off that."""
    return shaded(sheets(cylindrical(radius[:, None], _ROUND, z[:, None]) + offset).clean())


def _shaft(shaft: Shaft) -> pv.PolyData:
    """Teeth that are cut on it bring their own journals."""
    if shaft.carries_the_teeth:
        return pv.PolyData()
    steps = np.array(shaft.steps)
    radius = np.pad(np.repeat(0.998 * steps[:, 2] / 2, 2), 1)  # just clear of the bore's chords
    return _turned(radius, np.pad(steps[:, :2].ravel(), 1, "edge"))


def _rings(shaft: Shaft) -> pv.PolyData:
    """Each bearing's inner and outer ring."""
    rings = []
    for bearing in shaft.bearings:
        if bearing.size and bearing.ring:
            start, end, _ = bearing.ring
            radii = np.interp([0, 0.3, 0.7, 1], [0, 1], [bearing.size.bore / 2, bearing.size.diameter / 2])
            for inner, outer, inset in ((*radii[:2], 0), (*radii[1:3], 0.2 * (end - start)), (*radii[2:], 0)):
                z = np.array([start, start, end, end, start]) + inset * np.array([1, 1, -1, -1, 1])
                rings.append(_turned(np.array([inner, outer, outer, inner, inner]), z))
    return joined(rings)


def _bent(bent: BentShaft, enlargement: float, mirror: float) -> pv.PolyData:
    beam = bent.shaft.beam
    radius = np.pad(np.repeat(beam.diameter / 2, 2), 1)
    is_new = np.append(True, np.diff(np.repeat(beam.z, 2)) + np.abs(np.diff(radius)) > 0)  # a shoulder stands twice
    deflection = np.repeat(enlargement * bent.bending.deflection, 2)[is_new]
    offset = np.array([mirror * deflection.real, deflection.imag, np.zeros(len(deflection))])[..., None]
    return _turned(radius[is_new], np.repeat(beam.z, 2)[is_new], offset)


def _bent_shafts(solved: Solved) -> list[BentShaft | None]:
    with suppress(DesignError):  # a pair that cannot drive is still to be seen
        if solved.pair.design.has_shafts and (drive := drive_of(solved.pair)):
            return drive.bent(drive.solved.duty.torque)
    return [None, None]


def shaft_shapes(solved: Solved) -> ShaftShapes:
    shafts, bent = shafts_of(solved), _bent_shafts(solved)
    enlargement = 0.0
    if deepest := max((float(np.abs(each.bending.deflection).max()) for each in bent if each), default=0.0):
        length = max(float(np.ptp(each.shaft.beam.z)) for each in bent if each)
        enlargement = float(f"{_SHOWN_BENDING * length / deepest:.1g}")
    mirror = float(solved.pair.mirror[0, 0])
    layers = {
        "shafts": [_shaft(shaft) if shaft else pv.PolyData() for shaft in shafts],
        "bearings": [_rings(shaft) if shaft else pv.PolyData() for shaft in shafts],
        "bending": [_bent(each, enlargement, mirror) if each else pv.PolyData() for each in bent],
    }
    return ShaftShapes(layers, enlargement)
