"""Trying other Novikov racks on one pair: what each gives, and how far it is from each constraint."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..advice.derived import derived_findings
from ..analysis.digest import greatest_pressure, path_mean
from ..design.errors import DesignError
from ..design.findings import Finding
from ..design.model import Design
from ..design.racks import RackFigures, rack_figures
from ..geometry.novikov.rack import build_rack, fitted
from ..geometry.novikov.toothing import NovikovToothing
from ..geometry.pair import Pair, build_pair
from ..geometry.profile import outline
from ..geometry.toothing import Choices, Rack
from ..geometry.vectors import Array
from ..meshing.conjugation import with_lead_correction
from ..meshing.cycle import Cycle, mesh_cycle
from ..meshing.duty import Duty
from ..meshing.patch import Footprints
from ..meshing.path import Path, trace_path
from ..meshing.resolve import resolve_pair
from .workers import with_rack

CONSTRAINTS = {
    "tip_land": "The tip land is as wide",
    "root_strength": "The root is as strong",
    "on_arcs": "Contact on the arcs over the tolerance",
    "patch_on_arcs": "Room there for its Hertz patch",
    "pressure": "Hertz pressure no higher",
    "transmission_error": "Transmission error no higher",
    "k_v": "K_v no higher",
    "k_p": "K_p no lower",
    "interference": "No interference or edge contact",
}
_STEPS = 8  # per pitch


class Trial(NamedTuple):
    k_v: float
    k_p: float
    measures: dict[str, float]  # more is better in each


def _strength(rack: Rack) -> float:
    """The least t² / (h cos α) of any section, for a load at the highest contact. The weaker tooth's."""
    found = []
    for profile in rack.profiles:
        piece = next(piece for piece in reversed(profile) if piece.works)
        x, y = outline(profile, 48)
        load = piece.at(piece.nominal or 0.0)
        arm = (load.y - load.x * np.tan(rack.pressure_angle) - y) * np.cos(rack.pressure_angle)
        # Shear counts where the arm is short.
        found.append(
            (4 * x**2 / np.hypot(np.maximum(arm, 0), 0.58 * x * np.cos(rack.pressure_angle)))[y < load.y].min()
        )
    return float(min(found))


def rack_measures(rack: Rack) -> dict[str, float]:
    lands = [2 * float(profile[-1].at(profile[-1].end).x) for profile in rack.profiles]
    return {"tip_land": min(lands), "root_strength": _strength(rack)}


def _room_on_arcs(paths: list[Path], tolerance: float, patch_share: float) -> float:
    """The least angle on an arc between its edge and a share of the patch, with the shafts moved either way."""
    room = []
    for path in paths:
        pinion = path.footprints[0]
        v = pinion.centre[0]
        radius = pinion.flank.piece.radius * pinion.flank.gear.module
        # The arcs' centres move with the shafts, so the sine of the angle is what changes evenly.
        sines = np.sin(v) + np.array([[-1], [1]]) * tolerance * path.values["height_per_center_distance"] / radius
        moves = np.arcsin(np.clip(sines, -1, 1)) - v
        for marks in path.footprints:
            low, high = marks.flank.piece.bounds
            moved = marks.centre[0] + moves
            half = patch_share * np.sqrt(marks.form[0]) if isinstance(marks, Footprints) else 0.0
            room.append((np.minimum(moved - low, high - moved) - half)[:, path.carries].min(initial=1))
    return float(min(room))


@dataclass(frozen=True)
class RackFamily:
    """Racks that differ from a design's own in ρ_a, ρ_f, α, l_a and x_a, by steps of about like effect."""

    design: Design  # with its torque stated, so that every rack carries the same
    start: RackFigures
    choice: Choices  # the starting rack's roller angles or rule for the face offset serve all
    derived: tuple[Finding, ...] = ()  # what the program made of the design

    @classmethod
    def of(cls, design: Design) -> "RackFamily":
        pair = resolve_pair(design)
        if not (isinstance(pair.toothing, NovikovToothing) and pair.has_whole_teeth):
            key = "rack.name" if pair.has_whole_teeth else "pair.section"
            raise DesignError(
                key, "this study varies a Novikov rack with whole teeth", "Use one, in the normal section"
            )
        loaded = design.with_values({"load.torque": Duty.of(pair).torque, "load.power": None})
        start = fitted(rack_figures(design.rack, pair.module))
        return cls(loaded, start, pair.choices, tuple(derived_findings(pair)))

    def figures(self, steps: Array) -> dict[str, Any]:
        """The steps are in the head's radius, the radii's difference, α, the tooth's thickness and x_a."""
        start = self.start
        head = start.head_radius * np.exp(0.1 * steps[0])
        changed = {
            "head_radius": head,
            "root_radius": head + (start.root_radius - start.head_radius) * np.exp(0.4 * steps[1]),
            "pressure_angle": start.pressure_angle + 2 * steps[2],
            "head_offset": start.head_offset + head - start.head_radius - 0.02 * steps[3],
            "head_shift": start.head_shift + 0.03 * steps[4],
        }
        return start.stated() | {name: round(float(value), 6) for name, value in changed.items()}

    def design_with(self, steps: Array) -> Design:
        return with_rack(self.design, self.figures(steps))

    def rack(self, steps: Array) -> Rack:
        return build_rack(rack_figures(self.design_with(steps).rack, 1.0))

    def pair(self, steps: Array) -> Pair:
        return with_lead_correction(build_pair(self.design_with(steps), self.choice))

    def meshed(self, steps: Array) -> tuple[Cycle, list[Path]]:
        """Raises `DesignError` for a rack that does not close, or that loses a contact."""
        cycle = mesh_cycle(pair := self.pair(steps), 1, _STEPS)
        if not all(len(track.runs) and not track.overlaps for track in cycle.tracks):
            raise DesignError("rack.name", "a contact is off its flanks", "Mend what `gearmesh analyze` warns of first")
        return cycle, [trace_path(cycle, track, Duty.of(pair)) for track in cycle.tracks]

    def trial(self, steps: Array, tolerance: float) -> Trial:
        cycle, paths = self.meshed(steps)
        error = (cycle.lead_range(cycle.lead, 1) or 0.0) + 10 * cycle.exit_lead
        measures = {
            "on_arcs": _room_on_arcs(paths, tolerance, 0),
            "patch_on_arcs": min(_room_on_arcs(paths, 0, 1), _room_on_arcs(paths, tolerance, 0.5)),
            "pressure": -np.log(greatest_pressure(paths)),
            "transmission_error": -100 * (error * cycle.pair.lever / cycle.pair.module + cycle.uncovered),
        }
        return Trial(path_mean(paths, "k_v"), path_mean(paths, "k_p"), measures)
