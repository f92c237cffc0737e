"""From a duty to the sheets. Each command is a whole process, set against one `load` of the same pair."""

import sys
import tempfile
import time

import gearmesh
from gearmesh.meshing.solved import solve_contacts
from gearmesh.rating.rating import iso_of
from timing import GEARMESH, process, seconds, show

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

        unit = process(sys.executable, "-c", "import scipy.optimize")[0]
        for angle in (0, 90):
            start, times = time.perf_counter(), []
            gearmesh.size(3, angle, torque=200, found=lambda _, times=times: times.append(time.perf_counter()))
            first, whole = times[0] - start, time.perf_counter() - start
            show(
                f"size, 3:1 for 200 N·m at {angle}°: the first pair", f"{first:.0f} s, {first / unit:.0f} imports", "20"
            )
            show("  the whole answer", f"{whole:.0f} s, {whole / unit:.0f} imports", "75")
