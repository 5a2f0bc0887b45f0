"""What a release stored opens whole. The files were written by that release, and are never written again."""

import shutil
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

from ruscp_bench import load_instance, solve
from ruscp_bench.analysis import audit, summary
from ruscp_bench.problem import Problem
from ruscp_bench.store import load_runs, load_solutions, load_trace, merge_results

DATA = Path(__file__).parents[1] / "data"
LOADERS = {"runs": load_runs, "solutions": load_solutions, "trace": load_trace}


@pytest.mark.parametrize("merged", [False, True], ids=["as stored", "merged"])
@pytest.mark.parametrize("folder", ["results_v1", "results_6fdf280"])
def test_every_stored_value_is_loaded(tmp_path, folder, merged):
    """Single and packed files of each table give what a plain Parquet reader finds in them."""
    shutil.copytree(DATA / folder, tmp_path, dirs_exist_ok=True)
    if merged:
        merge_results(tmp_path)

    for table, load in LOADERS.items():
        stored = [
            row for file in (DATA / folder / table).iterdir() for row in pq.read_table(file).to_pylist()
        ]
        loaded = load(tmp_path)[list(stored[0])].astype(object).to_dict("records")
        loaded = [{name: None if pd.isna(value) else value for name, value in row.items()} for row in loaded]
        assert len(loaded) == len(stored)
        assert [row for row in stored if row not in loaded] == []


def test_the_runs_of_6fdf280_are_analysed():
    runs = load_runs(DATA / "results_6fdf280")

    statuses = {"optimal": 10, "time_limit": 2, "infeasible": 2, "invalid": 1, "size_limit": 1, "error": 1}
    assert runs.status.value_counts().to_dict() == statuses
    assert list(audit(runs).error) == ["failed check"]
    assert set(summary(runs, load_trace(DATA / "results_6fdf280")).solver) == {"scip", "highs", "faulty"}


def test_an_instance_of_6fdf280_is_the_same_problem():
    """Its labels, its row's own alpha, its hash and its optimum are those of the stored run."""
    instance = load_instance(DATA / "instance_6fdf280.csv")
    run = load_runs(DATA / "results_6fdf280").set_index("instance").loc["instance_6fdf280"]
    solutions = load_solutions(DATA / "results_6fdf280")

    answer = solve(instance, require=["north gate"], formulation="compact")

    assert instance.rows == ("007", "Zürich", "a, b")
    assert instance.columns == ("1e3", "=1+1", "north gate", "駅")
    assert Problem.of(instance, require=["north gate"]).content_hash == run.problem_hash
    assert answer.objective == run.objective
    assert set(answer.columns) == set(solutions.column[solutions.run_id == run.run_id])
