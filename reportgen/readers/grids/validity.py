"""What a variable's attributes say is not to be used: CF's valid ranges and status flags."""

import re

import numpy as np
import pandas as pd
import xarray as xr

from reportgen.readers import flags
from reportgen.readers.piece import Piece, Request, some
from reportgen.waves.theory import Array, Mask
from reportgen.words import _

OUT_OF_RANGE = _("outside the file's valid range")
_LARGEST_UNPACKED = 400  # no height, period or direction has a higher limit
_OCEAN_NAMES = ("_qc", "flagprimary", "_qc_agg", "_qc_flag", "quality_control")
_FAULT = (
    r"bad|fail|suspect|suspicious|question|doubt|dubious|missing|invalid|poor|reject|spike|error"
    r"|(?<!de)fault|erroneous|unusable|unreliable|out_of|outside|stuck|adrift|off_station"
    r"|malfunction|no[nt]_?(good|ok|valid|usable|functional|pass)|no_data|do_not_use|low_quality"
)
_NO_FAULT = re.compile(rf"(^|_)(no|not|without)_(known_)?({_FAULT})|(?<!not)_pass(ed)?$")
_GOOD = re.compile(
    r"good|(\b|_)(ok|okay|valid|pass|passed|best|normal|nominal|acceptable|accepted)(\b|_)"
    r"|no_qc|not_(evaluated|assessed|checked|applied|performed)|unchecked|unknown|changed"
    r"|open_(water|sea|ocean)|ice_free|no_ice|^(sea|ocean|water)$"
)
_INTEGER = re.compile(r"(?<![.\d])-?\d+")
_ICE = re.compile(r"(sea_)?ice(_cover(ed)?)?|frozen|under_ice")


def out_of_range(variable: xr.DataArray, values: Array) -> Mask:
    """The values outside valid_range, or valid_min and valid_max.

    CF gives the limits of packed data as packed. Some writers give them unpacked, so limits that
    would reject most of the values are tried the other way.
    """
    attrs = variable.attrs
    given = [attrs[key] for key in ("valid_range", "valid_min", "valid_max") if key in attrs]
    if not given:
        return np.zeros(values.shape, bool)
    stated = np.ravel(attrs.get("valid_range", ()))
    if len(stated) != 2:
        stated = np.ravel([attrs.get("valid_min", -np.inf), attrs.get("valid_max", np.inf)])
    limits = pd.to_numeric(stated, errors="coerce").astype(float)
    scale = float(variable.encoding.get("scale_factor", 1))
    unpacked = np.sort(limits * scale + float(variable.encoding.get("add_offset", 0)))
    as_packed = all(np.asarray(limit).dtype.kind in "iu" for limit in given)
    as_packed |= bool((np.abs(limits[np.isfinite(limits)]) > _LARGEST_UNPACKED).any())
    slack = 1e-4 if scale == 1 else abs(scale) / 2
    readings = [
        np.asarray((values < low - slack) | (values > high + slack))
        for low, high in ((unpacked, limits) if as_packed else (limits, unpacked))
    ]
    fitting = (rows for rows in readings if rows.sum() <= 0.5 * np.isfinite(values).sum())
    return next(fitting, min(readings, key=np.count_nonzero))


def range_applies(values: Array, outside: Mask) -> bool:
    """False for a range that rejects most values, unless those are a few codes for a failure."""
    is_minority = outside.sum() <= 0.5 * np.isfinite(values).sum()
    return bool(is_minority or len(np.unique(values[outside])) <= 3)


def is_flag(variable: xr.DataArray | xr.Variable) -> bool:
    """Whether a variable's attributes say that it holds flags."""
    standard = str(variable.attrs.get("standard_name", ""))
    return "flag_meanings" in variable.attrs or standard.endswith(("status_flag", "quality_flag"))


def flags_of(place: xr.Dataset, name: str, quantity: str) -> list[str]:
    """The variables that flag the values of another."""
    listed = re.split(r"[\s,]+", str(place[name].attrs.get("ancillary_variables", "")))
    listed += [f"{name}_{end}" for end in ("QC", "qc", "flag", "status", "quality_flag", "qc_flag")]
    if quantity == "hs":
        listed.append("TIME_QC")
    # CDIP has one flag for the whole record, applied once, and a second that only explains it.
    unused = {"waveFlagSecondary"} | ({"waveFlagPrimary"} if quantity != "hs" else set())
    found = (flag for flag in dict.fromkeys(listed) if flag in place and flag not in unused)
    numeric = (flag for flag in found if place[flag].dtype.kind in "fiub")
    return [flag for flag in numeric if flag.lower().endswith(_OCEAN_NAMES) or is_flag(place[flag])]


def flagged_rows(piece: Piece, request: Request, flag: xr.DataArray, codes: Array) -> Mask:
    """The rows that a flag rejects: by the site file, its own meanings, or the usual scales."""
    name, meanings = str(flag.name), _meanings(flag, codes)
    has_ocean_name = name.lower().endswith(_OCEAN_NAMES)
    words = {word: rows for word, (code, rows) in meanings.items() if rows.any()}
    by_code = {code: word for word, (code, rows) in meanings.items()}
    is_ocean = _is_good(by_code.get(1, "")) and _is_bad(by_code.get(4, ""))
    if request.settings.good_flags or not meanings or (has_ocean_name and is_ocean):
        at, distinct = pd.factorize(np.where(np.isfinite(codes), np.rint(codes), np.inf))
        labels = pd.Index([f"{code:.0f}" if np.isfinite(code) else "" for code in distinct], str)
        cells = pd.Series(pd.Categorical.from_codes(at, labels))
        return flags.bad_rows(piece, request, name, cells, "ocean" if has_ocean_name else None)
    if bad := [word for word in words if _is_bad(word)]:
        piece.assume(
            "Values whose flag {name} is {flags} are left out.", name=name, flags=some(bad)
        )
    known = [word for word in words if word in bad or _is_good(word) or _ICE.fullmatch(word)]
    if unclear := [word for word in words if word not in known]:
        piece.warn(
            "The flag {name} marks some values as {flags}, which is not plainly good or bad. "
            "They are kept. To leave them out, list the codes to keep under good_flags.",
            name=name,
            flags=some(unclear),
        )
    return np.asarray(np.any([np.zeros(len(codes), bool), *(words[w] for w in bad)], axis=0))


def frozen_rows(flag: xr.DataArray, codes: Array) -> Mask:
    """The rows that a flag marks as under ice."""
    meanings = _meanings(flag, codes)
    marked = [rows for word, (_code, rows) in meanings.items() if _ICE.fullmatch(word)]
    return np.asarray(np.any([np.zeros(len(codes), bool), *marked], axis=0))


def _is_bad(word: str) -> bool:
    return bool(re.search(_FAULT, word)) and not _NO_FAULT.search(word)


def _is_good(word: str) -> bool:
    return bool(_GOOD.search(word) or _NO_FAULT.search(word)) and not _is_bad(word)


def _meanings(flag: xr.DataArray, codes: Array) -> dict[str, tuple[int, Mask]]:
    """Each meaning, with its code and its rows: section 3.5 of the CF conventions."""
    stated = " ".join(map(str, np.ravel(flag.attrs.get("flag_meanings", ""))))
    words = re.findall(r"[^\s,]+", stated)
    values, masks = (
        [int(n) for part in np.ravel(flag.attrs.get(key, "")) for n in _INTEGER.findall(str(part))]
        for key in ("flag_values", "flag_masks")
    )
    if not words or {len(values), len(masks)} - {0} != {len(words)}:
        return {}
    known, bits = np.isfinite(codes), np.nan_to_num(codes).astype(np.int64)
    found: dict[str, tuple[int, Mask]] = {}
    for n, word in enumerate(map(str.lower, words)):
        masked = bits & masks[n] if masks else bits
        rows = known & (masked == values[n] if values else masked != 0)
        found[word] = (values or masks)[n], rows | found.get(word, (0, rows))[1]
    return found
