"""The examples of the pages on plug-ins and solvers, run as they are written."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ruscp_bench import load_runs
from ruscp_bench.cli.main import main

ROOT = Path(__file__).parents[1]
EXTENDING, SOLVERS = ((ROOT / "docs" / name).read_text() for name in ("extending.md", "solvers.md"))


def commands(page):
    return [shlex.split(line) for line in re.findall(r"^```sh\n(.*)\n```", page, re.MULTILINE)]


@pytest.fixture(autouse=True)
def plug_ins(tmp_path, monkeypatch):
    """The example plug-ins, in the current folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    shutil.copytree(ROOT / "examples" / "my_methods", "my_methods")


def test_the_plug_ins_run_with_ours_and_each_other():
    """Found in either way that the page shows, and with their own statistics."""
    (command,) = commands(EXTENDING)

    subprocess.run([sys.executable, *command[1:]], check=True)

    runs = load_runs().set_index(["solver", "formulation"])
    assert set(runs.index) == {(s, f) for s in ("scip", "milp") for f in ("compact", "padded", "non_covers")}
    assert set(zip(runs.status, runs.objective, strict=True)) == {("optimal", 2)}
    assert runs.code_hash.is_unique
    assert runs.model_constraints["scip", "padded"] > runs.model_constraints["scip", "compact"]
    assert json.loads(runs.statistics["milp", "non_covers"])["non_cover_cuts"] > 0

    Path("my_methods/conf/__init__.py").touch()
    again = [*command[1:3], "hydra.searchpath=[pkg://my_methods.conf]", *command[5:], "resume=true"]
    assert "6 already done" in subprocess.check_output([sys.executable, *again], text=True)


def test_the_cutting_plane_example_agrees_with_enumeration():
    """By the page's own check, in one tree; and in many."""
    (check,) = re.findall(r"^```python\n(from my_methods.*?)^```", EXTENDING, re.M | re.S)
    more = 'assert check_formulation(NonCovers(), solver="highs", problems=30)'

    subprocess.run([sys.executable, "-c", check + more], check=True)


def test_the_commands_of_the_solvers_page_run():
    """On a small instance."""
    for _, *arguments in commands(SOLVERS):
        assert main([re.sub("instance=.*", "instance=example", argument) for argument in arguments]) == 0

    runs = load_runs()
    assert (len(runs), set(runs["status"])) == (5, {"optimal"})
    assert set(runs["solver_preset"]) == {"default", "branching"}
    assert {"city30.mps", "city30.variables.csv"} <= set(os.listdir())
