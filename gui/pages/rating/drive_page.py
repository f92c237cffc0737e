"""The pair on its shafts: bending, bearings' lives, losses and heat."""

from PySide6.QtWidgets import QPushButton

from gearmesh.views.sheets.sheet import Sheet

from ...state.strength import Strength
from ...widgets.job_bar import JobBar
from ..finishing import mount_button
from ..steps import drive_findings
from .rating_page import RatingPage

_UNMOUNTED = (
    "The shafts and bearings are taken as rigid, and are not rated. Mount the pair to have them chosen, or state your "
    "own under Shafts and bearings."
)


class DrivePage(RatingPage):
    def __init__(self, strength: Strength) -> None:
        super().__init__(strength)
        self.mount = mount_button(strength.model.document)
        self.show_bending = QPushButton("Show the bending in 3D")
        self._arrange(self.mount, self.show_bending, JobBar(self.mount.worker))

    def _show(self) -> None:
        strength = self.strength
        colours = strength.model.look.colours
        has_shafts = bool({"pinion.shaft", "wheel.shaft"} & strength.model.document.values.keys())
        shown = strength.verdict, id(strength.rating), colours, has_shafts
        if not self.isVisible() or shown == self._shown:
            return
        from gearmesh.views.sheets.drive import drive_tables, shaft_plots  # slow to load

        self._shown = shown
        self.show_bending.setEnabled(has_shafts)
        drive = strength.rating["drive"] if strength.rating else None
        sheet = Sheet(drive_tables(drive), shaft_plots(drive)) if drive else Sheet([])
        first = [strength.verdict if has_shafts else ("note", _UNMOUNTED)]
        self.view.show_sheet(sheet, colours, first)
        self.view.remarks.show_findings(drive_findings(strength), first, curable=True)
