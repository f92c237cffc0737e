"""Saving the 3D view as a picture or an animation."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog

from gearmesh.design.progress import Progress
from gearmesh.views.scene.film import frame_count, write_pictures
from gearmesh.views.scene.shapes import Shapes
from gearmesh.views.scene.stage import Look

from ..qt import having
from ..state.worker import Worker
from .scene_view import SceneView


def _write(frames: list[Any], path: Path, progress: Progress) -> Path:
    progress(0.5, f"Writing {path.name}")
    write_pictures(frames, path)
    return path


def _write_scene(shapes: Shapes, look: Look, angle: float, path: Path, progress: Progress) -> Path:
    from gearmesh.views.scene.gltf import write_gltf  # slow to load

    progress(0.5, f"Writing {path.name}")
    write_gltf(shapes, look, angle, path)
    return path


def save_view(view: SceneView, worker: Worker, path: Path, done: Any) -> None:
    """In the format that the name ends in. `done` is given the path."""
    model = view.model
    if path.suffix.lower() != ".glb":
        Capture(view, worker, path, done)
    elif model.shapes:
        worker.start(partial(_write_scene, model.shapes, model.look, model.cursor, path), done)


class Capture(QObject):
    """Frames are drawn one a turn of the event loop, since only the window's thread may touch the view."""

    def __init__(self, view: SceneView, worker: Worker, path: Path, done: Any) -> None:
        super().__init__(view)
        self._view = view
        self._worker = worker
        self._path = path
        self._done = done
        self._frames: list[Any] = []
        self._count = frame_count(path)
        self._dialog = having(
            QProgressDialog("Drawing the frames", "Cancel", 0, self._count, view), minimumDuration=300
        )
        self._dialog.setWindowModality(Qt.WindowModality.WindowModal)
        self._next()

    def _next(self) -> None:
        if self._dialog.wasCanceled() or not self._view.isVisible():
            self._dialog.deleteLater()
            return
        self._frames.append(self._view.picture())
        if self._count > 1:
            self._view.model.advance(1 / self._count)
        self._dialog.setValue(len(self._frames))
        if len(self._frames) < self._count:
            QTimer.singleShot(0, self, self._next)
            return
        self._dialog.deleteLater()
        frames = self._frames
        self._frames = []
        self._worker.start(lambda progress: _write(frames, self._path, progress), self._done)
