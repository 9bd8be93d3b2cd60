"""Reads a window as a person would: every text that is painted, with its place, its ink and the ground under it."""

import re
import xml.etree.ElementTree as xml
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QBuffer, QPoint, QRect, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QTransform
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from app.plans.place_names import is_id
from resources import RESOURCES
from ui import theme
from ui.contrast import LEAST, contrast
from ui.language import current_language

SVG = "{http://www.w3.org/2000/svg}"
SOURCE_ID = re.compile(r"(?<![A-Za-z])[nwr]\d{6,}|\S~\d|:(start|end)\b")
HAN = re.compile(r"[\u4e00-\u9fff]")
# Words that a Chinese railway writes in Latin letters too.
IN_BOTH = {
    "English",
    "ShuntGuard",
    "kPa",
    "min",
    "rms",
    "kbit",
    "csv",
    "xlsx",
    "pdf",
    "geojson",
    "pcap",
    "toml",
}
IN_BOTH |= {"Ctrl", "Shapefile", "shuntguard", "site", "init", "users", "set", "pcapng"}


class Text(NamedTuple):
    text: str
    area: QRect
    ink: QColor
    ground: QColor


def read(widget):
    """Text that is covered, scrolled away, or part of a cached picture is left out."""
    for _ in range(2):
        QApplication.processEvents()
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)[:, : image.width()]
    texts = []
    for text, area, ink in _painted(widget):
        area &= image.rect()
        under = (
            pixels[area.top() : area.bottom() + 1, area.left() : area.right() + 1].ravel()
            if area.isValid()
            else ()
        )
        if len(under):
            values, counts = np.unique(under, return_counts=True)
            ground = QColor.fromRgb(int(values[counts.argmax()]))
            if len(values) == 1 or _is_between(values, ink, ground):
                texts += [Text(text, area, ink, ground)] * (len(values) > 1 or ink == ground)
    # A field's text is painted again as if selected, with most of it clipped away.
    by_contrast = sorted(texts, key=lambda one: contrast(one.ink, one.ground))
    return list({(one.text, one.area.getRect()): one for one in by_contrast}.values())


def flaws(widget, station=None, own_words=()):
    """`own_words` are what users typed or named, which no language changes."""
    names = {*own_words, *(() if station is None else _names_in(station))}
    found = []
    for text, _, ink, ground in read(widget):
        if SOURCE_ID.search(text):
            found.append(f"an id: {text!r}")
        if contrast(ink, ground) < LEAST:
            found.append(f"contrast {contrast(ink, ground):.1f}, {ink.name()} on {ground.name()}: {text!r}")
        if _is_untranslated(text, names):
            found.append(f"untranslated: {text!r}")
    return list(Counter(found))


def small_screen_flaws(window, station=None, own_words=()):
    window.show()
    window.resize(1024, 768)
    found = flaws(window, station, own_words)
    return found + [f"it needs {window.width()}×{window.height()}"] * (window.size().toTuple() != (1024, 768))


def overlaps(widget):
    """Pairs of texts that are written over each other."""
    texts = [(one.text, one.area.adjusted(1, 2, -1, -2)) for one in read(widget)]
    return [
        (a, b)
        for n, (a, here) in enumerate(texts)
        for b, there in texts[:n]
        if a != b and here.intersects(there)
    ]


def _names_in(station):
    names = (name for one in station.features for name in (one.name, getattr(one, "label", None)) if name)
    return {station.header.name, station.header.credit, *(name for name in names if not is_id(name))}


def _is_untranslated(text, names):
    if any(text.rstrip("….)") in name for name in names if name):  # a name that has wrapped
        return False
    for name in sorted((name for name in names if name and name in text), key=len, reverse=True):
        text = text.replace(name, " ")
    if current_language() == "en":
        return bool(HAN.search(re.sub("|".join(_han_in_english()), "", text)))
    text = re.sub(r"\S*[/\\]\S*|\b[0-9a-f]{8,}\b|\w+\.\w+", " ", text)  # paths, units, checksums and files
    return any(
        word not in IN_BOTH | _latin_in_chinese() for word in re.findall(r"[A-Za-z]*[a-z]{3}[A-Za-z]*", text)
    )


@cache
def _messages():
    messages = xml.parse(RESOURCES / "translations" / "zh.ts").iter("message")
    return [(message.findtext("source", ""), message.findtext("translation", "")) for message in messages]


@cache
def _han_in_english():
    words = {word for source, _ in _messages() for word in re.findall(HAN.pattern + "+", source)}
    return sorted(words | {"中文", "调车卫士"}, key=len, reverse=True)


@cache
def _latin_in_chinese():
    """Names of files, settings and commands. A plain word of English is not let through this way."""
    return {word for _, chinese in _messages() for word in re.findall(r"[A-Z]\w*[A-Z]\w*|\w+_\w+", chinese)}


def _is_between(values, ink, ground):
    """Whether some pixel is well on the way from the ground to the ink, as a glyph's are."""
    seen = np.stack([values >> 16 & 255, values >> 8 & 255, values & 255], 1) - np.array(
        ground.getRgb()[:3], float
    )
    way = np.array(ink.getRgb()[:3], float) - ground.getRgb()[:3]
    shares = seen @ way / max(way @ way, 1)
    return bool(np.any((shares > 0.5) & (shares < 1.05) & (np.abs(seen - np.outer(shares, way)).max(1) < 12)))


def _painted(widget):
    buffer, generator = QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setSize(widget.size())
    generator.setResolution(72)
    with QPainter(generator) as painter:
        widget.render(painter, QPoint())
    for group in xml.fromstring(bytes(buffer.data())).iter(f"{SVG}g"):
        for element in group.findall(f"{SVG}text"):
            if not (text := (element.text or "").strip()):
                continue
            matrix = QTransform(
                *map(float, re.findall(r"[-+.\de]+", group.get("transform")[len("matrix") :]))
            )
            size = round(float(element.get("font-size")))
            box = QFontMetricsF(
                theme.font(size, int(element.get("font-weight", 400)) > 500)
            ).tightBoundingRect(element.text)
            area = matrix.mapRect(QRectF(box).translated(float(element.get("x")), float(element.get("y"))))
            yield text, area.toAlignedRect().adjusted(-1, -1, 1, 1), QColor(element.get("fill"))
