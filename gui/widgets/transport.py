"""Play, pause, step and scrub."""

from math import degrees

from PySide6.QtCore import QElapsedTimer, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QToolButton, QWidget

from ..qt import having, plain_label, timer
from ..state.model import Model

_NOTCHES = 1000
_STEP = 1 / 24  # pitches
_SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0)  # pitches a second


class Transport(QWidget):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        self._clock = QElapsedTimer()
        self._timer = timer(self, 16, self._tick, once=False)
        self.play = having(self._action("Play", "Ctrl+Space"), checkable=True)
        self.back = having(self._action("Step back", "Ctrl+,"), iconText="◀")
        self.forward = having(self._action("Step forward", "Ctrl+."), iconText="▶")
        self.play.toggled.connect(self._run)
        self.back.triggered.connect(lambda: self._step(-_STEP))
        self.forward.triggered.connect(lambda: self._step(_STEP))
        self.slider = having(QSlider(Qt.Orientation.Horizontal), maximum=_NOTCHES, singleStep=5, pageStep=50)
        self.slider.setToolTip("The pinion's angle from mid-mesh, while one tooth passes through")
        self.slider.setAccessibleName("Pinion angle")
        self.slider.valueChanged.connect(self._scrub)
        self.reading = plain_label(wrap=False)
        self.reading.setFixedWidth(self.reading.fontMetrics().horizontalAdvance("Pinion −8888.88°"))
        self.speed = having(QComboBox(), toolTip="Speed of the animation", accessibleName="Speed of the animation")
        for speed in _SPEEDS:
            self.speed.addItem(f"{speed:g} teeth/s", speed)
        self.speed.setCurrentIndex(2)

        row = QHBoxLayout(self)
        row.setContentsMargins(4, 3, 4, 3)
        row.setSpacing(4)
        for action in (self.play, self.back, self.forward):
            row.addWidget(button := having(QToolButton(), minimumWidth=54 if action is self.play else 0))
            button.setDefaultAction(action)
        row.addWidget(self.slider, 1)
        row.addWidget(self.reading)
        row.addWidget(self.speed)
        model.cursor_moved.connect(self._follow)
        model.figures_changed.connect(self._follow)

    def _action(self, text: str, keys: str) -> QAction:
        return having(QAction(text, self), shortcut=QKeySequence(keys), toolTip=f"{text} ({keys})")

    def _run(self, playing: bool) -> None:
        self.play.setText("Pause" if playing else "Play")
        self._clock.start()
        self._timer.start() if playing else self._timer.stop()

    def _tick(self) -> None:
        # More than half a pitch a frame would look like turning backwards.
        self.model.advance(min(self._clock.restart() / 1000 * self.speed.currentData(), 0.3))

    def _step(self, pitches: float) -> None:
        self.play.setChecked(False)
        self.model.advance(pitches)

    def _scrub(self, notch: int) -> None:
        start, end = self.model.span
        self.play.setChecked(False)
        self.model.move_cursor(start + (end - start) * notch / _NOTCHES)

    def _follow(self) -> None:
        start, end = self.model.span
        self.slider.blockSignals(True)
        self.slider.setValue(round(_NOTCHES * (self.model.cursor - start) / (end - start)))
        self.slider.blockSignals(False)
        self.reading.setText(f"Pinion {round(degrees(self.model.cursor - self.model.middle), 2) + 0.0:+.2f}°")
