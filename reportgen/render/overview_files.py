"""The tables that compare sites or points, which every build writes."""

import dataclasses
import json
from collections.abc import Sequence

from reportgen.analysis.coast.group import Group
from reportgen.analysis.coast.overview import Entry, Overview
from reportgen.words.escaping import csv_bytes


def overview_csv(rows: Sequence[Overview], folders: Sequence[str]) -> bytes:
    """Every figure of some overviews."""
    fields = [field.name for field in dataclasses.fields(Overview)]
    cut = fields.index("warnings")  # later columns follow the months, so that none ever moves
    early, late = [name for name in fields[:cut] if name != "monthly_power_kw_m"], fields[cut + 1 :]
    last = late.index("converter_monthly_kw_m")
    months = range(1, 13)
    header = ["folder", *early, *(f"power_month_{month}_kw_m" for month in months), *late[:last]]
    header += [*(f"converter_power_month_{month}_kw_m" for month in months), *late[last + 1 :]]

    def cells(folder: str, row: Overview) -> list[object]:
        before, after = ([getattr(row, name) for name in names] for names in (early, late))
        after[last : last + 1] = row.converter_monthly_kw_m or [None] * 12
        return [folder, *before, *row.monthly_power_kw_m, *after]

    return csv_bytes(header, (cells(*pair) for pair in zip(folders, rows, strict=True)))


def of_sites(entries: Sequence[Entry]) -> dict[str, bytes]:
    """The index's table."""
    rows, folders = [entry.overview for entry in entries], [entry.folder for entry in entries]
    return {"sites.csv": overview_csv(rows, folders)}


def of_points(group: Group) -> dict[str, bytes]:
    """The points of a site, as a table and for a map."""
    return {
        "points.csv": overview_csv(group.points, [point.id for point in group.points]),
        "points.geojson": json.dumps(group.to_geojson(), indent=1, ensure_ascii=False).encode(),
    }
