"""The design being edited: its values as typed, its file, and its history."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from gearmesh.design import text
from gearmesh.design.atomic import write_text
from gearmesh.design.file import design_text, find_design, read_design
from gearmesh.design.keys import merged
from gearmesh.design.model import KEYS, Design
from gearmesh.design.racks import DEFAULT_RACK
from gearmesh.design.resources import RESOURCES
from gearmesh.design.values import BadValueError

Values = dict[str, Any]


class Document(QObject):
    changed = Signal()  # the values
    replaced = Signal()  # by another design altogether
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.title = ""
        self.original = ""  # the text it was read from, whose comments a save keeps
        self._history: list[Values] = [{}]
        self._place = 0
        self._stored: Values | None = {}

    @property
    def values(self) -> Values:
        """A value that cannot be read is kept as typed, so that it can be mended."""
        return self._history[self._place]

    @property
    def modified(self) -> bool:
        return self.values != self._stored

    @property
    def can_undo(self) -> bool:
        return self._place > 0

    @property
    def can_redo(self) -> bool:
        return self._place < len(self._history) - 1

    def design(self) -> Design:
        return Design.from_values(self.values)

    def edit(self, changes: Mapping[str, Any], *, amend: bool = False) -> None:
        """`amend` joins this to the last edit, as the steps of one drag of a slider are."""
        if any(key.startswith("rack.") for key in changes) and not any(key.startswith("rack.") for key in self.values):
            changes = {"rack.name": None if "rack.file" in changes else DEFAULT_RACK, **changes}
        values = _parsed(merged(self.values, changes))
        if values != self.values:
            self._place += not amend
            self._history[self._place :] = [values]
            self.changed.emit()

    def step(self, by: int) -> None:
        """−1 undoes and +1 redoes."""
        if 0 <= self._place + by < len(self._history):
            self._place += by
            self.changed.emit()

    def start(
        self, values: Values, title: str, path: Path | None = None, original: str = "", stored: bool = False
    ) -> None:
        self._history = [_parsed(values)]
        self._place = 0
        self.title = title
        self.path = path
        self.original = original
        self._stored = self.values if stored else None
        self.replaced.emit()
        self.changed.emit()

    def open(self, source: str, changes: Mapping[str, Any] | None = None) -> None:
        """A shipped example opens with no path, so that saving asks for one."""
        path = find_design(source).resolve()
        own = None if path.is_relative_to(RESOURCES.resolve()) else path
        self.start(read_design(path, changes).values(), path.stem, own, text.read_text(path), stored=not changes)

    def save(self, path: Path) -> None:
        content = design_text(self.design(), path.parent, self.original)
        write_text(path, content)
        self.path, self.title, self.original, self._stored = path, path.stem, content, self.values
        self.saved.emit()


def _parsed(values: Mapping[str, Any]) -> Values:
    parsed = {key: value for key, value in values.items() if value is not None and key in KEYS}
    for key, value in parsed.items():
        with suppress(BadValueError):
            parsed[key] = KEYS[key].kind.parse(value)
    return parsed
