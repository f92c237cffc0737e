"""The rating's process lends its wheels' finite elements to the window, so that they are built once.

The window sends a number and some wheels, or `None` to take that back. It is answered with the number and "progress"
any number of times, and then with "done" or "failed". Nothing here imports Qt.
"""

import io
import pickle
import threading
from contextlib import suppress
from itertools import count
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING, Any

import numpy as np

from gearmesh.design.errors import DesignError
from gearmesh.design.progress import Progress

if TYPE_CHECKING:
    from gearmesh.elasticity.tooth_model import ToothModel, Wheel

_BEAT = 0.05  # s between two looks for a cancel


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        """numpy would turn a block of a matrix that is stored by columns into one by rows, which BLAS cannot take."""
        if isinstance(value, np.ndarray) and value.ndim == 2 and value.strides[0] < value.strides[1]:
            return np.asfortranarray(value).__reduce_ex__(5)
        return NotImplemented


def _send(pipe: Connection, *message: object) -> None:
    """Arrays go apart from the rest, since to unpickle them all at once would hold the window up."""
    arrays: list[pickle.PickleBuffer] = []
    _Pickler(head := io.BytesIO(), 5, buffer_callback=arrays.append).dump(message)
    pipe.send((head.getvalue(), [array.raw().nbytes for array in arrays]))
    for array in arrays:
        pipe.send_bytes(array.raw())


def _receive(pipe: Connection) -> Any:
    head, sizes = pipe.recv()
    arrays = list(map(bytearray, sizes))
    for array in arrays:
        pipe.recv_bytes_into(array)
    return pickle.loads(head, buffers=arrays)


def lend(pipe: Connection) -> None:
    """The process's end. It runs until the pipe closes."""
    from gearmesh.elasticity.tooth_model import models_of

    def answer(number: int, wheels: "list[Wheel]") -> None:
        def progress(share: float, stage: str) -> None:
            if pipe.poll():  # the window has moved on
                raise InterruptedError
            _send(pipe, number, "progress", (share, stage))

        try:
            _send(pipe, number, "done", models_of(wheels, progress))
        except DesignError as error:
            _send(pipe, number, "failed", error)

    with pipe, suppress(EOFError, ConnectionError):
        while True:
            if request := pipe.recv():
                with suppress(InterruptedError):
                    answer(*request)


class Borrower:
    """The window's end."""

    def __init__(self, pipe: Connection) -> None:
        self._pipe = pipe
        self._numbers = count()
        self._asking = threading.Lock()

    def models(self, wheels: "list[Wheel]", progress: Progress) -> "list[ToothModel] | None":
        """None if the process has ended."""
        with self._asking, suppress(EOFError, ConnectionError):
            self._pipe.send((asked := next(self._numbers), wheels))
            report = 0.0, "Modelling the wheels"
            while True:
                try:
                    progress(*report)
                except BaseException:
                    with suppress(ConnectionError):
                        self._pipe.send(None)
                    raise
                if not self._pipe.poll(_BEAT):
                    continue
                number, kind, content = _receive(self._pipe)
                if number != asked:
                    continue
                if kind == "done":
                    return list(content)
                if kind == "failed":
                    raise content
                report = content
        return None
