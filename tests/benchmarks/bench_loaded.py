"""Loading and rating, in multiples of the time that `import scipy.optimize` takes in the same run.

Each row has processes of its own, so that the peak memory is its own. Words on the command line choose the rows that
hold one of them, and REPEATS says how many runs make a median.
"""

import os
import sys
import tempfile
import time
from functools import partial
from multiprocessing import get_context
from resource import RUSAGE_SELF, getrusage
from statistics import median

from timing import GEARMESH, process, show

REPEATS = int(os.environ.get("REPEATS", 3))
NO_SHAFTS = " ".join(
    f"--set {key}=auto"
    for key in (
        *(
            f"{name}.{key}"
            for name in ("pinion", "wheel")
            for key in ("shaft", "bearings", "bearing_sizes", "coupling")
        ),
        "housing.area",
    )
)
TENFOLD = (
    "--set pair.teeth=[200,400] --set pair.face_width=440 --set load.torque=15000 --set pair.end_relief=[0.015,0.015]"
)


def command(line):
    return process(*GEARMESH, *line.split())


def _second_call(function, name, first, second):
    # Imported here, since a child's peak memory starts from its parent's.
    import gearmesh

    design = gearmesh.read_design(name, first)
    getattr(gearmesh, function)(design)
    start = time.perf_counter()
    getattr(gearmesh, function)(design.with_values(second))
    return time.perf_counter() - start, getrusage(RUSAGE_SELF).ru_maxrss / 1024


def again(function, name, second, first=None):
    """Seconds for the call after an edit, and peak megabytes of both calls."""
    with get_context("spawn").Pool(1) as pool:
        return pool.apply(_second_call, (function, name, first or {}, second))


def whole(line, target=""):
    return f"gearmesh {line}", partial(command, line), target


load_again = partial(partial, again, "analyze_loaded", "hyperboloid-45")
rate_again = partial(partial, again, "rate", "angle-drive")
ROWS = [
    whole("rate angle-drive", "12×"),
    whole("rate right-angle", "20×"),
    whole("rate spiral-bevel", "15×"),
    whole("rate hypoid-reducer", "a third over the next row"),
    whole(f"rate hypoid-reducer {NO_SHAFTS}"),
    whole(f"mount hypoid-reducer {NO_SHAFTS} -o {tempfile.mkdtemp()}/mounted.toml", "three times the last row"),
    whole("load hyperboloid-45", "6× and 1000 MB"),
    whole("load reducer-80"),
    whole("load parallel --set load.running_in=0.0075"),
    # Torques between two powers of two share a grid.
    ("cycle again: another torque", load_again({"load.torque": 160}, {"load.torque": 150}), "0.5×"),
    ("cycle again: twice the torque, on a new grid", load_again({"load.torque": 300}, {"load.torque": 150}), "0.5×"),
    ("cycle again: another assembly", load_again({"errors.center_distance": 0.01}), "0.5×"),
    ("rating again: another life", rate_again({"load.life": 5000}), ""),
    ("rating again: another safety factor", rate_again({"load.pitting_safety": 1.3}), ""),
    (
        "far too large: angle-drive under 1 % of its torque",
        partial(command, "rate angle-drive --set load.torque=1.5"),
        "",
    ),
    (
        "ten times the teeth and the face: rate helical",
        partial(command, f"rate helical {TENFOLD} --set pair.tip_relief=[0.02,0.02] --set pair.backlash=0.15"),
        "under 120 s",
    ),
    (
        "ten times the teeth and the face: rate parallel",
        partial(command, f"rate parallel {TENFOLD} --set pair.link_relief=[0.01,0.01]"),
        "under 120 s",
    ),
]


def measure(what, run, target):
    runs = [(*run(), process(sys.executable, "-c", "import scipy.optimize")[0]) for _ in range(REPEATS)]
    took, peak, unit = map(median, zip(*runs, strict=True))
    show(what, f"{took / unit:.2f}× import scipy.optimize, {took:.2f} s, {peak:.0f} MB", target)


if __name__ == "__main__":
    for row in ROWS:
        if any(word in row[0] for word in sys.argv[1:] or [""]):
            measure(*row)
