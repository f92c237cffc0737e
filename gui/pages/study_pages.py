"""A page for each study of the design being edited."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QComboBox, QPushButton

import gearmesh
from gearmesh.analysis.curves import chosen_values
from gearmesh.analysis.digest import DIGEST
from gearmesh.design.atomic import write_text
from gearmesh.design.findings import findings_of, note
from gearmesh.design.forms import studies as forms
from gearmesh.design.forms.form import Form, Input
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress
from gearmesh.design.racks import RackFigures, write_rack
from gearmesh.design.values import Choice, Number, Text, Two
from gearmesh.meshing.indicators import ASSEMBLY_ERRORS
from gearmesh.studies.comparison import involute_twin, named_apart, with_racks
from gearmesh.studies.journal import TableInUseError, mark
from gearmesh.studies.sweeps import changed, evenly, sweepable, table_text
from gearmesh.studies.workers import with_rack
from gearmesh.views.labels import key_label
from gearmesh.views.sheets import studies
from gearmesh.views.sheets.sheet import Sheet

from ..qt import having
from ..state.apart import apart
from ..state.model import Model
from ..widgets import questions
from .form_page import FormPage, Job, Pages

_YES_OR_NO = ("yes", "no")
_MOST_OUTCOMES = 150


class StudyPage(FormPage):
    def __init__(self, model: Model, form: Form, action: str = "Run") -> None:
        super().__init__(model, form, action)
        self._need_result: list[QPushButton] = []
        model.document.changed.connect(self.outdate)
        self.choice = having(QComboBox(), accessibleName="What to apply")
        self.apply = QPushButton("Apply to the design")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.apply.clicked.connect(self._apply)
        self._studied: Design | None = None
        for widget in (self.choice, self.apply):
            self.buttons.addWidget(widget)
            widget.hide()

    def outcomes(self, design: Design) -> dict[str, Design]:
        """What of the result can take the design's place, by its words."""
        return {}

    def _apply(self) -> None:
        old = self.model.document.values
        new = self.outcomes(self._studied)[self.choice.currentText()].values() if self._studied else {}
        before = self._studied.values() if self._studied else {}
        # Only what the study changed, so that later edits stay.
        changes = {key: new.get(key) for key in {*before, *new} if before.get(key) != new.get(key)}
        rack = {key: new.get(key) for key in {"rack.name", *old, *new} if key.startswith("rack.")}
        self.model.document.edit(changes | (rack if any(key.startswith("rack.") for key in changes) else {}))
        self.view.show_remarks(self.sheet, [("good", f"Applied: {self.choice.currentText()}. Undo takes it back.")])

    def button(self, text: str, run: Any, needs_result: bool = True) -> QPushButton:
        self.buttons.addWidget(made := QPushButton(text))
        made.clicked.connect(lambda: run())
        made.setEnabled(not needs_result)
        self._need_result += [made] * needs_result
        return made

    def job(self, values: dict[str, Any]) -> Job:
        self._asked = self.model.document.design(), values
        return partial(self.study, *self._asked)

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        """On the worker's thread."""
        raise NotImplementedError

    def show_result(self, outcome: tuple[Any, Sheet]) -> None:
        super().show_result(outcome)
        for button in self._need_result:
            button.setEnabled(self.result.get("after", True) is not None)
        self._studied, self._values = self._asked
        self.choice.clear()
        self.choice.addItems(list(self.outcomes(self._studied)))
        for widget in (self.choice, self.apply):
            widget.setVisible(bool(self.choice.count()))


def _listed(text: str | None) -> list[str]:
    return [part.strip() for part in (text or "").split(";") if part.strip()]


class ComparisonPage(StudyPage):
    def __init__(self, model: Model) -> None:
        inputs = {
            "designs": Input(Text("Other designs", "Examples or files, with ; between them.")),
            "racks": Input(Text("Other racks", "This design with other racks: names or files, with ; between them.")),
            "involute": Input(Choice("Involute pair", "Of the same ratio and center distance.", _YES_OR_NO), "yes"),
            "worms": Input(Choice("Worm pairs", "Of one, two and four starts.", _YES_OR_NO), "no"),
            "rate": Input(Choice("Strength", "Each pair's permissible torque. It takes minutes.", _YES_OR_NO), "yes"),
        }
        super().__init__(model, Form("Compare", "This design beside others, along the path of contact.", inputs))
        self.button("Add a design…", partial(self._add, "designs", questions.DESIGN_FILES), False)
        self.button("Add a rack…", partial(self._add, "racks", questions.RACK_FILES), False)

    def _add(self, name: str, file_kind: str) -> None:
        if path := questions.ask_open_path(self, file_kind):
            self.fields[name].show_value("; ".join([*_listed(self.fields[name].value), str(path)]))
            self.outdate()

    def job(self, values: dict[str, Any]) -> Job:
        return super().job(values | {"title": self.model.document.title})

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        others = [(Path(source).stem, gearmesh.read_design(source)) for source in _listed(values["designs"])]
        designs = named_apart([(values["title"], design), *with_racks(design, _listed(values["racks"])), *others])
        wanted = {name: values[name] == "yes" for name in ("involute", "worms", "rate")}
        result = gearmesh.compare(designs, progress=progress, **wanted)
        return result, studies.comparison_sheet(result)

    def outcomes(self, design: Design) -> dict[str, Design]:
        racks = {f"rack {name}": each for name, each in with_racks(design, _listed(self._values["racks"]))}
        name, own = next(iter(self.result["designs"].items()))
        compared = f"involute as {name}" in self.result["designs"]
        return racks | ({"the involute pair": involute_twin(design, own)} if compared else {})


class CorrelationPage(StudyPage):
    def __init__(self, model: Model) -> None:
        super().__init__(model, forms.CORRELATION)

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        result = gearmesh.correlate(design, progress=progress, **values)
        return result, studies.correlation_sheet(result)


class SynthesisPage(StudyPage):
    def __init__(self, model: Model) -> None:
        super().__init__(model, forms.SYNTHESIS)
        self.save = self.button("Save the rack…", self._save)

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        result = gearmesh.synthesize(design, progress=progress, **values)
        return result, studies.synthesis_sheet(result)

    def outcomes(self, design: Design) -> dict[str, Design]:
        return {"the better rack": with_rack(design, self.result["after"]["rack"])} if self.result["after"] else {}

    def _save(self) -> None:
        if path := questions.ask_save_path(self, "rack", questions.RACK_FILES):
            with questions.reporting(self):
                write_rack(RackFigures(**self.result["after"]["rack"]), path)


class SweepPage(StudyPage):
    def __init__(self, model: Model) -> None:
        keys = tuple(sweepable())
        span = Two("From, to", "In the key's own unit.", "", -1e9, 1e9, by_wheel=False)
        angle_key = model.solved.pair.pinion.angle_key if model.solved else "pair.helix_angle"
        helix = abs(chosen_values(model.solved)[angle_key]) if model.solved else 30
        steps = Number("Steps", "How many values.", "", 2, 1000, True)
        inputs = {
            "key": Input(Choice("Key", "What is varied.", keys), angle_key),
            "span": Input(span, example=(round(0.8 * helix), round(1.2 * helix)) if helix > 4 else (0, 30)),
            "steps": Input(steps, 11),
            "second_key": Input(Choice("Second key", "With one, the result is a map.", ("none", *keys)), "none"),
            "second_span": Input(span),
            "second_steps": Input(steps, 11),
            "show": Input(Choice("Show", "Beside the usual figures.", tuple(DIGEST)), "contact_ratio"),
        }
        about = "One or two keys over a range. A sweep that is cancelled goes on from there when it is run again."
        super().__init__(model, Form("Sweep", about, inputs))
        names = {key: key_label(key, True) for key in keys} | {key: each.label for key, each in DIGEST.items()}
        for name in ("key", "second_key", "show"):
            self.fields[name].name_choices(names)
        self._folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation), "sweeps")
        self.save = self.button("Save as CSV…", self._save)

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        vary = {values["key"]: evenly(values["key"], values["span"], values["steps"])}
        if (key := values["second_key"]) != "none":
            if key in vary or not values["second_span"]:
                raise gearmesh.DesignError("second_key", "it needs a range, and must not be the first", "Change it")
            vary[key] = evenly(key, values["second_span"], values["second_steps"])
        # All windows share the folder. Only the journal is wanted there, so that any of them can resume this sweep.
        table = self._folder / f"{mark(design.values(), vary)}.csv"
        try:
            result = gearmesh.sweep(design, vary, table, progress=progress)
            with suppress(OSError):
                table.unlink()
        except TableInUseError:  # another window runs the very same sweep, and keeps its journal
            result = gearmesh.sweep(design, vary, progress=progress)
        shown = list(dict.fromkeys([values["show"], *forms.USUALLY_SHOWN]))
        return result, studies.sweep_sheet(result, shown)

    def outcomes(self, design: Design) -> dict[str, Design]:
        built = (
            {key: row[key] for key in self.result["vary"]}
            for row in self.result["rows"][:_MOST_OUTCOMES]
            if not row["error"]
        )
        return {
            "; ".join(f"{key_label(key, True)}: {value:g}" for key, value in row.items()): changed(design, row)
            for row in built
        }

    def _save(self) -> None:
        if path := questions.ask_save_path(self, "sweep", "CSV table (*.csv)"):
            with questions.reporting(self):
                write_text(path, table_text(self.result["vary"], self.result["rows"]))


class TolerancePage(StudyPage):
    def __init__(self, model: Model) -> None:
        super().__init__(model, forms.TOLERANCE)

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        result = gearmesh.tolerance(design, progress=progress, **values)
        return result, studies.tolerance_sheet(result, design.pair.is_tapered)

    def outcomes(self, design: Design) -> dict[str, Design]:
        samples = self.result["samples"]
        found = {}
        for words, name in (
            ("noisiest assembly", "transmission_error_arcsec"),
            ("most shifted pattern", "height_shift"),
        ):
            worst = max(range(len(samples[name])), key=lambda index: abs(samples[name][index] or 0))
            found[f"the errors of the {words}"] = design.with_values(
                {
                    f"errors.{key}": round(getattr(design.errors, key) + samples[key][worst], 5)
                    for key in ASSEMBLY_ERRORS
                }
            )
        return found


class ReportPage(StudyPage):
    def __init__(self, model: Model) -> None:
        inputs = {
            "loaded": Input(Choice("Under load", "Adds the contact under load.", _YES_OR_NO), "yes"),
            "rated": Input(Choice("Strength", "Adds the verdict, where the load is solved.", _YES_OR_NO), "yes"),
        }
        about = "One HTML page with the design, its warnings, pictures, figures and methods. It also prints well."
        super().__init__(model, Form("Report", about, inputs), "Write the report…")
        self._path: Path | None = None
        self.button("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.result["path"]))))

    def run(self) -> None:
        self._path = questions.ask_save_path(self, self.model.document.title, "HTML page (*.html)")
        if self._path:
            super().run()

    def job(self, values: dict[str, Any]) -> Job:
        return super().job(values | {"path": self._path})

    def study(self, design: Design, values: dict[str, Any], progress: Progress) -> tuple[Any, Sheet]:
        from gearmesh.views.report import write_report  # slow to load

        # VTK may draw on one thread only, and the window has that one.
        said = apart(
            partial(write_report, design, values["path"], *(values[name] == "yes" for name in ("loaded", "rated"))),
            progress,
        )
        warnings = [each for each in findings_of(said) if each.gravity != "note"]
        return values, Sheet([], (), [*warnings, note("written", f"Wrote {values['path']}")])


PAGES = {
    "Compare": ComparisonPage,
    "Correlation": CorrelationPage,
    "Synthesis": SynthesisPage,
    "Sweep": SweepPage,
    "Tolerances": TolerancePage,
    "Report": ReportPage,
}


def study_pages(model: Model) -> Pages:
    return Pages({title: partial(page, model) for title, page in PAGES.items()})
