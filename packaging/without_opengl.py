"""Runs first in the bundle. pyqtgraph imports Qt's OpenGL, which is large, and we draw only in software."""

import sys
from types import ModuleType


class Absent(ModuleType):
    def __getattr__(self, name: str) -> type:
        if not name.startswith("Q"):
            raise AttributeError(name)
        return type(name, (), {})


for module in ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"):
    sys.modules[module] = Absent(module)
