"""Settings of the command's own process, which a library must not make. They take about a tenth off its time."""

import atexit
import gc
import os
import platform

_TRIM_THRESHOLD = -1  # glibc's numbers for its settings
_MMAP_THRESHOLD = -3


def tune_process() -> None:
    """Before numpy is imported."""
    # BLAS's idle threads would spin, on the cores that ours need.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
    # There is no use in collecting garbage on the way out.
    atexit.register(gc.freeze)
    if platform.libc_ver()[0] == "glibc":
        import ctypes

        # It would hand every large array back to the system, and ask for it again.
        glibc = ctypes.CDLL(None)
        glibc.mallopt(_MMAP_THRESHOLD, 2**25)
        glibc.mallopt(_TRIM_THRESHOLD, 2**27)
