"""The normal section through the contact, moving with the turn."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF

from gearmesh.analysis.instant import touches
from gearmesh.analysis.mesh_section import MeshSection
from gearmesh.views import theme

from ..state.model import Model
from ..widgets.chart import View

_SHOWN = 2.1  # modules, from the contact to the nearer border


class SectionView(View):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.setMinimumWidth(150)
        self.setAccessibleName("The normal section through the contact")
        self._section: MeshSection | None = None
        self._teeth: list[tuple[int, QPolygonF]] = []
        self._normal: QPointF | None = None
        model.shapes_changed.connect(self.refresh)

    def redraw(self) -> None:
        """Not for the quick figures, which it would hold up."""
        if (shapes := self.model.shapes) and not (self._section and self._section.solved is shapes.solved):
            self._section = MeshSection(shapes.solved) if shapes.solved.bodies else None

    def mark_cursor(self) -> None:
        self._teeth = []
        self._normal = None
        if section := self._section:
            pair, cursor = section.solved.pair, self.model.cursor
            found = [each for each in touches(section.solved, cursor) if each.carries][:1]
            point = pair.mirror[:, 0] * found[0].point if found else pair.pitch_point[:, 0]
            for body in (0, 1):
                self._teeth += [
                    (body, pg.functions.arrayToQPolygonF(*(each / pair.module)))
                    for each in section.outlines(body, cursor, point)
                ]
            self._normal = (
                QPointF(*(section.axes(point) @ (pair.mirror[:, 0] * found[0].normal))[:2]) if found else None
            )
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = self.model.look.colours
        scale = min(self.width(), self.height()) / (2 * _SHOWN)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.background))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() / 2, self.height() / 2)
            painter.scale(scale, -scale)
            for body, outline in self._teeth:
                painter.setPen(QPen(QColor(theme.WHEELS[body]), 0))
                painter.setBrush(QColor(theme.WHEELS[body]))
                painter.drawPolygon(outline)
            painter.setPen(QPen(QColor(colours.text), 0))
            for _, outline in self._teeth:
                painter.drawPolyline(QPolygonF(outline.mid(1, outline.size() - 2)))
            if self._normal is not None:
                painter.setPen(pg.mkPen(theme.ACTION, width=2))
                painter.drawLine(self._normal * -0.9, self._normal * 0.9)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.INSTANT))
                painter.drawEllipse(QPointF(), 4 / scale, 4 / scale)
            painter.resetTransform()
            caption = QRectF(0, 0, self.width(), self.fontMetrics().height() + 6)
            painter.fillRect(caption, QColor(colours.background))
            painter.setPen(QColor(colours.text))
            painter.drawText(caption, Qt.AlignmentFlag.AlignCenter, "Normal section" if self._teeth else "No section")
