"""The verdict, with all the figures behind it."""

from PySide6.QtWidgets import QPushButton

from gearmesh.views.sheets.sheet import Sheet

from ...state.strength import Strength
from ...widgets.job_bar import JobBar
from .rating_page import RatingPage


class StrengthPage(RatingPage):
    def __init__(self, strength: Strength) -> None:
        super().__init__(strength)
        self.start = QPushButton("Rate it now")
        self.start.clicked.connect(strength.start)
        self._arrange(self.start, JobBar(strength.worker))

    def _show(self) -> None:
        strength = self.strength
        colours = self.strength.model.look.colours
        if not self.isVisible():
            return
        self.start.setEnabled(not (strength.worker.busy or strength.rating))
        if (shown := (strength.verdict, id(strength.rating), colours)) == self._shown:
            return
        from gearmesh.views.sheets.rating import rating_sheet  # slow to load

        self._shown = shown
        sheet = Sheet([])
        if strength.rating:
            sheet = rating_sheet(strength.rating, strength.model.document.design().pair.is_tapered, with_drive=False)
        first = [strength.verdict, *(("note", line) for line in sheet.headlines[1:])]
        self.view.show_sheet(sheet, colours, first)
        said = {each.kind for each in sheet.findings}
        others = [each for each in strength.findings if each.gravity != "note" and each.kind not in said]
        self.view.remarks.show_findings([*others, *sheet.findings], first, curable=True)
