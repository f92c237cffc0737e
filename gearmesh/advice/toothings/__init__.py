"""The faults that each kind of teeth has of its own, and what may cure them."""

from collections.abc import Iterator

from ...design.findings import Finding
from ...meshing.solved import Solved
from ..remedy import Remedy
from .involute import involute_findings
from .involute_remedies import involute_remedies
from .novikov import novikov_findings
from .novikov_remedies import novikov_remedies
from .tapered import tapered_findings, tapered_remedies

_FINDINGS = {"novikov": novikov_findings, "tapered": tapered_findings, "involute": involute_findings}
_REMEDIES = {"novikov": novikov_remedies, "tapered": tapered_remedies, "involute": involute_remedies}


def toothing_findings(solved: Solved) -> Iterator[Finding]:
    """The faults that only this pair's kind of teeth can have."""
    return _FINDINGS[solved.pair.toothing.name](solved)


def toothing_remedies(solved: Solved, kind: str) -> Iterator[Remedy]:
    """What may cure a kind of finding on these teeth, the mildest change first."""
    return _REMEDIES[solved.pair.toothing.name](solved, kind)
