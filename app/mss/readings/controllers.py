"""Tables 5, 7 and 15: the zone controller, the data storage unit and the interlocking."""

from collections.abc import Iterator

from app.mss import own_reports
from app.mss.own_reports import GroundBit, OwnVersions
from app.mss.parts import Part, as_given
from app.mss.peers import Ci, Dsu, Zc
from app.mss.readings import common
from app.mss.readings.common import DEVICES, LINKS, by_flag, by_word, nth
from app.phrases import phrase
from app.protocols.mss.rows import Fields

SYSTEMS = phrase("Master and standby")


def zc_status(peer: Zc, rows: Fields) -> Iterator[Part]:
    yield from _paired_systems(peer, rows)
    yield by_word(LINKS, as_given("DSU"), rows["dsu_com"])
    yield by_word(LINKS, as_given("ATS"), rows["ats_com"])
    for kind, row in (("CI", "cis"), ("ZC", "zcs"), ("VOBC", "trains")):
        yield from (by_word(LINKS, as_given(f"{kind} {one['id']}"), one["com"]) for one in rows[row])
    for section in rows["axle_sections"]:
        yield by_word(phrase("Axle-counter sections"), as_given(section["id"]), section["state"])


def dsu_status(peer: Dsu, rows: Fields) -> Iterator[Part]:
    yield from _paired_systems(peer, rows)
    for system in "AB":
        yield by_word(phrase("Voting"), phrase("System {}", system), rows[f"vote_status_{system.lower()}"])


def ci_status(peer: Ci, rows: Fields) -> Iterator[Part]:
    bits = int.from_bytes(rows["ci_io"] or b"", "little")
    if peer.shuntguard:
        yield by_word(SYSTEMS, phrase("This host"), "master" if bits & GroundBit.MASTER else "standby")
        yield from (by_flag(DEVICES, name, bits & bit) for bit, name in own_reports.GROUND_FAULTS.items())
    yield from (
        by_flag(DEVICES, as_given(name), bits >> n & 1) for n, name in enumerate(peer.io_faults) if name
    )


def ci_yard(peer: Ci, rows: Fields) -> bytes | None:
    """The yard's state, in the map's code table, if this frame holds it."""
    is_lost = peer.shuntguard and rows["ci_io"][0] & GroundBit.YARD_LOST
    return rows["ci_info"] if peer.gives_yard and not is_lost else None


def ci_versions(peer: Ci, rows: Fields, ours: OwnVersions) -> Iterator[Part]:
    reported = common.listed_versions(rows["versions"])
    if not peer.shuntguard or peer.software:
        yield from common.versions(reported, peer.software)
        return
    yield common.version_part(
        common.VERSIONS, phrase("Program"), reported.get(own_reports.PROGRAM), ours.program
    )
    yield common.version_part(common.VERSIONS, phrase("Map"), reported.get(own_reports.MAP), ours.map)


def _paired_systems(peer: Zc | Dsu, rows: Fields) -> Iterator[Part]:
    style = rows["host_style"]
    for number, word in enumerate(style.split("/") if isinstance(style, str) else (style, style), 1):
        yield by_word(SYSTEMS, phrase("System {}", number), word)
    for index, word in enumerate(rows["devices"]):
        yield by_word(DEVICES, nth(peer.devices, index, phrase("Device {}")), word)
    yield from common.versions(dict(enumerate(rows["versions"], 1)), peer.software)
