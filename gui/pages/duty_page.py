"""Where a design begins: from a duty, or from an example."""

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QLineEdit, QTabWidget, QVBoxLayout, QWidget

from gearmesh.design.errors import DesignError
from gearmesh.design.file import example_titles, examples
from gearmesh.design.forms.form import Input
from gearmesh.design.forms.studies import SIZE
from gearmesh.design.model import KEYS, Design
from gearmesh.design.progress import Progress
from gearmesh.design.racks import INVOLUTE_RACK
from gearmesh.design.resources import RESOURCES
from gearmesh.design.standards.materials import KINDS
from gearmesh.design.values import Choice
from gearmesh.meshing.solved import solve_contacts
from gearmesh.views.sheets.sheet import Sheet, figure
from gearmesh.views.sheets.sketch import Sketch, sketch

from ..qt import plain_label
from ..state.model import Model
from ..widgets.cards import PICTURE, Cards
from ..widgets.sketch import paint_sketch
from .form_page import FormPage, Job

if TYPE_CHECKING:
    from gearmesh.studies.sizing.trials import Candidate, Outcome

_MORE = {
    "teeth": Input(
        Choice("Teeth", "Circular arcs, or helical or straight involutes.", ("Novikov", "involute", "spur")), "Novikov"
    ),
    "diametral_pitch": Input(KEYS["pair.diametral_pitch"].kind),
    "steel": Input(Choice("Material", "Of both wheels.", tuple(name for name in KINDS if name != "other")), "alloy"),
    "hardness": Input(KEYS["pinion.material.hardness"].kind),
    "grade": Input(KEYS["accuracy.grade"].kind, KEYS["accuracy.grade"].default),
    "application_factor": Input(KEYS["load.application_factor"].kind, 1),
}
_ABOUT = (
    "Give the ratio and a torque or a power: the search takes a minute or two. "
    "With only a size, you get one pair at once."
)
_DUTY = SIZE._replace(help=_ABOUT, inputs=SIZE.inputs | _MORE)


def _changes(values: dict[str, Any]) -> dict[str, Any]:
    """A default stays one, so that the verdict can say so."""
    chosen = {name: value for name in _MORE if (value := values[name]) != _MORE[name].default}
    keys = {f"{wheel}.material.kind": chosen.get("steel") for wheel in ("pinion", "wheel")}
    keys |= {f"{wheel}.material.hardness": chosen.get("hardness") for wheel in ("pinion", "wheel")}
    keys |= {"accuracy.grade": chosen.get("grade"), "load.application_factor": chosen.get("application_factor")}
    keys |= {
        "rack.name": INVOLUTE_RACK if "teeth" in chosen else None,
        "pair.diametral_pitch": chosen.get("diametral_pitch"),
    }
    keys |= {"pair.helix_angle": 0 if chosen.get("teeth") == "spur" else None}
    return {key: value for key, value in keys.items() if value is not None}


class DutyPage(FormPage):
    chosen = Signal(object)  # a design, or the name of an example
    rated = Signal(object, object)  # a design that was found, and its rating if that is at hand
    _offered = Signal(object, object, object)  # the search, a candidate and its sketch

    def __init__(self, model: Model) -> None:
        super().__init__(model, _DUTY, "Find pairs")
        self.gallery = Cards("Examples")
        self.pairs = Cards("Pairs that hold")
        self.tabs = QTabWidget()
        self._search: object = None  # the one that is running
        self._sketches = dict[int, Sketch]()
        for key in ("load.speed", "load.life", "pair.herringbone"):
            self.fields[key.partition(".")[2]].show_automatic(KEYS[key].default, False)
        for name, title in example_titles().items():
            self.gallery.add(str(RESOURCES / "gallery" / f"{name}.png"), title, examples()[name], name)
        column = QVBoxLayout(found := QWidget())
        column.addWidget(
            plain_label("Each pair shows here once it is finished, mounted and rated. A click opens it.", "faint")
        )
        column.addWidget(self.pairs, 2)
        column.addWidget(self.view, 3)
        self.tabs.addTab(self.gallery, "Examples")
        self.tabs.addTab(found, "Pairs for the duty")
        self.row.addWidget(self.tabs, 1)
        self.gallery.chosen.connect(self.chosen)
        self.pairs.chosen.connect(self.chosen)
        self._offered.connect(self._add)
        self.worker.busy_changed.connect(self._say_if_stopped)
        for field in self.fields.values():
            if isinstance(field.editors[0], QLineEdit):
                field.editors[0].returnPressed.connect(lambda: QTimer.singleShot(0, self, self.run))

    def job(self, values: dict[str, Any]) -> Job:
        self._search = object()
        self.pairs.clear()
        self.view.show_sheet(Sheet([]), self.model.look.colours, [("note", "Searching…")])
        self.tabs.setCurrentIndex(1)
        return partial(self._size, self._search, {name: values[name] for name in SIZE.inputs}, _changes(values))

    def _size(
        self, search: object, inputs: dict[str, Any], changes: dict[str, Any], progress: Progress
    ) -> tuple[Any, Sheet]:
        from gearmesh.studies.sizing.demand import Demand
        from gearmesh.studies.sizing.first import first_design
        from gearmesh.studies.sizing.study import sized
        from gearmesh.views.sheets.sizing import sizing_sheet

        has_size = inputs["center_distance"] or inputs["module"] or "pair.diametral_pitch" in changes
        if has_size and not (inputs["torque"] or inputs["power"]):
            return first_design(inputs, changes, None, progress)[0], Sheet([])

        def offer(pair: "Candidate | None", rating: object = None) -> None:
            if pair:
                design = Design.from_values(pair["design"])
                self._offered.emit(search, pair, sketch(solve_contacts(design)))
                self.rated.emit(design, rating)

        def found(outcome: "Outcome") -> None:
            offer(outcome.candidate, outcome.rating)

        result = sized(Demand.of(inputs, changes), None, progress, found=found)
        offer(result["involute"])
        return result, sizing_sheet(result)

    def _card(self, pair: "Candidate", title: str) -> None:
        from gearmesh.advice.verdict import safety_text  # slow to load

        picture = QPixmap(PICTURE * 2)
        colours = self.model.look.colours
        picture.fill(QColor(colours.background))
        with QPainter(picture) as painter:
            paint_sketch(painter, picture.rect(), self._sketches[id(pair)], colours)
        lines = [
            f"{pair['teeth'][0]} : {pair['teeth'][1]}, module {figure(pair['module'])}",
            f"Safeties {safety_text(min(pair['pitting_safety']))} and {safety_text(min(pair['bending_safety']))}",
            f"{pair['kind'].capitalize()}, by {'ISO 6336' if pair['method'] == 'iso-6336' else 'our method'}",
            f"{figure(pair['mass'])} kg, efficiency {100 * pair['efficiency']:.1f} %",
        ]
        self.pairs.add(
            picture,
            f"{title}Ø{max(pair['tip_diameters']):.0f} mm",
            "\n".join(lines),
            Design.from_values(pair["design"]),
        )

    def _add(self, search: object, pair: "Candidate", outline: Sketch) -> None:
        if search is self._search:
            self._sketches[id(pair)] = outline
            self._card(pair, "")

    def _say_if_stopped(self, busy: bool) -> None:
        if self._search and not busy:
            self._search = None
            shown = " The pairs above hold, but a smaller one may too." * bool(self.pairs.count())
            self.view.show_remarks(Sheet([]), [("note", f"The search was stopped.{shown}")])

    def refuse(self, error: DesignError | None) -> None:
        self._search = None
        super().refuse(error)
        if error and error.key not in self.fields:
            self.tabs.setCurrentIndex(1)

    def show_result(self, outcome: tuple[Any, Sheet]) -> None:
        self._search = None
        super().show_result(outcome)
        if isinstance(self.result, Design):
            self.chosen.emit(self.result)
            return
        self.pairs.clear()
        for number, pair in enumerate(self.result["candidates"], 1):
            self._card(pair, f"Pair {number}: ")
        if self.result["involute"]:
            self._card(self.result["involute"], "Involute: ")
