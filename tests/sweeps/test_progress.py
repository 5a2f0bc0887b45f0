"""What the terminal shows is right, and stays short however large the input is."""

import json
from pathlib import Path

import pytest

from ruscp_bench.model import TracePoint
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.runs import load_runs, load_solutions
from ruscp_bench.runs.answer import Answer
from ruscp_bench.sources import write_instance
from ruscp_bench.store.write import Store
from ruscp_bench.sweeps.progress import SolveProgress, SweepProgress, run_summary

MANY = ",".join(map(str, range(1000)))
#: Each of two stations covers one place, and none covers the third.
TOWN = Instance.from_matrices([[0, 1], [1, 0], [0.5, 1]], weight=[6000, 3000, 1000])
#: The same shares at unit weights.
STREETS = Instance.from_matrices([[0, 1]] * 6 + [[1, 0]] * 3 + [[0.5, 1]])


@pytest.mark.parametrize(
    ("seconds", "shown"),
    [(64.1, "64 s"), (120, "2 min"), (128.2, "2 min 8 s"), (179.9, "2 min 59 s"), (7230, "2 h 0 min")],
)
def test_the_time_so_far_is_not_rounded_up(capsys, seconds, shown):
    """It is what a clock would show."""
    SolveProgress(Problem.of(TOWN))(seconds, None)

    assert capsys.readouterr().err == f"  {shown}, no cover yet\n"


def test_a_summary_names_a_few_rows_and_columns_and_the_place_of_the_rest(run):
    """There are 1,000 chosen columns with long labels, and 3,000 skipped rows."""
    pairs = [f"r{k},{'c' * 500}{k},0" for k in range(1000)] + [f"far{k},x,0.5" for k in range(3000)]
    Path("x.csv").write_text("\n".join(["row,column,p", *pairs]))

    ended = run("instance=x.csv", "uncoverable=skip")

    assert len(ended.out + ended.err) < 3000
    assert "and 988 more; all are in the solutions table" in ended.out
    assert "and 2,990 more; all are in the column skipped_rows" in ended.out
    assert (len(load_solutions()), len(json.loads(load_runs().skipped_rows[0]))) == (1000, 3000)
    assert len(run("instance=x.csv").out) < 2000
    assert len(run("instance=x.csv", "budget=500").out) < 2000
    labels = ",".join(f"{'c' * 500}{k}" for k in range(50))
    assert len(run("-m", "instance=x.csv", f"require=[],[{labels}]", "dry_run=true").out) < 500


def test_the_end_of_a_sweep_names_a_few_failures(capsys):
    """There are 2,000, each with a long message."""
    progress = SweepProgress(2000, Store(Path("results")))
    for _ in range(2000):
        progress.add("run", {"status": "error", "message": "x" * 48_000, "rows_skipped": 0})
    assert max(map(len, capsys.readouterr().err.splitlines())) < 1200

    assert not progress.conclude()

    err = capsys.readouterr().err
    assert len(err) < 12_000
    assert "and 1990 more; see the status and message columns" in err


@pytest.mark.parametrize(
    "argument",
    ["seed={}", "seed=é{}", "solver=[{}]", "solver.params=[{}]", "require=[{}],[1]", "--{}", "hydra.x=[{}]"],
)
def test_an_error_does_not_repeat_a_long_argument(run, argument):
    """Its start is enough to find it."""
    ended = run(argument.format(MANY))

    assert ended.code == 1
    assert len(ended.err) < 1100


def test_a_run_with_a_budget_is_summed_up_for_a_planner(run):
    """It tells what the budget cannot buy from what no money can."""
    write_instance(STREETS, "town.csv")

    out = run("instance=town.csv", "budget=1.5").out

    assert "town alpha=0.9 gamma=1 budget=1.5 scip/compact\n" in out
    assert "60.00% of the weight (6 of 10), in 6 of 10 places\n" in out
    assert "within this budget, and 90.00% at any cost: no allowed plan covers 1 place" in out
    assert f"1 of a budget of 1.5\n  stations  1 chosen: {TOWN.columns[0]}\n" in out
    assert "30.00% at any cost" in run("instance=town.csv", "budget=1", f"forbid=[{TOWN.columns[0]}]").out
    assert "stations  none" in run("instance=town.csv", "budget=0").out
    assert "at any cost" not in run("budget=1000").out
    assert "more than budget=0" in run("instance=town.csv", "budget=0", f"require=[{TOWN.columns[0]}]").out


@pytest.mark.parametrize(("bound", "most"), [(2500, "75.00%"), (0, "90.00%")])
def test_an_unproven_plan_is_shown_with_the_most_that_is_possible(bound, most):
    """A weak bound does not promise the places that no plan covers."""
    answer = Answer("time_limit", 4000, bound, verified=True, cost=1, columns=TOWN.columns[:1])

    text = run_summary("town", Problem.of(TOWN, budget=1), answer, Store(Path("results")))

    assert "60.00% of the weight (6,000 of 10,000), in 1 of 3 places\n" in text
    assert f"at most   {most} can be covered within this budget" in text


def test_progress_with_a_budget_is_in_shares_of_the_weight(capsys):
    """Nearly everything is not rounded up to everything."""
    SolveProgress(Problem.of(TOWN, budget=1))(3, TracePoint(3, 4000, 0.01))
    row = {
        "status": "time_limit",
        "budget": 2,
        "cost": 1,
        "covered_share": 0.6,
        "gap": 0.25,
        "rows_skipped": 0,
    }
    SweepProgress(1, Store(Path("results"))).add("town", row | {"rows_skipped": 0})

    err = capsys.readouterr().err
    assert "3 s, 60.00% covered, at most 99.99% possible\n" in err
    assert "town: time_limit, 60.00% covered at cost 1, at most 70.00% possible, " in err


def test_a_sweep_shows_each_budget_once(run):
    """A run without one keeps its usual line."""
    write_instance(STREETS, "town.csv")

    err = run("-m", "instance=town.csv", "budget=null,2").err

    assert "town alpha=0.9 gamma=1 scip/compact: infeasible" in err
    assert "town alpha=0.9 gamma=1 budget=2 scip/compact: optimal, 90.00% covered at cost 2, " in err
