"""The words of the sheets: their notes and the title block."""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np

from ...advice.verdict import safety_text, steel
from ...design.standards.accuracy import ARC_GRADES, arc_figure
from ...design.standards.keyways import KEY_STANDARD, standard_key
from ...drive.oil import recommended_grade
from ...geometry.body import Body
from ...geometry.inspection.cones import face_cone, pitch_angle
from ...geometry.inspection.sections import mounting_end, mounting_face
from ...meshing.assemblies import outside_the_standard
from .data import Subject, rough
from .paper import Paper, figure, scale_text, wrapped


def standing(subject: Subject) -> Iterator[str]:
    """What every sheet must say first."""
    if subject.faults:
        yield f"NOT FOR MANUFACTURE: the pair does not mesh cleanly ({', '.join(subject.faults)})."
    if subject.solved.pair.backlash_as_cut[0] < (needed := subject.backlash_needed):
        yield f"The backlash is under the {figure(needed)} mm that the tolerances can take: parts within them may jam."
    if not (rating := subject.rating) or rating["holds"] is None:
        yield "The strength of this pair is not rated."
        return
    design = subject.solved.pair.design
    method = "ISO 6336" if rating["iso_6336"] else "gearmesh's own method, which no test has checked"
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
    pair = subject.solved.pair
    grade = subject.solved.pair.design.accuracy.grade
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
    pair = subject.solved.pair
    stated = subject.stated(body)
    own = subject.solved.bodies[body]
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
