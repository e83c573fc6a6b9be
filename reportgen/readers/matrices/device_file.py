"""A site's devices: device files with their power matrices, and the rows of SAM's library."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from reportgen import shipped
from reportgen.config.device_ids import BY_DEVICE
from reportgen.config.load import load_device_file
from reportgen.config.site import DeviceFile, Site
from reportgen.devices.device import Device, LeftOut
from reportgen.devices.matrix import PowerMatrix
from reportgen.errors import InputError, bad_input
from reportgen.readers import paths
from reportgen.readers.matrices.binned import read_binned
from reportgen.readers.matrices.class_labels import Label
from reportgen.readers.matrices.doubtful import as_warnings, left_out
from reportgen.readers.matrices.sam_library import KILOWATTS, Row, id_of, read_sam_library
from reportgen.readers.piece import sources
from reportgen.text import suggestion
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array
from reportgen.words import Message, _

_UNIT_NAMES = {"w": "W", "kw": "kW", "mw": "MW"}
_REFERENCE_SPACING_M = 600.0  # SAM's default
# For each curve of the reference cost model: the depths in metres, and where they come from.
_DEPTHS = {
    "rm3": ((40.0, 100.0), _("Its depth range is an assumption.")),
    "rm5": ((50.0, 100.0), _("Its depth range is that of RM5 in Yu et al. (2015).")),
    "rm6": (
        (40.0, 100.0),
        _("Its depth range is that of a larger RM6 in Amrutha and Sanil Kumar (2020), table 4."),
    ),
}


def read_devices(site: Site) -> tuple[Device, ...]:
    """The devices that a site compares."""
    return read_devices_and_left_out(site)[0]


def read_devices_and_left_out(site: Site) -> tuple[tuple[Device, ...], tuple[LeftOut, ...]]:
    """The devices that a site compares, and those whose matrix is too doubtful to use."""
    used, doubtful = read_listed(site)
    check_ids(site, [one.id for one in used] + [one.id for one in doubtful])
    return used, doubtful


def check_ids(site: Site, ids: Collection[str]) -> None:
    """Refuse a setting for a device that does not exist, and a quote for one that is not listed."""
    for block, key in BY_DEVICE.items():
        for id in getattr(getattr(site, block), key):
            if id not in ids and id not in paths.library():
                advice = suggestion(id.lower(), ids)
                problem = _("there is no device '{id}'. {advice}", id=id, advice=advice)
                raise site.error((block, key, id), problem)
    if (quote := site.economics.quote) and quote.device not in ids:
        raise site.error(
            ("economics", "quote", "device"),
            f"the quote is for '{quote.device}', which is not among the devices assessed. Add it "
            f"under 'devices:', or quote for another. {suggestion(quote.device.lower(), ids)}",
        )


def read_listed(site: Site) -> tuple[tuple[Device, ...], tuple[LeftOut, ...]]:
    """The devices that are used, and those that are left out.

    It reads no price, so a new price leaves the cached production valid.
    """
    devices: dict[str, Device | LeftOut] = {}
    for index, device in _listed(site):
        if device.id in devices:
            raise site.error(("devices", index), f"'{device.id}' comes twice. Give one an 'id:'.")
        if device.currency not in ("USD", site.economics.currency):
            raise site.error(
                ("devices", index),
                f"its cost is in {device.currency}, and the site's in {site.economics.currency}. "
                f"Set 'currency: {device.currency}' and 'per_usd:' under 'economics:'.",
            )
        devices[device.id] = device
    used = tuple(one for one in devices.values() if isinstance(one, Device))
    return used, tuple(one for one in devices.values() if isinstance(one, LeftOut))


def read_device(path: Path) -> Device:
    """One device, with its matrix checked against its rating."""
    return _from_file(path, {})


def _listed(site: Site) -> Iterator[tuple[int, Device | LeftOut]]:
    """Each device with its place in the list. A built-in one stands for SAM's row of its name."""
    files, periods = paths.find_devices(site), site.converters.periods
    rows = {
        n: _rows(site, n, path) for n, path in enumerate(files) if not paths.is_device_file(path)
    }
    built_in = {id for id, path in paths.library().items() if path in files}
    twins = {row.id: row for found in rows.values() for row in found if row.id in built_in}
    shadowed = paths.shadowed_devices(site)
    for index, path in enumerate(files):
        if index in rows:
            kept = [row for row in rows[index] if row.id not in twins]
            yield from ((index, _from_row(row, periods.get(row.id))) for row in kept)
        else:
            device = _unless_doubtful(path, periods)
            if isinstance(device, Device) and device.id in twins:
                device = _in_place_of(twins[device.id], device)
            if isinstance(device, Device) and device.built_in:
                hidden = (one.path for one in shadowed if paths.library_id(one.id) == device.id)
                device = replace(device, clashes=tuple(_clash(device, file) for file in hidden))
            yield index, device


def _clash(device: Device, path: Path) -> Message:
    return _(
        "The id '{id}' means the built-in {device}, so {file} is not used. To use it, give it a "
        "device file with an id of its own, and name that id under 'devices:'.",
        id=device.id,
        device=device.name,
        file=path.relative_to(path.parent.parent).as_posix(),
    )


def _unless_doubtful(path: Path, chosen: Mapping[str, str]) -> Device | LeftOut:
    """A device, or a `LeftOut` if its matrix fails only the guards against a misreading."""
    try:
        return _from_file(path, chosen)
    except InputError as doubt:
        try:
            return left_out(_from_file(path, chosen, at_face_value=True), doubt)
        except InputError:
            raise doubt from None


def _rows(site: Site, index: int, path: Path) -> list[Row]:
    """The converters in a file that the site lists."""
    rows = read_sam_library(path)
    if rows is None:
        problem = _(
            "{file} is neither a device file (.yml) nor SAM's library of converters. "
            "For a matrix of your own, list a device file that names it as 'matrix:'.",
            file=path.name,
        )
        raise site.error(("devices", index), problem)
    return [row for row in rows if not row.is_test]


def _matrix_of(row: Row) -> PowerMatrix:
    table = row.table()
    hs, periods = (np.array([one.low for one in axis]) for axis in (table.hs, table.periods))
    return PowerMatrix(hs, periods, table.values)


def _from_row(row: Row, chosen: str | None) -> Device:
    """A converter as SAM's library has it. `chosen` is the period that the site file gives it."""
    matrix = _matrix_of(row)
    curve = row.id if row.id in _DEPTHS else None
    depths, remarks = (_DEPTHS[curve][0], [_DEPTHS[curve][1]]) if curve else (None, [])
    return Device(
        id=row.id,
        name=row.name,
        matrix=matrix,
        period=chosen or "te",
        rated_kw=float(matrix.power_kw.max()),
        kind=row.kind,
        depth_m=depths,
        width_m=row.width_m,
        spacing_m=_REFERENCE_SPACING_M if curve else None,
        cost_curve=curve,
        note=_with_remarks(None, [*remarks, *_on_period("te", None, chosen)]),
        sources=(_source(row),),
        files=sources(row.path),
    )


def _source(row: Row) -> Message:
    return _(
        "Row {name} of {file}, a converter library of the System Advisor Model",
        name=row.name,
        file=row.path.name,
    )


def _in_place_of(row: Row, device: Device) -> Device:
    """A built-in device, which says so if the row that it stands for has another matrix."""
    ours, theirs = vars(device.matrix).values(), vars(_matrix_of(row)).values()
    if all(map(np.array_equal, ours, theirs)):
        return device
    remark = _("The built-in matrix was used; the one in {file} differs.", file=row.path.name)
    return replace(device, note=_with_remarks(device.note, [remark]))


def _row_for(
    file: DeviceFile, id: str, rows: Sequence[Row], error: Callable[[str, str], InputError]
) -> Row:
    """The row of SAM's library that a device file means."""
    by_id = {row.id: row for row in rows}
    for name in [file.sheet] if file.sheet else [file.cost_curve or "", file.name, id]:
        if id_of(name) in by_id:
            return by_id[id_of(name)]
    problem = _(
        "{file} has no converter '{name}'. Name its row with 'sheet:', as {names:or}.",
        file=rows[0].path.name,
        name=file.sheet or file.name,
        names=[row.name for row in rows if not row.is_test],
    )
    raise error("sheet" if file.sheet else "matrix", problem)


def _from_file(path: Path, chosen: Mapping[str, str], at_face_value: bool = False) -> Device:
    """A device file's device. `chosen` has the periods that the site file gives, by id."""
    file, origin = load_device_file(path)
    id = file.id or re.sub(r"[^\w-]+", "-", path.stem)

    def error(key: str, problem: str) -> InputError:
        return bad_input(path, problem, origin.locate((key,))[1])

    matrix_path = path.parent / file.matrix
    if not matrix_path.is_file():
        raise error("matrix", f"there is no file '{file.matrix}'. Paths are relative to this one.")
    orient = (
        f"Add 'rows: hs' or 'rows: period' to {path.name}, for what runs down its first column."
    )
    built_in = path.parent == shipped.DEVICES
    in_sam = None if built_in else read_sam_library(matrix_path)
    row = _row_for(file, id, in_sam, error) if in_sam else None
    if row:
        table = row.table()
    else:
        options = {"of_power": True, "at_face_value": at_face_value}
        table = read_binned(matrix_path, file.sheet, file.rows, None, orient, **options)
    period = chosen.get(id) or file.period or table.period
    if period is None:
        raise error(
            "matrix",
            "the matrix does not say which period indexes it. Add 'period: te', 'period: tp' or "
            "'period: tz', as the maker's data sheet has it.",
        )
    hs = _nodes(matrix_path, table.hs, "heights")
    periods = _nodes(matrix_path, table.periods, "periods")
    if re.search(r"\(%\)|% of|per ?cent", table.text):
        raise error("matrix", "the matrix is in percent. Give its output in W, kW or MW.")
    stated = re.search(r"(?i)(?:[(\[]|\bin |\bcapacity )(k?w|mw)\b", table.text)
    unit = "kw" if row else file.unit or (stated[1].lower() if stated else "kw")
    power = _without_holes(matrix_path, table.values, hs, periods) * KILOWATTS[unit]
    if problem := _against_rating(float(power.max()), file, _UNIT_NAMES[unit]):
        raise error("rated_kw", problem)
    rows, columns = np.argsort(hs), np.argsort(periods)
    power = np.minimum(power[np.ix_(rows, columns)], file.rated_kw)
    described = file.model_dump(exclude={"id", "matrix", "period", "unit", "rows", "sheet"})
    if built_in:
        described |= _as_messages(file)
    if row:
        described["kind"] = file.kind or row.kind
        described["width_m"] = file.width_m or row.width_m
        described["sources"] = (*file.sources, _source(row))
    remarks = _on_period(table.period, file.period, chosen.get(id))
    remarks += [note for note in table.assumptions if isinstance(note, Message)]
    empty = _on_empty_classes(table.values, hs, periods)
    remarks += empty
    if file.cost_curve and not file.depth_m:
        described["depth_m"], whence = _DEPTHS[file.cost_curve]
        remarks.append(whence)
    if code_page := origin.layers[0][0].code_page:
        remarks.append(
            _("Its file is not saved as UTF-8, and was read as {encoding}.", encoding=code_page)
        )
    described["note"] = _with_remarks(described["note"], remarks)
    return Device(
        id=id,
        matrix=PowerMatrix(hs[rows], periods[columns], power),
        period=period,
        built_in=built_in,
        files=sources(path, matrix_path),
        warnings=() if built_in else as_warnings(file.name, matrix_path, [*table.doubts, *empty]),
        **described,
    )


def _as_messages(file: DeviceFile) -> dict[str, object]:
    """A built-in device's words, which the catalogue holds. A user's own are never translated."""
    texts = {"kind": file.kind, "impacts": file.impacts, "note": file.note}
    messages = {key: Message(text) for key, text in texts.items() if text}
    return {**messages, "sources": tuple(map(Message, file.sources))}


def _on_period(labelled: str | None, stated: str | None, chosen: str | None) -> list[Message]:
    """What the report should say where the matrix, the device file and the site file disagree."""
    own = stated or labelled
    if chosen and own and chosen != own:
        symbols = {"used": PERIODS[chosen][0], "own": PERIODS[own][0]}
        return [_("The site file has its matrix read by {used}, in place of {own}.", **symbols)]
    if labelled and stated and labelled != stated:
        remark = _(
            "The matrix is labelled {stated}; the device file says {used}, which was used.",
            stated=PERIODS[labelled][0],
            used=PERIODS[stated][0],
        )
        return [remark]
    return []


def _on_empty_classes(values: Array, hs: Array, periods: Array) -> list[Message]:
    """Remarks on any column or row without a number, which may have been lost."""
    blank, remarks = np.isnan(values), []
    if at := [f"{period:g}" for period in periods[blank.all(axis=0)]]:
        remarks.append(
            _("The matrix is empty at {periods:list} s, which is taken as no output.", periods=at)
        )
    if at := [f"{height:g}" for height in hs[blank.all(axis=1)]]:
        remarks.append(
            _("The matrix is empty at {heights:list} m, which is taken as no output.", heights=at)
        )
    return remarks


def _with_remarks(note: str | None, remarks: Sequence[Message]) -> str | None:
    """A device's own note, followed by ours."""
    if not remarks:
        return note
    return Message("{notes:sentences}", {"notes": [note, *remarks] if note else [*remarks]})


def _nodes(path: Path, labels: Sequence[Label], what: str) -> Array:
    values = np.array([(one.low + one.high) / 2 for one in labels])
    if np.isnan(values).any() or (values < 0).any():
        raise bad_input(path, f"the {what} have an open or negative class. Give each one value.")
    steps = np.diff(values) * np.sign(values[-1] - values[0])
    if (steps <= 0).any():
        at = int(np.argmax(steps <= 0))
        raise bad_input(
            path,
            f"the matrix is unsorted: in its {what}, {values[at + 1]:g} follows {values[at]:g}. "
            "Put them in order, each once.",
        )
    return values


def _without_holes(path: Path, values: Array, hs: Array, periods: Array) -> Array:
    """The matrix with its blanks as zeros. A blank between two outputs in a row is refused."""
    running = np.nan_to_num(values) > 0
    before, after = running.cumsum(axis=1) > 0, running[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    for row, column in np.argwhere(np.isnan(values) & before & after)[:1]:
        where = f"{hs[row]:g} m and {periods[column]:g} s"
        raise bad_input(path, f"the cell at {where} is empty. Give it a value, 0 if need be.")
    return np.nan_to_num(values)


def _against_rating(peak_kw: float, file: DeviceFile, unit: str) -> str | None:
    values = {"unit": unit, "peak": peak_kw, "rated": file.rated_kw}
    if peak_kw > file.rated_kw * (1 + 1e-6):
        return _(
            "read in {unit}, the matrix reaches {peak:,.6g} kW, above the rated power of "
            "{rated:,g} kW. Correct rated_kw, or give the matrix's unit as 'unit: W', 'unit: kW' "
            "or 'unit: MW'.",
            **values,
        )
    if 0 < peak_kw < file.rated_kw / 100:
        return _(
            "read in {unit}, the matrix reaches {peak:,.6g} kW, under 1 % of the rated power of "
            "{rated:,g} kW. Correct rated_kw, or give the matrix's unit as 'unit: W', 'unit: kW' "
            "or 'unit: MW'.",
            **values,
        )
    return None
