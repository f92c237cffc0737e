"""A pair's layout in outline, with one of its dimensions lit up."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from gearmesh.design.model import KEYS
from gearmesh.views import theme
from gearmesh.views.sheets.sketch import Sketch

from ..state.model import Model


def paint_sketch(painter: QPainter, area: QRect, sketch: Sketch, colours: theme.Theme, key: str = "") -> None:
    if not sketch.bodies:
        return
    every = np.concatenate([*(outline for _, outline in sketch.bodies), *sketch.axes])
    middle = complex(every.real.min() + every.real.max(), every.imag.min() + every.imag.max()) / 2
    scale = min((area.width() - 8) / np.ptp(every.real), (area.height() - 8) / np.ptp(every.imag))

    def placed(points: Any) -> QPolygonF:
        points = scale * (points - middle)
        return pg.functions.arrayToQPolygonF(area.center().x() + points.real, area.center().y() - points.imag)

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for body, outline in sketch.bodies:
        painter.setPen(QColor(theme.WHEELS[body]).darker(140))
        painter.setBrush(QColor(f"#c0{theme.WHEELS[body][1:]}"))
        painter.drawPolygon(placed(outline))
    painter.setPen(QPen(QColor(colours.text), 0.6, Qt.PenStyle.DashDotLine))
    for axis in sketch.axes:
        painter.drawPolyline(placed(axis))
    for line in sketch.dimensions.get(key, ()):
        painter.setPen(QPen(QColor(theme.INSTANT), 2.2))
        painter.drawPolyline(points := placed(line))
        painter.setBrush(QColor(theme.INSTANT))
        for end in (points.first(), points.last()) if len(line) == 2 else ():
            painter.drawEllipse(end, 2, 2)


class SketchView(QWidget):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        self.key = ""
        self.setFixedHeight(124)
        self.setAccessibleName("A sketch of the layout")
        self.setToolTip("Left: along the common perpendicular of the axes. Right: along the pinion's axis.")
        model.shapes_changed.connect(self.update)
        model.look_changed.connect(self.update)

    def light(self, key: str) -> None:
        self.key = key
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = self.model.look.colours
        sketch = self.model.sketch
        line = self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.background))
            paint_sketch(painter, self.rect().adjusted(0, 0, 0, -line), sketch, colours, self.key)
            caption = self.rect().adjusted(6, self.height() - line - 1, -6, 0)
            for text, colour, side in (
                (
                    KEYS[self.key].kind.label if self.key in sketch.dimensions else "",
                    theme.INSTANT,
                    Qt.AlignmentFlag.AlignLeft,
                ),
                ("■ pinion" + " " * 18, QColor(theme.WHEELS[0]).darker(115).name(), Qt.AlignmentFlag.AlignRight),
                ("■ wheel", colours.faint, Qt.AlignmentFlag.AlignRight),
            ):
                painter.setPen(QColor(colour))
                painter.drawText(caption, side, text)
