"""The line of action, projected on the three planes of the fixed frame, and an involute pair's plane of action."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gearmesh.analysis.instant import field_outline, lines_in_field, touches
from gearmesh.views import theme

from ..qt import plain_label
from ..state.model import Model
from ..widgets.chart import Chart, View

_PLANES = {"XOZ": (0, 2), "XOY": (0, 1), "YOZ": (1, 2)}


class ActionView(View):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.charts: dict[str, Chart] = {}
        self.marks: dict[str, Any] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(4, 2, 4, 2)
        self.field = Chart("Roll, mm", "z, mm")
        self.lines: Any = pg.PlotCurveItem(pen=pg.mkPen(theme.INSTANT, width=3), connect="pairs")
        self.field.addItem(self.lines, ignoreBounds=True)
        self._field_box = self._titled("Plane of action", self.field)
        for plane, axes in _PLANES.items():
            chart = self.charts[plane] = Chart(*(f"{'xyz'[axis]}, mm" for axis in axes))
            chart.setAspectLocked(True)
            chart.legend_columns = 1
            self.marks[plane] = pg.ScatterPlotItem(pen=None, brush=theme.INSTANT, size=9)
            self.marks[plane].setZValue(5)
            chart.addItem(self.marks[plane], ignoreBounds=True)
            self._titled(f"Onto {plane}", chart)

    def _titled(self, title: str, chart: Chart) -> QWidget:
        top = QHBoxLayout()
        column = QVBoxLayout(box := QWidget())
        top.addWidget(plain_label(title, wrap=False), 1)
        top.addWidget(chart.save_button())
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(chart, 1)
        self._row.addWidget(box, 1)
        return box

    def redraw(self) -> None:
        assert self.model.solved
        pair = self.model.solved.pair
        self._field_box.setVisible(bool(contact := self.model.solved.lines))
        self._row.activate()  # now, or the charts are painted once in their old places
        if contact:
            self.field.colour(self.model.look.colours)
            x, z = field_outline(contact)
            self.field.show_curves({"field": (x, z)})
        lines = {path.name: pair.mirror * path.point for path in self.model.solved.paths}
        for plane, (across, up) in _PLANES.items():
            chart = self.charts[plane]
            chart.colour(self.model.look.colours)
            chart.show_curves({name: (line[across], line[up]) for name, line in lines.items()}, fit=False)
            if lines:
                points = np.hstack(list(lines.values()))
                low = points.min(axis=1) - pair.module
                high = points.max(axis=1) + pair.module
                chart.setRange(xRange=(low[across], high[across]), yRange=(low[up], high[up] + 0.3 * (high - low)[up]))

    def mark_cursor(self) -> None:
        assert self.model.solved
        if self.model.solved.lines:
            self.lines.setData(*lines_in_field(self.model.solved.lines, self.model.cursor), connect="pairs")
        points = np.array([touch.point for touch in touches(self.model.solved, self.model.cursor)]).reshape(-1, 3)
        for plane, (across, up) in _PLANES.items():
            self.marks[plane].setData(points[:, across], points[:, up])
