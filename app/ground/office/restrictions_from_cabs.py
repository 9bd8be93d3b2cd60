"""What the ground learns from a cab: restrictions that it lacks, and shunters' emergency stops (safety rule 12)."""

from collections.abc import Iterable

from msgspec.structs import replace

from app.ground.office import alarms
from app.ground.office.ledger import Ledger, Priority
from app.phrases import phrase
from app.protocols.orders import Compliance, Restrictions

MOST_IN_FORCE = 256  # four times what may be set. A cab goes on holding any beyond these.
LATEST_LIFTINGS = 8


def with_what_it_holds(ledger: Ledger, time_s: int, number: str, compliance: Compliance) -> Ledger:
    """The very same ledger if there is no news."""
    has_only_users = ledger.decisions <= len(ledger.users) and not (ledger.postings or ledger.liftings)
    if compliance.admitted and has_only_users and not ledger.was_lost:
        ledger = begun_afresh(ledger, time_s)
    if compliance.unlisted:
        ledger = _with_unlisted(ledger, time_s, number, compliance.unlisted)
    for stop in (
        stop for stop in compliance.unlocked if stop in ledger.shunter_stops and stop.name == number
    ):
        text = phrase("Handset {} unlocked its emergency stop of locomotive {}.", stop.handset, number)
        ledger = ledger.with_lifting(stop.serial, f"#{stop.handset}", time_s).noted(time_s, "", number, text)
    return ledger


def begun_afresh(ledger: Ledger, time_s: int) -> Ledger:
    text = phrase("The ledger has been lost. Enter again all that should be in force, and then confirm this.")
    return ledger.with_check(time_s, text, holds=True)


def liftings_for(ledger: Ledger, compliance: Compliance | None) -> tuple[int, ...]:
    """The latest, and those of whatever the cab says that it still holds."""
    held = set(_serials(compliance.unlisted)) if compliance and compliance.unlisted else set()
    older = ledger.liftings[:-LATEST_LIFTINGS] if held else ()
    liftings = (*(one for one in older if one.serial in held), *ledger.liftings[-LATEST_LIFTINGS:])
    return tuple(lifting.serial for lifting in liftings)


def _with_unlisted(ledger: Ledger, time_s: int, number: str, unlisted: Restrictions) -> Ledger:
    known = {*_serials(ledger.restrictions), *(lifting.serial for lifting in ledger.liftings)}
    for shunters in (one for one in unlisted.shunter_stops if one.serial not in known and one.name == number):
        text = phrase("Handset {} gave locomotive {} an emergency stop.", shunters.handset, number)
        for earlier in (
            one for one in ledger.shunter_stops if (one.name, one.handset) == (number, shunters.handset)
        ):
            ledger = ledger.with_lifting(
                earlier.serial, f"#{earlier.handset}", time_s
            )  # this one takes its place
        if _has_room(ledger):
            ledger = replace(ledger, shunter_stops=(*ledger.shunter_stops, shunters)).noted(
                time_s, "", number, text
            )
    for stop in (one for one in unlisted.stops if one.serial not in known):
        text = phrase(
            "The protection stop on {} was missing here. Locomotive {} has given it back.", stop.name, number
        )
        if _has_room(ledger):
            ledger = replace(ledger, stops=(*ledger.stops, stop)).noted(time_s, "", number, text)
            ledger = alarms.happened(ledger, time_s, Priority.HIGH, text)
    for limit in (one for one in unlisted.limits if one.serial not in known):
        text = phrase(
            "The speed limit on {} was missing here. Locomotive {} has given it back.", limit.name, number
        )
        if _has_room(ledger):
            ledger = replace(ledger, limits=(*ledger.limits, limit)).noted(time_s, "", number, text)
            ledger = alarms.happened(ledger, time_s, Priority.HIGH, text)
    return ledger


def _has_room(ledger: Ledger) -> bool:
    return len(ledger.limits) + len(ledger.stops) + len(ledger.shunter_stops) < MOST_IN_FORCE


def _serials(restrictions: Restrictions) -> Iterable[int]:
    return (one.serial for one in (*restrictions.limits, *restrictions.stops, *restrictions.shunter_stops))
