import csv

import numpy as np
import pytest
from PIL import Image, ImageChops
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

import gearmesh
from gearmesh.views import theme
from gearmesh.views.scene.stage import LAYERS
from support import analysis, colour_share, quick_first


def place_of(pixels, colour):
    rows, columns = np.nonzero(
        np.abs(pixels.astype(int) - Image.new("RGB", (1, 1), colour).getpixel((0, 0))).max(axis=-1) < 30
    )
    return columns.mean(), rows.mean()


@pytest.mark.parametrize("names", quick_first([("herringbone", "hypoid-90", "spur")], [tuple(gearmesh.examples())]))
def test_every_example_is_drawn_and_fits_a_small_screen(user, names):
    for name in names:
        user.window.commands[name].trigger()
        user.settle()
        scene = user.pixels(user.window.scene_view.plotter)
        assert min(colour_share(scene, theme.WHEELS[0], 60), colour_share(scene, theme.WHEELS[1], 90)) > 0.003
        assert colour_share(scene, theme.INTERFERENCE) == 0
        assert colour_share(user.pixels(user.window.pattern), theme.INSTANT) > 1e-4
        assert user.figure("Teeth") == [str(count) for count in analysis(name).geometry["teeth"]]
        distance = "Offset" if analysis(name).design.pair.is_tapered else "Center distance"
        assert user.figure(distance) == [f"{analysis(name).geometry['center_distance']:.4f}"]
        least = user.window.minimumSizeHint()
        assert least.width() <= 1366
        assert least.height() <= 700


def test_scrubbing_moves_the_pattern_the_wheels_and_the_plots_together(user):
    window, slider = user.window, user.window.transport.slider
    slider.setValue(300)
    before, scene = (
        place_of(user.pixels(window.pattern.charts[0]), theme.INSTANT),
        user.pixels(window.scene_view.plotter),
    )
    QTest.keyClick(slider, Qt.Key.Key_PageUp)
    assert before[0] - place_of(user.pixels(window.pattern.charts[0]), theme.INSTANT)[0] > 10
    assert (user.pixels(window.scene_view.plotter) != scene).mean() > 0.01
    wheel = window.scene_view.scene.actors["wheels", 1].user_matrix
    assert np.arctan2(wheel[1, 0], wheel[0, 0]) == pytest.approx(window.model.cursor / 2 - 0.12 / 80)

    window.flat_views.setCurrentWidget(window.plots)
    user.settle()
    (plot := window.plots.plots[0]).choice.setCurrentIndex(plot.choice.findData("k_v"))
    chart = plot.chart
    user.painted()
    spot = chart.mapFromScene(chart.getViewBox().mapViewToScene(QPointF(5.0, 0.0307)))
    QTest.mouseClick(chart.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert window.transport.reading.text().startswith(("Pinion +4.", "Pinion +5."))
    assert plot.line.value() == pytest.approx(5, abs=0.3)
    assert "head 0.03064" in plot.reading.text()


def test_playing_runs_on_past_the_watched_tooth_without_a_jump(user):
    model, angles = user.window.model, []
    model.cursor_moved.connect(lambda: angles.append(model.cursor / model.solved.driving.pitch + model.pitches_passed))
    user.window.transport.speed.setCurrentIndex(4)
    user.press("Ctrl+Space")
    user.until(lambda: model.pitches_passed)
    user.press("Ctrl+,")
    assert not user.window.transport.play.isChecked()
    assert 0 < np.diff(angles)[:-1].min() <= np.diff(angles).max() <= 0.3 + 1e-9
    assert angles[-1] - angles[-2] == pytest.approx(-1 / 24)


def test_an_error_slider_moves_the_pattern_and_is_one_step_of_undo(start):
    user = start()
    user.window.model.document.edit({"rack.name": "jb-929"})
    user.settle()
    slider, chart = user.window.pattern.sliders["center_distance"], user.window.pattern.charts[0]
    height = place_of(user.pixels(chart), theme.INSTANT)[1]
    slider.setSliderDown(True)
    for notch in (10, 20, 40):
        slider.setValue(notch)
    slider.setSliderDown(False)
    user.settle()
    moved = analysis("parallel", rack__name="jb-929", errors__center_distance=0.08).mid_face["head"]
    assert float(user.figure("Profile angle v")[0]) == pytest.approx(moved["profile_angle"], abs=0.01)
    assert place_of(user.pixels(chart), theme.INSTANT)[1] > height + 3
    user.window.commands["Undo"].trigger()
    user.settle()
    assert (user.figure("Profile angle v"), slider.value()) == (["30"], 0)


@pytest.mark.long
def test_every_switch_changes_the_picture(start):
    user = start("hyperboloid-45")
    view = user.window.scene_view
    view.switches["Pinion transparent"].trigger()
    for name in [
        *(set(LAYERS) - {"interference", "shafts", "bearings", "bending"}),  # this pair has none of them
        "see_through",
        "section",
        "Wheel hidden",
        "view_xoz",
        "view_contact",
    ]:
        before = view.picture()
        view.switches[name].trigger()
        assert (view.picture() != before).any(axis=-1).sum() > 20, name
        if name in LAYERS:
            view.switches[name].trigger()
    view.switches["follow"].trigger()
    user.window.transport.slider.setValue(800)
    user.settle()
    assert view.plotter.camera.focal_point == pytest.approx(view.scene.touches[0].point)


def test_the_switches_of_a_mounted_pair_change_the_picture(start):
    view = start("hypoid-reducer").window.scene_view
    for name in ("shafts", "bearings", "bending"):
        before = view.picture()
        view.switches[name].trigger()
        assert (view.picture() != before).any(axis=-1).sum() > 20, name
        view.switches[name].trigger()


def test_interference_is_red_and_comes_first_in_the_results(start):
    user = start("hypoid-90")
    user.type("pair.face_offset", "0")
    assert user.remarks.startswith("Interference")
    for widget in (user.window.scene_view.plotter, user.window.pattern):
        assert colour_share(user.pixels(widget), theme.INTERFERENCE) > 1e-3


def test_every_plot_draws_and_saves(start, tmp_path):
    user = start("axoid-90")
    user.window.flat_views.setCurrentWidget(user.window.plots)
    plot = user.window.plots.plots[0]
    for index in reversed(range(plot.choice.count())):
        plot.choice.setCurrentIndex(index)
        assert all(np.isfinite(values).any() for _, values in plot.chart.curves.values())
    for action, name in zip(plot.chart.actions(), ("error.png", "error.csv"), strict=True):
        user.will_choose(tmp_path / name)
        action.trigger()
    assert colour_share(Image.open(tmp_path / "error.png"), theme.SERIES[0]) > 0.002
    rows = list(csv.reader((tmp_path / "error.csv").open(encoding="utf-8-sig")))
    assert rows[0] == ["curve", "Pinion angle from mid-mesh, °", "Transmission error, ″"]
    assert max(float(row[2]) for row in rows[1:]) == pytest.approx(57.8, abs=1.5)


def test_the_line_of_action_is_projected_on_xoz(start):
    user = start("hyperboloid-45")
    user.window.flat_views.setCurrentWidget(user.window.action)
    chart = user.window.action.charts["XOZ"]
    assert colour_share(user.pixels(chart), theme.CONTACTS["root"]) > 0.001
    path = analysis("hyperboloid-45").paths["head"]
    assert np.array(chart.curves["head"]) == pytest.approx(np.array([path["x"], path["z"]]))


@pytest.mark.long
def test_the_view_saves_as_a_picture_and_as_an_animation(user, tmp_path):
    for title, name in (
        ("Save the view as a picture", "view.png"),
        ("Save the view as an animation", "view.gif"),
        ("Save the view as a film", "view.mp4"),
        ("Save the scene as glTF", "view.glb"),
    ):
        user.will_choose(tmp_path / name)
        user.window.commands[title].trigger()
        user.until((tmp_path / name).exists)
    assert colour_share(Image.open(tmp_path / "view.png"), theme.WHEELS[0], 60) > 0.01
    film = Image.open(tmp_path / "view.gif")
    first = film.convert("RGB")
    film.seek(12)
    assert film.n_frames == 24
    assert ImageChops.difference(first, film.convert("RGB")).getbbox()


def test_the_load_is_shown_and_follows_the_torque(start):
    user = start("spur")
    view, flank = user.window.scene_view, user.window.pattern.charts[0]
    before = user.pixels(view.plotter), user.pixels(flank)
    user.press("Ctrl+L")
    clear = float(user.figure("  clear of the edges")[0])
    assert clear == pytest.approx(1390, rel=0.03) and "edge" in user.remarks
    assert float(user.figure("Peak pressure, on an edge")[0]) > clear
    assert user.figure("Rated pressure") == [f"{user.window.model.loaded.rated_pressure:.0f}"]
    assert (user.pixels(view.plotter) != before[0]).any() and (user.pixels(flank) != before[1]).any()
    stress, models = float(user.figure("Root stress")[0]), user.window.model.loaded.mesh.models
    user.type("load.torque", "100")
    assert float(user.figure("Root stress")[0]) == pytest.approx(stress / 2, rel=0.03)
    assert user.window.model.loaded.mesh.models[0] is models[0]
    user.window.flat_views.setCurrentWidget(user.window.plots)
    assert user.window.plots.plots[0].chart.curves["pitch"][1].max() == pytest.approx(1, abs=1e-3)
