"""One editor for one value, built from what the design model says of it."""

import re
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QCompleter, QGridLayout, QHBoxLayout, QLineEdit, QWidget

from gearmesh.design.errors import DesignError
from gearmesh.design.stated import Stated
from gearmesh.design.units import OTHER_UNITS
from gearmesh.design.values import Choice, Flag, Kind, Number, Text, Two

from ..qt import having, plain_label, restyled
from .words import in_words


def typed(value: Any, figures: int = 10) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):  # a shaft's steps, or its bearings
        is_table = any(isinstance(part, tuple | list) for part in value)
        return ("; " if is_table else ", ").join(typed(part, figures) for part in value)
    if isinstance(value, Stated):
        return value.stated
    return "" if value is None else f"{round(value, 12) + 0.0:.{figures}g}" if isinstance(value, float) else str(value)


_WITH_A_UNIT = re.compile(r".*\d\s*[^\d\s.,]+\.?$")


class Field(QObject):
    """A row of a grid: label, editors and unit, with a line under it for what is wrong."""

    edited = Signal(object)  # None leaves the value out
    entered = Signal(str)  # its help
    focused = Signal()

    def __init__(self, grid: QGridLayout, kind: Kind, words: tuple[str, ...] = (), label: str = "") -> None:
        super().__init__(grid)
        self.kind = kind
        self._automatic = (None, None)
        self._last_edited = 0
        choices: tuple[Any, ...] = (
            kind.words if isinstance(kind, Choice) else (True, False) if isinstance(kind, Flag) else words
        )
        self.editors: list[Any] = (
            [self._choice(choices)] if choices else [self._line() for _ in range(1 + isinstance(kind, Two))]
        )
        self.label = plain_label(label or kind.label, wrap=False)
        self.label.setBuddy(self.editors[0])
        self._usual_unit = getattr(kind, "unit", "").replace("modules", "× m")
        self.unit = plain_label(self._usual_unit, "faint", False)
        self.problem = plain_label(role="problem")
        self.problem.hide()
        self.help = f"{kind.label}: {kind.help}" + (
            "" if isinstance(kind, Text | Choice | Flag) else f" Range: {kind.allowed}."
        )
        if getattr(kind, "unit", "") == "mm":
            self.help += " Inches too: 1.25 in."
        if others := OTHER_UNITS.get(getattr(kind, "unit", "")):
            self.help += f" Units: {', '.join(others)}."
        if isinstance(kind, Two) and kind.by_wheel:
            self.help += " Left: pinion, right: wheel."
        row = grid.rowCount()
        boxes = QHBoxLayout()
        boxes.setSpacing(3)
        for editor in self.editors:
            boxes.addWidget(editor)
            editor.setAccessibleName(label or kind.label)
        for editor, wheel in (
            zip(self.editors, ("pinion", "wheel"), strict=False) if isinstance(kind, Two) and kind.by_wheel else ()
        ):
            editor.setAccessibleName(f"{kind.label}, {wheel}")
            editor.setProperty("wheel", wheel)
        for widget in (self.label, *self.editors):
            widget.setToolTip(f"<p>{self.help}</p>")
            widget.installEventFilter(self)
        grid.addWidget(self.label, row, 0)
        grid.addLayout(boxes, row, 1)
        grid.addWidget(self.unit, row, 2)
        grid.addWidget(self.problem, row + 1, 0, 1, 3)
        grid.setColumnStretch(1, 1)

    def _line(self) -> QLineEdit:
        editor = having(QLineEdit(), minimumWidth=48)
        if isinstance(self.kind, Number) and self.kind.words:
            editor.setCompleter(
                QCompleter(
                    list(self.kind.words),
                    editor,
                    completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion,
                )
            )
        editor.editingFinished.connect(self.commit)
        editor.textChanged.connect(self._show_unit)
        return editor

    def _show_unit(self) -> None:
        """Not beside figures that have their own, as 60 HRC or 1.25 in have."""
        have_their_own = all(_WITH_A_UNIT.match(editor.text()) for editor in self.editors)
        self.unit.setText("" if have_their_own else self._usual_unit)

    def _choice(self, words: tuple[str | bool, ...]) -> QComboBox:
        editor = having(
            QComboBox(),
            minimumContentsLength=6,
            sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon,
        )
        editor.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for word in (None, *words):
            editor.addItem(typed(word) or "auto", word)
        editor.activated.connect(lambda: self.edited.emit(self.value))
        return editor

    def name_choices(self, names: Mapping[str, str]) -> None:
        """In words, where the choices are keys."""
        editor, default = self.editors[0], self._automatic[0]
        for index in range(1, editor.count()):
            editor.setItemText(index, names.get(editor.itemData(index), editor.itemText(index)))
        self.show_automatic(names.get(default or "", default), False)
        editor.view().setMinimumWidth(editor.view().sizeHintForColumn(0) + 24)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.Enter):
            self.entered.emit(self.help)
        if event.type() == QEvent.Type.FocusIn:
            self.focused.emit()
        # Once a value is entered, undo belongs to the design and not to the text in its box.
        if isinstance(event, QKeyEvent) and isinstance(watched, QLineEdit) and not watched.isModified():
            history = event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
            if history or event.keyCombination() == QKeySequence("Ctrl+Y")[0]:  # type: ignore[index]
                event.ignore()
                return True
        # Scrolling the panel must not change a choice that the pointer happens to cross.
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QComboBox) and not watched.hasFocus():
            event.ignore()
            return True
        return False

    @property
    def value(self) -> Any:
        if isinstance(self.editors[0], QComboBox):
            return self.editors[0].currentData()
        texts = [editor.text().strip() for editor in self.editors]
        if not any(texts):
            return None
        if not isinstance(self.kind, Two):
            return texts[0]
        if self.kind.words:
            # A word stands for both values, until a figure is typed beside it.
            last = texts[self._last_edited]
            if last[:1].isalpha():
                return last
            texts = ["" if text[:1].isalpha() else text for text in texts]
        # The box left empty follows the other, or keeps what was chosen for it.
        spare = ["".join(texts)] * 2 if self.kind.one_serves_both else map(typed, self._automatic)
        return tuple(text or other for text, other in zip(texts, spare, strict=True))

    def commit(self) -> None:
        if changed := [editor for editor in self.editors if isinstance(editor, QLineEdit) and editor.isModified()]:
            self._last_edited = self.editors.index(changed[-1])
            emptied = any(not editor.text().strip() for editor in changed)
            for editor in changed:
                editor.setModified(False)
            self.edited.emit(None if emptied else self.value)

    def _each(self, value: Any) -> list[Any]:
        return list(value) if isinstance(value, tuple | list) and len(self.editors) > 1 else [value] * len(self.editors)

    def show_value(self, value: Any) -> None:
        for editor, part in zip(self.editors, self._each(value), strict=False):
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(max(editor.findData(part), 0))
            elif not editor.isModified() and editor.text() != typed(part):
                editor.setText(typed(part))
                editor.setCursorPosition(0)

    def show_automatic(self, value: Any, chosen: bool) -> None:
        """What stands in while the value is left out: a default, or one that the program `chosen`."""
        self._automatic = tuple(self._each(value))
        for editor, part in zip(self.editors, self._automatic, strict=False):
            text = typed(part, 6 if len(self.editors) == 1 else 4)
            if isinstance(editor, QComboBox):
                editor.setItemText(0, f"{text} ({'auto' if chosen else 'default'})" if text else "auto")
            else:
                editor.setPlaceholderText(f"auto {text}" if chosen and text and len(self.editors) == 1 else text)
                restyled(editor, "chosen", chosen)

    def show_problem(self, error: DesignError | None) -> None:
        self.problem.setText(in_words(f"{error.cause[0].upper()}{error.cause[1:]}. {error.cure}.") if error else "")
        self.problem.setVisible(error is not None)
        for editor in self.editors:
            restyled(editor, "bad", error is not None)

    def set_visible(self, visible: bool) -> None:
        if self.label.isHidden() == visible:
            for widget in (self.label, self.unit, *self.editors):
                widget.setVisible(visible)


def field_grid(parent: QWidget | None = None) -> QGridLayout:
    grid = QGridLayout(parent) if parent else QGridLayout()
    grid.setContentsMargins(8, 2, 6, 6)
    grid.setHorizontalSpacing(6)
    grid.setVerticalSpacing(3)
    return grid
