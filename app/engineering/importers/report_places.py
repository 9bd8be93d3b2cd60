"""Says where the things in an import's report lie. Most are not on the map, so their own ids would tell nobody."""

import re
from functools import partial

from app.engineering.importers.imported import Imported
from app.plans.place_names import is_id, place_name, point_name, with_ids_replaced
from app.station.station import Station

_SUBJECT = re.compile(r"(?P<kind>buffer stop|\S+) (?P<name>.+)")
_NOWHERE = re.compile(r": \?(, \?)*( …)?$")


def with_places(line: str, report: Imported, station: Station) -> str:
    """A thing that lies nowhere, such as a relation, is only counted."""

    def place_of(thing: str) -> str:
        return point_name(station, *report.points[thing][:2])

    what, colon, rest = line.partition(": ")
    if what in report.points and (subject := _SUBJECT.fullmatch(what)):
        name = [] if is_id(subject["name"]) else [subject["name"]]
        what = " ".join([subject["kind"], *name, f"({place_of(what)})"])
    if things := [
        re.escape(thing) for thing in sorted(report.points, key=len, reverse=True) if thing in rest
    ]:
        listed = rf"(?:^|(?<=, )|(?<=\())({'|'.join(things)})(?=$|, | …|\)| and \d+ more)"
        rest = re.sub(listed, lambda thing: place_of(thing[0]), rest)
    return _NOWHERE.sub("", with_ids_replaced(what + colon + rest, partial(place_name, station)))
