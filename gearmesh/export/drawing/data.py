"""The words and figures of the sheets: data tables, notes and the title block."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from math import degrees, hypot, sin
from typing import Any

import numpy as np

from ...advice.verdict import safety_text, steel
from ...analysis.inspection import Inspection, flank_tolerance
from ...analysis.rating import Rating
from ...analysis.unloaded import Analysis
from ...design.inches import MM_PER_INCH
from ...design.model import WHEELS
from ...design.racks import standard_racks
from ...design.standards.accuracy import ARC_GRADES, arc_figure
from ...design.standards.keyways import KEY_STANDARD, standard_key
from ...design.tables.wheel import GearTable
from ...drive.oil import recommended_grade
from ...geometry.body import Body
from ...geometry.inspection.cones import face_cone, pitch_angle
from ...geometry.inspection.sections import mounting_end, mounting_face, tip_line
from ...making.tolerances import own_tolerances
from ...meshing.assemblies import outside_the_standard
from ...meshing.solved import Solved
from .paper import Paper, figure, scale_text, wrapped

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
    yield "Backlash, assembled *", between(max(least - _backlash_needed(subject), 0), most + _backlash_needed(subject))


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
    gear, rack = pair.gears[body], pair.rack.figures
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
    found, own, rows = subject.inspection(body), subject.solved.bodies[body], list[Row]()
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


def _backlash_needed(subject: Subject) -> float:
    """As a root sum of squares: the shafts too close, and both wheels' teeth too thick."""
    pair = subject.solved.pair
    closer = (subject.distance_tolerance or 0.0) * sin(pair.rack.pressure_angle)
    # A tooth with an allowance is never thicker than its least, which the backlash as cut counts.
    graded = [body for body in (0, 1) if not subject.stated(body).thickness_allowance]
    return 2 * hypot(closer, *(flank_tolerance(pair, body) or 0.0 for body in graded))


def standing(subject: Subject) -> Iterator[str]:
    """What every sheet must say first."""
    if subject.faults:
        yield f"NOT FOR MANUFACTURE: the pair does not mesh cleanly ({', '.join(subject.faults)})."
    if subject.solved.pair.backlash_as_cut[0] < (needed := _backlash_needed(subject)):
        yield f"The backlash is under the {figure(needed)} mm that the tolerances can take: parts within them may jam."
    if not (rating := subject.rating) or rating["holds"] is None:
        yield "The strength of this pair is not rated."
        return
    design, method = (
        subject.solved.pair.design,
        "ISO 6336" if rating["iso_6336"] else "gearmesh's own method, which no test has checked",
    )
    pitting, bending = (safety_text(min(each or [0])) for each in (rating["pitting_safety"], rating["bending_safety"]))
    duty = f"{rough(rating['torque'])} N·m at {design.load.speed:g} rpm of the pinion, for {rating['life']:g} h"
    if design.load.application_factor != 1:
        duty += f", with an application factor of {design.load.application_factor:g}"
    safeties = f"safeties of {pitting} (pitting) and {bending} (bending)"
    yield f"{'Holds' if rating['holds'] else 'DOES NOT HOLD'} {duty}: {safeties} by {method}."
    if subject.runs_in:
        yield (
            "The rating rests on running-in. Run at a quarter, a half, three quarters and all of the torque, each "
            "until the pattern stops growing. Stop at the pattern of sheet 3, and change the oil. *"
        )


def borrowings(subject: Subject, wheels: tuple[int, ...] = (0, 1)) -> Iterator[str]:
    """Where the tolerances of those wheels are not a standard's own."""
    pair, grade = subject.solved.pair, subject.solved.pair.design.accuracy.grade
    yield from (finding.text for finding in outside_the_standard(pair, wheels))
    if pair.toothing.crosses_profile:
        nearest = f", at the nearest of its grades {ARC_GRADES[0]} to {ARC_GRADES[-1]}" * (grade not in ARC_GRADES)
        yield f"The center distance's tolerance is borrowed from GB/T 15753{nearest}."
        if not all(subject.stated(body).thickness_allowance for body in wheels):
            yield "The tooth thickness's tolerance, ± the single pitch, is gearmesh's own."
    elif not pair.is_cylindrical:
        kind = "tapered Novikov teeth" if pair.is_tapered else "hyperboloid wheels"
        yield f"No standard covers {kind}: the tolerances are borrowed from cylindrical ones, at mid-face."
    else:
        yield "The tolerances are a handbook's figures for the standard."


def _face_cone_note(body: Body) -> str:
    """The pitch does not grow evenly along a spiral, so neither do the tips."""
    gear = body.tooth.gear
    bulge = face_cone(body.tooth).bulge
    way = "above" if bulge > 0 else "under"
    return (
        f"The front cone is {90 - pitch_angle(gear, gear.face[0]):.2f}° to the axis. "
        f"The face cone runs through the tips at toe and heel. Between them the model's tips lie up to "
        f"{figure(abs(bulge))} mm {way} it, as the table of the blank gives."
    )


def _oil_grade(subject: Subject) -> float:
    load = subject.solved.pair.design.load
    return load.oil_grade or recommended_grade(subject.solved, load.oil_temperature)


def wheel_notes(subject: Subject, body: int) -> Iterator[str]:
    pair, stated, own = subject.solved.pair, subject.stated(body), subject.solved.bodies[body]
    yield from standing(subject)
    limits = "".join(
        f", {symbol} {limit:g} MPa"
        for symbol, limit in (("σ_Hlim", stated.material.contact_limit), ("σ_Flim", stated.material.bending_limit))
        if limit and stated.material.kind != "other"
    )
    named = f"{stated.material.name}, " if stated.material.name else ""
    assumed = " (a default: confirm it)" * ("kind" not in stated.material.model_fields_set)
    yield f"Material: {named}{steel(stated.material)}{limits}{assumed}. The hardness is the least on the flanks."
    roughest = None if pair.toothing.crosses_profile else arc_figure("roughness", pair.design.accuracy.grade)
    yield f"Flanks Ra {min(stated.roughness, roughest or np.inf):g} µm, fillets Ra {stated.root_roughness:g} µm."
    yield (
        "Datum A is the bore" if own.bore else "The teeth are cut on their shaft, whose journals give datum A"
    ) + ", and B the mounting face."
    if stated.spline.size:
        yield f"Straight-sided spline {stated.spline.size.replace('x', ' × ')} (z × d × D × b)."
    if stated.has_standard_keyway and (key := standard_key(own.bore)):
        yield f"Keyway for a parallel key of {key.width:g} × {key.height:g}, {KEY_STANDARD}."
    if stated.thickness_allowance:
        yield "The inspection dimensions have the thickness allowance; the views and solids do not."
    if own.tooth.gear.is_tapered:
        yield "The flanks are those of the STEP model. The teeth taper, and the radii are those at mid-face."
        yield _face_cone_note(own)
    elif not own.tooth.gear.pitch.is_cylinder:
        yield "The flanks are those of the STEP model. The radii are the rack's."
    if own.journals:
        inward = 2 * mounting_end(own) - 1
        places = ((sorted(inward * (z - mounting_face(own)) for z in ends), size) for *ends, size in own.journals)
        steps = "; ".join(
            f"Ø{figure(size)} from {figure(start, 2)} to {figure(end, 2)}" for (start, end), size in places
        )
        yield f"Journals, outward from B: {steps}. Bearings' seats k6. *"
    tips = figure(0.02 * pair.module, 2)
    yield f"Blank over the tips +0 −{tips}; other turned sizes ±0.1. Mill the flanks after any hardening. *"
    yield f"Oil: ISO VG {_oil_grade(subject):.0f}. Figures marked * are gearmesh's own, and no standard's."
    yield " ".join([*borrowings(subject, (body,)), *subject.inspection(body)["unmeasurable"]])


def draw_frame(paper: Paper, subject: Subject, number: int, what: str, mass: float) -> None:
    design = subject.solved.pair.design
    paper.box(20 + 10j, 390 + 277j, "frame")
    paper.box(230 + 10j, 180 + 26j, "outline")
    name = design.name or "Gear pair {} : {}".format(*design.pair.teeth)
    title, *more = wrapped(name, 168, 3.5)
    paper.text(title + "…" * bool(more), 232 + 32j, 3.5)
    paper.text(what, 232 + 24.5j, 5)
    rows = [
        (
            f"Scale {scale_text(paper.scale)}",
            "Lengths in mm",
            f"Mass {rough(mass, 3)} kg",
            f"Sheet {number} of 3, A3",
        ),
        (f"gearmesh {version('gearmesh')}", "First-angle projection", "Checked:", "Drawing no.:"),
    ]
    paper.table(rows, 230 + 20j, [38, 46, 46, 50])


def draw_notes(paper: Paper, notes: list[str], corner: complex, width: float, bottom: float) -> None:
    """In smaller letters where they would not fit."""
    for height in (2.5, 2.2, 2.0, 1.8):
        lines = sum(len(wrapped(text, width - 6, height)) for text in notes)
        if corner.imag - lines * 4.3 * height / 2.5 > bottom:
            break
    for number, text in enumerate(notes, 1):
        paper.text(f"{number}.", corner, height)
        corner = paper.paragraph(text, corner + 6, width - 6, height) - 6
