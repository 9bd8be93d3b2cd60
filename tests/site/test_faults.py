"""Each link is cut in turn, and held to the table of faults."""

import re

import pytest
from msgspec.structs import replace

from app.network import versions
from app.onboard.cycle.commands import Acknowledge
from app.station.map_file import build_station
from app.supervision import faults
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from tests.site.rig import Site, edit
from tests.support import ROOT, clause

SOURCES = ("interlocking", "ctc", "integrated")


def only_source(site, source):
    for file in ("ground-a.toml", "ground-b.toml"):
        path = site.folder / file
        others = "|".join(set(SOURCES) - {source})
        path.write_text(re.sub(rf"(?ms)^({others}) = \[.*?^\]\n", "", path.read_text("utf-8")), "utf-8")


def with_radio(site, ground):
    path = site.folder / "cab.toml"
    edit(path, "# radio =", "radio =")
    if not ground:
        path.write_text(re.sub(r"(?s)\[ground\].*?\n\n", "", path.read_text("utf-8")), "utf-8")


def case(name, cut, fault, limit_s, *clauses, prepare=lambda site: None):
    return pytest.param(prepare, cut, fault, limit_s, id=name, marks=[clause(name) for name in clauses])


def feed(source, fault, limit_s, name):
    cut = f"silence port={source}"
    return case(
        source, cut, fault, limit_s, name, "VSTR 7.5.1", prepare=lambda site: only_source(site, source)
    )


# The limits are the standards' own, so that the table cannot drift from them.
@pytest.mark.parametrize(
    ("prepare", "cut", "fault", "limit_s"),
    [
        case("ground", "cut link=radio", faults.GROUND_LINK, 3.5, "VSTR 7.5.2", "VSTR 8.5.1.2"),
        feed("interlocking", faults.INTERLOCKING, 3, "VSTR 8.8.1"),
        feed("ctc", faults.CTC, 4, "VSTR 8.8.2"),
        feed("integrated", faults.INTEGRATED, 3, "VSTR 8.8.3"),
        case(
            "radio",
            "silence port=radio",
            faults.YARD_RADIO,
            6.5,
            "AUX 5.5.5",
            prepare=lambda s: with_radio(s, False),
        ),
        case("lamp", "silence port=lamp", faults.LAMP, 3, "VSTR 8.8.6", "VSTR 7.5.4"),
        case("tax", "silence port=tax", faults.TAX, 8, "AUX 9.6d", "VSTR 7.5.4"),
        case("receiver", "unplug port=gnss", faults.RECEIVER, 2, "VSTR 7.5.4"),
    ],
)
def test_a_cut_link_alarms_within_its_limit_brakes_after_seven_seconds_and_recovers(
    site, prepare, cut, fault, limit_s
):
    prepare(site)
    site.moving().type(cut)
    noticed_s = site.seconds_until(lambda: fault.notice in site.verdict.faults)
    assert fault.silence_s - fault.period_s - 0.1 <= noticed_s <= limit_s == fault.within_s
    assert site.seconds_until(lambda: site.order.service_brake) == pytest.approx(7, abs=0.15)
    view = site["I"].view()
    assert fault.notice in view.outputs.verdict.notices
    assert (view.yard is None) == (fault.notice in faults.YARD_FAULTS)
    site.type("cut link=radio cut=false" if "link=" in cut else "mend " + cut.split()[1])
    assert site.wait(2.5).verdict.faults == ()


@clause("VSTR 7.5.2")
def test_a_lost_ground_link_that_is_acknowledged_leaves_the_maps_limits_and_no_brake(site):
    site.moving().type("cut link=radio").until(lambda: site.verdict.faults).press(Acknowledge()).wait(8)
    assert (site.verdict.mode, site.hardest, site.verdict.stop is not None) == (
        Mode.NO_SIGNALS,
        Level.NONE,
        True,
    )


@clause("VSTR 7.5.2")
def test_a_link_that_returns_for_a_moment_does_not_put_off_the_brake(site):
    raised_s = site.moving().type("cut link=radio").until(lambda: site.verdict.faults).now_s
    site.wait(1).type("cut link=radio cut=false").until(lambda: not site.verdict.faults).type(
        "cut link=radio"
    )
    assert Notice.GROUND_LINK_LOST in site.verdict.notices
    assert site.until(lambda: site.order.service_brake).now_s - raised_s == pytest.approx(7, abs=0.15)


@clause("VSTR 7.5.4")
def test_a_cut_control_unit_brakes_by_itself_and_the_host_alarms(site):
    site.moving().type("unplug port=control_unit").wait(0.8)
    assert (site.order.emergency_brake, site.verdict.faults) == (True, (Notice.CONTROL_UNIT_LOST,))


@clause("AUX 5.5.7")
def test_an_unplugged_train_control_port_alarms_and_the_ground_is_told(site):
    site.ready().type("unplug port=train_control").wait(0.5)
    assert site["A"].locomotives.peers["5001"].document.report.faults == (Notice.TRAIN_CONTROL_LOST,)


def test_a_stalled_cycle_is_braked_by_the_control_unit_and_blanks_the_display(site):
    site.moving().freeze("cab")
    assert site.seconds_until(lambda: site.order.emergency_brake) <= 0.7
    assert site.wait(0.3)["I"].view() is None


@clause("VSTR 8.8.1")
@pytest.mark.parametrize("cut", [["a-interlocking-1"], ["interlocking"], ["interlocking", "integrated"]])
def test_a_signal_still_closes_through_the_second_wire_or_the_next_source(parked, cut):
    parked.ready().type("route start=XI end=D2").wait(5)
    assert parked["I"].view().yard.aspects["XI"] == "white"
    parked.type(*(f"silence port={port}" for port in cut)).wait(4).type("close signal=XI").wait(1.2)
    assert (parked["I"].view().yard.aspects["XI"], parked.seen_faults) == ("red", set())


@clause("AUX 5.5.5")
def test_the_yard_radio_stands_in_for_the_ground_and_signals_are_still_supervised(parked):
    with_radio(parked, ground=True)
    parked.ready().type("cut link=radio", "route start=XI end=D2").wait(9)
    assert (parked.verdict.mode, parked.seen_faults) == (Mode.SIGNALS, set())
    assert (parked["I"].view().yard.aspects["XI"], Notice.YARD_BY_RADIO in parked.verdict.notices) == (
        "white",
        True,
    )


@clause("VSTR 8.10.1")
@clause("VSTR 8.5.2.1")
@clause("VSTR 8.8.7")
def test_supervision_goes_on_over_one_bad_network_with_the_other_cut(site):
    site.moving().type(
        "network number=2 loss=1", "network number=1 loss=0.2 duplicate=0.2 reorder=0.2 damage=0.05"
    )
    site.wait(90)
    assert (site.seen_faults, site.hardest, site.verdict.mode) == (set(), Level.NONE, Mode.SIGNALS)
    assert {"repeated", "reordered", "forged"} <= set(site["cab"].ground.follower.hosts["A"].fates)


@clause("VSTR 8.9.2")
def test_a_network_that_delays_everything_counts_as_cut_until_it_recovers(site):
    site.ready().type("network number=1 delay_s=1.5", "network number=2 delay_s=1.5").wait(3.5)
    assert site.verdict.faults == (Notice.GROUND_LINK_LOST,)
    assert site.wait(5).type("network number=1").wait(3).verdict.faults == ()


@clause("VSTR 8.2.3")
@clause("VSTR 8.2.4")
@pytest.mark.parametrize(
    ("name", "value", "fault"),
    [
        ("PROTOCOL", 2, Notice.VERSION_MISMATCH),
        ("__version__", "9.0.0", Notice.VERSION_MISMATCH),
        ("__version__", versions.__version__.rpartition(".")[0] + ".99", Notice.VERSION_MISMATCH),
        ("PROTOCOL", versions.PROTOCOL, None),
        ("map", "2", Notice.MAP_MISMATCH),
    ],
)
def test_supervision_of_signals_starts_only_if_the_versions_agree(site, monkeypatch, name, value, fault):
    station = site.start("feeds", "A", "B").station
    if name == "map":
        station = build_station(replace(station.header, data_version=value), station.features, "another map")
    else:
        monkeypatch.setattr(versions, name, value)
    yards = []
    site.after_cycle = lambda outputs: yards.append(outputs.yard)
    site.start("cab", "I", station=station).wait(5)
    assert (site.verdict.faults, any(yards)) == (((fault,), False) if fault else ((), True))


@clause("VSTR 8.5.2.7")
@clause("VSTR 7.1.3")
def test_a_locomotive_in_gremberg_stays_within_its_share_of_the_radio(tmp_path, gremberg_file):
    site = Site(tmp_path / "site", gremberg_file, scenario=None).moving()
    up, down = site.bit_rates(20, changes_a_second=2)
    assert (0 < up <= 8000, 0 < down <= 32_000, site.seen_faults) == (True, True, set())


def test_the_manual_prints_the_table(cli):
    assert cli("faults", "--by-reaction").stdout in (ROOT / "docs/reference/faults.md").read_text(
        encoding="utf-8"
    )
