"""A `requests` session for a service's own client, so that it keeps to the limits of `web`."""

import io
from typing import Any

import requests

from reportgen.sources import web
from reportgen.sources.contract import Say, fetch_error


class Session(requests.Session):
    """Asks one server for JSON. The client's headers hold a key, so no other server is asked."""

    def __init__(self, url: str, service: str, say: Say) -> None:
        super().__init__()
        self.url, self.service, self.say = url, service, say
        self.trust_env = False  # `web` reads the proxies and the certificates
        self.headers.clear()  # which would ask for compressed replies

    def send(self, request: requests.PreparedRequest, **_options: Any) -> requests.Response:
        """The whole reply, after any redirects and further tries."""
        url = str(request.url)
        if not web.is_same_server(self.url, url):
            raise fetch_error(
                "{service} names another server for the request, and your key is not sent "
                "there. Check the service's address.",
                service=self.service,
            )
        reply = web.send(
            str(request.method),
            url,
            {name: str(value) for name, value in request.headers.items()},
            request.body if isinstance(request.body, bytes) else None,
            service=self.service,
            say=self.say,
            is_whole=web.is_json,
        )
        response = requests.Response()
        response.status_code, response.raw = reply.status, io.BytesIO(reply.body)
        response.url, response.request, response.reason = url, request, ""
        return response
