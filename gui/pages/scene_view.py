"""The 3D view with its switches."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from gearmesh.views.scene.camera import VIEWS
from gearmesh.views.scene.stage import COLOURINGS, GLASS, LAYERS, Look, Scene
from gearmesh.views.sheets.pattern import Pattern
from gearmesh.views.sheets.readings import flank_reading, on_the_flank

from ..qt import having, plain_label, timer
from ..state.model import Model
from ..widgets.plotter import quiet_plotter
from ..widgets.turning import WheelDrag
from .plots_view import indicator_box

_OPACITIES = {"Solid": 1.0, "Transparent": GLASS, "Hidden": 0.0}
_HOVER = 60  # ms for which the pointer rests before a flank is read
_WHOLE_PAIR = 0.44  # of the width
_AT_REST = 400  # ms without movement, after which edges are smoothed


def _from_close(look: Look) -> Look:
    """With the wheel cut away, and nothing that would stand before the flanks."""
    layers = look.layers - {"axes", "pitch", "axoids", "rollers", "projection", "shafts", "bearings", "bending"}
    return replace(look, layers=layers, opacity=(1.0, 0.0), section=False, follow=False)


class SceneView(QWidget):
    _outdated = Signal()

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        name = "The pair in 3D, and beside it the pinion's flanks in mesh"
        self.plotter = quiet_plotter(name, shape=(1, 2), border=False)
        self.scene, self.close_up = Scene(self.plotter), Scene(self.plotter, 1)
        self._arrange_panes(True)
        self.scene.renderer.add_axes(viewport=(0.76, 0.74, 1, 1), label_size=(0.35, 0.14))
        self._drag = WheelDrag(self.plotter, self.scene, model)
        self._hover = timer(self, _HOVER, self._read_flank)
        self.plotter.iren.add_observer("MouseMoveEvent", lambda *_: self._hover.start())
        self.switches: dict[str, QAction] = {}
        self.menus = [self._view_menu(), self._layer_menu(), self._wheel_menu()]
        self.colour_by = indicator_box(COLOURINGS, model.look.indicator)
        self.colour_by.activated.connect(lambda: model.restyle(indicator=self.colour_by.currentData()))
        self.stale = plain_label("Out of date", "problem", wrap=False)
        self.stale.hide()

        bar = QHBoxLayout()
        column = QVBoxLayout(self)
        for menu in self.menus:
            button = having(QToolButton(), text=menu.title(), popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setMenu(menu)
            bar.addWidget(button)
        for name in ("section", "follow", "load"):
            bar.addWidget(button := QToolButton())
            button.setDefaultAction(self.switches[name])
        bar.addWidget(self.stale)
        bar.addStretch()
        bar.addWidget(plain_label("Colour", "faint", False))
        bar.addWidget(self.colour_by, 2)
        self.colour_by.setMaximumWidth(260)
        self.colour_by.setAccessibleName("Colour")
        bar.setContentsMargins(4, 3, 4, 3)
        bar.setSpacing(4)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(bar)
        column.addWidget(self.plotter, 1)

        # Any number of changes in one turn of the event loop make one frame.
        self._frame = timer(self, 0, self._draw)
        self._rest = timer(self, _AT_REST, self._draw_well)
        self._new_design = True
        self.plotter.iren.add_observer("StartInteractionEvent", lambda *_: self._draw_cheaply())
        self.plotter.iren.add_observer("EndInteractionEvent", lambda *_: self._rest.start())
        model.document.replaced.connect(lambda: setattr(self, "_new_design", True))
        for signal in (model.shapes_changed, model.cursor_moved, model.look_changed):
            signal.connect(self._frame.start)
        # Any repaint passes the whole window through GL. Queued, a frame is drawn ahead of the repaints that the same
        # change causes in other views, and one serves them all; the timer would come after them.
        model.cursor_moved.connect(self._outdated)
        model.shapes_changed.connect(self._outdated)
        self._outdated.connect(self._draw_early, Qt.ConnectionType.QueuedConnection)
        model.state_changed.connect(self._say_if_stale)

    def _say_if_stale(self) -> None:
        """An edit soon catches up. Another design's wheels must not pass for this one's meanwhile."""
        model = self.model
        shows_another = self._new_design and self.scene.shapes is not None
        self.stale.setVisible(not model.complete and (shows_another or not model.is_at_work))

    def _switch(self, menu: QMenu, name: str, text: str, checked: bool, changed: Any) -> QAction:
        action = self.switches[name] = QAction(text, self, checkable=True, checked=checked)
        action.toggled.connect(changed)
        menu.addAction(action)
        return action

    def _view_menu(self) -> QMenu:
        menu = QMenu("Camera", self)
        model = self.model
        for number, (name, text) in enumerate(VIEWS.items(), 1):
            self.switches[f"view_{name}"] = menu.addAction(text, f"Ctrl+{number}", partial(self.look_from, name))
        menu.addSeparator()
        self._switch(menu, "follow", "Follow", False, lambda on: model.restyle(follow=on)).setToolTip(
            "The camera follows the contact"
        )
        self._switch(menu, "section", "Section", False, self._cut).setToolTip(
            "Cut both wheels through the contact, square to the tooth"
        )
        return menu

    def _layer_menu(self) -> QMenu:
        menu = QMenu("Show", self)
        model = self.model
        for name, text in LAYERS.items():
            self._switch(menu, name, text, name in model.look.layers, partial(self._show_layer, name))
        menu.addSeparator()
        load = self._switch(menu, "load", "Load", False, self._switch_load)
        having(load, shortcut=QKeySequence("Ctrl+L"), toolTip="Solve the contact under load, and show it (Ctrl+L)")
        model.look_changed.connect(self._follow_look)
        self._switch(menu, "close_up", "Close view of the flanks", True, self._arrange_panes)
        self._switch(menu, "see_through", "Contact through the wheels", False, lambda on: model.restyle(see_through=on))
        return menu

    def _wheel_menu(self) -> QMenu:
        menu = QMenu("Wheels", self)
        for body, name in enumerate(("Pinion", "Wheel")):
            group = QActionGroup(menu)
            menu.addSeparator()
            for text, opacity in _OPACITIES.items():
                label = f"{name} {text.lower()}"
                group.addAction(
                    self._switch(
                        menu, label, label, opacity == self.model.look.opacity[body], partial(self._fade, body, opacity)
                    )
                )
        return menu

    def _arrange_panes(self, both: bool) -> None:
        self.scene.renderer.SetViewport(0, 0, _WHOLE_PAIR if both else 1, 1)
        self.close_up.renderer.SetViewport(_WHOLE_PAIR if both else 0.999, 0, 1, 1)
        self.close_up.renderer.SetDraw(both)
        self._refit = True
        self.model.look_changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refit = True
        self._frame.start()

    def _read_flank(self) -> None:
        from vtkmodules.vtkRenderingCore import vtkCellPicker

        x, y = self.plotter.iren.get_event_position()
        shapes = self.scene.shapes
        text = ""
        scene = self.close_up if self.close_up.renderer.IsInViewport(x, y) else self.scene
        picker = vtkCellPicker()
        if not (shapes and shapes.solved.bodies) or QApplication.mouseButtons() != Qt.MouseButton.NoButton:
            return
        wheels = [scene.actors["wheels", body] for body in (0, 1)]
        picker.PickFromListOn()
        for actor in wheels:
            picker.AddPickList(actor)
        if picker.Pick(x, y, 0, scene.renderer):
            body = int(picker.GetActor() is wheels[1])
            point = np.linalg.solve(wheels[body].user_matrix, [*picker.GetPickPosition(), 1])[:3]
            if place := on_the_flank(pattern := Pattern(shapes.solved, body), shapes.solved.pair.mirror[:, 0] * point):
                text = flank_reading(
                    pattern, *place, self.model.look.indicator, shapes.loaded if self.model.look.under_load else None
                )
        self.model.pointed_at.emit(text)

    def _switch_load(self, on: bool) -> None:
        if on != self.model.look.under_load:
            self.model.restyle(indicator="loaded_pressure" if on else "peak_pressure")

    def _follow_look(self) -> None:
        self.switches["load"].setChecked(self.model.look.under_load)
        self.colour_by.setCurrentIndex(self.colour_by.findData(self.model.look.indicator))

    def _show_layer(self, name: str, shown: bool) -> None:
        layers = self.model.look.layers
        self.model.restyle(layers=layers | {name} if shown else layers - {name})

    def _fade(self, body: int, opacity: float, chosen: bool) -> None:
        if chosen:
            pinion, wheel = self.model.look.opacity
            self.model.restyle(opacity=(pinion, opacity) if body else (opacity, wheel))

    def _cut(self, on: bool) -> None:
        self.model.restyle(section=on)
        self.look_from("section" if on else "overview")

    def look_from(self, view: str) -> None:
        self.scene.view(view)
        self._frame.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._frame.start()

    def _draw_cheaply(self) -> None:
        self._rest.stop()
        self._smooth(False)

    def _smooth(self, on: bool) -> None:
        for scene in (self.scene, self.close_up):
            scene.renderer.SetUseFXAA(on)

    def _draw_early(self) -> None:
        if self._frame.isActive():
            self._frame.stop()
            self._draw()

    def _draw(self) -> None:
        model, scene = self.model, self.scene
        if not self.isVisible():
            return
        scene.pitches_passed = model.pitches_passed
        scene.angle = model.cursor
        close = self.close_up
        close.pitches_passed = model.pitches_passed
        close.angle = model.cursor
        if model.shapes and model.shapes is not scene.shapes:
            before = scene.shapes
            scene.look = model.look
            close.look = _from_close(model.look)
            scene.show(model.shapes, model.cursor)
            close.show(model.shapes, model.cursor)
            self._refit = True
            if self._new_design or (before and not model.shapes.frames_like(before)):
                scene.view("section" if model.look.section else "overview")
            self._new_design = False
        elif model.look is not scene.look:
            scene.restyle(model.look)
            close.restyle(_from_close(model.look))
        else:
            scene.turn_to(model.cursor)
            close.turn_to(model.cursor)
        if self._refit and close.shapes:
            self._refit = False
            close.view("flanks")
        self._draw_cheaply()
        self.plotter.render()
        self._rest.start()

    def _draw_well(self) -> None:
        self._smooth(True)
        self.plotter.render()

    def picture(self) -> Any:
        """The view as it stands, as an array of pixels."""
        self._draw()
        self._draw_well()
        return self.plotter.screenshot(return_img=True)

    def close_plotter(self) -> None:
        """Left to the garbage collector, VTK can crash at exit on a real GPU."""
        for clock in (self._frame, self._rest, self._hover):
            clock.stop()
        self.hide()
        self.plotter.close()
