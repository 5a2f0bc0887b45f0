"""Runs solved over time."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ruscp_bench.analysis.figures.canvas import log_ticks, method_legend, panels, shown_runs


def plot_solved(runs: pd.DataFrame, *, solver: str | None = None) -> Figure:
    """How many of the compared runs each method solved within each time.

    Parameters
    ----------
    runs, solver
        The runs table, and the solver to show if it holds several.

    Returns
    -------
    A figure with a curve for each method.
    """
    group, styles = shown_runs(runs, solver)
    seconds = group.solve_times()
    start, end = group.common["seconds"].min() / 1.5, group.common["seconds"].max() * 1.1
    figure, (ax,) = panels()
    for method, style in styles.items():
        solved = np.sort(seconds[method][np.isfinite(seconds[method])])
        counts = [*range(len(solved) + 1), len(solved)]
        ax.step([start, *solved, end], counts, where="post", color=style.colour, ls=style.dash, lw=2)
    ax.set(xscale="log", xlim=(start, end), ylim=(-0.02 * len(seconds), 1.02 * len(seconds)))
    ax.set(xlabel="seconds", ylabel=f"runs solved, of {len(seconds):,}")
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    log_ticks(ax.xaxis, most=12)
    method_legend(figure, styles, marker="")
    return figure
