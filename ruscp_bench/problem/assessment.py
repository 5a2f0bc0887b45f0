"""What a solution is worth, whether it is allowed, and whether a problem has one at all.

Everything that judges an answer asks here. Like `coverage`, this shares no code with the formulations.
"""

import math
from dataclasses import dataclass

import numpy as np

from ruscp_bench.problem.arrays import Bools
from ruscp_bench.problem.coverage import Shortfall, SkippedRow, coverage, shortfalls
from ruscp_bench.problem.problem import Problem

_ROWS_NAMED = 10


@dataclass(frozen=True)
class Fault:
    """Why a set of columns is not allowed, or why none is, and the rows that fall short."""

    cause: str
    shortfalls: tuple[Shortfall, ...] = ()


@dataclass(frozen=True)
class Assessment:
    """A set of columns as a solution: its objective, its weakest row's coverage, and its fault, if any."""

    objective: float
    min_coverage: float
    fault: Fault | None


def assess(problem: Problem, chosen: Bools) -> Assessment:
    """Judge the `chosen` columns on the user's own probabilities and costs."""
    instance, covering, fault = problem.instance, coverage(problem, chosen), None
    if len(wrong := np.flatnonzero(np.where(chosen, problem.forbidden, problem.required))):
        fault = Fault(f"it breaks require or forbid at column {instance.columns[wrong[0]]!r}")
    elif not (covering.covered | problem.skipped).all():
        fault = Fault(_listed(short := shortfalls(problem, chosen)), short)
    weakest = float(covering.worst_case[~problem.skipped].min(initial=1))
    return Assessment(math.fsum(instance.cost[chosen]), weakest, fault)


def infeasibility(problem: Problem) -> Fault | None:
    """Why the problem has no solution: even all allowed columns together fail some rows."""
    if not (short := shortfalls(problem, ~problem.forbidden)):
        return None
    return Fault(
        f"No cover exists. With every {'allowed ' * bool(problem.forbid)}column chosen, {_listed(short)}. "
        "uncoverable=skip solves for the other rows.",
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
