"""Gaps and their integrals, on cases small enough to work out by hand."""

import numpy as np
import pytest

from ruscp_bench import analysis
from ruscp_bench.analysis.statistics.gaps import bounded_gap
from ruscp_bench.sources.libraries.best_known import bundled_best_known


def test_the_bounded_gap_in_its_special_cases():
    """Equal values have no gap; a missing value or opposite signs have the whole gap."""
    assert bounded_gap([100, 0, np.nan, 5, 5], [80, 0, 3, -1, np.nan]).tolist() == pytest.approx(
        [0.2, 0, 1, 1, 1]
    )


def test_an_objective_of_0_has_no_gap():
    """A solver's bound on it can be off by a rounding error in either direction."""
    assert bounded_gap([0, 0, 3], [1e-12, -1e-12, 0]).tolist() == [0, 0, 1]


def test_integrals_hold_each_gap_until_the_next_point(make):
    """Solved at 10 s: no solution for 2 s, then 200 for 4 s, then the optimum of 100."""
    runs = make.table(
        make.grid({"cuts": [10], "compact": ["time_limit"], "lost": [5], "blind": ["memory_limit"]})
    )
    solved = [("r0", 1, None, 50), ("r0", 2, 200, 50), ("r0", 6, 100, 90), ("r0", 10, 100, 100)]
    trace = make.trace([*solved, ("r1", 3, 110, 88), ("r1", 63.3, 110, 99)])

    table = analysis.integrals(runs, trace).set_index("method")[["primal_integral", "primal_dual_integral"]]

    assert table.loc["cuts"].tolist() == pytest.approx([2 + 4 * 0.5, 2 + 4 * 0.75 + 4 * 0.1])
    assert table.loc["compact"].tolist() == pytest.approx([3 + 60 / 11, 3 + 60 * 0.2])
    assert table.loc["blind"].tolist() == [63, 63]
    assert table.loc["lost"].isna().all()
    assert analysis.summary(runs, trace).set_index("method").loc["cuts", "primal_integral"] == pytest.approx(
        4
    )


def test_unsolved_problems_are_compared_against_the_best_known_cover(make):
    """The only cover costs twice the bundled one. A killed run gets no credit for its unchecked trace."""
    known = next(iter(bundled_best_known().values()))
    hard, cost = {"problem_hash": known.problem_hash}, known.cost
    lines = [
        make.line("hard", "cuts", "time_limit", objective=2 * cost, bound=cost / 2, **hard),
        make.line("hard", "compact", "memory_limit", **hard),
        make.line("more", "cuts", "time_limit"),
        *make.grid({"cuts": [1], "compact": ["time_limit"]}),
    ]
    trace = make.trace([("r0", 3, 2 * cost, cost / 2), ("r1", 1, cost, None), ("r2", 3, 110, 88)])

    table = analysis.unsolved(make.table(lines), trace).set_index(["methods", "method"])

    names = ["problems", "no_cover", "final_gap", "primal_gap", "primal_integral"]
    assert table.index.tolist() == [(2, "compact"), (2, "cuts"), (1, "cuts")]
    assert table[names].to_numpy() == pytest.approx(
        np.array([[1, 1, 1, 1, 63], [1, 0, 0.75, 0.5, 33], [2, 0, 0.475, 0.25, (34 * 4) ** 0.5 - 1]])
    )
