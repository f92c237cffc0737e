"""The tools and the passes that cut one wheel."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import degrees, pi, radians
from typing import Any, NamedTuple

import numpy as np

from ...design.errors import DesignError
from ...design.findings import Finding, note, warning
from ...design.model import WHEELS
from ...design.progress import Progress
from ...geometry.fittings import build_body
from ...geometry.inspection.cutters import LEFT_IN_LINK, largest_cutter, link_cutter
from ...geometry.inspection.sections import mounting_face
from ...geometry.pair import Pair
from ...geometry.vectors import Array, norm, turned
from ...making.as_made import stated_measurement
from ...making.cutter import Cutter
from ...making.machine import Machine
from ...making.passes import Finishing, Passes, Stock, roughing
from ...making.solid import Solid

UNPROVED = "This program has not run on a machine. Prove it out first, in air and then in a soft blank."
PLUNGE = 0.25  # of the feed
_BALLS = 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32
_OF_THE_ROOT = 0.5  # of its hollow, at most: a ball that just fits would cut all round
_UNDER_A_HEAD = 0.2  # modules: a larger ball stands on the link before it reaches the foot of a head arc
_USUAL_STOCK = 0.04  # modules
_RAPID = 10_000  # mm/min, for the time alone
_MOST_BLOCKS = 5_000_000
_SLENDER = 15  # diameters of stick-out


class Operation(NamedTuple):
    name: str  # rough or finish
    cutter: Cutter
    passes: Passes
    stick_out: float  # mm


@dataclass(frozen=True)
class Plan:
    pair: Pair
    index: int
    settings: Mapping[str, Any]  # as the form has them, with the tilt and the stock chosen
    operations: tuple[Operation, Operation]
    left: list[Stock]
    usual_ball: float  # mm: the finishing ball that is chosen where none is stated

    @property
    def name(self) -> str:
        return WHEELS[self.index]

    def space(self, operation: Operation) -> Array:
        """The poses (4, passes, points) of one space, in the design's hand. Each pass runs so that it climbs."""
        poses, climbs = operation.passes.poses, operation.passes.climbs
        if self.pair.is_herringbone:
            poses = np.concatenate([poses, poses * np.reshape([1, 1, -1, 1], (4, 1, 1))], axis=1)
            climbs = np.concatenate([climbs, ~climbs])
        if self.pair.mirror[0, 0] < 0:
            poses = np.array([-poses[0], poses[1], poses[2], pi - poses[3]])
            climbs = ~climbs
        return np.where(climbs[:, None], poses, poses[..., ::-1])

    def spaces(self, operation: Operation) -> Iterator[Array]:
        """The same for each space in turn."""
        gear = self.pair.gears[self.index]
        poses = self.space(operation)
        for turn in -gear.angular_pitch * np.arange(gear.teeth):
            yield np.array([*turned(poses[:3], turn), poses[3] + turn])

    def safe_z(self, operation: Operation) -> float:
        """Of the tool's tip, in mm."""
        return float(np.ceil(operation.cutter.highest + self.settings["safe_height"]))

    def minutes(self, operation: Operation) -> float:
        """With rapids of 10 m/min, and no time to speed up."""
        poses = self.space(operation)
        cutter = operation.cutter
        cut = float(norm(np.diff(poses[:3], axis=2)).sum())
        plunges = poses.shape[1] * cutter.over_the_teeth / PLUNGE
        rapids = cut + 2 * float((self.safe_z(operation) - cutter.machine.axes(poses[:, :, 0])[2]).sum())
        return self.pair.gears[self.index].teeth * ((cut + plunges) / float(self.settings["feed"]) + rapids / _RAPID)


def _stock_ball(most: float) -> float:
    return max((ball for ball in _BALLS if ball <= most), default=round(most, 3))


def _balls(solid: Solid, stock: float) -> tuple[float, float]:
    """The diameters that rough the roots, and that reach into the links too."""
    tooth = solid.body.tooth
    largest = largest_cutter(tooth)
    smallest_teeth = float(np.min(tooth.gear.taper(np.array(tooth.gear.face))))
    in_links = (link_cutter(tooth, largest) or largest) * smallest_teeth
    if len(tooth.gear.working_pieces) > 1:
        in_links = min(in_links, _UNDER_A_HEAD * tooth.gear.module)
    to_rough = max(largest - stock, 0.5 * tooth.gear.module)
    to_finish = min(in_links, _OF_THE_ROOT * largest)
    return _stock_ball(to_rough), _stock_ball(to_finish)


def plan(pair: Pair, settings: Mapping[str, Any], progress: Progress) -> Plan:
    """`settings` are those of the form, checked."""
    if not pair.has_whole_teeth:
        raise DesignError("pair.section", "the published section has no whole teeth to cut", 'Use "normal"')
    index = WHEELS.index(settings["wheel"])
    stated = (pair.design.pinion, pair.design.wheel)[index]
    body = build_body(pair, index)
    gear = body.tooth.gear
    solid = Solid(body, stated.shaft or () if body.opening else ())
    tilt = usual_tilt(solid) if settings["tilt"] is None else settings["tilt"]
    if body.herringbone and tilt:
        raise DesignError("tilt", "a herringbone's halves are cut alike, square to the axis", "Leave it out")
    stock = round(_USUAL_STOCK * gear.module, 2) if settings["stock"] is None else settings["stock"]
    rough_ball, usual_ball = _balls(solid, stock)
    ball = settings["ball"] or usual_ball
    if settings["scallop"] > ball / 4:
        raise DesignError("scallop", "it is too high for the ball", f"Use {ball / 4:g} mm or less; it is in mm, not µm")
    machine = Machine(radians(tilt), mounting_face(body))
    thinning = sum(stated.thickness_allowance or ()) / 4  # of each flank

    progress(0.1, "Laying the roughing passes")
    rougher = Cutter(solid, machine, max(rough_ball, ball) / 2, max(rough_ball, ball) / 2 + stock)
    rough = roughing(rougher)
    progress(0.3, "Laying the finishing passes")
    finisher = Cutter(solid, machine, ball / 2, ball / 2 - thinning)
    measured = stated_measurement(pair, index)
    fine, left = Finishing(finisher, settings["scallop"], measured.forms() if measured else ()).passes()
    if fine.left.size * gear.teeth * (1 + body.herringbone) > _MOST_BLOCKS:
        raise DesignError("scallop", f"it takes over {_MOST_BLOCKS:,} blocks", "Use a larger scallop or ball")
    if not rough.left.size:
        raise DesignError("ball", "it does not enter the tooth space", f"Use {usual_ball:g} mm")
    operations = (
        Operation("rough", rougher, rough, rougher.stick_out(rough.poses)),
        Operation("finish", finisher, fine, finisher.stick_out(fine.poses)),
    )
    return Plan(pair, index, {**settings, "tilt": tilt, "stock": stock}, operations, left, usual_ball)


def usual_tilt(solid: Solid) -> float:
    """In whole degrees: the tool then stands square to the pitch surface at mid-face."""
    gear = solid.body.tooth.gear
    at = gear.pitch.meridian(gear.mid_face)
    return float(round(degrees(np.arctan2(at.tangent_radial, at.tangent_axial))))


def plan_findings(plan: Plan) -> Iterator[Finding]:
    finish = plan.operations[1]
    passes = finish.passes
    solid = finish.cutter.solid
    ball = 2 * finish.cutter.radius
    is_missed = passes.left > plan.settings["scallop"]
    cure = f"A ball of {_stock_ball(0.7 * ball):g} mm reaches more."
    if ball > plan.usual_ball:
        cure = f"A ball of {plan.usual_ball:g} mm would reach it."
    elif plan.settings["tilt"] != usual_tilt(solid):
        cure = f"A tilt of {usual_tilt(solid):g}° would reach more."
    for name, chosen, harmless in (
        ("working flanks", passes.works, LEFT_IN_LINK * plan.pair.module),
        ("links and roots", ~passes.works, 5 * LEFT_IN_LINK * plan.pair.module),
    ):
        if is_missed[chosen].any():
            most = float(passes.left[chosen].max())
            share = min(100 * is_missed[chosen].mean(), 99)
            text = f"The ball does not reach {share:.2g} % of the {name}, and leaves up to {most:.3f} mm. {cure}"
            yield (warning if most > harmless else note)("not_reached", text)
    for operation in plan.operations:
        if operation.stick_out > _SLENDER * 2 * operation.cutter.radius:
            yield note(
                "slender_tool",
                f"The {operation.name}ing ball sticks out {operation.stick_out:g} mm, and will bend. Cut lightly.",
            )
    if (plan.pair.design.pinion, plan.pair.design.wheel)[plan.index].measured:
        yield note("corrected", "The measured error of the flanks' form is taken off this cut. Their thickness is not.")
    yield note("unproved", UNPROVED)
