"""What a build lends to rendering: the cache of figures."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reportgen.cache import Cache
from reportgen.pipeline import fingerprint
from reportgen.version import versions

_LETTERING = ("babel", "font-source-sans-pro", "latex2mathml", "ziafont")


@contextmanager
def drawing_for(sites: Path) -> Iterator[None]:
    """Render with the cache of a folder of site files."""
    from reportgen.render.drawing.kept import keeping

    software = fingerprint.digest(fingerprint._software(), versions(_LETTERING))
    with keeping(Cache.beside(sites, "figures"), software):
        yield
