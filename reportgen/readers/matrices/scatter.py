"""Scatter tables, and the monthly tables published beside them."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from reportgen.config.data import Waves
from reportgen.errors import bad_input
from reportgen.readers.archives import unpacked
from reportgen.readers.matrices.binned import Binned, read_binned
from reportgen.readers.matrices.class_labels import Label
from reportgen.readers.piece import sources
from reportgen.readers.tables import thousands
from reportgen.readers.tables.cells import SEPARATORS, head_lines, number, sheets, split
from reportgen.readers.tables.date_spellings import month_number
from reportgen.text import fold
from reportgen.waves.calendar import MONTHS
from reportgen.waves.record import PERIODS, MonthlyTable, Record, Scatter
from reportgen.waves.theory import Array, Indices
from reportgen.words import _

_MOST_MONTHLY_KW_M = 500  # our assumption; the stormiest oceans have months of about 250
_MONTHLY_COLUMNS = {
    "month": r"month|mes|mois",
    "sd": r"\b(sd|std|stdev|sigma)\b|standard|desv|ecart",
    "count": r"\b(count|n|readings|records|samples|nombre|registros)\b",
    "mean": r"mean|average|medi[ao]|moyenne",
}


def read_scatter(path: Path, waves: Waves) -> Record:
    """An occurrence table in counts, percentages or fractions."""
    orient = "Write 'Hs/Tp' in the corner if the rows are heights, or 'Tp/Hs' if they are periods."
    table = read_binned(path, waves.sheet, None, waves.units.hs, orient)
    if _is_power(table):
        raise bad_input(
            path,
            "this looks like a converter's power matrix, not a table of how often seas occur. "
            "Name it as 'matrix:' in a device file.",
        )
    period = waves.period or table.period
    if period is None:
        raise bad_input(
            path,
            "the table does not say which kind of period it uses, and wave power depends on that. "
            "Add this under 'waves:' in the site file, with te, tp, tz or tm01:\n    period: tp",
        )
    assumptions, warnings = list(table.assumptions), []
    if table.period not in (None, period):
        warning = _(
            "The table is labelled {stated}, but the site file says {used}, which was used.",
            stated=PERIODS[str(table.period)][0],
            used=PERIODS[period][0],
        )
        warnings.append(warning)
    rows, hs_edges, hs_centres = _classes(path, table.hs, "heights")
    columns, period_edges, period_centres = _classes(path, table.periods, "periods")
    values = np.nan_to_num(table.values)[np.ix_(rows, columns)]
    total = float(values.sum())
    if total <= 0:
        raise bad_input(path, "every cell of the table is zero or empty.")
    if values[:, period_centres <= 0].any():
        raise bad_input(path, "sea states are listed at a period of 0 s. Label classes by range.")
    whole = next((full for full in (1, 100, 1000) if abs(total / full - 1) <= 0.02), None)
    counts = whole is None and bool((values % 1 == 0).all())
    if whole is None and not counts and abs(total / 8766 - 1) > 0.02:
        warning = _(
            "The scatter table sums to {total:,.4g}, which is neither 1 nor 100. It is scaled "
            "to the whole year: check that no row or column is missing.",
            total=total,
        )
        warnings.append(warning)
    if np.isnan(table.values).any():
        assumptions.append(_("Cells of the table that hold no number are taken as zero."))
    if all(one.low == one.high for one in table.hs):
        assumptions.append(_("The table's labels are taken as the centres of its classes."))
    if np.isnan([table.hs[rows[-1]].high, table.periods[columns[-1]].high]).any():
        assumptions.append(_("An open top class is taken as one more class of the same width."))
    count = round(total) if counts else None
    scatter = Scatter(
        hs_edges, period_edges, hs_centres, period_centres, period, values / total, count
    )
    return Record(
        kind="scatter",
        format=_("scatter table"),
        scatter=scatter,
        columns={"hs": "Hs", period: PERIODS[period][0]},
        assumptions=tuple(assumptions),
        warnings=tuple(warnings),
        sources=sources(path),
        measured=bool(waves.measured),
    )


def _is_power(table: Binned) -> bool:
    """Whether a table looks like a power matrix: greatest in the highest and rarest seas."""
    heights = np.array([np.nanmean([one.low, one.high]) for one in table.hs])
    by_height = np.nansum(table.values, axis=1)
    heights, by_height = heights[by_height > 0], by_height[by_height > 0]
    if len(heights) < 6 or any(abs(by_height.sum() / whole - 1) < 0.02 for whole in (1, 100)):
        return False
    top_heavy = np.average(heights, weights=by_height) > max(heights.max() / 2, 3)
    return bool(top_heavy and by_height[np.argmax(heights)] > 0.05 * by_height.max())


def _classes(path: Path, labels: Sequence[Label], what: str) -> tuple[Indices, Array, Array]:
    """The ascending order of the classes, their edges and their centres."""
    ends = np.array([(one.low, one.high) for one in labels])
    order = np.argsort(np.nanmean(ends, axis=1), kind="stable")
    low, high = ends[order].T
    if (low == high).all() and (np.diff(low) > 0).all() and low[0] >= 0:
        middle = (low[:-1] + low[1:]) / 2
        edges = np.array([max(2 * low[0] - middle[0], 0), *middle, 2 * low[-1] - middle[-1]])
        return order, edges, low
    if np.isnan(low[0]):
        low[0] = 0
    if np.isnan(high[-1]):
        high[-1] = low[-1] + high[-2] - low[-2]
    gap = low[1:] - high[:-1]  # classes printed as 0.5-0.9 and 1.0-1.4 meet all the same
    if not ((high > low).all() and (gap > -1e-9).all() and (gap < 0.1 + 1e-9).all()):
        raise bad_input(
            path,
            f"the classes of {what} repeat, overlap or leave a gap. Give every class once, with "
            "zeros if it is empty, and write them all as ranges or all as centres.",
        )
    edges = np.array([low[0], *(low[1:] - gap / 2), high[-1]])
    return order, edges, (edges[:-1] + edges[1:]) / 2


def read_monthly(path: Path) -> MonthlyTable:
    """Twelve rows of month, mean and standard deviation of power in kW/m, and perhaps a count."""
    with unpacked([path]) as items:
        lines = head_lines(next(iter(sheets(items[0]).values())))
    for start, line in enumerate(lines):
        for separator in SEPARATORS:
            columns: dict[str, int] = {}
            for index, name in enumerate(split(line, separator)):
                words = fold(name).replace("_", " ")
                key = next((k for k, x in _MONTHLY_COLUMNS.items() if re.search(x, words)), None)
                if key == "month" and "month" in columns:
                    key = "mean" if re.search(_MONTHLY_COLUMNS["mean"], words) else None
                columns.setdefault(key or "", index)
            if {"month", "mean", "sd"} <= columns.keys():
                rows = [(n + 1, split(lines[n], separator)) for n in range(start + 1, len(lines))]
                if table := _months(path, rows, columns):
                    return table
    raise bad_input(path, "expected twelve rows under the header 'month,mean_kw_m,sd_kw_m'.")


def _months(
    path: Path, rows: list[tuple[int, list[str]]], columns: dict[str, int]
) -> MonthlyTable | None:
    keys = [key for key in ("mean", "sd", "count") if key in columns]
    found: dict[int, list[float]] = {}
    for line, row in rows:
        cells = dict(enumerate(row))
        name = cells.get(columns["month"], "")
        month = number(name) or month_number(name)
        if month is None or month not in range(1, 13):
            continue
        texts = [cells.get(columns[key], "") for key in keys]
        texts[2:] = [re.sub(r"[.,\s'’](?=\d{3}\b)", "", text) for text in texts[2:]]
        values = [x for text in texts if (x := thousands.grouped_number(text)) and 0 < x < 1e9]
        if len(values) < len(keys):
            raise bad_input(path, f"expected positive numbers, and found {', '.join(texts)}.", line)
        if month in found:
            raise bad_input(path, f"{MONTHS[int(month) - 1]} comes twice. Keep one row.", line)
        found[int(month)] = values
    if not found:
        return None
    if absent := [name for month, name in enumerate(MONTHS, 1) if month not in found]:
        raise bad_input(path, f"there is no row for {', '.join(absent)}. Give all twelve months.")
    mean, sd, *count = np.array([found[month] for month in range(1, 13)]).T
    if max(mean.max(), sd.max()) >= _MOST_MONTHLY_KW_M:
        raise bad_input(
            path,
            f"the powers reach {max(mean.max(), sd.max()):g} kW/m, which no month has. Give them "
            "in kW/m, with no marks for thousands.",
        )
    return MonthlyTable(mean, sd, count[0] if count else None)
