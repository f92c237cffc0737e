"""Commands that study a design."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from ..design.errors import DesignError
from ..design.findings import Finding, note, warning
from ..design.forms import studies as forms
from .common import AsJson, DesignArgument, PlotFile, Settings, design_from, present, print_findings, progress_bar
from .forms import naming_flags, taking

WorkerCount = Annotated[
    int | None, typer.Option("--workers", min=1, max=256, help="Processes; one to a core by default.")
]
Scheduler = Annotated[str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")]


@contextmanager
def running(workers: int | None, scheduler: str | None, *flags: str) -> Iterator[dict[str, Any]]:
    """The arguments that every study takes."""
    from ..studies.workers import chosen_executor

    flags += ("scheduler",)
    with naming_flags(*flags), chosen_executor(workers, scheduler) as executor, progress_bar() as progress:
        yield {"executor": executor, "progress": progress}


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
    from ..analysis.loaded import LoadedAnalysis
    from ..contact.memory import GB, load_memory
    from ..design.table import write_curves
    from ..meshing.solved import check_whole_teeth, solve_contacts
    from ..views.sheets.loaded import loaded_sheet, pressure_columns
    from ..views.sheets.running_in import running_in_sheet
    from ..views.sheets.sheet import Sheet
    from ..wear.worn_mesh import load_solved

    with naming_flags(*inputs), progress_bar() as progress:
        stated = design_from(design, settings)
        options = forms.LOAD.checked(inputs)
        solved = check_whole_teeth(solve_contacts(stated, progress))
        if options["fineness"] > 1:
            gigabytes = load_memory(solved, options["fineness"]) / GB
            print_findings([note("memory", f"This fineness needs about {gigabytes:.1f} GB of memory.")])
        result = load_solved(solved, progress, **options)
        worn = running_in_sheet(result, bool(plot), progress)
    if csv:
        write_curves(pressure_columns(result), csv, "flank")
    face = LoadedAnalysis(result, solved)
    own = loaded_sheet(result, bool(plot))
    found = [Finding(**each) for each in face.findings]
    sheet = Sheet([*own.tables, *worn.tables], [*worn.figures, *own.figures], found)
    present(face.to_dict(), sheet, as_json, plot)


def rate(design: DesignArgument, settings: Settings = None, as_json: AsJson = False, plot: PlotFile = None) -> None:
    """Will it hold? The verdict, safety factors and the permissible torque. A pair that fails is a result.

    Example: gearmesh rate angle-drive --set load.life=5000 --plot life.png
    """
    from ..analysis import rating
    from ..views.sheets.rating import rating_sheet

    stated = design_from(design, settings)
    with progress_bar() as progress:
        result = rating.rate(stated, progress=progress)
    present(result, rating_sheet(result, stated.pair.is_tapered), as_json, plot)


@taking(forms.SIZE)
def size(
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
    **inputs: Any,
) -> None:
    """The smallest pairs that mesh cleanly and hold. --set gives the steel, the grade, the rack and the rest.

    Example: gearmesh size --ratio 3 --shaft-angle 60 --power 15 --speed 1450 --set accuracy.grade=6
    """
    from ..design.file import parse_settings
    from ..studies.sizing.demand import Demand
    from ..studies.sizing.study import offered, sized
    from ..studies.sizing.trials import Outcome
    from ..views.sheets.sizing import in_one_line, sizing_sheet

    so_far: list[Outcome] = []

    def tell(outcome: Outcome) -> None:
        assert outcome.candidate
        so_far.append(outcome)
        print(f"found: {in_one_line(outcome.candidate)}", file=sys.stderr, flush=True)

    try:
        with running(workers, scheduler, *inputs) as how:
            demand = Demand.of(inputs, parse_settings(settings or []))
            result = sized(demand, **how, found=tell)
    except KeyboardInterrupt:
        if so_far:
            kept = offered(so_far, demand.prefer)
            present(kept, sizing_sheet(kept), as_json, plot)
            print_findings([warning("stopped", "The search was stopped. These pairs hold, but a smaller one may too.")])
        raise
    present(result, sizing_sheet(result), as_json, plot)


def compare(
    designs: Annotated[list[str], typer.Argument(metavar="DESIGN...", help="Design files, or examples.")],
    rack: Annotated[
        list[str] | None, typer.Option(metavar="NAME|FILE", help="The first design with this rack too. Repeatable.")
    ] = None,
    involute: Annotated[bool, typer.Option("--involute", help="Add the involute pair that matches the first.")] = False,
    worms: Annotated[bool, typer.Option("--worms", help="Add worm pairs of one, two and four starts.")] = False,
    rated: Annotated[
        bool | None, typer.Option("--rate/--no-rate", help="Add the permissible torques; on with --involute.")
    ] = None,
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> None:
    """Designs side by side, or one design with several racks. --set changes all of them.

    Example: gearmesh compare hyperboloid-45 --rack jb-929 --involute --worms --plot curves.png
    """
    from ..studies import comparison
    from ..views.sheets.studies import comparison_sheet

    named = [(Path(source).stem, design_from(source, settings)) for source in designs]
    named[1:1] = comparison.with_racks(named[0][1], rack or [])
    with running(workers, scheduler) as how:
        result = comparison.compare(comparison.named_apart(named), involute=involute, worms=worms, rate=rated, **how)
    present(result, comparison_sheet(result), as_json, plot)


@taking(forms.CORRELATION)
def correlate(
    design: DesignArgument,
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
    **inputs: Any,
) -> None:
    """The correlation matrix of the indicators, over racks drawn about the design's own.

    Example: gearmesh correlate hyperboloid-45 --plot matrix.png
    """
    from ..studies import correlation
    from ..views.sheets.studies import correlation_sheet

    with running(workers, scheduler, *inputs) as how:
        result = correlation.correlate(design_from(design, settings), **inputs, **how)
    present(result, correlation_sheet(result), as_json, plot)


@taking(forms.SYNTHESIS)
def synthesize(
    design: DesignArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="RACK.toml", help="The rack file to write.")],
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
    **inputs: Any,
) -> None:
    """Search for a better Novikov rack for the pair. If there is none, no file is written.

    Example: gearmesh synthesize hyperboloid-45 -o better.toml --center-distance-tolerance 0.03
    """
    from ..studies.synthesis import study
    from ..views.sheets.studies import synthesis_sheet

    with running(workers, scheduler, *inputs) as how:
        result = study.synthesize(design_from(design, settings), output, **inputs, **how)
    present(result, synthesis_sheet(result), as_json, plot)


def _range(text: str) -> tuple[str, list[float]]:
    from ..design import limits
    from ..design.text import plain_key
    from ..design.values import Number
    from ..studies.sweeps import evenly, sweepable

    key, _, rest = text.partition("=")
    if len(parts := rest.split(":")) != 3:
        raise DesignError("--vary", f"{text!r} is not a range", "Write KEY=FROM:TO:COUNT, such as pair.module=2:5:7")
    unit = getattr(sweepable().get(plain_key(key)), "unit", "")
    span = [Number("", "", unit, -1e9, 1e9).checked("--vary", part) for part in parts[:2]]
    count = Number("", "", "", 1, limits.STUDY_ROWS, True).checked("--vary", parts[2])
    return plain_key(key), evenly(plain_key(key), span, count)


def sweep(
    design: DesignArgument,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=FROM:TO:COUNT", help="Once or twice. Add .pinion or .wheel to vary one of a key's two values."
        ),
    ],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE.csv", help="The table to write.")
    ] = None,
    show: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="What to print and plot. Repeatable.")
    ] = None,
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> None:
    """One or two keys over a range. With -o, the same command resumes a sweep that was interrupted.

    Example: gearmesh sweep hyperboloid-45 --vary pair.helix_angle=25:45:11 -o sweep.csv --plot sweep.png
    """
    from ..analysis.digest import DIGEST
    from ..design.values import Choice
    from ..studies import sweeps
    from ..views.sheets.studies import sweep_sheet

    shown = [Choice("", "", tuple(DIGEST)).checked("--show", name) for name in show or forms.USUALLY_SHOWN]
    if len(ranges := dict(map(_range, vary))) < len(vary):
        raise DesignError("--vary", "it names one key twice", "Keep one")
    with running(workers, scheduler, "vary") as how:
        result = sweeps.sweep(design_from(design, settings), ranges, output, **how)
    present(result, sweep_sheet(result, shown), as_json, plot)


@taking(forms.TOLERANCE)
def tolerance(
    design: DesignArgument,
    settings: Settings = None,
    as_json: AsJson = False,
    plot: PlotFile = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
    **inputs: Any,
) -> None:
    """Random assembly errors, and the largest of each that the pair bears.

    Example: gearmesh tolerance hyperboloid-45 --center-distance 0.03 --shaft-angle 0.01
    """
    from ..studies import tolerances
    from ..views.sheets.studies import tolerance_sheet

    with running(workers, scheduler, *inputs) as how:
        stated = design_from(design, settings)
        result = tolerances.tolerance(stated, **inputs, **how)
    present(result, tolerance_sheet(result, stated.pair.is_tapered), as_json, plot)
