"""A site with its maintenance support service, and what a technician would see of it."""

from app.mss import schema
from app.mss.parts import State
from app.mss.store_reader import open_reader
from app.service.record_keys import keyring_for
from tests.site.rig import Site, edit


class WatchedSite(Site):
    def __init__(self, folder):
        super().__init__(folder)
        edit(folder / "feeds.toml", 'driver = "shuttle"', 'driver = "parked"')
        self.path, self.keyring = folder / "data" / "mss" / schema.FILE, keyring_for([folder])

    def watched(self, *hosts):
        """Without our own hosts unless they are named, since they are slow to simulate."""
        if not hosts:
            text = (self.folder / "mss.toml").read_text(encoding="utf-8")
            edit(self.folder / "mss.toml", text[text.index("[[peers]]") : text.index("# `feeds` plays")], "")
        return self.start("feeds", "mss", "peers", *hosts).wait(9)

    def ask(self, question):
        self.clerk.work()
        with open_reader(self.path, self.keyring) as logbook:
            return question(logbook)

    def peer(self, name):
        return next(peer for peer in self.ask(lambda book: book.last_snapshot()).peers if peer.name == name)

    def part(self, peer, name, group=None):
        parts = self.peer(peer).parts
        return next(part for part in parts if str(part.name) == name and group in (None, str(part.group)))

    def alarms(self, standing=True):
        found = self.ask(lambda book: book.alarms(standing=standing))
        return {f"{alarm.peer}: {alarm.part.name}: {alarm.part.says}" for alarm in found}

    def is_unknown(self, name):
        peer = self.peer(name)
        reported = [
            part for part in peer.parts if str(part.group) not in ("Link to the MSS", "Cable insulation")
        ]
        return peer.state is State.UNKNOWN and {(p.state, p.value) for p in reported} == {
            (State.UNKNOWN, None)
        }

    def answers(self, name):
        return self["peers"].players[f"peer {name}"].answers
