"""Time and nodes over a history of commits."""

import math

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import log_ticks, method_legend, panels, plain, shown_runs
from ruscp_bench.analysis.statistics.history import trend
from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from ruscp_bench.formatting import short_commit
from ruscp_bench.problem import InputError

_MOST_LABELS = 10


def plot_trend(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """Each method's shifted geometric means of time and nodes at each commit.

    Parameters
    ----------
    runs, solver, shift
        The runs table; the solver to show if it holds several; the shift of the geometric mean.

    Returns
    -------
    A figure with a panel for time and one for nodes.
    """
    group, styles = shown_runs(runs, solver, shift, fewest_methods=0)
    lines = trend(group.runs, shift=shift)
    if lines.empty:
        raise InputError("no method ran the same problem at two commits")
    styles = {method: style for method, style in styles.items() if method in set(lines["method"])}
    commits = lines.drop_duplicates("position").sort_values("position")
    commits = commits.iloc[:: -math.ceil(len(commits) / _MOST_LABELS)]
    figure, axes = panels(2, height=3.8)
    for ax, column, name in zip(axes, ("sgm_seconds", "sgm_nodes"), ("seconds", "nodes"), strict=True):
        for method, (colour, dash, marker) in styles.items():
            own = lines[lines["method"] == method]
            ax.plot(own["position"], own[column], color=colour, ls=dash, marker=marker, ms=5)
        labels = [plain(short_commit(commit)) for commit in commits["commit"]]
        ax.set_xticks(commits["position"], labels, rotation=45, ha="right", rotation_mode="anchor", size=9)
        ax.set_ylabel(f"{name}, shifted geometric mean")
        if (lines[column] > 0).all():
            ax.set_yscale("log")
            log_ticks(ax.yaxis)
    method_legend(figure, styles)
    return figure
