"""Collects the windows' text into zh.ts, keeping what is translated, and compiles zh.qm. `make translations`."""

import ast
import subprocess
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

from resources import RESOURCES
from ui.language import CONTEXT

SOURCE = RESOURCES / "translations" / "zh.ts"
MARKERS = ("tr", "later", "phrase")


def marked_texts() -> list[str]:
    """lupdate would give each class a context of its own, and one phrase would need translating many times."""
    calls = (
        node
        for folder in ("app", "ui")
        for path in (RESOURCES.parent / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in MARKERS
    )
    return sorted({str(call.args[0].value) for call in calls if isinstance(call.args[0], ast.Constant)})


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
    release = Path(sys.executable).with_name("pyside6-lrelease")
    subprocess.run([release, SOURCE, "-qm", SOURCE.with_suffix(".qm")], check=True)


if __name__ == "__main__":
    write(translations())
