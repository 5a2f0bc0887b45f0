"""Regressions in what was answered: these hold on any machine."""

from collections.abc import Iterator

import pandas as pd

from ruscp_bench.analysis.answers.contradictions import audit
from ruscp_bench.analysis.regression.finding import Finding
from ruscp_bench.analysis.regression.matching import Match
from ruscp_bench.analysis.statistics.pairing import CASE
from ruscp_bench.analysis.table import SOLVED
from ruscp_bench.formatting import counted

_RETRIED = ("error", "interrupted")


def wrong_answers(table: pd.DataFrame) -> Iterator[Finding]:
    """Audit both sides together. An answer that only the baseline had refused is not held against anyone."""
    table = table[(table["side"] == "candidate") | (table["status"] != "invalid")]
    errors = audit(table.assign(method="the " + table["side"] + "'s " + table["method"]))
    for problem, error, detail, _ in errors.to_numpy():
        yield Finding("fail", error.replace("different optima", "changed optimum"), problem, detail)
    claims = table[(table["side"] == "candidate") & (table["status"] == "optimal")]
    unchecked = claims[claims["verified"].isna() | claims["objective"].isna()]
    for problem, method in unchecked[["problem", "method"]].to_numpy():
        yield Finding("fail", "failed check", problem, f"{method} claims an optimum with no checked solution")


def lost_runs(match: Match) -> Iterator[Finding]:
    """The baseline's cases that the candidate lacks or no longer solves, and its new errors."""
    if match.candidate.empty:
        runs = counted(len(match.baseline), "run")
        yield Finding("fail", "missing run", match.name, f"none of the baseline's {runs}")
        return
    before, after = _statuses(match.baseline), _statuses(match.candidate)
    names = {name.split(" [")[0] for name, _ in after.values()}
    for case, (problem, status) in (before | after).items():
        subject = f"{match.name}: {problem}, seed {case[1]:g}"
        old = before[case][1] if case in before else None
        if case not in after:
            changed = " [" in problem and problem.split(" [")[0] in names
            cause = "a problem of this name ran, but with other content" if changed else "not run"
            yield Finding("fail", "missing run", subject, cause)
        elif old in SOLVED and status not in SOLVED:
            yield Finding("fail", "lost solve", subject, f"was {old}, is {status}")
        elif status in (*_RETRIED, "size_limit", "memory_limit") and status != old:
            # A new problem beyond a licence or the memory is no regression.
            fails, detail = old == "time_limit" or status in _RETRIED, f"was {old or 'not run'}, is {status}"
            yield Finding("fail" if fails else "note", "failed run", subject, detail)
    if new := len(after.keys() - before.keys()):
        yield Finding("note", "new runs", match.name, f"{counted(new, 'run')} that the baseline lacks")


def _statuses(runs: pd.DataFrame) -> dict[tuple[str, float], tuple[str, str]]:
    """Each case's problem and worst status. An error that was tried again counts as its later attempt."""
    runs = runs.sort_values("started_at", kind="stable")
    runs = runs[~(runs["status"].isin(_RETRIED) & runs.duplicated(CASE, keep="last"))]
    worst_last = runs.assign(unsolved=~runs["status"].isin(SOLVED)).sort_values("unsolved", kind="stable")
    lines = worst_last[[*CASE, "problem", "status"]].to_numpy()
    return {(digest, seed): (problem, status) for digest, seed, problem, status in lines}
