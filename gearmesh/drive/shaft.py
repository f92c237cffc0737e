"""One wheel's shaft on its bearings, and how it gives way under the mesh's force.

All is in the wheel's own frame, in mm and N. Lateral figures are complex numbers, x + iy.
"""

from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ..design.errors import DesignError
from ..design.forms.shafts import Step
from ..design.standards.bearings import BearingSize, bearing_sizes
from ..design.tables.wheel import GearTable
from ..geometry.body import Body
from ..geometry.vectors import Array
from ..mechanics.beam import Beam, Bending, Lateral, bending, reactions
from . import bearings
from .bearings import BearingLoad

_STEEL = 210_000.0, 0.3  # MPa, and Poisson's ratio
_PLAIN_STEELS = ("normalised", "carbon", "nodular-iron", "other")
_ALONG_THE_TEETH = 8  # places among which the force is shared, on a wheel that is cut on its shaft
_EVEN_NODES = 41  # for the plots; the sums need none


class Bearing(NamedTuple):
    place: float  # z of its ring's middle
    size: BearingSize | None  # None is rigid
    takes: int  # the way along z in which it holds the shaft back: 1 or −1

    @property
    def load_centre(self) -> float:
        """Its z. The back face is the one that bears on the housing."""
        if not (self.size and self.size.is_one_sided):
            return self.place
        return self.place + self.takes * (self.size.width / 2 - self.size.load_centre)

    @property
    def ring(self) -> Step | None:
        """From, to and outer diameter."""
        return self.size and (self.place - self.size.width / 2, self.place + self.size.width / 2, self.size.diameter)


class ToothForce(NamedTuple):
    """The mesh's force on one wheel."""

    point: Array  # (3)
    force: Array  # (3)

    @property
    def torque(self) -> float:
        """In N·mm, about z."""
        return float(self.point[0] * self.force[1] - self.point[1] * self.force[0])


@dataclass(frozen=True)
class Shaft:
    body: Body
    stated: GearTable

    @property
    def name(self) -> str:
        return self.body.tooth.gear.name

    @property
    def steps(self) -> tuple[Step, ...]:
        assert self.stated.shaft
        return self.stated.shaft

    @property
    def carries_the_teeth(self) -> bool:
        """They are cut on it."""
        return not self.body.opening

    @property
    def steel(self) -> str:
        is_alloy = self.carries_the_teeth and self.stated.material.kind not in _PLAIN_STEELS
        return self.stated.shaft_steel or ("alloy" if is_alloy else "carbon")

    @property
    def middle(self) -> float:
        """The z at which the wheel sits."""
        return float((self.body.faces if self.carries_the_teeth else self.body.ends).mean())

    @property
    def is_overhung(self) -> bool:
        assert self.stated.bearings
        return not min(self.stated.bearings) < self.middle < max(self.stated.bearings)

    @property
    def arrangement(self) -> str:
        return self.stated.bearing_arrangement or ("back-to-back" if self.is_overhung else "face-to-face")

    @cached_property
    def bearings(self) -> tuple[Bearing, Bearing]:
        """In the design's order. Of two deep-groove ones, the thrust goes to the one at which it points."""
        assert self.stated.bearings
        sizes = [bearing_sizes()[name] for name in self.stated.bearing_sizes or ()]
        for index, capacity in enumerate(self.stated.bearing_capacities or () if sizes else ()):
            sizes[index] = sizes[index]._replace(capacity=capacity)
        first, second = self.stated.bearings
        takes = 1 if first > second else -1
        if sizes and sizes[0].is_one_sided and self.arrangement == "back-to-back":
            takes = -takes
        both = Bearing(first, sizes[0] if sizes else None, takes), Bearing(second, sizes[1] if sizes else None, -takes)
        if (both[1].load_centre - both[0].load_centre) / (second - first) < 0.05:
            cause = "face to face, their load centres meet, and the shaft is free to tilt"
            raise DesignError(f"{self.name}.bearings", cause, "Put them farther apart, or back to back")
        return both

    @property
    def has_opposed_bearings(self) -> bool:
        """Angular or tapered ones."""
        return any(bearing.size and bearing.size.is_one_sided for bearing in self.bearings)

    @property
    def rings(self) -> list[Step]:
        return [bearing.ring for bearing in self.bearings if bearing.ring]

    @property
    def cylinders(self) -> list[Step]:
        """The steps as they are turned: of a shaft that carries the teeth, those beside them."""
        return list(self.body.journals if self.carries_the_teeth else self.steps)

    @cached_property
    def coupling(self) -> float:
        """Its z. Left out, it is halfway along the last step at the far end, or at that end if a bearing is there."""
        if self.stated.coupling is not None:
            return self.stated.coupling
        is_upper = self.steps[-1][1] - self.middle >= self.middle - self.steps[0][0]
        start, end, _ = self.steps[-1 if is_upper else 0]
        is_taken = any(start <= place <= end for place in (self.middle, *(each.place for each in self.bearings)))
        return (end if is_upper else start) if is_taken else (start + end) / 2

    @cached_property
    def tooth_stations(self) -> Array:
        """The places along the teeth. Those of a herringbone's lower half are negative."""
        toe, heel = self.body.tooth.gear.face
        stations = np.linspace(toe, heel, 2 * _ALONG_THE_TEETH + 1)[1::2]
        return np.concatenate([-stations[::-1], stations]) if self.body.herringbone else stations

    @cached_property
    def _loaded_places(self) -> Array:
        """The z at which the mesh's force enters the shaft."""
        if not self.carries_the_teeth:
            return np.array([self.middle])
        return self.body.tooth.gear.pitch.meridian(self.tooth_stations).z

    @cached_property
    def beam(self) -> Beam:
        """Under teeth that are cut on it, it is as thick as their roots."""
        places = [self.coupling, self.middle, *self._loaded_places, *np.ravel([step[:2] for step in self.steps])]
        for bearing in self.bearings:
            places += [bearing.place, bearing.load_centre, *(bearing.ring or ())[:2]]
        places += [*self.body.faces, *self.body.ends]
        z = np.unique(np.round([*places, *np.linspace(min(places), max(places), _EVEN_NODES)], 9))
        middles = (z[1:] + z[:-1]) / 2
        ends, diameters = np.transpose(self.steps)[1:]
        diameter = diameters[np.minimum(np.searchsorted(ends, middles), len(ends) - 1)]
        modulus, poisson_ratio = _STEEL
        if self.carries_the_teeth:
            diameter = self._with_the_wheel(middles, diameter)
            modulus = self.stated.material.elastic_modulus
            poisson_ratio = self.stated.material.poisson_ratio
        return Beam(z, diameter, modulus, modulus / (2 * (1 + poisson_ratio)))

    def _with_the_wheel(self, z: Array, diameter: Array) -> Array:
        body = self.body
        for start, end, size in body.journals:
            diameter = np.where((start < z) & (z < end), size, diameter)
        diameter = np.where((body.ends[0] < z) & (z < body.ends[1]), body.hub_diameter, diameter)
        radius, level = body.tooth.level(np.linspace(*body.tooth.gear.face, 17), body.tooth.root_height)
        roots = 2 * np.interp(np.abs(z) if body.herringbone else z, level, radius)
        return np.where((body.faces[0] < z) & (z < body.faces[1]), roots, diameter)

    def node(self, z: float) -> int:
        return int(np.abs(self.beam.z - z).argmin())

    @cached_property
    def loaded_nodes(self) -> list[int]:
        return [self.node(z) for z in self._loaded_places]

    def under(self, load: ToothForce) -> "BentShaft":
        return BentShaft(self, load)


@dataclass(frozen=True)
class BentShaft:
    shaft: Shaft
    load: ToothForce

    @property
    def thrust(self) -> float:
        return float(self.load.force[2])

    @cached_property
    def _supports(self) -> tuple[int, int]:
        first, second = (self.shaft.node(bearing.load_centre) for bearing in self.shaft.bearings)
        return first, second

    @cached_property
    def _shares(self) -> Array:
        """(nodes): of the mesh's force and torque."""
        nodes = self.shaft.loaded_nodes
        return np.bincount(nodes, minlength=len(self.shaft.beam.z)) / len(nodes)

    @cached_property
    def _applied(self) -> tuple[Lateral, Lateral]:
        """(nodes): forces and couples. A thrust off the axis tilts the shaft too."""
        point, force = self.load
        lateral = complex(force[0], force[1])
        arm = point[2] - self._shares @ self.shaft.beam.z
        couple = arm * lateral - force[2] * complex(point[0], point[1])
        shares = self._shares.astype(np.complex128)
        return shares * lateral, shares * couple

    @cached_property
    def _reactions(self) -> Lateral:
        return reactions(self.shaft.beam.z, *self._applied, self._supports)

    @cached_property
    def _induced(self) -> tuple[float, float]:
        first, second = (
            bearings.induced_force(bearing.size, abs(reaction)) if bearing.size else 0.0
            for bearing, reaction in zip(self.shaft.bearings, self._reactions, strict=True)
        )
        return first, second

    @cached_property
    def bearing_loads(self) -> list[BearingLoad]:
        axial = bearings.axial_loads(self._induced, self.shaft.bearings[0].takes * self.thrust)
        return list(map(BearingLoad, np.abs(self._reactions).tolist(), axial))

    @cached_property
    def bending(self) -> Bending:
        forces, couples = self._applied
        forces = forces.copy()
        np.add.at(forces, list(self._supports), self._reactions)
        sunk = np.zeros(2, complex)
        for index, (bearing, reaction) in enumerate(zip(self.shaft.bearings, self._reactions, strict=True)):
            if bearing.size and reaction:
                sunk[index] = -reaction / abs(reaction) * bearings.radial_deflection(bearing.size, abs(reaction))
        return bending(self.shaft.beam, forces, couples, self._supports, sunk)

    @cached_property
    def torques(self) -> Array:
        """(nodes − 1) in N·mm: between the teeth and the coupling, and 0 beyond them."""
        applied = self._shares * self.load.torque
        applied[self.shaft.node(self.shaft.coupling)] -= self.load.torque
        return -np.cumsum(applied)[:-1]

    @cached_property
    def axial_shift(self) -> float:
        """Of the wheel. A bearing gives way by what it takes beyond its own induced force."""
        shaft = self.shaft
        shift = 0.0
        for bearing, load, induced in zip(shaft.bearings, self.bearing_loads, self._induced, strict=True):
            if bearing.size:
                loaded, idle = (bearings.axial_deflection(bearing.size, force) for force in (load.axial, induced))
                shift += bearing.takes * (loaded - idle)
        holder = max(shaft.bearings, key=lambda bearing: bearing.takes * self.thrust)
        start, end = sorted((shaft.node(holder.place), shaft.node(shaft.middle)))
        softness = np.diff(shaft.beam.z) / (shaft.beam.modulus * pi * shaft.beam.diameter**2 / 4)
        return shift + self.thrust * float(softness[start:end].sum())

    @cached_property
    def _axis(self) -> Lateral:
        """(2): the wheel's own axis as a straight line: where it crosses z = 0, and its slope."""
        nodes = self.shaft.loaded_nodes
        z = self.shaft.beam.z[nodes]
        deflection = self.bending.deflection[nodes]
        if len(nodes) > 1:
            return np.asarray(polynomial.polyfit(z, deflection, 1))
        slope = self.bending.slope[nodes[0]]
        return np.array([deflection[0] - slope * z[0], slope])

    @property
    def mesh_deflection(self) -> float:
        """Of the wheel's axis, square to it, where the mesh's force acts."""
        return float(abs(self._axis[0] + self._axis[1] * self.load.point[2]))

    @property
    def pose(self) -> tuple[Array, Array]:
        """The shift (3) of the wheel's own origin in mm, and its turn (3) about that in radians."""
        crossing, slope = self._axis
        return np.array([crossing.real, crossing.imag, self.axial_shift]), np.array([-slope.imag, slope.real, 0.0])

    @property
    def bow(self) -> tuple[float, float]:
        """As `Relief.bow`: how far teeth that are cut on the shaft draw back from their mate, beyond the pose."""
        shaft = self.shaft
        nodes = shaft.loaded_nodes
        push = float(np.linalg.norm(self.load.force))
        if len(nodes) == 1 or not push:
            return 0.0, 0.0
        beam = shaft.beam
        off_the_axis = self.bending.deflection[nodes] - polynomial.polyval(beam.z[nodes], self._axis)
        twists = self.torques * np.diff(beam.z) / (beam.shear_modulus * pi * beam.diameter**4 / 32)
        twist = np.append(0, np.cumsum(twists))[nodes]
        work = (off_the_axis * complex(*self.load.force[:2]).conjugate()).real + twist * self.load.torque
        stations = shaft.tooth_stations
        _, slope, bend = polynomial.polyfit(stations - stations.mean(), work / push, 2)
        return float(slope), float(bend)

    def slope_at(self, bearing: Bearing) -> float:
        """In radians."""
        return float(abs(self.bending.slope[self.shaft.node(bearing.place)]))
