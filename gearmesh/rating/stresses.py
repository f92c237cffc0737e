"""Any pair's own stresses in its worst assemblies. The method is gearmesh's, and no test of real gears backs it."""

from dataclasses import dataclass
from functools import cached_property
from math import degrees, radians
from typing import NamedTuple

from ..contact.elastic_mesh import ElasticMesh, elastic_mesh
from ..contact.loaded_mesh import LoadedMesh
from ..contact.resolution import Coarse, Resolution
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..drive.drive import face_in_service, separate_halves
from ..elasticity.tooth_model import ToothModel
from ..geometry.pair import Pair
from ..meshing.assemblies import Assembly, worst_assemblies
from ..meshing.solved import Solved, solve_contacts
from ..wear.band import lightest_torque
from ..wear.worn_mesh import load_face
from .dynamics import running_in_allowance

USUAL_WEAR = 0.0025  # modules
_RUNS_IN_UNDER = 350  # HB, of the softer wheel
_SKEW = "errors.shaft_angle"


def is_soft(design: Design) -> bool:
    return min(design.pinion.material.hardness, design.wheel.material.hardness) < _RUNS_IN_UNDER


def counted_wear(pair: Pair) -> float:
    """The depth of running-in in mm on which the verdict rests.

    Lines of contact wear to a ridge at the pitch line, where nothing slides. The test gears of the endurance limits
    had that ridge too, so a line is not worn unless a depth is stated.
    """
    if not is_soft(pair.design):
        return 0.0
    if pair.design.load.running_in is not None:
        return pair.design.load.running_in
    return 0.0 if pair.toothing.has_plane_of_action else USUAL_WEAR * pair.module


class FaceLoad(NamedTuple):
    """One face in one assembly, under the service torque."""

    face: "MountedFace"
    loaded: LoadedMesh
    scale: float = 1.0  # of its pressures, where it had to be solved under a higher torque

    @property
    def rated_pressure(self) -> float:
        return self.scale * self.loaded.rated_pressure

    @property
    def peak_pressure(self) -> float:
        return self.scale * self.loaded.peak_pressure


@dataclass(frozen=True, eq=False)
class MountedFace:
    """One face of a pair, or one half of a herringbone, in one assembly."""

    errors: Assembly
    solved: Solved
    models: list[ToothModel]
    resolution: Resolution

    @cached_property
    def _on_rigid_shafts(self) -> ElasticMesh:
        return elastic_mesh(self.solved, self.models)

    def under(self, torque: float, depth: float = 0.0, progress: Progress = quiet) -> FaceLoad:
        """Under the whole pinion's torque in N·m, and run in by a depth in mm."""
        face_torque = torque / len(self.solved.halves)
        resolution = self.resolution
        face = face_in_service(self.solved, torque)
        mesh = elastic_mesh(face, self.models) if face.pair.deflection else self._on_rigid_shafts
        # The valleys that the wear will need come first, since those as cut are then thinned from them.
        mesh.valleys(resolution.wear_positions if counted_wear(self.solved.pair) else resolution.positions)
        solved_torque = max(face_torque, lightest_torque(mesh, resolution)) if depth else face_torque
        loaded = load_face(face, mesh, solved_torque, depth, resolution, progress)
        # No pressure falls more slowly than Hertz's, so this errs on the safe side.
        return FaceLoad(self, loaded, (face_torque / solved_torque) ** (1 / 3))

    def bedded_in(self, stated: Design, speed: float) -> "MountedFace":
        """A line contact with its lead error less ISO 6336-1's allowance for running-in, y_β. `speed` is in m/s."""
        pair = self.solved.pair
        face_width = min(pair.layout.face_widths)
        tolerance = self.errors[_SKEW] - stated.errors.shaft_angle
        mismatch = 1000 * abs(radians(tolerance)) * face_width
        allowance = degrees(running_in_allowance(stated, mismatch, speed, along_face=True) / 1000 / face_width)
        errors = self.errors | {_SKEW: round(self.errors[_SKEW] - allowance * (1 if tolerance > 0 else -1), 6)}
        halves = separate_halves(solve_contacts(stated.with_values(errors)))
        return MountedFace(errors, halves[0 if pair.half > 0 else -1], self.models, self.resolution)


def worst_faces(solved: Solved, models: list[ToothModel], is_coarse: bool = False) -> list[MountedFace]:
    """At the limits of the accuracy grade. A herringbone's halves stand apart, and those that are alike stand once."""
    resolution = Coarse() if is_coarse else Resolution.for_rating(solved.driving.contact_ratio)
    design = solved.pair.design
    faces: dict[object, MountedFace] = {}
    for errors in worst_assemblies(solved):
        for half in separate_halves(solve_contacts(design.with_values(errors))):
            alike = half.pair.errors, design.has_shafts and half.pair.half
            faces.setdefault(alike, MountedFace(errors, half, models, resolution))
    return list(faces.values())
