"""An import's report, in the window's language."""

import re

from ui.language import later, tr

# As the importers word them. Any may be followed by a colon and its first places.
LINES = (
    later("the source has no gradients or frog numbers: the yard is taken as level, its turnouts as No. 9"),
    later("the source has no signals, sections, buffer stops or gradients; turnouts are taken as No. 9"),
    later("gradients are from the lines' heights; turnouts are taken as No. 9"),
    later(
        "signals, sections and the numbers that the source lacks are invented, and "
        "marked so: for training only"
    ),
    later("the rails are the lines on {}; --layer chooses others"),
    later(
        "{} signals and boards have no direction: each is put on the nearest track, for "
        "the moves that have it on their left. Check every one"
    ),
    later("{} single slips are taken as double: the source does not say which side curves"),
    later("{} points on the rails have no height: gradients there are taken from their neighbours"),
    later("{} relations join two ends, and {} forbid a move"),
    later("{} one-way relations join both ways, as rails do"),
    later("{} passes; {} fixes that claimed RTK were false"),
    later("the logs have no heights: the yard is taken as level"),
    later("no joint was found between the sections {} and {}"),
    later("track {} is taken as level"),
    later("switch {}: has one rail only that a wheel can take"),
    later("switch {}: has two rails only that a wheel can take"),
    later("buffer stop {}: stands at a junction"),
    later("feature {}: relates track {}, which is not in the file"),
    later("feature {}: joins {} and {}, which another forbids"),
    later("feature {}: is neither one line nor a netrelation"),
    later("{} × {} found from shared points alone"),
    later("{} × {} more than {} m from any line"),
    later("{} {}: is over {} m from any track"),
    later("{} level crossings, whose width and rule the source does not give"),
    later("{} signals, which no interlocking here can work"),
    later("{} points tagged {}"),
    later("{} points of no known type"),
    later("{} points that stand alone"),
    later("{} lines that are not tagged railway=rail"),
    later("{} lines on the layer {}"),
    later("{} ways tagged {}"),
    later("{} ways with no railway tag"),
    later("{} objects that were deleted in an editor"),
    later("{} switches whose speed under {} km/h was taken for the diverging way alone"),
    later("{} tracks outside the box"),
    later("{} ways outside the box"),
    later("{} ways of one point"),
    later("{} relations and other elements"),
    later("{} relations"),
    later("{} nodes that these ways name are deleted or not in the file"),
    later("{} nodes were joined to another within {} m"),
    later("{} placemarks that are neither lines nor points"),
    later("{} features that are neither lines nor points"),
    later("{} shapes that are neither lines nor points"),
    later("{} stubs of rail drawn beyond a buffer stop"),
    later("{} pieces of line drawn twice"),
    later("{} derailers that are not on an imported track"),
    later("{} m of single passes that join nothing"),
    later("{} entities"),
    later("{} rows on {} lines"),
    later("Column {} ({}) was not read, in row {}: {}"),
    later("In row {}, this was not read: {}"),
    later("In row {}, this is hidden and was not read: {}"),
    later("In row {}, this is struck out and was not read: {}"),
    later("Sheet {} was not read. It begins: {}"),
    later("A comment, text box or page heading was not read: {}"),
    later("This file may hide or strike out cells in a way that is not read. Compare it with the result."),
    later("{} waypoints and routes were not read"),
    later("{} rows have no time, and were not read"),
    later("{} rows have no fix"),
    later("{} rows have a cell with no heading, which was not read"),
    later("{} pieces of other data were passed over"),
    later("{} fixes are earlier than the one before"),
    later("{} lines above the headings were not read"),
    later("{} remarks were not read"),
    later("tags that were not read"),
    later("tags that give no fixed speed"),
    later("speeds at a point, which made no limit"),
    later("elements that were not read"),
    later("columns that were not read"),
    later("sentences that were not read"),
    later("statuses that were taken as no fix"),
    later("statuses that were taken as a fix"),
)
# What the importers call a thing.
THINGS = {
    "turnout": later("turnout"),
    "slip": later("slip"),
    "three-way turnout": later("three-way turnout"),
    "diamond crossing": later("diamond crossing"),
    "joint": later("joint"),
    "signal": later("signal"),
    "diamond": later("diamond crossing"),
    "buffer_stop": later("buffer stop"),
    "open_end": later("open end"),
    "starter": later("starter signal"),
    "home": later("home signal"),
    "station_limit": later("station limit"),
    "stop_sign": later("stop sign"),
    "catenary_end": later("catenary end"),
    "marker": later("marker"),
}
# Which blank holds one. Any other is a count, or a user's own name.
_THING_AT = {
    "{} × {} found from shared points alone": 1,
    "{} × {} more than {} m from any line": 1,
    "{} {}: is over {} m from any track": 0,
}
PLACES = (later("line {}"), later("feature {}"), later("shape {}"), later("placemark {}"), later("handle {}"))
_FORMS = {
    re.compile("(.+?)".join(map(re.escape, line.split("{}"))) + "(: .*)?", re.DOTALL): line for line in LINES
}
_PLACE = re.compile(rf"\b({'|'.join(place.removesuffix(' {}') for place in PLACES)}) ([^\s,)]+)")
_AND_MORE = re.compile(r"(\S+) and (\d+) more(?=\))")


def report_text(text: str) -> str:
    for form, line in _FORMS.items():
        if parts := form.fullmatch(text):
            *blanks, places = parts.groups(default="")
            places = _PLACE.sub(lambda place: tr(f"{place[1]} {{}}").format(place[2]), places)
            places = _AND_MORE.sub(lambda more: tr("{} and {} more").format(*more.groups()), places)
            if (at := _THING_AT.get(line)) is not None and blanks[at] in THINGS:
                blanks[at] = tr(THINGS[blanks[at]])
            return tr(line).format(*blanks) + places
    return text
