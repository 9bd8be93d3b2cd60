"""The track points of a GPX file, as the rows of a log."""

from collections.abc import Iterator

from app.files.tables import Row
from app.files.tally import Tally
from app.files.xml_files import parse_xml

COLUMNS = {"time": "timestamp", "fix": "position_type"}


class _Point(Row):
    counted_in = "point"


def rows_of_gpx(text: str, source: str, left: Tally) -> Iterator[Row]:
    root = parse_xml(text, source)
    for number, item in enumerate(root, 1):
        if item.tag.endswith(("wpt", "rte")):
            left.leave("waypoints and routes were not read", f"item {number}")
    for number, point in enumerate(root.iterfind(".//{*}trkpt"), 1):
        given = {child.tag.rpartition("}")[2]: (child.text or "").strip() for child in point}
        cells = {column: given.pop(tag, "") for tag, column in COLUMNS.items()}
        row = _Point(
            source, number, cells | {"latitude": point.get("lat", ""), "longitude": point.get("lon", "")}, ()
        )
        left.leave_named("elements that were not read", given, row.place)
        yield row
