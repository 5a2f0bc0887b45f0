"""Each method's time against the fastest's, with its interval."""

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.analysis.figures.canvas import INK, log_ticks, panels, plain
from ruscp_bench.analysis.figures.subject import subject
from ruscp_bench.analysis.means import TIME_SHIFT
from ruscp_bench.analysis.paired import pairs
from ruscp_bench.analysis.verdict import ranking
from ruscp_bench.formatting import factors


def plot_speedups(runs: pd.DataFrame, *, solver: str | None = None, shift: float = TIME_SHIFT) -> Figure:
    """The ratio of each method's shifted geometric mean to the lowest, with its 95% interval."""
    shown = subject(runs, solver, fewest_methods=2)
    order = ranking(shown.runs, shift)
    figure, (ax,) = panels(height=0.9 + 0.36 * len(order))
    ax.axvline(1, color=INK, lw=0.8)
    ax.plot(1, 0, color=shown.looks[order[0]].colour, marker=shown.looks[order[0]].marker, ms=8)
    notes = ["fastest"]
    for line, method in enumerate(order[1:], 1):
        two = shown.compared[shown.compared["method"].isin([order[0], method])]
        pair, look = next(pairs(shown.solver, two, shift)), shown.looks[method]
        ax.plot([pair.low, pair.high], [line, line], color=look.colour, lw=2)
        fill = look.colour if pair.significant else "white"
        ax.plot(pair.speedup, line, color=look.colour, marker=look.marker, ms=8, mfc=fill)
        ratio, low, high = factors(pair.speedup, pair.low, pair.high)
        notes.append(ratio if pd.isna(pair.low) else f"{ratio} ({low}-{high})")
    for line, note in enumerate(notes):
        ax.text(1.02, line, note, transform=ax.get_yaxis_transform(), va="center")
    ax.set(
        xscale="log", ylim=(len(order) - 0.5, -0.5), xlabel="time / fastest (hollow: the data cannot tell)"
    )
    ax.set_yticks(range(len(order)), [plain(method, 46) for method in order])
    log_ticks(ax.xaxis)
    return figure
