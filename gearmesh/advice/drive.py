"""What there is to say of shafts, bearings, oil and housing."""

from collections.abc import Iterator
from dataclasses import replace

from ..design.findings import Finding, fault, note, warning
from ..design.model import WHEELS
from ..drive.choice import ON_THE_ARCS
from ..drive.drive import Drive, shafts_of
from ..drive.heat import HOTTEST
from ..drive.housing import cool_area
from ..drive.room import collisions
from ..meshing.solved import Solved
from ..rating.rating import PairRating
from .remedy import listed, setting

HOUSING_NOT_MODELLED = "The housing's shape and stiffness are not modelled: the bearings' seats are taken as rigid."
_WORTH_AN_OFFSET = 0.25  # of the shift that keeps a contact on its arcs
_KINDS = {"bearing": "weak_bearing", "shaft": "weak_shaft", "key": "weak_key", "heat": "too_hot"}
_CURES = {
    "bearing": "Use larger bearings, or leave the shaft out and let `gearmesh mount` choose.",
    "shaft": "Use a thicker shaft with its bearings nearer the wheel, or let `gearmesh mount` choose.",
    "key": "Use a longer hub, a larger bore or a spline.",
    "scuffing": "Use an oil of a higher stage, cooler oil or smoother flanks.",
}


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


def mounting_findings(solved: Solved) -> Iterator[Finding]:
    """Those that need no load."""
    design = solved.pair.design
    for name, part, obstacle in collisions(solved.pair, solved.bodies, shafts_of(solved)):
        cure = f"Move it or make it smaller, or leave out {name}.shaft and its bearings for `gearmesh mount` to choose."
        yield fault("shaft_collision", f"{_sentence(f'{part} runs into {obstacle}')} {cure}")
    for name in WHEELS:
        stated = getattr(design, name)
        if stated.bearing_sizes and not stated.shaft:
            yield note("bearings_not_rated", f"The {name}'s bearings are rated only with a {name}.shaft.")


def offset_at_assembly(drive: Drive, stated_errors: bool = False) -> Finding | None:
    """A note whose cure brings the loaded contact back, where it moves by much."""
    pair = drive.pair
    if stated_errors or pair.toothing.has_plane_of_action or pair.is_herringbone:
        return None
    shift = drive.sensitivity.of(drive.deflection(drive.peak_torque))
    offsets = drive.sensitivity.offsets(shift)
    if shift.excess(pair, ON_THE_ARCS) < _WORTH_AN_OFFSET or not offsets:
        return None
    text = (
        f"Under load the contact moves {abs(shift.height):.2g} mm {'up' if shift.height > 0 else 'down'} the pinion's "
        f"arc, and the gap differs by {1000 * abs(shift.mismatch):.0f} µm along the face. Assembled with "
        f"{listed([setting(key, value) for key, value in offsets.items()])}, it is brought back for this direction of "
        "turning, and stands off the other way under a light load."
    )
    return Finding("offset_at_assembly", "note", text, offsets)


def _too_hot(drive: Drive, words: str) -> Finding:
    area = cool_area(drive)
    text = _sentence(words)
    if drive.heat.sets_the_temperature and drive.heat.temperature is None:
        text = f"The heat balance has no solution under {HOTTEST:g} °C, and the figures are those at {HOTTEST:g} °C."
    text += f" Give the housing {area:g} m², or a fan and a higher housing.heat_transfer."
    return replace(fault("too_hot", text), cure={"housing.area": area})


def _unrated(drive: Drive) -> Iterator[Finding]:
    for body, shaft in enumerate(drive.shafts):
        name = WHEELS[body]
        if not shaft:
            yield note("rigid_shaft", f"The {name} has no shaft, and is taken as rigid and without losses.")
            continue
        stated = shaft.stated
        if not stated.bearing_sizes:
            yield note("rigid_bearings", f"The {name}'s bearings have no sizes, and are taken as rigid and lossless.")
        if not (shaft.carries_the_teeth or stated.has_keyway or stated.spline.size or shaft.body.bolts):
            yield note("joint_not_rated", f"The {name} has no key or spline, and its fit on the shaft is not rated.")
    yield note("housing_not_modelled", HOUSING_NOT_MODELLED)


def drive_findings(rated: PairRating) -> Iterator[Finding]:
    """The worst check of each kind that fails on each wheel, and what is not rated."""
    said = set()
    for check in rated.checks:
        if check.margin >= 1 or check.kind == "collision" or (check.kind, check.wheel) in said:
            continue
        said.add((check.kind, check.wheel))
        if check.kind == "heat" and rated.drive:
            yield _too_hot(rated.drive, check.words)
        else:
            yield fault(_KINDS.get(check.kind, check.kind), f"{_sentence(check.words)} {_CURES[check.kind]}")
    pair = rated.solved.pair
    if rated.design.load.fzg_stage and not rated.scuffing and not rated.obstacle:
        yield warning("scuffing_not_rated", "Scuffing is not rated, since there are no stresses of the pair's own.")
    elif rated.design.load.fzg_stage and not pair.toothing.has_plane_of_action:
        yield note(
            "scuffing_limit_untried",
            "The scuffing limit of an FZG stage comes from involute spur gears. Nothing that we know of supports it "
            "for Novikov, hypoid or crossed contacts: take the scuffing safety as a guide.",
        )
    if rated.drive and rated.design.has_shafts:
        yield from filter(None, [offset_at_assembly(rated.drive, pair.has_errors)])
        yield from _unrated(rated.drive)
