"""The figures of a mesh under load: pressures, sharing, root stress, lag, stiffness, film and efficiency."""

from collections.abc import Callable
from functools import cached_property
from math import degrees, hypot
from typing import Any, TypedDict

import numpy as np

from ..design.model import without_errors
from ..elasticity.tooth_stresses import ToothStresses
from ..geometry.vectors import Array, Indices
from ..meshing.indicators import ARCSEC
from ..meshing.patch import Ribbon
from ..meshing.solved import Solved, solve_contacts
from .checks import failed_checks
from .grid import CellForces
from .lubrication import Lubrication
from .maps import FlankMap, patch_ribbon, pressure_maps, stress_maps
from .patch import ContactPatch
from .pattern import PatternSize, pattern_size
from .pressures import Peak, Peaks, rated_pressures

_NEAR_THE_END = 1.0  # modules, left out of the inner root stress
_HIGHER = 1.02  # an edge's pressure is told apart once it is more than the grid's own scatter above the rest


class PeakPlace(TypedDict):
    pressure: float
    edge: str | None
    contact: str
    pinion_angle: float
    pinion_station: float
    wheel_station: float
    height: float


class CycleColumns(TypedDict):
    pinion_angle: Array
    lag_arcsec: Array
    deflection_um: Array
    normal_force: Array
    mesh_stiffness: Array
    teeth_in_contact: Indices
    film_thickness_um: Array
    efficiency: Array


def _if_known(values: Array, summary: Callable[[Array], Any]) -> float | None:
    return float(summary(values)) if np.isfinite(values).all() else None


def _place(peak: Peak) -> PeakPlace:
    cells = peak.patch.cells
    mating = peak.patch.mating
    pinion_station, wheel_station = cells.station[:, *peak.cell]
    return {
        "pressure": peak.pressure,
        "edge": peak.edge.words if peak.edge else None,
        "contact": mating.name,
        "pinion_angle": degrees(peak.patch.angle),
        "pinion_station": mating.pair.half * float(pinion_station),
        "wheel_station": mating.pair.half * float(wheel_station),
        "height": float(mating.pinion.cut(cells.t[0][peak.cell], pinion_station)[1]),
    }


class LoadedMesh:
    """Stresses are in MPa. Of a herringbone, the figures are the worse half's, and the curves the upper half's."""

    running_in = 0.0  # mm

    def __init__(self, solved: Solved, forces: CellForces, lower: "LoadedMesh | None" = None, stride: int = 1) -> None:
        """Of forces that were solved at more positions than are asked for, every `stride`-th is shown."""
        self.all_forces = forces
        self.forces = forces.thinned(stride)
        self.mesh = forces.grid.mesh
        self.solved = solved
        self.torque = forces.torque * len(self.solved.halves)
        self.lower = lower
        self.other_states: dict[tuple[int, float], LoadedMesh] = {}  # by the step of wear and the share of the torque
        self.flashes: dict[str | None, list[float]] = {}  # each patch's flash temperature, by the friction's formula

    @property
    def halves(self) -> list["LoadedMesh"]:
        """As `Solved.halves`."""
        return [self, self.lower or self][: len(self.solved.halves)]

    @property
    def _faces(self) -> list["LoadedMesh"]:
        """The halves that differ."""
        return [self, self.lower] if self.lower else [self]

    @cached_property
    def carrying(self) -> list[ContactPatch]:
        """The patches of all positions, in order of the pinion's angle."""
        order = np.argsort(self.forces.grid.cells.angle.ravel(), kind="stable")
        return [ContactPatch(self.forces, int(window)) for window in order if self.forces.window_force[window]]

    @cached_property
    def by_position(self) -> list[list[ContactPatch]]:
        positions: list[list[ContactPatch]] = [[] for _ in range(self.forces.grid.positions)]
        for patch in self.carrying:
            positions[patch.position].append(patch)
        return positions

    @cached_property
    def failed_checks(self) -> list[str]:
        return list(dict.fromkeys(check for face in self._faces for check in failed_checks(face.all_forces)))

    @property
    def converged(self) -> bool:
        return not self.failed_checks

    @cached_property
    def rated_pressure(self) -> float:
        """The greatest mean over the footprint of `pressures`."""
        return max(float(rated_pressures(face.all_forces).max()) for face in self._faces)

    @cached_property
    def peaks(self) -> Peaks:
        return Peaks(self.forces)

    @cached_property
    def peak(self) -> PeakPlace:
        peaks = (face.peaks.of(int(face.peaks.measured.argmax())) for face in self._faces)
        return _place(max(peaks, key=lambda peak: peak.pressure))

    @property
    def peak_pressure(self) -> float:
        return self.peak["pressure"]

    @property
    def _clear_pressure(self) -> float:
        return max(float(face.peaks.clear.max()) for face in self._faces)

    @property
    def usual_pressure(self) -> float:
        """The highest that is clear of sharp edges, if any is."""
        return self._clear_pressure or self.peak_pressure

    def edges_over(self, share: float = _HIGHER) -> list[Peak]:
        """The peaks on sharp edges that pass a share of the pressure clear of them, the highest first."""
        least = share * self._clear_pressure
        peaks = [
            face.peaks.of_edge(int(window))
            for face in self._faces
            for window in np.flatnonzero(face.peaks.on_edge > least)
        ]
        return sorted(peaks, key=lambda peak: -peak.pressure)

    @cached_property
    def edge_peak(self) -> PeakPlace | None:
        return next(map(_place, self.edges_over()), None)

    @cached_property
    def _tooth_stresses(self) -> tuple[Indices, list[ToothStresses]]:
        """The angle numbers of the loaded teeth, and their stresses on each wheel."""
        stresses = []
        for body, model in enumerate(self.mesh.models):
            numbers, loads = self.forces.tooth_loads(body)
            stresses.append(model.stresses(loads))
        return numbers, stresses

    @property
    def stresses(self) -> list[ToothStresses]:
        return self._tooth_stresses[1]

    def _worse_face(self, body: int) -> "LoadedMesh":
        return max(self._faces, key=lambda face: face.stresses[body].fillet.max())

    @property
    def root_stress(self) -> list[float]:
        return [float(self._worse_face(body).stresses[body].fillet.max()) for body in (0, 1)]

    @property
    def root_stress_stations(self) -> list[float]:
        stations = []
        for body in (0, 1):
            face = self._worse_face(body)
            stresses = face.stresses[body]
            stations.append(face.solved.pair.half * float(stresses.stations[stresses.fillet.max(axis=0).argmax()]))
        return stations

    @property
    def inner_root_stress(self) -> list[float]:
        """Clear of the ends of the face."""
        stresses = []
        for body, gear in enumerate(self.solved.pair.gears):
            reach = max(gear.face_width / 2 - _NEAR_THE_END * gear.module, gear.face_width / 6)
            inner = np.abs(self.stresses[body].stations - np.mean(gear.face)) <= reach
            stresses.append(max(float(face.stresses[body].fillet[:, inner].max()) for face in self._faces))
        return stresses

    @property
    def waist_stress(self) -> list[float] | None:
        waists = [[tooth.waist.max() for tooth in face.stresses if tooth.waist is not None] for face in self._faces]
        return np.max(waists, axis=0).tolist() or None

    @property
    def bending_stress(self) -> Array:
        """(wheels): the greater of the fillet's and the waist's."""
        return np.maximum(self.root_stress, self.waist_stress or 0)

    @property
    def _lag(self) -> Array:
        """(positions), in radians. The wheel follows the mean of a herringbone's halves."""
        return np.asarray(np.mean([face.forces.lag for face in self._faces], axis=0))

    @property
    def transmission_error_arcsec(self) -> float:
        return ARCSEC * float(np.ptp(self._lag))

    @property
    def transmission_error_um(self) -> float:
        return 1000 * float(np.ptp(self._lag)) * self.solved.pair.lever

    @cached_property
    def deflection_um(self) -> Array:
        """(positions), along the contact's normal."""
        forces = self.forces
        rigid_lag = np.mean([face.forces.rigid_lag for face in self._faces], axis=0)
        moment = forces.grid.by_position((forces.force * forces.grid.cells.lever[1]).sum(axis=(1, 2)))
        return np.asarray(1000 * (self._lag - rigid_lag) * moment / forces.position_force)

    @property
    def _stiffness(self) -> Array:
        return self.forces.position_force / self.deflection_um / min(self.solved.pair.layout.face_widths)

    @property
    def mesh_stiffness(self) -> float:
        """N/(mm·µm)."""
        return float(self._stiffness.mean())

    @property
    def single_pair_stiffness(self) -> float | None:
        single = self._stiffness[self.cycle["teeth_in_contact"] == 1]
        return float(single.max()) if single.size else None

    @cached_property
    def lubrication(self) -> Lubrication:
        solved = self.solved
        if not solved.paths:  # only an edge carries; the pair without its errors has the same speeds
            solved = solve_contacts(without_errors(solved.pair.design))
        return Lubrication({path.name: path for path in solved.paths}, solved.duty)

    @property
    def film_thickness_um(self) -> float | None:
        return _if_known(np.array([face.cycle["film_thickness_um"] for face in self._faces]), np.min)

    @property
    def film_ratio(self) -> float | None:
        design = self.solved.pair.design
        return self.film_thickness_um and self.film_thickness_um / hypot(
            design.pinion.roughness, design.wheel.roughness
        )

    @property
    def efficiency(self) -> float | None:
        return _if_known(np.array([face.cycle["efficiency"] for face in self._faces]), np.mean)

    @cached_property
    def cycle(self) -> CycleColumns:
        """At even positions through a pitch. The lag is from the rigid pair's mean, with its backlash taken up."""
        positions = self.by_position
        step = self.solved.pair.pinion.angular_pitch / len(positions)
        phase = positions[0][0].angle - step * positions[0][0].cells.number.item()
        return {
            "pinion_angle": np.degrees(phase + step * np.arange(len(positions))),
            "lag_arcsec": ARCSEC * self._lag,
            "deflection_um": self.deflection_um,
            "normal_force": self.forces.position_force,
            "mesh_stiffness": self._stiffness,
            "teeth_in_contact": np.array([len({patch.angle for patch in patches}) for patches in positions]),
            "film_thickness_um": 1000 * np.array([self.lubrication.film_thickness(patches) for patches in positions]),
            "efficiency": np.array([self.lubrication.efficiency(patches) for patches in positions]),
        }

    @cached_property
    def contacts(self) -> dict[str, dict[str, Array]]:
        """For each contact of one tooth pair, columns by the pinion's angle. `share` is of the torque."""
        forces = self.forces
        cells = forces.grid.cells
        numbers, stresses = self._tooth_stresses
        tooth = (cells.number[..., 0] == numbers).argmax(axis=1)
        columns = {
            "pinion_angle": np.degrees(cells.angle.ravel()),
            "share": (forces.force * cells.lever[0]).sum(axis=(1, 2)) / (1000 * forces.torque),
            "normal_force": forces.window_force,
            "peak_pressure": self.peaks.measured,
            "area": ((forces.force > 0) * cells.area * cells.cover).sum(axis=(1, 2)),
            "pinion_root_stress": stresses[0].fillet.max(axis=1)[tooth],
            "wheel_root_stress": stresses[1].fillet.max(axis=1)[tooth],
        }
        windows: dict[str, list[int]] = {}
        for patch in self.carrying:
            windows.setdefault(patch.mating.name, []).append(patch.window)
        return {name: {key: column[windows[name]] for key, column in columns.items()} for name in sorted(windows)}

    @cached_property
    def pressure_maps(self) -> list[FlankMap]:
        """The pinion's."""
        return pressure_maps(self.carrying, 0)

    @cached_property
    def pattern(self) -> PatternSize:
        sizes = (pattern_size(self.solved.pair, face.pressure_maps) for face in self._faces)
        return min(sizes, key=lambda size: size["height"] * sum(size["lengths"]))

    @cached_property
    def _both_pressure_maps(self) -> list[list[FlankMap]]:
        return [self.pressure_maps, pressure_maps(self.carrying, 1)]

    @cached_property
    def _both_stress_maps(self) -> list[list[FlankMap]]:
        return list(map(stress_maps, self.mesh.models, self.stresses))

    def maps(self, name: str, body: int) -> list[FlankMap]:
        """The `loaded_pressure` or the `tooth_stress` on each piece of one wheel's flank, in MPa."""
        return (self._both_pressure_maps if name == "loaded_pressure" else self._both_stress_maps)[body]

    def patches(self, body: int, pinion_angle: float) -> list[Ribbon]:
        """Of all teeth, at the nearest position that was solved."""
        count = len(self.by_position)
        nearest = round(pinion_angle / self.solved.driving.pitch * count) % count
        return [patch_ribbon(patch, body) for patch in self.by_position[nearest]]
