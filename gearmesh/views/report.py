"""One self-contained page for a colleague."""

import base64
import io
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np

from ..advice.cures import cured_findings
from ..advice.loaded import loaded_findings
from ..analysis.curves import PLOTS, curves
from ..analysis.drive import drive_figures
from ..analysis.rating import rating_with_cure
from ..analysis.unloaded import Analysis
from ..calculators.worm import usual_worm
from ..contact.maps import FlankMap
from ..design.atomic import check_outputs, write_text
from ..design.errors import DesignError
from ..design.file import PathLike, toml_value
from ..design.findings import Remarks, note, remarks, warning
from ..design.model import KEYS, Design
from ..design.progress import Progress, part, quiet
from ..design.resources import RESOURCES
from ..design.stated import Stated
from ..drive.drive import drive_of
from ..export.drawing.sheets import pictures as sheet_pictures
from ..meshing.solved import Solved, check_whole_teeth, solve_contacts
from ..wear.worn_mesh import load_solved
from .scene.picture import draw
from .sheets.calculators import reducers_table
from .sheets.drive import drive_tables, shaft_plots
from .sheets.figures import image_bytes
from .sheets.loaded import loaded_sheet
from .sheets.pattern import Pattern
from .sheets.rack_drawing import rack_drawing
from .sheets.rating import rating_sheet
from .sheets.running_in import running_in_sheet
from .sheets.sheet import Map, Plot, Sheet, Table
from .sheets.summary import summary

_PLOTTED = (
    *("transmission_error_arcsec", "curvature_max", "sliding_speed", "rolling_speed"),
    *("k_v", "k_p", "peak_pressure", "mesh_efficiency"),
)


def _embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _images(figures: Sequence[Plot | Map]) -> list[tuple[str, str]]:
    """Each with the words that stand in for it."""
    return [(_embedded(image_bytes([each])), each.title or each.y_label) for each in figures]


def _pictures(solved: Solved) -> list[tuple[str, str]]:
    from PIL import Image

    found = []
    views = {"overview": "The pair, with its total patches", "section": "A section through the contact"}
    for pixels, words in zip(draw(solved, None, list(views), "peak_pressure", (900, 620)), views.values(), strict=True):
        Image.fromarray(pixels).save(stream := io.BytesIO(), "PNG")
        found.append((_embedded(stream.getvalue()), words))
    return found


def _hertz_maps(solved: Solved, body: int) -> list[FlankMap]:
    stations = np.linspace(*solved.pair.gears[body].face, 241)[1::2, None]
    maps = []
    for path in solved.paths:
        piece = (marks := path.footprints[body]).flank.piece
        angle = marks.touched_at(*np.broadcast_arrays(piece.parameters(121)[1::2], stations))
        maps.append(FlankMap(piece, np.interp(angle, path.angle, path.values["peak_pressure"])))
    return maps


def _total_patch(solved: Solved, body: int) -> Map:
    pattern = Pattern(solved, body)
    maps = [_hertz_maps(half, body) for half in solved.halves]
    title = f"{pattern.gear.name.capitalize()}: total patch, by Hertz pressure in MPa"
    return Map("Along the face, mm", "From the root, mm", *pattern.unrolled(maps), title)


def _unloaded_figures(solved: Solved) -> list[Plot | Map]:
    pair = solved.pair
    racks = rack_drawing(solved.pair.rack).bodies
    outlines = {name: (body[0, :-2], body[1, :-2]) for name, body in zip(("pinion", "wheel"), racks, strict=True)}
    figures: list[Plot | Map] = [Plot("Modules", "Modules", outlines, title="The racks in mesh", true_shape=True)]
    if solved.paths:
        lines = {path.name: ((pair.mirror * path.point)[0], path.point[2]) for path in solved.paths}
        figures += [Plot("x, mm", "z, mm", lines, title="Line of action on XOZ", true_shape=True)]
        figures += [_total_patch(solved, body) for body in (0, 1)]
        for name in _PLOTTED:
            name = "contact_length" if name == "k_p" and solved.lines else name
            figures.append(Plot("Pinion angle, °", PLOTS[name].title, curves(solved, name)))
    return figures


def _stated(design: Design) -> Table:
    values = design.values() | ({"rack.file": Path(design.rack.file).name} if design.rack.file else {})
    rows: list[tuple[str, ...]] = [
        (key, value.stated, "")
        if isinstance(value, Stated)
        else (key, str(toml_value(key, value)), getattr(KEYS[key].kind, "unit", ""))
        for key, value in values.items()
    ]
    return Table("As stated", ("",), rows)


def _drive_sheet(solved: Solved) -> Sheet:
    if not (solved.pair.design.has_shafts and (drive := drive_of(solved.pair))):
        return Sheet([])
    figures = drive_figures(drive)
    worm, own, about_the_worm = usual_worm(drive)
    return Sheet([*drive_tables(figures), reducers_table(worm, own)], shaft_plots(figures), [about_the_worm])


def report(
    design: Design, path: PathLike, *, loaded: bool = True, rated: bool = True, progress: Progress = quiet
) -> list[str]:
    """Write an HTML page, and return its warnings. The verdict on strength needs the contact under load."""
    return write_report(design, path, loaded, rated, progress)["warnings"]


def write_report(design: Design, path: PathLike, loaded: bool, rated: bool, progress: Progress) -> Remarks:
    import jinja2

    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise DesignError(str(path), "a report is written as HTML", "End the name in .html")
    check_outputs([Path(path)], [design.rack.file])
    solved = check_whole_teeth(solve_contacts(design, progress))
    under_load = Sheet([])
    worn = Sheet([])
    found = cured_findings(solved)
    pictures = []
    if loaded:
        try:
            result = load_solved(solved, part(progress, 0, 0.1))
            worn = running_in_sheet(result, True, part(progress, 0.1, 0.2))
            under_load = loaded_sheet(result)
            own = loaded_findings(result, found)
            found = [*own, *(each for each in found if each.gravity == "note" and each not in own)]
        except DesignError as error:
            found.append(warning("load_refused", f"There are no figures under load: {error.cause}."))
    strength = Sheet([])
    rating = None
    if loaded and rated:
        try:
            rating = rating_with_cure(solved, [], part(progress, 0.2, 0.7))
            strength = rating_sheet(rating, solved.pair.is_tapered, with_drive=False)
            found = [*(each for each in strength.findings if each not in found), *found]
        except DesignError as error:
            found.append(warning("no_verdict", f"There is no verdict on strength: {error.cause}."))
    try:
        drive = _drive_sheet(solved)
    except DesignError as error:
        drive = Sheet([], findings=[warning("no_drive", f"There are no figures of the drive: {error.cause}.")])
    found += drive.findings
    progress(0.7, "Drawing the pair")
    try:
        pictures = _pictures(solved)
    except DesignError as error:
        found.append(note("no_pictures", f"There are no pictures of the pair, since {error.cause}."))
    sheets, own = sheet_pictures(solved, rating, 130) if solved.bodies else ({}, [])
    found += [each for each in own if each.kind == "missing_font"]
    said = remarks(found)
    progress(0.8, "Drawing the plots")
    template = (RESOURCES / "report" / "report.html").read_text(encoding="utf-8")
    page = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined).from_string(template)
    text = page.render(
        title=design.name or "Gear pair {} : {}".format(*design.pair.teeth),
        version=version("gearmesh"),
        verdict=strength.headlines,
        holds=rating and rating["holds"],
        sheets=[(_embedded(png), name) for name, png in sheets.items()],
        warnings=said["warnings"],
        notes=said["notes"],
        pictures=pictures,
        toothing=solved.pair.toothing.name,
        sections=[
            ("Strength", strength.tables, _images(strength.figures)),
            ("Shafts, bearings and heat", drive.tables, _images(drive.figures)),
            ("Design and figures", [_stated(design), *summary(Analysis(solved))], []),
            ("Patterns and plots, with rigid teeth", [], _images(_unloaded_figures(solved))),
            ("Contact under load", under_load.tables, _images(under_load.figures)),
            ("Running-in", worn.tables, _images(worn.figures)),
        ],
    )
    write_text(Path(path), text)
    return said
