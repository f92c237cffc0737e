"""The verdict, the few figures that matter, what is amiss, and all other figures in groups that fold."""

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from gearmesh.advice.derived import DERIVED_KINDS
from gearmesh.design.findings import Finding
from gearmesh.views.sheets.overview import against, key_figures
from gearmesh.views.sheets.sheet import Table

from ..qt import having, plain_label, restyled, scrolling, timer
from ..state.strength import Strength
from ..widgets.job_bar import PATIENCE
from ..widgets.remarks import Remarks
from ..widgets.tables import Tables
from ..widgets.words import in_words


def _of_the_method(finding: Finding) -> bool:
    return finding.gravity == "note" and not (finding.cure or finding.follows or finding.kind in DERIVED_KINDS)


class ResultsPanel(QWidget):
    def __init__(self, strength: Strength) -> None:
        super().__init__()
        having(self, minimumWidth=340)
        self.model = (model := strength.model)
        self.strength = strength
        self.verdict = plain_label()
        self.remarks = Remarks()
        self.notes = Remarks()
        self.glance = Tables()
        self.tables = Tables(folds=True, unfolded=["Under load, as assembled"])
        self._pinned: list[Table] = []
        self.search = having(
            QLineEdit(), placeholderText="Find a figure", clearButtonEnabled=True, accessibleName="Find a figure"
        )
        self.pin = having(QToolButton(), text="Pin", checkable=True)
        self.pin.setToolTip("Keep these figures, and show each one's change against them while you edit")
        self.link = having(QToolButton(), checkable=True)
        self.link.setProperty("role", "link")
        column = QVBoxLayout(content := QWidget())
        row = QHBoxLayout()
        row.addWidget(self.search, 1)
        row.addWidget(self.pin)
        column.setContentsMargins(4, 4, 4, 4)
        for widget in (self.verdict, self.glance, self.remarks, self.link, self.notes):
            column.addWidget(widget)
        column.addLayout(row)
        column.addWidget(self.tables)
        column.addStretch()
        self.notes.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(scrolling(content))
        self._delay = timer(self, PATIENCE, self._show_state)
        self.search.textChanged.connect(self.tables.seek)
        self.pin.toggled.connect(self._pin)
        self.link.toggled.connect(self.notes.setVisible)
        self.remarks.applied.connect(model.document.edit)
        model.figures_changed.connect(self._show_figures)
        model.state_changed.connect(self._follow)
        strength.changed.connect(self._follow)

    def _every_table(self) -> list[Table]:
        scuffing = self.model.solved.pair.design.load.scuffing_temperature if self.model.solved else None
        return [key_figures(self.model.tables, self.strength.rating, scuffing, self.strength.early), *self.model.tables]

    def _pin(self, on: bool) -> None:
        self._pinned = self._every_table() if on else []
        self.pin.setText("Unpin" if on else "Pin")
        self._show_figures()

    def _show_figures(self) -> None:
        glance, *rest = against(self._every_table(), self._pinned) if self._pinned else self._every_table()
        self.glance.show_tables([glance])
        self.tables.show_tables(rest)

    def _follow(self) -> None:
        """New figures mostly come at once, and to say that they are coming would hold them up by a repaint."""
        if self.model.current or not self.model.worker.busy:
            self._delay.stop()
            self._show_state()
            return
        self.remarks.withdraw_cures()
        if not self._delay.isActive():
            self._delay.start()

    def _progress(self) -> list[tuple[str, str]]:
        model = self.model
        busy = self.model.is_at_work
        if model.error:
            return [("problem", f"Out of date: these figures are for the last good design.\n{model.error}")]
        if not model.current:
            return [("note", "Out of date: computing…" if busy else "Out of date: cancelled. F5 computes.")]
        if not model.complete and not busy:
            return [("note", "Whole teeth are unchecked. F5 computes.")]
        return [("note", "Solving the contact under load…")] * (model.look.under_load and not model.loaded and busy)

    def _show_state(self) -> None:
        model = self.model
        role, text = self.strength.verdict
        found = self.strength.findings
        self.verdict.setText(in_words(text).replace(" %", "\N{NO-BREAK SPACE}%"))
        restyled(self.verdict, "role", role)
        glance = self._every_table()[:1]
        self.glance.show_tables(against(glance, self._pinned))
        # Until the cures have been tried, those that findings bring along are only proposals.
        self.remarks.show_findings(
            [each for each in found if not _of_the_method(each)], self._progress(), model.cures_tried
        )
        self.notes.show_findings(notes := list(filter(_of_the_method, found)))
        self.link.setText(f"{len(notes)} note{'s' * (len(notes) > 1)} on the method and its defaults")
        self.link.setVisible(bool(notes))
        for tables in (self.glance, self.tables):
            tables.setEnabled(model.current or model.worker.busy)
