"""A whole wheel in finite elements, held at its bore: how loads on any teeth move all of them, and the stresses.

The elements' own dent under a load depends on the mesh, and the half-space gives it better. So the same loads are put
on the tooth with its middle held, which leaves that dent alone, and the difference is kept.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..design.errors import DesignError
from ..design.progress import Progress, quiet
from ..geometry.body import Body
from ..geometry.profile import Piece
from ..geometry.tooth import Tooth
from ..geometry.vectors import Array, Indices
from .condensation import Interior
from .dense import one_thread_each
from .elements import Elastic, element_nodes, is_tangled, side_shapes
from .jobs import WATCH, run_jobs
from .lattice import USUAL_GRAIN, Grain, Lattice
from .plan import Plan, Schedule
from .ring import Ring
from .tooth_stresses import StressGauge, ToothStresses

_STAGE = "Modelling the wheels"
_REMEMBERED = 4  # models: those of two pairs


class ToothLoads(NamedTuple):
    """Of one wheel at one position."""

    teeth: Indices  # their numbers, counted with the azimuth
    forces: Array  # (teeth, load points), N


@dataclass(frozen=True, eq=False)
class ToothModel:
    """Its load points are the nodes of the working pieces, each pressed along its normal. Any thread may ask it."""

    tooth: Tooth
    material: Elastic
    fineness: int
    lattice: Lattice
    load_points: Indices  # (layers, rows from the root, 8): those of each element's side
    depths: Array  # (points) in mm: from the flank to the tooth's middle, along the normal
    bending: NDArray[np.float32]  # (points, points) in mm/N: of a tooth between held seams, less its dent
    ring: Ring
    interior: Interior
    gauge: StressGauge
    _compliances: dict[int, NDArray[np.float32]] = field(default_factory=dict)

    def __getstate__(self) -> dict[str, object]:
        """Another thread may be adding to the compliances."""
        return self.__dict__ | {"_compliances": {}}

    def weights(self, piece: Piece, t: Array, station: Array) -> tuple[Indices, Array]:
        """(..., 8): the load points that stand in for places on a working piece, and their shares."""
        band = next(band for band in self.lattice.bands if piece in band.pieces)
        corners = self.lattice.stations[::2]
        along = np.interp(station, corners, np.arange(len(corners)))
        up = band.row_at(piece, t)
        layer = np.minimum(along.astype(np.intp), len(corners) - 2)
        row = np.minimum(up.astype(np.intp), band.first_row + band.rows - 1)
        return self.load_points[layer, row], side_shapes(along - layer, up - row)

    def compliance(self, apart: int) -> NDArray[np.float32]:
        """(points, points) in mm/N: how the tooth so many further round gives way, under each load on one.

        The array is shared, and cannot be written to.
        """
        apart %= self.ring.count
        if apart in self._compliances:
            return self._compliances[apart]
        opposite = -apart % self.ring.count
        if opposite < apart:  # by Maxwell's reciprocity
            matrix = self.compliance(opposite).T
        else:
            with one_thread_each():
                matrix = self.ring.coupling(apart)
        if opposite == apart:
            matrix = (matrix + matrix.T) / 2
        if not apart:
            matrix += self.bending
        matrix = np.ascontiguousarray(matrix, np.float32)
        matrix.flags.writeable = False
        return self._compliances.setdefault(apart, matrix)

    def stresses(self, positions: Sequence[ToothLoads]) -> ToothStresses:
        """The stresses of every tooth in each position, one after the other. Many at once are much the cheaper."""
        count = self.ring.count
        with one_thread_each():
            seams = self.ring.kept([teeth for teeth, _ in positions], np.vstack([forces for _, forces in positions]))
            # On a wheel with very few teeth, one of them may be in mesh more than once.
            loads = np.vstack([((teeth[:, None] - teeth) % count == 0) @ forces for teeth, forces in positions])
            displacements = self.interior.displacements(seams, loads.T)
            pressed = (loads != 0)[:, self.load_points].any(axis=3)
            return self.gauge.stresses(displacements, pressed)


class Wheel(NamedTuple):
    """All that a model depends on."""

    body: Body
    material: Elastic
    fineness: int
    grain: Grain


_models: dict[Wheel, ToothModel] = {}  # the one that was used last comes last
_modelling = Lock()

# Gives the models of some wheels from another process, or nothing if it cannot.
Lender = Callable[[list[Wheel], Progress], list[ToothModel] | None]
_lenders: list[Lender] = []


@contextmanager
def borrowing_from(lender: Lender) -> Iterator[None]:
    """Meanwhile a model that this process lacks is asked for there, so that two processes build it once."""
    _lenders.append(lender)
    try:
        yield
    finally:
        _lenders.remove(lender)


def _bare(body: Body) -> Body:
    """The body without its reliefs of some µm, the chamfer on its tips and its journals, which the elements lack."""
    return replace(body.upper_half(), tooth=Tooth(body.tooth.gear.unrelieved()), chamfer=0.0, journals=())


def _checked_plan(wheel: Wheel) -> Plan:
    plan = Plan.of(wheel.body, wheel.fineness, wheel.grain)
    if is_tangled(plan.slabs.sector.points) or is_tangled(plan.slabs.dent.points):
        raise _too_thin(wheel)
    return plan


def _too_thin(wheel: Wheel) -> DesignError:
    cause = f"the {wheel.body.tooth.gear.name} is too thin or winds too tightly for its finite elements"
    return DesignError(wheel.body.tooth.gear.angle_key, cause, "Change it, or give that wheel more teeth")


def _build(wheels: list[Wheel], progress: Progress) -> dict[Wheel, ToothModel]:
    plans = []
    jobs = []
    for wheel in wheels:
        progress(0.0, _STAGE)
        plans.append(_checked_plan(wheel))
        progress(0.0, _STAGE)
        jobs += plans[-1].jobs(wheel.material, partial(_too_thin, wheel))
    schedule = Schedule.of(plans)
    results = run_jobs(jobs, schedule.order, schedule.threads, lambda share: progress(share, _STAGE))
    models = {}
    for wheel, plan, sector, dent in zip(wheels, plans, results[::2], results[1::2], strict=True):
        slabs = plan.slabs
        models[wheel] = ToothModel(
            tooth=wheel.body.tooth,
            material=wheel.material,
            fineness=wheel.fineness,
            lattice=slabs.lattice,
            load_points=slabs.load_numbers.ravel()[element_nodes(slabs.load_numbers.shape)],
            depths=slabs.depths,
            bending=(sector.compliance - dent).astype(np.float32, copy=False),
            ring=sector.ring,
            interior=sector.interior,
            gauge=StressGauge(slabs.lattice, wheel.material, wheel.fineness),
        )
    return models


def _recall(wheels: list[Wheel]) -> dict[Wheel, ToothModel]:
    """Those of their models that are remembered. The oldest others are forgotten, to make room for the rest."""
    remembered = _models.copy()  # `forget_models` does not wait for its turn
    others = [wheel for wheel in remembered if wheel not in wheels]
    too_many = len(others) + len(set(wheels)) - _REMEMBERED
    for wheel in others[: max(too_many, 0)]:
        _models.pop(wheel, None)
    return {wheel: remembered[wheel] for wheel in wheels if wheel in remembered}


def tooth_models(
    bodies: Sequence[Body],
    materials: Sequence[Elastic],
    fineness: int = 1,
    grain: Grain = USUAL_GRAIN,
    progress: Progress = quiet,
) -> list[ToothModel]:
    """The model of each body; the very same object, if it is among the last four that were asked for.

    `fineness` cuts each element into so many, in each direction. `grain` sets their length along the
    tooth. `progress` is called in the caller's thread, and ends the work by raising. A `DesignError` tells of a wheel
    that cannot be filled with elements.
    """
    wheels = [Wheel(_bare(body), material, fineness, grain) for body, material in zip(bodies, materials, strict=True)]
    return models_of(wheels, progress)


def models_of(wheels: list[Wheel], progress: Progress) -> list[ToothModel]:
    """Remembered, borrowed or built."""
    # One caller builds at a time: another may want the same wheels, and memory is short for both.
    while not _modelling.acquire(timeout=WATCH):
        progress(0.0, _STAGE)
    try:
        models = _recall(wheels)
        missing = [wheel for wheel in dict.fromkeys(wheels) if wheel not in models]
        if lent := missing and _lenders and _lenders[-1](missing, progress):
            models |= zip(missing, lent, strict=True)
        elif missing:
            models |= _build(missing, progress)
        for wheel, model in models.items():
            _models.pop(wheel, None)
            _models[wheel] = model
    finally:
        _modelling.release()
    return [models[wheel] for wheel in wheels]


def memory_needed(bodies: Sequence[Body], fineness: int = 1, grain: Grain = USUAL_GRAIN) -> int:
    """The bytes that `tooth_models` adds to the process at its peak. It counts the unknowns, and solves nothing."""
    return Schedule.of([Plan.of(_bare(body), fineness, grain) for body in bodies]).memory


def forget_models() -> None:
    """Free the remembered models, as a search does that will not come back to these wheels."""
    _models.clear()
