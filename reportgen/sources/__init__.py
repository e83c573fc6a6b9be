"""Services that a wave record can be fetched from. No other code uses a network.

Each module of `services/` is one source: its name with a dash for `_`, and a class `Service`.
"""

import importlib
import pkgutil

from reportgen.sources import services
from reportgen.sources.contract import Fetcher, Say, fetch_error
from reportgen.text import suggestion


def names() -> list[str]:
    """The names of the sources."""
    modules = pkgutil.iter_modules(services.__path__)
    return sorted(module.name.replace("_", "-") for module in modules)


def named(name: str, say: Say) -> Fetcher:
    """A source, ready to be asked. `say` is told of any wait."""
    if name not in names():
        advice = suggestion(name, names())
        raise fetch_error("There is no source '{name}'. {advice}", name=name, advice=advice)
    module = importlib.import_module(f"{services.__name__}.{name.replace('-', '_')}")
    source: Fetcher = module.Service(say)
    return source
