"""The report and compare commands, and the docs' recipes, on runs that SCIP really made."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from ruscp_bench.cli.main import main
from ruscp_bench.runs import load_runs, merge_results

ROOT = Path(__file__).parents[2]
SWEEP = ["-m", "instance=example,cover40", "formulation=compact,cuts", "gamma=0,1", "seed=0,1"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study") / "results"
    command = [sys.executable, "-m", "ruscp_bench", *SWEEP, f"results_dir='{folder}'"]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    merge_results(folder)
    return folder


def altered(results, path, column, change):
    """A copy of a result folder with one column of its runs changed."""
    (file,) = (shutil.copytree(results, path) / "runs").glob("*.parquet")
    table = pq.read_table(file)
    values = pa.array([change(value) for value in table[column].to_pylist()], table[column].type)
    pq.write_table(table.set_column(table.schema.get_field_index(column), table.field(column), values), file)
    return path


def test_report_works_with_no_solver_installed(results, tmp_path):
    """Results can be read on a laptop that could not have made them."""
    blocked = "import sys; sys.modules.update(dict.fromkeys(['pyscipopt', 'gurobipy', 'highspy', 'numba']))"
    code = f"{blocked}; from ruscp_bench.cli.main import main; sys.exit(main())"
    keys = [f"results_dir={results}", f"out={tmp_path}", "instances=cover*", "formats=[]"]

    done = subprocess.run(
        [sys.executable, "-c", code, "report", *keys], cwd=ROOT, capture_output=True, text=True
    )

    assert (done.returncode, done.stderr) == (0, "")
    assert "on 1 matrix, too few to tell" in done.stdout
    assert pd.read_csv(tmp_path / "summary.csv")["solved"].tolist() == [4, 4, 4]
    assert "instances cover*" in (tmp_path / "index.html").read_text()


def test_report_fails_on_a_missed_optimum(results, tmp_path, capsys):
    """The report is still written, with the error first."""
    wrong = altered(results, tmp_path / "wrong", "published_optimum", lambda _: 0.5)
    wrong = altered(
        wrong, tmp_path / "untimed", "total_seconds", lambda _: None
    )  # spares drawing the figures

    assert main(["report", f"results_dir={wrong}", f"out={tmp_path}", "instances=example"]) == 1
    assert capsys.readouterr().out.startswith("Errors: do not trust")
    assert "published optimum missed" in (tmp_path / "index.html").read_text()


@pytest.mark.parametrize(
    ("command", "key", "words"),
    [
        ("report", "experiment=nightly", "no such runs"),
        ("report", "shift=-1", "shift must be"),
        ("report", "formats=[gif]", "gif"),
        ("compare", "time_threshold=0.1", "must be above 1"),
    ],
)
def test_bad_input_gets_one_message(results, tmp_path, capsys, command, key, words):
    """Nothing is written, and there is no traceback."""
    folders = (
        [f"results_dir={results}"] if command == "report" else [f"baseline={results}", f"candidate={results}"]
    )

    assert main([command, *folders, f"out={tmp_path / 'out'}", key]) == 1
    assert words in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("column", "factor", "words"),
    [
        ("nodes", 1, "Passed"),
        ("nodes", 2, "nodes: cuts on scip: grew 2.00"),
        ("objective", 2, "changed optimum"),
    ],
)
def test_compare_gates_and_writes_its_files(results, tmp_path, column, factor, words):
    """Unchanged runs pass; a doubled node count or a wrong optimum fails, and the job summary says why."""
    candidate = altered(results, tmp_path / "candidate", column, lambda value: factor * value)

    status = main(["compare", f"baseline={results}", f"candidate={candidate}", f"out={tmp_path}"])

    assert status == (factor != 1)
    assert words in (tmp_path / "compare.md").read_text()
    assert ("fail" in set(pd.read_csv(tmp_path / "compare.csv")["outcome"])) == (factor != 1)
    entries = json.loads((tmp_path / "benchmarks.json").read_text())
    assert {"name", "unit", "value"} <= entries[0].keys()
    assert len({entry["name"] for entry in entries if entry["value"] >= 0}) == 6


def test_the_committed_baseline_is_solved_and_on_scip():
    """A baseline with failures gates nothing, and Gurobi's licence forbids publishing its timings."""
    runs = load_runs(ROOT / ".ci" / "baseline")

    assert (set(runs["solver"]), set(runs["status"])) == ({"scip"}, {"optimal"})


def test_the_recipes_in_the_docs_run(results, tmp_path, monkeypatch, capsys):
    """Every block of Python runs in order, and shows something."""
    shutil.copytree(results, tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "recipes.md").read_text(), re.DOTALL)
    names = {}

    assert blocks
    for block in blocks:
        exec(block, names)
        shown = capsys.readouterr().out
        assert ("print(" in block) == bool(shown.strip())
        assert "Empty DataFrame" not in shown, block
