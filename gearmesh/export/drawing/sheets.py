"""The three sheets, and their files."""

import warnings
from pathlib import Path

import numpy as np

from ...advice.unloaded import findings
from ...analysis.digest import path_mean
from ...analysis.rating import Rating, rating_of
from ...design.atomic import check_outputs, replacing
from ...design.errors import DesignError
from ...design.file import PathLike
from ...design.findings import Finding, findings_of, warning
from ...design.model import WHEELS, Design
from ...design.progress import Progress, part, quiet
from ...design.values import Choice
from ...making.as_made import as_drawn
from ...meshing.solved import Solved, check_whole_teeth, solve_contacts
from ...rating.limits import load_cycles, materials
from ...rating.rating import rate_pair
from ..dxf_kinds import check_holds_no
from ..plotting import standard_style
from . import assembly, data, notes
from .blank import blank_scale, draw_blank
from .paper import Paper
from .printing import fonts_for, printed
from .teeth import draw_reliefs, draw_tooth

SHEETS = (*WHEELS, "assembly")
FORMATS = ("pdf", "dxf", "svg")
_TABLE = 290 + 287j


def _wheel_sheet(subject: data.Subject, body: int) -> Paper:
    own = subject.solved.bodies[body]
    masses = subject.analysis.geometry["masses"] or [0, 0]
    paper = Paper(blank_scale(own))
    notes.draw_frame(paper, subject, body + 1, WHEELS[body].capitalize(), masses[body])
    draw_blank(paper, own, subject.stated(body))
    draw_tooth(paper, own.tooth, 24 + 116j)
    draw_reliefs(paper, own.tooth.gear, 24 + 42j)
    paper.table(data.place_tables(subject, body), 175 + 100j, [25, 25])
    below = paper.table(data.data_table(subject, body), _TABLE, [63, 57])
    notes.draw_notes(paper, list(notes.wheel_notes(subject, body)), 232 + 1j * min(below.imag - 5, 98), 176, 36)
    return paper


def _assembly_sheet(subject: data.Subject) -> Paper:
    paper = Paper(assembly.assembly_scale(subject.solved))
    shared, each = assembly.assembly_tables(subject)
    notes.draw_frame(paper, subject, 3, "Assembly", sum(subject.analysis.geometry["masses"] or ()))
    assembly.draw_views(paper, subject)
    assembly.draw_patterns(paper, subject, 24 + 98j)
    paper.table(each, paper.table(shared, _TABLE, [56, 64]), [56, 32, 32])
    notes.draw_notes(paper, list(assembly.assembly_notes(subject)), 232 + 98j, 176, 36)
    return paper


def drawn(solved: Solved, rating: Rating | None, progress: Progress = quiet) -> tuple[dict[str, Paper], list[Finding]]:
    """For a pair whose whole teeth are checked. With it comes what the sheets themselves have to say."""
    if not solved.bodies:
        raise DesignError("pair.section", "the published section has no whole teeth to draw", 'Use "normal"')
    faults = list(dict.fromkeys(each.kind.replace("_", " ") for each in findings(solved) if each.gravity == "fault"))
    subject = data.Subject(solved, rating, faults)
    papers = {}
    for number, name in enumerate(SHEETS):
        progress(number / len(SHEETS), f"Drawing the {name}")
        with standard_style():  # Matplotlib measures the texts
            papers[name] = _wheel_sheet(subject, number) if name in WHEELS else _assembly_sheet(subject)
    found = [warning("overloaded", rating["verdict"])] if rating and rating["holds"] is False else []
    return papers, [*found, *fonts_for(papers["pinion"]).findings]


def pictures(
    solved: Solved, rating: Rating | None, dpi: int, progress: Progress = quiet
) -> tuple[dict[str, bytes], list[Finding]]:
    """As PNG."""
    papers, found = drawn(solved, rating, progress)
    return {name: printed(paper, "png", dpi) for name, paper in papers.items()}, found


def _check_is_its_own(rating: Rating, solved: Solved) -> None:
    """Another design's verdict would be printed as this one's. K_v tells most pairs apart."""
    design = solved.pair.design
    k_v = path_mean(solved.paths, "k_v")
    own = [solved.duty.torque, load_cycles(design, 1), *(each.contact_limit for each in materials(design)), k_v]
    rated = [rating["torque"], rating["load_cycles"][1], *rating["contact_limits"], rating["k_v"]]
    if not np.allclose(own, np.array(rated, float), rtol=1e-6, atol=0, equal_nan=True):
        raise DesignError("rating", "it is of another design", "Rate this one, or leave the rating out")


def write_sheets(
    design: Design, folder: PathLike, format: str, rating: Rating | bool, progress: Progress
) -> tuple[list[Path], list[Finding]]:
    format = Choice("", "", FORMATS).checked("format", format)
    targets = [Path(folder, f"{name}.{format}") for name in SHEETS]
    check_outputs(targets)
    check_holds_no("section", targets)
    solved = check_whole_teeth(solve_contacts(as_drawn(design), progress))
    found = [each for each in findings(solved) if each.gravity != "note"]
    if not isinstance(rating, bool):
        _check_is_its_own(rating, solved)
    if rating is True and solved.bodies:
        try:
            rating = rating_of(rate_pair(solved, part(progress, 0, 0.8)), [])
            found += [each for each in findings_of(rating) if each.gravity != "note"]
        except DesignError as error:
            found.append(warning("no_verdict", f"The sheets say that the strength is not rated: {error.cause}."))
    papers, said = drawn(solved, None if isinstance(rating, bool) else rating, part(progress, 0.8, 0.9))
    with replacing(targets) as drafts:
        for draft, (name, paper) in zip(drafts, papers.items(), strict=True):
            progress(0.9, f"Writing {name}.{format}")
            draft.write_bytes(printed(paper, format))
    return targets, [*said, *found]


def drawing(
    design: Design, folder: PathLike, *, format: str = "pdf", rating: Rating | bool = True, progress: Progress = quiet
) -> list[Path]:
    """Write a sheet for each wheel and one for the assembly, and return the files.

    The pair is rated first, unless `rating` is what `rate` gave for this design, or false.
    """
    files, found = write_sheets(design, folder, format, rating, progress)
    for each in (each for each in found if each.kind == "missing_font"):
        warnings.warn(each.text, stacklevel=2)
    return files
