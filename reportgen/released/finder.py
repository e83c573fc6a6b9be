"""The import hook that serves the table of aliases."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from reportgen.released.aliases import ALIASES

_PREFIX = "reportgen."


def _homes(name: str) -> list[str]:
    return ALIASES.get(name.removeprefix(_PREFIX), "").split()


def _moved(module: str, name: str) -> Any:
    """A name that has left a module, from the first of its homes that has it."""
    renamed = dict(home.split("=") for home in _homes(module) if "=" in home)
    places = [renamed[name]] if name in renamed else [h for h in _homes(module) if "=" not in h]
    for place in () if name[0] == "_" else places:
        home, _colon, new_name = place.partition(":")
        with suppress(AttributeError):
            return getattr(import_module(_PREFIX + home), new_name or name)
    raise AttributeError(f"module '{module}' has no attribute '{name}'")


class _Gone(Loader):
    """A module that moved whole is that same module. Any other gathers its names."""

    def exec_module(self, module: ModuleType) -> None:
        name, homes = module.__name__, _homes(module.__name__)
        if len(homes) == 1 and "=" not in homes[0] and not hasattr(module, "__path__"):
            sys.modules[name] = import_module(_PREFIX + homes[0])
            return
        public = [home.partition("=")[0] for home in homes if "=" in home]
        for home in (import_module(_PREFIX + home) for home in homes if "=" not in home):
            public += getattr(home, "__all__", [own for own in vars(home) if own[0] != "_"])
        vars(module).update({own: _moved(name, own) for own in public})
        vars(module)["__getattr__"] = partial(_moved, name)


class _Thinned(Loader):
    """A module that is still here looks up the names that have left it."""

    def __init__(self, own: Loader) -> None:
        self._own = own

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)

    def exec_module(self, module: ModuleType) -> None:
        self._own.exec_module(module)
        vars(module)["__getattr__"] = partial(_moved, module.__name__)


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PREFIX) or not _homes(name):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.loader:  # an emptied folder left by an update has no loader
            spec.loader = _Thinned(spec.loader)
            return spec
        inside = f"{name.removeprefix(_PREFIX)}."
        return ModuleSpec(name, _Gone(), is_package=any(key.startswith(inside) for key in ALIASES))


def install() -> None:
    """Serve the aliases from now on.

    The old package `reportgen.build` is loaded at once. Loaded later, it would take the place of
    the function of that name.
    """
    sys.meta_path.insert(0, _Finder())
    import_module("reportgen.build")
