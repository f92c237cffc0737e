"""A pair on its shafts and in its housing, and the pose that load and heat give its wheels."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..design.errors import DesignError
from ..design.model import WHEELS, Design, without_errors
from ..design.racks import RackFigures
from ..geometry.gear import SIDES
from ..geometry.pair import Deflection, Pair
from ..geometry.vectors import Array
from ..meshing.cycle import coasting_cycle
from ..meshing.forces import MeshForce, mesh_force
from ..meshing.solved import Solved, solve_contacts, solve_face, with_duty
from .contact_shift import Sensitivity
from .heat import HeatBalance
from .shaft import BentShaft, Shaft, ToothForce

_STEEL_EXPANSION = 11.5e-6  # per K
_AS_ASSEMBLED = 20.0  # °C


def shafts_of(solved: Solved) -> tuple[Shaft | None, Shaft | None]:
    """The pinion's and the wheel's, where the design states them."""
    design = solved.pair.design
    pinion, wheel = (
        Shaft(solved.bodies[index], stated) if stated.shaft and solved.bodies else None
        for index, stated in enumerate((design.pinion, design.wheel))
    )
    return pinion, wheel


def _as_floats(vector: Array) -> tuple[float, float, float]:
    x, y, z = vector.tolist()
    return x, y, z


@dataclass(frozen=True)
class Drive:
    """The mesh's force is its mean over the cycle, for rigid teeth that are exactly assembled."""

    solved: Solved

    @property
    def pair(self) -> Pair:
        return self.solved.pair

    @cached_property
    def shafts(self) -> tuple[Shaft | None, Shaft | None]:
        return shafts_of(self.solved)

    @cached_property
    def _driving_force(self) -> MeshForce:
        if not (force := mesh_force(self.solved, self.solved.driving)):
            cause = "the pair cannot drive, and so puts no known force on its shafts"
            raise DesignError("pair.teeth", cause, "Mend what `gearmesh analyze` warns of first")
        return force

    @cached_property
    def _coasting_force(self) -> MeshForce | None:
        return mesh_force(self.solved, coasting_cycle(self.solved.driving))

    @property
    def sides(self) -> tuple[int, ...]:
        """The flanks on which the pinion can drive: 1 is the driving one, and −1 the other way round."""
        return SIDES if self._coasting_force else SIDES[:1]

    def tooth_force(self, body: int, torque: float, side: int = 1) -> ToothForce:
        """On the pinion (0) or the wheel (1), under a torque at the pinion in N·m."""
        mesh = self._driving_force if side > 0 else self._coasting_force
        assert mesh
        frame = self.pair.nominal_shafts[body]
        point = frame.local(mesh.point)[:, 0]
        force = (2 * body - 1) * torque * (frame.rotation.T @ mesh.force)[:, 0]
        if self.pair.is_herringbone:  # the halves' thrusts cancel
            point[2] = force[2] = 0.0
        return ToothForce(point, force)

    def bent(self, torque: float, side: int = 1) -> list[BentShaft | None]:
        """Both shafts, under a torque at the pinion in N·m."""
        shafts = enumerate(self.shafts)
        return [shaft.under(self.tooth_force(body, torque, side)) if shaft else None for body, shaft in shafts]

    def both_ways(self, shaft: Shaft, torque: float) -> list[BentShaft]:
        """A shaft for one of the wheels, turning forward and then back, under a torque at the pinion in N·m."""
        return [shaft.under(self.tooth_force(WHEELS.index(shaft.name), torque, side)) for side in self.sides]

    @property
    def peak_torque(self) -> float:
        """In N·m at the pinion, with the application factor."""
        return self.solved.duty.torque * self.pair.design.load.application_factor

    @cached_property
    def sensitivity(self) -> Sensitivity:
        return Sensitivity(self.pair)

    @cached_property
    def heat(self) -> HeatBalance:
        return HeatBalance(self.solved, self.bent)

    @property
    def oil_temperature(self) -> float:
        """In °C: that of the heat balance, or else the design's own."""
        return replace(self.solved.duty, warmed_to=self.heat.warmed_to).oil_temperature

    @cached_property
    def growth(self) -> float:
        """The strain by which the warm wheels and shafts outgrow their housing. With no housing it is 0."""
        housing = self.pair.design.housing
        if not (housing.area and any(self.shafts)):
            return 0.0
        wall = self.heat.wall_temperature(self.oil_temperature)
        inside = _STEEL_EXPANSION * (self.oil_temperature - _AS_ASSEMBLED)
        return inside - 1e-6 * housing.expansion * (wall - _AS_ASSEMBLED)

    def movement(self, body: int, bent: BentShaft | None) -> tuple[Array, Array]:
        """Of one wheel in the fixed frame: the shift (3) of the pitch point in mm, and the turn (3) in radians."""
        if not bent:
            return np.zeros(3), np.zeros(3)
        frame = self.pair.nominal_shafts[body]
        shift, turn = (frame.rotation @ part for part in bent.pose)
        return shift + np.cross(turn, (self.pair.pitch_point - frame.origin)[:, 0]), turn

    def _warm_shift(self, body: int) -> Array:
        """(3) in mm. Against the wheels, the housing shrinks, and takes each shaft along by its two bearings."""
        shaft = self.shafts[body]
        held_at = np.mean([bearing.place for bearing in shaft.bearings]) if shaft else 0.0
        return -self.growth * self.pair.nominal_shafts[body].place(np.array([[0], [0], [held_at]]))[:, 0]

    def deflection(self, torque: float) -> Deflection:
        """Under a torque at the pinion in N·m, and as warm as the stated duty makes it."""
        bent = self.bent(torque)
        (pinion_shift, pinion_turn), (wheel_shift, wheel_turn) = map(self.movement, (0, 1), bent)
        shift = wheel_shift - pinion_shift + self._warm_shift(1) - self._warm_shift(0)
        pinion_bow, wheel_bow = (shaft.bow if shaft else (0.0, 0.0) for shaft in bent)
        return Deflection(_as_floats(shift), _as_floats(wheel_turn - pinion_turn), (pinion_bow, wheel_bow))


@lru_cache(maxsize=8)  # a rating asks in every assembly
def _drive(exact: Design, _: RackFigures) -> Drive:
    return Drive(solve_contacts(exact))


def drive_of(pair: Pair) -> Drive | None:
    """None for a design with neither a shaft nor a housing."""
    if not (pair.design.has_shafts or pair.design.housing.area) or not pair.has_whole_teeth:
        return None
    return _drive(without_errors(pair.design), pair.rack.figures)  # a rack's file may have changed


def face_in_service(face: Solved, torque: float) -> Solved:
    """One face in its warm oil, and on shafts that bend under the whole pinion's torque in N·m."""
    if not (drive := drive_of(face.pair)):
        return face
    duty = replace(face.duty, warmed_to=drive.heat.warmed_to)
    if not any(drive.shafts):
        return with_duty(face, duty)
    return solve_face(replace(face.pair, deflection=drive.deflection(torque)), face.bodies, duty)


def separate_halves(solved: Solved) -> list[Solved]:
    """The faces that may differ under load. On shafts, a herringbone's two halves always do."""
    upper = replace(solved, lower=None)
    if solved.lower or not (solved.pair.is_herringbone and solved.pair.design.has_shafts):
        return [upper, solved.lower] if solved.lower else [upper]
    return [upper, solve_face(replace(solved.pair, half=-1), solved.bodies, solved.duty)]


def in_service(solved: Solved) -> Solved:
    """The pair under its stated torque. With no shaft and no housing it is the same."""
    if not drive_of(solved.pair):
        return solved
    upper, *lower = (face_in_service(face, solved.duty.torque) for face in separate_halves(solved))
    return replace(upper, lower=lower[0] if lower else None)
