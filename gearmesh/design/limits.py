"""Limits past which input is refused before any memory is taken."""

FORMAT = 1
TEETH = (1, 1000)
MODULE = (0.05, 100.0)  # mm
TORQUE = (1e-9, 1e9)  # N·m
FILE_BYTES = 1_000_000
TRIANGLES = 20_000_000
FACE_MODULES = 400  # keeps the number of teeth in mesh at once, and so the arrays, bounded
STEEPEST_ANGLE = 85.0  # degrees, for helices and generators; at 90 a wheel has no finite radius
PROFILE_SHIFT = 3.0  # modules, either way
STUDY_ROWS = 100_000
COMPARED = 8  # designs
FINEST_TOLERANCE = 1e-4  # mm; the 32-bit coordinates of a mesh file hold little more
LEAST_CENTER_DISTANCE = 0.05  # mm, of teeth that do not taper
LEAST_BEVEL_ANGLE = 10.0  # degrees between the shafts; the cones' apex runs off to infinity under it
FIT = 0.05  # mm by which a shaft's stated diameter may differ from a bore's
