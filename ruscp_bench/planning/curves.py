"""The most coverage for each budget: a curve of the share covered, for each gamma."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress

import pandas as pd
from matplotlib.ticker import MaxNLocator

from ruscp_bench.formulations import Formulation
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.planner import Planner, checked_settings, has_plan, with_progress
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Floats
from ruscp_bench.problem.parameters import check_number
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.problem.reduction import without_idle_columns
from ruscp_bench.problem.spending import exact_sum, within_budget
from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.solvers import Solver

_TYPES: dict[str, type | str] = {
    "gamma": int,
    "budget": float,
    "status": object,
    **dict.fromkeys(("cost", "covered_share", "share_bound", "coverable_share"), float),
    "sites": "Int64",
    "columns": object,
    "message": object,
}


def tradeoff(
    instance: Instance,
    budgets: Iterable[float] | None = None,
    gammas: Iterable[int] = (0, 1, 2),
    *,
    alpha: float = DEFAULT_ALPHA,
    solver: str | Solver = "scip",
    formulation: str | Formulation = DEFAULT_FORMULATION,
    time_limit: float = math.inf,
    require: Sequence[str] = (),
    forbid: Sequence[str] = (),
) -> pd.DataFrame:
    """Cover the most weight for every budget and gamma, each within `time_limit`.

    Each line gets the best of all the plans found that its budget allows, so more money never covers less.

    Parameters
    ----------
    instance, alpha, solver, formulation, time_limit, require, forbid
        As for `solve`.
    budgets, gammas
        The values to try, in every combination. By default, about ten budgets run from the cost of the
        required columns to that of covering every row that can be covered.

    Returns
    -------
    A line per setting: `gamma`, `budget`, `status`, the plan's `cost` and `covered_share` of the weight, the
    `share_bound` that no plan within the budget exceeds, the `coverable_share` at any cost, the number of
    `sites`, the chosen `columns` and a `message`. Ctrl-C ends the table early, with a line of status
    `interrupted`; while the default budgets are being chosen, it raises `KeyboardInterrupt`.
    """
    planner = Planner(solver, formulation, time_limit, samples=0, seed=0)
    wanted, covers = [], []
    for _, gamma in checked_settings(instance, [alpha], list(gammas)):
        wanted.append(Plan(instance, (), alpha, gamma, require, forbid))
        if budgets is None:
            covers.append(_full_cover(planner, wanted[-1]))
    required = wanted[0].problem.required
    amounts = _spread(instance.cost[required], covers) if budgets is None else _checked(budgets)
    answers: dict[Plan, Answer] = {}
    for setting in with_progress([replace(plan, budget=budget) for plan in wanted for budget in amounts]):
        answers[setting] = planner.solve(setting)
        if answers[setting].status == "interrupted":
            break
    found = [tuple(compress(instance.columns, required)), *(tuple(cover.columns) for cover in covers)]
    found += [answer.columns for answer in answers.values() if has_plan(answer)]
    ranked = {plan.gamma: _ranked(replace(plan, budget=amounts[-1]), found) for plan in wanted}
    lines = [_line(setting, answer, ranked[setting.gamma]) for setting, answer in answers.items()]
    return pd.DataFrame(lines, columns=list(_TYPES)).astype(_TYPES)


def _checked(budgets: Iterable[float]) -> list[float]:
    if not isinstance(budgets, Iterable) or not (budgets := list(budgets)):
        raise InputError("budget needs a list of at least one value")
    for budget in budgets:
        check_number("budget", budget, 0)
    return sorted(set(map(float, budgets)))


def _full_cover(planner: Planner, wanted: Plan) -> Plan:
    """The cheapest plan found that covers every row that any plan covers."""
    answer = planner.solve(replace(wanted, uncoverable="skip"))
    if answer.status == "interrupted":
        raise KeyboardInterrupt
    allowed = tuple(compress(wanted.instance.columns, ~wanted.problem.forbidden))
    return _trimmed(replace(wanted, columns=answer.columns if has_plan(answer) else allowed))


def _trimmed(plan: Plan) -> Plan:
    needed = without_idle_columns(plan.problem, plan.chosen)
    return replace(plan, columns=tuple(compress(plan.instance.columns, needed)))


def _spread(required_costs: Floats, covers: list[Plan]) -> list[float]:
    """The budgets for the required columns and for each full cover, and round ones in between."""
    costs = covers[0].instance.cost
    ends = [_least_budget(required_costs), *(_least_budget(costs[cover.chosen]) for cover in covers)]
    ticks = MaxNLocator(10, integer=not (costs % 1).any()).tick_values(min(ends), max(ends))
    rounded = (float(f"{tick:.12g}") for tick in ticks)
    return sorted({*ends, *(budget for budget in rounded if min(ends) < budget < max(ends))})


def _least_budget(costs: Floats) -> float:
    nearest = float(exact_sum(costs))
    return nearest if within_budget(costs, nearest) else math.nextafter(nearest, math.inf)


def _ranked(wanted: Plan, found: list[tuple[object, ...]]) -> list[Plan]:
    """The plans of every budget and gamma, judged at this gamma: most coverage first, and then least cost."""
    plans = [_trimmed(replace(wanted, columns=columns)) for columns in dict.fromkeys(found)]
    return sorted(plans, key=lambda plan: (plan.assessment.objective, plan.cost))


def _line(wanted: Plan, answer: Answer, ranked: list[Plan]) -> dict[str, object]:
    assert wanted.budget is not None
    line: dict[str, object] = {"gamma": wanted.gamma, "budget": wanted.budget, "columns": ()}
    line |= {"status": answer.status, "message": answer.message}
    line["coverable_share"] = (ideal := ranked[0].best_assessment).covered_share
    near = (replace(plan, budget=wanted.budget) for plan in ranked if plan.cost <= wanted.budget)
    if (best := next((plan for plan in near if not plan.assessment.fault), None)) is None:
        return line
    columns, found = tuple(best.columns), best.assessment
    line |= {"cost": found.cost, "covered_share": found.covered_share}
    line |= {"sites": len(columns), "columns": columns}
    bound = max(ideal.objective, (answer.bound or 0) if answer.status != "invalid" else 0)
    if found.objective > bound:
        return line | {"share_bound": 1 - bound / math.fsum(wanted.instance.weight)}
    status = "optimal" if answer.status == "time_limit" else answer.status
    return line | {"share_bound": found.covered_share, "status": status}
