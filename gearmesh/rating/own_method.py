"""A pair rated from its own stresses."""

from dataclasses import dataclass

import numpy as np

from ..contact.elastic_mesh import wheel_models
from ..design.progress import Progress, part
from ..geometry.vectors import Array
from ..meshing.solved import Solved
from .curves import StressCurve, start_curve
from .dynamics import Dynamic
from .permissible import USUAL_POWERS
from .service import Service
from .stresses import FaceLoad, MountedFace, counted_wear, is_soft, worst_faces

WORN_POWER = 0.5  # of the torque: a worn patch grows in length, and little in width


@dataclass(frozen=True)
class OwnStresses:
    """At the stated torque, with the curves that lead on to other torques. Loads stand in order, the worst first."""

    service: Service
    service_torque: float
    dynamic: Dynamic
    as_cut: list[FaceLoad]
    pitting: FaceLoad  # that on which the verdict on the flanks rests
    run_in: FaceLoad | None  # of hard flanks it is only for information
    curves: tuple[StressCurve, StressCurve]  # of the rated pressure and the bending stress
    failed_checks: list[str]

    def bending(self, body: int) -> FaceLoad:
        return max(self.as_cut, key=lambda load: load.loaded.bending_stress[body])

    @property
    def stresses(self) -> Array:
        """(2, wheels) in MPa: on the flanks and in the roots."""
        roots = np.max([load.loaded.bending_stress for load in self.as_cut], axis=0)
        return np.array([[self.pitting.rated_pressure] * 2, roots])

    def stresses_at(self, torque: float) -> Array:
        """The same under another nominal torque."""
        service_torque = self.service.torque(torque)
        return np.array([curve(service_torque) for curve in self.curves])


def _as_cut(face: MountedFace, torque: float, progress: Progress) -> FaceLoad:
    return face.under(torque, 0.0, progress)


def own_stresses(solved: Solved, progress: Progress) -> OwnStresses:
    """Under the service torque, in the worst assemblies of the accuracy grade."""
    pair = solved.pair
    stated_wear = pair.design.load.running_in
    service = Service(solved)
    faces = worst_faces(solved, wheel_models(solved, 1, part(progress, 0, 0.35)))
    dynamic = service.dynamic(solved.duty.torque)
    torque = service.torque(solved.duty.torque)

    bending = StressCurve(faces, _as_cut, lambda load: load.loaded.bending_stress, USUAL_POWERS[1, 0])
    as_cut = start_curve(bending, torque, part(progress, 0.35, 0.6), "Loading as cut")

    depth = counted_wear(pair)
    if pair.toothing.has_plane_of_action and stated_wear is None:
        faces = [face.bedded_in(pair.design, service.rolling.speed) for face in faces]
    pressure = StressCurve(
        faces,
        lambda face, torque, progress: face.under(torque, depth, progress),
        lambda load: np.full(2, load.rated_pressure),
        WORN_POWER if depth else USUAL_POWERS[0, 0],
    )
    rated = start_curve(pressure, torque, part(progress, 0.6, 1), "Running in")

    run_in = rated[0] if is_soft(pair.design) and stated_wear != 0 else None
    if stated_wear and not depth:
        run_in = as_cut[0].face.under(torque, stated_wear, part(progress, 1, 1))
    failed = dict.fromkeys(check for load in (*as_cut, *rated) for check in load.loaded.failed_checks)
    return OwnStresses(service, torque, dynamic, as_cut, rated[0], run_in, (pressure, bending), list(failed))
