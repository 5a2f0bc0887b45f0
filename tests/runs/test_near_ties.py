"""No answer depends on a solver's tolerance. `RUSCP_NEAR_TIES=5000` makes the random test a thorough one."""

import os
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ruscp_bench import Instance, load_instance, solve
from ruscp_bench.formulations import LogForm
from ruscp_bench.problem import Problem
from tests.enumeration import (
    FORMULATIONS,
    SOLVERS,
    all_sets,
    covers_by_row,
    near_ties,
    optimum,
    random_problem,
)

TIES = Path(__file__).parents[1] / "data" / "ties"
each_pair = pytest.mark.parametrize(("solver", "formulation"), list(product(SOLVERS, FORMULATIONS)))


@cache
def random_near_ties():
    return list(near_ties(int(os.environ.get("RUSCP_NEAR_TIES", 25))))


@each_pair
def test_problems_that_misled_a_solver(solver, formulation):
    """With exact coefficients, each of them gave a wrong optimum or no answer on some pair."""
    for line in pd.read_csv(TIES / "expected.csv").itertuples():
        settings = {"alpha": line.alpha, "gamma": line.gamma, "solver": solver, "formulation": formulation}
        answer = solve(load_instance(TIES / line.file), **settings)
        assert (answer.status, answer.objective, answer.gap) == ("optimal", line.objective, 0), line.file


@each_pair
def test_random_near_ties(solver, formulation):
    """The reference is enumeration in rational arithmetic."""
    for seed, problem, best in random_near_ties():
        answer = solve(problem.instance, solver=solver, formulation=formulation)
        assert (answer.status, answer.objective) == ("optimal", best), seed


def test_relaxed_rows_keep_every_cover_and_have_no_near_tie():
    """They do admit some near misses, so the guards are needed."""
    admitted = 0
    for _, problem, _ in near_ties(20):
        problem = replace(problem, gamma=0 * problem.gamma)
        rows, covered = LogForm.of(problem).nominal_rows().relaxed(), covers_by_row(problem)
        slack = np.array([rows.slack(chosen) for chosen in all_sets(problem.instance.n_columns)])
        assert (slack[covered] >= 0).all()
        assert (slack[slack < 0] < -1e-5).all()
        admitted += np.count_nonzero(slack[~covered] >= 0)
    assert admitted > 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_few_small_costs_among_large_ones(solver):
    """Unscaled, the rounding errors of such an LP exceed the tolerance with which solvers prune."""
    for seed in range(2, 60, 3):
        instance = random_problem(seed, n_rows=6).instance
        problem = Problem.of(replace(instance, cost=np.where(instance.cost < 9, 16, 1e9)))
        assert solve(problem.instance, solver=solver, formulation="atamturk_cuts").objective == optimum(
            problem
        )


def test_a_difference_that_no_solver_resolves_is_not_called_a_gap_of_0():
    """Gurobi takes 1e12 and 1e12 - 1 for equal."""
    answer = solve(Instance.from_matrices([[0.0, 0.0]], cost=[1e12, 1e12 - 1]), solver="gurobi")
    assert (answer.status, answer.gap) == ("optimal", 1e-9)
    assert answer.bound < 1e12 - 1
    assert "finer steps" in answer.message
