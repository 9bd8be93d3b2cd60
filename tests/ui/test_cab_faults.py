"""A fault in the cab, followed to both terminals and into the records."""

from app.analysis.archive import Archive
from app.analysis.history import History
from app.analysis.shift_report import shift_report
from app.recording.periods import EVER, By
from app.service.record_keys import keyring_for
from app.supervision.notices import Notice
from tests.site.rig import Site, edit
from tests.support import clause
from tests.ui.people import Officer
from ui.maintenance.plant_rows import device_rows

FAULTS = (Notice.SIGNAL_PASSED, Notice.WHEEL_2_FAULT, Notice.RECEIVER_SPEED_FAULT)


@clause("VSTR 7.5.4")
def test_each_fault_is_named_within_three_seconds_and_is_in_the_shift_report(qtbot, tmp_path):
    site = Site(tmp_path, recording=True)
    edit(site.folder / "feeds.toml", 'driver = "shuttle"', 'driver = "parked"')
    officer = Officer(qtbot, site.staffed().wait(25))
    site["cab"]._own_faults = lambda *_: FAULTS
    officer.wait(3).window.grab()
    assert [row.cells[2] for row in officer.window.alarms.table.rows][:3] == [
        "Locomotive 5001 has passed a closed signal.",
        "The satellite speed of locomotive 5001 is wrong.",
        "Wheel sensor 2 of locomotive 5001 has failed.",
    ]
    devices = [[cell.strip() for cell in row.cells] for row in device_rows(site.office)]
    assert ["Satellite receiver", "▲ Heard, but wrong"] in devices
    assert ["Wheel sensor 2 has failed", "× Fault"] in devices
    del site["cab"]._own_faults
    site.wait(3).stop()
    with Archive([site.folder], keyring_for([site.folder])) as archive:
        report = shift_report(History(archive, EVER), By.DAY)
    assert report.statistics.total.signals_passed == 1
    assert {one.item for one in report.scorecards[0].anomalies} == {"wheel_sensors", "receiver"}
