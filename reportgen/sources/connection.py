"""One request and its reply, within a deadline, from a server whose certificate is trusted."""

import http.client
import io
import os
import ssl
import time
import urllib.request
from contextlib import suppress
from pathlib import Path
from typing import Any

from reportgen.sources.contract import fetch_error

# Python reads the first by itself. The others are those that pip, requests and curl read.
_BUNDLES = "SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"


def opened(
    request: urllib.request.Request, silence_seconds: float, deadline: float
) -> http.client.HTTPResponse:
    """The reply, whatever its status. Reading any part of it after the deadline times out."""
    opener = urllib.request.OpenerDirector()
    for handler in urllib.request.ProxyHandler(), urllib.request.UnknownHandler(), _Web(deadline):
        opener.add_handler(handler)
    response: http.client.HTTPResponse = opener.open(request, timeout=silence_seconds)
    return response


class _Web(urllib.request.AbstractHTTPHandler):
    """Opens HTTP and HTTPS connections that keep to a deadline.

    A socket's own timeout starts again with every byte, so it cannot end a slow reply.
    """

    def __init__(self, deadline: float) -> None:
        super().__init__()
        self.deadline = deadline

    http_request = https_request = urllib.request.AbstractHTTPHandler.do_request_

    def http_open(self, request: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(self._timed(http.client.HTTPConnection), request)

    def https_open(self, request: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(self._timed(http.client.HTTPSConnection), request, context=_trust())

    def _timed(self, kind: type[http.client.HTTPConnection]) -> Any:
        deadline = self.deadline

        class Response(http.client.HTTPResponse):
            def __init__(self, *arguments: Any, **options: Any) -> None:
                super().__init__(*arguments, **options)
                self.fp = io.BufferedReader(_Until(self.fp, deadline))

        return type(kind.__name__, (kind,), {"response_class": Response})


class _Until(io.RawIOBase):
    """A stream that can be read until a deadline."""

    def __init__(self, stream: io.BufferedReader, deadline: float) -> None:
        self.stream, self.deadline = stream, deadline

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if time.monotonic() > self.deadline:
            raise TimeoutError
        return self.stream.readinto1(buffer)

    def close(self) -> None:
        self.stream.close()
        super().close()


def _trust() -> ssl.SSLContext:
    """The system's certificates, and those that the environment names or else certifi's."""
    context = ssl.create_default_context()
    named = {name: Path(text) for name in _BUNDLES if (text := os.environ.get(name, "").strip())}
    for variable, path in named.items():
        try:
            context.load_verify_locations(*((None, path) if path.is_dir() else (path, None)))
        except OSError:
            raise fetch_error(
                "{variable} names {file}, which cannot be read as certificates. Give a PEM file, "
                "or unset the variable.",
                variable=variable,
                file=str(path),
            ) from None
    if not named:
        with suppress(ImportError):
            import certifi

            context.load_verify_locations(certifi.where())
    return context
