"""Reads a CASS point file: on each line a point's name, its code, Y (east), X (north) and its height."""

import math
import re

from app.engineering.importers.shapes import Shape, Shapes
from app.engineering.importers.survey import ACCURACY_M
from app.engineering.importers.survey_rows import ON_THE_RAILS, Type, type_in
from app.errors import InputError
from app.files.tables import tidy

_NUMBER = r"\s*-?\d+(?:\.\d*)?\s*"
_ROW = re.compile(rf"([^,]*),([^,]*),({_NUMBER}),({_NUMBER})(?:,({_NUMBER})?)?,*\s*")
_FIELD_CODE = re.compile(r"[A-Za-z]\d\d?(-.*)?")  # of CASS's own, for a fence, a road or a railway
ENDS = (Type.BUFFER_STOP, Type.OPEN_END)
PLANE_M = 1000  # a smaller number is degrees, or a count


def is_cass(text: str) -> bool:
    """It has no headings, though an old file begins with the count of its points."""
    first = next((line for line in map(tidy, text[:2000].splitlines()) if line and not line.isdigit()), "")
    return bool((row := _ROW.fullmatch(first)) and float(row[3]) > PLANE_M)


def read_cass(text: str, source: str) -> Shapes:
    """A code is a type, a line's name, or both. A point with no line's name follows the one before."""
    shapes, lines, name, ended = Shapes(source, accuracy_m=ACCURACY_M), dict[str, Shape](), "", True
    for number, line in enumerate(map(tidy, text.splitlines()), 1):
        if not line or (line.isdigit() and not lines):
            continue
        if not (row := _ROW.fullmatch(line)) or not all(
            math.isfinite(float(n)) for n in row.groups()[2:] if n
        ):
            raise InputError(
                f"{source}: line {number}: is not a name, a code, Y, X and a height, with commas between"
            )
        point, code = [float(each) for each in row.groups()[2:] if each], row[2].strip()
        kind, rest = type_in(code)
        if kind not in (None, Type.POINT):
            shapes.add(Shape(f"line {number}", "", [point], {"name": row[1].strip(), "type": code}))
        if kind and kind not in ON_THE_RAILS:
            continue
        layer = code.upper() if not kind and _FIELD_CODE.fullmatch(code) else ""
        if layer or (ended and rest in ("", "+")):
            name = f"L{len(lines) + 1}"
        elif rest not in ("", "+"):
            name = rest
        points = lines.setdefault(name, Shape(f"line {number}", layer, [], {"name": name})).points
        assert isinstance(points, list)
        points.append(point)
        ended = kind in ENDS and len(points) > 1
    for shape in lines.values():
        if len(shape.points) > 1:
            shapes.add(shape)
        else:
            shapes.passed_over.leave("points that stand alone", shape.place)
    return shapes
