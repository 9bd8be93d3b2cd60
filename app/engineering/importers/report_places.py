"""Says where the things in an import's report lie. Most are not on the map, so their own ids would tell nobody."""

import re

from app.engineering.importers.imported import Imported
from app.plans.place_names import is_id, place_name, point_name, with_ids_replaced
from app.station.station import Station

_SUBJECT = re.compile(r"(?P<kind>switch|buffer stop) (?P<name>.+?)(?=: )")
_NOWHERE = re.compile(r": \?(, \?)*( …)?$")


def with_places(line: str, report: Imported, station: Station) -> str:
    """A thing that lies nowhere, such as a relation, is only counted."""

    def place_of(own_id: str) -> str:
        point = report.points.get(own_id)
        return point_name(station, *point[:2]) if point else place_name(station, own_id)

    if (subject := _SUBJECT.match(line)) and subject[0] in report.points:
        number = [] if is_id(subject["name"]) else [subject["name"]]
        return " ".join([subject["kind"], *number, f"({place_of(subject[0])})"]) + line[subject.end() :]
    return _NOWHERE.sub("", with_ids_replaced(line, place_of))
