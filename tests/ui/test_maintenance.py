from itertools import pairwise

import pypdfium2
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QImage, QPainter, QTransform
from PySide6.QtWidgets import QApplication, QWidget
from python_calamine import CalamineWorkbook

from app import __version__
from app.analysis.archive import Archive
from app.analysis.history import Found
from app.analysis.replay import Replay
from app.analysis.statistics import Topic
from app.plans.place_names import is_id
from app.recording.periods import USUAL_SHIFTS
from app.recording.schema import Sample
from app.service.record_keys import keyring_for
from app.supervision.ladder import Level
from tests import captures
from tests.analysis.explained_runs import run_at_a_nameless_buffer_stop
from tests.support import clause
from tests.ui import reading
from tests.ui.reading import SOURCE_ID, flaws
from ui import controls, theme
from ui.appearance import set_theme
from ui.diagram.scene import Scene
from ui.folding import Tabs
from ui.language import set_language, tr
from ui.maintenance.cab_screen import replayed_dmi
from ui.maintenance.live_page import Watch
from ui.maintenance.marked_diagram import Marks, draw_marks
from ui.maintenance.plots import AXIS_PX
from ui.maintenance.run_plots import TimePlots
from ui.maintenance.window import SIZE, MaintenanceWindow

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def opened(qtbot):
    windows = []

    def opening(folder, watch=None):
        windows.append(
            window := MaintenanceWindow(Archive([folder], keyring_for([folder])), watch, USUAL_SHIFTS)
        )
        window.resize(SIZE)
        window.show()
        window.show_page(next(iter(window.pages))).job.wait()
        QApplication.processEvents()
        window.grab()
        return window

    yield opening
    for window in windows:
        window.close()
        window.archive.close()
        window.deleteLater()


def cells(table):
    return [[cell.strip() for cell in row.cells] for row in table.rows]


def read(window, name):
    (page := window.show_page(name)).job.wait()
    QApplication.processEvents()
    page.grab()
    return page


@clause("VSTR 7.6.2")
def test_the_replayed_dmi_prints_what_the_drivers_did(story, opened):
    replay = Replay(opened(story.folder).archive, "5001")
    dmi = replayed_dmi(replay.cab_at(story.braked_s))
    dmi.show()

    def printed(view):
        dmi.show_view(view)
        for instrument in dmi.instruments:
            instrument.grab()
        return [instrument.written for instrument in dmi.instruments], [
            key.isEnabled() for key in dmi.keys.values()
        ]

    for seen in story.seen[:420:5]:
        replayed = replay.cab_at(seen.clock.timestamp() + 0.001).view
        assert printed(replayed) == printed(seen)
        assert replayed.profile.permitted_mps == pytest.approx(seen.profile.permitted_mps, abs=1e-9)
        assert (replayed.yard, replayed.outline.middle.track) == (seen.yard, seen.outline.middle.track)
        assert replayed.outline.middle.offset_m == pytest.approx(seen.outline.middle.offset_m, abs=0.002)
    assert "SERVICE BRAKE" in printed(replay.cab_at(story.braked_s).view)[0][1]
    dmi.deleteLater()


@clause("VSTR 7.6.2")
def test_it_opens_on_the_latest_intervention_and_explains_it(story, opened):
    page = opened(story.folder).replay
    assert page.time_s == pytest.approx(story.braked_s, abs=0.01, rel=0)
    assert "Service brake at 27.8 km/h, 113 m before the stop point (Signal D3)" in page.why.headline.text()
    assert page.why.cause.text() == "First cause: A late driver (Signal D3)"
    assert {"Target", "Distance", "Speed", "Curve", "Consist"} <= {row[0] for row in cells(page.why.table)}
    assert (page.yard.diagram.marks_drawn > 10, page.yard.diagram.overlay.consists[0].name) == (True, "5001")
    assert (max(page.plots.level.getData()[1]), len(page.plots.speed.getData()[0]) > 60) == (
        Level.SERVICE,
        True,
    )
    page.tabs.setCurrentWidget(page.wires)
    assert any(row[2].startswith("$GNGGA") for row in cells(page.wires))
    set_language("zh")
    QApplication.processEvents()
    assert "常用制动：速度 27.8 km/h" in page.why.headline.text()


@clause("VSTR 7.6.2")
def test_it_plays_steps_and_jumps(story, opened, qtbot):
    page = opened(story.folder).replay
    transport, clock_s, began_s = page.transport, [0.0], page.time_s
    transport.clock = lambda: clock_s[0]
    for pace, moved_s in ((0.25, 0.125), (64.0, 32.125)):
        transport.pace.choose(pace)
        transport.play(True)
        clock_s[0] += 0.5
        transport.tick()
        assert page.time_s - began_s == pytest.approx(moved_s, abs=1e-4)
    clock_s[0] += 60
    transport.tick()
    assert not transport.playing
    page.seek(began_s)
    qtbot.mouseClick(transport.keys["back"], LEFT)
    assert (0 < began_s - page.time_s < 0.14, page.why.grounds.level) == (True, Level.TRACTION_CUT)
    qtbot.mouseClick(transport.keys["later"], LEFT)
    assert (page.time_s, page.why.grounds.level) == (began_s, Level.SERVICE)
    for _ in range(2):
        qtbot.mouseClick(transport.keys["earlier"], LEFT)
    assert page.why.headline.text().split("  ")[1].startswith("Warning at")
    qtbot.mouseClick(transport.timeline, LEFT, pos=QPoint(transport.timeline.width() // 2, 15))
    assert page.time_s == pytest.approx((story.began_s + story.ended_s) / 2, abs=1, rel=0)
    page.seek(story.ended_s - 13.5)  # the cab was off
    assert (page.cab_screen.absent.isVisible(), page.yard.diagram.overlay.yard is not None) == (True, True)


def test_a_search_is_typed_chosen_from_and_exported(story, opened, qtbot, tmp_path):
    page = opened(story.folder).replay
    page.search.user.setText("王")
    qtbot.keyClick(page.search.user, Qt.Key.Key_Return)
    page.job.wait()
    assert [row[2][:7] for row in cells(page.search.table)] == ["=王值班 · "] * 2
    page.search.table.selectRow(0)
    assert page.time_s == page.search.found[0].time_s
    page.search.export(tmp_path / "a.xlsx")
    page.job.wait()
    headings, *rows = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert headings == ["Time", "Loco", "Event", "Where"]
    assert sorted(row[2].lstrip("'") for row in rows) == sorted(row[2] for row in cells(page.search.table))
    page.search.export(tmp_path / "absent" / "a.csv")
    page.job.wait()
    assert "cannot be written" in page.job.message.text()


def test_the_incident_report_has_the_grounds_the_pictures_and_the_seals(story, opened, tmp_path):
    window = opened(story.folder)
    window.replay.seek(story.braked_s + 8)
    window.replay.report(tmp_path / "事件.pdf")
    pages = list(pypdfium2.PdfDocument(tmp_path / "事件.pdf"))
    text = " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())
    head = window.archive.record(window.replay.replay.cab.path).head()
    assert all(
        words in text
        for words in ("海湾站", "A late driver", "27.8 km/h", "Light engine", "Handle forward", "=王值班")
    )
    assert head.seal.hex() in text.replace(" ", "")
    pictures = [
        thing.get_bitmap().to_numpy() for page in pages for thing in page.get_objects() if thing.type == 3
    ]
    assert [picture.mean() > 235 for picture in pictures] == [
        False,
        False,
        True,
        True,
    ]  # the plots are on white


@clause("VSTR 7.2.12")
def test_statistics_scores_and_links(story, opened, tmp_path):
    window = opened(story.folder)
    statistics = read(window, "statistics")
    assert (cells(statistics.table)[0][4:7], statistics.places.yard.diagram.marks_drawn) == (
        ["0", "1", "0"],
        1,
    )
    statistics.export(tmp_path / "a.csv")
    assert "Availability (%)" in (tmp_path / "a.csv").read_text(encoding="utf-8")
    links = read(window, "links")
    assert (links.places.topic.value, links.places.yard.diagram.marks_drawn) == (Topic.RADIO, 1)
    assert ["Locomotive 5001", "Ground host B", "2"] in [row[:3] for row in cells(links.past)]
    links.export(tmp_path / "links.csv")
    scores = read(window, "scores")
    scores.export(tmp_path / "scores.xlsx")
    assert (cells(scores.locomotives)[0][:2], cells(scores.depot)[0][2:]) == (
        ["5001", "73"],
        [str(round(100 - 100 / len(scores.steps.rows))), "Brake outputs"],
    )
    scores.findings.selectRow([row[2][:14] for row in cells(scores.findings)].index("The lamp radio"))
    scores.replay_key.click()
    assert window.replay.isVisible()
    assert "lamp_link_lost" in window.replay.cab_screen.dmi.message.notices


def test_the_captures_page_lists_each_gap(story, opened, tmp_path):
    page = read(opened(story.folder), "captures")
    timed = [
        (t, captures.framed(captures.datagram("10.0.0.7", 9, n)))
        for n, t in enumerate(captures.beats(0.05, 99))
    ]
    page.analyse([captures.write(tmp_path / "a.pcap", timed[:20] + timed[23:50] + timed[51:])])
    page.job.wait()
    assert (cells(page.flows)[0][4:], [row[1] for row in cells(page.gaps)]) == (
        ["4", "4.04%", "2"],
        ["3", "1"],
    )
    page.analyse([story.folder / "cab.toml"])
    page.job.wait()
    assert "cab.toml: is neither pcap nor pcapng" in page.job.message.text()


@clause("VSTR 7.2.4")
@clause("VSTR 8.1.3.3")
@clause("VSTR 8.5.2.5")
def test_the_live_page_shows_the_site_and_nothing_stale(site, opened):
    site.staffed().start("maintenance").type(
        "silence port=tax", "unplug port=a-ctc-1", "network number=2 loss=1"
    )
    window = opened(site.wait(16).folder, Watch(site.station, site["maintenance"], lambda: None))
    live, devices = window.live, cells(window.live.devices)
    assert (live.yard.diagram.overlay.consists[0].name, list(live.cards)) == ("5001", ["5001"])
    for row in (
        ["Ground host A", "✓ Master"],
        ["CTC 1", "× Silent"],
        ["TAX box", "× Silent"],
        ["Control unit", "✓ Working"],
    ):
        assert row in devices
    assert [row[2:5] for row in cells(live.links) if row[:2] == ["Locomotive 5001", "Ground host A"]] == [
        ["1", "0.0%", "2 ms"],
        ["2", "× Silent", "–"],
    ]
    assert {tuple(row[1:]) for row in cells(live.versions)} == {
        (__version__, "1", "1", site.station.checksum[7:15])
    }
    assert len(live.versions.rows) == 4
    read(window, "links").hear(site.wait(5)["maintenance"].view())
    assert list(window.links.plot.loss.getData()[1]) == [0, 0]
    site.kill("A").kill("B").wait(2)
    window.show_page("live")
    assert (live.yard.diagram.overlay.yard, live.links.rows) == (None, [])
    assert cells(live.devices) == [
        [name, "× Not heard"] for name in ("Ground host A", "Ground host B", "Locomotive 5001")
    ]


def test_the_command_pictures_every_page_of_a_simulated_run(cli, tmp_path, qapp):
    assert cli("simulate", "blue-signal", "--record", tmp_path / "r").exit_code == 0
    done = cli("maintenance", tmp_path / "r", "--screenshot", tmp_path / "shots", "--at", 30, "--lang", "en")
    assert (done.exit_code, len(list((tmp_path / "shots").glob("maintenance*.png")))) == (0, 5)
    assert cli("maintenance", tmp_path / "shots", "--screenshot", tmp_path).exit_code == 2


def test_every_page_fits_a_small_screen_with_its_headings_whole(story, site, opened, language):
    window = opened(story.folder, Watch(site.station, site.start("maintenance")["maintenance"], lambda: None))
    window.resize(990, 700)
    for name in window.pages:
        read(window, name)
        assert (name, window.width(), window.height()) == (name, 990, 700)
    header = read(window, "statistics").table.horizontalHeader()
    assert [n for n in range(header.count()) if header.sectionSize(n) < header.sectionSizeHint(n)] == []
    window.resize(SIZE)
    page = read(window, "replay")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert all(part.isVisible() for part in (page.search, page.why, page.plots, page.yard, page.transport))


@pytest.fixture(scope="module")
def on_niehl(niehl, tmp_path_factory):
    return run_at_a_nameless_buffer_stop(niehl, tmp_path_factory.mktemp("niehl"))


def test_no_page_or_print_out_of_an_imported_yard_has_a_flaw(on_niehl, niehl, opened, look, tmp_path):
    window = opened(on_niehl)
    window.resize(1024, 768)
    page, own_words = window.replay, [on_niehl.name, "pcapng"]
    assert is_id(page.why.grounds.target.name)
    for name in ("statistics", "scores", "captures"):
        assert (name, flaws(read(window, name), niehl, own_words)) == (name, [])
    assert flaws(read(window, "replay").transport) == []
    tabs = page.findChildren(Tabs)[-1]
    for index in range(tabs.count()):
        tabs.setCurrentIndex(index)
        assert (index, flaws(tabs, niehl)) == (index, [])
    page.report(tmp_path / "incident.pdf")
    window.pages["statistics"].export(tmp_path / "shift.pdf")
    for name in ("incident.pdf", "shift.pdf"):
        text = "".join(one.get_textpage().get_text_range() for one in pypdfium2.PdfDocument(tmp_path / name))
        assert (tr("A late driver") in " ".join(text.split()), SOURCE_ID.findall(text)) == (True, [])


@pytest.mark.parametrize("height_px", [230, 300, 500])
def test_low_plots_keep_their_scales_apart_and_follow_the_theme(qtbot, height_px):
    qtbot.addWidget(plots := QWidget())
    plots.setLayout(controls.row(TimePlots()))
    plots.resize(500, height_px)
    plots.show()
    set_theme(theme.DAY)
    scales = [
        text for text in reading.read(plots) if text.area.right() < AXIS_PX + 2 and "—" not in text.text
    ]
    assert {"0", "600"} <= {text.text for text in scales}
    middles = sorted(text.area.center().y() for text in scales)
    assert min(lower - upper for upper, lower in pairwise(middles)) >= 11
    assert (flaws(plots), {text.ground.name() for text in scales}) == ([], {"#ffffff"})


def test_the_trail_is_nearer_its_own_track_than_the_next(niehl):
    scene, track = Scene(niehl), max(niehl.tracks, key=niehl.length_m)
    blank = Sample(*[None] * 17)._replace(track=track)
    middle_m = niehl.length_m(track) / 2
    trail = [Found(n, "1", blank._replace(offset_m=middle_m + 40 * (2 * n - 1)), None) for n in (0, 1)]
    at, row_px = scene.middle_of(track), 7
    view = QTransform().translate(50, 50).scale(1, row_px / scene.row).translate(-at.x(), -at.y())
    (picture := QImage(100, 100, QImage.Format.Format_RGB32)).fill(0)
    with QPainter(picture) as painter:
        draw_marks(painter, scene, view, Marks(trail=trail))
    lit = [y - 50 for y in range(100) if picture.pixelColor(50, y).value()]
    assert lit
    assert max(map(abs, lit)) < row_px / 2


def test_the_live_page_knows_what_was_lost_while_another_page_was_in_front(site, qtbot):
    watch = Watch(site.station, site.staffed().start("maintenance").wait(2)["maintenance"], lambda: None)
    qtbot.addWidget(
        window := MaintenanceWindow(Archive([site.folder], keyring_for([site.folder])), watch, USUAL_SHIFTS)
    )
    window.show_page("captures")
    site.kill("A").kill("B").wait(2)
    window.show_page("live")
    assert [name for name, _ in cells(window.live.devices)] == [
        "Ground host A",
        "Ground host B",
        "Locomotive 5001",
    ]
