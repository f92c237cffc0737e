from functools import partial

from PySide6.QtCore import Qt

from gearmesh.views import theme
from gearmesh.wear import worn_mesh
from support import colour_share


def test_the_tab_leads_to_a_running_in_whose_pattern_grows(user, monkeypatch):
    monkeypatch.setattr(worn_mesh, "load_solved", partial(worn_mesh.load_solved, positions=6))
    model, view = user.window.model, user.window.running_in
    user.window.flat_views.setCurrentWidget(view)
    assert "No depth" in view.hint.text()
    user.click(view.button)
    assert model.document.values["load.running_in"] == 0.008 and model.look.under_load
    model.restyle(indicator="peak_pressure")
    user.type("load.running_in", "0.003")
    assert "Load is off" in view.hint.text()

    model.shapes_changed.connect(model.cancel, Qt.ConnectionType.QueuedConnection)  # once the load is shown
    user.click(view.button)
    user.settle()
    loaded, pressure = model.loaded, user.figure("Peak pressure")
    assert user.figure("Rated pressure") == [f"{loaded.rated_pressure:.0f}"]
    assert loaded and not model.markings and view.hint.text() == "Cancelled."
    model.shapes_changed.disconnect(model.cancel)
    user.click(view.button)
    user.settle()
    assert model.loaded is loaded and user.figure("Depth worn") == ["0.0", "3.0"]
    assert view.reading.text() == "Run in by 3.0 µm" and f"{pressure[0]} MPa" in view.captions[1].text()

    light, full = (colour_share(user.pixels(chart), theme.COMPOUND) for chart in view.charts)
    view.slider.setValue(0)
    assert view.reading.text() == "As cut"
    assert 0.01 < colour_share(user.pixels(view.charts[0]), theme.COMPOUND) < light < full
    user.type("load.running_in", "", wait=False)
    assert not view.slider.isVisible() and "No depth" in view.hint.text()
