"""Keep libraries from setting up the root logger, as wavespectra does when xarray loads it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def own_root_logger() -> Iterator[None]:
    """`logging.basicConfig` does nothing while the root has a handler, so lend it the default."""
    stand_in = None if logging.root.handlers else logging.lastResort
    if stand_in:
        logging.root.addHandler(stand_in)
    try:
        yield
    finally:
        if stand_in:
            logging.root.removeHandler(stand_in)
