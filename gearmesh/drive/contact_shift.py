"""What a deflection does to the contact, to first order, and the offset at assembly that brings it back."""

from dataclasses import dataclass
from functools import cached_property
from math import degrees, radians
from typing import NamedTuple

import numpy as np

from ..geometry.pair import Deflection, Pair
from ..geometry.vectors import Array, cross
from ..meshing.system import Contacts, matings, solve, solve_batch

_ACROSS = np.array([-0.25, 0.25])  # of the face, from its middle
_UP = np.array([0.0, 1.0, 0.0])
_LEAD_TOLERANCE = 0.004  # modules, where the tables have none
_WEAKEST_OFFSET = 0.05  # of the strongest: one that does less is not worth making


class ContactShift(NamedTuple):
    height: float  # mm up the pinion's head arc, or up the profile of the one arc that it has
    mismatch: float  # mm by which the gap is wider at the upper end of the face than at the lower

    def excess(self, pair: Pair, allowed: "ContactShift") -> float:
        """Over a height that is allowed in modules, or a mismatch in tolerances of the lead, whichever is more."""
        lead = pair.tolerances(0, nearest=True).lead or _LEAD_TOLERANCE * pair.module
        return max(abs(self.height) / pair.module / allowed.height, abs(self.mismatch) / lead / allowed.mismatch)


@dataclass(frozen=True)
class Sensitivity:
    """Of a pair that is exactly assembled, without its reliefs."""

    pair: Pair

    @cached_property
    def _contacts(self) -> Contacts:
        mating = matings(self.pair, 1)[0].unrelieved()
        along = self.pair.layout.face_offset + _ACROSS * min(self.pair.layout.face_widths)
        angle = mating.nominal_angle(0.0) + mating.pinion.gear.winding * along
        return solve(mating, angle, mating.nominal_state(angle, along))

    def _of_lines(self, turn: Array) -> ContactShift:
        running = self.pair.toothing.running(self.pair.center_distance, 0.0)
        assert running
        across_the_face = min(self.pair.layout.face_widths) * (1 + self.pair.is_herringbone)
        lean = turn[1] * np.cos(running.pressure_angle) - turn[0] * np.sin(running.pressure_angle)
        return ContactShift(0.0, float(lean * across_the_face))

    def of_movement(self, shift: Array, turn: Array) -> ContactShift:
        """For the wheel's shift (3) at the pitch point in mm, and its turn (3) in radians.

        Crossed involutes touch at a point that no small movement harms.
        """
        pair = self.pair
        if pair.toothing.has_plane_of_action:
            return self._of_lines(turn)
        if pair.toothing.crosses_profile or not self._contacts.converged.all():
            return ContactShift(0.0, 0.0)
        contacts = self._contacts
        moved = shift[:, None] + cross(turn[:, None], contacts.point - pair.pitch_point)
        change = solve_batch(contacts.jacobian, -contacts.response(1, moved, turn[:, None])[:, None])[:, 0]
        climb = pair.module * contacts.mating.pinion.piece.derivatives(contacts.state[0])[1].y
        lag = -change[4] * pair.lever
        return ContactShift(float(np.mean(climb * change[0])), float(np.diff(lag)[0] / np.ptp(_ACROSS)))

    def of(self, deflection: Deflection) -> ContactShift:
        rigid = self.of_movement(np.array(deflection.shift), np.array(deflection.turn))
        twist = sum(slope for slope, _ in deflection.bows) * min(self.pair.layout.face_widths)
        return ContactShift(rigid.height, rigid.mismatch + twist)

    def _per_error(self, name: str) -> ContactShift:
        """For one mm or one degree of an assembly error."""
        pinion, wheel = self.pair.nominal_shafts
        if name == "shaft_angle":
            turn = radians(1) * _UP
            return self.of_movement(np.cross(turn, (self.pair.pitch_point - wheel.origin)[:, 0]), turn)
        shifts = {"center_distance": _UP, "pinion_axial": -pinion.axis[:, 0], "wheel_axial": wheel.axis[:, 0]}
        return self.of_movement(shifts[name], np.zeros(3))

    def offsets(self, shift: ContactShift) -> dict[str, float]:
        """Keys of [errors] that undo a shift. A tapered pair is shimmed, and another's housing is bored so."""
        pair = self.pair
        names = ("pinion_axial", "wheel_axial") if pair.is_tapered else ("center_distance", "shaft_angle")
        units = np.array([1.0, 1.0 if pair.is_tapered else degrees(1 / min(pair.layout.face_widths))])
        weights = np.array([0.1, 1.0])  # a contact climbs about ten times as far as its wheels part
        responses = np.transpose([self._per_error(name) for name in names]) * weights[:, None] * units
        sizes = units * np.linalg.lstsq(responses, -weights * shift, rcond=_WEAKEST_OFFSET)[0]
        settable = np.round(sizes, 3).tolist()  # to a µm, or a thousandth of a degree
        return {f"errors.{name}": size for name, size in zip(names, settable, strict=True) if size}
