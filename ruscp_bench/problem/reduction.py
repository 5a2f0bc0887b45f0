"""The way from the user's problem to the one that a method sees, and back."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ruscp_bench.problem.arrays import Bools, Ints
from ruscp_bench.problem.costs import cost_unit
from ruscp_bench.problem.coverage import coverage, coverage_by
from ruscp_bench.problem.problem import Problem


@dataclass(frozen=True, eq=False)
class Reduction:
    """A problem without side conditions, shuffled by a seed, and with its objective in a convenient unit.

    Attributes
    ----------
    original, reduced
        The user's problem, and what a method gets of it.
    unit
        What an objective of 1 in the reduced problem is worth in the original.
    """

    original: Problem
    reduced: Problem
    unit: float

    @classmethod
    def of(cls, problem: Problem, reduced: Problem) -> "Reduction":
        """Choose the unit for `reduced`, which is the problem's own in any order."""
        instance, unit = reduced.instance, cost_unit(reduced.instance.cost)
        if unit != 1:
            reduced = replace(reduced, instance=replace(instance, cost=instance.cost / unit))
        return cls(problem, reduced, unit)

    @cached_property
    def origin(self) -> Ints:
        """The original's index of each column of the reduced problem; -1 for one that excuses a row."""
        index = {label: j for j, label in enumerate(self.original.instance.columns)}
        return np.array([index.get(label, -1) for label in self.reduced.instance.columns], dtype=np.int64)

    def solution(self, columns: Ints) -> Bools:
        """The original's solution for these columns of the reduced problem."""
        chosen = np.zeros(self.original.instance.n_columns, dtype=np.bool_)
        origin = self.origin[columns]
        chosen[origin[origin >= 0]] = True
        return chosen if self.original.budget is None else without_idle_columns(self.original, chosen)

    def objective(self, value: float | None) -> float | None:
        """An objective or a bound of the reduced problem, in the original's unit."""
        return None if value is None else value * self.unit


def without_idle_columns(problem: Problem, chosen: Bools) -> Bools:
    """A plan that covers the same weight and needs each of its columns. The dearest idle ones go first."""
    instance, chosen, before = problem.instance, chosen.copy(), coverage(problem, chosen)
    counts = before.covered & (instance.weight > 0)
    pairs = np.flatnonzero(chosen[instance.column] & counts[instance.row])
    # Without a column, a row's miss is at least its present one over that column's upper p. This shows
    # for most columns at once that they are needed.
    miss, allowed = (1 - before.worst_case)[instance.row[pairs]], problem.allowed_miss[instance.row[pairs]]
    needed = problem.required.copy()
    needed[instance.column[pairs[miss > allowed * instance.upper[pairs] + 1e-12]]] = True
    for j in sorted(np.flatnonzero(chosen & ~needed), key=lambda j: -instance.cost[j]):
        rows = np.zeros(instance.n_rows, dtype=np.bool_)
        rows[instance.row[pairs[instance.column[pairs] == j]]] = True
        chosen[j] = False
        others = pairs[rows[instance.row[pairs]] & chosen[instance.column[pairs]]]
        chosen[j] = not coverage_by(problem, others).covered[rows].all()
    return chosen
