"""Who wins by gamma, alpha and family."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import INK, log_ticks, method_legend, panels, plain, shown_runs
from ruscp_bench.analysis.figures.styles import Style
from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from ruscp_bench.analysis.statistics.subsets import FACTORS, winners

_MOST_VALUES = 12


def plot_winners(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """Each method's mean time over the fastest's, for the most frequent values of each factor.

    Parameters
    ----------
    runs, solver, shift
        The runs table; the solver to show if it holds several; the shift of the geometric mean.

    Returns
    -------
    A figure with a panel each for gamma, alpha and family.
    """
    group, styles = shown_runs(runs, solver, shift, fewest_methods=2)
    tables = {by: winners(group.runs, by, shift=shift) for by in FACTORS}
    lines = min(_MOST_VALUES, max(len(table) for table in tables.values()) // len(styles))
    figure, axes = panels(len(tables), height=1.3 + lines * min(0.9, 0.25 + 0.06 * len(styles)))
    end = max(table["sgm_ratio"].max() for table in tables.values())
    for ax, (by, table) in zip(axes, tables.items(), strict=True):
        _draw(ax, table, by, styles)
        ax.set(xscale="log", xlim=(max(end, 1.1) ** -0.08, max(end, 1.1) ** 1.08), xlabel="time / fastest")
        log_ticks(ax.xaxis, most=6)
    method_legend(figure, styles, ls="")
    return figure


def _draw(ax: Axes, table: pd.DataFrame, by: str, styles: dict[str, Style]) -> None:
    values = table.drop_duplicates(by).nlargest(_MOST_VALUES, "problems").sort_index()
    offsets = np.linspace(-1, 1, len(styles)) * min(0.36, 0.06 * len(styles))
    for offset, (method, style) in zip(offsets, styles.items(), strict=True):
        ratios = values[[by]].merge(table[table["method"] == method], on=by)["sgm_ratio"]
        ax.plot(ratios, np.arange(len(values)) + offset, ls="", color=style.colour, marker=style.marker)
    for line in range(1, len(values), 2):
        ax.axhspan(line - 0.5, line + 0.5, color="#F3F3F3", zorder=0)
    names = [f"{_name(value)} ({count})" for value, count in zip(values[by], values["problems"], strict=True)]
    ax.set_yticks(range(len(values)), [plain(name, 16) for name in names])
    ax.axvline(1, color=INK, lw=0.8, zorder=1)
    ax.set_ylim(len(values) - 0.5, -0.5)
    ax.grid(visible=False, axis="y")
    ax.set_title(f"By {by} (problems)", fontsize=11)


def _name(value: float | str) -> str:
    if isinstance(value, str):
        return value or "none"
    return "per row" if np.isnan(value) else f"{value:g}"
