"""The way from the user's problem to the one that a method sees, and back."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ruscp_bench.problem.arrays import Bools, Ints
from ruscp_bench.problem.costs import cost_unit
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
        """The original's index of each column of the reduced problem."""
        index = {label: j for j, label in enumerate(self.original.instance.columns)}
        return np.array([index[label] for label in self.reduced.instance.columns], dtype=np.int64)

    def solution(self, columns: Ints) -> Bools:
        """The original's solution for these columns of the reduced problem."""
        chosen = np.zeros(self.original.instance.n_columns, dtype=np.bool_)
        chosen[self.origin[columns]] = True
        return chosen

    def objective(self, value: float | None) -> float | None:
        """An objective or a bound of the reduced problem, in the original's unit."""
        return None if value is None else value * self.unit
