"""The import hook that serves the table of aliases."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from reportgen.released.aliases import ALIASES

_PREFIX = "reportgen."
_PACKAGES = {key.rpartition(".")[0] for key in ALIASES}
_SERVED = {*ALIASES, *_PACKAGES}


def _homes(name: str) -> list[str]:
    return ALIASES.get(name.removeprefix(_PREFIX), "").split()


def _moved(module: str, name: str) -> Any:
    """A name that has left a module, from the first of its homes that has it."""
    renamed = dict(home.split("=") for home in _homes(module) if "=" in home)
    homes = [home for home in _homes(module) if "=" not in home]
    if name == "__all__" and (homes or renamed):  # for `from module import *`
        names = [*vars(sys.modules[module]), *renamed]
        for found in (import_module(_PREFIX + home) for home in homes):
            names += getattr(found, "__all__", vars(found))
        return sorted({own for own in names if own[0] != "_"})
    if f"{module}.{name}".removeprefix(_PREFIX) in ALIASES:
        return import_module(f"{module}.{name}")
    for place in () if name[0] == "_" else [renamed[name]] if name in renamed else homes:
        home, _colon, new_name = place.partition(":")
        with suppress(AttributeError):
            return getattr(import_module(_PREFIX + home), new_name or name)
    raise AttributeError(f"module '{module}' has no attribute '{name}'")


class _Gone(Loader):
    """Loads a released module that is gone.

    One that moved whole becomes the new module. Any other looks up each name in its new home.
    """

    def exec_module(self, module: ModuleType) -> None:
        name, homes = module.__name__, _homes(module.__name__)
        if len(homes) == 1 and "=" not in homes[0] and not hasattr(module, "__path__"):
            sys.modules[name] = import_module(_PREFIX + homes[0])
        else:
            vars(module).update(__getattr__=partial(_moved, name), __dir__=lambda: module.__all__)


class _Thinned(Loader):
    """Loads a module that still exists, and lets it look up the names that have left it."""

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
        if not name.startswith(_PREFIX) or name.removeprefix(_PREFIX) not in _SERVED:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.loader:  # an emptied folder left by an update has no loader
            spec.loader = _Thinned(spec.loader)
            return spec
        return ModuleSpec(name, _Gone(), is_package=name.removeprefix(_PREFIX) in _PACKAGES)


def install() -> None:
    """Serve the aliases from now on.

    The old package `reportgen.build` is loaded at once. Loaded later, it would take the place of
    the function of that name.
    """
    sys.meta_path.insert(0, _Finder())
    import_module("reportgen.build")
    delattr(sys.modules["reportgen"], "build")


def submodule(name: str) -> Any:
    """A module as an attribute of `reportgen`, whose import used to load all of the pipeline."""
    if not (spec := name.isidentifier() and name[0] != "_" and find_spec(_PREFIX + name)):
        raise AttributeError(f"module 'reportgen' has no attribute '{name}'")
    if spec.submodule_search_locations:
        import_module("reportgen.pipeline")
    return import_module(spec.name)
