"""Builds in real processes: in parallel, on a cluster, killed, and served."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from helpers import REPORTGEN, ROOT, SEA_STATE, eventually, files_in, invoke, run, sea, write


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "first"
    write(
        folder / "sites/bay.yml",
        SEA_STATE + "position: {lat: 15, lon: -23}\ndevices: [aquabuoy]\npoints: [{id: a}]",
    )
    write(folder / "sites/cape.yml", "name: Cape\nwaves: {series: waves.csv}\ndevices: [aquabuoy]")
    sea(0.1).to_csv(folder / "sites/waves.csv", index=False)
    return folder


def published(folder):
    files = files_in(folder / "_output")
    return {name: data for name, data in files.items() if not name.startswith(".reportgen-work")}


def workers_of(process, nested=False):
    children = psutil.Process(process.pid).children(nested)
    return [child for child in children if "popen_loky" in " ".join(child.cmdline())]


def test_the_same_bytes_from_one_job_several_and_a_dask_cluster(project, tmp_path, start):
    for chapter in ("chapters/climate", "chapters/converters", "chapters/economics", "group/waves"):
        write(project / f"templates/{chapter}.md.j2", "Left out, to save time.")
    dask = [sys.executable, "-m", "dask"]
    quiet = {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    note = tmp_path / "scheduler.json"
    start(*dask, "scheduler", *local, "--port", "0", "--scheduler-file", note, **quiet)
    address = json.loads(eventually(lambda: note.exists() and note.read_text()))["address"]
    start(*dask, "worker", address, *local, "--no-nanny", "--nthreads", "2", **quiet)
    outputs = []
    for name, command, options in (
        ("a", invoke, ["--jobs", 1]),
        ("b/c", invoke, ["--jobs", 3]),  # two workers, each with a second process
        ("d", run, ["--scheduler", address]),
    ):
        folder = shutil.copytree(project, tmp_path / name)
        done = command("build", *options, cwd=folder)
        assert done.returncode == 0, done.stderr
        outputs.append(files_in(folder / "_output"))
    assert {"bay/report.pdf", "bay/a/report.pdf", "cape/report.pdf", "index.html"} <= outputs[
        0
    ].keys()
    for other in outputs[1:]:
        assert [
            name for name in outputs[0] | other if outputs[0].get(name) != other.get(name)
        ] == []


def test_a_killed_build_leaves_the_old_site_and_no_workers(project, start):
    invoke("build", "--format", "json", "--jobs", 1, cwd=project)
    before = published(project)
    command = *REPORTGEN, "build", "--jobs", "2", "--format", "html"
    build = start(*command, cwd=project, stderr=subprocess.PIPE)
    workers = eventually(lambda: workers_of(build))
    assert build.stderr.readline().startswith("[1/3]")
    workers += workers_of(build)
    build.kill()
    build.wait()
    eventually(lambda: all(not w.is_running() or w.status() == "zombie" for w in workers))
    assert {
        k: v for k, v in published(project).items() if k != ".reportgen.lock"
    }.items() <= before.items()
    assert published(project).keys() >= before.keys()
    assert invoke("build", "--format", "json", "--jobs", 1, cwd=project).returncode == 0
    assert not (project / "_output/.reportgen-work").exists()


def test_workers_that_keep_dying_fail_their_sites_and_leave_the_old_ones(project, start):
    invoke("build", "--format", "json", "--jobs", 1, cwd=project)
    before = published(project)
    build = start(*REPORTGEN, "build", "--jobs", "2", cwd=project, stderr=subprocess.PIPE)

    def kill_workers():
        try:
            for worker in workers_of(build):
                worker.kill()
        except psutil.Error:
            pass
        return build.poll() is not None

    eventually(kill_workers)
    message = build.stderr.read()
    assert (build.returncode, "died" in message, "Traceback" in message) == (1, True, False)
    del before[".reportgen.json"]  # the index's own list, which gains its page
    assert before.items() <= published(project).items()


def test_one_killed_worker_is_replaced(project, start):
    build = start(
        *REPORTGEN, "build", "--jobs", "2", "--format", "json", cwd=project, stderr=subprocess.PIPE
    )
    eventually(lambda: workers_of(build))[0].kill()
    assert "3 built" in build.communicate(timeout=120)[1]


@pytest.mark.parametrize("processes", [1, 4])  # a worker that is just starting; then all of them
def test_ctrl_c_prints_no_traceback_or_warning_and_leaves_no_worker(project, start, processes):
    options = {"cwd": project, "stderr": subprocess.PIPE, "start_new_session": True}
    build = start(*REPORTGEN, "build", "--jobs", "4", **options)
    workers = eventually(lambda: len(found := workers_of(build, True)) >= processes and found)
    os.killpg(build.pid, signal.SIGINT)
    assert not re.search("Traceback|Warning", build.communicate(timeout=60)[1])
    assert not any(w.is_running() and w.status() != "zombie" for w in workers)


def test_two_builds_at_once_take_turns(project, start):
    command = [*REPORTGEN, "build", "--format", "json", "--jobs", "1"]
    builds = [start(*command, cwd=project, stderr=subprocess.PIPE) for _ in range(2)]
    last_lines = sorted(build.stderr.read().splitlines()[-1] for build in builds)
    assert last_lines == ["0 built, 3 unchanged.", "3 built."]


def test_a_script_needs_no_main_guard_and_its_workers_run_no_module_of_the_working_folder(tmp_path):
    for name in "ab":
        write(tmp_path / f"project/sites/{name}.yml", SEA_STATE + "devices: [rm3]")
    for name in ("multiprocessing", "loky", "sitecustomize"):
        write(tmp_path / f"project/{name}.py", "open('ran', 'w').close()")
    script = f"""
        import os, sys
        sys.path.insert(0, {str(ROOT)!r})
        import reportgen
        print(reportgen.build(formats="json", jobs=2).built, "PYTHONSAFEPATH" in os.environ)
        """
    command = [sys.executable, "-I", write(tmp_path / "script.py", script)]
    options = {"cwd": tmp_path / "project", "env": os.environ | {"PYTHONPATH": "."}}
    done = subprocess.run(command, capture_output=True, text=True, timeout=100, **options)
    assert (done.stdout, done.stderr) == ("['a', 'b'] False\n", "")
    assert not (tmp_path / "project/ran").exists()
