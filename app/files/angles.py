"""Latitudes and longitudes as people write them."""

import re

from app.files.tables import Row

PACKED = re.compile(r"度\.?分秒|d+\.?mm?ss?|°\.?['′]", re.IGNORECASE)
OFFSET_DATUM = re.compile(r"gcj|bd.?09|百度|高德|火星", re.IGNORECASE)
OF_A_WEB_MAP = "is a web map's system, and hundreds of metres from the true place"

_SEXAGESIMAL = re.compile(
    r"([NSEW北南东西]?)[纬经]?\s*(-?)(\d{1,3})\s*[°º˚度:\s]\s*"
    r"(?:(\d\d?(?:[.,]\d+)?)\s*['′’分:]?\s*(?:(?<=['′’分:\s])(\d\d?(?:[.,]\d+)?)\s*(?:\"|′′|''|’’|”|秒)?)?)\s*([NSEW]?)",
    re.IGNORECASE,
)
_DECIMAL = re.compile(
    r"([NSEW北南东西]?)[纬经]?\s*([+-]?\d{1,3}(?:[.,]\d+)?(?:E[+-]\d\d?)?)\s*[°º度]?\s*([NSEW]?)",
    re.IGNORECASE,
)


def degrees_from_text(text: str, hemispheres: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds. `hemispheres` is "NS" or "EW"."""
    text = re.sub(r"\s+", " ", text)  # the patterns would try every way to divide a run of spaces
    if match := _DECIMAL.fullmatch(text):
        letter, degrees = match[1] or match[3], float(match[2].replace(",", "."))
    elif match := _SEXAGESIMAL.fullmatch(text):
        minutes, seconds = (float((part or "0").replace(",", ".")) for part in (match[4], match[5]))
        if minutes >= 60 or seconds >= 60:
            raise ValueError(f"{text!r} has 60 or more minutes or seconds")
        letter, degrees = (
            match[1] or match[6],
            (int(match[3]) + minutes / 60 + seconds / 3600) * (-1 if match[2] else 1),
        )
    else:
        hint = "; metres need --crs" if re.fullmatch(r"\d{5,}([.,]\d+)?", text) else ""
        raise ValueError(
            f"{text!r} is not an angle like 35.1203 or 35°07′13.08″{hint}" if text else "is empty"
        )
    letter = letter.upper().translate(str.maketrans("北南东西", "NSEW"))
    if letter not in hemispheres:
        raise ValueError(f"{text!r} is marked {letter}: latitude and longitude are swapped")
    return -abs(degrees) if letter == hemispheres[1] else degrees


def degrees_in(row: Row, column: str, hemispheres: str) -> float:
    """38.5848 is 38°58′48″ only where the heading says so."""
    heading, text = row.headings.get(column, ""), row.text(column)
    if OFFSET_DATUM.search(heading):
        raise row.error(column, f"{heading} {OF_A_WEB_MAP}")
    if PACKED.search(heading) and (packed := re.fullmatch(r"(-?\d+)[.,](\d+)", text)):
        digits = packed[2].ljust(5, "0")
        text = f"{packed[1]} {digits[:2]} {digits[2:4]}.{digits[4:]}"
    try:
        return degrees_from_text(text, hemispheres)
    except ValueError as error:
        raise row.error(column, str(error)) from error
