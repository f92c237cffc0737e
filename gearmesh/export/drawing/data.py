"""The tables of the sheets."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import degrees, hypot, sin
from typing import Any

import numpy as np

from ...analysis.inspection import Inspection
from ...analysis.rating import Rating
from ...analysis.unloaded import Analysis
from ...design.inches import MM_PER_INCH
from ...design.model import WHEELS
from ...design.racks import standard_racks
from ...design.tables.wheel import GearTable
from ...geometry.inspection.sections import mounting_end, tip_line
from ...making.tolerances import flank_tolerance, own_tolerances
from ...meshing.solved import Solved
from .paper import figure

Row = tuple[str, ...]
NO_VALUE = "no table value"
_OUTLINE_ROWS = 7


@dataclass(frozen=True)
class Subject:
    """What the sheets are of."""

    solved: Solved
    rating: Rating | None
    faults: list[str]  # of its mesh

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.solved)

    def stated(self, body: int) -> GearTable:
        return (self.solved.pair.design.pinion, self.solved.pair.design.wheel)[body]

    def inspection(self, body: int) -> Inspection:
        found = self.analysis.inspection[WHEELS[body]]
        assert found
        return found

    @property
    def distance_tolerance(self) -> float | None:
        return self.solved.pair.placing_tolerance()

    @property
    def distance_name(self) -> str:
        return "Offset" if self.solved.pair.is_tapered else "Center distance"

    @property
    def backlash_needed(self) -> float:
        """In mm, as a root sum of squares: the shafts too close, and both wheels' teeth too thick."""
        pair = self.solved.pair
        closer = (self.distance_tolerance or 0.0) * sin(pair.rack.pressure_angle)
        # A tooth with an allowance is never thicker than its least, which the backlash as cut counts.
        graded = [body for body in (0, 1) if not self.stated(body).thickness_allowance]
        return 2 * hypot(closer, *(flank_tolerance(pair, body) or 0.0 for body in graded))

    @property
    def runs_in(self) -> bool:
        return bool(self.rating and self.rating["rests_on_running_in"])


def rough(value: float, figures: int = 4) -> str:
    return f"{float(f'{value:.{figures}g}') + 0.0:.10g}"


def angle_text(angle: float) -> str:
    minutes, seconds = divmod(round(abs(angle) * 3600), 60)
    return "{}°{:02}′{:02}″".format(*divmod(minutes, 60), seconds) if minutes % 60 or seconds else f"{minutes // 60}°"


def limited(length: float, tolerance: float | None) -> str:
    return figure(length) + (f" ±{figure(tolerance)}" if tolerance else f" ({NO_VALUE})")


def between(least: float, most: float) -> str:
    return " to ".join(dict.fromkeys([figure(least), figure(most)]))


def backlash_rows(subject: Subject, label: str) -> Iterator[Row]:
    """As drawn, and as the thickness allowances leave it."""
    yield label, figure(subject.solved.pair.backlash)
    if any(subject.stated(body).thickness_allowance for body in (0, 1)):
        yield "Backlash with the allowances", between(*subject.solved.pair.backlash_as_cut)
    least, most = subject.solved.pair.backlash_as_cut
    yield "Backlash, assembled *", between(max(least - subject.backlash_needed, 0), most + subject.backlash_needed)


def _hand(subject: Subject, body: int) -> str:
    pair = subject.solved.pair
    winding = float(pair.mirror[0, 0] * pair.gears[body].trace_rate(np.array(pair.layout.face_offset)))
    hand = "right" if winding > 0 else "left"
    if pair.is_herringbone:
        other = "left" if winding > 0 else "right"
        return f"{hand if mounting_end(subject.solved.bodies[body]) else other} on the half at B"
    return hand if abs(winding) > 1e-12 else "spur"


def _gear_rows(subject: Subject, body: int) -> Iterator[Row]:
    pair = subject.solved.pair
    gear = pair.gears[body]
    rack = pair.rack.figures
    kind = {"two-line": "circular arc, two lines", "one-line": "circular arc, one line"}.get(rack.kind, rack.kind)
    foot, *_, tip = pair.rack.profiles[body]
    yield "Teeth", kind
    yield "Basic rack", standard_racks()[rack.name]["title"] if rack.name in standard_racks() else rack.name[:40]
    yield "Number of teeth z", str(gear.teeth)
    module = "Mean normal module m" if gear.is_tapered else "Normal module m"
    if pair.design.pair.diametral_pitch:
        yield f"{module}; teeth per inch", f"{figure(pair.module, 4)}; {figure(MM_PER_INCH / pair.module, 4)}"
    else:
        yield module, figure(pair.module, 4)
    yield "Pressure angle α", angle_text(rack.pressure_angle)
    yield "Addendum; dedendum", f"{figure(float(tip.at(tip.end).y))} × m; {figure(-float(foot.at(foot.start).y))} × m"
    if gear.pitch.is_cylinder:
        yield "Helix angle β", angle_text(degrees(gear.helix_angle))
    else:
        yield "Spiral angle β, at mid-face", angle_text(subject.analysis.geometry["spiral_angles"][body])
    yield "Hand", _hand(subject, body)
    if gear.advance and not pair.toothing.crosses_profile:
        yield "Axial pitch, on the generator", figure(np.pi / abs(gear.advance))
    if pair.toothing.crosses_profile:
        yield "Profile shift x, with no backlash", figure(pair.layout.profile_shifts[body], 4)
    if gear.pitch.is_cylinder:
        yield "Reference diameter d", figure(2 * gear.pitch.throat_radius)
        yield "Whole depth", figure(pair.teeth[body].tip_height - pair.teeth[body].root_height)
    else:
        yield from (_cone_rows if gear.is_tapered else _hyperboloid_rows)(subject, body)


def _hyperboloid_rows(subject: Subject, body: int) -> Iterator[Row]:
    gear = subject.solved.pair.gears[body]
    mean_diameter = subject.analysis.geometry["mean_diameters"][body]
    yield "Mid-face module; diameter", f"{figure(gear.pitch_module(gear.mid_face), 4)}; {figure(mean_diameter)}"
    yield "Throat module; diameter", f"{figure(gear.throat_module, 4)}; {figure(2 * gear.pitch.throat_radius)}"
    yield "Helix angle, at the throat", angle_text(degrees(gear.helix_angle))
    yield "Generator angle δ", angle_text(degrees(gear.pitch.generator_angle))
    yield "Throat from B", figure(abs(subject.inspection(body)["mounting_face"]))


def _cone_rows(subject: Subject, body: int) -> Iterator[Row]:
    geometry = subject.analysis.geometry
    cones = geometry["cones"]
    assert cones
    yield "Mean pitch diameter", figure(geometry["mean_diameters"][body])
    yield "Pitch angle δ", angle_text(geometry["pitch_angles"][body])
    yield (
        "Face angle; root angle",
        f"{angle_text(cones['face_angles'][body])}; {angle_text(cones['root_angles'][body])}",
    )
    distance = cones["outer_cone_distances"][body]
    yield "Outer cone distance; face width", f"{figure(distance)}; {figure(geometry['face_widths'][body])}"
    yield "Mounting distance, to B", limited(cones["mounting_distances"][body], subject.distance_tolerance)


def _accuracy_rows(subject: Subject, body: int) -> Iterator[Row]:
    pair = subject.solved.pair
    own = pair.tolerances(body)
    borrowed = ", borrowed" * (not (pair.is_cylindrical or pair.toothing.crosses_profile))
    caveat = ", outside its scope" if pair.beyond_accuracy_standard(body) else borrowed
    yield (f"Accuracy: grade {pair.design.accuracy.grade} of {pair.toothing.accuracy_standard}{caveat}",)
    named = [
        ("Single pitch f_pt", own.single_pitch, "±"),
        ("Cumulative pitch F_p", own.cumulative_pitch, ""),
        ("Lead F_β", own.lead, ""),
    ]
    named += (
        [("Profile F_α", own.profile, "")]
        if pair.toothing.crosses_profile
        else [("Axial pitch F_px", own.lead, "±"), ("Depth of cut E_h", own.chordal_depth, "±")]
    )
    yield from ((label, sign + figure(value, 4) if value else NO_VALUE) for label, value, sign in named)
    ours = own_tolerances(pair, body)
    yield "Runout of the teeth, to A *", figure(ours.runout)
    yield "Axial runout of B, to A *", figure(ours.squareness)
    yield "Flank form, on the grid *", figure(ours.form)


def _inspection_rows(subject: Subject, body: int) -> Iterator[Row]:
    found: dict[str, Any] = {**subject.inspection(body), **(subject.inspection(body)["as_exported"] or {})}
    yield ("Inspection, at mid-face",)
    if allowance := subject.stated(body).thickness_allowance:
        yield "Teeth thinned, on the normal", between(*allowance)
    for name, label in (
        ("span", f"Span over {found['span_teeth']} teeth"),
        ("root_span", f"Span on root arcs, {found['root_span_teeth']} teeth"),
        ("chordal_thickness", f"Chordal thickness, {figure(found['chordal_height'] or 0)} deep"),
        ("chordal_depth", "Chordal depth"),
        ("over_balls", f"Over two balls of Ø{figure(found['ball_diameter'] or 0)}"),
    ):
        if isinstance(value := found.get(name), float):
            free = name == "chordal_depth" and subject.solved.pair.toothing.crosses_profile
            tolerance = found["tolerances"][name]
            if allowance and name != "chordal_depth":
                yield label, between(value - tolerance, value + tolerance)
            else:
                yield label, f"({figure(value)})" if free else limited(value, tolerance)
    for name, place in (("largest_cutter", "root"), ("link_cutter", "link")):
        if cutter := found[name]:
            yield f"Largest ball-end cutter, {place}", f"Ø{figure(np.floor(100 * cutter) / 100)}"


def data_table(subject: Subject, body: int) -> list[Row]:
    pair = subject.solved.pair
    mate = [
        (f"Mate: {WHEELS[1 - body]}, on sheet {2 - body}",),
        ("Its teeth; shaft angle", f"{pair.gears[1 - body].teeth}; {angle_text(pair.design.pair.shaft_angle)}"),
        (f"{subject.distance_name} a", limited(pair.center_distance, subject.distance_tolerance)),
        *backlash_rows(subject, "Normal backlash"),
    ]
    return [*_gear_rows(subject, body), *_accuracy_rows(subject, body), *_inspection_rows(subject, body), *mate]


def place_tables(subject: Subject, body: int) -> list[Row]:
    """The blank's outline where it is no cylinder, and the ball's seats."""
    found = subject.inspection(body)
    own = subject.solved.bodies[body]
    rows = list[Row]()
    if not own.tooth.gear.pitch.is_cylinder:
        rows += [("Blank over the teeth",), ("from B", "diameter")]
        radii, levels = tip_line(own.tooth, _OUTLINE_ROWS)
        inward = 1 - 2 * mounting_end(own)
        rows += [
            (figure(inward * (z - found["mounting_face"])), figure(2 * radius))
            for radius, z in zip(radii, levels, strict=True)
        ]
    if seats := found["ball_seats"]:
        tolerance = found["tolerances"]["ball_center"]
        rows += [
            (
                f"Centres of a ball of Ø{figure(found['ball_diameter'] or 0)}"
                + (f", ±{figure(tolerance)} out of the space" if tolerance else ""),
            ),
            ("from B", "from A"),
        ]
        rows += [(figure(seat["from_mounting_face"]), figure(seat["from_axis"])) for seat in seats]
    return rows
