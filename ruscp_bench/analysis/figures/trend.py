"""Time and nodes over a history of commits."""

import math

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import log_ticks, method_legend, panels, plain
from ruscp_bench.analysis.figures.looks import method_looks
from ruscp_bench.analysis.figures.subject import chosen_solver
from ruscp_bench.analysis.history import trend
from ruscp_bench.analysis.means import TIME_SHIFT
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.formatting import short_commit
from ruscp_bench.problem import InputError

_MOST_LABELS = 10


def plot_trend(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """Each method's shifted geometric means of time and nodes at each commit."""
    table = label_runs(runs)
    lines = trend(table[table["solver"] == chosen_solver(table, solver)], shift=shift)
    if lines.empty:
        raise InputError("no method ran the same problem at two commits")
    looks = {method: look for method, look in method_looks(table).items() if method in set(lines["method"])}
    commits = lines.drop_duplicates("position").sort_values("position")
    commits = commits.iloc[:: -math.ceil(len(commits) / _MOST_LABELS)]
    figure, axes = panels(2, height=3.8)
    for ax, column, name in zip(axes, ("sgm_seconds", "sgm_nodes"), ("seconds", "nodes"), strict=True):
        for method, look in looks.items():
            own = lines[lines["method"] == method]
            ax.plot(own["position"], own[column], color=look.colour, ls=look.dash, marker=look.marker, ms=5)
        labels = [plain(short_commit(commit)) for commit in commits["commit"]]
        ax.set_xticks(
            commits["position"], labels, rotation=45, ha="right", rotation_mode="anchor", fontsize=9
        )
        ax.set_ylabel(f"{name}, shifted geometric mean")
        if (lines[column] > 0).all():
            ax.set_yscale("log")
            log_ticks(ax.yaxis)
    method_legend(figure, looks, markers=True)
    return figure
