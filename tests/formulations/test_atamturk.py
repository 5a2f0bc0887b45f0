"""Atamtürk's extended formulation and his chain cuts."""

from itertools import combinations

import numpy as np
import pytest

from ruscp_bench import Instance, solve
from ruscp_bench.formulations import AtamturkCuts, AtamturkExtended, Compact
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Problem
from ruscp_bench.solvers.highs.lp import lp_bound
from ruscp_bench.sources import RandomCity
from tests.enumeration import SOLVERS, random_problem


def built(formulation, problem):
    return formulation.build(problem, Clock(), Effects())


def test_the_two_have_one_lp_bound_above_the_compact_model():
    """Also with equal deviations, for which the extended model leaves constraints out."""
    gains = 0
    for seed in range(30):
        problem = random_problem(seed)
        compact, extended, cuts = (
            lp_bound(built(kind(), problem)) for kind in (Compact, AtamturkExtended, AtamturkCuts)
        )
        if extended is not None:
            assert cuts == pytest.approx(extended, rel=1e-5, abs=1e-9)
            assert extended >= compact - 1e-7
            gains += extended > compact + 1e-3
    assert gains >= 5


@pytest.mark.parametrize("seed", range(5))
def test_the_cut_is_the_most_violated_chain(seed):
    """Against all chains of a row."""
    rng = np.random.default_rng(seed)
    model = built(AtamturkCuts(), Problem.of(Instance.from_matrices([[0.1] * 7], [rng.uniform(0.1, 0.5, 7)])))
    y, zeta, eta, d = model.separator.links
    x = np.concatenate((rng.random(7) * (rng.random(7) < 0.8), rng.random(8) * 0.03))
    chains = [list(chain) for size in range(1, 8) for chain in combinations(range(7), size)]
    worst = max(np.diff(d[c], prepend=0) @ x[y[c]] - x[zeta[c]].sum() - x[eta[0]] for c in chains)

    assert model.separator.violated(x).slack(x).tolist() == pytest.approx([-worst])
    assert model.separator.tighten(x).slack(x).tolist() == pytest.approx([-worst], abs=2**-15)


@pytest.mark.parametrize("solver", SOLVERS)
def test_both_reach_the_optimum_where_cuts_are_needed(solver):
    """And the chains do enter the search."""
    city = {"instance": RandomCity(10, 18, 1, reach=0.5).instance(), "alpha": 0.97, "gamma": 2}
    answers = [solve(**city, solver=solver, formulation=f"atamturk_{kind}") for kind in ("extended", "cuts")]

    assert {(answer.status, answer.objective) for answer in answers} == {("optimal", solve(**city).objective)}
    assert (answers[1].cuts > 0, answers[1].effects.cuts_near_miss) == (True, 0)


def test_a_model_too_large_is_refused_with_its_size():
    """The size is counted without building: this one would take 30 GB. The count is exact."""
    deviation = np.linspace(0.01, 0.5, 30_000)
    answer = solve(Instance.from_matrices([[0.1] * 30_000], [deviation]), formulation="atamturk_extended")
    assert answer.status == "size_limit"
    assert "450,045,001 constraints" in answer.message

    problem = random_problem(3)
    size = len(built(AtamturkExtended(), problem).rows.values)
    assert len(built(AtamturkExtended(size), problem).rows.values) == size
    with pytest.raises(ValueError, match=f"{size} nonzeros"):
        built(AtamturkExtended(size - 1), problem)
