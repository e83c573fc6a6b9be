"""Turning the manual's plain Markdown into a Quarto website project."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

from manual.markdown import GENERATED

EXAMPLES = "examples"
PARTS = {
    "tutorials": "Tutorials",
    "guides": "How-to guides",
    "methods": "Methods",
    "reference": "Reference",
}
# Pandoc's Markdown, brought as near as it goes to GitHub's, so that both read a page alike.
_DIALECT = (
    "markdown+gfm_auto_identifiers+lists_without_preceding_blankline+autolink_bare_uris"
    "-tex_math_dollars-citations-smart-subscript-superscript-raw_tex-fancy_lists-implicit_figures"
)
_CODE_OR_LINK = re.compile(r"(?ms)^```.*?^```|\[([^\[\]]*)\]\((\.\./[^)\s]*)\)")


def write_project(docs: Path, project: Path, repository: str | None = None) -> None:
    """Copy the manual into a new folder, with all that Quarto needs.

    `repository` is the address under which the checkout's other files can be read on the web.
    """
    shutil.copytree(docs, project, ignore=shutil.ignore_patterns(".*"))
    pages = sorted(path.relative_to(docs) for path in docs.rglob("*.md"))
    for page in pages:
        text = _for_quarto(docs.resolve(), page, repository)
        (project / page).write_text(text, encoding="utf-8")
    shutil.copy(Path(__file__).with_name("website.css"), project)
    settings = json.dumps(_settings(docs, pages), indent=1)  # JSON is YAML too
    (project / "_quarto.yml").write_text(settings, encoding="utf-8")


def _for_quarto(docs: Path, page: Path, repository: str | None) -> str:
    """The first heading becomes the title, and no link leads out of the website."""

    def relinked(match: re.Match[str]) -> str:
        target = (docs / page.parent / (match[2] or "")).resolve()
        if target.is_relative_to(docs):
            return match[0]
        path = target.relative_to(docs.parent).as_posix()
        if path == "sites":
            return f"[{match[1]}]({'../' * len(page.parent.parts)}{EXAMPLES}/index.html)"
        return f"[{match[1]}]({repository}/{path})" if repository else match[1]

    heading, _, body = (docs / page).read_text(encoding="utf-8").partition("\n")
    if not heading.startswith("# "):
        raise SystemExit(f"{docs / page}: the first line must be a title, as in '# Costs'.")
    title = json.dumps(heading.removeprefix("# "), ensure_ascii=False)
    style = "body-classes: generated\n" if GENERATED in body else ""
    return f"---\ntitle: {title}\n{style}---\n{_CODE_OR_LINK.sub(relinked, body)}"


def sidebar(docs: Path, pages: list[Path]) -> list[Any]:
    """One section for each part's folder. Pages come in the order of the front page's links."""
    linked = re.findall(r"\]\(([^)#]+\.md)\)", (docs / "index.md").read_text(encoding="utf-8"))
    known = [page.as_posix() for page in pages]
    sections: dict[str, list[str]] = {title: [] for title in (*PARTS.values(), "More")}
    for name in dict.fromkeys([*linked, *known]):
        if name in known and name != "index.md":
            sections[PARTS.get(name.partition("/")[0], "More")].append(name)
    return [
        {"text": "Overview", "href": "index.md"},
        {"text": "Example reports", "href": f"{EXAMPLES}/index.html"},
        *({"section": title, "contents": names} for title, names in sections.items() if names),
    ]


def _settings(docs: Path, pages: list[Path]) -> dict[str, Any]:
    return {
        "project": {"type": "website", "render": [page.as_posix() for page in pages]},
        "website": {
            "title": "reportgen",
            "search": True,
            "page-navigation": True,
            "sidebar": {"style": "docked", "search": True, "contents": sidebar(docs, pages)},
        },
        "from": _DIALECT,
        "format": {
            "html": {
                "css": "website.css",
                "toc": True,
                "tbl-colwidths": False,
                "html-math-method": "plain",
                "grid": {"body-width": "900px"},
            }
        },
    }
