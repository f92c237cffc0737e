"""From a duty to a drawing."""

import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit

import cad
import gearmesh
from gearmesh.views import theme
from gearmesh_gui.dialogs.export import ExportDialog
from gearmesh_gui.dialogs.manual import Manual
from gearmesh_gui.pages.drawing_page import DrawingPage
from gearmesh_gui.state.rating_process import RatingProcess
from gearmesh_gui.widgets.job_bar import JobBar
from support import colour_share


def choose(cards, row):
    QTest.mouseClick(cards.viewport(), Qt.MouseButton.LeftButton, pos=cards.visualItemRect(cards.item(row)).center())


@pytest.mark.long
def test_a_duty_gives_a_rated_pair_its_solids_and_its_drawings_in_four_clicks(start, qtbot, tmp_path):
    user = start(None)
    window, duty = user.window, user.window.duty
    window.strength.by_itself = True
    user.press("Ctrl+N")
    user.fill(duty.fields["torque"].editors[0], "200")
    duty.fields["teeth"].show_value("involute")
    user.click(duty.start)
    qtbot.waitUntil(lambda: duty.result is not None, timeout=900_000)
    choose(duty.pairs, 0)
    qtbot.waitUntil(lambda: window.results.verdict.text().startswith("The pair holds 200 N·m"), timeout=300_000)
    user.settle()
    assert window.place == "Pair" and window.path.states["Strength"] == "sound"

    def export(dialog):
        dialog.folder.setText(str(tmp_path / "out"))
        user.click(dialog.start)
        user.until(lambda: "Wrote" in dialog.remarks.text)
        dialog.reject()

    user.when_asked(ExportDialog, export)
    user.click(window.path.buttons["Export"])
    assert all(cad.valid_solid(tmp_path / "out" / f"{name}.step") for name in ("pinion", "wheel"))
    assert len(list((tmp_path / "out" / "drawings").glob("*.pdf"))) == 3 and window.path.states["Export"] == "sound"


@pytest.mark.long
def test_a_first_start_ends_in_a_verdict_with_no_click(start):
    user = start(None, before=lambda user: QSettings().clear())
    window, process = user.window, user.window.strength.process.pid
    user.until(lambda: not window.strength.coming)
    verdict = window.results.verdict
    assert verdict.text().startswith("The pair holds 150 N·m") and verdict.text().endswith("behind this method.")
    user.painted()
    assert verdict.visibleRegion().boundingRect().height() >= verdict.heightForWidth(verdict.width())
    user.type("load.torque", "140")
    user.until(lambda: not window.strength.coming)
    assert "140 N·m" in verdict.text() and window.strength.process.pid == process


def test_a_first_start_shows_a_novikov_pair_being_rated_and_leads_to_a_duty(start, monkeypatch):
    begun, begin = [], RatingProcess.begin
    monkeypatch.setattr(RatingProcess, "begin", lambda process, design: begun.append(design) or begin(process, design))
    user = start(None, before=lambda user: QSettings().clear())
    window, duty = user.window, user.window.duty
    assert window.place == "Pair" and window.model.document.title == "angle-drive"
    # The window has taken over the rating that was begun before it was built.
    assert begun == [window.model.document.design()] * 2
    window.strength.follow_edits(False)
    window.strength.worker.cancel()
    assert min(colour_share(user.pixels(window.scene_view), colour) for colour in theme.WHEELS) > 0.001
    invitation = window.path.widgetForAction(window.path.invitation)
    assert invitation.isVisible()
    user.click(invitation)
    assert window.place == "Duty" and duty.gallery.item(0).text() == "Angle drive, 45°"
    assert all(duty.gallery.item(row).icon().availableSizes() for row in range(duty.gallery.count()))
    choose(duty.gallery, list(gearmesh.examples()).index("reducer-80"))
    user.settle()
    assert window.place == "Pair" and user.figure("Teeth") == ["5", "40"] and not invitation.isVisible()
    user.press("Ctrl+N")
    user.fill(duty.fields["center_distance"].editors[0], "125")
    user.fill(duty.fields["ratio"].editors[0], "0")
    user.click(duty.start)
    assert duty.fields["ratio"].problem.isVisible()
    user.fill(duty.fields["ratio"].editors[0], "4")
    user.click(duty.start)
    user.until(lambda: window.place == "Pair" and window.model.complete)
    assert (user.figure("Ratio"), user.figure("Center distance")) == (["4"], ["125.0000"])


def test_a_search_or_a_drawing_that_is_cancelled_says_so(user):
    duty = user.window.duty
    user.press("Ctrl+N")
    user.fill(duty.fields["torque"].editors[0], "200")
    user.click(duty.start)
    assert "Searching" in duty.view.remarks.text
    duty.job_bar.cancel.click()
    assert "The search was stopped" in duty.view.remarks.text and not duty.worker.busy
    user.press("Alt+6")
    page = user.window.findChild(DrawingPage)
    user.until(lambda: page.worker.busy)
    page.findChild(JobBar).cancel.click()
    assert "Cancelled" in page.remarks.text and not page.worker.busy
    user.press("Alt+2")
    user.press("Alt+6")
    user.until(lambda: page.worker.busy)


def test_the_rating_follows_an_edit_and_until_then_nothing_is_called_sound(start):
    user = start("spur")
    window, states = user.window, lambda: user.window.path.states
    assert "not rated" in window.results.verdict.text() and "sound" not in (states()["Contact"], states()["Strength"])
    window.strength.by_itself = True
    user.type("load.torque", "190")
    assert states()["Strength"] == "coming" and window.results.glance.cells("Pitting safety") == ["…"]
    user.until(lambda: window.strength.rating)
    assert states()["Strength"] == "failed" and "does not hold 190 N·m" in window.results.verdict.text()
    assert "pair." not in user.remarks
    user.press("Alt+6")
    user.until(lambda: window.drawing.is_current)
    assert states()["Drawing"] == "warned" and colour_share(user.pixels(window.drawing.sheet), "#000000", 160) > 0.005
    window.model.document.edit({"load.torque": 20})
    assert window.strength.rating is None and not window.drawing.images and states()["Strength"] == "coming"


def test_pin_search_sketch_section_hover_and_help(user):
    window, results = user.window, user.window.results
    user.click(results.pin)
    user.type("pair.module", "5")
    assert user.figure("Center distance")[0].startswith("159.6267 (+")
    results.search.setText("backlash")
    shown = map(results.tables.topLevelItem, range(results.tables.topLevelItemCount()))
    assert 2 <= len(shown := [item for item in shown if not item.isHidden()]) <= 8 and "<p>" in shown[1].toolTip(0)

    before = user.pixels(window.design_panel.sketch), user.pixels(window.section)
    window.design_panel.fields["pair.center_distance"].editors[0].setFocus()
    window.transport.slider.setValue(window.transport.slider.value() + 100)
    assert (user.pixels(window.design_panel.sketch) != before[0]).any()
    assert (user.pixels(window.section) != before[1]).any() and colour_share(before[1], theme.INSTANT) > 0

    chart = window.pattern.charts[0]
    for shift in (0, 2):
        QTest.mouseMove(chart.viewport(), chart.viewport().rect().center() + QPoint(shift, -20))
        user.qtbot.wait(50)
    user.until(lambda: "mm" in window.statusBar().currentMessage())

    user.press("Alt+4")
    user.until(lambda: window.place == "Strength")
    window.commands["Manual"].trigger()
    assert window.findChild(Manual).text.toPlainText().startswith("Strength")


def test_every_page_fits_a_small_screen_and_its_controls_are_named_and_reached_by_keyboard(user):
    window = user.window
    for place in (name for name in window.path.buttons if name not in ("Export", "Contact", "Drawing")):
        window.go_to(place)
        user.painted()
        assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 700, place
        page = window.pages.currentWidget()
        for each in (each for kind in (QAbstractButton, QComboBox, QLineEdit) for each in page.findChildren(kind)):
            if each.isVisible() and not each.objectName().startswith("Scroll"):
                assert each.focusPolicy() & Qt.FocusPolicy.TabFocus, (place, each)
                assert each.accessibleName() or (isinstance(each, QAbstractButton) and each.text()), (place, each)
