"""The real program under a window manager with no compositor, seen through the X server's own pixels."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import pytest
from PIL import ImageGrab

import gearmesh
from gearmesh.views import theme
from support import colour_share

CARET = 150  # pixels that may differ between two pictures of the same window
# Each line of input is run in the window. Once that is at rest, it tells where some of its parts are on the screen.
PROGRAM = """
import json, select, sys
from gearmesh.cli import main
from gearmesh_gui import application, qt
from gearmesh_gui.state import settings

opened = application.open_window

def open_and_tell(*arguments):
    settings.set_rates_by_itself(False)
    window = opened(*arguments)
    parts = {"scene": window.scene_view.plotter, "flank": window.pattern.charts[0], "path": window.path}
    parts |= {"slider": window.pattern.sliders["wheel_axial"], "no errors": window.pattern.reset}
    is_asked = [True]
    def place(part):
        return [*part.mapToGlobal(part.rect().topLeft()).toTuple(), *part.size().toTuple()]
    def tell():
        if not is_asked and select.select([sys.stdin], [], [], 0)[0]:
            exec(sys.stdin.readline(), {"window": window})
            is_asked.append(True)
        elif is_asked and window.model.complete and not window.model.worker.busy:
            is_asked.clear()
            places = {name: place(part) for name, part in parts.items()}
            print(json.dumps({"places": places, "steps": window.path.states}), flush=True)
    window.watch = qt.timer(window, 30, tell, once=False)
    window.watch.start()
    return window

application.open_window = open_and_tell
main()
"""


class Desktop:
    def __init__(self, variables, program):
        self.variables, self.program = variables, program
        self.told = json.loads(program.stdout.readline())

    def ask(self, line="pass"):
        print(line, file=self.program.stdin, flush=True)
        self.told = json.loads(self.program.stdout.readline())

    def middle(self, part):
        left, top, width, height = self.told["places"][part]
        return left + width // 2, top + height // 2

    def seen(self, part):
        left, top, width, height = self.told["places"][part]
        return self.pixels()[top : top + height, left : left + width]

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self.variables, check=True, timeout=60)

    def pixels(self):
        return np.array(ImageGrab.grab(xdisplay=self.variables["DISPLAY"]))

    def at_rest(self, length=1.5):
        while True:
            before = self.pixels()
            time.sleep(length)
            if self.differing(before) < CARET:
                return before

    def differing(self, picture):
        return int((np.abs(self.pixels().astype(int) - picture).max(axis=-1) > 24).sum())


def soon(condition):
    end = time.monotonic() + 20
    while not (met := condition()) and time.monotonic() < end:
        time.sleep(0.1)
    return met


@pytest.fixture
def desktop(tmp_path):
    if missing := [name for name in ("Xvfb", "openbox", "xdotool") if not shutil.which(name)]:
        pytest.fail(f"this test needs {' and '.join(missing)}; scripts/test installs them")
    variables = os.environ | {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CONFIG", "DATA", "CACHE")}
    with ExitStack() as running:

        def start(*words):
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            process = running.enter_context(subprocess.Popen(words, env=variables, text=True, **pipes))
            running.callback(process.terminate)
            return process

        server = start("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp")
        variables |= {"DISPLAY": f":{int(server.stdout.readline())}", "QT_QPA_PLATFORM": "xcb"}
        start("openbox", "--sm-disable", "--startup", "echo ready").stdout.readline()
        yield Desktop(variables, start(sys.executable, "-c", PROGRAM, "gui", "parallel"))


def count(pixels, colour):
    return colour_share(pixels, colour) * pixels[..., 0].size


@pytest.mark.long
def test_the_first_screen_of_every_example_shows_both_wheels_and_a_patch(desktop):
    desktop.do("mousemove", 1365, 767)
    for name in reversed(list(gearmesh.examples())):
        before = desktop.seen("scene")
        desktop.ask(f"window.files.open({name!r})")
        assert soon(lambda before=before: (desktop.seen("scene") != before).mean() > 0.05), name
        scene = desktop.seen("scene")
        whole_pair = scene[:-70, : int(0.44 * scene.shape[1])]  # over the legend
        assert count(scene, theme.INSTANT) > 20, name
        assert colour_share(whole_pair, theme.WHEELS[0], 60) > 0.003, name


def test_an_edge_that_carries_is_red_and_a_step_s_mark_belongs_to_the_design(desktop):
    desktop.ask("window.files.open('angle-drive'); window.model.document.edit({'pair.backlash': 0})")
    desktop.ask("window.model.document.edit({'load.speed': 40000})")
    desktop.do("mousemove", 1365, 767)
    desktop.at_rest(0.5)
    path, steps = desktop.seen("path"), desktop.told["steps"]
    assert steps["Pair"] == "warned" and count(path, "#d9940a") > 50
    assert count(desktop.seen("flank"), theme.INTERFERENCE) == 0

    desktop.do("mousemove", *desktop.middle("slider"), "mousedown", 1, "mousemove_relative", 200, 0, "mouseup", 1)
    for part in ("flank", "scene"):
        assert soon(lambda part=part: count(desktop.seen(part), theme.INTERFERENCE) > 20), part

    desktop.do("mousemove", *desktop.middle("no errors"), "click", 1, "mousemove", 1365, 767)
    assert soon(lambda: count(desktop.seen("flank"), theme.INTERFERENCE) == 0)
    desktop.ask()
    assert desktop.told["steps"] == steps and soon(lambda: (desktop.seen("path") == path).all())


@pytest.mark.long
def test_closed_menus_and_dialogs_leave_nothing_behind(desktop):
    desktop.do("mousemove", 1365, 767)
    clean = desktop.at_rest()
    assert min(colour_share(clean, colour) for colour in theme.WHEELS) > 0.001
    for what, opening, closing in (
        ("the File menu", "alt+f", ["Escape", "Escape"]),
        ("the View menu", "alt+v", ["Escape", "Escape"]),
        ("the export dialog", "ctrl+e", ["Escape"]),
        ("the file dialog", "ctrl+o", ["Escape"]),
    ):
        desktop.do("key", opening)
        assert soon(lambda: desktop.differing(clean) > 10 * CARET), f"{what} did not open"
        desktop.at_rest(0.3)
        desktop.do("key", "--delay", 100, *closing)
        assert soon(lambda: desktop.differing(clean) < CARET), f"{what} is still painted over the window"
