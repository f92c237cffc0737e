"""Many small jobs on any executor, with results in order and none lost to a worker that dies."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from ..design.errors import DesignError
from ..design.model import Design
from ..design.progress import Progress
from ..design.racks import rack_figures

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD = 256  # jobs handed out at once: enough for a cluster, and few enough to keep memory flat
# Each worker has one core. glibc would hand every large array back to the system, and ask for it again.
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**27),
}


def _pool(workers: int | None = None) -> Any:
    """loky's processes need no `if __name__ == "__main__"` in a user's script, and are safe beside Qt."""
    import loky

    return loky.ProcessPoolExecutor(workers or loky.cpu_count(), env=_ENVIRONMENT | _own_settings())


def _own_settings() -> dict[str, str]:
    return {name: os.environ[name] for name in _ENVIRONMENT if name in os.environ}


class Workers:
    """Use it in a `with`. Without an executor it starts processes of its own, one to a core."""

    def __init__(self, executor: Executor | None, progress: Progress) -> None:
        self._executor, self._own, self._progress = executor, False, progress

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        if self._own:
            self._executor.shutdown(kill_workers=True)  # type: ignore[call-arg, union-attr]

    def _replace_executor(self, workers: int | None = None) -> Executor:
        self.__exit__()
        self._executor, self._own = (pool := _pool(workers)), True
        return pool

    def _submit(self, function: Callable[[Item], Result], item: Item) -> "Future[Result]":
        try:
            return (self._executor or self._replace_executor()).submit(function, item)
        except BrokenExecutor as error:
            (broken := Future[Result]()).set_exception(error)
            return broken

    def _died(self, future: "Future[Any]", report: tuple[float, str]) -> bool:
        """Waits for the job. The progress callback is called meanwhile, so that it can cancel."""
        while not wait([future], 0.1).done:
            self._progress(*report)
        self._progress(*report)
        error = future.exception()
        return isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker"  # Dask's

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
        waiting, running = iter(items), deque[tuple[Item, Future[Result]]]()
        try:
            for done in range(count):
                running += ((item, self._submit(function, item)) for item in islice(waiting, _AHEAD - len(running)))
                report, (item, future) = (span[0] + (span[1] - span[0]) * done / count, stage), running.popleft()
                if self._died(future, report):
                    future = self._replace_executor().submit(function, item)
                    if again := self._died(future, report):
                        self._replace_executor()
                    running = deque(
                        (other, own if own.done() and not own.exception() else self._submit(function, other))
                        for other, own in running
                    )
                    if again and fatal:
                        yield fatal(item)
                        continue
                yield future.result()
        finally:
            if not self._own:
                for _, future in running:
                    future.cancel()


@contextmanager
def chosen_executor(workers: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """For the commands' flags. None leaves it to the study."""
    if scheduler and workers:
        raise DesignError("--workers", "it contradicts --scheduler", "Keep one of the two")
    if workers:
        pool = _pool(workers)
        try:
            yield pool
        finally:
            pool.shutdown(kill_workers=True)
    elif scheduler:
        with _dask_client(scheduler) as client:
            yield client.get_executor(pure=False)
    else:
        yield None


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        cure = "Install the extra: in gearmesh's folder, run pip install '.[dask]'"
        raise DesignError("--scheduler", "it needs Dask, which is not installed", cure) from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DesignError("--scheduler", f"it cannot be reached ({str(error)[:120]})", "Check the address") from None


def portable(design: Design) -> Design:
    """With its rack's figures in place of a file, which a worker on another machine would not have."""
    if not design.rack.file:
        return design
    return with_rack(design, rack_figures(design.rack, 1.0).stated())


def with_rack(design: Design, figures: dict[str, Any]) -> Design:
    others = {key: value for key, value in design.values().items() if not key.startswith("rack.")}
    return Design.from_values(others | {f"rack.{name}": value for name, value in figures.items()})
