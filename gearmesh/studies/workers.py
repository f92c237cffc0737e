"""Many small jobs on any executor, with results in order and none lost to a worker that dies."""

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any, TypeVar

from ..design.errors import DesignError
from ..design.model import Design
from ..design.progress import Progress
from ..design.racks import rack_figures
from .cluster import Cluster, WorkersLostError, cluster_executor

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD = 256  # jobs handed out at once: enough for a cluster, and few enough to keep memory flat
_WATCH_INTERVAL = 0.2  # seconds between a worker's looks at its parent
# Each worker has one core. glibc would hand every large array back to the system, and ask for it again.
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "LOKY_MAX_MEMORY_LEAK_SIZE": str(2**33),  # or it would take the wheels' finite elements for a leak
    "MALLOC_ARENA_MAX": "1",  # or each thread would keep its own freed memory
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**27),
}


def _end_with(parent_id: int) -> None:
    import psutil

    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_WATCH_INTERVAL)
    os._exit(1)


def _start_worker(parent_id: int) -> None:
    """Ctrl-C is the parent's to answer. A parent that is killed cannot stop its workers, so they watch it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)  # they take every core, and a window must still answer
    threading.Thread(target=_end_with, args=(parent_id,), daemon=True).start()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process started inside inherits this, and so prints no traceback if Ctrl-C comes while it loads."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # its start would let the signal through again
    earlier_mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier_mask)


class LocalPool(Executor):
    """Processes of gearmesh's own, one to a core by default. They start with the first job after each shutdown."""

    def __init__(self, size: int | None = None) -> None:
        self._size = size
        self._pool: Any = None

    def submit(self, function: Callable[..., Result], /, *arguments: Any, **keywords: Any) -> "Future[Result]":
        if not self._pool:
            import loky  # its processes need no `if __name__ == "__main__"` in a user's script, and are safe beside Qt

            settings = {name: os.environ.get(name, value) for name, value in _ENVIRONMENT.items()}
            self._pool = loky.ProcessPoolExecutor(
                self._size or loky.cpu_count(), initializer=_start_worker, initargs=(os.getpid(),), env=settings
            )
        with _ctrl_c_held_back():
            return self._pool.submit(function, *arguments, **keywords)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        pool = self._pool
        self._pool = None
        if pool:
            pool.shutdown(kill_workers=True)


def _died(future: "Future[Any]") -> bool:
    error = future.exception()
    return isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker"  # Dask's


class Workers:
    """Use it in a `with`. Every job runs on the executor given, or without one on a `LocalPool`."""

    def __init__(self, executor: Executor | None, progress: Progress) -> None:
        self._executor = executor or LocalPool()
        self._own = executor is None
        self._progress = progress
        self._cluster = Cluster.behind(executor)

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        if self._own:
            self._executor.shutdown()

    def _submit(self, function: Callable[[Item], Result], item: Item) -> "Future[Result]":
        """A refusal waits its turn as a failed job, so that the results before it are still given."""
        refused = Future[Result]()
        try:
            return (self._cluster or self._executor).submit(function, item)
        except BrokenExecutor as error:
            refused.set_exception(error)
        except RuntimeError as error:
            cause = f"it takes no more jobs ({error})"
            refused.set_exception(WorkersLostError("executor", cause, "Run the study again on a new one"))
        except Exception as error:
            refused.set_exception(error)
        return refused

    def _wait(self, future: "Future[Any]", share: float, stage: str) -> None:
        """The progress callback is called meanwhile, so that it can cancel."""
        cluster = self._cluster
        while not future.done():  # `wait` alone would miss a job that was cancelled before it began
            if cluster:
                cluster.check()
            self._progress(share, "Waiting for the cluster's workers" if cluster and cluster.empty else stage)
            wait([future], 0.1)
        self._progress(share, stage)
        if cluster and (future.cancelled() or future.exception()) and not cluster.connected:
            raise cluster.lost()
        if future.cancelled():
            key = "scheduler" if cluster else "executor"
            raise WorkersLostError(key, "it cancelled the study's jobs", "Check that it runs, then run the study again")
        if cluster and isinstance(error := future.exception(), ImportError):
            cure = "Install gearmesh for the scheduler and for every worker"
            raise WorkersLostError("scheduler", f"the cluster cannot load the study ({error})", cure)

    def _recover(self, future: "Future[Any]") -> None:
        """After a death. A cluster mends itself, and somebody else's pool is not ours to replace."""
        if isinstance(self._executor, LocalPool):
            self._executor.shutdown()
        elif isinstance(future.exception(), BrokenExecutor):
            cure = "Run the study again on a new one, or with none: gearmesh replaces workers of its own"
            raise WorkersLostError("executor", "one of its workers died, and it takes no more jobs", cure)

    def _run_alone(
        self,
        function: Callable[[Item], Result],
        running: "deque[tuple[Item, Future[Result]]]",
        report: tuple[float, str],
    ) -> "Future[Result]":
        """The first job has died, but may only have shared a worker with the culprit."""
        item, future = running[0]
        self._recover(future)
        if not (local := isinstance(self._executor, LocalPool)):
            for _, other in running:
                self._wait(other, *report)
        running[0] = item, (future := self._submit(function, item))
        self._wait(future, *report)
        if _died(future):
            self._recover(future)
        if local:  # one death fails all of a pool's jobs; a cluster's few run alone when their turn comes
            for place, (each, own) in list(enumerate(running))[1:]:
                if not own.done() or own.exception():
                    running[place] = each, self._submit(function, each)
        return future

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        count: int,
        stage: str,
        span: tuple[float, float] = (0.0, 1.0),
        fatal: Callable[[Item], Result] | None = None,
    ) -> Iterator[Result]:
        """`fatal` gives the result for an item that kills a worker even when it runs alone."""
        waiting = iter(items)
        running = deque[tuple[Item, Future[Result]]]()
        try:
            for done in range(count):
                running += ((item, self._submit(function, item)) for item in islice(waiting, _AHEAD - len(running)))
                report = (span[0] + (span[1] - span[0]) * done / count, stage)
                item, future = running[0]
                self._wait(future, *report)
                if _died(future):
                    future = self._run_alone(function, running, report)
                running.popleft()
                if not _died(future):
                    yield future.result()
                elif fatal:
                    yield fatal(item)
                else:
                    cure = "Check that the workers have enough memory"
                    raise WorkersLostError("workers", "one job stopped every worker that ran it", cure)
        finally:
            # A `LocalPool`'s jobs end with its processes, and a lost scheduler hears nothing.
            if not isinstance(self._executor, LocalPool) and (not self._cluster or self._cluster.connected):
                for _, future in running:
                    future.cancel()


@contextmanager
def chosen_executor(workers: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """For the commands' flags. None leaves it to the study."""
    if scheduler and workers:
        raise DesignError("--workers", "it contradicts --scheduler", "Keep one of the two")
    if workers or scheduler:
        with cluster_executor(scheduler) if scheduler else LocalPool(workers) as executor:
            yield executor
    else:
        yield None


def portable(design: Design) -> Design:
    """With its rack's figures in place of a file, which a worker on another machine would not have."""
    if not design.rack.file:
        return design
    return with_rack(design, rack_figures(design.rack, 1.0).stated())


def with_rack(design: Design, figures: dict[str, Any]) -> Design:
    others = {key: value for key, value in design.values().items() if not key.startswith("rack.")}
    return Design.from_values(others | {f"rack.{name}": value for name, value in figures.items()})
