"""A page that shows a part of the rating, under a row of buttons."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ...state.strength import Strength
from ...widgets.figure_view import SheetView


class RatingPage(QWidget):
    def __init__(self, strength: Strength) -> None:
        super().__init__()
        self.strength = strength
        self.view = SheetView()
        self.view.remarks.applied.connect(strength.model.document.edit)
        self._shown: object = ()
        strength.changed.connect(self._show)
        strength.model.look_changed.connect(self._show)

    def _arrange(self, *buttons: QWidget) -> None:
        top = QHBoxLayout()
        top.setContentsMargins(9, 6, 9, 0)
        for button in buttons:
            top.addWidget(button)
        top.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.view, 1)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _show(self) -> None:
        raise NotImplementedError
