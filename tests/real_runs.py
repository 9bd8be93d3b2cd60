"""Scores `locate` against the known paths, for the tests and the benchmark."""

from typing import NamedTuple

from app.positioning.estimate import State
from app.positioning.log_matching import locate
from app.protocols.fix import Quality

PATHS = {
    run: {f"88_L_{number}" for number in numbers.split()}
    for run, numbers in {
        28876: "3842 5900 11648 127 9748",
        28554: "5916 2026 7855 7818 9754 5831 2013",
        28573: "5916 2026 7855 7818 9754 5831 2013 9755 2014 7819 7154 9422 1388",
        29083: "5916 2026 42 111 155",
        30908: "109 3956 5898 13697 2011 2010 7815 154 111 155",
        29304: "3842 5900 11648 127 126 9749",
        31259: "5916 2026 7855 7818 9754 5831 2013 9755 2014 7819 7154 9422 1388",
    }.items()
}


class Score(NamedTuple):
    rtk_near_path: int
    put_on_path: int
    located: int
    located_off_path: int


def accuracy(station, log, path):
    near = on_path = located = off_path = 0
    for entry, estimate in zip(log, locate(station, log), strict=True):
        is_located = estimate.state is State.LOCATED
        right = is_located and estimate.intervals[0].position.track in path
        point = station.plane.to_plane(entry.fix.lon, entry.fix.lat)
        if entry.fix.quality is Quality.RTK_FIXED and any(
            n.track in path for n in station.index.near(point, 3.5)
        ):
            near, on_path = near + 1, on_path + right
        located, off_path = located + is_located, off_path + (is_located and not right)
    return Score(near, on_path, located, off_path)
