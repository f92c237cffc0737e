"""Lock files. The system frees one however its holder ends, so the file that a killed run leaves blocks nobody."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Raises `TimeoutError` if another holds it. The file goes with the lock."""
    from filelock import FileLock  # slow to import, and most commands write nothing

    with FileLock(path, timeout=0):
        try:
            yield
        finally:
            # While it is held: afterwards it could be another's. Windows refuses, and filelock removes it there.
            with suppress(OSError):
                path.unlink()
