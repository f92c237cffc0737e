"""How far the published section's flanks lie from the normal section's."""

from dataclasses import replace

import numpy as np

from ..geometry.flank import Flank
from ..geometry.pair import Pair
from ..geometry.vectors import Array, dot
from .results import SectionDifference


def _distance(points: Array, flank: Flank, t: Array, along: Array) -> Array:
    """From points to a flank, by Gauss–Newton from (t, along). NaN where it does not converge."""
    for _ in range(20):
        surface = flank.surface(t, along)
        away = points - surface.point
        d_t = surface.d_t
        d_l = surface.d_l
        tt, tl, ll = dot(d_t, d_t), dot(d_t, d_l), dot(d_l, d_l)
        step_t = (ll * dot(away, d_t) - tl * dot(away, d_l)) / (tt * ll - tl**2)
        step_l = (tt * dot(away, d_l) - tl * dot(away, d_t)) / (tt * ll - tl**2)
        t, along = t + step_t, along + step_l
        if (settled := np.hypot(step_t, step_l / flank.gear.module) < 1e-6).all():
            break
    return np.where(settled, np.abs(dot(away, flank.normals(surface))), np.nan)


@np.errstate(all="ignore")
def section_difference(pair: Pair) -> SectionDifference | None:
    """In mm, the greatest over the nominal contact points of both wheels.

    None where the face is off the throat: the published form keeps the throat module, and so is another tooth.
    """
    if pair.is_herringbone or pair.is_tapered or abs(pair.layout.face_offset) > max(pair.layout.face_widths) / 2:
        return None
    found = []
    for gear, profile in zip(pair.gears, pair.rack.profiles, strict=True):
        along = np.array([0.0, *gear.face])
        for piece in (piece for piece in profile if piece.works):
            t = np.full(3, piece.nominal)
            published = Flank(replace(gear, section="published"), replace(piece, foot=None), 1).points(t, along)
            found.append(_distance(published, Flank(replace(gear, section="normal"), piece, 1), t, along))
    return {"throat": float(np.max(found, axis=0)[0]), "face_ends": float(np.max(found, axis=0)[1:].max())}
