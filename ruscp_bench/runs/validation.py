"""The validation of what a method claims, on the user's own probabilities and costs."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np

from ruscp_bench.problem import Problem, Shortfall, SkippedRow
from ruscp_bench.problem.costs import RESOLUTION, cost_step
from ruscp_bench.problem.coverage import coverage, shortfalls
from ruscp_bench.runs.answer import Answer, Status

#: How far, relatively, a solver's bound may stray from the objective through its own tolerances.
_BOUND_TOLERANCE = 1e-6
_ROWS_NAMED = 10


def infeasible(problem: Problem, short: tuple[Shortfall, ...]) -> Answer:
    """The answer for a problem that even all allowed columns together do not cover."""
    message = (
        f"No cover exists. With every {'allowed ' * bool(problem.forbid)}column chosen, {_listed(short)}. "
        "uncoverable=skip solves for the other rows."
    )
    return Answer(
        "infeasible", verified=True, min_coverage=short[0].coverage, message=message, shortfalls=short
    )


def required_only(problem: Problem) -> Answer:
    """The answer for a problem with no row left to cover, or no column left to choose."""
    labels = set(compress(problem.instance.columns, problem.required))
    return validated(problem, "optimal", labels, math.fsum(problem.instance.cost[problem.required]), 0.0)


def with_skipped_rows(problem: Problem, answer: Answer) -> Answer:
    """The answer, naming each row that was left out with the coverage that it could get and does get."""
    if not problem.skipped.any():
        return answer
    best = coverage(problem, ~problem.forbidden).worst_case
    got = coverage(problem, problem.instance.marked_columns("columns", answer.columns)).worst_case
    skipped = tuple(
        SkippedRow(
            problem.instance.rows[i],
            float(problem.alpha[i]),
            float(best[i]),
            None if answer.objective is None else float(got[i]),
        )
        for i in sorted(np.flatnonzero(problem.skipped), key=best.__getitem__)
    )
    return replace(answer, skipped=skipped)


def validated(
    problem: Problem, status: Status, labels: set[str] | None, bound: float | None, gap_limit: float
) -> Answer:
    """Check a method's claim about a feasible problem: that `labels` cover it, and that `bound` fits."""
    if labels is None:
        if status in ("optimal", "infeasible"):
            return _invalid(Answer(status), f"it reported {status} and no cover, but a cover exists")
        return Answer(status, bound=None if bound is None else max(bound, 0.0))

    instance = problem.instance
    chosen = np.array([label in labels for label in instance.columns], dtype=np.bool_)
    objective = math.fsum(instance.cost[chosen])
    bound = max(bound or 0.0, 0.0)  # No cost is negative.
    covering = coverage(problem, chosen)
    answer = Answer(
        status,
        objective=objective,
        bound=bound,
        verified=True,
        min_coverage=float(covering.worst_case[~problem.skipped].min(initial=1)),
        columns=tuple(instance.columns[j] for j in np.flatnonzero(chosen)),
    )
    for j in np.flatnonzero(np.where(chosen, problem.forbidden, problem.required)):
        return _invalid(answer, f"it breaks require or forbid at column {instance.columns[j]!r}")
    if not (covering.covered | problem.skipped).all():
        short = shortfalls(problem, chosen)
        return _invalid(replace(answer, shortfalls=short), _listed(short))
    gap = (objective - bound) / objective if objective > 0 else 0.0
    scale = objective or instance.cost[instance.cost > 0].min(initial=1)
    if bound > objective + _BOUND_TOLERANCE * scale or status == "infeasible":
        return _invalid(
            answer, f"its bound {bound:.10g} or status contradicts its own cover of {objective:.10g}"
        )
    if status == "optimal" and gap > gap_limit + _BOUND_TOLERANCE:
        return _invalid(answer, f"it reported optimal at {objective:.10g} with a bound of only {bound:.10g}")
    if status == "optimal" and gap < RESOLUTION and 0 < cost_step(instance.cost) < RESOLUTION * objective:
        message = "The costs differ in finer steps than solvers resolve, so the gap may be as much as 1e-9."
        return replace(answer, bound=objective * (1 - RESOLUTION), gap=RESOLUTION, message=message)
    if gap <= 0 or (status == "optimal" and gap <= _BOUND_TOLERANCE and gap_limit == 0):
        return replace(answer, bound=objective, gap=0.0)
    return replace(answer, gap=gap)


def _invalid(answer: Answer, cause: str) -> Answer:
    return replace(
        answer, status="invalid", verified=False, message=f"The check refused the method's answer: {cause}."
    )


def _listed(short: tuple[Shortfall, ...]) -> str:
    named = "; ".join(map(str, short[:_ROWS_NAMED]))
    return (
        named
        if len(short) <= _ROWS_NAMED
        else f"{named}; and {len(short) - _ROWS_NAMED} more rows fall short"
    )
