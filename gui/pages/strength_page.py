"""The verdict, with all the figures behind it."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gearmesh.views.sheets.sheet import Sheet

from ..state.strength import Strength
from ..widgets.figure_view import SheetView
from ..widgets.job_bar import JobBar


class StrengthPage(QWidget):
    def __init__(self, strength: Strength) -> None:
        super().__init__()
        self.strength, self.view, self.start = strength, SheetView(), QPushButton("Rate it now")
        self._shown: object = ()
        self.start.clicked.connect(strength.start)
        self.view.remarks.applied.connect(strength.model.document.edit)
        column, top = QVBoxLayout(self), QHBoxLayout()
        top.setContentsMargins(9, 6, 9, 0)
        top.addWidget(self.start)
        top.addWidget(JobBar(strength.worker))
        top.addStretch()
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.view, 1)
        strength.changed.connect(self._show)
        strength.model.look_changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _show(self) -> None:
        strength, colours = self.strength, self.strength.model.look.colours
        if not self.isVisible():
            return
        self.start.setEnabled(not (strength.worker.busy or strength.rating))
        if (shown := (strength.verdict, id(strength.rating), colours)) == self._shown:
            return
        from gearmesh.views.sheets.rating import rating_sheet  # slow to load

        self._shown = shown
        sheet = Sheet([])
        if strength.rating:
            sheet = rating_sheet(strength.rating, strength.model.document.design().pair.is_tapered, with_drive=False)
        first = [strength.verdict, *(("note", line) for line in sheet.headlines[1:])]
        self.view.show_sheet(sheet, colours, first)
        self.view.remarks.show_findings(sheet.findings, first, curable=True)
