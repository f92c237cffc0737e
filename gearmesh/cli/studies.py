"""Commands that study a design."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..design import studies as forms
from .common import AsJson, DesignArgument, PlotFile, Settings, design_from, present, progress_bar
from .forms import naming_flags, taking


@taking(forms.LOAD)
def load(
    design: DesignArgument,
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the greatest pressure over both flanks.")
    ] = None,
    **inputs: Any,
) -> None:
    """Contact under load: pressure, sharing, root stress, transmission error, stiffness, film and efficiency.

    Example: gearmesh load hyperboloid-45 --set load.torque=400 --plot loaded.png
    """
    from ..export.table import write_curves
    from ..studies.loaded import analyze_loaded
    from ..views.loaded_sheet import loaded_sheet, pressure_columns

    with naming_flags(*inputs), progress_bar() as progress:
        result = analyze_loaded(design_from(design, settings), progress=progress, **forms.LOAD.checked(inputs))
    if csv:
        write_curves(pressure_columns(result), csv, "flank")
    present(result.to_dict(), loaded_sheet(result, bool(plot)), as_json, plot)
