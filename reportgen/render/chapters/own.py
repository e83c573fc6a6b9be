"""One of the author's chapters, as the Markdown of an engine.

The file is parsed and written out again with all of its text escaped. So every engine reads the
same structure, and none runs HTML, a shortcode or a code cell that the file holds.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from jinja2 import Environment, TemplateError
from markdown_it.tree import SyntaxTreeNode as Node
from markupsafe import Markup

from reportgen.errors import InputError, bad_input
from reportgen.readers.chapters import ChapterFile, markdown_parser, plain_name, without_comments
from reportgen.render.chapters.pictures import read_picture
from reportgen.render.document import Column, Document, slug_of
from reportgen.render.templating import render_file
from reportgen.words.escaping import markdown_text

_BLOCK_MACROS = (
    "figure", "table", "equation", "callout", "verdict_box", "key_figures", "references", "annex",
)  # fmt: skip
_INLINE_MACROS = ("ref", "cite", "target")
# Macros are called later, so that items are numbered in order. Until then, a mark of private-use
# characters stands for each call.
_CALL = re.compile("\ue000(\\d+)\ue001")
_CALL_OR_REFERENCE = re.compile(
    rf"{_CALL.pattern}|(?<![\w.])@((?:fig|tbl|sec|eq)-[\w-]*\w(?:\.\w+)*)"
)
_KIND = re.compile(r"^(fig|tbl|sec|eq)-")
_ATTRIBUTES = re.compile(r"\s*\{(?:#([\w.-]+)|(?=width=))[^{}]*\}")
_ID = re.compile(r"\{(?=#[\w.-]+(?: [^{}#\n]*)?\})")  # Jinja would take it for a comment's start
_CAPTION = re.compile(r"(?:Table|Tabela|Tabla)?: +(?=\S)")
# The parser would take a short footnote for the address of a link, and print none of it.
_FOOTNOTE = re.compile(r"(?m)^( {0,3}\[\^[^\]\s]+\]):(?= *\S+(?: +[\"'(].*)? *$)")
_FRONT_MATTER = re.compile(r"(?s)\A---\n\w[\w-]*:.*?\n---\n")
_WEB = ("http://", "https://", "mailto:")
_REFERENCE = re.compile(r"<own:(\w*):([\w-]+):(.*?)(?<!\\)>")  # its kind, slug and any words


class OwnText:
    """Converts one file, and adds its tables and pictures to the document."""

    def __init__(self, id: str, file: ChapterFile, document: Document) -> None:
        self._id, self.file, self._document = id, file, document
        # Each macro call, and whether it gives a block.
        self._calls: list[tuple[bool, Callable[[], str]]] = []
        self._waiting: list[str] = []  # numbered items that follow the block being written
        # The slug of each figure and table, by the author's name for it.
        self._names: dict[str, dict[str, str]] = {"fig": {}, "tbl": {}}
        self._sections: dict[str, str] = {}  # the heading of each, by its names
        self._heading = ""

    def convert(self, env: Environment, context: Mapping[str, Any]) -> tuple[str, str]:
        """The title and the body. Its references are left for `resolved`."""
        text = _CALL.sub("", self.file.text)
        if self.file.is_template:
            macros = {
                name: partial(self._later, name in _BLOCK_MACROS, context[name])
                for name in (*_BLOCK_MACROS, *_INLINE_MACROS)
            }
            macros["ref"] = partial(self._later, False, self._reference)
            text = render_file(env, self.file.path, _ID.sub(r"{\\", text), {**context, **macros})
        blocks = _parse(_FRONT_MATTER.sub("", text))
        if not (blocks and blocks[0].type == "heading" and blocks[0].tag == "h1"):
            raise self._error("the chapter has no title. Begin with one, as in '# Permits'.")
        title = self._heading = _ATTRIBUTES.sub("", self._plain(blocks[0]))
        if not title:
            raise self._error("the title is empty. Write it after the '#'.")
        return title, self._body(blocks[1:])

    def _error(self, problem: str) -> InputError:
        return bad_input(self.file.path, problem)

    def _later(self, is_block: bool, macro: Callable[..., str], *args: Any, **named: Any) -> Markup:
        if "caller" in named:
            inner = str(named["caller"]())
            named["caller"] = lambda: self._body(_parse(inner))
        self._calls.append((is_block, partial(macro, *args, **named)))
        mark = f"\ue000{len(self._calls) - 1}\ue001"
        return Markup(f"\n\n{mark}\n\n" if is_block else mark)

    def _call(self, number: str) -> str:
        is_block, macro = self._calls[int(number)]
        try:
            markup = str(macro())
        except (TemplateError, TypeError, LookupError, AttributeError) as error:
            raise self._error(f"this template fails: {str(error).rstrip('.')}.") from error
        if is_block:
            self._waiting.append(markup)
        return "" if is_block else markup

    def _body(self, blocks: Sequence[Node]) -> str:
        """The Markdown of some blocks.

        A picture or table in a list or quotation is put after it.
        """
        outer, parts = self._waiting, []
        for block in blocks:
            self._waiting = []
            parts += [self._block(block), *self._waiting]
        self._waiting = outer
        return "\n\n".join(filter(None, parts))

    def _blocks(self, blocks: Iterable[Node], gap: str = "\n\n") -> str:
        return gap.join(filter(None, map(self._block, blocks)))

    def _block(self, node: Node) -> str:
        match node.type:
            case "heading":
                return self._section(node)
            case "paragraph":
                return "" if _table_of(node) else self._inline(node.children).strip()
            case "bullet_list" | "ordered_list":
                return self._list(node)
            case "blockquote":
                return re.sub("(?m)^", "> ", self._blocks(node.children))
            case "fence" | "code_block":
                lines = node.content.expandtabs(4).rstrip().splitlines()
                return "\\\n".join(_code(re.sub("^ | (?= )|^$", "\xa0", line)) for line in lines)
            case "table":
                self._table(node)
                return ""
        return "***"

    def _section(self, node: Node) -> str:
        self._heading = _ATTRIBUTES.sub("", self._plain(node))
        if node.tag == "h1":
            raise self._error(
                f"'# {self._heading}' is a second title. Begin a section with '##', or give it a "
                "file of its own."
            )
        named = _ATTRIBUTES.search(self._plain(node))
        for name in (self._heading, (named and named[1]) or self._heading):
            self._sections.setdefault(_slug(name), self._heading)
        return f"{'#' * min(int(node.tag[1]) + 1, 6)} {markdown_text(self._heading)}"

    def _list(self, node: Node) -> str:
        paragraphs = (one for item in node.children for one in item.children)
        is_tight = all(one.hidden for one in paragraphs if one.type == "paragraph")
        gap, items = "\n" if is_tight else "\n\n", []
        for number, item in enumerate(node.children, int(node.attrs.get("start", 1))):
            bullet = f"{number}. " if node.type == "ordered_list" else "- "
            text = self._blocks(item.children, gap)
            items.append(bullet + re.sub("\n(?=.)", "\n" + " " * len(bullet), text))
        return gap.join(items)

    def _inline(self, nodes: Iterable[Node]) -> str:
        return "".join(map(self._span, nodes))

    def _span(self, node: Node) -> str:
        match node.type:
            case "text":
                return self._text(node)
            case "softbreak":
                return " "
            case "hardbreak":
                return "\\\n"
            case "code_inline":
                return _code(node.content)
            case "em" | "strong":
                stars, words = "*" * len(node.markup), self._inline(node.children)
                return words and f"{stars}{words}{stars}"
            case "link":
                return self._link(node)
            case "image":
                self._picture(node)
                return ""
        return self._inline(node.children)

    def _text(self, node: Node) -> str:
        text, before = node.content, node.previous_sibling
        if before and before.type == "image" and (attributes := _ATTRIBUTES.match(text)):
            text = text[attributes.end() :]
        first, *rest = _CALL_OR_REFERENCE.split(text)
        parts = [markdown_text(first)]
        for call, name, words in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            parts += [self._call(call) if call else self._reference(name), markdown_text(words)]
        return "".join(parts)

    def _link(self, node: Node) -> str:
        """The Markdown of a link.

        A link to a file keeps only its words, since a report may be sent on without that file.
        """
        address = str(node.attrs["href"])
        if address.startswith("#"):
            return self._reference(unquote(address[1:]), "".join(map(_words, node.children)))
        words = self._inline(node.children)
        if not (words and address.lower().startswith(_WEB)):
            return words
        return f"[{words}]({quote(address, safe='%/:?#@!$&=+,;~')})"

    def _reference(self, name: str, words: str = "") -> str:
        kind = found[1] if (found := _KIND.match(name)) else ""
        return f"<own:{kind}:{_slug(name) or 'none'}:{markdown_text(words)}>"

    def resolved(
        self, markdown: str, chapters: Collection[str], elsewhere: Callable[[str, str], str]
    ) -> str:
        """Fill in the references, once the whole report is written.

        A name is looked up in this chapter first, but `@sec-` prefers one of the `chapters`.
        `elsewhere` words each reference, given its slug and the author's words.
        """

        def reference(found: re.Match[str]) -> str:
            kind, name, words = found.groups()
            items = {} if kind == "sec" else self._names.get(kind, self._items)
            is_section = name in self._sections and name not in items and kind in ("", "sec")
            if is_section and (words or name not in chapters):
                return words or f"“{markdown_text(self._sections[name])}”"
            return elsewhere(items.get(name, name), words)

        return _REFERENCE.sub(reference, markdown)

    @property
    def _items(self) -> dict[str, str]:
        return self._names["tbl"] | self._names["fig"]

    def _plain(self, node: Node) -> str:
        """The words of a heading, a caption or a cell, which every engine takes as plain text."""
        words = " ".join(_words(node).split())
        if _CALL_OR_REFERENCE.search(words):
            shown = _CALL.sub("…", words)
            problem = "A heading, a caption or a cell cannot hold one. Move it into the text."
            raise self._error(f"'{shown}' holds a reference. {problem}")
        return words

    def _new_id(self, kind: str, given: str | None, default: str) -> str:
        name, names = _slug(given or default) or "figure", self._names[kind]
        if given and name in names:
            raise self._error(f"the id '{given}' is used twice. Give each item its own.")
        while name in names:
            name += "-again"
        # A bare number would clash with the anchor of one of the chapter's sections.
        prefix = f"{kind}-" if name in self._items else "item-" * name.isdigit()
        names[name] = slug_of(f"{self._id}-{prefix}{name}")
        if names[name] in self._document.items:
            raise self._error(f"the id '{names[name]}' is taken. Choose another name.")
        return names[name]

    def _picture(self, node: Node) -> None:
        address, after = str(node.attrs["src"]), node.next_sibling
        if (path := self.file.pictures.get(address)) is None:
            raise self._error(
                f"write the path of the picture '{unquote(address)[:60]}' out in this file, with "
                "no variable in it, so that a change to the picture can be noticed."
            )
        named = _ATTRIBUTES.match(after.content) if after and after.type == "text" else None
        id = self._new_id("fig", named[1] if named else None, Path(unquote(address)).stem)
        description = str(node.attrs.get("title", ""))
        caption = self._plain(node) or description or self._heading
        figure = self._document.own_figure(id, caption, description or caption, read_picture(path))
        self._waiting.append(figure)

    def _table(self, node: Node) -> None:
        if any(one.type == "image" for one in node.walk()):
            raise self._error("a table cannot hold a picture. Put it in a paragraph of its own.")
        head, *rows = [row.children for part in node.children for row in part.children]
        cells = [[self._plain(cell) for cell in row] for row in rows]
        beside = (one for one in (node.previous_sibling, node.next_sibling) if one)
        caption = next((self._plain(one) for one in beside if _table_of(one) is node), "")
        # A caption with no blank line before it is parsed as a row.
        if cells and _CAPTION.match(cells[-1][0]) and not any(cells[-1][1:]):
            caption = cells.pop()[0]
        named = _ATTRIBUTES.search(caption)
        count = 1 + sum(name.startswith("table-") for name in self._names["tbl"])
        id = self._new_id("tbl", named[1] if named else None, f"table-{count}")
        caption = _ATTRIBUTES.sub("", _CAPTION.sub("", caption, 1)) or self._heading
        columns = [
            Column(self._plain(cell), n, "exact" if "right" in str(cell.attrs) else "text")
            for n, cell in enumerate(head)
        ]
        self._waiting.append(self._document.table(id, caption, cells, columns))


def _parse(text: str) -> list[Node]:
    text = _FOOTNOTE.sub(r"\1&#58;", without_comments(text))
    return Node(markdown_parser().parse(text)).children


def _table_of(node: Node) -> Node | None:
    """The table that a paragraph is the caption of: the one before it, or else the one after."""
    if node.type != "paragraph" or not _CAPTION.match(_words(node)):
        return None
    before, after = node.previous_sibling, node.next_sibling
    if before and before.type == "table":
        earlier = before.previous_sibling
        if not (earlier and _table_of(earlier) is before):
            return before
    return after if after and after.type == "table" else None


def _words(node: Node) -> str:
    if node.type in ("softbreak", "hardbreak"):
        return " "
    if node.type in ("text", "text_special", "code_inline"):
        return node.content
    words = "".join(map(_words, node.children))
    address = str(node.attrs["href"]) if node.type == "link" else ""
    if address.startswith("#") and not words:
        return f"@sec-{address[1:]}"
    return f"{words} ({address})" if address.startswith(_WEB) and words not in address else words


def _slug(name: str) -> str:
    return plain_name(_KIND.sub("", name)).replace("_", "-")


def _code(text: str) -> str:
    """Text as inline code.

    Quarto runs a shortcode even within code, so a zero-width space is put in to break it.
    """
    text = re.sub(r"\{(?=\{[<%])|<(?=ref:|own:)", "\\g<0>\u200b", text)
    ticks = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"
