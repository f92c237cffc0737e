"""A contact's path with its indicators, ready to be tabulated or drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.vectors import Array, Mask, cross, dot
from .cycle import Cycle
from .duty import Duty
from .indicators import indicators, long_axis, motion
from .lines import Strips
from .patch import Footprints, Ribbon
from .plane import LineContacts
from .track import STEPS_PER_PITCH, Track, within


@dataclass(frozen=True)
class Path:
    """Vectors are (3, n) in the fixed frame, for a left-hand pinion."""

    name: str
    angle: Array
    runs: Array
    point: Array
    body_points: list[Array]  # the same points on the pinion and on the wheel, each in its own frame
    normal: Array
    velocities: tuple[Array, Array]
    sweeps: Array  # (wheels, along the patch and across it, n): m/s at which the contact passes over each flank
    values: dict[str, Array]
    carries: Mask  # no other contact leads this one
    footprints: Sequence[Footprints | Strips]

    def holds(self, angle: Array) -> Mask:
        return within(self.runs, angle)

    def vector_at(self, vectors: Array, angle: Array) -> Array:
        return np.array([np.interp(angle, self.angle, row) for row in vectors])

    def total_patch(self, body: int) -> list[Ribbon]:
        return [self.footprints[body].swept(*run) for run in self.runs]

    def instant_patch(self, body: int, angle: float) -> Ribbon:
        return self.footprints[body].instant(angle)

    @cached_property
    def patch_areas(self) -> list[float]:
        return [footprints.swept_area() for footprints in self.footprints]


def carrying(cycle: Cycle, track: Track) -> Mask:
    return ~(track.contacts.lead < cycle.lead(track.contacts.angle) - 0.02 * cycle.touch)


def trace_path(cycle: Cycle, track: Track, duty: Duty) -> Path:
    contacts = track.contacts
    values = indicators(contacts, duty)
    moving = motion(contacts, duty)
    axis = long_axis(contacts)
    footprints: list[Footprints | Strips] = []
    for body, station in enumerate(contacts.stations):
        if isinstance(contacts, LineContacts) and cycle.plane:
            centre = np.array([contacts.state[2 * body], station])
            footprints.append(Strips(cycle.plane, body, contacts.angle, centre, values["semi_minor"]))
        else:
            footprints.append(Footprints.of(contacts, body, values["semi_major"], values["semi_minor"]))
    return Path(
        contacts.mating.name,
        contacts.angle,
        track.runs,
        contacts.point,
        [flank.points(*contacts.state[2 * body : 2 * body + 2]) for body, flank in enumerate(contacts.mating.flanks)],
        contacts.normal,
        moving.velocities,
        np.abs([[dot(sweep, axis), dot(sweep, cross(contacts.normal, axis))] for sweep in moving.sweeps]),
        values,
        carrying(cycle, track),
        footprints,
    )


def cycle_mean(cycle: Cycle, paths: list[Path], along_paths: list[Array]) -> Array:
    """At even positions through a pitch, with the torque shared equally among the contacts that carry."""
    angles = cycle.tooth_angles((np.arange(4 * STEPS_PER_PITCH) + 0.5) * cycle.pitch / (4 * STEPS_PER_PITCH))
    tracks = [track for track in cycle.tracks if len(track.runs)]
    carries = (
        np.hstack([track.lead_at(angles) for track in tracks]) >= cycle.lead(angles[:, 0])[:, None] - 0.02 * cycle.touch
    )
    values = np.hstack([np.interp(angles, path.angle, own) for path, own in zip(paths, along_paths, strict=True)])
    with np.errstate(invalid="ignore"):
        return (values * carries).sum(axis=1) / carries.sum(axis=1)
