"""`make screens`: every window on the port yard and Niehl, in both themes and languages, and at two sizes.

Each picture is saved under build/screens, and read for ids, and for untranslated or faint text.
"""

import re
from contextlib import ExitStack, closing
from functools import partial
from itertools import product

import pytest
from argon2 import PasswordHasher
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from app.analysis.archive import Archive
from app.calls.points import points_on
from app.centre.client.user_session import UserSession
from app.engineering.editing.session import Session
from app.ground.office.requests import Admit, FirstAdministrator, SendPlan, SetLimit, SetStop
from app.mss import schema
from app.mss.program.config import load_mss
from app.mss.program.start import open_store
from app.network.self_test_report import Result
from app.network.users import Role
from app.onboard.cycle.cab_view import SignOnView
from app.onboard.cycle.commands import Acknowledge, RunSelfTest
from app.plans.roads import Roads
from app.plans.sheet import read_sheet
from app.recording.periods import USUAL_SHIFTS
from app.service.record_keys import keyring_for
from app.simulation.peers.history import write_history
from app.site.maintenance import known_users
from app.station.map_file import save_map
from app.supervision.ladder import Level
from app.training.attempt import try_out
from app.training.lesson import load_syllabus
from app.training.scenario_list import ScenarioList
from station_maps import PORT_YARD, STATION_MAPS
from tests.analysis.explained_runs import recorded
from tests.calls.rig import OFFICE, Calls
from tests.centre import fleet, harness
from tests.recording.collecting import CollectingSite
from tests.site.rig import PASSWORD, STARTED, Site, edit
from tests.support import ROOT, real_data
from tests.ui.conftest import Listener
from tests.ui.engineer import Engineer
from tests.ui.reading import flaws
from tests.ui.test_cab_shift import at_a_stop_to_unlock, shown
from tests.ui.test_calls import Desk
from tests.ui.test_centre import report
from tests.ui.test_feeds_window import Person
from ui import theme
from ui.appearance import choose_language, choose_theme
from ui.cab.window import DmiWindow
from ui.centre.window import ManagementWindow
from ui.diagram.scene import Scene
from ui.diagram.view import Diagram
from ui.equipment.source import Source
from ui.maintenance.live_page import Watch
from ui.maintenance.window import MaintenanceWindow
from ui.operator.window import OperatorWindow
from ui.training.course_window import CourseWindow
from ui.training.window import TrainingWindow
from ui.voice.voice import Voice

FOLDER = ROOT / "build" / "screens"
LOOKS = list(product(("zh", "en"), (theme.DAY, theme.NIGHT)))
SIZES = ((1024, 768), (1920, 1080))
OFFICER = "站长"


class Album:
    """The pictures of one yard, and all that is wrong in them."""

    def __init__(self, yard):
        self._yard, self.own_words, self.found = yard, {OFFICER, "pcapng"}, {}
        FOLDER.mkdir(parents=True, exist_ok=True)

    def take(self, name, window, station, refresh=lambda: None, on_top=None):
        """Where a panel lies `on_top`, it alone is read."""
        window.show()
        for (language, colours), size in product(LOOKS, SIZES):
            choose_language(language)
            choose_theme(colours)
            window.resize(*size)
            QApplication.processEvents()
            refresh()
            wrong = flaws(on_top or window, station, self.own_words)
            stem = f"{name}_{self._yard}_{language}_{colours}_{size[0]}"
            window.grab().save(str(FOLDER / f"{stem}.png"))
            wrong += [f"it needs {window.width()}×{window.height()}"] * (window.size().toTuple() != size)
            for flaw in wrong:
                self.found.setdefault(f"{name}: {flaw}", stem)


@pytest.fixture(scope="module", params=["port", "niehl"])
def map_path(request, tmp_path_factory):
    if request.param == "port":
        return PORT_YARD
    save_map(request.getfixturevalue("niehl"), path := tmp_path_factory.mktemp("maps") / "niehl.geojson")
    return path


@pytest.fixture
def album(map_path, monkeypatch):
    # A diagram's kept picture would hide its names from the reader.
    monkeypatch.setattr(Diagram, "_frame", property(lambda _: (), lambda *_: None), raising=False)
    yield (made := Album("port" if map_path == PORT_YARD else "niehl"))
    assert not made.found, "\n".join(f"{flaw} ({stem})" for flaw, stem in made.found.items())


@pytest.fixture(scope="module")
def site(map_path, tmp_path_factory):
    """With a plan, a limit, a protection stop and a few faults."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(known_users, "_HASHER", PasswordHasher(1, 8, 1))
        made = CollectingSite(
            tmp_path_factory.mktemp("site") / "site", map_path, scenario=None, recording=True
        )
        config, station = load_mss(made.folder / "mss.toml")
        with closing(open_store(station, config)) as store:
            write_history(store, config, STARTED.timestamp(), 3)
        edit(made.folder / "feeds.toml", 'driver = "shuttle"', 'driver = "parked"')
        made.start("feeds", "A", "B", "cab", "I", "operator", "maintenance", "mss", "peers").ready()
        roads = sorted(station.tracks, key=station.length_m)[-4:]
        first, second = (Roads(station).through(track).label for track in roads[:2])
        made.do(FirstAdministrator(OFFICER, PASSWORD), Admit("5001"))
        made.do(SetLimit(roads[0], 10, (10, 90)), SetStop(roads[1], 50))
        made.do(SendPlan("5001", read_sheet(f"股道,摘挂,辆数\n{first},+,2\n{second},-,2\n", "").plan))
        made.type("fault peer=Power kind=output item=2 value=205").wait(10).clerk.work()
        yield made
        made.stop()


def test_the_cab(qtbot, site, album):
    dmi = shown(qtbot, site.station, site["cab"].host.settings, site["I"].view())
    qtbot.addWidget(window := DmiWindow(dmi))

    def refresh():
        dmi.show_view(site["I"].view())

    album.take("cab", window, site.station, refresh)
    for name in ("position", "consist", "direction", "plan", "mode", "menu"):
        dmi.keys[name].click()
        album.take(f"cab-{name}", window, site.station, refresh, dmi.panel)


def test_the_cabs_inner_panels(qtbot, site, album):
    """At a stop that may be unlocked, and after a self-test that found a fault."""
    site.type("silence port=tax")
    site["I"].command(RunSelfTest(False, True))
    site.wait(8).type("mend port=tax").wait(1)["I"].command(Acknowledge())
    site.wait(3).clerk.work()
    view = site["I"].view()
    assert any(finding.result is Result.FAIL for finding in view.self_test.findings)
    view = at_a_stop_to_unlock(replace(view, sign_on=SignOnView(True)), site.station)
    dmi = shown(qtbot, site.station, site["cab"].host.settings, view)
    qtbot.addWidget(window := DmiWindow(dmi))
    for key, inner in (("unlock", None), ("menu", "driver"), ("menu", "self_test")):
        dmi.keys[key].click()
        if inner:
            getattr(dmi.panel, inner).click()
        album.take(f"cab-{inner or key}", window, site.station, lambda: dmi.show_view(view), dmi.panel)
        dmi.keys[key].click()


def test_help_calls(qtbot, site, album, tmp_path):
    with ExitStack() as stack:
        stack.callback((calls := Calls(tmp_path, site.station).start()).stop)
        desk = Desk(qtbot, calls, site)
        for point in (calls.trackside, OFFICE):
            (caller := calls.caller(point)).post("call")
            caller.say("120")
        desk.until(lambda: len(desk.pane.table.rows) == 2 and desk.pane.conversation.lines.lines)
        points = points_on(site.station, calls.config).values()
        album.own_words |= {point.called(language) for point in points for language in ("zh", "en")}
        album.take("operator-calls", desk.window, site.station, desk.window.refresh)


def test_the_operator_terminal(qtbot, site, album):
    qtbot.addWidget(window := OperatorWindow(Scene(site.station), site["operator"], lambda: None, Listener()))
    for index in range(window.tabs.count()):
        window.tabs.setCurrentIndex(index)
        album.take(f"operator-{index}", window, site.station, window.refresh)
    window.second_key.click()
    album.take("operator-second", window.second, site.station, window.refresh)


def test_the_maintenance_terminal(qtbot, site, album):
    names = re.findall(r'"([^"]*[\u4e00-\u9fff][^"]*)"', (site.folder / "mss.toml").read_text("utf-8"))
    album.own_words |= {word for name in names for word in (name, *name.split())}
    watch = Watch(site.station, site["maintenance"].link, lambda: None, site.terminal)
    path, keyring = site.folder / "data" / "mss" / schema.FILE, keyring_for([site.folder])
    source = Source(path, keyring, lambda: site.machine().clock.timestamp())
    window = MaintenanceWindow(
        Archive([site.folder / "collected"], site.keyring), watch, USUAL_SHIFTS, source
    )
    qtbot.addWidget(window)
    album.take("maintenance-log-in", window, site.station, window.refresh)
    window.pose()
    for name in [name for name in window.pages if name not in ("replay", "statistics", "scores")]:
        window.show_page(name).job.wait()
        album.take(f"maintenance-{name}", window, site.station, window.refresh)


def test_the_records_of_an_intervention(qtbot, site, album, tmp_path):
    scenario = replace(site.scenario, crew=replace(site.scenario.crew, driver="reckless"))
    folder = recorded(site.station, scenario, tmp_path / "5001")
    qtbot.addWidget(window := MaintenanceWindow(Archive([folder], keyring_for([folder])), None, USUAL_SHIFTS))
    for name in ("replay", "statistics", "scores"):
        window.show_page(name).job.wait()
        album.take(f"maintenance-{name}", window, site.station)


def test_the_workbench(qtbot, site, album):
    window = Engineer(qtbot, Session(site.folder / "map.geojson")).window
    for name in window.pages:
        window.show_page(name)
        album.take(f"workbench-{name}", window, site.station)


def test_an_imports_report(qtbot, map_path, album, tmp_path):
    """The port was drawn, so the surveyor's example stands in for it."""
    source = (
        STATION_MAPS / "survey_example.csv" if map_path == PORT_YARD else real_data("yards/niehl_port.osm")
    )
    engineer = Engineer(qtbot)
    sources = engineer.window.sources
    sources.training.setChecked(map_path != PORT_YARD)
    engineer.click(sources.map_file.text).type(str(tmp_path / "map.geojson")).enter(
        sources.source.text, source
    )
    station = engineer.finish(sources.job).station
    engineer.page("sources")
    choose_language("zh")
    QApplication.processEvents()
    # A tag is the source's own word, and a long one wraps.
    listed = [text.partition(": ")[2] for text, _ in sources.report.lines if "gauge" in text]
    kinds = re.findall(r'k="railway" v="([^"]+)"', source.read_text("utf-8"))
    album.own_words |= {str(source), "高程", *listed, *(f"railway={kind}" for kind in kinds)}
    album.take("workbench-report", engineer.window, station)


def test_the_trial_desk(qtbot, map_path, album, tmp_path):
    person = Person(qtbot, site := Site(tmp_path / "site", map_path))
    with person.feeds.service.at_close:
        for index in range(person.window.tabs.count()):
            person.window.tabs.setCurrentIndex(index)
            album.take(f"feeds-{index}", person.window, site.station, person.wait)


def _a_cycle_on(simulator):
    simulator.exercise.worker.tick(1)
    simulator.refresh()


def test_free_practice(qtbot, map_path, album):
    qtbot.addWidget(window := TrainingWindow(ScenarioList(map_path), Voice(Listener())))
    window.exercise.worker.tick(20)
    album.take("practice", window, window.scene.station, partial(_a_cycle_on, window))


def test_the_lessons(qtbot, map_path, album, tmp_path):
    """None is set on Niehl, so the training yard stands in for it."""
    lessons = load_syllabus([])[0]
    lesson = next(
        one for one in lessons if one.station.header.name == ("海湾港" if map_path == PORT_YARD else "海湾站")
    )
    album.own_words |= {one.station.header.name for one in lessons}
    features = (feature for one in lessons for feature in one.station.features)
    album.own_words |= {getattr(feature, "label", None) or feature.name for feature in features}
    qtbot.addWidget(window := CourseWindow(lessons, records=tmp_path, voice=lambda: Voice(Listener())))
    window.list.table.selectRow(lessons.index(lesson))
    album.take("lessons", window, lesson.station)
    window.start(lesson)
    album.take("lesson", window, lesson.station, partial(_a_cycle_on, window.page))
    window.review(try_out(lesson, "reckless", tmp_path)).replay.job.wait()
    album.take("debrief", window, lesson.station)
    window.close()


def test_the_centres_terminal(qtbot, site, album, tmp_path, monkeypatch):
    monkeypatch.setattr(fleet, "MIDDLE", site.outputs.estimate.intervals[0].position)
    harness.enrol(tmp_path, base=["B1"], loco=["L1"], station=["海湾站"])
    fleet.published(tmp_path, "map", site.station)
    album.own_words |= {"海湾站", "127.0.0.1"}
    with harness.LocalCentre(tmp_path) as centre:
        centre.registrar().set_user(OFFICER, Role.ADMINISTRATOR, harness.PASSWORD)
        window = ManagementWindow(lambda *user: UserSession([centre.address], None, *user), "127.0.0.1")
        qtbot.addWidget(window)
        window.go_live()
        album.take("centre-log-in", window, site.station)
        report(centre, site.station, Level.EMERGENCY)
        window.login.fill(OFFICER, harness.PASSWORD)
        qtbot.waitUntil(lambda: bool(window.pages and window.pages["fleet"].alarms.rows), timeout=30_000)
        window.pages["fleet"].choose("L1")
        for name in window.pages:
            window.show_page(name).job.wait()
            album.take(f"centre-{name}", window, site.station)
        window.close()
