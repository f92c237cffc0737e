"""Both flanks unrolled flat, as a marking compound would show them, with sliders for the assembly errors."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from matplotlib import colormaps
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QColor, QLinearGradient, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem, QGridLayout, QHBoxLayout, QSlider, QToolButton, QVBoxLayout

from gearmesh.analysis.curves import error_ranges, indicator_range, map_range
from gearmesh.analysis.instant import touches
from gearmesh.design.model import KEYS
from gearmesh.geometry.vectors import Array
from gearmesh.meshing.indicators import ASSEMBLY_ERRORS, INDICATORS
from gearmesh.views import theme
from gearmesh.views.scene.stage import COLOURINGS
from gearmesh.views.sheets.loaded import flank_map
from gearmesh.views.sheets.pattern import Pattern
from gearmesh.views.sheets.readings import flank_reading
from gearmesh.views.sheets.sheet import Map, figure

from ..qt import having, plain_label
from ..state.model import Model
from ..widgets.chart import Chart, View
from ..widgets.figure_view import paint_map

_NOTCHES = 100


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
        faces, bands = [half.face for half in pattern.halves], pattern.bands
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


class ErrorSlider(QSlider):
    def __init__(self, model: Model, error: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        having(self, minimum=-_NOTCHES, maximum=_NOTCHES)
        self.model, self.error, self.key = model, error, f"errors.{error}"
        self.reading = plain_label(wrap=False)
        self.reading.setMinimumWidth(1)
        self._notch, self._moved = 0.001, False
        self.setToolTip(KEYS[self.key].kind.help)
        self.setAccessibleName(f"{KEYS[self.key].kind.label} error")
        self.valueChanged.connect(self._slide)
        self.sliderReleased.connect(lambda: setattr(self, "_moved", False))
        model.document.changed.connect(self._follow)
        model.figures_changed.connect(self._follow)

    def _slide(self, notches: int) -> None:
        """One drag is one step of undo."""
        amend, self._moved = self._moved, self.isSliderDown()
        self.model.document.edit({self.key: round(notches * self._notch, 9) or None}, amend=amend)

    def _follow(self) -> None:
        value = self.model.document.values.get(self.key, 0.0)
        if isinstance(value, float):
            label = self.error.removesuffix("_axial").rpartition("_")[2].capitalize()
            if self.error == "center_distance" and self.model.solved and self.model.solved.pair.is_tapered:
                label = "Offset"
            self.reading.setText(f"{label} {value:+g} {ASSEMBLY_ERRORS[self.error]}")
            if self.model.solved and not self.isSliderDown():
                self._notch = max(error_ranges(self.model.solved.pair)[self.error], abs(value)) / _NOTCHES
                self.blockSignals(True)
                self.setValue(round(value / self._notch))
                self.blockSignals(False)


class TorqueSlider(QSlider):
    """From a quarter to four times the torque that the design had when the hand came."""

    def __init__(self, model: Model) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        having(self, minimum=-_NOTCHES, maximum=_NOTCHES, accessibleName="Torque", toolTip="The torque at the pinion")
        self.model = model
        self.reading = plain_label(wrap=False)
        self.reading.setMinimumWidth(1)
        self._middle = self._own = 0.0
        self._moved = False
        self.valueChanged.connect(self._slide)
        self.sliderReleased.connect(lambda: setattr(self, "_moved", False))
        model.figures_changed.connect(self._follow)

    def _slide(self, notches: int) -> None:
        amend, self._moved = self._moved, self.isSliderDown()
        if self._middle:
            self._own = float(f"{self._middle * 4 ** (notches / _NOTCHES):.3g}")
            self.model.document.edit({"load.torque": self._own, "load.power": None}, amend=amend)

    def _follow(self) -> None:
        assert self.model.solved
        torque = self.model.solved.duty.torque
        self.reading.setText(f"Torque {figure(torque)} N·m")
        if torque != self._own and not self.isSliderDown():
            self._middle = self._own = torque
            self.blockSignals(True)
            self.setValue(0)
            self.blockSignals(False)


class PatternView(View):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.charts = [FlankChart("Pinion"), FlankChart("Wheel")]
        self.pinned = FlankChart("Pinned pinion")
        self._patterns: list[Pattern] = []
        self.sliders = {error: ErrorSlider(model, error) for error in ASSEMBLY_ERRORS}
        self.caption = plain_label(role="faint", wrap=False)
        self.caption.setMinimumWidth(1)
        reset = having(QToolButton(), text="No errors")
        reset.clicked.connect(lambda: model.document.edit({slider.key: None for slider in self.sliders.values()}))
        column, flanks, controls = QVBoxLayout(self), QHBoxLayout(), QGridLayout()
        column.setContentsMargins(4, 2, 4, 2)
        column.setSpacing(2)
        for body, chart in enumerate(self.charts):
            flanks.addWidget(chart)
            chart.scene().sigMouseMoved.connect(partial(self._read, body))
        self.torque = TorqueSlider(model)
        sliders: list[ErrorSlider | TorqueSlider] = [*self.sliders.values(), self.torque]
        flanks.insertWidget(0, self.pinned)
        self.pinned.hide()
        for index, slider in enumerate(sliders):
            slider.sliderPressed.connect(partial(model.hold, True))
            slider.sliderReleased.connect(partial(model.hold, False))
            controls.addWidget(slider.reading, 0, index)
            controls.addWidget(slider, 1, index)
            controls.setColumnStretch(index, 3 if index == 1 else 4)
        controls.setHorizontalSpacing(10)
        top = QHBoxLayout()
        top.addWidget(self.caption, 1)
        top.addWidget(reset)
        column.addLayout(top)
        column.addLayout(flanks, 1)
        column.addLayout(controls)

    def pin(self, on: bool) -> None:
        """The pinion's pattern as it now is stays beside those to come, in the wheel's place."""
        model, look = self.model, self.model.look
        if on and model.solved:
            pattern = Pattern(model.solved, 0)
            loaded = model.loaded if look.under_load else None
            self.pinned.show_flank(pattern, look.colours)
            self.pinned.show_pattern(pattern, look.indicator)
            limits = (
                map_range(loaded, look.indicator)
                if loaded
                else indicator_range(model.solved, "peak_pressure" if look.under_load else look.indicator)
            )
            self.pinned.show_map(flank_map(loaded, look.indicator, 0) if loaded else None, limits)
            scale = f"{figure(limits[0])} to {figure(limits[1])} {COLOURINGS[look.indicator].unit}"
            self.pinned.getAxis("bottom").setLabel(f"Pinned pinion: {scale}")
        self.pinned.setVisible(on)
        self.charts[1].setVisible(not on)

    def _read(self, body: int, at: QPointF) -> None:
        if self._patterns and self._patterns[body].solved is self.model.solved:
            place, look = self.charts[body].getViewBox().mapSceneToView(at), self.model.look
            loaded = self.model.loaded if look.under_load else None
            self.model.pointed_at.emit(
                flank_reading(self._patterns[body], place.x(), place.y(), look.indicator, loaded)
            )

    def redraw(self) -> None:
        assert self.model.solved
        look, self._patterns = self.model.look, [Pattern(self.model.solved, body) for body in (0, 1)]
        for body, chart in enumerate(self.charts):
            chart.show_flank(pattern := self._patterns[body], look.colours)
            chart.show_pattern(pattern, look.indicator)
        loaded = self.model.loaded or self.model.rough if look.under_load else None
        label, unit = COLOURINGS[look.indicator]
        if look.under_load:
            low, high = map_range(loaded, look.indicator) if loaded else (0.0, 0.0)
        else:
            low, high = indicator_range(self.model.solved, look.indicator)
        for body, chart in enumerate(self.charts):
            chart.show_map(flank_map(loaded, look.indicator, body) if loaded else None, (low, high))
        scale = f"{figure(low)} (violet) to {figure(high)} (yellow) {unit}. Pink: in contact now."
        if loaded and loaded is self.model.rough:
            scale = f"roughly, up to {figure(high)} {unit}."
        caption = f"{label}: {scale if loaded or not look.under_load else 'not solved yet.'}"
        solved = self.model.solved
        if solved.edge_contact and solved.clearance and not loaded:
            caption = f"An edge carries: {solved.clearance.carrying_edge.words}. " + caption * bool(solved.paths)
        elif not (solved.paths or loaded):
            caption = "The working flanks do not touch."
        self.caption.setText(caption)

    def mark_cursor(self) -> None:
        assert self.model.solved
        solved, loaded, cursor = self.model.solved, self.model.loaded, self.model.cursor
        for body, (chart, pattern) in enumerate(zip(self.charts, self._patterns, strict=True)):
            outlines, opacity = [], 0.7 if self.model.look.under_load else 0.35
            for index, half in enumerate(pattern.halves):
                if self.model.look.under_load:
                    ribbons = loaded.halves[index].patches(body, cursor) if loaded else []
                    outlines += [
                        half.outline(each) for each in ribbons if abs(each.angle[0] - cursor) < solved.driving.pitch / 2
                    ]
                else:
                    own = [touch for touch in touches(half.solved, cursor) if abs(touch.angle - cursor) < 1e-9]
                    outlines += [half.outline(touch.patch(body)) for touch in own]
                    opacity = 1.0 if any(touch.carries for touch in own) else opacity
            chart.instant.setPath(polygons(outlines))
            chart.instant.setOpacity(opacity)
