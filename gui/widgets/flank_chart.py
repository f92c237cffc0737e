"""One flank unrolled flat, with its pattern."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from matplotlib import colormaps
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QColor, QLinearGradient, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from gearmesh.analysis.curves import indicator_range
from gearmesh.geometry.vectors import Array
from gearmesh.meshing.indicators import INDICATORS
from gearmesh.views import theme
from gearmesh.views.sheets.pattern import Pattern
from gearmesh.views.sheets.sheet import Map

from .chart import Chart
from .figure_view import paint_map


def polygons(outlines: Sequence[Array]) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for x, y in outlines:
        path.addPath(pg.arrayToQPath(np.append(x, x[0]), np.append(y, y[0])))
    return path


class FlankChart(Chart):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name}: along the face, mm")
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.getAxis("left").setStyle(tickLength=0)
        self.arcs, self.border, self.instant = self._shape(-3), self._shape(-1), self._shape(5)
        self.instant.setBrush(QColor(theme.INSTANT))
        self.instant.setPen(pg.mkPen(theme.INSTANT))
        self.patches: list[QGraphicsPathItem] = []
        self.paths: Any = pg.PlotCurveItem(pen=pg.mkPen("#ffffff", width=1, style=Qt.PenStyle.DashLine))
        self.overlaps: Any = pg.ScatterPlotItem(pen=None, brush=theme.INTERFERENCE, size=5, symbol="s")
        self.image: Any = None
        self.addItem(self.paths)
        self.addItem(self.overlaps)

    def _shape(self, depth: int) -> QGraphicsPathItem:
        item = QGraphicsPathItem()
        item.setPen(QPen(Qt.PenStyle.NoPen))
        item.setZValue(depth)
        self.addItem(item, ignoreBounds=True)
        return item

    def show_flank(self, pattern: Pattern, colours: theme.Theme) -> None:
        faces = [half.face for half in pattern.halves]
        bands = pattern.bands
        boxes = [
            np.array([face[[0, 1, 1, 0]], np.repeat([band.low, band.high], 2)]) for face in faces for band in bands
        ]
        self.colour(colours)
        self.arcs.setPath(polygons([box for box, band in zip(boxes, bands * len(faces), strict=True) if band.works]))
        self.arcs.setBrush(QColor(f"#60{theme.WHEELS[pattern.body][1:]}"))
        self.border.setPath(polygons(boxes))
        self.border.setPen(pg.mkPen(colours.faint))
        self.getAxis("left").setTicks(
            [[((band.low + band.high) / 2, band.name) for band in bands] + [(bands[-1].high, "tip")]]
        )
        self.setRange(xRange=(np.min(faces), np.max(faces)), yRange=(0, 1.04 * bands[-1].high), padding=0.02)

    def show_map(self, drawn: Map | None, limits: tuple[float, float]) -> None:
        if self.image:
            self.removeItem(self.image)
        self.image = drawn and paint_map(self, drawn, -2)
        if self.image:
            self.image.setLevels(limits)

    def show_pattern(self, pattern: Pattern, indicator: str) -> None:
        """A map under load takes the place of the total patches."""
        paths = [(half, path) for half in pattern.halves for path in half.solved.paths if indicator in INDICATORS]
        low, high = indicator_range(pattern.solved, indicator) if paths else (0, 1)
        ribbons = [(half, path, ribbon) for half, path in paths for ribbon in path.total_patch(pattern.body)]
        while len(self.patches) < len(ribbons):
            self.patches.append(self._shape(-2))
        for item in self.patches[len(ribbons) :]:
            item.setPath(QPainterPath())
        for item, (half, path, ribbon) in zip(self.patches, ribbons, strict=False):
            shares = (np.interp(ribbon.angle, path.angle, path.values[indicator]) - low) / (high - low)
            item.setPath(polygons([half.outline(ribbon)]))
            item.setBrush(_painted(half.flat(ribbon).mean(axis=-1), shares))
        lines = {
            name + ", lower half" * (half.half < 0): line
            for half in pattern.halves
            for name, line in half.centre_lines().items()
        }
        self.curves = {name: (line[0], line[1]) for name, line in lines.items()}
        self.columns = ("Along the face, mm", "From the root, mm")
        broken = [np.column_stack([line, [np.nan, np.nan]]) for line in lines.values()]
        self.paths.setData(*np.hstack([np.zeros((2, 0)), *broken]), connect="finite")
        self.overlaps.setData(*np.hstack([half.interference() for half in pattern.halves]))


def _painted(middles: Array, shares: Array) -> QBrush:
    """A gradient from a patch's first rung to its last."""
    travel = middles[:, -1] - middles[:, 0]
    gradient = QLinearGradient(QPointF(*middles[:, 0]), QPointF(*middles[:, -1]))
    along = np.clip(travel @ (middles - middles[:, :1]) / max(float(travel @ travel), 1e-12), 0, 1)
    every = 1 + len(along) // 24
    for place, colour in zip(along[::every], colormaps[theme.COLOUR_MAP](np.nan_to_num(shares[::every])), strict=True):
        gradient.setColorAt(place, QColor.fromRgbF(*colour))
    return QBrush(gradient)
