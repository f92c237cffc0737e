"""A Dask cluster: connecting to it, and noticing that it has gone."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

from ..design.errors import DesignError

SCHEDULER_PATIENCE = 10.0  # seconds without an answer
WORKER_PATIENCE = 60.0  # seconds for a worker to come, once the last has gone
_ASKING_INTERVAL = 1.0


class WorkersLostError(DesignError):
    """The study's input is sound, but nothing is left to run it on."""


class Cluster:
    """Dask's futures may wait for ever on a scheduler that has gone, so it is asked whether it is still there."""

    def __init__(self, executor: Any) -> None:
        self._executor = executor
        self._client = executor._client
        self._address = getattr(self._client.scheduler, "address", "the cluster")
        self._question: Future[int] | None = None
        self._looked = time.monotonic()
        self._since_asked = _ASKING_INTERVAL
        self._deserted = 0.0
        self._had_workers = False
        self.empty = False

    @staticmethod
    def behind(executor: Executor | None) -> "Cluster | None":
        """Without importing Dask, which is an extra."""
        dask = any(kind.__module__ == "distributed.cfexecutor" for kind in type(executor).__mro__)
        return Cluster(executor) if dask else None

    def submit(self, function: Callable[[Any], Any], item: Any) -> "Future[Any]":
        # A pure job that is tried again gets its old failure back. Jobs start in order, as their rows are kept.
        return self._executor.submit(function, item, pure=False, fifo_timeout="0 ms")

    @property
    def connected(self) -> bool:
        stream = self._client.scheduler_comm
        return self._client.status == "running" and stream is not None and not stream.closed()

    def lost(self) -> WorkersLostError:
        cure = "Check the scheduler and the network, then run the study again"
        return WorkersLostError("scheduler", f"the connection to {self._address} was lost", cure)

    async def _count_workers(self) -> int:
        return len(await self._client.scheduler.ncores())

    def check(self) -> None:
        """Call it often while waiting. It never blocks."""
        # Time for which this process was suspended is not held against the cluster.
        now = time.monotonic()
        step = min(now - self._looked, 1.0)
        self._looked = now
        self._since_asked += step
        self._deserted = self._deserted + step if self.empty and self._had_workers else 0.0
        if self._question and self._question.done():
            if not self._question.cancelled() and not self._question.exception():
                self.empty = not self._question.result()
                self._since_asked = 0.0
                self._had_workers |= not self.empty
            self._question = None
        if not self.connected or self._since_asked > _ASKING_INTERVAL + SCHEDULER_PATIENCE:
            raise self.lost()
        if self._deserted > WORKER_PATIENCE:
            cause = f"all workers of {self._address} have gone, and none came in {WORKER_PATIENCE:g} s"
            raise WorkersLostError("scheduler", cause, "Start some, then run the study again")
        if not self._question and self._since_asked >= _ASKING_INTERVAL:
            self._question = asyncio.run_coroutine_threadsafe(self._count_workers(), self._client.loop.asyncio_loop)


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """For a command, which owns its process and so its logging."""
    try:
        from distributed import Client
    except ImportError:
        cure = "Install the extra: in gearmesh's folder, run pip install '.[dask]'"
        raise DesignError("--scheduler", "it needs Dask, which is not installed", cure) from None
    # These log a traceback for each job of a lost scheduler, until the process ends. One error says it better.
    for name in ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio", "concurrent"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = Client(address, timeout=SCHEDULER_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DesignError("--scheduler", f"it cannot be reached ({str(error)[:120]})", "Check the address") from None
    try:
        yield client.get_executor()
    finally:
        with suppress(Exception):  # a goodbye that nobody hears must not hide the study's result or its error
            client.close(timeout=2)
