"""Commands that write pictures and solids."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..design.findings import Finding, Remarks, findings_of, remarks
from ..design.forms.making import MEASURE, TOOLPATH
from .common import (
    AsJson,
    DesignArgument,
    PlotFile,
    Settings,
    design_from,
    present,
    print_findings,
    print_json,
    progress_bar,
)
from .forms import naming_flags, taking
from .plain import path_text


def render(
    design: DesignArgument,
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="FILE.png", help="The picture; .gif, .mp4 and .glb turn."),
    ],
    settings: Settings = None,
    angle: Annotated[float | None, typer.Option(help="The pinion's angle in degrees; mid-mesh by default.")] = None,
    view: Annotated[str, typer.Option(help="overview, contact, section, pinion, wheel or xoz.")] = "overview",
    color_by: Annotated[str, typer.Option(help="An indicator, or loaded_pressure or tooth_stress.")] = "peak_pressure",
    size: Annotated[tuple[int, int], typer.Option(metavar="WIDTH HEIGHT", help="In pixels.")] = (1600, 1000),
) -> None:
    """Draw the pair with its patches. Needs no display.

    Example: gearmesh render hypoid-90 -o pair.png --color-by k_v
    """
    from ..analysis.unloaded import analyze
    from ..views.scene import picture

    with progress_bar() as progress:
        analysis = analyze(design_from(design, settings), progress=progress)
    with naming_flags("angle", "view", "color_by", "size"):
        print(path_text(picture.render(analysis, output, angle=angle, view=view, color_by=color_by, size=size)))
    print_findings((Finding(**each) for each in analysis.findings), notes=False)


def export(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to write to.")],
    settings: Settings = None,
    format: Annotated[str, typer.Option(help="stl, step, 3mf, obj, ply, vtk, dxf, csv, xyz or dmis.")] = "stl",
    part: Annotated[str, typer.Option(help="wheels, tooth, flank, coast-flank or rollers.")] = "wheels",
    tolerance: Annotated[float, typer.Option(metavar="MM", help="Greatest distance from the true flank.")] = 0.01,
    assembled: Annotated[bool, typer.Option("--assembled", help="Place both wheels in mesh.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write the pinion and the wheel as solids, sections or grids of points.

    Example: gearmesh export parallel -o wheels --format step --assembled
    """
    from ..advice.cures import cured_findings
    from ..export.wheels import check_export, export_pair
    from ..meshing.solved import check_whole_teeth, solve_contacts

    stated = design_from(design, settings)
    with naming_flags("format", "part", "tolerance", "assembled"), progress_bar() as progress:
        check_export(output, format, part, assembled)
        solved = check_whole_teeth(solve_contacts(stated, progress))
        written = export_pair(solved.pair, output, format, part, tolerance, assembled, progress)
        # Nobody should cut a pair that meshes badly without having been told.
        said = remarks(cured_findings(solved, progress))
    _print_files(written, said, as_json)


def drawing(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to write to.")],
    settings: Settings = None,
    format: Annotated[str, typer.Option(help="pdf, dxf or svg.")] = "pdf",
    rated: Annotated[bool, typer.Option("--rate/--no-rate", help="Rate the pair first, for the notes.")] = True,
    as_json: AsJson = False,
) -> None:
    """A sheet for each wheel, to make and inspect it from, and one for the fitter.

    Example: gearmesh drawing angle-drive -o sheets --format dxf
    """
    from ..export.drawing.sheets import write_sheets

    with naming_flags("format"), progress_bar() as progress:
        written, found = write_sheets(design_from(design, settings), output, format, rated, progress)
    _print_files(written, remarks(found), as_json)


@taking(TOOLPATH)
def toolpath(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to write to.")],
    settings: Settings = None,
    as_json: AsJson = False,
    **inputs: Any,
) -> None:
    """Roughing and finishing programs for a ball-end mill, and a setup sheet.

    Example: gearmesh toolpath spiral-bevel -o programs --wheel pinion
    """
    from ..export.cutting.files import planned, program_files, write_programs

    stated = design_from(design, settings)
    with naming_flags(*inputs), progress_bar() as progress:
        targets = program_files(output, inputs)
        made, found = planned(stated, inputs, progress)
        write_programs(made, found, targets, progress)
    _print_files(targets, remarks(found), as_json)
    print_findings((each for each in found if each.gravity == "note"), not as_json)


@taking(MEASURE)
def measure(
    design: DesignArgument,
    points: Annotated[Path, typer.Argument(metavar="POINTS", help="Text with x, y and z on each line, PLY or STL.")],
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    **inputs: Any,
) -> None:
    """The deviations of measured points or a scan from a wheel's flanks, and the verdict against its grade.

    Example: gearmesh measure spiral-bevel pinion.xyz --wheel pinion --plot deviations.png
    """
    from ..analysis import measurement
    from ..views.making_sheets import measurement_sheet

    stated = design_from(design, settings)
    with naming_flags(*inputs), progress_bar() as progress:
        result = measurement.measure(stated, points, **MEASURE.checked(inputs), progress=progress)
    present(result, measurement_sheet(result), as_json, plot)


def _print_files(files: list[Path], said: Remarks, as_json: bool) -> None:
    if as_json:
        print_json({"files": [str(path) for path in files], **said})
    else:
        print(*map(path_text, files), sep="\n")
    print_findings(findings_of(said), notes=False)


def report(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE.html", help="The page to write.")],
    settings: Settings = None,
    loaded: Annotated[bool, typer.Option("--load/--no-load", help="With the contact under load.")] = True,
    rated: Annotated[
        bool, typer.Option("--rate/--no-rate", help="With the verdict on strength; it needs --load.")
    ] = True,
    as_json: AsJson = False,
) -> None:
    """One self-contained page with the design, warnings, pictures, figures and methods.

    Example: gearmesh report hyperboloid-45 -o report.html
    """
    from ..views.report import write_report

    with progress_bar() as progress:
        said = write_report(design_from(design, settings), output, loaded, rated, progress)
    _print_files([output], said, as_json)
