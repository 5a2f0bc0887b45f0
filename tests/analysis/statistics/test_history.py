"""The trend over commits, on cases small enough to work out by hand."""

import pytest

from ruscp_bench import analysis


def test_trend_keeps_to_the_problems_of_every_commit(make):
    """Commits come in the order they ran, and p2, which only the second ran, would fake a slowdown."""
    runs = make.grid({"cuts": [1, 7]}, commit="zz") + make.grid(
        {"cuts": [3, 15, 60], "new": [1]}, commit="aa"
    )

    table = analysis.trend(make.table(runs))

    assert table[["method", "commit"]].to_numpy().tolist() == [["cuts", "zz"], ["cuts", "aa"]]
    assert table["sgm_seconds"].tolist() == pytest.approx([3, 7])
