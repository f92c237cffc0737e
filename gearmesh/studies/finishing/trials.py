"""One design in one assembly, rigid and under its torque: which of its edges carry."""

from dataclasses import dataclass
from functools import cached_property

from ...advice.loaded import loaded_findings
from ...advice.unloaded import findings
from ...contact.loaded_mesh import LoadedMesh
from ...design.findings import Finding
from ...design.model import Design
from ...design.progress import Progress
from ...geometry.relief import LINK_RELIEF
from ...meshing.solved import Solved, check_whole_teeth, solve_contacts
from ...wear.worn_mesh import load_solved

_NEARLY_THE_PEAK = 0.8  # a rough look may miss the worst position, so a lower pressure on an edge counts too


@dataclass(frozen=True)
class Trial:
    design: Design
    progress: Progress

    @cached_property
    def contacts(self) -> Solved:
        return solve_contacts(self.design, self.progress)

    @cached_property
    def solved(self) -> Solved:
        return check_whole_teeth(self.contacts)

    @cached_property
    def rough(self) -> LoadedMesh:
        """At few positions. A line meets a tip in a moment, where a patch mostly takes long to pass an end."""
        positions = 24 if self.contacts.driving.plane and self.contacts.pair.overlap < 1 else 6
        return load_solved(self.contacts, self.progress, positions)

    @cached_property
    def loaded(self) -> LoadedMesh:
        """As `gearmesh load` and `rate` have it. Fewer positions may miss an edge that they see."""
        return load_solved(self.solved, self.progress)

    @property
    def findings(self) -> list[Finding]:
        return loaded_findings(self.loaded, findings(self.solved), seek_cure=False)

    def wanted(self, look: str) -> set[str | None]:
        """The keys of the reliefs that are too shallow, by `solved` for rigid teeth or by one of the loads."""
        if look != "solved":
            peaks = self.rough.edges_over(_NEARLY_THE_PEAK) if look == "rough" else self.loaded.edges_over()
            return {peak.edge.relief for peak in peaks if peak.edge}
        clearances = [half.clearance for half in self.solved.halves if half.clearance]
        rubbing = {LINK_RELIEF for each in clearances if each.link_rub}
        return {each.carrying_edge.relief for each in clearances if each.edge_contact[0]} | rubbing
