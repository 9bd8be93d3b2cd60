"""A centre's self-test: its secrets, and its bus. It goes by the options alone, and calls nobody."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from app.centre import registry
from app.centre.certificate import PRIVATE_KEY
from app.links.streams import is_loopback
from app.network.self_test_report import Finding, failed, passed
from app.phrases import phrase
from app.service.self_test.key_test import key_findings


def centre_findings(
    data: Path, buses: Sequence[str], bus_password: Path | None, private_key: Path | None
) -> Iterator[Finding]:
    # The registry holds each locomotive's key for short messages, and its log holds the latest of them.
    own = (data / name for name in (registry.FILE, f"{registry.FILE}-wal", PRIVATE_KEY))
    yield from key_findings([*filter(None, (bus_password, private_key)), *filter(os.path.lexists, own)])
    yield from (_bus_finding(url, bus_password is not None) for url in buses)


def _bus_finding(url: str, has_password: bool) -> Finding:
    login, _, address = url.partition("://")[2].rstrip("/").rpartition("@")
    item = phrase("Bus {}", address)
    host = address[1:].partition("]")[0] if address.startswith("[") else address.partition(":")[0]
    if login:
        detail = phrase("Its address holds a log-in, which others can read in the list of processes.")
        return failed(item, detail, phrase("Put the password in a file, and give --bus-password FILE."))
    if has_password:
        return passed(item, phrase("It has a password."))
    if is_loopback(host.lower()):
        return passed(item, phrase("It is on loopback."))
    remedy = phrase("Give the NATS user shuntguard a password, and give --bus-password FILE.")
    return failed(item, phrase("It is off loopback, and has no password."), remedy)
