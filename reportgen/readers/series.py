"""Read a series from files of any supported kind."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from reportgen.readers import quality
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.formats import read_file
from reportgen.readers.piece import NoWavesError, Piece, Request, not_used, some, sources
from reportgen.readers.wave_tables.columns import only_maxima
from reportgen.waves.record import Record
from reportgen.words import _


def read_series(paths: Sequence[Path], request: Request) -> Record:
    """One record from any number of files, in any order. A SWAN table of points is one too."""
    pieces: list[Piece] = []
    passed_over: list[tuple[Item, NoWavesError]] = []
    with unpacked(paths) as items, np.errstate(all="ignore"):
        for item in items:
            try:
                pieces += read_file(item, items, request)
            except NoWavesError as error:
                passed_over.append((item, error))
    if not any("hs" in piece.values for piece in pieces):
        if passed_over:
            raise passed_over[0][1]
        if highest := next((piece for piece in pieces if "hmax" in piece.values), None):
            if daily := only_maxima(highest.item, highest.columns["hmax"]):
                raise daily
            problem = _(
                "the file calls '{name}' the highest wave, and has no significant wave height. "
                "Download that too; or, if the file is wrong, name it.",
                name=some([highest.columns["hmax"]]),
            )
            raise request.ask(highest.item, problem, "columns: {hs: NAME}")
        found = some([name for piece in pieces for name in piece.columns.values()])
        raise items[0].error(f"there is no significant wave height, only {found}. Download it too.")
    if "time" not in pieces[0].columns:
        return as_record(pieces[0], paths, request)
    with np.errstate(all="ignore"):
        whole = quality.clean([piece for piece in pieces if "time" in piece.columns], request)
    for item, _error in passed_over:
        is_extra = item.packed_with_others and (item.kind != "text" or "read" in item.name.lower())
        (whole.assumptions if is_extra else whole.warnings).append(not_used(item))
    return as_record(whole, paths, request)


def read_pieces(path: Path, request: Request) -> list[Piece]:
    """One file's rows, before quality control."""
    with unpacked([path]) as items, np.errstate(all="ignore"):
        return [piece for item in items for piece in read_file(item, items, request)]


def as_record(piece: Piece, paths: Sequence[Path], request: Request) -> Record:
    """A piece that has passed quality control, with the digests of its files."""
    timed = "time" in piece.columns
    measured = request.settings.measured
    return Record(
        kind="series" if timed else "points",
        format=piece.format,
        values=piece.values,
        time=piece.time if timed else None,
        columns=piece.columns,
        dropped=dict(piece.dropped),
        blanked={reason: count for reason, count in piece.blanked.items() if count},
        assumptions=tuple(dict.fromkeys(piece.assumptions)),
        warnings=tuple(dict.fromkeys(piece.warnings)),
        sources=sources(*paths),
        position=piece.position,
        depth_m=piece.depth_m,
        measured=piece.measured if measured is None else measured,
    )
