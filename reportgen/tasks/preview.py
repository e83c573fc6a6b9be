"""Serve the output on loopback, and notice when its sources change."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import unquote, urlsplit

from reportgen.errors import ReportgenError
from reportgen.pipeline.discover import discover
from reportgen.pipeline.overrides import template_files
from reportgen.readers.site_files import input_files
from reportgen.render.brand import overrides_for
from reportgen.render.languages import editions
from reportgen.tasks.live_page import BUILD_ADDRESS, NO_PAGE, Build, made_live


@dataclass
class Preview:
    """What is being served. Replacing `build` reloads every open page."""

    build: Build


class _Handler(SimpleHTTPRequestHandler):
    def __init__(self, *arguments: Any, preview: Preview) -> None:
        self.preview = preview
        super().__init__(*arguments)

    def handle(self) -> None:
        with suppress(ConnectionError):  # a page that reloads drops its requests
            super().handle()

    def send_head(self) -> BinaryIO | None:
        self.build = self.preview.build  # before any file is read, so no page is older than its id
        self.directory = str(self.build.folder)
        # Checking the host keeps a web page from reading the preview through a name of its own.
        host = self.headers.get("Host", "localhost").partition(":")[0]
        is_local = host in ("127.0.0.1", "localhost")
        if is_local and self.path == BUILD_ADDRESS:
            return self._reply(HTTPStatus.OK, "text/plain", self.build.id.encode())
        if not is_local or not self._is_published():
            self.send_error(HTTPStatus.FORBIDDEN)
            return None
        file = Path(self.translate_path(self.path))
        if urlsplit(self.path).path.endswith("/"):
            pages = file / "index.html", file / "index.htm"
            file = next(filter(Path.is_file, pages), pages[0])
        if file.suffix not in (".html", ".htm") or file.is_dir():
            return super().send_head()
        try:
            status, page = HTTPStatus.OK, file.read_bytes()
        except OSError:
            status, page = HTTPStatus.NOT_FOUND, NO_PAGE
        return self._reply(status, "text/html", made_live(page, self.build))

    def _reply(self, status: HTTPStatus, kind: str, body: bytes) -> BinaryIO:
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return BytesIO(body)

    def _is_published(self) -> bool:
        """Whether the file that would be sent is in the output, past any links, and not hidden."""
        try:
            root, asked = Path(self.directory).resolve(), Path(self.translate_path(self.path))
            pages = [asked / "index.html", asked / "index.htm"] if asked.is_dir() else []
            inside = [path.resolve().relative_to(root) for path in (asked, *pages)]
        except (OSError, ValueError, RuntimeError):
            return False
        hidden = any(part.startswith(".") for path in inside for part in path.parts)
        return not hidden and "/." not in unquote(self.path)

    def list_directory(self, path: Any) -> None:
        self.send_error(HTTPStatus.NOT_FOUND)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the build's messages."""


@contextmanager
def serving(folder: Path, port: int, preview: Preview | None = None) -> Iterator[str]:
    """Serve a folder in the background, or the builds of `preview`, and give the address."""
    handler = partial(_Handler, preview=preview or Preview(Build(folder)))
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), handler)
    except OSError as error:
        problem = f"port {port} cannot be used: {error.strerror}. Try --port 0."
        raise ReportgenError(problem) from error
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}/"
    finally:
        server.shutdown()
        server.server_close()


def changes(paths: Sequence[Path], every_seconds: float = 1.0) -> Iterator[None]:
    """Yield at once, and again whenever a file that a build reads may have changed."""
    last = None
    while True:
        if (stamps := _stamps(paths)) != last:
            last = stamps
            yield
        time.sleep(every_seconds)


def _stamps(paths: Sequence[Path]) -> dict[Any, Any]:
    found = discover(paths)
    stamps: dict[Any, Any] = dict(found.problems)
    files: set[Path] = set()
    for site in found.sites:
        files |= {site.path, *site.folder.glob("_project.y*ml")}
        if site.project.logo:
            files.add(site.folder / site.project.logo)
        for home in (site.folder, site.folder.resolve().parent):
            files |= set((home / editions.FOLDER).glob("[!.]*"))
        if templates := overrides_for(site.folder):
            files |= set(template_files(templates))
        for page in site.points or [site]:
            try:
                files |= set(input_files(page))
            except (ReportgenError, OSError) as error:
                stamps[site.id, page.id] = str(error)
    for file in files:
        with suppress(OSError):
            stat = file.stat()  # a copy or an archive can give a new file the old size and time
            stamps[file] = stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
    return stamps
