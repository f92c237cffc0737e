"""What the figures of a pair with a measured wheel leave out."""

from collections.abc import Iterator

from ..design.findings import Finding, note, warning
from ..geometry.pair import Pair
from ..meshing.resolve import resolve_pair


def measured_findings(pair: Pair, index: int) -> Iterator[Finding]:
    """Of the pinion (0) or the wheel (1), if the design names its measurement."""
    name = pair.gears[index].name
    if not getattr(pair.design, name).measured:
        return
    from ..making.as_made import stated_measurement  # slow to import
    from ..making.verdict import judge

    by_iso = " ISO 6336 and the lines of rigid teeth take it as drawn." * pair.toothing.has_plane_of_action
    yield note("as_made", f"The {name} has its mean measured flank, without its errors of pitch and runout.{by_iso}")
    drawn = resolve_pair(pair.design)
    found = stated_measurement(drawn, index)
    assert found
    if over := [each["name"] for each in judge(drawn, index, found) if each["value"] > each["tolerance"]]:
        yield warning(
            "out_of_tolerance",
            f"The measured {name} is out of tolerance in: {', '.join(over)}. `gearmesh measure` says by how much. "
            "Cut it again, or state the coarser accuracy.grade that it meets.",
        )
