"""How the pattern grows as a pair runs in, under a light load as an inspector sees it, and under the full one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..contact.elastic_mesh import elastic_mesh
from ..contact.loaded_mesh import LoadedMesh
from ..contact.resolution import Resolution
from ..design.progress import Progress, quiet
from ..drive.drive import face_in_service
from ..geometry.vectors import Array
from .worn_mesh import WornMesh, load_face

LIGHT_LOAD = 0.1  # of the torque: the brake under which a pattern is taken


class Growth(NamedTuple):
    """The pair at one depth of running-in."""

    depth: float
    light: LoadedMesh
    full: LoadedMesh


def at_step(loaded: LoadedMesh, step: int, torque_share: float) -> LoadedMesh:
    """The same assembly under a share of its torque, after so many steps of its running-in. 0 is as cut."""
    if (step, torque_share) not in loaded.other_states:
        lower = loaded.lower and at_step(loaded.lower, step, torque_share)
        torque = torque_share * loaded.forces.torque
        if step and isinstance(loaded, WornMesh):
            course = loaded.course
            forces = course.under(course.steps[step - 1], torque)
            state = LoadedMesh(loaded.solved, forces, lower, course.resolution.wear_stride)
        else:
            resolution = Resolution(loaded.forces.grid.positions, loaded.mesh.models[0].fineness)
            face, mesh = loaded.solved, loaded.mesh
            if face.pair.deflection and torque_share != 1:  # the shafts bend less too
                face = replace(face_in_service(face, torque_share * loaded.torque), lower=face.lower)
                mesh = elastic_mesh(face, mesh.models)
            state = load_face(face, mesh, torque, 0.0, resolution, lower=lower)
        loaded.other_states[step, torque_share] = state
    return loaded.other_states[step, torque_share]


def _depths(loaded: LoadedMesh) -> list[float]:
    return [0.0, *(step.depth for step in (loaded.course.steps if isinstance(loaded, WornMesh) else ()))]


def lightly_loaded(loaded: LoadedMesh) -> LoadedMesh:
    """The same flanks under the inspector's brake."""
    return at_step(loaded, len(_depths(loaded)) - 1, LIGHT_LOAD)


def growth(loaded: LoadedMesh, count: int, progress: Progress = quiet) -> list[Growth]:
    """As cut, run in, and at about even depths between: so many in all, or one if there is no running-in."""
    depths = np.array(_depths(loaded))
    steps = np.unique(np.abs(depths - np.linspace(0, depths[-1], count)[:, None]).argmin(axis=1)).tolist()
    states = []
    for done, step in enumerate(steps):
        progress(done / len(steps), "Taking the patterns")
        full = loaded if step == steps[-1] else at_step(loaded, step, 1.0)
        states.append(Growth(float(depths[step]), at_step(loaded, step, LIGHT_LOAD), full))
    return states


def worn_profile(loaded: LoadedMesh, body: int) -> tuple[Array, Array]:
    """Heights above the pitch surface and the depths worn there, in mm, halfway along each trace. Root to tip."""
    heights = [np.zeros(0)]
    depths = [np.zeros(0)]
    maps = loaded.course.maps.split(loaded.course.steps[-1].wear) if isinstance(loaded, WornMesh) else []
    for pixel_map, wear in maps:
        if pixel_map.body == body:
            t, stations = pixel_map.centres
            volume = np.cumsum(wear.sum(axis=1))
            middle = int(np.searchsorted(volume, volume[-1] / 2))
            heights.append(pixel_map.flank.cut(t, stations[middle])[1])
            depths.append(wear[middle].astype(float))
    order = np.argsort(np.concatenate(heights))
    return np.concatenate(heights)[order], np.concatenate(depths)[order]
