"""Long jobs on threads of their own, which the caller's thread watches and can stop."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from functools import partial
from threading import Event
from typing import Any, NamedTuple

import numpy as np

from .condensation import Report
from .dense import one_thread_each

WATCH = 0.05  # seconds between two reports


class Job(NamedTuple):
    run: Callable[[Report], Any]  # it must report several times a second
    work: float  # in any unit that all the jobs share


def run_jobs(jobs: Sequence[Job], order: Sequence[int], threads: int, report: Report) -> list[Any]:
    """Each job's result. They are begun in that `order` of their indices.

    `report` is called in the caller's thread alone. If it raises, or a job does, or Ctrl-C is pressed, every job
    stops at its next report, and the exception is passed on once no thread is left.
    """
    if os.environ.get("OMP_NUM_THREADS") == "1":  # as in a study's workers, where a second would only take memory
        threads = 1
    stopped = Event()
    shares = np.zeros(len(jobs))
    works = [job.work for job in jobs]

    def note(index: int, share: float) -> None:
        if stopped.is_set():
            raise CancelledError
        shares[index] = share

    with one_thread_each(), ThreadPoolExecutor(threads) as pool:
        try:
            futures = {index: pool.submit(jobs[index].run, partial(note, index)) for index in order}
            running = set(futures.values())
            while running:
                report(float(np.average(shares, weights=works)))
                finished, running = wait(running, WATCH, FIRST_EXCEPTION)
                for future in finished:
                    future.result()
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)
    return [futures[index].result() for index in range(len(jobs))]
