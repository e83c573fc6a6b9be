import gc
import hashlib
import os
import pickle
import socket
import subprocess
from pathlib import Path
from unittest.mock import patch

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

import reportgen

pytest.register_assert_rewrite("helpers")

from helpers import SITES, assess_text, blank_drawing, make_project  # noqa: E402

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("REPORTGEN_EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# No test leaves a cache in `sites/`, or meets another's. One that needs it deletes the variable.
os.environ["REPORTGEN_CACHE"] = "off"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """With `--dist loadgroup`, one process gets `published`, and no other waits for it."""
    for item in items:
        if "published" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("published"))


def pytest_collection_finish():
    """Spare the garbage collector from going through every imported module again and again."""
    gc.freeze()
    gc.set_threshold(200_000, 20, 50)


@pytest.fixture(scope="session", autouse=True)
def one_thread():
    """Test processes that each start a thread for every core run many times slower."""
    import scipy.linalg  # noqa: F401

    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session", autouse=True)
def loopback_only():
    """No test may look up, and so reach, any host but this one."""
    look_up = socket.getaddrinfo

    def guarded(host, *arguments, **options):
        assert host in (None, "", "localhost", "127.0.0.1", "::1", socket.gethostname()), host
        return look_up(host, *arguments, **options)

    with patch("socket.getaddrinfo", guarded):
        yield


@pytest.fixture(scope="session")
def real_data():
    """Providers' own files, which the project may not ship."""
    folder = os.environ.get("REPORTGEN_TEST_DATA")
    if not folder:
        pytest.skip("REPORTGEN_TEST_DATA does not name a folder of real files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def islands(real_data):
    """Real hourly records of islands, which lie beside those files."""
    if not (folder := real_data.parent / "islands").is_dir():
        pytest.skip("there are no islands' records beside the real files")
    return folder


@pytest.fixture
def start():
    """Starts processes, and ends whatever is left of them."""
    started = []

    def begin(*command, **options):
        started.append(subprocess.Popen([*map(str, command)], text=True, **options))
        return started[-1]

    yield begin
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory):
    """A folder that all the processes of this run share."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session")
def once(common_folder):
    """`once(key, compute)` keeps a value for all processes. None of them waits for another."""
    known = {}

    def value(key, compute):
        path = common_folder / f"{hashlib.sha256(repr(key).encode()).hexdigest()}.pickle"
        if key not in known and path.exists():
            known[key] = pickle.loads(path.read_bytes())
        elif key not in known:
            known[key] = compute()
            draft = path.with_suffix(f".{os.getpid()}")
            draft.write_bytes(pickle.dumps(known[key]))
            draft.replace(path)
        return known[key]

    return value


@pytest.fixture(scope="session")
def example(once):
    """The results of an example site, or of one of its points."""

    def assess(name, point):
        site = reportgen.load_site(SITES / f"{name}.yml")
        return reportgen.assess(next(p for p in site.points if p.id == point) if point else site)

    return lambda name, point=None: once(("example", name, point), lambda: assess(name, point))


@pytest.fixture(scope="session")
def real(real_data, once, tmp_path_factory):
    """The results for real files, named by a path or a glob."""

    def assess(pattern, extra):
        text = f"name: Real\nwaves:\n  series: {real_data / pattern}\n{extra}"
        return assess_text(tmp_path_factory.mktemp("real"), text)

    return lambda pattern, extra="": once(("real", pattern, extra), lambda: assess(pattern, extra))


@pytest.fixture(scope="session")
def published(common_folder):
    """The output of `make_project`. The first process builds it; any other finds it up to date."""
    folder = common_folder / "published"
    with FileLock(f"{folder}.lock"):
        sites = folder / "sites" if folder.exists() else make_project(folder)
        result = reportgen.build(sites, folder / "output", jobs=2)
    assert result.failed == {}
    return folder / "output"


@pytest.fixture(scope="module")
def browser():
    from in_browser import CHROMIUM
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser
        browser.close()


@pytest.fixture(autouse=True)
def _everything_can_be_cached(caplog):
    """A result of a type that the cache does not know only costs users time, but fails a test."""
    yield
    assert [one.message for one in caplog.get_records("call") if one.name == "reportgen"] == []


@pytest.fixture
def blank_figures(monkeypatch):
    """Sites' reports built in this process get blank figures. Groups and the index keep theirs."""
    from reportgen.analysis.results import Results
    from reportgen.figures.kit.style import draw

    def draw_groups(function, subject):
        return blank_drawing() if isinstance(subject, Results) else draw(function, subject)

    monkeypatch.setattr("reportgen.render.document.draw", draw_groups)
