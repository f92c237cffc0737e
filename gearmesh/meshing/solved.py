"""A pair with its meshing solved: what the analysis, the views and the other studies draw on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.body import Body
from ..geometry.fittings import build_body
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from .clearance import Clearance
from .cycle import Cycle, coasting_cycle, mean_in_contact, mesh_cycle
from .duty import Duty
from .lines import Lines
from .path import Path, cycle_mean, trace_path
from .resolve import resolve_pair
from .track import STEPS_PER_PITCH


@dataclass(frozen=True)
class Solved:
    pair: Pair
    duty: Duty
    bodies: tuple[Body, ...]
    driving: Cycle
    paths: list[Path]
    coasting: Cycle | None = None
    clearance: Clearance | None = None
    lower: "Solved | None" = None  # a herringbone's other half, where skewed shafts make the two differ

    @property
    def halves(self) -> list["Solved"]:
        """The upper and the lower, or the one face of another pair."""
        return [self, self.lower or self] if self.pair.is_herringbone else [self]

    @cached_property
    def lines(self) -> Lines | None:
        plane = self.driving.plane
        return Lines(plane, self.duty) if plane and plane.touches_along_lines else None

    @property
    def edge_contact(self) -> bool:
        return self.clearance.edge_contact[0] if self.clearance else self.driving.reaches_an_edge

    @property
    def touches(self) -> bool:
        """Whether the teeth meet at all, on their flanks or on an edge."""
        return bool(self.paths) or self.transmission_error is not None

    @property
    def saddle(self) -> list[int]:
        """The sides on which a solution of (11) is an overlap."""
        cycles = (cycle for cycle in (self.driving, self.coasting) if cycle)
        return [cycle.side for cycle in cycles if any(track.overlaps for track in cycle.tracks)]

    @property
    def interference(self) -> bool | None:
        if self.saddle or (self.lower and self.lower.interference):
            return True
        return bool(self.clearance.overlaps) if self.clearance else None

    def lead(self, angles: Array) -> Array:
        """A floating pinion moves by half the difference of its halves' leads, and the wheel follows their mean."""
        own = (self.clearance.sweeps[0] if self.clearance and self.edge_contact else self.driving).lead(angles)
        return (own + self.lower.lead(angles)) / 2 if self.lower else own

    @cached_property
    def lead_curve(self) -> tuple[Array, Array]:
        """Pinion angles through a pitch, both ends included, and the wheel's lead at each."""
        angles = self.driving.angles
        lead = self.lead(angles)
        return np.append(angles, self.driving.pitch), np.append(lead, lead[0])

    @cached_property
    def transmission_error(self) -> float | None:
        return self.driving.lead_range(self.lead, rounds=2 if self.clearance and self.edge_contact else 3)

    def wheel_angle(self, pinion_angle: float) -> float:
        """α2, driven by the pinion."""
        angles, lead = self.lead_curve
        lead = np.nan_to_num(lead, nan=self.driving.ideal_lead)
        return self.pair.speed_ratio * pinion_angle + float(np.interp(pinion_angle % angles[-1], angles, lead))

    @cached_property
    def efficiency_curves(self) -> tuple[Array, Array]:
        """Through a pitch, with the pinion driving and with the wheel driving."""
        if not self.paths:
            return np.full(1, np.nan), np.full(1, np.nan)
        if self.lines:
            return self.lines.efficiency_curves()
        forward, back = (
            cycle_mean(self.driving, self.paths, [path.values[name] for path in self.paths])
            for name in ("efficiency", "reverse_efficiency")
        )
        return forward, back

    @cached_property
    def efficiencies(self) -> list[float | None]:
        """Negative where the pair locks."""
        return [float(mean) if np.isfinite(mean) else None for mean in map(mean_in_contact, self.efficiency_curves)]


def solve_contacts(design: Design, progress: Progress = quiet, steps_per_pitch: int = STEPS_PER_PITCH) -> Solved:
    """The quick part: system (11) on the driving flank."""
    return solve_pair(resolve_pair(design, progress), steps_per_pitch)


def _paths(driving: Cycle, duty: Duty) -> list[Path]:
    return [trace_path(driving, track, duty) for track in driving.tracks if len(track.runs)]


def solve_face(pair: Pair, bodies: tuple[Body, ...], duty: Duty, steps_per_pitch: int = STEPS_PER_PITCH) -> Solved:
    """One face: of a herringbone, the half that the pair names."""
    # A plane of action has closed forms, which know no measured flank. The load then takes that up alone.
    is_drawn = pair.measured and pair.toothing.has_plane_of_action
    driving = mesh_cycle(replace(pair, measured=()) if is_drawn else pair, 1, steps_per_pitch)
    return Solved(pair, duty, bodies, driving, _paths(driving, duty))


def solve_pair(pair: Pair, steps_per_pitch: int = STEPS_PER_PITCH) -> Solved:
    bodies = tuple(build_body(pair, index) for index in (0, 1)) if pair.has_whole_teeth else ()
    if pair.design.pinion.measured or pair.design.wheel.measured:
        from ..making.as_made import as_made  # slow to import

        pair = as_made(pair)
    upper = solve_face(pair, bodies, Duty.of(pair), steps_per_pitch)
    if not (pair.is_herringbone and pair.half > 0 and pair.errors.shaft_angle):
        return upper
    return replace(upper, lower=solve_face(replace(pair, half=-1), bodies, upper.duty, steps_per_pitch))


def with_duty(solved: Solved, duty: Duty) -> Solved:
    """The same contacts under another torque, or in another oil."""
    lower = solved.lower and with_duty(solved.lower, duty)
    return replace(solved, duty=duty, paths=_paths(solved.driving, duty), lower=lower)


def check_whole_teeth(solved: Solved) -> Solved:
    """The slower part: the coasting flank, edges and interference."""
    coasting = coasting_cycle(solved.driving)
    clearance = Clearance.of(solved.driving, coasting) if solved.pair.has_whole_teeth else None
    return replace(
        solved, coasting=coasting, clearance=clearance, lower=solved.lower and check_whole_teeth(solved.lower)
    )
