"""What the terminal shows is right, and stays short however large the input is."""

import json
from pathlib import Path

import pytest

from ruscp_bench.runs import load_runs, load_solutions
from ruscp_bench.store.write import Store
from ruscp_bench.sweeps.progress import SolveProgress, SweepProgress

MANY = ",".join(map(str, range(1000)))


@pytest.mark.parametrize(
    ("seconds", "shown"),
    [(64.1, "64 s"), (120, "2 min"), (128.2, "2 min 8 s"), (179.9, "2 min 59 s"), (7230, "2 h 0 min")],
)
def test_the_time_so_far_is_not_rounded_up(capsys, seconds, shown):
    """It is what a clock would show."""
    SolveProgress()(seconds, None)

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
