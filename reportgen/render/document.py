"""The macros that chapter templates call. Each engine says how it marks them up."""

import importlib
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from string import ascii_uppercase
from typing import TYPE_CHECKING, Any

from jinja2 import TemplateRuntimeError
from markupsafe import Markup

from reportgen.errors import ReportgenError
from reportgen.render.drawing.picture import Picture
from reportgen.render.references import WORKS
from reportgen.render.web.on_screen import OnScreen
from reportgen.words import _, formats, say, worded
from reportgen.words.escaping import csv_bytes, markdown_text
from reportgen.words.terms import RANKS, term

if TYPE_CHECKING:
    from reportgen.figures.kit.style import Drawing
    from reportgen.render.chapters.pictures import OwnPicture


@dataclass(frozen=True)
class Column:
    """A column of a table: its heading, where each row keeps its value, and how it is printed."""

    heading: str
    value: str | int | Callable[[Any], Any]
    style: str = "text"  # or code, date, exact, large, p; or a format with its digits, as "sig3"
    unit: str = ""
    link: str | None = None  # where each row keeps the folder that its cell links to
    terms: str | None = None  # the kind of code that it holds, such as "zone"
    currency: str | None = None  # where each row keeps the currency of its sum

    @property
    def numeric(self) -> bool:
        """Whether it is set flush right."""
        return self.style not in ("text", "code", "date")

    def pick(self, row: Any) -> Any:
        """The unrounded value of a row; None if any step to it is missing."""
        if callable(self.value):
            return self.value(row)
        for step in str(self.value).split("."):
            if row is None:
                break
            if isinstance(row, Mapping):
                row = row[step]
            else:
                row = row[int(step)] if step.isdigit() else getattr(row, step)
        return row

    def for_csv(self, values: Sequence[Any]) -> list[tuple[str, Sequence[Any]]]:
        """The column with its full heading; an interval becomes two."""
        unit = f"fraction {self.unit}".strip() if self.style.startswith("pct") else self.unit
        heading = f"{self.heading} ({unit})" if unit else self.heading
        if not self.style.startswith(("span", "band")):
            return [(heading, values)]
        ends = [formats.ends(value) if value else (None, None) for value in values]
        lows, highs = [low for low, _high in ends], [high for _low, high in ends]
        return [(f"{heading} from", lows), (f"{heading} to", highs)]

    def cell(self, row: Any) -> "Cell":
        """A row's value as it is printed, linked and sorted."""
        value = self.pick(row)
        folder, currency = (at and Column("", at).pick(row) for at in (self.link, self.currency))
        return Cell(self.text(value), folder, self._order(value), currency)

    def _order(self, value: Any) -> str | None:
        if formats.is_absent(value):
            return ""
        if value in (ranks := RANKS.get(self.terms or "", ())):
            return str(ranks.index(value))
        if self.style == "date":
            return str(value)
        if isinstance(value, str | bool) or not self.numeric:
            return None
        number = formats.ends(value)[0] if self.style.startswith(("span", "band")) else value
        return f"{number:.9g}"

    def text(self, value: Any) -> str:
        """A value as it is printed."""
        if formats.is_absent(value):
            return formats.ABSENT
        if isinstance(value, bool):
            return say("yes") if value else say("no")
        if isinstance(value, str) or self.style in ("text", "code"):
            return str(worded(term(value, self.terms) if self.terms else value))
        if self.style in ("exact", "date", "large"):
            return str(getattr(formats, self.style)(value))
        if self.style == "p":
            least = formats.LEAST_P
            return f"<{formats.exact(least)}" if value < least else formats.num(value, 3)
        return str(getattr(formats, self.style[:-1])(value, int(self.style[-1])))


@dataclass(frozen=True)
class Cell:
    """A cell as it is printed, and the folder of the report that it links to, if any."""

    text: str
    folder: str | None
    order: str | None = None  # what it is sorted by, if not by its text
    currency: str | None = None

    @property
    def is_long(self) -> bool:
        """Whether it holds a sentence, which needs a wide column even on a phone."""
        return len(self.text) > 60


Rows = Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Numbered:
    """A numbered figure, table or equation."""

    kind: str
    slug: str
    number: int
    screen: OnScreen = field(default_factory=OnScreen)
    letter: str = ""  # of the annex that it is in
    is_sortable: bool = False

    @property
    def label(self) -> str:
        """How the text refers to it, as in Figure 3 or Table B.1."""
        number = f"{self.letter}.{self.number}".lstrip(".")
        labels = {
            "Figure": _("Figure\xa0{number}", number=number),
            "Table": _("Table\xa0{number}", number=number),
            "Equation": _("Equation\xa0{number}", number=number),
        }
        return worded(labels[self.kind])


def draw(function: Callable[..., "Drawing"], subject: Any) -> tuple[str, "Drawing"]:
    """Run a drawing function. Matplotlib is imported only now, when it is needed."""
    from reportgen.figures.kit import style

    return style.draw(function, subject)


def drawing_function(id: str) -> Callable[..., "Drawing"]:
    """The function `name` in `reportgen.figures.chapter`, for the id `chapter.name`."""
    chapter, _dot, name = id.partition(".")
    try:
        module = importlib.import_module(f"reportgen.figures.{chapter}")
        return getattr(module, name)  # type: ignore[no-any-return]
    except (ModuleNotFoundError, AttributeError):
        raise TemplateRuntimeError(f"there is no figure '{id}'") from None


def paint(subject: Any, id: str) -> Picture:
    """Draw `chapter.name`, and its version for telephones if the module has `name_narrow`."""
    wide, twin = draw(drawing_function(id), subject), None
    with suppress(TemplateRuntimeError):
        twin = drawing_function(f"{id}_narrow")
    return Picture.of(*wide, Picture.of(*draw(twin, subject)) if twin else None)


class Document(ABC):
    """Collects the files and the numbering of one report while its templates run."""

    def __init__(self, subject: Any, twin: "Document | None" = None) -> None:
        """`twin` is the same report in another engine, whose figures need not be drawn again."""
        self.subject = subject  # what the drawing functions are given
        self.picture: Callable[[str], Picture] = twin.picture if twin else partial(paint, subject)
        self.figures: dict[str, str] = twin.figures if twin else {}
        self.sizes: dict[str, tuple[int, ...]] = twin.sizes if twin else {}
        self.tables: dict[str, bytes] = twin.tables if twin else {}
        self.items: dict[str, Numbered] = {}
        self.cited: set[str] = set()
        self.letters: dict[str, str] = {}  # of the annexes, by id
        self.letter = ""  # of the annex that is being written
        self.omitted: dict[str, str] = {}  # the title or caption of all that is left out, by slug
        self.is_omitting = False

    def letter_for(self, id: str) -> str:
        """An annex's letter, which is the next one if the annex is new."""
        times, place = divmod(len(self.letters), len(ascii_uppercase))
        return self.letters.setdefault(id, ascii_uppercase[place] * (times + 1))

    def numbers(self, chapters: Iterable[str]) -> dict[str, str]:
        """The number of each chapter, or its letter. The annexes come last."""
        return {id: self.letters.get(id, str(number)) for number, id in enumerate(chapters, 1)}

    def chapter_label(self, id: str, number: str) -> str:
        """How the text refers to a chapter or an annex."""
        if id in self.letters:
            return say("Annex\xa0{letter}", letter=number)
        return say("Chapter\xa0{number}", number=number)

    @contextmanager
    def omitting(self) -> Iterator[None]:
        """Within the block, draw, number and cite nothing, and only note ids in `omitted`."""
        before, self.is_omitting = self.is_omitting, True
        try:
            yield
        finally:
            self.is_omitting = before

    def _omit(self, id: str, caption: str) -> Markup:
        self.omitted[slug_of(id)] = worded(caption)
        return Markup()

    def macros(self) -> dict[str, Any]:
        """The names that templates can call."""
        blocks = "figure", "table", "equation", "callout", "verdict_box", "key_figures"
        links = "ref", "cite", "target", "references", "is_printed"
        web = "what_if_panel", "what_if_link"
        return {name: getattr(self, name) for name in (*blocks, *links, *web)} | {"col": Column}

    def _add(self, kind: str, id: str) -> Numbered:
        slug = slug_of(id)
        if slug in self.items:
            raise TemplateRuntimeError(f"the id '{id}' is used twice")
        letter = "" if kind == "Equation" else self.letter
        number = 1 + sum((item.kind, item.letter) == (kind, letter) for item in self.items.values())
        self.items[slug] = Numbered(kind, slug, number, letter=letter)
        return self.items[slug]

    def figure(self, id: str, caption: str, alt: str, aside: bool = False) -> Markup:
        """Draw `chapter.name` with the function of that name in `reportgen.figures.chapter`."""
        if self.is_omitting:
            return self._omit(id, caption)
        item = self._add("Figure", id)
        if item.slug not in self.figures:
            picture = self.picture(id)
            self.figures[item.slug] = picture.svg
            self.tables[item.slug] = picture.csv.encode()
            self.sizes[item.slug] = picture.size
            self.drawn(item, picture)
        size = self.sizes[item.slug]
        return _block(self.mark_figure(item, worded(caption), worded(alt), size, aside))

    def own_figure(self, id: str, caption: str, alt: str, picture: "OwnPicture") -> Markup:
        """A picture of the author's, numbered among our figures."""
        if self.is_omitting:
            return self._omit(id, caption)
        return _block(self.mark_own_figure(self._add("Figure", id), caption, alt, picture))

    def mark_own_figure(self, item: Numbered, caption: str, alt: str, picture: "OwnPicture") -> str:
        """In plain Markdown, for an engine that has no better form."""
        words = markdown_text(f"{item.label}. {caption}")
        return f"![{markdown_text(alt)}]({picture.address})\n\n{words}"

    def drawn(self, item: Numbered, picture: Picture) -> None:  # noqa: B027
        """Lets an engine keep more of a drawing than its SVG."""

    def table(
        self, id: str, caption: str, rows: Iterable[Any], columns: Sequence[Column]
    ) -> Markup:
        """A table, without any column that is empty in every row."""
        if self.is_omitting:
            return self._omit(id, caption)
        rows = list(rows)
        filled = [(column, [column.pick(row) for row in rows]) for column in columns]
        filled = [pair for pair in filled if not all(map(formats.is_absent, pair[1]))] or filled
        item = self._add("Table", id)
        data = [pair for column, values in filled for pair in column.for_csv(values)]
        self.tabulated(id, data)
        csv_rows = zip(*(values for _name, values in data), strict=True)
        self.tables[item.slug] = csv_bytes([name for name, _values in data], csv_rows)
        shown = [replace(c, heading=worded(c.heading), unit=worded(c.unit)) for c, _all in filled]
        cells = [[column.cell(row) for column in shown] for row in rows]
        return _block(self.mark_table(item, worded(caption), shown, cells))

    def tabulated(self, id: str, columns: Sequence[tuple[str, Sequence[Any]]]) -> None:  # noqa: B027
        """Lets an engine keep a table's values, as its CSV has them."""

    def equation(self, id: str, tex: str, alt: str) -> Markup:
        """A numbered equation, with its reading in words."""
        if self.is_omitting:
            return self._omit(id, alt)
        return _block(self.mark_equation(self._add("Equation", id), tex, worded(alt)))

    def callout(self, kind: str, title: str, caller: Callable[[], str]) -> Markup:
        """A box round the Markdown of a `call` block: verdict, finding, warning or note."""
        return _block(self.mark_callout(kind, worded(title), str(caller()).strip()))

    def verdict_box(self, signal: str, headline: str, caller: Callable[[], str]) -> Markup:
        """The box that opens a report, with the outcome shown by word, shape and colour."""
        title = self.mark_headline(signal, worded(headline))
        return _block(self.mark_callout(f"verdict {signal}", title, str(caller()).strip()))

    def mark_headline(self, signal: str, headline: str) -> str:
        """A headline after its signal."""
        return f"{worded(term(signal, 'signal'))} · {headline}"

    def key_figures(self, figures: Sequence[Sequence[str]]) -> Markup:
        """Large numbers, each as its label, value and unit, and perhaps a note."""
        rows = ([*map(worded, figure)] for figure in figures)
        joined = [
            [name, value, _joined_unit(value, unit), *note] for name, value, unit, *note in rows
        ]
        return _block(self.mark_key_figures(joined))

    def what_if_panel(self) -> Markup:
        """The panel in which a reader moves the terms. Only our own web page has it."""
        return Markup()

    def what_if_link(self) -> Markup:
        """A paragraph that links to the "What if" panel; empty in a format that has no panel."""
        return Markup()

    def ref(self, id: str) -> Markup:
        """A link to a figure, table, equation or chapter, which may come later."""
        return Markup(f"<ref:{slug_of(id)}>")

    def is_printed(self, id: str) -> bool:
        """Whether a figure, table or equation stands earlier in the report."""
        return slug_of(id) in self.items

    def target(self, anchor: str, text: str) -> Markup:
        """Words that a link can lead to. This is pandoc's form."""
        return Markup(f"[{markdown_text(text)}]{{#{slug_of(anchor)}}}")

    def cite(self, key: str, brackets: bool = False) -> Markup:
        """A citation: Names (year), or (Names year)."""
        if key not in WORKS:
            raise TemplateRuntimeError(f"there is no reference '{key}'")
        if not self.is_omitting:
            self.cited.add(key)
        return Markup(self.mark_citation(key, brackets))

    def references(self) -> Markup:
        """The list of the works cited so far."""
        return _block(self.mark_references())

    @abstractmethod
    def mark_figure(
        self, item: Numbered, caption: str, alt: str, size: tuple[int, ...], aside: bool
    ) -> str: ...

    @abstractmethod
    def mark_table(
        self, item: Numbered, caption: str, columns: Sequence[Column], cells: Rows
    ) -> str: ...

    @abstractmethod
    def mark_equation(self, item: Numbered, tex: str, alt: str) -> str: ...

    @abstractmethod
    def mark_callout(self, kind: str, title: str, body: str) -> str: ...

    @abstractmethod
    def mark_key_figures(self, figures: Sequence[Sequence[str]]) -> str: ...

    @abstractmethod
    def mark_citation(self, key: str, brackets: bool) -> str: ...

    @abstractmethod
    def mark_references(self) -> str: ...


@cache
def slug_of(id: str) -> str:
    """An id as it appears in file names and anchors."""
    slug = id.replace(".", "-").replace("_", "-")
    if not (slug.isascii() and slug.replace("-", "").isalnum()):
        raise TemplateRuntimeError(f"'{id}' cannot be an id: use letters, digits, '.' and '_'")
    return slug


def resolve(markdown: str, links: Mapping[str, str]) -> str:
    """Put an engine's links, by id, in place of the marks that `ref` left."""
    try:
        return re.sub(r"<ref:([\w-]+)>", lambda mark: links[mark[1]], markdown)
    except KeyError as error:
        raise ReportgenError(f"a template refers to {error}, which is not in the report.") from None


def _joined_unit(value: str, unit: str) -> str:
    """A unit with any word that joins it to its number, as "de" does in "2 milhões de EUR"."""
    return f"{formats.before_unit(value, unit).removeprefix(value).strip()} {unit}".strip()


def _block(markup: str) -> Markup:
    return Markup(f"\n\n{markup}\n\n")
