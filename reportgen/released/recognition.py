"""Released calls that try only some of the formats in `readers.formats`."""

from collections.abc import Sequence

from reportgen.readers.archives import Item
from reportgen.readers.formats import FORMATS, SeriesFile
from reportgen.readers.piece import Piece, Request


def read_binary(item: Item, request: Request) -> list[Piece] | None:
    """The record of a MATLAB or MIKE file; None for any other kind."""
    return _read(SeriesFile(item, [item], request), "MATLAB", "MIKE")


def read_text(item: Item, text: str, items: Sequence[Item], request: Request) -> list[Piece] | None:
    """The record of a text that an instrument or a service wrote; None for any other text."""
    file = SeriesFile(item, items, request)
    file.texts = {"": text}
    return _read(file, "Nortek", "JSON", "Waterinfo", "Datawell")


def _read(file: SeriesFile, *names: str) -> list[Piece] | None:
    return next(
        (f.read(file) for f in FORMATS if f.name.startswith(names) and f.recognises(file)), None
    )
