"""The limits on replies and redirects, and the trust in certificates, for every source."""

import datetime
import itertools
import json
import shutil
import ssl
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from stand_ins import Services
from test_fetch import AT, key, server

from helpers import invoke, write
from reportgen import sources
from reportgen.sources import connection, web
from reportgen.sources.contract import FetchError, Location

__all__ = ["key", "server"]
every_source = pytest.mark.parametrize("source", sources.names())
YEAR = datetime.date(2001, 1, 1), datetime.date(2001, 12, 31)


def ask(source):
    place = Location(15, -40, "13999")
    return sources.named(source, lambda text: None).rows(place.position, place, *YEAR)


@pytest.fixture
def second():
    """Makes more servers."""
    made = []
    yield lambda *tls: made.append(Services(*tls)) or made[-1]
    for one in made:
        one.shutdown()
        one.server_close()


@every_source
@pytest.mark.parametrize("head", [b"HTTP/1.1 200 OK\r\nServer: ", b"HTTP/1.1 200 OK\r\n\r\n"])
def test_a_reply_that_never_ends_meets_the_deadline(server, key, monkeypatch, source, head):
    """The clock gains 250 s at each reading, and the server is never silent for long."""
    clock = SimpleNamespace(monotonic=itertools.count(step=250).__next__)
    for module in web, connection:
        monkeypatch.setattr(module, "time", clock)

    def drip(request):
        request.wfile.write(head)
        for _ in range(200):
            time.sleep(0.002)
            request.wfile.write(b"a")
        request.close_connection = True

    server.faults["all"] = drip
    with pytest.raises(FetchError, match="three times: it did not answer in time"):
        ask(source)


@every_source
def test_a_reply_of_no_stated_length_is_cut_at_the_limit(server, key, monkeypatch, source):
    monkeypatch.setattr(web, "REPLY_BYTES", 2**20)
    flood = b"HTTP/1.0 200 OK\r\n\r\n" + b" " * 2**21
    server.faults["all"] = lambda request: request.wfile.write(flood)
    with pytest.raises(FetchError, match="over 1 MB"):
        ask(source)


@every_source
@pytest.mark.parametrize("status", [302, 307])
def test_a_redirect_is_followed_only_within_the_server(server, key, second, source, status):
    other = second()

    def to(base):
        return lambda request: request.send(status, b"", None, [("Location", base + request.path)])

    server.faults = {0: to(server.url)}
    assert ask(source).hs.count() == 365 * 4
    for base, words in (other.url, "redirects"), (server.url, "circle"), ("http://[", "be read"):
        server.faults = {"all": to(base)}
        with pytest.raises(FetchError, match=words):
            ask(source)
    assert other.paths == []


def test_the_key_is_not_sent_to_a_job_on_another_server(server, key, second):
    other = second()
    job = {"links": [{"rel": "monitor", "href": f"{other.url}/api/retrieve/v1/jobs/0"}]}
    server.faults["all"] = 200, job | {"messages": [], "id": "a"}
    with pytest.raises(FetchError, match="your key is not sent"):
        ask("cds")
    assert other.paths == []


@every_source
def test_a_failure_after_status_200_is_tried_again(server, key, source):
    server.faults[0] = 200, b"The server gave up while it was sending"
    assert (ask(source).hs.count(), server.waits) == (365 * 4, [2])


@pytest.mark.parametrize("heights", [[[1, 2]], [{}], ["1"], [True], 1, None])
def test_values_of_another_type_are_refused(server, heights):
    hourly = {"time": ["2001-01-01T00:00"], "wave_period": [8], "wave_direction": [300]}
    reply = {"latitude": 15, "longitude": -40, "hourly": hourly | {"wave_height": heights}}
    server.faults["all"] = 200, json.dumps(reply).encode()
    with pytest.raises(FetchError, match="cannot be read"):
        ask("open-meteo")


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out own.pem "
        "-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / "own.pem", folder / "key.pem"


@pytest.mark.parametrize(
    ("source", "variable"),
    [("open-meteo", "CURL_CA_BUNDLE"), ("cds", "REQUESTS_CA_BUNDLE"), ("ndbc", "SSL_CERT_FILE")],
)
def test_a_company_s_certificate(server, key, second, certificate, monkeypatch, source, variable):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(*certificate)
    address = second(tls).url + "/api" * (source == "cds")
    monkeypatch.setenv(f"REPORTGEN_{source.upper().replace('-', '_')}_URL", address)
    with pytest.raises(FetchError, match=r"is not trusted.*set SSL_CERT_FILE"):
        ask(source)
    assert server.waits == []
    monkeypatch.setenv(variable, "lost.pem")
    with pytest.raises(FetchError, match=f"{variable} names lost.pem"):
        ask(source)
    monkeypatch.setenv(variable, str(certificate[0]))
    assert ask(source).hs.count() == 365 * 4


def test_a_key_of_the_store_that_closed_is_passed_over(server, monkeypatch):
    monkeypatch.setenv("CDSAPI_RC", str(write(Path("rc"), "key: 123:old")))
    done = invoke(*AT, "--years", "2001")
    assert (done.returncode, "so Open-Meteo is used" in done.stderr) == (0, True)
