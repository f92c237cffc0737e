"""An involute rack whose defaults give way to the figures that are stated."""

from dataclasses import replace
from math import floor

from ...design.errors import DesignError
from ...design.racks import RackFigures
from .profile import deepest_dedendum, largest_tool_tip

_USUAL_CLEARANCE, _LEAST_CLEARANCE = 0.25, 0.1  # modules


def _down(figure: float) -> float:
    return floor(figure * 1e4 + 1e-9) / 1e4


def fitted(figures: RackFigures) -> RackFigures:
    """A rack that closes is left as it is. One that cannot be mended is left for `basic_profile` to refuse."""
    free = figures.defaults
    deepest = _down(deepest_dedendum(figures))
    addendum, dedendum = figures.addendum, figures.dedendum
    if "dedendum" in free and not addendum < dedendum <= deepest_dedendum(figures):
        dedendum = min(_down(max(dedendum, addendum + _USUAL_CLEARANCE)), deepest)
        if "addendum" in free:
            addendum = min(addendum, _down(dedendum - _LEAST_CLEARANCE))
        elif dedendum <= addendum:
            raise DesignError(
                "rack.addendum",
                f"the rack does not close: at {figures.pressure_angle:g}° no root is deep enough for this tip",
                f"Use {_down(deepest - _LEAST_CLEARANCE):g} or less, or lower rack.pressure_angle",
            )
    elif "addendum" in free and 0.2 <= dedendum <= addendum:
        addendum = _down(max(dedendum - _USUAL_CLEARANCE, dedendum / 2))
    changed = replace(figures, addendum=addendum, dedendum=dedendum)
    if "tool_tip_radius" in free and figures.tool_tip_radius > (largest := largest_tool_tip(changed)) + 1e-4:
        changed = replace(changed, tool_tip_radius=max(_down(largest), 0.0))
    return figures.giving_way(changed)
