"""A few minutes of a site's life, recorded on the simulated clock, for whatever reads records."""

from types import SimpleNamespace

from app.ground.office.requests import Admit, FirstAdministrator
from app.onboard.cycle.commands import Acknowledge, RunSelfTest
from app.simulation.scenario import Scenario, Start
from app.simulation.world.desk import Desk
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from tests.site.rig import PASSWORD, Site, edit

OFFICER = "=王值班"


def worked(folder):
    """In order: a self-test, a run at a blue signal, a dead lamp radio, a radio shadow, a new master and a reset."""
    site = Site(
        folder, scenario=Scenario(start=Start(track="D3G", offset_m=700), standing=()), recording=True
    )
    edit(site.folder / "feeds.toml", 'driver = "shuttle"', 'driver = "parked"')
    site.ready().start("operator").wait(0.5).do(FirstAdministrator(OFFICER, PASSWORD), Admit("5001"))
    site.press(RunSelfTest()).wait(4)
    story = SimpleNamespace(site=site, folder=folder, seen=[], began_s=site.started.timestamp())
    recorder = site.recorders["cab"]
    site["cab"].record = lambda *cycle: (story.seen.append(cycle[3]), recorder.record(*cycle))
    site.world.desk = Desk(handle=1, notch=4)
    story.braked_s = story.began_s + site.until(lambda: site.verdict.level >= Level.SERVICE, 120).now_s
    story.braked = site.outputs
    site.type("cut link=radio").wait(2.5).type(
        "cut link=radio cut=false", "network number=1 loss=0.3 delay_s=0.06"
    )
    site.until(lambda: not site.kmh).world.desk = Desk()
    site.wait(1).press(Acknowledge()).type("silence port=lamp")
    site.until(lambda: Notice.LAMP_LINK_LOST in site.verdict.faults).press(Acknowledge()).wait(5).type(
        "mend port=lamp"
    )
    story.failed_over_s = story.began_s + site.wait(30).kill("A").now_s
    site.wait(5).type("throw turnout=15 lie=reverse").wait(20)
    recorder.writer._end = lambda _, end=recorder.writer._end: end(None)  # no last word
    site.kill("cab").wait(3).start("cab").wait(12)
    story.ended_s = story.began_s + site.stop().now_s
    return story
