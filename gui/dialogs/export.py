"""Exporting the wheels and their drawings."""

from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from gearmesh.design.errors import DesignError
from gearmesh.design.findings import warning_texts
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress, part
from gearmesh.design.values import Number
from gearmesh.export.wheels import FORMATS, PARTS, export_wheels, file_names

from ..qt import having
from ..state.apart import apart
from ..state.strength import Strength
from ..state.worker import Worker
from ..widgets import questions
from ..widgets.job_bar import JobBar
from ..widgets.remarks import Remarks

_TOLERANCE = Number("Tolerance", "Greatest distance from the true flank.", "mm", 1e-4, 10)
_SHEETS = "drawings"  # a folder of their own, since a wheel's section as DXF has the same name


def _write(
    design: Design, folder: Path, options: dict[str, Any], sheets: str, rating: Any, progress: Progress
) -> tuple[list[Path], list[str]]:
    written = export_wheels(design, folder, **options, progress=part(progress, 0, 0.4 if sheets else 1))
    if not sheets:
        return written, []
    from gearmesh.export.drawing.sheets import write_sheets

    files, found = write_sheets(design, folder / _SHEETS, sheets, rating, part(progress, 0.4, 1))
    return [*written, *files], warning_texts(found)


class ExportDialog(QDialog):
    written = Signal()

    def __init__(self, parent: QWidget, strength: Strength) -> None:
        super().__init__(parent)
        having(self, windowTitle="Export", minimumWidth=520)
        self.strength, self.model, self.worker, self.remarks = (
            strength,
            (model := strength.model),
            Worker(self),
            Remarks(),
        )
        self.folder = QLineEdit(str(questions.last_folder() / model.document.title))
        browse = having(QPushButton("Browse…"), autoDefault=False)
        browse.clicked.connect(self._browse)
        self.format = QComboBox()
        for name, description in FORMATS.items():
            self.format.addItem(f"{name.upper()}: {description}", name)
        self.format.setCurrentIndex(self.format.findData("step" if find_spec("OCP") else "stl"))
        self.drawings = QComboBox()
        for name in ("pdf", "dxf", "svg", ""):
            self.drawings.addItem(f"Three sheets, as {name.upper()}" if name else "None", name)
        self.part = QComboBox()
        for name, description in PARTS.items():
            self.part.addItem(description, name)
        self.tolerance = having(QLineEdit("0.01"), toolTip=_TOLERANCE.help)
        self.assembled = QCheckBox("In mesh, with the backlash shared equally")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.start = buttons.addButton("Export", QDialogButtonBox.ButtonRole.ActionRole)
        self.start.setDefault(True)
        self.start.clicked.connect(self._export)
        buttons.rejected.connect(self.reject)

        form = QFormLayout(self)
        place = QHBoxLayout()
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetMinimumSize)
        place.addWidget(self.folder, 1)
        place.addWidget(browse)
        self.folder.setMinimumWidth(340)
        form.addRow("Folder", place)
        form.addRow("Format", self.format)
        form.addRow("What", self.part)
        form.addRow("Tolerance, mm", self.tolerance)
        form.addRow("Assembled", self.assembled)
        form.addRow("Drawings", self.drawings)
        self.folder.setAccessibleName("Folder")
        for widget in (self.remarks, JobBar(self.worker), buttons):
            form.addRow(widget)
        warned = [("warning", text) for text in warning_texts(strength.findings)]
        self._say(
            *([strength.verdict] if strength.rating else [("note", "The pair will be rated for its drawings.")]),
            *warned,
        )
        self.worker.failed.connect(self._fail)
        self.worker.busy_changed.connect(self.start.setDisabled)
        self.finished.connect(self.worker.close)

    def _say(self, *remarks: tuple[str, str]) -> None:
        self.remarks.show_remarks(remarks)
        self.adjustSize()

    def _fail(self, error: DesignError) -> None:
        self._say(("problem", str(error)))

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Export to", self.folder.text()):
            self.folder.setText(folder)

    def _export(self) -> None:
        folder = Path(self.folder.text()).expanduser()
        options = {"format": self.format.currentData()}
        options |= {"part": self.part.currentData(), "assembled": self.assembled.isChecked()}
        try:
            design = self.model.document.design()
            tolerance = _TOLERANCE.checked("Tolerance", self.tolerance.text())
            sheets = self.drawings.currentData()
            names = [
                *file_names(**options),
                *(f"{_SHEETS}/{name}.{sheets}" for name in ("pinion", "wheel", "assembly") if sheets),
            ]
            present = [name for name in names if (folder / name).exists()]
        except DesignError as error:
            self._fail(error)
            return
        buttons = questions.Button.Yes | questions.Button.No
        if present and questions.ask(self, f"Replace {', '.join(present)}?", buttons) != questions.Button.Yes:
            return
        self._say()
        job = partial(_write, design, folder, options | {"tolerance": tolerance}, sheets, self.strength.rating or True)
        in_thread = options["format"] != "step" and not sheets
        self.worker.start(lambda progress: job(progress=progress) if in_thread else apart(job, progress), self._done)

    def _done(self, outcome: tuple[list[Path], list[str]]) -> None:
        files, warnings = outcome
        folder = outcome[0][0].parent
        names = ", ".join(path.relative_to(folder).as_posix() for path in files)
        self._say(("good", f"Wrote {names} to {folder}"), *(("warning", text) for text in warnings))
        self.written.emit()
