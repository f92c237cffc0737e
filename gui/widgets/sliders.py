"""Sliders for the assembly errors and the torque. One drag is one step of undo."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from gearmesh.analysis.curves import error_ranges
from gearmesh.design.model import KEYS
from gearmesh.meshing.indicators import ASSEMBLY_ERRORS
from gearmesh.views.sheets.sheet import figure

from ..qt import having, plain_label
from ..state.model import Model

_NOTCHES = 100


class ErrorSlider(QSlider):
    def __init__(self, model: Model, error: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        having(self, minimum=-_NOTCHES, maximum=_NOTCHES)
        self.model = model
        self.error = error
        self.key = f"errors.{error}"
        self.reading = plain_label(wrap=False)
        self.reading.setMinimumWidth(1)
        self._notch = 0.001
        self._moved = False
        self.setToolTip(KEYS[self.key].kind.help)
        self.setAccessibleName(f"{KEYS[self.key].kind.label} error")
        self.valueChanged.connect(self._slide)
        self.sliderReleased.connect(lambda: setattr(self, "_moved", False))
        model.document.changed.connect(self._follow)
        model.figures_changed.connect(self._follow)

    def _slide(self, notches: int) -> None:
        amend = self._moved
        self._moved = self.isSliderDown()
        self.model.document.edit({self.key: round(notches * self._notch, 9) or None}, amend=amend)

    def _follow(self) -> None:
        value = self.model.document.values.get(self.key, 0.0)
        if isinstance(value, float):
            label = self.error.removesuffix("_axial").rpartition("_")[2].capitalize()
            if self.error == "center_distance" and self.model.solved and self.model.solved.pair.is_tapered:
                label = "Offset"
            self.reading.setText(f"{label} {value:+g} {ASSEMBLY_ERRORS[self.error]}".replace(" °", "°"))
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
        amend = self._moved
        self._moved = self.isSliderDown()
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
