"""Services that a wave record can be fetched from. No other code uses a network.

Each module of `services/` is one source: its name with a dash for `_`, and a class `Service`.
One that gives an island's weather too has a class `Weather`.
"""

import importlib
import pkgutil
from types import ModuleType

from reportgen.sources import services
from reportgen.sources.contract import Fetcher, Say, fetch_error
from reportgen.text import suggestion


def names() -> list[str]:
    """The names of the sources."""
    modules = pkgutil.iter_modules(services.__path__)
    return sorted(module.name.replace("_", "-") for module in modules)


def named(name: str, say: Say, subject: str = "waves") -> Fetcher:
    """A source of waves or of weather, ready to be asked. `say` is told of any wait."""
    if name not in names():
        advice = suggestion(name, names())
        raise fetch_error("There is no source '{name}'. {advice}", name=name, advice=advice)
    if subject == "weather" and not has_weather(name):
        others = [other for other in names() if has_weather(other)]
        raise fetch_error(
            "The source {name} has no sun or wind for an island. Use {others:or}.",
            name=name,
            others=others,
        )
    source: Fetcher = getattr(_module(name), "Weather" if subject == "weather" else "Service")(say)
    return source


def has_weather(name: str) -> bool:
    """Whether a source gives sunlight, wind and temperature."""
    return name in names() and hasattr(_module(name), "Weather")


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{services.__name__}.{name.replace('-', '_')}")
