"""Opening and saving designs, with the questions that go with it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QWidget

from gearmesh.design.model import Design

from ..state.document import Document
from ..widgets import questions
from ..widgets.questions import Button

_RECENT = 8


def finish_typing() -> None:
    """A shortcut does not move the focus, so a value still being typed would be left out."""
    if isinstance(editor := QApplication.focusWidget(), QLineEdit):
        editor.editingFinished.emit()


class Files(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self.recent_menu = QMenu("Open &recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)

    def may_discard(self) -> bool:
        finish_typing()
        if not self._document.modified:
            return True
        answer = questions.ask(
            self._window,
            f"Save the changes to {self._document.title}?",
            Button.Save | Button.Discard | Button.Cancel,
        )
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def start(self, design: Design) -> bool:
        if wanted := self.may_discard():
            self._document.start(design.values(), "untitled")
        return wanted

    def browse(self) -> None:
        if path := questions.ask_open_path(self._window, questions.DESIGN_FILES):
            self.open(str(path))

    def open(self, source: str) -> None:
        if self.may_discard():
            with questions.reporting(self._window):
                self._document.open(source)
                self._remember()

    def save(self) -> bool:
        return self._save(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = questions.ask_save_path(self._window, self._document.title, questions.DESIGN_FILES)
        return path is not None and self._save(path)

    def _save(self, path: Path) -> bool:
        finish_typing()
        with questions.reporting(self._window):
            self._document.save(path)
            self._remember()
            return True
        return False

    @staticmethod
    def recent() -> list[str]:
        stored = QSettings().value("recent") or []
        return [stored] if isinstance(stored, str) else list(stored)

    def _remember(self) -> None:
        if self._document.path:
            QSettings().setValue("recent", list(dict.fromkeys([str(self._document.path), *self.recent()]))[:_RECENT])

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for name in self.recent():
            self.recent_menu.addAction(name.replace("&", "&&"), partial(self.open, name))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("None yet").setEnabled(False)
