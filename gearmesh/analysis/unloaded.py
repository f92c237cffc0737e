"""The unloaded analysis of a pair: geometry, meshing, indicators and efficiency."""

from functools import cached_property
from math import degrees
from typing import Any

import numpy as np

from ..advice.cures import cured_findings
from ..design.findings import Finding
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.body import Body
from ..geometry.inspection.cones import face_cone, outer_cone_distance, pitch_angle, root_cone
from ..geometry.inspection.sections import mounting_face
from ..geometry.pair import Pair
from ..geometry.vectors import Array
from ..geometry.volume import volume
from ..meshing.forces import mesh_forces
from ..meshing.indicators import ARCSEC, indicators
from ..meshing.path import Path
from ..meshing.solved import Solved, check_whole_teeth, solve_contacts
from ..rating.spline_joint import SplineJoint, spline_joints
from .inspection import Inspection, inspection
from .mounted import mounted
from .plain import plain
from .remarked import Remarked
from .results import Cones, Forces, Geometry, Load, Meshing, Mounted, PatchAreas
from .toothings import answers


class Analysis(Remarked):
    """The result of `analyze`. Its attributes are the keys of `gearmesh analyze --json`."""

    def __init__(self, solved: Solved) -> None:
        self._solved = solved

    def _find(self) -> list[Finding]:
        return cured_findings(self._solved)

    @property
    def design(self) -> Design:
        return self._solved.pair.design

    @cached_property
    def geometry(self) -> Geometry:
        return plain(_geometry(self._solved))

    @cached_property
    def mounted(self) -> Mounted:
        return plain(mounted(self._solved))

    @cached_property
    def meshing(self) -> Meshing:
        return plain(_meshing(self._solved))

    @cached_property
    def mid_face(self) -> dict[str, dict[str, float] | None]:
        found: dict[str, dict[str, float] | None] = dict.fromkeys(self._solved.pair.toothing.contact_names)
        for track in self._solved.driving.tracks:
            with np.errstate(all="ignore"):
                regular = track.mid_face.margin[0] > 0
            if regular:
                values = indicators(track.mid_face, self._solved.duty)
                found[track.mid_face.mating.name] = plain({name: value[0] for name, value in values.items()})
        return found

    @property
    def load(self) -> Load:
        duty = self._solved.duty
        efficiency = self.efficiency
        power = duty.torque * duty.angular_speed
        return {
            "torque": duty.torque,
            "speed": self.design.load.speed,
            "friction": self.design.load.friction,
            "power": power,
            "power_loss": None if efficiency is None else power * (1 - efficiency),
        }

    @property
    def efficiency(self) -> float | None:
        forward = self._solved.efficiencies[0]
        return forward and max(forward, 0.0)

    @property
    def reverse_efficiency(self) -> float | None:
        back = self._solved.efficiencies[1]
        return back and max(back, 0.0)

    @property
    def self_locking(self) -> bool | None:
        return None if self.reverse_efficiency is None else self.reverse_efficiency == 0

    @cached_property
    def forces(self) -> Forces:
        solved = self._solved
        ahead, back = (mesh_forces(solved, cycle) or (None, None) for cycle in (solved.driving, solved.coasting))
        return plain({"pinion": ahead[0], "wheel": ahead[1], "reversed": {"pinion": back[0], "wheel": back[1]}})

    @cached_property
    def inspection(self) -> dict[str, Inspection | None]:
        """By wheel; None without whole teeth."""
        found = [inspection(self._solved.pair, *each) for each in enumerate(self._solved.bodies)]
        return dict(zip(("pinion", "wheel"), found or (None, None), strict=True))

    @cached_property
    def paths(self) -> dict[str, dict[str, Array]]:
        """For each contact, columns along its path: angles, places and every indicator."""
        return {path.name: _columns(self._solved.pair, path) for path in self._solved.paths}

    @cached_property
    def total_patch(self) -> dict[str, PatchAreas]:
        return {
            path.name: plain(dict(zip(("pinion_area", "wheel_area"), path.patch_areas, strict=True)))
            for path in self._solved.paths
        }

    @property
    def cycle(self) -> dict[str, Array]:
        """The wheel's lag through one pitch, from where it is least, and the total length of any lines."""
        angles, lead = self._solved.lead_curve
        return {
            "pinion_angle": np.degrees(angles),
            "transmission_error_arcsec": ARCSEC * (np.fmax.reduce(lead) - lead),
        } | ({"contact_length": lines.plane.total_length(angles)} if (lines := self._solved.lines) else {})

    @cached_property
    def splines(self) -> dict[str, SplineJoint | None]:
        return plain(spline_joints(self._solved))

    def to_dict(self) -> dict[str, Any]:
        """Plain lists and numbers, ready for JSON. A value that does not exist is None."""
        return plain({name: getattr(self, name) for name in _KEYS})


_KEYS = (
    *("geometry", "mounted", "meshing", "mid_face", "load", "efficiency", "reverse_efficiency", "self_locking"),
    *("forces", "inspection", "total_patch", "splines", "cycle", "paths", "warnings", "notes", "findings"),
)


def solved_of(analysis: Analysis) -> Solved:
    """For the public functions that take an analysis."""
    return analysis._solved


def _tidy(figure: float) -> float:
    """Without the last digit's rounding, so that a stated figure comes back as it was stated."""
    return round(figure, 12) + 0.0


def _cones(bodies: tuple[Body, ...]) -> Cones:
    pinion = bodies[0].tooth.gear
    return {
        "face_angles": [face_cone(body.tooth).angle for body in bodies],
        "root_angles": [root_cone(body.tooth).angle for body in bodies],
        "outer_cone_distances": [outer_cone_distance(body.tooth.gear) for body in bodies],
        "mounting_distances": [mounting_face(body) for body in bodies],
        "toe_module": pinion.pitch_module(pinion.face[0]),
        "heel_module": pinion.pitch_module(pinion.face[1]),
    }


def _geometry(solved: Solved) -> Geometry:
    pair = solved.pair
    bodies = solved.bodies
    own = answers(solved)
    gears = pair.gears
    stated = pair.design.pair
    middle = pair.layout.face_offset
    return {
        "layout": pair.layout.kind,
        "rack": pair.rack.figures.name,
        "section": pair.pinion.section,
        "hand": stated.hand,
        "teeth": [gear.teeth for gear in gears],
        "ratio": 1 / pair.speed_ratio,
        "shaft_angle": stated.shaft_angle,
        "center_distance": pair.center_distance,
        "module": pair.module,
        "throat_module": _tidy(pair.pinion.throat_module),
        "throat_radii": [gear.pitch.throat_radius for gear in gears],
        "helix_angles": [_tidy(degrees(gear.helix_angle)) for gear in gears],
        "roller_angles": [_tidy(degrees(gear.roller_angle)) for gear in gears],
        "generator_angles": [_tidy(degrees(gear.pitch.generator_angle)) for gear in gears],
        "mean_module": _tidy(pair.pinion.pitch_module(middle)),
        "mean_diameters": [2 * radius for radius in pair.mean_radii],
        "pitch_angles": [_tidy(pitch_angle(gear, middle)) for gear in gears],
        "spiral_angles": [_tidy(degrees(gear.spiral_angle(middle))) for gear in gears],
        "cones": _cones(bodies) if pair.is_tapered else None,
        "face_widths": list(pair.layout.face_widths),
        "face_offset": pair.layout.face_offset,
        "herringbone": pair.is_herringbone,
        "grooves": [2 * gear.face[0] for gear in gears] if pair.is_herringbone else None,
        "overlap": own.overlap(),
        "backlash": pair.backlash,
        "tip_diameters": [2 * body.tooth.greatest_tip_radius for body in bodies] or None,
        "root_diameters": [2 * body.tooth.least_root_radius for body in bodies] or None,
        "bores": [body.bore for body in bodies] or None,
        "section_difference": own.section_difference(),
        "crowning": list(stated.crowning),
        "end_relief": list(stated.end_relief),
        "tip_relief": list(stated.tip_relief or (0.0, 0.0)),
        "link_relief": list(stated.link_relief or (0.0, 0.0)),
        "least_rims": [body.least_rim for body in bodies] or None,
        "masses": [1e-9 * getattr(pair.design, body.tooth.gear.name).material.density * volume(body) for body in bodies]
        or None,
        **own.geometry(),
    }


def _meshing(solved: Solved) -> Meshing:
    clearances = [half.clearance for half in solved.halves if half.clearance]
    error = solved.transmission_error
    gaps = [each.least_gap for each in clearances if each.least_gap is not None]
    return {
        "transmission_error_arcsec": None if error is None else ARCSEC * error,
        "transmission_error_um": None if error is None else 1000 * error * solved.pair.lever,
        "contact_ratio": solved.driving.contact_ratio,
        "height_drift": max((np.ptp(path.values["height"]) for path in solved.paths), default=None),
        "edge_contact": None if clearances and not solved.touches else any(half.edge_contact for half in solved.halves),
        "interference": solved.interference,
        "overlap_depth": max(
            (max([0.0, *(each.depth[0] for each in own.overlaps)]) for own in clearances), default=None
        ),
        "link_rub": max((each.link_rub for each in clearances), default=None),
        "least_gap": min(gaps, default=None),
        **answers(solved).meshing(),
    }


def _columns(pair: Pair, path: Path) -> dict[str, Any]:
    columns = {"pinion_angle": np.degrees(path.angle), "carries": path.carries}
    places = {"": pair.mirror * path.point, "normal_": pair.mirror * path.normal}
    for gear, points in zip(pair.gears, path.body_points, strict=True):
        places[f"{gear.name}_"] = pair.mirror * points
    for prefix, vectors in places.items():
        columns |= {prefix + axis: row for axis, row in zip("xyz", vectors, strict=True)}
    return columns | path.values


def analyze(design: Design, *, progress: Progress = quiet) -> Analysis:
    """Build the pair, solve its meshing and check whole teeth.

    Raises `DesignError` if the pair cannot be built. One that meshes badly is a result with `warnings`.
    """
    return Analysis(check_whole_teeth(solve_contacts(design, progress)))
