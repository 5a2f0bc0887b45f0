"""The comparison within subsets, on cases small enough to work out by hand."""

import math

import pytest

from ruscp_bench import analysis


def test_brackets_look_at_every_method_alike(make):
    """[10, limit] holds p1, slow for compact, p2, and p4, slow for cuts; nobody solved p3."""
    times = {"compact": [3, 15, "time_limit", "time_limit", 1], "cuts": [7, 1, 3, "time_limit", 10]}
    table = analysis.brackets(make.table(make.grid(times))).set_index(["method", "bracket"]).loc["compact"]

    sizes = {"[0, limit]": 4, "[1, limit]": 4, "[10, limit]": 3, "all solved": 3, "some solved": 1}
    assert table["problems"].to_dict() == sizes
    assert table.loc["[10, limit]", "sgm_seconds"] == pytest.approx((16 * 64 * 2) ** (1 / 3) - 1)
    assert table.loc["[10, limit]", ["solved", "wins"]].tolist() == [2, 1]


def test_winners_by_gamma(make):
    """The winner can change with gamma, and rows with gammas of their own form a group too."""
    lines = make.grid({"compact": [1], "cuts": [3]}, gamma=0) + make.grid(make.TIMES, gamma=2)
    table = analysis.winners(
        make.table(lines + make.grid({"compact": [2], "cuts": [1]}, gamma=None)), "gamma"
    )

    assert table["sgm_ratio"].tolist() == pytest.approx([1, 3, 5, 1, 2, 1])
    assert table["wins"].tolist() == [1, 0, 1, 2, 0, 1]


def test_variability_over_seeds(make):
    """Times 1 and 3 score sqrt(1 + 1) / 4; 21 and the limit of 63 score the same; one seed says nothing."""
    runs = make.table(make.grid({"cuts": [1, 21, 9]}) + make.grid({"cuts": [3, "time_limit"]}, seed=1))

    (line,) = analysis.variability(runs).itertuples()

    assert (line.problems, line.score, line.largest_spread) == (
        2,
        pytest.approx(math.sqrt(2) / 4),
        pytest.approx(3),
    )
