"""Paired speed-ups between two methods, with an interval and a test that take each matrix as one sample."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import binomtest, rankdata, wilcoxon

from ruscp_bench.analysis.statistics.bootstrap import ratio_interval
from ruscp_bench.analysis.statistics.means import TIME_SHIFT, column_means, is_ahead, merged
from ruscp_bench.analysis.statistics.pairing import CASE, SolverRuns, by_solver
from ruscp_bench.problem.arrays import Floats

SIGNIFICANCE = 0.05
#: With fewer, not even a win on every matrix reaches p < 0.05 in a two-sided signed-rank test.
FEWEST_MATRICES = 6
#: With more than this share of a method's runs at the limit, its ratios depend on that limit.
OFTEN_AT_LIMIT = 0.1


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
    matrices: int
    matrix_wins: int
    matrix_losses: int

    @property
    def is_lower_bound(self) -> bool:
        """Whether the slower method reaches the limit often, and more often than the faster one."""
        return self.unsolved_slower > max(OFTEN_AT_LIMIT * self.runs, self.unsolved_faster)


def speedups(runs: pd.DataFrame, *, shift: float = TIME_SHIFT) -> pd.DataFrame:
    """Compare every two methods of a solver on the problems and seeds that both ran, merging seeds first.

    Problems that share a matrix are not independent, so the interval and the tests count matrices.

    Parameters
    ----------
    runs, shift
        The runs table, and the shift of the geometric mean in seconds.

    Returns
    -------
    A line per pair, with the method of the lower mean as `faster`.

    `speedup`, `low`, `high`
        The plain ratio of the shifted geometric means, with unsolved runs at their limit, and its 95%
        interval from a seeded bootstrap that resamples matrices. It needs six of them.
    `shifted_speedup`, `wins`, `losses`
        The geometric mean over problems of ``(slower + shift) / (faster + shift)``, and how many of those
        ratios lie on each side of 1. Ratios within 1% are ties.
    `matrices`, `matrix_wins`, `matrix_losses`, `p_value`
        The number of matrices, the same counts for each matrix's geometric mean of those ratios, and the
        two-sided Wilcoxon signed-rank test on the logarithms of these means. Ties are dropped.
    `significant`
        Whether p is below 0.05, the ranks favour `faster`, and the interval lies above 1.
    `unsolved_faster`, `unsolved_slower`, `p_solved`
        Runs counted at the limit, and the exact sign test on the matrices where one method solved more
        problems with every seed. With one problem a matrix, that is McNemar's test.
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
            yield _compare(group, both, solved.loc[both.index, two].astype(bool))


def _compare(group: SolverRuns, seconds: pd.DataFrame, solved: pd.DataFrame) -> Speedup:
    shift = group.shift
    logs = (seconds + shift).transform(np.log).groupby("problem_hash").mean()
    faster, slower = logs.mean().sort_values(kind="stable").index
    matrix = group.matrix[logs.index]
    by_matrix = logs[[faster, slower]].groupby(matrix)
    low = high = math.nan
    if by_matrix.ngroups >= FEWEST_MATRICES:
        low, high = ratio_interval(by_matrix.sum().to_numpy(), np.asarray(by_matrix.size()), shift)
    matrix_logs = by_matrix.mean()
    wins, losses = _sides(logs[faster], logs[slower], shift)
    matrix_wins, matrix_losses = _sides(matrix_logs[faster], matrix_logs[slower], shift)
    differences = matrix_logs[slower] - matrix_logs[faster]
    p_value, ranks_agree = _signed_rank(differences[matrix_wins | matrix_losses].to_numpy())
    always = solved.groupby("problem_hash").all().groupby(matrix).sum()
    means = column_means(logs.transform(np.exp) - shift, shift)
    return Speedup(
        solver=group.solver,
        faster=faster,
        slower=slower,
        problems=len(logs),
        runs=len(seconds),
        speedup=means[slower] / means[faster],
        low=low,
        high=high,
        shifted_speedup=math.exp((logs[slower] - logs[faster]).mean()),
        p_value=p_value,
        significant=p_value < SIGNIFICANCE and ranks_agree and low > 1,
        wins=int(wins.sum()),
        losses=int(losses.sum()),
        unsolved_faster=int((~solved[faster]).sum()),
        unsolved_slower=int((~solved[slower]).sum()),
        p_solved=_sign_test(always[faster], always[slower]),
        matrices=by_matrix.ngroups,
        matrix_wins=int(matrix_wins.sum()),
        matrix_losses=int(matrix_losses.sum()),
    )


def _sides(
    fast: "pd.Series[float]", slow: "pd.Series[float]", shift: float
) -> tuple["pd.Series[bool]", "pd.Series[bool]"]:
    """Where each is ahead, given the logarithms of the shifted times."""
    first, second = (logs.transform(np.exp) - shift for logs in (fast, slow))
    return is_ahead(first, second, shift), is_ahead(second, first, shift)


def _signed_rank(differences: Floats) -> tuple[float, bool]:
    """The two-sided p-value, and whether the positive differences hold most of the ranks."""
    if len(differences) < FEWEST_MATRICES:
        return math.nan, False
    lean = float((rankdata(np.abs(differences)) * np.sign(differences)).sum())
    return float(wilcoxon(differences).pvalue), lean > 0


def _sign_test(first: "pd.Series[int]", second: "pd.Series[int]") -> float:
    ahead, differing = int((first > second).sum()), int((first != second).sum())
    return float(binomtest(ahead, differing).pvalue) if differing else 1.0
