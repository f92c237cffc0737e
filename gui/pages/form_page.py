"""A page that asks for a few values, works on them in the background, and shows a sheet."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from gearmesh.calculators import calculate
from gearmesh.design.errors import DesignError
from gearmesh.design.forms.calculators import CALCULATORS
from gearmesh.design.forms.form import Form
from gearmesh.design.progress import Progress
from gearmesh.views.sheets.calculators import calculator_sheet
from gearmesh.views.sheets.sheet import Sheet

from ..dialogs.files import finish_typing
from ..qt import having, help_box, scrolling
from ..state.model import Model
from ..state.worker import Worker
from ..widgets.fields import Field, field_grid
from ..widgets.figure_view import SheetView
from ..widgets.job_bar import JobBar

Job = Callable[[Progress], tuple[Any, Sheet]]


class FormPage(QWidget):
    def __init__(self, model: Model, form: Form, action: str = "Compute") -> None:
        super().__init__()
        self.model, self.form, self.worker, self.view = model, form, Worker(self), SheetView()
        self.result: Any = None
        self.sheet = Sheet([])
        self._colours = model.look.colours
        side = having(QWidget(), maximumWidth=320, minimumWidth=320)
        inputs = QWidget()
        hint = help_box(form.help)
        self.inputs = QVBoxLayout(inputs)
        grid = field_grid()
        self.inputs.setContentsMargins(0, 6, 0, 0)
        self.inputs.addLayout(grid)
        self.fields = {name: Field(grid, entry.kind) for name, entry in form.inputs.items()}
        for field, entry in zip(self.fields.values(), form.inputs.values(), strict=True):
            field.show_automatic(entry.default, False)
            field.show_value(entry.example)
            field.entered.connect(hint.setText)
            field.edited.connect(lambda _: self.inputs_changed())
        self.start, self.buttons, self.job_bar = QPushButton(action), QVBoxLayout(), JobBar(self.worker)
        self.job_bar.stage.setMinimumWidth(1)
        self.start.clicked.connect(self.run)
        self.buttons.addWidget(self.start)
        self.buttons.setContentsMargins(8, 0, 6, 0)
        self.inputs.addLayout(self.buttons)
        self.inputs.addWidget(self.job_bar)
        self.inputs.addStretch()
        column, row = QVBoxLayout(side), QHBoxLayout(self)
        self.row = row
        column.setContentsMargins(4, 0, 4, 0)
        column.addWidget(scrolling(inputs), 1)
        column.addWidget(hint)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(side)
        row.addWidget(self.view, 1)
        self.view.show_remarks(self.sheet, [("note", form.help)])
        self.worker.failed.connect(self.refuse)
        model.look_changed.connect(self._recolour)

    def job(self, values: dict[str, Any]) -> Job:
        raise NotImplementedError

    def inputs_changed(self) -> None:
        self.outdate()

    def outdate(self) -> None:
        """What is being computed belongs to the earlier values, and must not be shown as current."""
        self.worker.cancel()
        if self.result is not None:
            self.view.show_remarks(self.sheet, [("problem", f"Out of date. Press {self.start.text()}.")])

    def run(self) -> None:
        finish_typing()
        self.refuse(None)
        try:
            job = self.job(self.form.checked({name: field.value for name, field in self.fields.items()}))
        except DesignError as error:
            self.refuse(error)
        else:
            self.worker.start(job, self.show_result)

    def refuse(self, error: DesignError | None) -> None:
        for name, field in self.fields.items():
            field.show_problem(error if error and error.key == name else None)
        if error:
            self.worker.cancel()
            stale = "" if self.result is None else "\nThe figures below are out of date."
            self.view.show_remarks(self.sheet, [("problem", f"{error}{stale}")])

    def show_result(self, outcome: tuple[Any, Sheet]) -> None:
        self.result, self.sheet = outcome
        self._colours = self.model.look.colours
        self.view.show_sheet(self.sheet, self._colours)

    def _recolour(self) -> None:
        if self._colours != self.model.look.colours and self.result is not None:
            self._colours = self.model.look.colours
            self.view.show_figures(self.sheet, self._colours)


class CalculatorPage(FormPage):
    """Quick enough to follow every edit."""

    def __init__(self, name: str, model: Model) -> None:
        super().__init__(model, CALCULATORS[name])
        self.name = name
        self.run()

    def inputs_changed(self) -> None:
        self.run()

    def job(self, values: dict[str, Any]) -> Job:
        def work(progress: Progress) -> tuple[Any, Sheet]:
            result = calculate(self.name, progress=progress, **values)
            return result, calculator_sheet(self.name, result)

        return work


class Pages(QTabWidget):
    """Each page is made when it is first looked at, which keeps the window's start short."""

    def __init__(self, makers: Mapping[str, Callable[[], QWidget]]) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self._makers = makers
        self.made: dict[str, Any] = {}
        for title in makers:
            QVBoxLayout(holder := QWidget()).setContentsMargins(0, 0, 0, 0)
            self.addTab(holder, title)
        self.currentChanged.connect(self._make)

    def showEvent(self, event: QShowEvent) -> None:
        self._make(self.currentIndex())

    def _make(self, index: int) -> None:
        title = list(self._makers)[index]
        holder = self.widget(index)
        if title not in self.made and holder and (layout := holder.layout()):
            self.made[title] = self._makers[title]()
            layout.addWidget(self.made[title])


def calculator_pages(model: Model) -> Pages:
    return Pages({form.title: partial(CalculatorPage, name, model) for name, form in CALCULATORS.items()})
