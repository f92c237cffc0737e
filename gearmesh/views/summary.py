"""An analysis as titled tables of text, for the terminal, the window and the report."""

from typing import Any, NamedTuple

from ..meshing.indicators import INDICATORS
from ..studies.analysis import Analysis


class Table(NamedTuple):
    title: str
    columns: tuple[str, ...]
    rows: list[tuple[str, ...]]  # a label, a cell for each column, and the unit


def figure(value: Any, decimals: int | None = None) -> str:
    """Four significant figures, or fixed decimals."""
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str | int):
        return str(value)
    if decimals is None and abs(value) < 1e4:
        return f"{round(value, 9) + 0.0:.4g}"
    return f"{round(value, decimals or 0) + 0.0:.{decimals or 0}f}"


def row(label: str, value: Any, unit: str = "", decimals: int | None = None) -> tuple[str, ...]:
    values = value if isinstance(value, list | tuple) else [value]
    return (label, *(figure(each, decimals) for each in values), unit)


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else factor * value


def summary(analysis: Analysis) -> list[Table]:
    return [_meshing(analysis), *_geometry(analysis), _mid_face(analysis)]


def _meshing(analysis: Analysis) -> Table:
    meshing, load = analysis.meshing, analysis.load
    return Table("Meshing", ("",), [
        row("Transmission error", meshing["transmission_error_arcsec"], "″", 2),
        row("  along the normal", meshing["transmission_error_um"], "µm", 2),
        row("Contact ratio", meshing["contact_ratio"], "", 3),
        row("Height drift", meshing["height_drift"], "mm", 4),
        row("Edge contact", meshing["edge_contact"]),
        row("Interference", meshing["interference"]),
        row("Least gap, backlash shared", meshing["least_gap"], "mm", 3),
        row("Torque", load["torque"], "N·m"),
        row("Speed", load["speed"], "rpm"),
        row("Friction", load["friction"]),
        row("Efficiency", scaled(analysis.efficiency, 100), "%", 2),
        row("  with the wheel driving", scaled(analysis.reverse_efficiency, 100), "%", 2),
        row("Power lost in the mesh", load["power_loss"], "W"),
    ])  # fmt: skip


def _geometry(analysis: Analysis) -> list[Table]:
    geometry = analysis.geometry
    pair = [
        row("Layout", geometry["layout"]),
        row("Rack", geometry["rack"]),
        row("Pinion's hand", geometry["hand"]),
        row("Ratio", geometry["ratio"]),
        row("Shaft angle", geometry["shaft_angle"], "°", 3),
        row("Center distance", geometry["center_distance"], "mm", 4),
        row("Module (normal)", geometry["module"], "mm", 4),
        row("Throat module", geometry["throat_module"], "mm", 4),
        row("Face offset", geometry["face_offset"], "mm", 2),
        row("Overlap", geometry["overlap"], "", 3),
        row("Backlash", geometry["backlash"], "mm", 3),
    ]
    if difference := geometry["section_difference"]:
        pair.append(row("Sections differ, at the throat", scaled(difference["throat"], 1000), "µm", 2))
        pair.append(row("  at the ends of the face", scaled(difference["face_ends"], 1000), "µm", 2))
    wheels = [
        row(label, geometry[key], unit, decimals)
        for key, label, unit, decimals in (
            ("teeth", "Teeth", "", 0),
            ("throat_radii", "Throat radius", "mm", 4),
            ("helix_angles", "Helix angle", "°", 3),
            ("roller_angles", "Roller angle", "°", 3),
            ("generator_angles", "Generator angle", "°", 3),
            ("face_widths", "Face width", "mm", 2),
            ("tip_diameters", "Greatest tip diameter", "mm", 3),
            ("root_diameters", "Least root diameter", "mm", 3),
            ("bores", "Bore", "mm", 2),
        )
        if geometry.get(key)
    ]
    return [Table("Pair", ("",), pair), Table("Wheels", ("pinion", "wheel"), wheels)]


def _mid_face(analysis: Analysis) -> Table:
    contacts = {name: values for name, values in analysis.mid_face.items() if values}
    rows = [
        row(indicator.label, [values[name] for values in contacts.values()], indicator.unit)
        for name, indicator in INDICATORS.items()
        if contacts
    ]
    for gear in ("pinion", "wheel") if contacts else ():
        areas = [analysis.total_patch.get(name, {}).get(f"{gear}_area") for name in contacts]
        rows.append(row(f"Total patch on the {gear}", areas, "mm²"))
    return Table("Contact at mid-face", tuple(contacts), rows)
