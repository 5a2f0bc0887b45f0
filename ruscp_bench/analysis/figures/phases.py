"""Where the time goes."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from ruscp_bench.analysis.figures.canvas import legend, panels, plain, shown_runs
from ruscp_bench.formatting import number
from ruscp_bench.problem import InputError

# Greys, because colours stand for methods. Each comes with the colour of the text on it.
_PHASES = {
    "preprocessing and building": ("#333333", "white"),
    "callbacks": ("#969696", "black"),
    "the solver": ("#E0E0E0", "black"),
}


def plot_phases(runs: pd.DataFrame, *, solver: str | None = None) -> Figure:
    """The share of each method's summed time that goes to building, to callbacks and to the solver.

    Parameters
    ----------
    runs, solver
        The runs table, and the solver to show if it holds several.

    Returns
    -------
    A figure with a bar for each method.
    """
    group, styles = shown_runs(runs, solver)
    table = group.common[(group.common["total_seconds"] > 0) & group.common["build_seconds"].notna()]
    if table.empty:
        raise InputError("no compared run has its time split into phases")
    sums = table.groupby("method")[["build_seconds", "callback_seconds", "total_seconds"]].sum()
    sums = sums.loc[[method for method in styles if method in sums.index]]
    build, callbacks = (sums[name] / sums["total_seconds"] for name in ("build_seconds", "callback_seconds"))
    figure, (ax,) = panels(height=0.9 + 0.4 * len(sums))
    starts, shares = (0 * build, build, build + callbacks), (build, callbacks, 1 - build - callbacks)
    for (fill, ink), start, share in zip(_PHASES.values(), starts, shares, strict=True):
        bars = ax.barh(range(len(sums)), share, left=start, color=fill, height=0.7)
        labels = [f"{value:.0%}" if value >= 0.05 else "" for value in share]
        ax.bar_label(bars, labels, label_type="center", color=ink, fontsize=9)
    for line, total in enumerate(sums["total_seconds"]):
        ax.text(1.02, line, f"of {number(total)} s", va="center")
    ax.set(xlim=(0, 1), ylim=(len(sums) - 0.5, -0.5), xlabel="share of the total time")
    ax.set_yticks(range(len(sums)), [plain(method, 46) for method in sums.index])
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.grid(visible=False)
    legend(figure, [Line2D([], [], color=fill, lw=8) for fill, _ in _PHASES.values()], list(_PHASES))
    return figure
