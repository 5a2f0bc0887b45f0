"""The budget as one more row, which is added here for every formulation."""

import math
from dataclasses import replace

import numpy as np

from ruscp_bench.formulations.formulation import Formulation
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.model.rows import GRID
from ruscp_bench.problem import InputError, Problem
from ruscp_bench.problem.arrays import Floats
from ruscp_bench.problem.costs import cost_step
from ruscp_bench.problem.spending import Spending, within_budget


def check_budget_support(formulation: Formulation, problem: Problem) -> None:
    """Refuse a formulation that may reason as if every cover were allowed, as a presolve does."""
    # A subclass with a `build` of its own does not inherit the promise.
    kinds = (vars(kind) for kind in type(formulation).__mro__)
    promises = (own.get("supports_budget") for own in kinds if "build" in own or "supports_budget" in own)
    if problem.budget is not None and not next(promises, False):
        raise InputError(
            f"formulation {formulation.name} does not say that it supports a budget. If it keeps every "
            "cover, and gives no start or bound of its own, set supports_budget = True in its class"
        )


def build_model(formulation: Formulation, problem: Problem, clock: Clock, effects: Effects) -> Model:
    """The formulation's model of a reduced problem, with the budget if there is one."""
    model = formulation.build(problem, clock, effects)
    if problem.spending is None:
        return model
    spending = problem.spending if model.origin is None else problem.spending.take(model.origin)

    def guard(y: Floats) -> Rows:
        own = Rows.empty() if model.guard is None else model.guard(y)
        return own if spending.allows(y > 0.5) else Rows.stack([own, _cover_cuts(spending, y)])

    # The sites decide which rows are excused, so the solver branches on them.
    rows = Rows.stack([model.rows, budget_row(spending)])
    return replace(model, rows=rows, guard=guard, branch_first=~spending.excuse)


def budget_row(spending: Spending) -> Rows:
    """``-cost . y >= -budget``, with a side of at most 1. Small integer costs stay multiples of `GRID`."""
    cost, limit = spending.cost, min(spending.budget, 2 * math.fsum(spending.cost))
    if step := cost_step(cost):
        cost, limit = np.rint(cost / step), math.floor(limit / step * (1 + 1e-14))
    on_grid = step and 0 < limit <= 1 / GRID
    scale = 2.0 ** math.ceil(math.log2(limit)) if on_grid else limit or 1.0
    values = np.where(cost > limit * (1 + 1e-14), 2.0, cost / scale)
    return Rows.from_entries(np.zeros(len(cost)), np.arange(len(cost)), -values, [-limit / scale])


def _cover_cuts(spending: Spending, y: Floats) -> Rows:
    """Cuts against the fewest dearest chosen sites that exceed the budget, one for each level of their costs.

    With those above a level chosen, there is no money for as many others that are at least as dear as these.
    """
    cost, chosen, cuts = spending.cost, np.flatnonzero(y > 0.5), []
    chosen = chosen[np.argsort(-cost[chosen], kind="stable")]
    k = next(k for k in range(len(chosen) + 1) if not within_budget(cost[chosen[:k]], spending.budget))
    for first in np.flatnonzero(np.diff(cost[chosen[:k]], prepend=np.inf) < 0):
        above, rest = chosen[:first], chosen[first:k]
        others = np.setdiff1d(np.union1d(rest, np.flatnonzero(cost >= cost[rest[0]])), above)
        release = len(others) - len(rest) + 1  # Without a site from above, the cut allows all others.
        values = np.append(np.ones(len(others)), np.full(len(above), release))
        side = len(rest) - 1 + release * len(above)
        cuts.append(Rows.from_entries(np.zeros(len(values)), np.append(others, above), -values, [-side]))
    return Rows.stack(cuts)
