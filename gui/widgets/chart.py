"""What the flat views share: a themed plot that can be saved, and redrawing only what is in sight."""

import html
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QShowEvent
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from gearmesh.design.atomic import replacing
from gearmesh.design.table import write_curves
from gearmesh.views import theme
from gearmesh.views.sheets.sheet import Curves

from ..qt import having
from ..state.model import Model
from . import questions


class Chart(pg.PlotWidget):
    def __init__(self, x_label: str = "", y_label: str = "") -> None:
        super().__init__(enableMenu=False)
        self.setMinimumSize(120, 110)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.curves: Curves = {}
        self.columns = (x_label, y_label)
        self._lines: dict[str, Any] = {}
        self._colours: theme.Theme | None = None
        self._legend: Any = None
        self.legend_columns = 4  # at most
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
        self.label_axes(x_label, y_label)
        self.setBackground(None)  # until it has a theme, it would be black
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        QWidget.addAction(self, "Save as image…", lambda: self._ask("PNG image (*.png)", self.save_image))
        QWidget.addAction(self, "Save as CSV…", lambda: self._ask("CSV table (*.csv)", self.save_csv))

    def label_axes(self, x_label: str, y_label: str) -> None:
        self.columns = (x_label, y_label)
        for side, label in zip(("bottom", "left"), self.columns, strict=True):
            self.label_axis(side, label)

    def label_axis(self, side: str, label: str) -> None:
        axis = self.getAxis(side)
        if axis.labelText != html.escape(label):
            axis.setLabel(html.escape(label))
            axis.resizeEvent()  # only this centres the new text

    def colour(self, colours: theme.Theme) -> None:
        if colours != self._colours:
            self._colours = colours
            self.setBackground(colours.background)
            for side in ("left", "bottom"):
                self.getAxis(side).setPen(colours.faint)
                self.getAxis(side).setTextPen(colours.text)
            self._list_curves()

    def _list_curves(self) -> None:
        if self._legend is None:
            self._legend = pg.LegendItem(offset=(-6, 1), colCount=4, verSpacing=-6)
            self._legend.setParentItem(self.getPlotItem().vb)
        self._legend.clear()
        self._legend.setColumnCount(max(1, min(self.legend_columns, 44 // (6 + max(map(len, self._lines), default=0)))))
        self._legend.setLabelTextColor((self._colours or theme.LIGHT).text)
        for name, line in self._lines.items() if len(self._lines) > 1 else ():
            self._legend.addItem(line, html.escape(name))

    def show_curves(self, curves: Curves, fit: bool = True, dots: tuple[str, ...] = (), log_x: bool = False) -> None:
        self.curves = curves
        if log_x:
            self.getAxis("bottom").setLogMode(True)
            curves = {name: (np.log10(x), y) for name, (x, y) in curves.items()}
        if list(curves) != list(self._lines):
            for line in self._lines.values():
                self.removeItem(line)
            self._lines = {}
            for index, name in enumerate(curves):
                colour = theme.series(name, index)
                size = 10 if len(curves[name][0]) < 3 else 5
                self._lines[name] = (
                    pg.ScatterPlotItem(pen=None, brush=colour, size=size)
                    if name in dots
                    else pg.PlotCurveItem(pen=pg.mkPen(colour, width=2), antialias=True)
                )
            for line in self._lines.values():
                self.addItem(line)
            self._list_curves()
        for name, (x, y) in curves.items():
            if name in dots:
                self._lines[name].setData(*(values[np.isfinite(x + y)] for values in (x, y)))
            else:
                self._lines[name].setData(x, y, connect="finite")
        values = np.concatenate([np.zeros(0), *(y[np.isfinite(y)] for _, y in curves.values())])
        if fit and values.size:
            # A constant must look constant, and the legend needs room above the curves.
            reach = max(np.ptp(values), 0.01 * np.abs(values).max()) or 1.0
            middle = (values.min() + values.max()) / 2
            above = 0.8 + 0.15 * self._legend.rowCount if len(curves) > 1 else 0.6
            self.setYRange(middle - 0.6 * reach, middle + above * reach, padding=0)

    def save_button(self) -> QToolButton:
        button = having(QToolButton(), text="Save", popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(button)
        menu.addActions(self.actions())
        button.setMenu(menu)
        return button

    def _ask(self, file_kind: str, save: Callable[[Path], None]) -> None:
        if path := questions.ask_save_path(self, "plot", file_kind):
            with questions.reporting(self):
                save(path)

    def save_image(self, path: Path) -> None:
        with replacing([path]) as (draft,):
            if not self.grab().save(str(draft), "PNG"):
                raise OSError("the image could not be written")

    def save_csv(self, path: Path) -> None:
        write_curves(
            {name: dict(zip(self.columns, curve, strict=True)) for name, curve in self.curves.items()},
            path,
            "curve",
        )


class View(QWidget):
    """Follows the model, but only while it can be seen."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        self._behind = True
        model.figures_changed.connect(self.refresh)
        model.look_changed.connect(self.refresh)
        model.cursor_moved.connect(lambda: self._catch_up())

    def refresh(self) -> None:
        self._behind = True
        self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self.isVisible() and self.model.solved:
            if self._behind:
                self._behind = False
                self.redraw()
            self.mark_cursor()

    def redraw(self) -> None:
        raise NotImplementedError

    def mark_cursor(self) -> None:
        """Views that show an instant override this."""
