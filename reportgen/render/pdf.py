"""HTML to PDF, from memory alone."""

import logging
import re
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager, redirect_stdout
from functools import partial
from io import StringIO
from typing import Any

from reportgen.errors import ReportgenError
from reportgen.figures.kit.lettering import FONT_FOLDER
from reportgen.parallel import delegate, preload
from reportgen.render.drawing.simplify import simplify_svg
from reportgen.render.fonts import FACES, font_face

_BASE = "file:///report/"  # fixed, since image addresses end up in the PDF's object names
_UNIT = re.compile(r"(?<=\d) (?=(?:[kMG]?Wh?|km|m|s|h|ha|g|t|million|billion|[A-Z]{3}(?=/))\b|\$)")
# WeasyPrint breaks a run of text after its first word when all but its closing space fits the line.
# That goes for a no-break space too, so the span of a unit takes in the number before it.
_PER = re.compile(r"(?<=[ \n>])[^ \n>]{0,24}[\xa0(](?:kW|MWh|\$|[A-Z]{3})/(?:m|kW|MWh)\b[,.:)]*")
_CLOSING_SPACE = re.compile(r"(?<=[^>\s])[ \n]+(?=<(?:a|em|strong|span|code|img)\b)")
# To size a cell that may break anywhere, WeasyPrint lays out the rest of its text at every letter.
_SHORT_WORDS = re.compile(r'<td class="code"(?=>(?![^<]*[^<\s]{31})[^<]*</td>)')
_EMPTY_ALT = re.compile(r'(<img\b[^>]* alt=)""')
FONT_CSS = "".join(font_face(weight, style, f"fonts/{face}.ttf") for face, weight, style in FACES)


class PdfUnavailableError(ReportgenError):
    """This machine lacks the system library that PDFs need."""


def _weasyprint() -> Any:
    try:
        with redirect_stdout(StringIO()):  # it prints a banner of its own on failure
            import weasyprint
    except (OSError, ImportError) as error:
        raise PdfUnavailableError(
            "no PDF was made, because the Pango library is missing. Install it with "
            "'apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0' (Debian, Ubuntu), "
            "'brew install pango' (macOS) or 'pacman -S mingw-w64-ucrt-x86_64-pango' (Windows, in "
            "MSYS2). Or build with --format html."
        ) from error
    logging.getLogger("fontTools").setLevel(logging.CRITICAL)
    engine = logging.getLogger("weasyprint")
    engine.setLevel(logging.WARNING)
    engine.propagate = False  # `listening` hears it, and the terminal does not
    return weasyprint


class _Listener(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.thread = threading.get_ident()
        self.heard: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if threading.get_ident() == self.thread:  # a cluster's worker lays out several at once
            self.heard.append(record.getMessage())


@contextmanager
def listening() -> Iterator[list[str]]:
    """Collect the engine's complaints. It logs what it cannot draw, and carries on without it."""
    listener, engine = _Listener(), logging.getLogger("weasyprint")
    engine.addHandler(listener)
    try:
        yield listener.heard
    finally:
        engine.removeHandler(listener)


def stylesheet_complaints(css: str) -> list[str]:
    """What the engine says of one stylesheet, with that sheet's own line numbers."""
    weasyprint = _weasyprint()
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols=["data"])
    with listening() as heard:
        weasyprint.CSS(string=css, base_url=_BASE, url_fetcher=fetcher)
    return heard


def _keep_units_whole(text: re.Match[str]) -> str:
    """Keep a line from breaking between a number and its unit, or at the stroke of kW/m."""
    return _PER.sub(r'<span class="unit">\g<0></span>', _UNIT.sub("\xa0", text[0]))


def _mend_tags(document: Any, pdf: Any) -> None:
    """Untag ornaments and links that lead nowhere, so that a screen reader skips them."""
    nodes: list[Any] = [node for node in pdf.objects if isinstance(node, dict)]
    annotations = {node.reference for node in nodes if node.get("Type") == "/OBJR"}
    for node in (node for node in nodes if node.get("Type") == "/StructElem"):
        is_ornament = node["S"] == "/Figure" and not ("Alt" in node and node["Alt"].string.strip())
        if is_ornament or (node["S"] == "/Link" and annotations.isdisjoint(node["K"])):
            node["S"] = "/NonStruct"
            node.pop("Alt", None)
            node.pop("A", None)


def write_pdf(html: str, figures: Mapping[str, str], archival: bool) -> bytes:
    """Lay out a page, with tags. It can load our figures and fonts and its own data, no more."""
    weasyprint = _weasyprint()
    urls = weasyprint.urls
    files = {f"{_BASE}figures/{name}.svg": simplify_svg(svg) for name, svg in figures.items()}
    for face, _, _ in FACES:
        files[f"{_BASE}fonts/{face}.ttf"] = (FONT_FOLDER / f"SourceSansPro-{face}.ttf").read_bytes()
    fetcher = urls.URLFetcher(allowed_protocols=["data"], fail_on_errors=True)
    from_data = fetcher.fetch

    def fetch(url: str, headers: Any = None) -> Any:
        if url not in files:
            return from_data(url, headers)
        kind = "image/svg+xml" if url.endswith(".svg") else "font/ttf"
        return urls.URLFetcherResponse(url, files[url], {"Content-Type": kind})

    fetcher.fetch = fetch
    head, tag, body = html.partition("<body")
    body = _CLOSING_SPACE.sub("<span> </span>", re.sub(r">[^<]+", _keep_units_whole, body))
    # A link to a neighbouring file would point into the imaginary folder that we render from.
    body = re.sub(r'(<a [^>]*?)href="(?!#|https?:|mailto:)[^"]*"', r"\1", body)
    body = _SHORT_WORDS.sub(r'\g<0> style="overflow-wrap:break-word"', body)
    body = _EMPTY_ALT.sub(r'\1" "', body)  # WeasyPrint takes an empty alt text for a missing one
    options = {"pdf_variant": "pdf/a-3b"} if archival else {}
    try:
        page = weasyprint.HTML(string=head + tag + body, base_url=_BASE, url_fetcher=fetcher)
        fonts = weasyprint.text.fonts.FontConfiguration
        tags = {"pdf_tags": True, "finisher": _mend_tags}
        try:
            return bytes(page.write_pdf(font_config=fonts(), **tags, **options))
        except KeyError:  # the engine cannot tag what it has laid out but not drawn
            logging.getLogger("weasyprint").warning(
                "no tags for screen readers, as a style such as scale(0) keeps text undrawn"
            )
            return bytes(page.write_pdf(font_config=fonts(), **options))
    except urls.FatalURLFetchingError as error:
        raise ReportgenError(
            f"the PDF needs a file that is not part of the report ({str(error)[:200]}). "
            "In templates and stylesheets, embed pictures as data: addresses."
        ) from error


def load_engine(executor: Executor | None) -> None:
    """Have a second process import WeasyPrint while this one finishes the text."""
    preload(executor, __name__, "weasyprint")


def begin(
    html: str, figures: Mapping[str, str], archival: bool, executor: Executor | None = None
) -> Callable[[], tuple[bytes, list[str]]]:
    """Start making a PDF. Returns a function that gives the PDF and the engine's complaints."""
    if executor:  # which may still be loading the engine
        figures = {name: simplify_svg(svg).decode() for name, svg in figures.items()}
    return delegate(executor, partial(_with_complaints, html, figures, archival)).result


def _with_complaints(
    html: str, figures: Mapping[str, str], archival: bool
) -> tuple[bytes, list[str]]:
    with listening() as heard:
        return write_pdf(html, figures, archival), heard
