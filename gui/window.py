"""The main window: its pages and panels, and how they are wired."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import (
    QDockWidget,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gearmesh.design.model import Design
from gearmesh.design.resources import RESOURCES

from .dialogs.export import ExportDialog
from .dialogs.files import Files, finish_typing
from .menus import Menus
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
from .panels import Panels
from .qt import having
from .state.model import Model
from .state.rating_process import RatingProcess
from .state.recovery import Recovery
from .state.repaints import GatheredRepaints
from .state.strength import Strength
from .state.worker import Worker
from .widgets import questions
from .widgets.job_bar import JobBar
from .widgets.path_bar import PathBar
from .widgets.transport import Transport


class _Pages(QStackedWidget):
    def minimumSizeHint(self) -> QSize:
        """The page in sight decides, since the others may have the panels' room too."""
        return page.minimumSizeHint() if (page := self.currentWidget()) else QSize()


class Window(QMainWindow):
    def __init__(self, rating_process: RatingProcess) -> None:
        super().__init__()
        having(self, acceptDrops=True)
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "gearmesh.svg")))
        self.repaints = GatheredRepaints(self)
        self.model = model = Model(self)
        self.files, self.recovery, self.writer = (
            Files(self, model.document),
            Recovery(model.document),
            Worker(self),
        )
        self.strength = Strength(model, rating_process)
        self.strength_page = StrengthPage(self.strength)
        self.drive = DrivePage(self.strength)
        self.making = making_pages(model)
        self.design_panel, self.results = DesignPanel(model), ResultsPanel(self.strength)
        self.scene_view, self.transport = SceneView(model), Transport(model)
        self.pattern, self.plots, self.action = PatternView(model), PlotsView(model), ActionView(model)
        self.rack, self.calculators = RackView(model), calculator_pages(model)
        self.running_in, self.studies = RunningInView(model), study_pages(model)
        self.duty, self.drawing, self.section = DutyPage(model), DrawingPage(self.strength), SectionView(model)
        self.path, self._exported = PathBar(), dict[str, Any]()
        self._arrange()
        self.panels = Panels(self)
        self.commands = Menus(self).commands
        self.pages.currentChanged.connect(self._show_path)
        self.job_bar = JobBar(model.worker, model.cancel)
        self.statusBar().addPermanentWidget(JobBar(self.writer, keeps_room=False))
        self.statusBar().addPermanentWidget(self.job_bar)
        self.statusBar().addPermanentWidget(JobBar(self.design_panel.finishing.worker, keeps_room=False))
        self.writer.failed.connect(partial(questions.report, self))
        model.document.changed.connect(self._show_document)
        model.document.saved.connect(self._show_document)
        model.state_changed.connect(self.repaints.gather)
        model.cursor_moved.connect(self.repaints.hurry)
        self.scene_view.plotter.iren.add_observer("InteractionEvent", lambda *_: self.repaints.hurry())
        self.statusBar().addPermanentWidget(JobBar(self.strength.worker, keeps_room=False))
        self.strength.process_replaced.connect(self.tell)
        self.path.chosen.connect(self.go_to)
        model.document.replaced.connect(lambda: self.path.invitation.setVisible(False))
        self.results.pin.toggled.connect(self.pattern.pin)
        self.duty.chosen.connect(self._begin)
        self.duty.rated.connect(self.strength.foresee)
        self.duty.worker.busy_changed.connect(self.strength.hold_back)
        self.drive.show_bending.clicked.connect(self._show_bending)
        self.drawing.export.clicked.connect(self.export)
        model.document.replaced.connect(lambda: self.go_to("Pair") if self.place == "Duty" else None)
        model.pointed_at.connect(lambda text: self.statusBar().showMessage(text, 6000))
        for signal in (
            model.state_changed,
            self.strength.changed,
            self.drawing.changed,
            self.drawing.worker.busy_changed,
        ):
            signal.connect(self._show_path)
        self.panels.restore()

    def _arrange(self) -> None:
        self.flat_views = having(QTabWidget(), documentMode=True)
        for view, title in (
            (self.pattern, "Pattern"),
            (self.plots, "Plots"),
            (self.action, "Line of action"),
            (self.running_in, "Running-in"),
        ):
            self.flat_views.addTab(view, title)
        self.splitter, mesh, below = QSplitter(Qt.Orientation.Vertical), QWidget(), QSplitter()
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
            self.panels.scene_alone.setChecked(False)
        if place == "Export":
            self.export()
        else:
            self.pages.setCurrentWidget(self._places[place])
        if place in ("Pair", "Contact"):
            self.scene_view.switches["load"].setChecked(place == "Contact")
        self._show_path()

    def _show_bending(self) -> None:
        self.scene_view.switches["bending"].setChecked(True)
        self.go_to("Pair")

    def _begin(self, choice: Design | str) -> None:
        self.files.open(choice) if isinstance(choice, str) else self.files.start(choice)

    def tell(self, news: str) -> None:
        self.statusBar().showMessage(news, 15000)

    def _show_path(self) -> None:
        self.path.show_place(self.place)
        self.path.show_states(
            step_states(self.strength, self.drawing.is_current, self._exported == self.model.document.values)
        )

    def _show_document(self) -> None:
        document = self.model.document
        self.setWindowTitle(f"{document.title}[*] – gearmesh")
        self.setWindowModified(document.modified)
        self.commands["Undo"].setEnabled(document.can_undo)
        self.commands["Redo"].setEnabled(document.can_redo)

    def export(self) -> None:
        finish_typing()
        dialog = ExportDialog(self, self.strength)
        dialog.written.connect(lambda: setattr(self, "_exported", self.model.document.values))
        dialog.exec()
        dialog.deleteLater()
        self._show_path()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.panels.save()
        QSettings().setValue("dark", self.commands["Dark theme"].isChecked())
        self.recovery.close()
        self.shut_down()

    def shut_down(self) -> None:
        self.transport.play.setChecked(False)
        self.strength.close()  # first, so that its worker has nothing to wait for
        for worker in self.findChildren(Worker):
            worker.close()
        self.scene_view.close_plotter()
        if cutting := self.making.made.get("Tool path"):
            cutting.plotter.close()
