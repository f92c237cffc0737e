"""The least thickness of an elastohydrodynamic film, isothermal and fully flooded. Units: mm, N, MPa, s."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import elliprd

from .layer import Layer

Array = NDArray[np.float64]

_SQUARELY = np.cos(np.radians(10)) ** 2  # of the greatest curvature: oil that meets this much enters across the patch
_LONG = 8.0, 20.0  # lengths per width: Hamrock and Dowson's ellipses end at the first, and the second is a line
_BROADSIDE = 1.0, 4.0  # the same for a patch that is cut short, which is a line as soon as the oil must cross it
_SECTIONS_TOGETHER = 3
_CUT = 0.3, 0.8  # of the greatest load: an ellipse on 14 sections steps by less, and an even load ends with 1


def smooth_step(value: Array | float, low: float, high: float) -> Array:
    """From 0 at `low` to 1 at `high`, level at both."""
    share = np.clip((np.asarray(value) - low) / (high - low), 0, 1)
    return share**2 * (3 - 2 * share)


@dataclass(frozen=True)
class Patch:
    """Forces on cells (along, across), in sections that may lie askew to the patch's length."""

    force: Array
    lengths: Array  # of each section, along the patch
    width: float  # of a cell, square to the patch
    slant: float = 0.0  # how far along the patch a cell lies from its neighbour in the section
    on_edge: NDArray[np.bool_] | bool = False  # the sections that an edge cuts, whose width says nothing of the flanks

    @cached_property
    def sections(self) -> Array:
        return self.force.sum(axis=1)

    @property
    def abruptness(self) -> float:
        """The greatest step in the load per length, over its greatest value. It tells where an edge cuts the patch."""
        line_load = self.sections / self.lengths
        return float(np.abs(np.diff(line_load, prepend=0, append=0)).max() / line_load.max())

    def mean(self, values: Array) -> Array:
        """Of the sections' values, by their forces."""
        return np.asarray(self.sections @ values / self.sections.sum())

    @cached_property
    def spreads(self) -> Array:
        """Second moments in cells², each section's about its own centre, so that a bent patch is no wider for it."""
        shares = self.force / np.maximum(self.sections, 1e-300)[:, None]
        cells = np.arange(self.force.shape[1])
        return np.maximum(shares @ cells**2 - (shares @ cells) ** 2, 1 / 12)  # at least one cell's own

    @cached_property
    def semi_axes(self) -> tuple[Array, Array]:
        """Lengthwise and crosswise, of the Hertz ellipse with the same second moments, which are a²/5 and b²/5."""
        places = np.cumsum(self.lengths) - self.lengths / 2
        between = np.maximum(self.mean((places - self.mean(places)) ** 2), self.mean(self.lengths**2) / 12)
        within = self.mean(self.spreads)
        along = between + within * self.slant**2
        across = within * self.width**2
        excess = (along - across) / 2
        mixed = within * abs(self.slant) * self.width + 1e-300
        # Slanted sections lean the axes. The longer one is lengthwise, unless it lies well across the sections.
        lengthwise = (along + across) / 2 + np.hypot(excess, mixed) * np.clip(mixed + excess, -mixed, mixed) / mixed
        return np.sqrt(5 * lengthwise), np.sqrt(5 * between * across / lengthwise)


@dataclass(frozen=True)
class Flanks:
    """At each section of a patch, unloaded."""

    least: Array  # relative curvatures
    most: Array
    along: Array  # the mean of the two surfaces' speeds, along the patch and across it
    across: Array


@dataclass(frozen=True)
class Film:
    viscosity: float  # MPa·s
    pressure_viscosity: float  # 1/MPa
    modulus: float  # E′, which is twice E*
    layer: Layer = field(default_factory=Layer)

    def _groups(self, speed: Array, radius: Array) -> tuple[Array, float]:
        """U and G, for the mean of the two surfaces' speeds."""
        return self.viscosity * speed / (self.modulus * radius), self.pressure_viscosity * self.modulus

    def line(self, radius: Array, speed: Array, line_load: Array) -> Array:
        """Dowson's."""
        u, g = self._groups(speed, radius)
        return 2.65 * radius * u**0.7 * g**0.54 * (line_load / (self.modulus * radius)) ** -0.13

    def _point(self, radius: Array, speed: Array, force: Array) -> Array:
        u, g = self._groups(speed, radius)
        return radius * u**0.68 * g**0.49 * (force / (self.modulus * radius**2)) ** -0.073

    def hamrock_dowson(self, least: Array, most: Array, speed: Array, force: Array) -> Array:
        """For two relative curvatures, and oil drawn in across the patch's long axis."""
        ellipticity = 1.0339 * (most / least) ** 0.636
        return 3.63 * self._point(1 / most, speed, force) * (1 - np.exp(-0.68 * ellipticity))

    def chittenden(self, least: Array, most: Array, speed: Array, force: Array, angle: Array) -> Array:
        """For oil drawn in at any angle to the long axis."""
        along = least * np.cos(angle) ** 2 + most * np.sin(angle) ** 2
        aside = least * np.sin(angle) ** 2 + most * np.cos(angle) ** 2
        return 3.68 * self._point(1 / along, speed, force) * (1 - np.exp(-0.67 * (along / aside) ** (2 / 3)))

    def point(self, lengthwise: Array, crosswise: Array, speed: Array, force: Array, angle: Array) -> Array:
        """Chittenden's, going over into Hamrock and Dowson's. Either curvature may be the greater."""
        least = np.minimum(lengthwise, crosswise)
        most = np.maximum(lengthwise, crosswise)
        met = lengthwise * np.cos(angle) ** 2 + crosswise * np.sin(angle) ** 2
        squarely = smooth_step(met / most, _SQUARELY, 1)
        with np.errstate(divide="ignore"):  # a straight flank has no end to leak from
            across = self.hamrock_dowson(least, most, speed, force)
            askew = self.chittenden(lengthwise, crosswise, speed, force, angle)
        return squarely * across + (1 - squarely) * askew

    def _as_line(self, patch: Patch, flanks: Flanks) -> Array:
        """That of the thinnest few sections. Speed along a line draws no oil in."""
        loaded = patch.sections > 0
        line_load = (patch.sections / patch.lengths)[loaded]
        half_width = 2 * patch.width * np.sqrt(patch.spreads[loaded])
        peak = 2 * line_load / (np.pi * half_width)
        curvature = 4 * peak / (self.modulus * half_width) + 2 * self.layer.deflection(peak) / half_width**2
        curvature[np.broadcast_to(patch.on_edge, loaded.shape)[loaded]] = np.inf
        films = self.line(1 / np.minimum(curvature, flanks.most[loaded]), flanks.across[loaded], line_load)
        # Where a line leaves over a tip, one section's load depends on where that section happens to lie.
        run = np.ones(min(_SECTIONS_TOGETHER, len(films)))
        return (np.convolve(films * line_load, run, "valid") / np.convolve(line_load, run, "valid")).min()

    def _as_point(self, patch: Patch, flanks: Flanks, speed: Array, angle: Array) -> Array:
        a, b = patch.semi_axes
        force = patch.sections.sum()
        axes = np.array([a, b])
        peak = 1.5 * force / (np.pi * a * b)
        elastic = 2 * force / (np.pi * self.modulus) * elliprd(0, axes[::-1] ** 2, axes**2)  # Hertz, read backwards
        curvatures = elastic + 2 * self.layer.deflection(peak) / axes**2
        lengthwise, crosswise = np.minimum(curvatures, patch.mean(flanks.most))
        # A shorter ellipse loses less of the oil that runs along it, but a patch that is cut short gains nothing.
        uncut = np.minimum(lengthwise, patch.mean(flanks.least))
        return self.point(np.array([lengthwise, uncut]), crosswise, speed, force, angle).min()

    def under(self, patch: Patch, flanks: Flanks) -> float:
        """From the curvatures that would give a Hertz contact this patch's size, however its flanks are worn.

        None is taken sharper than the flanks' greatest. Only an edge makes it so, and there it is the grid's.
        """
        along = patch.mean(flanks.along)
        across = patch.mean(flanks.across)
        a, b = patch.semi_axes
        speed, angle = np.hypot(along, across), np.arctan2(across, along)
        slender = a / b * np.sin(angle) ** 2  # its breadth as the oil sees it, over the oil's way through it
        cut_short = smooth_step(patch.abruptness, *_CUT) * smooth_step(slender, *_BROADSIDE)
        point = (1 - smooth_step(slender, *_LONG)) * (1 - cut_short)
        as_point = self._as_point(patch, flanks, speed, angle) if point else 0.0
        return float(point * as_point + (1 - point) * self._as_line(patch, flanks))
