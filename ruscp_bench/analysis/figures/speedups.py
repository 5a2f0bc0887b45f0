"""Each method's time against the fastest's, with its interval."""

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import INK, log_ticks, panels, plain, shown_runs
from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from ruscp_bench.analysis.statistics.speedups import pairs
from ruscp_bench.formatting import factors


def plot_speedups(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """The ratio of each method's shifted geometric mean to the lowest.

    Parameters
    ----------
    runs, solver, shift
        The runs table; the solver to show if it holds several; the shift of the geometric mean.

    Returns
    -------
    A figure with a point and its 95% interval for each method.
    """
    group, styles = shown_runs(runs, solver, shift, fewest_methods=2)
    order, common = group.ranking(), group.on_common_cases()
    figure, (ax,) = panels(height=0.9 + 0.36 * len(order))
    ax.axvline(1, color=INK, lw=0.8)
    ax.plot(1, 0, color=styles[order[0]].colour, marker=styles[order[0]].marker, ms=8)
    notes = ["fastest"]
    for line, method in enumerate(order[1:], 1):
        pair, style = next(pairs(common.only([order[0], method]))), styles[method]
        ax.plot([pair.low, pair.high], [line, line], color=style.colour, lw=2)
        fill = style.colour if pair.significant else "white"
        ax.plot(pair.speedup, line, color=style.colour, marker=style.marker, ms=8, mfc=fill)
        ratio, low, high = factors(pair.speedup, pair.low, pair.high)
        notes.append(ratio if pd.isna(pair.low) else f"{ratio} ({low}-{high})")
    for line, note in enumerate(notes):
        ax.text(1.02, line, note, transform=ax.get_yaxis_transform(), va="center")
    ax.set(xscale="log", ylim=(len(order) - 0.5, -0.5))
    ax.set_xlabel("time / fastest (hollow: the data cannot tell)")
    ax.set_yticks(range(len(order)), [plain(method, 46) for method in order])
    log_ticks(ax.xaxis)
    return figure
