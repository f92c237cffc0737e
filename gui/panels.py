"""Which of the window's panels are in sight, and how that is remembered."""

from typing import Any

from PySide6.QtCore import QObject, QSettings, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QWidget

from .frame import Frame

# How many of Design and Results each page keeps. Those with results of their own take the panels' place.
_KEPT = {"Duty": 0, "Calculators": 0, "Drawing": 0, "Making": 0, "Studies": 1, "Strength": 1, "Drive": 1}


class Panels(QObject):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self.window = window
        window.scene_alone.toggled.connect(self._fold)
        self._first_layout = window.saveState()
        self._set_aside: list[QDockWidget] = []  # for the page in sight
        self._folded: list[QWidget] = []  # while the scene is alone
        window.pages.currentChanged.connect(self._make_room)

    def _make_room(self) -> None:
        for dock in self._set_aside:
            dock.show()
        unwanted = self.window.docks[_KEPT.get(self.window.place, 2) :]
        self._set_aside = [dock for dock in unwanted if not dock.isHidden()]
        for dock in self._set_aside:
            dock.hide()

    def _fold(self, is_alone: bool) -> None:
        window = self.window
        if is_alone:
            window.go_to("Contact" if window.place == "Contact" else "Pair")
            others = *window.docks, window.path, window.splitter.widget(1)
            self._folded = [each for each in others if each and not each.isHidden()]
        for widget in self._folded:
            widget.setHidden(is_alone)

    def _share_height(self) -> None:
        self.window.splitter.setSizes([5600, 4400] if self.window.height() < 900 else [6200, 3800])

    def reset(self) -> None:
        self.window.scene_alone.setChecked(False)
        self.window.restoreState(self._first_layout)
        self._share_height()

    def restore(self) -> None:
        window = self.window
        settings: Any = QSettings()
        room = window.screen().availableSize()
        window.resize(room.boundedTo(QSize(1760, 1040)))
        if window.height() == room.height():  # or the title would push the status bar off it
            window.setWindowState(Qt.WindowState.WindowMaximized)
        self._share_height()  # and no more: Qt crashes if the docks of an unseen, maximised window are restored twice
        for name, restore in (
            ("geometry", window.restoreGeometry),
            ("docks", window.restoreState),
            ("splitter", window.splitter.restoreState),
        ):
            if settings.contains(name):
                restore(settings.value(name))
        window.flat_views.setCurrentIndex(settings.value("flat_view", 0, int))

    def save(self) -> None:
        """As they stand beside the pair."""
        window = self.window
        self.window.scene_alone.setChecked(False)
        window.pages.setCurrentIndex(0)
        for name, value in {
            "geometry": window.saveGeometry(),
            "docks": window.saveState(),
            "splitter": window.splitter.saveState(),
            "flat_view": window.flat_views.currentIndex(),
        }.items():
            QSettings().setValue(name, value)
