"""The main window: how its parts are wired, and how it closes."""

from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from gearmesh.design.model import Design

from .frame import Frame
from .menus import Menus
from .panels import Panels
from .qt import having
from .state.rating_process import RatingProcess
from .state.recovery import Recovery
from .state.worker import Worker
from .widgets import questions
from .widgets.job_bar import JobBar


class Window(Frame):
    def __init__(self, rating_process: RatingProcess) -> None:
        super().__init__(rating_process)
        having(self, acceptDrops=True)
        model = self.model
        self.recovery = Recovery(model.document)
        self.panels = Panels(self)
        self.commands = Menus(self, self.panels).commands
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

    def _show_bending(self) -> None:
        self.scene_view.switches["bending"].setChecked(True)
        self.go_to("Pair")

    def _begin(self, choice: Design | str) -> None:
        self.files.open(choice) if isinstance(choice, str) else self.files.start(choice)

    def _show_document(self) -> None:
        document = self.model.document
        self.setWindowTitle(f"{document.title}[*] – gearmesh")
        self.setWindowModified(document.modified)
        self.commands["Undo"].setEnabled(document.can_undo)
        self.commands["Redo"].setEnabled(document.can_redo)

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
