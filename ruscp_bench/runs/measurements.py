"""What an answer tells beside its solution: the times, the effort, the model's size and the trace."""

import copy
from dataclasses import replace

from ruscp_bench.model import Effects, Model, TracePoint
from ruscp_bench.model.clock import highest
from ruscp_bench.problem.reduction import Reduction
from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.stopwatch import Stopwatch
from ruscp_bench.solvers import Outcome

#: What an answer takes over from the solver's outcome.
_EFFORT = ("callback_seconds", "nodes", "cuts", "callbacks", "lp_iterations", "work", "solves")


def with_measurements(
    answer: Answer,
    reduction: Reduction,
    model: Model,
    outcome: Outcome,
    effects: Effects,
    watch: Stopwatch,
    built: float,
) -> Answer:
    """The answer with what was measured on the way to it. `built` is when the formulation was done."""
    effects = copy.deepcopy(effects)  # The separator would go on counting for the LP bound.
    if model.guard is not None:
        effects.add("cuts_near_miss", outcome.guard_cuts)
    root_bound = highest(outcome.root_bound, effects.presearch_bound)
    effects.start_objective = reduction.objective(effects.start_objective)
    effects.presearch_bound = reduction.objective(effects.presearch_bound)
    build_seconds = built + outcome.load_seconds
    return replace(
        answer,
        **{name: getattr(outcome, name) for name in _EFFORT},
        model_variables=model.n_variables,
        model_constraints=len(model.rows),
        model_nonzeros=len(model.rows.values),
        message=answer.message or outcome.message,
        total_seconds=watch.total_seconds,
        build_seconds=build_seconds,
        solve_seconds=watch.total_seconds - build_seconds,
        cpu_seconds=watch.cpu_seconds,
        waiting_seconds=watch.waiting_seconds,
        root_bound=reduction.objective(root_bound),
        trace=tuple(in_users_unit(point, reduction) for point in watch.clock.trace),
        effects=effects,
    )


def in_users_unit(point: TracePoint, reduction: Reduction) -> TracePoint:
    return TracePoint(point.seconds, reduction.objective(point.objective), reduction.objective(point.bound))
