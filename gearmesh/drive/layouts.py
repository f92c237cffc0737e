"""The steps of a shaft and the places of its bearings, for one size of bearing. Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from ..design.forms.shafts import Step
from ..design.standards.bearings import BearingSize
from ..geometry.body import Body
from ..geometry.inspection.sections import axial_outlines
from .room import Room

CLEARANCE = 2.0  # between a part and whatever it passes
_COLLAR = 4.0  # long, behind a ring or a wheel
_SPAN_PER_OVERHANG = 1.5
_SEAL = 15.0  # of shaft beyond the last bearing
_COUPLING_LENGTH = 1.6  # diameters


class Layout(NamedTuple):
    is_overhung: bool
    way: int  # along z, to its coupling; an overhung wheel's bearings stand there too


@dataclass(frozen=True)
class Surroundings:
    """Of one wheel."""

    body: Body
    room: Room  # that the mate and its shaft leave
    reach: float  # from the wheel, within which a bearing must find a place

    @property
    def extent(self) -> tuple[float, float]:
        """The z between which the wheel turns, with its teeth."""
        z = np.concatenate(axial_outlines(self.body, 0.0)).real
        return float(z.min()), float(z.max())

    def free_diameter(self, first: float, second: float) -> float:
        return self.room.free_diameter(min(first, second), max(first, second)) - 2 * CLEARANCE

    def _ring_place(self, size: BearingSize, way: int, beyond: float) -> float | None:
        """The nearest past a z, in whole mm to its face, at which a ring has room."""
        nearest = ceil(way * beyond + _COLLAR)
        for face in range(nearest, nearest + ceil(self.reach), max(round(self.reach / 100), 1)):
            if self.free_diameter(way * (face - CLEARANCE), way * (face + size.width + CLEARANCE)) >= size.diameter:
                return way * (face + size.width / 2)
        return None

    def bearing_places(self, layout: Layout, size: BearingSize) -> tuple[float, float] | None:
        """As near the wheel as there is room, the lower first."""
        low, high = self.extent
        if not layout.is_overhung:
            near = self._ring_place(size, -1, low)
            far = self._ring_place(size, 1, high)
        elif (near := self._ring_place(size, layout.way, high if layout.way > 0 else low)) is not None:
            span = max(_SPAN_PER_OVERHANG * abs(near - (low + high) / 2), 1.5 * size.bore, 2 * size.width)
            far = self._ring_place(size, layout.way, near + layout.way * (span - size.width / 2 - _COLLAR))
        else:
            return None
        return None if near is None or far is None else (min(near, far), max(near, far))

    def _collar(self, way: int) -> Step:
        """Against which the wheel is pushed; of a ring wheel, the flange for its bolts."""
        body = self.body
        face = round(float(body.ends[int(way > 0)]), 2)
        length = _COLLAR - 1
        diameter = float(ceil(max(1.15 * body.bore, body.bore + 4)))
        if body.bolts:
            diameter = float(ceil(body.bolts.circle + 2 * body.bolts.diameter))
        start, end = sorted((face, face + way * length))
        return start, end, max(min(diameter, floor(min(self.free_diameter(start, end), 1e4))), body.bore)

    def steps(
        self, way: int, places: Sequence[float], sizes: Sequence[BearingSize], coupling: float, at: float | None
    ) -> tuple[Step, ...]:
        """With a coupling of that diameter, at the end or `at` a stated z. Where parts overlap, the first counts."""
        body = self.body
        low, high = np.round(body.ends, 2).tolist()
        rings = sorted(
            (z - size.width / 2, z + size.width / 2, size.bore) for z, size in zip(places, sizes, strict=True)
        )
        parts: list[Step] = [*rings]
        if body.opening:
            parts += [(low, high, body.bore), self._collar(way)]
        shoulder = float(ceil(max(size.shoulder for size in sizes)))
        for start, end, bore in rings:
            side = 1 if start > low else -1
            face, wheel = (start, high) if side > 0 else (end, low)
            if any(min(face, wheel) < z < max(face, wheel) for z in places):
                continue
            # The wheel slides on from the side that has no collar.
            widest = min(shoulder, body.bore) if body.opening and side != way else shoulder
            neck = max(floor(min(widest, self.free_diameter(face, wheel))), 1)
            parts.append((min(face, face - side * CLEARANCE), max(face, face - side * CLEARANCE), max(widest, bore)))
            parts.append((min(face, wheel), max(face, wheel), float(neck)))
        parts += [(low, high, shoulder), (rings[0][0], rings[1][1], min(size.bore for size in sizes))]

        last = rings[int(way > 0)]
        sealed = way * ceil(max(way * last[int(way > 0)], way * low, way * high) + _SEAL)
        tip: float = sealed + way * ceil(_COUPLING_LENGTH * coupling)
        if at is not None:
            tip = way * max(way * tip, way * at + ceil(_COUPLING_LENGTH * coupling / 2))
        parts += [(min(sealed, last[0]), max(sealed, last[1]), last[2]), (min(sealed, tip), max(sealed, tip), coupling)]
        return _flattened(parts)


def _flattened(parts: Sequence[Step]) -> tuple[Step, ...]:
    places = np.unique(np.round([part[:2] for part in parts], 3)).tolist()
    slices = [
        (low, high, next(diameter for start, end, diameter in parts if start < (low + high) / 2 < end))
        for low, high in pairwise(places)
    ]
    runs = [list(run) for _, run in groupby(slices, lambda piece: piece[2])]
    return tuple((run[0][0], run[-1][1], run[0][2]) for run in runs)
