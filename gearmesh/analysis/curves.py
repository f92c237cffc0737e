"""Everything that can be plotted against the pinion's angle, and the values that the program chose."""

from collections.abc import Iterator
from math import cos, degrees
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ..design.inches import MM_PER_INCH
from ..design.model import WHEELS
from ..design.standards.keyways import standard_key
from ..design.tables.wheel import KIND_PROPERTIES
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from ..meshing.indicators import ARCSEC, ASSEMBLY_ERRORS, INDICATORS, Indicator
from ..meshing.solved import Solved
from .instant import engagement

if TYPE_CHECKING:  # it brings the finite elements, which an unloaded analysis does not wait for
    from ..contact.loaded_mesh import LoadedMesh

PLOTS = {
    "transmission_error_arcsec": Indicator("Transmission error", "″"),
    "mesh_efficiency": Indicator("Efficiency of the whole mesh", ""),
    "contact_length": Indicator("Total length of the lines", "mm"),
} | INDICATORS
LOADED_MAPS = {
    "loaded_pressure": Indicator("Pressure under load", "MPa"),
    "tooth_stress": Indicator("Tooth stress under load", "MPa"),
}
LOADED_PLOTS = {
    "loaded_share": Indicator("Share of the torque", ""),
    "loaded_peak_pressure": Indicator("Loaded peak pressure", "MPa"),
    "loaded_root_stress": Indicator("Root stress", "MPa"),
    "loaded_lag_arcsec": Indicator("Loaded lag", "″"),
    "loaded_mesh_stiffness": Indicator("Mesh stiffness", "N/(mm·µm)"),
    "loaded_film_thickness_um": Indicator("Film thickness", "µm"),
    "loaded_efficiency": Indicator("Loaded efficiency", ""),
}


def loaded_curves(loaded: "LoadedMesh", name: str) -> dict[str, tuple[Array, Array]]:
    """As `curves`, for a key of `LOADED_PLOTS`."""
    key = name.removeprefix("loaded_")
    contacts = loaded.contacts
    angles, first = np.unique(np.concatenate([each["pinion_angle"] for each in contacts.values()]), return_index=True)
    if key == "root_stress":
        return {
            gear: (angles, np.concatenate([each[f"{gear}_{key}"] for each in contacts.values()])[first])
            for gear in ("pinion", "wheel")
        }
    if key in ("share", "peak_pressure"):
        return {contact: (columns["pinion_angle"], columns[key]) for contact, columns in contacts.items()}
    cycle = cast(dict[str, Array], loaded.cycle)
    pitch = degrees(loaded.solved.driving.pitch)
    return {"mesh": (angles, np.interp(angles, cycle["pinion_angle"], cycle[key], period=pitch))}


def map_range(loaded: "LoadedMesh", name: str) -> tuple[float, float]:
    """Values on an edge, or right under a contact, would take up the whole scale."""
    return 0.0, loaded.usual_pressure if name == "loaded_pressure" else max(
        *loaded.root_stress, *(loaded.waist_stress or ()), 1e-9
    )


def curves(solved: Solved, name: str) -> dict[str, tuple[Array, Array]]:
    """Pinion angles in degrees, and values: a curve for each contact, or one for the mesh. NaN is a break."""
    if name in INDICATORS:
        found = {}
        for path in solved.paths:
            breaks = np.searchsorted(path.angle, path.runs[1:, 0])
            angle = np.insert(path.angle, breaks, path.runs[1:, 0])
            values = np.insert(path.values[name], breaks, np.nan)
            found[path.name] = np.degrees(angle), np.where(np.isfinite(values), values, np.nan)
        return found
    pitch = solved.driving.pitch
    start, end = engagement(solved)
    angles = np.linspace(start, end, min(round(96 * (end - start) / pitch), 4000))
    if name == "contact_length":
        if not solved.lines:
            return {}
        values = solved.lines.plane.total_length(angles)
    elif name == "mesh_efficiency":
        forward = solved.efficiency_curves[0]
        values = forward[(angles % pitch / pitch * len(forward)).astype(int) % len(forward)]
    else:
        knots, lead = solved.lead_curve
        lead = (
            np.interp(angles % pitch, knots, lead)
            if solved.edge_contact or solved.lower
            else solved.driving.lead(angles)
        )
        values = np.round(ARCSEC * (np.fmax.reduce(lead) - lead), 4)  # beyond that is the solver's own noise
    return {"mesh": (np.degrees(angles), values)}


def indicator_range(solved: Solved, indicator: str) -> tuple[float, float]:
    """Never so narrow that rounding noise would be painted as a pattern."""
    values = np.concatenate([path.values[indicator] for path in solved.paths] or [np.zeros(1)])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    spare = max(0.02 * np.abs(values).max() + 1e-6 - np.ptp(values), 0) / 2
    return float(values.min() - spare), float(values.max() + spare)


def error_ranges(pair: Pair) -> dict[str, float]:
    """Round assembly errors that are about enough to move a contact off its flank."""
    apart = pair.toothing.center_distance_play
    reach = abs(pair.layout.face_offset) + pair.pinion.face_width / 2
    sizes = (apart, degrees(apart / reach), 4 * apart, 4 * apart)
    return {name: float(f"{size:.1g}") for name, size in zip(ASSEMBLY_ERRORS, sizes, strict=True)}


def chosen_values(solved: Solved) -> dict[str, Any]:
    """What stands in for the keys that a design may leave out."""
    pair = solved.pair
    return {
        "pair.module": pair.module,
        "pair.diametral_pitch": MM_PER_INCH / pair.module,
        "pair.transverse_module": None if pair.design.pair.shaft_angle else pair.module / cos(pair.pinion.helix_angle),
        "pair.center_distance": pair.center_distance,
        "pair.wheel_diameter": 2 * pair.mean_radii[1] if pair.is_tapered else None,
        "pair.helix_angle": None if pair.is_tapered else degrees(pair.pinion.helix_angle),
        "pair.spiral_angle": pair.design.pair.mean_spiral_angle if pair.is_tapered else None,
        "pair.face_width": pair.layout.face_widths,
        "pair.groove": 2 * min(gear.face[0] for gear in pair.gears) if pair.is_herringbone else None,
        "pair.face_offset": pair.layout.face_offset,
        "pair.roller_angles": tuple(degrees(gear.roller_angle) for gear in pair.gears),
        "pair.section": pair.pinion.section,
        "pair.backlash": pair.backlash,
        "pair.profile_shift": pair.layout.profile_shifts,
        "pair.tip_shortening": pair.toothing.tip_shortening,
        "pair.end_relief_length": tuple(gear.relief.end_length for gear in pair.gears),
        "load.torque": solved.duty.torque,
        "load.power": solved.duty.torque * solved.duty.angular_speed / 1000,
        "load.viscosity": pair.design.load.viscosity,
        **{f"{gear.name}.material.hardness": getattr(pair.design, gear.name).material.hardness for gear in pair.gears},
        "rack.name": pair.rack.figures.name,
        **{f"rack.{name}": value for name, value in pair.rack.figures.stated().items()},
        **{f"{body.tooth.gear.name}.bore": body.bore for body in solved.bodies},
        **{f"{body.tooth.gear.name}.spline.length": body.bore_length for body in solved.bodies},
        **dict(_wheels_values(solved)),
    }


def _wheels_values(solved: Solved) -> Iterator[tuple[str, Any]]:
    """The figures that follow from each wheel's kind of material, and from its bore."""
    for name in WHEELS:
        material = getattr(solved.pair.design, name).material
        yield f"{name}.material.yield_strength", material.yields_at
        yield from ((f"{name}.material.{key}", getattr(material, key)) for key in KIND_PROPERTIES)
    for body in solved.bodies:
        name = body.tooth.gear.name
        stated = getattr(solved.pair.design, name)
        if body.tooth.gear.is_tapered:
            yield f"{name}.rim", body.rim or None
            yield f"{name}.hub.diameter", body.hub_diameter or None
            yield f"{name}.hub.length", max(body.hub_lengths) or None
        if not stated.has_keyway:
            yield f"{name}.keyway", "none"
        elif stated.has_standard_keyway and (key := standard_key(body.bore)):
            yield f"{name}.keyway.width", key.width
            yield f"{name}.keyway.depth", key.hub_depth
