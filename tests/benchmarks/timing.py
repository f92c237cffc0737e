"""Timing for the benchmarks. Nothing here is a test: figures are printed beside their targets."""

import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median

import psutil

GEARMESH = [sys.executable, "-m", "gearmesh"]


def seconds(work, repeats=7):
    """The median, after one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def process(*arguments):
    """Seconds and peak megabytes of a whole process."""
    start = time.perf_counter()
    child = subprocess.Popen(list(map(str, arguments)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = status
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1024


@contextmanager
def memory_of_the_family():
    """Gives a list, which gets the megabytes of this process and its workers every second."""
    seen, done = [], threading.Event()

    def watch():
        while not done.wait(1):
            with suppress(psutil.NoSuchProcess):
                family = psutil.Process(), *psutil.Process().children(recursive=True)
                seen.append(sum(each.memory_full_info().pss for each in family) / 2**20)

    threading.Thread(target=watch).start()
    try:
        yield seen
    finally:
        done.set()


def peer_python(package):
    """The Python of an environment that holds only this peer."""
    home = Path(__file__).parents[2] / f".venv-{package}"
    if not (home / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", home], check=True)
        subprocess.run([home / "bin" / "python", "-m", "pip", "install", "--quiet", package], check=True)
        (home / "ready").touch()
    return home / "bin" / "python"


def show(what, figure, target=""):
    print(f"{what:58}{figure}" + (f"   (target: {target})" if target else ""), flush=True)
