"""The summary, on cases small enough to work out by hand."""

import math

import numpy as np
import pytest

from ruscp_bench import analysis
from ruscp_bench.problem import InputError


@pytest.mark.parametrize("shift", [-1, math.inf])
def test_a_senseless_shift_is_refused_by_name(make, shift):
    """A negative shift would give logarithms of negative numbers."""
    with pytest.raises(InputError, match="node_shift must be"):
        analysis.summary(make.table(make.grid(make.TIMES)), node_shift=shift)


def test_summary_charges_the_limit_and_leaves_out_what_one_method_missed(make):
    """The means are (4 * 16 * 64)^(1/3) - 1 = 15 and (8 * 2 * 4)^(1/3) - 1 = 3."""
    table = analysis.summary(make.table(make.grid(make.TIMES))).set_index("method")

    assert table["problems"].tolist() == [3, 3, 3]
    assert table["solved"].to_dict() == {"compact": 2, "cuts": 3, "virtual best": 3}
    assert table["sgm_seconds"].tolist() == pytest.approx([15, 3, (4 * 2 * 4) ** (1 / 3) - 1])
    assert table["sgm_ratio"].tolist()[:2] == pytest.approx([5, 1])
    assert table["final_gap"].tolist()[:2] == pytest.approx([(22 / 110) / 3, 0])


def test_nodes_count_only_where_every_method_solved(make):
    """A time-out's node count is cut short, so p2 stays out: sqrt(100 * 400) - 100 = 100."""
    lines = make.grid(make.TIMES)
    for run, nodes in zip(lines, [0, 300, 10**6, 10**6, 100, 700, 10**6], strict=True):
        run["nodes"] = nodes

    assert analysis.summary(make.table(lines))["sgm_nodes"].tolist()[:2] == pytest.approx([100, 300])


def test_root_gap_refers_to_the_best_cost_of_any_run(make):
    """Compact timed out at 110, but cuts found 100, so a root bound of 80 is 20% away."""
    lines = [make.line("p", "compact", "time_limit", root_bound=80), make.line("p", "cuts", 1, root_bound=95)]

    assert analysis.summary(make.table(lines))["root_gap"].tolist()[:2] == pytest.approx([0.2, 0.05])


def test_repeats_merge_before_seeds_and_seeds_before_problems(make):
    """On p, seed 0 merges to 4 and the seeds to 8; with q's 2, the mean is sqrt(8 * 2) - 1 = 3."""
    times = [("p", 0, 1), ("p", 0, 7), ("p", 1, 15), ("q", 0, 1)]
    runs = make.table([make.line(name, "cuts", seconds, seed=seed) for name, seed, seconds in times])

    (line,) = analysis.summary(runs).itertuples()

    assert (line.problems, line.runs, line.sgm_seconds) == (2, 3, pytest.approx(3))


def test_the_virtual_best_cannot_pick_a_lucky_seed(make):
    """Both methods merge to 3 s, so choosing between them gains nothing."""
    runs = make.grid({"compact": [1], "cuts": [7]}) + make.grid({"compact": [7], "cuts": [1]}, seed=1)

    assert analysis.summary(make.table(runs))["sgm_seconds"].tolist() == pytest.approx([3, 3, 3])


def test_the_lp_gap_stands_beside_the_root_gap(make):
    """It is over the problems where every method has an LP bound, so p1 stays out."""
    lines = make.grid({"compact": [1, 1], "cuts_strong": [1, 1]}, root_bound=99)
    for run, bound in zip(lines, [70, None, 95, 10], strict=True):
        run["lp_bound"] = bound

    gaps = analysis.summary(make.table(lines)).loc[:1, "root_gap":"lp_gap"]

    assert gaps.to_numpy() == pytest.approx(np.array([[0.01, 0.3], [0.01, 0.05]]))
