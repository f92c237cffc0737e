"""A worker's progress, with a button to cancel it."""

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from ..qt import having, plain_label, timer
from ..state.worker import Worker

PATIENCE = 250  # ms; to announce quicker work would only make the window flicker


class JobBar(QWidget):
    def __init__(self, worker: Worker, cancel: Callable[[], None] | None = None, keeps_room: bool = True) -> None:
        super().__init__()
        self.stage = plain_label(role="faint", wrap=False)
        self.bar = having(QProgressBar(), textVisible=False, maximumWidth=160, maximumHeight=12)
        self.cancel = having(QToolButton(), text="Cancel")
        self.cancel.clicked.connect(lambda: (cancel or worker.cancel)())
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.stage, self.bar, self.cancel):
            row.addWidget(widget)
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(keeps_room)  # or the views would jump as it comes and goes
        self.setSizePolicy(policy)
        self.hide()
        # Progress is shown by the clock and not as it comes, since each change repaints the window.
        self._clock = timer(self, PATIENCE, self._show_progress, once=False)
        self._latest = (0.0, "")
        worker.busy_changed.connect(self._follow)
        worker.progressed.connect(self._note)

    def _follow(self, busy: bool) -> None:
        if not busy:
            self._clock.stop()
            self.hide()
            self._note(0, "")
        elif not self._clock.isActive():
            self._clock.start()

    def _note(self, share: float, stage: str) -> None:
        self._latest = share, stage

    def _show_progress(self) -> None:
        share, stage = self._latest
        self.stage.setText(stage)
        self.bar.setUpdatesEnabled(False)  # or it would have the window painted at once, for itself alone
        self.bar.setValue(round(100 * share))
        self.bar.setUpdatesEnabled(True)
        self.show()
