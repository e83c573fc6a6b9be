"""What a build lends to rendering: the cache of figures."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reportgen.cache import Cache
from reportgen.pipeline import fingerprint


@contextmanager
def drawing_for(sites: Path) -> Iterator[None]:
    """Render with the cache of a folder of site files."""
    from reportgen.render.drawing.kept import keeping

    with keeping(Cache.beside(sites, "figures"), fingerprint.software()):
        yield
