"""The way from a duty to a drawing, always in sight, with a mark on each step."""

from typing import Literal

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QKeySequence, QPainter, QPixmap
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from ..qt import having, plain_label

State = Literal["open", "coming", "sound", "warned", "failed"]
STEPS = "Duty", "Pair", "Contact", "Strength", "Drive", "Drawing", "Making", "Export"
ASIDE = "Rack", "Studies", "Calculators"
_MARKS: dict[State, tuple[str, str, str]] = {
    "open": ("", "#8a94a3", "not done"),
    "coming": ("…", "#5b8fd6", "being worked on"),
    "sound": ("✓", "#2fa36b", "done, and sound"),
    "warned": ("!", "#d9940a", "done, with a warning"),
    "failed": ("✗", "#d63b3b", "not sound"),
}


def _icon(state: State) -> QIcon:
    sign, colour, _ = _MARKS[state]
    picture = QPixmap(48, 48)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        (pen := painter.pen()).setColor(QColor(colour))
        pen.setWidth(4)
        painter.setPen(pen)
        painter.setBrush(QColor(colour) if sign else Qt.BrushStyle.NoBrush)
        painter.drawEllipse(3, 3, 42, 42)
        (font := painter.font()).setPixelSize(32)
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(QColor("white"))
        painter.drawText(picture.rect(), Qt.AlignmentFlag.AlignCenter, sign)
    return QIcon(picture)


class PathBar(QToolBar):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        having(
            self,
            objectName="Path",
            windowTitle="Path",
            movable=False,
            iconSize=QSize(18, 18),
            contextMenuPolicy=Qt.ContextMenuPolicy.PreventContextMenu,
        )
        self.buttons: dict[str, QToolButton] = {}
        self.states: dict[str, State] = {}
        self._icons = {state: _icon(state) for state in _MARKS}
        for number, name in enumerate((*STEPS, *ASIDE), 1):
            if name == ASIDE[0]:
                self.invitation = self.addWidget(self._invitation_button())
                self.invitation.setVisible(False)
                (gap := QWidget()).setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
                self.addWidget(gap)
            elif name in STEPS[1:]:
                self.addWidget(plain_label("›", "faint", False))
            button = self.buttons[name] = having(QToolButton(), text=name, checkable=True)
            keys = f"Alt+{number}" if name in STEPS else f"F{5 + number - len(STEPS)}"
            having(
                button,
                shortcut=QKeySequence(keys),
                toolTip=keys,
                focusPolicy=Qt.FocusPolicy.TabFocus,
            )
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setProperty("role", "step")
            button.clicked.connect(lambda _=False, name=name: self.chosen.emit(name))
            self.addWidget(button)

    def _invitation_button(self) -> QToolButton:
        """For a user who named no design, and is shown an example."""
        button = having(QToolButton(), text="This is an example. Start from your own duty…")
        having(button, toolTip="Ctrl+N", focusPolicy=Qt.FocusPolicy.TabFocus)
        button.setProperty("role", "link")
        button.clicked.connect(lambda: self.chosen.emit("Duty"))
        return button

    def show_place(self, current: str) -> None:
        for name, button in self.buttons.items():
            button.setChecked(name == current)

    def show_states(self, states: dict[str, State]) -> None:
        for name, state in states.items() - self.states.items():
            button = self.buttons[name]
            button.setIcon(self._icons[state])
            having(
                button,
                toolTip=f"{name}: {_MARKS[state][2]} ({button.shortcut().toString()})",
                accessibleDescription=_MARKS[state][2],
            )
        self.states = states
