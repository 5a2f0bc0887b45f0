"""The ratios of the report's first sentences, with their intervals."""

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import INK, log_ticks, panels, plain
from ruscp_bench.analysis.figures.speedups import draw_ratio
from ruscp_bench.analysis.figures.styles import method_styles
from ruscp_bench.analysis.statistics.headline import leading_pairs
from ruscp_bench.analysis.statistics.pairing import by_solver
from ruscp_bench.problem import InputError

#: In inches. The figure is narrow, so that a phone shows its text at a size that can be read.
_WIDTH = 5.0


def plot_answer(runs: pd.DataFrame, *, shift: float) -> Figure:
    """A line for each solver and level, with the speed-up of cuts over the compact model."""
    groups = by_solver(runs, shift)
    lines = [line for group in groups for line in leading_pairs(group)]
    if not lines:
        raise InputError("no two methods have a problem in common")
    styles = method_styles(pd.concat(group.runs for group in groups))
    figure, (ax,) = panels(height=0.7 + 0.55 * len(lines))
    figure.set_figwidth(_WIDTH)
    ax.axvline(1, color=INK, lw=0.8)
    labels = []
    for line, (baseline, pair) in enumerate(lines):
        method = pair.faster if baseline == pair.slower else pair.slower
        draw_ratio(ax, line, pair, baseline, styles[method])
        labels.append(f"{plain(f'{pair.solver}: {method}', 24)}\n{plain(f'over {baseline}', 24)}")
    ax.set(xscale="log", ylim=(len(lines) - 0.5, -0.5), xlabel="times faster")
    ax.set_xlim(ax.get_xlim()[0] / 1.1, ax.get_xlim()[1] * 1.1)
    ax.set_yticks(range(len(lines)), labels)
    log_ticks(ax.xaxis, most=4)
    return figure
