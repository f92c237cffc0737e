"""The fitter's sheet: where the wheels go, which way they turn, and what pattern to expect."""

import cmath
from collections.abc import Iterator
from contextlib import suppress
from math import degrees, radians
from typing import Any

import numpy as np
from contourpy import contour_generator

from ...analysis.marking import marks
from ...design.errors import DesignError
from ...design.model import WHEELS, without_errors
from ...design.standards.accuracy import required_pattern
from ...drive.drive import shafts_of
from ...drive.room import cylinder_outline
from ...drive.shaft import Bearing
from ...geometry.body import Body
from ...geometry.inspection.sections import axial_outlines, mounting_end, mounting_face, projected_rings
from ...geometry.vectors import Array
from ...meshing.assemblies import described
from ...meshing.solved import Solved, solve_contacts
from ...wear.growth import LIGHT_LOAD
from .blank import TRACK, extent
from .data import NO_VALUE, Row, Subject, angle_text, backlash_rows, limited, rough
from .notes import borrowings, standing
from .paper import Paper, figure, scale_for

_ROOM = 190 + 135j  # for the two views together
_LEFT, _RIGHT = 44 + 193j, 268 + 193j
_PICTURE = 40 + 17j
# An error is pictured at the size that moves the traces by so many modules, within so many of its tolerances.
_VISIBLE = 0.2
_TOLERANCES = (1.0, 8.0)


def _silhouettes(solved: Solved, body: int) -> list[Array]:
    """Closed outlines, as z + i radius."""
    under, *teeth = axial_outlines(solved.bodies[body], 0.0)
    return [
        np.concatenate([under, under[::-1].conj()]),
        *teeth,
        *(each.conj() for each in teeth),
        *_mounting(solved, body),
    ]


def _mounting(solved: Solved, body: int) -> Iterator[Any]:
    """The same of its shaft, and of its bearings as boxes with a cross."""
    if not (shaft := shafts_of(solved)[body]):
        return
    for half in () if shaft.carries_the_teeth else map(cylinder_outline, shaft.steps):
        yield np.concatenate([half, half[::-1].conj()])
    for bearing in shaft.bearings:
        if bearing.size and bearing.ring:
            z = np.array(bearing.ring[:2])[[0, 1, 1, 0, 0, 1, 1, 0]]
            radius = np.array([bearing.size.bore, bearing.size.diameter])[[0, 0, 1, 1, 0, 1, 0, 1]] / 2
            yield from (z + 1j * radius, z - 1j * radius)


def _in_plan(solved: Solved, body: int, outline: Any) -> Any:
    """Seen along the common perpendicular, or square to parallel shafts. The pinion's axis is level."""
    pair = solved.pair
    if not pair.design.pair.shaft_angle:
        return outline + 1j * body * pair.center_distance
    return outline * cmath.rect(1, body * pair.mirror[0, 0] * radians(pair.design.pair.shaft_angle))


def _views(solved: Solved) -> list[Array]:
    plan = np.concatenate(
        [_in_plan(solved, body, each) for body in (0, 1) for each in [*_silhouettes(solved, body), np.zeros(1)]]
    )
    return [plan, np.concatenate([projected_rings(solved.pair, body, solved.bodies[body]).ravel() for body in (0, 1)])]


def assembly_scale(solved: Solved) -> float:
    views = _views(solved)
    wide = sum(np.ptp(each.real) for each in views)
    high = max(np.ptp(each.imag) for each in views)
    return scale_for(min(_ROOM.real / wide, _ROOM.imag / high))


def _middle(points: Array) -> complex:
    return complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2


def _axial_tolerance(subject: Subject) -> float | None:
    return None if subject.solved.pair.is_cylindrical else subject.distance_tolerance


def _angle_tolerance(subject: Subject) -> float | None:
    """In degrees: F_β over the face."""
    pair = subject.solved.pair
    lead = max(pair.tolerances(body).lead or 0.0 for body in (0, 1))
    return degrees(lead / min(pair.layout.face_widths)) or None


def _plan(paper: Paper, subject: Subject, every: Array, centre: complex) -> None:
    solved, scale = subject.solved, paper.scale
    origin = centre - scale * _middle(every)
    shaft_angle = radians(solved.pair.design.pair.shaft_angle)
    ways = [1, cmath.rect(1, solved.pair.mirror[0, 0] * shaft_angle)]
    for body, way in enumerate(ways):
        own = solved.bodies[body]
        start = origin + scale * complex(_in_plan(solved, body, np.zeros(1, complex))[0])
        for outline in _silhouettes(solved, body):
            paper.line(origin + scale * _in_plan(solved, body, outline), "thin" if body and shaft_angle else "outline")
        low, high = extent(own)
        paper.line([start + way * (scale * min(low, 0) - 5), start + way * (scale * max(high, 0) + 5)], "centre")
        face = start + way * scale * mounting_face(own)
        sideways = ((origin + scale * every - start) / way).imag
        # Each stands on the side away from its mate.
        side = (2 * body - 1) * (int(solved.pair.mirror[0, 0]) if shaft_angle else 1)
        through = start + 1j * way * side * ((side * sideways).max() + TRACK + 2)
        tolerance = _axial_tolerance(subject)
        if abs(face - start) > 1e-9:
            paper.dimension(start, face, through, way, "<>" + (f" ±{figure(tolerance)}" if tolerance else ""))
    if shaft_angle:
        reach = scale * max(abs(each) for own in solved.bodies for each in extent(own)) + 4
        reach = min(reach, 50)
        for way in ways:
            paper.line([origin, origin + way * (reach + 2)], "centre")
        paper.angle(origin, reach, min(map(cmath.phase, ways)), max(map(cmath.phase, ways)), "<>")
    else:
        paper.line(
            [origin + 1j * (scale * every.imag.min() - 4), origin + 1j * (scale * every.imag.max() + 4)], "centre"
        )
    caption = (
        "Along the common perpendicular; the wheel is the thin one"
        if shaft_angle
        else "Square to the shafts; the pinion is below"
    )
    paper.text(caption, complex(24, 282))


def _end_on(paper: Paper, subject: Subject, every: Array, centre: complex) -> None:
    from scipy.spatial import ConvexHull

    solved, scale = subject.solved, paper.scale
    origin = centre - scale * _middle(every)
    for body in (0, 1):
        points = origin + scale * projected_rings(solved.pair, body, solved.bodies[body]).ravel()
        paper.line(points[ConvexHull(np.column_stack([points.real, points.imag])).vertices], closed=True)
    sides = scale * every.real.min() - 4, scale * every.real.max() + 4
    axes = [origin + 1j * scale * solved.pair.center_distance * body for body in (0, 1)]
    for axis in axes:
        paper.line([axis + sides[0], axis + sides[1]], "centre")
    paper.line([origin + 1j * (scale * every.imag.min() - 4), origin + 1j * (scale * every.imag.max() + 4)], "centre")
    tolerance = subject.distance_tolerance
    if solved.pair.center_distance:
        text = "<>" + (f" ±{figure(tolerance)}" if tolerance else "")
        paper.dimension(axes[0] + sides[1], axes[1] + sides[1], origin + sides[1] + TRACK, 1j, text)
    radius = scale * solved.bodies[0].tooth.greatest_tip_radius + 4
    turning = -solved.pair.mirror[0, 0]
    paper.arc(origin, radius, -np.pi / 2 - 0.6, -np.pi / 2 + 0.6, "dimensions")
    tip = cmath.rect(1, -np.pi / 2 + 0.6 * turning)
    paper.arrow(origin + radius * tip, 1j * turning * tip)
    paper.text("Along the pinion's axis, from the right of the other view", complex(160, 282))


def draw_views(paper: Paper, subject: Subject) -> None:
    plan, end_on = _views(subject.solved)
    first, second = (paper.scale * np.ptp(each.real) for each in (plan, end_on))
    spare = (_ROOM.real - first - second) / 4
    _plan(paper, subject, plan, _LEFT + spare + first / 2)
    _end_on(paper, subject, end_on, _RIGHT - spare - second / 2)


def _errors(subject: Subject) -> Iterator[tuple[str, float, list[str]]]:
    """Each with its size, and the words for more and for less."""
    pair = subject.solved.pair
    apart = subject.distance_tolerance or 0.01 * subject.solved.pair.module

    def size(key: str, tolerance: float) -> float:
        rates = [abs(float(np.median(path.values[f"height_per_{key}"]))) for path in subject.solved.paths[:1]]
        if not (rates and rates[0] > 1e-6) or (key == "shaft_angle" and pair.is_cylindrical):
            return 1.5 * tolerance
        return tolerance * float(np.clip(_VISIBLE * pair.module / rates[0] / tolerance, *_TOLERANCES))

    ways = ["Offset {} more", "Offset {} less"] if pair.is_tapered else ["Shafts {} apart", "Shafts {} closer"]
    yield "center_distance", size("center_distance", apart), ways
    yield "shaft_angle", size("shaft_angle", _angle_tolerance(subject) or 0.02), ["Angle {} wider", "Angle {} narrower"]
    for body, name in enumerate(WHEELS) if not pair.is_cylindrical else ():
        ways = ["forward", "back"][:: 1 - 2 * mounting_end(subject.solved.bodies[body])]
        yield f"{name}_axial", size(f"{name}_axial", apart), [f"{name.capitalize()} {{}} {way}" for way in ways]


def _picture(paper: Paper, solved: Solved, corner: complex, caption: str) -> None:
    tooth = solved.pair.teeth[0]
    paper.box(corner, _PICTURE, "thin")
    paper.text(caption, corner - 2.8j)
    for stations, heights, gaps in marks(solved):
        x = corner.real + _PICTURE.real * (stations - tooth.gear.face[0]) / tooth.gear.face_width
        y = corner.imag + _PICTURE.imag * (heights - tooth.root_height) / (tooth.tip_level - tooth.root_height)
        for outline in contour_generator(x, y, gaps, fill_type="OuterOffset").filled(-1.0, 1.0)[0]:
            paper.fill(outline[:, 0] + 1j * outline[:, 1], "pattern")  # type: ignore[index]


def draw_patterns(paper: Paper, subject: Subject, corner: complex) -> None:
    """Under and to the right of a corner."""
    solved = subject.solved
    exact = without_errors(solved.pair.design)
    ends = "its face B to the " + ("right" if mounting_end(solved.bodies[0]) else "left")
    half = "upper half of the " * solved.pair.is_herringbone
    text = f"How the pattern moves: the driving flank of the {half}pinion under a light brake, as cut, with the tip at "
    text += f"the top and {ends}. To mend one, undo the error that it shows."
    text += " Back is towards a wheel's own face B." * (not solved.pair.is_cylindrical)
    corner = paper.paragraph(text, corner, 200) - 1j * (_PICTURE.imag + 1)
    pictures = [(corner, "As drawn", dict[str, float]())]
    for column, (key, size, words) in enumerate(_errors(subject)):
        size = float(f"{size:.2g}")
        shown = f"{60 * size:.2g}′" if key == "shaft_angle" else f"{size:g}"
        for row, (sign, caption) in enumerate(zip((1, -1), words, strict=True), 1):
            place = corner + column * (_PICTURE.real + 11) - 1j * row * (_PICTURE.imag + 8)
            pictures.append((place, caption.format(shown), {f"errors.{key}": sign * size}))
    for place, caption, errors in pictures:
        with suppress(DesignError):
            _picture(paper, solve_contacts(exact.with_values(errors)), place, caption)


def _forces(subject: Subject) -> Iterator[Row]:
    forces = subject.analysis.forces
    for title, both in (("as the arrow shows", forces), ("the other way", forces["reversed"])):
        if (pinion := both["pinion"]) and (wheel := both["wheel"]):
            yield (f"Forces in N at {rough(subject.solved.duty.torque)} N·m, driving {title}",)
            toward = [2 * mounting_end(body) - 1 for body in subject.solved.bodies]
            for label, values in (
                ("Tangential", (pinion["tangential"], wheel["tangential"])),
                ("Radial, to its axis", (pinion["radial"], wheel["radial"])),
                ("Axial, to its face B", (toward[0] * pinion["axial"], toward[1] * wheel["axial"])),
            ):
                yield label, *(rough(each) for each in values)


def _bearing_rows(subject: Subject) -> Iterator[Row]:
    shafts = shafts_of(subject.solved)
    if not any(shafts):
        return
    yield ("Bearings, with the middle of each ring from face B",)
    for index, label in enumerate(("First", "Second")):
        bearings = [(shaft.bearings[index], shaft.body) if shaft else None for shaft in shafts]
        yield label, *(_bearing_text(*each) if each else NO_VALUE for each in bearings)
    opposed = (shaft.arrangement.replace("-", " ") if shaft and shaft.has_opposed_bearings else "" for shaft in shafts)
    yield "Arrangement", *opposed


def _bearing_text(bearing: Bearing, body: Body) -> str:
    """Its place counts outward from face B, and is negative on the wheel's side of that."""
    behind = (2 * mounting_end(body) - 1) * (bearing.place - mounting_face(body))
    return f"{bearing.size.designation if bearing.size else 'rigid'} at {figure(behind, 2)}"


def _pattern_rows(subject: Subject) -> Iterator[Row]:
    pair = subject.solved.pair
    if pair.toothing.crosses_profile:
        return
    wanted = required_pattern(pair.design.accuracy.grade, pair.rack.figures.kind == "one-line")
    brake = rough(LIGHT_LOAD * subject.solved.duty.torque, 2)
    yield (f"Pattern for grade {pair.design.accuracy.grade}, under {brake} N·m",)
    yield "", "as cut", "run in"
    yield "Place of the traces", f"±{figure(wanted.place * pair.module, 2)}", ""
    yield "Height, of the working depth", "", f"≥ {100 * wanted.height:.0f} %"
    for name, before, after in zip(("first", "second"), wanted.lengths_before, wanted.lengths_after, strict=False):
        yield f"Length of the {name} trace", f"≥ {100 * before:.0f} %", f"≥ {100 * after:.0f} %"


def assembly_tables(subject: Subject) -> tuple[list[Row], list[Row]]:
    """Of two columns, and of three."""
    solved = subject.solved
    pair = subject.solved.pair
    angle = _angle_tolerance(subject)
    axial = _axial_tolerance(subject)
    shared: list[Row] = [
        (subject.distance_name, limited(pair.center_distance, subject.distance_tolerance)),
        (
            "Shaft angle",
            angle_text(pair.design.pair.shaft_angle) + (f" ±{3600 * angle:.0f}″" if angle else f" ({NO_VALUE})"),
        ),
        *backlash_rows(subject, "Normal backlash, as drawn"),
    ]
    # A left-hand pinion turns clockwise as seen from +z, and its wheel the other way.
    clockwise = [
        (gear.sign * pair.mirror[0, 0] > 0) == bool(mounting_end(body))
        for gear, body in zip(pair.gears, solved.bodies, strict=True)
    ]
    distances = [abs(subject.inspection(body)["mounting_face"]) for body in (0, 1)]
    each: list[Row] = [
        ("", *WHEELS),
        ("Teeth", *(str(gear.teeth) for gear in pair.gears)),
        ("Mounting distance, to B", *(figure(own) + (f" ±{figure(axial)}" if axial else "") for own in distances)),
        ("Turns, seen onto B", *("clockwise" if own else "anticlockwise" for own in clockwise)),
    ]
    return shared, [*each, *_bearing_rows(subject), *_forces(subject), *_pattern_rows(subject)]


def assembly_notes(subject: Subject) -> Iterator[str]:
    pair = subject.solved.pair
    yield from standing(subject)
    if pair.is_tapered and not pair.center_distance:
        yield "The mounting distances are from the point where the axes meet to each face B. Shim the wheels to them."
    elif pair.design.pair.shaft_angle:
        yield "The mounting distances are from the common perpendicular of the axes to each face B."
    else:
        yield "The mounting distances are from the middle of the faces, and are not critical."
    if pair.design.has_shafts:
        yield "Angular and tapered bearings are rated with no play and no preload. Keys, seals and nuts are not drawn."
        if offsets := described({key: value for key, value in pair.design.values().items() if "errors." in key}):
            yield f"The verdict counts on an offset at assembly, which the dimensions do not hold: {offsets}."
    if pair.is_herringbone:
        yield "The pinion must be free to float along its axis."
    if not pair.toothing.crosses_profile:
        yield "Check the traces' place under the light brake, run the pair in, and then check the pattern."
        yield "The traces' lengths are shares of the face less its reliefs."
        if room := _distance_for_the_pattern(subject):
            what = "each mounting distance" if pair.is_tapered else "the center distance"
            allowed = f"it allows {what} ±{figure(room)} mm, errors of depth included"
            yield f"The traces' place also binds: {allowed}."
    else:
        yield "ISO 1328-1 demands no pattern. It should be even along the face, as in the first picture."
    yield "Figures marked * are gearmesh's own, and no standard's."
    yield from borrowings(subject)


def _distance_for_the_pattern(subject: Subject) -> float | None:
    """In mm, the error of that distance which moves the traces as far as the grade allows."""
    pair = subject.solved.pair
    if not subject.solved.paths:
        return None
    errors = ("pinion_axial", "wheel_axial") if pair.is_tapered else ("center_distance",)
    rate = max(abs(float(np.nanmedian(subject.solved.paths[0].values[f"height_per_{error}"]))) for error in errors)
    place = required_pattern(pair.design.accuracy.grade, pair.rack.figures.kind == "one-line").place * pair.module
    return place / rate if rate > 0.1 else None
