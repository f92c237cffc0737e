"""The flash temperatures of a loaded cycle, section by section of every patch, and the safety against scuffing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..contact.loaded_mesh import LoadedMesh
from ..contact.lubrication import Lubrication
from ..contact.patch import ContactPatch
from ..design.model import Design
from ..design.tables.wheel import MaterialTable
from ..mechanics.heat import Conductor, flash_temperature, peak_rise

_INTO_THE_BULK = 0.47  # of the mean flash, for wheels that dip
_NITRIDED = 1.5  # X_W; it is 1 for other steels


def _conductor(material: MaterialTable) -> Conductor:
    return Conductor(material.conductivity, material.density * material.specific_heat)


def _flash(patch: ContactPatch, lubrication: Lubrication) -> float:
    """Each row is taken as the Hertzian section with its peak pressure and its load."""
    design = lubrication.duty.design
    rows = patch.force.any(axis=1)
    sliding, friction = lubrication.friction(patch)
    crest = np.arange(len(patch.force)), patch.pressure.argmax(axis=1)
    pressure = patch.pressure[crest][rows].astype(float)
    half_width = 2 / np.pi * patch.pressure[rows].sum(axis=1) * patch.cell_width / pressure
    semi_axes = 1e-3 * rows.sum() * patch.cell_length / 2, 1e-3 * half_width
    flux = 1e6 * pressure * (friction * sliding)[crest][rows] * lubrication.duty.angular_speed / 1000
    rises = (
        peak_rise(_conductor(gear.material), semi_axes, (along[rows], across[rows]))
        for gear, (along, across) in zip((design.pinion, design.wheel), lubrication.sweeps(patch), strict=True)
    )
    return float(flash_temperature(flux, *rises).max())


def _flashes(loaded: LoadedMesh, formula: str | None = None) -> list[float]:
    """In K, of each patch, by the design's formula for the friction or by another."""
    if formula not in loaded.flashes:
        lubrication = replace(loaded.lubrication, formula=formula)
        loaded.flashes[formula] = [_flash(patch, lubrication) for patch in loaded.carrying]
    return loaded.flashes[formula]


def highest_flash(loaded: LoadedMesh) -> float:
    """In K. NaN where the pair has no regular contact to take the speeds from."""
    if not loaded.lubrication.paths:
        return np.nan
    return max(_flashes(loaded))


def scuffing_limit(design: Design, viscosity: float) -> float | None:
    """In °C: as stated, or from the FZG stage of a mineral oil that runs at a viscosity in cSt."""
    load = design.load
    if load.scuffing_temperature or not load.fzg_stage:
        return load.scuffing_temperature
    are_nitrided = all("nitrid" in wheel.material.kind for wheel in (design.pinion, design.wheel))
    of_the_steel = _NITRIDED if are_nitrided else 1.0
    of_the_oil = (viscosity * load.oil_density / 1000) ** -0.05
    return float(80 + (0.85 + 1.4 * of_the_steel) * of_the_oil * load.fzg_stage**2)


class Scuffing(NamedTuple):
    """Temperatures in °C."""

    oil: float
    bulk: float  # of the teeth
    contact: float  # the bulk's, and the highest flash
    limit: float | None

    @property
    def safety(self) -> float | None:
        if self.limit is None or self.contact <= self.oil:
            return None
        return max(self.limit - self.oil, 0.0) / (self.contact - self.oil)


def scuffing_of(loads: Sequence[LoadedMesh]) -> Scuffing | None:
    """In the worst of some loads of one pair. A limit from the FZG stage goes with a friction of its own."""
    if not all(loaded.lubrication.paths for loaded in loads):
        return None
    duty = loads[0].lubrication.duty
    load = duty.design.load
    formula = "scuffing" if load.fzg_stage and not load.scuffing_temperature else None
    rises = []
    for loaded in loads:
        flashes = _flashes(loaded, formula)
        bulk = _INTO_THE_BULK * float(np.mean(flashes))
        rises.append((bulk + max(flashes), bulk))
    contact, bulk = max(rises)
    oil = duty.oil_temperature
    return Scuffing(oil, oil + bulk, oil + contact, scuffing_limit(duty.design, duty.viscosity))
