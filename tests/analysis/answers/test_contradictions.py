"""The audit across runs."""

import pytest

from ruscp_bench.analysis import audit
from ruscp_bench.sources.libraries.best_known import bundled_best_known


@pytest.mark.parametrize(
    ("ending", "changes", "errors"),
    [
        (1, {}, []),
        (1, {"objective": 100.00001, "bound": 100.00001}, []),
        ("time_limit", {}, []),
        (1, {"objective": 104, "bound": 99, "gap_limit": 0.05}, []),
        (1, {"objective": 120, "bound": 120, "gamma": 2}, []),
        (1, {"objective": 101, "bound": 101}, ["different optima"]),
        ("time_limit", {"bound": 100.5}, ["bound above a solution"]),
        ("time_limit", {"objective": 99}, ["bound above a solution"]),
        ("infeasible", {}, ["infeasible and feasible"]),
        ("invalid", {"objective": 50, "verified": False}, ["failed check"]),
        (1, {"objective": 50, "verified": False}, ["failed check"]),
        (1, {"published_optimum": 100}, []),
        (1, {"published_optimum": 99}, ["published optimum missed"]),
        ("time_limit", {"published_optimum": 101}, ["published optimum missed"]),
    ],
)
def test_a_second_run_against_an_optimum_of_100(make, ending, changes, errors):
    """Contradictions are found across solvers, and tolerances, gap limits and time-outs are not ones."""
    runs = make.table(
        [make.line("p", "compact", 1), make.line("p", "cuts", ending, solver="other", **changes)]
    )

    assert audit(runs)["error"].tolist() == errors


def test_tiny_costs_are_compared_relatively(make):
    """Costs in millions of a currency can be small numbers."""
    runs = make.table([make.line("p", "cuts", 1, objective=cost, bound=cost) for cost in (1e-6, 1.1e-6)])

    (detail,) = audit(runs)["detail"]

    assert detail == "1e-06 by cuts on scip (run r0), but 1.1e-06 by cuts on scip (run r1)"


@pytest.mark.parametrize(
    ("ending", "cover", "bound", "errors"),
    [
        (1, 0, 0, []),
        ("time_limit", 1, -1, []),
        ("time_limit", 2, 1, ["known cover missed"]),
        (1, 1, -1, ["known cover missed"]),
        ("time_limit", -1, -2, ["cover below a known bound"]),
    ],
)
def test_a_lone_run_against_the_best_known_values(make, ending, cover, bound, errors):
    """A bound or an optimum above a known cover is an error, and so is a cover below a known bound."""
    known = next(entry for entry in bundled_best_known().values() if entry.proved)
    answer = {"objective": known.cost + cover, "bound": known.cost + bound}
    runs = make.table([make.line("p", "cuts", ending, problem_hash=known.problem_hash, **answer)])

    assert audit(runs)["error"].tolist() == errors
