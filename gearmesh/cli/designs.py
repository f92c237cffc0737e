"""Commands that start, open and analyse a design."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ..design.errors import DesignError
from ..design.findings import Finding
from ..design.forms.studies import SIZE
from .common import (
    AsJson,
    DesignArgument,
    Settings,
    design_from,
    present,
    print_findings,
    print_json,
    print_tables,
    progress_bar,
)
from .forms import taking
from .plain import path_text
from .studies import Scheduler, WorkerCount, running


def gui(
    design: Annotated[str | None, typer.Argument(metavar="[DESIGN]", help="A design file, or an example.")] = None,
    settings: Settings = None,
) -> None:
    """Open the window.

    Example: gearmesh gui hypoid-90
    """
    from ..design.file import FIRST_EXAMPLE, parse_settings
    from ..views.scene.graphics import require_window

    if design or settings:
        design = design or FIRST_EXAMPLE
        design_from(design, settings)
    require_window()
    from gearmesh_gui.application import run

    raise typer.Exit(run(design, parse_settings(settings or [])))


def examples(as_json: AsJson = False) -> None:
    """List the examples. Their names serve wherever a design file does.

    Example: gearmesh examples
    """
    from ..design import file

    if as_json:
        print_json(file.examples())
        return
    for name, description in file.examples().items():
        print(f"{name:16}{description}")


@taking(SIZE)
def new(
    file: Annotated[Path, typer.Argument(help="The design file to write.")],
    start: Annotated[str | None, typer.Option("--from", metavar="DESIGN", help="Copy this design instead.")] = None,
    settings: Settings = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
    **inputs: Any,
) -> None:
    """Write a commented design: the first pair that `size` finds for a duty, one of a given size, or a copy.

    Example: gearmesh new mine.toml --ratio 3 --shaft-angle 60 --torque 200 --speed 1450
    """
    from ..advice.cures import cured_findings
    from ..design.atomic import write_text
    from ..design.file import FIRST_EXAMPLE, design_text, parse_settings
    from ..meshing.solved import check_whole_teeth, solve_contacts
    from ..studies.sizing.first import first_design
    from ..studies.sizing.interference import without_interference

    if file.exists() and not force:
        raise DesignError(str(file), "it exists already", "Choose another name, or add --force to replace it")
    if start and any(inputs.values()):
        raise DesignError("--from", "it contradicts the requirements", "Give one or the other")
    with running(workers, scheduler, *inputs) as how:
        changes = parse_settings(settings or [])
        if any(inputs.values()):
            design, said = first_design(inputs, changes, **how)
        else:
            design = design_from(start or FIRST_EXAMPLE, settings)
            asked = {*changes, *design.values()} if start else set(changes)
            design, said = without_interference(design, asked, how["progress"])
        found = cured_findings(check_whole_teeth(solve_contacts(design, how["progress"])), how["progress"])
    write_text(file, design_text(design, file.parent))
    print(path_text(file))
    print_findings(said)
    print_findings((each for each in found if each.kind not in {own.kind for own in said}), notes=False)


def analyze(
    design: DesignArgument,
    settings: Settings = None,
    as_json: AsJson = False,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the paths with every indicator.")] = None,
) -> None:
    """Geometry, meshing, indicators and efficiency.

    Example: gearmesh analyze hyperboloid-45 --set errors.center_distance=0.03
    """
    from ..analysis import unloaded
    from ..design.table import write_curves
    from ..views.sheets.summary import summary

    with progress_bar() as progress:
        result = unloaded.analyze(design_from(design, settings), progress=progress)
    if csv:
        write_curves(result.paths, csv)
    if as_json:
        print_json(result.to_dict())
    else:
        print_tables(summary(result))
    sys.stdout.flush()  # the figures do not wait for the cures
    print_findings((Finding(**each) for each in result.findings), not as_json)


def finish(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The design file to write.")],
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Choose the reliefs and rims that a design leaves out, for its torque and its accuracy grade.

    Example: gearmesh finish parallel -o finished.toml
    """
    from ..design.file import find_design, write_design
    from ..design.findings import remarks
    from ..studies.finishing.study import finished
    from ..views.sheets.finishing import finishing_sheet

    with progress_bar() as progress:
        found = finished(design_from(design, settings), progress)
    write_design(found.design, output, like=find_design(design))
    present({"changes": found.changes, **remarks(found.findings)}, finishing_sheet(found), as_json)


def mount(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The design file to write.")],
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Choose the shafts, bearings, keys, housing and oil that a design leaves out. Stated ones stay.

    Example: gearmesh mount spiral-bevel -o mounted.toml
    """
    from ..design.file import find_design, write_design
    from ..design.findings import remarks
    from ..studies.mounting import mounted
    from ..views.sheets.drive import mounting_sheet

    with progress_bar() as progress:
        found = mounted(design_from(design, settings), progress)
    write_design(found.design, output, like=find_design(design))
    result = {"changes": found.changes, "holds": found.rated.holds, **remarks(found.findings)}
    present(result, mounting_sheet(found), as_json)
