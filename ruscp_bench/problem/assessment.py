"""What a solution is worth, whether it is allowed, and whether a problem has one at all.

Everything that judges an answer asks here. Like `coverage`, this shares no code with the formulations.
"""

import math
from dataclasses import dataclass

import numpy as np

from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.problem.coverage import Shortfall, SkippedRow, coverage, shortfalls
from ruscp_bench.problem.problem import Problem
from ruscp_bench.problem.spending import exact_sum, within_budget

_ROWS_NAMED = 10


@dataclass(frozen=True)
class Fault:
    """Why a set of columns is not allowed, or why none is, and the rows that fall short."""

    cause: str
    shortfalls: tuple[Shortfall, ...] = ()


@dataclass(frozen=True)
class Assessment:
    """A set of columns as a solution: the result columns of these names, and its fault, if any."""

    objective: float
    cost: float
    covered_share: float
    min_coverage: float
    fault: Fault | None


def objective_terms(problem: Problem) -> Floats:
    """The numbers that the objective sums: the columns' costs or, with a budget, the rows' weights."""
    return problem.instance.cost if problem.budget is None else problem.instance.weight


def assess(problem: Problem, chosen: Bools) -> Assessment:
    """Judge the `chosen` columns on the user's own probabilities, costs and weights."""
    instance, budget, covering, fault = problem.instance, problem.budget, coverage(problem, chosen), None
    costs, uncovered = instance.cost[chosen], math.fsum(instance.weight[~covering.covered])
    cost = math.fsum(costs) if budget is None else float(exact_sum(costs))
    if len(wrong := np.flatnonzero(np.where(chosen, problem.forbidden, problem.required))):
        fault = Fault(f"it breaks require or forbid at column {instance.columns[wrong[0]]!r}")
    elif budget is not None and not within_budget(costs, budget):
        fault = Fault(f"it costs {cost!r}, and the budget is {budget!r}")
    elif budget is None and not (covering.covered | problem.skipped).all():
        fault = Fault(_listed(short := shortfalls(problem, chosen)), short)
    share = math.fsum(instance.weight[covering.covered]) / math.fsum(instance.weight) if uncovered else 1.0
    weakest = float(covering.worst_case[~problem.skipped].min(initial=1))
    return Assessment(cost if budget is None else uncovered, cost, share, weakest, fault)


def infeasibility(problem: Problem) -> Fault | None:
    """Why no plan is allowed: the required columns exceed the budget, or all columns together fail a row."""
    if problem.budget is not None:
        if within_budget(costs := problem.instance.cost[problem.required], problem.budget):
            return None
        return Fault(
            f"No plan exists. The required columns alone cost {float(exact_sum(costs)):.15g}, which is more "
            f"than budget={problem.budget:.15g}."
        )
    if not (short := shortfalls(problem, ~problem.forbidden)):
        return None
    return Fault(
        f"No cover exists. With every {'allowed ' * bool(problem.forbid)}column chosen, {_listed(short)}. "
        "uncoverable=skip solves for the other rows, and budget=AMOUNT covers the most for that cost.",
        short,
    )


def skipped_rows(problem: Problem, chosen: Bools | None) -> tuple[SkippedRow, ...]:
    """Each row that was left out, weakest first, with the coverage that it could get and does get."""
    if not problem.skipped.any():
        return ()
    best = coverage(problem, ~problem.forbidden).worst_case
    got = None if chosen is None else coverage(problem, chosen).worst_case
    return tuple(
        SkippedRow(
            problem.instance.rows[i],
            float(problem.alpha[i]),
            float(best[i]),
            None if got is None else float(got[i]),
        )
        for i in sorted(np.flatnonzero(problem.skipped), key=best.__getitem__)
    )


def _listed(short: tuple[Shortfall, ...]) -> str:
    named, others = "; ".join(map(str, short[:_ROWS_NAMED])), len(short) - _ROWS_NAMED
    return named if others <= 0 else f"{named}; and {others} more rows fall short"
