"""Gathers the licence of everything that is in the bundle."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

COMMON = Path("/usr/share/common-licenses")
IS_LICENCE = re.compile(r"(?i)(licen[cs]e|copying|notice)(?!.*\.py)")
HEADING = """ShuntGuard includes the free software below. Each one's licence is in the folder of its name.

Qt, PySide6 and Shiboken are used under the LGPL version 3, and GEOS under version 2.1. They are separate libraries in
_internal, and may be replaced there. Qt's source, and the notices of what Qt itself includes, ICU among them, are at
https://download.qt.io and https://doc.qt.io/qt-6/licenses-used-in-qt.html. The texts of the GNU licences are in common.

"""


def gather(bundle: Path, contents: Path) -> None:
    """`contents` is PyInstaller's list of the modules that it packed."""
    folder, inner = bundle / "licences", bundle / "_internal"
    entries = [*_packages(inner, contents), *_system_libraries(inner), *_ours(inner)]
    for name, _, files in entries:
        (folder / name).mkdir(parents=True, exist_ok=True)
        for number, file in enumerate(files):
            shutil.copyfile(file, folder / name / (f"{number}-{file.name}" if number else file.name))
    lines = sorted({f"{name}: {terms}" for name, terms, _ in entries}, key=str.casefold)
    (folder / "README.txt").write_text(HEADING + "\n".join(lines) + "\n", encoding="utf-8")


def _packages(inner: Path, contents: Path) -> Iterator[tuple[str, str, list[Path]]]:
    modules = {
        name.partition(".")[0] for name, *_ in ast.literal_eval(contents.read_text(encoding="utf-8"))[1]
    }
    modules |= {path.name.partition(".")[0] for path in inner.iterdir()}
    owners = metadata.packages_distributions()
    for name in sorted({"pyinstaller", *(owner for module in modules for owner in owners.get(module, ()))}):
        found = metadata.distribution(name)
        files = [Path(str(file.locate())) for file in found.files or () if IS_LICENCE.match(file.name)]
        classes = [
            line.rpartition(":: ")[2]
            for line in found.metadata.get_all("Classifier", [])
            if "License" in line
        ]
        stated = (
            found.metadata.get_all("License-Expression")
            or classes
            or found.metadata.get_all("License")
            or [""]
        )
        if not (files or stated[0]):
            raise SystemExit(f"{name}: names no licence")
        yield name, f"{found.version}, {stated[0].partition(chr(10))[0]}".strip(", "), files


def _system_libraries(inner: Path) -> Iterator[tuple[str, str, list[Path]]]:
    if not shutil.which("dpkg-query"):
        return
    names = [f"*/{path.name}" for path in inner.glob("lib*.so*") if not path.is_symlink()]
    owners = subprocess.run(
        ["dpkg-query", "--search", *names], capture_output=True, text=True, check=False
    ).stdout
    for package in sorted(set(re.findall(r"^([\w.+-]+):", owners, re.M))):
        yield package, "as built by Debian", [Path("/usr/share/doc") / package / "copyright"]
    yield (
        "common",
        "texts that others refer to",
        [COMMON / n for n in ("LGPL-3", "GPL-3", "LGPL-2.1", "GPL-2", "Apache-2.0")],
    )


def _ours(inner: Path) -> Iterator[tuple[str, str, list[Path]]]:
    pythons = (Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", Path(sys.base_prefix) / "LICENSE.txt")
    yield "Python", f"{sys.version.split()[0]}, PSF-2.0", [path for path in pythons if path.exists()]
    yield "Noto Sans SC", "OFL-1.1", [inner / "resources/fonts/OFL.txt"]
    yield "Kokoro-82M", "which made the voice clips", [inner / "resources/voice/NOTICE.txt"]
