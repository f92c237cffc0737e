"""Where a plane square to the axis cuts a wheel, from the exact faces of one pitch."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..geometry.body import Body
from ..geometry.faces import Face, pitch_faces
from ..geometry.pitch import PitchSurface
from ..geometry.vectors import Array
from .arcs import Points, Vertex, fit_arcs
from .meshes.sector import evenly

_COARSEST = 0.002  # modules; arcs are cheap, and looser ones would meet at visible angles
_ARCS_SHARE, _CHORDS_SHARE = 0.5, 0.05  # of the tolerance: arcs from the samples, and the samples' chords from the face
_INTERVALS = [2**power for power in range(6, 15, 2)]  # across a face, tried in turn
_IN_PLANE = 1e-8  # modules


class Section(NamedTuple):
    outlines: list[list[Vertex]]  # closed and counter-clockwise: the rim, or each tooth where the plane misses the rim
    circles: list[float]  # radii, where the plane cuts a hub or the cone under the teeth's ends


class _Stretch(NamedTuple):
    """A smooth part of the outline."""

    radius: Array
    azimuth: Array  # unwrapped

    @property
    def points(self) -> Points:
        return self.radius * np.exp(1j * self.azimuth)


class _Cut:
    """One face and the plane. Along each line of constant u, z rises with v, so they meet once at most."""

    def __init__(self, face: Face, pitch: PitchSurface, z: float, module: float) -> None:
        self.face = face
        self.pitch = pitch
        self.z = z
        self.module = module

    def _at(self, v: Array, u: Array) -> tuple[Array, _Stretch]:
        """Points (v[i], u[i]), with how far each is above the plane."""
        station, height, azimuth = self.face.at(v, u[:, None])[..., 0]
        radius, z = self.pitch.offset(station, height)
        return z - self.z, _Stretch(radius, azimuth)

    def _ends(self, u: Array) -> tuple[Array, Array]:
        return self._at(np.zeros_like(u), u)[0], self._at(np.ones_like(u), u)[0]

    def _reach(self, u: Array) -> Array:
        """Negative where the tooth ends short of the plane."""
        below, above = self._ends(u)
        return np.minimum(-below, above)

    def spans(self) -> Iterator[tuple[float, float, bool]]:
        """Ranges of u, and whether the plane meets the face in each."""
        u = evenly(_INTERVALS[0])
        met = self._reach(u) > 0
        limits = [
            brentq(lambda at: self._reach(np.array([at]))[0], u[index], u[index + 1])
            for index in np.flatnonzero(np.diff(met))
        ]
        for number, (start, end) in enumerate(pairwise([0.0, *limits, 1.0])):
            yield start, end, bool(met[0]) != bool(number % 2)

    def height(self, u: float) -> float:
        return float(self.face.at(np.array([0.5]), np.array([u]))[1, 0, 0])

    def _solved(self, u: Array) -> _Stretch:
        """By false position: z is nearly linear in v, and exactly so on a cylinder."""
        low, high, (below, above) = np.zeros_like(u), np.ones_like(u), self._ends(u)
        for _ in range(200):
            v = low + (high - low) * below / (below - above)
            miss, found = self._at(v, u)
            if np.abs(miss).max() < _IN_PLANE * self.module:
                return found
            under = miss < -_IN_PLANE * self.module / 2
            over = miss > _IN_PLANE * self.module / 2
            low, below = np.where(under, v, low), np.where(under, miss, below)
            high, above = np.where(over, v, high), np.where(over, miss, above)
        raise ArithmeticError("the section's plane could not be followed across a tooth")

    def stretch(self, start: float, end: float, allowed: float) -> _Stretch:
        """Sampled so closely that its chords are within a distance of it."""
        for count in _INTERVALS:
            points = (found := self._solved(start + (end - start) * evenly(count))).points
            chord = points[2::2] - points[:-2:2]
            to_middle = points[1::2] - points[:-2:2]
            # Chords that skip a point stray four times as far as those that will be used.
            if (np.abs((to_middle * chord.conj()).imag) <= 4 * allowed * np.abs(chord) + 1e-24).all():
                return found
        raise ArithmeticError("the section did not come within the tolerance")


def _across(before: _Stretch, after: _Stretch) -> _Stretch:
    """Over the end of a tooth or its chamfer, which are cones about the axis."""
    radius, azimuth = (np.linspace(first[-1], second[0], 65) for first, second in zip(before, after, strict=True))
    return _Stretch(radius, azimuth)


def _one_pitch(body: Body, z: float, allowed: float) -> tuple[list[_Stretch], bool]:
    """Stretches end to end, and whether they close round one tooth instead of leading on to the next."""
    gear = body.tooth.gear
    found: list[_Stretch] = []
    after_gap: set[int] = set()
    first = None
    for face in pitch_faces(body):
        cut = _Cut(face, gear.pitch, z, gear.module)
        for start, end, met in cut.spans():
            if met:
                found.append(cut.stretch(start, end, allowed))
            elif cut.height((start + end) / 2) > 0:  # on a steep cone, the plane leaves by the end below the tip
                after_gap.add(len(found))
            else:  # or above the root, which parts the teeth
                first = len(found)
    if not found:
        return [], False
    joined: list[_Stretch] = []
    for index in range(first or 0, (first or 0) + len(found)):
        turns, own = divmod(index, len(found))
        stretch = found[own]._replace(azimuth=found[own].azimuth + turns * gear.angular_pitch)
        joined += [_across(joined[-1], stretch), stretch] if joined and own in after_gap else [stretch]
    if first is not None:
        return [*joined, _across(joined[-1], joined[0])], True
    if after_gap & {0, len(found)}:
        joined.append(_across(joined[-1], joined[0]._replace(azimuth=joined[0].azimuth + gear.angular_pitch)))
    return joined, False


def _circles(body: Body, z: float) -> Iterator[float]:
    gear = body.tooth.gear
    shoulders = body.faces
    for end, station in enumerate(gear.face):
        radii, levels = gear.pitch.offset(station, body.shoulder_heights[end] + np.array([0, body.end_depths[end]]))
        if levels.min() < z < levels.max():
            yield float(radii[0] + (radii[1] - radii[0]) * (z - levels[0]) / (levels[1] - levels[0]))
        if min(shoulders[end], body.ends[end]) < z < max(shoulders[end], body.ends[end]):
            yield body.hub_diameter / 2


def section(body: Body, z: float, tolerance: float, mirrored: bool) -> Section:
    """Seen from +z, without the bore. The plane must meet the pitch surface at mid-face."""
    gear = body.tooth.gear
    tolerance = min(tolerance, _COARSEST * gear.module)
    stretches, apart = _one_pitch(body, z, _CHORDS_SHARE * tolerance)
    curves = [-each.points[::-1].conj() for each in stretches[::-1]] if mirrored else [s.points for s in stretches]
    pitch = [vertex for curve in curves for vertex in fit_arcs(curve, _ARCS_SHARE * tolerance)]
    turns = np.exp(1j * gear.angular_pitch * np.arange(gear.teeth)).tolist()
    teeth = [[Vertex(point * turn, bulge) for point, bulge in pitch] for turn in turns]
    return Section(teeth if apart else [[vertex for tooth in teeth for vertex in tooth]], list(_circles(body, z)))
