import os
import tempfile

from timing import GEARMESH, process, show

with tempfile.TemporaryDirectory() as folder:
    took, _ = process(*GEARMESH, "synthesize", "hyperboloid-45", "-o", f"{folder}/rack.toml")
    show("gearmesh synthesize hyperboloid-45", f"{took:.0f} s", "under 60 s")

    def swept(count, *more):
        ranges = "--vary", f"pair.helix_angle=30:45:{count // 20}", "--vary", "pair.shaft_angle=20:50:20"
        return process(*GEARMESH, "sweep", "hyperboloid-45", *ranges, "-o", f"{folder}/sweep.csv", *more)

    (two, memory), (one, _) = (swept(1000, "--workers", workers) for workers in (2, 1))
    show("sweep of 1,000 tangent pairs on two cores", f"{two:.0f} s, {one / two:.2f}× one core", "under 60 s, 1.6×")
    if os.environ.get("LONG"):
        show("memory at 10,000", f"{swept(10_000)[1] / memory:.2f}× the {memory:.0f} MB at 1,000", "1.5×")
