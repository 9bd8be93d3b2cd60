"""Periods and second networks that the standards ask for, on the simulated clock."""

from itertools import pairwise

from app.protocols import train_control
from app.simulation.world.desk import Desk
from app.supervision.ladder import Level
from tests.site.rig import edit
from tests.support import clause


@clause("AUX 5.4c")
def test_the_cab_and_the_ground_hear_each_other_at_least_every_two_seconds(parked):
    parked.ready()
    down, up = set(), set()

    def listen(_):
        down.add(parked["cab"].ground.follower.heard_s)
        up.add(parked["A"].locomotives.peers["5001"].heard_s)

    parked.after_cycle = listen
    parked.wait(12)
    for heard_s in (down, up):
        assert len(heard_s) >= 6 and max(b - a for a, b in pairwise(sorted(heard_s))) <= 2


@clause("VSTR 8.1.1.3")
def test_a_terminal_is_served_by_either_of_its_two_networks_alone(parked):
    sockets = parked.staffed().processes["operator"].sockets
    both, served = dict(sockets), []
    for cut in (*([network] for network in both), list(both)):
        sockets.update(both | dict.fromkeys(cut, ("127.0.0.1", 1)))
        deliver = parked._deliver

        def without(name, sender, traffic, cut=cut, deliver=deliver):
            if name == "operator":
                traffic.datagrams[:] = [each for each in traffic.datagrams if each[0] not in cut]
            deliver(name, sender, traffic)

        parked._deliver = without
        served.append(parked.wait(4).office is not None)
        parked._deliver = deliver
    assert served == [True, True, False]


@clause("AUX 9.5.3")
def test_in_the_auxiliary_profile_train_control_is_told_to_brake_before_a_closed_signal(parked):
    edit(parked.folder / "cab.toml", 'profile = "control"', 'profile = "auxiliary"')
    parked.ready()
    reader, advices, deliver = train_control.reader(), [], parked._deliver

    def tapped(name, sender, traffic):
        advices.extend(reader.feed(traffic.serial.get("train_control", b"")) if name == "cab" else ())
        deliver(name, sender, traffic)

    parked._deliver = tapped
    parked.world.desk = Desk(handle=1, notch=4)
    parked.until(lambda: advices and advices[-1].level >= Level.SERVICE, within_s=200)
    assert (advices[-1].ahead, advices[-1].absolute_stop_m > 20) == (train_control.Ahead.SIGNAL, True)
