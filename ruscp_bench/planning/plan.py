"""A plan, how well it covers each row, and what brings about its worst case."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd

from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.arrays import Bools
from ruscp_bench.problem.assessment import Assessment, assess
from ruscp_bench.problem.coverage import Coverage, coverage
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.sources.notices import some, warn


@dataclass(frozen=True, eq=False)
class Plan:
    """The labels of the chosen columns of an instance, and the requirement that they are meant to meet."""

    instance: Instance
    columns: Iterable[object]
    alpha: float = DEFAULT_ALPHA
    gamma: int = DEFAULT_GAMMA
    require: Sequence[str] = ()
    forbid: Sequence[str] = ()
    uncoverable: str = "infeasible"
    budget: float | None = None

    @cached_property
    def problem(self) -> Problem:
        return Problem.of(
            self.instance,
            self.alpha,
            self.gamma,
            require=self.require,
            forbid=self.forbid,
            uncoverable=self.uncoverable,
            budget=self.budget,
        )

    @cached_property
    def chosen(self) -> Bools:
        labels = [self.columns] if isinstance(self.columns, str) else map(str, self.columns)
        return self.instance.marked_columns("columns", labels)

    @cached_property
    def coverage(self) -> Coverage:
        return coverage(self.problem, self.chosen)

    @cached_property
    def best_coverage(self) -> Coverage:
        """The coverage by every column that is not forbidden, which no plan can beat."""
        return coverage(self.problem, ~self.problem.forbidden)

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.problem, self.chosen)

    @cached_property
    def best_assessment(self) -> Assessment:
        """That of every column that is not forbidden, whatever they cost."""
        return assess(self.problem, ~self.problem.forbidden)

    @property
    def cost(self) -> float:
        return self.assessment.cost

    @property
    def shows_weight(self) -> bool:
        return self.budget is not None or bool((self.instance.weight != 1).any())

    @property
    def left_out(self) -> tuple[str, ...]:
        """The rows that the plan need not cover: the skipped ones or, with a budget, all that fall short."""
        if self.budget is None:
            return self.skipped
        return tuple(compress(self.instance.rows, ~self.coverage.covered))

    @property
    def skipped(self) -> tuple[str, ...]:
        return tuple(compress(self.instance.rows, self.problem.skipped))

    def breaches(self) -> list[str]:
        """A sentence for each side condition that the plan does not meet, or else for its budget."""
        if not (fault := self.assessment.fault):
            return []
        problem, breaches = self.problem, []
        for wrong, what in (
            (problem.required & ~self.chosen, "lacks the required"),
            (problem.forbidden & self.chosen, "has the forbidden"),
        ):
            if wrong.any():
                breaches.append(f"The plan {what} {some(list(compress(self.instance.columns, wrong)))}.")
        return breaches if breaches or fault.shortfalls else [f"The plan is not allowed: {fault.cause}."]

    def faults(self) -> list[str]:
        """The `breaches`, and a sentence on the rows that fall short and must not."""
        faults = self.breaches()
        if short := np.sum(~self.coverage.covered) - len(self.left_out):
            faults.append(f"The plan falls short on {short:,} of {self.instance.n_rows:,} rows.")
        return faults

    def table(self) -> pd.DataFrame:
        """The result of `verify`."""
        instance, problem, result = self.instance, self.problem, self.coverage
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
        if self.uncoverable == "skip":
            table = table.assign(skipped=problem.skipped, best_possible=self.best_coverage.worst_case)
        if self.shows_weight:
            table.insert(1, "weight", instance.weight)
        lost = np.where(result.covered, 0, instance.weight)
        order = np.lexsort((result.worst_case - problem.alpha, -lost, result.covered))
        return table.iloc[order].reset_index(drop=True)

    def headline(self, noun: str) -> str:
        name, chosen = self.instance.name, self.chosen
        budget = "" if self.budget is None else f" for a budget of {self.budget:,.12g}"
        return f"{name}: {chosen.sum():,} of {len(chosen):,} {noun}, cost {self.cost:,.12g}{budget}"


def verify(
    instance: Instance,
    columns: Iterable[object],
    *,
    alpha: float = DEFAULT_ALPHA,
    gamma: int = DEFAULT_GAMMA,
    require: Sequence[str] = (),
    forbid: Sequence[str] = (),
    uncoverable: str = "infeasible",
    budget: float | None = None,
) -> pd.DataFrame:
    """The coverage of every row by a plan, weakest first.

    Parameters
    ----------
    instance, columns
        The instance, and the labels of the chosen columns.
    alpha, gamma
        The requirement of the rows that have none of their own.
    require, forbid, uncoverable, budget
        As for `solve`. A plan that breaks `require`, `forbid` or `budget` gets a warning.

    Returns
    -------
    A line per row: `row`, its `alpha` and `gamma`, its `nominal` and `worst_case` coverage, whether it is
    `covered`, and as `deviating` the labels of the columns that take their upper value, worst first.
    With a budget, or an instance that has weights, there is each row's `weight` too.
    Rows that fall short come first, heaviest first, and then the smallest margin over alpha. With
    ``uncoverable="skip"``, `skipped` marks the rows that no plan can cover, and `best_possible` is the
    worst-case coverage by every allowed column.
    """
    plan = Plan(instance, columns, alpha, gamma, require, forbid, uncoverable, budget)
    for breach in plan.breaches():
        warn(breach)
    return plan.table()
