"""The most coverage for a budget, against enumeration in rational arithmetic."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import ClassVar

import numpy as np
import pytest

from ruscp_bench import InputError, Instance, load_instance, load_runs, record, solve
from ruscp_bench.cli.main import main
from ruscp_bench.formulations import Compact, CompactStrong, CutsStrong
from ruscp_bench.formulations.budget import _cover_cuts
from ruscp_bench.problem import Problem
from ruscp_bench.problem.spending import Spending
from ruscp_bench.runs.enumeration import near_tie_instance, random_instance
from ruscp_bench.runs.validation import validated
from ruscp_bench.solvers import Gurobi, Scip
from tests.enumeration import FORMULATIONS, SOLVERS, all_sets, covers_by_row

METHODS = [(solver, name) for solver in SOLVERS for name in FORMULATIONS]
METHODS += [(kind(lazy="resolve"), name) for kind in (Scip, Gurobi) for name in ("cuts", "cuts_strong")]
METHODS += [("scip", kind(start=False, effort=0)) for kind in (CutsStrong, CompactStrong)]
METHODS += [("scip", CutsStrong(effort=1e-6)), ("scip", CutsStrong(hull=False, counting=False, clip=True))]
each_method = pytest.mark.parametrize(("solver", "formulation"), METHODS)


def exact(numbers):
    return np.array([Fraction(repr(float(number))) for number in numbers])


@cache
def case(seed):
    """An instance with weights, its keys, and for each allowed set its cost and its uncovered weight."""
    rng = np.random.default_rng(seed)
    instance = (near_tie_instance if seed % 4 == 0 else random_instance)(seed, 6, 7)
    cost = [instance.cost, rng.choice([0, 0.1, 0.2, 0.3], 7), rng.random(7), 1e9 + instance.cost][
        seed // 4 % 4
    ]
    instance = replace(instance, cost=cost, weight=rng.choice([0, 1, 1, 2.5, 7, 300], 6))
    sets, require, forbid = all_sets(7), rng.permutation(7)[: seed % 5 // 4], [6] * (seed % 3 == 0)
    forbid = [j for j in forbid if j not in require]
    spent = sets @ exact(cost)
    # What some set costs exactly, or a hair less; nothing; or more than everything.
    budget = float(rng.choice(spent[sets.sum(axis=1) <= 4])) * rng.choice([1, 1, 1 - 1e-9])
    budget = {3: 0, 6: 1e15}.get(seed % 11, budget)
    allowed = (spent <= exact([budget])[0]) & sets[:, require].all(axis=1) & ~sets[:, forbid].any(axis=1)
    uncovered = ~covers_by_row(Problem.of(instance)) @ instance.weight
    plans = {tuple(np.flatnonzero(sets[k])): (float(spent[k]), uncovered[k]) for k in np.flatnonzero(allowed)}
    return instance, {"budget": budget, "require": list(require), "forbid": forbid}, plans


def check_case(seed, **method):
    instance, keys, plans = case(seed)
    answer = solve(instance, seed=seed % 2, **keys, **method)
    if not plans:
        assert (answer.status, "required columns alone cost" in answer.message) == ("infeasible", True)
        return
    best, plan = min(uncovered for _, uncovered in plans.values()), tuple(map(int, answer.columns))
    assert (answer.status, answer.objective, answer.gap) == ("optimal", best, 0), seed
    assert plans[plan] == (answer.cost, best)
    assert answer.covered_share == pytest.approx(1 - best / (instance.weight.sum() or 1))
    for j in set(plan) - set(keys["require"]):
        assert plans[tuple(k for k in plan if k != j)][1] > best, seed


@each_method
def test_every_method_agrees_with_enumeration(solver, formulation):
    """With near ties in coverage and in cost, zeros, uncoverable rows, and side conditions."""
    for seed in range(32):
        check_case(seed, solver=solver, formulation=formulation)


def test_the_cases_reach_the_edges():
    """No plan at all, nothing but the empty plan, and nothing left uncovered."""
    plans = [case(seed)[2] for seed in range(32)]
    assert any(not found for found in plans)
    assert any(list(found) == [()] for found in plans)
    assert any(uncovered == 0 for found in plans for _, uncovered in found.values())


@each_method
def test_the_budget_is_exact(solver, formulation):
    """Decimals add up as typed, and an excess far below any tolerance counts."""
    for cost, uncovered in (([0.1, 0.2], 0), ([0.1, 0.2000000000000001], 1)):
        instance = Instance.from_matrices([[0, 1], [1, 0]], cost=cost)
        answer = solve(instance, budget=0.3, solver=solver, formulation=formulation)
        assert (answer.status, answer.objective) == ("optimal", uncovered)
        assert answer.cost <= 0.3


@pytest.mark.parametrize(
    "keys", [{}, {"threads": 2}, {"solver": "highs"}, {"formulation": "compact_strong"}], ids=str
)
def test_a_known_optimum_beyond_enumeration(keys):
    """It takes cuts and branching."""
    answer = solve(load_instance("city30"), budget=579, **keys)
    assert (answer.status, answer.objective) == ("optimal", 8)


def test_no_time_still_gives_a_plan_and_a_valid_bound():
    """The search starts before the LP does."""
    answer = solve(load_instance("city90"), budget=678, time_limit=1e-9)
    assert (answer.status, answer.verified) == ("time_limit", True)
    assert answer.bound <= 9 <= answer.objective < 45


def test_the_check_refuses_a_plan_over_its_budget():
    """It does not rely on the row that the solver saw."""
    problem = Problem.of(Instance.from_matrices([[0, 0]], cost=[1, 1e-12]), budget=1)
    answer = validated(problem, "optimal", np.array([True, True]), 0, 0)
    assert (answer.status, "the budget is 1.0" in answer.message) == ("invalid", True)


def test_budget_and_weights_are_in_the_hash_only_with_a_budget():
    """The order of the rows does not count."""
    plain = Instance.from_matrices([[0, 1], [1, 0]])
    weighted = replace(plain, weight=np.array([1.0, 2.0]))
    problems = [Problem.of(one, budget=budget) for budget in (None, 1, 2) for one in (plain, weighted)]
    hashes = [problem.content_hash for problem in problems]
    assert (hashes[0], len(set(hashes))) == (hashes[1], 5)
    assert Problem.of(weighted, budget=1.0).permuted(3).content_hash == hashes[3]


@pytest.mark.parametrize("weight", [-1, np.nan])
def test_a_bad_weight_is_named(weight):
    """With its row."""
    with pytest.raises(InputError, match="row '2': weight must"):
        Instance.from_matrices([[0], [0]], weight=[1, weight])


@pytest.mark.parametrize("budget", [-1, "4", True, np.nan])
def test_a_bad_budget_is_named(budget):
    """By its key."""
    with pytest.raises(InputError, match="budget must be a number"):
        solve(load_instance("example"), budget=budget)


@dataclass(frozen=True)
class Inherited(Compact):
    name: ClassVar[str] = "inherited"

    def build(self, problem, clock, effects):
        return super().build(problem, clock, effects)


def test_a_plug_in_must_say_that_it_supports_a_budget(tmp_path):
    """Its base class cannot say so for it. Nothing is stored for a refusal."""
    with pytest.raises(InputError, match="formulation inherited does not say"):
        record("example", tmp_path, budget=1, formulation=Inherited())
    assert not list(tmp_path.iterdir())
    check_case(1, formulation=type("Willing", (Inherited,), {"supports_budget": True})())


def test_the_command_stores_the_budget_the_cost_and_the_share(tmp_path):
    """A covering run has the last two as well."""
    assert main(["-m", "instance=city30", "budget=309,null", f"results_dir={tmp_path}"]) == 0
    limited, full = load_runs(tmp_path).sort_values("budget").itertuples()
    assert (limited.budget, limited.objective, limited.cost <= 309) == (309, 29, True)
    assert limited.covered_share == pytest.approx(1 - 29 / limited.n_rows)
    assert (full.cost, full.covered_share) == (full.objective, 1)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_an_exported_model_has_the_same_optimum(tmp_path, suffix):
    """Its table of variables lists the sites only."""
    import pyscipopt

    out = tmp_path / f"model.{suffix}"
    assert main(["export", "instance=city30", "budget=309", "formulation=compact_strong", f"out={out}"]) == 0
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(out))
    scip.optimize()
    assert scip.getObjVal() == pytest.approx(29)
    assert "\nu" not in (tmp_path / "model.variables.csv").read_text()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("formulation", ["compact", "cuts_strong"])
def test_a_huge_term_does_not_hide_the_small_ones(solver, formulation):
    """As a weight or as a cost. Solvers would confuse the small ones, or report a wrong bound."""
    method = {"solver": solver, "formulation": formulation}
    for small, huge in ((1e-9, 1e12), (1e-3, 1e9), (1.1, 1e12)):
        weight = [2 * small, 2 * small, 3.5 * small, huge]
        plan = solve(
            Instance.from_matrices(1 - np.eye(4), cost=[2, 2, 3, 1], weight=weight), budget=5, **method
        )
        cover = solve(Instance.from_matrices([[0, 1, 0, 1], [1, 0, 0, 0]], cost=weight), **method)
        assert {(answer.status, answer.objective) for answer in (plan, cover)} == {("optimal", 3.5 * small)}


def test_one_dear_site_among_many_equal_ones_needs_few_solves():
    """Each of the 125,970 plans with the dear site and eight others is over budget by 1."""
    instance = Instance.from_matrices(1 - np.eye(21), cost=[200_001] + [100_000] * 20, weight=[3] + [1] * 20)
    answer = solve(instance, budget=1e6, formulation="compact", time_limit=20)
    assert (answer.status, answer.objective, 1 < answer.solves < 5) == ("optimal", 13, True)


def test_the_cuts_against_a_dear_plan_keep_every_affordable_one():
    """Against enumeration, with several levels of cost."""
    spending, sets = Spending(10.0, np.array([5, 5, 3, 2, 2, 2, 1, 0.0]), np.zeros(8, bool)), all_sets(8)
    affordable = sets[sets @ spending.cost <= 10]
    for chosen in sets[sets @ spending.cost > 10]:
        for indices, values, rhs in _cover_cuts(spending, chosen):
            assert (
                chosen[indices] @ np.array(values) < rhs <= (affordable[:, indices] @ np.array(values)).min()
            )
