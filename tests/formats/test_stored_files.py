"""What users have stored must open in every later release."""

from pathlib import Path

from app.hosts.office.ledger import Ledger
from app.hosts.office.requests import LogIn
from app.hosts.office.user_desk import prove
from app.hosts.rerun import verify
from app.hosts.settings import load_settings
from app.protocols.sealing import Channel
from app.recording import audit
from app.recording.reader import open_record
from app.simulation.feeds.config import FeedsConfig
from app.simulation.scenario import load_scenario
from app.site.cab.memory import Memory
from app.site.config import CabConfig, GroundConfig, OperatorConfig, load_config
from app.site.keeper import load_kept
from app.site.keys import load_key

V1 = Path(__file__).parent / "v1"


def test_a_version_1_scenario_opens_with_its_map():
    scenario, station = load_scenario(str(V1 / "scenario.toml"))
    assert (scenario.consist.wagons, station.header.name, len(station.signals)) == (2, "示例站", 6)


def test_version_1_settings_open():
    rules = load_settings(V1 / "settings.toml").supervision
    assert (rules.profile, rules.speeds.hauling_mps) == ("auxiliary", 10)


def test_a_version_1_record_opens_whole():
    with open_record(V1 / "record.sqlite") as record:
        assert ("lamp", "停车") in [(event.kind, event.name) for event in record.events()]
        assert (len(list(record.samples())), len(list(record.blocks())) >= 8) == (8, True)
    assert verify(V1 / "record.sqlite").cycles > 0  # a release that supervises differently may stop early


def test_the_files_of_a_version_1_site_open(yard):
    site = V1 / "site"
    cab, ground = load_config(site / "cab.toml", CabConfig), load_config(site / "ground-a.toml", GroundConfig)
    assert (cab.settings.fitted.tax, len(ground.lines), len(load_key(site / "example.key"))) == (True, 7, 32)
    assert load_config(site / "operator.toml", OperatorConfig).name == ground.terminals[0].name
    assert len(load_config(site / "feeds.toml", FeedsConfig).relays) == 4


def test_a_version_1_ledger_memory_and_audit_trail_open_whole():
    ledger, memory = (
        load_kept(V1 / "site/ledger.json", Ledger, 1),
        load_kept(V1 / "site/memory.json", Memory, 1),
    )
    assert prove(LogIn("站长", "correct horse"), ledger, "").verified
    assert (
        ledger.limits[0].speed_kmh,
        ledger.stops[0].reason,
        ledger.postings["5001"].grant.leave.limit,
    ) == (10, "换轨", "S站界")
    assert memory.orders.assignment.progress == ledger.postings["5001"].assignment.progress
    assert (memory.consist.wagons, len(memory.orders.assignment.progress.ticks)) == (2, 1)
    assert [text for *_, text in audit.read(V1 / "site/audit.sqlite")] == [
        str(entry.text) for entry in ledger.trail
    ]


def test_a_datagram_of_version_1_is_still_understood():
    """A call from locomotive 5001, under the key of all zeros. It is genuine, so it is greeted."""
    call = bytes.fromhex(
        "01054c353030310000000000000000000000000000000000010ed62430f49af5bffca7df925777dce26b3ff8e8f8013112"
    )
    assert Channel(bytes(32), "A", "L5001", b"\1" * 12).open(0, call).greeting
