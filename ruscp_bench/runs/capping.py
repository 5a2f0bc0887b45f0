"""Costs that span more than solvers resolve, as when a weight of 1e12 stands for "must be covered"."""

from dataclasses import replace

from ruscp_bench.formulations.budget import build_model
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem.reduction import Reduction
from ruscp_bench.runs.settings import Settings
from ruscp_bench.solvers import Controls
from ruscp_bench.solvers.resolve import solve_until_accepted

#: Beside a cost that is this many times larger, a solver's rounding errors can hide a cost or the optimum.
_WIDE = 1e8


def with_capped_costs(reduction: Reduction, settings: Settings, clock: Clock) -> Reduction:
    """The same optimum, with no cost far above it. Ordinary costs are left as they are, at no effort.

    A rough solve gives some solution. No optimum holds a column that costs twice as much, so such a column
    may as well cost just that.
    """
    while True:
        cost = reduction.reduced.instance.cost
        low, high = cost[cost > 0].min(initial=cost.max()), cost.max()
        if high <= _WIDE * low:
            return reduction
        aside = Clock(clock.remaining())  # The bounds of this solve cannot be trusted, so none is recorded.
        model = build_model(settings.formulation, reduction.reduced, aside, Effects())
        x = solve_until_accepted(settings.solver, model, Controls(settings.seed, gap_limit=0.9), aside).x
        if x is None or 100 * model.objective(x) > high:
            return reduction
        capped = cost.clip(max=2 * max(model.objective(x), low)) * reduction.unit
        instance = replace(reduction.reduced.instance, cost=capped)
        reduction = Reduction.of(reduction.original, replace(reduction.reduced, instance=instance))
