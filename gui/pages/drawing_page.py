"""The three sheets, as they will print."""

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QPixmap, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QHBoxLayout, QPushButton, QTabBar, QVBoxLayout, QWidget

from gearmesh.design.findings import Finding
from gearmesh.design.model import Design
from gearmesh.design.progress import Progress
from gearmesh.meshing.solved import check_whole_teeth, solve_contacts

from ..qt import having, plain_label, timer
from ..state.apart import apart
from ..state.strength import Strength
from ..state.worker import Worker
from ..widgets.job_bar import JobBar
from ..widgets.remarks import Remarks
from .steps import why_not_sound

if TYPE_CHECKING:
    from gearmesh.analysis.rating import Rating

_DPI, _ZOOM = 160, 1.25


def _pictures(design: Design, rating: "Rating | None", progress: Progress) -> tuple[dict[str, bytes], list[Finding]]:
    from gearmesh.export.drawing.sheets import pictures

    return pictures(check_whole_teeth(solve_contacts(design)), rating, _DPI, progress)


def _images(design: Design, rating: "Rating | None", progress: Progress) -> tuple[list[QImage], list[Finding]]:
    sheets, found = apart(partial(_pictures, design, rating), progress)
    return [QImage.fromData(each) for each in sheets.values()], found


class _Sheet(QGraphicsView):
    def __init__(self) -> None:
        super().__init__()
        having(self, accessibleName="The sheet", dragMode=QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.setScene(QGraphicsScene(self))
        self.item = self.scene().addPixmap(QPixmap())
        self._image = QImage()
        self._zoom = 1.0

    def show_image(self, image: QImage) -> None:
        self._image = image
        self.zoom(1.0)

    def zoom(self, times: float) -> None:
        """The picture is scaled once and smoothly, since thin lines would drop out of a quick one."""
        self._zoom, density = min(max(self._zoom * times, 1.0), 5.0), self.devicePixelRatioF()
        size = self.maximumViewportSize() * (0.99 * self._zoom * density)
        shown = (
            QImage()
            if self._image.isNull()
            else self._image.scaled(
                size, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
        )
        shown.setDevicePixelRatio(density)
        middle = self.mapToScene(self.viewport().rect().center()) * times
        self.item.setPixmap(QPixmap.fromImage(shown))
        self.setSceneRect(self.item.boundingRect())
        self.centerOn(middle)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_ZOOM ** (event.angleDelta().y() / 120))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.zoom(_ZOOM if event.text() == "+" else 1 / _ZOOM) if event.text() in ("+", "-") else super().keyPressEvent(
            event
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._zoom == 1:
            self.zoom(1.0)


class DrawingPage(QWidget):
    changed = Signal()

    def __init__(self, strength: Strength) -> None:
        super().__init__()
        self.strength, self.worker, self.remarks, self.sheet = strength, Worker(self), Remarks(), _Sheet()
        self.images: list[QImage] = []
        self._drawn: Any = None  # what the images are of, or are being drawn of
        self.tabs = having(QTabBar(), accessibleName="Sheet")
        self.export = QPushButton("Export…")
        for title in ("Pinion", "Wheel", "Assembly"):
            self.tabs.addTab(title)
        column = QVBoxLayout(self)
        top = QHBoxLayout()
        for widget in (self.tabs, self.export, plain_label("Scroll, + or − to zoom.", "faint", False)):
            top.addWidget(widget)
        top.addStretch()
        top.addWidget(JobBar(self.worker, self._cancel))
        column.addLayout(top)
        column.addWidget(self.remarks)
        column.addWidget(self.sheet, 1)
        self._later = timer(self, 300, self._draw)
        self.tabs.currentChanged.connect(self._show_sheet)
        self.worker.failed.connect(lambda error: self.remarks.show_remarks([("problem", str(error))]))
        strength.model.document.changed.connect(self._outdate)
        strength.changed.connect(self._later.start)

    @property
    def is_current(self) -> bool:
        return bool(self.images) and self._drawn[1] is self.strength.rating and not self.worker.busy

    def _outdate(self) -> None:
        self.worker.cancel()
        self.images = []
        self._drawn = None
        self._show_sheet()

    def _cancel(self) -> None:
        self._outdate()
        self.remarks.show_remarks([("note", "Cancelled. The sheets are drawn when you come back to this page.")])

    def showEvent(self, event: QShowEvent) -> None:
        self._later.start()

    def _draw(self) -> None:
        model, rating = self.strength.model, self.strength.rating
        if (
            self.isVisible()
            and model.complete
            and model.solved
            and self._drawn != (wanted := (model.solved.pair.design, rating))
        ):
            self._drawn = wanted
            self.remarks.show_remarks([("note", "Drawing…")])
            self.worker.start(partial(_images, *wanted), self._show)

    def _show(self, outcome: tuple[list[QImage], list[Finding]]) -> None:
        self.images, found = outcome
        waits = [("note", "The sheets are drawn again when the rating is in.")] * (
            self.strength.coming and not self.strength.rating
        )
        found = [each for each in found if each.kind != "overloaded"]
        self.remarks.show_findings(found, [*waits, *why_not_sound(self.strength)])
        self._show_sheet()

    def _show_sheet(self) -> None:
        self.sheet.show_image(self.images[self.tabs.currentIndex()] if self.images else QImage())
        self.changed.emit()
