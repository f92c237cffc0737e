"""The window's answers to the hand, and its steps for a drive and its making."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import gearmesh
from gearmesh.contact.elastic_mesh import forget_meshes


def test_the_loaded_pattern_follows_a_slider_that_is_held_and_is_exact_once_it_is_let_go(start):
    user = start("spur")
    window, model = user.window, user.window.model
    window.go_to("Contact")
    user.until(lambda: model.loaded)
    before, slider = model.loaded.rated_pressure, window.pattern.torque
    user.click(window.results.pin)
    slider.setSliderDown(True)
    for notches in (-10, -30, -50):
        slider.setValue(notches)
    user.until(lambda: model.rough and model.rough.torque == 100)
    assert model.rough.rated_pressure < 0.9 * before and window.pattern.pinned.isVisible()
    slider.setSliderDown(False)
    user.until(lambda: model.loaded and model.loaded.torque == 100)
    assert model.rough is None
    model.document.step(-1)
    assert model.document.values["load.torque"] == 200


def test_a_measurement_is_shown_and_can_be_applied_and_a_tool_path_is_laid(start, tmp_path):
    user = start("spur")
    window = user.window
    points = gearmesh.export_wheels(window.model.document.design(), tmp_path, format="xyz")[0]
    window.go_to("Making")
    cutting = window.making.made["Tool path"]
    cutting.fields["scallop"].show_value(0.05)
    cutting.run()
    user.until(lambda: cutting.result)
    assert "has not run on a machine" in cutting.view.remarks.text and cutting.write.isEnabled()
    window.making.setCurrentIndex(1)
    page = window.making.made["Measure"]
    page.fields["points"].show_value(str(points))
    page.run()
    user.until(lambda: page.result)
    assert "The wheel is within its tolerances." in page.view.remarks.text
    assert {drawn.limits for drawn in page.sheet.figures[:-1]} == {(-1, 1)}  # not the rounding, blown up
    user.click(page.apply)
    user.until(lambda: window.model.complete)
    assert window.model.solved.pair.measured[0] and not cutting.write.isEnabled()
    assert window.path.states["Making"] == "sound"

    crowned = window.model.design.with_values({"pinion.measured": None, "pair.crowning": (0.08, 0)})
    (spoilt, _) = gearmesh.export_wheels(crowned, tmp_path / "spoilt", format="xyz")
    window.model.document.edit({"pinion.measured": str(spoilt)})
    user.until(lambda: window.model.complete)
    assert window.path.states["Making"] == "warned"


def test_the_wheels_of_the_last_design_are_marked_until_those_of_the_next_are_built(user):
    window, model = user.window, user.window.model
    window.scene_view.picture()
    model.document.open("spur")
    assert window.scene_view.stale.isVisible()
    user.until(lambda: model.complete)
    assert not window.scene_view.stale.isVisible()


def test_dragging_a_wheel_turns_the_pair_and_f11_leaves_the_scene_alone(user):
    window, model = user.window, user.window.model
    view = window.scene_view
    window.commands["The scene alone"].trigger()
    user.until(lambda: view.width() > 0.95 * window.width() and view.height() > 0.7 * window.height())
    view.picture()
    pinion = view.scene.actors["wheels", 0]
    x, y = view._drag._on_screen([*pinion.center, 1]) / view.plotter.devicePixelRatioF()
    at = QPoint(int(x), int(view.plotter.height() - y))
    before = model.cursor, model.pitches_passed, view.scene.renderer.GetActiveCamera().GetPosition()
    QTest.mousePress(view.plotter, Qt.MouseButton.LeftButton, pos=at)
    QTest.mouseMove(view.plotter, at + QPoint(12, 0))
    QTest.mouseRelease(view.plotter, Qt.MouseButton.LeftButton, pos=at + QPoint(12, 0))
    assert (model.cursor, model.pitches_passed) != before[:2]
    assert view.scene.renderer.GetActiveCamera().GetPosition() == before[2]
    window.go_to("Strength")
    assert window.path.isVisible()


@pytest.mark.long
def test_nothing_is_solved_twice(start, monkeypatch):
    """The safeties come before the permissible torque, Contact borrows the rating's wheels, and undo remembers."""
    user = start("helical-stage")
    window, model, strength = user.window, user.window.model, user.window.strength
    verdicts = []
    strength.changed.connect(lambda: verdicts.append(strength.verdict[1]))
    strength.start()
    user.until(lambda: strength.rating)
    assert any("permissible torque and any warnings follow" in verdict for verdict in verdicts)

    forget_meshes()
    monkeypatch.delattr("gearmesh.elasticity.tooth_model._build")
    window.go_to("Contact")
    user.until(lambda: model.loaded)
    rating, loaded = strength.rating, model.loaded
    user.type("load.speed", "700", wait=False)
    model.document.step(-1)
    assert strength.rating is rating and model.loaded is loaded
