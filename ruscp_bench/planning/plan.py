"""A plan, how well it covers each row, and what brings about its worst case."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ruscp_bench.problem import InputError, Instance, Problem
from ruscp_bench.problem.arrays import Bools
from ruscp_bench.problem.coverage import Coverage, coverage
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.sources.notices import some


@dataclass(frozen=True, eq=False)
class Plan:
    """The labels of the chosen columns of an instance, and the requirement that they are meant to meet."""

    instance: Instance
    columns: Iterable[object]
    alpha: float = DEFAULT_ALPHA
    gamma: int = DEFAULT_GAMMA

    @cached_property
    def problem(self) -> Problem:
        return Problem.of(self.instance, self.alpha, self.gamma)

    @cached_property
    def chosen(self) -> Bools:
        labels, known = self.instance.columns, set(self.instance.columns)
        wanted = dict.fromkeys([self.columns] if isinstance(self.columns, str) else map(str, self.columns))
        if unknown := [label for label in wanted if label not in known]:
            close = difflib.get_close_matches(unknown[0], labels[:10_000], n=1)
            hint = f"Did you mean {close[0]!r}?" if close else f"It has {some(labels)}"
            raise InputError(f"columns: {self.instance.name} has no column {some(unknown)}. {hint}")
        return np.array([label in wanted for label in labels], dtype=np.bool_)

    @cached_property
    def coverage(self) -> Coverage:
        return coverage(self.problem, self.chosen)

    def headline(self, noun: str) -> str:
        name, chosen, cost = self.instance.name, self.chosen, self.instance.cost
        return f"{name}: {chosen.sum():,} of {len(chosen):,} {noun}, cost {cost[chosen].sum():,.12g}"


def verify(
    instance: Instance, columns: Iterable[object], *, alpha: float = DEFAULT_ALPHA, gamma: int = DEFAULT_GAMMA
) -> pd.DataFrame:
    """The coverage of every row by a plan, weakest first.

    Parameters
    ----------
    instance, columns
        The instance, and the labels of the chosen columns.
    alpha, gamma
        The requirement of the rows that have none of their own.

    Returns
    -------
    A line per row: `row`, its `alpha` and `gamma`, its `nominal` and `worst_case` coverage, whether it is
    `covered`, and as `deviating` the labels of the columns that take their upper value, worst first.
    Rows that fall short come first, and then the smallest margin over alpha.
    """
    plan = Plan(instance, columns, alpha, gamma)
    problem, result = plan.problem, plan.coverage
    deviating: list[list[str]] = [[] for _ in instance.rows]
    for i, j in zip(instance.row[result.deviating], instance.column[result.deviating], strict=True):
        deviating[i].append(instance.columns[j])
    table = pd.DataFrame(
        {
            "row": instance.rows,
            "alpha": problem.alpha,
            "gamma": problem.gamma,
            "nominal": result.nominal,
            "worst_case": result.worst_case,
            "covered": result.covered,
            "deviating": [tuple(labels) for labels in deviating],
        }
    )
    order = np.lexsort((result.worst_case - problem.alpha, result.covered))
    return table.iloc[order].reset_index(drop=True)
