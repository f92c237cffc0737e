"""Long work off the window's thread. A later job supersedes an earlier one."""

import threading
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, Signal

from gearmesh.design.errors import DesignError
from gearmesh.design.progress import Progress

from .repaints import TURNS_HELD

# Turns of the event loop: a chart is painted, refits itself to its new axes, and is painted again.
# Counted, because a window with turning wheels never runs out of paints.
_PAINTING_TURNS = 3 + 2 * TURNS_HELD


class CancelledError(Exception):
    """Raised inside a job, from its progress callback."""


class _Painted(QEvent):
    """Arrives after the repaints that are due, which Qt posts at low priority, and also if there are none."""

    PRIORITY = Qt.EventPriority.LowEventPriority.value - 1

    def __init__(self, job: threading.Event, run: Callable[[], None], turns: int) -> None:
        super().__init__(QEvent.Type.User)
        self.job = job
        self.run = run
        self.turns = turns


class Worker(QObject):
    """Runs one job at a time. Only the newest job is ever heard from, and always on the window's thread."""

    progressed = Signal(float, str)
    busy_changed = Signal(bool)
    failed = Signal(object)  # a DesignError
    _reported = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._threads = ThreadPoolExecutor(1, "gearmesh")
        self._current: threading.Event | None = None
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, job: Callable[[Progress], Any], done: Callable[[Any], None], after_painting: bool = False) -> None:
        """Busy from now on. A job may wait for the window, which paints sooner with the interpreter to itself."""
        if self._current:
            self._current.set()
        cancelled = self._current = threading.Event()

        def progress(share: float, stage: str) -> None:
            if cancelled.is_set():
                raise CancelledError
            self._reported.emit(cancelled, lambda: self.progressed.emit(share, stage))

        def run() -> None:
            if cancelled.is_set():
                return
            try:
                outcome = job(progress)
                receiver = done
            except CancelledError:
                return
            except DesignError as error:
                outcome = error
                receiver = self.failed.emit
            except Exception as error:
                traceback.print_exc()
                outcome = DesignError("gearmesh", f"the computation failed ({error!r})", "Please report it")
                receiver = self.failed.emit
            self._reported.emit(cancelled, lambda: self._finish(receiver, outcome))

        if after_painting:
            QCoreApplication.postEvent(self, _Painted(cancelled, run, _PAINTING_TURNS), _Painted.PRIORITY)
        else:
            self._threads.submit(run)
        self.busy_changed.emit(True)

    def customEvent(self, event: QEvent) -> None:
        if isinstance(event, _Painted) and event.job is self._current:
            if event.turns > 1:
                QCoreApplication.postEvent(self, _Painted(event.job, event.run, event.turns - 1), _Painted.PRIORITY)
            else:
                self._threads.submit(event.run)

    def _deliver(self, job: threading.Event, report: Callable[[], None]) -> None:
        if job is self._current:
            report()

    def _finish(self, receiver: Callable[[Any], None], outcome: Any) -> None:
        self._current = None
        receiver(outcome)
        self.busy_changed.emit(self.busy)

    def cancel(self) -> None:
        if self._current:
            self._current.set()
            self._current = None
            self.busy_changed.emit(False)

    def close(self) -> None:
        """Wait for the job to reach its next checkpoint, so that it clears away what it half wrote."""
        self.cancel()
        self._threads.shutdown(cancel_futures=True)
