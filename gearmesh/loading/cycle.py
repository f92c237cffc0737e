"""A mesh cycle under load. The grids of all positions are laid together, and drawn in until they fit their patches."""

from dataclasses import dataclass, replace

import numpy as np

from ..design.errors import DesignError
from ..design.progress import Progress
from ..geometry.body import Body
from ..mechanics.block import TangledError
from ..mechanics.layer import Layer
from ..meshing.cycle import Cycle
from ..meshing.duty import Duty
from ..meshing.path import Path
from .gaps import GapField
from .position import Position, solve_position
from .tooth_model import ToothModel, tooth_model
from .windows import LINK_ZONE, Grid, Valley, Window, find_valleys, lay_grids

_COARSE, _FINE = (20, 10), (36, 16)  # cells along a patch and across it
_ROUNDS = 14  # in the later half grids only grow, so that none can swing between two sizes
_MOST_TEETH = 40  # in mesh at once


@dataclass(frozen=True)
class LoadedCycle:
    models: list[ToothModel]
    positions: list[Position]
    lead: float  # from which their lags are taken
    layer: Layer
    spares_links: bool


def _lay(windows: dict[int, list[Window]], shape: tuple[int, int]) -> dict[int, list[Grid]]:
    grids: dict[int, list[Grid]] = {number: [] for number in windows}
    every = [(number, window) for number, own in windows.items() for window in own if window.end > window.start]
    for name in {window.valley.field.mating.name for _, window in every}:
        chosen = [each for each in every if each[1].valley.field.mating.name == name]
        for start in range(0, len(chosen), 40):
            numbers, own = zip(*chosen[start : start + 40], strict=True)
            for number, grid in zip(numbers, lay_grids(list(own), shape), strict=True):
                if np.isfinite(grid.lag).any():
                    grids[number].append(grid)
    if not all(grids.values()):
        raise _apart()
    return {number: sorted(own, key=lambda grid: grid.window.valley.field.mating.name) for number, own in grids.items()}


def _apart() -> DesignError:
    return DesignError(
        "pair.teeth",
        "in part of the cycle no working flanks face each other, so the pair cannot carry a load",
        "Mend what `gearmesh analyze` warns of first",
    )


def _holding(valleys: list[Valley], lag: float) -> list[Window]:
    return [window for valley in valleys if (window := Window.holding(valley, lag))]


def _usual_lag(cycle: Cycle, duty: Duty, layer: Layer) -> float:
    """A first bound, which is raised if it proves too low: one tooth pair carrying on a few modules of its face."""
    pair = cycle.pair
    force, width = 1000 * duty.torque / pair.pinion.relief.lever, min(*pair.layout.face_widths, 5 * pair.module)
    dent = (force**2 / (30 * pair.module * duty.contact_modulus**2)) ** (1 / 3)
    return (
        float(10 * force / (width * duty.contact_modulus) + dent + layer.deflection(force / width / pair.module))
        / pair.lever
    )


def load_cycle(
    cycle: Cycle, paths: list[Path], bodies: tuple[Body, ...], duty: Duty, count: int, fineness: int, progress: Progress
) -> LoadedCycle:
    pair, stated = cycle.pair, duty.design
    if cycle.contact_ratio > _MOST_TEETH:
        raise DesignError(
            "pair.face_width", f"over {_MOST_TEETH} teeth are in mesh at once, past the limit", "Narrow it"
        )
    layer = Layer.of(
        stated.load.layer, stated.load.layer_exponent, (stated.pinion.roughness + stated.wheel.roughness) / 2
    )
    models: list[ToothModel] = []
    for body, material in zip(bodies, (stated.pinion.material, stated.wheel.material), strict=True):
        progress(0.15 * len(models), f"Modelling the {body.tooth.gear.name}'s tooth")
        try:
            models.append(tooth_model(body, material.elastic_modulus, material.poisson_ratio, fineness))
        except TangledError:
            cause = f"the {body.tooth.gear.name}'s teeth wind too tightly for their finite elements"
            raise DesignError("pair.helix_angle", cause, "Lower it, or narrow the face") from None

    progress(0.3, "Finding the gaps")
    heights = np.abs(np.concatenate([path.values["height"][path.carries] for path in paths] or [np.zeros(1)]))
    spare_links = pair.rack.is_novikov and bool(heights.min(initial=np.inf) > 1.15 * LINK_ZONE * pair.module)
    valleys: list[list[Valley]] = [[] for _ in range(count)]
    for track in cycle.tracks:
        for number, valley in find_valleys(
            GapField(track.contacts.mating, bodies, cycle.ideal_lead), count, spare_links
        ):
            valleys[number].append(valley)
    if not all(valleys):
        raise _apart()
    bounds = [min(each.lag[each.on_face > 0].min() for each in own) + _usual_lag(cycle, duty, layer) for own in valleys]
    windows = {number: _holding(own, bound) for number, (own, bound) in enumerate(zip(valleys, bounds, strict=True))}

    found: dict[int, Position] = {}
    for fine in (False, True):
        shape, pending = (fineness * _FINE[0], fineness * _FINE[1]) if fine else _COARSE, dict(windows)
        for round_ in range(_ROUNDS):
            for number, grids in _lay(pending, shape).items():
                progress(
                    0.4 + 0.25 * fine + (0.25 + 0.1 * fine) * (1 - 0.5**round_ * (1 - number / count / 2)),
                    "Sharing the load",
                )
                position = found[number] = solve_position(grids, models, duty, layer, 1e-4 if fine else 3e-3)
                better, fits = zip(
                    *(contact.next_window(round_ < _ROUNDS // 2) for contact in position.contacts), strict=True
                )
                pending[number] = windows[number] = [window for window in better if window]
                if position.lag > bounds[number]:
                    bounds[number] = position.rigid_lag + 1.3 * (position.lag - position.rigid_lag)
                    pending[number] = _holding(valleys[number], bounds[number])
                elif all(fits):
                    del pending[number]
            if not pending:
                break
    for number in pending:
        found[number] = replace(found[number], converged=False)
    return LoadedCycle(models, [found[number] for number in range(count)], cycle.ideal_lead, layer, spare_links)
