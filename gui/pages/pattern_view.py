"""Both flanks unrolled flat, as a marking compound would show them, with sliders for the assembly errors."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QToolButton, QVBoxLayout

from gearmesh.analysis.curves import indicator_range, map_range
from gearmesh.analysis.instant import touches
from gearmesh.meshing.indicators import ASSEMBLY_ERRORS
from gearmesh.meshing.solved import Solved
from gearmesh.views.scene.stage import COLOURINGS
from gearmesh.views.sheets.loaded import flank_map
from gearmesh.views.sheets.pattern import Pattern
from gearmesh.views.sheets.readings import flank_reading
from gearmesh.views.sheets.sheet import figure

from ..qt import having, plain_label
from ..state.model import Model
from ..widgets.chart import View
from ..widgets.flank_chart import FlankChart, polygons
from ..widgets.sliders import ErrorSlider, TorqueSlider

if TYPE_CHECKING:
    from gearmesh.contact.loaded_mesh import LoadedMesh

_READING_WIDTHS = 23, 17, 21, 20, 19  # of the sliders, in proportion to their longest words


class PatternView(View):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.charts = [FlankChart("Pinion"), FlankChart("Wheel")]
        self.pinned = FlankChart("Pinned pinion")
        self._patterns: list[Pattern] = []
        self._is_pinned = False
        self.sliders = {error: ErrorSlider(model, error) for error in ASSEMBLY_ERRORS}
        self.caption = plain_label(role="faint")
        self.caption.setMinimumWidth(1)
        self.reset = having(QToolButton(), text="No errors")
        self.reset.clicked.connect(lambda: model.document.edit({each.key: None for each in self.sliders.values()}))
        column = QVBoxLayout(self)
        flanks = QHBoxLayout()
        controls = QGridLayout()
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
            controls.setColumnStretch(index, _READING_WIDTHS[index])
        controls.setHorizontalSpacing(6)
        top = QHBoxLayout()
        top.addWidget(self.caption, 1)
        top.addWidget(self.reset)
        column.addLayout(top)
        column.addLayout(flanks, 1)
        column.addLayout(controls)

    def pin(self, on: bool) -> None:
        """The pinion's pattern as it now is stays beside those to come, in the wheel's place."""
        self._is_pinned = on
        if on and self.model.solved:
            self._show_beside("Pinned", self.model.solved, self.model.loaded)
        self.refresh()

    def _show_beside(self, title: str, solved: Solved, loaded: "LoadedMesh | None") -> None:
        look = self.model.look
        pattern = Pattern(solved, 0)
        loaded = loaded if look.under_load else None
        limits = self._limits(solved, loaded)
        self.pinned.show_flank(pattern, look.colours)
        self.pinned.show_pattern(pattern, look.indicator)
        self.pinned.show_map(flank_map(loaded, look.indicator, 0) if loaded else None, limits)
        scale = f"{figure(limits[0])} to {figure(limits[1])} {COLOURINGS[look.indicator].unit}"
        self.pinned.label_axis("bottom", f"{title}: {scale}" if limits[1] > limits[0] else title)

    def _limits(self, solved: Solved, loaded: "LoadedMesh | None") -> tuple[float, float]:
        look = self.model.look
        if look.under_load:
            return map_range(loaded, look.indicator) if loaded else (0.0, 0.0)
        return indicator_range(solved, look.indicator)

    def _arrange_charts(self) -> None:
        """A pair with measured flanks has the drawn one's pattern beside its own, unless another is pinned."""
        results = self.model.results
        if results and results.drawn and not self._is_pinned:
            self._show_beside("As drawn", results.drawn, results.drawn_loaded)
        has_other = self._is_pinned or bool(results and results.drawn)
        self.pinned.setVisible(has_other)
        self.charts[1].setVisible(not has_other)

    def _read(self, body: int, at: QPointF) -> None:
        if self._patterns and self._patterns[body].solved is self.model.solved:
            place = self.charts[body].getViewBox().mapSceneToView(at)
            look = self.model.look
            loaded = self.model.loaded if look.under_load else None
            self.model.pointed_at.emit(
                flank_reading(self._patterns[body], place.x(), place.y(), look.indicator, loaded)
            )

    def redraw(self) -> None:
        assert self.model.solved
        look = self.model.look
        self._patterns = [Pattern(self.model.solved, body) for body in (0, 1)]
        for body, chart in enumerate(self.charts):
            chart.show_flank(pattern := self._patterns[body], look.colours)
            chart.show_pattern(pattern, look.indicator)
        loaded = self.model.loaded or self.model.rough if look.under_load else None
        label, unit = COLOURINGS[look.indicator]
        low, high = self._limits(self.model.solved, loaded)
        self._arrange_charts()
        for body, chart in enumerate(self.charts):
            chart.show_map(flank_map(loaded, look.indicator, body) if loaded else None, (low, high))
        scale = f"{figure(low)} to {figure(high)} {unit}. Pink touches now."
        if loaded and loaded is self.model.rough:
            scale = f"roughly, up to {figure(high)} {unit}."
        caption = f"{label}: {scale if loaded or not look.under_load else 'not solved yet.'}"
        solved = self.model.solved
        if solved.edge_contact and solved.clearance:
            edge = f"An edge carries, in red: {solved.clearance.carrying_edge.words}. "
            caption = edge + caption * bool(solved.paths or loaded)
        elif not (solved.paths or loaded):
            caption = "The working flanks do not touch."
        self.caption.setText(caption)

    def mark_cursor(self) -> None:
        assert self.model.solved
        solved, loaded, cursor = self.model.solved, self.model.loaded, self.model.cursor
        for body, (chart, pattern) in enumerate(zip(self.charts, self._patterns, strict=True)):
            outlines = []
            opacity = 0.7 if self.model.look.under_load else 0.35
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
