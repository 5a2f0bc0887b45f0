import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

import ruscp_bench
from ruscp_bench.cli.main import main

PLUGIN = Path(__file__).parent / "plugin"
#: What keeps a run to milliseconds, unless the test says otherwise.
QUICK = {"instance": "example", "formulation": "compact"}


@dataclass
class Ended:
    code: int
    out: str
    err: str


def completed(arguments):
    keys = {argument.partition("=")[0] for argument in arguments}
    quick = [] if "experiment" in keys else [f"{k}={v}" for k, v in QUICK.items() if k not in keys]
    plugin = ["--config-dir", str(PLUGIN / "conf")] if any("faulty" in a for a in arguments) else []
    return [*plugin, *arguments, *quick]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    """Each test works in a folder of its own, and can import the faulty solver."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(PLUGIN)
    monkeypatch.setenv("PYTHONPATH", f"{PLUGIN}{os.pathsep}{Path(ruscp_bench.__file__).parents[1]}")


@pytest.fixture
def run(capsys):
    """The run command, in this process."""

    def call(*arguments):
        code = main(completed(arguments))
        return Ended(code, *capsys.readouterr())

    return call


@pytest.fixture
def start():
    """The run command, in a process group of its own as a shell would start it."""
    started = []

    def call(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [sys.executable, "-m", "ruscp_bench", *completed(arguments)]
        started.append(subprocess.Popen(command, text=True, start_new_session=True, **options))
        return started[-1]

    yield call
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def wait_for():
    def call(condition):
        deadline = time.monotonic() + 60
        while not (result := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.01)
        return result

    return call


@pytest.fixture
def wait_until_gone(wait_for):
    def is_gone(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return lambda pids: wait_for(lambda: all(is_gone(int(pid)) for pid in pids))
