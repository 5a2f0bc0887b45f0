import itertools
from dataclasses import replace

import numpy as np
import pytest

from ruscp_bench.planning import alpha_for_budget, verify
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources import RandomCity, RandomCover

QUICK = {"formulation": "compact", "samples": 0}


@pytest.mark.parametrize("seed", range(4))
def test_highest_alpha_agrees_with_enumeration(seed):
    """No affordable set that meets the side conditions reaches the next multiple of the precision."""
    cover = RandomCover(4, 6, 0.7, seed, p_max=0.6, deviation_max=0.3, cost_max=9).instance()
    budget = cover.cost.sum() * 0.65
    table = alpha_for_budget(cover, budget, [0, 1], precision=0.001, require=["1"], forbid=["2"], **QUICK)
    sets = [("1", *rest) for size in range(5) for rest in itertools.combinations("3456", size)]
    affordable = [chosen for chosen in sets if sum(cover.cost[int(j) - 1] for j in chosen) <= budget]

    for line in table.itertuples():
        reached = {
            chosen: verify(cover, chosen, gamma=line.gamma)["worst_case"].min() for chosen in affordable
        }
        assert line.alpha == line.alpha_bound == pytest.approx(np.floor(max(reached.values()) * 1000) / 1000)
        assert reached[line.columns] >= line.alpha


@pytest.mark.parametrize(("budget", "alpha"), [(0.1, 0.9), (0.3, 0.99), (5, 1)])
def test_ties_count(budget, alpha):
    """A coverage of exactly 0.9, costs that sum to exactly the budget, and certainty are all reached."""
    instance = Instance.from_matrices([[0.1, 0.1, 0]], cost=[0.1, 0.2, 5])

    assert list(alpha_for_budget(instance, budget, [0], **QUICK)["alpha"]) == [alpha]


def test_nothing_reached():
    """Too small a budget and an unreachable place each give a reason, and no alpha."""
    poor = alpha_for_budget(Instance.from_matrices([[0.1]]), 0.5, [0], **QUICK).iloc[0]
    remote = alpha_for_budget(Instance.from_matrices([[0.1], [1]]), 9, [0], **QUICK).iloc[0]

    assert (poor["status"], remote["status"]) == ("infeasible", "infeasible")
    assert np.isnan([poor["alpha"], remote["alpha"]]).all()
    assert "a budget of 0.5" in poor["message"]
    assert "'2'; uncoverable=skip" in remote["message"]


def test_skipped_rows_do_not_grow_with_alpha():
    """Otherwise alpha = 1 would skip every row, and cost nothing."""
    instance = Instance.from_matrices([[0.05], [0.02], [0.5]])
    line = alpha_for_budget(instance, 1, [0], uncoverable="skip", **QUICK).iloc[0]

    assert (line["alpha"], line["skipped"], line["cost"]) == (0.95, ("3",), 1)


def test_unfinished_solve_rules_nothing_out():
    """A solve that ran out of time is not taken for proof that the budget is too small."""
    line = alpha_for_budget(RandomCity().instance(), 5000, [1], time_limit=1e-6, precision=0.1, **QUICK).iloc[
        0
    ]

    assert (line["status"], line["alpha_bound"]) == ("time_limit", 0.9)


def test_rows_that_all_have_their_own_alpha():
    """There is then no alpha to raise."""
    with pytest.raises(InputError, match="its own alpha"):
        alpha_for_budget(replace(Instance.from_matrices([[0.1]]), alpha=np.array([0.5])), 1)
