"""The pinion's pattern as it grows with the depth of running-in, under a light load and the full one."""

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QSlider, QStackedLayout, QVBoxLayout, QWidget

from gearmesh.geometry.vectors import Array
from gearmesh.views import theme
from gearmesh.views.sheets.pattern import Pattern
from gearmesh.views.sheets.sheet import Marking

from ..qt import having, plain_label
from ..state.model import Model
from ..widgets.chart import View
from .pattern_view import FlankChart

_USUAL_DEPTH = 0.002  # modules; only an offer, which the user then sees in the design


class MarkedFlank(FlankChart):
    def __init__(self) -> None:
        super().__init__("Pinion")
        self.columns = ("Along the face, mm", "Pressure, MPa")
        self.compound = pg.ImageItem()
        self.compound.setZValue(-2)
        self.addItem(self.compound)

    def show_marks(self, drawn: Marking, pressures: Array) -> None:
        colour = np.array(QColor(theme.COMPOUND).getRgb(), np.uint8)
        self.compound.setImage(np.isfinite(pressures).T[..., None] * colour, levels=(0, 255))
        left, right, bottom, top = drawn.extent
        self.compound.setRect(QRectF(left, bottom, right - left, top - bottom))
        self.curves = {f"{y:g}": (drawn.x, values) for y, values in zip(drawn.y, pressures, strict=True)}


class RunningInView(View):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.charts = [MarkedFlank(), MarkedFlank()]
        self.captions = [having(plain_label(wrap=False), minimumWidth=1) for _ in self.charts]
        self.slider = having(QSlider(Qt.Orientation.Horizontal), maximum=0, pageStep=1, tickInterval=1)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setAccessibleName("Depth of running-in")
        self.slider.valueChanged.connect(self._show_depth)
        self.reading = plain_label(wrap=False)
        self.reading.setFixedWidth(self.reading.fontMetrics().horizontalAdvance("Run in by 888.8 µm "))
        self.hint = having(plain_label(), alignment=Qt.AlignmentFlag.AlignCenter)
        self.button = QPushButton()
        self._remedy: Callable[[], None] | None = None
        self.button.clicked.connect(lambda: self._remedy and self._remedy())
        self._shown: list[Marking] = []
        self._arrange()
        model.state_changed.connect(self.refresh)

    def _arrange(self) -> None:
        self._pages = QStackedLayout(self)
        waiting = QWidget()
        marked = QWidget()
        column = QVBoxLayout(waiting)
        grid = QGridLayout(marked)
        controls = QHBoxLayout()
        column.addStretch()
        column.addWidget(self.hint)
        column.addWidget(self.button, 0, Qt.AlignmentFlag.AlignHCenter)
        column.addStretch()
        grid.setContentsMargins(4, 2, 4, 2)
        grid.setSpacing(2)
        for index, (caption, chart) in enumerate(zip(self.captions, self.charts, strict=True)):
            grid.addWidget(caption, 0, index)
            grid.addWidget(chart, 1, index)
            grid.setColumnStretch(index, 1)
        controls.addWidget(self.reading)
        controls.addWidget(self.slider, 1)
        grid.addLayout(controls, 2, 0, 1, 2)
        self._pages.addWidget(waiting)
        self._pages.addWidget(marked)

    def _start(self, depth: float | None) -> None:
        if depth:
            self.model.document.edit({"load.running_in": depth})
        if not self.model.look.under_load:
            self.model.restyle(indicator="loaded_pressure")

    def _missing(self) -> tuple[str, str, Callable[[], None] | None]:
        """Why there is nothing to show, and the button that mends it."""
        model = self.model
        assert model.solved
        if model.error:
            return "The design has a problem, which Results names.", "", None
        if not model.document.values.get("load.running_in"):
            depth = float(f"{_USUAL_DEPTH * model.solved.pair.module:.1g}")
            text = (
                "No depth is stated. Give one as Running-in, under Oil, friction and safety, to see the pattern grow."
            )
            return text, f"Run in by {depth:g} mm", lambda: self._start(depth)
        if not model.look.under_load:
            return "The flanks are run in under load, and Load is off.", "Switch Load on", lambda: self._start(None)
        if model.worker.busy:
            return "Taking the pattern at each depth…" if model.loaded else "Running the flanks in…", "", None
        if refusal := next((each for each in model.findings if each.kind == "load_refused"), None):
            return refusal.text, "", None
        return "Cancelled.", "Compute", model.resume

    def redraw(self) -> None:
        model = self.model
        markings = model.markings if model.current and model.look.under_load else []
        self._pages.setCurrentIndex(bool(markings))
        if not markings:
            text, action, self._remedy = self._missing()
            self.hint.setText(text)
            self.button.setText(action)
            self.button.setVisible(bool(action))
            return
        assert model.solved
        for chart in self.charts:
            chart.show_flank(Pattern(model.solved, 0), model.look.colours)
            chart.arcs.setBrush(QColor(theme.WHEELS[0]))  # the compound must stand out on a dark ground too
        if markings is not self._shown:
            self._shown = markings
            self.slider.setMaximum(len(markings) - 1)
            self.slider.setValue(len(markings) - 1)
        self._show_depth()

    def _show_depth(self) -> None:
        drawn = self._shown[self.slider.value()]
        self.reading.setText(drawn.title)
        for chart, label, (caption, pressures) in zip(self.charts, self.captions, drawn.loads, strict=True):
            chart.show_marks(drawn, pressures)
            label.setText(caption)
            label.setToolTip(caption)
