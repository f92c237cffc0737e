import os
import tempfile
import time
from itertools import pairwise
from statistics import median

import pyvista as pv
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from gearmesh_gui.application import open_window, prepare
from timing import show


def main():
    os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_DATA_HOME"] = tempfile.mkdtemp()
    prepare(application := QApplication([]))
    window = open_window("parallel", {})
    model, view = window.model, window.scene_view
    window.strength.follow_edits(False)

    def wait(length=0.0, until=lambda: True):
        end = time.perf_counter() + length
        while time.perf_counter() < end or not until():
            application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    def settle():
        wait(0.05, lambda: not model.worker.busy)
        wait(0.8)

    def plain_frames_a_second():
        """The same wheels and patches as PyVista draws them by default."""
        plotter = pv.Plotter(window_size=(1280, 800))
        actors = [plotter.add_mesh(part) for layer in ("wheels", "total_patch") for part in model.shapes.layers[layer]]
        plotter.show(interactive_update=True)
        plotter.camera.DeepCopy(view.plotter.camera)
        start = time.perf_counter()
        for frame in range(8):
            for index, actor in enumerate(actors):
                actor.user_matrix = model.solved.pair.pose(index % 2, 0.01 * frame)
            plotter.render()
            plotter.render_window.WaitForCompletion()
        took = time.perf_counter() - start
        plotter.close()
        return 8 / took

    def longest_block():
        return f"{1000 * max(after - before for before, after in pairwise(beats)):.0f} ms"

    beats = []
    heart = QTimer(interval=2, timeout=lambda: beats.append(time.perf_counter()))
    heart.start()
    frames = []
    view.plotter.render_window.AddObserver("EndEvent", lambda *_: frames.append(1))

    window.resize(1366, 768)
    for tab in (0, 1):
        window.flat_views.setCurrentIndex(tab)
        for name in ("parallel", "hyperboloid-45", "hypoid-90"):
            model.document.open(name)
            settle()
            delays = []
            beats.clear()
            for step in range(5):
                start = time.perf_counter()
                model.document.edit({"pair.helix_angle": model.document.values["pair.helix_angle"] + 0.1 * (step + 1)})
                wait(0, lambda: model.current)
                application.processEvents()
                delays.append(time.perf_counter() - start)
                settle()
            what = f"edit to figures and {('pattern', 'plots')[tab]}, {name}"
            show(what, f"{1000 * median(delays):.0f} ms; longest block {longest_block()}", "100 ms each")

    window.flat_views.setCurrentIndex(0)
    for name in ("angle-drive", "spiral-bevel", "helical-stage"):
        model.document.open(name)
        window.go_to("Contact")
        wait(0.1, lambda: model.loaded)
        settle()
        for what, slider in (
            ("an error", window.pattern.sliders["wheel_axial"]),
            ("the torque", window.pattern.torque),
        ):
            delays = []
            slider.setSliderDown(True)
            for notches in range(2, 16, 2):
                beats.clear() if notches == 4 else None  # the first builds the coarse grid
                start = time.perf_counter()
                slider.setValue(notches)
                wait(0, lambda: model.current and model.rough)
                application.processEvents()
                delays.append(time.perf_counter() - start)
            figure = f"{1000 * median(delays):.0f} ms; longest block {longest_block()}"
            show(f"the loaded pattern follows {what}, {name}", figure, "300 ms; 100 ms")
            slider.setValue(0)
            slider.setSliderDown(False)
            settle()
        window.go_to("Pair")
        window.strength.follow_edits(True)
        wait(0.1, lambda: window.strength.rating)
        delays = []
        for _ in range(3):
            start = time.perf_counter()
            model.document.edit({"load.torque": round(0.93 * model.solved.duty.torque)})
            wait(0, lambda: window.strength.early or window.strength.rating)
            early = time.perf_counter() - start
            wait(0, lambda: window.strength.rating)
            delays.append((early, time.perf_counter() - start))
        window.strength.follow_edits(False)
        early, whole = map(median, zip(*delays, strict=True))
        show(f"a verdict follows the torque, {name}", f"{early:.1f} s; the permissible torque {whole:.1f} s", "2 s")

    for place in ("Contact", "Strength", "Drawing", "Rack", "Studies", "Calculators", "Duty"):
        beats.clear()
        window.go_to(place)
        window.strength.start() if place == "Strength" else None
        if place == "Duty":
            window.duty.fields["torque"].show_value(200)
            window.duty.run()
        wait(12 if place in ("Contact", "Strength", "Drawing", "Duty") else 3)
        show(f"longest block on opening {place}, and while it works", longest_block(), "100 ms")
    window.duty.worker.cancel()
    window.strength.worker.cancel()
    window.go_to("Pair")

    def frames_a_second(name):
        model.document.open(name)
        settle()
        frames.clear()
        window.transport.play.setChecked(True)
        wait(3)
        window.transport.play.setChecked(False)
        return len(frames) / 3

    window.flat_views.setCurrentIndex(0)
    names = "angle-drive", "herringbone", "right-angle", "helical-stage", "spiral-bevel"
    for name in names:
        show(f"turning in a window of 1366×768, {name}", f"{frames_a_second(name):.1f} frames/s", "10")
    window.resize(1920, 1200)
    window.splitter.setSizes([900, 200])
    view.plotter.setFixedSize(1280, 800)
    for name in names:
        figure = f"{frames_a_second(name):.1f} frames/s; PyVista's defaults {plain_frames_a_second():.1f}"
        show(f"turning in a view of 1280×800, {name}", figure, "10")
    window.shut_down()


if __name__ == "__main__":  # the rating's process imports this file too
    main()
