"""From what a method claims to an answer: the problem judges the solution, and the bound must fit it."""

from dataclasses import replace
from itertools import compress

from ruscp_bench.problem import Problem
from ruscp_bench.problem.arrays import Bools
from ruscp_bench.problem.assessment import assess, infeasibility, objective_terms, skipped_rows
from ruscp_bench.problem.costs import RESOLUTION, cost_step
from ruscp_bench.problem.problem import leaves_no_choice
from ruscp_bench.runs.answer import Answer, Status

#: How far, relatively, a solver's bound may stray from the objective through its own tolerances.
_BOUND_TOLERANCE = 1e-6


def obvious_answer(problem: Problem) -> Answer | None:
    """The answer for a problem that is infeasible, or that leaves no choice."""
    if fault := infeasibility(problem):
        weakest = min((short.coverage for short in fault.shortfalls), default=None)
        return Answer(
            "infeasible",
            verified=True,
            min_coverage=weakest,
            message=fault.cause,
            shortfalls=fault.shortfalls,
        )
    if leaves_no_choice(problem):
        return validated(
            problem, "optimal", problem.required, assess(problem, problem.required).objective, 0.0
        )
    return None


def with_skipped_rows(problem: Problem, answer: Answer) -> Answer:
    """The answer, naming each row that was left out."""
    chosen = None if answer.objective is None else problem.instance.marked_columns("columns", answer.columns)
    return replace(answer, skipped=skipped_rows(problem, chosen))


def validated(
    problem: Problem, status: Status, chosen: Bools | None, bound: float | None, gap_limit: float
) -> Answer:
    """Check a method's claim about a feasible problem: that `chosen` is allowed, and that `bound` fits."""
    if chosen is None:
        if status in ("optimal", "infeasible"):
            return _invalid(Answer(status), f"it reported {status} and no solution, but one exists")
        return Answer(status, bound=None if bound is None else max(bound, 0.0))

    found = assess(problem, chosen)
    objective, bound = found.objective, max(bound or 0.0, 0.0)  # No objective is negative.
    columns = tuple(compress(problem.instance.columns, chosen))
    figures = {name: getattr(found, name) for name in ("cost", "covered_share", "min_coverage")}
    answer = Answer(status, objective, bound, verified=True, columns=columns, **figures)
    if found.fault:
        return _invalid(replace(answer, shortfalls=found.fault.shortfalls), found.fault.cause)

    terms = objective_terms(problem)
    gap = (objective - bound) / objective if objective > 0 else 0.0
    scale = objective or terms[terms > 0].min(initial=1)
    if bound > objective + _BOUND_TOLERANCE * scale or status == "infeasible":
        return _invalid(
            answer, f"its bound {bound:.10g} or status contradicts its objective {objective:.10g}"
        )
    if status == "optimal" and gap > gap_limit + _BOUND_TOLERANCE:
        return _invalid(answer, f"it reported optimal at {objective:.10g} with a bound of only {bound:.10g}")
    if status == "optimal" and gap < RESOLUTION and 0 < cost_step(terms) < RESOLUTION * objective:
        message = "The objective has finer steps than solvers resolve, so the gap may be as much as 1e-9."
        return replace(answer, bound=objective * (1 - RESOLUTION), gap=RESOLUTION, message=message)
    if gap <= 0 or (status == "optimal" and gap <= _BOUND_TOLERANCE and gap_limit == 0):
        return replace(answer, bound=objective, gap=0.0)
    return replace(answer, gap=gap)


def _invalid(answer: Answer, cause: str) -> Answer:
    return replace(
        answer, status="invalid", verified=False, message=f"The check refused the method's answer: {cause}."
    )
