"""Keep libraries from setting up the root logger, as wavespectra does when xarray loads it."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# All threads share the loggers and the warning filters, so a call that changes them holds this.
ONE_CALL = threading.RLock()


@contextmanager
def own_root_logger() -> Iterator[None]:
    """Give the root logger a stand-in handler, so that `logging.basicConfig` does nothing."""
    stand_in = None if logging.root.handlers else logging.lastResort
    if stand_in:
        logging.root.addHandler(stand_in)
    try:
        yield
    finally:
        if stand_in:
            logging.root.removeHandler(stand_in)
