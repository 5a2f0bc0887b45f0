"""One run, in five steps: prepare, look for an answer that needs no search, build, solve, and check."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ruscp_bench.formulations.budget import build_model, check_budget_support
from ruscp_bench.formulations.formulation import ModelTooLarge, OutOfTime
from ruscp_bench.model import Clock, Effects, Model, TracePoint
from ruscp_bench.model.clock import highest
from ruscp_bench.model.model import chosen_columns
from ruscp_bench.problem import Problem
from ruscp_bench.problem.problem import leaves_no_choice
from ruscp_bench.problem.reduction import Reduction
from ruscp_bench.runs.answer import Answer, Status
from ruscp_bench.runs.capping import with_capped_costs
from ruscp_bench.runs.measurements import in_users_unit, with_measurements
from ruscp_bench.runs.settings import Settings
from ruscp_bench.runs.stopwatch import timed
from ruscp_bench.runs.validation import obvious_answer, validated
from ruscp_bench.solvers import Controls
from ruscp_bench.solvers.builtin import preset_in_force
from ruscp_bench.solvers.highs.lp import lp_bound
from ruscp_bench.solvers.resolve import solve_until_accepted
from ruscp_bench.solvers.session import solver_session


@solver_session()
def run_method(
    problem: Problem,
    settings: Settings,
    *,
    log_file: Path | None = None,
    on_point: Callable[[TracePoint], None] = lambda point: None,
    on_answer: Callable[[Answer], None] = lambda answer: None,
) -> Answer:
    """Solve and check. `on_answer` gets the answer before `lp_bound` is computed, so that cannot lose it."""
    solver, formulation, seed, effects = settings.solver, settings.formulation, settings.seed, Effects()
    controls = Controls(seed, settings.threads, settings.gap_limit, log_file)

    # 1. Prepare, off the clock: the licence, compiled code, side conditions and the seed's permutation.
    check_budget_support(formulation, problem)
    solver.version()
    formulation.prepare()
    reduction = Reduction.of(
        problem, problem if leaves_no_choice(problem) else problem.reduced.permuted(seed)
    )

    with timed(settings.time_limit, lambda point: on_point(in_users_unit(point, reduction))) as watch:
        # 2. An infeasible problem, or one that leaves no choice, needs no model.
        clock = watch.clock
        if obvious := obvious_answer(problem):
            return replace(obvious, total_seconds=clock.elapsed())

        # 3. Build.
        try:
            reduction = with_capped_costs(reduction, settings, clock)
            model = build_model(formulation, reduction.reduced, clock, effects)
        except (ModelTooLarge, OutOfTime) as cause:
            return _without_a_model(cause, clock)
        built = clock.elapsed()

        # 4. Solve.
        outcome = solve_until_accepted(solver, model, controls, clock)
        chosen = None if outcome.x is None else reduction.solution(chosen_columns(model, outcome.x))

    # 5. Check, off the clock. A bound proven before the search counts, also if the solver never got as far.
    status = "interrupted" if clock.interrupted and outcome.status == "time_limit" else outcome.status
    bound = reduction.objective(highest(outcome.bound, effects.presearch_bound))
    answer = validated(problem, status, chosen, bound, settings.gap_limit)
    answer = with_measurements(answer, reduction, model, outcome, effects, watch, built)
    answer = replace(answer, solver_preset=preset_in_force(solver, model.tightened))
    on_answer(answer)
    return answer if status == "interrupted" else replace(answer, lp_bound=_lp_bound(model, reduction))


def _without_a_model(cause: Exception, clock: Clock) -> Answer:
    stopped: Status = "interrupted" if clock.interrupted else "time_limit"
    status: Status = "size_limit" if isinstance(cause, ModelTooLarge) else stopped
    return Answer(status, total_seconds=clock.elapsed(), message=str(cause))


def _lp_bound(model: Model, reduction: Reduction) -> float | None:
    try:
        return reduction.objective(lp_bound(model))
    except Exception as error:  # A plug-in's separator can fail here alone, and the answer still holds.
        warnings.warn(f"lp_bound is missing: {type(error).__name__}: {error}", stacklevel=2)
        return None
