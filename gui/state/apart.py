"""Work in a process of its own, for a library that holds the interpreter for seconds and cannot be interrupted."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from typing import Any

from gearmesh.design.progress import Progress


def _serve(job: Callable[..., Any], pipe: Any) -> None:
    # As an exception, a request to stop lets half-written files be cleared away.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if hasattr(os, "nice"):
        os.nice(5)  # the window comes first
    try:
        pipe.send(("done", job(progress=lambda *report: pipe.send(("progress", report)))))
    except Exception as error:
        pipe.send(("failed", error))
    except KeyboardInterrupt:
        pass


def apart(job: Callable[..., Any], progress: Progress) -> Any:
    """Call `job(progress=...)`, which must be picklable."""
    context = multiprocessing.get_context("spawn")
    own_end, its_end = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(job, its_end))
    report = (0.0, "Starting")
    process.start()
    its_end.close()
    try:
        while True:
            progress(*report)
            if own_end.poll(0.1):
                kind, content = own_end.recv()
                if kind == "done":
                    return content
                if kind == "failed":
                    raise content
                report = content
    finally:
        process.terminate()  # not waited for: it clears up by itself, and is joined when Python exits
