import sys
from statistics import median

import numpy as np
from scipy.optimize import fsolve

import gearmesh
from gearmesh.meshing.cycle import mesh_cycle
from gearmesh.meshing.duty import Duty
from gearmesh.meshing.path import trace_path
from gearmesh.meshing.resolve import resolve_pair
from gearmesh.meshing.system import Contacts, matings, solve
from timing import GEARMESH, process, seconds, show


def against_fsolve(name, changes):
    """The same residual from the same guess, which an assembly error makes a wrong one."""
    head = matings(resolve_pair(gearmesh.read_design(name, changes)), 1)[0]
    angle = np.linspace(*map(head.nominal_angle, head.pinion.gear.face), 200)
    guess = head.nominal_state(angle)

    def residual(state, at):
        return Contacts(head, np.array([at]), state[:, None]).residual[:, 0]

    def one_by_one():
        return np.array(
            [fsolve(residual, start, args=(at,), xtol=1e-10) for at, start in zip(angle, guess.T, strict=True)]
        ).T

    assert np.allclose(one_by_one(), solve(head, angle, guess).state, atol=1e-6)
    ours, theirs = seconds(lambda: solve(head, angle, guess), 21), seconds(one_by_one, 3)
    show(f"(11) at 200 positions, {name}", f"{1000 * ours:.1f} ms, {theirs / ours:.0f}× fsolve", "100×")


def paths_and_indicators(pair):
    cycle = mesh_cycle(pair, 1)
    return [trace_path(cycle, track, Duty.of(pair)) for track in cycle.tracks]


against_fsolve("hyperboloid-45", {"errors.center_distance": 0.02})
against_fsolve("hypoid-90", {"errors.center_distance": 0.02})
for name in ("parallel", "hyperboloid-45", "hypoid-90", "axoid-90"):
    pair = resolve_pair(gearmesh.read_design(name))
    show(
        f"paths and indicators, {name}",
        f"{1000 * seconds(lambda pair=pair: paths_and_indicators(pair), 21):.1f} ms",
        "16 ms",
    )
for name in ("hyperboloid-45", "hypoid-90", "spiral-bevel", "hypoid-bevel"):
    runs = [
        (process(*GEARMESH, "analyze", name)[0], process(sys.executable, "-c", "import scipy.optimize")[0])
        for _ in range(7)
    ]
    ours, theirs = map(median, zip(*runs, strict=True))
    show(f"gearmesh analyze {name}", f"{ours:.2f} s, {ours / theirs:.1f}× import scipy.optimize", "under 3×")
