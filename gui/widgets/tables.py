"""Tables of figures that can be selected and copied."""

import html
from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from gearmesh.views.sheets.glossary import meaning
from gearmesh.views.sheets.overview import GOOD, POOR
from gearmesh.views.sheets.sheet import Table

from ..qt import having

_MARKS = {GOOD: "#2fa36b", POOR: "#d63b3b"}


class Tables(QTreeWidget):
    """Titled tables, one under the other. Cells are rewritten in place, which keeps the scroll position."""

    def __init__(self, folds: bool = False, unfolded: Sequence[str] = ()) -> None:
        """Tables that fold begin folded, but for those named, and open at a click or the space bar on their titles."""
        super().__init__()
        self._folds = folds
        self._open = set(unfolded)
        self._sought = ""
        self.natural_width = 0
        self.setAccessibleName("Figures")
        self.itemClicked.connect(self._toggle)
        having(self, headerHidden=True, indentation=0, uniformRowHeights=True, alternatingRowColors=True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        copy = QAction("Copy", self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.triggered.connect(lambda: QGuiApplication.clipboard().setText(self._text(self.selectedItems())))
        self.addAction(copy)
        self._rows: list[tuple[bool, tuple[str, ...]]] = []

    def _text(self, items: Sequence[QTreeWidgetItem]) -> str:
        return "\n".join("\t".join(item.text(column) for column in range(self.columnCount())) for item in items)

    def cells(self, label: str) -> list[str]:
        """The figures of the first row with that label."""
        return next([cell for cell in row[1:-1] if cell] for _, row in self._rows if row[0] == label)

    def _toggle(self, item: QTreeWidgetItem | None) -> None:
        if item and self._folds and (row := self._rows[self.indexOfTopLevelItem(item)])[0]:
            self._open ^= {row[1][0]}
            self._fold()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self._toggle(self.currentItem())
        else:
            super().keyPressEvent(event)

    def seek(self, text: str) -> None:
        self._sought = text.strip().casefold()
        self._fold()

    def _fold(self) -> None:
        shown = list[bool]()
        title = 0
        found = False
        for index, (is_title, (label, *_)) in enumerate(self._rows):
            title = index if is_title else title
            name = self._rows[title][1][0]
            found = self._sought in f"{label} {name}".casefold() or (found and label.startswith(" "))
            shown.append(found if self._sought else is_title or name in self._open or not self._folds)
            shown[title] |= shown[-1]
        for index, (wanted, (is_title, cells)) in enumerate(zip(shown, self._rows, strict=True)):
            if (item := self.topLevelItem(index)) and item.isHidden() == wanted:
                item.setHidden(not wanted)
            if item and is_title and self._folds:
                is_open = bool(self._sought) or cells[0] in self._open
                item.setFirstColumnSpanned(not (is_open and any(cells[1:])))
                for column, cell in enumerate(cells):
                    item.setText(column, f"{'▾' if is_open else '▸'} {cell}" if not column else cell * is_open)
        # A folded title has no headings over the columns.
        titles = {cells[0] for is_title, cells in self._rows if is_title}
        folded = titles - self._open if self._folds and not self._sought else set()
        in_sight = [row for row, wanted in zip(self._rows, shown, strict=True) if wanted]
        self._fit_columns([(is_title, cells) for is_title, cells in in_sight if cells[0] not in folded])
        self.setFixedHeight(sum(shown) * (self.fontMetrics().height() + 3) + 6)

    def show_tables(self, tables: Sequence[Table]) -> None:
        count = 2 + max((len(table.columns) for table in tables), default=1)
        rows = [
            (index == 0, (label, *[""] * (count - 1 - len(cells)), *cells))
            for table in tables
            if table.rows
            for index, (label, *cells) in enumerate([(table.title, *table.columns, ""), *table.rows])
        ]
        if count != self.columnCount() or len(rows) != len(self._rows):
            self.clear()
            self.setColumnCount(count)
            self.addTopLevelItems([QTreeWidgetItem() for _ in rows])
            self._rows = [(False, ())] * len(rows)
            self.header().setStretchLastSection(False)
            self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index, (new, old) in enumerate(zip(rows, self._rows, strict=True)):
            item = self.topLevelItem(index)
            if item and new != old:
                self._write(item, *new, restyle=new[1][:1] != old[1][:1])
        self._rows = rows
        self._fold()

    def _fit_columns(self, rows: list[tuple[bool, tuple[str, ...]]]) -> None:
        """Each as wide as its longest cell, which is cheaper than asking Qt to measure all."""
        count = self.columnCount()
        for column in range(1, count):
            longest = sorted({(len(cells[column]), cells[column], title) for title, cells in rows})[-6:]
            widths = (self.fontMetrics().horizontalAdvance(text) * (1.18 if title else 1) for _, text, title in longest)
            wanted = round(max(widths, default=0)) + 9
            self.setColumnWidth(column, min(wanted, 190))
        longest_label = max((cells[0] for _, cells in rows), key=len, default="")
        self.natural_width = (
            round(1.15 * self.fontMetrics().horizontalAdvance(longest_label))
            + 24
            + sum(map(self.columnWidth, range(1, count)))
        )

    def _write(self, item: QTreeWidgetItem, title: bool, cells: tuple[str, ...], restyle: bool) -> None:
        about = "" if title else meaning(cells[0])
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 3))
        for column, cell in enumerate(cells):
            item.setText(column, cell)
            if restyle or len(cell) > 8:
                item.setToolTip(
                    column, "".join(f"<p>{html.escape(each)}</p>" for each in (cell * (len(cell) > 8), about) if each)
                )
            if cell in _MARKS:
                item.setForeground(column, QColor(_MARKS[cell]))
            if restyle:
                font = item.font(column)
                font.setBold(title)
                item.setFont(column, font)
                if 0 < column < len(cells) - 1:
                    item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
