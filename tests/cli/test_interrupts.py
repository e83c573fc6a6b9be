"""A command that is stopped prints no traceback, and leaves no program running."""

import os
import signal
import subprocess
import sys
import textwrap

import psutil
import pytest

from helpers import ROOT, eventually, write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it sends signals")
ENV = os.environ | {"PYTHONPATH": str(ROOT)}


def run_script(path, text):
    command = [sys.executable, write(path, text)]
    return subprocess.run(command, capture_output=True, text=True, env=ENV, timeout=60)


@pytest.mark.parametrize(("name", "is_quiet"), [("reportgen", True), ("mine.py", False)])
def test_ctrl_c_while_the_command_loads_is_quiet_but_a_script_keeps_its_own(
    tmp_path, name, is_quiet
):
    script = """
        import os, signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def hook(event, values):
            if event == "import" and values[0] == "reportgen.errors":
                os.kill(os.getpid(), signal.SIGINT)
        sys.addaudithook(hook)
        from reportgen.cli import main
        """
    done = run_script(tmp_path / name, script)
    assert (done.returncode, done.stderr == "") == (-signal.SIGINT, is_quiet)


@pytest.mark.parametrize(
    ("work", "status"),
    [
        ("send(SIGINT)", 130),
        ("send(SIGTERM)", 143),
        ("type('Dying', (), {'__del__': lambda self: send(SIGINT)})()", 130),
        ("import library", 130),
    ],
)
def test_a_signal_is_never_lost_and_its_echo_does_not_stop_the_tidying(tmp_path, work, status):
    library = """
        import __main__
        try:
            __main__.send(2)
        except KeyboardInterrupt:
            print("a fault of the library")
        """
    write(tmp_path / "library.py", library)
    script = f"""
        import os, time
        from signal import SIGINT, SIGTERM, default_int_handler, signal
        from reportgen.interrupts import run_command
        def send(number):
            os.kill(os.getpid(), number)
            time.sleep(0.001)
        def command():
            try:
                {work}
                time.sleep(20)
                print("went on")
            finally:
                send(SIGTERM)
                print("tidied")
        signal(SIGINT, default_int_handler)
        run_command(command)
        """
    done = run_script(tmp_path / "script.py", script)
    assert (done.returncode, done.stdout, done.stderr) == (status, "tidied\n", "")


def test_a_program_and_its_children_end_when_we_are_killed(start):
    script = """
        from reportgen.parallel import programs
        with programs.started(["/bin/sh", "-c", "sleep 60 & echo $!; wait"]) as program:
            program.wait()
        """
    ours = start(sys.executable, "-c", textwrap.dedent(script), stdout=subprocess.PIPE, env=ENV)
    child = psutil.Process(int(ours.stdout.readline()))
    ours.kill()

    def has_ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert eventually(has_ended, 20)
