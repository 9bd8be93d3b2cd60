"""Whether anyone but its owner can read or change a key or a password."""

import os
import shlex
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path

from app.network.self_test_report import Finding, failed, passed, skipped
from app.phrases import phrase

HAS_MODES = os.name == "posix"


def key_findings(paths: Iterable[Path], of_records: Iterable[Path] = ()) -> Iterator[Finding]:
    """One for each file that is wanting, or else one for them all. `of_records` are keys that encrypt files."""
    if not HAS_MODES:
        yield skipped(phrase("Keys"), phrase("Their rights are not tested on this system."))
        return
    encrypts = {path.absolute(): False for path in paths} | {path.absolute(): True for path in of_records}
    found = [finding for path in encrypts if (finding := _wanting(path, encrypts[path]))]
    yield from found or [passed(phrase("Keys"), phrase("Only their owner can read them."))]


def _wanting(path: Path, encrypts: bool) -> Finding | None:
    item, chmod = phrase("Key {}", path.name), f"chmod 600 {shlex.quote(str(path))}"
    try:
        mode = path.stat().st_mode  # an access list that lets others in shows in the group's bits
    except (FileNotFoundError, NotADirectoryError):
        remedy = (
            phrase("Put it back, since the records cannot be read without it.")
            if encrypts
            else phrase("Put it back, unless it is revoked.")
        )
        return skipped(item, phrase("{} is not there.", path), remedy)
    except OSError as error:
        detail = phrase("{} cannot be looked at: {}", path, error.strerror)
        return failed(item, detail, phrase("Check the rights of its folder."))
    if mode & (stat.S_IRGRP | stat.S_IROTH):
        remedy = (
            phrase(
                "Run {}. Keep this key, since the records cannot be read without it. "
                "If it may have been copied, follow Changing a key in the manual of records.",
                chmod,
            )
            if encrypts
            else phrase("Run {}, and replace the key if it may have been copied.", chmod)
        )
        return failed(item, phrase("Others can read {}.", path), remedy)
    if mode & (stat.S_IWGRP | stat.S_IWOTH):
        return failed(item, phrase("Others can change {}.", path), phrase("Run {}.", chmod))
    return None
