"""The yards that ship."""

from pathlib import Path

STATION_MAPS = Path(__file__).parent
TRAINING_YARD = STATION_MAPS / "haiwan.geojson"
HUMP_YARD = STATION_MAPS / "xiling.geojson"
PORT_YARD = STATION_MAPS / "haiwan_port.geojson"
