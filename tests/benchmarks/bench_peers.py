"""One helical wheel against py_gearworks. Imports are left out for both."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import trimesh

import gearmesh
from gearmesh.export.meshes.solid import part_mesh
from gearmesh.export.meshes.stl import write_stl
from gearmesh.export.part import Part
from gearmesh.export.step.shapes import part_shape, write_step
from gearmesh.geometry.fittings import build_body
from gearmesh.meshing.resolve import resolve_pair
from timing import peer_python, seconds, show

PEER = """
import json, math, statistics, sys, time
import build123d, py_gearworks

def took(write):
    start = time.perf_counter()
    gear = py_gearworks.HelicalGear(number_of_teeth=40, module=3, helix_angle=math.radians(30), height=30)
    write(gear.build_part())
    return time.perf_counter() - start

writers = {
    "stl": lambda part: build123d.export_stl(part, sys.argv[1] + "/peer.stl", tolerance=0.01),
    "step": lambda part: build123d.export_step(part, sys.argv[1] + "/peer.step"),
}
times = {name: statistics.median([took(write) for _ in range(4)][1:]) for name, write in writers.items()}
part = py_gearworks.HelicalGear(number_of_teeth=40, module=3, helix_angle=math.radians(30), height=30).build_part()
for halvings in (4, 7):  # its tolerance is a share of each edge's length, and no distance
    build123d.export_stl(part, f"{sys.argv[1]}/finer-{halvings}.stl", tolerance=0.01 / 2**halvings)
open(sys.argv[1] + "/peer.json", "w").write(json.dumps(times))
"""


def wheel():
    pair = {"teeth": (40, 40), "module": 3, "helix_angle": 30, "face_width": 30}
    return Part(build_body(resolve_pair(gearmesh.Design(pair=pair, rack={"name": "iso-53"})), 0))


def flank_error(path):
    """In µm, the most by which any triangle strays from the involute helicoid through the corners."""
    mesh, helix, teeth = trimesh.load_mesh(path), np.radians(30), 40
    radius = 3 * teeth / 2 / np.cos(helix)
    base = radius * np.cos(np.arctan(np.tan(np.radians(20)) / np.cos(helix)))
    shares = np.array([(a, b, 6 - a - b) for a in range(7) for b in range(7 - a)]) / 6
    x, y, z = (shares @ mesh.triangles).transpose(2, 0, 1)
    round_ = x[:, 0] * mesh.face_normals[:, 1] - y[:, 0] * mesh.face_normals[:, 0]
    on_flank = (np.abs(np.hypot(x, y) - radius) < 2.5) & (round_ > radius / 2)[:, None]
    roll = np.sqrt(np.maximum(x**2 + y**2 - base**2, 0)) / base
    found = []
    for hand in (1, -1):
        phase = np.exp(1j * teeth * (np.arctan2(y, x) + roll - np.arctan(roll) - hand * z * np.tan(helix) / radius))
        turn = np.angle(phase[on_flank] / phase[on_flank & (shares.max(axis=1) == 1)].mean()) / teeth
        found.append(1000 * np.abs(turn).max() * base / np.hypot(1, np.tan(helix) * base / radius))
    return min(found)


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    subprocess.run([peer_python("py_gearworks"), "-c", PEER, folder], check=True, capture_output=True)
    theirs = json.loads((folder / "peer.json").read_text())
    writers = {
        "stl": (lambda path: write_stl(part_mesh(wheel(), 0.01), path), "10×"),
        "step": (lambda path: write_step([(part := wheel(), part_shape(part, 0.01))], path), "1×"),
    }
    for kind, (write, target) in writers.items():
        ours = seconds(lambda write=write, kind=kind: write(folder / f"own.{kind}"), 3)
        own, peer = ((folder / f"{who}.{kind}").stat().st_size / 1e6 for who in ("own", "peer"))
        figure = (
            f"{ours:.3f} s and {own:.1f} MB; peer {theirs[kind]:.2f} s and {peer:.1f} MB: {theirs[kind] / ours:.1f}×"
        )
        show(f"helical wheel to {kind.upper()}", figure, target)
    for path in (folder / "own.stl", folder / "peer.stl", *sorted(folder.glob("finer-*.stl"))):
        show(f"  true error of {path.name}", f"{flank_error(path):.1f} µm in {path.stat().st_size / 1e6:.2f} MB")
