"""Turning the pair by dragging one of its wheels. A drag on anything else moves the camera."""

from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QMouseEvent

from gearmesh.geometry.vectors import Array
from gearmesh.views.scene.stage import Scene

from ..state.model import Model

_STEP = 1e-3  # radians of the pinion
_SLOWEST = 8.0  # pixels for a pitch, where a wheel is taken near its axis


class WheelDrag(QObject):
    def __init__(self, plotter: Any, scene: Scene, model: Model) -> None:
        super().__init__(plotter)
        self._plotter = plotter
        self._scene = scene
        self._model = model
        self._way: Array | None = None  # the pixels by which the place that is held moves in a pitch
        self._last = np.zeros(2)
        plotter.installEventFilter(self)

    def _pixel(self, event: QMouseEvent) -> Array:
        """As VTK counts, from the bottom."""
        at = event.position()
        return np.asarray(self._plotter.devicePixelRatioF() * np.array([at.x(), self._plotter.height() - at.y()]))

    def _on_screen(self, point: Array) -> Array:
        renderer = self._scene.renderer
        renderer.SetWorldPoint(*point)
        renderer.WorldToDisplay()
        return np.array(renderer.GetDisplayPoint()[:2])

    def _way_at(self, pixel: Array) -> Array | None:
        from vtkmodules.vtkRenderingCore import vtkCellPicker

        scene = self._scene
        if not (scene.shapes and scene.renderer.IsInViewport(*pixel.astype(int))):
            return None
        picker = vtkCellPicker()
        picker.PickFromListOn()
        wheels = [scene.actors["wheels", body] for body in (0, 1)]
        for wheel in wheels:
            picker.AddPickList(wheel)
        if not picker.Pick(pixel[0], pixel[1], 0, scene.renderer):
            return None
        body = int(picker.GetActor() is wheels[1])
        solved = scene.shapes.solved
        step = _STEP * (solved.pair.speed_ratio if body else 1.0)
        point = np.array([*picker.GetPickPosition(), 1])
        moved = solved.pair.pose(body, step) @ np.linalg.solve(solved.pair.pose(body, 0.0), point)
        return (self._on_screen(moved) - self._on_screen(point)) * solved.driving.pitch / _STEP

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        pixel = self._pixel(event)
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if event.type() == QEvent.Type.MouseButtonPress and is_plain:
            self._way = self._way_at(pixel)
        if (way := self._way) is None:
            return False
        if event.type() == QEvent.Type.MouseMove:
            self._model.advance(float((pixel - self._last) @ way / max(float(way @ way), _SLOWEST**2)))
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._way = None
        self._last = pixel
        return True
