"""The window's menus, and the commands that only they give."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox

from gearmesh.design.file import example_titles

from .dialogs.manual import Manual
from .frame import Frame
from .pages.capture import save_view
from .panels import Panels
from .qt import having
from .style import apply_style
from .widgets import questions

Keys = QKeySequence.StandardKey
_MANUAL = {
    "Duty": "sizing.md",
    "Pair": "window.md",
    "Contact": "load.md",
    "Strength": "strength.md",
    "Drive": "drive.md",
    "Drawing": "drawings.md",
    "Making": "making.md",
    "Rack": "design-file.md#rack",
    "Calculators": "load.md#calculators",
}
_STUDY_ANCHORS = {"Correlation": "correlate", "Synthesis": "synthesize", "Tolerances": "tolerance"}


class Menus(QObject):
    def __init__(self, window: Frame, panels: Panels) -> None:
        super().__init__(window)
        self._panels = panels
        self.window = window
        self.commands: dict[str, QAction] = {}  # by their words
        self._manual: Manual | None = None
        self._fill_file(window.menuBar().addMenu("&File"))
        self._fill_edit(window.menuBar().addMenu("&Edit"))
        self._fill_view(window.menuBar().addMenu("&View"))
        about = window.menuBar().addMenu("&Help")
        self._command(about, "&Manual", self._help, "F1")
        self._command(about, "&About gearmesh", self._about)

    def _command(self, menu: QMenu, text: str, run: Callable[[], Any], keys: Any = None) -> QAction:
        action = self.commands[text.replace("&", "").rstrip("…")] = menu.addAction(text)
        action.triggered.connect(lambda: run())
        if keys:
            action.setShortcuts(keys if isinstance(keys, list) else [keys])
        return action

    def _fill_file(self, menu: QMenu) -> None:
        window = self.window
        files = self.window.files
        self._command(menu, "&New from a duty…", partial(window.go_to, "Duty"), Keys.New)
        self._command(menu, "&Open…", files.browse, Keys.Open)
        menu.addMenu(files.recent_menu)
        gallery = menu.addMenu("Open an e&xample")
        for name, title in example_titles().items():
            self.commands[name] = self._command(gallery, title, partial(files.open, name))
        menu.addSeparator()
        self._command(menu, "&Save", files.save, Keys.Save)
        self._command(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._command(menu, "&Export…", window.export, "Ctrl+E")
        self._command(menu, "Save the view as a &picture…", partial(self._save_view, "PNG image (*.png)"), "Ctrl+P")
        self._command(menu, "Save the view as an an&imation…", partial(self._save_view, "GIF animation (*.gif)"))
        self._command(menu, "Save the view as a &film…", partial(self._save_view, "MP4 film (*.mp4)"))
        self._command(menu, "Save the scene as gl&TF…", partial(self._save_view, "Binary glTF (*.glb)"))
        menu.addSeparator()
        self._command(menu, "&Quit", window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        window = self.window
        strength = self.window.strength
        self._command(menu, "&Undo", partial(window.model.document.step, -1), Keys.Undo)
        self._command(menu, "&Redo", partial(window.model.document.step, 1), ["Ctrl+Shift+Z", "Ctrl+Y"])
        self._command(menu, "&Finish the wheels", window.design_panel.finishing.click, "Ctrl+Shift+F")
        self._command(menu, "&Mount the pair", window.drive.mount.click, "Ctrl+M")
        self._command(menu, "Ra&te the strength", strength.start, "Ctrl+R")
        automatic = self._command(menu, "Rate after each &edit", lambda: strength.follow_edits(automatic.isChecked()))
        having(automatic, checkable=True, checked=strength.by_itself)
        self._command(menu, "&Compute again", window.model.compute, "F5")

    def _fill_view(self, menu: QMenu) -> None:
        window = self.window
        menu.addActions([window.transport.play, window.transport.back, window.transport.forward])
        menu.addSeparator()
        for own in window.scene_view.menus:
            menu.addMenu(own)
        menu.addSeparator()
        menu.addActions([dock.toggleViewAction() for dock in window.docks])
        menu.addAction(window.scene_alone)
        self.commands["The scene alone"] = window.scene_alone
        self._command(menu, "&Reset the layout", self._panels.reset)
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self._command(menu, "&Dark theme", self._apply_theme, "Ctrl+D")
        having(dark, checkable=True, checked=QSettings().value("dark", system_is_dark, bool))
        self._apply_theme()

    def _apply_theme(self) -> None:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        self.window.model.restyle(colours=apply_style(application, self.commands["Dark theme"].isChecked()))

    def _save_view(self, file_kind: str) -> None:
        window = self.window
        if path := questions.ask_save_path(window, window.model.document.title, file_kind):
            window.transport.play.setChecked(False)
            window.pages.setCurrentIndex(0)
            with questions.reporting(window):
                save_view(window.scene_view, window.writer, path, lambda path: window.tell(f"Wrote {path}"))

    def _help(self) -> None:
        window = self.window
        self._manual = self._manual or Manual(window)
        study = window.studies.tabText(window.studies.currentIndex())
        of_the_study = f"studies.md#{_STUDY_ANCHORS.get(study, study.lower())}"
        self._manual.turn_to(_MANUAL.get(window.place, of_the_study))

    def _about(self) -> None:
        text = f"gearmesh {version('gearmesh')}: gear pairs on crossed shafts, after D. V. Ratov's model."
        questions.ask(self.window, text, questions.Button.Ok, QMessageBox.Icon.Information)
