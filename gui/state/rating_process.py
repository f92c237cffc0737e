"""The process that rates designs. It lives as long as the window, so each rating builds on the ones before.

The window sends it a design, or `None` to stop. It answers each design with any number of "progress" messages,
with "safeties" once they are known, and then with one of "done", "failed" and "stopped". Nothing here imports Qt, which
the process would have to load too.
"""

import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any

from gearmesh.design.errors import DesignError
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress

from .lending import Borrower, lend

if TYPE_CHECKING:
    from gearmesh.analysis.rating import Rating, Safeties
    from gearmesh.elasticity.tooth_model import ToothModel, Wheel

_BEAT = 0.05  # s between two reports, and between two looks for a cancel
_PATIENCE = 2.0  # s that a rating has to stop in; it needs under one
_PATIENCE_AT_START = 30.0  # s, since the process cannot answer while it loads the library

_Requests = SimpleQueue[tuple[Design, threading.Event]]  # each design with its cancel flag


class _StoppedError(Exception):
    """Raised inside a rating, from its progress callback."""


def _listen(pipe: Connection, requests: _Requests) -> None:
    """Take the window's messages, also in the middle of a rating."""
    cancelled = threading.Event()
    try:
        while True:
            design = pipe.recv()
            if design is None:
                cancelled.set()
            else:
                cancelled = threading.Event()
                requests.put((design, cancelled))
    finally:
        # The system closes the pipe however the window ends, even if it is killed.
        os._exit(0)


def _answer(pipe: Connection, design: Design, cancelled: threading.Event) -> tuple[str, Any]:
    """The last message for one design."""
    from gearmesh.analysis.rating import rate_in_steps

    reported = 0.0

    def progress(share: float, stage: str) -> None:
        nonlocal reported
        if cancelled.is_set():
            raise _StoppedError
        if time.monotonic() > reported + _BEAT:
            reported = time.monotonic()
            pipe.send(("progress", (share, stage)))

    try:
        progress(0.0, "Starting")
        return "done", rate_in_steps(design, progress, lambda safeties: pipe.send(("safeties", safeties)))
    except (_StoppedError, ConnectionError):
        return "stopped", None
    except DesignError as error:
        return "failed", error
    except Exception as error:
        traceback.print_exc()
        return "failed", DesignError("gearmesh", f"the computation failed ({error!r})", "Please report it")


def _serve(pipe: Connection, lending: Connection) -> None:
    """The whole life of the process."""
    # A terminal sends Ctrl-C here too, but it is for the window to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests = _Requests()
    threading.Thread(target=_listen, args=(pipe, requests), daemon=True).start()
    import gearmesh.analysis.rating  # noqa: F401  # now, so that the first design need not wait for it

    threading.Thread(target=lend, args=(lending,), daemon=True).start()

    with suppress(ConnectionError):
        while True:
            design, cancelled = requests.get()
            pipe.send(_answer(pipe, design, cancelled))


class RatingProcess:
    """The window's end. One thread at a time may rate, and any thread may close."""

    def __init__(self) -> None:
        self.say: Callable[[str], object] = lambda news: None  # told when the process had to be replaced
        self._process: BaseProcess | None = None
        self._pipe: Any = None
        self._borrower: Borrower | None = None
        self._under_way: Design | None = None  # sent, and its last message not yet read
        self._loaded_by = 0.0  # the time until which silence is excused
        self._closed = False
        self._lock = threading.Lock()

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def start(self) -> None:
        """Have a process ready, without waiting for it."""
        with self._lock:
            if self._process or self._closed:
                return
            context = multiprocessing.get_context("spawn")
            self._pipe, its_end = context.Pipe()
            borrowing, lending = context.Pipe()
            process = context.Process(target=_serve, args=(its_end, lending), name="gearmesh rating", daemon=True)
            process.start()
            its_end.close()
            lending.close()
            self._borrower = Borrower(borrowing)
            self._process = process
            self._loaded_by = time.monotonic() + _PATIENCE_AT_START

    def begin(self, design: Design) -> None:
        """Set it to work on a design, unless it is at it already. `rate` takes the work over."""
        if self._under_way == design:
            return
        self._stop()
        if self._process and not self._process.is_alive():
            self._replace("The rating's process had ended, so a new one was started.")
        self.start()
        if self._closed:
            raise DesignError("gearmesh", "the window has closed", "Open it again")
        self._under_way = design
        with suppress(OSError):  # if it has just died, `rate` finds that out
            self._pipe.send(design)

    def models(self, wheels: "list[Wheel]", progress: Progress) -> "list[ToothModel] | None":
        """Its finite elements of some wheels, if it is running. Any thread may ask, also while it rates."""
        return self._borrower.models(wheels, progress) if self._process and self._borrower else None

    def rate(
        self, design: Design, progress: Progress, tell: "Callable[[Safeties], object]" = lambda _: None
    ) -> "Rating":
        """The design's rating. If `progress` raises, the work is stopped and the process kept."""
        self.begin(design)
        report = (0.0, "Starting")
        while True:
            try:
                progress(*report)
            except BaseException:
                self._stop()
                raise
            kind, content = self._receive()
            if kind == "progress":
                report = content
            elif kind == "safeties":
                tell(content)
            elif kind == "done":
                rating: Rating = content
                return rating
            elif kind == "failed":
                raise content
            elif kind == "died":
                cause = "the rating's process ended unexpectedly, perhaps for lack of memory"
                raise DesignError("gearmesh", cause, "Ctrl+R rates it again in a new one")

    def _receive(self) -> tuple[str, Any]:
        """The next message, or "silent" if none comes within a beat, or "died"."""
        try:
            if not self._pipe.poll(_BEAT):
                return "silent", None
            kind, content = self._pipe.recv()
        except (EOFError, OSError):
            self._replace("The rating's process ended, so a new one was started.")
            return "died", None
        self._loaded_by = 0.0
        if kind not in ("progress", "safeties"):
            self._under_way = None
        return kind, content

    def _stop(self) -> None:
        """Stop the rating under way, if there is one, and wait until it has stopped."""
        if self._under_way is None:
            return
        with suppress(OSError):
            self._pipe.send(None)
        deadline = max(time.monotonic() + _PATIENCE, self._loaded_by)
        while self._under_way is not None:
            self._receive()
            if self._under_way is not None and time.monotonic() > deadline:
                self._replace("The rating did not stop in time, so its process was replaced.")

    def _replace(self, news: str) -> None:
        self._end()
        self._pipe.close()
        self._under_way = None
        self.start()
        if not self._closed:
            self.say(news)

    def _end(self) -> None:
        with self._lock:
            if self._process:
                self._process.kill()  # it writes no files, so it has nothing to clear away
                self._process.join()
                self._process = None

    def close(self) -> None:
        """End the process for good."""
        self._closed = True
        self._end()
