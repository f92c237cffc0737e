"""A wheel's tool paths, and a large scan. Each is a whole process."""

import sys
import tempfile

from timing import GEARMESH, process, show

SCAN = """
import sys, gearmesh, trimesh
folder = sys.argv[1]
mesh = trimesh.load(gearmesh.export_wheels(gearmesh.read_design("angle-drive"), folder)[0])
for count in (250_000, 1_000_000):
    trimesh.PointCloud(trimesh.sample.sample_surface(mesh, count, seed=0)[0]).export(f"{folder}/{count}.ply")
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        took, peak = process(*GEARMESH, "toolpath", "spiral-bevel", "-o", folder)
        show("gearmesh toolpath spiral-bevel", f"{took:.1f} s, {peak:.0f} MB", "10 s to finish")
        process(sys.executable, "-c", SCAN, folder)  # apart, since a child's peak memory starts from its parent's
        for count in (250_000, 1_000_000):
            took, peak = process(*GEARMESH, "measure", "angle-drive", f"{folder}/{count}.ply")
            show(f"gearmesh measure, {count:,} points", f"{took:.1f} s, {peak:.0f} MB", "15 s and 1000 MB a million")
