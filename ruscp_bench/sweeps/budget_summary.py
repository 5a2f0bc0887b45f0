"""A run with a budget in a planner's terms: shares of the weight, in place of an objective and a bound."""

import math

import numpy as np

from ruscp_bench.formatting import counted, percentage
from ruscp_bench.problem import Problem
from ruscp_bench.problem.coverage import coverage, coverage_by
from ruscp_bench.runs.answer import Answer


def budget_lines(problem: Problem, answer: Answer) -> dict[str, str]:
    """The head of a single run's summary, by heading. A refused answer gets no claim of coverage."""
    if answer.objective is None or not answer.verified:
        return {}
    instance, weight = problem.instance, problem.instance.weight
    covered = coverage(problem, instance.marked_columns("columns", answer.columns)).covered
    missed = ~covered & (weight > 0)
    allowed = np.flatnonzero(missed[instance.row] & ~problem.forbidden[instance.column])
    beyond = missed & ~coverage_by(problem, allowed).covered
    lost = math.fsum(weight[beyond])
    lines = {
        "covered": f"{_share(problem, answer.objective)} of the weight ({math.fsum(weight[covered]):,.10g} "
        f"of {math.fsum(weight):,.10g}), in {covered.sum():,} of {counted(instance.n_rows, 'place')}",
        "at most": f"{_share(problem, max(answer.bound or 0, lost))} can be covered within this budget",
        "cost": f"{answer.cost:,.15g} of a budget of {problem.budget:,.15g}",
    }
    if lost:
        places = counted(int(beyond.sum()), "place")
        lines["at most"] += f", and {_share(problem, lost)} at any cost: no allowed plan covers {places}"
    return lines


def budget_state(problem: Problem, objective: float | None, bound: float | None) -> str:
    """How far a solve has come."""
    state = "no plan yet" if objective is None else f"{_share(problem, objective)} covered"
    return state if bound is None else f"{state}, at most {_share(problem, max(bound, 0))} possible"


def budget_outcome(answer: Answer) -> str:
    """What follows the status on a sweep's line."""
    if (share := answer.covered_share) is None or answer.status == "invalid":
        return ""
    # The gap is the part of the uncovered weight that the bound does not rule out covering.
    most = f", at most {percentage(1 - (1 - share) * (1 - answer.gap))} possible" if answer.gap else ""
    return f", {percentage(share)} covered at cost {answer.cost:.15g}{most}"


def _share(problem: Problem, uncovered: float) -> str:
    return percentage(1 - uncovered / math.fsum(problem.instance.weight) if uncovered else 1)
