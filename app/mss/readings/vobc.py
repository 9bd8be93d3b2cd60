"""Table 4."""

from collections.abc import Iterator, Sequence

from app.mss import own_reports
from app.mss.parts import Part, State, as_given
from app.mss.peers import Vobc
from app.mss.readings import common
from app.mss.readings.common import GENERAL, LINKS, by_flag, by_word
from app.phrases import Phrase, phrase
from app.protocols.mss.rows import Fields
from app.protocols.mss.vobc import NO_VERSION

PROTECTION = phrase("Protection")
FAULT_ROWS = {
    "atp_detail_fault": phrase("ATP"),
    "atp_init_rst": phrase("ATP self-test"),
    "ato_detail_fault": phrase("ATO"),
    "ato_operation_fault": phrase("ATO operation"),
    "device_fault": phrase("Other devices"),
}
ACTIONS = {  # the first two are everyday work, and no alarm
    "atp_cutoff_propulsion": (phrase("Traction cut"), State.PLAIN),
    "atp_eba": (phrase("Service brake"), State.PLAIN),
    "atp_eb": (phrase("Emergency brake"), State.WARNING),
    "atp_lose_loc": (phrase("Position lost"), State.FAULT),
}
LINK_ROWS = {"zc_com_1": "zc_id_1", "zc_com_2": "zc_id_2", "ats_com_1": "ats_id_1", "ats_com_2": "ats_id_2"}
VERSION_ROWS = {
    "atp_version": phrase("ATP"),
    "ato_version": phrase("ATO"),
    "mmi_version": phrase("Display"),
    "map_version": phrase("Map"),
}


def status(peer: Vobc, rows: Fields, ours: own_reports.OwnVersions) -> Iterator[Part]:
    yield Part(
        GENERAL, phrase("Driving mode"), value=f"{rows['ctrl_level']} {rows['drive_mode'] or ''}".strip()
    )
    yield Part(GENERAL, phrase("Speed"), value=rows["speed_kmh"], unit="km/h")
    yield Part(GENERAL, phrase("Emergency-brake speed"), value=rows["ebi_speed_kmh"], unit="km/h")
    yield Part(GENERAL, phrase("Active end"), value={1: "I", 2: "II"}.get(rows["head_or_tail"]))
    yield from _actions(peer, rows)
    yield by_flag(PROTECTION, phrase("Brakes"), rows["train_brake_fault"])
    for row, group in FAULT_ROWS.items():
        names = _names(peer, row)
        for bit in range(max(len(names), rows[row].bit_length())):
            if (is_set := rows[row] >> bit & 1) or bit < len(names):
                yield by_flag(group, _bit_name(names, bit), is_set)
    yield from _links(peer, rows)
    expected = {own_reports.PROGRAM: ours.program, own_reports.MAP: ours.map} if peer.shuntguard else {}
    expected |= {one.id: one.version for one in peer.software if one.version}
    for place, (row, name) in enumerate(VERSION_ROWS.items(), 1):
        if (version := None if rows[row] == NO_VERSION else rows[row]) or place in expected:
            yield common.version_part(common.VERSIONS, name, version, expected.get(place))


def _actions(peer: Vobc, rows: Fields) -> Iterator[Part]:
    for row, (name, state) in ACTIONS.items():
        names, reasons = _names(peer, f"{row}_reason"), rows[f"{row}_reason"]
        why = [_bit_name(names, bit) for bit in range(reasons.bit_length()) if reasons >> bit & 1]
        if rows[row]:
            yield from (Part(PROTECTION, name, state, reason) for reason in why or [phrase("Yes")])
        else:
            yield Part(PROTECTION, name, says=phrase("No"))


def _links(peer: Vobc, rows: Fields) -> Iterator[Part]:
    """A link that is not in use reads as a fault too, but has no ID."""
    for row, id_row in (LINK_ROWS | {"ci_com": "ci_id"}).items():
        if rows[id_row]:
            yield by_word(LINKS, as_given(f"{row.partition('_')[0].upper()} {rows[id_row]}"), rows[row])
    if not peer.shuntguard:
        yield by_flag(LINKS, phrase("Head to tail"), rows["train_com_fault"])
        yield by_flag(LINKS, as_given("TMS"), rows["tms_com_fault"])


def _names(peer: Vobc, row: str) -> list[Phrase]:
    if peer.shuntguard and row == "atp_detail_fault":
        return list(own_reports.FAULT_BITS.values())
    if peer.shuntguard and row.endswith("_reason"):
        return list(own_reports.REASON_BITS.values())
    return [as_given(name) for name in getattr(peer.bits, row)]


def _bit_name(names: Sequence[Phrase], bit: int) -> Phrase:
    return names[bit] if bit < len(names) else phrase("Bit {}", bit)
