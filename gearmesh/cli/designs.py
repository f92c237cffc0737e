"""Commands that start, open and analyse a design."""

from pathlib import Path
from typing import Annotated

import typer

from ..design.errors import DesignError
from .common import (
    AsJson,
    DesignArgument,
    Settings,
    design_from,
    print_json,
    print_remarks,
    print_tables,
    progress_bar,
)


def gui(
    design: Annotated[
        str | None, typer.Argument(metavar="[DESIGN]", help="A design file, or an example.")
    ] = None,
    settings: Settings = None,
) -> None:
    """Open the window.

    Example: gearmesh gui hypoid-90
    """
    from ..design.file import parse_settings
    from ..views.graphics import require_window

    if design or settings:
        design = design or "hyperboloid-45"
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


def new(
    file: Annotated[Path, typer.Argument(help="The design file to write.")],
    example: Annotated[
        str, typer.Option("--from", metavar="DESIGN", help="Start from this design.")
    ] = "hyperboloid-45",
    settings: Settings = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a commented design to start from.

    Example: gearmesh new mine.toml --from hypoid-90 --set load.torque=80
    """
    from ..design.atomic import write_text
    from ..design.file import design_text
    from ..meshing.search import resolve_pair

    if file.exists() and not force:
        raise DesignError(str(file), "it exists already", "Choose another name, or add --force to replace it")
    design = design_from(example, settings)
    resolve_pair(design)
    write_text(file, design_text(design, file.parent))
    print(file)


def analyze(
    design: DesignArgument,
    settings: Settings = None,
    as_json: AsJson = False,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the paths with every indicator.")
    ] = None,
) -> None:
    """Geometry, meshing, indicators and efficiency.

    Example: gearmesh analyze hyperboloid-45 --set errors.center_distance=0.03
    """
    from ..export.table import write_curves
    from ..studies import analysis
    from ..views.summary import summary

    with progress_bar() as progress:
        result = analysis.analyze(design_from(design, settings), progress=progress)
    if csv:
        write_curves(result.paths, csv)
    if as_json:
        print_json(result.to_dict())
    else:
        print_tables(summary(result))
    print_remarks(result.warnings, () if as_json else result.notes)
