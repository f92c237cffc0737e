"""The window's pages and panels, and the way from one to another."""

from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import (
    QDockWidget,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gearmesh.design.resources import RESOURCES

from .dialogs.export import ExportDialog
from .dialogs.files import Files, finish_typing
from .pages.action_view import ActionView
from .pages.design_panel import DesignPanel
from .pages.drawing_page import DrawingPage
from .pages.duty_page import DutyPage
from .pages.form_page import calculator_pages
from .pages.making_pages import making_pages
from .pages.pattern_view import PatternView
from .pages.plots_view import PlotsView
from .pages.rack_view import RackView
from .pages.rating.drive_page import DrivePage
from .pages.rating.strength_page import StrengthPage
from .pages.results_panel import ResultsPanel
from .pages.running_in_view import RunningInView
from .pages.scene_view import SceneView
from .pages.section_view import SectionView
from .pages.steps import step_states
from .pages.study_pages import study_pages
from .qt import having
from .state.model import Model
from .state.rating_process import RatingProcess
from .state.repaints import GatheredRepaints
from .state.strength import Strength
from .state.worker import Worker
from .widgets.path_bar import PathBar
from .widgets.transport import Transport


class _Pages(QStackedWidget):
    def minimumSizeHint(self) -> QSize:
        """The page in sight decides, since the others may have the panels' room too."""
        return page.minimumSizeHint() if (page := self.currentWidget()) else QSize()


class Frame(QMainWindow):
    def __init__(self, rating_process: RatingProcess) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "gearmesh.svg")))
        self.repaints = GatheredRepaints(self)
        self.model = model = Model(self)
        self.files = Files(self, model.document)
        self.writer = Worker(self)
        self.strength = Strength(model, rating_process)
        self.strength_page = StrengthPage(self.strength)
        self.drive = DrivePage(self.strength)
        self.making = making_pages(model)
        self.design_panel = DesignPanel(model)
        self.results = ResultsPanel(self.strength)
        self.scene_view = SceneView(model)
        self.transport = Transport(model)
        self.pattern = PatternView(model)
        self.plots = PlotsView(model)
        self.action = ActionView(model)
        self.rack = RackView(model)
        self.calculators = calculator_pages(model)
        self.running_in = RunningInView(model)
        self.studies = study_pages(model)
        self.duty = DutyPage(model)
        self.drawing = DrawingPage(self.strength)
        self.section = SectionView(model)
        self.path = PathBar()
        self._exported = dict[str, Any]()
        self._arrange()
        self.scene_alone = QAction("The &scene alone", self, checkable=True)
        self.scene_alone.setShortcut("F11")

    def _arrange(self) -> None:
        self.flat_views = having(QTabWidget(), documentMode=True)
        for view, title in (
            (self.pattern, "Pattern"),
            (self.plots, "Plots"),
            (self.action, "Line of action"),
            (self.running_in, "Running-in"),
        ):
            self.flat_views.addTab(view, title)
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        mesh = QWidget()
        below = QSplitter()
        for splitter, parts in (
            (below, ((self.flat_views, 5), (self.section, 2))),
            (self.splitter, ((self.scene_view, 3), (below, 2))),
        ):
            for place, (widget, stretch) in enumerate(parts):
                splitter.addWidget(widget)
                splitter.setStretchFactor(place, stretch)
        below.setSizes([7500, 2500])
        column = QVBoxLayout(mesh)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.splitter, 1)
        column.addWidget(self.transport)
        self._places: dict[str, QWidget] = {
            "Pair": mesh,
            "Contact": mesh,
            "Duty": self.duty,
            "Strength": self.strength_page,
        }
        self._places |= {
            "Drive": self.drive,
            "Drawing": self.drawing,
            "Making": self.making,
            "Rack": self.rack,
            "Studies": self.studies,
            "Calculators": self.calculators,
        }
        self.pages = _Pages()
        for page in dict.fromkeys(self._places.values()):
            self.pages.addWidget(page)
        self.setCentralWidget(self.pages)
        self.addToolBar(self.path)
        self.docks = [having(QDockWidget(title, self), objectName=title) for title in ("Design", "Results")]
        areas = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
        for dock, panel, area in zip(self.docks, (self.design_panel, self.results), areas, strict=True):
            dock.setWidget(panel)
            self.addDockWidget(area, dock)
        self.resizeDocks(self.docks, [300, 380], Qt.Orientation.Horizontal)

    @property
    def place(self) -> str:
        name = next(name for name, page in self._places.items() if page is self.pages.currentWidget())
        return "Contact" if name == "Pair" and self.model.look.under_load else name

    def go_to(self, place: str) -> None:
        if place not in ("Pair", "Contact", "Export"):
            self.scene_alone.setChecked(False)
        if place == "Export":
            self.export()
        else:
            self.pages.setCurrentWidget(self._places[place])
        if place in ("Pair", "Contact"):
            self.scene_view.switches["load"].setChecked(place == "Contact")
        self._show_path()

    def tell(self, news: str) -> None:
        self.statusBar().showMessage(news, 15000)

    def _show_path(self) -> None:
        self.path.show_place(self.place)
        self.path.show_states(
            step_states(self.strength, self.drawing.is_current, self._exported == self.model.document.values)
        )

    def export(self) -> None:
        finish_typing()
        dialog = ExportDialog(self, self.strength)
        dialog.written.connect(lambda: setattr(self, "_exported", self.model.document.values))
        dialog.exec()
        dialog.deleteLater()
        self._show_path()
