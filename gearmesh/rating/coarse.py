"""A coarse rating, at a quarter of the cost. It steers the search for a size, and gives no verdict."""

import numpy as np

from ..contact.elastic_mesh import wheel_models
from ..design.progress import quiet
from ..geometry.vectors import Array
from ..meshing.solved import Solved
from .service import Service
from .stresses import counted_wear, worst_faces


def coarse_safeties(solved: Solved) -> Array:
    """(criteria, wheels), in the worst assemblies, of a pair with its reliefs.

    A sharp end of the face carries for so short a time that the few positions step over it.
    """
    service = Service(solved, is_coarse=True)
    faces = worst_faces(solved, wheel_models(solved, 1, quiet, is_coarse=True), is_coarse=True)
    torque = service.torque(solved.duty.torque)
    pressure = max(face.under(torque, counted_wear(solved.pair)).rated_pressure for face in faces)
    bending = np.max([face.under(torque).loaded.bending_stress for face in faces], axis=0)
    return service.limits() / np.array([[pressure, pressure], bending])
