"""The main window's menus and shortcuts."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from gearmesh.design.file import example_titles

from .qt import having
from .widgets import questions

if TYPE_CHECKING:
    from .window import Window

Keys = QKeySequence.StandardKey


def _about(window: "Window") -> None:
    text = f"gearmesh {version('gearmesh')}: gear pairs on crossed shafts, after D. V. Ratov's model."
    questions.ask(window, text, questions.Button.Ok, QMessageBox.Icon.Information)


def build_menus(window: "Window") -> dict[str, QAction]:
    """Returns the commands by their words, and the examples' also by name."""
    commands = dict[str, QAction]()

    def command(menu: QMenu, text: str, run: Callable[[], Any], keys: Any = None) -> QAction:
        action = commands[text.replace("&", "").rstrip("…")] = menu.addAction(text)
        action.triggered.connect(lambda: run())
        if keys:
            action.setShortcuts(keys if isinstance(keys, list) else [keys])
        return action

    files, document = window.files, window.model.document
    file, edit, view, about = (window.menuBar().addMenu(title) for title in ("&File", "&Edit", "&View", "&Help"))
    command(file, "&New…", partial(window.go_to, "Duty"), Keys.New)
    command(file, "&Open…", files.browse, Keys.Open)
    file.addMenu(files.recent_menu)
    gallery = file.addMenu("Open an e&xample")
    for name, title in example_titles().items():
        commands[name] = command(gallery, title, partial(files.open, name))
    file.addSeparator()
    command(file, "&Save", files.save, Keys.Save)
    command(file, "Save &as…", files.save_as, "Ctrl+Shift+S")
    file.addSeparator()
    command(file, "&Export…", window.export, "Ctrl+E")
    command(file, "Save the view as a &picture…", partial(window.capture, "PNG image (*.png)"), "Ctrl+P")
    command(file, "Save the view as an an&imation…", partial(window.capture, "GIF animation (*.gif)"))
    file.addSeparator()
    command(file, "&Quit", window.close, "Ctrl+Q")
    command(edit, "&Undo", partial(document.step, -1), Keys.Undo)
    command(edit, "&Redo", partial(document.step, 1), ["Ctrl+Shift+Z", "Ctrl+Y"])
    command(edit, "&Finish the wheels", window.design_panel.finishing.click, "Ctrl+Shift+F")
    command(edit, "Ra&te the strength", window.strength.start, "Ctrl+R")
    automatic = command(edit, "Rate after each &edit", lambda: window.strength.follow_edits(automatic.isChecked()))
    having(automatic, checkable=True, checked=window.strength.by_itself)
    command(edit, "&Compute again", window.model.compute, "F5")
    view.addActions([window.transport.play, window.transport.back, window.transport.forward])
    view.addSeparator()
    for menu in window.scene_view.menus:
        view.addMenu(menu)
    view.addSeparator()
    view.addActions([dock.toggleViewAction() for dock in window.docks])
    command(view, "&Reset the layout", window.reset_layout)
    command(view, "&Dark theme", window.apply_theme, "Ctrl+D").setCheckable(True)
    command(about, "&Manual", window.open_manual, "F1")
    command(about, "&About gearmesh", partial(_about, window))
    return commands
