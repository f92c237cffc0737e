"""Findings on what a shop is told: the measuring balls, the limits of thickness, the keys and the materials."""

from collections.abc import Iterator
from dataclasses import replace

from ..design.findings import Finding, note
from ..design.inches import Inches
from ..design.model import WHEELS
from ..design.standards.keyways import KEY_STANDARD, standard_key
from ..design.tables.wheel import GearTable
from ..geometry.body import Body
from ..geometry.inspection.balls import ball_problem, wheel_seats
from ..geometry.pair import Pair
from ..meshing.assemblies import outside_the_standard
from ..meshing.solved import Solved

_WEAKENING_ALLOWANCE = 0.05  # modules; from memory, ISO 6336-3 rates a tooth that is thinned by more as thinned


def _allowances(pair: Pair) -> Iterator[Finding]:
    allowances = {name: getattr(pair.design, name).thickness_allowance for name in WHEELS}
    if not any(allowances.values()):
        return
    least, most = pair.backlash_as_cut
    yield note(
        "thickness_allowance",
        f"The thickness allowance widens the backlash from {pair.backlash:.3f} mm to between {least:.3f} and "
        f"{most:.3f} mm. The inspection dimensions have it, and the solids do not.",
    )
    for name, allowance in allowances.items():
        if allowance and allowance[1] > _WEAKENING_ALLOWANCE * pair.module:
            yield note(
                "allowance_not_rated",
                f"The {name}'s allowance is over {_WEAKENING_ALLOWANCE:g} modules and weakens its roots, which the "
                "rating leaves out. Thinning that is stated as pair.backlash is rated.",
            )


def _unfit_ball(body: Body, stated: GearTable) -> Iterator[Finding]:
    """A note, since the pair itself is none the worse for it."""
    tooth = body.tooth
    name = body.tooth.gear.name
    if not stated.ball_diameter:
        return
    if problem := ball_problem(tooth, wheel_seats(tooth, stated), stated.ball_diameter):
        text = f"{name.capitalize()}: {problem} Leave {name}.ball_diameter out, and a ball is chosen."
        yield replace(note("unfit_ball", text), cure={f"{name}.ball_diameter": "auto"})


def _key(body: Body, stated: GearTable) -> Iterator[Finding]:
    if stated.has_standard_keyway and (key := standard_key(body.bore)):
        text = (
            f"The {body.tooth.gear.name}'s keyway is {key.width:g} mm wide and {key.hub_depth:g} mm deep, for a key of "
            f"{key.width:g} × {key.height:g} mm of {KEY_STANDARD}. The key's strength is not checked."
        )
        if isinstance(stated.bore, Inches):
            text += " That key is metric: for an inch one, give keyway.width and keyway.depth."
        yield note("standard_keyway", text)


def _assumed_steel(name: str, stated: GearTable) -> Iterator[Finding]:
    left_out = [key for key in ("elastic_modulus", "density") if key not in stated.material.model_fields_set]
    if stated.material.kind == "other" and left_out:
        keys = " and ".join(f"{name}.material.{key}" for key in left_out)
        yield note("steel_assumed", f'The kind "other" has no properties of its own, so steel\'s are taken for {keys}.')


def shop_findings(solved: Solved) -> Iterator[Finding]:
    pair = solved.pair
    for body in solved.bodies:
        name = body.tooth.gear.name
        stated = getattr(pair.design, name)
        yield from _unfit_ball(body, stated)
        yield from _key(body, stated)
        yield from _assumed_steel(name, stated)
    yield from _allowances(pair)
    yield from outside_the_standard(pair)
