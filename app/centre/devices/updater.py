"""Fetches what the centre offers, and puts each in force at rest, on trial (AUX 9.5.6)."""

import asyncio
import logging
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NoReturn, Protocol

import msgspec

from app.centre.client.link import Link
from app.centre.messages import PIECE_BYTES, AskOffers, Fetch, Offers, Piece, Trouble, Update
from app.errors import InputError
from app.files.decoding import UNDECODABLE
from app.updates import programs
from app.updates.installed import Installed
from app.updates.package import Manifest, Signed, Target, load_public_key

LOOK_S = 0.25
SETTLING_S = 6.0  # for a host that has just started to hear all its links
MOST_REPORTED = 30

log = logging.getLogger(__name__)


class Installation(Protocol):
    """What is being updated."""

    TARGET: Target

    @property
    def is_idle(self) -> bool: ...

    def is_in_force(self, manifest: Manifest) -> bool:
        """Whether its slot is one that the running program uses."""

    def check(self, manifest: Manifest, path: Path) -> None:
        """On a thread, before anything is changed. Raises InputError."""

    async def self_test(self) -> set[str]:
        """What fails."""

    async def reload(self) -> None:
        """Takes up the maps and settings that are installed, as soon as it is idle."""

    def restart(self) -> None: ...


class Updater:
    def __init__(
        self, installed: Installed, installation: Installation, trusted: bytes | Path | None
    ) -> None:
        """A key that is given as its file is read at each use, so that it can be revoked with no restart."""
        self._installed, self._installation, self._trusted_path = installed, installation, None
        if isinstance(trusted, Path):
            self._trusted_path, trusted = trusted, load_public_key(trusted)
        self._trusted = self._believed_by = trusted
        self._was_restored = bool(installed.record.mishap)
        self._passed_over: set[Manifest] = set()
        self._fetching: dict[str, Update] = {}
        self._ready: dict[str, Manifest] = {}
        self._untrusted: dict[str, Update] = {}
        self.changing = asyncio.Lock()

    def troubles(self) -> list[str]:
        holds = {Trouble.UPDATES_LOST: self._installed.loss, Trouble.UPDATES_RESTORED: self._was_restored}
        return [trouble.value for trouble, held in holds.items() if held]

    def updates(self) -> tuple[Update, ...]:
        record = self._installed.record
        stages = {slot: Update(slot, m.version, "installed") for slot, m in record.slots.items()}
        stages |= {
            slot: Update(slot, s.manifest.version, "failed", s.why) for slot, s in record.setbacks.items()
        }
        stages |= self._untrusted | {
            slot: Update(slot, m.version, "waiting") for slot, m in self._ready.items()
        }
        stages |= self._fetching
        if trial := record.trial:
            stages[trial.manifest.slot] = Update(trial.manifest.slot, trial.manifest.version, "testing")
        in_order = sorted(
            stages.values(), key=lambda update: (update.stage == "installed", update.slot.startswith("map"))
        )
        return tuple(in_order[:MOST_REPORTED])

    async def fetch_offers(self, link: Link) -> None:
        offers = await link.ask(AskOffers(), Offers)
        self._review_trust()
        offered = list(self._believed(offers.signed))
        self._ready = {slot: manifest for slot, manifest in self._ready.items() if manifest in offered}
        self._installed.mend()
        self._installed.forget_mishap()
        self._log_too_old(offered)
        self._installed.forget_setbacks(offered)
        self._installed.prune(offered)
        for manifest in offered:
            if self._installed.wants(manifest) and self._ready.get(manifest.slot) != manifest:
                try:
                    await self._fetch(link, manifest)
                finally:
                    self._fetching.clear()

    async def run(self) -> NoReturn:
        with suppress(OSError):  # a first program of release 0.1 leaves this undone
            self._installed.mend()
        if self._installed.record.trial:
            async with self.changing:
                await self._judge()
        while True:
            await asyncio.sleep(LOOK_S)
            for manifest in list(self._ready.values()):
                async with self.changing:
                    await self._apply(manifest)

    def _review_trust(self) -> None:
        """A file that has gone, or is no key, trusts nobody."""
        if self._trusted_path:
            try:
                self._trusted = load_public_key(self._trusted_path)
            except InputError as error:
                if self._trusted:
                    log.error("%s; no update is taken", error)
                self._trusted = None

    def _is_still_offered(self, manifest: Manifest) -> bool:
        """And its signer still trusted."""
        self._review_trust()
        if self._believed_by != self._trusted:
            self._ready.clear()
        return self._ready.get(manifest.slot) == manifest

    def _log_too_old(self, offered: list[Manifest]) -> None:
        before, self._passed_over = self._passed_over, set(filter(self._installed.is_too_old, offered))
        for manifest in self._passed_over - before:
            log.warning(
                "%s %s is not taken: serial %d is too low", manifest.slot, manifest.version, manifest.serial
            )

    def _believed(self, offers: tuple[Signed, ...]) -> Iterator[Manifest]:
        before, self._untrusted, self._believed_by = self._untrusted, {}, self._trusted
        for signed in offers:
            try:
                if (manifest := signed.opened(self._trusted or b"")).target == self._installation.TARGET:
                    yield manifest
            except InputError as error:
                slot, version = _claimed(signed)
                self._untrusted[slot] = Update(slot, version, "failed", str(error))
                if slot not in before:
                    log.error("%s %s is refused: %s", slot, version, error)

    async def _fetch(self, link: Link, manifest: Manifest) -> None:
        installed, path = self._installed, self._installed.path_of(manifest)
        if not path.parent.exists():
            with installed.part_of(manifest).open("ab") as part:
                offset = part.truncate(part.tell() // PIECE_BYTES * PIECE_BYTES)
                while offset < manifest.size:
                    self._fetching[manifest.slot] = Update(
                        manifest.slot, manifest.version, "fetching", f"{offset / manifest.size:.0%}"
                    )
                    if not (data := (await link.ask(Fetch(manifest.sha256, offset), Piece)).data):
                        break
                    offset += part.write(data)
                    part.flush()
            try:
                await asyncio.to_thread(installed.unpack, manifest)
            except InputError as error:
                installed.refuse(manifest, str(error), may_retry=True)
                raise
        try:
            await asyncio.to_thread(self._check, manifest, path)
            self._ready[manifest.slot] = manifest
        except InputError as error:
            installed.refuse(manifest, str(error).replace(f"{path.parent}/", ""))

    def _check(self, manifest: Manifest, path: Path) -> None:
        if manifest.kind == "program":
            programs.version_of(path.parent)
        else:
            self._installation.check(manifest, path)

    async def _apply(self, manifest: Manifest) -> None:
        installed, installation = self._installed, self._installation
        if not self._is_still_offered(manifest):
            return
        if not installation.is_in_force(manifest):
            installed.put(manifest)
        else:
            failing = await installation.self_test() if installation.is_idle else None
            if failing is None or not installation.is_idle or not self._is_still_offered(manifest):
                return
            log.info("trying %s %s", manifest.slot, manifest.version)
            installed.begin_trial(manifest, failing)
            await self._take_up(manifest)
            await self._judge()
        self._ready.pop(manifest.slot, None)

    async def _judge(self) -> None:
        """It fails if anything fails that passed before it."""
        await asyncio.sleep(SETTLING_S)
        failing, trial = await self._installation.self_test(), self._installed.record.trial
        assert trial
        if newly := sorted(failing.difference(trial.failing)):
            self._installed.roll_back(f"the self-test failed: {', '.join(newly)}")
            await self._take_up(trial.manifest)
        else:
            self._installed.commit()
            log.info("%s %s is installed", trial.manifest.slot, trial.manifest.version)

    async def _take_up(self, changed: Manifest) -> None:
        if changed.kind != "program":
            return await self._installation.reload()
        while not self._installation.is_idle:
            await asyncio.sleep(LOOK_S)
        self._installation.restart()
        await asyncio.Event().wait()
        return None


def _claimed(signed: Signed) -> tuple[str, str]:
    try:
        manifest = msgspec.json.decode(signed.manifest, type=Manifest)
    except UNDECODABLE:
        return "?", "?"
    return manifest.slot, manifest.version


async def keep_fetching(link: Link, updater: Updater, mark: Callable[[], object]) -> None:
    """Whenever `mark` changes, and so often that the centre knows the link to be alive."""
    while True:
        fetched = mark()
        await updater.fetch_offers(link)
        for _ in range(80):
            await link.pause(LOOK_S)
            if mark() != fetched or link.reading.done():
                break
