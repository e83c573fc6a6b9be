"""MATLAB files: versions 4 to 7 through SciPy, and 7.3, which is HDF5, through netCDF4."""

import struct
import warnings
import zlib
from typing import IO, Any

import numpy as np
import pandas as pd

from reportgen import limits
from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.exports.named_columns import Conventions
from reportgen.readers.exports.nested_record import read_nested
from reportgen.readers.names import identify
from reportgen.readers.piece import Piece, Request
from reportgen.words import _

_HEADER_BYTES = 128
_COMPRESSED = 15  # the type of an element, in MathWorks' "MAT-File Format"


def read_matlab(item: Item, request: Request) -> list[Piece]:
    """The record in vectors of one length, loose or in a structure."""
    item.check_size()
    with item.path.open("rb") as file:
        head = file.read(_HEADER_BYTES)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            is_hdf5 = head.startswith(b"MATLAB 7.3")
            content, has_objects = _version_7_3(item) if is_hdf5 else _up_to_version_7(item, head)
            variables = _plain("", content)
    except InputError:
        raise
    except Exception as error:  # the libraries raise many kinds
        problem = _(
            "this MATLAB file cannot be read ({reason}). Copy it again, or save the record as CSV "
            "with writetable.",
            reason=str(error)[:100].replace(str(item.path), item.name),
        )
        raise item.error(problem) from error
    advice = _(
        "this MATLAB file has no vectors of times and heights. Tables, datetime objects and "
        "matrices without names cannot be read. Save vectors named time (from datenum), hs and "
        "tp, or save the record as CSV with writetable."
    )
    try:
        return read_nested(item, variables, Conventions(_("MATLAB file")), request, advice)
    except InputError as error:
        if has_objects and "not a time series" in str(error):
            raise item.error(advice) from error
        raise


def _up_to_version_7(item: Item, head: bytes) -> tuple[Any, bool]:
    from scipy.io import loadmat

    with item.path.open("rb") as file:
        if head.startswith(b"MATLAB"):
            _check_elements(item, file, "<" if head.endswith(b"IM") else ">")
        file.seek(0)
        content = loadmat(file, simplify_cells=True)
    return content, "__function_workspace__" in content


def _check_elements(item: Item, file: IO[bytes], byte_order: str) -> None:
    """Refuse a file that is cut short or unpacks to too much, before any of it is loaded."""
    size, at, unpacked = item.path.stat().st_size, _HEADER_BYTES, 0
    while at < size:
        file.seek(at)
        kind, length = struct.unpack(f"{byte_order}II", file.read(8).ljust(8, b"\xff"))
        at += 8 + length
        if at > size:
            problem = _("this MATLAB file is cut short. Copy it again, or save the record as CSV.")
            raise item.error(problem)
        inflater = zlib.decompressobj()
        while kind == _COMPRESSED and file.tell() < at and not inflater.eof:
            unpacked += len(inflater.decompress(file.read(min(2**14, at - file.tell()))))
            _require_room(item, unpacked)


def _require_room(item: Item, size: int) -> None:
    if size > limits.TABLE_BYTES:
        problem = _(
            "this MATLAB file unpacks to over {most:,} MiB. Save the wave record alone.",
            most=limits.TABLE_BYTES // limits.MIB,
        )
        raise item.error(problem)


def _version_7_3(item: Item) -> tuple[Any, bool]:
    import netCDF4

    taken = 0

    def content(group: Any) -> dict[str, Any]:
        nonlocal taken
        found: dict[str, Any] = {
            name: content(inner) for name, inner in group.groups.items() if name[0] != "#"
        }
        for name, variable in group.variables.items():
            notes = variable.ncattrs()
            is_small = sum(length > 6 for length in variable.shape) <= 1  # not a grid or spectra
            if is_small and not {"MATLAB_object_decode", "MATLAB_empty"} & set(notes):
                taken += 8 * int(variable.size)
                _require_room(item, taken)
                variable.set_auto_maskandscale(False)
                values = np.squeeze(variable[...]).T  # MATLAB stores its arrays by column
                is_text = "MATLAB_class" in notes and variable.MATLAB_class == "char"
                if not is_text:
                    found[name] = values
                elif values.ndim < 2:
                    found[name] = "".join(map(chr, values.ravel()))
        return found

    with netCDF4.Dataset(item.path) as file:
        return content(file), "#subsystem#" in file.groups


def _plain(name: str, value: Any) -> Any:
    """Mappings, lists, real arrays and single values. Anything else becomes None."""
    if isinstance(value, dict):
        return {key: _plain(key, x) for key, x in value.items() if not key.startswith("__")}
    if isinstance(value, list):
        return [_plain(name, x) for x in value]
    if not isinstance(value, np.ndarray):
        return value if isinstance(value, str | int | float | np.integer | np.floating) else None
    if value.dtype.kind in "OU":
        return _plain(name, value.tolist())
    if value.dtype.kind not in "fiu" or not value.size:
        return None
    if value.ndim == 2 and value.shape[1] == 6 and identify(name).quantity == "time":
        parts = pd.DataFrame(value, columns=["year", "month", "day", "hour", "minute", "second"])
        return pd.to_datetime(parts, errors="coerce").to_numpy("datetime64[s]")  # from datevec
    return value.astype(float) if value.ndim else float(value)
