"""An analysis as titled tables of text, for the terminal, the window and the report."""

from collections.abc import Iterator

from ...analysis.results import Geometry, LineContact, Meshing, Zones
from ...analysis.unloaded import Analysis
from ...meshing.indicators import INDICATORS
from ..labels import in_fitters_words
from .inspection import inspection_entries
from .sheet import Table, beside, known_rows, row, scaled
from .spline import spline_table


def summary(analysis: Analysis) -> list[Table]:
    splines = spline_table({name: joint for name, joint in analysis.splines.items() if joint})
    geometry, meshing = analysis.geometry, analysis.meshing
    contact = _meshing(analysis), _mounted(analysis), _zones(meshing), _lines(meshing.get("line_contact"))
    return [
        *contact,
        _pair(geometry),
        _wheels(geometry, meshing.get("zones")),
        *_forces(analysis),
        *_inspection(analysis),
        splines,
        _mid_face(analysis),
    ]


def _meshing(analysis: Analysis) -> Table:
    meshing, load = analysis.meshing, analysis.load
    touch = known_rows(
        ("Transmission error", meshing["transmission_error_arcsec"], "″", 2),
        ("  along the normal", meshing["transmission_error_um"], "µm", 2),
        ("Contact ratio", meshing["contact_ratio"], "", 3),
        ("Height drift", meshing["height_drift"], "mm", 4),
        ("Edge contact", meshing["edge_contact"], "", None),
    )
    # Before whole teeth are checked these two keep their places, so that the window's rows do not jump.
    pending = meshing["interference"] is None
    whole = [row("Interference", meshing["interference"])]
    if pending or meshing["least_gap"] is not None:
        whole.append(row("Least gap, backlash shared", meshing["least_gap"], "mm", 3))
    running = known_rows(
        ("Torque", load["torque"], "N·m", None),
        ("Speed", load["speed"], "rpm", None),
        ("Power", analysis.design.load.power, "kW", None),
        ("Friction", load["friction"], "", None),
        ("Efficiency", scaled(analysis.efficiency, 100), "%", 2),
        ("  with the wheel driving", scaled(analysis.reverse_efficiency, 100), "%", 2),
        ("Power lost in the mesh", load["power_loss"], "W", None),
    )
    return Table("Meshing", ("",), [*touch, *(whole if analysis.geometry["bores"] else ()), *running])


def _mounted(analysis: Analysis) -> Table:
    """Without assembly errors the pair's own table says the same."""
    if not any(analysis.design.errors.model_dump().values()):
        return Table("As mounted", ("",), [])
    mounted = analysis.mounted
    section = "normal" if analysis.geometry["shaft_angle"] else "transverse"
    rows = known_rows(
        (
            f"Mounted {'offset' if analysis.geometry['cones'] else 'center distance'}",
            mounted["center_distance"],
            "mm",
            4,
        ),
        (f"Mounted working α, {section}", mounted["working_pressure_angle"], "°", 3),
        ("Mounted backlash", mounted["backlash"], "mm", 3),
    )
    return Table("As mounted", ("",), rows)


def _zones(meshing: Meshing) -> Table:
    zones = meshing.get("zones")
    rows = zones and known_rows(
        ("Transverse contact ratio", meshing["transverse_contact_ratio"], "", 3),
        ("Zone of approach", zones["approach"], "", 3),
        ("Zone of recess", zones["recess"], "", 3),
    )
    return Table("Contact ratio by zones", ("",), rows or [])


def _lines(lines: LineContact | None) -> Table:
    rows = lines and known_rows(
        ("Nominal length", lines["nominal_length"], "mm", 2),
        ("Least length", lines["least_length"], "mm", 2),
        ("Greatest length", lines["greatest_length"], "mm", 2),
        ("Nominal line pressure", lines["nominal_pressure"], "MPa", 1),
        ("Greatest line pressure", lines["peak_pressure"], "MPa", 1),
        ("Loss factor", lines["loss_factor"], "", 4),
    )
    return Table("Lines of contact", ("",), rows or [])


def _of_hyperboloids(geometry: Geometry, value: object) -> object:
    """The figures of a throat, which neither an involute nor a tapered pair is stated by."""
    return None if geometry["layout"] == "cylindrical" or geometry["cones"] else value


def _of_cones(geometry: Geometry, value: object) -> object:
    """The figures at mid-face, where those differ from the throat's."""
    return value if any(geometry["pitch_angles"]) else None


def _layout(geometry: Geometry) -> str:
    if geometry["cones"]:
        return "hypoid" if geometry["center_distance"] else "bevel"
    return geometry["layout"]


def _pair(geometry: Geometry) -> Table:
    difference = geometry["section_difference"]
    cones = geometry["cones"]
    rows = known_rows(
        ("Layout", _layout(geometry), "", None),
        ("Rack", geometry["rack"], "", None),
        ("Pinion's hand", geometry["hand"] if any(geometry["helix_angles"]) else None, "", None),
        ("Ratio", geometry["ratio"], "", None),
        ("Shaft angle", geometry["shaft_angle"], "°", 3),
        ("Offset" if cones else "Center distance", geometry["center_distance"], "mm", 4),
        ("Module (normal)", None if cones else geometry["module"], "mm", 4),
        ("Mean module", _of_cones(geometry, geometry["mean_module"]), "mm", 4),
        ("  at the toe", cones and cones["toe_module"], "mm", 4),
        ("  at the heel", cones and cones["heel_module"], "mm", 4),
        ("Throat module", _of_hyperboloids(geometry, geometry["throat_module"]), "mm", 4),
        ("Working α, transverse", geometry.get("working_pressure_angle"), "°", 3),
        ("Working α, normal", geometry.get("working_normal_pressure_angle"), "°", 3),
        (
            "Face offset",
            None if geometry["herringbone"] else _of_hyperboloids(geometry, geometry["face_offset"]),
            "mm",
            2,
        ),
        ("Overlap", geometry["overlap"], "", 3),
        ("Backlash", geometry["backlash"], "mm", 3),
        ("Sections differ, at the throat", difference and 1000 * difference["throat"], "µm", 2),
        ("  at the ends of the face", difference and 1000 * difference["face_ends"], "µm", 2),
    )
    return Table("Pair", ("",), rows)


def _wheels(geometry: Geometry, zones: Zones | None) -> Table:
    def given(depths: list[float]) -> list[float] | None:
        return depths if any(depths) else None

    cones = geometry["cones"]
    at_the_throat = ", at the throat" if any(geometry["pitch_angles"]) else ""
    rows = known_rows(
        ("Teeth", geometry["teeth"], "", 0),
        ("Module (transverse)", geometry.get("transverse_modules"), "mm", 4),
        ("Profile shift", geometry.get("profile_shifts"), "modules", 4),
        ("Tip shortening", given(geometry.get("tip_shortening", [])), "modules", 4),
        ("Throat radius", _of_hyperboloids(geometry, geometry["throat_radii"]), "mm", 4),
        ("Helix angle" + at_the_throat, None if cones else geometry["helix_angles"], "°", 3),
        ("Roller angle", _of_hyperboloids(geometry, geometry["roller_angles"]), "°", 3),
        ("Generator angle", _of_hyperboloids(geometry, geometry["generator_angles"]), "°", 3),
        ("Spiral angle", _of_cones(geometry, geometry["spiral_angles"]), "°", 3),
        ("Mean diameter", _of_cones(geometry, geometry["mean_diameters"]), "mm", 3),
        ("Pitch angle", _of_cones(geometry, geometry["pitch_angles"]), "°", 3),
        ("Face angle", cones and cones["face_angles"], "°", 3),
        ("Root angle", cones and cones["root_angles"], "°", 3),
        ("Outer cone distance", cones and cones["outer_cone_distances"], "mm", 3),
        ("Mounting distance", cones and cones["mounting_distances"], "mm", 3),
        ("Face width" + ", each half" * geometry["herringbone"], geometry["face_widths"], "mm", 2),
        ("Groove", geometry["grooves"], "mm", 2),
        ("Crowning", given(geometry["crowning"]), "mm", 4),
        ("End relief", given(geometry["end_relief"]), "mm", 4),
        ("Tip relief", given(geometry["tip_relief"]), "mm", 4),
        ("Link relief", given(geometry["link_relief"]), "mm", 4),
        ("Pitch diameter", geometry.get("pitch_diameters"), "mm", 3),
        ("Working diameter", geometry.get("working_diameters"), "mm", 3),
        ("Base diameter", geometry.get("base_diameters"), "mm", 3),
        ("Greatest tip diameter", geometry["tip_diameters"], "mm", 3),
        ("Least root diameter", geometry["root_diameters"], "mm", 3),
        ("Tip thickness", geometry.get("tip_thicknesses"), "mm", 3),
        ("Belyaev's Θ", zones["theta"] if zones and any(zones["theta"]) else None, "", 4),
        ("Bore", geometry["bores"], "mm", 2),
        ("Least rim", geometry["least_rims"], "mm", 2),
        ("Mass", geometry["masses"], "kg", 3),
    )
    return Table("Wheels", ("pinion", "wheel"), rows)


def _forces(analysis: Analysis) -> Iterator[Table]:
    for title, both in (("Forces", analysis.forces), ("Forces, turning the other way", analysis.forces["reversed"])):
        if (pinion := both["pinion"]) and (wheel := both["wheel"]):
            rows = [
                row("Torque on it", [pinion["torque"], wheel["torque"]], "N·m"),
                row("Tangential force", [pinion["tangential"], wheel["tangential"]], "N"),
                row("Radial force", [pinion["radial"], wheel["radial"]], "N"),
                row("Axial force, along its z", [pinion["axial"], wheel["axial"]], "N"),
            ]
            for number, name in enumerate(("first", "second")) if pinion["bearings"] or wheel["bearings"] else ():
                radial = [each["bearings"] and each["bearings"][number]["radial"] for each in (pinion, wheel)]
                rows.append(row(f"On its {name} bearing, radially", radial, "N"))
            yield Table(title, ("pinion", "wheel"), rows)


def _inspection(analysis: Analysis) -> Iterator[Table]:
    """It waits for the check of whole teeth, so as not to hold up the window's first figures."""
    if analysis.meshing["interference"] is None or not (
        both := [each for each in analysis.inspection.values() if each]
    ):
        return
    yield beside(
        "Inspection", {name: inspection_entries(each) for name, each in zip(("pinion", "wheel"), both, strict=True)}
    )


def _mid_face(analysis: Analysis) -> Table:
    contacts = {name: values for name, values in analysis.mid_face.items() if values}
    label = in_fitters_words if analysis.geometry["cones"] else str
    rows = [
        row(label(indicator.label), [values[name] for values in contacts.values()], indicator.unit)
        for name, indicator in INDICATORS.items()
        if any(values[name] is not None for values in contacts.values())
    ]
    if patches := [analysis.total_patch.get(name) for name in contacts]:
        rows.append(row("Total patch on the pinion", [each and each["pinion_area"] for each in patches], "mm²"))
        rows.append(row("Total patch on the wheel", [each and each["wheel_area"] for each in patches], "mm²"))
    return Table("Contact at mid-face" + ", one half" * analysis.geometry["herringbone"], tuple(contacts), rows)
