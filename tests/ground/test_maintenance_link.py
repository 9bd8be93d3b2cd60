import pytest

from app.ground.office.requests import FirstAdministrator
from app.network.quality import DatagramGauge
from app.protocols.sealing import Timing
from app.supervision.ladder import Level
from tests.site.rig import PASSWORD
from tests.support import clause


@clause("VSTR 8.1.3.4")
def test_the_maintenance_terminal_can_freeze_or_die_and_nothing_notices(site):
    site.staffed().start("maintenance").until(lambda: site.kmh > 5).forget()
    assert site["maintenance"].view().card("5001").fresh_report
    site.freeze("maintenance").wait(4).freeze("maintenance", False).wait(1).kill("maintenance").wait(4)
    assert (site.seen_faults, site.hardest, site.office.alarms, site.masters) == (
        set(),
        Level.NONE,
        (),
        ["A"],
    )


@clause("VSTR 8.1.3.4")
def test_it_can_ask_for_nothing(site):
    site.ready().start("maintenance").wait(1)["maintenance"].ask(FirstAdministrator("工区", PASSWORD))
    assert (site.wait(7)["maintenance"].counter.take_answer().outcome, site["A"].office.ledger.users) == (
        "refused",
        {},
    )


@clause("VSTR 8.5.2.5")
def test_a_gauge_tells_lost_from_late_and_repeated():
    gauge = DatagramGauge()
    for index, sequence in enumerate((1, 2, 2, 5, 4, 6, 9)):
        gauge.hear(index / 10, Timing(sequence, index * 100 - 32 * (index % 2), round_trip_ms=40))
    quality = gauge.read("A", 1)
    assert (quality.heard, quality.lost, quality.delay_ms, quality.loss) == (6, 3, 20, pytest.approx(1 / 3))
    assert quality.jitter_ms == 7
    assert gauge.read("A", 1).loss == 1
