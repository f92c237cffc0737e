"""Friction and the oil film in loaded contacts. Rolling speeds, and friction's curvatures, are the unloaded path's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.vectors import Array, dot, norm
from ..mechanics.film import Film, Flanks, Patch, smooth_step
from ..mechanics.friction import efficiency, friction_coefficient
from ..mechanics.layer import Layer
from ..meshing.duty import Duty
from ..meshing.path import Path
from .patch import ContactPatch

_SLIGHT = 0.04  # of a position's greatest force: a contact that carries less has ever less to say of the film


@dataclass(frozen=True)
class Lubrication:
    paths: dict[str, Path]
    duty: Duty
    formula: str | None = None  # of friction, in place of the design's

    def _along_path(self, patch: ContactPatch) -> tuple[Path, Array, Array]:
        """Its path, its rows' places on that, and the path's own: up an involute's profile, or by a tooth's angle."""
        path = self.paths.get(patch.mating.name) or next(iter(self.paths.values()))
        t = patch.cells.t[0]
        if patch.mating.pair.toothing.crosses_profile:
            return path, t.mean(axis=1), path.footprints[0].centre[0]
        return path, np.full(len(t), patch.angle), path.angle

    def _unloaded(self, patch: ContactPatch, name: str) -> Array:
        """(along): one of the path's indicators."""
        path, places, known = self._along_path(patch)
        return np.interp(places, known, path.values[name])

    def sweeps(self, patch: ContactPatch) -> Array:
        """As the path's, by row."""
        path, places, known = self._along_path(patch)
        return np.array([[np.interp(places, known, speed) for speed in speeds] for speeds in path.sweeps])

    def friction(self, patch: ContactPatch) -> tuple[Array, Array]:
        """By cell: the sliding in mm per radian of the pinion, and the coefficient."""
        sliding = norm(patch.cells.slip(patch.mating.pair)) + 1e-12
        length = patch.force.any(axis=1).sum() * patch.cell_length
        line_load = np.full(sliding.shape, patch.force.sum() / length)
        radius = 1 / self._unloaded(patch, "curvature_max")[:, None]
        rolling = self._unloaded(patch, "rolling_speed")[:, None]
        conditions = self.duty.conditions(line_load, radius, sliding * self.duty.angular_speed / 1000, rolling)
        return sliding, friction_coefficient(self.formula or self.duty.design.load.friction, conditions)

    def _powers(self, patch: ContactPatch) -> tuple[float, float]:
        """Lost and put in, in N·mm per radian of the pinion."""
        cells = patch.cells
        pair = patch.mating.pair
        sliding, friction = self.friction(patch)
        drag = patch.force * friction
        drag_lever = dot(cells.slip(pair), cells.velocity(pair, 0)) / sliding
        return float((drag * sliding).sum()), float((patch.force * cells.lever[0] + drag * drag_lever).sum())

    def efficiency(self, patches: Sequence[ContactPatch]) -> float:
        """Of one position's patches together."""
        if not self.paths:
            return np.nan
        lost, put_in = np.sum([self._powers(patch) for patch in patches], axis=0)
        return max(float(efficiency(put_in - lost, put_in)), 0.0)

    @cached_property
    def _oil(self) -> Film:
        load = self.duty.design.load
        viscosity = 1e-12 * self.duty.viscosity * load.oil_density
        layer = Layer.of(load.layer, load.layer_exponent)
        return Film(viscosity, load.pressure_viscosity / 1000, 2 * self.duty.contact_modulus, layer)

    def _film(self, patch: ContactPatch) -> float:
        across = self._unloaded(patch, "rolling_speed_across")
        along = np.sqrt(np.maximum(self._unloaded(patch, "rolling_speed") ** 2 - across**2, 0))
        least_curvature = np.maximum(self._unloaded(patch, "curvature_min"), 0)
        # The oil is drawn in at half the sum of the speeds, in mm/s.
        flanks = Flanks(least_curvature, self._unloaded(patch, "curvature_max"), 500 * along, 500 * across)
        width = patch.cell_width
        skew = patch.cells.skew.item()
        lengths = patch.cells.area.mean(axis=1) / width
        on_edge = np.asarray((patch.cells.at_edge & (patch.force > 0)).any(axis=1))
        slant = skew * width / np.sqrt(1 - skew**2)
        return self._oil.under(Patch(patch.force, lengths, width, slant, on_edge), flanks)

    def film_thickness(self, patches: Sequence[ContactPatch]) -> float:
        """In mm, the least of one position's patches."""
        if not self.paths:
            return np.nan
        forces = np.array([patch.force.sum() for patch in patches])
        weights = smooth_step(forces / forces.max(), 0, _SLIGHT)
        return float(min(self._film(patch) / weight for patch, weight in zip(patches, weights, strict=True) if weight))
