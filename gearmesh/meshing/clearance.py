"""Whole teeth against each other over a mesh cycle: edges that carry, overlaps, and the least gap.

System (11) is local, so it can see none of these.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.gear import SIDES
from ..geometry.pair import Pair
from ..geometry.relief import END_RELIEF, LINK_RELIEF, TIP_RELIEF, Edge, edge_relief_key
from ..geometry.vectors import Array, Mask
from .cycle import Cycle, coasting_cycle, mesh_cycle, shared_backlash_angle
from .sweep import Samples, Sweep, least_per_position
from .system import TOUCH

# Near the pitch surface, the corner where a root arc begins passes the mate's link with a few µm to spare
# on cylinders, and often with none on hyperboloids. Up to this depth, in modules, that is a rub: it is
# measured and reported, but is not counted as interference or as an edge that carries.
RUB = 0.005


class Overlap(NamedTuple):
    """Points of a wheel's tooth 0 that lie inside the mate at some position."""

    body: int
    side: int
    points: Array  # (3, n)
    depth: Array
    place: Array  # (2, n): the station, and the piece's number plus the share of it
    piece: str  # where it is deepest


@dataclass(frozen=True)
class Clearance:
    """Each of the pairs here is (driving, coasting)."""

    sweeps: tuple[Sweep, Sweep]

    @classmethod
    def of(cls, driving: Cycle, coasting: Cycle) -> "Clearance":
        first = Sweep.of(driving)
        return cls((first, Sweep.of(coasting, first.reaches)))

    @cached_property
    def _angles(self) -> Array:
        """The grid, and the instants just after a contact has left the flanks."""
        cycles = [sweep.cycle for sweep in self.sweeps]
        return np.concatenate([cycles[0].angles[::2], *(cycle.handovers[1] % cycle.pitch for cycle in cycles)])

    @cached_property
    def _placed(self) -> list[Array]:
        return [sweep.cycle.placed(self._angles) for sweep in self.sweeps]

    @cached_property
    def _samples(self) -> list[Samples]:
        (driving, coasting), angles = self.sweeps, self._angles
        first = driving.samples(angles, self._placed[0], True)
        pitch = driving.cycle.pitch
        apart = np.abs((angles[:, None] + angles + pitch / 2) % pitch - pitch / 2)
        if driving.cycle.pair.has_like_flanks and apart.min(axis=1).max() < 1e-8 * pitch:
            last_rows = np.array([len(side.stations) - 1 for side in driving.sides])[first.body]
            place = np.array([last_rows - first.place[0], first.place[1]])
            return [first, first._replace(position=apart.argmin(axis=1)[first.position], place=place)]
        return [first, coasting.samples(angles, self._placed[1], True)]

    @cached_property
    def _depths(self) -> list[Array]:
        """Of every sample, while driving on whichever flank makes it deeper."""
        jam = np.minimum(self.play, 0)
        return [-(samples.gap + samples.lever * jam[samples.position]) for samples in self._samples]

    @cached_property
    def _rubbing(self) -> list[Mask]:
        """The samples of the positions at which the deepest overlap is only a rub."""
        pair = self.sweeps[0].cycle.pair
        found = []
        for samples, depth in zip(self._samples, self._depths, strict=True):
            deepest = least_per_position(-depth, samples.position)
            rubs = (np.abs(samples.height[deepest]) < pair.toothing.link_zone * pair.module) & (
                depth[deepest] < RUB * pair.module
            )
            rubs &= self.play[samples.position[deepest]] >= -self.sweeps[0].cycle.touch
            found.append(np.isin(samples.position, samples.position[deepest[rubs]]))
        return found

    @cached_property
    def link_rub(self) -> float:
        """The deepest rub, in mm."""
        depth = max(float(depth[rubs].max(initial=0)) for depth, rubs in zip(self._depths, self._rubbing, strict=True))
        return depth if depth > TOUCH * self.sweeps[0].cycle.pair.module else 0.0

    @cached_property
    def edge_contact(self) -> list[bool]:
        found = []
        for sweep, samples, rubs in zip(self.sweeps, self._samples, self._rubbing, strict=True):
            reach = sweep.edge_reach(samples._replace(on_edge=samples.on_edge & ~rubs), len(self._angles))
            found.append(sweep.cycle.reaches_an_edge or bool((reach > sweep.cycle.touch).any()))
        return found

    @cached_property
    def carrying_edge(self) -> Edge:
        """The one that leads by most on the driving flank."""
        samples = self._samples[0]
        sides = self.sweeps[0].sides
        if not samples.on_edge.any():
            return Edge("an edge", None)
        index = np.argmin(np.where(samples.on_edge, samples.gap, np.inf))
        side = sides[samples.body[index]]
        row, column = samples.place[:, index]
        owner = side.tooth.gear.name
        if row in (0, len(side.stations) - 1):
            return Edge(f"the end of the {owner}'s face", END_RELIEF)
        if column > side.joints[-1] - 1:
            return Edge(f"the {owner}'s tip", edge_relief_key(side.tooth.gear.profile[-1], True))
        relief = TIP_RELIEF if self.sweeps[0].cycle.pair.toothing.crosses_profile else LINK_RELIEF
        return Edge(f"the end of the {owner}'s {side.piece_name(column)} arc", relief)

    def _carrying_places(self, body: int) -> Array:
        """(2, n): the rows and columns of that edge, if it is the pinion's (0) or the wheel's (1) that is asked for."""
        samples = self._samples[0]
        index = np.argmin(np.where(samples.on_edge, samples.gap, np.inf))
        if not (self.edge_contact[0] and samples.on_edge.any() and samples.body[index] == body):
            return np.zeros((2, 0))
        side = self.sweeps[0].sides[body]
        row, column = samples.place[:, index]
        last_row = len(side.stations) - 1
        shares = np.linspace(0, 1, 80)
        place = (row, shares * side.joints[-1]) if row in (0, last_row) else (shares * last_row, column)
        return np.array(np.broadcast_arrays(*place))

    def carrying_line(self, body: int) -> Array:
        """(3, n): the same edge on tooth 0."""
        side = self.sweeps[0].sides[body]
        places = self._carrying_places(body)
        return side.tooth.gear.pitch.point(*side.at(places)) if places.size else np.zeros((3, 0))

    def carrying_place(self, body: int) -> Array:
        """(2, n): its stations, and its places up the profile as `Overlap` has them."""
        side = self.sweeps[0].sides[body]
        row, column = self._carrying_places(body)
        station = np.interp(row, np.arange(len(side.stations)), side.stations)
        return np.array([station, np.interp(column, side.joints, np.arange(len(side.joints)))])

    @property
    def play(self) -> Array:
        """The wheel's free turn between the two flanks at each position; negative where it is jammed."""
        return -(self._placed[0] + self._placed[1])

    @cached_property
    def overlaps(self) -> list[Overlap]:
        found = []
        for side, sweep, samples, depth, rubs in zip(
            SIDES, self.sweeps, self._samples, self._depths, self._rubbing, strict=True
        ):
            for body, own in enumerate(sweep.sides):
                deep = np.flatnonzero((samples.body == body) & ~rubs & (depth > TOUCH * sweep.cycle.pair.module))
                if deep.size:
                    deep = deep[np.argsort(-depth[deep])]
                    deep = deep[np.sort(np.unique(samples.place[:, deep].round(), axis=1, return_index=True)[1])]
                    station, height, azimuth = own.at(samples.place[:, deep])
                    points = own.tooth.gear.pitch.point(station, height, azimuth)
                    piece = own.piece_name(samples.place[1, deep[0]])
                    up = np.interp(samples.place[1, deep], own.joints, np.arange(len(own.joints)))
                    found.append(Overlap(body, side, points, depth[deep], np.array([station, up]), piece))
        return sorted(found, key=lambda overlap: -overlap.depth[0])

    @cached_property
    def least_gap(self) -> float | None:
        """Between whole teeth over the cycle, with the backlash shared equally."""
        middle = shared_backlash_angle(self.sweeps[0].cycle, self.sweeps[1].cycle)
        angles = self.sweeps[0].cycle.angles[::6]
        gaps = np.concatenate(
            [sweep.samples(angles, np.full(len(angles), sweep.cycle.side * middle), True).gap for sweep in self.sweeps]
        )
        return float(gaps.min()) if gaps.size else None


def meshes_cleanly(pair: Pair) -> bool:
    """No edge carries on the driving flank, and nothing overlaps on either."""
    clearance = Clearance.of(driving := mesh_cycle(pair, 1), coasting_cycle(driving))
    return not (clearance.edge_contact[0] or clearance.overlaps)
