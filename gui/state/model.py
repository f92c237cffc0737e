"""The results for the design being edited, kept up to date, and the cursor that all views share."""

from dataclasses import replace
from enum import Enum, auto
from functools import partial
from math import ceil
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from gearmesh.analysis.instant import engagement
from gearmesh.design.errors import DesignError
from gearmesh.design.findings import Finding, warning, warning_texts
from gearmesh.design.model import Design
from gearmesh.meshing.solved import Solved
from gearmesh.views.scene.shapes import Shapes
from gearmesh.views.scene.stage import Look
from gearmesh.views.sheets.sheet import Marking, Table
from gearmesh.views.sheets.sketch import Sketch

from .document import Document
from .results import NEXT, Results, Stage, contacts, roughly_loaded
from .worker import Worker

if TYPE_CHECKING:
    from gearmesh.contact.loaded_mesh import LoadedMesh

_REMEMBERED = 6  # results with a load, and as many without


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
        self.document = Document(self)
        self.worker = Worker(self)
        self.design: Design | None = None  # as it now stands, unless it cannot be read
        self.error: DesignError | None = None
        self.results: Results | None = None  # the latest, which may be of an earlier design
        self.shapes: Shapes | None = None  # the latest
        self.sketch = Sketch([], [], {})
        self.look = Look()
        self.cursor = 0.0  # the angle of the tooth that is watched
        self.pitches_passed = 0
        self.hand = Hand.AWAY
        self._remembered: dict[Design, Results] = {}  # so that undo solves nothing again
        self._fresh = True
        self.document.replaced.connect(self._start_afresh)
        self.document.changed.connect(self._follow_design)
        self.worker.failed.connect(self._fail)

    def _start_afresh(self) -> None:
        self._fresh = True
        self._remembered.clear()

    @property
    def stage(self) -> Stage | None:
        """How far the design as it now stands has come."""
        return self.results.stage if self.results and self.results.design == self.design and not self.error else None

    @property
    def current(self) -> bool:
        """Whether the figures belong to the design as it now stands."""
        return self.stage is not None

    @property
    def complete(self) -> bool:
        return (self.stage or 0) >= Stage.WHOLE_TEETH

    @property
    def is_at_work(self) -> bool:
        """Or will be, once a slider is let go."""
        return self.worker.busy or self.hand is not Hand.AWAY

    @property
    def cures_tried(self) -> bool:
        return (self.stage or 0) >= Stage.CURES

    @property
    def solved(self) -> Solved | None:
        return self.results.solved if self.results else None

    @property
    def tables(self) -> list[Table]:
        return self.results.tables if self.results else []

    @property
    def findings(self) -> list[Finding]:
        return self.results.findings if self.results else []

    @property
    def warnings(self) -> list[str]:
        return warning_texts(self.findings)

    @property
    def markings(self) -> list[Marking]:
        return self.results.markings if self.results else []

    @property
    def rough(self) -> "LoadedMesh | None":
        return self.results.rough if self.results else None

    @property
    def loaded(self) -> "LoadedMesh | None":
        """For the figures now shown."""
        return self.shapes.loaded if self.shapes and self.shapes.solved is self.solved else None

    def hold(self, is_held: bool) -> None:
        """Under load the pattern follows a held slider roughly, and is solved in full once that is let go."""
        was_following = self.hand is not Hand.AWAY and not self.complete
        self.hand = Hand.HOLDING if is_held and self.look.under_load else Hand.AWAY
        if was_following and not is_held:
            self._follow_design()

    def _follow_design(self) -> None:
        try:
            self.design = self.document.design()
            self.error = None
        except DesignError as error:
            self.design = None
            self.error = error
        if self.design is None:
            self.worker.cancel()
        elif self.hand in (Hand.SOLVING, Hand.AHEAD):  # cancelled at every move, no solve would ever end
            self.hand = Hand.AHEAD
        elif self.hand is Hand.HOLDING:
            self.hand = Hand.SOLVING
            self.worker.start(partial(roughly_loaded, self.design, self.shapes, self.look.indicator), self._show_rough)
        elif known := self._remembered.get(self.design):
            self.worker.cancel()
            self._show_and_go_on(known)
        else:
            self.worker.start(partial(contacts, self.design), self._show_and_go_on)
        self.state_changed.emit()

    def compute(self) -> None:
        """From the start. A file that the design names may have changed."""
        self._remembered.clear()
        self._follow_design()

    def _go_on(self) -> None:
        """To the next stage, if that is wanted."""
        wanted = Stage.RUN_IN if self.look.under_load else Stage.CURES
        if self.results and self.stage and self.stage < wanted and self.hand is Hand.AWAY:
            self.worker.start(partial(NEXT[self.stage], self.results), self._show_and_go_on, after_painting=True)

    def resume(self) -> None:
        """Go on after a cancel, with what is already solved."""
        self._go_on() if self.complete else self._follow_design()
        self.state_changed.emit()

    def cancel(self) -> None:
        self.worker.cancel()
        self.state_changed.emit()

    def _fail(self, error: DesignError) -> None:
        self.hand = Hand.AWAY if self.hand is Hand.AWAY else Hand.HOLDING
        if self.results and self.complete:  # only the load could not be solved
            missing = "patterns of the running-in" if self.loaded else "figures under load"
            refusal = warning("load_refused", f"No {missing}: {error.cause}. {error.cure}.")
            others = [each for each in self.findings if each.kind != refusal.kind]
            self.results = replace(self.results, findings=[refusal, *others])
        else:
            self.error = error
        self.state_changed.emit()

    def _remember(self, results: Results) -> None:
        """Loads are dear, and many quick edits must not push them out."""
        self._remembered.pop(results.design, None)
        self._remembered[results.design] = results
        is_loaded = results.stage >= Stage.LOADED
        alike = [design for design, each in self._remembered.items() if (each.stage >= Stage.LOADED) == is_loaded]
        for design in alike[:-_REMEMBERED]:
            del self._remembered[design]

    def _show(self, results: Results) -> None:
        has_new_shapes = results.shapes is not None and results.shapes is not self.shapes
        has_new_figures = results.tables is not self.tables
        self.results = results
        self.shapes = results.shapes or self.shapes
        self.sketch = results.sketch or self.sketch
        start, end = engagement(results.solved)
        if self._fresh or not start <= self.cursor <= end:
            self.cursor = (start + end) / 2
            self.pitches_passed = 0
            self._fresh = False
        if has_new_figures:
            self.figures_changed.emit()
        if has_new_shapes:
            self.shapes_changed.emit()

    def _show_and_go_on(self, results: Results) -> None:
        if results.stage >= Stage.WHOLE_TEETH:
            self._remember(results)
        self._show(results)
        self._go_on()
        self.state_changed.emit()

    def _show_rough(self, results: Results) -> None:
        is_behind = self.hand is Hand.AHEAD
        self.hand = Hand.HOLDING
        self._show(results)
        self._follow_design() if is_behind else self.state_changed.emit()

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
            start, end = self.span
            pitch = self.solved.driving.pitch
            angle = self.cursor + pitches * pitch
            back = (
                int((angle - start) // pitch) if angle > end else -ceil((end - angle) // pitch) if angle < start else 0
            )
            self.pitches_passed += back
            self.move_cursor(angle - back * pitch)

    def restyle(self, **changes: object) -> None:
        self.look = replace(self.look, **changes)  # type: ignore[arg-type]
        if not self.worker.busy:
            self._go_on()
        self.look_changed.emit()
        self.state_changed.emit()
