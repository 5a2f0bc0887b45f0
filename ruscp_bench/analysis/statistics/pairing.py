"""Which runs may be compared with each other, and why the others may not."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ruscp_bench.analysis.methods import LEVELS, method_order
from ruscp_bench.analysis.statistics.means import TIME_FLOOR, TIME_SHIFT, column_means, merged, per_problem
from ruscp_bench.analysis.table import label_runs, only_kind
from ruscp_bench.problem.parameters import check_number

#: A case is a problem with a seed. Methods are compared on the cases that all of them ran.
CASE = ["problem_hash", "seed"]
NOT_RUN = "not run"
_REASONS = {
    "infeasible": "infeasible, which is decided before any model is built",
    "invalid": "its answer failed the check",
    "error": "ended in an error",
    "size_limit": "beyond the size limit of the licence or the formulation",
    "interrupted": "interrupted",
    "memory_limit": "out of memory, with no time limit to charge",
}


def timed(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs that say how long a method needs, with `solved` and with `seconds`: the limit if unsolved."""
    status, limit, total = runs["status"], runs["time_limit"], runs["total_seconds"]
    unsolved = limit.where(np.isfinite(limit), total.where(status == "time_limit"))
    seconds = total.where(status == "optimal", unsolved).clip(lower=TIME_FLOOR)
    counts = status.isin(["optimal", "time_limit", "memory_limit"]) & seconds.notna()
    return runs.assign(solved=status == "optimal", seconds=seconds)[counts]


def on_all(runs: pd.DataFrame, column: str) -> pd.DataFrame:
    """The runs on the cases that occur with every value of `column`, such as every method."""
    return runs[runs.groupby(CASE)[column].transform("nunique") == runs[column].nunique()]


@dataclass(frozen=True, eq=False)
class SolverRuns:
    """One solver's labelled runs. Methods are never compared across solvers."""

    solver: str
    runs: pd.DataFrame
    shift: float

    @cached_property
    def timed(self) -> pd.DataFrame:
        return timed(self.runs)

    @cached_property
    def methods(self) -> list[str]:
        """The methods that are compared. One with no timed run does not empty the others' comparison."""
        return method_order(self.timed)

    @cached_property
    def common(self) -> pd.DataFrame:
        """The timed runs on the cases that every method has."""
        return on_all(self.timed, "method")

    @cached_property
    def seconds(self) -> pd.DataFrame:
        """The time of each method (a column) on each common problem (a line)."""
        return per_problem(self.common, "seconds", self.shift)

    @cached_property
    def means(self) -> "pd.Series[float]":
        """The shifted geometric mean of each method's `seconds`."""
        return column_means(self.seconds, self.shift)

    @cached_property
    def solved(self) -> pd.DataFrame:
        """Whether each method (a column) solved each common case (a line), in every repeat."""
        return self.common.groupby([*CASE, "method"])["solved"].all().unstack("method").astype(bool)

    @cached_property
    def matrix(self) -> "pd.Series[str]":
        """The matrix of each problem."""
        return self.runs.groupby("problem_hash")["matrix_hash"].first()

    def solve_times(self) -> pd.DataFrame:
        """The time of each method (a column) on each common case (a line); infinite where it is unsolved."""
        seconds = merged(self.common, [*CASE, "method"], "seconds", 0).unstack("method")
        return seconds.where(self.solved, np.inf)

    def ranking(self) -> list[str]:
        """The methods from the fastest down; none if they have no case in common."""
        return sorted(self.methods, key=lambda method: self.means[method]) if len(self.common) else []

    def only(self, methods: Iterable[str]) -> "SolverRuns":
        """The runs of some methods, which can have more cases in common than all methods have."""
        return replace(self, runs=self.runs[self.runs["method"].isin(methods)])

    def wider(self) -> list["SolverRuns"]:
        """Where some methods ran on a subset only: ever fewer methods, with ever more problems in common."""
        tried = self.runs.groupby("method")["problem_hash"].nunique()[self.methods]
        groups = [self]
        for least in sorted(set(tried))[1:]:
            group = self.only(tried.index[tried >= least])
            if group.common["problem_hash"].nunique() > groups[-1].common["problem_hash"].nunique():
                groups.append(group)
        return groups[1:]

    def on_common_cases(self) -> "SolverRuns":
        return replace(self, runs=self.common)

    def levels(self) -> dict[str, list[str]]:
        """The compact and the cuts method of each level; of several variants, the fastest stands for them."""
        variants = self.timed.groupby("formulation")["method"].unique()

        def fastest(names: list[str]) -> str:
            return names[0] if len(names) == 1 else (self.only(names).ranking() or sorted(names))[0]

        present = {level: two for level, two in LEVELS.items() if set(two) <= set(variants.index)}
        return {level: [fastest(variants[name]) for name in two] for level, two in present.items()}


def by_solver(runs: pd.DataFrame, shift: float = TIME_SHIFT) -> list[SolverRuns]:
    """Label the runs, and split them by solver. They must be on one kind of problem."""
    only_kind(runs)
    check_number("shift", shift, 0)
    return [SolverRuns(str(solver), table, shift) for solver, table in label_runs(runs).groupby("solver")]


def joined(parts: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    """The solvers' tables as one, which has these columns also if there is none."""
    return (pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()).reindex(columns=columns)


def left_out(runs: pd.DataFrame) -> pd.DataFrame:
    """The problems and seeds that the comparison of all of a solver's methods leaves out.

    Parameters
    ----------
    runs
        The runs table.

    Returns
    -------
    A line for each method that lacks a usable run there: `solver`, `problem`, `seed`, `method`, `reason`.
    """
    lines = [(group.solver, *line) for group in by_solver(runs) for line in _lacking(group)]
    return pd.DataFrame(lines, columns=["solver", "problem", "seed", "method", "reason"])


def _lacking(group: SolverRuns) -> Iterator[tuple[str, int, str, str]]:
    runs, key, methods = group.runs, [*CASE, "method"], method_order(group.runs)
    usable = set(map(tuple, group.timed[key].to_numpy()))
    status = dict(zip(map(tuple, runs[key].to_numpy()), runs["status"].tolist(), strict=True))
    cases = runs[["problem", *CASE]].drop_duplicates(CASE).sort_values(["problem", "seed"])
    for problem, digest, seed in cases.to_numpy():
        for method in methods:
            run = (digest, seed, method)
            if run in status and run not in usable:
                yield problem, int(seed), method, _REASONS.get(status[run], "has no recorded time")
            elif run not in status and method in group.methods:
                yield problem, int(seed), method, NOT_RUN
