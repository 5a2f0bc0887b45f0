"""What a fixed budget buys if every row must be covered: the highest alpha at each gamma."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from ruscp_bench.formulations import Formulation
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.planner import Planner, as_table, checked_settings, has_plan
from ruscp_bench.problem import InputError, Instance, Problem
from ruscp_bench.problem.arrays import Bools
from ruscp_bench.problem.coverage import coverage
from ruscp_bench.problem.parameters import check_number
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.problem.spending import within_budget
from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.solvers import Solver
from ruscp_bench.sources.notices import some

DEFAULT_PRECISION = 1e-4


def alpha_for_budget(
    instance: Instance,
    budget: float,
    gammas: Iterable[int] = (0, 1, 2, 3),
    *,
    precision: float = DEFAULT_PRECISION,
    solver: str | Solver = "scip",
    formulation: str | Formulation = DEFAULT_FORMULATION,
    time_limit: float = math.inf,
    samples: int = 10_000,
    seed: int = 0,
    require: Sequence[str] = (),
    forbid: Sequence[str] = (),
    uncoverable: str = "infeasible",
    skip_alpha: float = DEFAULT_ALPHA,
) -> pd.DataFrame:
    """For each gamma, find by bisection the highest alpha whose cheapest plan costs at most `budget`.

    Parameters
    ----------
    instance, gammas, solver, formulation, time_limit, samples, seed, require, forbid, uncoverable
        As for `price_of_robustness`. `time_limit` holds for each solve.
    budget
        The most that a plan may cost, with its required columns.
    precision
        The alphas that are tried are the multiples of this, and 1.
    skip_alpha
        With ``uncoverable="skip"``, the rows that no plan covers at this alpha are skipped at every alpha.
        Otherwise a higher alpha would skip more rows, and seem cheaper.

    Returns
    -------
    A line per gamma, with the columns of `price_of_robustness` but for `premium`. `alpha` is the one reached.
    `alpha_bound` is the highest that is not ruled out, which is more only where a solve did not finish.
    """
    check_number("budget", budget, 0)
    check_number("precision", precision, 1e-6, 0.5)
    if not np.isnan(instance.alpha).any():
        raise InputError(f"budget: every row of {instance.name} has its own alpha, so there is none to raise")
    planner = Planner(solver, formulation, time_limit, samples, seed)
    alphas = np.minimum(np.round(precision * np.arange(math.ceil(1 / precision - 1e-9) + 1), 12), 1).tolist()
    lines, bounds = [], []
    for _, gamma in checked_settings(instance, [skip_alpha], list(gammas)):
        wanted = with_skipped_rows_fixed(Plan(instance, (), skip_alpha, gamma, require, forbid, uncoverable))
        line, bound = _bisect(planner, wanted, float(budget), alphas)
        lines.append(line)
        bounds.append(bound)
        if line["status"] == "interrupted":
            break
    table = as_table(lines)
    table.insert(1, "alpha_bound", bounds)
    return table


def with_skipped_rows_fixed(plan: Plan) -> Plan:
    """Give the skipped rows the plan's alpha as their own, so that they stay skipped when it changes."""
    own = np.where(plan.problem.skipped, plan.problem.alpha, plan.instance.alpha)
    return replace(plan, instance=replace(plan.instance, alpha=own))


def _bisect(
    planner: Planner, wanted: Plan, budget: float, alphas: list[float]
) -> tuple[dict[str, object], float]:
    """The line of the highest affordable alpha, and the highest not ruled out. `alphas` begins with 0."""
    reached, found, unfinished = 0, None, None
    highest = bound = _last_met(wanted, ~wanted.problem.forbidden, alphas)
    while reached < highest:
        middle = (reached + highest + 1) // 2
        answer = planner.solve(replace(wanted, alpha=alphas[middle]))
        chosen = replace(wanted, columns=answer.columns).chosen
        if has_plan(answer) and within_budget(wanted.instance.cost[chosen], budget):
            # A plan often reaches more than it was asked for, and is the cheapest up to there too.
            met = _last_met(wanted, chosen, alphas)
            reached, found = max(middle, met), answer
        else:
            highest = middle - 1
            if answer.status in ("optimal", "infeasible") or (answer.bound or 0) > budget:
                bound = highest
            else:
                unfinished = answer
        if answer.status not in ("optimal", "infeasible", "time_limit"):
            unfinished = answer
            break
    if found is None:
        found = Answer("infeasible", message=_why_nothing(wanted, budget, alphas))
    if unfinished and (bound > reached or unfinished.status != "time_limit"):
        cause = f"a solve ended with {unfinished.status}, so alpha up to {alphas[bound]:g} is not ruled out"
        found = replace(found, status=unfinished.status, message=unfinished.message or cause)
    line = planner.line(replace(wanted, alpha=alphas[reached]) if reached else wanted, found)
    return line | {"alpha": alphas[reached] or math.nan}, alphas[max(bound, reached)] or math.nan


def _last_met(wanted: Plan, chosen: Bools, alphas: list[float]) -> int:
    """The index of the highest alpha at which the `chosen` columns cover every row without its own."""
    free = np.isnan(wanted.instance.alpha)
    if not free.any():
        return 0
    weakest = coverage(wanted.problem, chosen).worst_case[free].min()
    # The check has the last word, since it lets a tie pass.
    k = min(bisect_right(alphas, weakest), len(alphas) - 1)
    while (
        k and not coverage(Problem.of(wanted.instance, alphas[k], wanted.gamma), chosen).covered[free].all()
    ):
        k -= 1
    return k


def _why_nothing(wanted: Plan, budget: float, alphas: list[float]) -> str:
    if not np.isnan(wanted.instance.alpha).any():
        return f"every row is skipped at alpha={wanted.alpha:g}, or has its own alpha"
    weakest = replace(wanted, alpha=alphas[1])
    if (lost := ~weakest.best_coverage.covered & ~wanted.problem.skipped).any():
        names = some(list(compress(wanted.instance.rows, lost)))
        return f"no budget is enough for {names}; uncoverable=skip plans for the rest"
    return f"a budget of {budget:.10g} does not reach even alpha={alphas[1]:g} for every row"
