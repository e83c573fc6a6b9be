"""The files of PVGIS and Renewables.ninja, as they are downloaded."""

import re
from dataclasses import dataclass
from typing import Literal

from reportgen.readers.archives import Item
from reportgen.readers.tables.cells import head_lines, number, sheets


@dataclass(frozen=True)
class Download:
    """What a service's file says above its table. Its times are in UTC."""

    origin: Literal["pvgis", "ninja"]
    service: str
    source: str | None  # "sun" or "wind"
    column: str
    unit: str
    capacity_kw: float | None
    position: tuple[float, float] | None


def recognise(item: Item, sheet: str | None) -> Download | None:
    """What a file of PVGIS or Renewables.ninja says of itself; None for any other table."""
    if item.kind not in ("text", "workbook"):
        return None
    head = "\n".join(
        line for text in sheets(item, sheet).values() for line in head_lines(text)[:40]
    )
    if head.lstrip().startswith("{"):
        raise item.error("this is JSON. Download the series as CSV.")
    if re.search(r"(?i)renewables\.ninja", head):
        kind = re.search(r"(?i)renewables\.ninja\W+(solar|wind)", head)
        source = kind and {"solar": "sun", "wind": "wind"}[kind[1].lower()]
        size, lat, lon = (_stated(head, rf'"{key}"+\s*:') for key in ("capacity", "lat", "lon"))
        position = None if lat is None or lon is None else (lat, lon)
        return Download("ninja", "Renewables.ninja", source, "electricity", "kw", size, position)
    if re.search(r"(?i)latitude \(decimal degrees\)|radiation database", head):
        lat, lon = (
            _stated(head, rf"{key} \(decimal degrees\)") for key in ("latitude", "longitude")
        )
        position = None if lat is None or lon is None else (lat, lon)
        return Download("pvgis", "PVGIS", "sun", "P", "w", _stated(head, r"\(kWp\)"), position)
    return None


def _stated(head: str, key: str) -> float | None:
    found = re.search(rf"""(?i){key}[\s:;,|"'=]*([-−]?\d+(?:[.,]\d+)?)""", head)
    return number(found[1]) if found else None
