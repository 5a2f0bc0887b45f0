"""Each method's time against the fastest's, with its interval."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import INK, log_ticks, panels, plain, shown_runs
from ruscp_bench.analysis.figures.styles import Style
from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from ruscp_bench.analysis.statistics.speedups import Speedup, pairs
from ruscp_bench.formatting import factors


def plot_speedups(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """The ratio of each method's shifted geometric mean to the fastest's, on all runs that the two share.

    Parameters
    ----------
    runs, solver, shift
        The runs table; the solver to show if it holds several; the shift of the geometric mean.

    Returns
    -------
    A figure with a point and its 95% interval for each method.
    """
    group, styles = shown_runs(runs, solver, shift, fewest_methods=2)
    best, *others = order = group.ranking()
    figure, (ax,) = panels(height=0.9 + 0.36 * len(order))
    ax.axvline(1, color=INK, lw=0.8)
    ax.plot(1, 0, color=styles[best].colour, marker=styles[best].marker, ms=8)
    _note(ax, 0, "fastest")
    for line, method in enumerate(others, 1):
        draw_ratio(ax, line, next(pairs(group.only([best, method]))), method, styles[method])
    ax.set(xscale="log", ylim=(len(order) - 0.5, -0.5))
    ax.set_xlabel("time / fastest (hollow: the data cannot tell)")
    ax.set_yticks(range(len(order)), [plain(method, 46) for method in order])
    log_ticks(ax.xaxis)
    return figure


def draw_ratio(ax: Axes, line: int, pair: Speedup, numerator: str, style: Style) -> None:
    """The time of the method `numerator` over the other's, with its interval, as a mark and as text."""
    values = pair.speedup, pair.low, pair.high
    sign = "\N{GREATER-THAN OR EQUAL TO} "
    if numerator == pair.faster:
        values, sign = (1 / pair.speedup, 1 / pair.high, 1 / pair.low), "\N{LESS-THAN OR EQUAL TO} "
    ax.plot(values[1:], [line, line], color=style.colour, lw=2)
    fill = style.colour if pair.significant else "white"
    ax.plot(values[0], line, color=style.colour, marker=style.marker, ms=8, mfc=fill)
    ratio, low, high = factors(*values)
    bound = sign if pair.significant and pair.is_lower_bound else ""
    _note(ax, line, bound + (ratio if pd.isna(pair.low) else f"{ratio} ({low}-{high})"))


def _note(ax: Axes, line: int, text: str) -> None:
    ax.text(1.02, line, text, transform=ax.get_yaxis_transform(), va="center")
