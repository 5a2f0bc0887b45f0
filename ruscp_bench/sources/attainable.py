"""What a new instance can reach, so that its maker knows which alpha and gamma to ask for."""

import numpy as np

from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.coverage import coverage
from ruscp_bench.sources.notices import quoted, some


def unreached(instance: Instance) -> list[str]:
    """The rows that every column always misses."""
    reached = np.bincount(instance.row[instance.p < 1], minlength=instance.n_rows) > 0
    return [instance.rows[i] for i in np.flatnonzero(~reached)]


def attainable(instance: Instance) -> str:
    """The highest alpha at which the instance is feasible for gamma 0 to 2, and the row that limits it."""
    if lost := unreached(instance):
        return (
            f"The instance is infeasible: no site reaches {some(lost)}. uncoverable=skip plans for the rest, "
            "and budget=AMOUNT or tradeoff covers the most that the money allows."
        )
    everything = np.ones(instance.n_columns, dtype=np.bool_)
    parts = []
    for gamma in range(3):
        result = coverage(Problem.of(instance, 1, gamma), everything)
        # Rounded down, and 1 only for true certainty, so that the figure is always feasible.
        alpha = 1 if result.covered.all() else min(np.floor(result.worst_case.min() * 1e4) / 1e4, 0.9999)
        parts.append(f"{alpha:g} at gamma={gamma}")
    row = quoted(instance.rows[result.worst_case.argmin()])
    weakest = f"\nThe weakest row at gamma=2 is {row}." if alpha < 1 else ""
    return f"With every column chosen, alpha can be up to {', '.join(parts)}.{weakest}"
