"""The largest ball-end cutters that can mill a tooth space."""

from bisect import bisect

import numpy as np

from ..flank import Flank
from ..gear import SIDES
from ..tooth import Tooth
from ..vectors import Array, dot
from .sections import normal_section

LEFT_IN_LINK = 0.005  # modules; no ball reaches into a crease
_SAMPLES, _SIZES = 80, 31


def largest_cutter(tooth: Tooth) -> float:
    """The diameter of the ball that fits the tightest hollow of the fillets and the root arcs."""
    gear = tooth.gear
    tightest = 0.0
    for piece in (piece for piece in gear.profile if piece.name in ("fillet", "root")):
        for flank in (Flank(gear, piece, side) for side in SIDES):
            t = piece.parameters(25)
            at = flank.surface(t, flank.cut(t, tooth.survey_stations[:, None])[0])
            normal = flank.normals(at)
            tt, tl, ll = (dot(*each) for each in ((at.d_t, at.d_t), (at.d_t, at.d_l), (at.d_l, at.d_l)))
            own, mixed, along = (dot(each, normal) for each in at[3:])
            area = tt * ll - tl**2
            mean = (own * ll - 2 * mixed * tl + along * tt) / (2 * area)
            product = (own * along - mixed**2) / area
            tightest = max(tightest, float((mean + np.sqrt(np.maximum(mean**2 - product, 0))).max()))
    return 2 / tightest


def _resampled(points: Array) -> Array:
    length = np.append(0, np.cumsum(np.abs(np.diff(points))))
    return np.asarray(np.interp(np.linspace(0, length[-1], _SAMPLES), length, points))


def _left_by(radius: float, flank: Array, link: Array) -> float:
    """The metal that a ball leaves on the link. Points are across + i up, with the space towards +across."""
    heights = np.linspace(link.imag.min() - radius, link.imag.max() + radius, 2 * _SAMPLES)
    reach = radius**2 - (heights[:, None] - flank.imag) ** 2
    across = np.where(reach >= 0, flank.real + np.sqrt(np.abs(reach)), -np.inf).max(axis=1)
    return float(np.abs(link[::2, None] - (across + 1j * heights)).min(axis=1).max() - radius)


def link_cutter(tooth: Tooth, most: float) -> float | None:
    """The link's hollow is tighter than the root's. The diameter, up to `most`, that cuts it at mid-face."""
    names = np.array([piece.name for piece in tooth.gear.profile])
    module = tooth.gear.module
    if "link" not in names:
        return None
    sides = []
    for side in normal_section(tooth):
        pieces = np.array([np.abs(across) + 1j * up for across, up in side])
        link = _resampled(pieces[names == "link"].ravel())
        sides.append((np.concatenate([link, *map(_resampled, pieces[np.isin(names, ("root", "head"))])]), link))
    sizes = most * np.arange(1, _SIZES + 1) / _SIZES
    fitting = bisect(sizes, LEFT_IN_LINK * module, key=lambda size: max(_left_by(size / 2, *side) for side in sides))
    return float(sizes[fitting - 1]) if fitting else None
