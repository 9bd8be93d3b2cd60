"""Records: what a power cut loses, what a day takes, and how quickly 92 days answer."""

import os
import shutil
import time
from contextlib import closing, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from app.analysis.archive import Archive
from app.analysis.replay import Replay
from app.analysis.search import Query, search
from app.onboard.cycle.commands import Acknowledge
from app.recording import database
from app.recording.files import names_for, record_files
from app.recording.reader import open_record
from app.recording.schema import ROWS_A_BLOCK, TABLE_OF, EventKind
from app.service.record_keys import keyring_for
from app.simulation.scenario import Scenario, Start
from app.simulation.world.interlocking import RefusedError
from app.station.features import Lie
from tests.benchmarks.figure import Figure, command_seconds, seconds
from tests.recording.killing import kill_once
from tests.site.rig import Site

DAY_S, DAYS = 86_400, 92
WORKED_S = int(os.environ.get("WORKED_S", "1200"))
SIDING = Scenario(start=Start(track="D3G", offset_m=640), standing=())


def kills():
    random, lost_s = Random(1), []
    with TemporaryDirectory() as folder:
        for _ in range(100):
            lost_s.append(kill_once(Path(folder), random.uniform(0, 2.5)))
    note = f"median {median(lost_s):.2f}; every file opened, with its chain whole"
    yield Figure("kill -9, 100 times: the most that was lost", max(lost_s), "s", at_most=1, peer=note)


def archive():
    with TemporaryDirectory() as folder:
        site, moving = _busy(Path(folder) / "site")
        keyring, days = keyring_for([site.folder]), Path(folder) / "days"
        for path in record_files(site.folder / "data"):
            if "ground-B" not in path.name:
                with open_record(path, keyring) as record:
                    _stretch_to_a_day(path, record.key)
                    megabytes = path.stat().st_size / 1e6
                    _copy_by_day(path, record.key, record.fact("source"), record.origin_s, days)
                whose, most = ("A locomotive's", 100) if "cab" in path.name else ("A ground host's", None)
                yield Figure(f"{whose} day", megabytes, "MB", most, peer=f"moving {moving:.0%} of the time")
        yield from _answers(days, keyring, site)


def _busy(folder):
    """It shuttles without a break, while a turnout is thrown somewhere in the yard every five seconds."""
    site, random, moving = Site(folder, scenario=SIDING, recording=True).staffed(), Random(1), []
    for second in range(WORKED_S):
        if second % 5 == 0:
            with suppress(RefusedError):
                interlocking = site.world.interlocking
                interlocking.throw(
                    site.world.now_s, random.choice(list(interlocking.blades)), random.choice(list(Lie))
                )
        if site.verdict.awaits_acknowledgement:
            site["I"].command(Acknowledge())
        moving.append(site.wait(1).kmh > 0)
    return site.stop(), sum(moving) / len(moving)


def _stretch_to_a_day(path, key):
    """By repeating its blocks. Each reel is packed alone, so repeats take as much room as new ones would."""
    with closing(database.connect(path, key)) as connection, connection:
        blocks, span_s = connection.execute("SELECT max(id), max(last_s) + 0.1 FROM cycles").fetchone()
        for repeat in count(1):
            if (later_s := repeat * span_s) >= DAY_S:
                break
            connection.execute(
                "INSERT INTO cycles SELECT id + ?1, first_s + ?2, last_s + ?2, count, new_reel, data, seal "
                "FROM cycles WHERE id <= ?3 AND last_s + ?2 < ?4",
                (repeat * blocks, later_s, blocks, DAY_S),
            )
            for kind, table in TABLE_OF.items():
                columns = ", ".join(kind._fields[1:])
                connection.execute(
                    f"INSERT INTO {table} (id, at_s, {columns}) SELECT id + ?1, at_s + ?2, {columns} "
                    f"FROM {table} WHERE id < ?3 AND at_s + ?2 < ?4",
                    (repeat * blocks * ROWS_A_BLOCK, later_s, (blocks + 1) * ROWS_A_BLOCK, DAY_S),
                )


def _copy_by_day(path, key, source, origin_s, folder):
    """The copies are dropped from the system's cache, so each is first read from the disk."""
    folder.mkdir(exist_ok=True)
    for day in range(DAYS):
        began_s = origin_s // DAY_S * DAY_S + day * DAY_S
        copy = shutil.copy(path, next(names_for(folder, source, began_s)))
        with closing(database.connect(copy, key)) as connection, connection:
            started = datetime.fromtimestamp(began_s, UTC).isoformat()
            connection.execute("UPDATE meta SET value = ? WHERE key = 'started_utc'", (started,))
        with copy.open("rb") as file:
            os.fsync(file.fileno())
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def _answers(days, keyring, site):
    began_s = time.perf_counter()
    with Archive([days], keyring) as shelves:
        extent, replay = shelves.extent(), Replay(shelves, shelves.locomotives()[0])

        def seek(time_s):
            assert replay.cab_at(time_s) and replay.ground_at(time_s)

        seek(extent.to_s - 60)
        yield Figure(
            f"Opening {DAYS} days, to the first picture's data", time.perf_counter() - began_s, "s", 1
        )
        random = Random(1)
        moments_s = [
            extent.from_s + DAY_S * random.randrange(DAYS) + random.uniform(9, DAY_S - 9) for _ in range(200)
        ]
        seeks_ms = [1000 * seconds(lambda time_s=time_s: seek(time_s)) for time_s in moments_s]
        yield Figure(
            "A seek, the worst of 200", max(seeks_ms), "ms", 200, peer=f"median {median(seeks_ms):.0f}"
        )
        queries = {
            "everything": Query(),
            "a kind that never occurs": Query(kinds=[EventKind.UNLOCK, EventKind.TEST]),
            "a place never visited": Query(place="7G"),
            "a user": Query(user="站"),
            "a user who did nothing": Query(user="nobody"),
            "a locomotive's alarms on a road": Query(locomotive="5001", kinds=[EventKind.ALARM], place="D3G"),
        }
        for name, query in queries.items():
            yield Figure(f"A search for {name}", seconds(lambda query=query: search(shelves, query)), "s", 1)
    whole_s = command_seconds(
        "maintenance", days, "--key", site.folder / "keys", "--screenshot", days.parent / "shots"
    )
    yield Figure("The whole program, to a picture of every page", whole_s, "s")
