"""Dolan and Moré's performance profile."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ruscp_bench.analysis.figures.canvas import log_ticks, method_legend, panels, shown_runs
from ruscp_bench.analysis.figures.styles import Style
from ruscp_bench.analysis.statistics.means import TIME_SHIFT


def plot_profile(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """The share of runs that each method solved within a factor of the fastest.

    Parameters
    ----------
    runs, solver, shift
        The runs table; the solver to show if it holds several; the shift of the geometric mean.

    Returns
    -------
    A figure of all methods. That ranks only the best, so compact and cuts also meet alone at each level.
    """
    group, styles = shown_runs(runs, solver, shift, fewest_methods=2)
    seconds = group.solve_times()
    titles = {"All methods": list(styles)}
    if len(styles) > 2:
        titles |= {level.capitalize(): two for level, two in group.levels().items()}
    figure, axes = panels(len(titles))
    for ax, (title, methods) in zip(axes, titles.items(), strict=True):
        _draw(ax, seconds[methods], styles)
        log_ticks(ax.xaxis, most=8 if len(titles) == 1 else 6)
        ax.set_title(title if len(titles) > 1 else "", fontsize=11)
    axes[0].set_ylabel("runs solved")
    method_legend(figure, styles, marker="")
    return figure


def _draw(ax: Axes, seconds: pd.DataFrame, styles: dict[str, Style]) -> None:
    ratios = seconds.div(seconds.min(axis=1), axis=0)
    end = 1.2 * float(np.max(ratios.to_numpy(), where=np.isfinite(ratios.to_numpy()), initial=1.5))
    for method in seconds.columns:
        solved = np.sort(ratios[method][np.isfinite(ratios[method])])
        factors = np.unique([1.0, *solved, end])
        shares = np.searchsorted(solved, factors, side="right") / len(ratios)
        ax.step(factors, shares, where="post", color=styles[method].colour, ls=styles[method].dash, lw=2)
    ax.set(xscale="log", xlim=(1, end), ylim=(-0.02, 1.02), xlabel="within this factor of the fastest")
    ax.yaxis.set_major_formatter(PercentFormatter(1))
