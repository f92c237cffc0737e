"""The rating of the design being edited. It is made beside the quick figures, in a process of its own."""

from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from gearmesh.design.errors import DesignError
from gearmesh.design.findings import Finding, findings_of, note
from gearmesh.design.model import Design
from gearmesh.elasticity.tooth_model import borrowing_from

from ..qt import timer
from .model import Hand, Model
from .rating_process import RatingProcess
from .settings import rates_by_itself, set_rates_by_itself
from .worker import Worker

if TYPE_CHECKING:
    from gearmesh.analysis.rating import Rating, Safeties

_PAUSE = 200  # ms without an edit, so that a slider being dragged has the processor to itself
_REMEMBERED = 32


class Strength(QObject):
    changed = Signal()
    process_replaced = Signal(str)  # why, in words
    _told = Signal(object, object)  # a design and its safeties, from the worker's thread

    def __init__(self, model: Model, process: RatingProcess) -> None:
        super().__init__(model)
        self.model = model
        self.process = process
        self.worker = Worker(self)
        self.rating: Rating | None = None  # never one of another design
        self.early: Safeties | None = None  # until the rating is in
        self.error: DesignError | None = None
        self.by_itself = rates_by_itself()
        self._known: dict[Design, Rating] = {}  # so that undo does not rate again
        self._foreseen: dict[Design, Rating] = {}  # by a search, without the permissible torque
        self._is_held_back = False
        self._pause = timer(self, _PAUSE, self._start_at_rest)
        self._just_opened = False
        process.say = self.process_replaced.emit
        self._closing = ExitStack()
        self._closing.enter_context(borrowing_from(process.models))
        if self.by_itself:
            process.start()
        model.document.replaced.connect(lambda: setattr(self, "_just_opened", True))
        model.document.changed.connect(self._follow_design)
        model.worker.failed.connect(self._drop_if_unsolvable)
        self._told.connect(self._show_early)
        self.worker.failed.connect(self._fail)
        self.worker.busy_changed.connect(self.changed)

    def close(self) -> None:
        self._closing.close()
        self.process.close()

    @property
    def coming(self) -> bool:
        return self.worker.busy or self._pause.isActive()

    def _follow_design(self) -> None:
        """Drop the old design's rating, and see to the new one's."""
        just_opened = self._just_opened
        self._just_opened = False
        self._pause.stop()
        self.error = self.early = None
        self.worker.cancel()
        design = self.model.design
        self.rating = (self._foreseen | self._known).get(design) if design else None
        if design and design not in self._known and self.by_itself and not self._is_held_back:
            self.start() if just_opened else self._pause.start()
        self.changed.emit()

    def foresee(self, design: Design, rating: "Rating | None") -> None:
        """A pair that a search has rated opens with that verdict."""
        if rating:
            self._foreseen = dict(list(self._foreseen.items())[-_REMEMBERED:]) | {design: rating}

    def hold_back(self, is_searching: bool) -> None:
        """Nothing is rated unasked beside a search."""
        self._is_held_back = is_searching
        if is_searching:
            self._pause.stop()
            self.worker.cancel()
        else:
            self._follow_design()

    def _drop_if_unsolvable(self) -> None:
        """The rating would only say again what is wrong with the pair."""
        if self.model.error:
            self._pause.stop()
            self.error = None
            self.worker.cancel()
            self.changed.emit()

    def follow_edits(self, on: bool) -> None:
        self.by_itself = on
        set_rates_by_itself(on)
        if on and not self.rating:
            self.start()
        if not on:
            self._pause.stop()
        self.changed.emit()

    def _start_at_rest(self) -> None:
        self.start() if self.model.hand is Hand.AWAY else self._pause.start()

    def start(self) -> None:
        self._pause.stop()
        try:
            design = self.model.document.design()
        except DesignError as error:
            self._fail(error)
        else:
            self.error = None
            rate = partial(self.process.rate, design, tell=partial(self._told.emit, design))
            self.worker.start(rate, partial(self.keep, design))

    def _show_early(self, design: Design, safeties: "Safeties") -> None:
        if self.worker.busy and design == self.model.design:
            self.early = safeties
            self.changed.emit()

    def keep(self, design: Design, rating: "Rating") -> None:
        self._known = dict(list(self._known.items())[-_REMEMBERED:]) | {design: rating}
        self.rating = rating
        self.changed.emit()

    def _fail(self, error: DesignError) -> None:
        self.error = error
        self.early = None
        self.changed.emit()

    @property
    def findings(self) -> list[Finding]:
        """The rating's, and then the model's of other kinds."""
        own = findings_of(self.rating) if self.rating else []
        own = [each for each in own if not any(each.text == other.text for other in self.model.findings)]
        if self.rating and self.rating["defaults"]:
            own.append(note("defaults", f"The verdict rests on these defaults: {'; '.join(self.rating['defaults'])}."))
        return [*own, *(each for each in self.model.findings if each.kind not in {other.kind for other in own})]

    @property
    def verdict(self) -> tuple[str, str]:
        """Its role in the style sheet, and its words."""
        if self.rating:
            warned = any(each.gravity != "note" for each in self.findings)
            return "problem" if not self.rating["holds"] else "warning" if warned else "good", self.rating["verdict"]
        if self.error:
            return "warning", f"No verdict: {self.error.cause}. {self.error.cure}."
        if self.early and self.coming:
            return "note", f"{self.early['verdict']} The permissible torque and any warnings follow…"
        return "note", "Rating the strength…" if self.coming else "The strength is not rated. Ctrl+R rates it."
