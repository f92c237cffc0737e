"""What stands in a shaft's way. Every part is a solid of revolution, so it is enough to know its outline."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, inf

import numpy as np

from ..design.forms.shafts import Step
from ..geometry.body import Body
from ..geometry.inspection.sections import axial_outlines
from ..geometry.pair import Pair
from ..geometry.vectors import Array, cylindrical
from ..mechanics.beam import Lateral
from .shaft import Shaft

_PER_OUTLINE = 200  # points, at least
_ROUND = np.linspace(0, 2 * np.pi, 480, endpoint=False)
_SLICE = 0.25  # mm along the axis


def wheel_outline(body: Body) -> list[Lateral]:
    """As z + i radius: what the turning wheel sweeps, without its journals."""
    return [np.asarray(outline, complex) for outline in axial_outlines(replace(body, journals=()), 0.0)]


def cylinder_outline(step: Step) -> Lateral:
    start, end, diameter = step
    return np.array([start, complex(start, diameter / 2), complex(end, diameter / 2), end])


def shaft_outlines(shaft: Shaft) -> list[Lateral]:
    """With its bearings' rings."""
    return list(map(cylinder_outline, shaft.cylinders + shaft.rings))


def _dense(outline: Lateral) -> Lateral:
    """With its corners, and points between them."""
    lengths = np.append(0, np.cumsum(np.abs(np.diff(outline))))
    return np.asarray(np.interp(np.union1d(lengths, np.linspace(0, lengths[-1], _PER_OUTLINE)), lengths, outline))


@dataclass(frozen=True)
class Room:
    """Round one wheel's axis: the least radius in mm of some obstacles, in each slice along it."""

    start: float  # z of the first slice
    radius: Array

    @classmethod
    def of_points(cls, radius: Array, z: Array) -> "Room":
        start = float(z.min())
        least = np.full(ceil(np.ptp(z) / _SLICE) + 1, inf)
        np.minimum.at(least, ((z - start) / _SLICE).astype(int), radius)
        return cls(start, least)

    @classmethod
    def beside_mate(cls, pair: Pair, body: int, outlines: Sequence[Lateral]) -> "Room":
        """For the pinion (0) or the wheel (1), beside parts that stand round the other's axis."""
        outline = np.concatenate(list(map(_dense, outlines)))[:, None]
        points = cylindrical(outline.imag, _ROUND, outline.real).reshape(3, -1)
        x, y, z = pair.nominal_shafts[body].local(pair.nominal_shafts[1 - body].place(points))
        return cls.of_points(np.hypot(x, y), z)

    def free_diameter(self, start: float, end: float) -> float:
        """In mm, of the thickest cylinder that has room between two places on the axis."""
        first = max(ceil((start - self.start) / _SLICE), 0)
        last = max(int((end - self.start) / _SLICE), 0)
        return 2 * float(self.radius[first:last].min(initial=inf))

    def is_hit_by(self, step: Step) -> bool:
        return self.free_diameter(step[0], step[1]) < step[2]


def _parts(shaft: Shaft) -> Iterator[tuple[str, list[Step]]]:
    yield f"the {shaft.name}'s shaft", shaft.cylinders
    for bearing in shaft.bearings:
        if bearing.ring:
            yield f"the {shaft.name}'s bearing at {bearing.place:g} mm", [bearing.ring]


def _hits_its_own_wheel(shaft: Shaft, ring: Step) -> bool:
    outline = np.concatenate(list(map(_dense, wheel_outline(shaft.body))))
    return Room.of_points(outline.imag, outline.real).is_hit_by(ring)


def collisions(pair: Pair, bodies: Sequence[Body], shafts: Sequence[Shaft | None]) -> Iterator[tuple[str, str, str]]:
    """For each part that has no room: its wheel's name, the part in words, and what it runs into."""
    for body, shaft in enumerate(shafts):
        if not shaft:
            continue
        obstacles = {f"the {pair.gears[1 - body].name}": wheel_outline(bodies[1 - body])}
        if body and (first := shafts[0]):
            obstacles |= {name: list(map(cylinder_outline, steps)) for name, steps in _parts(first) if steps}
        rooms = {name: Room.beside_mate(pair, body, outlines) for name, outlines in obstacles.items()}
        for part, steps in _parts(shaft):
            hit = [name for name, room in rooms.items() if any(map(room.is_hit_by, steps))]
            if "bearing" in part and _hits_its_own_wheel(shaft, steps[0]):
                hit.append(f"the {shaft.name} itself")
            if hit:
                yield shaft.name, part, hit[0]
