"""Requests with a limit on every wait, retry and reply."""

import http.client
import os
import time
import urllib.error
import urllib.request
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote_plus, urlsplit

from reportgen.limits import MIB
from reportgen.sources.contract import FetchError, Say, fetch_error
from reportgen.version import __version__
from reportgen.words import _

SILENCE_SECONDS = 60
REPLY_SECONDS = 600
REPLY_BYTES = 64 * MIB
PAUSES_SECONDS = (2, 8)  # before the second try, and the third
_PASSING = (408, 500, 502, 503, 504)


@dataclass(frozen=True)
class Reply:
    """A whole reply, whatever its status."""

    status: int
    body: bytes
    retry_after: float | None = None


class _SameHost(urllib.request.HTTPRedirectHandler):
    """A key in an address must not follow a redirect to another host."""

    def redirect_request(self, req: urllib.request.Request, *details: Any) -> Any:
        old, new = urlsplit(req.full_url), urlsplit(details[-1])
        is_same = new.hostname == old.hostname and new.scheme in (old.scheme, "https")
        return super().redirect_request(req, *details) if is_same else None


def address(variable: str, default: str) -> str:
    """A source's base address, which an environment variable can set."""
    base = (os.environ.get(variable, "").strip() or default).rstrip("/")
    if not _is_web_address(base):
        raise fetch_error(
            "{variable} must be an address such as https://example.org, with no user, password "
            "or query.",
            variable=variable,
        )
    return base


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        is_plain = parts.port != 0 and not (parts.username or parts.query or " " in url)
        is_plain &= parts.path.isascii()  # else the library's error quotes the query, and its key
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname) and is_plain


def pause(seconds: float) -> None:
    """Every wait goes through here."""
    time.sleep(seconds)


def get(url: str, service: str, say: Say) -> Reply:
    """Ask up to three times while the connection or the server fails."""
    if urlsplit(url).scheme not in ("http", "https"):
        raise broken(service)
    for seconds in (*PAUSES_SECONDS, None):
        try:
            reply = _once(url, service)
            if reply.status not in _PASSING:
                return reply
            why: str = _("it answered with status {status}", status=reply.status)
        except (OSError, http.client.HTTPException) as error:
            why = _why(error)
        if seconds is not None:
            values = {"service": service, "why": why, "seconds": seconds}
            say(_("{service} failed: {why}. Trying again in {seconds} s.", **values))
            pause(seconds)
    raise fetch_error(
        "{service} ({host}) failed three times: {why}. Try again later.",
        service=service,
        host=urlsplit(url).hostname,
        why=why,
    )


def _once(url: str, service: str) -> Reply:
    request = urllib.request.Request(url, headers={"User-Agent": f"reportgen/{__version__}"})
    deadline, body = time.monotonic() + REPLY_SECONDS, bytearray()
    try:
        response = urllib.request.build_opener(_SameHost).open(request, timeout=SILENCE_SECONDS)
    except urllib.error.HTTPError as refusal:
        response = refusal
    with response:
        stated = response.headers.get("Content-Length", "")
        size = int(stated) if stated.isdecimal() else 0
        while size <= REPLY_BYTES >= len(body) and (block := response.read1(MIB)):
            body += block
            if time.monotonic() > deadline:
                raise TimeoutError
        if max(size, len(body)) > REPLY_BYTES:
            raise fetch_error(
                "{service} sent a reply of over {limit} MB, which no request of ours needs.",
                service=service,
                limit=REPLY_BYTES // MIB,
            )
        if len(body) < size:
            raise http.client.IncompleteRead(b"")
        after = response.headers.get("Retry-After", "")
        return Reply(response.status, bytes(body), float(after) if after.isdecimal() else None)


def _why(error: Exception) -> str:
    """The cause in our own words, since the library's may quote the address and its key."""
    cause = getattr(error, "reason", error)
    if isinstance(cause, TimeoutError):
        return _("it did not answer in time")
    if isinstance(cause, ConnectionResetError | http.client.HTTPException):
        return _("the connection dropped")
    detail = getattr(cause, "strerror", None) or type(cause).__name__
    return _("it could not be reached ({detail})", detail=detail)


def broken(service: str) -> FetchError:
    """The error for a reply that is not what the service documents."""
    return fetch_error(
        "{service} sent a reply that cannot be read as wave data. Try again later; if it goes "
        "on, the service may have changed its format.",
        service=service,
    )


def quotable(text: object, key: str | None) -> str:
    """A service's own words, short and without the key."""
    words = str(text)
    for form in (key, quote_plus(key)) if key else ():
        words = words.replace(form, "***")
    return " ".join(words.split())[:300].rstrip(".")
