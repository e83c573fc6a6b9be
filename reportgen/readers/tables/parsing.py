"""A text table, a sheet or a Parquet file as named columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from reportgen import limits
from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.tables import edge_rows, thousands
from reportgen.readers.tables.cells import (
    SPACE,
    head_lines,
    is_missing,
    number,
    plain,
    split,
    trimmed,
)
from reportgen.readers.tables.header import Header, Vocabulary, join_clock, total_rows
from reportgen.readers.tables.labels import unit_of
from reportgen.waves.theory import Array, Mask
from reportgen.words import _


@dataclass
class Table:
    """Columns by position. The frame's index is each row's line in the file."""

    item: Item
    names: list[str]
    units: list[str]
    frame: pd.DataFrame
    preamble: list[str] = field(default_factory=list)
    ragged: int = 0  # rows left out because their fields do not line up with the header
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    separator: str | None = None  # of a text
    reread: Callable[[int], pd.Series] | None = None  # a column of a text, with no cell converted

    def numbers(self, column: int) -> tuple[Array, Mask, str | None]:
        """A column's values, which cells could not be read, and any unit written in the cells."""
        cells = self.frame[column]
        if pd.api.types.is_numeric_dtype(cells):
            return cells.to_numpy(float, na_value=np.nan), np.zeros(len(cells), bool), None
        codes, texts = pd.factorize(cells)
        values = np.full(len(texts) + 1, np.nan)  # the last stands for empty cells
        unreadable = np.zeros(len(texts) + 1, bool)
        units = set()
        for index, text in enumerate(map(str, texts)):
            value = thousands.grouped_number(text)
            match = None if value is not None else re.fullmatch(r"(.*\d)\s*(\D{1,8})", plain(text))
            if match and (unit := unit_of(match[2])):
                value = thousands.grouped_number(match[1])
                units |= set() if value is None else {unit}
            if value is None:
                unreadable[index] = not is_missing(text)
            else:
                values[index] = value
        if len(units) > 1:
            mixed = " and ".join(sorted(units))
            raise self.item.error(f"column '{self.names[column]}' mixes {mixed}. Use one unit.")
        return values[codes], unreadable[codes], next(iter(units), None)

    def texts(self, column: int) -> pd.Series:
        """A column as trimmed text, with whole numbers written without decimals."""
        codes, values = pd.factorize(self.frame[column])
        texts = [
            f"{v:.15g}" if isinstance(v, float) else " ".join(plain(str(v)).split()) for v in values
        ]
        return pd.Series(np.array([*texts, ""], object)[codes], self.frame.index, object)

    def keep_as_written(self, column: int) -> None:
        """Hold a column of a text file as it is written there, so that 1.250 differs from 1.25."""
        if self.reread and pd.api.types.is_float_dtype(self.frame[column]):
            self.frame[column] = self.reread(column)

    def doubtful(self, column: int, most: float = np.inf) -> pd.Series:
        """The numbers of a column, by line, whose point or comma may mark thousands."""
        self.keep_as_written(column)
        cells = self.texts(column).str.replace(r"(?<=\d) ?[A-Za-z]{1,8}$", "", regex=True)
        is_text = self.item.kind == "text" and not pd.api.types.is_float_dtype(self.frame[column])
        found = thousands.doubtful(cells.unique(), most)
        return cells[cells.isin([cell for cell in found if is_text or "," in cell])]

    def ungroup(self, cells: pd.Series, column: int) -> None:
        """Take the marks in some `doubtful` cells for thousands."""
        texts = self.texts(column)
        texts[cells.index] = texts[cells.index].str.replace(r"[.,]", "", regex=True)
        self.frame[column] = texts.mask(texts == "")

    def refuse_doubtful(self, column: int, most: float = np.inf) -> None:
        """Refuse 1,250 if it may be thousands, and 1.250 beside whole numbers or semicolons."""
        cells = self.doubtful(column, most)
        has_whole = self.texts(column).str.fullmatch(r"[+-]?\d+\D*").any()
        if len(cells) and ("," in cells.iloc[0] or self.separator == ";" or has_whole):
            problem = thousands.in_doubt(cells.iloc[0], self.names[column])
            raise self.item.error(problem, cells.index[0])


def require_few_rows(item: Item, rows: int) -> None:
    """Refuse a record too long to hold in memory."""
    if rows > limits.ROWS:
        raise item.error(_("over the limit of {most:,} rows.", most=limits.ROWS))


def checked_head(item: Item, text: str) -> list[str]:
    """The lines in which to look for the header, of a text that is within the limits."""
    head = head_lines(text)
    if any(len(line) >= limits.LINE_CHARACTERS for line in head):
        raise item.error(f"a line is over the limit of {limits.LINE_CHARACTERS:,} characters.")
    require_few_rows(item, text.count("\n"))
    return head


def parse_text(item: Item, text: str, header: Header, vocabulary: Vocabulary) -> Table:
    """The rows under a header. Only columns that the vocabulary or the time needs are read."""
    head = head_lines(text)
    header, warnings = edge_rows.fitted_header(item, head, header)
    body = text[sum(len(line) + 1 for line in head[: header.first_row]) :]
    if spaced := header.separator == SPACE:
        body = (join_clock(body) if header.joins_clock else body).replace("\xa0", " ")
    width = len(header.names)
    top = head[header.first_row :][:50]
    if header.trailing:
        body = total_rows(body, width, header.trailing, header.separator)
        top = body.split("\n", 50)[:50]
    sample = [trimmed(split(line, header.separator)) for line in top]
    overflows = [len(row) > width and number(row[width]) is not None for row in sample if row]
    # A spreadsheet gives every line the same fields, whatever stands beside the table.
    lines = [head[header.line], *filter(None, top)]
    is_sheet = not spaced and len({len(split(line, header.separator)) for line in lines}) == 1
    overflowing = not spaced and np.mean(overflows) > 0.5
    if overflowing and not is_sheet:
        raise _too_many_fields(item, header)
    clocks = {i for i, cell in enumerate(sample[0][:width]) if ":" in cell}
    quantities = [vocabulary.identify(name).quantity for name in header.names]
    known = [i for i, quantity in enumerate(quantities) if quantity]
    measured = [i for i, name in enumerate(header.names) if vocabulary.is_measured(name)]
    extra = [i for i, name in enumerate(header.names) if vocabulary.is_extra(name)]
    wanted = {*range(min(2, width)), *clocks, *known, *extra}
    if item.kind == "text" and edge_rows.ends_in_mid_row(body, header, known, measured):
        body = body[: body.rindex("\n") + 1]
        warnings.append(edge_rows.cut_short(item))
    source = body, header
    frame = _parse(item, *source, sorted({*wanted, width - 1, width}))
    ragged = frame[width].notna()
    if not spaced and ragged.any():  # a remark beside a row shifts nothing
        beyond = frame[width][ragged]
        ragged[ragged] = beyond.map(lambda cell: number(str(cell)) is not None).astype(bool)
        named = frame[sorted({*measured, width - 1})]
        if is_sheet and _are_in_place(named, ragged, item.kind == "text"):
            ragged[:] = False
        elif overflowing:
            raise _too_many_fields(item, header)
    if spaced and header.names[-1].upper() != vocabulary.optional_last:
        short = frame[width - 1].isna() & frame[0].notna()
        if short.any() and (aligned := _by_position(body, width)):
            fixed = Header(header.line, header.first_row, "\t", header.names, header.units)
            source = aligned, fixed
            frame = _parse(item, *source, list(frame.columns))
        else:
            ragged |= short
    odd = _lines(body, header, frame.index[ragged])
    _refuse_second_table(item, odd, header, vocabulary)
    lost = sum(bool(re.match(r"\W?\d", line.strip())) for _at, line in odd)
    preamble = head[: header.line]
    table = Table(item, header.names, header.units, frame[~ragged], preamble, lost, warnings)
    if item.kind == "text":
        table.separator = header.separator
        table.reread = lambda column: _parse(item, *source, [column], str)[column]
    unreadable = table.frame.index[table.numbers(quantities.index(vocabulary.key))[1]]
    _refuse_second_table(item, _lines(body, header, unreadable), header, vocabulary)
    return table


def _too_many_fields(item: Item, header: Header) -> InputError:
    return item.error(
        f"the rows have more fields than the header's {len(header.names)} names. Name every "
        "column; if the decimal mark is a comma, separate the fields with ';'.",
        header.first_row + 1,
    )


def _are_in_place(named: pd.DataFrame, longer: pd.Series, is_text: bool) -> bool:
    """Whether rows that run on past the header are like the others in the named columns.

    They are alike if the extra cells are only a tally beside the table. They are not if a decimal
    comma or an extra cell has shifted them.
    """
    whole, fractional = [], []
    for column in named:
        values = named[column].map(lambda cell: number(str(cell))).astype(float).dropna()
        own, others = values[longer[values.index]], values[~longer[values.index]]
        if others.empty and own.empty:
            continue
        if not others.min() / 1.5 <= own.median() <= others.max() * 1.5:
            return False
        whole.append((own % 1 == 0).all())
        fractional.append((others % 1 != 0).mean() > 0.5)
    is_split = any(map(all, zip(whole, fractional, strict=True))) and (is_text or all(whole))
    return not (is_split or longer.all())


def _lines(body: str, header: Header, numbers: pd.Index) -> list[tuple[int, str]]:
    """Some lines of the file, each with its number."""
    lines = body.split("\n") if len(numbers) else []
    return [(at, lines[at - header.first_row - 1]) for at in numbers]


def _parse(
    item: Item, body: str, header: Header, columns: list[int], dtype: type[str] | None = None
) -> pd.DataFrame:
    """Parse rows with one more column than the header, so that a row with too many shows."""
    names = header.separator.join(map(str, range(len(header.names) + 1)))
    try:
        frame = pd.read_csv(
            io.BytesIO(f"{names}\n{body}".encode()),
            sep=r"\s+" if header.separator == SPACE else header.separator,
            usecols=columns,
            dtype=dtype,
            index_col=False,
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,
            keep_default_na=False,
            na_values=["", "MM", "NaN", "nan", "NA"],
        )
    except (ValueError, OverflowError) as error:
        problem = f"the rows cannot be split ({str(error).strip()}). Look for a stray quote."
        raise item.error(problem) from error
    if '"' in body and len(frame) < body.count("\n"):
        _refuse_open_quote(item, body, header)
    frame.columns = columns
    frame.index = frame.index + header.first_row + 1
    return frame.dropna(how="all")


def _refuse_open_quote(item: Item, body: str, header: Header) -> None:
    """Refuse a stray quote that swallows rows of data. A quoted note may span lines."""
    reader = csv.reader(io.StringIO(body), delimiter=header.separator, skipinitialspace=True)
    line = header.first_row + 1
    try:
        for row in reader:
            if any(re.search(r'\n"?\d', cell) and header.separator in cell for cell in row):
                break
            line = header.first_row + reader.line_num + 1
        else:
            return
    except csv.Error:
        pass
    raise item.error("a quote opens here and is not closed on its line. Remove it.", line)


def _refuse_second_table(
    item: Item, lines: Sequence[tuple[int, str]], header: Header, vocabulary: Vocabulary
) -> None:
    same = re.sub(r"\W", "", "".join(header.names)).lower()
    for at, line in lines[:1000]:
        names = split(line, header.separator)
        found = {vocabulary.identify(name).quantity for name in names}
        has_values = vocabulary.key in found or any(map(vocabulary.is_measured, names))
        is_header = has_values and {"time", "year"} & found
        if is_header and re.sub(r"\W", "", line).lower() != same:
            problem = "a second table with other columns starts here. Put it in a file of its own."
            raise item.error(problem, at)


def _by_position(body: str, width: int) -> str | None:
    """A table with blank cells as tab-separated text, if its columns line up on the page."""
    lines = body.split("\n")
    filled: set[int] = set()
    for line in [line for line in lines if len(line.split()) == width][:2000]:
        filled.update(index for index, letter in enumerate(line) if not letter.isspace())
    starts = sorted(index for index in filled if index - 1 not in filled)
    if len(starts) != width:
        return None
    ends = sorted(index + 1 for index in filled if index + 1 not in filled)
    rows = []
    for line in lines:
        cells = line.split()
        if len(cells) < width:
            cells = [""] * width
            for word in re.finditer(r"\S+", line):
                start, end = word.span()
                under = [n for n in range(width) if start < ends[n] and end > starts[n]]
                if re.match(r"\s*\d", line) and (len(under) != 1 or cells[under[0]]):
                    return None
                cells[under[0] if under else 0] = word[0]
        rows.append("\t".join(cells))
    return "\n".join(rows)


def parquet_table(item: Item) -> Table:
    """The columns of a Parquet file, its index among them."""
    try:
        import pyarrow.parquet
    except ImportError as error:
        problem = "reading Parquet needs the 'parquet' extra: pip install pyarrow"
        raise item.error(problem) from error
    item.check_size()
    try:
        file = pyarrow.parquet.ParquetFile(item.path)
        if file.metadata.num_rows > limits.ROWS:
            raise ValueError(f"over the limit of {limits.ROWS:,} rows")
        frame = file.read().to_pandas(ignore_metadata=True)
    except Exception as error:
        raise item.error(f"the Parquet file cannot be read ({error}).") from error
    names = [str(name) for name in frame.columns]
    frame.columns = range(len(names))
    frame.index = frame.index + 1
    return Table(item, names, [""] * len(names), frame)


def numbered(names: Sequence[str]) -> list[str]:
    """Names that a setting can tell apart: a repeated Hs becomes Hs #1 and Hs #2."""
    total, seen = Counter(names), Counter[str]()
    unique = []
    for name in names:
        seen[name] += 1
        unique.append(f"{name} #{seen[name]}" if total[name] > 1 else name)
    return unique
