"""How the wheels sit on their shafts: spline joints, thin rims, and hubs that stand in the mate's way.

The notes for the shop, which begin with the keys, come with these.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..design.errors import DesignError
from ..design.findings import Finding, findings_of, note, warning
from ..design.tables.wheel import GearTable
from ..geometry.body import SOUND_RIM, Body
from ..geometry.fittings import body_of
from ..geometry.layout import rounded_up
from ..geometry.vectors import cylindrical
from ..meshing.solved import Solved
from ..rating.spline_joint import spline_joints
from .drive import mounting_findings
from .measured import measured_findings
from .shop import shop_findings


def _thin_rim(body: Body, stated: GearTable) -> Iterator[Finding]:
    name = body.tooth.gear.name
    least = SOUND_RIM * body.tooth.depth
    if body.least_rim >= least * (1 - 1e-9) or not (body.opening or body.backs.any()):  # a solid pinion has no rim
        return
    text = f"The {name}'s rim is {body.least_rim:.3g} mm, under {SOUND_RIM:g} tooth depths, and weakens its teeth."
    try:
        body_of(body.tooth, stated.model_copy(update={"rim": (rim := rounded_up(least))}), body.herringbone)
    except DesignError:
        yield note("thin_rim", f"{text} Its bore leaves no room for more.")
    else:
        yield replace(note("thin_rim", f"{text} Give {name}.rim = {rim:g}."), cure={f"{name}.rim": rim})


def sound_rims(solved: Solved) -> dict[str, float]:
    """The rims that the design leaves out and needs. A wheel on a stated shaft has no room to grow."""
    rims: dict[str, float] = {}
    for body, stated in zip(solved.bodies, (solved.pair.design.pinion, solved.pair.design.wheel), strict=False):
        for finding in () if stated.rim is not None or stated.shaft else _thin_rim(body, stated):
            rims |= finding.cure or {}
    return rims


def shaft_findings(solved: Solved) -> Iterator[Finding]:
    for name, joint in spline_joints(solved).items():
        for each in findings_of(joint) if joint else ():
            yield replace(each, text=f"{name.capitalize()}: {each.text}")
    for index, body in enumerate(solved.bodies):
        name = body.tooth.gear.name
        shafts = solved.pair.shafts
        yield from _thin_rim(body, getattr(solved.pair.design, name))
        yield from measured_findings(solved.pair, index)
        if body.chamfer:
            yield note(
                "chamfer_ignored",
                f"The {name}'s chamfer is left out of these figures. Contact under load takes it into account.",
            )
        if body.bolts:
            yield note(
                "bolts_not_rated",
                f"The {name}'s bolts are not rated. Under load it is held at its bore, and its holes are left out.",
            )
        if body.hub_diameter:
            z = np.linspace(body.ends, body.faces, 40).reshape(-1, 1)
            hub = cylindrical(body.hub_diameter / 2, np.linspace(0, 2 * np.pi, 240), z)
            hub = hub[:, np.tile(body.hub_lengths, 40) > 0].reshape(3, -1)
            if solved.bodies[1 - index].sweeps(shafts[1 - index].local(shafts[index].place(hub))).any():
                yield warning(
                    "hub_collision",
                    f"The {name}'s hub runs into its mate. Make it shorter or thinner, or put it on the other end.",
                )
    yield from mounting_findings(solved)
    yield from shop_findings(solved)
