"""What the preview adds to a page as it sends it: a build's errors, and a script that reloads."""

import json
import re
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

BUILD_ADDRESS = "/.reportgen/build"  # no site's name starts with a full stop

# The scroll position is kept relative to a heading or figure, since an edit further up moves the
# text.
_SCRIPT = """
const key = "reportgen-place:" + location.pathname;
const height = node => node.getBoundingClientRect().top;
const kept = JSON.parse(sessionStorage.getItem(key));
sessionStorage.removeItem(key);
if (kept) addEventListener("load", () => {
  const mark = kept.id && document.getElementById(kept.id);
  scrollTo({top: mark ? scrollY + height(mark) - kept.height : kept.y, behavior: "instant"});
  history.scrollRestoration = "auto";
});
function reload() {
  const marks = [...document.querySelectorAll("main :is(section, h2, h3, figure, .table)[id]")];
  const mark = scrollY ? marks.findLast(node => node.offsetHeight && height(node) < 100) : null;
  const place = {id: mark?.id, height: mark && height(mark), y: scrollY};
  sessionStorage.setItem(key, JSON.stringify(place));
  history.scrollRestoration = "manual";
  location.reload();
}
async function watch() {
  const latest = await fetch(address).then(r => r.ok ? r.text() : build).catch(() => build);
  if (latest === build) setTimeout(watch, 400); else reload();
}
watch();
"""
_PANEL = (
    '<div id="reportgen-errors" role="alert" lang="en" tabindex="0" style="position:fixed;'
    "inset:auto 0 0;z-index:9999;max-height:50vh;overflow:auto;padding:.8em 1.2em;color:#1b1b1b;"
    'background:#fbefee;border-top:4px solid #b3261e;font:16px/1.4 sans-serif"><details open>'
    '<summary style="font-weight:600;cursor:pointer">The build failed. What it could not make is '
    "missing, or is as it last was.</summary>{errors}</details></div>"
)
_ERROR = (
    '<pre style="white-space:pre-wrap;overflow-wrap:anywhere;color:inherit;background:none;'
    'font:14px/1.4 monospace">{}</pre>'
)
NO_PAGE = (
    b'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" '
    b'content="width=device-width, initial-scale=1"><title>No page yet</title>'
    b'<link rel="icon" href="data:,"></head><body style="font-family:sans-serif"><main>'
    b"<h1>No page has been built here yet</h1><p>It will show as soon as a build makes it.</p>"
    b"</main></body></html>"
)


@dataclass(frozen=True)
class Build:
    """A finished build. A page reloads when the latest has another `id` than its own."""

    folder: Path
    errors: Sequence[str] = ()
    id: str = field(default_factory=lambda: uuid.uuid4().hex)


def made_live(page: bytes, build: Build) -> bytes:
    """The page with its additions, which are ASCII and so suit any encoding of a user's page."""
    errors = "".join(_ERROR.format(escape(error)) for error in dict.fromkeys(build.errors))
    values = f"const address = {json.dumps(BUILD_ADDRESS)}, build = {json.dumps(build.id)};"
    panel = _PANEL.format(errors=errors) if errors else ""
    added = f"{panel}<script>(() => {{{values}{_SCRIPT}}})()</script>"
    end = max((tag.start() for tag in re.finditer(rb"(?i)</body\s*>", page)), default=len(page))
    return page[:end] + added.encode("ascii", "xmlcharrefreplace") + page[end:]
