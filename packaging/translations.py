"""Collects the windows' text into zh.ts, keeping what is translated, and compiles zh.qm. `make translations`."""

import ast
import re
import subprocess
import sys
import xml.etree.ElementTree as xml
from collections.abc import Iterable, Iterator
from pathlib import Path

from resources import RESOURCES
from ui.error_wording import CAUSES_FILE
from ui.language import CONTEXT

SOURCE = RESOURCES / "translations" / "zh.ts"
MARKERS = ("tr", "later", "phrase")
# A window shows what these refuse, so the causes in their errors are translated too.
READERS = (
    "app/analysis",
    "app/engineering",
    "app/files",
    "app/protocols/logs",
    "app/recording",
    "app/rolling_stock",
    "app/station",
    "app/training",
    "app/updates/package.py",
    "ui/workbench",
)
MAP_CHECKS = ("app/station/checks.py", "app/station/map_file.py")  # their phrases end up in errors
_PLACES = re.compile(r"^(\{\}: |line \{\}: )+|(: \{\})+$")


def marked_texts() -> list[str]:
    """lupdate would give each class a context of its own, and one phrase would need translating many times."""
    files = (path for folder in ("app", "ui") for path in (RESOURCES.parent / folder).rglob("*.py"))
    return sorted({*_marked_in(files), *causes()})


def _marked_in(files: Iterable[Path]) -> set[str]:
    calls = (
        node
        for path in files
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in MARKERS
    )
    return {str(call.args[0].value) for call in calls if isinstance(call.args[0], ast.Constant)}


def causes() -> list[str]:
    """Each has `{}` for a blank, and lacks the file and the line that come before it."""
    places = (RESOURCES.parent / name for name in READERS)
    files = (file for place in places for file in ([place] if place.is_file() else place.rglob("*.py")))
    calls = (call for file in files for call in _making_errors(ast.parse(file.read_text(encoding="utf-8"))))
    forms = {_PLACES.sub("", text) for call in calls for text in _texts(*call.args)}
    forms |= _marked_in(RESOURCES.parent / name for name in MAP_CHECKS)
    return sorted(form for form in forms if " " in form and re.search("[a-z]{3}", form) and "%s" not in form)


def _making_errors(module: ast.Module) -> Iterator[ast.Call]:
    for node in ast.walk(module):
        if isinstance(node, ast.ClassDef) and node.name.endswith("Error"):
            yield from (each for each in ast.walk(node) if isinstance(each, ast.Call))
        elif isinstance(node, ast.Call) and re.search("(?<!Assertion)[Ee]rror$", ast.unparse(node.func)):
            yield node


def _texts(*nodes: ast.expr) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Constant(value=str(text)):
                yield text
            case ast.JoinedStr(values=parts):
                yield "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts)
            case ast.IfExp(body=body, orelse=otherwise):
                yield from _texts(body, otherwise)


def translations() -> dict[str, str]:
    messages = xml.parse(SOURCE).iter("message")
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write(known: dict[str, str]) -> None:
    root = xml.Element("TS", version="2.1", language="zh_CN", sourcelanguage="en")
    context = xml.SubElement(root, "context")
    xml.SubElement(context, "name").text = CONTEXT
    for text in marked_texts():
        message = xml.SubElement(context, "message")
        xml.SubElement(message, "source").text = text
        xml.SubElement(
            message, "translation", {} if known.get(text) else {"type": "unfinished"}
        ).text = known.get(text)
    xml.indent(root)
    SOURCE.write_text(xml.tostring(root, "unicode") + "\n", encoding="utf-8")
    CAUSES_FILE.write_text("".join(f"{cause}\n" for cause in causes()), encoding="utf-8")
    release = Path(sys.executable).with_name("pyside6-lrelease")
    subprocess.run([release, SOURCE, "-qm", SOURCE.with_suffix(".qm")], check=True)


if __name__ == "__main__":
    write(translations())
