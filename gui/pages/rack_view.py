"""The rack in mesh with its mate, beside its figures."""

import html
import re

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsPathItem, QHBoxLayout, QPushButton, QVBoxLayout

from gearmesh.design.racks import write_rack
from gearmesh.views import theme
from gearmesh.views.sheets.rack_drawing import rack_drawing

from ..qt import plain_label, scrolling
from ..state.model import Model
from ..widgets import questions
from ..widgets.chart import Chart, View
from .design_panel import FieldGroup
from .pattern_view import polygons


class RackView(View):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.chart = Chart("Along the pitch line, modules", "Height, modules")
        self.group = FieldGroup(model, "rack", 2)
        self.chart.setAspectLocked(True)
        self.help = plain_label("Type over a figure to make the rack your own. Lengths are in modules.", "faint")
        self.help.setFixedHeight(3 * self.help.fontMetrics().lineSpacing())  # or each text would move the drawing
        self.group.helped.connect(self.help.setText)
        self.open_button = QPushButton("Open a rack…")
        self.save_button = QPushButton("Save the rack…")
        self.open_button.clicked.connect(self._open)
        self.save_button.clicked.connect(self._save)
        column = QVBoxLayout(self)
        buttons = QHBoxLayout()
        buttons.addWidget(self.help, 1)
        buttons.addWidget(self.open_button)
        buttons.addWidget(self.save_button)
        column.addWidget(self.chart, 3)
        column.addWidget(area := scrolling(self.group))
        area.setFixedHeight(235)
        column.addLayout(buttons)
        model.state_changed.connect(lambda: self.save_button.setEnabled(model.current))

    def _open(self) -> None:
        if path := questions.ask_open_path(self, questions.RACK_FILES):
            self.model.document.edit({"rack.file": str(path)})

    def _save(self) -> None:
        if self.model.solved and (path := questions.ask_save_path(self, "rack", questions.RACK_FILES)):
            with questions.reporting(self):
                write_rack(self.model.solved.pair.rack.figures, path)

    def redraw(self) -> None:
        assert self.model.solved
        chart = self.chart
        colours = self.model.look.colours
        drawing = rack_drawing(self.model.solved.pair.rack)
        chart.colour(colours)
        chart.clear()
        chart.curves = {
            name: (body[0], body[1]) for name, body in zip(("pinion", "wheel"), drawing.bodies, strict=True)
        }
        for body, colour in zip(drawing.bodies, theme.WHEELS, strict=True):
            item = QGraphicsPathItem(polygons([body]))
            item.setBrush(QColor(f"#70{colour[1:]}"))
            item.setPen(pg.mkPen(colours.faint))
            chart.addItem(item)
        chart.plot(drawing.span, (0, 0), pen=pg.mkPen(colours.faint, style=Qt.PenStyle.DashDotLine))
        for name, arc in drawing.working:
            chart.plot(*arc, pen=pg.mkPen(theme.series(name, 0), width=3), antialias=True)
        chart.plot(*drawing.contacts, pen=None, symbol="o", symbolSize=8, symbolBrush=theme.INSTANT, symbolPen=None)
        for text, start, end, label_at, anchor in drawing.dimensions:
            ends = np.array([start, end]).T
            chart.plot(
                *ends,
                pen=colours.text,
                symbol="o",
                symbolSize=4,
                symbolBrush=colours.text,
                symbolPen=None,
                antialias=True,
            )
            marked = re.sub(r"_(\w)", r"<sub>\1</sub>", html.escape(text)).replace("\n", "<br>")
            label = pg.TextItem(html=f'<span style="color: {colours.text}">{marked}</span>', anchor=anchor)
            label.setPos(*label_at)
            chart.addItem(label)
        depth = np.abs(drawing.bodies[0][1]).max()
        chart.setRange(xRange=(drawing.span[0] - 1.1, drawing.span[1]), yRange=(-depth - 0.6, depth), padding=0.02)
