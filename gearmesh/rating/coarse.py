"""A coarse rating, at a quarter of the cost. It steers the search for a size, and gives no verdict."""

import numpy as np

from ..contact.elastic_mesh import wheel_models
from ..design.progress import quiet
from ..geometry.vectors import Array
from ..meshing.solved import Solved
from .service import Service
from .stresses import counted_wear, worst_faces


def coarse_safeties(solved: Solved) -> Array:
    """(criteria, wheels), in the worst assemblies. The roots' stresses are taken from the worn flanks too."""
    service = Service(solved, is_coarse=True)
    faces = worst_faces(solved, wheel_models(solved, 1, quiet, is_coarse=True), is_coarse=True)
    torque = service.torque(solved.duty.torque)
    loads = [face.under(torque, counted_wear(solved.pair)) for face in faces]
    pressure = max(load.rated_pressure for load in loads)
    bending = np.max([load.loaded.bending_stress for load in loads], axis=0)
    return service.limits() / np.array([[pressure, pressure], bending])
