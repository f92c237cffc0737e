"""The analysis under load, laid out."""

import numpy as np

from ...analysis.curves import LOADED_MAPS, LOADED_PLOTS, loaded_curves, map_range
from ...contact.loaded_mesh import LoadedMesh
from ...geometry.vectors import Array
from .pattern import Pattern
from .running_in import pattern_rows
from .sheet import Map, Plot, Sheet, Table, row, scaled


def loaded_tables(loaded: LoadedMesh) -> list[Table]:
    peak, edge = loaded.peak, loaded.edge_peak
    usual = loaded.usual_pressure
    mesh = [
        row("Torque", loaded.torque, "N·m"),
        row("Rated pressure", loaded.rated_pressure, "MPa", 0),
        row("Peak pressure" + ", on an edge" * bool(peak["edge"]), loaded.peak_pressure, "MPa", 0),
        row("  in the contact", peak["contact"]),
        row("  on the pinion's face at", peak["pinion_station"], "mm", 1),
        row("  at a height of", peak["height"], "mm", 2),
        *([row("  clear of the edges", usual, "MPa", 0)] if round(usual) < round(loaded.peak_pressure) else []),
        *([row("On an edge, by this grid", edge["pressure"], "MPa", 0)] if edge else []),
        *pattern_rows("Pattern's height", loaded),
        row("Greatest load share", max(100 * each["share"].max() for each in loaded.contacts.values()), "%", 0),
        row("Loaded transmission error", loaded.transmission_error_arcsec, "″", 2),
        row("  along the normal", loaded.transmission_error_um, "µm", 2),
        row("Stiffness", loaded.mesh_stiffness, "N/(mm·µm)", 2),
        row("  of a single tooth pair", loaded.single_pair_stiffness, "N/(mm·µm)", 2),
        row("Least film thickness", loaded.film_thickness_um, "µm", 3),
        row("  over the roughness", loaded.film_ratio, "", 2),
        row("Efficiency under load", scaled(loaded.efficiency, 100), "%", 2),
    ]
    roots = [
        row("Root stress", loaded.root_stress, "MPa", 0),
        row("  on the face at", loaded.root_stress_stations, "mm", 1),
        row("  away from its ends", loaded.inner_root_stress, "MPa", 0),
        *([row("Waist stress", loaded.waist_stress, "MPa", 0)] if loaded.waist_stress else []),
    ]
    return [Table("Under load, as assembled", ("",), mesh), Table("Roots", ("pinion", "wheel"), roots)]


def flank_map(loaded: LoadedMesh, name: str, body: int) -> Map:
    pattern = Pattern(loaded.solved, body)
    title = f"{pattern.gear.name.capitalize()}: {LOADED_MAPS[name].label.lower()}, MPa"
    x, y, values = pattern.unrolled([half.maps(name, body) for half in loaded.halves])
    return Map("Along the face, mm", "From the root, mm", x, y, values.clip(*map_range(loaded, name)), title)


def loaded_sheet(loaded: LoadedMesh, drawn: bool = True) -> Sheet:
    figures: list[Plot | Map] = []
    if drawn:
        figures += [flank_map(loaded, name, body) for name in LOADED_MAPS for body in (0, 1)]
        for name, indicator in LOADED_PLOTS.items():
            figures.append(Plot("Pinion angle, °", indicator.title, loaded_curves(loaded, name)))
    return Sheet(loaded_tables(loaded), figures)


def pressure_columns(loaded: LoadedMesh) -> dict[str, dict[str, Array]]:
    """By wheel, the places of its flank that are touched, with the greatest pressure of the cycle on each."""
    found = {}
    for body in (0, 1):
        pattern = Pattern(loaded.solved, body)
        x, y, values = pattern.unrolled([half.maps("loaded_pressure", body) for half in loaded.halves])
        up, along = np.nonzero(np.isfinite(values))
        found[pattern.gear.name] = {"station": x[along], "from_root": y[up], "pressure": values[up, along]}
    return found
