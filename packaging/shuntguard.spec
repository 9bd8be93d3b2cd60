# PyInstaller's recipe for dist/shuntguard. `make package` runs it.
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

root = Path(SPECPATH).parent
data = [
    (str(path), str(path.parent.relative_to(root)))
    for folder in ("resources", "station_maps")
    for path in (root / folder).rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc", ".ts")
]
analysis = Analysis(
    [str(root / "main.py")],
    pathex=[str(root)],
    datas=data,
    # Commands and kinds of serial port are loaded by name, and miniaudio's extension loads cffi's unseen.
    hiddenimports=[
        *(name for package in ("app.cli", "osmium", "serial.urlhandler") for name in collect_submodules(package)),
        "_cffi_backend",
    ],
    excludes=["tkinter", "pytest", "hypothesis", "mypy", "pip", "setuptools", "PySide6.QtQml", "PySide6.QtQuick"],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="shuntguard")
COLLECT(program, analysis.binaries, analysis.datas, name="shuntguard")
