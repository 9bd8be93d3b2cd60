"""Answers an import of an old path with the module that has taken its place.

It is the very same module, so a class from the old path is the class from the new one.
"""

import sys
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from app.released.table import MOVED

_MODULES = {old: new for old, new in MOVED.items() if ":" not in old}
_PACKAGES = {old.rsplit(".", depth)[0] for old in _MODULES for depth in range(1, old.count("."))}


def _old_names() -> dict[str, dict[str, str]]:
    """By module: the names that it has lost. Those of a package are the old paths below it."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for old in (*MOVED, *_PACKAGES):
        module, separator, name = old.rpartition(":" if ":" in old else ".")
        found[module][name] = MOVED[old] if separator == ":" else old
    return dict(found)


_NAMES = _old_names()


def install(root: str) -> None:
    """Called by each top package as it is imported."""
    if not any(isinstance(finder, OldPaths) for finder in sys.meta_path):
        sys.meta_path.insert(0, OldPaths())
    _add_old_names(sys.modules[root], _NAMES.get(root, {}))


class OldPaths(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in _MODULES:
            return ModuleSpec(fullname, _MovedModule(), is_package=fullname in _PACKAGES)
        if fullname not in _NAMES:
            return None
        spec = PathFinder.find_spec(fullname, path)
        if spec is None or spec.loader is None:  # it is gone, but may have left an empty folder
            return ModuleSpec(fullname, _RemovedPackage(), is_package=True) if fullname in _PACKAGES else None
        spec.loader = _WithOldNames(spec.loader)
        return spec


class _RemovedPackage(Loader):
    def exec_module(self, module: ModuleType) -> None:
        _add_old_names(module, _NAMES[module.__name__])


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        """An import gives whatever is in `sys.modules` when its loader has finished."""
        old = module.__name__
        sys.modules[old] = new = import_module(_MODULES[old])
        _add_old_names(new, _NAMES.get(old, {}))


class _WithOldNames(Loader):
    """For a module that has kept its path, but not all of its names."""

    def __init__(self, loader: Loader) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        _add_old_names(module, _NAMES[module.__name__])


def _add_old_names(module: ModuleType, names: dict[str, str]) -> None:
    """Each is imported only when it is asked for, or it would bring import cycles with it."""

    def old_name(name: str) -> Any:
        if name == "__all__":  # for `import *`
            return [*(each for each in vars(module) if not each.startswith("_")), *not_modules]
        if name not in names:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        return resolve_name(names[name]) if ":" in names[name] else import_module(names[name])

    not_modules = [name for name, path in names.items() if ":" in path]
    if names:
        vars(module).update(__getattr__=old_name, __dir__=lambda: [*vars(module), *not_modules])
