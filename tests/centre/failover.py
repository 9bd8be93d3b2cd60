"""A base, a rover and a record's upload on a cluster, while parts of it are killed."""

import asyncio
import os
import time
from itertools import count, pairwise

from app.centre.client.connector import Connector
from app.centre.client.link import linked
from app.centre.devices.base import Uploading
from app.errors import InputError
from app.onboard.centre_link.ntrip_client import NtripClient
from app.onboard.centre_link.record_upload import send_record
from tests.centre.harness import PASSWORD, WEST, epoch, gga

EPOCH_S = 0.1


class Traffic:
    """The base and the rover begin on different centres, so that corrections cross the bus."""

    def __init__(self, addresses, folder):
        self.addresses, self.folder = addresses, folder
        self.heard_s, self.acknowledged, self.is_sending = [], {}, True
        self.is_between_records = False

    def longest_gap_s(self, since_s):
        times_s = [since_s, *(at_s for at_s in self.heard_s if at_s > since_s), time.monotonic()]
        return max(after - before for before, after in pairwise(times_s))

    async def run(self):
        uploading = Uploading(Connector(self.addresses, "B1", PASSWORD))
        caller = Connector([*self.addresses[1:], self.addresses[0]], "L1", PASSWORD)
        rover = NtripClient(
            caller, "AUTO", lambda: gga(WEST), lambda _: self.heard_s.append(time.monotonic())
        )
        await asyncio.gather(uploading.run(), rover.run(), self._cast(uploading), self._record(caller))

    async def _cast(self, uploading):
        while True:
            uploading.send(epoch(WEST, b"x"))
            await asyncio.sleep(EPOCH_S)

    async def _record(self, caller):
        paths = (self.folder / f"cab-L1-20260302-010000+0000-{number}.sqlite" for number in count(1))
        (path := next(paths)).write_bytes(os.urandom(1_000_000))

        async def talk(address):
            nonlocal path
            async with linked(caller, address) as link:
                while self.is_sending or path in self.acknowledged:
                    try:
                        await send_record(
                            link, path, lambda offset, sent=path: self.acknowledged.update({sent: offset})
                        )
                    except InputError:  # the bus is choosing a leader
                        await asyncio.sleep(0.2)
                        continue
                    (path := next(paths)).write_bytes(os.urandom(1_000_000))
                self.is_between_records = True
                await asyncio.Event().wait()

        await caller.keep_calling("records", talk)

    def lost(self, data):
        """How many acknowledged bytes that centre lacks."""
        lacking = 0
        for path, offset in list(self.acknowledged.items()):
            copy = next(data.glob(f"records/L1/{path.name}*"), None)
            try:
                lacking += offset * (copy is None or copy.read_bytes()[:offset] != path.read_bytes()[:offset])
            except FileNotFoundError:  # it has just been renamed
                lacking += offset
        return lacking
