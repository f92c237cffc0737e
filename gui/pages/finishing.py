"""The buttons that choose what a design leaves out: its reliefs and rims, or its shafts and bearings."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox, QPushButton

from gearmesh.design.progress import Progress

from ..dialogs.files import finish_typing
from ..state.document import Document
from ..state.worker import Worker
from ..widgets import questions
from ..widgets.words import in_words

if TYPE_CHECKING:
    from gearmesh.design.model import Design


def _reliefs(design: "Design", progress: Progress) -> tuple[dict[str, Any], str]:
    from gearmesh.studies.finishing.study import finished
    from gearmesh.views.sheets.finishing import finishing_sheet

    found = finished(design, progress)
    chosen, gains = (table.rows for table in finishing_sheet(found).tables)
    lines = [f"{label}: {first} and {second} {unit}" for label, first, second, unit in chosen]
    lines += ["", *(f"{label}: {before} → {after} {unit}" for label, before, after, unit in gains)]
    said = "\n".join(lines) if chosen else "Nothing was left to choose."
    return found.changes, "\n\n".join([said, *(in_words(each.text) for each in found.findings)])


def _mounting(design: "Design", progress: Progress) -> tuple[dict[str, Any], str]:
    from gearmesh.studies.mounting import mounted

    found = mounted(design, progress)
    said = [] if found.changes else ["Nothing was left to choose."]
    return found.changes, "\n\n".join([*said, *(in_words(each.text) for each in found.findings)])


def finish_button(document: Document) -> "ChoosingButton":
    tip = "Choose the reliefs and rims that are left out, for the torque and the accuracy grade."
    return ChoosingButton(document, "Finish the wheels", tip, _reliefs)


def mount_button(document: Document) -> "ChoosingButton":
    tip = "Choose the shafts, bearings, keys, housing and oil that are left out."
    return ChoosingButton(document, "Mount the pair", tip, _mounting)


class ChoosingButton(QPushButton):
    def __init__(
        self,
        document: Document,
        text: str,
        tip: str,
        choose: Callable[["Design", Progress], tuple[dict[str, Any], str]],
    ) -> None:
        """`choose` gives the keys to change, and what to tell the user."""
        super().__init__(text)
        self.setToolTip(tip)
        self.document = document
        self.worker = Worker(self)
        self._choose = choose
        self.clicked.connect(self._start)
        self.worker.failed.connect(partial(questions.report, self))
        self.worker.busy_changed.connect(self.setDisabled)
        document.changed.connect(self.worker.cancel)  # its answer would be for another design

    def _start(self) -> None:
        finish_typing()
        with questions.reporting(self):
            self.worker.start(partial(self._choose, self.document.design()), self._apply)

    def _apply(self, found: tuple[dict[str, Any], str]) -> None:
        self.document.edit(found[0])
        told = partial(questions.ask, self, found[1], questions.Button.Ok, QMessageBox.Icon.Information)
        QTimer.singleShot(0, self, told)  # once the job's bar has gone
