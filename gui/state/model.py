"""The results for the design being edited, kept up to date, and the cursor that all views share."""

from dataclasses import replace
from enum import Enum, auto
from functools import partial
from math import ceil
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal

from gearmesh.advice.cures import cured_findings, needs_cures
from gearmesh.advice.unloaded import findings
from gearmesh.analysis.instant import engagement
from gearmesh.analysis.unloaded import Analysis
from gearmesh.design.errors import DesignError
from gearmesh.design.findings import Finding, warning, warning_texts
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress
from gearmesh.meshing.solved import Solved, check_whole_teeth, solve_contacts
from gearmesh.views.scene.shapes import Shapes
from gearmesh.views.scene.stage import Look
from gearmesh.views.sheets.sheet import Marking, Table
from gearmesh.views.sheets.sketch import Sketch, sketch
from gearmesh.views.sheets.summary import summary

from .document import Document
from .worker import Worker

if TYPE_CHECKING:
    from gearmesh.contact.loaded_mesh import LoadedMesh

_ROUGH_POSITIONS = 6  # through a pitch, while a slider moves
_DEPTHS = 6  # of running-in, on the slider


class Figures(NamedTuple):
    solved: Solved
    tables: list[Table]
    findings: list[Finding]


def _figures(solved: Solved) -> Figures:
    """Everything that the views will ask for, so that none of it is computed on the window's thread."""
    solved.lead_curve  # noqa: B018
    return Figures(solved, summary(Analysis(solved)), findings(solved))


def _quick(design: Design, progress: Progress) -> Figures:
    return _figures(solve_contacts(design, progress))


def _whole(solved: Solved, progress: Progress) -> tuple[Figures, Shapes, Sketch]:
    progress(0.4, "Checking whole teeth")
    figures = _figures(solved := check_whole_teeth(solved))
    progress(0.8, "Building the solids")
    return figures, Shapes.of(solved), sketch(solved)


def _loaded(shapes: Shapes, unloaded: list[Finding], progress: Progress) -> tuple[Shapes, list[Table], list[Finding]]:
    from gearmesh.advice.loaded import loaded_findings
    from gearmesh.views.scene.painted import under_load
    from gearmesh.views.sheets.loaded import loaded_tables
    from gearmesh.wear.worn_mesh import load_solved

    loaded = load_solved(shapes.solved, progress)
    progress(0.95, "Painting the flanks")
    return under_load(shapes, loaded), loaded_tables(loaded), loaded_findings(loaded, unloaded, progress=progress)


def _roughly_loaded(design: Design, progress: Progress) -> tuple[Figures, "LoadedMesh"]:
    """At a few positions and as cut, with the maps that the pattern will ask for."""
    from gearmesh.wear.worn_mesh import load_solved

    figures = _quick(design.with_values({"load.running_in": None}), progress)
    loaded = load_solved(figures.solved, progress, _ROUGH_POSITIONS)
    loaded.maps  # noqa: B018
    return figures, loaded


def _grown(loaded: "LoadedMesh", progress: Progress) -> tuple[Table, list[Marking]]:
    from gearmesh.views.sheets.running_in import marking, running_in_table
    from gearmesh.wear.growth import growth

    states = growth(loaded, _DEPTHS, progress)
    return running_in_table(states), [marking(each) for each in states]


class Hand(Enum):
    """What a slider that is held has asked of the load."""

    AWAY = auto()
    HOLDING = auto()  # and the pattern has caught up
    SOLVING = auto()
    AHEAD = auto()  # it has moved again since the solve began


class Model(QObject):
    figures_changed = Signal()
    shapes_changed = Signal()
    state_changed = Signal()  # out of date, or not
    cursor_moved = Signal()
    look_changed = Signal()
    pointed_at = Signal(str)  # what is under the pointer, in words

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.worker = Document(self), Worker(self)
        self.solved: Solved | None = None
        self.tables: list[Table] = []
        self.findings: list[Finding] = []
        self.markings: list[Marking] = []  # of the running-in, by depth
        self.shapes: Shapes | None = None
        self.sketch = Sketch([], [], {})
        self.error: DesignError | None = None
        self.current = False  # whether the figures belong to the design as it now stands
        self.cures_tried = False
        self.look = Look()
        self.cursor = 0.0  # the angle of the tooth that is watched
        self.pitches_passed = 0
        self.hand = Hand.AWAY
        self.rough: LoadedMesh | None = None  # while a slider is held
        self._fresh = True
        self.document.replaced.connect(lambda: setattr(self, "_fresh", True))
        self.document.changed.connect(self.compute)
        self.worker.failed.connect(self._fail)

    @property
    def complete(self) -> bool:
        return self.current and self.shapes is not None and self.shapes.solved is self.solved

    @property
    def warnings(self) -> list[str]:
        return warning_texts(self.findings)

    def hold(self, is_held: bool) -> None:
        """Under load the pattern follows a held slider roughly, and is solved in full once that is let go."""
        was_following = self.hand is not Hand.AWAY and not (self.complete and self.rough is None)
        self.hand = Hand.HOLDING if is_held and self.look.under_load else Hand.AWAY
        if was_following and not is_held:
            self.compute()

    def _show_rough(self, outcome: tuple[Figures, "LoadedMesh"]) -> None:
        is_behind = self.hand is Hand.AHEAD
        self.hand = Hand.HOLDING
        self._show(*outcome)
        self.compute() if is_behind else self.state_changed.emit()

    def compute(self) -> None:
        self.current, self.cures_tried, self.error = False, False, None
        if self.hand in (Hand.SOLVING, Hand.AHEAD):  # cancelled at every move, no solve would ever end
            self.hand = Hand.AHEAD
            return
        try:
            design = self.document.design()
            if self.hand is Hand.HOLDING:
                self.hand = Hand.SOLVING
                self.worker.start(partial(_roughly_loaded, design), self._show_rough)
            else:
                self.worker.start(partial(_quick, design), self._show_quick)
        except DesignError as error:
            self.worker.cancel()
            self.error = error
        self.state_changed.emit()

    def cancel(self) -> None:
        self.worker.cancel()
        self.state_changed.emit()

    def _fail(self, error: DesignError) -> None:
        self.hand = Hand.AWAY if self.hand is Hand.AWAY else Hand.HOLDING
        if self.complete:  # only the load could not be solved
            missing = "patterns of the running-in" if self.loaded else "figures under load"
            refusal = warning("load_refused", f"No {missing}: {error.cause}. {error.cure}.")
            self.findings = [refusal, *(each for each in self.findings if each.kind != refusal.kind)]
        else:
            self.current, self.error = False, error
        self.state_changed.emit()

    def _show(self, figures: Figures, rough: "LoadedMesh | None" = None) -> None:
        self.rough = rough
        (self.solved, self.tables, self.findings), self.current, self.markings = figures, True, []
        start, end = engagement(self.solved)
        if self._fresh or not start <= self.cursor <= end:
            self.cursor, self.pitches_passed, self._fresh = (start + end) / 2, 0, False
        self.figures_changed.emit()

    def _show_quick(self, figures: Figures) -> None:
        self._show(figures)
        self.worker.start(partial(_whole, figures.solved), self._show_whole, after_painting=True)
        self.state_changed.emit()

    def _show_whole(self, outcome: tuple[Figures, Shapes, Sketch]) -> None:
        figures, self.shapes, self.sketch = outcome
        self._show(figures)
        if needs_cures(self.findings):
            self.worker.start(partial(cured_findings, figures.solved), self._show_cures, after_painting=True)
        else:
            self.cures_tried = True  # a note's cure needs no trial
            self._load_if_wanted()
        self.state_changed.emit()
        self.shapes_changed.emit()

    def _show_cures(self, found: list[Finding]) -> None:
        self.findings, self.cures_tried = found, True
        self._load_if_wanted()
        self.state_changed.emit()

    @property
    def loaded(self) -> "LoadedMesh | None":
        """For the figures now shown."""
        return self.shapes.loaded if self.shapes and self.shapes.solved is self.solved else None

    def _load_if_wanted(self) -> None:
        if not (self.look.under_load and self.complete and self.shapes):
            return
        if not self.loaded:
            self.worker.start(partial(_loaded, self.shapes, self.findings), self._show_loaded)
        elif self.loaded.running_in and not self.markings:
            self.worker.start(partial(_grown, self.loaded), self._show_grown, after_painting=True)

    def resume(self) -> None:
        """Go on after a cancel, with what is already solved."""
        self._load_if_wanted() if self.complete else self.compute()
        self.state_changed.emit()

    def _show_loaded(self, outcome: tuple[Shapes, list[Table], list[Finding]]) -> None:
        self.shapes, tables, found = outcome
        self.tables = [*tables, *self.tables]
        self.findings = [*found, *(each for each in self.findings if each.gravity == "note" and each not in found)]
        self._load_if_wanted()
        for signal in (self.figures_changed, self.state_changed, self.shapes_changed):
            signal.emit()

    def _show_grown(self, outcome: tuple[Table, list[Marking]]) -> None:
        table, self.markings = outcome
        self.tables = [table, *self.tables]
        self.figures_changed.emit()
        self.state_changed.emit()

    @property
    def span(self) -> tuple[float, float]:
        return engagement(self.solved) if self.solved else (0.0, 1.0)

    @property
    def middle(self) -> float:
        """Angles are shown from here, since the frame's own zero may lie turns away."""
        return sum(self.span) / 2

    def move_cursor(self, angle: float) -> None:
        start, end = self.span
        self.cursor = min(max(angle, start), end)
        self.cursor_moved.emit()

    def advance(self, pitches: float) -> None:
        """Turn on. When the watched tooth leaves the mesh, one that is entering it is watched instead."""
        if self.solved:
            (start, end), pitch = self.span, self.solved.driving.pitch
            angle = self.cursor + pitches * pitch
            back = (
                int((angle - start) // pitch) if angle > end else -ceil((end - angle) // pitch) if angle < start else 0
            )
            self.pitches_passed += back
            self.move_cursor(angle - back * pitch)

    def restyle(self, **changes: object) -> None:
        self.look = replace(self.look, **changes)  # type: ignore[arg-type]
        if not self.worker.busy:
            self._load_if_wanted()
        self.look_changed.emit()
        self.state_changed.emit()
