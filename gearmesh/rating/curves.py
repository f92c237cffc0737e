"""A stress in the worst assembly as a smooth function of the service torque, through the torques that were solved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import log
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..design.progress import Progress
from ..elasticity.condensation import Report
from ..elasticity.jobs import Job, run_jobs
from ..geometry.vectors import Array
from .stresses import FaceLoad, MountedFace

_POWERS = 0.1, 1.2  # of the torque, between which a stress is carried on past the solved torques
_THREADS = 2


@dataclass(eq=False)
class StressCurve:
    faces: Sequence[MountedFace]
    load: Callable[[MountedFace, float, Progress], FaceLoad]
    stress: Callable[[FaceLoad], Array]  # (wheels), MPa
    usual_power: float
    _solved: dict[float, Array] = field(default_factory=dict)  # (faces, wheels); 0 for a face that was left out
    _spline: PchipInterpolator | None = None

    def _share(self, face: int, torque: float, drift: float) -> float:
        """At most how near a face comes to the worst, by how it stood at the nearest torque where it was solved."""
        known = [other for other, stresses in self._solved.items() if stresses[face].any()]
        nearest = min(known, key=lambda other: abs(log(other / torque)))
        share = (self._solved[nearest][face] / self._solved[nearest].max(axis=0)).max()
        return float(share * max(nearest / torque, torque / nearest) ** drift)

    def contenders(self, torque: float, drift: float) -> tuple[int, ...]:
        """The faces that may be the worst at a torque, if their powers of the torque differ by up to `drift`."""
        return tuple(face for face in range(len(self.faces)) if self._share(face, torque, drift) >= 1)

    def left_out(self, torque: float, drift: float) -> tuple[int, ...]:
        """The contenders that were not solved at one of the solved torques."""
        return tuple(face for face in self.contenders(torque, drift) if not self._solved[torque][face].any())

    def add(self, torque: float, stresses: dict[int, Array]) -> None:
        """Of some faces, at a torque. The curve then passes through the greatest of all that were solved there."""
        by_face = np.array([stresses.get(face, np.zeros(2)) for face in range(len(self.faces))])
        by_face = np.maximum(by_face, self._solved.get(torque, 0.0))
        self._solved = dict(sorted((self._solved | {torque: by_face}).items()))
        self._spline = None

    @property
    def torques(self) -> list[float]:
        """Those that were solved, in order."""
        return list(self._solved)

    def __call__(self, torque: float) -> Array:
        """(wheels), in MPa."""
        x = np.log(self.torques)
        y = np.log([stresses.max(axis=0) for stresses in self._solved.values()])
        if len(x) == 1:
            return np.asarray(np.exp(y[0] + self.usual_power * (log(torque) - x[0])))
        if x[0] <= log(torque) <= x[-1]:
            self._spline = self._spline or PchipInterpolator(x, y)
            return np.asarray(np.exp(self._spline(log(torque))))
        end, inner = (0, 1) if log(torque) < x[0] else (-1, -2)
        power = np.clip((y[end] - y[inner]) / (x[end] - x[inner]), *_POWERS)
        return np.asarray(np.exp(y[end] + power * (log(torque) - x[end])))


class Solve(NamedTuple):
    curve: StressCurve
    torque: float  # the service torque
    faces: tuple[int, ...]


def solve_curves(wanted: Sequence[Solve], progress: Progress, stage: str) -> list[list[FaceLoad]]:
    """The loads of each solve's faces. A curve takes them up if they all converged."""

    def solve(curve: StressCurve, face: int, torque: float, report: Report) -> tuple[FaceLoad, Array]:
        load = curve.load(curve.faces[face], torque, lambda share, _: report(share))
        return load, curve.stress(load)

    jobs = [Job(partial(solve, curve, face, torque), torque) for curve, torque, faces in wanted for face in faces]
    heaviest_first = sorted(range(len(jobs)), key=lambda job: -jobs[job].work)
    results = iter(run_jobs(jobs, heaviest_first, _THREADS, lambda share: progress(share, stage)))
    loads = []
    for curve, torque, faces in wanted:
        by_face = {face: next(results) for face in faces}
        loads.append([load for load, _ in by_face.values()])
        if all(load.loaded.converged for load in loads[-1]):
            curve.add(torque, {face: stress for face, (_, stress) in by_face.items()})
    return loads


def start_curve(curve: StressCurve, torque: float, progress: Progress, stage: str) -> list[FaceLoad]:
    """The loads of all its faces at a first service torque, the highest pressure first."""
    (loads,) = solve_curves([Solve(curve, torque, tuple(range(len(curve.faces))))], progress, stage)
    return sorted(loads, key=lambda load: -load.rated_pressure)
