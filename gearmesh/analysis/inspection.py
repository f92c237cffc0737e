"""The dimensions that a shop can measure, each with its limits for the grade or the stated allowance."""

from collections.abc import Iterator
from contextlib import suppress
from math import cos, hypot
from typing import Any, TypedDict, cast

from ..design.tables.wheel import GearTable
from ..geometry.body import Body
from ..geometry.flank import FoldError
from ..geometry.inspection import cylinders
from ..geometry.inspection.balls import Seats, ball_problem, has_opposite_spaces, over_balls, wheel_seats
from ..geometry.inspection.cutters import largest_cutter, link_cutter
from ..geometry.inspection.sections import mounting_face
from ..geometry.pair import Pair
from ..making.tolerances import flank_tolerance
from .plain import plain


class BallSeat(TypedDict):
    station: float
    center: list[float]
    from_axis: float
    from_mounting_face: float


class Chords(TypedDict):
    """What is measured from the tips depends on the blank."""

    tip_diameter: float
    chordal_height: float | None
    chordal_depth: float | None


class Inspection(TypedDict, total=False):
    """Every key is there. One that does not apply, or cannot be measured, is None."""

    span: float | None
    span_teeth: int | None
    root_span: float | None
    root_span_teeth: int | None
    chordal_thickness: float | None
    tip_diameter: float | None  # of a blank turned to the rack's addendum, from which the next two are measured
    chordal_height: float | None
    chordal_depth: float | None
    as_exported: Chords | None  # from the solid's own tips, as on the drawing
    ball_diameter: float | None
    ball_center: list[float] | None  # at mid-face
    ball_seats: list[BallSeat] | None
    over_balls: float | None
    largest_cutter: float | None  # for the fillets and the root arcs
    link_cutter: float | None
    mounting_face: float  # its z
    tolerances: dict[str, float | None]  # ±, by the keys above. `ball_center` is along the pitch surface's normal
    unmeasurable: list[str]


def _stated(pair: Pair, index: int) -> GearTable:
    return (pair.design.pinion, pair.design.wheel)[index]


def _on_a_cylinder(body: Body, found: Inspection) -> Iterator[str]:
    """Fills in what can be measured, and says what cannot."""
    gear = body.tooth.gear
    for piece in gear.working_pieces:
        what = "span on the root arcs" if piece.radius < 0 else "span"
        if not (span := cylinders.span(gear, piece)):
            yield f"The {what} touches the flanks over no number of teeth."
        elif not cylinders.fits(gear, span):
            yield f"The {what} needs {span.face:.1f} mm of the face clear of the reliefs, and the face is too narrow."
        elif piece.radius < 0:
            found["root_span"], found["root_span_teeth"] = span[:2]
        else:
            found["span"], found["span_teeth"] = span[:2]
    if not (chord := cylinders.chordal_thickness(body.tooth)):
        yield "No chord crosses the tooth at its nominal contact."

    def under_tips(radius: float) -> Chords:
        depth = cylinders.chordal_depth(body.tooth, radius)
        return {
            "tip_diameter": 2 * radius,
            "chordal_height": radius - chord.radius if chord else None,
            "chordal_depth": depth,
        }

    found["chordal_thickness"] = chord.length if chord else None
    found["as_exported"] = under_tips(body.tooth.greatest_tip_radius)
    usual = under_tips(cylinders.rack_tip_radius(body.tooth))
    found["tip_diameter"] = usual["tip_diameter"]
    found["chordal_height"] = usual["chordal_height"]
    found["chordal_depth"] = usual["chordal_depth"]


def _ball_seats(pair: Pair, seats: Seats, face: float) -> list[BallSeat]:
    return [
        {
            "station": station,
            "center": centre,
            "from_axis": hypot(*centre[:2]),
            "from_mounting_face": abs(centre[2] - face),
        }
        for station, centre in zip(seats.stations, (pair.mirror * seats.centres).T.tolist(), strict=True)
    ]


def inspection(pair: Pair, index: int, body: Body) -> Inspection:
    """A wheel's dimensions in mm. With a thickness allowance each is the middle of its limits."""
    tooth = body.tooth
    gear = tooth.gear
    stated = _stated(pair, index)
    face = mounting_face(body)
    sizes: Any = dict.fromkeys(Inspection.__annotations__)
    if gear.pitch.is_cylinder:
        said = list(_on_a_cylinder(body, sizes))
    else:
        said = [f"A {'tapered wheel' if gear.is_tapered else 'hyperboloid'} has no span and no chord."]
    with suppress(FoldError):
        cutter = largest_cutter(tooth)
        sizes["largest_cutter"] = cutter
        sizes["link_cutter"] = link_cutter(tooth, cutter)

    # What each dimension gains for a mm on both flanks.
    rates = {"span": 2, "root_span": 2, "chordal_thickness": 2 / cos(pair.rack.pressure_angle)}
    off_each_flank = sum(stated.thickness_allowance or ()) / 4
    for name, rate in rates.items():
        sizes[name] = sizes[name] and sizes[name] - rate * off_each_flank

    seats = wheel_seats(tooth, stated)
    if problem := ball_problem(tooth, seats, stated.ball_diameter):
        said.append(problem)
    lift = seats.lift if seats else 0.0
    rates |= {"ball_center": lift, "over_balls": 2 * lift}
    if seats:
        sizes["ball_diameter"] = seats.diameter
        sizes["ball_seats"] = _ball_seats(pair, seats, face)
        sizes["ball_center"] = sizes["ball_seats"][len(seats.stations) // 2]["center"]

    flank = flank_tolerance(pair, index)
    tolerances = {name: flank * rate if flank is not None and sizes[name] else None for name, rate in rates.items()}
    # A stated ball keeps its size under the tips too, for a shop that has narrow anvils.
    if seats and has_opposite_spaces(gear) and (stated.ball_diameter or not problem):
        most, least = (over_balls(gear, seats.diameter, centre) for centre in (seats.highest, seats.lowest))
        sizes["over_balls"] = (most + least) / 2
        tolerances["over_balls"] = (most - least) / 2 if stated.thickness_allowance else flank and flank * 2 * lift
    tolerances["chordal_depth"] = pair.tolerances(index).chordal_depth if sizes["chordal_depth"] else None
    sizes["tolerances"] = tolerances
    sizes["mounting_face"] = face
    sizes["unmeasurable"] = said
    return plain(cast(Inspection, sizes))
