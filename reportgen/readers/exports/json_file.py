"""JSON and JSON Lines, as ERDDAP, Sofar's Spotter and other web services reply."""

import json
import re
from typing import Any

from reportgen import limits
from reportgen.readers.archives import Item
from reportgen.readers.exports.named_columns import Conventions
from reportgen.readers.exports.nested_record import read_nested
from reportgen.readers.piece import Piece, Request
from reportgen.words import _

_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{"\]])')
_GAP = re.compile(r"(?:\s+|(?://|```).*)*+")  # with comments, and the fence of pasted code
_MOST_BYTES = limits.JSON_BYTES


def is_json(text: str) -> bool:
    """Whether a text starts as JSON does."""
    return bool(_START.match(text, _skip(text, 0)))


def read_json(item: Item, text: str, request: Request) -> list[Piece] | None:
    """The record, or None if the text is not JSON."""
    if not is_json(text):
        return None
    if len(text) > _MOST_BYTES:
        most = _MOST_BYTES // limits.MIB
        raise item.error(_("over the limit of {most:,} MiB for JSON. Save it as CSV.", most=most))
    advice = _(
        "this JSON holds no table with named columns. Check that it is the data, not a service's "
        "error, or save it as CSV under the names time,hs,tp."
    )
    try:
        return read_nested(item, _parsed(item, text), Conventions("JSON"), request, advice)
    except RecursionError:
        raise item.error(_("the JSON is nested too deeply. Save its table as CSV.")) from None


def _parsed(item: Item, text: str) -> Any:
    """The one value of a text, or a list of them if it has one to a line."""
    decoder = json.JSONDecoder(parse_int=_integer, strict=False)
    values, at = [], 0
    while (at := _skip(text, at)) < len(text):
        try:
            value, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            problem = _(
                "the JSON is cut short or broken at character {column:,} of this line. "
                "Correct it, or download it again.",
                column=error.colno,
            )
            raise item.error(problem, error.lineno) from None
        values.append(value)
    return values[0] if len(values) == 1 else values


def _skip(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at


def _integer(digits: str) -> float:
    return int(digits) if len(digits) < 19 else float(digits)
