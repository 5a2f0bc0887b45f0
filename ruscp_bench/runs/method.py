"""The timed part of a run: from a problem, through a formulation and a solver, to a checked answer."""

import copy
import math
import resource
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from ruscp_bench.formulations.formulation import ModelTooLarge, OutOfTime
from ruscp_bench.model import Clock, Effects, Model, TracePoint
from ruscp_bench.model.clock import finite_or_none
from ruscp_bench.problem import Problem
from ruscp_bench.problem.costs import cost_unit
from ruscp_bench.problem.coverage import shortfalls
from ruscp_bench.runs.answer import Answer, Status
from ruscp_bench.runs.settings import Settings
from ruscp_bench.runs.validation import infeasible, required_only, validated
from ruscp_bench.solvers import Controls, Outcome
from ruscp_bench.solvers.builtin import preset_in_force
from ruscp_bench.solvers.highs.lp import lp_bound
from ruscp_bench.solvers.resolve import solve_until_accepted
from ruscp_bench.solvers.session import solver_session

#: How long a method may take to wind down before another Ctrl-C raises KeyboardInterrupt.
_PATIENCE_SECONDS = 2.0
#: What an answer takes over from the solver's outcome.
_EFFORT = ("callback_seconds", "nodes", "cuts", "callbacks", "lp_iterations", "work", "solves")
#: The fields of `Effects` that are costs.
_COSTS = ("start_objective", "presearch_bound")


@solver_session()
def run_method(
    problem: Problem,
    settings: Settings,
    *,
    log_file: Path | None = None,
    on_point: Callable[[TracePoint], None] | None = None,
    on_answer: Callable[[Answer], None] | None = None,
) -> Answer:
    """Solve and check. Loading, licence, compiling, the seed's permutation and the check are off the clock.

    So is `lp_bound`, which comes last: `on_answer` gets the answer without it, so that it can cost nothing.
    """
    solver, formulation = settings.solver, settings.formulation
    solver.version()
    formulation.prepare()
    unit = cost_unit(problem.instance.cost)
    nothing_left = problem.forbidden.all() or problem.skipped.all()
    shuffled = problem if nothing_left else problem.reduced.permuted(settings.seed)
    controls = Controls(settings.seed, settings.threads, settings.gap_limit, log_file)

    def restored(value: float | None) -> float | None:
        return None if value is None else value * unit

    def restored_point(point: TracePoint) -> TracePoint:
        return TracePoint(point.seconds, restored(point.objective), restored(point.bound))

    listener = None if on_point is None else lambda point: on_point(restored_point(point))
    cpu_start, waited = _cpu_seconds(), _seconds_without_a_core()
    clock, effects = Clock(settings.time_limit or math.inf, listener), Effects()
    with _winding_down_on_interrupt(clock):
        if short := shortfalls(problem, ~problem.forbidden):
            return replace(infeasible(problem, short), total_seconds=clock.elapsed())
        if nothing_left:
            return replace(required_only(problem), total_seconds=clock.elapsed())
        try:
            model = formulation.build(in_units(shuffled, unit), clock, effects)
        except ModelTooLarge as refusal:
            return Answer("size_limit", total_seconds=clock.elapsed(), message=str(refusal))
        except OutOfTime as cause:
            status: Status = "interrupted" if clock.interrupted else "time_limit"
            return Answer(status, total_seconds=clock.elapsed(), message=str(cause))
        formulated = clock.elapsed()
        outcome = solve_until_accepted(solver, model, controls, clock)
    total, cpu = clock.elapsed(), _cpu_seconds() - cpu_start
    waiting = finite_or_none(_seconds_without_a_core() - waited)

    if model.guard is not None:
        effects.cuts_near_miss = outcome.guard_cuts
    if clock.interrupted and outcome.status == "time_limit":
        outcome = replace(outcome, status="interrupted")
    # A bound proven before the search counts, also if the solver never got as far.
    bound = _highest(outcome.bound, effects.presearch_bound)
    labels = _chosen_labels(shuffled, model, outcome)
    answer = validated(problem, outcome.status, labels, restored(bound), settings.gap_limit)
    root_bound = _highest(outcome.root_bound, effects.presearch_bound)
    for name in _COSTS:
        setattr(effects, name, restored(getattr(effects, name)))
    build = formulated + outcome.load_seconds
    answer = replace(
        answer,
        **{name: getattr(outcome, name) for name in _EFFORT},
        model_variables=model.n_variables,
        model_constraints=len(model.rows),
        model_nonzeros=len(model.rows.values),
        message=answer.message or outcome.message,
        total_seconds=total,
        build_seconds=build,
        solve_seconds=total - build,
        cpu_seconds=cpu,
        waiting_seconds=waiting,
        root_bound=restored(root_bound),
        trace=tuple(map(restored_point, clock.trace)),
        effects=copy.deepcopy(effects),  # The separator would go on counting for the LP bound.
        solver_preset=preset_in_force(solver, model.tightened),
    )
    if on_answer is not None:
        on_answer(answer)
    return answer if answer.status == "interrupted" else replace(answer, lp_bound=restored(_lp_bound(model)))


def _lp_bound(model: Model) -> float | None:
    try:
        return lp_bound(model)
    except Exception as error:  # A plug-in's separator can fail here alone, and the answer still holds.
        warnings.warn(f"lp_bound is missing: {type(error).__name__}: {error}", stacklevel=2)
        return None


def in_units(problem: Problem, unit: float) -> Problem:
    instance = problem.instance
    return problem if unit == 1 else replace(problem, instance=replace(instance, cost=instance.cost / unit))


@contextmanager
def _winding_down_on_interrupt(clock: Clock) -> Iterator[None]:
    """Let Ctrl-C end the time, so that a method outside its solver also stops with its best solution."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    first = math.inf

    def interrupt(*_: object) -> None:
        nonlocal first
        first = min(first, clock.elapsed())
        clock.interrupted = True
        if clock.elapsed() - first > _PATIENCE_SECONDS:
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _cpu_seconds() -> float:
    """Those of this process, and of the processes that it forked and has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _seconds_without_a_core() -> float:
    """How long this thread has been ready to run but kept waiting; NaN where the system does not tell."""
    try:
        return int(Path("/proc/thread-self/schedstat").read_text().split()[1]) / 1e9
    except OSError:
        return math.nan


def _chosen_labels(problem: Problem, model: Model, outcome: Outcome) -> set[str] | None:
    if outcome.x is None:
        return None
    chosen = np.flatnonzero(outcome.x[: model.n_binary] > 0.5)
    if model.origin is not None:
        chosen = model.origin[chosen]
    return {problem.instance.columns[j] for j in chosen}


def _highest(*bounds: float | None) -> float | None:
    return max((bound for bound in bounds if bound is not None), default=None)
