"""Rows that one linear constraint describes, and the static model of a problem that has no others."""

from itertools import combinations

import numpy as np
import pytest

from ruscp_bench import Instance, load_instance, solve
from ruscp_bench.formulations import CompactStrong, CutsStrong, LogForm
from ruscp_bench.formulations.presolve.exact_rows import linear_where_exact
from ruscp_bench.formulations.violations import violations
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Problem
from ruscp_bench.runs.enumeration import near_tie_instance, random_instance
from tests.enumeration import all_sets, covers_by_row


def narrow_instance(seed, n_rows, n_columns):
    """Probabilities so alike that the number of columns often decides."""
    rng = np.random.default_rng(seed)
    p = rng.uniform(0.05, 0.5) + rng.uniform(0, 0.08, (n_rows, n_columns))
    p[rng.random(p.shape) < 0.1] = 0.0
    return Instance.from_matrices(p, rng.uniform(0, 0.05, p.shape), cost=rng.integers(5, 20, n_columns))


def steiner(n_points):
    """The lines of the affine space over three numbers, each of which must be hit."""
    digits = np.array(np.unravel_index(range(n_points), (3,) * round(np.log(n_points) / np.log(3)))).T
    lines = [line for line in combinations(range(n_points), 3) if not (digits[list(line)].sum(0) % 3).any()]
    p = np.ones((len(lines), n_points))
    np.put_along_axis(p, np.array(lines), 0.0, axis=1)
    return Instance.from_matrices(p, 0.0)


def test_linear_rows_keep_exactly_the_covers():
    sets, counted, knapsacks, robust = all_sets(7), 0, 0, 0
    for seed in range(240):
        make = (random_instance, near_tie_instance, narrow_instance, narrow_instance)[seed % 4]
        problem = Problem.of(make(seed, 3, 7), alpha=0.9, gamma=1 + seed % 3)
        form = LogForm.of(problem)
        form = (form.tightened() if seed % 5 == 0 else form).by_falling_deviation()
        linear = linear_where_exact(form)

        covered = np.array([violations(linear, y.astype(float)) <= 0 for y in sets])
        assert np.array_equal(covered, covers_by_row(problem)[:, problem.allowed_miss < 1]), seed
        off_grid = np.bincount(linear.row, linear.nominal * 2**16 % 1, form.n_rows) > 0
        changed = (form.gamma > 0) & (linear.gamma == 0)
        counted += np.sum(changed & ~off_grid)
        knapsacks += np.sum(changed & off_grid)
        robust += np.count_nonzero(linear.gamma)
    assert min(counted, knapsacks, robust) > 30


@pytest.mark.parametrize("formulation", [CompactStrong, CutsStrong])
@pytest.mark.parametrize(("alpha", "gamma"), [(0.9, 1), (0.95, 2)], ids=["cardinality", "knapsack"])
def test_a_problem_of_linear_rows_gets_a_whole_model_without_dual_variables(formulation, alpha, gamma):
    problem, effects = Problem.of(load_instance("cover40"), alpha, gamma), Effects()
    model = formulation().build(problem, Clock(), effects)

    assert (effects.rows_robust, model.n_continuous, model.lazy) == (0, 0, None)


def test_only_a_formulation_with_a_presolve_counts_its_robust_rows():
    def count(formulation, alpha):
        return solve(load_instance("cover40"), alpha=alpha, formulation=formulation).effects.rows_robust

    assert 0 < count("compact_strong", 0.97) == count("cuts_strong", 0.97) <= 40
    assert count(CutsStrong(exact_rows=False), 0.9) == 40
    assert count("cuts", 0.9) is None


@pytest.mark.parametrize("solver", ["scip", "highs"])
def test_static_models_with_near_ties_have_the_optimum_of_enumeration(solver):
    sets, static = all_sets(9), 0
    for seed in range(60):
        ties = near_tie_instance(seed, 6, 9)
        instance = Instance.from_pairs(
            ties.row,
            ties.column,
            ties.p,
            0.0,
            cost=ties.cost,
            alpha=ties.alpha,
            rows=range(6),
            columns=range(9),
        )
        problem, formulation = Problem.of(instance, 0.9, 1), CutsStrong(start=False, effort=seed % 2)
        if (feasible := covers_by_row(problem).all(axis=1)).any():
            static += formulation.build(problem, Clock(), Effects()).lazy is None
            answer = solve(instance, alpha=0.9, gamma=1, formulation=formulation, solver=solver)
            assert answer.objective == pytest.approx((sets[feasible] @ instance.cost).min()), seed
    assert static > 20


def test_a_static_model_keeps_the_solvers_symmetry_handling():
    static, lazy = (solve(steiner(27), formulation=CutsStrong(exact_rows=on)) for on in (True, False))

    assert static.objective == lazy.objective == 18
    assert 3 * static.nodes < lazy.nodes


def test_too_many_linear_rows_are_left_to_the_separator(monkeypatch):
    monkeypatch.setattr("ruscp_bench.formulations.cuts_strong.MAX_STATIC_ROWS", 11)

    assert CutsStrong().build(Problem.of(steiner(9), 0.9, 0), Clock(), Effects()).lazy is not None
    assert solve(steiner(9)).objective == 5
