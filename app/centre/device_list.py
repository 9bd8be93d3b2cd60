"""A table of devices to enrol, as a spreadsheet or as text."""

from pathlib import Path

from app.centre.messages import DeviceKind
from app.centre.registry_cache import Device
from app.centre.registry_editor import new_device
from app.errors import InputError
from app.files.tables import Row, read_table
from app.protocols.corrections.frames import Place

LIMIT_MB, MOST_DEVICES = 5, 10_000
HEADINGS = {
    "kind": ("type", "类型", "设备类型"),
    "name": ("名称", "编号"),
    "password": ("密码", "口令"),
    "lat": ("latitude", "纬度"),
    "lon": ("longitude", "经度"),
    "yard": ("站场", "车站"),
}
KINDS: dict[str, DeviceKind] = {
    **dict.fromkeys(("base", "基准站"), "base"),
    **dict.fromkeys(("loco", "locomotive", "机车", "车载"), "loco"),
    **dict.fromkeys(("station", "depot", "站段"), "station"),
}


def read_device_list(path: Path) -> list[Device]:
    devices: dict[str, Device] = {}
    for row in read_table(path, LIMIT_MB, HEADINGS, [("kind", "name", "password")]):
        if (name := row.text("name").casefold()) in devices or len(devices) == MOST_DEVICES:
            raise row.error(
                "name", "is given twice" if name in devices else f"is beyond the limit of {MOST_DEVICES}"
            )
        devices[name] = _device(row, path)
    if not devices:
        raise InputError(f"{path}: lists no device")
    return list(devices.values())


def _device(row: Row, path: Path) -> Device:
    if (kind := KINDS.get(row.text("kind").casefold())) is None:
        raise row.error("kind", f"{row.text('kind')!r} is not base, loco or station")
    place = Place(row.number("lat"), row.number("lon")) if row.text("lat") or row.text("lon") else None
    if place and not (abs(place.lat) <= 90 and abs(place.lon) <= 180):
        raise row.error("lat", "with lon, it is not a place on the earth")
    try:
        return new_device(kind, row.text("name"), row.text("password"), place, row.text("yard") or None)
    except InputError as error:
        raise InputError(f"{path}: line {row.line}: {error}") from error
