"""The analysis under load, as the library gives it."""

from functools import cached_property
from typing import Any, TypedDict

from ..advice.cures import cured_findings
from ..advice.loaded import loaded_findings
from ..contact.loaded_mesh import CycleColumns, LoadedMesh
from ..contact.pattern import PatternSize
from ..design.findings import Finding
from ..design.forms.studies import LOAD
from ..design.model import Design
from ..design.progress import Progress, quiet
from ..geometry.vectors import Array
from ..meshing.solved import Solved, check_whole_teeth, solve_contacts
from ..wear.growth import Growth, growth, worn_profile
from ..wear.worn_mesh import load_solved
from .plain import plain
from .remarked import Remarked

_KEYS = (
    *(
        "torque",
        "rated_pressure",
        "peak_pressure",
        "peak",
        "edge_peak",
        "root_stress",
        "root_stress_stations",
        "inner_root_stress",
    ),
    *("waist_stress", "pattern", "running_in", "wear"),
    *("transmission_error_arcsec", "transmission_error_um", "mesh_stiffness", "single_pair_stiffness"),
    *("film_thickness_um", "film_ratio", "efficiency", "converged", "cycle", "contacts", "warnings", "notes"),
    "findings",
)


class WearState(TypedDict):
    rated_pressure: float
    peak_pressure: float
    pattern: PatternSize
    light_pattern: PatternSize  # under a tenth of the torque


class WornProfile(TypedDict):
    height: Array
    depth: Array


class WearFigures(TypedDict):
    before: WearState
    after: WearState
    profiles: list[WornProfile]


def _state(at: Growth) -> WearState:
    return {
        "rated_pressure": at.full.rated_pressure,
        "peak_pressure": at.full.peak_pressure,
        "pattern": at.full.pattern,
        "light_pattern": at.light.pattern,
    }


class LoadedAnalysis(Remarked):
    """The result of `analyze_loaded`. Its attributes are the keys of `gearmesh load --json`."""

    def __init__(self, loaded: LoadedMesh, unloaded: Solved | None = None) -> None:
        self._loaded = loaded
        self._unloaded = unloaded or loaded.solved
        self.torque = loaded.torque
        self.converged = loaded.converged
        self.rated_pressure = loaded.rated_pressure
        self.peak_pressure = loaded.peak_pressure
        self.peak = loaded.peak
        self.edge_peak = loaded.edge_peak
        self.root_stress = loaded.root_stress
        self.inner_root_stress = loaded.inner_root_stress
        self.root_stress_stations = loaded.root_stress_stations
        self.waist_stress = loaded.waist_stress
        self.transmission_error_arcsec = loaded.transmission_error_arcsec
        self.transmission_error_um = loaded.transmission_error_um
        self.mesh_stiffness = loaded.mesh_stiffness
        self.single_pair_stiffness = loaded.single_pair_stiffness
        self.film_thickness_um = loaded.film_thickness_um
        self.film_ratio = loaded.film_ratio
        self.efficiency = loaded.efficiency
        self.running_in = loaded.running_in

    def _find(self) -> list[Finding]:
        return loaded_findings(self._loaded, cured_findings(self._unloaded))

    @property
    def cycle(self) -> CycleColumns:
        """At even positions through a pitch. The lag is from the rigid pair's mean, with its backlash taken up."""
        return self._loaded.cycle

    @property
    def contacts(self) -> dict[str, dict[str, Array]]:
        """For each contact of one tooth pair, columns by the pinion's angle. `share` is of the torque."""
        return self._loaded.contacts

    @property
    def pattern(self) -> PatternSize:
        return self._loaded.pattern

    @cached_property
    def wear(self) -> WearFigures | None:
        """What the running-in did, if there was any."""
        if not self.running_in:
            return None
        before, after = map(_state, growth(self._loaded, 2))
        profiles = (worn_profile(self._loaded, body) for body in (0, 1))
        return {
            "before": before,
            "after": after,
            "profiles": [{"height": height, "depth": depth} for height, depth in profiles],
        }

    def to_dict(self) -> dict[str, Any]:
        return plain({name: getattr(self, name) for name in _KEYS})


def analyze_loaded(
    design: Design, *, positions: int = 24, fineness: int = 1, progress: Progress = quiet
) -> LoadedAnalysis:
    """Every contact of every tooth pair at so many positions through a pitch, with elastic teeth.

    A `fineness` of 2 halves the grids' cells and the tooth's elements, to show how far the figures depend on them.
    """
    options = LOAD.checked({"positions": positions, "fineness": fineness})
    solved = check_whole_teeth(solve_contacts(design, progress))
    return LoadedAnalysis(load_solved(solved, progress, **options), solved)
