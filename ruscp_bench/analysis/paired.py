"""Paired speed-ups between two methods, with an interval and a test."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from ruscp_bench.analysis.means import TIME_SHIFT, column_means, is_ahead, merged
from ruscp_bench.analysis.pairing import CASE, SolverRuns, by_solver
from ruscp_bench.problem.arrays import Floats

SIGNIFICANCE = 0.05
#: With fewer pairs, not even a win on every problem reaches p < 0.05 in a two-sided signed-rank test.
FEWEST_PROBLEMS = 6
_RESAMPLES = 2000


class Speedup(NamedTuple):
    """One line of `speedups`."""

    solver: str
    faster: str
    slower: str
    problems: int
    runs: int
    speedup: float
    low: float
    high: float
    shifted_speedup: float
    p_value: float
    significant: bool
    wins: int
    losses: int
    unsolved_faster: int
    unsolved_slower: int
    p_solved: float


def speedups(runs: pd.DataFrame, *, shift: float = TIME_SHIFT) -> pd.DataFrame:
    """Compare every two methods of a solver on the problems and seeds that both ran, merging seeds first.

    Parameters
    ----------
    runs, shift
        The runs table, and the shift of the geometric mean in seconds.

    Returns
    -------
    A line per pair, with the method of the lower mean as `faster`.

    `speedup`, `low`, `high`
        The plain ratio of the shifted geometric means, with unsolved runs at their limit, and its 95%
        percentile interval from a seeded bootstrap that resamples problems.
    `shifted_speedup`
        The geometric mean over problems of ``(slower + shift) / (faster + shift)``.
    `p_value`, `wins`, `losses`
        The two-sided Wilcoxon signed-rank test on the logarithms of those ratios, and how many lie on
        each side. Ratios within 1% are ties and are dropped.
    `significant`
        Whether p is below 0.05, the ranks favour `faster`, and the interval lies above 1.
    `unsolved_faster`, `unsolved_slower`, `p_solved`
        Runs counted at the limit, and the exact McNemar test on problems solved with every seed.
    """
    lines = [pair for group in by_solver(runs, shift) for pair in pairs(group)]
    return pd.DataFrame(lines, columns=list(Speedup._fields))


def pairs(group: SolverRuns) -> Iterator[Speedup]:
    """The comparison of every two methods that have a case in common."""
    seconds = merged(group.timed, [*CASE, "method"], "seconds", group.shift).unstack("method")
    solved = group.timed.groupby([*CASE, "method"])["solved"].all().unstack("method")
    for two in map(list, combinations(group.methods, 2)):
        both = seconds[two].dropna()
        if len(both):
            yield _compare(group.solver, both, solved.loc[both.index, two].astype(bool), group.shift)


def _compare(solver: str, seconds: pd.DataFrame, solved: pd.DataFrame, shift: float) -> Speedup:
    logs = (seconds + shift).transform(np.log).groupby("problem_hash").mean()
    faster, slower = logs.mean().sort_values(kind="stable").index
    fast, slow = logs[faster].to_numpy(), logs[slower].to_numpy()
    low, high = _interval(fast, slow, shift)
    times = logs.transform(np.exp) - shift
    wins, losses = (is_ahead(times[a], times[b], shift) for a, b in ((faster, slower), (slower, faster)))
    p_value, ranks_agree = _signed_rank((slow - fast)[wins | losses])
    always = solved.groupby("problem_hash").all()
    means = column_means(times, shift)
    return Speedup(
        solver=solver,
        faster=faster,
        slower=slower,
        problems=len(logs),
        runs=len(seconds),
        speedup=means[slower] / means[faster],
        low=low,
        high=high,
        shifted_speedup=math.exp((slow - fast).mean()),
        p_value=p_value,
        significant=p_value < SIGNIFICANCE and ranks_agree and low > 1,
        wins=int(wins.sum()),
        losses=int(losses.sum()),
        unsolved_faster=int((~solved[faster]).sum()),
        unsolved_slower=int((~solved[slower]).sum()),
        p_solved=_mcnemar(always[faster], always[slower]),
    )


def _interval(fast: Floats, slow: Floats, shift: float) -> tuple[float, float]:
    from scipy.stats import bootstrap

    if len(fast) < FEWEST_PROBLEMS:
        return math.nan, math.nan

    def ratio(first: Floats, second: Floats, axis: int) -> Floats:
        return np.asarray((np.exp(second.mean(axis)) - shift) / (np.exp(first.mean(axis)) - shift))

    result = bootstrap(
        (fast, slow), ratio, paired=True, n_resamples=_RESAMPLES, batch=200, method="percentile", rng=0
    )
    return float(result.confidence_interval.low), float(result.confidence_interval.high)


def _signed_rank(differences: Floats) -> tuple[float, bool]:
    """The two-sided p-value, and whether the positive differences hold most of the ranks."""
    from scipy.stats import rankdata, wilcoxon

    if len(differences) < FEWEST_PROBLEMS:
        return math.nan, False
    lean = float((rankdata(np.abs(differences)) * np.sign(differences)).sum())
    return float(wilcoxon(differences).pvalue), lean > 0


def _mcnemar(first: "pd.Series[bool]", second: "pd.Series[bool]") -> float:
    from scipy.stats import binomtest

    only_first, differing = int((first & ~second).sum()), int((first != second).sum())
    return float(binomtest(only_first, differing).pvalue) if differing else 1.0
