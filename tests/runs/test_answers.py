"""One grid, solver by formulation, with one expected answer."""

from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ruscp_bench import Instance, load_instance, solve
from ruscp_bench.formulations import Cuts
from ruscp_bench.problem import Problem
from ruscp_bench.solvers import Gurobi, Scip
from ruscp_bench.sources import RandomCity, RandomCover
from tests.enumeration import FORMULATIONS, SOLVERS, optimum, random_problem

SMALL = Path(__file__).parents[1] / "data" / "small"


def product_of(solvers, formulations):
    return [{"solver": solver, "formulation": name} for solver, name in product(solvers, formulations)]


PAIRS = product_of(SOLVERS, FORMULATIONS)
#: On HiGHS every formulation with a separator already solves again, so the other two take one each.
PAIRS += [
    {"solver": Scip(lazy="resolve"), "formulation": "cuts"},
    {"solver": Gurobi(lazy="resolve"), "formulation": "cuts_strong"},
]
ORLIB_OPTIMA = {
    **dict(
        zip(
            (f"scp4{k}" for k in range(1, 11)),
            (429, 512, 516, 494, 512, 560, 430, 492, 641, 514),
            strict=True,
        )
    ),
    **dict(zip((f"scp6{k}" for k in range(1, 6)), (138, 146, 145, 131, 161), strict=True)),
}


def name_of(solver):
    return solver if isinstance(solver, str) else f"{solver.name}-{solver.lazy}"


def label(pair):
    return f"{name_of(pair['solver'])}-{pair['formulation']}"


#: The slower tests leave out the pairs that share their code with one of these.
FEWER = product_of(SOLVERS[:2], FORMULATIONS[:4]) + product_of(["highs"], ["cuts_strong"])
on_fewer_pairs = pytest.mark.parametrize("pair", FEWER, ids=label)


@pytest.fixture(params=PAIRS, ids=label)
def pair(request):
    return request.param


def test_boundary_cases(pair):
    """Ties, near misses, zeros, ones, alpha = 1 and per-row settings."""
    expected = pd.read_csv(SMALL / "expected.csv")
    for line, seed in product(expected.itertuples(), (0, 1)):
        answer = solve(
            load_instance(SMALL / line.file), alpha=line.alpha, gamma=line.gamma, seed=seed, **pair
        )
        objective = None if np.isnan(line.objective) else line.objective
        assert (answer.status, answer.objective, answer.verified) == (line.status, objective, True), line


def test_the_papers_optimal_sets(pair):
    """{3} without deviations, and {1, 2} with any."""
    chosen = [solve(load_instance("example"), alpha=0.98, gamma=gamma, **pair).columns for gamma in range(4)]
    assert chosen == [("3",), ("1", "2"), ("1", "2"), ("1", "2")]


@pytest.mark.parametrize("seed", range(45))
def test_all_pairs_agree_with_enumeration(seed):
    """On tied, symmetric and generic problems, feasible or not."""
    problem = random_problem(seed)
    best = optimum(problem)
    plain = [Cuts("integer"), Cuts("root", max_cuts=1)]
    for pair in PAIRS + product_of(SOLVERS[:2], plain):
        answer = solve(problem.instance, seed=seed % 2, **pair)
        assert (answer.status, answer.objective) == ("infeasible" if best is None else "optimal", best), pair


@pytest.mark.parametrize("seed", range(4))
def test_all_pairs_agree_beyond_enumeration(seed):
    """Problems that need cuts, fixing and branching."""
    recipe = RandomCity(25, 35, seed, reach=0.35) if seed % 2 else RandomCover(25, 70, 0.15, seed)
    answers = [solve(recipe.instance(), alpha=0.95, gamma=2, **pair) for pair in FEWER]
    assert {(answer.status, answer.objective) for answer in answers} == {("optimal", answers[0].objective)}


@on_fewer_pairs
def test_cost_never_falls_as_gamma_or_alpha_rises(pair):
    """An infeasible setting counts as infinitely dear."""
    for seed in range(3):
        rng = np.random.default_rng(seed)
        p = rng.uniform(0, 0.4, (4, 8))
        instance = Instance.from_matrices(p, rng.uniform(0, 0.4, p.shape), cost=rng.integers(1, 9, 8))
        costs = np.array(
            [
                [solve(instance, alpha=alpha, gamma=gamma, **pair).objective or np.inf for gamma in range(4)]
                for alpha in (0.7, 0.9, 0.99, 1)
            ]
        )
        assert (costs[1:] >= costs[:-1]).all()
        assert (costs[:, 1:] >= costs[:, :-1]).all()
        assert costs[0, 0] < costs[2, 3]


def test_an_infeasible_problem_names_its_rows(pair):
    """With the best that each can reach."""
    answer = solve(load_instance(SMALL / "unreachable.csv"), alpha=0.95, gamma=1, **pair)
    assert [(short.row, round(short.coverage, 9)) for short in answer.shortfalls] == [("Hillside", 0.84)]
    assert "row 'Hillside' reaches 0.84 and needs 0.95" in answer.message


@pytest.mark.parametrize("scale", [1e-12, 1e-7, 1e10])
@on_fewer_pairs
def test_the_unit_of_cost_does_not_matter(pair, scale):
    """Costs below the solvers' tolerances would make any cover look optimal."""
    city = RandomCity(12, 25, reach=0.45).instance()
    scaled = Instance.from_pairs(city.row, city.column, city.p, city.deviation, cost=city.cost * scale)
    answer = solve(scaled, **pair)
    assert answer.status == "optimal"
    assert answer.objective / scale == pytest.approx(solve(city).objective, rel=1e-9)
    assert answer.trace[-1].objective / answer.objective == pytest.approx(1, rel=1e-9)


def test_small_differences_between_large_costs_count(pair):
    """Scaling such costs down would hide the differences below the solvers' tolerances."""
    base = 1e8 if "gurobi" in name_of(pair["solver"]) else 1e10  # Gurobi resolves 1e-10 of the objective.
    for seed in (2, 5, 8, 11, 14):
        instance = random_problem(seed).instance
        problem = Problem.of(replace(instance, cost=instance.cost + base))
        assert solve(problem.instance, **pair).objective == optimum(problem)


def test_equal_near_misses_need_few_cuts(pair):
    """Each of the 142,506 sets of five misses by 9e-8."""
    instance = Instance.from_matrices([[0.5] * 30 + [0]], cost=[1] * 30 + [7])
    answer = solve(instance, alpha=0.96875001, gamma=0, time_limit=20, **pair)
    assert (answer.status, answer.objective) == ("optimal", 6)
    assert (answer.effects.cuts_near_miss or 0) < 10


def test_extreme_alphas(pair):
    """A demand below the tie tolerance needs no column, and a slightly larger one needs one."""
    instance = Instance.from_matrices([[0.5, 0.9]], 0.05, cost=[3, 2])
    assert [solve(instance, alpha=alpha, **pair).objective for alpha in (1e-12, 1e-7)] == [0, 2]


def test_the_edge_of_the_tie_rule(pair):
    """The last float that covers, and the first that does not."""
    edge = (1 - 0.9) * (1 + 1e-9)
    for p, objective in ((edge, 1), (np.nextafter(edge, 1), 5)):
        answer = solve(Instance.from_matrices([[p, 0.01]], cost=[1, 5]), alpha=0.9, **pair)
        assert (answer.status, answer.objective) == ("optimal", objective)


@on_fewer_pairs
def test_the_trace_ends_at_the_answer(pair):
    """It only improves, and never shows a near miss as a solution or a bound above the optimum."""
    for name, alpha in ((SMALL / "near_miss_pair.csv", 0.99), ("city30", 0.9)):
        answer = solve(load_instance(name), alpha=alpha, gamma=1, **pair)
        objectives = [point.objective for point in answer.trace if point.objective is not None]
        bounds = [point.bound for point in answer.trace if point.bound is not None]
        assert objectives == sorted(objectives, reverse=True)
        assert bounds == sorted(bounds)
        assert objectives[-1] == answer.objective == pytest.approx(bounds[-1])
        assert answer.trace[-1].seconds <= answer.total_seconds


@pytest.mark.parametrize("name", ORLIB_OPTIMA)
def test_published_or_library_optima(name, data_file):
    """Classical set covering is the case without uncertainty. The pairs take turns."""
    instance = load_instance(data_file(f"{name}.txt"), "none")
    for pair in FEWER[list(ORLIB_OPTIMA).index(name) % 3 :: 3]:
        answer = solve(instance, **pair)
        assert (answer.status, answer.objective) == ("optimal", ORLIB_OPTIMA[name]), pair


@pytest.mark.parametrize("formulation", FORMULATIONS[:4])
@pytest.mark.parametrize(("name", "alpha", "best"), [("scp41u", 0.9, 892), ("scp42u", 0.95, 1173)])
def test_first_cases_of_the_speed_suite(name, alpha, best, formulation, data_file):
    """Known optima at real size, on SCIP."""
    answer = solve(load_instance(data_file(f"{name}.csv")), alpha=alpha, gamma=1, formulation=formulation)
    assert (answer.status, answer.objective) == ("optimal", best)
