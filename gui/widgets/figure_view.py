"""A sheet in the window: its remarks, its tables and its figures."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from gearmesh.views import theme
from gearmesh.views.sheets.sheet import Map, Plot, Sheet

from ..qt import plain_label, scrolling, timer
from .chart import Chart
from .remarks import Remarks
from .tables import Tables

_FIGURE_SIZE = (360, 260)  # the least


def paint_map(chart: Chart, drawn: Map, depth: int = 0) -> Any:
    image = pg.ImageItem(drawn.values.T, levels=drawn.limits)
    image.setColorMap(pg.colormap.getFromMatplotlib(theme.DIVERGING if drawn.names else theme.COLOUR_MAP))
    left, right, bottom, top = drawn.extent
    image.setRect(QRectF(left, bottom, right - left, top - bottom))
    image.setZValue(depth)
    chart.addItem(image)
    chart.curves = {f"{y:g}": (drawn.x, values) for y, values in zip(drawn.y, drawn.values, strict=True)}
    return image


class FigureView(QWidget):
    def __init__(self, drawn: Plot | Map, colours: theme.Theme) -> None:
        super().__init__()
        self.chart = chart = Chart(drawn.x_label, drawn.y_label)
        chart.setMinimumHeight(_FIGURE_SIZE[1])
        chart.setMouseEnabled(False, False)
        chart.hideButtons()
        chart.colour(colours)
        if isinstance(drawn, Plot):
            chart.show_curves({**drawn.curves, **drawn.points}, dots=tuple(drawn.points), log_x=drawn.log_x)
            chart.setAspectLocked(drawn.true_shape)
        else:
            self._show_map(drawn, colours)
        top = QHBoxLayout()
        column = QVBoxLayout(self)
        top.addWidget(plain_label(drawn.title), 1)
        top.addWidget(chart.save_button())
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addLayout(top)
        column.addWidget(chart, 1)

    def _show_map(self, drawn: Map, colours: theme.Theme) -> None:
        chart = self.chart
        image = paint_map(self.chart, drawn)
        bar = pg.ColorBarItem(drawn.limits, width=12, colorMap=image.getColorMap(), interactive=False)
        bar.setImageItem(image, insert_in=chart.getPlotItem())
        chart.getPlotItem().layout.setContentsMargins(1, 8, 1, 1)  # for the upper half of the topmost figure
        bar.axis.setTextPen(colours.text)
        chart.setRange(xRange=drawn.extent[:2], yRange=drawn.extent[2:], padding=0)
        if drawn.names:
            chart.curves = dict(zip(drawn.names, chart.curves.values(), strict=True))
            for side, places in (("bottom", drawn.x), ("left", drawn.y)):
                chart.getAxis(side).setTicks([list(zip(places, drawn.names, strict=True))])
            for (row, column), value in np.ndenumerate(drawn.values):
                text = html.escape(f"{value:.2f}" if np.isfinite(value) else "–")
                label = pg.TextItem(text, "white" if abs(value) > 0.6 else "black", anchor=(0.5, 0.5))
                label.setPos(drawn.x[column], drawn.y[row])
                chart.addItem(label)


class SheetView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.remarks = Remarks()
        self.tables = Tables()
        self._grid = QGridLayout()
        content = QWidget()
        self.figures: list[FigureView] = []
        self._waiting: list[Plot | Map] = []
        self._colours = theme.LIGHT
        self._next = timer(self, 0, self._add_figure)
        column = QVBoxLayout(content)
        column.addWidget(self.remarks)
        self._both = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._both.addWidget(self.tables, 0, Qt.AlignmentFlag.AlignTop)
        self._both.addLayout(self._grid, 1)
        column.addLayout(self._both, 1)
        column.addStretch()
        self.tables.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(scrolling(content))

    def show_sheet(self, sheet: Sheet, colours: theme.Theme, first: Sequence[tuple[str, str]] = ()) -> None:
        self.show_remarks(sheet, first)
        self.tables.show_tables(sheet.tables)
        self.tables.setVisible(bool(sheet.tables))
        self.show_figures(sheet, colours)

    def show_figures(self, sheet: Sheet, colours: theme.Theme) -> None:
        for view in self.figures:
            view.hide()
            view.deleteLater()
        self.figures = []
        self._waiting = list(sheet.figures)
        self._colours = colours
        self._arrange()
        self._next.start()

    def show_remarks(self, sheet: Sheet, first: Sequence[tuple[str, str]] = ()) -> None:
        self.remarks.show_findings(sheet.findings, first)

    def _add_figure(self) -> None:
        """One to a turn of the event loop, so that many do not hold the window up."""
        if self._waiting:
            self.figures.append(FigureView(self._waiting.pop(0), self._colours))
            self._arrange()
            self._next.start()

    def _arrange(self) -> None:
        """The figures stand beside the tables where there is room, and fill what is left."""
        room = self.width() - 40
        count = len(self.figures) + len(self._waiting)
        wide = min(self.tables.natural_width, room) * (not self.tables.isHidden())
        beside = room - wide >= _FIGURE_SIZE[0]
        self.tables.setFixedWidth(max(wide, 1))
        self._both.setDirection(QBoxLayout.Direction.LeftToRight if beside else QBoxLayout.Direction.TopToBottom)
        self._both.setAlignment(self.tables, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        columns = min(max((room - wide * beside) // _FIGURE_SIZE[0], 1), 1 + (count > 2) + (count > 6))
        for index, view in enumerate(self.figures):
            view.setMaximumHeight(max(self.height() - self.remarks.height() - 40, _FIGURE_SIZE[1] + 40))
            self._grid.addWidget(view, *divmod(index, columns))
        # Beside tables that run past the page's end, a centred figure would run past it too.
        scrolls = self.remarks.height() + self.tables.height() > self.height()
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop if scrolls else Qt.AlignmentFlag(0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
