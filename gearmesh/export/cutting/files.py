"""A wheel's two programs and its setup sheet."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...advice.unloaded import findings
from ...design.atomic import check_outputs, replacing
from ...design.file import PathLike
from ...design.findings import Finding
from ...design.forms.making import TOOLPATH
from ...design.model import Design
from ...design.progress import Progress, quiet
from ...meshing.resolve import resolve_pair
from ...meshing.solved import check_whole_teeth, solve_pair
from ..drawing.printing import printed
from ..plotting import standard_style
from .plan import Plan, plan, plan_findings
from .programs import apt, g_code
from .setup import setup_sheet


def planned(design: Design, settings: Mapping[str, Any], progress: Progress) -> tuple[Plan, list[Finding]]:
    """With the faults of the mesh, since nobody should cut such a pair without being told."""
    pair = resolve_pair(design, progress)
    made = plan(pair, TOOLPATH.checked(settings), progress)
    faults = [finding for finding in findings(check_whole_teeth(solve_pair(pair))) if finding.gravity == "fault"]
    return made, [*faults, *plan_findings(made)]


def program_files(folder: PathLike, settings: Mapping[str, Any]) -> list[Path]:
    """Checked to be writable."""
    asked = TOOLPATH.checked(settings)
    names = f"rough.{asked['format']}", f"finish.{asked['format']}", "setup.pdf"
    targets = [Path(folder, f"{asked['wheel']}-{name}") for name in names]
    check_outputs(targets)
    return targets


def write_programs(made: Plan, said: list[Finding], targets: list[Path], progress: Progress) -> None:
    writer = apt if made.settings["format"] == "apt" else g_code
    with replacing(targets) as drafts:
        for operation, draft in zip(made.operations, drafts, strict=False):
            progress(0.8, f"Writing the {operation.name}ing program")
            with draft.open("w", encoding="ascii", newline="\n") as file:
                file.writelines(writer(made, operation))
        with standard_style():
            paper = setup_sheet(made, said)
        drafts[2].write_bytes(printed(paper, "pdf"))


def toolpath(design: Design, folder: PathLike, *, progress: Progress = quiet, **settings: Any) -> list[Path]:
    """Write a wheel's roughing and finishing programs and its setup sheet, and return the files.

    The settings are the flags of `gearmesh toolpath`, with underscores, in mm, degrees and mm/min.
    """
    targets = program_files(folder, settings)
    write_programs(*planned(design, settings, progress), targets, progress)
    return targets
