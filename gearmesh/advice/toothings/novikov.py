"""The faults that only a Novikov pair can have."""

from collections.abc import Iterator
from math import radians

from ...design import limits
from ...design.findings import Finding, fault, note, warning
from ...meshing.solved import Solved

_ALMOST_STRAIGHT = radians(3)  # no face that is allowed by custom would give an overlap of 1
_OFFSET = 0.4  # of the larger wheel's mean radius


def novikov_findings(solved: Solved) -> Iterator[Finding]:
    pair = solved.pair
    if not pair.design.pair.shaft_angle and abs(pair.pinion.helix_angle) < _ALMOST_STRAIGHT and pair.overlap < 1:
        yield fault(
            "needs_helix",
            "Novikov teeth need a helix: they touch at a point that runs along the face, so straight ones "
            "cannot drive.",
        )
    if pair.design.pair.shaft_angle >= limits.LEAST_BEVEL_ANGLE and pair.center_distance < _OFFSET * max(
        pair.mean_radii
    ):
        text = "The center distance is as small as a hypoid pair's offset, and such a pair wants tapered teeth."
        if solved.interference or solved.edge_contact:
            yield warning("small_distance", text)
        else:
            yield note("small_distance", f"{text} {pair.design.pair.taper_cure}.")
    if pair.layout.kind == "axoid" and pair.design.pair.shaft_angle < 75:
        yield warning("axoid_layout", "The axoid layout is good near a shaft angle of 90° only.")
    if pair.layout.kind == "tangent" and pair.overlap < 1:
        yield warning("low_overlap", f"The overlap is {pair.overlap:.2f}, under 1.")
    if not pair.has_whole_teeth:
        yield warning(
            "published_section",
            "The published section has working arcs only, so edges and whole teeth were not checked, and no "
            "solids can be made.",
        )
