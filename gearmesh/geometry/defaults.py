"""What to try in place of a default with which a pair cannot be built."""

from collections.abc import Iterator
from typing import Any

from ..design.model import Design
from ..design.racks import INVOLUTE_RACK
from .layout import rounded_up
from .pair import toothing_of

_INVOLUTE_KEYS = ("pair.profile_shift", "pair.tip_shortening", "pair.tip_relief")
_FACE_KEYS = ("pair.end_relief_length", "pinion.spline.length", "wheel.spline.length")


def stand_ins(design: Design, refused: str) -> Iterator[tuple[str, Any]]:
    """For the key that was refused: keys that the design leaves out, each with a value. The likeliest first."""
    stated = design.values()
    may_be_involute = not (design.pair.is_tapered or any(key.startswith("rack.") for key in stated))
    if refused in _INVOLUTE_KEYS and may_be_involute:
        yield "rack.name", INVOLUTE_RACK
    elif refused in _FACE_KEYS and refused in stated:
        reliefs = design.pair.end_relief_length or (0.0,)
        least = max(2 * max(reliefs), design.pinion.spline.length or 0, design.wheel.spline.length or 0)
        # A hyperboloid's bore is shorter than its face.
        widths = () if design.pair.face_width else (rounded_up(least * more) for more in (1, 1.1, 1.25, 1.5, 2, 3))
        yield from (("pair.face_width", (width, width)) for width in widths)
    else:
        yield from (each for each in toothing_of(design).stand_ins(design, refused) if each[0] not in stated)
