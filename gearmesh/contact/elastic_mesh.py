"""All that a loaded mesh needs and that does not depend on the torque: the wheels' models and the gaps' valleys."""

import gc
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..design.errors import DesignError
from ..design.progress import Progress
from ..elasticity.elements import Elastic
from ..elasticity.lattice import COARSE_GRAIN, SHORT_GRAIN, USUAL_GRAIN, Grain
from ..elasticity.tooth_model import ToothModel, forget_models, tooth_models
from ..geometry.pair import Pair
from ..mechanics.layer import Layer
from ..meshing.duty import moderate_torque
from ..meshing.solved import Solved
from ..meshing.system import Mating
from .gaps import GapField
from .memo import Memo
from .valleys import Valleys, find_valleys

# The elements and the cells lie in sections square to the axis, which cut a steeper tooth too obliquely.
STEEPEST_TEETH = 78.0  # degrees
_MOST_TEETH = 40  # in mesh at once
_CLEAR_OF_LINKS = 1.15  # link zones: a contact that is higher than this does not need them
_SHORT_PATCH = 0.6  # modules, of its long semi-axis
_CARRYING_FACE = 5  # modules of one tooth, for the first bound on the lag
_TOOTH_SOFTNESS = 10  # a tooth pair's bending under a unit load per length, times E*
_KEPT_RESULTS = 72  # over the teeth in mesh, with which their size grows
_meshes = Memo(6)  # those of one rating


def flanks_apart() -> DesignError:
    return DesignError(
        "pair.teeth",
        "in part of the cycle no working flanks face each other, so the pair cannot carry a load",
        "Mend what `gearmesh analyze` warns of first",
    )


@dataclass(frozen=True, eq=False)
class ElasticMesh:
    """One face of a pair in one assembly. It keeps the grids that are laid on it, and the latest solves.

    It serves all designs with the same teeth and elasticity, so only those may be read from `solved`.
    """

    solved: Solved
    models: list[ToothModel]
    layer: Layer
    kept: Memo
    _valleys: dict[int, Valleys] = field(default_factory=dict)

    @property
    def pair(self) -> Pair:
        return self.solved.pair

    @cached_property
    def gap_fields(self) -> list[GapField]:
        """One for each mating of two working pieces."""
        cycle = self.solved.driving
        matings = [track.contacts.mating for track in cycle.tracks]
        if self.pair.measured:
            matings = [
                Mating(self.pair, replace(own.pinion, gear=self.pair.pinion), replace(own.wheel, gear=self.pair.wheel))
                for own in matings
            ]
        return [GapField(mating, self.solved.bodies, cycle.ideal_lead) for mating in matings]

    @cached_property
    def spares_links(self) -> bool:
        """Whether the corners near the pitch surface are taken as broken, as in the unloaded analysis.

        They are not if the contact itself is there, or if their relief is stated.
        """
        pair = self.pair
        if all(gear.relief.edge for gear in pair.gears if gear.root_arc):
            return False
        heights = [np.abs(path.values["height"][path.carries]).min(initial=np.inf) for path in self.solved.paths]
        return bool(0 < _CLEAR_OF_LINKS * pair.toothing.link_zone * pair.module < min(heights, default=0))

    def valleys(self, positions: int) -> Valleys:
        """At so many positions through a pitch."""
        if positions not in self._valleys:
            finer = next((count for count in self._valleys if count % positions == 0), None)
            if finer:
                valleys = self._valleys[finer].thinned(finer // positions)
            else:
                valleys = find_valleys(self.gap_fields, positions, self.spares_links)
            if len(np.unique(valleys.number % positions)) < positions:
                raise flanks_apart()
            self._valleys[positions] = valleys
        return self._valleys[positions]

    def normal_force(self, torque: float) -> float:
        """About what the teeth carry together, in N, under the pinion's torque in N·m."""
        return 1000 * torque / self.pair.pinion.relief.lever

    def usual_dent(self, torque: float) -> float:
        """Hertz's approach in mm, for one contact with a radius of some modules."""
        modulus = self.solved.duty.contact_modulus
        return float((self.normal_force(torque) ** 2 / (30 * self.pair.module * modulus**2)) ** (1 / 3))

    def usual_lag(self, torque: float) -> float:
        """A first bound in radians, which is raised if it proves too low: a few modules of face carry on each tooth."""
        pair = self.pair
        force = self.normal_force(torque)
        width = min(*pair.layout.face_widths, _CARRYING_FACE * pair.module)
        pairs = max(self.solved.driving.contact_ratio - 1, 1)
        teeth = _TOOTH_SOFTNESS * force / (pairs * width * self.solved.duty.contact_modulus)
        bodies = force * max(sum(model.compliance(1).mean() for model in self.models), 0)
        layer = self.layer.deflection(force / width / pair.module)
        return float(teeth + self.usual_dent(torque / pairs) + bodies + layer) / pair.lever


def patch_length(solved: Solved, torque: float) -> float:
    """Of the shorter of a point contact's Hertz patches in mm, if it carried one face's torque alone."""
    scale = (torque / solved.duty.face_torque) ** (1 / 3)
    return float(min((2 * scale * np.median(path.values["semi_major"]) for path in solved.paths), default=np.inf))


def grain_for(solved: Solved) -> Grain:
    """By the patch at a moderate torque, so that the elements and all trends do not change with the load."""
    pair = solved.pair
    if pair.toothing.has_plane_of_action:
        return USUAL_GRAIN
    patch = patch_length(solved, moderate_torque(pair.module, pair.pinion.teeth))
    return SHORT_GRAIN if patch < 2 * _SHORT_PATCH * pair.module else USUAL_GRAIN


def check_loadable(solved: Solved) -> None:
    if not solved.bodies:
        raise DesignError("pair.section", "the published section has no whole teeth to load", 'Use "normal"')
    if solved.driving.contact_ratio > _MOST_TEETH:
        cause = f"over {_MOST_TEETH} teeth are in mesh at once, past the limit"
        raise DesignError("pair.face_width", cause, "Narrow it")
    for gear in solved.pair.gears:
        if gear.steepness > STEEPEST_TEETH + 1e-6:
            raise DesignError(
                gear.angle_key,
                f"the {gear.name}'s teeth wind at {gear.steepness:.1f}°, past the limit of {STEEPEST_TEETH:g}° "
                "under load",
                f"{'Lower it' if gear.is_tapered else 'Share the shaft angle more evenly'}, or go by the Hertz "
                "pressure of `gearmesh analyze`",
            )


def wheel_models(solved: Solved, fineness: int, progress: Progress, is_coarse: bool = False) -> list[ToothModel]:
    """The finite elements of the pinion and the wheel. They serve every assembly and every relief of the pair."""
    check_loadable(solved)
    design = solved.pair.design
    materials = [
        Elastic(gear.material.elastic_modulus, gear.material.poisson_ratio) for gear in (design.pinion, design.wheel)
    ]
    grain = COARSE_GRAIN if is_coarse else grain_for(solved)
    return list(tooth_models(solved.bodies, materials, fineness, grain, progress))


def elastic_mesh(solved: Solved, models: list[ToothModel]) -> ElasticMesh:
    """Of one face. An edit that changes neither the teeth nor their stiffness gets the same one again."""
    pair = solved.pair
    design = pair.design
    roughness = (design.pinion.roughness + design.wheel.roughness) / 2
    layer = Layer.of(design.load.layer, design.load.layer_exponent, roughness)
    kept = max(round(_KEPT_RESULTS / max(solved.driving.contact_ratio, 4)), 2)
    key = (
        design.pair,
        design.rack,
        pair.errors,
        pair.deflection,
        pair.measured,
        pair.half,
        solved.bodies,
        layer,
        *map(id, models),
    )
    return _meshes.get(key, lambda: ElasticMesh(solved, models, layer, Memo(kept)))


def forget_meshes() -> None:
    """For a search that will not come back to these wheels. Their elements and grids take some hundred MB."""
    _meshes.clear()
    forget_models()
    if gc.isenabled():  # the window collects on its own thread only
        gc.collect()  # a mesh and its grids hold each other
