from itertools import combinations

import numpy as np
import pytest

from ruscp_bench.formulations.log_form import LogForm, near_miss_cuts, uncovered_rows
from ruscp_bench.formulations.separation.oracle import oracle, worst_case_cuts
from ruscp_bench.formulations.violations import violations
from tests.enumeration import all_sets, covers_by_row, random_problem


@pytest.mark.parametrize("seed", range(30))
def test_oracle_agrees_with_enumeration_of_u(seed):
    """At integer and fractional points, no set U is worse than the oracle's, and its cut has that value."""
    form = LogForm.of(random_problem(seed))
    rng = np.random.default_rng(seed)
    for y in (rng.random(8), rng.random(8).round(), rng.choice([0, 0.5, 1], 8)):
        least = []
        for i in range(form.n_rows):
            own = slice(form.indptr[i], form.indptr[i + 1])
            worst = max(map(sum, combinations(form.deviation[own] * y[form.column[own]], form.gamma[i])))
            least.append(form.nominal[own] @ y[form.column[own]] - worst)
        assert 1 - violations(form, y) == pytest.approx(least, abs=1e-12)
        assert 1 + worst_case_cuts(form, y, np.arange(form.n_rows)).slack(y) == pytest.approx(
            least, abs=1e-12
        )


@pytest.mark.parametrize("seed", range(18))
def test_the_log_form_accepts_exactly_the_covers(seed):
    """Ties, zeros, ones and alpha = 1 survive the logarithms."""
    problem = random_problem(seed, n_columns=7)
    form = LogForm.of(problem)
    for chosen, covered in zip(all_sets(7), covers_by_row(problem), strict=True):
        assert np.array_equal(violations(form, chosen.astype(float)) <= 0, covered)
        assert np.array_equal(uncovered_rows(form, chosen), np.flatnonzero(~covered))


@pytest.mark.parametrize("seed", range(18))
def test_near_miss_cuts_hold_for_every_cover(seed):
    """And each cuts off the set that it was made for, by a whole unit."""
    problem = random_problem(seed, n_rows=1, n_columns=7)
    form, sets, covered = LogForm.of(problem), all_sets(7), covers_by_row(problem)[:, 0]
    for chosen in sets[~covered]:
        ((indices, values, rhs),) = near_miss_cuts(form, np.array([0]), chosen)
        assert chosen[indices] @ np.array(values) == rhs - 1
        assert (sets[covered][:, indices] @ np.array(values) >= rhs).all()


def test_a_column_that_can_fail_wholly_never_spoils_a_cover():
    """(1 + a) - a rounds below 1 for many a."""
    spoiling = [a for a in np.linspace(0.01, 0.99, 99) if (1 + a) - a < 1]
    assert spoiling
    for a in spoiling:
        form = LogForm(np.array([0, 2]), np.array([0, 1]), np.array([1, a]), np.array([0, a]), np.array([1]))
        assert violations(form, np.ones(2))[0] <= 0


def test_a_short_u_is_filled_with_the_largest_deviations():
    """With one column chosen and gamma 2, the second deviation goes where it strengthens the cut most."""
    form = LogForm(np.array([0, 3]), np.arange(3), np.full(3, 0.6), np.array([0.1, 0.2, 0.3]), np.array([2]))
    assert oracle(form, np.array([1.0, 0, 0])).values == pytest.approx([0.5, 0.6, 0.3])


def test_limits_keep_the_most_violated_rows():
    """`max_cuts` and `min_violation` both drop the mildest."""
    form = LogForm(np.arange(4), np.arange(3), np.ones(3), np.zeros(3), np.zeros(3, dtype=np.int64))
    y = np.array([0.9, 0.1, 0.5])
    assert oracle(form, y, max_cuts=1).indices.tolist() == [1]
    assert oracle(form, y, min_violation=0.2).indices.tolist() == [1, 2]
