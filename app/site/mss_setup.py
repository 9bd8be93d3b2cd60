"""The lists in a new site's mss.toml, from its map."""

import json
from collections.abc import Iterable, Mapping

from app.station.station import Station

ADDRESSES = (
    "listen",
    "ground_a",
    "ground_b",
    "cab",
    "ci",
    "monitor",
    "power",
    "axle",
    "leu",
    "zc",
    "dsu",
    "ats",
    "vobc",
)
MOST_OF_A_KIND, AXLE_SECTIONS = 1000, 4


def listed_from(station: Station) -> dict[str, str]:
    sections, turnouts, signals = (
        [name for name in named if len(name) < 70][:MOST_OF_A_KIND]
        for named in (station.sections, station.turnouts, station.signals)
    )
    indications = [{"name": f"{name} X1X2", "turnout": name} for name in turnouts]
    point_cables = [{"name": f"{name} X1", "turnout": name} for name in turnouts]
    return {
        "voltages": _tables([*({"section": name} for name in sections), *indications]),
        "points": _tables({"turnout": name} for name in turnouts),
        "cables": _tables([*({"signal": name} for name in signals), *point_cables]),
        "sections": json.dumps(sections[:AXLE_SECTIONS], ensure_ascii=False),
    }


def _tables(tables: Iterable[Mapping[str, str]]) -> str:
    rows = (", ".join(f"{k} = {json.dumps(v, ensure_ascii=False)}" for k, v in t.items()) for t in tables)
    return "\n".join(f"    {{ {row} }}," for row in rows)
