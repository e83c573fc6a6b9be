"""Join the files of a series into one piece, and refuse files that are not of one sea."""

from collections.abc import Sequence

import numpy as np

from reportgen import limits
from reportgen.readers import ice
from reportgen.readers.piece import LEAD, Piece, Request
from reportgen.readers.station_choice import FAR_KM
from reportgen.waves.geography import distance_km, position_text
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Indices
from reportgen.words import _, _p

_ONE_PLACE_KM = 25  # our assumption: room for a buoy that was moored again nearby


def covers_of(whole: Piece, covers: Sequence[Piece], extras: Sequence[Piece]) -> list[Piece]:
    """The other files that give the ice cover at a series' place."""
    found = [piece for piece in extras if ice.ICE in piece.values]
    for piece in covers:
        here, there = whole.position, piece.position
        if here and there and distance_km(*here, there) > FAR_KM:
            whole.warn(
                "The ice cover in {file} is for another place, and is not used.",
                file=piece.item.name,
            )
        else:
            found.append(piece)
    return found


def keep_shortest_leads(pieces: Sequence[Piece]) -> None:
    """Where forecasts overlap, in one file or in several, keep the latest run that has a value."""
    groups: dict[str, list[Piece]] = {}
    for piece in (piece for piece in pieces if LEAD in piece.values):
        groups.setdefault(next(iter(piece.values)), []).append(piece)
    for quantity, group in groups.items():
        time = np.concatenate([piece.time for piece in group])
        absent = np.concatenate([np.isnan(piece.values[quantity]) for piece in group])
        lead = np.concatenate([piece.values.pop(LEAD) for piece in group])
        order = np.lexsort((lead, absent, time))
        first = order[np.searchsorted(time[order], time)]
        longer = (lead != lead[first]) & np.isfinite(lead + lead[first])
        ends = np.cumsum([len(piece.time) for piece in group])[:-1]
        for piece, rows in zip(group, np.split(longer, ends), strict=True):
            piece.drop(rows, _("forecast again by a later run"))
        if longer.any():
            group[0].assume("The forecast runs overlap. For each time, the shortest lead is used.")


def require_one_place(pieces: Sequence[Piece]) -> None:
    placed = [(piece, piece.position) for piece in pieces if piece.position]
    for piece, position in placed[1:]:
        if distance_km(*position, placed[0][1]) > _ONE_PLACE_KM:
            raise piece.item.error(
                f"its data is for {position_text(*position)}, but {placed[0][0].item.name} is for "
                f"{position_text(*placed[0][1])}. List the files of one place only."
            )
    named = [piece for piece in pieces if piece.station]
    if other := next((piece for piece in named if piece.station != named[0].station), None):
        raise other.item.error(
            f"its data is for station {other.station}, but {named[0].item.name} is for "
            f"{named[0].station}. List the files of one station only."
        )


def join_pieces(pieces: Sequence[Piece]) -> Piece:
    """All the rows, sorted; rows with the same time stay in the order of their files."""
    if sum(len(piece.time) for piece in pieces) > limits.ROWS:
        raise pieces[0].item.error(f"the files are over the limit of {limits.ROWS:,} rows.")
    time = np.concatenate([piece.time for piece in pieces])
    order = np.argsort(time, kind="stable")
    _require_one_sea(pieces, order)
    whole = Piece(pieces[0].item, _formats(pieces), time[order])
    for name in dict.fromkeys(name for piece in pieces for name in piece.values):
        parts = [p.values.get(name, np.full(len(p.time), np.nan)) for p in pieces]
        whole.values[name] = np.concatenate(parts)[order]
    for piece in pieces:
        whole.columns = piece.columns | whole.columns
        whole.assumptions += piece.assumptions
        whole.warnings += piece.warnings
        whole.dropped += piece.dropped
        whole.blanked += piece.blanked
    whole.position = next((piece.position for piece in pieces if piece.position), None)
    whole.depth_m = next((piece.depth_m for piece in pieces if piece.depth_m), None)
    whole.measured = all(piece.measured for piece in pieces)
    return whole


def _formats(pieces: Sequence[Piece]) -> str:
    """The name of each format once, with "and" between every two."""
    joined, *others = dict.fromkeys(piece.format for piece in pieces)
    for other in others:
        joined = _p("file formats", "{first} and {second}", first=joined, second=other)
    return joined


def _require_one_sea(pieces: Sequence[Piece], order: Indices) -> None:
    """Refuse files whose heights zigzag when they are joined.

    Two buoys that report at different minutes do that, although they share no time.
    """
    if len(pieces) < 2:
        return
    source = np.repeat(np.arange(len(pieces)), [len(piece.time) for piece in pieces])[order]
    hs = np.concatenate([piece.values["hs"] for piece in pieces])[order]
    source, hs = source[np.isfinite(hs)], hs[np.isfinite(hs)]
    between = (source[:-2] == source[2:]) & (source[:-2] != source[1:-1])
    if between.sum() < max(20, 0.1 * len(hs)):
        return
    across, within = (np.median(np.abs(hs[:-2] - other)[between]) for other in (hs[1:-1], hs[2:]))
    if across > 2 * within + 0.05:
        first, second = (pieces[n].item for n in source[np.argmax(between) :][:2])
        raise second.error(
            f"it covers the same dates as {first.name}, with other waves. List the files of one "
            "station only."
        )


def add_columns(whole: Piece, extra: Piece) -> None:
    """Take periods or directions that were downloaded as a file of their own."""
    if not len(whole.time):
        return
    at = np.minimum(np.searchsorted(whole.time, extra.time), len(whole.time) - 1)
    for name, values in extra.values.items():
        if name == ice.ICE:
            continue
        column = whole.values.setdefault(name, np.full(len(whole.time), np.nan))
        usable = (whole.time[at] == extra.time) & np.isnan(column[at])
        usable &= whole.values["hs"][at] > 0
        column[at[usable]] = values[usable]
    whole.columns = extra.columns | whole.columns
    whole.columns.pop(ice.ICE, None)
    whole.assumptions += extra.assumptions
    whole.warnings += extra.warnings


def require_joined_period(whole: Piece, extras: Sequence[Piece], request: Request) -> None:
    """Refuse periods from a file of their own if none is for the time of a height."""
    apart = [piece for piece in extras if piece.values.keys() & PERIODS.keys() and len(piece.time)]
    joined = any(np.isfinite(whole.values[k]).any() for k in PERIODS if k in whole.values)
    if apart and len(whole.time) and not joined and request.block == "waves":
        problem = _(
            "none of its periods is for the time of a height. They start at {theirs}, and "
            "the heights at {ours}. Give both the same times, in the same zone.",
            theirs=str(apart[0].time.min()),
            ours=str(whole.time[0]),
        )
        raise apart[0].item.error(problem)
