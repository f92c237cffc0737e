"""The memory that a load needs, and whether the machine has it."""

from contextlib import suppress
from pathlib import Path

import psutil

from ..design.errors import DesignError
from ..elasticity.tooth_model import memory_needed
from ..meshing.solved import Solved
from .elastic_mesh import check_loadable, grain_for

GB = 2**30
_FOR_THE_GRIDS = 0.1 * GB  # at a fineness of 1; they grow as its square
_CONTAINER = Path("/sys/fs/cgroup")


def load_memory(solved: Solved, fineness: int) -> float:
    """The most bytes that a load of this pair adds to the program's memory."""
    check_loadable(solved)
    return memory_needed(solved.bodies, fineness, grain_for(solved)) + _FOR_THE_GRIDS * fineness**2


def free_memory() -> float:
    """In bytes: the least of what the machine, a container and this process's own limit leave."""
    process = psutil.Process()
    free = [psutil.virtual_memory().available]
    with suppress(OSError, ValueError):  # there is no such limit
        free.append(int((_CONTAINER / "memory.max").read_text()) - process.memory_info().rss)
    if hasattr(psutil, "RLIMIT_AS") and process.rlimit(psutil.RLIMIT_AS)[0] != psutil.RLIM_INFINITY:
        free.append(process.rlimit(psutil.RLIMIT_AS)[0] - process.memory_info().vms)
    return float(max(min(free), 0))


def check_memory(solved: Solved, fineness: int) -> None:
    """A finer load is refused before it starts, if the system would end it halfway."""
    if fineness == 1:
        return
    needed = load_memory(solved, fineness)
    if needed > free_memory():
        cause = f"{fineness} needs about {needed / GB:.1f} GB of memory, and {free_memory() / GB:.1f} GB are free"
        raise DesignError("fineness", cause, "Use 1, or close other programs")
