"""Reads the model space of a DXF drawing. Its lines and arcs are rails; its points and blocks are objects."""

import io
import logging
import re
from collections.abc import Iterator
from typing import Any

import ezdxf.path
import ezdxf.recover
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader

from app.engineering.importers.shapes import Shape, Shapes
from app.errors import InputError

BINARY_MARK = b"AutoCAD Binary DXF"
LINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "SPLINE", "ELLIPSE")
WITHIN_M = 0.02  # of a curve, which the chords that replace it keep to


def read_dxf(data: bytes, source: str) -> Shapes:
    shapes = Shapes(source)
    if not re.search(b"EOF|ENDSEC", data.rstrip(b"\0\x1a \r\n")[-100:]):  # ezdxf would mend it without a word
        raise InputError(f"{source}: is cut short; copy it again")
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    try:
        for entity in _drawing_in(data).modelspace():
            found = list(_shapes_of(entity))
            shapes.passed_over.leave(
                f"{_text(entity.dxftype())} entities", f"handle {entity.dxf.handle}", not found
            )
            for shape in found:
                shapes.add(shape)
    except InputError:
        raise
    except Exception as error:  # ezdxf has no one error for damage
        raise InputError(f"{source}: is not a DXF drawing that can be read: {_text(str(error))}") from error
    return shapes


def _drawing_in(data: bytes) -> Drawing:
    """ezdxf would take an editor's trailing spaces as part of each word."""
    if data.startswith(BINARY_MARK):
        return Drawing.load(binary_tags_loader(data))
    return ezdxf.recover.read(io.BytesIO(b"\n".join(line.rstrip() for line in data.splitlines())))[0]


def _shapes_of(entity: Any) -> Iterator[Shape]:
    kind, layer = entity.dxftype(), _text(entity.dxf.get("layer", "0"))
    place = _text(f"{kind} {entity.dxf.handle}")
    if kind in LINES and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
        yield Shape(place, layer, [point.xyz for point in ezdxf.path.make_path(entity).flattening(WITHIN_M)])
    elif kind == "POINT":
        yield Shape(place, layer, [entity.dxf.location.xyz])
    elif kind == "INSERT":
        texts = {_text(a.dxf.tag): _text(a.dxf.text) for a in entity.attribs}
        attributes = {
            "block": _text(entity.dxf.name),
            "label": next(iter(texts.values()), None),
        }
        yield Shape(place, layer, [entity.ocs().to_wcs(entity.dxf.insert).xyz], attributes | texts)


def _text(stored: str) -> str:
    """ezdxf keeps bytes that it cannot decode as surrogates, which can be neither printed nor saved."""
    return decode_dxf_unicode(stored).encode(errors="replace").decode()
