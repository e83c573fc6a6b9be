"""The workflow's own scripts, run in a real git repository with stand-ins for reportgen and gh."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from real_programs import needs
from ruamel.yaml import YAML

from helpers import ROOT, write

FILE = ROOT / "templates/project/reports.yml"
WORKFLOW = YAML(typ="safe").load(FILE)
JOBS = WORKFLOW["jobs"]
BRANCH = "reportgen/new-data"
DATA = "sites/data/são tomé $(x)/2025.csv"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the scripts are for Ubuntu")

# A "report" is the data itself, and a "diff" prints both.
REPORTGEN = """
#!/bin/bash
case $1 in
  fetch) eval "$FETCH" ;;
  build) out=_output; [ $# = 1 ] || out=${!#}
         ! grep -rq broken sites/data && mkdir -p "$out" && cat sites/data/*/* > "$out/report" ;;
  diff) echo "old:" $(cat "$2/report") "new:" $(cat "$3/report"); cat "$HOME/more" ;;
esac
"""
GH = """
#!/bin/bash
if [ "$2" = list ]; then cat "$HOME/open"; exit; fi
[ ! -e "$HOME/forbidden" ] || exit 1
echo "$2" >> "$HOME/calls"; cp "${!#}" "$HOME/body"; echo 7 > "$HOME/open"
"""


class Hub:
    """A repository, and a runner that gives each job a new checkout."""

    def __init__(self, home):
        self.home, self.jobs = home, 0
        for name, script in (("reportgen", REPORTGEN), ("gh", GH)):
            write(home / "bin" / name, script).chmod(0o755)
        for name in ("open", "calls", "more", "summary"):
            (home / name).touch()
        self.env = {"HOME": str(home), "PATH": f"{home}/bin:{os.environ['PATH']}", "DATA": DATA}
        self.origin = home / "origin"
        write(self.origin / DATA, "1\n")
        self.git("init", "-b", "main")
        self.commit()

    def git(self, *words):
        command = ["git", "-c", "user.name=A", "-c", "user.email=a@example.org", *words]
        done = subprocess.run(command, cwd=self.origin, env=self.env, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode().strip()

    def commit(self):
        self.git("add", "-A")
        self.git("commit", "-m", "Mine")

    def read(self, name):
        return (self.home / name).read_text(encoding="utf-8")

    def job(self, name, artifact=None, **env):
        """Returns whether it passed, and its temporary folder."""
        self.jobs += 1
        temp = self.home / f"job-{self.jobs}"
        self.git("clone", ".", temp / "checkout")
        output = write(temp / "output", "")
        env |= self.env | {"RUNNER_TEMP": str(temp), "GITHUB_OUTPUT": str(output)}
        env["GITHUB_STEP_SUMMARY"] = str(self.home / "summary")
        for step in JOBS[name]["steps"]:
            if "download-artifact" in step.get("uses", ""):
                shutil.copytree(artifact, temp / "proposal")
            if "run" not in step or step["name"] == "Install":
                continue
            if "if" in step and "new=true" not in output.read_text():
                continue
            command = ["bash", "-eo", "pipefail", "-c", step["run"]]
            if subprocess.call(command, cwd=temp / "checkout", env=step.get("env", {}) | env):
                return False, temp
        return True, temp

    def month(self, fetch):
        """Returns whether each job passed, with None for one that was skipped."""
        fetched, temp = self.job("fetch", FETCH=fetch)
        if "new=true" not in (temp / "output").read_text():
            return fetched, None
        return fetched, self.job("propose", temp / "proposal")[0]


@pytest.fixture
def hub(tmp_path):
    return Hub(tmp_path)


@on_linux
def test_new_data_is_proposed_and_an_open_request_is_updated(hub):
    assert hub.month('echo 2 >> "$DATA"; touch sites/data/.lock stray') == (True, True)
    assert hub.read("body").startswith("old: 1 new: 1 2\n")
    assert hub.month('echo 2 >> "$DATA"; echo 3 > "${DATA/2025/2026}"') == (True, True)
    assert hub.read("body").startswith("old: 1 new: 1 2 3\n")
    assert hub.read("calls").split() == ["create", "edit"]
    assert hub.git("show", f"{BRANCH}:{DATA.replace('2025', '2026')}") == "3"
    assert hub.git("rev-list", "--count", f"main..{BRANCH}") == "1"
    assert hub.git("show", f"main:{DATA}") == "1"


@on_linux
def test_data_is_proposed_from_whichever_folder_a_site_names(hub):
    fetch = "mkdir -p sites/north/era5; echo 2 | tee sites/north/era5/{2025.csv,notes.csv}"
    assert hub.month(fetch) == (True, True)
    assert hub.git("diff", "--name-only", "main", BRANCH) == "sites/north/era5/2025.csv"


@on_linux
@pytest.mark.parametrize(
    ("fetch", "passes"), [("touch sites/data/.lock stray", True), ("exit 1", False)]
)
def test_nothing_new_proposes_nothing(hub, fetch, passes):
    assert hub.month(fetch) == (passes, None)


@on_linux
@pytest.mark.parametrize(
    ("fetch", "warning"),
    [
        ('echo 2 >> "$DATA"; exit 1', "could not be fetched"),
        ('echo broken > "$DATA"', "Do not merge"),
    ],
)
def test_a_failure_heads_the_request_and_fails_the_run(hub, fetch, warning):
    assert hub.month(fetch) == (False, True)
    assert warning in hub.read("body").splitlines()[0]


@on_linux
def test_a_long_diff_is_cut_at_a_whole_line(hub):
    write(hub.home / "more", "| ééééééééé |\n" * 9000)
    assert hub.month('echo 2 >> "$DATA"') == (True, True)
    body = hub.read("body")
    assert 50_000 < len(body.encode()) < 65_536
    assert "cut short" in body.splitlines()[0]
    assert {line for line in body.splitlines() if line.startswith("|")} == {"| ééééééééé |"}


@on_linux
def test_commits_of_a_person_are_not_overwritten(hub):
    hub.month('echo 2 >> "$DATA"')
    hub.git("switch", BRANCH)
    write(hub.origin / "note", "mine")
    hub.commit()
    hub.git("switch", "main")
    assert hub.month('echo 3 >> "$DATA"') == (True, False)
    assert hub.git("show", f"{BRANCH}:note") == "mine"
    write(hub.home / "open", "")  # closed
    assert hub.month('echo 3 >> "$DATA"') == (True, True)


@on_linux
def test_a_refused_request_names_the_setting(hub, capfd):
    write(hub.home / "forbidden", "")
    assert hub.month('echo 2 >> "$DATA"') == (True, False)
    assert "Settings > Actions > General" in capfd.readouterr().out


@on_linux
def test_a_push_without_a_cache_compares_with_the_commit_before(hub):
    base = hub.git("rev-parse", "HEAD")
    write(hub.origin / DATA, "2\n")
    hub.commit()
    assert hub.job("build", BASE=base)[0]
    assert "old: 1 new: 2" in hub.read("summary")
    assert hub.job("build", BASE="0" * 40)[0]  # a repository's first push
    assert "shows as added" in hub.read("summary")


def test_keys_and_rights_go_only_where_they_are_needed():
    steps = [step for job in JOBS.values() for step in job["steps"]]
    (keyed,) = [step for step in steps if "secrets." in json.dumps(step)]
    assert keyed["run"].startswith("reportgen fetch")
    assert FILE.read_text().count("secrets.") == len(keyed["env"])
    assert not [step for step in steps if "${{" in step.get("run", "")]
    assert WORKFLOW["permissions"] == {"contents": "read"}
    assert {name for name, job in JOBS.items() if "permissions" in job} == {"deploy", "propose"}
    assert JOBS["deploy"]["needs"] == "build"
    assert JOBS["build"]["if"] == "github.event_name != 'schedule' && !inputs.fetch"


@needs("actionlint", lambda: shutil.which("actionlint"))
def test_the_workflows_pass_actionlint():
    files = [FILE, *(ROOT / ".github/workflows").glob("*.yml")]
    done = subprocess.run(["actionlint", *files], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
