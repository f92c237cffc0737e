"""A list of pictures, each with a title and a few lines."""

from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QIcon, QKeyEvent, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate

from ..qt import having

PICTURE = QSize(132, 99)
_CARD = QSize(338, 109)
_LINES, _VALUE = Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.UserRole


class _Card(QStyledItemDelegate):
    def sizeHint(self, option: Any, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return _CARD

    def paint(self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex) -> None:
        area = option.rect.adjusted(2, 2, -2, -2)
        palette = option.palette
        lit = option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus)
        painter.setPen(palette.color(QPalette.ColorRole.Highlight if lit else QPalette.ColorRole.Mid))
        painter.setBrush(palette.alternateBase())
        painter.drawRect(area.adjusted(0, 0, -1, -1))
        index.data(Qt.ItemDataRole.DecorationRole).paint(painter, QRect(area.topLeft(), PICTURE).translated(3, 3))
        text = area.adjusted(PICTURE.width() + 10, 4, -4, -2)
        bold = QFont(option.font)
        bold.setBold(True)
        painter.setPen(palette.color(QPalette.ColorRole.Text))
        for font, words in ((bold, index.data()), (option.font, index.data(_LINES))):
            painter.setFont(font)
            text.setTop(painter.drawText(text, Qt.TextFlag.TextWordWrap, words).bottom() + 3)


class Cards(QListWidget):
    chosen = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        having(self, accessibleName=name, mouseTracking=True, viewMode=QListWidget.ViewMode.IconMode)
        having(self, movement=QListWidget.Movement.Static, resizeMode=QListWidget.ResizeMode.Adjust)
        self.setItemDelegate(_Card(self))
        self._values: list[object] = []
        self.itemClicked.connect(lambda item: self.chosen.emit(self._values[item.data(_VALUE)]))

    def add(self, picture: QPixmap | str, title: str, lines: str, value: object) -> None:
        item = QListWidgetItem(QIcon(picture), title, self)
        item.setData(_LINES, lines)
        item.setData(_VALUE, len(self._values))
        self._values.append(value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            self.itemClicked.emit(self.currentItem())
        else:
            super().keyPressEvent(event)
