"""The reliefs that take the load off sharp edges. They are tried under the same loads before they are offered."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..contact.elastic_mesh import ElasticMesh
from ..contact.loaded_mesh import LoadedMesh
from ..contact.memo import Memo
from ..contact.pressures import spilled_share
from ..contact.resolution import Resolution
from ..design.errors import DesignError
from ..design.progress import Progress, quiet
from ..drive.drive import face_in_service, separate_halves
from ..geometry.layout import rounded_up
from ..geometry.relief import LINK_RELIEF
from ..meshing.solved import Solved, solve_contacts
from ..wear.worn_mesh import load_face
from .remedy import listed
from .unloaded import findings

_FIRST_DEPTH = 0.8  # of the teeth's deflection, on each wheel: ample, where `finish` takes the least
_DEEPER = 1.6
_ROUNDS = 4

Depths = dict[str, list[float]]  # by the relief's key, in mm on the pinion and on the wheel


class EdgeCure(NamedTuple):
    depths: Depths
    peak_pressure: float  # MPa, once relieved
    spilled_share: float  # of the load, that then still runs off the working flank

    @property
    def words(self) -> str:
        """Such as "a tip relief of 0.027 mm on both wheels"."""
        return listed([_relief_words(key, *depths) for key, depths in self.depths.items()])


def _relief_words(key: str, pinion: float, wheel: float) -> str:
    name = key.removeprefix("pair.").replace("_", " ")
    article = "an" if name.startswith("end") else "a"
    if pinion == wheel:
        return f"{article} {name} of {pinion:g} mm on both wheels"
    return f"{article} {name} of {pinion:g} mm on the pinion and {wheel:g} mm on the wheel"


def _wanted_reliefs(loads: Sequence[LoadedMesh]) -> set[str | None]:
    """The keys of the reliefs for the edges that carry. None stands for an edge that has no relief."""
    return {peak.edge.relief if peak.edge else None for loaded in loads for peak in loaded.edges_over()}


def _deepened(key: str, loaded: LoadedMesh, least: float) -> list[float]:
    """A relief's next depths in mm. Only a wheel with a root arc can have a link relief."""
    pair = loaded.solved.pair
    present = pair.design.values().get(key) or (0.0, 0.0)
    depth = rounded_up(max(_DEEPER * float(np.mean(present)), least), 2)
    can_have = [key != LINK_RELIEF or bool(gear.root_arc) for gear in pair.gears]
    return [max(depth, stated) if allowed else 0.0 for stated, allowed in zip(present, can_have, strict=True)]


def _faults(solved: Solved) -> set[str]:
    return {finding.kind for finding in findings(solved) if finding.gravity == "fault"}


def _relieved(loaded: LoadedMesh, depths: Depths, progress: Progress) -> list[LoadedMesh]:
    """The same faces under the same torque, with these reliefs. The teeth's finite elements serve again."""
    solved = solve_contacts(loaded.solved.pair.design.with_values(depths))
    resolution = Resolution.for_teeth(solved.driving.contact_ratio, loaded.forces.grid.positions)
    faces = []
    for half in dict.fromkeys(face.solved.pair.half for face in loaded.halves):
        face = face_in_service(separate_halves(solved)[0 if half > 0 else -1], loaded.torque)
        # A mesh of its own, so that a trial does not displace those that are kept for the user's next edit.
        mesh = ElasticMesh(face, loaded.mesh.models, loaded.mesh.layer, Memo(1))
        faces.append(load_face(face, mesh, loaded.forces.torque, loaded.running_in, resolution, progress))
    return faces


def edge_cure(loads: Sequence[LoadedMesh], progress: Progress = quiet) -> EdgeCure | None:
    """Reliefs with which no sharp edge carries under any of these loads of one pair. None if there are none."""
    least = _FIRST_DEPTH * max(float(loaded.deflection_um.max()) for loaded in loads) / 1000
    known_faults = {kind for loaded in loads for kind in _faults(loaded.solved)}

    def trying(share: float, stage: str) -> None:
        progress(1.0, "Trying reliefs")

    depths: Depths = {}
    trials = loads
    for _ in range(_ROUNDS):
        wanted = _wanted_reliefs(trials)
        if None in wanted:
            return None
        depths |= {key: _deepened(key, trials[0], least) for key in sorted(filter(None, wanted))}
        try:
            trials = [face for loaded in loads for face in _relieved(loaded, depths, trying)]
        except DesignError:  # deeper than these teeth allow
            return None
        if not _wanted_reliefs(trials):
            if not all(trial.converged and _faults(trial.solved) <= known_faults for trial in trials):
                return None
            peak_pressure = max(trial.peak_pressure for trial in trials)
            return EdgeCure(depths, peak_pressure, max(spilled_share(trial.forces) for trial in trials))
    return None
