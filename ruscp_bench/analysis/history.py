"""Performance over a history of commits."""

import pandas as pd

from ruscp_bench.analysis.means import NODE_SHIFT, TIME_SHIFT, merged
from ruscp_bench.analysis.pairing import CASE, by_solver


def trend(runs: pd.DataFrame, *, shift: float = TIME_SHIFT, node_shift: float = NODE_SHIFT) -> pd.DataFrame:
    """Each method's means at each commit, on the problems and seeds that it ran at all of its commits.

    Parameters
    ----------
    runs, shift, node_shift
        The runs table, and the shifts of the geometric means of seconds and of nodes.

    Returns
    -------
    A line per method and commit, unless it ran at one only. `position` numbers commits by their first runs.
    """
    parts = []
    for group in by_solver(runs):
        table = group.timed[group.timed["commit"] != ""]
        commits = table.sort_values("started_at", kind="stable")["commit"].drop_duplicates()
        position = {commit: index for index, commit in enumerate(commits)}
        for method in group.methods:
            own = table[table["method"] == method]
            own = own[own.groupby(CASE)["commit"].transform("nunique") == max(2, own["commit"].nunique())]
            if len(own):
                lines = _by_commit(own, shift, node_shift).assign(solver=group.solver, method=method)
                parts.append(lines.assign(position=lines["commit"].map(position)).sort_values("position"))
    names = ["solver", "method", "position", "commit", "problems", "sgm_seconds", "sgm_nodes"]
    return (pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()).reindex(columns=names)


def _by_commit(runs: pd.DataFrame, shift: float, node_shift: float) -> pd.DataFrame:
    def mean(table: pd.DataFrame, column: str, by: float) -> "pd.Series[float]":
        for keys in (["commit", *CASE], ["commit", "problem_hash"]):
            table = merged(table, keys, column, by).reset_index()
        return merged(table, ["commit"], column, by)

    always_solved = runs[runs.groupby(CASE)["solved"].transform("all")]
    seconds, nodes = mean(runs, "seconds", shift), mean(always_solved, "nodes", node_shift)
    means = {"sgm_seconds": seconds, "sgm_nodes": nodes, "problems": runs["problem_hash"].nunique()}
    return pd.DataFrame(means).reset_index()
