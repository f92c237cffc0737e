"""The highest flash temperature of a loaded cycle, section by section of every patch."""

import numpy as np

from ..contact.loaded_mesh import LoadedMesh
from ..contact.lubrication import Lubrication
from ..contact.patch import ContactPatch
from ..design.tables.wheel import MaterialTable
from ..mechanics.heat import Conductor, flash_temperature, peak_rise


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


def highest_flash(loaded: LoadedMesh) -> float:
    """In K. NaN where the pair has no regular contact to take the speeds from."""
    if not loaded.lubrication.paths:
        return np.nan
    return max(_flash(patch, loaded.lubrication) for patch in loaded.carrying)
