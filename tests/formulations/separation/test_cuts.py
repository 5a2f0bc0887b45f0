"""Every kind of cut against every cover of its row."""

import numpy as np
import pytest
from scipy.optimize import linprog

from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.cardinality import cardinality_cuts, fewest_together
from ruscp_bench.formulations.separation.fenchel import fenchel_cuts
from ruscp_bench.formulations.separation.submodular import submodular_cuts
from ruscp_bench.formulations.violations import violations
from tests.enumeration import all_sets, covers_by_row, random_problem

N = 9
SETS = all_sets(N).astype(float)
ONLY_ROW = np.array([0])


@pytest.fixture(scope="module")
def rows():
    """One-row problems: their log form, tightened or not, their covers, and some points."""
    found = []
    for seed in range(90):
        problem = random_problem(seed, n_rows=1, n_columns=N)
        form = LogForm.of(problem)
        form = (form.tightened() if seed % 4 else form).by_falling_deviation()
        rng = np.random.default_rng(seed)
        points = [
            rng.random(N) * top * (rng.random(N) < share) for top in (0.3, 0.6, 1) for share in (0.3, 0.6, 1)
        ]
        points += [np.zeros(N), rng.choice([0, 0.5, 1], N), (rng.random(N) < 0.3).astype(float)]
        found.append((form, SETS[covers_by_row(problem)[:, 0]], points))
    return [row for row in found if len(row[1])]


def least_slack(cuts, covers):
    return min((covers[:, indices] @ values).min() - rhs for indices, values, rhs in cuts)


def test_tightening_and_ordering_keep_the_covers(rows):
    """The reshaped row accepts the same sets as the probabilities do."""
    for form, covers, _ in rows:
        assert np.array_equal(SETS[[violations(form, y)[0] <= 0 for y in SETS]], covers)


def test_cardinality_cuts_hold_and_are_tight(rows):
    """No cover breaks one, and a smallest cover meets it exactly."""
    for form, covers, _ in rows:
        assert least_slack(cardinality_cuts(form, fewest_together(form)), covers) == 0


def test_submodular_cuts_hold_and_dominate_the_oracle(rows):
    """No cover breaks one, and the point breaks it at least as much as any set U."""
    for form, covers, points in rows:
        for y in points:
            cut = submodular_cuts(form, y, ONLY_ROW)
            assert least_slack(cut, covers) >= -1e-12
            assert -cut.slack(y)[0] >= violations(form, y)[0] - 1e-12


def test_fenchel_cuts_hold_exactly(rows):
    """Their coefficients are integers, so no tolerance enters: the LP's errors cannot make one invalid."""
    count = 0
    for form, covers, points in rows:
        for y in points:
            cuts = fenchel_cuts(form, y, np.random.default_rng(count).random(N), ONLY_ROW, 1e-3, 10**9)[0]
            if cuts:
                count += 1
                assert np.array_equal(cuts.values, cuts.values.round())
                assert least_slack(cuts, covers) == 0
                assert cuts.slack(y)[0] < 0
    assert count > 300


def test_fenchel_cuts_are_the_most_violated(rows):
    """Against an LP over the listed covers, up to the rounding of coefficients. Columns at 1 come later."""
    for form, covers, points in rows[::4]:
        for y in (np.minimum(y, 0.999) for y in points):
            best = linprog(y, A_ub=-covers, b_ub=-np.ones(len(covers)), bounds=(0, 1)).fun
            cuts = fenchel_cuts(form, y, np.zeros(N), ONLY_ROW, 1e-3, 10**9)[0]
            reached = 1 + cuts.slack(y)[0] / cuts.rhs[0] if cuts else 1
            assert reached == pytest.approx(min(best, 1), abs=0.02)


def test_columns_at_one_are_lifted_down_as_far_as_the_covers_allow(rows):
    """A point outside the hull is cut off. Unless the rise is capped, a cover without the column is tight."""
    rng, lifted, tight = np.random.default_rng(0), 0, 0
    for form, covers, _ in rows:
        for _ in range(8):
            y = rng.random(N) * 0.4 * (rng.random(N) < 0.6)
            y[ones := rng.choice(N, rng.integers(1, 4), replace=False)] = 1
            face = covers[covers[:, ones].all(axis=1)] * (y < 1)
            depth = linprog(y, A_ub=-face, b_ub=-np.ones(len(face)), bounds=(0, 1))
            cuts = fenchel_cuts(form, y, rng.random(N), ONLY_ROW, 1e-3, 10**9)[0]
            assert cuts or not depth.success or depth.fun > 0.97
            for indices, values, rhs in cuts:
                pi = np.bincount(indices, values, N)
                assert (covers @ pi).min() == rhs > pi @ y
                for j in ones[pi[ones] > 0]:
                    lifted += 1
                    tight += (covers[covers[:, j] == 0] @ pi).min(initial=np.inf) == rhs
    assert lifted > 100
    assert tight > 0.8 * lifted


def test_fenchel_cuts_hold_beyond_the_support_limit():
    """On a row too wide for the LP. Coefficients are multiples of 1/64, so a knapsack table can check it."""
    rng = np.random.default_rng(0)
    for _ in range(20):
        weights = rng.integers(5, 30, 60)
        form = LogForm(np.array([0, 60]), np.arange(60), weights / 64, np.zeros(60), np.array([0]))
        y = rng.uniform(0.01, 0.05, 60) * (rng.permutation(60) < 50)
        ((indices, values, rhs),) = fenchel_cuts(form, y, rng.random(60), ONLY_ROW, 1e-3, 10**9)[0]
        pi = np.bincount(indices, values, 60)
        cheapest = np.concatenate(([0], np.full(64, np.inf)))
        for weight, price in zip(weights, pi, strict=True):
            cheapest = np.minimum(cheapest, cheapest[np.maximum(np.arange(65) - weight, 0)] + price)
        assert cheapest[64] >= rhs


def test_a_spent_budget_gives_the_row_up(rows):
    """The caller learns which rows still need a cheaper cut."""
    cuts, side, _ = fenchel_cuts(rows[0][0], np.zeros(N), np.zeros(N), ONLY_ROW, 1e-3, 0)
    assert (len(cuts), side.tolist()) == (0, [-1])
