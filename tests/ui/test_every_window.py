"""The workbench, training and Qt's own dialogs hold no id and no untranslated or faint text, and fit a small screen."""

import ast
import re
from itertools import chain

import pytest
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QFileDialog

from app.engineering.editing.rebuild import key_of
from app.engineering.editing.session import Session
from app.engineering.importers.sources import Options, import_map
from app.plans.place_names import place_name
from app.station.map_file import save_map
from app.training.attempt import try_out
from app.training.lesson import load_syllabus
from station_maps import STATION_MAPS
from tests.support import ROOT, real_data
from tests.ui.conftest import Listener
from tests.ui.engineer import Engineer
from tests.ui.reading import flaws, read, small_screen_flaws
from ui.language import set_language, tr
from ui.training.course_window import CourseWindow
from ui.training.debrief import Debrief
from ui.training.instructor import InstructorDesk
from ui.voice.voice import Voice
from ui.workbench.report_wording import report_text


def test_the_workbench_on_an_imported_yard(qtbot, look, niehl, tmp_path):
    save_map(niehl, tmp_path / "niehl.geojson")
    engineer = Engineer(qtbot, Session(tmp_path / "niehl.geojson"))
    for page in engineer.window.pages:
        engineer.window.show_page(page)
        assert not small_screen_flaws(engineer.window, niehl), page
    engineer.window.show_page("map")
    engineer.editor.lists.setCurrentIndex(1)
    for chosen in (next(iter(each.values())) for each in (niehl.tracks, niehl.buffer_stops, niehl.signals)):
        engineer.window.document.choose(key_of(chosen))
        assert not flaws(engineer.window, niehl)


@pytest.mark.parametrize(
    "file", ["yards/godorf_port.osm", "train-runs/network_airport.geojson", "survey_example.csv"]
)
def test_an_imports_report_is_translated(file):
    report = import_map(
        real_data(file) if "/" in file else STATION_MAPS / file, Options(training_signals="osm" in file)
    )[1]
    lines = [*report.notes, *report.left_out]
    assert list(map(report_text, lines)) == lines
    set_language("zh")
    assert lines and not [line for line in lines if report_text(line)[:12] == line[:12]]


def test_a_failed_import_leaves_no_earlier_report_and_its_error_follows_the_language(qtbot, tmp_path):
    engineer = Engineer(qtbot)
    sources = engineer.window.sources
    engineer.click(sources.map_file.text).type(str(tmp_path / "map.geojson"))
    engineer.enter(sources.source.text, STATION_MAPS / "survey_example.csv").finish(sources.job).page(
        "sources"
    )
    assert sources.report.lines and engineer.said
    (tmp_path / "empty.osm").touch()
    engineer.enter(sources.source.text, tmp_path / "empty.osm").finish(sources.job)
    set_language("zh")
    assert (engineer.settle().said, sources.report.lines) == ("", [])
    assert sources.job.message.text().endswith("内容为空")


def test_a_track_is_found_by_the_name_that_an_imports_report_gives_it(qtbot, tmp_path):
    station = import_map(real_data("yards/niehl_port.osm"), Options())[0]
    save_map(station, tmp_path / "niehl.geojson")
    engineer = Engineer(qtbot, Session(tmp_path / "niehl.geojson"))
    track = next(one for one in station.tracks.values() if "–" in place_name(station, one))
    engineer.find(place_name(station, track).replace("–", "-"))
    assert engineer.window.document.chosen[0] == key_of(track)


def test_a_report_translates_a_kind_of_thing_but_not_a_layer_that_is_named_like_one():
    set_language("zh")
    assert "signal" in report_text("2 lines on the layer signal")
    assert "菱形交叉" in report_text("17 × diamond crossing found from shared points alone")
    assert "车挡" in report_text("1 × buffer_stop more than 0.5 m from any line: 3道 120 m")
    assert report_text("signal D9 (3道 250 m): is over 10 m from any track").startswith("信号机 D9")


def test_every_kind_of_thing_that_an_importer_leaves_out_is_translated():
    trees = (ast.parse(path.read_text("utf-8")) for path in (ROOT / "app/engineering/importers").glob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    kinds = [
        f"2 {call.args[0].value}: feature 7"
        for call in calls
        if getattr(call.func, "attr", "") == "leave" and isinstance(call.args[0], ast.Constant)
    ]
    set_language("zh")
    assert (
        kinds
        and [line for line in kinds if re.search("[a-z]{3}", report_text(line).replace("railway=rail", ""))]
        == []
    )


def test_the_lesson_list_shows_each_yard_and_move_and_a_lesson_can_be_read(qtbot, look):
    lessons = load_syllabus([])[0]
    qtbot.addWidget(window := CourseWindow(lessons, voice=lambda: Voice(Listener())))
    names = chain.from_iterable(
        (one.station.header.name, *(s.label for s in one.station.sections.values())) for one in lessons
    )
    assert not small_screen_flaws(window, lessons[0].station, own_words=names)
    move = {"zh": "推进 8 辆，自 牵1", "en": "Propel 8 from 牵1"}[look[0]]
    assert window.list.table.rows[1].cells[2] == f"海湾站\n{move}" and window.list.diagram.isVisible()
    window.start(lessons[0])
    window.page.refresh()
    assert not small_screen_flaws(window, lessons[0].station)
    window.close()
    qtbot.addWidget(desk := InstructorDesk(lessons[0].station, print, print))
    assert not small_screen_flaws(desk, lessons[0].station)


def test_qts_own_dialogs_are_in_chinese(qtbot, tmp_path):
    set_language("zh")
    for dialog in (QFileDialog(None, "", str(tmp_path)), QPrintDialog()):
        qtbot.addWidget(dialog)
        dialog.show()
        texts = "".join(one.text for one in read(dialog))
        assert "取消" in texts and "Cancel" not in texts and "name" not in texts.lower()


def test_a_debriefs_hint_follows_the_language_and_its_warning_outlasts_it(qtbot):
    qtbot.addWidget(debrief := Debrief(try_out(load_syllabus([])[0][0], "careful"), None))
    debrief.show()
    set_language("zh")
    QApplication.processEvents()
    assert debrief.said.text() == tr("There is no record to replay.") != "There is no record to replay."
    debrief.say("not stored", problem=True)
    set_language("en")
    QApplication.processEvents()
    assert debrief.said.text() == "not stored"
