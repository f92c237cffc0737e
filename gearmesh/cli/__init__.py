"""The `gearmesh` command: how it starts and how it ends. Nothing slow is imported before Ctrl-C is taken care of."""

import os
import signal
import sys
from typing import Any, NoReturn

from ..design.errors import DesignError
from .process import tune_process

_INTERRUPTED = 128 + signal.SIGINT
_INTERRUPTED_TEXT = "Interrupted. Earlier files are as they were, and a sweep can be resumed."
_stop_requests: list[int] = []


def __getattr__(name: str) -> Any:
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .commands import app

    return app


def _on_stop(handler: Any) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:  # as a shell sets it for a job in the background
            signal.signal(number, handler)


def _stop_at_once(*_: object) -> NoReturn:
    print(_INTERRUPTED_TEXT, file=sys.stderr, flush=True)
    os._exit(_INTERRUPTED)


def _stop_tidily(number: int, _: object) -> NoReturn:
    """As an exception, a request to stop lets half-written files be cleared away."""
    _stop_requests.append(number)
    raise KeyboardInterrupt


def _repeat_lost_stop(lost: Any) -> None:
    """Python prints and drops an exception that falls into a finaliser, of which every import runs some."""
    if not isinstance(lost.exc_value, KeyboardInterrupt):
        sys.__unraisablehook__(lost)
        return
    import threading

    threading.Timer(0.01, signal.raise_signal, [signal.SIGTERM]).start()


def _run() -> None:
    _on_stop(_stop_at_once)  # nothing is written yet
    tune_process()
    from ..export.plotting import ignore_users_settings
    from .commands import app
    from .plain import use_substitutes
    from .standard_output import checked_output

    use_substitutes()
    ignore_users_settings()
    sys.unraisablehook = _repeat_lost_stop
    try:
        _on_stop(_stop_tidily)
        with checked_output():
            app(prog_name="gearmesh")
    finally:
        _on_stop(signal.SIG_DFL)


def _ending(error: BaseException) -> tuple[int, str]:
    """The exit status and the last words."""
    # A library that is interrupted while it loads may raise an error of its own instead.
    if _stop_requests or isinstance(error, KeyboardInterrupt):
        return _INTERRUPTED, _INTERRUPTED_TEXT
    if isinstance(error, MemoryError):
        return 2, "error: there is not enough memory. Ask for a coarser tolerance or a smaller study."
    if isinstance(error, DesignError):
        return 2, f"error: {error}"
    if os.environ.get("GEARMESH_TRACEBACK"):
        raise error
    return 1, f"gearmesh failed: {error!r}. Set GEARMESH_TRACEBACK=1 for the details, and report them."


def main() -> None:
    try:
        _run()
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            print(_INTERRUPTED_TEXT, file=sys.stderr)
        raise
    except BrokenPipeError:  # the reader has had enough
        sys.exit(1)
    except (Exception, KeyboardInterrupt) as error:
        status, last_words = _ending(error)
        print(last_words, file=sys.stderr)
        sys.exit(status)
