"""Solutions and bounds over time."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ruscp_bench.analysis.answers.objectives import best_known
from ruscp_bench.analysis.figures.canvas import INK, log_ticks, method_legend, panels, plain, shown_runs
from ruscp_bench.analysis.figures.styles import Style
from ruscp_bench.analysis.statistics.means import TIME_FLOOR, TIME_SHIFT, per_problem
from ruscp_bench.analysis.table import only_kind
from ruscp_bench.problem import InputError

_PANELS = 6
_TICKS = (-100, -10, -1, 0, 1, 10, 100)


def plot_bounds(runs: pd.DataFrame, trace: pd.DataFrame, *, solver: str | None = None) -> Figure:
    """Each method's solution from above and bound from below, relative to the best known objective.

    Parameters
    ----------
    runs, trace, solver
        The two result tables, and the solver to show if they hold several.

    Returns
    -------
    A figure of six problems, spread evenly from the hardest to the easiest, each with its lowest seed.
    A problem whose best objective is 0 has no relative distances, and is left out.
    """
    group, styles = shown_runs(runs, solver)
    table = group.common.assign(best=best_known(group.runs))
    table = table[(table["best"] > 0) & table["run_id"].astype(object).isin(trace["run_id"].tolist())]
    if table.empty:
        raise InputError("no compared problem has both a trace and a best objective above 0")
    hardest = per_problem(table, "seconds", TIME_SHIFT).mean(axis=1).sort_values(ascending=False).index
    chosen = hardest[np.linspace(0, len(hardest) - 1, min(_PANELS, len(hardest))).round().astype(int)]
    figure, axes = panels(len(chosen), height=3.0, across=2 if len(chosen) == 4 else 3)
    for ax, digest in zip(axes, chosen, strict=True):
        problem = table[table["problem_hash"] == digest]
        problem = problem[problem["seed"] == problem["seed"].min()].drop_duplicates("method", keep="last")
        _draw(ax, problem, trace[trace["run_id"].isin(problem["run_id"])], styles)
        ax.set_title(plain(problem["problem"].iloc[0], 32), fontsize=9)
    figure.supylabel(f"distance from the best known {only_kind(runs).objective}", fontsize=10)
    method_legend(figure, styles)
    return figure


def _draw(ax: Axes, runs: pd.DataFrame, trace: pd.DataFrame, styles: dict[str, Style]) -> None:
    ends = runs["total_seconds"].fillna(runs["seconds"]).clip(lower=TIME_FLOOR)
    for method, run_id, best, end in zip(runs["method"], runs["run_id"], runs["best"], ends, strict=True):
        points, style = trace[trace["run_id"] == run_id].sort_values("seconds"), styles[method]
        seconds = np.clip([*points["seconds"], end], TIME_FLOOR, end)
        for column in ("objective", "bound"):
            percent = 100 * (points[column].to_numpy(float, na_value=np.nan) / best - 1)
            ax.step(seconds, [*percent, percent[-1]], where="post", color=style.colour, ls=style.dash, lw=1.5)
            ax.plot(end, percent[-1], color=style.colour, marker=style.marker, ms=5, zorder=3)
    ax.axhline(0, color=INK, lw=0.6, zorder=1)
    ax.set_yscale("symlog", linthresh=1, linscale=0.6)
    start = max(min(trace["seconds"].min(), ends.min() / 2), ends.min() / 30)
    ax.set(xscale="log", xlim=(start, ends.max() * 1.4), ylim=(-130, 300), xlabel="seconds")
    ax.set_yticks(_TICKS, [f"{tick:+d}%" if tick else "0" for tick in _TICKS])
    ax.yaxis.set_minor_locator(NullLocator())
    ax.tick_params(labelsize=9)
    log_ticks(ax.xaxis, most=5)
