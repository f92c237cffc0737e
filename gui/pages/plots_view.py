"""Plots against the pinion's angle, tied together by one cursor."""

from math import degrees, radians
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from gearmesh.analysis.curves import LOADED_PLOTS, PLOTS, curves, loaded_curves
from gearmesh.meshing.indicators import Indicator
from gearmesh.views import theme
from gearmesh.views.sheets.sheet import figure

from ..qt import having, plain_label
from ..state.model import Model
from ..widgets.chart import Chart, View

_CHOICES = PLOTS | LOADED_PLOTS
_FIRST_SHOWN = ("transmission_error_arcsec", "k_v", "peak_pressure", "mesh_efficiency", "k_p", "friction")
_LEAST_ARCSEC = 1.0  # that a plot spans
_LEAST_SIZE = (290, 240)


def indicator_box(choices: dict[str, Indicator], current: str) -> QComboBox:
    box = having(QComboBox(), maxVisibleItems=24, minimumContentsLength=10)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for name, indicator in choices.items():
        box.addItem(indicator.label, name)
    box.setCurrentIndex(box.findData(current))
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
    return box


class Plot(View):
    def __init__(self, model: Model, name: str) -> None:
        super().__init__(model)
        self.choice = indicator_box(_CHOICES, name)
        self.chart = Chart()
        self.reading = plain_label(role="faint", wrap=False)
        self.reading.setMinimumWidth(1)
        self.choice.setAccessibleName("What is plotted")
        self.line: Any = pg.InfiniteLine(
            movable=True, pen=pg.mkPen(theme.INSTANT, width=1.5), span=(0, 0.8)
        )  # under the legend
        self.chart.addItem(self.line, ignoreBounds=True)
        self.chart.setMouseEnabled(False, False)
        self.chart.hideButtons()
        self.chart.setToolTip("Click, or drag the cursor, to turn the pair.")
        self.line.sigDragged.connect(lambda: self._turn_to(self.line.value()))
        self.chart.scene().sigMouseClicked.connect(
            lambda click: self._turn_to(self.chart.getViewBox().mapSceneToView(click.scenePos()).x())
        )
        self.choice.currentIndexChanged.connect(self.refresh)
        top = QHBoxLayout()
        column = QVBoxLayout(self)
        top.addWidget(self.choice, 1)
        top.addWidget(self.chart.save_button())
        column.setContentsMargins(2, 2, 2, 0)
        column.setSpacing(1)
        column.addLayout(top)
        column.addWidget(self.chart, 1)
        column.addWidget(self.reading)

    def redraw(self) -> None:
        assert self.model.solved
        label, unit = _CHOICES[self.choice.currentData()]
        self.chart.colour(self.model.look.colours)
        short = label if len(label) < 22 else label.partition(",")[0].partition(" per ")[0].partition(" of ")[0]
        self.chart.label_axes("Pinion angle from mid-mesh, °", f"{short}, {unit}" if unit else short)
        if (name := self.choice.currentData()) in PLOTS:
            found = curves(self.model.solved, name)
        else:
            found = loaded_curves(self.model.loaded, name) if self.model.loaded else {}
        middle = degrees(self.model.middle)
        self.chart.show_curves({name: (x - middle, y) for name, (x, y) in found.items()})
        if name == "transmission_error_arcsec" and found:  # or rounding noise would fill the plot
            values = np.concatenate([y[np.isfinite(y)] for _, y in found.values()])
            if len(values) and np.ptp(values) < _LEAST_ARCSEC:
                self.chart.setYRange(values.mean() - _LEAST_ARCSEC / 2, values.mean() + _LEAST_ARCSEC / 2)
        self.chart.setXRange(*(np.degrees(self.model.span) - middle), padding=0.01)

    def _turn_to(self, angle: float) -> None:
        self.model.move_cursor(self.model.middle + radians(angle))

    def mark_cursor(self) -> None:
        angle = degrees(self.model.cursor - self.model.middle)
        self.line.setValue(angle)
        values = {name: np.interp(angle, x, y, np.nan, np.nan) for name, (x, y) in self.chart.curves.items()}
        read = [f"{name} {figure(float(value))}" for name, value in values.items() if np.isfinite(value)]
        waits = self.choice.currentData() in LOADED_PLOTS and not self.model.loaded
        self.reading.setText("Switch on Load to see it." if waits else f"At the cursor: {', '.join(read) or 'none'}")


class PlotsView(QWidget):
    """As many plots as there is room for."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.plots = [Plot(model, name) for name in _FIRST_SHOWN]
        self._grid = QGridLayout(self)
        self._shape = (0, 0)
        self._grid.setContentsMargins(2, 2, 2, 2)
        self._grid.setSizeConstraint(QGridLayout.SizeConstraint.SetNoConstraint)
        self._model = model
        self._under_load = False
        model.look_changed.connect(self._follow_load)

    def _follow_load(self) -> None:
        if self._under_load != self._model.look.under_load:
            self._under_load = self._model.look.under_load
            for plot, name in zip(self.plots, LOADED_PLOTS if self._under_load else _FIRST_SHOWN, strict=False):
                plot.choice.setCurrentIndex(plot.choice.findData(name))

    def resizeEvent(self, event: QResizeEvent) -> None:
        columns = min(max(self.width() // _LEAST_SIZE[0], 1), 3)
        rows = min(max(self.height() // _LEAST_SIZE[1], 1), 2)
        if (columns, rows) != self._shape:
            self._shape = columns, rows
            for index, plot in enumerate(self.plots):
                self._grid.addWidget(plot, *divmod(index, columns))
                plot.setVisible(index < columns * rows)
            for column in range(3):
                self._grid.setColumnStretch(column, column < columns)
