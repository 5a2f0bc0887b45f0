"""Real runs with and without a budget, in one folder, are never pooled."""

import json
import shutil
from itertools import product

import pandas as pd
import pytest

from ruscp_bench import analysis, record
from ruscp_bench.analysis.figures import plot_price, plot_profile
from ruscp_bench.cli.main import main
from ruscp_bench.problem import InputError
from ruscp_bench.runs import load_runs, load_trace, merge_results
from ruscp_bench.sources.libraries.best_known import bundled_best_known, read_best_known


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two covering problems and four with a budget, which buys nothing or everything."""
    folder = tmp_path_factory.mktemp("kinds")
    for formulation, gamma, budget in product(("compact", "cuts"), (0, 1), (None, 0, 1000)):
        record("example", folder, formulation=formulation, gamma=gamma, budget=budget)
    return folder


@pytest.fixture(scope="module")
def runs(folder):
    return load_runs(folder)


def test_each_kind_gets_its_own_report(folder, runs, tmp_path):
    """That on the covering runs is what they would get alone, and a later one leaves nothing stale."""
    own, trace = tmp_path / "budget-runs", load_trace(folder)

    report = analysis.write_report(runs, trace, tmp_path, formats=["svg"])

    assert report.errors == 0
    assert "The most coverage for a budget" in report.text
    assert [set(pd.read_csv(path / "summary.csv")["problems"]) for path in (tmp_path, own)] == [{2}, {4}]
    assert pd.read_csv(own / "summary.csv")["final_gap"][:2].tolist() == [0, 0]
    assert set(pd.read_csv(own / "by_budget.csv")["budget"]) == {0, 1000}
    assert "no_plan" in pd.read_csv(own / "unsolved.csv")
    assert 'href="budget-runs/index.html"' in report.page.read_text()
    page = (own / "index.html").read_text()
    assert ("covered share" in page, "rice of robustness" in page) == (True, False)

    tables = {path: path.read_bytes() for path in tmp_path.glob("*.csv")}
    (own / "notes.txt").touch()
    analysis.write_report(runs[runs["budget"].isna()], trace, tmp_path, formats=[])
    assert {path: path.read_bytes() for path in tmp_path.glob("*.csv")} == tables
    assert [path.name for path in own.rglob("*.*")] == ["notes.txt"]


@pytest.mark.parametrize("statistic", [analysis.summary, analysis.verdicts, analysis.trend, plot_profile])
def test_a_statistic_refuses_a_mixture(runs, statistic):
    """The message says how to split it."""
    with pytest.raises(InputError, match=r"runs\['budget'\].isna"):
        statistic(runs)


def test_the_price_of_robustness_is_that_of_the_covers(runs):
    """An uncovered weight is not a cost."""
    assert len(plot_price(runs).axes[0].collections[0].get_segments()) == 1
    with pytest.raises(InputError, match="no budget"):
        plot_price(runs[runs["budget"] == 0])


@pytest.mark.parametrize(("bound", "errors"), [(1e-8, 0), (1, 1)])
def test_the_audit_holds_a_bound_to_an_optimum_of_0(runs, bound, errors):
    """It allows for rounding, and names the budget and the objective."""
    last = runs.index[-1]
    found = analysis.audit(runs.assign(bound=runs["bound"].mask(runs.index == last, bound)))

    assert found["problem"].tolist() == ["example, alpha 0.9, gamma 1, budget 1000"] * errors
    assert found["detail"].str.endswith("a checked plan of uncovered weight 0").all()


def test_compare_keeps_a_mean_for_each_kind(runs):
    """A gain on one kind cannot hide a loss on the other, and either side may lack a kind."""
    covering = runs[runs["budget"].isna()]
    changed = runs.assign(nodes=runs["budget"].isna().map({True: 1, False: 200}))

    def failures(*sides):
        found = analysis.compare(*sides, portable=True)
        return found.loc[found["outcome"] == "fail", ["check", "subject"]].to_numpy().tolist()

    methods = ["compact on scip with a budget", "cuts on scip with a budget"]
    assert failures(runs.assign(nodes=100), changed) == [["nodes", method] for method in methods]
    assert failures(runs, covering) == [["missing run", method] for method in methods]
    assert failures(covering, runs) == []


def test_the_tracked_values_of_covering_runs_keep_their_names(folder, tmp_path):
    """Their history goes on when a suite gains a budget."""
    assert main(["compare", f"baseline={folder}", f"candidate={folder}", f"out={tmp_path}"]) == 0

    entries = {entry["name"]: entry for entry in json.loads((tmp_path / "benchmarks.json").read_text())}
    assert "over 2 problems" in entries["cuts on scip: seconds"]["extra"]
    assert "over 4 problems" in entries["cuts on scip with a budget: seconds"]["extra"]


def test_the_table_of_best_covers_takes_no_plan_for_a_budget(folder, runs, tmp_path, capsys):
    """It says so."""
    assert main(["best", f"table={tmp_path / 'best.csv'}", f"sources={folder}"]) == 0

    assert "left out 8 runs with a budget" in capsys.readouterr().err
    covering = runs["problem_hash"][runs["budget"].isna()]
    assert set(read_best_known(tmp_path / "best.csv")) == {*bundled_best_known(), *covering}


def test_many_files_bring_the_advice_to_merge(folder, tmp_path, monkeypatch, recwarn):
    """The merge ends it, and does not take the empty plan of a budget of 0 for a lost solution."""
    monkeypatch.setattr("ruscp_bench.store.load._MANY_FILES", 12)
    copy = shutil.copytree(folder, tmp_path / "copy")

    load_runs(copy)
    assert "slow to read. To pack them, run: ruscp-bench merge" in str(recwarn.pop().message)
    assert merge_results(copy) == len(load_runs(copy)) == 12
    assert not recwarn
