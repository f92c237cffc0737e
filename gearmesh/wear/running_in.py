"""Running-in by Archard's law, to a stated depth. The wear coefficient sets only the time, and so is not needed.

Each step is backward Euler's: its wear comes from the forces at its end, and is solved together with them. So a
pressure spike at an edge rounds that edge, and cannot overshoot.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..contact.checks import is_resolved
from ..contact.elastic_mesh import ElasticMesh
from ..contact.grid import CellForces
from ..contact.resolution import Resolution
from ..contact.windows import LAG_SPARE, load_as_cut, top_of_class
from ..design.errors import DesignError
from ..design.progress import Progress, part, quiet
from ..elasticity.settling import Field
from .band import lay_band
from .wear_maps import WearMaps

DEEPEST = 0.03  # modules; more is no longer running-in, and would change the teeth's bending
_MOST_TRIES = 8  # of a step's length, and of a grid's size
_LONGER = 1.5  # by which a window grows when a patch has filled it

Hardness = tuple[float, float]  # of the pinion and the wheel; only their ratio counts


class WearStep(NamedTuple):
    depth: float  # mm: the greatest, of both flanks together where they touch
    wear: Field  # (pixels), mm
    forces: CellForces  # on the flanks so worn


@dataclass(frozen=True)
class RunningIn:
    maps: WearMaps
    steps: list[WearStep]
    resolution: Resolution

    @property
    def forces(self) -> CellForces:
        return self.steps[-1].forces

    def under(self, step: WearStep, torque: float) -> CellForces:
        """The flanks of one step under the same torque or a lighter one, which wears them no further."""
        worn = self.maps.at_cells(step.wear)
        return step.forces.grid.load(torque, self.resolution.wear_tolerance, step.forces.force, worn)


def _step(
    maps: WearMaps, before: WearStep, start: Field, time: float, tolerance: float, on_step: Callable[[], None]
) -> WearStep:
    def wearing(force: Field) -> Field:
        return maps.at_cells(time * maps.rate(force))

    grid = before.forces.grid
    forces = grid.load(before.forces.torque, tolerance, start, maps.at_cells(before.wear), wearing, on_step)
    wear = before.wear + time * maps.rate(forces.force)
    return WearStep(float(maps.at_cells(wear)[forces.force > 0].max()), wear, forces)


def _time_to(depth: float, maps: WearMaps, wear: Field, force: Field) -> float:
    """In which these forces, if they stayed, would wear the flanks to a depth."""
    loaded = force > 0
    left = np.maximum(depth - maps.at_cells(wear)[loaded], 1e-3 * depth)
    return float((left / (maps.at_cells(maps.rate(force))[loaded] + 1e-30)).min())


def _wear_in(
    as_cut: CellForces, depth: float, hardness: Hardness, resolution: Resolution, progress: Progress
) -> RunningIn:
    maps = WearMaps.under(as_cut, LAG_SPARE * depth / as_cut.grid.mesh.pair.lever, hardness)
    step = WearStep(0.0, 0 * maps.rate(as_cut.force), as_cut)
    steps: list[WearStep] = []

    def on_step() -> None:
        progress(len(steps) / resolution.wear_steps, "Running in")

    for left in range(resolution.wear_steps, 1, -1):
        time = _time_to(step.depth + (depth - step.depth) / left, maps, step.wear, step.forces.force)
        step = _step(maps, step, step.forces.force, time, resolution.rough_tolerance, on_step)
        steps.append(step)

    # The last step's length is sought, so that it ends at the depth.
    last = step
    for _ in range(_MOST_TRIES):
        time = _time_to(depth, maps, step.wear, last.forces.force)
        last = _step(maps, step, last.forces.force, time, resolution.wear_tolerance, on_step)
        if is_reached := abs(last.depth / depth - 1) < resolution.depth_tolerance:
            break
    converged = is_reached and all(step.forces.converged for step in (*steps, last))
    return RunningIn(maps, [*steps, WearStep(depth, last.wear, replace(last.forces, converged=converged))], resolution)


def _on_band(mesh: ElasticMesh, torque: float, depth: float, resolution: Resolution, growth: float) -> CellForces:
    """The forces as cut, on a band with room for the wear. `growth` lengthens its windows."""
    top = top_of_class(torque)
    wear = depth / mesh.pair.lever
    bound = mesh.usual_lag(top) + wear
    while True:
        lay = partial(lay_band, mesh, resolution, top, bound, growth)
        forces = mesh.kept.get(("band", top, resolution, bound, growth), lay).load(torque, resolution.rough_tolerance)
        if (forces.lag - forces.rigid_lag).max() + wear <= bound:
            return forces
        bound *= 2


def _worn_within_its_windows(
    mesh: ElasticMesh, torque: float, depth: float, hardness: Hardness, resolution: Resolution, progress: Progress
) -> RunningIn:
    for number in range(_MOST_TRIES):
        growth = _LONGER**number
        if mesh.pair.toothing.crosses_profile:  # a narrow patch that sweeps the whole flank
            every_position = replace(resolution, positions=resolution.wear_positions)
            as_cut = load_as_cut(mesh, torque, every_position, part(progress, 0, 0.2), growth * depth / 2)
        else:
            as_cut = _on_band(mesh, torque, depth, resolution, growth)
        if as_cut.reaches_a_border:
            continue
        running_in = _wear_in(as_cut, depth, hardness, resolution, part(progress, 0.2, 1))
        if not any(step.forces.reaches_a_border for step in running_in.steps):
            return running_in
    raise DesignError("load.running_in", "the worn patches outgrow their grids", "Lower it, or the torque")


def run_in(
    mesh: ElasticMesh,
    torque: float,
    depth: float,
    hardness: Hardness,
    resolution: Resolution,
    progress: Progress = quiet,
) -> RunningIn:
    """The flanks of one face, worn under its torque in N·m until both together have lost `depth` mm somewhere."""
    if depth > DEEPEST * mesh.pair.module:
        cure = f"Use {DEEPEST * mesh.pair.module:.3g} mm or less, such as 0.01 for 10 µm"
        raise DesignError("load.running_in", f"{depth:g} mm is past the limit of {DEEPEST:g} modules", cure)
    running_in = _worn_within_its_windows(mesh, torque, depth, hardness, resolution, progress)
    _, is_wide_enough = is_resolved(running_in.forces)
    if is_wide_enough or mesh.pair.toothing.crosses_profile:
        return running_in
    # The band's columns are laid before the trace is known, and a light load may wear a narrow one.
    finer = replace(resolution, trace_columns=2 * resolution.trace_columns)
    return _worn_within_its_windows(mesh, torque, depth, hardness, finer, part(progress, 1, 1))
