"""Compact against cuts, problem by problem."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ruscp_bench.analysis.figures.canvas import INK, legend, log_ticks, panels, plain, shown_runs
from ruscp_bench.analysis.figures.styles import Style
from ruscp_bench.analysis.statistics.means import TIME_SHIFT, is_ahead
from ruscp_bench.analysis.statistics.pairing import SolverRuns


def plot_scatter(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """A point per problem at the times of compact and cuts.

    Parameters
    ----------
    runs, solver, shift
        The runs table; the solver to show if it holds several; the shift of the geometric mean.

    Returns
    -------
    A figure with a panel for each level; where no level is complete, one of the best two methods.
    """
    group, styles = shown_runs(runs, solver, shift, fewest_methods=2)
    best, second = group.ranking()[:2]
    if not (levels := group.levels()):
        group, levels = group.on_common_cases(), {"the best two": [second, best]}
    figure, axes = panels(len(levels), height=4.6)
    for ax, (level, two) in zip(axes, levels.items(), strict=True):
        _draw(ax, group.only(two), two, styles)
        ax.set_title(level.capitalize(), fontsize=11)
    if len(axes) == 1:
        axes[0].set_box_aspect(1)
    keys = [Line2D([], [], color=INK, ls="", marker="o", mfc=fill) for fill in (INK, "none")]
    keys.append(Line2D([], [], color=INK, ls=":", lw=0.8))
    legend(figure, keys, ["every run solved", "some counted at the limit", "a factor of 10"])
    return figure


def _draw(ax: Axes, group: SolverRuns, two: list[str], styles: dict[str, Style]) -> None:
    solved = group.common.groupby("problem_hash")["solved"].all()
    x, y = group.seconds[two[0]], group.seconds[two[1]]
    low, high = min(x.min(), y.min()) / 2, max(x.max(), y.max()) * 2
    for multiple, dash in ((1, "-"), (10, ":"), (0.1, ":")):
        ax.plot([low, high], [low * multiple, high * multiple], color=INK, ls=dash, lw=0.8)
    size = 34 if len(x) < 200 else 9
    ahead, behind = is_ahead(x, y, group.shift), is_ahead(y, x, group.shift)
    for method, wins, corner in ((two[0], ahead, 0), (two[1], behind, 1)):
        colour = styles[method].colour
        ax.scatter(x[wins & solved], y[wins & solved], size, color=colour, linewidths=0, alpha=0.85, zorder=3)
        ax.scatter(x[wins & ~solved], y[wins & ~solved], size, facecolors="none", edgecolors=colour, zorder=3)
        _corner(ax, f"{plain(method)}\nahead on {wins.sum()}", corner)
    for ties, fill in ((~ahead & ~behind & solved, INK), (~ahead & ~behind & ~solved, "none")):
        ax.scatter(x[ties], y[ties], size, facecolors=fill, edgecolors=INK, zorder=3)
    ax.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
    ax.set(xlabel=plain(f"{two[0]}, seconds"), ylabel=plain(f"{two[1]}, seconds"))
    log_ticks(ax.xaxis)
    log_ticks(ax.yaxis)


def _corner(ax: Axes, text: str, corner: int) -> None:
    x, y, across, up = ((0.03, 0.98, "left", "top"), (0.98, 0.02, "right", "bottom"))[corner]
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    ax.text(x, y, text, transform=ax.transAxes, ha=across, va=up, fontsize=9, bbox=backing, zorder=2.5)
