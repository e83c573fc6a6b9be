"""The figures of many cells or spots, gathered into columns."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from reportgen.analysis.coast.cell_figures import CellFigures
from reportgen.analysis.coast.cells import Cells
from reportgen.analysis.economy.reference_model import FARTHEST_KM
from reportgen.waves.geography import position_text
from reportgen.waves.theory import Array


def gather(
    lat: Array, lon: Array, found: Sequence[CellFigures], **more: Any
) -> tuple[Cells, tuple[str, ...]]:
    """The figures as columns, plus those in `more`, and the warnings that all sound cells share."""
    everywhere = shared([cell.warnings for cell in found if not cell.refusal])
    named = {field.name for field in fields(Cells)} & {field.name for field in fields(found[0])}
    named -= {"warnings", "storms"}
    columns: dict[str, Any] = {
        name: np.array([getattr(c, name) for c in found]) for name in named
    } | more
    cells = Cells(
        lat,
        lon,
        cost_is_lower_bound=columns["distance_to_shore_km"] > FARTHEST_KM,
        warnings=tuple(
            (c.refusal,) if c.refusal else tuple(t for t in c.warnings if t not in everywhere)
            for c in found
        ),
        storms=tuple(cell.storms for cell in found),
        **columns,
    )
    return cells, everywhere


def shared(texts: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    """The texts that are in every one of some lists."""
    return tuple(text for text in texts[0] if all(text in others for others in texts))


def summed_up(cells: Cells) -> Iterator[tuple[int, str, str]]:
    """For each kind of warning that only some cells have: how many do, the first, and its text."""
    kinds: dict[str, dict[int, str]] = {}
    for cell, texts in enumerate(cells.warnings):
        for text in texts:
            kinds.setdefault(getattr(text, "code", text), {}).setdefault(cell, text)
    for having in kinds.values():
        first, text = next(iter(having.items()))
        yield len(having), position_text(float(cells.lat[first]), float(cells.lon[first])), text
