"""A PyVista view that behaves in the window."""

from typing import Any

from pyvistaqt import QtInteractor


def quiet_plotter(name: str, **options: Any) -> Any:
    """It draws only when it is told to, and takes no keys or dropped files. `name` is for a screen reader."""
    # Never a native window of its own: with no compositor, closed menus would stay painted over the panels.
    plotter: Any = QtInteractor(None, multi_samples=0, auto_update=False, **options)
    plotter.setAcceptDrops(False)
    plotter.setMinimumHeight(140)
    plotter.iren.clear_key_event_callbacks()  # PyVista's own keys would close or restyle the view
    plotter.iren.interactor.RemoveObservers("CharEvent")
    plotter.setAccessibleName(name)
    return plotter
