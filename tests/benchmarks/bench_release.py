"""From a duty to the sheets. Each command is a whole process, set against one `load` of the same pair."""

import sys
import tempfile
import time
from statistics import median

import gearmesh
from gearmesh.meshing.solved import solve_contacts
from gearmesh.rating.rating import iso_of
from timing import GEARMESH, memory_of_the_family, process, seconds, show

UNFINISHED = [word for name in ("end", "link", "tip") for word in ("--set", f"pair.{name}_relief=auto")]

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in ("angle-drive", "right-angle", "helical-stage"):
            load = process(*GEARMESH, "load", name)[0]
            for command, *more in (("finish", "-o", f"{folder}/out.toml", *UNFINISHED), ("rate",)):
                took, peak = process(*GEARMESH, command, name, *more)
                show(f"gearmesh {command} {name}", f"{took:.1f} s, {took / load:.1f}× load, {peak:.0f} MB", "4×")
            took = seconds(lambda name=name: gearmesh.drawing(gearmesh.read_design(name), folder, rating=False), 3)
            show(f"three sheets of {name}", f"{took:.1f} s", "5 s")
        solved = solve_contacts(gearmesh.read_design("helical-stage"))
        show("ISO 6336 alone", f"{1000 * seconds(lambda: iso_of(solved).at(250)):.1f} ms", "10 ms")

        unit = median(process(sys.executable, "-c", "import scipy.optimize")[0] for _ in range(5))
        for ratio, angle, torque in ((3, 0, 200), (3, 90, 200), (1, 0, 5), (10, 90, 10)):
            start, times = time.perf_counter(), []
            with memory_of_the_family() as megabytes:
                gearmesh.size(ratio, angle, torque=torque, found=lambda _, to=times: to.append(time.perf_counter()))
            first, whole = times[0] - start, time.perf_counter() - start
            duty = f"{ratio}:1 for {torque} N·m at {angle}°"
            show(f"size, {duty}: the first pair", f"{first:.0f} s, {first / unit:.0f} imports", "20")
            figures = f"{whole:.0f} s, {whole / unit:.0f} imports, {max(megabytes):.0f} MB"
            show("  the whole answer", figures, "75 or twice that, and 2000 MB")
