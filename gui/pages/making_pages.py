"""Cutting a wheel, and measuring it."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QFileDialog, QVBoxLayout, QWidget

from gearmesh.design.errors import DesignError
from gearmesh.design.forms.form import Input
from gearmesh.design.forms.making import MEASURE, TOOLPATH
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress
from gearmesh.design.values import Text
from gearmesh.views import theme
from gearmesh.views.sheets.sheet import Sheet

from ..qt import plain_label
from ..state.model import Model
from ..widgets import questions
from ..widgets.plotter import quiet_plotter
from .form_page import Pages
from .study_pages import StudyPage

_KEY = "The ball's centre in some passes: red roughs, and green finishes. Every space is cut alike."
_POINTS = "Measured points (*.xyz *.txt *.csv *.dmis *.ply *.stl)"


class ToolpathPage(StudyPage):
    def __init__(self, model: Model) -> None:
        super().__init__(model, TOOLPATH, "Lay the passes")
        self.write = self.button("Write the programs…", self._write)
        self.plotter = quiet_plotter("The tool path on the wheel")
        self.plotter.renderer.SetUseFXAA(True)
        self.picture = QWidget()
        column = QVBoxLayout(self.picture)
        column.setContentsMargins(0, 4, 0, 0)
        column.addWidget(plain_label(_KEY, "faint"))
        column.addWidget(self.plotter, 1)
        self.picture.hide()
        self.row.addWidget(self.picture, 1)

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        from gearmesh.export.cutting.files import planned
        from gearmesh.views.making_sheets import toolpath_sheet
        from gearmesh.views.scene.cutting import Cutting

        made, found = planned(design, values, progress)
        return {"plan": made, "findings": found, "scene": Cutting.of(made)}, toolpath_sheet(made, found)

    def show_result(self, outcome: tuple[Any, Sheet]) -> None:
        super().show_result(outcome)
        self.picture.show()
        self.result["scene"].show(self.plotter, self.model.look.colours, theme.WHEELS[self.result["plan"].index])
        self.plotter.render()

    def outdate(self) -> None:
        """The passes of an earlier design must not be written."""
        super().outdate()
        self.write.setEnabled(False)

    def _write(self) -> None:
        from gearmesh.export.cutting.files import program_files, write_programs

        if not (folder := QFileDialog.getExistingDirectory(self, "Folder", str(questions.last_folder()))):
            return
        made, found = self.result["plan"], self.result["findings"]
        with questions.reporting(self):
            targets = program_files(folder, made.settings)
            told = [("good", f"Wrote {', '.join(target.name for target in targets)} to {folder}.")]
            self.worker.start(
                partial(write_programs, made, found, targets), lambda _: self.view.show_remarks(self.sheet, told)
            )


class MeasurePage(StudyPage):
    def __init__(self, model: Model) -> None:
        points = Input(Text("Points", "A file of points in the wheel's own frame: text, PLY or STL."))
        super().__init__(model, MEASURE._replace(inputs={"points": points, **MEASURE.inputs}), "Measure")
        self.button("Choose the points…", self._choose, needs_result=False)

    def _choose(self) -> None:
        if path := questions.ask_open_path(self, _POINTS):
            self.fields["points"].show_value(str(path))
            self.run()

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        from gearmesh.analysis.measurement import measure
        from gearmesh.views.making_sheets import measurement_sheet

        if not values["points"]:
            raise DesignError("points", "it is missing", "Choose a file")
        result = measure(design, values["points"], wheel=values["wheel"], probe=values["probe"], progress=progress)
        return result, measurement_sheet(result)

    def show_result(self, outcome: tuple[Any, Sheet]) -> None:
        super().show_result(outcome)
        role = "good" if self.result["within_tolerance"] else "problem"
        self.view.show_remarks(self.sheet, [(role, line) for line in self.sheet.headlines])

    def outcomes(self, design: Design) -> dict[str, Design]:
        values = self._asked[1]
        wheel = values["wheel"]
        changes = {
            f"{wheel}.measured": str(Path(values["points"]).absolute()),
            f"{wheel}.probe": values["probe"] or None,
        }
        return {f"Run the contact on the {wheel} as made": design.with_values(changes)}


def making_pages(model: Model) -> Pages:
    return Pages({"Tool path": partial(ToolpathPage, model), "Measure": partial(MeasurePage, model)})
