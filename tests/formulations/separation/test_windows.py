"""Window cuts against every common cover of their rows."""

import numpy as np
import pytest
from scipy.optimize import linprog

from ruscp_bench.formulations import LogForm
from ruscp_bench.formulations.lp import simplex
from ruscp_bench.formulations.separation import windows
from ruscp_bench.formulations.separation.diagram import MAX_ROW_LENGTH
from ruscp_bench.formulations.separation.fenchel import fenchel_cuts
from tests.enumeration import feasible_problems

N = 9
ROWS = np.arange(4)


@pytest.fixture(scope="module")
def cases():
    """Log forms, tightened or not, with their covers and a point that has some zeros."""
    found = []
    for number, (problem, covers) in enumerate(feasible_problems(range(70), n_rows=len(ROWS), n_columns=N)):
        form, rng = LogForm.of(problem), np.random.default_rng(number)
        form = (form.tightened() if number % 4 else form).by_falling_deviation()
        found += [
            (form, covers.astype(float), rng.random(N) * top * (rng.random(N) < 0.7)) for top in (0.5, 0.8, 1)
        ]
    return found


def cuts_of(cases):
    with simplex() as highs:
        for form, covers, y in cases:
            cut, _ = windows.window_cut(form, y, np.arange(N) % 3.0, ROWS, highs)
            yield np.bincount(cut.indices, cut.values, N), cut.rhs.sum(), form, covers, y


def test_window_cuts_hold_exactly_and_are_lifted_as_far_as_they_can_be(cases):
    """No cover breaks one, and no lifted coefficient could be smaller."""
    lifted = 0
    for pi, side, _, covers, y in cuts_of(cases):
        assert np.array_equal(pi, pi.round())
        assert (covers @ pi).min() >= side
        assert side == 0 or pi @ y < side
        for j in np.flatnonzero((y == 0) & (pi > 0)):
            assert (covers[covers[:, j] == 1] @ pi).min() == side
            lifted += pi[j] < side
    assert lifted > 50


@pytest.mark.parametrize(("limit", "value"), [("_MAX_STEPS", 4), ("_MAX_COLUMNS", 7)])
def test_a_limit_on_the_search_only_weakens_or_loses_a_cut(cases, monkeypatch, limit, value):
    """Each limit is reached: it changes some of the cuts."""
    cases = [case for case in cases if np.count_nonzero(case[2]) <= 7]
    before = [pi for pi, *_ in cuts_of(cases)]
    monkeypatch.setattr(windows, limit, value)
    changed = 0
    for full, (pi, side, _, covers, _) in zip(before, cuts_of(cases), strict=True):
        assert (covers @ pi).min() >= side
        changed += not np.array_equal(pi, full)
    assert changed > 0


def test_window_cuts_are_the_most_violated(cases):
    """Against an LP over the covers on the support, up to the rounding of coefficients."""
    for pi, side, _, covers, y in cuts_of(cases[::2]):
        on_support = covers[(covers[:, y == 0] == 0).all(axis=1)]
        if len(on_support):
            best = linprog(y, A_ub=-on_support, b_ub=-np.ones(len(on_support)), bounds=(0, 1)).fun
            assert (pi @ y / side if side else 1) == pytest.approx(min(best, 1), abs=0.02)


def test_a_window_cuts_off_a_point_that_no_single_row_does():
    """Three rows that each need one of two columns need two of the three, where the point has 1.5."""
    form = LogForm(np.arange(0, 7, 2), np.array([0, 1, 1, 2, 0, 2]), np.ones(6), np.zeros(6), 0 * ROWS[:3])
    y = np.full(3, 0.5)
    assert not fenchel_cuts(form, y, y, ROWS[:3], 1e-3, 10**9)[1].any()
    with simplex() as highs:
        ((columns, pi, side),) = windows.window_cut(form, y, y, ROWS[:3], highs)[0]
    assert (sorted(columns), pi, side) == ([0, 1, 2], [1, 1, 1], 2)


def test_windows_join_overlapping_rows_only():
    """Rows that share no column gain nothing from being taken together."""
    column = np.array([0, 1, 2] * 3 + [3, 4, 5] + [6, 7, 8])
    form = LogForm(np.arange(0, 16, 3), column, np.ones(15), np.zeros(15), np.zeros(5, dtype=np.int64))
    found = windows.windows(form, np.full(9, 0.4), np.arange(5), 12, np.random.default_rng(0))
    assert {tuple(sorted(rows)) for rows in found} == {(0, 1, 2)}


def test_rows_that_overlap_only_for_lack_of_columns_form_no_window():
    """The same three rows do form one among many columns."""
    column = np.array([0, 1, 2, 0, 1, 3, 0, 2, 3])
    form = LogForm(np.arange(0, 10, 3), column, np.ones(9), np.zeros(9), np.zeros(3, dtype=np.int64))
    few, many = (
        list(windows.windows(form, np.full(n, 0.4), np.arange(3), 12, np.random.default_rng(0)))
        for n in (4, 40)
    )
    assert few == [] != many


def test_a_window_has_no_more_rows_than_asked_and_none_too_long_for_a_diagram():
    lengths = np.array([6] * 5 + [MAX_ROW_LENGTH + 1])
    column = np.concatenate([np.arange(n) for n in lengths])
    indptr, gamma = np.append(0, lengths.cumsum()), np.zeros(6, dtype=np.int64)
    form = LogForm(indptr, column, np.ones(len(column)), np.zeros(len(column)), gamma)
    for max_rows, expected in (3, 3), (24, 5):
        found = list(
            windows.windows(form, np.full(99, 0.1), np.arange(6), max_rows, np.random.default_rng(0))
        )
        assert {len(rows) for rows in found} == {expected}
        assert 5 not in np.concatenate(found)
