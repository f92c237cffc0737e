"""A pair under its load, with the running-in that its design states."""

from functools import partial

from ..contact.elastic_mesh import ElasticMesh, elastic_mesh, wheel_models
from ..contact.loaded_mesh import LoadedMesh
from ..contact.memory import check_memory
from ..contact.resolution import Coarse, Resolution
from ..contact.windows import load_as_cut
from ..design.progress import Progress, part, quiet
from ..drive.drive import in_service
from ..elasticity.dense import one_thread_each
from ..elasticity.tooth_model import ToothModel
from ..meshing.solved import Solved
from .running_in import RunningIn, run_in


class WornMesh(LoadedMesh):
    def __init__(self, solved: Solved, course: RunningIn, lower: LoadedMesh | None = None) -> None:
        super().__init__(solved, course.forces, lower, course.resolution.wear_stride)
        self.course = course
        self.running_in = course.steps[-1].depth


def load_face(
    solved: Solved,
    mesh: ElasticMesh,
    torque: float,
    depth: float,
    resolution: Resolution,
    progress: Progress = quiet,
    lower: LoadedMesh | None = None,
) -> LoadedMesh:
    """One face under its torque in N·m, run in by a depth in mm, which may be 0."""
    design = solved.pair.design
    with one_thread_each():
        if not depth:
            solve = partial(load_as_cut, mesh, torque, resolution, progress)
            return LoadedMesh(solved, mesh.kept.get(("as cut", torque, resolution), solve), lower)
        hardness = design.pinion.material.hardness / design.wheel.material.hardness, 1.0
        wear = partial(run_in, mesh, torque, depth, hardness, resolution, progress)
        return WornMesh(solved, mesh.kept.get(("worn", torque, depth, hardness, resolution), wear), lower)


def _load_halves(
    solved: Solved, models: list[ToothModel], resolution: Resolution, depth: float, progress: Progress
) -> LoadedMesh:
    solved = in_service(solved)

    def loaded(face: Solved, progress: Progress, lower: LoadedMesh | None = None) -> LoadedMesh:
        return load_face(face, elastic_mesh(face, models), solved.duty.face_torque, depth, resolution, progress, lower)

    if solved.lower:
        return loaded(solved, part(progress, 0.5, 1), loaded(solved.lower, part(progress, 0, 0.5)))
    return loaded(solved, progress)


def load_solved(solved: Solved, progress: Progress = quiet, positions: int = 24, fineness: int = 1) -> LoadedMesh:
    """The pair under its stated torque, on the shafts and in the oil that it states."""
    check_memory(solved, fineness)
    models = wheel_models(solved, fineness, part(progress, 0, 0.6))
    resolution = Resolution.for_teeth(solved.driving.contact_ratio, positions, fineness)
    depth = solved.pair.design.load.running_in or 0.0
    return _load_halves(solved, models, resolution, depth, part(progress, 0.6, 1))


def load_coarsely(solved: Solved, models: list[ToothModel], progress: Progress = quiet) -> LoadedMesh:
    """The same as cut, at a few positions and on few cells."""
    return _load_halves(solved, models, Coarse(), 0.0, progress)
