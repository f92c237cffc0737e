"""The main window: its panels, pages and menus."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QMenu,
    QMessageBox,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gearmesh.design.file import example_titles
from gearmesh.design.model import Design
from gearmesh.design.resources import RESOURCES

from .dialogs.export import ExportDialog
from .dialogs.files import Files, finish_typing
from .dialogs.manual import Manual
from .pages.action_view import ActionView
from .pages.capture import Capture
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
from .state.recovery import Recovery
from .state.repaints import GatheredRepaints
from .state.strength import Strength
from .state.worker import Worker
from .style import apply_style
from .widgets import questions
from .widgets.job_bar import JobBar
from .widgets.path_bar import PathBar
from .widgets.transport import Transport

Keys = QKeySequence.StandardKey
_MANUAL = {
    "Duty": "sizing.md",
    "Pair": "window.md",
    "Contact": "load.md",
    "Strength": "strength.md",
    "Drive": "drive.md",
    "Drawing": "drawings.md",
    "Making": "making.md",
    "Rack": "design-file.md#rack",
    "Calculators": "load.md#calculators",
}
_STUDY_ANCHORS = {"Correlation": "correlate", "Synthesis": "synthesize", "Tolerances": "tolerance"}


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
        self._manual: Manual | None = None
        self.commands: dict[str, QAction] = {}
        self._arrange()
        self._build_menus()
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
        self.strength.process_replaced.connect(self._tell)
        self.path.chosen.connect(self.go_to)
        model.document.replaced.connect(lambda: self.path.invitation.setVisible(False))
        self.results.pin.toggled.connect(self.pattern.pin)
        self.duty.chosen.connect(self._begin)
        self.duty.rated.connect(self.strength.foresee)
        self.duty.worker.busy_changed.connect(self.strength.hold_back)
        self.drive.show_bending.clicked.connect(self._show_bending)
        self.drawing.export.clicked.connect(self._export)
        model.document.replaced.connect(lambda: self.go_to("Pair") if self.place == "Duty" else None)
        model.pointed_at.connect(lambda text: self.statusBar().showMessage(text, 6000))
        for signal in (
            model.state_changed,
            self.strength.changed,
            self.drawing.changed,
            self.drawing.worker.busy_changed,
        ):
            signal.connect(self._show_path)
        self._restore()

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
        self.pages.currentChanged.connect(self._make_room)
        self._set_aside: list[QDockWidget] = []
        self._folded: list[QWidget] = []  # while the scene is alone
        self.setCentralWidget(self.pages)
        self.addToolBar(self.path)
        self.docks = [having(QDockWidget(title, self), objectName=title) for title in ("Design", "Results")]
        areas = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
        for dock, panel, area in zip(self.docks, (self.design_panel, self.results), areas, strict=True):
            dock.setWidget(panel)
            self.addDockWidget(area, dock)
        self.resizeDocks(self.docks, [300, 380], Qt.Orientation.Horizontal)
        self._first_layout = self.saveState()

    @property
    def place(self) -> str:
        name = next(name for name, page in self._places.items() if page is self.pages.currentWidget())
        return "Contact" if name == "Pair" and self.model.look.under_load else name

    def go_to(self, place: str) -> None:
        if place not in ("Pair", "Contact", "Export"):
            self._leave_the_scene()
        if place == "Export":
            self._export()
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

    def _tell(self, news: str) -> None:
        self.statusBar().showMessage(news, 15000)

    def _show_path(self) -> None:
        self.path.show_place(self.place)
        self.path.show_states(
            step_states(self.strength, self.drawing.is_current, self._exported == self.model.document.values)
        )

    def _make_room(self) -> None:
        """Pages with results of their own take the panels' place while they are open."""
        for dock in self._set_aside:
            dock.show()
        needed = {"Duty": 0, "Calculators": 0, "Drawing": 0, "Making": 0, "Studies": 1, "Strength": 1, "Drive": 1}.get(
            self.place, 2
        )
        self._set_aside = [dock for dock in self.docks[needed:] if not dock.isHidden()]
        for dock in self._set_aside:
            dock.hide()
        self._show_path()

    def _help(self) -> None:
        self._manual = self._manual or Manual(self)
        study = self.studies.tabText(self.studies.currentIndex())
        self._manual.turn_to(
            f"studies.md#{_STUDY_ANCHORS.get(study, study.lower())}" if self.place == "Studies" else _MANUAL[self.place]
        )

    def _command(self, menu: QMenu, text: str, run: Callable[[], Any], keys: Any = None) -> QAction:
        action = self.commands[text.replace("&", "").rstrip("…")] = menu.addAction(text)
        action.triggered.connect(lambda: run())
        if keys:
            action.setShortcuts(keys if isinstance(keys, list) else [keys])
        return action

    def _build_menus(self) -> None:
        files, document = self.files, self.model.document
        file, edit, view, about = (self.menuBar().addMenu(title) for title in ("&File", "&Edit", "&View", "&Help"))
        self._command(file, "&New from a duty…", partial(self.go_to, "Duty"), Keys.New)
        self._command(file, "&Open…", files.browse, Keys.Open)
        file.addMenu(files.recent_menu)
        gallery = file.addMenu("Open an e&xample")
        for name, title in example_titles().items():
            self.commands[name] = self._command(gallery, title, partial(files.open, name))
        file.addSeparator()
        self._command(file, "&Save", files.save, Keys.Save)
        self._command(file, "Save &as…", files.save_as, "Ctrl+Shift+S")
        file.addSeparator()
        self._command(file, "&Export…", self._export, "Ctrl+E")
        self._command(file, "Save the view as a &picture…", partial(self._capture, "PNG image (*.png)"), "Ctrl+P")
        self._command(file, "Save the view as an an&imation…", partial(self._capture, "GIF animation (*.gif)"))
        file.addSeparator()
        self._command(file, "&Quit", self.close, "Ctrl+Q")
        self._command(edit, "&Undo", partial(document.step, -1), Keys.Undo)
        self._command(edit, "&Redo", partial(document.step, 1), ["Ctrl+Shift+Z", "Ctrl+Y"])
        self._command(edit, "&Finish the wheels", self.design_panel.finishing.click, "Ctrl+Shift+F")
        self._command(edit, "&Mount the pair", self.drive.mount.click, "Ctrl+M")
        self._command(edit, "Ra&te the strength", self.strength.start, "Ctrl+R")
        automatic = self._command(
            edit, "Rate after each &edit", lambda: self.strength.follow_edits(automatic.isChecked())
        )
        having(automatic, checkable=True, checked=self.strength.by_itself)
        self._command(edit, "&Compute again", self.model.compute, "F5")
        view.addActions([self.transport.play, self.transport.back, self.transport.forward])
        view.addSeparator()
        for menu in self.scene_view.menus:
            view.addMenu(menu)
        view.addSeparator()
        view.addActions([dock.toggleViewAction() for dock in self.docks])
        self._command(view, "The &scene alone", self._show_scene_alone, "F11").setCheckable(True)
        self._command(view, "&Reset the layout", self._reset_layout)
        self._command(view, "&Dark theme", self._apply_theme, "Ctrl+D").setCheckable(True)
        self._command(about, "&Manual", self._help, "F1")
        self._command(about, "&About gearmesh", self._about)

    def _about(self) -> None:
        text = f"gearmesh {version('gearmesh')}: gear pairs on crossed shafts, after D. V. Ratov's model."
        questions.ask(self, text, questions.Button.Ok, QMessageBox.Icon.Information)

    def _apply_theme(self) -> None:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        self.model.restyle(colours=apply_style(application, self.commands["Dark theme"].isChecked()))

    def _show_scene_alone(self) -> None:
        """Or, the second time, all that was there before."""
        is_alone = self.commands["The scene alone"].isChecked()
        if is_alone:
            self.go_to(self.place if self.place == "Contact" else "Pair")
            self._folded = [
                each for each in (*self.docks, self.path, self.splitter.widget(1)) if each and not each.isHidden()
            ]
        for widget in self._folded:
            widget.setHidden(is_alone)

    def _leave_the_scene(self) -> None:
        if (alone := self.commands["The scene alone"]).isChecked():
            alone.trigger()

    def _reset_layout(self) -> None:
        self._leave_the_scene()
        self.restoreState(self._first_layout)
        self._share_height()

    def _share_height(self) -> None:
        self.splitter.setSizes([5600, 4400] if self.height() < 900 else [6200, 3800])

    def _restore(self) -> None:
        settings: Any = QSettings()
        self.resize(self.screen().availableSize().boundedTo(QSize(1760, 1040)))
        if self.height() == self.screen().availableSize().height():  # or the title would push the status bar off it
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._share_height()  # and no more: Qt crashes if the docks of an unseen, maximised window are restored twice
        for name, restore in (
            ("geometry", self.restoreGeometry),
            ("docks", self.restoreState),
            ("splitter", self.splitter.restoreState),
        ):
            if settings.contains(name):
                restore(settings.value(name))
        self.flat_views.setCurrentIndex(settings.value("flat_view", 0, int))
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.commands["Dark theme"].setChecked(settings.value("dark", system_is_dark, bool))
        self._apply_theme()

    def _show_document(self) -> None:
        document = self.model.document
        self.setWindowTitle(f"{document.title}[*] – gearmesh")
        self.setWindowModified(document.modified)
        self.commands["Undo"].setEnabled(document.can_undo)
        self.commands["Redo"].setEnabled(document.can_redo)

    def _export(self) -> None:
        finish_typing()
        dialog = ExportDialog(self, self.strength)
        dialog.written.connect(lambda: setattr(self, "_exported", self.model.document.values))
        dialog.exec()
        dialog.deleteLater()
        self._show_path()

    def _capture(self, file_kind: str) -> None:
        def done(path: Path) -> None:
            self.statusBar().showMessage(f"Wrote {path}", 8000)

        if path := questions.ask_save_path(self, self.model.document.title, file_kind):
            self.transport.play.setChecked(False)
            self.pages.setCurrentIndex(0)
            Capture(self.scene_view, self.writer, path, done)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self._leave_the_scene()
        self.pages.setCurrentIndex(0)
        for name, value in {
            "geometry": self.saveGeometry(),
            "docks": self.saveState(),
            "splitter": self.splitter.saveState(),
            "flat_view": self.flat_views.currentIndex(),
            "dark": self.commands["Dark theme"].isChecked(),
        }.items():
            QSettings().setValue(name, value)
        self.recovery.close()
        self.shut_down()

    def shut_down(self) -> None:
        self.transport.play.setChecked(False)
        self.strength.process.close()  # first, so that its worker has nothing to wait for
        for worker in self.findChildren(Worker):
            worker.close()
        self.scene_view.close_plotter()
