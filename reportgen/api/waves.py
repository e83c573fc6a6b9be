"""Wave records to and from pandas and xarray."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen.api.calls import (
    SETTINGS,
    as_keywords,
    as_settings,
    in_python,
    plain_settings,
    require,
)
from reportgen.config.data import Reading
from reportgen.config.load import site_of
from reportgen.config.site import Site
from reportgen.config.yamlfile import YamlFile
from reportgen.errors import InputError
from reportgen.text import suggestion
from reportgen.words import _

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from reportgen.readers.piece import Piece, Request
    from reportgen.waves.record import Record

_STANDARD = ("hs", "te", "tp", "tz", "direction")
_PERIODS = ("te", "tp", "tz", "tm01", "tm", "period")  # which xarray may decode as durations
_OF_WAVES = ("hs", "direction", *_PERIODS)
_OF_SPECTRA = ("power", "deep_power", "width_nu", "width_e0", "directionality", "power_direction")
_AS_THEY_ARE = ("position", "depth_m", "measured")  # in a record and in a frame's `attrs`
_HOW_READ = ("format", "assumptions", "warnings", "columns", "dropped", "blanked", "sources")
_NOT_FOR_READING = ("series", "credit", "licence", "source")
_ORIGIN = "reportgen"  # the key in a frame's `attrs` that says what `read_waves` read, and how
_CONVERTING = ("units", "direction_convention")
_OF_THE_LAYOUT = ("columns", "timezone", "date_order", "station", "sheet", "good_flags")
_Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


def read_waves(
    paths: _Paths,
    *,
    position: tuple[float, float] | None = None,
    depth_m: float | None = None,
    **reading: Any,
) -> pd.DataFrame:
    """Read a wave record from files of any supported format, with the checks of a build.

    `paths` is a path, a glob or a list of them. `position` is a latitude and a longitude, which
    picks the cell of a grid or the nearest station. `depth_m` matters only to the power of spectra.
    Other keywords are the settings under `waves`, such as `timezone="+10:00"` or
    `columns={"hs": "H"}`; an error asks for one where it is needed.

    The frame has an index in UTC, and those of the columns `hs` (m), `te`, `tp`, `tz` (s) and
    `direction` (degrees, coming from) that the files hold. Any others, such as `wind` or
    `swell_hs`, follow. Its `attrs` tell how it was read: `format`, `columns`, `dropped`, `blanked`,
    `assumptions`, `warnings`, `sources`, `position`, `depth_m` and `measured`.
    """
    if isinstance(paths, Iterator):  # as from Path.glob, whose order is by chance
        paths = sorted(paths, key=str)
    require("paths", paths, str | os.PathLike | list | tuple, "a path, a glob or a list of them")
    known = [name for name in Reading.model_fields if name not in _NOT_FOR_READING]
    for name in sorted(reading.keys() - set(known)):
        raise InputError(f"{name}: read_waves has no such argument. {suggestion(name, known)}")
    if not paths:
        raise InputError("paths: it is empty. Give a path, a glob or a list of them.")
    given = {"position": position, "depth_m": depth_m, "waves": reading | {"series": paths}}
    try:
        with in_python("paths", as_keywords):
            from reportgen.readers.inputs import read_heights
            from reportgen.readers.site_files import named_files

            data = plain_settings(given | {"name": "waves"})
            site = site_of(YamlFile(Path(SETTINGS), data), Path(SETTINGS), in_project=False)
            files = [str(path.absolute()) for path in named_files(site, "waves.series")]
            origin = {"files": files, "settings": data["waves"], "position": data["position"]}
            return _frame(read_heights(site), origin)
    except InputError as error:
        text = str(error).replace(f"{SETTINGS}: waves.series", "paths")
        text = text.replace(f"{SETTINGS}: waves.", "").replace(f"{SETTINGS}: ", "")
        raise InputError(text.replace("to the settings", "to read_waves")) from None


def _frame(record: Record, origin: dict[str, Any]) -> pd.DataFrame:
    import pandas as pd

    names = dict.fromkeys([*(name for name in _STANDARD if name in record.values), *record.values])
    index = pd.DatetimeIndex(record.time, name="time").as_unit("ns").tz_localize("UTC")
    frame = pd.DataFrame({name: record.values[name] for name in names}, index)
    words = {
        "format": record.format,
        "assumptions": list(record.assumptions),
        "warnings": list(record.warnings),
        **{name: dict(getattr(record, name)) for name in ("columns", "dropped", "blanked")},
    }
    frame.attrs = words | {name: getattr(record, name) for name in _AS_THEY_ARE}
    frame.attrs["sources"] = {source.name: source.sha256 for source in record.sources}
    frame.attrs[_ORIGIN] = origin | {"digest": _digest(frame), "order": list(record.values)}
    return frame


def _digest(frame: pd.DataFrame) -> str:
    from pandas.util import hash_pandas_object

    rows = hash_pandas_object(frame.astype(dict.fromkeys(frame.select_dtypes(object), str)))
    layout = list(frame.columns), getattr(frame.index, "tz", None) is None
    return hashlib.sha256(repr(layout).encode() + rows.to_numpy().data).hexdigest()


def record_of(waves: Any, site: Site) -> Record:
    """The record in a DataFrame or a Dataset, read by a site's settings. Neither is changed."""
    import pandas as pd

    from reportgen.readers.inputs import request_for
    from reportgen.waves.periods import period_basis

    request = request_for(site, "waves", site.waves, site.position)
    if not isinstance(waves, pd.DataFrame):
        record = _from_dataset(waves, request)
    elif _ORIGIN not in waves.attrs:
        record = _from_frame(waves, request)
    elif lost := [name for name in (*_HOW_READ, *_AS_THEY_ARE) if name not in waves.attrs]:
        raise InputError(
            f"waves: its attrs have lost '{lost[0]}', which read_waves put there. Restore it, or "
            "clear the attrs to use the frame as one of your own."
        )
    else:
        record = _as_read(waves, site, request) or _from_edited(waves, request)
    if period_basis(record.values) is None:
        raise InputError(
            "waves: it has wave heights but no period, and wave power needs both. Add a column "
            "'te', 'tp' or 'tz', in seconds."
        )
    return record


def _as_read(frame: pd.DataFrame, site: Site, request: Request) -> Record | None:
    """The record of a frame that is still as `read_waves` gave it, and so has been checked."""
    from reportgen.waves.record import Record, Source

    said, origin = frame.attrs, frame.attrs[_ORIGIN]
    if _digest(frame) != origin["digest"]:
        return None
    _refuse_late(_new_settings(frame, request, *_CONVERTING, *_OF_THE_LAYOUT))
    if "power" in frame or site.waves.years:
        return _read_again(frame, request)
    stated = site.waves.measured
    return Record(
        "series",
        said["format"],
        {name: frame[name].to_numpy(float, copy=True) for name in origin["order"]},
        frame.index.tz_convert(None).to_numpy("datetime64[s]"),
        **{name: dict(said[name]) for name in ("columns", "dropped", "blanked")},  # type: ignore[arg-type]
        assumptions=tuple(said["assumptions"]),
        warnings=tuple(said["warnings"]),
        sources=tuple(Source(*source) for source in said["sources"].items()),
        position=said["position"] and tuple(said["position"]),
        depth_m=said["depth_m"],
        measured=said["measured"] if stated is None else stated,
    )


def _new_settings(frame: pd.DataFrame, request: Request, *names: str) -> dict[str, Any]:
    """Those of some settings that the site gives, and that `read_waves` has not applied already."""
    applied = Reading.model_validate(frame.attrs[_ORIGIN]["settings"])
    new = {name for name in names if getattr(request.settings, name) != getattr(applied, name)}
    return request.settings.model_dump(include=new, exclude_defaults=True)


def _refuse_late(settings: dict[str, Any]) -> None:
    """Refuse settings for reading that come after `read_waves` has read the data.

    To apply them could convert the data twice, and to ignore them could leave it wrong.
    """
    if settings:
        raise InputError(
            "waves: it comes from read_waves, so it has the standard names and units already, and "
            f"the site cannot say how to read it. Remove '{next(iter(settings))}' from the site's "
            f"settings. If the files need it, call {as_keywords('waves', settings)}."
        )


def _read_again(frame: pd.DataFrame, request: Request) -> Record | None:
    """Read a frame's files again, if unchanged: the power of spectra depends on the depth."""
    from reportgen.config.position import Position
    from reportgen.readers.piece import sources
    from reportgen.readers.series import read_series

    origin = frame.attrs[_ORIGIN]
    files = [Path(name) for name in origin["files"]]
    if not all(path.is_file() for path in files):
        return None
    if {source.name: source.sha256 for source in sources(*files)} != frame.attrs["sources"]:
        return None
    own = request.settings.model_dump(include={"years", "measured"}, exclude_none=True)
    at = Position.model_validate(origin["position"]).pair if origin["position"] else None
    settings = Reading.model_validate(origin["settings"] | own)
    return read_series(files, replace(request, settings=settings, position=at))


def _from_edited(frame: pd.DataFrame, request: Request) -> Record:
    """The record of a frame from `read_waves` that was then edited.

    Its units are ours already, and what was known of its source still holds.
    """
    _refuse_late(_new_settings(frame, request, *_CONVERTING))
    said, own = frame.attrs, _new_settings(frame, request, *_OF_THE_LAYOUT)
    own |= request.settings.model_dump(include={"years", "measured", "timezone"})
    own["measured"] = said["measured"] if own["measured"] is None else own["measured"]
    record = _from_frame(frame, replace(request, settings=Reading.model_validate(own)))
    edited = _(
        "The data was read from {files:and}, and then changed in Python.",
        files=[*said["sources"]][:3],
    )
    return replace(
        record,
        assumptions=(edited, *record.assumptions),
        warnings=tuple(dict.fromkeys((*said["warnings"], *record.warnings))),
        position=said["position"] and tuple(said["position"]),
        depth_m=said["depth_m"],
    )


def _from_frame(frame: pd.DataFrame, request: Request) -> Record:
    import pandas as pd

    from reportgen.readers.exports.named_columns import Conventions, read_as, table_of
    from reportgen.readers.tables.parsing import numbered

    if frame.empty:
        raise InputError("waves: the DataFrame is empty.")
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    named = [
        (str(level.name or "time"), level)
        for level in levels
        if (level.name or level.inferred_type in ("datetime64", "datetime", "date", "string"))
        and level.name not in frame.columns
    ]
    named += [
        (" ".join(map(str, name)) if isinstance(name, tuple) else str(name), column)
        for name, column in frame.items()
        if name not in _OF_SPECTRA
    ]
    names = numbered([name for name, _column in named])
    columns = {name: _plain(column) for name, (_name, column) in zip(names, named, strict=True)}
    format = Conventions(
        _("a DataFrame"),
        aliases={"wind": "wind (m/s)"} if _ORIGIN in frame.attrs else {},
        convention="from" if "direction" in columns else None,
    )
    piece = read_as(format, table_of(_item(), columns, {}), request)
    if "power" in frame and _ORIGIN in frame.attrs:
        piece.assume("The power is worked out from the heights and periods, not from spectra.")
    return _checked(piece, request, _digest(frame))


def _plain(column: Any) -> pd.Series:
    """A copy, with durations in seconds, and NaN for the missing values of pandas' own types."""
    import pandas as pd

    series = pd.Series(column, copy=True).reset_index(drop=True)
    if isinstance(series.dtype, pd.CategoricalDtype):
        return series.astype(object)
    if pd.api.types.is_timedelta64_dtype(series) and isinstance(column, pd.Series):
        return series.dt.total_seconds()
    is_special = pd.api.types.is_extension_array_dtype(series)
    return series.astype(float) if is_special and pd.api.types.is_numeric_dtype(series) else series


def _from_dataset(dataset: Any, request: Request) -> Record:
    import xarray as xr

    from reportgen.caching.digests import digest
    from reportgen.readers.grids.point_series import read_dataset

    require("waves", dataset, xr.Dataset, "a DataFrame or an xarray Dataset")
    piece = read_dataset(_item(), _as_opened(dataset), request)
    if "hs" not in piece.values:
        names = ", ".join(map(str, dataset.data_vars))
        raise InputError(
            f"waves: no variable holds a significant wave height. It has: {names}. If one of them "
            f"is the height, name it:\n    {as_settings('waves', {'columns': {'hs': 'NAME'}})}"
        )
    piece.format = _("an xarray Dataset")
    return _checked(piece, request, digest(piece.time, piece.values))


def _as_opened(dataset: xr.Dataset) -> xr.Dataset:
    """A copy in the types that the reader gets from a file. Lazy variables stay lazy."""
    import numpy as np
    import pandas as pd
    import xarray as xr

    if not any(variable.size for variable in dataset.data_vars.values()):
        raise InputError("waves: the Dataset is empty.")
    dataset = dataset.rename(
        {name: str(name) for name in dataset.variables if not isinstance(name, str)}
    )
    found = dataset.copy()
    for name, variable in dataset.variables.items():
        if isinstance(variable.dtype, pd.DatetimeTZDtype):
            in_utc = pd.DatetimeIndex(variable.data).tz_convert(None)
            found[name] = (variable.dims, in_utc.to_numpy(), variable.attrs)
        elif isinstance(index := dataset.indexes.get(name), xr.CFTimeIndex):
            found[name].encoding.setdefault("calendar", index.calendar)
        elif (
            variable.dtype.kind in "OUS"
            and name in found.data_vars
            and _quantity(name, variable) in _OF_WAVES
        ):
            try:
                found[name] = variable.astype(float)
            except (TypeError, ValueError):
                raise InputError(f"waves: '{name}' must hold numbers, with NaN for gaps.") from None
        elif (
            variable.dtype.kind == "m"
            and name in found.data_vars
            and _quantity(name, variable) in _PERIODS
        ):
            seconds = variable / np.timedelta64(1, "s")
            found[name] = (variable.dims, seconds.data, variable.attrs | {"units": "s"})
    try:
        return xr.decode_cf(found, decode_timedelta=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"waves: xarray cannot decode the Dataset: {error}") from None


def _quantity(name: Hashable, variable: xr.Variable) -> str | None:
    from reportgen.readers.grids.datasets import meaning_of

    return meaning_of(str(name), variable).quantity


def _item() -> Any:
    from reportgen.readers.archives import Item

    return Item(Path("waves"), "waves", "memory")


def _checked(piece: Piece, request: Request, digest: str) -> Record:
    """Put data from memory through the same checks as a file's rows."""
    import numpy as np

    from reportgen.readers import quality
    from reportgen.readers.series import as_record
    from reportgen.waves.record import Source

    if "hs" not in piece.values or "time" not in piece.columns:
        raise InputError(
            "waves: it needs times, in its index or in a column 'time', and a significant wave "
            "height in a column 'hs'."
        )
    with np.errstate(all="ignore"):
        record = as_record(quality.clean([piece], request), (), request)
    return replace(record, sources=(Source("waves", digest),))
