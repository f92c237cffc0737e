"""The opening for the shaft: a plain bore, one with a keyway or a flat, or a straight-sided spline."""

from math import acos, asin, floor, hypot, log10, pi, sqrt
from typing import NamedTuple

from ..design.errors import DesignError
from ..design.standards.keyways import LARGEST_KEYED_BORE, LEAST_KEYED_BORE, PARALLEL_KEYS, standard_key
from ..design.standards.splines import STANDARD_SPLINES, Spline
from ..design.tables.wheel import GearTable
from .layout import rounded_up

_THIN = "leaves a rim thinner than half the tooth's depth under the roots"


class Corner(NamedTuple):
    radius: float
    azimuth: float
    arc_follows: bool  # about the axis; otherwise a line leads to the next corner


Opening = tuple[Corner, ...]  # counter-clockwise, and symmetric about the y axis so that it suits both hands


def circle(diameter: float) -> Opening:
    return (Corner(diameter / 2, pi / 2, True),) if diameter else ()


def sides(opening: Opening) -> list[tuple[Corner, Corner]]:
    """Each corner with the next, whose azimuth is the greater."""
    closing = [corner._replace(azimuth=corner.azimuth + 2 * pi) for corner in opening[:1]]
    return list(zip(opening, [*opening[1:], *closing], strict=True))


def _groove(azimuth: float, width: float, inner: float, outer: float, round_bottom: bool) -> Opening:
    """Between two radii, with parallel sides."""
    near, far = asin(width / 2 / inner), asin(width / 2 / outer)
    return (
        Corner(inner, azimuth - near, False),
        Corner(outer, azimuth - far, round_bottom),
        Corner(outer, azimuth + far, False),
        Corner(inner, azimuth + near, True),
    )


def rounded_down(length: float, figures: int) -> float:
    decimals = figures - 1 - floor(log10(length))
    return round(floor(length * 10**decimals) / 10**decimals, decimals)


def _splined(stated: GearTable, name: str, largest: float) -> Opening:
    spline = Spline.of(stated.spline.size or "")
    if stated.has_keyway:
        raise DesignError(f"{name}.spline.size", "it contradicts the keyway", "Keep one of the two")
    if stated.bore not in (None, spline.inner):
        raise DesignError(
            f"{name}.bore", f"it contradicts the spline, whose bore is {spline.inner:g} mm", "Leave it out"
        )
    if spline.outer > largest:
        fitting = [size for size in STANDARD_SPLINES if size.outer <= largest]
        cure = f'The largest that fits is "{fitting[-1]}"' if fitting else "No standard size fits: leave it out"
        raise DesignError(f"{name}.spline.size", f"it {_THIN}", cure)
    places = (pi / 2 + 2 * pi * number / spline.teeth for number in range(spline.teeth))
    return sum((_groove(place, spline.width, spline.inner / 2, spline.outer / 2, True) for place in places), ())


def _largest_for_standard_key(largest: float) -> float | None:
    """The largest bore whose own standard keyway stays within the diameter `largest`."""
    for key in reversed(PARALLEL_KEYS):
        bore = min(sqrt(max(largest**2 - key.width**2, 0)) - 2 * key.hub_depth, key.largest_bore)
        if standard_key(bore) == key:
            return bore
    return None


def chosen_bore(stated: GearTable, usual: float, largest: float) -> float:
    """The usual bore, or the nearest to it whose keyway stays within the diameter `largest`."""
    if stated.has_standard_keyway:
        most = _largest_for_standard_key(largest) or LEAST_KEYED_BORE
        return max(LEAST_KEYED_BORE, min(usual, rounded_down(most, 2)))
    width, depth = stated.keyway.width, stated.keyway.depth
    if not (width and depth):
        return usual
    least = rounded_up(width / 0.799)
    most = sqrt(max(largest**2 - width**2, 0)) - 2 * depth
    return max(least, min(usual, rounded_down(max(most, least), 2)))


def _keyed(stated: GearTable, name: str, largest: float, bore: float) -> Opening:
    width, depth = stated.keyway.width, stated.keyway.depth
    if not (bore and width and depth):
        missing = "keyway.width" if not width else "keyway.depth" if not depth else "bore"
        raise DesignError(f"{name}.{missing}", "a keyway needs a bore, a width and a depth", "Give all three")
    if width > 0.8 * bore:
        raise DesignError(f"{name}.keyway.width", "it is too wide for the bore", f"Use {0.8 * bore:.4g} mm or less")
    if (corner := hypot(width / 2, bore / 2 + depth)) > largest / 2:
        reach = sqrt(max(largest**2 - width**2, 0)) / 2
        fits = [f"depth {rounded_down(reach - bore / 2, 3):g} mm"] if reach > bore / 2 + 0.01 else []
        fits += [f"bore {rounded_down(2 * (reach - depth), 4):g} mm"] if 1.6 * (reach - depth) > width else []
        cure = f"The largest that fits is {', or '.join(fits)}" if fits else "Use a smaller key and bore"
        raise DesignError(f"{name}.keyway.depth", f"the keyway {_THIN}", cure)
    return _groove(pi / 2, width, bore / 2, corner, False)


def _with_standard_key(name: str, largest: float, bore: float) -> Opening:
    if not (key := standard_key(bore)):
        cause = f"standard keys are for bores of {LEAST_KEYED_BORE:g} to {LARGEST_KEYED_BORE:g} mm, not {bore:g}"
        raise DesignError(f"{name}.keyway", cause, f"Give {name}.keyway.width and {name}.keyway.depth, or {name}.flat")
    corner = hypot(key.width / 2, bore / 2 + key.hub_depth)
    if corner > largest / 2:
        most = _largest_for_standard_key(largest)
        cure = f"The largest bore that fits is {rounded_down(most, 4):g} mm" if most else "None fits: leave it out"
        raise DesignError(f"{name}.keyway", f"the keyway for a bore of {bore:g} mm {_THIN}", cure)
    return _groove(pi / 2, key.width, bore / 2, corner, False)


def _with_flat(flat: float, name: str, bore: float | None) -> Opening:
    """The flat lies square to +y, at `flat` mm from the bore's far side."""
    if not bore:
        raise DesignError(f"{name}.bore", "a flat needs a stated bore", "Give the shaft's diameter")
    least, most = 0.55 * bore, 0.999 * bore
    if not least <= flat <= most:
        cause = f"{flat:g} mm is not the size across a bore of {bore:g} mm, from its flat to the far side"
        raise DesignError(f"{name}.flat", cause, f"Use {1.001 * least:.4g} to {rounded_down(most, 4):g} mm")
    half_angle = acos(2 * flat / bore - 1)
    return Corner(bore / 2, pi / 2 - half_angle, False), Corner(bore / 2, pi / 2 + half_angle, True)


def build_opening(stated: GearTable, name: str, largest: float, chosen: float, module: float) -> Opening:
    """`largest` is the diameter that leaves the thinnest rim allowed, and `chosen` stands for a bore left out."""
    if stated.flat and (stated.spline.size or stated.has_keyway):
        cause = f"it contradicts the {'spline' if stated.spline.size else 'keyway'}"
        raise DesignError(f"{name}.flat", cause, "Keep one of the two")
    if stated.spline.size:
        return _splined(stated, name, largest)
    if (stated.bore or 0) > max(largest, 0):
        cure = f"The largest that fits is {rounded_down(largest, 4):g} mm" if largest > 0 else "Use 0, for no bore"
        raise DesignError(f"{name}.bore", f"{stated.bore:g} mm {_THIN}", cure)
    if 0 < (stated.bore or 0) < 0.01 * module:
        raise DesignError(f"{name}.bore", "it is too small to make", "Use 0, for no bore")
    bore = chosen if stated.bore is None else stated.bore
    if stated.flat:
        return _with_flat(stated.flat, name, stated.bore)
    if stated.has_standard_keyway:
        return _with_standard_key(name, max(largest, 0), bore)
    return _keyed(stated, name, max(largest, 0), bore) if stated.has_keyway else circle(bore)
