"""The whole comparison of two runs tables."""

import pandas as pd

from ruscp_bench.analysis.regression.answers import lost_runs, wrong_answers
from ruscp_bench.analysis.regression.effort import more_effort
from ruscp_bench.analysis.regression.finding import (
    TIME_THRESHOLD,
    WORK_THRESHOLD,
    Finding,
    as_table,
    check_threshold,
)
from ruscp_bench.analysis.regression.matching import matches, side_by_side
from ruscp_bench.analysis.table import kinds_in, of_kind
from ruscp_bench.problem import InputError


def compare(
    baseline: pd.DataFrame,
    candidate: pd.DataFrame,
    *,
    time_threshold: float = TIME_THRESHOLD,
    work_threshold: float = WORK_THRESHOLD,
    portable: bool = False,
) -> pd.DataFrame:
    """Check a candidate's runs against a baseline's: answers, then deterministic work, then time.

    Parameters
    ----------
    baseline, candidate
        Two runs tables. Runs with a budget are compared apart from the others.
    time_threshold, work_threshold
        The ratio of candidate to baseline, in geometric mean over a method's runs, past which it fails.
    portable
        Treat the machines as unlike even if they are described alike, as hosted runners are.

    Returns
    -------
    A line per finding: `outcome` (``fail``, ``ok``, or ``note`` for what could not be compared), `check`,
    `subject`, `detail`, and for a measurement `baseline`, `candidate`, `ratio` and `p_value`.
    """
    check_threshold("time_threshold", time_threshold)
    check_threshold("work_threshold", work_threshold)
    if baseline.empty:
        raise InputError("the baseline has no runs, so nothing could fail")
    findings: list[Finding] = []
    for kind in dict.fromkeys(kinds_in(baseline) + kinds_in(candidate)):
        table = side_by_side(of_kind(baseline, kind), of_kind(candidate, kind))
        findings += wrong_answers(table)
        for match in matches(table):
            findings += lost_runs(match)
            if len(match.baseline) and len(match.candidate):
                findings += more_effort(match, time_threshold, work_threshold, portable)
    return as_table(findings)
