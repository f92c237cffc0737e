"""Popov and Popova's turned teeth, beside what elasticity makes of their gap and of the real tilted flanks."""

from math import cos, degrees, inf, radians, sin, tan

import numpy as np

from ..design.errors import DesignError
from ..design.findings import Remarks, note, remarks
from ..design.progress import Progress
from ..elasticity.single_contact import Contact, Gap, solve_contact
from ..geometry.layout import find_root
from ..geometry.vectors import Array
from ..mechanics.hertz import contact_modulus, hertz_line
from ..mechanics.popov import turned_teeth
from .contact import EDGE_MARGIN, POPOV_CAUTION, Patch, PressurePicture, failures, popov_patch, pressure_picture

_WEDGE = note(
    "method",
    "A tilt in the axial plane opens a wedge of θ sin α along the face, which their gap leaves out. The real "
    "flanks touch at one end. The pressure on an edge depends on the grid, so the peak leaves out the last "
    f"{100 * EDGE_MARGIN:g} % of the grid there.",
)


class PatchOnFace(Patch):
    edge_pressure: float | None


class TurnedResult(Remarks):
    radius: float
    best_angle: float
    angle: float
    extra_dedendum: float
    line_contact_pressure: float
    popov: Patch
    assumed_gap: PatchOnFace
    real_flanks: PatchOnFace
    picture: PressurePicture


def _involute_drop(base_radius: float, roll: float, across: Array) -> Array:
    """How far an involute falls from its tangent at a roll, so far along that tangent towards the tip."""
    turn = np.linspace(-0.98 * roll / base_radius, 0.6, 20_001)
    places = (roll + base_radius * turn) * np.sin(turn) + base_radius * (np.cos(turn) - 1)
    drops = roll - (roll + base_radius * turn) * np.cos(turn) + base_radius * np.sin(turn)
    return np.interp(across, places, drops, inf, inf)


def _summary(contact: Contact) -> PatchOnFace:
    return {
        "semi_major": contact.semi_axes[0],
        "semi_minor": contact.semi_axes[1],
        "peak_pressure": contact.peak(EDGE_MARGIN if contact.reaches_edge else 0),
        "edge_pressure": contact.peak() if contact.reaches_edge else None,
    }


def run(
    progress: Progress,
    *,
    teeth: tuple[int, int],
    module: float,
    face_width: float,
    force: float,
    angle: float | None,
    pressure_angle: float,
    elastic_modulus: float,
) -> TurnedResult:
    alpha = radians(pressure_angle)
    half = face_width / 2
    modulus = contact_modulus(elastic_modulus, 0.3, elastic_modulus, 0.3)
    bases, rolls = ([module * count / 2 * share for count in teeth] for share in (cos(alpha), sin(alpha)))
    radius = rolls[0] * rolls[1] / sum(rolls)

    def too_long(tilt: float) -> float:
        return turned_teeth(tilt, radius, force, elastic_modulus).semi_major - half

    if not too_long(1e-9) > 0 > too_long(0.5):
        raise DesignError("force", "no small angle makes the patch as long as the face", "Check it and the face width")
    best = find_root(too_long, 1e-9, 0.5)
    tilt = best if angle is None else radians(angle)

    def tilted(along: Array, across: Array) -> Array:
        """The pinion's tooth stands out radially by along × tan θ, and is nearest its mate at the wide end."""
        out = (along - half) * tan(tilt)
        own = _involute_drop(bases[0], rolls[0], across - out * cos(alpha))
        return np.minimum(own - out * sin(alpha) + _involute_drop(bases[1], rolls[1], -across), 1e3)

    def solved(gap: Gap) -> Contact:
        progress(0.5, "Solving the contacts")
        return solve_contact(gap, force, modulus, limits=((-half, half), (-inf, inf)))

    theirs = solved(lambda along, across: (across**2 + (tilt * along) ** 2) / (2 * radius))
    real = solved(tilted)
    return {
        "radius": radius,
        "best_angle": degrees(best),
        "angle": degrees(tilt),
        "extra_dedendum": half * tilt,
        "line_contact_pressure": float(hertz_line(1 / radius, force / face_width, modulus)[1]),
        "popov": popov_patch(turned_teeth(tilt, radius, force, elastic_modulus)),
        "assumed_gap": _summary(theirs),
        "real_flanks": _summary(real),
        "picture": pressure_picture(real),
        **remarks([*failures(theirs, real), POPOV_CAUTION, _WEDGE]),
    }
