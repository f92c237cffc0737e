import tempfile
import tracemalloc
from functools import partial

import gearmesh
from timing import GEARMESH, process, seconds, show

with tempfile.TemporaryDirectory() as folder:
    for tolerance in (0.01, 0.0008):
        export = partial(gearmesh.export_wheels, gearmesh.read_design("hyperboloid-45"), folder, tolerance=tolerance)
        triangles = sum(path.stat().st_size - 84 for path in export()) // 50
        took = seconds(export, 3)
        tracemalloc.start()
        export()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        show(f"hyperboloid-45 at {tolerance} mm", f"{triangles} triangles, {took:.2f} s, {peak / 1e6:.0f} MB of arrays")
    peaks = [process(*GEARMESH, "export", name, "-o", folder)[1] for name in gearmesh.examples()]
    show("gearmesh export, the greediest example", f"{max(peaks):.0f} MB", "under 500 MB")
    runs = [process(*GEARMESH, "export", name, "-o", folder, "--format", "step") for name in gearmesh.examples()]
    took, peak = map(max, zip(*runs, strict=True))
    show("gearmesh export --format step, the worst example", f"{took:.1f} s, {peak:.0f} MB", "under 1500 MB")
