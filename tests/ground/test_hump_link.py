import pytest

from app.control.picture import ControlState
from app.ground.office.requests import SendPlan
from app.onboard.cycle.commands import Authorise, SelectDriving, SignPlan
from app.plans.plan import Plan
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from app.simulation.events import SetRoute
from app.simulation.scenario import Scenario, Start, Wagons
from station_maps import HUMP_YARD
from tests.site.rig import Site
from tests.support import clause

SCENARIO = Scenario(
    start=Start(track="P1G", offset_m=200),
    consist=Wagons(wagons=6),
    events=(SetRoute(start="D3", end="T1"),),
    plan=("1道-2", "2道-4"),
)


@pytest.fixture
def pushing(tmp_path):
    site = Site(tmp_path / "site", HUMP_YARD, SCENARIO)
    cab = site.folder / "cab.toml"
    cab.write_text(cab.read_text(encoding="utf-8").replace("# radio =", "radio ="), encoding="utf-8")
    site.start().type("driver to=parked").staffed()
    site.ready(SCENARIO.consist.consist).do(SendPlan("5001", Plan(number="1", hooks=SCENARIO.hooks)))
    site.press(
        SignPlan(site.outputs.duty.plan.assignment.serial, 1), SelectDriving(DrivingMode.HUMP), Authorise()
    )
    return site.type("hump signal=T1 aspect=green speed_kmh=7").until(lambda: site.kmh > 6.9).wait(3).forget()


@clause("VSTR 7.4.6.8", "VSTR 7.4.6.9", "VSTR 8.8.4")
def test_orders_and_receipts_cross_the_real_links_and_outlive_a_ground_host(pushing):
    site, hump = pushing, pushing["feeds"].hump
    hump.receipt = None
    site.kill("A").wait(3)
    assert (hump.receipt.obeying, hump.receipt.speed_kmh) == (True, pytest.approx(7, abs=0.4))
    assert (
        site.type("hump signal=T1 aspect=red").seconds_until(
            lambda: site.outputs.hump.aspect is HumpAspect.RED
        )
        < 1
    )
    site.type("hump signal=T1 aspect=green speed_kmh=6").wait(2)
    assert site.type("silence port=hump").seconds_until(lambda: site.world.levers.independent == 1) < 3
    assert any("hump" in str(alarm.text) for alarm in site.wait(1).office.alarms)
    assert (site.seen_faults, site.hardest) == (set(), 0)


@clause("VSTR 7.5.5")
def test_a_lost_dmi_brakes_at_once_and_holds(pushing):
    site = pushing
    assert site.freeze("I").seconds_until(lambda: site.world.levers.reduction_kpa == 110) < 2
    site.freeze("I", False).until(lambda: not site.kmh).wait(5)
    assert (site.outputs.driving.state, site.kmh) == (ControlState.HELD, 0)


@clause("VSTR 7.5.3")
def test_losing_the_ground_holds_it_even_while_the_yard_radio_is_heard(pushing):
    site = pushing.kill("A").kill("B").wait(3.5)
    assert (site.outputs.yard is not None, site.outputs.driving.state) == (True, ControlState.HELD)
