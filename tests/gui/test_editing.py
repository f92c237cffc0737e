import multiprocessing

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QLabel

import cad
import gearmesh
from gearmesh.design.model import KEYS
from gearmesh_gui.dialogs.export import ExportDialog
from gearmesh_gui.widgets.job_bar import JobBar
from random_designs import solid

COMMENTED = "# For the conveyor\n[pair]\nteeth = [20, 40]\nmodule = 4  # our cutter\nhelix_angle = 20\n"


def test_edit_undo_redo(user):
    fields = user.window.design_panel.fields
    assert set(fields) == set(KEYS)
    assert user.figure("Center distance") == ["127.7013"]
    assert fields["pair.center_distance"].editors[0].placeholderText() == "auto 127.701"
    user.type("pair.module", "2,5")
    assert user.figure("Center distance") == ["79.8133"]
    user.press("Ctrl+Z")
    assert (user.figure("Center distance"), fields["pair.module"].editors[0].text()) == (["127.7013"], "4")
    assert not user.window.isWindowModified()
    user.press("Ctrl+Y")
    assert user.figure("Center distance") == ["79.8133"]
    user.type("pair.face_width", "")
    assert user.figure("Overlap") == ["1.202"]


@pytest.mark.parametrize(
    ("key", "text", "cure"), [("pair.module", "-3", "Use 0.05 to 100"), ("pinion.bore", "80", "largest that fits")]
)
def test_a_bad_value_is_marked_at_its_field_and_the_last_result_stays(user, key, text, cure):
    field = user.window.design_panel.fields[key]
    user.type(key, text)
    assert field.problem.isVisible()
    assert cure in field.problem.text()
    assert user.figure("Center distance") == ["127.7013"]
    assert "Out of date" in user.remarks
    user.type(key, "5")
    assert not field.problem.isVisible()
    assert "Out of date" not in user.remarks


def test_inches_a_diametral_pitch_and_tip_shortening(start):
    user = start("spur")
    fields, document = user.window.design_panel.fields, user.window.model.document
    user.type("pair.diametral_pitch", "8")
    user.type("pair.face_width", '1 1/4"')
    assert "pair.module" not in document.values and user.figure("Module (normal)") == ["3.1750"]
    assert (fields["pair.face_width"].editors[0].text(), user.figure("Face width")[0]) == ("1 1/4 in", "31.75")
    assert fields["pair.face_width"].unit.text() == "mm"  # the wheel's is still in mm
    user.type("pair.face_width", "1.25 in", box=1)
    assert not fields["pair.face_width"].unit.text() and fields["pair.backlash"].unit.text() == "mm"
    user.type("pair.tip_shortening", "Clearance", box=1)
    assert document.values["pair.tip_shortening"] == "clearance" and user.figure("Tip shortening") == ["0.0198"] * 2
    user.type("pair.tip_shortening", "0.1")
    assert user.figure("Tip shortening") == ["0.1000", "0.0198"]
    user.type("pair.center_distance", "65")
    assert "state “Helix angle” = 0" in user.remarks


def test_a_slow_edit_is_superseded_by_a_later_one(start):
    user, shown = start("axoid-90"), []
    user.window.model.figures_changed.connect(lambda: shown.append(user.figure("Layout")[0]))
    user.type("pair.teeth", "21")
    user.type("pair.roller_angles", "", wait=False)
    user.until(user.window.job_bar.isVisible)
    assert "Searching" in user.window.job_bar.stage.text()
    user.click(user.window.job_bar.cancel)
    assert "cancelled" in user.remarks
    user.window.commands["Compute again"].trigger()
    user.type("pair.helix_angle", "55")
    user.qtbot.wait(500)
    assert "axoid" not in shown
    assert user.figure("Layout") == ["tangent"]


def test_save_keeps_comments_and_reopens(start, tmp_path):
    path = tmp_path / "my pair.toml"
    path.write_text(COMMENTED)
    user = start(str(path))
    user.fill(user.window.design_panel.fields["pair.module"].editors[0], "5")
    user.press("Ctrl+S")
    assert path.read_text() == COMMENTED.replace("= 4 ", "= 5 ")
    user.window.commands["hypoid-90"].trigger()
    user.window.files.recent_menu.aboutToShow.emit()
    user.window.files.recent_menu.actions()[0].trigger()
    user.settle()
    assert user.figure("Center distance") == ["159.6267"]


def test_unsaved_work_is_asked_about(user, tmp_path):
    user.type("load.torque", "99")
    user.will_answer("Cancel")
    assert not user.window.close()
    user.will_answer("Save")
    user.will_choose(tmp_path / "kept")
    assert user.window.close()
    assert user.asked == ["Save the changes to parallel?"] * 2
    assert gearmesh.read_design(tmp_path / "kept.toml").load.torque == 99


def test_a_dropped_file_opens_and_a_bad_one_is_explained(user, tmp_path):
    def drop(text):
        (tmp_path / "dropped.toml").write_text(text)
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(tmp_path / "dropped.toml"))])
        user.window.dropEvent(
            QDropEvent(
                QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
            )
        )
        user.settle()

    drop(COMMENTED.replace("20, 40", "17, 51"))
    user.will_answer("Ok")
    drop(COMMENTED.replace("module", "modul"))
    assert "line 4" in user.asked[0]
    assert user.figure("Teeth") == ["17", "51"]


def test_work_is_recovered_after_a_crash_but_not_from_a_living_window(start):
    first = start()
    first.type("load.torque", "77")
    first.until(first.window.recovery.path.exists)
    assert start(None).figure("Torque") == ["150"]
    first.window.recovery._held.unlock()  # as the death of its process would
    restored = start(None, before=lambda user: user.will_answer("Yes"))
    assert restored.figure("Torque") == ["77"]
    assert restored.window.isWindowModified()


@pytest.mark.long
def test_layout_and_theme_are_remembered(start):
    first = start()
    first.press("Ctrl+D")
    first.window.docks[0].close()
    first.window.close()
    second = start()
    assert second.window.docks[0].isHidden()
    assert second.pixels(second.window.scene_view.plotter)[5, 5].max() < 60


def solids_only(dialog, format):
    dialog.format.setCurrentIndex(dialog.format.findData(format))
    dialog.drawings.setCurrentIndex(dialog.drawings.findData(""))


def test_export(user, tmp_path):
    def export(dialog):
        dialog.folder.setText(str(tmp_path / "out"))
        solids_only(dialog, "stl")
        user.fill(dialog.tolerance, "fine")
        user.click(dialog.start)
        assert "not a number" in dialog.remarks.text
        user.fill(dialog.tolerance, "0,02")
        dialog.assembled.setChecked(True)
        user.click(dialog.start)
        user.until(lambda: "Wrote" in dialog.remarks.text)
        dialog.reject()

    user.when_asked(ExportDialog, export)
    user.press("Ctrl+E")
    assert solid(tmp_path / "out" / "pinion.stl").min_gap(solid(tmp_path / "out" / "wheel.stl"), 1) == pytest.approx(
        0.106, abs=0.02
    )


@pytest.mark.long
def test_step_is_exported_apart_and_can_be_cancelled(user, tmp_path):
    def export(dialog):
        dialog.folder.setText(str(tmp_path / "out"))
        solids_only(dialog, "step")
        user.click(dialog.start)
        user.until(dialog.findChild(JobBar).isVisible)
        user.click(dialog.findChild(JobBar).cancel)
        user.until(lambda: not multiprocessing.active_children())
        assert not (tmp_path / "out").exists()
        dialog.part.setCurrentIndex(dialog.part.findData("tooth"))
        user.click(dialog.start)
        user.until(lambda: "Wrote" in dialog.remarks.text)
        dialog.reject()

    user.when_asked(ExportDialog, export)
    user.press("Ctrl+E")
    assert cad.mass(cad.valid_solid(tmp_path / "out" / "pinion-tooth.step"))[0] > 1000


def test_a_rack_is_edited_saved_and_opened(user, tmp_path):
    rack = user.window.rack
    user.window.pages.setCurrentWidget(rack)
    user.settle()
    before = user.pixels(rack.chart)
    editor = rack.group.fields["rack.root_radius"].editors[0]
    user.fill(editor, "1.36")
    editor.editingFinished.emit()
    user.settle()
    assert (user.pixels(rack.chart) != before).any()
    user.will_choose(tmp_path / "close.toml")
    user.click(rack.save_button)
    user.window.commands["Undo"].trigger()
    user.will_choose(tmp_path / "close.toml")
    user.click(rack.open_button)
    user.settle()
    assert user.figure("Rack") == ["close"]
    assert float(user.figure("Relative curvature, greatest")[0]) == pytest.approx((1 / 1.3 - 1 / 1.36) / 4, rel=1e-3)


def test_a_users_text_is_never_read_as_markup(user):
    user.type("pair.module", "<b>x</b>")
    labels = [label for label in user.window.findChildren(QLabel) if "<b>x" in label.text()]
    assert labels
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_a_cure_is_applied_with_a_click_and_undone(user):
    user.type("pair.helix_angle", "0")
    assert user.remarks.startswith("Novikov teeth need a helix") and "• Edge contact" in user.remarks
    (apply,) = [button for button in user.window.results.remarks.buttons if button.isVisible()]
    user.click(apply)
    user.settle()
    assert user.figure("Rack") == ["iso-53"] and "Edge contact" not in user.remarks and not apply.isVisible()
    user.press("Ctrl+Z")
    assert user.figure("Rack") == ["gbt-12759"] and apply.isVisible()


@pytest.mark.long
def test_the_wheels_are_finished_with_a_click_and_that_is_undone(start, qtbot):
    user = start("crossed")
    button, document = user.window.design_panel.finishing, user.window.model.document
    user.will_answer("Ok")
    user.click(button)
    assert not button.isEnabled()
    qtbot.waitUntil(lambda: bool(user.asked), timeout=120_000)
    assert "Tip relief" in user.asked[0] and button.isEnabled()
    user.settle()
    assert user.figure("Tip relief") == [f"{each:.4f}" for each in document.values["pair.tip_relief"]]
    user.press("Ctrl+Z")
    assert "pair.tip_relief" not in document.values
