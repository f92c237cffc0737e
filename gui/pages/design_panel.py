"""Every key of the design file, in groups."""

from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from gearmesh.analysis.curves import chosen_values
from gearmesh.design.errors import DesignError
from gearmesh.design.keys import without_rivals
from gearmesh.design.model import KEYS
from gearmesh.design.racks import FIGURES, standard_name, standard_racks
from gearmesh.design.values import Two
from gearmesh.geometry.pair import toothing_for
from gearmesh.views.labels import in_fitters_words

from ..qt import having, help_box, plain_label, scrolling
from ..state.model import Model
from ..widgets.fields import Field, field_grid
from ..widgets.sketch import SketchView
from .finishing import finish_button

_FIRST = {
    "pair": [
        f"pair.{name}"
        for name in (
            "teeth",
            "module",
            "wheel_diameter",
            "center_distance",
            "shaft_angle",
            "helix_angle",
            "spiral_angle",
            "hand",
            "face_width",
            "face_offset",
            "herringbone",
            "groove",
            "profile_shift",
        )
    ],
    "duty": [
        *(f"load.{name}" for name in ("torque", "power", "speed", "life", "application_factor")),
        *(f"{name}.material.{key}" for key in ("kind", "hardness") for name in ("pinion", "wheel")),
        "accuracy.grade",
    ],
    "reliefs": [key for key in KEYS if "relief" in key or key == "pair.crowning"],
    "shafts": [
        f"{name}.{key}"
        for name in ("pinion", "wheel")
        for key in (
            "shaft",
            "bearings",
            "bearing_sizes",
            "bearing_arrangement",
            "bearing_capacities",
            "shaft_steel",
            "coupling",
        )
    ],
}
# The first two are open. The others have what is left of each table.
_GROUPS = {
    "pair": "Pair",
    "duty": "Duty, steel and grade",
    "reliefs": "Reliefs",
    "": "More of the pair",
    "load": "Oil, friction and safety",
    "rack": "Rack",
    "errors": "Assembly errors",
    "pinion": "Pinion",
    "wheel": "Wheel",
    "shafts": "Shafts and bearings",
    "housing": "Housing",
    "iso_6336": "Factors of ISO 6336",
}
_HINT = "Grey values are defaults, and blue ones were chosen by the program. Type to override; clear to go back."


def _label(group: str, key: str) -> str:
    wheel = key.partition(".")[0]
    return (
        f"{wheel.capitalize()}'s {KEYS[key].kind.label.lower()}"
        if group == "shafts" or (".material." in key and group == "duty")
        else ""
    )


class FieldGroup(QWidget):
    """The fields of one table of the design, in step with the document."""

    helped = Signal(str)
    refused = Signal(QWidget)
    focused = Signal(str)  # a key

    def __init__(self, model: Model, table: str, columns: int = 1) -> None:
        super().__init__()
        self.model, layout, grids = model, QGridLayout(self), [field_grid() for _ in range(columns)]
        layout.setContentsMargins(0, 0, 0, 0)
        for column, grid in enumerate(grids):
            grid.setColumnMinimumWidth(0, 104)
            layout.addLayout(grid, 1, column, Qt.AlignmentFlag.AlignTop)
        layout.setRowStretch(1, 1)
        self.fields: dict[str, Field] = {}
        keys = _FIRST.get(table, [])
        first = {key for own in _FIRST.values() for key in own}
        keys = keys or [
            key
            for key in KEYS
            if key not in first and (key.partition(".")[0] if "." in key else "pair") == (table or "pair")
        ]
        if any(isinstance(kind := KEYS[key].kind, Two) and kind.by_wheel for key in keys):
            grids[0].addLayout(heads := QHBoxLayout(), 0, 1)
            for name in ("pinion", "wheel"):
                heads.addWidget(plain_label(name, "faint", False))
        for index, key in enumerate(keys):
            grid = grids[min(index // 7, columns - 1)]
            words = tuple(standard_racks()) if key == "rack.name" else ()
            field = self.fields[key] = Field(grid, KEYS[key].kind, words, _label(table, key))
            field.show_automatic(KEYS[key].default, False)
            field.edited.connect(partial(self._edit, key))
            field.entered.connect(self.helped)
            field.focused.connect(partial(self.focused.emit, key))
        self.caution = plain_label(role="warning")
        self.caution.hide()
        layout.addWidget(self.caution, 0, 0, 1, columns)
        model.document.changed.connect(self._show_values)
        model.figures_changed.connect(self._show_chosen)
        model.state_changed.connect(self._show_problem)

    def _edit(self, key: str, value: Any) -> None:
        self.model.document.edit(without_rivals({key: value}))
        self._show_values()

    def _show_values(self) -> None:
        for key, field in self.fields.items():
            value = self.model.document.values.get(key)
            if key == "rack.name" and value:
                with suppress(DesignError):
                    value = standard_name(value)
            field.show_value(value)

    def _show_chosen(self) -> None:
        assert self.model.solved
        chosen = chosen_values(self.model.solved)
        figures = self.model.solved.pair.rack.figures
        for key, field in self.fields.items():
            if KEYS[key].default is None:
                field.show_automatic(chosen.get(key), key in chosen)
        if "pair.shaft_angle" in self.fields:
            self.fields["pair.shaft_angle"].show_automatic(90.0 if self.model.solved.pair.is_tapered else 0.0, False)
        if "rack.name" in self.fields:
            self.caution.setText("\n".join(figures.cautions))
            self.caution.setVisible(bool(figures.cautions))

    def _show_problem(self) -> None:
        error = self.model.error
        values = self.model.document.values
        solved = self.model.solved
        kind = values.get("rack.kind") or (solved.pair.rack.figures.kind if solved else "two-line")
        belongs = {f"rack.{name}" for name in ("name", "file", "kind", *FIGURES[kind][0], *FIGURES[kind][1])}
        is_tapered = "pair.spiral_angle" in values or "pair.wheel_diameter" in values
        # Either angle takes the other's place, so that the way back is always in sight.
        foreign = set(toothing_for(kind, is_tapered).foreign_keys) - {"pair.helix_angle"}
        foreign |= set() if is_tapered else {"pair.wheel_diameter"}
        for key, field in self.fields.items():
            if key == "pair.center_distance" or key.startswith("errors."):
                field.label.setText(in_fitters_words(field.kind.label) if is_tapered else field.kind.label)
            own = error if error and error.key == key else None
            applies = key in belongs if key.startswith("rack.") else key not in foreign
            table, _, leaf = key.rpartition(".")
            applies &= not table.endswith(".spline") or leaf == "size" or f"{table}.size" in values
            applies &= not table.endswith(".bolts") or leaf == "count" or f"{table}.count" in values
            applies &= key not in ("pair.transverse_module", "pair.herringbone") or not values.get("pair.shaft_angle")
            applies &= key != ("pair.face_offset" if values.get("pair.herringbone") else "pair.groove")
            field.set_visible(applies or key in values or own is not None)
            field.show_problem(own)
            if own:
                self.refused.emit(field.problem)


class DesignPanel(QWidget):
    def __init__(self, model: Model) -> None:
        super().__init__()
        having(self, minimumWidth=300)
        content = QWidget()
        self.help = help_box(_HINT)
        self.area = scrolling(content)
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        self.sketch = SketchView(model)
        self.fields: dict[str, Field] = {}
        self.headers: dict[str, QToolButton] = {}
        for table, title in _GROUPS.items():
            group = FieldGroup(model, table)
            header = having(QToolButton(), text=title.replace("&", "&&"), checkable=True)
            header.setProperty("role", "group")
            header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            header.toggled.connect(partial(self._fold, header, group))
            column.addWidget(header)
            column.addWidget(group)
            header.setChecked(table in ("pair", "duty"))
            self._fold(header, group, header.isChecked())
            group.helped.connect(self.help.setText)
            group.focused.connect(self.sketch.light)
            group.refused.connect(partial(self._reveal, header))
            self.fields |= group.fields
            self.headers[table] = header
        column.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self.finishing = finish_button(model.document)
        layout.addWidget(self.sketch)
        layout.addWidget(self.area)
        layout.addWidget(self.finishing)
        layout.addWidget(self.help)
        model.shapes_changed.connect(
            lambda: self._offer_factors(bool(model.solved and model.solved.pair.toothing.has_plane_of_action))
        )

    def _offer_factors(self, apply: bool) -> None:
        if not (header := self.headers["iso_6336"]).isChecked():
            header.setVisible(apply)

    @staticmethod
    def _fold(header: QToolButton, group: QWidget, open_: bool) -> None:
        header.setArrowType(Qt.ArrowType.DownArrow if open_ else Qt.ArrowType.RightArrow)
        group.setVisible(open_)

    def _reveal(self, header: QToolButton, problem: QWidget) -> None:
        header.setChecked(True)
        QTimer.singleShot(30, self, lambda: self.area.ensureWidgetVisible(problem))
