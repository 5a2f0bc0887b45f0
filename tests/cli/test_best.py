"""The `best` command, and `verify` on the table that it keeps."""

from dataclasses import replace

import pytest

from ruscp_bench.cli.main import main
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.sources import write_instance
from ruscp_bench.sources.libraries.best_known import (
    BestKnown,
    bundled_best_known,
    read_best_known,
    write_best_known,
)
from ruscp_bench.store.write import Store

#: One row, which any two of four unit columns cover.
FOUR = Instance.from_matrices([[0.2] * 4])
DIGEST = Problem.of(FOUR).content_hash
ALL = FOUR.columns
#: Three of the four columns, and a bound that leaves room on both sides.
OLD = BestKnown(instance="four", alpha=0.9, gamma=1, problem_hash=DIGEST, cost=3, bound=1, columns=ALL[1:])


@pytest.fixture(autouse=True)
def instance_file(tmp_path, monkeypatch):
    write_instance(FOUR, tmp_path / "four.csv")
    monkeypatch.setenv("RUSCP_DATA", str(tmp_path))


@pytest.fixture
def improve(tmp_path):
    """Store one run, and offer it to a table. Gives the exit status and the table's line afterwards."""

    def improve(columns, bound, start=(OLD,), keys=(), **changes):
        write_best_known(start, table := tmp_path / "best.csv")
        run = {"run_id": "a", "instance": "four", "problem_hash": DIGEST, "status": "time_limit"}
        run |= {"solver": "scip", "formulation": "cuts", "commit": "c0ffee", "total_seconds": 1}
        run |= {"objective": len(columns), "bound": bound, "verified": True}
        (store := Store(tmp_path / "results")).create()
        store.add(run | {"default_alpha": 0.9, "default_gamma": 1} | changes, columns, [])
        status = main(["best", f"table={table}", f"sources={store.folder}", *keys])
        return status, read_best_known(table).get(DIGEST)

    return improve


def test_a_better_bound_is_entered_and_a_worse_cover_is_not(improve):
    """Each half of a line improves alone, and names who found it."""
    credit = {"bound_method": "cuts on scip", "bound_revision": "c0ffee"}

    assert improve(ALL, 1.5) == (0, replace(OLD, bound=1.5, **credit))


def test_a_better_cover_is_entered_and_a_worse_bound_is_not(improve):
    """The other half."""
    credit = {"cover_method": "cuts on scip", "cover_revision": "c0ffee"}

    assert improve(("2", "3"), 0.5) == (0, replace(OLD, cost=2, columns=("2", "3"), **credit))


@pytest.mark.parametrize("seconds", [0, 2])
def test_a_new_problem_is_added_unless_it_is_easy(improve, seconds):
    """An optimum is proved although the solver's bound stops just short of it."""
    status, entry = improve(("2", "3"), 1.9999999, (), [f"min_seconds={seconds}"], status="optimal")

    assert status == 0
    assert entry is None if seconds else (entry.cost, entry.proved) == (2, True)


@pytest.mark.parametrize(
    ("columns", "bound", "changes", "status", "words"),
    [
        (ALL, 3.5, {}, 1, "proved 3.5, but the best known cover costs 3"),
        (ALL[:1], 1, {}, 1, "The plan falls short"),
        (ALL, 1, {"objective": 2}, 1, "The cover costs 4, and not 2"),
        (ALL, 2, {"solver": "gurobi"}, 0, "left out 1 run on Gurobi"),
        (ALL, 2, {"problem_hash": "other"}, 0, "its problem_hash differs"),
    ],
)
@pytest.mark.filterwarnings("always")
def test_what_cannot_be_trusted_changes_nothing(improve, capsys, columns, bound, changes, status, words):
    """A run's own word that it was checked is not enough."""
    assert improve(columns, bound, **changes) == (status, OLD)
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(("entry", "status"), [(OLD, 0), (replace(OLD, cost=1, columns=ALL[:1]), 1)])
def test_a_table_alone_is_checked(tmp_path, entry, status):
    """This is how a cover that was entered by hand is tried."""
    write_best_known([entry], tmp_path / "best.csv")

    assert main(["best", f"table={tmp_path / 'best.csv'}"]) == status


def test_verify_checks_a_known_cover_or_a_rival(capsys):
    """The line gives the whole problem, so no key may change it."""
    entry = next(entry for entry in bundled_best_known().values() if entry.instance == "city200")
    command = ["verify", f"known={entry.problem_hash[:8]}"]

    assert main(command) == 0
    assert f"cost {entry.cost:,g}" in capsys.readouterr().out
    assert main([*command, f"columns=[{entry.columns[0]}]"]) == 1
    assert main([*command, "gamma=0"]) == 1
    assert "gamma does not apply with known" in capsys.readouterr().err


@pytest.mark.filterwarnings("always")
def test_a_long_table_gives_a_short_summary(tmp_path, capsys):
    """Of the checked covers and of the unchecked ones, the first few are shown and the rest counted."""
    alphas = [0.5 + k / 1000 for k in range(30)]
    present = [replace(OLD, alpha=a, problem_hash=Problem.of(FOUR, a).content_hash) for a in alphas]
    absent = [replace(OLD, instance=f"lost{k}", problem_hash=str(k)) for k in range(50)]
    write_best_known(present + absent, table := tmp_path / "best.csv")

    assert main(["best", f"table={table}"]) == 0

    out, err = (text.splitlines() for text in capsys.readouterr())
    assert out[20:] == [f"and 10 more, in {table}", "30 of 80 covers checked, and no fault found."]
    assert len(err) == 21
    assert f"and 30 more, in {table}" in err[-1]
