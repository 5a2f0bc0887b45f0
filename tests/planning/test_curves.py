from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from ruscp_bench import planning
from ruscp_bench.planning.planner import Planner
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.runs.answer import Answer

P = [[0.05, 1, 1, 0.3], [1, 0.05, 1, 0.2], [1, 0.3, 0.2, 1], [0.2, 1, 0.08, 1], [1, 1, 1, 0.5]]
TOWN = Instance.from_matrices(P, 0.04, cost=[3, 4, 2, 5], weight=[10, 20, 5, 40, 25])


def best_share(budget, gamma):
    plans = (plan for size in range(5) for plan in combinations(range(4), size))
    tables = (
        planning.verify(TOWN, [j + 1 for j in plan], gamma=gamma)
        for plan in plans
        if TOWN.cost[list(plan)].sum() <= budget
    )
    return max(table["weight"][table["covered"]].sum() for table in tables) / 100


def test_default_budgets_end_at_the_most_that_can_be_covered():
    """The last row cannot be covered. Every line agrees with enumeration."""
    table = planning.tradeoff(TOWN, gammas=[0, 1], formulation="compact")

    assert table["budget"].tolist() == [*range(10)] * 2
    assert set(table["status"]) == {"optimal"}
    assert table["covered_share"].tolist() == list(map(best_share, table["budget"], table["gamma"]))
    assert table["share_bound"].tolist() == table["covered_share"].tolist()
    assert table.groupby("gamma")["covered_share"].last().tolist() == [0.75, 0.75]
    assert set(table["coverable_share"]) == {0.75}


@pytest.mark.parametrize("cost", [[0.1, 0.7], [1 / 3, 1e-17], [0, 0], [1e9, 1]])
def test_the_last_default_budget_buys_the_full_cover(cost):
    """Also where a sum in floats falls short of the exact one."""
    instance = Instance.from_matrices([[0, 1], [1, 0]], cost=cost)
    table = planning.tradeoff(instance, gammas=[0], formulation="compact", require=["1"])

    assert table["budget"].iloc[0] == cost[0]
    assert table["covered_share"].iloc[-1] == 1


def test_a_cheaper_plan_is_carried_forward(monkeypatch):
    """A solve that runs out of time with a worse plan, or with none, does not bend the curve down."""
    solve = Planner.solve

    def hurried(planner, wanted):
        if wanted.budget == 6:
            return replace(solve(planner, replace(wanted, budget=2)), status="time_limit", bound=30)
        return Answer("time_limit") if wanted.budget == 7 else solve(planner, wanted)

    monkeypatch.setattr(Planner, "solve", hurried)
    table = planning.tradeoff(TOWN, [7, 5, 6], [0], formulation="compact")

    assert table["columns"].tolist() == [("1", "3")] * 3
    assert table["status"].tolist() == ["optimal", "time_limit", "time_limit"]
    assert table["share_bound"].tolist() == [0.5, 0.7, 0.75]


def test_no_time_at_all():
    """Without a full cover from the solver, all columns stand in for it."""
    table = planning.tradeoff(TOWN, gammas=[1], time_limit=1e-9)

    assert table["covered_share"].is_monotonic_increasing
    assert (table["cost"] <= table["budget"]).all()
    assert table["covered_share"].iloc[-1] == 0.75


def test_required_columns_beyond_the_budget():
    table = planning.tradeoff(TOWN, [4, 7], [0], require=["4"], forbid=["3"], formulation="compact")

    assert table["status"].tolist() == ["infeasible", "optimal"]
    assert np.isnan(table["covered_share"][0])
    assert table["columns"].tolist() == [(), ("4",)]


@pytest.mark.parametrize("budgets", [[], [1, -1], [float("inf")], 4])
def test_bad_budgets(budgets):
    with pytest.raises(InputError, match="budget"):
        planning.tradeoff(TOWN, budgets)
