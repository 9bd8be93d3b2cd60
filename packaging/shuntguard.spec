# PyInstaller's recipe for dist/shuntguard, on Linux or Windows. packaging/package.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

root = Path(SPECPATH).parent
sys.path.insert(0, str(root))
data = [
    (str(path), str(path.parent.relative_to(root)))
    for folder in ("resources", "station_maps")
    for path in (root / folder).rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc", ".ts")
]
TOOLS = ["tkinter", "pytest", "_pytest", "hypothesis", "mypy", "pip", "setuptools", "pygments", "rich", "yaml", "pydoc_data"]
UNUSED = [
    *(f"PySide6.Qt{name}" for name in ("Qml", "Quick", "Network", "Test", "UiTools", "OpenGL", "OpenGLWidgets")),
    *("numpy.f2py", "numpy.testing", "pyqtgraph.examples", "pyqtgraph.opengl", "readline", "requests", "urllib3"),
]
analysis = Analysis(
    [str(root / "main.py")],
    pathex=[str(root)],
    datas=data,
    # Commands, old import paths and kinds of serial port are loaded by name. miniaudio's extension loads cffi's unseen.
    hiddenimports=[
        *(name for package in ("app", "ui", "osmium", "serial.urlhandler") for name in collect_submodules(package)),
        "_cffi_backend",
    ],
    runtime_hooks=[str(root / "packaging" / "without_opengl.py")],
    excludes=[*TOOLS, *UNUSED],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="shuntguard")
COLLECT(program, analysis.binaries, analysis.datas, name="shuntguard")
