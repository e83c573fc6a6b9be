"""Requests with a limit on every wait, retry and reply."""

import http.client
import json
import os
import ssl
import time
import urllib.request
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from urllib.parse import quote_plus, urljoin, urlsplit

from reportgen.limits import MIB
from reportgen.sources import connection
from reportgen.sources.contract import FetchError, Say, fetch_error
from reportgen.version import __version__
from reportgen.words import _

SILENCE_SECONDS = 60
REPLY_SECONDS = 600
REPLY_BYTES = 64 * MIB
PAUSES_SECONDS = (2, 8)  # before the second try, and the third
_PASSING = (408, 500, 502, 503, 504)
_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 5


@dataclass(frozen=True)
class Reply:
    """A whole reply, whatever its status."""

    status: int
    body: bytes
    retry_after: float | None = None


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
    """Wait. Every wait of a fetch goes through this function."""
    time.sleep(seconds)


def get(
    url: str,
    service: str,
    say: Say,
    is_whole: Callable[[bytes], bool] = lambda body: True,
    unreadable: Callable[[str], FetchError] | None = None,
) -> Reply:
    """Ask for one address, as `send` does."""
    return send(
        "GET", url, {}, None, service=service, say=say, is_whole=is_whole, unreadable=unreadable
    )


def send(
    method: str,
    url: str,
    headers: Mapping[str, str],
    body: bytes | None,
    *,
    service: str,
    say: Say,
    is_whole: Callable[[bytes], bool],
    unreadable: Callable[[str], FetchError] | None = None,
) -> Reply:
    """Ask up to three times while the connection or the server fails.

    A server that fails after it has sent its status leaves a body that `is_whole` refuses.
    `unreadable` gives the error for that, if the body was not to be wave data.
    """
    if not is_same_server(url, url):
        raise broken(service)
    headers = {**headers, "User-Agent": f"reportgen/{__version__}"}
    for seconds in (*PAUSES_SECONDS, None):
        try:
            reply = _once(urllib.request.Request(url, body, headers, method=method), service)
            if reply.status in _PASSING:
                why: str = _("it answered with status {status}", status=reply.status)
            elif reply.status not in (200, 201) or is_whole(reply.body):
                return reply
            elif seconds is None:
                raise (unreadable or broken)(service)
            else:
                why = _("its reply was cut short or held no data")
        except (OSError, http.client.HTTPException) as error:
            if isinstance(cause := getattr(error, "reason", None), ssl.SSLCertVerificationError):
                raise _untrusted(url, service, cause) from None
            why = _why(error)
        except ValueError:  # an address or a header that cannot be; the text may quote a key
            raise broken(service) from None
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


def is_json(body: bytes) -> bool:
    """Whether a body is one whole JSON object."""
    try:
        return isinstance(json.loads(body), dict)
    except (ValueError, RecursionError):
        return False


def is_same_server(url: str, other: str) -> bool:
    """Whether a key that is meant for one address may be sent to another."""
    try:
        old, new = (
            (parts.scheme, parts.port or {"http": 80, "https": 443}[parts.scheme], parts.hostname)
            for parts in map(urlsplit, (url, other))
        )
    except (ValueError, KeyError):
        return False
    is_made_secure = old[:2] == ("http", 80) and new == ("https", 443, old[2])
    return bool(old[2]) and (new == old or is_made_secure)


def _once(request: urllib.request.Request, service: str) -> Reply:
    """One try. It follows redirects within the server, and reads none of their bodies."""
    deadline = time.monotonic() + REPLY_SECONDS
    for _hop in range(_MOST_REDIRECTS + 1):
        with connection.opened(request, SILENCE_SECONDS, deadline) as response:
            if response.status not in _REDIRECTS:
                return _read(response, service)
        target = urljoin(request.full_url, response.headers.get("Location", ""))
        if not is_same_server(request.full_url, target):
            break
        body, method = (None, "GET") if response.status == 303 else (request.data, request.method)
        request = urllib.request.Request(target, body, request.headers, method=method)
    raise fetch_error(
        "{service} redirects the request (status {status}) to another server, or in a circle, "
        "so it is not followed. Check the service's address, and whether your network asks you "
        "to sign in.",
        service=service,
        status=response.status,
    )


def _read(response: http.client.HTTPResponse, service: str) -> Reply:
    size, body = response.length or 0, bytearray()
    while size <= REPLY_BYTES >= len(body) and (block := response.read1(MIB)):
        body += block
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


def _untrusted(url: str, service: str, error: ssl.SSLCertVerificationError) -> FetchError:
    return fetch_error(
        "The certificate of {service} ({host}) is not trusted: {why}. Behind a company's proxy, "
        "set SSL_CERT_FILE to a PEM file of the company's certificate. If Python has no "
        "certificates of its own, as on some Macs, run: pip install certifi",
        service=service,
        host=urlsplit(url).hostname,
        why=error.verify_message.rstrip("."),
    )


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
