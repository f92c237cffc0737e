"""The patches that touch at one angle of the pinion."""

from functools import lru_cache

import pyvista as pv

from ...analysis.instant import touches
from ...geometry.vectors import turned
from ...meshing.patch import Ribbon
from .shapes import Shapes, halves_joined, lifted
from .surfaces import joined, sheets

_MOST = 24  # patches of rigid teeth that are drawn


def _ribbons(shapes: Shapes, half: int, angle: float, is_loaded: bool) -> list[Ribbon]:
    if is_loaded:
        return shapes.loaded.halves[half].patches(0, angle) if shapes.loaded else []
    return [touch.patch(0) for touch in touches(shapes.solved.halves[half], angle) if touch.carries][:_MOST]


def _placed(shapes: Shapes, ribbon: Ribbon, angle: float) -> pv.PolyData:
    pair = shapes.solved.pair
    pitch = shapes.solved.driving.pitch
    own_angle = angle + pitch * round((ribbon.angle[0] - angle) / pitch)
    points = turned(lifted(ribbon.flank, ribbon.t, ribbon.station), -own_angle)
    in_the_housing = pair.mirror * pair.shafts[0].place(points.reshape(3, -1))
    return sheets(in_the_housing.reshape(points.shape))


@lru_cache(maxsize=1)  # both panes of the window ask for the same
def touching_now(shapes: Shapes, angle: float, is_loaded: bool) -> pv.PolyData:
    """On the pinion's flanks, in the housing's frame."""
    halves = [_ribbons(shapes, half, angle, is_loaded) for half in range(len(shapes.solved.halves))]
    return halves_joined([joined([_placed(shapes, ribbon, angle) for ribbon in own]) for own in halves])
