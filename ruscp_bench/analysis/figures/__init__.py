"""Figures from result tables. Each function returns a Matplotlib figure and opens no window.

Where the runs give a figure nothing to show, it raises `InputError` with the reason.
"""

from ruscp_bench.analysis.figures.bounds import plot_bounds
from ruscp_bench.analysis.figures.phases import plot_phases
from ruscp_bench.analysis.figures.price import plot_price
from ruscp_bench.analysis.figures.profile import plot_profile
from ruscp_bench.analysis.figures.scatter import plot_scatter
from ruscp_bench.analysis.figures.solved import plot_solved
from ruscp_bench.analysis.figures.speedups import plot_speedups
from ruscp_bench.analysis.figures.trend import plot_trend
from ruscp_bench.analysis.figures.winners import plot_winners

__all__ = [
    "plot_bounds",
    "plot_phases",
    "plot_price",
    "plot_profile",
    "plot_scatter",
    "plot_solved",
    "plot_speedups",
    "plot_trend",
    "plot_winners",
]
