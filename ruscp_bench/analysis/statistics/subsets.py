"""The comparison within subsets of the runs: by difficulty, by gamma, alpha or family, and by seed."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ruscp_bench.analysis.statistics.means import TIME_SHIFT, column_means, is_ahead, merged
from ruscp_bench.analysis.statistics.pairing import CASE, SolverRuns, by_solver
from ruscp_bench.analysis.table import only_kind
from ruscp_bench.problem import InputError
from ruscp_bench.problem.kinds import BUDGET

#: What the report splits the problems by.
FACTORS = ("gamma", "alpha", "family")
_COLUMNS = ["method", "problems", "runs", "solved", "wins", "sgm_seconds", "sgm_ratio"]


def table_factors(runs: pd.DataFrame) -> tuple[str, ...]:
    """What the report's tables split these runs by. Budgets are often too many for its figure."""
    return (*FACTORS, "budget") if only_kind(runs) is BUDGET else FACTORS


def brackets(
    runs: pd.DataFrame, *, thresholds: Sequence[float] = (0, 1, 10, 100, 1000), shift: float = TIME_SHIFT
) -> pd.DataFrame:
    """The summary within each bracket of difficulty; empty brackets are dropped.

    No rule looks at one method alone, which would bias the means.

    Parameters
    ----------
    runs, shift
        The runs table, and the shift of the geometric mean in seconds.
    thresholds
        ``[t, limit]`` holds the problems that some method solved and on which some took `t` seconds or more.

    Returns
    -------
    A line per solver, bracket and method. ``all solved`` holds the problems that every run solved, and
    ``some solved`` those that some runs solved and others did not.
    """
    lines: list[tuple[object, ...]] = []
    for group in by_solver(runs, shift):
        slowest, solved = group.seconds.max(axis=1), group.common.groupby("problem_hash")["solved"].mean()
        # The margin keeps a run at exactly t seconds inside after its round trip through the logarithm.
        rules = {f"[{t:g}, limit]": (solved > 0) & (slowest >= t * (1 - 1e-12)) for t in thresholds}
        rules |= {"all solved": solved == 1, "some solved": (solved > 0) & (solved < 1)}
        for name, rule in rules.items():
            lines += [(group.solver, name, *line) for line in _lines(group, rule.index[rule])]
    return pd.DataFrame(lines, columns=["solver", "bracket", *_COLUMNS])


def winners(runs: pd.DataFrame, by: str, *, shift: float = TIME_SHIFT) -> pd.DataFrame:
    """The summary for each value of a column that describes the problem.

    Parameters
    ----------
    runs, by, shift
        The runs table; its column, such as `gamma` or `family`; and the shift of the geometric mean.

    Returns
    -------
    A line per solver, value and method. `sgm_ratio` is 1 for the fastest method there; `wins` counts the
    problems on which a method was ahead of all others, with ties as in `speedups`.
    """
    lines: list[tuple[object, ...]] = []
    for group in by_solver(runs, shift):
        if by not in group.runs:
            raise InputError(f"by={by}: the runs table has no such column")
        # One problem can be stored under two names or gammas, and all its runs must stay together.
        values = group.common.groupby("problem_hash")[by].first()
        for value, problems in values.groupby(values, dropna=False):
            lines += [(group.solver, value, *line) for line in _lines(group, problems.index)]
    return pd.DataFrame(lines, columns=["solver", by, *_COLUMNS])


def variability(runs: pd.DataFrame) -> pd.DataFrame:
    """The spread of time over seeds, on the compared problems that have two seeds or more.

    Parameters
    ----------
    runs
        The runs table. A time-out counts at its limit, which hides its true spread.

    Returns
    -------
    A line per solver and method. `score` is the mean over problems of ``sqrt(sum((t - mean)^2)) / sum(t)``;
    `median_spread` and `largest_spread` are of the slowest seed's time over the fastest's.
    """
    lines = []
    for group in by_solver(runs):
        for method in group.methods:
            times = merged(group.common[group.common["method"] == method], CASE, "seconds", 0)
            seeds = times.groupby("problem_hash").agg(["count", "var", "sum", "min", "max"])
            if len(seeds := seeds[seeds["count"] > 1]):
                score = ((seeds["var"] * (seeds["count"] - 1)) ** 0.5 / seeds["sum"]).mean()
                spread = seeds["max"] / seeds["min"]
                lines.append((group.solver, method, len(seeds), score, spread.median(), spread.max()))
    names = ["solver", "method", "problems", "score", "median_spread", "largest_spread"]
    return pd.DataFrame(lines, columns=names)


def _lines(group: SolverRuns, problems: pd.Index) -> Iterator[tuple[object, ...]]:
    if problems.empty:
        return
    seconds, solved = group.seconds.loc[problems], group.solved[group.solved.index.isin(problems, level=0)]
    means = column_means(seconds, group.shift)
    for method in group.methods:
        wins = is_ahead(seconds[method], seconds.drop(columns=method).min(axis=1), group.shift)
        counts = len(seconds), len(solved), int(solved[method].sum()), int(wins.sum())
        yield method, *counts, means[method], means[method] / means.min()
