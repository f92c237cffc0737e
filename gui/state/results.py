"""What is known of one design, and the work that takes it from each stage to the next. It runs on a worker."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import IntEnum, auto
from typing import TYPE_CHECKING

from gearmesh.advice.cures import cured_findings, needs_cures
from gearmesh.advice.unloaded import findings
from gearmesh.analysis.curves import LOADED_MAPS
from gearmesh.analysis.unloaded import Analysis
from gearmesh.design.findings import Finding
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress, part
from gearmesh.meshing.solved import Solved, check_whole_teeth, solve_contacts
from gearmesh.views.scene.shapes import Shapes
from gearmesh.views.sheets.sheet import Marking, Table
from gearmesh.views.sheets.sketch import Sketch, sketch
from gearmesh.views.sheets.summary import summary

if TYPE_CHECKING:
    from gearmesh.contact.loaded_mesh import LoadedMesh

_DEPTHS = 6  # of running-in, on the slider


class Stage(IntEnum):
    """Each has all that the one before has."""

    CONTACTS = auto()  # the quick figures of the driving flank
    WHOLE_TEETH = auto()  # edges, interference and the solids
    CURES = auto()  # of its findings, tried
    LOADED = auto()
    RUN_IN = auto()  # the patterns at each depth, where a depth is stated


@dataclass(frozen=True)
class Results:
    design: Design
    stage: Stage
    solved: Solved
    tables: list[Table]
    unloaded: list[Finding]
    findings: list[Finding]  # with those under load, once that is solved
    shapes: Shapes | None = None
    sketch: Sketch | None = None
    markings: list[Marking] = field(default_factory=list)  # of the running-in, by depth
    rough: "LoadedMesh | None" = None  # under a slider that is held
    drawn: Solved | None = None  # of a pair with measured flanks, the same as it is drawn
    drawn_loaded: "LoadedMesh | None" = None


def _figures(design: Design, stage: Stage, solved: Solved) -> Results:
    """With all that the views will ask for, so that none of it is computed on the window's thread."""
    solved.lead_curve  # noqa: B018
    found = findings(solved)
    return Results(design, stage, solved, summary(Analysis(solved)), found, found)


def contacts(design: Design, progress: Progress) -> Results:
    return _figures(design, Stage.CONTACTS, solve_contacts(design, progress))


def roughly_loaded(design: Design, shapes: Shapes | None, shown: str, progress: Progress) -> Results:
    """Coarsely and as cut. Only the map that is `shown` is painted, on the shapes that are in sight."""
    from gearmesh.contact.elastic_mesh import wheel_models
    from gearmesh.views.scene.painted import under_load
    from gearmesh.wear.worn_mesh import load_coarsely

    results = contacts(design, progress)
    loaded = load_coarsely(results.solved, wheel_models(results.solved, 1, progress), progress)
    return replace(results, rough=loaded, shapes=shapes and under_load(shapes, loaded, [shown]))


def _with_whole_teeth(results: Results, progress: Progress) -> Results:
    progress(0.4, "Checking whole teeth")
    solved = check_whole_teeth(results.solved)
    results = _figures(results.design, Stage.WHOLE_TEETH, solved)
    progress(0.8, "Building the solids")
    if solved.pair.measured:
        from gearmesh.making.as_made import as_drawn

        results = replace(results, drawn=solve_contacts(as_drawn(results.design)))
    stage = Stage.WHOLE_TEETH if needs_cures(results.findings) else Stage.CURES  # a note's cure needs no trial
    return replace(results, stage=stage, shapes=Shapes.of(solved), sketch=sketch(solved))


def _with_cures(results: Results, progress: Progress) -> Results:
    found = cured_findings(results.solved, progress)
    return replace(results, stage=Stage.CURES, unloaded=found, findings=found)


def _under_load(results: Results, progress: Progress) -> Results:
    from gearmesh.advice.loaded import loaded_findings
    from gearmesh.views.scene.painted import under_load
    from gearmesh.views.sheets.loaded import loaded_tables
    from gearmesh.wear.worn_mesh import load_solved

    loaded = load_solved(results.solved, progress)
    if results.drawn:
        results = replace(results, drawn_loaded=(drawn := load_solved(results.drawn, part(progress, 0.9, 0.95))))
        for name in LOADED_MAPS:
            drawn.maps(name, 0)
    progress(0.95, "Painting the flanks")
    found = loaded_findings(loaded, results.unloaded, progress=progress)
    notes = [each for each in results.unloaded if each.gravity == "note" and each not in found]
    assert results.shapes
    return replace(
        results,
        stage=Stage.LOADED if loaded.running_in else Stage.RUN_IN,
        shapes=under_load(results.shapes, loaded),
        tables=[*loaded_tables(loaded), *results.tables],
        findings=[*found, *notes],
    )


def _run_in(results: Results, progress: Progress) -> Results:
    from gearmesh.views.sheets.running_in import marking, running_in_table
    from gearmesh.wear.growth import growth

    assert results.shapes and results.shapes.loaded
    states = growth(results.shapes.loaded, _DEPTHS, progress)
    tables = [running_in_table(states), *results.tables]
    return replace(results, stage=Stage.RUN_IN, tables=tables, markings=list(map(marking, states)))


# By the stage from which each starts.
NEXT: dict[Stage, Callable[[Results, Progress], Results]] = {
    Stage.CONTACTS: _with_whole_teeth,
    Stage.WHOLE_TEETH: _with_cures,
    Stage.CURES: _under_load,
    Stage.LOADED: _run_in,
}
