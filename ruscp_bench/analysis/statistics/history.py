"""Performance over a history of commits."""

import pandas as pd

from ruscp_bench.analysis.statistics.means import NODE_SHIFT, TIME_SHIFT, overall_means
from ruscp_bench.analysis.statistics.pairing import CASE, by_solver, joined, on_all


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
            own = on_all(table[table["method"] == method], "commit")
            if own["commit"].nunique() > 1:
                lines = _by_commit(own, shift, node_shift).assign(solver=group.solver, method=method)
                parts.append(lines.assign(position=lines["commit"].map(position)).sort_values("position"))
    names = ["solver", "method", "position", "commit", "problems", "sgm_seconds", "sgm_nodes"]
    return joined(parts, names)


def _by_commit(runs: pd.DataFrame, shift: float, node_shift: float) -> pd.DataFrame:
    always_solved = runs[runs.groupby(CASE)["solved"].transform("all")]
    means = {
        "sgm_seconds": overall_means(runs, "seconds", shift, by="commit"),
        "sgm_nodes": overall_means(always_solved, "nodes", node_shift, by="commit"),
    }
    return pd.DataFrame(means).reset_index(names="commit").assign(problems=runs["problem_hash"].nunique())
