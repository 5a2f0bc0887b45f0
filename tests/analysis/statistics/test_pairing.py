"""Which runs are compared, on cases small enough to work out by hand."""

import math

import pytest

from ruscp_bench import analysis


def test_every_omission_has_its_reason(make):
    """Only p0 and p6 are compared; running out of memory counts as unsolved."""
    endings = [1, None, "error", "invalid", "size_limit", "interrupted", "memory_limit", "infeasible"]
    runs = make.table(make.grid({"compact": [1] * 7 + ["infeasible"], "cuts": endings}))

    omitted, table = analysis.left_out(runs), analysis.summary(runs).set_index("method")

    words = ["not run", "error", "check", "licence", "interrupted", "infeasible", "infeasible"]
    assert [problem[:2] for problem in omitted["problem"]] == ["p1", "p2", "p3", "p4", "p5", "p7", "p7"]
    assert all(word in reason for word, reason in zip(words, omitted["reason"], strict=True))
    assert table.loc["cuts", ["problems", "solved", "failed"]].tolist() == [2, 1, 2]
    assert table.loc["cuts", "sgm_seconds"] == pytest.approx(math.sqrt(2 * 64) - 1)


def test_an_error_that_was_tried_again_leaves_nothing_out(make):
    """Resuming stores the new run beside the failed one."""
    runs = make.table(make.grid({"compact": [1], "cuts": ["error"]}) + make.grid({"cuts": [3]}))

    assert analysis.left_out(runs).empty
    assert analysis.summary(runs)["sgm_seconds"].tolist()[:2] == pytest.approx([1, 3])


def test_a_method_with_no_usable_run_does_not_empty_the_comparison(make):
    """A licence too small for one formulation must not hide the others."""
    runs = make.table(make.grid({"compact": ["size_limit"], "cuts": [3], "cuts_strong": [1]}))

    assert analysis.summary(runs)["problems"].tolist() == [0, 1, 1, 1]


def test_solvers_are_never_mixed(make):
    """A problem that only one solver ran is still compared on that solver."""
    runs = make.table(make.grid(make.TIMES) + make.grid({"compact": [1], "cuts": [3]}, solver="other"))

    assert analysis.speedups(runs)[["solver", "faster", "problems"]].to_numpy().tolist() == [
        ["other", "compact", 1],
        ["scip", "cuts", 3],
    ]
